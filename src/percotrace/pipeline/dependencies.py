"""The code that a job's result depends on, found by following its imports."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import metadata, util
from pathlib import Path
from typing import Any

from percotrace.base.errors import PercotraceError
from percotrace.base.fingerprint import digest, forget_sources, reached, source_digest, source_file
from percotrace.processes import QUANTITIES
from percotrace.sweeps.declarations import Method

METHODS = [method for quantity in QUANTITIES.values() for method in quantity.methods]
READERS = "percotrace.readers"
DISTRIBUTIONS = {"yaml": "PyYAML", "PIL": "pillow", "mpl_toolkits": "matplotlib"}


def modules_of(job: str, methods: Iterable[Method] = (), reads_files: bool = False) -> set[str]:
    """The submodules and libraries of a module in `jobs/`, when it runs these methods.

    The declarations lead to every method's code, and the networks to every reader. A job that
    does not use those is cut off from them, and from the processes that it does not run.
    """
    methods = list(methods)
    used = {name for method in methods for name in method.code}
    unused = {name for method in METHODS for name in method.code} - used
    if methods:
        unused |= {_process(each) for each in METHODS} - {_process(each) for each in methods}
        unused |= {_home(each) for each in METHODS} - {_home(each) for each in methods}
    if job == "compute":
        # Warnings are made when the parts are gathered.
        unused |= {f"{_process(each)}.warnings" for each in methods}
    unread = set() if reads_files else {READERS}

    def without(names: set[str], roots: Iterable[str]) -> set[str]:
        prefixes = tuple(f"{name}." for name in names)
        return reached(roots, skip=lambda module: f"{module}.".startswith(prefixes))

    return without(unused | unread, [f"{__package__}.jobs.{job}"]) | without(unread, used)


def _home(method: Method) -> str:
    """The module that declares it."""
    return getattr(method.run, "func", method.run).__module__


def _process(method: Method) -> str:
    return ".".join(_home(method).split(".")[:2])


def code_request(
    job: str, quantity: str = "", methods: Iterable[str] = (), reads: bool = False
) -> list[Any]:
    """The digest of a job's code, and after it what the job needs to work that out again."""
    uses = (job, quantity, tuple(sorted(set(methods))), reads)
    return [_code(*uses)[0], *uses]


@cache
def _code(job: str, quantity: str, methods: tuple[str, ...], reads: bool) -> tuple[str, set[Path]]:
    """A digest of a job's source files and of the versions of its libraries, and those files."""
    modules = modules_of(job, [QUANTITIES[quantity].method(name) for name in methods], reads)
    files = {file for path in filter(None, map(source_file, modules)) for file in _with_data(path)}
    libraries = sorted(name for name in modules - sys.stdlib_module_names if "." not in name)
    return digest([source_digest(files), [_versions(name) for name in libraries]]), files


@contextmanager
def planned_code(code: list[Any], output: Path) -> Iterator[None]:
    """Around a job's work. Its output stays only if all of it ran on the code that was planned."""
    planned, job, quantity, methods, reads = code
    found, files = _code(job, quantity, tuple(methods), reads)
    # Modules are imported as the work needs them. Dates show an edit even after it is undone.
    before = _dates(files)
    forget_sources()
    if found == planned:
        yield
        if _dates(files) == before:
            return
        output.unlink(missing_ok=True)
    raise PercotraceError("percotrace or a library has changed since this run began. Run it again.")


def _dates(files: Iterable[Path]) -> list[int | None]:
    return [file.stat().st_mtime_ns if file.exists() else None for file in files]


@cache
def _with_data(source: Path) -> list[Path]:
    """A source file, and the styles and templates beside it that it names."""
    text = source.read_text("utf-8")
    return [source, *(path for path in _data_files(source.parent) if f'"{path.name}"' in text)]


@cache
def _data_files(folder: Path) -> list[Path]:
    return [path for path in folder.iterdir() if path.suffix != ".py" and path.is_file()]


@cache
def _versions(library: str) -> list[str]:
    if not util.find_spec(library):
        return []
    try:
        return [metadata.version(DISTRIBUTIONS.get(library, library))]
    except metadata.PackageNotFoundError:
        # This search is slow, and only needed where the two names differ.
        return sorted(map(metadata.version, metadata.packages_distributions().get(library, [])))
