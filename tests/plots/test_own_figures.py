"""Plots in the user's own axes, in people, and on a screen."""

import logging
import sys
from pathlib import Path
from types import SimpleNamespace

import matplotlib as mpl
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import percotrace as pt

SIZES = pd.DataFrame(
    {"network": "town", "method": "exact", "pi": pi, "p_s": 0.8, "p_t": p_t, "S": pi * (1 - p_t)}
    for pi in (0.2, 0.4, 0.6)
    for p_t in (0.1, 0.5)
)


def words(artist):
    texts = (text.get_text() for text in artist.findobj(Text))
    return " ".join(" ".join(texts).split())


def test_it_draws_into_the_users_axes_and_leaves_the_rest():
    with mpl.rc_context({"font.family": "serif"}):
        figure = Figure(figsize=(8, 3))
        mine, other = figure.subplots(1, 2)
        mine.plot([0.3], [0.1], label="observed")
        assert pt.plot(SIZES, ax=mine) is figure
    assert mine.lines[1].get_ydata() == pytest.approx([0.18, 0.36, 0.54])
    labels = mine.get_legend().get_texts()
    assert [label.get_text() for label in labels] == ["observed", "$p_t$ = 0.1", "$p_t$ = 0.5"]
    assert labels[1].get_fontfamily() == ["serif"]
    assert "town" in mine.get_title()
    assert "leaves out the reporters" in words(mine)
    assert (figure.axes, figure.texts, figure.legends) == ([mine, other], [], [])
    assert (other.has_data(), figure.get_size_inches().tolist()) == (False, [8, 3])


def test_each_panel_takes_one_of_the_axes():
    axes = Figure().subplots(1, 2)
    with pytest.raises(pt.InputError, match="ax: this plot takes 2 axes, not 1"):
        pt.plot(SIZES, panels="p_t", ax=axes[0])
    assert not axes[0].has_data()
    pt.plot(SIZES, panels="p_t", ax=axes, title="")
    assert [ax.get_title() for ax in axes] == ["$p_t$ = 0.1", "$p_t$ = 0.5"]
    assert axes[0].get_ylim() == axes[1].get_ylim()


def test_a_heatmap_brings_its_colour_bar():
    ax = Figure().subplots()
    assert "share infected and silent" in words(pt.plot(SIZES, color="S", ax=ax).axes[1])


@pytest.mark.parametrize("own", [False, True])
def test_the_heading_and_the_footer_can_go(own):
    def said(**options):
        return words(pt.plot(SIZES, ax=Figure().subplots() if own else None, **options))

    assert ("town" in said(title=""), "reporters" in said(title="")) == (False, True)
    assert ("town" in said(footer=False), "reporters" in said(footer=False)) == (True, False)


def test_runs_against_a_result_are_a_cloud_without_bars():
    rng = np.random.default_rng(1)
    table = pd.DataFrame({"method": "simulation", "coverage": np.repeat([0.2, 0.5, 0.8], 10)})
    table = table.assign(replicate=table.index % 10, infected=rng.random(30))
    table["quarantine_days"] = rng.random(30)
    figure = pt.plot(table, x="quarantine_days")
    points = np.concatenate([line.get_xydata() for line in figure.axes[0].lines])
    assert sorted(points.tolist()) == sorted(table[["quarantine_days", "infected"]].values.tolist())
    assert "bar" not in words(figure)


def test_a_population_turns_shares_and_their_errors_into_people():
    table = pd.DataFrame({"method": "simulation", "capacity": [1e-4, 2e-4, 3e-4], "immune": 0.25})
    table = table.assign(peak_incidence=0.02, peak_incidence_se=0.001, peak_day=40.0)
    before = table.copy()
    figure = pt.plot(
        table, y=["peak_incidence", "peak_day"], population=80_000, mark={"capacity": 2e-4}
    )
    peak, day = figure.axes
    assert peak.lines[0].get_xydata().ravel() == pytest.approx([8, 1600, 16, 1600, 24, 1600])
    assert peak.collections[0].get_segments()[0][:, 1] == pytest.approx([1440, 1760])
    assert peak.lines[-1].get_xydata().ravel() == pytest.approx([16, 1600])
    assert list(day.lines[0].get_ydata()) == [40] * 3
    for text in ("new cases on the peak day", "alarms a day", "80,000 people", "immune = 0.25"):
        assert text in words(figure)
    pd.testing.assert_frame_equal(table, before)


def test_a_chance_is_no_share_of_the_population():
    table = pd.DataFrame({"method": "simulation", "coverage": [0, 0.5, 1], "contained": 0.5})
    figure = pt.plot(table, population=1000)
    assert list(figure.axes[0].lines[0].get_ydata()) == [0.5] * 3
    assert "1,000" not in words(figure)


def test_with_no_screen_show_says_where_the_picture_is(caplog, tmp_path, monkeypatch):
    import matplotlib.pyplot as plt

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    plt.switch_backend("agg")
    before = mpl.rcParams.copy(), plt.get_fignums()
    with caplog.at_level(logging.WARNING, "percotrace"):
        pt.plot(SIZES).show()
    assert Path(caplog.messages[0].split(" is in ")[1]).read_bytes().startswith(b"\x89PNG")
    assert (mpl.rcParams.copy(), plt.get_fignums()) == before


def test_in_a_notebook_show_displays_a_picture(monkeypatch):
    figure, displayed = pt.plot(SIZES), []
    shell = SimpleNamespace(kernel=None)
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell))
    monkeypatch.setitem(sys.modules, "IPython.display", SimpleNamespace(display=displayed.append))
    figure.show()
    monkeypatch.undo()
    assert [each._repr_png_()[:4] for each in displayed] == [b"\x89PNG"]
