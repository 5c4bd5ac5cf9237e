"""A sweep's `grid` and `scenarios`, read as its quantity declares."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from percotrace.base.errors import suggest
from percotrace.base.limits import MAX_SCENARIOS
from percotrace.base.values import Axis, Number, Problem, Reader, Several, Text, Values, check_keys
from percotrace.config.fields import MISPLACED
from percotrace.config.uncertain import is_law, read_law
from percotrace.processes import PARAMETERS, QUANTITIES, not_taken
from percotrace.sweeps.declarations import Parameter, Quantity

Axes = dict[str, Axis]


def axis_reader(parameter: Parameter) -> Reader:
    """One value or a list, and for numbers also a range."""
    several = Values if isinstance(parameter.kind, Number) else Several
    return several(parameter.kind, allow_null=parameter.nullable)


@dataclass(frozen=True)
class AnyGrid(Reader):
    """The axes of any quantity. Their values are read once the quantity is known."""

    def read(self, given: Any) -> dict[str, Any]:
        check_keys(given, PARAMETERS, MISPLACED)
        return {name: axis for name, axis in given.items() if axis is not None}

    def schema(self) -> dict[str, Any]:
        twins: dict[str, list[Parameter]] = {}
        for axis in (axis for each in QUANTITIES.values() for axis in each.axes):
            twins.setdefault(axis.name, []).append(axis)
        groups = list(dict.fromkeys(["", *(first.group for first, *_ in twins.values())]))
        keys = {}
        for first, *others in sorted(twins.values(), key=lambda each: groups.index(each[0].group)):
            readers = dict.fromkeys(map(axis_reader, [first, *others]))
            forms = [reader.schema() for reader in readers] + [{"type": "null"}]
            heading = f"{first.group.capitalize()}: " * bool(first.group)
            keys[first.name] = {"description": heading + first.help, "anyOf": forms}
        return {"type": "object", "properties": keys, "additionalProperties": False}


@dataclass(frozen=True)
class AnyScenarios(Reader):
    """Names, each with axes of its own. A null there takes away an axis of the grid."""

    def read(self, given: Any) -> dict[str, dict[str, Any]]:
        example = "as in {isolation: {}, tracing: {coverage: 0.7}}"
        if not isinstance(given, Mapping) or not given:
            raise Problem(f"expected names, each with its axes, {example}.")
        if len(given) > MAX_SCENARIOS:
            raise Problem(f"there are {len(given):,}, and the limit is {MAX_SCENARIOS:,}.")
        shared = ("network", "networks", "method", "methods", "n", "replicates", "uncertain")
        advice = dict.fromkeys(shared, "All scenarios share it. Give it beside them.")
        advice["grid"] = f"Write a scenario's axes right under its name, {example}."
        scenarios = {}
        for name, axes in given.items():
            with Problem.under(str(name)):
                if (text := Text().read(str(name))) in scenarios:
                    raise Problem("this name is used twice. Keep one.")
                if not isinstance(axes, Mapping | None):
                    raise Problem(f"expected this scenario's axes, {example}.")
                check_keys(axes or {}, PARAMETERS, MISPLACED | advice)
            scenarios[text] = dict(axes or {})
        return scenarios

    def schema(self) -> dict[str, Any]:
        axes = {"anyOf": [AnyGrid().schema(), {"type": "null"}]}
        return {"type": "object", "additionalProperties": axes}


def read_scenarios(title: str, quantity: Quantity, written: Any) -> dict[str | None, Axes]:
    """The axes of each scenario of a `SweepModel`. Without any, it has one that has no name."""
    with Problem.under("grid"):
        shared = _read_axes(quantity, written.grid)
    for name, law in written.uncertain.items():
        with Problem.under("uncertain", name):
            if name in shared:
                raise Problem(f"{name} also has a value. Keep that, or else its law.")
            shared[name] = read_law(title, _parameter(quantity, name), law)
    scenarios = {}
    for scenario, given in (written.scenarios or {None: {}}).items():
        with Problem.under("scenarios", str(scenario)):
            own = _read_axes(quantity, given)
        kept = [name for name in shared if name not in given and not displaced(name, given)]
        with in_scenario(written, scenario):
            scenarios[scenario] = _completed(quantity, {name: shared[name] for name in kept}, own)
    return scenarios


def displaced(name: str, grid: Mapping[str, Any]) -> bool:
    """Whether new axes leave no use for an old one, as another timing does for its parameter."""
    if not (only_with := PARAMETERS[name].only_with):
        return False
    given = grid.get(only_with[0])
    return given is not None and only_with[1] not in str(given).casefold()


@contextmanager
def in_scenario(written: Any, scenario: str | None, if_drawn: str = "") -> Iterator[None]:
    """Place a mistake in the grid where its axis was written, and name the scenario."""
    try:
        yield
    except Problem as problem:
        keys, message = problem.keys, str(problem)
        axis = keys[1] if len(keys) > 1 and keys[0] == "grid" else ""
        if scenario is not None and axis in written.scenarios[scenario]:
            raise type(problem)(message, "scenarios", scenario, *keys[1:]) from None
        if axis in written.uncertain:
            keys, message = ("uncertain", *keys[1:]), message + if_drawn
        message = message if scenario is None else f"in scenario {scenario}, {message}"
        raise type(problem)(message, *keys) from None


def _parameter(quantity: Quantity, name: str) -> Parameter:
    for each in quantity.axes:
        if each.name == name:
            return each
    raise Problem(not_taken(quantity, name))


def _read_axes(quantity: Quantity, given: Mapping[str, Any]) -> Axes:
    axes = {}
    for name, axis in given.items():
        with Problem.under(name):
            parameter = _parameter(quantity, name)
            listed = axis if isinstance(axis, list | tuple) else [axis]
            if isinstance(parameter.kind, Number) and any(map(is_law, listed)):
                raise Problem(_two_meanings(quantity, parameter))
            if axis is not None:
                axes[name] = axis_reader(parameter).read(axis)
    return axes


def _two_meanings(quantity: Quantity, parameter: Parameter) -> str:
    """A law can say what is not known, or how cases differ. Those give different answers."""
    spreads = [each.name for each in quantity.axes if each.spreads]
    own = [each.name for each in quantity.axes if parameter.name in each.spreads]
    other = "No parameter makes it differ between cases"
    other += f", as {spreads[-1]} does for another." if spreads else "."
    if own:
        other = f"If it differs between cases, give its mean here, and {own[0]}."
    unknown = "If one value holds for all cases but is not known, put the law under uncertain."
    return f"an axis takes numbers, and a law has two meanings. {unknown} {other}"


def _completed(quantity: Quantity, shared: Axes, own: Axes) -> Axes:
    """With the defaults, and the axes that those given imply."""
    axes = shared | own
    for parameter in (each for each in quantity.axes if each.name not in axes):
        if parameter.required:
            known = f" {suggest('', parameter.library.known)}" if parameter.library else ""
            problem = f"this key is missing, and {quantity.name} needs it. {parameter.help}{known}"
            raise Problem(problem, "grid", parameter.name)
        if parameter.default is not None and not parameter.optional:
            axes[parameter.name] = [parameter.default]
    try:
        axes = quantity.complete(axes)
    except Problem as problem:
        words = str(problem).replace(".", " ").split()
        rivals = [name for name in shared if name in words and set(own) & set(words)]
        advice = f" A scenario drops the grid's with {rivals[0]}: null." if rivals else ""
        advice *= "Give only one" in str(problem)
        raise Problem(f"{problem}{advice}", "grid", *problem.keys) from None
    return {each.name: axes[each.name] for each in quantity.axes if each.name in axes}


def definitions_used(
    quantity: Quantity, axes: Mapping[str, Axis], defined: Mapping[str, Mapping[str, Any]]
) -> dict[str, dict[str, Any]]:
    """By section of config, the definitions that the axes name."""
    used = {}
    for parameter in quantity.axes:
        if (library := parameter.library) and parameter.name in axes:
            known = {**library.known, **defined.get(library.section, {})}
            for name in axes[parameter.name]:
                if name not in known:
                    advice = f"{suggest(name, known)} Or define it under {library.section}."
                    problem = f"there is no {parameter.name} called {name}. {advice}"
                    raise Problem(problem, parameter.name)
            used[library.section] = {name: known[name] for name in axes[parameter.name]}
    return used
