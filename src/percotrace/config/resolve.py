"""From a sweep as it is written to one that can run, with the checks that need all of it."""

import itertools
import logging
from collections.abc import Mapping
from typing import Any

from percotrace.base import limits
from percotrace.base.errors import suggest
from percotrace.base.values import Problem
from percotrace.config.grids import definitions_used, in_scenario, read_scenarios
from percotrace.config.plots import check_plot
from percotrace.networks.graph import Graph
from percotrace.processes import LIMITS, QUANTITIES, not_taken, process_of
from percotrace.sweeps import grids
from percotrace.sweeps.declarations import SAMPLES, Method, N, Quantity
from percotrace.sweeps.networks import Source, count_networks, is_graph
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tasks import check_vertices


class _NotCovered(Problem):
    """A method lacks something that the request has. Its advice starts with "Use"."""


def resolve_sweep(
    title: str, written: Any, defined: Mapping[str, Any], seed: int, built_in: bool = False
) -> Sweep:
    """The sweep of a `SweepModel`. `defined` has the networks and other definitions, by section."""
    quantity = QUANTITIES[written.quantity]
    scenarios = read_scenarios(title, quantity, written)
    definitions: dict[str, Any] = {}
    for scenario, axes in scenarios.items():
        with in_scenario(written, scenario), Problem.under("grid"):
            for section, used in definitions_used(quantity, axes, defined).items():
                definitions[section] = definitions.get(section, {}) | used

    def checked(methods: list[Method]) -> Sweep:
        sweep = Sweep(
            quantity,
            _networks(quantity, written.networks, defined["networks"]),
            [method.name for method in methods],
            scenarios.get(None, {}),
            _limits(quantity, written),
            _simulation(quantity, methods, written.simulation, seed),
            definitions,
            built_in,
            {name: axes for name, axes in scenarios.items() if name is not None},
            _draws(written, seed),
        )
        _check_rows(sweep)
        _check_graphs(sweep)
        for each, method in itertools.product(sweep.by_scenario, methods):
            with in_scenario(written, each.scenario):
                _check_covered(each, method)
        return sweep

    try:
        sweep = checked(_methods(quantity, written.methods))
    except _NotCovered as refusal:
        simulator = next((each for each in quantity.methods[1:] if each.simulated), None)
        if written.methods or simulator is None:
            raise
        sweep = checked([simulator])
        if not built_in:
            reason = str(refusal).partition(". Use ")[0]
            logging.getLogger("percotrace").warning("Note: %s: simulated, as %s.", title, reason)
    for each in () if built_in else sweep.by_scenario:
        with in_scenario(written, each.scenario, " This was drawn: low and high truncate a law."):
            quantity.check(each)
    if written.plot:
        with Problem.under("plot"):
            check_plot(written.plot.model_dump(exclude_none=True), sweep)
    _warn_of_unused(title, written.simulation, sweep)
    return sweep


def _networks(quantity: Quantity, names: list[str], known: Mapping[str, Source]) -> dict:
    if not names and quantity.needs_network:
        raise Problem("this key is missing. List at least one, such as [regular].", "networks")
    for name in names:
        if name not in known:
            advice = f"{suggest(name, known)} Or define it under networks."
            raise Problem(f"there is no network called {name}. {advice}", "networks")
    return {name: known[name] for name in names}


def _methods(quantity: Quantity, names: list[str]) -> list[Method]:
    covering = [method.name for method in quantity.methods]
    for name in names:
        if name not in covering:
            advice = f"Use {' or '.join(covering)}."
            raise Problem(f"{name} does not cover {quantity.name}. {advice}", "methods")
    return [quantity.method(name) for name in names or covering[:1]]


def _check_covered(sweep: Sweep, method: Method) -> None:
    """No parameter is ignored in silence: a method honours it, or it is at its default."""
    try:
        method.check(sweep)
    except Problem as refusal:
        raise _NotCovered(str(refusal), *refusal.keys) from None
    for axis in sweep.parameters:
        if axis.name in method.honours or sweep.distinct(axis.name) == [(axis.default,)]:
            continue
        ways = [
            (quantity, other.name)
            for quantity in process_of(sweep.quantity).quantities
            for other in quantity.methods
            if axis.name in other.honours
        ]
        advice = " or ".join(f"method {name}" for each, name in ways if each is sweep.quantity)
        advice = advice or " or ".join(dict.fromkeys(each.name for each, _ in ways))
        problem = f"method {method.name} does not cover {axis.name} in {sweep.quantity.name}."
        raise _NotCovered(f"{problem} Use {advice or 'its default'}.", "grid", axis.name)


