"""The names that config, the command line, Python and the tables share."""

from typing import NamedTuple

METHODS = ("exact", "published", "published_clustered", "simulation")
PUBLISHED = ("published", "published_clustered")
TIMINGS = ("fixed", "immediate", "delayed")
TIMING_PARAMETERS = {"fixed": "delta", "delayed": "lambda_T"}
TIMING_COLUMNS = ("timing", *TIMING_PARAMETERS.values())

DEFAULT_SEED = 2020
DEFAULT_N = 10_000
DEFAULT_REPLICATES = 100


class Quantity(NamedTuple):
    """What can be computed: the axes of its grid, its results, and its methods, default first."""

    axes: tuple[str, ...]
    results: tuple[str, ...]
    methods: tuple[str, ...]


_TRACING = ("p_s", "p_t", *TIMING_COLUMNS)
_OUTBREAK = ("pi", *_TRACING, "seed_fraction")

QUANTITIES = {
    "kept_fraction": Quantity(("k", *_TRACING), ("delta_k",), ("published",)),
    "threshold": Quantity(_TRACING, ("pi_c",), ("exact", "published")),
    "size": Quantity(_OUTBREAK, ("S", "infected"), METHODS),
    "effectiveness": Quantity(
        _OUTBREAK, ("S", "S_untraced", "eff", "eff_quarantine", "eff_tracing"), METHODS
    ),
    "course": Quantity(_OUTBREAK, ("S", "infected"), ("exact", "simulation")),
    "optimum": Quantity(_TRACING, ("pi_best", "eff"), ("exact", *PUBLISHED)),
}
RESULTS = {name for quantity in QUANTITIES.values() for name in quantity.results}
