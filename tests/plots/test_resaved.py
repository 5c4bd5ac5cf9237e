"""Our own tables after a spreadsheet."""

import logging
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import percotrace as pt
from percotrace.plots.files import read_rows

FOLDER = Path(__file__).with_name("resaved")
HEADER = "network,method,pi,timing,n,S,bistable\n"
ROWS = "town,exact,0.25,fixed,,0.125,False\ntown,simulation,0.5,fixed,10000,1.5e-05,\n"
PLAIN = HEADER + ROWS


def read(folder, text, encoding="utf-8"):
    (folder / "a.csv").write_text(text, encoding)
    return read_rows(folder / "a.csv")


@pytest.mark.parametrize(
    ("name", "last", "said"),
    [
        ("resaved-table", 0.9844902935, ""),
        ("average-row", 0.9844902935, "line 12: left out 'Average, 1.14'"),
        ("comment-column", 0.7983068693, "left out the column comment"),
    ],
)
def test_each_gives_two_curves_of_five_points(name, last, said, caplog):
    with caplog.at_level(logging.INFO, "percotrace"):
        (ax,) = pt.plot(read_rows(FOLDER / f"{name}.csv")).axes
    curves = [line.get_ydata() for line in ax.lines if len(line.get_ydata()) > 2]
    assert [len(curve) for curve in curves] == [5, 5]
    assert curves[1][-1] == pytest.approx(last)
    assert (len(caplog.messages), said in caplog.text) == (bool(said), True)


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("sep=;\n" + PLAIN.replace(",", ";"), 0),
        (PLAIN.replace(",", ";").replace(".", ",").replace("10000", "10.000"), 0),
        (PLAIN.replace(",", "\t").replace("10000", "10,000").replace("False", "FALSCH"), 0),
        (PLAIN.replace("0.25", "25%").replace(",,", ",NA,"), 0),
        (HEADER.swapcase() + ROWS.replace("simulation", "Simulation"), 0),
        ("Our town,,,,,,\n,,,,,,\nmethod,by hand\n" + PLAIN, 1),
        (HEADER + ",,chance,,people,share,\n" + ROWS, 1),
        (PLAIN + "Summe,,0.75,,10000,0.125,\n,,,,,0.06,\nSource: ours\n", 3),
        (PLAIN + PLAIN[: len(HEADER)], 1),
    ],
)
def test_a_spreadsheets_form_reads_as_the_plain_one(text, notes, tmp_path, caplog):
    plain = read(tmp_path, PLAIN)
    assert (plain.S.tolist(), plain.n[1]) == ([0.125, 1.5e-5], 10_000)
    with caplog.at_level(logging.INFO, "percotrace"):
        pd.testing.assert_frame_equal(read(tmp_path, text, "utf-16"), plain)
    assert len(caplog.messages) == notes


@pytest.mark.parametrize("last", ["Total,0.9", ",0.45", "Mittel,0.45"])
def test_totals_are_found_below_two_columns(last, tmp_path):
    assert read(tmp_path, f"pi,S\n0.5,0.4\n0.6,0.5\n{last}\n").S.tolist() == [0.4, 0.5]


def test_a_name_such_as_total_is_data(tmp_path):
    assert read(tmp_path, PLAIN.replace("town", "Total")).network.tolist() == ["Total"] * 2


@pytest.mark.parametrize(
    ("text", "legend"),
    [("ABA" + "BBA", ["$p_t$ = 0.3", "$p_t$ = 0.6"]), ("AAA" + "BBB", ["A", "B"])],
)
def test_text_names_curves_only_if_it_stands_for_something(text, legend):
    table = pd.DataFrame({"pi": [0.2, 0.4, 0.6] * 2, "p_t": [0.3] * 3 + [0.6] * 3, "S": range(6)})
    figure = pt.plot(table.assign(by=list(text)))
    assert len(figure.axes) == 1
    assert [each.get_text() for each in figure.subfigs[0].legends[0].get_texts()] == legend


def test_a_workbook_is_read(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Our town"], ["Pi", "S", "bistable"], [0.5, 0.25, True], [0.6, 0.5, False]):
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    expected = {"pi": [0.5, 0.6], "S": [0.25, 0.5], "bistable": [True, False]}
    assert read_rows(tmp_path / "a.xlsx").to_dict("list") == expected


def test_names_that_differ_only_in_case_get_a_warning(tmp_path, caplog):
    assert read(tmp_path, PLAIN.replace("town", "Town", 1)).network.nunique() == 2
    assert "line 3: 'Town, town' differ only in spelling" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLAIN.replace("0.125", "#DIV/0!"), "line 2: S has '#DIV/0!'"),
        (PLAIN + "town,exact,,fixed,,0.5,False\n", "line 4: pi has '', but every row needs"),
        (PLAIN.replace("0.125", "0,125"), "line 2: the row has more cells"),
        (PLAIN + "town,exact,0.75,fixed,,0.", "line 4: the row is cut short"),
        ("pi;S\n1;1,250\n", "line 2: S has '1,250'"),
        ("pi,S,S\n1,1,1\n", "two columns are called S"),
        ("from,to\na,b\n", "not one of our tables"),
    ],
)
def test_what_is_unclear_is_refused_by_its_line(text, message, tmp_path):
    with pytest.raises(pt.InputError, match=message):
        read(tmp_path, text)
