import math
import re

import pytest

from percotrace.study.report import CLAIM_SWEEPS
from percotrace.study.report.claims import CLAIMS, judge, write_claims
from percotrace.study.report.evidence import THEORIES, Evidence
from percotrace.study.report.page import write_report
from tests.common import ROOT, expected_tables

TABLES = expected_tables()


@pytest.fixture
def tables():
    return {name: TABLES[name] for name in CLAIM_SWEEPS}


def verdicts(tables):
    return {(row["id"], row["method"]): row["holds"] for row in judge(tables)}


def test_the_papers_config_tests_every_claim(tables):
    found = verdicts(tables)
    assert len(found) == 2 * 17
    assert None not in found.values()


def evidence(tables):
    return {(row["id"], row["method"]): row["evidence"] for row in judge(tables)}


def test_both_theories_meet_the_same_simulated_means(tables):
    found = evidence(tables)
    for claim, count in (("eq7_matches_simulation", 47), ("eq11_matches_simulation", 95)):
        assert all(f" of {count}\n" in found[claim, method] for method in THEORIES)
    assert "triangles”: 0.113 at π = 0.6\n" in found["eq11_matches_simulation", "published"]


def test_points_that_one_theory_lacks_decide_nothing(tables):
    published = tables["outbreak_published"]
    unshared = (1000 * published.pi).round() % 2 == 1
    spoilt = published.assign(eff=published.eff.mask(unshared, 9), S=published.S.mask(unshared, 9))
    assert evidence(tables | {"outbreak_published": spoilt}) == evidence(tables)
    elsewhere = verdicts(tables | {"outbreak_published": published.assign(p_t=0.5)})
    assert [elsewhere["power_law_optimum", method] for method in THEORIES] == [None, None]


def test_one_theory_alone_is_judged_on_its_own_points(tables):
    del tables["outbreak_exact"]
    found = verdicts(tables)
    assert [found["power_law_optimum", method] for method in THEORIES] == [True, None]


def test_the_stand_in_for_a_delay_has_one_criterion(tables):
    found = evidence(tables)
    assert found["delta_proxy", "published"] == found["delta_proxy", "exact"]
    # exp(−1) δ_4 of Eq. 1, at r = 0.12
    assert f"k = 4: up to {math.exp(-1) * (1 - 0.88**5) / 0.6:.3f}" in found["delta_proxy", "exact"]


def test_each_claim_names_its_place_in_the_paper():
    assert all(re.match(r"Sections? \d", claim.source) for claim in CLAIMS)


def test_without_tables_nothing_is_tested():
    assert {row["verdict"] for row in judge({})} == {"not tested"}


def test_one_point_tests_no_claim_about_a_shape(tables):
    single = {
        name: table.groupby(["network", "method"], dropna=False).tail(1)
        for name, table in tables.items()
    }
    tested = {claim for (claim, _), holds in verdicts(single).items() if holds is not None}
    assert tested <= {"delayed_threshold_zero", "immediate_beats_delayed"}


def test_a_coarse_grid_or_small_graphs_refute_nothing(tables):
    coarse = tables["outbreak_exact"].query("pi in [0, 0.3, 0.5, 0.8, 1]")
    assert (
        verdicts(tables | {"outbreak_exact": coarse})["tracing_removes_outbreak", "exact"] is None
    )
    small = tables["outbreak_simulated"].assign(n=300)
    assert (
        verdicts(tables | {"outbreak_simulated": small})["eq7_matches_simulation", "exact"] is None
    )


def swap(*pairs):
    names = dict(pairs) | {b: a for a, b in pairs}
    return lambda table: table.assign(network=table.network.replace(names))


@pytest.mark.parametrize(
    ("claim", "sweep", "change"),
    [
        ("delta_decreasing", "kept_fraction", lambda t: t.assign(delta_k=1 - t.delta_k)),
        ("immediate_threshold_positive", "threshold_immediate", lambda t: t.assign(pi_c=0.0)),
        ("delayed_threshold_zero", "threshold_fixed", swap(("regular", "power_law"))),
        ("threshold_monotone", "threshold_fixed", lambda t: t.assign(p_t=1 - t.p_t)),
        (
            "reporting_outweighs_tracing",
            "threshold_fixed",
            lambda t: t.assign(p_s=t.p_t, p_t=t.p_s),
        ),
        ("immediate_beats_delayed", "threshold_immediate", lambda t: t.assign(pi_c=t.pi_c / 2)),
        ("delta_proxy", "kept_fraction", lambda t: t.assign(delta_k=0.64)),
        (
            "immediate_favours_heterogeneity",
            "timings_exact",
            lambda t: t.assign(eff=t.eff * ((t.network != "regular") | (t.timing != "immediate"))),
        ),
        ("tracing_removes_outbreak", "outbreak_exact", swap(("regular", "power_law"))),
        ("regular_effectiveness_falls", "outbreak_exact", swap(("regular", "power_law"))),
        ("power_law_optimum", "outbreak_exact", lambda t: t.assign(eff=t.S)),
        ("heterogeneity_crossover", "outbreak_exact", lambda t: t.assign(eff=t.S)),
        ("clustering_crossover", "outbreak_exact", lambda t: t.assign(eff=t.S)),
        (
            "power_law_tree_like_wins",
            "outbreak_exact",
            swap(("power_law_edges", "power_law_triangles")),
        ),
        (
            "clustering_gap_smaller",
            "outbreak_exact",
            swap(("regular", "power_law_edges"), ("regular_triangles", "power_law_triangles")),
        ),
        ("eq7_matches_simulation", "outbreak_simulated", lambda t: t.assign(S=t.S * 0.9)),
        ("eq11_matches_simulation", "outbreak_simulated", lambda t: t.assign(S=t.S * 0.9)),
    ],
)
def test_every_verdict_follows_its_tables(tables, claim, sweep, change):
    check = next(each.check for each in CLAIMS if each.id == claim)
    changed = tables | {sweep: change(tables[sweep])}
    assert check(Evidence(changed, "exact")).holds != check(Evidence(tables, "exact")).holds


def test_the_page_needs_no_other_file(tables, tmp_path):
    del tables["timings_exact"]
    write_claims(tmp_path / "claims.parquet", tables)
    pictures = {"figure2": ROOT / "docs" / "gallery" / "figure2.png"}
    write_report(tmp_path / "report.html", tmp_path / "claims.parquet", pictures)
    page = (tmp_path / "report.html").read_text("utf-8")
    assert {link[0] for link in re.findall(r'(?:src|href)="(#|data:|[^"]*)', page)} == {"#", "d"}
    assert page.split('id="claims"')[1].count('class="verdict not-tested"') == 1
    assert "p<sub>s</sub> &lt; 1" in page
