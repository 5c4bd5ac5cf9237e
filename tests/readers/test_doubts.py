"""Files whose evidence conflicts: each is read rightly, warned of, or asked about."""

import random
import re
from pathlib import Path

import networkx as nx
import pandas as pd
import pytest

from percotrace.readers.degrees import read_degrees
from percotrace.readers.network import read_network

FOLDER = Path(__file__).parent / "inputs"


def text_of(name, header=None):
    first, rest = (FOLDER / name).read_text().split("\n", 1)
    return f"{header or first}\n{rest}"


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def counts(graph):
    return graph.vertices, len(graph.edges)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("times-as-people.csv", (7, 5)),
        ("two-header-rows.csv", (5, 5)),
        ("step-as-id.csv", (15, 10)),
    ],
)
def test_what_is_plain_is_read(name, expected):
    assert counts(read_network(FOLDER / name)) == expected


def visits(header, first, second):
    """Ten doctors see thirty patients, after two columns that share their values."""
    draw = random.Random(1)
    starts = sorted(draw.choices(range(300), k=200))
    people = [[f"{tag}{draw.randrange(n)}" for _ in starts] for tag, n in (("D", 10), ("P", 30))]
    return table(header, map(first, starts), map(second, starts), *people)


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (text_of("date-column.csv"), "'C1, C2', as with `columns: [person, met]`"),
        (text_of("date-column.csv").replace(" Mar 2020", ""), "[person, met]"),
        (re.sub(r"(\d+) Mar 2020", r"March \1", text_of("date-column.csv")), "[person, met]"),
        (re.sub(r"(\d+) Mar 2020", r"\1-Mar-20", text_of("date-column.csv")), "[person, met]"),
        (text_of("wrong-pair-offered.csv"), "[source_person_uid, target_person_uid]"),
        (text_of("wrong-pair-offered.csv", "link,typed,checked,gave,got,sure"), "[gave, got]"),
        (text_of("times-as-people.csv", "t0,t1,doctor,client"), "[doctor, client]"),
        (text_of("step-as-id.csv", "step,got,gave,net,dur,p,rate,final"), "[got, gave]"),
        (visits("opens,shuts,doc,pat", int, lambda t: t + 1 + t % 5), "[doc, pat]"),
        (
            visits("by,seen,doc,pat", lambda t: f"u{t % 3}", lambda t: f"u{(t + 1) % 3}"),
            "[doc, pat]",
        ),
    ],
    ids=range(10),
)
def test_the_likeliest_pair_is_offered_first_with_a_row(refusal, text, first):
    assert first in refusal(text).partition("The likeliest are ")[2].split("; or ")[0]


@pytest.mark.parametrize("form", ["10.0.1.{}", "MAR-00{}", "Maria {}", "1-2-{}"])
def test_ids_are_not_taken_for_dates(read, form):
    assert read(table("from,to,w", map(form.format, "112"), map(form.format, "233"), "567"))[0] == 3


def test_ids_in_order_are_not_taken_for_times(read):
    edges = list(nx.karate_club_graph().edges)
    rooms = ["hall", "gym"] * 39
    for header in ("from,to,room,shift", "one,other,room,shift"):
        assert read(table(header, *zip(*edges, strict=True), rooms, ["am"] * 78))[0] == 34


@pytest.mark.parametrize("cell", ['"1,2"', "1;2", "1 2", "1|9", "1 and 2", '"[1, 2]"', "1/2"])
def test_several_ids_in_a_cell_are_refused(refusal, cell):
    text = f"infectee,infector\n1,\n2,1\n3,{cell}\n4,3\n"
    assert re.match(", line 4: .* several ids in one cell", refusal(text))


def test_lists_of_names_are_refused_but_names_with_commas_are_read(read, refusal):
    assert "several ids" in refusal((FOLDER / "cell-lists.csv").read_text())
    assert "several ids" in refusal("from,to\nAnn,Bo\nCy,Ann; Bo\n")
    assert read('from,to\n"Lee, Ann",Lee\n"Roe, Bo",Lee\nWard 1 bed 2,Lee\n')[0] == 4
    assert read('from,to\n"1,001",999\n"1,002",1\n')[0] == 4


def test_a_word_such_as_infector_above_codes_is_a_header(read):
    assert read("infector,newly ill\nAX4,BT7\nAX4,C5R\n") == (3, [(0, 1), (0, 2)])
    assert read("from,to\nCase A,Case B\nCase C,Case D\n")[0] == 4
    assert counts(read_network(pd.read_csv(FOLDER / "two-header-rows.csv"))) == (5, 5)


@pytest.mark.parametrize(
    ("text", "advice", "missing", "expected"),
    [
        (
            text_of("place-as-infector.csv"),
            "`missing: [Northport, Corner bakery]`",
            ["Northport", "Corner bakery"],
            (12, 4),
        ),
        (text_of("zero-infector.csv"), "`missing: 0`", 0, (8, 4)),
        (table("infector,infectee", [999, 999, 999, 1], range(1, 5)), "[999]", 999, (4, 1)),
        (
            table(
                "infector,infectee",
                ["NA", "Ward 7", "Ward 7", "Ward 7", "P1"],
                [f"P{i}" for i in range(1, 6)],
            ),
            "`missing: [NA, Ward 7]`",
            ["NA", "Ward 7"],
            (5, 1),
        ),
    ],
    ids=range(4),
)
def test_an_odd_hub_is_warned_of(write, caplog, text, advice, missing, expected):
    read_network(write(text), **{"missing": "NA"} if "NA" in text else {})
    assert advice in caplog.text
    caplog.clear()
    assert counts(read_network(write(text), missing=missing)) == expected
    read_network(write(text), missing="none")
    assert "hub" not in caplog.text


def test_real_hubs_are_not_warned_of(read, caplog):
    hubs = list(nx.barabasi_albert_graph(200, 2, seed=1).edges)
    read(table("from,to", *zip(*hubs, strict=True)))
    read(table("to,from", *list(zip(*hubs, strict=True))[::-1]))
    read(table("from,to", ["Ann", "Bo"] * 10, [f"P{i}" for i in range(20)]))
    assert not caplog.messages


def test_a_tree_of_infections_is_warned_of(caplog):
    graph = read_network(FOLDER / "transmission-tree.csv")
    [message] = caplog.messages
    assert message.startswith(
        "Warning: transmission-tree.csv: This looks like a tree of infections"
    )
    assert "lacks the contacts that did not transmit" in graph.notes[-1]


def test_unused_columns_are_named():
    notes = read_network(FOLDER / "unused-columns.csv", keep="place = ward").notes
    assert "Unused columns: 3 (start), 4 (end), 6 (seconds). `weight`" in " ".join(notes)


@pytest.mark.parametrize(
    "text",
    ["1 2\n1 3\n2 3\n3 4\n", "source,target,weight\na,b,2\na,c,1\n", text_of("step-as-id.csv")],
    ids=range(3),
)
def test_a_network_given_as_degrees_points_to_shuffle(refusal, text):
    assert "shuffle: true" in refusal(text, reader=read_degrees)
