"""Claims about δ_k, the thresholds and the timings."""

from contextlib import suppress

import numpy as np
import pandas as pd

from percotrace.plots.rows import select
from percotrace.study.figures.networks import network_name
from percotrace.study.report.evidence import (
    CLOSE,
    NOISE,
    Evidence,
    Finding,
    NotCovered,
    along_pi,
    claim,
    ranges,
    require,
)

NETWORKS = ("regular", "power_law")
MEAN_DEGREE = 4  # of both


def _kept(evidence: Evidence, timing: str) -> pd.DataFrame:
    """δ_k where someone traces. Eqs. 1 and 5 are exact, so both theories read this one table."""
    rows = evidence.rows("kept_fraction", "k", "p_s", "p_t", method="published", timing=timing)
    rows = rows.assign(r=(1 - rows.p_s) * rows.p_t).query("r > 0").sort_values("k")
    require(rows.k.nunique() > 1 and rows.k.max() * rows.r.min() >= 10, "k well above 1/r")
    return rows


def _gap_to_limit(delayed: pd.DataFrame) -> pd.Series:
    return (delayed.delta_k + np.expm1(-delayed.lambda_T)).groupby(delayed.k).max()


@claim(
    "Sections 2.2 and 2.2.1, Figure 2",
    "More contacts mean a lower δ_k. It nears 1/(rk) if tracing is immediate, else 1 − exp(−λT).",
    "Every curve falls at every step. At the largest k, δ_k·rk is within 10% of 1 under immediate "
    f"tracing, and δ_k is within {CLOSE} of its limit with delay.",
)
def delta_decreasing(evidence: Evidence) -> Finding:
    immediate, delayed = _kept(evidence, "immediate"), _kept(evidence, "delayed")
    rises = sum(
        int((rows.groupby(["p_s", "p_t"]).delta_k.diff() >= 0).sum())
        for rows in (immediate, delayed)
    )
    last = immediate[immediate.k == immediate.k.max()]
    scaled, gap = last.delta_k * last.r * last.k, _gap_to_limit(delayed).iloc[-1]
    return Finding(
        rises == 0 and (abs(scaled - 1) <= 0.1).all() and gap <= CLOSE,
        {
            "steps at which δ_k rises": f"{rises}",
            f"least δ_k·rk at k = {last.k.max()}, if immediate": f"{scaled.min():.3f}",
            "largest gap to the limit there, with delay": f"{gap:.3f}",
        },
    )


@claim(
    "Section 2.2, Figure 3a",
    "Any immediate tracing at all gives the power law a threshold above 0.",
    "No point of the map with p_s < 1 and p_t > 0 has π_c = 0.",
)
def immediate_threshold_positive(evidence: Evidence) -> Finding:
    cells = evidence.threshold_map("threshold_immediate", "power_law", timing="immediate")
    traced = cells.loc[cells.index < 1, cells.columns > 0].to_numpy()
    require(traced.size, "r > 0")
    return Finding(
        (traced > 0).all(), f"The least π_c of {traced.size:,} points is {traced.min():.2g}."
    )


@claim(
    "Section 2.2.1, Eq. 6",
    "No fixed δ above 0 gives the power law a threshold.",
    "Every point of the map with p_s > 0 has π_c = 0.",
)
def delayed_threshold_zero(evidence: Evidence) -> Finding:
    rows = evidence.rows(
        "threshold_fixed", "p_s", "p_t", "delta", network="power_law", timing="fixed"
    )
    rows = rows.query("p_s > 0 and delta > 0")
    require(len(rows), "δ > 0 with p_s > 0")
    zero = rows.pi_c == 0
    return Finding(zero.all(), f"π_c = 0 at {zero.sum():,} of {len(rows):,} points.")


