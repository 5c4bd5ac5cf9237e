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

    Example:
        >>> import percotrace as pt
        >>> table = pt.kept_fraction(k=[2, 20], p_s=0.8, p_t=0.6)
        >>> table[["k", "delta_k"]].round(2)
            k  delta_k
        0   2     0.88
        1  20     0.37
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
    """`pi_c`: the least π that gives a giant outbreak, or NaN if none does (Eqs. 4 and 6).

    Example:
        >>> import percotrace as pt
        >>> table = pt.threshold("regular", p_s=0.8, p_t=[0, 0.6], delta=0.9)
        >>> table[["p_t", "pi_c"]].round(2)
           p_t  pi_c
        0  0.0  0.42
        1  0.6  0.42
    """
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

    Method "published" is Eq. 7 or 11, and "published_clustered" is always Eq. 11.

    Example:
        >>> import percotrace as pt
        >>> table = pt.size("regular", pi=0.5, p_s=0.8, p_t=0.6, delta=0.9)
        >>> table[["S", "infected"]].round(2)
              S  infected
        0  0.42      0.52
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

    Example:
        >>> import percotrace as pt
        >>> table = pt.effectiveness("regular", pi=0.5, p_s=0.8, p_t=0.6, delta=0.9)
        >>> table[["eff", "eff_tracing"]].round(2)
            eff  eff_tracing
        0  0.44         0.02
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

    Example:
        >>> import percotrace as pt
        >>> table = pt.course("regular", pi=0.5, p_s=1, seed_fraction=0.1, generations=2)
        >>> table[["generation", "S"]].round(2)
           generation     S
        0           0  0.10
        1           1  0.27
        2           2  0.45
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
    """`pi_best`, the π at which `eff` is largest, and `eff` there.

    Example:
        >>> import percotrace as pt
        >>> table = pt.optimum("regular", p_s=0.8, p_t=0.6, delta=0.9)
        >>> table[["pi_best", "eff"]].round(2)
           pi_best   eff
        0     0.42  0.64
    """
    return table_of("optimum", **locals())
