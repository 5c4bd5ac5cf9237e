"""The explorer in a real browser."""

import http.client
import re
import socket
from urllib.parse import urlsplit

import pandas as pd
import pytest
from playwright.sync_api import expect

import percotrace as pt
from percotrace.explorer.starts import STARTS
from tests.common import percotrace
from tests.explorer.conftest import ODD_NAME, explorer
from tests.workflow import new_study, snakemake

START = {"disease": "covid19", "R0": 2.5, "reporting": 0.8, "coverage": 0.5, "trace_delay": 2}
SMALL = "population=2000&days=20"  # cheap to simulate
# After every change to the page, it notes which sentence is shown as current for which coverage.
WATCH = """() => {
  window.seen = [];
  const note = () => {
    const current = document.querySelector("#answer > :not(.stale) .headline");
    if (current) seen.push([document.getElementById("coverage").value, current.textContent]);
  };
  document.addEventListener("input", note);
  new MutationObserver(note).observe(document.body, {subtree: true, attributes: true});
}"""


def says_what_python_does(page, network, **setting):
    row = pt.reproduction(network, **setting).iloc[0]
    headline = page.locator("#answer > :not(.stale) .headline")
    expect(headline).to_contain_text(f"each case causes {row.R_eff:.2f} more")
    expect(headline).to_contain_text("grows" if row.R_eff > 1 else "shrinks")


def is_complete(page):
    """Every view is current, and none is an error."""
    for view in ("answer", "outcomes", "curve", "tracing_map"):
        expect(page.locator(f"#{view} > [data-query]:not(.stale)")).to_be_attached()
    assert page.locator("#days .alert-danger").all_inner_texts() == []
    assert page.locator("#days .headline, #outcomes table, #days img").count() == 4


def download(page, label, folder):
    with page.expect_download() as started:
        page.locator("a:visible[href*=download]", has_text=label).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_fifty_quick_taps_never_show_an_old_answer_as_current(page, address):
    page.goto(address + "?network=community&recursive=true&coverage=0.2")
    setting = START | {"recursive": True}
    says_what_python_does(page, "community", **setting | {"coverage": 0.2})
    page.evaluate(WATCH)
    page.get_by_role("slider", name="Coverage").focus()
    for tap in range(50):  # Some pauses are long enough for work to start.
        page.keyboard.press("ArrowRight", delay=200 if tap % 5 == 0 else 0)
    says_what_python_does(page, "community", **setting | {"coverage": 0.7})
    is_complete(page)
    expect(page.locator("#lost")).to_be_hidden()
    for coverage, sentence in {tuple(each) for each in page.evaluate("seen")}:
        R = pt.reproduction("community", **setting | {"coverage": float(coverage)}).R_eff[0]
        assert float(re.search(r"causes (\S+)", sentence)[1]) == pytest.approx(R, abs=0.0051)

    expect(page).to_have_url(re.compile(r"coverage=0\.7&.*recursive=true"))
    page.goto(page.url)
    says_what_python_does(page, "community", **setting | {"coverage": 0.7})


def test_a_lost_connection_says_so_and_recovers_with_what_was_set_meanwhile(page, tmp_path):
    with explorer(tmp_path, "--port", "0") as address:
        page.goto(address + "?coverage=0.5")
        says_what_python_does(page, "community", **START)
    expect(page.locator("#lost")).to_be_visible()
    expect(page.locator("#answer > .stale .headline")).to_be_visible()
    page.get_by_label("Reporting", exact=True).press("End")
    with explorer(tmp_path, "--port", str(urlsplit(address).port)):
        says_what_python_does(page, "community", **START | {"reporting": 1})
        expect(page.locator("#lost")).to_be_hidden()


def test_every_named_network_and_starting_point_gives_a_whole_answer(page, address, tmp_path):
    page.goto(f"{address}?start=quarantine+and+test&{SMALL}")
    is_complete(page)
    named = page.locator("optgroup[label='Built in'] option").all_inner_texts()
    assert {"town", "power_law", "regular_triangles"} < set(named)
    for network in named:
        page.get_by_label("Network").select_option(network)
        is_complete(page)
        assert pd.read_csv(download(page, "Table", tmp_path)).scenario.nunique() == 3
    page.get_by_label("Network").select_option("community")
    for name, plan in STARTS.items():
        page.get_by_role("button", name=name).click()
        expect(page.get_by_role("button", pressed=True)).to_have_text(name)
        plan = {key: value for key, value in plan.items() if key != "complete"}
        says_what_python_does(page, "community", disease="covid19", R0=2.5, **plan)
        is_complete(page)
        assert ("is a best case" in page.inner_text("#answer")) == (name == "best case")


