"""A file's households, and its null model."""

import json

import networkx as nx
import pytest

from percotrace.readers.network import read_network
from tests.common import percotrace

VILLAGE = (
    "a,b,same,minutes\nP1,P2,{0},5\nP2,P1,{1},5\nP3,P3,{0},9\nP2,P3,{1},9\nP4,P3,{0},30\nP1,P3,,1\n"
)


@pytest.mark.parametrize(
    ("yes", "no", "given"),
    [("TRUE", "FALSE", "same"), ("1", "0", 3), ("Yes", "no", "Same"), ("h", "w", "same != w")],
)
def test_any_row_marks_its_pair(write, yes, no, given):
    path = write(VILLAGE.format(yes, no))
    options = {"columns": ["a", "b"], "home_column": given}
    graph = read_network(path, **options)
    assert graph.edges[graph.home].tolist() == [[0, 1], [2, 3]]
    graph = read_network(path, **options, weight="minutes", min_weight=9.5)
    assert graph.home.tolist() == [True, True]


def test_an_attribute_marks_households_in_a_graph(tmp_path):
    graph = nx.cycle_graph(4)
    graph.edges[2, 3]["house"] = True
    nx.write_graphml(graph, tmp_path / "a.graphml")
    nx.write_gml(graph, tmp_path / "a.gml")
    for source in (graph, tmp_path / "a.graphml", tmp_path / "a.gml"):
        assert read_network(source, home_column="house").home.tolist() == [0, 0, 0, 1]


def test_other_values_are_asked_about(refusal, write, caplog):
    assert "line 3: '2' is neither" in refusal("u,v,same\n1,2,1\n2,3,2\n", home_column="same")
    assert "needs a list of contacts" in refusal("0 1 1\n1 0 1\n1 1 0\n", home_column=3)
    read_network(write("u,v,at\n1,2,Home\n"), home_column="at = house")
    assert "marks 0 of 1 pairs" in caplog.text


def test_shuffle_marks_a_file_or_a_graph(write):
    graph = read_network(path := write("1 2\n2 3\n"))
    assert not graph.shuffle
    assert read_network(path, shuffle=True).shuffle
    assert read_network(graph, shuffle=True).shuffle


def test_describe_counts_households(write):
    done = percotrace("describe", write(VILLAGE.format(1, 0)), "--home-column", "same", "--json")
    found = json.loads(done.stdout)
    assert [found[key] for key in ("household_edges", "households", "mean_household")] == [2, 2, 2]
