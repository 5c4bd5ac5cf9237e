import inspect
import io
from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from matplotlib.contour import ContourSet
from matplotlib.text import Text

import percotrace as pt
from percotrace.plots.options import OPTIONS
from percotrace.plots.style import to_bytes
from percotrace.plots.sweep_plot import arrange

TRACING = {"p_s": 0.8, "p_t": 0.6, "delta": 0.9}
AXIS = np.linspace(0, 1, 11)
SMALL = {"method": ["exact", "simulation"], "replicates": 3}
COVID = {"disease": "covid19", "R0": 1.8, "reporting": 0.8}


def size(network="regular", **arguments):
    return pt.size(network, **TRACING | {"pi": AXIS} | arguments)


def legend(figure):
    return [text.get_text() for box in figure.subfigs[0].legends for text in box.get_texts()]


def heading(figure):
    return figure.subfigs[0].get_suptitle()


def note(figure):
    return figure.get_supxlabel().replace("\n", " ")


def contours(ax):
    return [each for each in ax.collections if isinstance(each, ContourSet)]


def test_the_function_takes_exactly_the_options():
    assert list(inspect.signature(pt.plot).parameters) == ["table", *OPTIONS, "ax"]


@pytest.mark.parametrize(
    ("arguments", "options", "expected"),
    [
        ({"p_t": [0.2, 0.9]}, {}, "pi S - p_t -"),
        ({"p_t": AXIS}, {}, "pi S p_t - -"),
        ({"p_t": AXIS, "n": 50, **SMALL}, {}, "pi S p_t - method"),
        ({"p_t": AXIS}, {"y": ["infected"]}, "pi infected - p_t -"),
        ({"p_t": AXIS[:2]}, {"color": "infected"}, "pi infected p_t - -"),
        ({"p_t": AXIS[:3], "p_s": [0.8, 1]}, {}, "pi S - p_s+p_t -"),
        ({"p_t": AXIS[:3]}, {"x": "p_t"}, "p_t S pi - -"),
        ({"network": ["regular", "power_law"], "p_s": [0.8, 1]}, {}, "pi S - p_s network"),
        ({"pi": 0.6, "n": [30, 300, 3000], **SMALL}, {}, "n S - method -"),
        ({"n": [30, 300], **SMALL}, {}, "pi S - n -"),
        ({"pi": 0.6, "timing": ["fixed", "immediate"]}, {}, "timing+delta S - - -"),
        ({"pi": 0.6, "timing": ["fixed", "immediate"], "delta": AXIS}, {}, "delta S - timing -"),
        ({"pi": 0.6, "seed_fraction": [None, 0.1]}, {}, "seed_fraction S - - -"),
        ({"pi": 0.6}, {}, "method S - - -"),
    ],
)
def test_the_plot_follows_what_varies(arguments, options, expected):
    table = size(**arguments)
    layout = arrange(table, options)[1]
    roles = (layout.x, layout.results, [layout.y or ""], layout.color, sum(layout.panels, ()))
    assert " ".join("+".join(role) or "-" for role in roles) == expected
    assert pt.plot(table, **options).axes[0].has_data()


def test_no_heatmap_spans_parameters_that_never_meet():
    laws = {
        "a": {"edges": {"law": "poisson", "mean": AXIS + 2}},
        "b": {"edges": {"law": "negative_binomial", "mean": 8, "dispersion": AXIS + 1}},
    }
    assert arrange(size(laws, pi=0.6), {})[1].y is None


def test_each_timing_is_one_curve_and_keeps_its_parameter_out_of_the_title():
    figure = pt.plot(size(timing=["fixed", "immediate", "delayed"], lambda_T=[0.5, 2]))
    assert len(figure.axes) == 1
    assert len(legend(figure)) == len(figure.axes[0].lines) == 4
    assert r"\delta" in legend(figure)[0]
    assert heading(figure) == "regular,  $p_s$ = 0.8,  $p_t$ = 0.6"
    assert "leaves out the reporters" in note(figure)


def test_a_curve_that_another_covers_is_wider():
    figure = pt.plot(size(p_t=[0, 0.5], delta=1))
    under, over = figure.axes[0].lines
    assert under.get_linewidth() > over.get_linewidth() + 1
    assert legend(figure) == ["$p_t$ = 0", "$p_t$ = 0.5"]