def test_the_downloaded_sweep_gives_the_pages_numbers_for_a_pinned_plan(page, address, tmp_path):
    law = "network=law:negative_binomial&mean=9&dispersion=0.7"
    page.goto(f"{address}?start=watch+for+symptoms&{law}&coverage=0.625&R0=9&{SMALL}")
    page.get_by_role("button", name="Pin this plan").click()
    page.get_by_role("button", name="quarantine and test").click()
    page.locator("summary", has_text="Tracing").first.click()
    page.get_by_label("alarms a day").fill("12")
    expect(page).to_have_url(re.compile(r"&capacity=0\.006&"))
    page.reload()
    is_complete(page)
    assert download(page, "Map", tmp_path).read_bytes().startswith(b"%PDF")
    shown = pd.read_csv(download(page, "Table", tmp_path), keep_default_na=False, na_values="")
    config = download(page, "YAML", new_study(tmp_path / "study"))
    targets = ("figures/explored_curves.png", "results/explored_verdict.parquet")
    snakemake(config.parent, *targets, "--configfile", config)

    curves = pt.read_table(config.parent / "results/explored_curves.parquet")
    pd.testing.assert_frame_equal(shown, curves, check_dtype=False, rtol=1e-12, atol=0)
    names = page.locator("#outcomes thead th").all_inner_texts()[1:]
    assert names == list(curves.scenario.unique())
    assert names[2:] == ["this plan (70% traced)", "pinned plan (62% traced)"]
    cases = 2000 * curves.query("day == 20").groupby("scenario").infected.median()[names]
    cells = page.locator("#outcomes tbody tr").first.locator("td").all_inner_texts()
    assert [int(cell.split()[0].replace(",", "")) for cell in cells] == pytest.approx(
        list(cases), rel=0.005
    )
    verdict = pt.read_table(config.parent / "results/explored_verdict.parquet")
    R = verdict.set_index("scenario").R_eff
    expect(page.locator(".headline")).to_contain_text(f"causes {R['this plan']:.2f} more")
    expect(page.locator("#answer")).to_contain_text(f"gives an R_eff of {R['pinned plan']:.2f}")


def test_a_message_takes_the_place_of_an_answer_and_the_page_goes_on(page, address):
    page.goto(address + "?network=regular&R0=5&quarantine=7")
    expect(page.locator("#answer")).to_contain_text("R0 = 5 is out of reach")
    refused = page.request.get(page.locator("a", has_text="Table").first.evaluate("a => a.href"))
    assert (refused.status, "out of reach" in refused.text()) == (400, True)
    page.get_by_label("Network").select_option("community")
    says_what_python_does(page, "community", **START | {"R0": 5})
    expect(page.locator("#answer")).to_contain_text("figures leave out quarantine")


def test_a_mangled_address_is_told_and_opens_no_file(page, address):
    page.goto(address + "?network=file:secret.csv&coverage=70&R0=%FF<script>&reportng=1&&=")
    for words in ("file:secret.csv is not known here", "For 70%, write 0.7", "mean reporting?"):
        expect(page.locator("body")).to_contain_text(words)
    expect(page.locator("#answer")).to_contain_text("the degrees of <b>ward.csv")
    expect(page.locator("#answer")).to_contain_text("Format: text")


def test_a_small_file_is_simulated_and_its_names_stay_text(page, address):
    page.goto(address + "?quarantine=7")
    page.get_by_role("button", name="Simulate").click()
    results = page.locator("#simulated > :not(.stale)")
    expect(results.locator("tbody th").first).to_have_text(ODD_NAME)
    # The usual limit, a tenth of its 42 people, is reached by the 5 first cases.
    for words in ("fewer than 10 cases", "90% of runs infect", "quarantine 7 days"):
        expect(results).to_contain_text(words)
    page.get_by_label("Disease").select_option("influenza")
    expect(page.locator("#simulated > .stale")).to_contain_text("disease covid19")
    expect(page.get_by_text("The settings have changed")).to_be_visible()


def test_the_papers_tab_shows_both_theories(page, address, tmp_path):
    page.goto(address + "?tab=paper&p_t=0.9&delta=0.2")
    expect(page.locator("#paper_eff > :not(.stale) img")).to_be_visible()
    expect(page.locator("#paper_notes")).to_contain_text("the published formula is more than")
    table = pd.read_csv(download(page, "Table", tmp_path))
    rows = table.query("network == 'regular' and pi == 0.6")
    assert table.network.nunique() == 5
    assert rows.S.tolist() == pytest.approx([0, 0.511], abs=1e-3)


def test_only_this_computers_own_page_is_served(address):
    url = urlsplit(address)
    assert url.hostname == "127.0.0.1"
    for headers in ({"Host": "other.example"}, {"Origin": "http://other.example"}):
        connection = http.client.HTTPConnection(url.hostname, url.port)
        connection.request("GET", "/", headers=headers)
        assert connection.getresponse().status == 403
        connection.close()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.2", url.port))
    taken = percotrace("explore", "--port", url.port, "--no-browser")
    assert (taken.returncode, "Choose another with --port" in taken.stderr) == (1, True)


def test_without_the_extra_the_command_says_how_to_get_it(monkeypatch):
    from percotrace.cli import explore

    monkeypatch.setattr(explore, "find_spec", lambda name: None)
    with pytest.raises(pt.PercotraceError, match=r"pip install '\.\[explore]'"):
        explore.explore()
