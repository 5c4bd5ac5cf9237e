"""`python -m benchmarks [SECTION…]` runs the named sections, or all of them."""

import inspect
import os
import sys
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path

MODULES = sorted(path.stem for path in Path(__file__).parent.glob("[a-z]*.py"))
MODULES.remove("common")


def sections() -> Iterator[Callable[[], None]]:
    """Each public function of these modules that has a docstring and takes no argument."""
    for name in MODULES:
        module = import_module(f"benchmarks.{name}")
        for each in vars(module).values():
            own = inspect.isfunction(each) and each.__module__ == module.__name__
            if own and each.__doc__ and each.__name__[0] != "_" and not each.__code__.co_argcount:
                yield each


def main() -> None:
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    for section in sections():
        if section.__name__ in sys.argv[1:] or len(sys.argv) == 1:
            print(f"{section.__name__}: {section.__doc__}", flush=True)
            section()


if __name__ == "__main__":
    main()
