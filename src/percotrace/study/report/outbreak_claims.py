"""Claims about the size of the outbreak and the effectiveness of tracing."""

import pandas as pd

from percotrace.study.figures.networks import network_name
from percotrace.study.report.evidence import (
    CLOSE,
    DIGITS,
    NOISE,
    SETTING,
    Evidence,
    Finding,
    claim,
    ranges,
    require,
)

NEAR_THRESHOLD = 0.05
# With less, a gap would say more about the simulation than about the formula.
LEAST_N, LEAST_REPLICATES = 5000, 10
REGULAR_PAIR = ("regular", "regular_triangles")
POWER_LAW_PAIR = ("power_law_edges", "power_law_triangles")


@claim(
    "Section 3, Figure 5",
    "Over a range of π, tracing prevents the regular network's giant outbreak altogether.",
    "Some π has S(p_s = 1) > 0 and S = 0.",
)
def tracing_removes_outbreak(evidence: Evidence) -> Finding:
    curve = evidence.curve("regular")
    removed = (curve.S_untraced > NOISE) & (curve.S == 0)
    return Finding(removed.any(), f"The outbreak is removed at {ranges(removed)}.")


@claim(
    "Section 3, Figure 5b",
    "Past the regular network's threshold, a higher π makes tracing less effective.",
    "Among the π with S > 0, eff never rises from one to the next.",
)
def regular_effectiveness_falls(evidence: Evidence) -> Finding:
    eff = evidence.curve("regular").query("S > 0").eff
    require(len(eff) > 1, "two values of π with a giant outbreak")
    rises = eff.diff() > NOISE
    return Finding(
        not rises.any(),
        {
            "eff just past the threshold": f"{eff.iloc[0]:.3f} at π = {eff.index[0]:g}",
            "eff at the largest π": f"{eff.iloc[-1]:.3f} at π = {eff.index[-1]:g}",
            "where eff rises": ranges(rises),
        },
    )


@claim(
    "Section 3, Figure 5b",
    "An intermediate π makes tracing most effective on the power law.",
    "Some π has a higher eff than both π = 0 and π = 1.",
)
def power_law_optimum(evidence: Evidence) -> Finding:
    eff = evidence.curve("power_law").eff
    return Finding(
        eff.max() > max(eff.iloc[0], eff.iloc[-1]) + NOISE,
        f"eff peaks at {eff.max():.3f} at π = {eff.idxmax():g}, and is {eff.iloc[-1]:.3f} at "
        f"π = {eff.index[-1]:g}.",
    )


@claim(
    "Section 3, Figure 5b",
    "Tracing helps the regular network more at some π, and the power law more at larger π.",
    "The power law has the higher eff at some π beyond one where the regular network has.",
)
def heterogeneity_crossover(evidence: Evidence) -> Finding:
    lead = evidence.curve("regular").eff - evidence.curve("power_law").eff
    regular, power_law = lead > NOISE, lead < -NOISE
    return Finding(
        (regular.cummax() & power_law).any(),
        {
            "where the regular network has the higher eff": ranges(regular),
            "where the power law has the higher eff": ranges(power_law),
        },
    )


def _gain_from_triangles(evidence: Evidence, pair: tuple[str, str]) -> pd.Series:
    tree_like, clustered = (evidence.curve(network, clustered=True).eff for network in pair)
    return clustered - tree_like


def _describe_gain(gain: pd.Series) -> dict[str, str]:
    return {
        f"where triangles {verb} eff": ranges(size > NOISE)
        + f", by up to {size.max():.2g}" * bool(size.max() > NOISE)
        for verb, size in (("raise", gain), ("lower", -gain))
    }


@claim(
    "Section 4, Figure 7a",
    "Whether triangles help tracing on a regular graph depends on π.",
    "The difference in eff takes both signs.",
    "This compares “regular” with “regular, triangles”. Both come from Eq. 11, as in the paper.",
)
def clustering_crossover(evidence: Evidence) -> Finding:
    gain = _gain_from_triangles(evidence, REGULAR_PAIR)
    return Finding(gain.max() > NOISE and gain.min() < -NOISE, _describe_gain(gain))


