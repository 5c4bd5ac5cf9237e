"""Contact tracing on networks: published formulas, an exact theory and a fast simulator.

    >>> import percotrace as pt
    >>> network = pt.ConfigurationModel(edges=pt.Regular(4))
    >>> pt.size(network, pi=0.5, p_s=0.8, p_t=0.6, delta=0.9).S.round(3).item()
    0.416

The names in `__all__` are the public ones. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from percotrace.api.days import containment, epidemic, outcome, reproduction, risk
    from percotrace.api.generations import (
        course,
        effectiveness,
        kept_fraction,
        optimum,
        size,
        threshold,
    )
    from percotrace.api.plot import plot
    from percotrace.api.tables import crossing, intervals, read_table, sensitivity
    from percotrace.base.errors import (
        ConvergenceError,
        InputError,
        PercotraceError,
    )
    from percotrace.networks.configuration import ConfigurationModel, JointTable
    from percotrace.networks.laws import NegativeBinomial, Poisson, Regular, Table
    from percotrace.networks.power_law import PowerLaw
    from percotrace.readers.network import read_network

__all__ = [
    "ConfigurationModel",
    "ConvergenceError",
    "InputError",
    "JointTable",
    "NegativeBinomial",
    "PercotraceError",
    "Poisson",
    "PowerLaw",
    "Regular",
    "Table",
    "containment",
    "course",
    "crossing",
    "effectiveness",
    "epidemic",
    "intervals",
    "kept_fraction",
    "optimum",
    "outcome",
    "plot",
    "read_network",
    "read_table",
    "reproduction",
    "risk",
    "sensitivity",
    "size",
    "threshold",
]

# Names load on first use, lightest module first, since every job and command pays for imports.
_MODULES = (
    "base.errors",
    "networks.laws",
    "networks.power_law",
    "networks.configuration",
    "api.generations",
    "api.days",
    "api.tables",
    "readers.network",
    "api.plot",
)


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in _MODULES:
            if found := getattr(import_module(f"percotrace.{module}"), name, None):
                return found
    raise AttributeError(f"module 'percotrace' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
