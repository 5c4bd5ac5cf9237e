"""The files of a new study, which ship inside the package."""

import json
import os
import sys
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from percotrace.base.atomic import write_together
from percotrace.base.errors import InputError
from percotrace.base.fingerprint import PACKAGE
from percotrace.pipeline import pins
from percotrace.study.config import FROZEN

PACKAGED = PACKAGE / "_template"
NEW_STUDY = Path(__file__).with_name("new_study")
BESIDE = {
    "README.md": "README.md",
    "gitignore": ".gitignore",
    "check.yml": ".github/workflows/check.yml",
}
IN_CHECKOUT = b"      - -e .\n"
NO_SOURCE = "      # Then install percotrace with pip, from its checkout, a wheel or its git URL.\n"


def template_folder() -> Path:
    """The folder with the Snakefile: in the wheel, or the checkout."""
    return PACKAGED if PACKAGED.is_dir() else PACKAGE.parent.parent


def installed_from() -> str | None:
    """Where pip can get this percotrace again. It is on no index, so its name will not do."""
    if not PACKAGED.is_dir():
        return template_folder().as_uri()
    try:
        origin = json.loads(metadata.distribution("percotrace").read_text("direct_url.json") or "")
    except (metadata.PackageNotFoundError, ValueError):
        return None
    url = urlsplit(origin["url"])
    if url.scheme == "file" and not Path(url2pathname(url.path)).exists():
        return None
    if control := origin.get("vcs_info"):
        return f"{control['vcs']}+{origin['url']}@{control['commit_id']}"
    return origin["url"]


def _workflow_files() -> dict[str, bytes]:
    source = template_folder()
    paths = [source / name for name in ("Snakefile", "environment.yml")]
    for name in ("profiles", "workflow"):
        paths += sorted(path for path in (source / name).rglob("*") if path.is_file())
    return {path.relative_to(source).as_posix(): path.read_bytes() for path in paths}


def write_workflow(folder: Path, config: Path = FROZEN) -> None:
    """Copy the workflow and a config into `folder`. Nothing is overwritten."""
    files = _workflow_files() | {"config.yaml": config.read_bytes()}
    # Outside the checkout, the package cannot be installed from the current folder.
    line = f"      - {json.dumps(origin)}\n" if (origin := installed_from()) else NO_SOURCE
    files["environment.yml"] = files["environment.yml"].replace(IN_CHECKOUT, line.encode())
    for path in (folder / name for name in files):
        if os.path.lexists(path):
            raise InputError(f"{path} exists, and init never overwrites. Choose another folder.")
        for parent in path.parents:
            if parent.exists() and not parent.is_dir():
                raise InputError(f"{parent} is a file, not a folder. Choose another folder.")
    write_together({folder / name: content for name, content in files.items()})


def write_study(folder: Path, empty: bool) -> list[Path]:
    """The workflow, and what its repository needs. Returns which of those were there already."""
    python = f"{sys.version_info.major}.{sys.version_info.minor}"
    files = {
        name: (NEW_STUDY / source).read_bytes().replace(b"$python", python.encode())
        for source, name in BESIDE.items()
    }
    origin = installed_from()
    if origin and "file:" not in origin and "@" not in urlsplit(origin).netloc:
        source = f"percotrace @ {origin}"
    else:  # Neither a path on this machine nor a login would serve anyone else.
        source = f"./vendor/{pins.WHEEL_NAME}"
        files[source] = pins.wheel(_workflow_files())
    lines = [
        f"# The environment that wrote this study, on Python {python}.",
        source,
        *pins.pinned(),
    ]
    files["requirements.txt"] = "".join(f"{line}\n" for line in lines).encode()
    write_workflow(folder, NEW_STUDY / "config.yaml" if empty else FROZEN)
    kept = [name for name in files if os.path.lexists(folder / name)]
    write_together({folder / name: files[name] for name in files if name not in kept})
    return [folder / name for name in kept]
