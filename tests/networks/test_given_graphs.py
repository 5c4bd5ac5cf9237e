"""Shuffled graphs, lists of files, and the name `town`."""

import itertools

import numpy as np
import pytest

import percotrace as pt
from percotrace.config.networks import given_networks
from percotrace.generations.simulation.keys import replicate_keys
from percotrace.networks.drawing import draw
from percotrace.study.config import always_known
from tests.common import config_from

SETTING = {"pi": 0.7, "p_s": 0.9, "p_t": 0.6, "delta": 0.3}
SIMULATED = SETTING | {"method": "simulation", "replicates": 3}


def cliques(path, count, size=4):
    """Separate cliques, whose first two people are housemates."""
    path.parent.mkdir(exist_ok=True)
    pairs = list(itertools.combinations(range(size), 2))
    rows = (
        f"{first + u},{first + v},{1 + u},{v == 1}\n"
        for first in range(0, count * size, size)
        for u, v in pairs
    )
    path.write_text("from,to,weight,same_house\n" + "".join(rows))
    return str(path)


@pytest.mark.parametrize("home_column", [None, "same_house"])
def test_a_shuffle_keeps_degrees_and_households_and_nothing_else(tmp_path, home_column):
    graph = pt.read_network(cliques(tmp_path / "a.csv", 50), home_column=home_column, shuffle=True)
    first, second = (draw(graph, 200, replicate_keys(0, 200, r).graph) for r in (0, 1))
    assert (np.bincount(first.edges.ravel()) == graph.degrees()).all()
    assert (first.edges != second.edges).mean() > 0.7
    assert graph.weights is None
    if home_column:
        assert (first.edges[first.home] == graph.edges[graph.home]).all()
    else:
        assert first.home is None


def test_a_shuffled_graph_is_the_configuration_model_of_its_size(tmp_path):
    file, many = cliques(tmp_path / "a.csv", 25), SIMULATED | {"replicates": 1500}
    table = pt.size([file, {"file": file, "shuffle": True}], **many)
    model = pt.size(pt.Regular(3), n=100, **many)
    assert table.network.tolist() == ["a.csv", "shuffled a.csv"]
    assert table.S[0] <= 0.04
    assert abs(table.S[1] - model.S[0]) < 4 * np.hypot(table.S_se[1], model.S_se[0])
    in_python = pt.size(pt.read_network(file, shuffle=True), **many)
    assert (in_python.network[0], in_python.S[0]) == ("shuffled a.csv", table.S[1])


def test_a_theory_beside_a_graph_points_to_shuffle_and_never_to_n(tmp_path, caplog):
    file = cliques(tmp_path / "a.csv", 25)
    both = SIMULATED | {"method": ["exact", "simulation"], "seed_fraction": 0.05}
    pt.size(file, **both)
    assert "simulate the same file with shuffle" in caplog.text
    assert "Raise n" not in caplog.text
    caplog.clear()
    pt.size([file, {"file": file, "shuffle": True}], **both)
    assert "with shuffle" not in caplog.text


def test_a_theory_refuses_a_files_households(tmp_path):
    network = {"file": cliques(tmp_path / "a.csv", 5), "home_column": "same_house"}
    with pytest.raises(pt.InputError, match="method simulation, or leave out home_column"):
        pt.size(network, **SETTING, method="exact")


def test_a_list_of_files_is_one_network_for_each(tmp_path):
    files = [cliques(tmp_path / f"{size}.csv", 10, size) for size in (3, 4, 5)]
    networks = {"some": {"file": files[:2]}, "one": files[2], "ours": "regular"}
    table = pt.size(networks, **SETTING)
    assert table.network.tolist() == ["some", "some", "one", "ours"]
    assert table.file.fillna("").tolist() == ["3.csv", "4.csv", "5.csv", ""]
    assert table.S.tolist() == pt.size([*files, "regular"], **SETTING).S.tolist()


def test_files_of_one_name_are_told_apart_by_their_folders(tmp_path):
    for folder in "ab":
        cliques(tmp_path / folder / "x.csv", 5)
    text = """
    networks: {both: {file: [a/x.csv, b/x.csv], shuffle: true}}
    sweeps: {mine: {quantity: size, networks: both, grid: {pi: 1, p_s: 1}}}
    """
    sweep = config_from(tmp_path, text).sweeps["mine"]
    assert [block.varied for block in sweep.blocks] == [{"file": "a/x.csv"}, {"file": "b/x.csv"}]
    assert all(block.source["shuffle"] for block in sweep.blocks)
    assert str(tmp_path) not in str(sweep.to_json())


@pytest.mark.parametrize(
    ("network", "words"),
    [
        ({"file": []}, "the list is empty"),
        ({"file": ["a.csv", "./a.csv"]}, "listed twice"),
        ({"file": ["a.csv", "b.csv"]}, r"b\.csv is not a file"),
        ({"file": ["a.csv"], "diary": "from"}, "a diary is one file"),
        ({"edges": {"law": "regular", "k": 3}, "shuffle": True}, "goes with a network's file"),
    ],
)
def test_mistakes(tmp_path, monkeypatch, network, words):
    monkeypatch.chdir(tmp_path)
    cliques(tmp_path / "a.csv", 2)
    with pytest.raises(pt.InputError, match=words):
        pt.size(network, **SETTING)


def test_a_file_called_town_comes_before_our_town_but_after_a_configs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    known = always_known()["networks"]
    assert "households" in given_networks("town", known)["town"]
    cliques(tmp_path / "town", 2)
    assert given_networks("town", known)["town"]["file"] == "town"
    own = config_from(tmp_path, "networks: {town: {edges: {law: regular, k: 3}}}").defined
    assert given_networks("town", own["networks"])["town"]["edges"]["k"] == [3]
