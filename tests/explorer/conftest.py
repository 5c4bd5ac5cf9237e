import re
import shutil
import subprocess
import sys
import tempfile
import warnings
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

with warnings.catch_warnings():  # Shiny imports a module that its own dependency has deprecated.
    warnings.filterwarnings("ignore", ".*opentelemetry", DeprecationWarning)
    import shiny  # noqa: F401

ODD_NAME = "<img src=x onerror=alert(1)>"
OWN = ("http://127.0.0.1:", "data:")
expect.set_options(timeout=300_000)  # The first simulation may have to compile.


@contextmanager
def explorer(folder, *arguments):
    """The real command. It gives its address, and must print no traceback."""
    command = [sys.executable, "-m", "percotrace", "explore", "--no-browser", *arguments]
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(
            command, cwd=folder, stdout=subprocess.PIPE, stderr=errors, text=True
        ) as server,
    ):
        try:
            lines = (found[0] for line in server.stdout if (found := re.search(r"http\S+", line)))
            yield next(lines, None)
        finally:
            server.terminate()
            server.wait()
            errors.seek(0)
            print(said := errors.read())
        assert "Traceback" not in said


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """It offers a file whose best connected person has an awkward name."""
    folder = tmp_path_factory.mktemp("explorer")
    pairs = [(ODD_NAME, f"p{i}") for i in range(40)] + [(f"p{i}", f"p{i + 1}") for i in range(40)]
    for name in ("<b>ward.csv", "secret.csv"):
        (folder / name).write_text("from,to\n" + "".join(f"{a},{b}\n" for a, b in pairs))
    with explorer(folder, "<b>ward.csv", "--port", "0") as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        pytest.skip("Chromium is not installed.")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture
def page(browser):
    """A page that must ask nothing of the internet, and raise no error or dialog."""
    page, faults = browser.new_page(), []
    page.set_default_timeout(300_000)
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("request", lambda r: r.url.startswith(OWN) or faults.append(r.url))
    yield page
    assert not page.locator(".shiny-output-error").count()
    page.close()
    assert not faults