def test_courses_end_together_soon_after_the_action_and_show_new_cases():
    table = pt.course("regular", pi=[0.5, 0.9], seed_fraction=0.01, **TRACING)
    totals, gains = pt.plot(table, y=["infected", "incidence"]).axes
    (end,) = {line.get_xdata()[-1] for line in totals.lines}
    assert end < 0.6 * table.generation.max()
    for total, gain, (_, rows) in zip(totals.lines, gains.lines, table.groupby("pi"), strict=True):
        assert total.get_ydata()[-1] == pytest.approx(rows.infected.max(), rel=0.02)
        assert np.cumsum(gain.get_ydata()) == pytest.approx(total.get_ydata())


def test_a_course_that_was_cut_short_is_not_carried_on():
    table = pt.course("regular", pi=[0.5, 0.6], seed_fraction=0.01, **TRACING)
    short, _ = pt.plot(table.query("pi == 0.6 or generation <= 5")).axes[0].lines
    assert short.get_xdata()[-1] == 5


def test_a_heatmap_has_equal_cells_and_sets_zero_apart():
    table = size(p_s=AXIS)
    figure = pt.plot(table)
    mesh = figure.axes[0].collections[0]
    assert np.diff(mesh.get_coordinates()[0, :, 0]).tolist() == pytest.approx([0.1] * 11)
    assert mesh.get_array().mask.sum() == (table.S < 1e-9).sum() > 0
    assert legend(figure) == ["$S$ = 0"]


def test_bistable_rows_are_marked_in_curves_and_heatmaps():
    table = size("regular_20", p_t=[0.1, 0.9], delta=0)
    flagged = table[table.bistable.eq(True)]
    halos = [line for line in pt.plot(table).axes[0].lines if line.get_linewidth() > 5]
    points = np.concatenate([line.get_xydata() for line in halos])
    assert set(points[~np.isnan(points[:, 1]), 0]) == set(flagged.pi) != set()
    figure = pt.plot(table, y="p_t")
    (crossed,) = [each.get_paths()[0] for each in contours(figure.axes[0]) if any(each.hatches)]
    assert crossed.contains_points(table[["pi", "p_t"]]).tolist() == table.bistable.tolist()
    assert legend(figure)[-1].startswith("bistable")


def test_a_map_of_R_diverges_at_its_line_and_marks_a_setting():
    table = pt.reproduction("community", **COVID, coverage=AXIS, trace_delay=[0, 1, 2])
    figure = pt.plot(table, color="R_eff", mark={"coverage": 0.7, "trace_delay": 2})
    ax = figure.axes[0]
    below, above = ax.collections[0].to_rgba(np.array([0.99, 1.01]))
    assert (below[2] > below[0], above[0] > above[2]) == (True, True)
    line = contours(ax)[0].get_paths()[0].vertices
    for delay, needed in table.groupby("trace_delay").coverage_needed.first().items():
        assert line[line[:, 1] == delay, 0] == pytest.approx(needed, abs=0.01)
    assert ax.lines[0].get_xydata().tolist() == [[0.7, 2]]
    assert heading(figure) == "community,  covid19,  $R_0$ = 1.8,  reporting = 0.8"


def test_a_mark_rings_only_the_curve_that_it_names():
    table = size(p_t=[0.2, 0.9])
    ring = pt.plot(table, mark={"pi": 0.5, "p_t": 0.9}).axes[0].lines[-1]
    assert ring.get_xydata().tolist() == [[0.5, table.query("pi == 0.5 and p_t == 0.9").S.item()]]


@pytest.mark.parametrize("options", [{}, {"y": "exponent"}])
def test_infinite_values_are_shown_and_named(options):
    law = {"edges": {"law": "power_law", "exponent": [2.5, 3.5, 4], "k_min": 3}}
    table = pt.reproduction(law, disease="covid19", pi=[0.1, 0.2, 0.3, 0.4])
    figure = pt.plot(table, **options)
    assert r"$R_\mathrm{eff}$ is infinite" in legend(figure)
    assert r"$\pi$ = 0.1" in heading(pt.plot(table.head(1)))
    assert np.isfinite(figure.axes[0].get_ylim()).all()


def test_scenarios_are_named_curves_that_fit_a_small_figure():
    plans = {"nothing": {}, "$5 or $6": {"reporting": 0.5, "coverage": 0.7, "recursive": True}}
    table = pd.concat(
        pt.epidemic("community", disease="covid19", R0=2.5, days=90, **plan).assign(scenario=name)
        for name, plan in plans.items()
    )
    figure = pt.plot(table.assign(cases=1e5 * table.incidence), y="cases", size=(4, 3.4))
    assert legend(figure) == ["nothing", r"\$5 or \$6"]
    assert len(figure.axes) == 1
    figure.draw_without_rendering()
    assert figure.axes[0].get_position().height > 0.5
    for text in (*figure.texts, *figure.subfigs[0].texts, *figure.subfigs[0].legends):
        assert all(figure.bbox.contains(*corner) for corner in text.get_window_extent().corners())


