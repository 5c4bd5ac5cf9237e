"""What columns and their values are called in a figure."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

# By column: its symbol, and the words that go before the symbol on an axis.
_NAMES = {
    "pi": (r"$\pi$", "transmission probability"),
    "p_s": ("$p_s$", "probability of not reporting"),
    "p_t": ("$p_t$", "tracing probability"),
    "delta": (r"$\delta$", "contacts kept"),
    "lambda_T": (r"$\lambda T$", "tracing delay"),
    "seed_fraction": (r"$\rho$", "seed fraction"),
    "k": ("$k$", "contacts"),
    "n": ("$n$", "vertices"),
    "delta_k": (r"$\delta_k$", "share of contacts made"),
    "pi_c": (r"$\pi_c$", "threshold"),
    "pi_best": (r"$\pi$", "most effective"),
    "S": ("$S$", "outbreak size"),
    "S_untraced": ("$S(p_s = 1)$", "outbreak size"),
    "infected": ("", "share infected"),
    "eff": ("eff", "effectiveness,"),
    "eff_quarantine": ("", "eff from quarantine"),
    "eff_tracing": ("", "eff from tracing"),
}
_ABSENT = {"seed_fraction": "one case", "n": r"$n \to \infty$"}
NETWORKS = {
    "regular": "regular",
    "power_law": "power law",
    "regular_triangles": "regular, triangles",
    "power_law_edges": "power law, edges",
    "power_law_triangles": "power law, triangles",
}
# What an empty cell of a heatmap means.
EMPTY = {
    "pi_c": r"no giant outbreak for any $\pi$",
    "pi_best": r"no effect at any $\pi$",
}


def plain(text: str) -> str:
    """A user's text, which Matplotlib must not read as mathematics."""
    return text.replace("$", r"\$")


def axis_label(column: str) -> str:
    symbol, words = _NAMES.get(column, ("", column.replace("_", " ")))
    return f"{words} {symbol}".strip()


def value_label(column: str, value: Any) -> str:
    """Such as "δ = 0.9", or "immediate timing"."""
    symbol = _NAMES.get(column, ("",))[0] or column.replace("_", " ")
    if pd.isna(value):
        return _ABSENT.get(column, f"({symbol} does not apply)")
    if column == "network":
        return NETWORKS.get(value) or plain(value if len(value) <= 40 else f"{value[:39]}…")
    if isinstance(value, str):
        return f"{value} timing" if column == "timing" else value.replace("_", " ")
    return f"{symbol} = {value:,.0f}" if value >= 1000 else f"{symbol} = {value:.4g}"


def setting_label(setting: Mapping[str, Any]) -> str:
    """The parameters that a whole figure or panel shares."""
    shown = {name: value for name, value in setting.items() if not pd.isna(value)}
    if shown.get("timing") == "fixed" and "delta" in shown:
        del shown["timing"]
    return ",  ".join(value_label(*item) for item in shown.items())
