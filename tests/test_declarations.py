"""Everything reads what a process declares, and nothing falls through."""

import ast
import graphlib
import inspect

import numpy as np
import pytest

import percotrace as pt
from percotrace.base.statistics import mean_and_error, sums
from percotrace.base.values import Number
from percotrace.generations.theory.solvers import theory_of
from percotrace.processes import METHODS, QUANTITIES, columns_of, quantity_of
from percotrace.sweeps.declarations import SEED, Key, Method, Parameter, Quantity, Result
from percotrace.sweeps.parts import gather, save_part
from percotrace.sweeps.run import run_task
from percotrace.sweeps.sweep import Sweep
from percotrace.sweeps.tasks import split
from tests.common import NETWORKS, ROOT


@pytest.mark.parametrize("name", QUANTITIES)
def test_a_functions_signature_is_its_declaration(name):
    quantity, required = QUANTITIES[name], inspect.Parameter.empty
    wanted = {axis.name: required if axis.required else axis.default for axis in quantity.axes}
    wanted |= {axis.name: None for axis in quantity.axes if axis.optional}
    falls_back = any(method.simulated for method in quantity.methods[1:])
    wanted |= {"method": None if falls_back else quantity.methods[0].name, "cores": 1}
    wanted |= {"seed": SEED.default, "scenarios": None, "uncertain": None, "samples": None}
    wanted |= {"network": required} if quantity.needs_network else {}
    wanted |= {quantity.key.limit: None} if quantity.key and quantity.key.limit else {}
    wanted |= {"per_replicate": False} if quantity.per_replicate else {}
    if quantity.simulated:
        wanted |= {"n": None, "replicates": quantity.replicates}
    found = inspect.signature(getattr(pt, name)).parameters
    assert set(wanted) - set(found) <= set(quantity.unlisted)
    assert {each.name: each.default for each in found.values()}.items() <= wanted.items()
    assert quantity_of(columns_of(quantity)) is quantity


def test_sweeps_know_no_quantity_method_or_row_key_by_name():
    keys = {each.key.name for each in QUANTITIES.values() if each.key}
    # A sweep's settings for simulating are a section of config, which shares a method's name.
    names = {*QUANTITIES, *METHODS, *keys} - {"simulation"}
    for path in (ROOT / "src/percotrace/sweeps").glob("*.py"):
        nodes = set(ast.walk(ast.parse(path.read_text("utf-8"))))
        # A word in a label, such as a household's size, is no name.
        nodes -= {x for node in nodes if isinstance(node, ast.JoinedStr) for x in ast.walk(node)}
        assert not names & {node.value for node in nodes if isinstance(node, ast.Constant)}, path


def test_the_modules_of_sweeps_import_each_other_in_no_circle():
    imports = {}
    for path in (ROOT / "src/percotrace/sweeps").glob("*.py"):
        nodes = ast.walk(ast.parse(path.read_text("utf-8")))
        imports[f"percotrace.sweeps.{path.stem}"] = {
            name
            for node in nodes
            if isinstance(node, ast.ImportFrom)
            for name in (node.module, *(f"{node.module}.{each.name}" for each in node.names))
        }
    assert "percotrace.sweeps.run" in graphlib.TopologicalSorter(imports).static_order()


def test_an_unknown_name_raises():
    with pytest.raises(pt.InputError, match="no theory called made_up"):
        theory_of(NETWORKS["regular"], "made_up")
    with pytest.raises(pt.InputError, match="no method called made_up"):
        QUANTITIES["size"].method("made_up")
    with pytest.raises(pt.InputError, match="no quantity called made_up"):
        Sweep.from_json({"quantity": "made_up"}, QUANTITIES)


def walk(replicate, scale):
    """A course of fractions, whose length varies."""
    random = np.random.default_rng(replicate)
    return scale * random.lognormal(0, 5, random.integers(2, 6)).cumsum()


def wander(task):
    for [number] in task.replicates():
        walks = [walk(number, scale) for scale in task.parameters["scale"]]
        point = np.repeat(np.arange(len(walks)), list(map(len, walks)))
        yield {"point": point, **sums({"distance": np.concatenate(walks)})}


def test_a_third_process_needs_only_declarations_and_its_fractions_add_up_alike(tmp_path):
    method = Method(
        name="wandering",
        run=wander,
        seconds=lambda sweep, block: 1,
        finish=lambda columns, count: mean_and_error(columns, "distance", count),
    )
    quantity = Quantity(
        name="walk",
        summary="",
        example="",
        axes=(Parameter(name="scale", help="", label="", kind=Number()),),
        key=Key(name="hour", help="", label="", dtype=int, limit="hours"),
        results=(Result(name="distance", help="", label=""),),
        methods=(method,),
        shown="distance",
    )
    simulation = {"n": [10], "replicates": 37, "seed": 0}
    networks = {"any": {"edges": {"law": "regular", "k": [3]}}}
    axes = {"scale": [0.1, 0.7, 1.3]}
    sweep = Sweep(quantity, networks, ["wandering"], axes, {"hours": 6}, simulation, {})
    tables = []
    for seconds in (1, 0.3, 0.07, 0.001):
        part = tmp_path / "part.parquet"
        save_part(part, {task: run_task(task) for task in split(sweep, seconds)})
        tables.append(gather("", sweep, [part]))
    assert all(table.equals(tables[0]) for table in tables)
    last = tables[0].to_pylist()[-1]
    ends = [walk(number, 1.3)[-1] for number in range(37)]
    assert (last["scale"], last["hour"], last["method"]) == (1.3, 6, "wandering")
    assert last["distance"] == pytest.approx(np.mean(ends))
    assert last["distance_se"] == pytest.approx(np.std(ends, ddof=1) / 37**0.5)
