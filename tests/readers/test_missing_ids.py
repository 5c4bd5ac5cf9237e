"""Ids that stand for nobody make no hub, and people with such ids stay people."""

import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import yaml

from percotrace.readers.network import read_network

LINE_LIST = "infector,infectee\n{0},1\n1,2\n{0},3\n"
AMONG_NAMES = "from,to\nNA,Ann\nAnn,Bob\nNA,Cy\n"


@pytest.mark.parametrize("marker", ["", "NA", "n/a", "NaN", "None", "UNKNOWN", "?", "-1", "-999"])
@pytest.mark.parametrize("header", ["infector,infectee\n", "carer,resident\n", ""])
def test_usual_markers(write, marker, header):
    graph = read_network(write(header + LINE_LIST.format(marker).split("\n", 1)[1]))
    assert (graph.people().tolist(), graph.edges.tolist()) == (["1", "2", "3"], [[0, 1]])
    assert any("nobody, so there is no contact in 2 rows" in note for note in graph.notes)


@pytest.mark.parametrize(
    ("text", "people"),
    [
        ("NA,DE\nNA,FR\nDE,FR\n", 3),
        ("".join(f"{n},{n + 1}\n" for n in range(-5, 5)), 11),
        ("-1,0\n1,-1\n1,2\n2,3\n", 5),
        ("-1,0\n0,1\n1,2\n", 4),
        ("-2,-1\n-1,0\n0,1\n1,2\n2,3\n", 6),
        ("Nan,Ann\nNan,Bob\nAnn,Bob\n", 3),
        ("Ann,NA\nNA,Bob\n", 3),
    ],
)
def test_ids_like_the_others_are_people(read, text, people):
    assert read("from,to\n" + text)[0] == people


@pytest.mark.parametrize("marker", ["−1", "(1)", "1-"])
def test_other_ways_to_write_a_minus(read, marker):
    text = LINE_LIST.format(marker)
    assert read(text) == read(text, missing=-1) == (3, [(0, 1)])


def test_a_word_that_is_no_name(read):
    assert read(AMONG_NAMES.replace("NA", "Unknown")) == (3, [(0, 1)])


def test_the_option_settles_it_either_way(read, refusal):
    assert "`missing: none` (`--missing none`) or `missing: [NA]`" in refusal(AMONG_NAMES)
    assert read(AMONG_NAMES, missing="NA") == (3, [(0, 1)])
    assert read(AMONG_NAMES, missing="none") == read(AMONG_NAMES, missing=[])
    assert read(LINE_LIST.format("NA"), missing="none") == (4, [(0, 1), (0, 3), (2, 3)])
    for marker in (0, "seed", "#N/A"):
        assert read(LINE_LIST.format(marker), missing=[marker]) == (3, [(0, 1)])
    assert "line 2: an id is blank" in refusal(LINE_LIST.format(""), missing="none")
    assert read("from,to\nA,B\n,C\n", missing="blank") == (3, [(0, 1)])


def test_minus_one_beside_an_id_0(read, refusal):
    assert read("from,to\n-1,0\n0,1\n-1,2\n") == (3, [(0, 1)])
    assert "'-1' could be a person" in refusal("from,to\n-1,0\n-1,1\n0,1\n1,2\n")


def test_every_node_of_a_networkx_graph_is_a_person():
    assert read_network(nx.Graph([(-1, 1), (1, 2), (2, "unknown")]).edges).vertices == 4


@pytest.mark.parametrize("doubted", ["NA", "none", "null"])
@pytest.mark.parametrize("evident", ["Unknown", "-", "", "Ann"])
def test_following_the_advice_keeps_the_other_markers(read, refusal, doubted, evident):
    text = AMONG_NAMES.replace("NA", doubted) + f"Ann,Cy\n{evident},Di\n"
    offers = re.findall(r"`(missing: .*?)`", refusal(text))
    assert [read(text, **yaml.safe_load(offer))[0] for offer in offers] == [5, 4]


def test_a_row_with_nobody_needs_no_weight(write):
    graph = read_network(write("from,to,weight\nNA,1,NA\n1,2,4\nNA,NA,\n"))
    assert (graph.vertices, graph.weights.tolist()) == (2, [4])


@pytest.mark.parametrize("dtype", [float, "Int64", "string", object])
def test_gaps_in_a_dataframe_and_in_parquet(write, dtype):
    frame = pd.DataFrame({"from": [np.nan, 1, np.nan], "to": [1, 2, 3]}).astype({"from": dtype})
    for source in (frame, write(frame.to_parquet())):
        graph = read_network(source)
        assert (graph.people().tolist(), graph.edges.tolist()) == (["1", "2", "3"], [[0, 1]])
