"""The report's sections on the epidemic in days, and on a user's own sweeps."""

import logging

import pytest

import percotrace as pt
from percotrace.config.layers import Layer
from percotrace.study.config import contents, load_study
from percotrace.study.figures.catalogue import DAYS_FIGURES, FIGURES
from percotrace.study.figures.render import built_in_figure
from percotrace.study.figures.triangles import shares
from percotrace.study.report.days import summary
from percotrace.study.report.page import write_report
from tests.common import ROOT, config_from, expected_tables
from tests.workflow import new_study, snakemake

TABLES = expected_tables()
SIZE = "{quantity: size, networks: [community], grid: {pi: 1, p_s: 1}}"


def test_the_numbers_come_from_the_tables():
    assert "from 2.5 to 1.58" in summary("reproduction_map", TABLES)
    changed = TABLES | {"days_speed": TABLES["days_speed"].assign(R_isolation=1.234)}
    assert "from 2.5 to 1.23" in summary("reproduction_map", changed)
    exact = TABLES["days_incidence"].query("method == 'exact'")
    assert f"{exact.incidence.max():.2%} on day 35 with no" in summary("daily_incidence", TABLES)
    # R_eff reaches 1 at a share of 0.761, between two points of the grid.
    assert "once 77% of people" in summary("tracing_direction", TABLES)
    assert "from 0.87 to 1.67, against 1.96" in summary("best_case_to_practice", TABLES)
    assert "0.006 with a window of 2 days" in summary("tracing_direction", TABLES)
    assert not any("does not cover" in summary(name, TABLES) for name in DAYS_FIGURES)


def test_the_share_averted_is_against_isolation_alone():
    found = shares(TABLES["triangles_generations"], TABLES["triangles_days"])
    row = found["pi"].query("network == 'regular_clustered' and in_triangles == 1 and pi == 0.7")
    alone, traced = pt.size("regular_triangles", pi=0.7, p_s=0.8, p_t=[0, 0.6], delta=0.9).infected
    assert row.share.item() == pytest.approx(1 - traced / alone, abs=1e-5)
    days = found["R0"]
    assert [*days.share] == pytest.approx([*days.averted / (days.infected + days.averted)])


@pytest.mark.parametrize("name", [name for name in FIGURES if FIGURES[name].optional])
def test_a_figure_names_its_best_case_with_or_without_the_sweeps_in_practice(name, caplog):
    def cases(tables):
        titles = (ax.get_title() for ax in built_in_figure(name, tables).axes)
        return {title[:9] for title in titles if title}

    assert cases(TABLES) == {"best case", "in practi"}
    older = {sweep: TABLES[sweep] for sweep in FIGURES[name].sweeps}
    assert cases(older) == {"best case"}
    assert "best case" in summary(name, older)
    assert not caplog.text


def test_a_config_without_the_sweeps_in_practice_keeps_its_figures(tmp_path):
    later = [name for name in TABLES if name.startswith(("practice_", "triangles_"))]
    config = config_from(tmp_path, f"sweeps: {{{': null, '.join(later)}: null}}")
    found = contents(config)
    assert len(found.shown) == 21
    assert found.figures["reproduction_map"] == ["days_speed"]


@pytest.mark.parametrize("name", DAYS_FIGURES)
@pytest.mark.parametrize("rows", [slice(1), slice(-1, None), slice(None, None, 2)])
def test_a_figure_and_its_summary_cope_with_another_grid(name, rows):
    tables = {sweep: TABLES[sweep].iloc[rows] for sweep in FIGURES[name].reads}
    assert built_in_figure(name, tables).axes
    text = summary(name, tables)
    assert text.endswith(".")
    assert "nan" not in text.split()


def test_older_configs_may_use_the_names_of_the_study_in_days(tmp_path, caplog):
    caplog.set_level(logging.INFO, "percotrace")
    assert set(DAYS_FIGURES) < set(contents(config_from(tmp_path, "seed: 1")).shown)
    config = config_from(tmp_path, f"sweeps: {{Tracing_cost: {SIZE}, days_speed: {SIZE}}}")
    assert set(DAYS_FIGURES) - set(contents(config).shown) == {"tracing_cost", "reproduction_map"}
    outcome = "{quantity: outcome, networks: [community], grid: {disease: covid19, R0: 2}}"
    config = config_from(tmp_path, f"sweeps: {{practice_steps: {outcome}}}")
    assert contents(config).own == ["practice_steps"]
    own = "networks: {community: {triangles: {law: regular, k: 1}}}"
    config = config_from(tmp_path, f"{own}\nsweeps: {{mine: {SIZE}}}")
    assert {name for name in config.sweeps if name.startswith(("days", "practice"))} == {
        "days_direction"
    }
    assert "are left out" in caplog.text


def test_the_report_shows_a_users_sweeps_as_text(tmp_path):
    folder = new_study(tmp_path)
    (folder / "config.yaml").write_text(
        """
        networks: {"<i>town</i>": {edges: {law: regular, k: 4}}}
        sweeps:
          drawn: {quantity: size, networks: "<i>town</i>", grid: {pi: [0.2, 1], p_s: 1}}
          listed: {quantity: threshold, networks: regular, grid: {p_s: 1}, plot: false}
        """
    )
    snakemake(folder, "results/report.html")
    own = (folder / "results/report.html").read_text("utf-8").split('id="own"')[1]
    assert own.count("<img") == 1
    assert all(words in own for words in ("&lt;i&gt;town", "<td>0.333333</td>", "S leaves out"))


def test_a_study_without_the_papers_sweeps_has_nothing_of_the_paper():
    sweep = {"quantity": "size", "networks": "regular", "grid": {"pi": 1, "p_s": 1}}
    found = contents(load_study([Layer("mine", {"sweeps": {"mine": sweep}})]))
    assert (found.shown, found.tested, found.own) == ([], [], ["mine"])
    assert list(found.figures) == ["figure1", "figure8"]


def test_a_study_has_its_own_heading_and_provenance(tmp_path):
    heading = {"title": "<b>p_s</b> & {{ 1 }}", "text": "One <script>\nline.\n\nTwo."}
    tables = {"mine": TABLES["days_cost"]}
    write_report(tmp_path / "report.html", None, {}, tables, ["mine"], heading)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.count("&lt;b&gt;p_s&lt;/b&gt; &amp; {{ 1 }}</") == 2
    assert "<p>One &lt;script&gt;\nline.</p>\n<p>Two.</p>" in page
    assert f"numpy {tables['mine'].attrs['libraries']['numpy']}" in page
    assert all(words in page for words in ("from seed 2020", "replicates: 20", "dispersion 2"))
    assert not any(words in page.split("<body>")[1] for words in ("claim", "paper", "Kryven"))


def test_each_network_is_defined_once_and_before_the_claims_use_it(tmp_path):
    pictures = dict.fromkeys(FIGURES, ROOT / "docs/gallery/figure8.png")
    write_report(tmp_path / "report.html", ROOT / "tests/expected/claims.parquet", pictures, TABLES)
    page = (tmp_path / "report.html").read_text("utf-8")
    used = {name for each in TABLES.values() if "network" in each for name in each.network.dropna()}
    assert page.count("<dfn>") == len(used)
    assert page.split('id="summary"')[0].count("<dfn>") == 5
    assert "is 2 times a draw from a power law with exponent 2.65 and least value 1." in page