@claim(
    "Section 4, Figure 7b",
    "Triangles make tracing less effective on the power law, at every π.",
    "Triangles lower eff at some π, and raise it at none.",
    "This compares “power law, edges” with “power law, triangles”, which have the same degrees.",
)
def power_law_tree_like_wins(evidence: Evidence) -> Finding:
    gain = _gain_from_triangles(evidence, POWER_LAW_PAIR)
    return Finding(gain.max() <= NOISE and gain.min() < -NOISE, _describe_gain(gain))


@claim(
    "Section 4, Figure 7",
    "Triangles change eff less on the power laws than on the regular graphs.",
    "The largest difference over π is the smaller one on the power laws.",
)
def clustering_gap_smaller(evidence: Evidence) -> Finding:
    regular, power_law = (
        abs(_gain_from_triangles(evidence, pair)).max() for pair in (REGULAR_PAIR, POWER_LAW_PAIR)
    )
    return Finding(
        power_law < regular,
        {
            "largest difference on the power laws": f"{power_law:.3f}",
            "largest difference on the regular graphs": f"{regular:.3f}",
        },
    )


_MATCH = (
    f"With tracing, S is within {CLOSE} plus two standard errors of every simulated mean. A finite "
    f"graph blurs the threshold, so means within {NEAR_THRESHOLD} of either theory's are left out."
)
_OUR_STANDARD = (
    "The paper compares by eye, so the tolerance is ours, and so is the simulation. The exact "
    "column puts the exact theory in the equation's place."
)


def _gaps(evidence: Evidence, network: str, clustered: bool) -> pd.DataFrame:
    """The simulated means on which both theories are judged, each with its `gap` from this one."""
    curves = evidence.curves(network, clustered)
    curve = curves[evidence.method]
    setting = curve.iloc[0][list(SETTING)].to_dict()
    means = evidence.rows(
        "outbreak_simulated", "pi", network=network, method="simulation", **setting
    )
    for each in curves.values():
        distance = abs(means.pi - each.index[each.S > 0].min()).round(DIGITS)
        means = means[~(distance < NEAR_THRESHOLD)]
    return means.assign(gap=abs(means.pi.round(DIGITS).map(curve.S) - means.S)).dropna(subset="gap")


def _against_simulation(evidence: Evidence, networks: tuple[str, ...], clustered: bool) -> Finding:
    means = pd.concat([_gaps(evidence, each, clustered) for each in networks], ignore_index=True)
    require(len(means), "the same π in theory and simulation")
    large = means.n.min() >= LEAST_N and means.replicates.min() >= LEAST_REPLICATES
    require(large, f"simulations of {LEAST_REPLICATES} or more graphs with n ≥ {LEAST_N:,}")
    within = means.gap <= CLOSE + 2 * means.S_se
    table = {
        "simulated means that match": f"{within.sum()} of {len(means)}",
        "mean gap in S": f"{means.gap.mean():.3f}",
    }
    for worst in means.loc[means.groupby("network", sort=False).gap.idxmax()].itertuples():
        label = f"largest gap on “{network_name(worst.network)}”"
        table[label] = f"{worst.gap:.3f} at π = {worst.pi:g}"
    return Finding(within.all(), table)


@claim("Section 3, Figure 5a", "Eq. 7 matches simulation.", _MATCH, _OUR_STANDARD)
def eq7_matches_simulation(evidence: Evidence) -> Finding:
    return _against_simulation(evidence, ("regular", "power_law"), clustered=False)


@claim(
    "Section 4, Figure 6",
    "Eq. 11 matches simulation.",
    _MATCH,
    f"{_OUR_STANDARD} We mend a misprint in the equation for v, to the form that u has.",
)
def eq11_matches_simulation(evidence: Evidence) -> Finding:
    return _against_simulation(evidence, REGULAR_PAIR + POWER_LAW_PAIR, clustered=True)


CLAIMS = (
    tracing_removes_outbreak,
    regular_effectiveness_falls,
    power_law_optimum,
    heterogeneity_crossover,
    clustering_crossover,
    power_law_tree_like_wins,
    clustering_gap_smaller,
    eq7_matches_simulation,
    eq11_matches_simulation,
)
