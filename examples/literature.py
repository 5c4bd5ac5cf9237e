"""Draw figures/literature.png: the values of literature.csv against the tables in results/."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure

import percotrace as pt

PANELS = {
    "hellewell": "Hellewell et al. 2020",
    "ashcroft": "Ashcroft et al. 2021",
    "bradshaw": "Bradshaw et al. 2021",
    "kucharski": "Kucharski et al. 2020",
    "grantz": "Grantz et al. 2021",
    "kretzschmar": "Kretzschmar et al. 2020",
}
MARKS = {
    "$R_\\mathrm{eff}$ with isolation alone": {"marker": "s", "color": "#222222", "mfc": "none"},
    "$R_\\mathrm{eff}$ with tracing": {"marker": "o", "color": "#0072B2", "alpha": 0.8},
    "share of outbreaks contained": {"marker": "^", "color": "#D55E00", "mfc": "none"},
}
ISOLATION, TRACING, CONTAINED = MARKS


def compare(results: Path) -> pd.DataFrame:
    """Each published value with ours. One whose setting the config lacks is left out."""
    published = pd.read_csv(Path(__file__).with_name("literature.csv"), comment="#")
    pairs = []
    for sweep, theirs in published.groupby("sweep"):
        table = pt.read_table(results / f"{sweep}.parquet")
        if "contained" in table:
            table = table.assign(ours=table["contained"], mark=CONTAINED)
        else:
            marks = (table["coverage"] > 0).map({False: ISOLATION, True: TRACING})
            table = table.assign(ours=table["R_eff"], mark=marks)
        pairs.append(theirs.dropna(axis="columns").merge(table))
    return pd.concat(pairs, ignore_index=True)


def draw(pairs: pd.DataFrame) -> Figure:
    """A panel for each model, all on one scale, so that their gaps can be compared."""
    figure = Figure(figsize=(9, 7.2), layout="constrained")
    panels = figure.subplots(2, 3, sharex=True, sharey=True).ravel()
    limits = (-0.1, 1.08 * pairs[["theirs", "ours"]].to_numpy().max())
    for panel, (model, title) in zip(panels, PANELS.items(), strict=True):
        rows = pairs[pairs["sweep"].str.startswith(model)]
        panel.axline((0, 0), slope=1, color="#999999", linewidth=0.8, label="equal values")
        for label, style in MARKS.items():
            marked = rows[rows["mark"] == label]
            panel.plot(marked["theirs"], marked["ours"], linestyle="", label=label, **style)
        one = panel.axhline(1, color="#999999", linewidth=0.8, linestyle=":")
        panel.axvline(1, color="#999999", linewidth=0.8, linestyle=":")
        gap = (rows["ours"] - rows["theirs"]).abs().max()
        panel.text(0.97, 0.05, f"largest gap {gap:.2g}", ha="right", transform=panel.transAxes)
        panel.set(title=title, xlim=limits, ylim=limits, aspect="equal")
        panel.spines[["top", "right"]].set_visible(False)
    figure.supxlabel("their value")
    figure.supylabel("our value, with nothing fitted")
    one.set_label("$R_\\mathrm{eff}$ = 1: below it, an outbreak shrinks")
    keys = panels[-1].get_legend_handles_labels()[0]
    figure.legend(handles=keys, loc="outside upper center", ncols=3, frameon=False)
    return figure


if __name__ == "__main__":
    Path("figures").mkdir(exist_ok=True)
    draw(compare(Path("results"))).savefig("figures/literature.png", dpi=150)
