"""What a process declares. Config, commands, grids, tables, plots and jobs all read these.

Importing a process's declarations loads no numerical library, so a method imports its code
when it runs.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from percotrace.base import limits
from percotrace.base.errors import InputError, suggest
from percotrace.base.values import Choice, Flag, Number, Reader

# These are built from declarations, in grids.py, sweep.py and tasks.py, which import this module.
Columns: TypeAlias = dict[str, Any]
Sweep: TypeAlias = Any
Block: TypeAlias = Any
Task: TypeAlias = Any


@dataclass(frozen=True, kw_only=True)
class Column:
    """A column of a table, and what to call it."""

    name: str
    help: str
    label: str  # the words on an axis or a control
    symbol: str = ""  # as Matplotlib's mathtext
    unit: str = ""
    absent: str = ""  # what a null stands for
    meaning: str = ""  # for a flag: what it says of a row, in a few words
    counted: str = ""  # for a share of the population: its label once it is multiplied by that
    dtype: type = float


@dataclass(frozen=True, kw_only=True)
class Library:
    """A section of config that defines a parameter's values by name."""

    section: str
    kind: Reader  # reads one definition
    known: Mapping[str, Any]


@dataclass(frozen=True, kw_only=True)
class Parameter(Column):
    """An axis of a grid. Left out, it takes its `default`, which may be null."""

    kind: Reader
    default: Any = None
    required: bool = False
    nullable: bool = False  # null may be one of several values
    only_with: tuple[str, str] | None = None  # it is null unless that parameter has that value
    fastest: bool = False  # it varies fastest in a grid, and is the natural x of a plot
    follows: bool = False  # where it is not given, the method fills it in from other settings
    measure: bool = False  # it says what is done against the disease, so plots compare its values
    tracing: bool = False  # it says how notices are sent or heeded, so "no notices" resets it
    optional: bool = False  # a table has its column only if the request gives it
    group: str = ""  # its heading in help and in the explorer; those without one come first
    spreads: tuple[str, ...] = ()  # the parameters that it makes differ between cases
    library: Library | None = None
    usual: tuple[float, float, float] | None = None  # least, most and step, for a slider

    def __post_init__(self) -> None:
        whole = isinstance(self.kind, Number) and self.kind.whole
        text = isinstance(self.kind, Choice) or self.library is not None
        dtype = bool if isinstance(self.kind, Flag) else str if text else int if whole else float
        object.__setattr__(self, "dtype", dtype)


@dataclass(frozen=True, kw_only=True)
class Result(Column):
    """What a quantity computes."""

    caveat: str = ""  # to be said wherever the result is drawn or printed
    threshold: float | None = None  # the value that divides growth from decline
    null_above: float | None = None  # it is null where it would exceed this
    gain: "Result | None" = None  # what it grows by in each step of a course, for plots
    simulated_only: bool = False
    has_error: bool = True  # a simulation adds its standard error


@dataclass(frozen=True, kw_only=True)
class Key(Column):
    """What tells apart the rows of one point.

    With a `limit`, it counts steps from 0: as far as the sweep's key of that name says, or to
    the end. A course that has ended keeps its last row. Without one, the method gives its values.
    """

    limit: str | None = None
    most: int = 0
    typical: int = 0  # rows, for estimates


@dataclass(frozen=True, kw_only=True)
class Method:
    """One way to compute a quantity.

    `run` gives named columns for a task's points: a row for each, or with a key several, which
    the column `point` assigns by their place in the task. A column that is named as a parameter
    fills that parameter in.

    A theory gives one set of columns. A simulation gives one for each of the task's batches of
    replicates. Their columns that end in `_sum` are added up, the others must agree, and `finish`
    turns the total of so many replicates, which also has the column `n`, into results.
    """

    name: str
    run: Callable[[Task], Iterable[Columns]]
    seconds: Callable[[Sweep, Block], float]  # an estimate, for all of the block
    honours: frozenset[str] = frozenset()  # any other parameter off its default is refused
    check: Callable[[Sweep], None] = lambda sweep: None  # raises at what else it does not cover
    finish: Callable[[Columns, int], Columns] | None = None
    batch: Callable[[Block], int] = lambda block: 1  # replicates in a batch
    least_points: int = 1  # fewer points in a task do not repay its preparations
    graph_bytes: tuple[int, int] = (0, 0)  # memory for each vertex and for each edge
    code: tuple[str, ...] = ()  # the modules or packages that `run` imports

    @property
    def simulated(self) -> bool:
        return self.finish is not None


