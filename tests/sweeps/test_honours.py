"""No method ignores a parameter in silence: it moves a result, or it is refused."""

import networkx as nx
import pandas as pd
import pytest

import percotrace as pt
from percotrace.base.values import Choice, Flag
from percotrace.processes import QUANTITIES

METHODS = [(quantity, method) for quantity in QUANTITIES.values() for method in quantity.methods]
# Two values of a parameter, where those that `two_values` makes up would not do. The first
# leaves room for all the others to matter.
VALUES = {
    "disease": ("covid19", "influenza"),
    "R0": (3, 4),
    "doubling_time": (4, 6),
    "pi": (0.5, 0.6),
    "k": (4, 8),
    "p_s": (0.8, 0.7),
    "lambda_T": (0.5, 2),
    "reporting": (0.8, 0.4),
    "test": ("pcr_covid19", "none"),
    "coverage": (0.8, 0.4),
    "trace_delay": (0.5, 3),
    "adherence": (0.9, 0.5),
    "quarantine": (1, 10),
    "test_sensitivity": (0.9, 0.4),
    "test_day": (1, 5),
    "test_delay": (1, 5),
    "start_day": (2, 30),
    "immune": (0.1, 0.3),
    "app_share": (0.5, 0.9),
    "capacity": (0.01, 0),
    "seed_fraction": (0.05, 0.1),
    "initial_cases": (3, 6),
    "case_limit": ([8, 16, 32, 64], [9, 17, 33, 65]),
}
# What must give way to a parameter. It is in no other's setting.
INSTEAD = {
    "pi": {"R0": None},
    "doubling_time": {"R0": None},
    "initial_cases": {"seed_fraction": None},
    "lambda_T": {"delta": None},
    "timing": {"delta": None, "lambda_T": None},
}


def two_values(parameter):
    if parameter.name in VALUES:
        return VALUES[parameter.name]
    if isinstance(parameter.kind, Flag):
        return True, False
    if isinstance(parameter.kind, Choice):
        return parameter.kind.names[:2]
    low, high, _ = parameter.usual
    return low + 0.3 * (high - low), low + 0.8 * (high - low)


@pytest.fixture(scope="module")
def village():
    """A graph with hubs, weights and households."""
    pairs = nx.to_pandas_edgelist(nx.barabasi_albert_graph(200, 6, seed=0))
    pairs = pairs.assign(weight=1 + pairs.index % 5, home=pairs.index % 7 == 0)
    return pt.read_network(pairs, columns=["source", "target"], weight="weight", home_column="home")


def asked(quantity, method, village):
    """A request in which all that the method honours is at work."""
    axes = {each.name: each for each in quantity.axes}
    honoured = [name for name in axes if name in method.honours and name not in quantity.unlisted]
    rivals = {name for name in INSTEAD if INSTEAD[name].keys() & set(honoured)}
    request = {name: two_values(axes[name])[0] for name in honoured if name not in rivals}
    if quantity.needs_network:
        in_days = "community" if "R0" in axes else "regular"
        request["network"] = village if method.simulated else in_days
    if method.simulated:
        request["replicates"] = 8 if quantity.replicates <= 100 else 1000
    return request | {"method": method.name}


def name_of(value):
    return value.name


@pytest.mark.parametrize(("quantity", "method"), METHODS, ids=name_of)
def test_each_parameter_that_is_honoured_moves_a_result(quantity, method, village):
    axes = {each.name: each for each in quantity.axes}
    request, scenarios, pairs = asked(quantity, method, village), {"as asked": {}}, {}
    for name in (name for name in axes if name in method.honours):
        away = {key: None for key in INSTEAD.get(name, ()) if key in request}
        first, second = ({name: value} | away for value in two_values(axes[name]))
        if name in quantity.unlisted and axes[name].only_with:
            continue  # It goes with a timing that this quantity lacks.
        if name == "timing":
            first, second = {}, away | {name: "immediate"}
        if name in ("timing", "lambda_T") and not covers(quantity, request | second):
            continue
        first = {} if name in request else first
        pairs[name] = f"first {name}" if first else "as asked"
        scenarios |= {name: second, pairs[name]: first}
    table = getattr(pt, quantity.name)(**request, scenarios=scenarios)
    results = [result.name for result in quantity.results if result.name in table]
    rows = {name: each[results].to_numpy().tobytes() for name, each in table.groupby("scenario")}
    idle = {name for name, other in pairs.items() if rows[name] == rows[other]}
    assert idle == set(quantity.unlisted) & set(pairs)


def covers(quantity, request):
    """The paper has no formula for some timings, and says so."""
    try:
        return isinstance(getattr(pt, quantity.name)(**request), pd.DataFrame)
    except pt.InputError as error:
        assert "has no formula" in str(error)
        return False


@pytest.mark.parametrize(("quantity", "method"), METHODS, ids=name_of)
def test_any_other_parameter_is_refused_off_its_default(quantity, method, village):
    request = asked(quantity, method, village)
    for axis in (each for each in quantity.axes if each.name not in method.honours):
        value = next(each for each in two_values(axis) if each != axis.default)
        moved = {key: None for key in INSTEAD.get(axis.name, ()) if key in request}
        with pytest.raises(
            pt.InputError, match=f"(?s)(?=.*{axis.name}).*(not cover|no formula|not depend)"
        ):
            getattr(pt, quantity.name)(**request | moved | {axis.name: value})