def _slopes(cells: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """The slopes of π_c along p_s and along p_t, from each cell to the next."""
    require(min(cells.shape) > 1, "several values of both p_s and p_t")
    with np.errstate(invalid="ignore"):
        return (
            np.diff(cells, axis=0) / np.diff(cells.index)[:, None],
            np.diff(cells, axis=1) / np.diff(cells.columns),
        )


@claim(
    "Section 2.2, Figures 3b and 4",
    "More reporting, and more tracing, each raise the regular network's threshold.",
    "No step of either map goes the other way. No outbreak at all counts as the highest π_c.",
)
def threshold_monotone(evidence: Evidence) -> Finding:
    against = steps = 0
    for sweep in ("threshold_immediate", "threshold_fixed"):
        along_p_s, along_p_t = _slopes(evidence.threshold_map(sweep, "regular"))
        against += int((along_p_s > NOISE).sum() + (along_p_t < -NOISE).sum())
        steps += along_p_s.size + along_p_t.size
    return Finding(against == 0, f"{against:,} of {steps:,} steps go the other way.")


@claim(
    "Section 2.2.1, Figure 4",
    "At δ = 0.9, reporting moves the threshold more than tracing does.",
    "On the regular network, the slope along p_s is the steeper one wherever both exist.",
)
def reporting_outweighs_tracing(evidence: Evidence) -> Finding:
    cells = evidence.threshold_map("threshold_fixed", "regular", timing="fixed", delta=0.9)
    along_p_s, along_p_t = _slopes(cells)
    slopes = abs(np.array([along_p_s[:, :-1], along_p_t[:-1]]))
    by_p_s, by_p_t = slopes[:, np.isfinite(slopes).all(axis=0)]
    require(by_p_s.size, "neighbouring points with a threshold")
    return Finding(
        (by_p_s > by_p_t).all(),
        f"p_s matters more at {(by_p_s > by_p_t).sum():,} of {by_p_s.size:,} points. The median "
        f"slopes are {np.median(by_p_s):.2f} along p_s and {np.median(by_p_t):.4f} along p_t.",
    )


@claim(
    "Section 2.2.1, Figures 3 and 4",
    "The threshold is higher when tracing has no delay.",
    "On both networks it is nowhere lower than with fixed δ, and somewhere higher.",
)
def immediate_beats_delayed(evidence: Evidence) -> Finding:
    higher = lower = points = 0
    for network in NETWORKS:
        immediate, fixed = evidence.threshold_map(
            "threshold_immediate", network, timing="immediate"
        ).align(evidence.threshold_map("threshold_fixed", network, timing="fixed"), join="inner")
        higher += int((immediate > fixed + NOISE).to_numpy().sum())
        lower += int((immediate < fixed - NOISE).to_numpy().sum())
        points += immediate.size
    require(points, "the same p_s and p_t under both timings")
    return Finding(
        higher > 0 and lower == 0,
        f"Of {points:,} points it is higher at {higher:,} and lower at {lower:,}. At the rest "
        "nobody traces, or neither timing allows an outbreak.",
    )


@claim(
    "Section 2.2.1, after Eq. 5",
    "A delay is well described by the constant δ = 1 − exp(−λT).",
    f"δ_k is within {CLOSE} of it at k = {MEAN_DEGREE}, the mean degree of the networks on which "
    "the paper uses it.",
    "The limit that the paper derives for large k is right. Its networks have few contacts, where "
    "the constant is lower than δ_k. The paper has no formula for S with a delay, so the rows on S "
    "come from the exact theory, and decide nothing.",
)
def delta_proxy(evidence: Evidence) -> Finding:
    gaps = _gap_to_limit(_kept(evidence, "delayed"))
    require(MEAN_DEGREE in gaps.index, f"k = {MEAN_DEGREE}")
    table = {
        f"δ_k less the constant at k = {k}": f"up to {gaps[k]:.3f}"
        for k in (MEAN_DEGREE, gaps.index[-1])
    }
    with suppress(NotCovered):
        for network in NETWORKS:
            change = _change_by_proxy(Evidence(evidence.tables, "exact"), network)
            label = f"largest change in S on “{network_name(network)}”"
            table[label] = f"{change.max():.3f} at π = {change.idxmax():g}"
    return Finding(gaps[MEAN_DEGREE] <= CLOSE, table)


def _change_by_proxy(evidence: Evidence, network: str) -> pd.Series:
    """How far S moves when the constant takes the place of the delay."""
    delayed = along_pi(evidence.rows("timings_exact", "pi", network=network, timing="delayed"))
    fixed = evidence.rows("timings_exact", "pi", "delta", network=network, timing="fixed")
    fixed = fixed[abs(fixed.delta + np.expm1(-delayed.lambda_T.iloc[0])) < 1e-3]
    require(len(fixed), "δ = 1 − exp(−λT)")
    return abs(delayed.S - along_pi(fixed.drop_duplicates("pi")).S)


@claim(
    "Section 3, last paragraph",
    "Tracing favours the power law over the regular network only because it is immediate.",
    "Regular has the higher eff at no π under immediate timing, but at some with delay.",
    "The paper gives this as an explanation, and we read it strictly. The last two rows show which "
    "way immediate tracing tilts the balance. The paper has no formula for S under either timing, "
    "so its equations decide only below Eq. 4's threshold, where S is 0.",
)
def immediate_favours_heterogeneity(evidence: Evidence) -> Finding:
    where = "where the regular network has the higher eff, "
    if evidence.method == "published":
        return Finding(False, {f"{where}if immediate": f"at least {ranges(_ahead(evidence))}"})
    lead = {}
    for timing, words in (("immediate", "if immediate"), ("delayed", "with delay")):
        regular, power_law = (
            along_pi(evidence.rows("timings_exact", "pi", network=network, timing=timing)).eff
            for network in NETWORKS
        )
        lead[words] = power_law - regular
    behind = {words: values < -NOISE for words, values in lead.items()}
    return Finding(
        not behind["if immediate"].any() and behind["with delay"].any(),
        {where + words: ranges(mask) for words, mask in behind.items()}
        | {f"the power law's mean lead, {words}": f"{lead[words].mean():.3f}" for words in lead},
    )


def _ahead(evidence: Evidence) -> pd.Series:
    """Where Eq. 4 removes an outbreak on `regular` that exceeds the power law's whole one."""
    regular, power_law = (evidence.curve(network) for network in NETWORKS)
    setting = regular.iloc[0][["p_s", "p_t"]].to_dict()
    rows = evidence.rows("threshold_immediate", "p_s", "p_t", network="regular", timing="immediate")
    threshold = select(rows, **setting).pi_c.fillna(np.inf)
    require(len(threshold), "Eq. 4 at the p_s and p_t of the outbreak curves")
    surely_ahead = (regular.S_untraced > power_law.S_untraced) & (regular.index < threshold.iloc[0])
    if not surely_ahead.any():
        raise NotCovered("The paper has no formula for S under immediate timing.")
    return surely_ahead


CLAIMS = (
    delta_decreasing,
    immediate_threshold_positive,
    delayed_threshold_zero,
    threshold_monotone,
    reporting_outweighs_tracing,
    immediate_beats_delayed,
    delta_proxy,
    immediate_favours_heterogeneity,
)