@dataclass(frozen=True, kw_only=True)
class Quantity:
    """What can be computed. The first of `methods` is the default."""

    name: str
    summary: str
    example: str  # the arguments of a command
    axes: tuple[Parameter, ...]
    results: tuple[Result, ...]
    methods: tuple[Method, ...]
    shown: str  # the result that its plot shows by default
    key: Key | None = None
    flags: tuple[Column, ...] = ()  # last columns, which mark rows of the first method
    needs_network: bool = True
    replicates: int = 100
    per_replicate: bool = False  # whether each replicate can have a row of its own
    # Axes that help does not offer, since they are refused or have no effect on it.
    unlisted: tuple[str, ...] = ()
    # Fills in the axes that those given imply, and raises a Problem where they conflict.
    complete: Callable[[dict[str, Any]], dict[str, Any]] = dict
    # Raises a Problem, before any work, where the grid does not suit a network.
    check: Callable[[Sweep], None] = lambda sweep: None
    # Sentences on rows that may mislead. It also sees the methods' columns that no table has.
    warnings: Callable[[Sweep, Columns], Iterable[str]] = lambda sweep, columns: ()
    # Sentences on what a table assumes, said wherever it is made or drawn. It sees the table alone.
    remarks: Callable[[Columns], list[str]] = lambda columns: []

    @property
    def simulated(self) -> bool:
        return any(method.simulated for method in self.methods)

    @property
    def groups(self) -> dict[str, list[Parameter]]:
        """The axes that help offers, by heading. The basic ones have none, and come first."""
        found: dict[str, list[Parameter]] = {"": []}
        for axis in (each for each in self.axes if each.name not in self.unlisted):
            found.setdefault(axis.group, []).append(axis)
        return found

    @property
    def columns(self) -> dict[str, Column]:
        """The declared columns that its table can have."""
        shared = (NETWORK, METHOD, NULL_MODEL, SCENARIO, SAMPLE, N, REPLICATES, REPLICATE)
        own = (*self.axes, self.key, *self.results, *self.flags)
        return {column.name: column for column in (*shared, *own) if column}

    def method(self, name: str) -> Method:
        """The method of that name."""
        return lookup({method.name: method for method in self.methods}, name, "method")


@dataclass(frozen=True, kw_only=True)
class Process:
    """`instead` has advice for the names of parameters that other processes use."""

    title: str
    quantities: tuple[Quantity, ...]
    instead: Mapping[str, str] = field(default_factory=dict)


def lookup(declared: Mapping[str, Any], name: str, what: str) -> Any:
    """A declaration by its name. An unknown name raises."""
    if name not in declared:
        raise InputError(f"There is no {what} called {name}. {suggest(name, declared)}")
    return declared[name]


# The columns that every process has.
NETWORK = Column(name="network", help="The contact network.", label="network", dtype=str)
METHOD = Column(name="method", help="How the row was computed.", label="method", dtype=str)
NULL_MODEL = Column(
    name="null_model",
    help="Whether a theory stands in for a given graph, by its degrees alone.",
    label="null model",
    dtype=bool,
)
SCENARIO = Column(name="scenario", help="The scenario's name.", label="scenario", dtype=str)
SAMPLE = Key(name="sample", help="The draw's number, from 0.", label="sample", dtype=int)
SAMPLES = Parameter(
    name="samples",
    help="Draws of the uncertain axes. A power of 2 spreads them most evenly.",
    label="samples",
    kind=Number(1, limits.MAX_SAMPLES, whole=True),
    default=256,
)
N = Parameter(
    name="n",
    help="Vertices in each simulated graph. A given graph keeps its own size.",
    label="vertices",
    symbol="$n$",
    absent=r"$n \to \infty$",
    kind=Number(1, limits.MAX_N, whole=True),
    default=10_000,
)
REPLICATES = Parameter(
    name="replicates",
    help="Simulated runs for each row.",
    label="replicates",
    kind=Number(1, limits.MAX_REPLICATES, whole=True),
)
REPLICATE = Key(name="replicate", help="The run's number, from 0.", label="replicate", dtype=int)
SEED = Parameter(
    name="seed",
    help="The seed of every simulation and draw.",
    label="seed",
    kind=Number(0, 2**64, whole=True),
    default=2020,
)
