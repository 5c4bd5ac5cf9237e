"""Digests of source code and data, by which stale results are noticed."""

import hashlib
import json
import re
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

from percotrace.base.errors import InputError

PACKAGE = Path(__file__).parent.parent
# Parsing every file would slow each start. A test holds these patterns to Python's own parser.
_IMPORT = re.compile(r"\n( *)(?:from ([\w.]+) import (\([^)]*|.*)|import ([\w.]+))")
_FOR_TYPES = re.compile(r"\nif TYPE_CHECKING:(?:\n(?: .*)?(?=\n))*")


def digest(value: object) -> str:
    """A short digest of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    """The SHA-256 of a file's bytes."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def source_digest(paths: Iterable[Path]) -> str:
    """A digest of some of the package's own files."""
    return digest(sorted(map(_named_digest, paths)))


def forget_sources() -> None:
    """Each file is read once. After this it is read again, for code that is yet to be imported."""
    _named_digest.cache_clear()


@cache
def _named_digest(path: Path) -> tuple[str, str]:
    return path.relative_to(PACKAGE).as_posix(), file_digest(path)


def source_file(module: str) -> Path | None:
    """The file of one of the package's submodules. Any other name has none."""
    return _source_files().get(module) if "." in module else None


@cache
def _source_files() -> dict[str, Path]:
    names = (
        (".".join(path.parts[len(PACKAGE.parts) - 1 :]), path) for path in PACKAGE.rglob("*.py")
    )
    return {name.removesuffix(".py").removesuffix(".__init__"): path for name, path in names}


@cache
def imports_of(module: str, in_functions: bool = True) -> frozenset[str]:
    """The submodules and the libraries that a submodule imports, other than for type hints."""
    if not (path := source_file(module)):
        return frozenset()
    found = {module.rpartition(".")[0]}
    text = _FOR_TYPES.sub("", f"\n{path.read_text('utf-8')}")
    for indent, origin, names, plain in _IMPORT.findall(text):
        if in_functions or not indent:
            found |= {origin or plain, *(f"{origin}.{name}" for name in re.findall(r"\w+", names))}
    outside = {name.partition(".")[0] for name in found} - {PACKAGE.name}
    return frozenset({*filter(source_file, found), *outside})


def reached(
    modules: Iterable[str], skip: Callable[[str], bool] | None = None, in_functions: bool = True
) -> set[str]:
    """These modules and all that they import in turn, without going through those to `skip`."""
    found, waiting = set(), list(modules)
    while waiting:
        if (module := waiting.pop()) not in found and not (skip and skip(module)):
            found.add(module)
            waiting += imports_of(module, in_functions)
    return found