def test_every_replicate_is_a_dot():
    runs = {"method": "simulation", "n": 200, "replicates": 20, "per_replicate": True}
    table = pt.outcome("community", **COVID, coverage=[0, 0.5], initial_cases=3, **runs)
    dots = [line for line in pt.plot(table).axes[0].lines if line.get_marker() == "o"]
    assert sorted(np.concatenate([line.get_ydata() for line in dots])) == sorted(table.infected)


def test_risk_names_the_highest_by_their_own_ids():
    graph = nx.relabel_nodes(nx.barabasi_albert_graph(300, 3, seed=1), "${:03}$".format)
    table = pt.risk(graph, disease="influenza", R0=2.5, replicates=200)
    figure = pt.plot(table)
    names = [label.get_text().replace("\\", "") for label in figure.axes[0].get_yticklabels()]
    assert table.set_index("person").risk[names].tolist() == table.risk.nlargest(20).tolist()
    assert len(figure.axes[1].lines[0].get_xdata()) == 300


def test_a_name_stays_text_and_a_null_model_is_labelled():
    name = r"_$\nosuch{$ 'a'"
    table = size(["regular", "power_law"]).assign(null_model=True)
    figure = pt.plot(table.replace({"network": {"regular": name}}), title=name, xlabel=name)
    assert legend(figure) == [name.replace("$", r"\$"), "power law"]
    assert "exact (null model)" in note(figure)
    assert to_bytes(figure, "svg").startswith(b"<?xml")


def test_labels_scales_ends_and_size_are_the_users():
    words = {"title": "A", "xlabel": "B", "ylabel": "C"}
    figure = pt.plot(size()[["pi", "S"]], **words, yscale="log", xlim=(0.4, 1), size=(5, 3))
    (ax,) = figure.axes
    assert set(words.values()) <= {text.get_text() for text in figure.findobj(Text)}
    assert (ax.get_yscale(), ax.get_xlim()) == ("log", (0.4, 1))
    assert figure.get_size_inches().tolist() == [5, 3]


def test_the_users_settings_and_ours_do_not_touch_even_from_threads():
    table = size(p_s=[0.5, 0.8])
    expected = to_bytes(pt.plot(table), "png", dpi=40)

    def saved_by_the_user(_):
        content = io.BytesIO()
        pt.plot(table).savefig(content, dpi=40, metadata={"Software": None})
        return content.getvalue()

    with mpl.rc_context({"font.family": "serif", "xtick.labelsize": 20, "savefig.bbox": "tight"}):
        before = mpl.rcParams.copy()
        with ThreadPoolExecutor(3) as pool:
            assert set(pool.map(saved_by_the_user, range(3))) == {expected}
        assert mpl.rcParams.copy() == before


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        (lambda table: table, {"y": "infectd"}, "y: .* Did you mean infected"),
        (lambda table: table, {"size": 4}, "size: give two numbers"),
        (lambda table: table, {"mark": {"pie": 1}}, "mark.pie: .* Did you mean pi"),
        (lambda table: table, {"xscale": "log", "xlim": [0, 1]}, "xlim: a log axis"),
        (lambda table: table.head(0), {}, "no rows"),
        (lambda table: table[["pi"]], {}, "no result"),
        (lambda table: table.rename(columns=str.swapcase), {}, "no result"),
        (lambda table: table.assign(pi="0,5"), {}, "pi has '0,5', which is not a number"),
        (lambda table: pd.concat([table, table.assign(S=0.5)]), {}, "different results"),
        (lambda table: "table.parquet", {}, "read_table"),
    ],
)
def test_a_mistake_gets_one_line(change, options, message):
    with pytest.raises(pt.InputError, match=message):
        pt.plot(change(size()), **options)


def test_a_short_log_axis_has_plain_numbers():
    table = pt.kept_fraction(k=4, p_s=0.8, p_t=0.6, lambda_T=[1, 2, 5, 10, 20, 50])
    [ax] = pt.plot(table).axes
    assert ax.get_xscale() == "log"
    assert {"1", "2", "5", "50"} <= {label.get_text() for label in ax.get_xticklabels()}
