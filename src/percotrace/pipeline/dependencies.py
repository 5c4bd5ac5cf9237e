"""The code that a job's result depends on, found by following its imports."""

import sys
from collections.abc import Iterable
from functools import cache
from importlib import metadata, util
from pathlib import Path

from percotrace.base.fingerprint import digest, reached, source_digest, source_file
from percotrace.processes import QUANTITIES
from percotrace.sweeps.declarations import Method

METHODS = [method for quantity in QUANTITIES.values() for method in quantity.methods]
READERS = "percotrace.readers"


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


@cache
def code_version(job: str, methods: frozenset[Method] = frozenset(), reads: bool = False) -> str:
    """A digest of a job's source files, and of the versions of its libraries."""
    modules = modules_of(job, methods, reads)
    files = [file for path in filter(None, map(source_file, modules)) for file in _with_data(path)]
    libraries = sorted(name for name in modules - sys.stdlib_module_names if "." not in name)
    return digest([source_digest(set(files)), [_versions(name) for name in libraries]])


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
        return [metadata.version(library)]
    except metadata.PackageNotFoundError:
        # This search is slow, and only needed where the names differ, as with yaml and PyYAML.
        return sorted(map(metadata.version, metadata.packages_distributions().get(library, [])))
