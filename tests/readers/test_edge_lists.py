import gzip
import itertools

import numpy as np
import pytest

from percotrace.readers import delimited, distinct
from percotrace.readers.network import read_network

# A triangle with a tail. Every file below that is read without complaint holds this graph.
KITE = (4, [(0, 1), (0, 2), (1, 2), (2, 3)])
NUMBERS = "1,2\n1,3\n2,3\n3,4\n"
NAMES = "Ann,Bob\nAnn,NA\nBob,NA\nNA,Zoë\n"

LAYOUTS = {
    "commas": NUMBERS,
    "semicolons": NUMBERS.replace(",", ";"),
    "tabs": NUMBERS.replace(",", "\t"),
    "bars": NUMBERS.replace(",", "|"),
    "aligned": "  1    2\n  1    3\n  2\t3 \n  3   40",
    "names": NAMES,
    "names with spaces": "A n,B o\nA n,C y\nB o,C y\nC y,D i\n",
    "names with commas": '"A, n","B, o"\n"A, n",C\n"B, o",C\nC,"D ""d"""\n',
    "commas inside semicolons": "A, n;B, o\nA, n;C, y\nB, o;C, y\nC, y;D, i\n",
    "quoted with spaces": '"A n" "B o"\n"A n" C\n"B o"  C\nC "D i"\n',
    "quoted and padded": '"1" , "2"\n 1,3 \n" 2",3\n3,\xa04\n',
    "comments": "# a ward\n% day 1\n1 2\n1 3 # twice\n# more\n2 3\n3 4\n",
    "blank rows": "\n\n1,2\n \n1,3\n,\n2,3\n3,4\n,,,\n",
    "empty last column": NUMBERS.replace("\n", ",\n"),
    "repeats and loops": NUMBERS + "2,1\n1,2\n4,4\n",
    "gaps": "-5,20\n-5,3000000000000\n20,3000000000000\n3000000000000,3000000000001\n",
    "leading zeros": "007,7\n007,8\n7,8\n8,10\n",
    "floats": "1.0,2\n1.000e+00,3\n2.0,3\n3.0,4\n",
    "dotted ids": "a,b\n1.1,1.10\n1.1,1.2\n1.10,1.2\n1.2,1.3\n",
    "accents stored two ways": "A,B\nA,Cé\nB,Ce\u0301\nCé,D\n",
    "full-width digits": "1,2\n１,3\n2,3\n3,4\n",
    "a year among the names": "carer,resident,2020\n1,2,0.5\n1,3,1\n2,3,1\n3,4,1\n",
    "letters that could be names": "i,j\ni,k\nj,k\nk,l\n",
    "known header": "Source,Target\n" + NAMES,
    "unknown header": "carer,resident\n" + NUMBERS,
    "time first": "time,from,to\n0,1,2\n0,1,3\n1,2,3\n2,3,4\n",
    "header in a comment": "# t\ti\tj\n0 1 2\n0 1 3\n1 2 3\n2 3 4\n",
    "padded header in a comment": "# t,i,j,\n0,1,2,\n0,1,3,\n1,2,3,\n2,3,4,\n",
    "title": "Contacts on the ward\n\nfrom,to\n" + NAMES,
    "title of two cells": "Contacts, ward 3\nfrom,to\n" + NAMES,
    "title that names a person": "Contacts of Ann\nfrom to\n" + NAMES.replace(",", " "),
    "title of two words that names a person": "Exported by,Ann\nfrom,to\n" + NAMES,
    "title and unknown header": "Ward,3\nBy,me\ncarer,resident\n" + NUMBERS,
    "title and no header": "Contacts in ward 3\n" + NUMBERS.replace(",", " "),
    "padded title": "Contacts,\n,\n" + NUMBERS,
    "joined exports": "from,to\n1,2\n1,3\n\ufefffrom,to\n2,3\n3,4\n",
    "excel hint": "sep=;\n" + NUMBERS.replace(",", ";"),
    "pandas index": ",a,b\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n",
    "pandas without names": ",0,1\n0,1,2\n1,1,3\n2,2,3\n3,3,4\n",
    "R row names": '"from" "to"\n"1" 1 2\n"2" 1 3\n"3" 2 3\n"4" 3 4\n',
    "networkx": "1 2 {}\n1 3 {'a': 1, 'weight': 2.5}\n2 3 {}\n3 4 {}\n1 4 {'weight': 0}\n",
    "KONECT": "% sym positive\n% 4 4 4\n1 2 1 90\n1 3 1 91\n2 3 1 92\n3 4 1 93\n",
    "fractional weights": "1 2 0.5\n1 3 1\n2 3 2\n3 4 1\n",
    "decimal commas after spaces": "1 2 0,5\n1 3 1,5\n2 3 2,5\n3 4 1,5\n",
    "names and a number": "9,A,B\n9,A,C\n10,B,C\n11,C,D\n",
    "unknown names": "a,b,c\n20,1,2\n20,1,3\n40,2,3\n60,3,4\n",
    "R's default names": "V1,V2,V3\n20,1,2\n20,1,3\n40,2,3\n60,3,4\n",
    "times that overlap the ids": "day,giver,taker\n3,1,2\n2,1,3\n1,2,3\n1,3,4\n",
    "roles": "id1,role1,id2,role2\n1,a,2,a\n1,a,3,b\n2,a,3,b\n3,b,4,c\n",
    "rooms": "user_a,room_a,user_b,room_b\n1,x,2,x\n1,y,3,y\n2,y,3,y\n3,x,4,x\n",
    "ids with a mark": "from,to\n#1,#2\n# a note, too\n#1,%3\n#2,%3\n%3,x\n",
    "a marked id that only comes first": "from,to\n#a,b\n#a,c\nb,c\nc,d\n",
    "rows that are commented out": "from,to\n1,2\n#1,4\n#8,9\n1,3\n2,3\n#from,to\n3,4\n",
    "a marked cell that is no id": "tag,from,to\n#2,1,2\n#x,y,z\nok,1,3\n#3,2,3\nok,3,4\n",
    "a second header in a comment": "from,to,note\nA,B,x\n#u,v,note\nA,C,x\nB,C,x\nC,D,x\n",
    "marked rows with ids like names": "n,from,to\n#x,P1,P2\ny,P1,P3\ny,P2,P3\ny,P3,P4\n",
    "comments of two words": "#u v\n1 2\n1 3\n#second day\n2 3\n#u v\n3 4\n",
    "remarks with a number": "from to\n#day 1\n1 2\n1 3\n#nodes 4\n2 3\n3 4\n",
    "remarks among names": "from,to\nA,B\n#day,2\nA,C\nB,C\nC,D\n",
    "remarks among marked ids": "i j\n#day 1\n#1 #2\n#1 #3\n#2 #3\n#3 #4\n",
    "a code that is commented out": "P1,P2\n#P9,P2\nP1,P3\nP2,P3\nP3,P4\n",
    "a comment that is repeated": "# carer,resident\nA,B\n#carer,resident\nA,C\nB,C\nC,D\n",
    "a marked number among words": "visit,from,to\nok,1,2\n2,1,3\nok,2,3\n#4,3,4\n",
    "marked ids above the first plain row": "#a,%b\n#a,c\n%b,c\nc,d\n",
    "tuples": "(0, 0) (0, 1)\n(0, 0) (1, 0)\n(0, 1) (1, 0)\n(1, 0) (2, ('a b', 1))\n",
    "names with brackets": "A (x) ,B\nA (x),C\nB,C\nC,D (y)\n",
    "adjacency list": "1 2 3\n2 3\n3 4\n4\n",
    "adjacency list with colons": "1: 2 3\n2: 1 3\n3: 1 2 4\n4: 3\n",
    "padded adjacency list": "A,B,C\nB,C,\nC,D,\nD,,\n",
    "dates": "2020-03-01,1,2\n2020-03-01,1,3\n2020-03-02,2,3\n2020-03-02,3,4\n",
    "line break in a note": 'from,to,note\n1,2,"a\n\n# b"\n1,3,\n2,3,5\'10"\n3,4,x;y\n',
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(read, layout):
    assert read(LAYOUTS[layout]) == KITE


@pytest.mark.parametrize("layout", [each for each in LAYOUTS if "title" not in each])
def test_cutting_a_file_into_blocks_changes_nothing(read, monkeypatch, layout):
    monkeypatch.setattr(delimited, "_BLOCK", 3)
    monkeypatch.setattr(distinct, "_FEW", 0)
    assert read(LAYOUTS[layout]) == KITE


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(read, encoding, end):
    content = NAMES.replace("\n", end).encode(encoding)
    assert read(content) == read(gzip.compress(content)) == KITE


@pytest.mark.parametrize("text", [NUMBERS, NAMES, "7,007\n7,NA\n007,NA\nNA,Zoë\n"])
def test_the_order_of_rows_changes_nothing(read, text):
    orders = itertools.permutations(text.splitlines(keepends=True))
    assert all(read("".join(rows)) == read(text) for rows in orders)


def test_the_graph_is_ready_for_the_simulator(write):
    graph = read_network(write(NAMES, "ward.csv"))
    assert graph.edges.dtype == np.uint32
    assert graph.edges.flags.c_contiguous
    assert repr(graph) == "<Graph 'ward.csv': 4 vertices, 4 edges>"


def test_notes_say_how_it_was_read(write):
    text = "Ward 3\nt;From;To;Weight\n1;é;b;1\n2;b;é;1\n3;b;b;1\n4;b;B;0\n"
    assert read_network(write(text.encode("cp1252"))).notes == (
        "Format: text in Windows-1252.",
        "Cells are separated by semicolons.",
        "Skipped 1 title row, from 'Ward 3'.",
        "Line 2 is the header: 't, From, To, Weight'.",
        "People are in columns 2 (From) and 3 (To), by their names.",
        "Weights are in column 4 (Weight), by its name.",
        "Unused columns: 1 (t). `weight` can name one as the strength of a contact, and `keep` "
        "can select rows by one, such as those of one period.",
        "Warning: Ids that look alike, as 'B' and 'b' do, are different people.",
        "Dropped 1 loop from a person to themselves.",
        "Dropped 1 contact of weight 0.",
        "Merged 1 repeated or reversed pair.",
        "Weights change π only in the epidemic in days, with `weighted`.",
    )


@pytest.mark.parametrize("columns", [[2, 3], ["2", "3"], ["carer", "Resident"], ["carer", 3]])
def test_columns_by_position_or_name(read, columns):
    text = "day,carer,resident\n1,A,B\n1,A,C\n2,B,C\n2,C,D\n"
    assert read(text, columns=columns) == KITE


@pytest.mark.parametrize(
    "text",
    [
        "20 1 2\n20 1 3\n40 2 3\n60 3 4\n",
        "20 1 2 MED NUR\n20 1 3 MED MED\n40 2 3 NUR MED\n60 3 4 MED PAT\n",
    ],
)
def test_unclear_columns_are_asked_for(read, refusal, text):
    assert "`columns: [2, 3]` (`--columns 2,3`)" in refusal(text)
    assert read(text, columns=[2, 3]) == KITE


@pytest.mark.parametrize("first", ["carer,resident", "0,1"])
def test_an_unknown_header_above_names_is_never_an_edge(read, refusal, first):
    text = f"{first}\n{NAMES}"
    assert "`header: true` (`--header`) or `header: false` (`--no-header`)" in refusal(text)
    assert read(text, header=True) == KITE
    assert read(text, header=False)[0] == 6


def test_a_first_pair_of_codes_that_never_recur_is_an_edge(read):
    assert read("P01,P02\nP03,P04\nP04,P05\n") == (5, [(0, 1), (2, 3), (3, 4)])


WEIGHTED = "from,to,minutes\n1,2,3\n2,1,2\n1,3,4\n2,3,0\n3,4,0\n"


def test_weight_zero_is_no_contact_but_the_people_stay(read):
    assert read(WEIGHTED, weight="minutes") == read(WEIGHTED, weight="3") == (4, [(0, 1), (0, 2)])
    assert read(WEIGHTED, weight="none") == KITE


def test_zeros_that_may_mean_no_contact_are_asked_about(refusal):
    assert "`weight: minutes` (`--weight minutes`)" in refusal(WEIGHTED)


def test_min_weight_applies_to_the_sum(read):
    assert read(WEIGHTED, weight=3, min_weight=5) == (4, [(0, 1)])
    assert read(WEIGHTED, weight=3, min_weight=6) == (4, [])
    assert read("1 2 0.1\n" * 10, weight=3, min_weight=1) == (2, [(0, 1)])


def test_min_weight_counts_rows_when_asked_to(read, refusal):
    assert read(WEIGHTED, weight="none", min_weight=2) == (4, [(0, 1)])
    assert "--weight none" in refusal(NUMBERS, min_weight=2)


def test_decimal_commas(read):
    assert read("u;v;weight\n1;2;0,5\n2;3;1,250\n", min_weight=1.25) == (3, [(1, 2)])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (NUMBERS + "5", ", line 5: '5' has 1 cell"),
        ("5\n" + NUMBERS, ", line 1: '5' has 1 cell"),
        ("Ann\n" + NAMES, ", line 1: 'Ann' has 1 cell"),
        ("4 4 4\n1 2\n1 3\n2 3\n3 4\n", ", line 1: '4, 4, 4' has 3 cells"),
        ("A B\n\n# c\nA Lee C\nB C\nC D\n", ", line 4: 'A, Lee, C' has 3 cells"),
        ("A Lee C\nA B\nB C\nC D\n", ", line 1: 'A, Lee, C' has 3 cells"),
        ("from,to\nA,B\n#c,D\n", ", line 3: '#c, D' could be a comment or a row"),
        (NUMBERS + "Source: our survey,\n", ", line 5: an id is blank"),
        ("case,contact\nA,B\n,C\nB,C\n,D\n", ", line 3: an id is blank"),
        ("0 2\n1 {}\n2 {}\n1 0\n2 0\n", ", line 2: column 2 has networkx's attributes"),
        ("1,2\n#N/A,2\n2,3\n", ", line 2: column 1 has the spreadsheet error '#N/A'"),
        ("1,2\n1.23457E+11,2\n", ", line 2: column 1 has '1.23457E+11', an id that a spread"),
        ('1,2\n"3,4\n5,6\n', ", line 2: a quote is not closed"),
        ("u,v,weight\n1,2,1\n2,3,-1\n", ", line 3: the weight '-1' is negative"),
        ("u,v,weight\n1,2,1\n2,3,NaN\n", ", line 3: the weight 'NaN' is not a finite"),
        ("u,v,weight\n1,2,\n2,3,1\n", ", line 2: the weight is missing"),
        ('u,v,weight\n1,2,1\n2,3,"1,200"\n', ", line 3: the weight '1,200' is unclear"),
        ("u,v,days\nid,id,d\n1,2,1\n2,3,1\n", ", line 2: 'id, id, d' looks like a second header"),
        ("from,to\nWho,Whom\n" + NUMBERS, ", line 2: 'Who, Whom' looks like a second header"),
        (NUMBERS + "Total,12\n", ", line 5: 'Total' starts a row of totals"),
        (NUMBERS + "from,to\n", ", line 5: 'from, to' looks like a header"),
        ("from,to\n-,-\n" + NUMBERS, ", line 2: '-, -' looks like a second header"),
        ("a,b,from,to\n1,2,9:00,9:30\n", ": it is not clear which two columns"),
        ("# Nodes: 4 Edges: 4\n1 2\n1 3\n", ", line 3: the file ends after 2 of the 4"),
        ("% bip unweighted\n1 1\n1 2\n", ", line 1: this is a two-mode network"),
        ("1\n2\n3\n", ", line 1: there is one column"),
        ("id,degree\n1,2\n2,2\n", ": it is not clear which two columns"),
        ("from,to\n", ": the table has a header but no contacts"),
        ("# nothing\n,,\n", ": the file has no data"),
    ],
)
def test_bad_rows_are_located(refusal, text, expected):
    assert refusal(text).startswith(expected)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"columns": [0, 1]}, "numbered from 1"),
        ({"columns": [1, 4]}, "there is no column 4"),
        ({"columns": [1, "from"]}, "column 1 twice"),
        ({"columns": [1]}, "two columns"),
        ({"columns": "12"}, "two columns"),
        ({"columns": [[1, 2], 3]}, "two columns"),
        ({"columns": [[], []]}, "two columns"),
        ({"missing": 1.5}, "missing must list ids"),
        ({"columns": ["form", "to"]}, "Did you mean from?"),
        ({"weight": "minuets"}, "Did you mean minutes?"),
        ({"weight": 2}, "both ids and weights"),
        ({"min_weight": float("nan")}, "from 0 up"),
        ({"sheet": 1}, "`sheet` does not apply"),
    ],
)
def test_bad_options(refusal, options, expected):
    assert expected in refusal(WEIGHTED, **options)


