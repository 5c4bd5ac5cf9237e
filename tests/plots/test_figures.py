import pytest

import percotrace as pt
from percotrace.pipeline.compare import check_figures
from percotrace.plots.style import styled
from percotrace.study.figures import paper
from percotrace.study.figures.catalogue import FIGURES
from percotrace.study.figures.render import DRAWERS, built_in_figure, render
from tests.common import expected_tables

TABLES = expected_tables()


def test_figure6_shows_eq11_and_the_simulated_means():
    curves, means = TABLES["outbreak_published"], TABLES["outbreak_simulated"]
    ax = paper.clustering_size(curves, means).axes[0]
    shown = [list(line.get_ydata()) for line in ax.lines]
    for table, method in ((curves, "published_clustered"), (means, "simulation")):
        for network in ("regular", "regular_triangles"):
            rows = table[(table.network == network) & (table.method == method)]
            assert rows.S.tolist() in shown
            assert rows.S_untraced.tolist() in shown


@pytest.mark.parametrize("name", FIGURES)
def test_a_built_in_figure_survives_a_config_with_one_row(name, tmp_path):
    render(tmp_path, name, {sweep: table.tail(1) for sweep, table in TABLES.items()}, None)
    assert (tmp_path / f"{name}.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("name", FIGURES)
def test_a_built_in_figures_legend_is_not_cut_off(name):
    figure = built_in_figure(name, TABLES)
    with styled():
        widths = [legend.get_window_extent().width for legend in figure.legends]
    assert max(widths, default=0) <= figure.bbox.width


@pytest.mark.parametrize("name", sorted(set(TABLES) - {"claims"}))
def test_each_of_the_papers_sweeps_has_a_plot(name, tmp_path):
    render(tmp_path, name, TABLES, {})
    assert not list(check_figures(tmp_path, [name]))


def test_every_figure_of_the_catalogue_has_a_drawer():
    assert set(DRAWERS) == set(FIGURES)


def test_an_empty_panel_is_marked_and_reported(tmp_path, caplog):
    render(
        tmp_path,
        "figure3",
        {"threshold_immediate": TABLES["threshold_immediate"].query("network == 'regular'")},
        None,
    )
    assert "figure3: 1 of its panels are empty" in caplog.text


def test_figure3s_outline_is_smooth_and_has_every_row_on_its_side():
    table = TABLES["threshold_immediate"]
    ax = built_in_figure("figure3", TABLES).axes[1]
    hatched, outline = (each.get_paths()[0] for each in ax.collections[1:3])
    rows = table.query("network == 'regular' and method == 'published'")
    assert hatched.contains_points(rows[["p_s", "p_t"]]).tolist() == rows.pi_c.isna().tolist()
    # A staircase would be up to half a cell, 0.005, from where the threshold reaches 1.
    for p_s, p_t in outline.vertices[5:-5:10]:
        near = {"p_s": [p_s - 0.001, p_s + 0.001], "p_t": p_t, "timing": "immediate"}
        assert pt.threshold("regular", **near, method="published").pi_c.isna().tolist() == [1, 0]


def test_a_built_in_figure_marks_bistable_rows():
    strong = {"p_s": 0.8, "p_t": 0.9, "delta": 0, "seed_fraction": [None, 0.01]}
    exact = pt.size("regular_20", pi=[0.5, 0.8, 0.9], **strong)
    figure = built_in_figure("bistability", TABLES | {"bistable_exact": exact})
    assert figure.legends[0].get_texts()[-1].get_text().startswith("bistable")
