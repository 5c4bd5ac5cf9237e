"""The paper's process: a function for each quantity, which returns its table."""

from typing import TYPE_CHECKING

from percotrace.api.call import (
    Laws,
    Names,
    Optional,
    Scenarios,
    Values,
    quantity_function,
    table_of,
)
from percotrace.sweeps.declarations import SEED, Quantity

if TYPE_CHECKING:
    import pandas as pd


@quantity_function
def kept_fraction(
    *,
    k: Values,
    p_s: Values,
    p_t: Values | None = None,
    timing: Names | None = None,
    lambda_T: Values | None = None,
    method: Names = "published",
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`delta_k`: the mean share of its k contacts that a case makes before it is traced.

    Eq. 1 for immediate timing, and Eq. 5 for delayed timing.
    """
    return table_of("kept_fraction", **locals())


@quantity_function
def threshold(
    network: object,
    *,
    p_s: Values,
    p_t: Values | None = None,
    timing: Names | None = None,
    delta: Values | None = None,
    lambda_T: Values | None = None,
    method: Names = "exact",
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`pi_c`: the least π that gives a giant outbreak, or NaN if none does (Eqs. 4 and 6)."""
    return table_of("threshold", **locals())


@quantity_function
def size(
    network: object,
    *,
    pi: Values,
    p_s: Values,
    p_t: Values | None = None,
    timing: Names | None = None,
    delta: Values | None = None,
    lambda_T: Values | None = None,
    seed_fraction: Optional = None,
    method: Names | None = None,
    n: Values | None = None,
    replicates: int = Quantity.replicates,
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`S`, the share that is silent and infected, and `infected`, which counts reporters too.

    Args:
        network: The name of a built-in network, a `ConfigurationModel`, a mapping as in
            config, a graph, a file's path, or a list of these.
        pi: The chance that an edge transmits.
        p_s: The chance that an infected person does not report.
        p_t: The chance that a reporter's trace finds its infector.
        timing: "fixed" with `delta`, "immediate", or "delayed" with `lambda_T`. Either of
            those two implies its timing.
        delta: The chance that a traced person's contact is kept.
        lambda_T: The infection rate times the tracing delay.
        seed_fraction: The share of silent people who start infected. Without it, the result is
            the largest outbreak.
        method: "exact", "simulation", "published" (Eq. 7 or 11) or "published_clustered" (Eq. 11).
        n: The number of vertices of each simulated graph (10,000).
        replicates: The number of simulated graphs.
        seed: The seed of the simulation.
        cores: The threads to use. They change no result.
    """
    return table_of("size", **locals())


@quantity_function
def effectiveness(
    network: object,
    *,
    pi: Values,
    p_s: Values,
    p_t: Values | None = None,
    timing: Names | None = None,
    delta: Values | None = None,
    lambda_T: Values | None = None,
    seed_fraction: Optional = None,
    method: Names | None = None,
    n: Values | None = None,
    replicates: int = Quantity.replicates,
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`eff` = `S_untraced` − `S` (Eq. 8), and its parts `eff_quarantine` and `eff_tracing`.

    The arguments are those of `size`.
    """
    return table_of("effectiveness", **locals())


@quantity_function
def course(
    network: object,
    *,
    pi: Values,
    p_s: Values,
    p_t: Values | None = None,
    seed_fraction: Values,
    timing: Names | None = None,
    delta: Values | None = None,
    lambda_T: Values | None = None,
    generations: int | None = None,
    method: Names | None = None,
    n: Values | None = None,
    replicates: int = Quantity.replicates,
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`S` and `infected` by each `generation`, up to `generations` or to the outbreak's end.

    The other arguments are those of `size`.
    """
    return table_of("course", **locals())


@quantity_function
def optimum(
    network: object,
    *,
    p_s: Values,
    p_t: Values | None = None,
    timing: Names | None = None,
    delta: Values | None = None,
    lambda_T: Values | None = None,
    method: Names = "exact",
    seed: int = SEED.default,
    scenarios: Scenarios = None,
    uncertain: Laws = None,
    samples: int | None = None,
    cores: int = 1,
) -> "pd.DataFrame":
    """`pi_best`, the π at which `eff` is largest, and `eff` there."""
    return table_of("optimum", **locals())