def test_marked_ids_with_no_header(read):
    assert read("#1 #2\n#1 3\n3 #2\n4 #1\n") == (4, [(0, 2), (0, 3), (1, 2), (2, 3)])


@pytest.mark.parametrize(
    ("text", "note", "mended", "people"),
    [
        ("1,1,2\n#2,2,3\n3,1,4\n", "line 3, '#2, 2, 3', for a comment", '"#2"', (3, 4)),
        ("a,1,2\n#2,2,3\nb,1,4\n", "line 3, '#2, 2, 3', for a row", "# 2", (4, 3)),
    ],
)
def test_a_line_that_fits_both_ways_is_named(write, read, text, note, mended, people):
    text = "visit,from,to\n" + text
    graph = read_network(write(text))
    assert note in " ".join(graph.notes)
    assert (graph.vertices, read(text.replace("#2", mended))[0]) == people


@pytest.mark.parametrize("condition", ["close = true", "close = 1", "close != False"])
def test_truth_values_in_any_spelling(read, condition):
    assert read("from,to,close\n1,2,TRUE\n2,3,FALSE\n", keep=condition) == (2, [(0, 1)])


def test_the_question_shows_the_whole_header_and_the_columns_that_share_ids(refusal):
    names = ["case_id", *(f"measure_{each}" for each in "abcdefghijklm"), "infected_by"]
    rows = [
        [f"c{n}", *[str(n % 3)] * 12, str((n + 1) % 3), f"c{n // 2}" if n else "NA"]
        for n in range(9)
    ]
    message = refusal("\n".join(map(",".join, [names, *rows])))
    assert ", ".join(names) in message
    assert "`columns: [case_id, infected_by]`" in message


