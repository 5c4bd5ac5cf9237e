"""Plots of scenarios, samples and their summaries, and of tables that record their request."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from matplotlib.collections import PolyCollection

import percotrace as pt
from percotrace.plots.files import read_rows
from percotrace.plots.sweep_plot import arrange

DELAYS = [0.0, 1.0, 2.0, 3.0]


def frame(**axes):
    rows = pd.DataFrame(product(*axes.values()), columns=list(axes))
    return rows.assign(method="exact")


def sampled():
    """R_eff is R0 / 2 at no delay, and rises by a tenth of a unit a day, or a fifth by hand."""
    table = frame(scenario=["app", "by hand"], sample=range(21), trace_delay=DELAYS)
    table["coverage"] = table.scenario.eq("by hand") * 0.7
    table["R0"] = (1 + table["sample"] / 20).round(2)
    table["pi"] = table.R0 / 19.5
    table["adherence"] = (table["sample"] * 8 % 21 / 20).round(2)
    table["R_eff"] = table.R0 / 2 + table.trace_delay * np.where(table.coverage, 0.2, 0.1)
    table.attrs = {"asked": ["R0", "coverage", "trace_delay"], "uncertain": ["R0", "adherence"]}
    return table


def legend(figure):
    return [text.get_text() for box in figure.subfigs[0].legends for text in box.get_texts()]


def footer(figure):
    return " ".join(figure.get_supxlabel().split())


def band_at(ax, x):
    shapes = (each for each in ax.collections if isinstance(each, PolyCollection))
    corners = next(shapes).get_paths()[0].vertices
    return sorted(set(corners[corners[:, 0] == x, 1]))


def through_csv(table, folder):
    table.to_csv(folder / "a.csv", index=False)
    return read_rows(folder / "a.csv")


@pytest.mark.parametrize("form", ["ours", "csv", "intervals"])
def test_samples_give_a_median_in_a_named_band(form, tmp_path):
    table = sampled()
    table = {"ours": table, "csv": through_csv(table, tmp_path), "intervals": pt.intervals(table)}
    figure = pt.plot(table[form])
    (ax,) = figure.axes
    assert legend(figure) == ["app", "by hand", "median and middle 90% of samples"]
    assert list(ax.lines[0].get_ydata()) == pytest.approx([0.75, 0.85, 0.95, 1.05])
    assert band_at(ax, 0) == pytest.approx([0.525, 0.975])
    assert "$R_0$, adherence." in footer(figure)


def test_samples_against_a_drawn_axis_are_dots():
    table = sampled().query("trace_delay == 0 and scenario == 'app'")
    dots = pt.plot(table, x="R0").axes[0].lines[0]
    assert dots.get_linestyle() == "None"
    assert dots.get_xydata().tolist() == table[["R0", "R_eff"]].values.tolist()


def test_replicates_of_an_epidemic_give_a_band_day_by_day():
    table = frame(replicate=range(11), day=range(5)).assign(method="simulation")
    figure = pt.plot(table.assign(incidence=table.replicate * table.day / 100))
    assert legend(figure) == ["median and middle 90% of replicates, day by day"]
    assert band_at(figure.axes[0], 2) == pytest.approx([0.01, 0.19])


def test_a_band_runs_to_the_top_where_no_coverage_is_enough():
    table = sampled()
    table["coverage_needed"] = table.R_eff.where(table.R_eff <= 1)
    figure = pt.plot(table, y="coverage_needed")
    assert band_at(figure.axes[0], 1) == pytest.approx([0.625, 1])
    assert "Some intervals go on beyond" in footer(figure)


@pytest.mark.parametrize("saved", [False, True])
def test_a_sensitivity_is_a_tornado_with_the_longest_bar_on_top(saved, tmp_path):
    prcc = np.array([0.2, -0.9, 0.5])
    table = frame(parameter=["R0", "reporting", "leak"]).assign(coverage=0.5)
    table = table.assign(prcc=prcc, prcc_low=prcc - 0.05, prcc_high=prcc + 0.1)
    (ax,) = pt.plot(through_csv(table, tmp_path) if saved else table).axes
    names = {label.get_position()[1]: label.get_text() for label in ax.get_yticklabels()}
    bars = sorted((round(bar.get_center()[1]), bar.get_width()) for bar in ax.patches)
    assert ax.yaxis_inverted()
    assert [(names[place].split()[-1], width) for place, width in bars] == [
        ("reporting", -0.9),
        ("leak", 0.5),
        ("$R_0$", 0.2),
    ]
    assert ax.collections[0].get_segments()[0][:, 0] == pytest.approx([0.15, 0.3])


def test_a_crossing_says_on_which_side_a_curve_stays(tmp_path):
    table = frame(R0=[0.5, 1.6, 3], trace_delay=DELAYS)
    table = table.assign(R_eff=table.R0 / 2 + table.trace_delay / 10)
    crossing = pt.crossing(table, along="trace_delay", R_eff=1)
    figure = pt.plot(crossing)
    assert [text.split("$ ")[1] for text in legend(figure)] == [
        "stays above 1 throughout",
        "stays below 1 throughout",
    ]
    never, always = (line.get_ydata()[0] for line in figure.axes[0].lines[:2])
    assert (never < 0.1, always > 0.9) == (True, True)
    assert "tracing delay at which" in figure.axes[0].get_ylabel()
    saved = pt.plot(through_csv(crossing, tmp_path), y="trace_delay")
    for ax in (figure.axes[0], saved.axes[0]):
        assert ax.lines[-1].get_xydata()[1] == pytest.approx([1.6, 2])


def test_a_list_within_a_scenario_gives_variants_of_its_name():
    plans = {"none": {}, "by hand": {"coverage": 0.7}, "app": {"app_share": [0.2, 0.5, 0.8]}}
    asked = {"disease": "covid19", "R0": 2, "reporting": 0.5, "report_delay": [0, 1, 2]}
    figure = pt.plot(pt.reproduction("community", **asked, scenarios=plans))
    shares = [f"app,  app share = {share}" for share in (0.2, 0.5, 0.8)]
    assert legend(figure) == ["none", "by hand", *shares]
    assert [ax.get_xlabel() for ax in figure.axes] == ["report delay (days)"]


@pytest.mark.parametrize("recorded", [True, False])
def test_R0_stays_in_the_legend_when_reporting_changes_with_it(recorded):
    table = frame(R0=[2.0, 3.0], coverage=[0, 0.5, 1]).assign(R_eff=np.arange(6.0))
    table = table.assign(pi=table.R0 / 19.5, reporting=table.R0 / 4)
    table.attrs = {"asked": ["R0"]} if recorded else {}
    assert legend(pt.plot(table)) == ["$R_0$ = 2,  reporting = 0.5", "$R_0$ = 3,  reporting = 0.75"]


@pytest.mark.parametrize("asked", ["R0", "pi", "doubling_time"])
def test_the_record_decides_where_the_digits_cannot(asked):
    table = frame(pi=[0.1, 0.2, 0.3]).assign(R0=[1, 2, 3], doubling_time=[9, 5, 3], R_eff=1)
    table.attrs = {"asked": [asked]}
    layout = arrange(table, {})[1]
    assert (layout.drawn, layout.shared) == ([asked, "R_eff"], {})


def test_a_best_case_says_so():
    table = frame(coverage=[0, 0.5, 1]).assign(reporting=0.5, R_eff=1)
    assert "best case" in footer(pt.plot(table))
    assert "best case" not in footer(pt.plot(table.assign(window=2)))
    assert "best case" not in footer(pt.plot(pt.intervals(sampled().assign(reporting=0.5))))


def test_nulls_are_named_and_many_settings_leave_the_heading_short():
    table = frame(window=[2, None], coverage=[0, 0.5, 1]).assign(R_eff=np.arange(6.0) / 9)
    details = {"test": "none", "superspreading_k": 0.5, "asymptomatic": 0.3, "immune": 0.1}
    details |= {"quarantine": 7, "test_day": 5, "adherence": 0.8, "home_coverage": 0.9}
    flags = pd.array([False, None] * 3, dtype="boolean")
    figure = pt.plot(table.assign(R0=2, **details, bistable=flags))
    assert legend(figure) == ["look-back window = 2 days", "unlimited look-back"]
    assert figure.subfigs[0].get_suptitle() == "$R_0$ = 2"
    for words in ("test: none", "superspreading $k$ = 0.5", "not checked for being bistable"):
        assert words in footer(figure)