def _limits(quantity: Quantity, written: Any) -> dict[str, int | None]:
    given = {name: getattr(written, name) for name in LIMITS}
    for name, value in given.items():
        if value is not None and name != (quantity.key and quantity.key.limit):
            raise Problem(not_taken(quantity, name), name)
    return given


def _simulation(quantity: Quantity, methods: list[Method], given: Any, seed: int) -> dict | None:
    simulates = any(method.simulated for method in methods)
    if given.per_replicate and quantity.per_replicate and not simulates:
        problem = "only a simulation has a row for each replicate. Use method simulation."
        raise _NotCovered(problem, "simulation", "per_replicate")
    if given.per_replicate and not quantity.per_replicate:
        offering = " or ".join(name for name, each in QUANTITIES.items() if each.per_replicate)
        problem = f"only {offering} with method simulation has a row for each replicate."
        raise Problem(problem, "simulation", "per_replicate")
    if not simulates:
        return None
    replicates = given.replicates or quantity.replicates
    settings = {"n": given.n or [N.default], "replicates": replicates, "seed": seed}
    return settings | ({"per_replicate": True} if given.per_replicate else {})


def _draws(written: Any, seed: int) -> dict[str, Any] | None:
    if written.samples and not written.uncertain:
        raise Problem("nothing is drawn. Give an axis a law under uncertain.", "samples")
    # Sorted, so that the order in which they are written changes no draw.
    axes, samples = sorted(written.uncertain), written.samples or SAMPLES.default
    return {"samples": samples, "seed": seed, "axes": axes} if axes else None


def _warn_of_unused(title: str, given: Any, sweep: Sweep) -> None:
    warn = logging.getLogger("percotrace").warning
    graphs = [name for name, source in sweep.networks.items() if is_graph(source)]
    usual = given.n in (None, [N.default]) and given.replicates in (None, sweep.quantity.replicates)
    if not sweep.simulation and not usual:
        warn("Warning: %s: n and replicates have no effect without method simulation.", title)
    elif sweep.simulation and given.n and graphs:
        warn("Warning: %s: n has no effect on %s, which keeps its own size.", title, graphs[0])


def _check_rows(sweep: Sweep) -> None:
    sizes = grids.length(sweep.simulation["n"]) if sweep.simulation else 1
    blocks = sum(
        count_networks(source) * (len(sweep.methods) + (0 if is_graph(source) else sizes - 1))
        for source in sweep.networks.values()
    )
    points = sum(grids.count_points(sweep.quantity.axes, each.axes) for each in sweep.by_scenario)
    # The people of a file are counted once it has been read.
    people = [each.vertices if isinstance(each, Graph) else 1 for each in sweep.networks.values()]
    each = sweep.rows_per_point(sum(people) / len(people) if people else 1)
    fewer = ["values", *["scenarios"] * bool(sweep.scenarios), *["samples"] * bool(sweep.draws)]
    fewer += ["replicates"] * sweep.per_replicate
    advice = f"Use fewer {' or '.join(fewer)}, or several sweeps."
    if (rows := max(blocks, 1) * points * sweep.samples * each) > limits.MAX_ROWS:
        problem = f"this makes {rows:,} rows, and the limit is {limits.MAX_ROWS:,}."
        raise Problem(f"{problem} {advice}", "grid")
    if (blocks := blocks * len(sweep.by_scenario)) > limits.MAX_BLOCKS:
        raise Problem(
            f"networks, methods, n and scenarios make {blocks:,} combinations, and the limit is "
            f"{limits.MAX_BLOCKS:,}. {advice}"
        )


def _check_graphs(sweep: Sweep) -> None:
    for block in sweep.blocks:
        if block.method.simulated:
            # A file is checked once it has been read.
            with Problem.under("simulation", "replicates"):
                check_vertices(block.n or getattr(block.source, "vertices", 0), sweep.replicates)
        if block.n and (edges := block.size()[1]) > limits.MAX_EDGES:
            raise Problem(
                f"{block.network} has about {edges:,.0f} edges at n = {block.n:,}, and the "
                f"limit is {limits.MAX_EDGES:,}. Lower n.",
                "simulation",
                "n",
            )