def test_nothing_is_suggested_where_no_ids_are_shared(refusal):
    assert "columns: [" not in refusal(
        "10 1 101\n20 2 102\n30 1 103\n40 2 101\n50 3 101\n60 1 102\n"
    )


def test_a_person_in_two_columns(write, refusal):
    text = "class1,pupil1,class2,pupil2\na,1,b,1\na,2,a,10\nb,3,b,NA\n"
    assert "`--columns class1+pupil1,class2+pupil2`" in refusal(text)
    graph = read_network(write(text), columns=[["class1", 2], [3, "pupil2"]])
    assert graph.people().tolist() == ["a+1", "a+2", "a+10", "b+1", "b+3"]
    assert graph.edges.tolist() == [[0, 3], [1, 2]]
    assert read_network(write(text), columns=[[1, 2], [1, 4]]).edges.tolist() == [[1, 2]]


SIGNALS = "a,b,rssi,place\n1,2,-80,in\n2,3,-81,in\n3,4,NA,out\n4,5,-60,out\n"


@pytest.mark.parametrize(
    ("keep", "people"),
    [
        ("rssi >= -80", "1245"),
        ("3≥−80", "1245"),
        ("rssi>-80", "45"),
        (["rssi <= -80", "rssi != -81"], "12"),
        ("place == 'out'", "345"),
        ("place != out", "123"),
    ],
)
def test_keeping_rows(write, keep, people):
    assert "".join(read_network(write(SIGNALS), columns=[1, 2], keep=keep).people()) == people


@pytest.mark.parametrize(
    ("keep", "expected"),
    [
        ("rssi", "a column, a sign and a number"),
        ("rssi < 2,5", "a column, a sign and a number"),
        ("-90 < rssi < -70", "a column, a sign and a number"),
        ("rsi < 3", "Did you mean rssi?"),
        ("place < 3", "line 2: 'in' in column 4 (place) is not a plain number"),
        ("rssi > 0", "no row has column 3 (rssi) > 0"),
    ],
)
def test_bad_conditions(refusal, keep, expected):
    assert expected in refusal(SIGNALS, columns=[1, 2], keep=keep)


def test_a_last_line_that_may_be_cut_is_noted(write):
    assert any("no line end" in note for note in read_network(write("10 20\n20 3")).notes)
