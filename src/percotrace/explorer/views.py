"""What each part of the page shows for a tab's settings, which come as a query."""

import base64
import logging
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import Any

from matplotlib.figure import Figure
from shiny import ui

from percotrace.explorer import pictures, wording
from percotrace.explorer.messages import for_the_page, without_flags
from percotrace.explorer.networks import Network
from percotrace.explorer.outcomes import OUTCOMES, Spread, in_words, outcomes
from percotrace.explorer.plans import PINNED, THIS, Plans, paper_of, plans_of
from percotrace.explorer.settings import Controls
from percotrace.plots.style import to_bytes

View = Callable[[Controls, str], Any]
MOST_AT_RISK = 10
SCREEN_DPI = 170


def notice(text: str, kind: str = "warning") -> ui.Tag:
    """A message, as plain text."""
    return ui.div(text, class_=f"alert alert-{kind} py-1 px-2", role="alert")


def _warnings(said: Iterable[str], already: Iterable[str] = ()) -> list[ui.Tag]:
    return [notice(for_the_page(each)) for each in dict.fromkeys(said) if each not in already]


def _picture(figure: Figure, words: str) -> ui.Tag:
    png = base64.b64encode(to_bytes(figure, "png", SCREEN_DPI)).decode()
    image = ui.img(src=f"data:image/png;base64,{png}", alt=words)
    return ui.tags.figure(image, ui.tags.figcaption(words))


def _table(heading: Sequence[str], rows: Iterable[Sequence[Any]]) -> ui.Tag:
    body = [
        ui.tags.tr(ui.tags.th(name, scope="row"), *map(ui.tags.td, cells)) for name, *cells in rows
    ]
    head = ui.tags.thead(ui.tags.tr(*map(ui.tags.th, heading)))
    table = ui.tags.table(head, ui.tags.tbody(*body), class_="table table-sm")
    return ui.div(table, class_="scrolls")


def answer(controls: Controls, query: str) -> list[ui.Tag]:
    """The sentence, and what must be known to read it rightly."""
    plans = plans_of(controls, query)
    found = (plans.verdict or plans.curves).ask()
    pinned = PINNED in plans.plans
    if plans.verdict:
        rows = {row["scenario"]: row for row in found.table.to_pylist()}
        headline, details = wording.headline(rows[THIS]), wording.details(rows)
        other = wording.pinned_R(rows) if pinned else ""
    else:
        by_plan = list(outcomes(found.frame).values())
        headline, details = wording.simulated_sentences(plans, by_plan)
        other = wording.pinned_cases(plans, by_plan)
    # Where weights are on, they are off only for the theory, as another notice says.
    said = [w for w in found.warnings if not (plans.settings["weighted"] and "weighted" in w)]
    if plans.verdict:  # It may well have one on the curves.
        said = [each.replace("has no effect,", "has no effect on R_eff,") for each in said]
    return [
        ui.p(headline, class_="headline"),
        ui.p(details, class_="details"),
        *([notice(wording.compared(plans, other), "primary")] if pinned else []),
        *map(notice, wording.best_cases(plans) + _left_out(plans)),
        *_warnings(said),
        *_reading(plans.network),
    ]


def _left_out(plans: Plans) -> list[str]:
    if names := plans.left_out(plans.curves):
        advice = "To include it, tick “Simulate what the theory leaves out”, in the last group."
        return [f"The sentence and the figures leave out {wording.listed(names)}. {advice}"]
    if plans.verdict and (names := plans.left_out(plans.verdict)):
        return [f"R_eff and the map leave out {wording.listed(names)}. The curves do not."]
    return []


def _reading(network: Network) -> list[ui.Tag]:
    """How a file was read. A doubt about it is never folded away."""
    said = [(without_flags(n.getMessage()), n.levelno >= logging.WARNING) for n in network.notes]
    folded = ui.tags.details(
        ui.tags.summary(f"How {network.name} was read"),
        *(ui.div(text) for text, doubt in said if not doubt),
        ui.div("To read it otherwise, start the explorer again as its terminal advises."),
        class_="details",
        open=True,
    )
    return [*(notice(text) for text, doubt in said if doubt), folded] if said else []


def curve(controls: Controls, query: str) -> ui.Tag:
    plans = plans_of(controls, query)
    figure = pictures.curves(plans, title="", footer=False)
    return _picture(figure, f"New cases a day. {wording.source(plans)}")


def outcome_table(controls: Controls, query: str) -> list[ui.Tag]:
    """A column for each curve."""
    plans = plans_of(controls, query)
    found = plans.curves.ask()
    by_plan = outcomes(found.frame)

    def cell(name: str, plan: dict[str, Spread]) -> Any:
        median, between = (
            in_words(name, plan[name], plans.population) if name in plan else ("–", "")
        )
        return [median, ui.tags.small(between)]

    shown = [name for name in OUTCOMES if any(any(e.get(name, ())) for e in by_plan.values())]
    rows = ([OUTCOMES[name], *(cell(name, plan) for plan in by_plan.values())] for name in shown)
    among = f", among {plans.population:,} people" if plans.population else ""
    words = [wording.source(plans)]
    if plans.curves.simulated:
        words.append("Runs peak on different days, so the median curve peaks lower.")
    if "alarms" in shown and not all("recursive" in plan for plan in plans.plans.values()):
        words.append(
            "Without recursive tracing the alarms are an upper bound: all cases isolated in a day "
            "are counted, though only those who report raise one."
        )
    return [
        _table([f"By day {plans.settings['days']}{among}", *by_plan], rows),
        ui.p(" ".join(words), class_="details"),
        *_warnings(found.warnings, (plans.verdict or plans.curves).ask().warnings),
    ]


def tracing_map(controls: Controls, query: str) -> ui.Tag:
    plans = plans_of(controls, query)
    words = "R_eff over coverage and delay, with this plan ringed."
    if plans.tracing_map.simulated:
        runs = plans.tracing_map.arguments["replicates"]
        words = f"The share infected in the end, as a mean of {runs} runs, with this plan ringed."
    return _picture(pictures.tracing_map(plans, title=""), words)


def simulated(controls: Controls, query: str) -> list[ui.Tag]:
    plans = plans_of(controls, query)
    containment, outcome, *risks = answers = [each.ask() for each in plans.simulations()]
    runs, parts = outcome.frame, []
    for row in containment.table.to_pylist():
        name = row["scenario"]
        cost = wording.cost(runs[runs.scenario == name], bool(plans.population))
        title = ui.strong(f"{name.capitalize()}: ") if PINNED in plans.plans else None
        parts.append(ui.p(title, f"{wording.contained(row)} {cost}"))
    for risk in risks:
        people = risk.table.sort_by([("risk", "descending")])[:MOST_AT_RISK].to_pylist()
        heading = ("most at risk", "contacts", "chance of infection")
        parts.append(_table(heading, map(wording.risk, people)))
    source = f"Simulated, ± one standard error, for: {wording.setting(plans)}."
    said = (warning for each in answers for warning in each.warnings)
    return [*parts, *_warnings(said), ui.p(source, class_="details")]


def paper_notes(controls: Controls, query: str) -> list[ui.Tag]:
    found = paper_of(controls, query).ask()
    # The library's own warning of the gap also covers results that this tab does not draw.
    others = [each for each in found.warnings if "published formula" not in each]
    return _warnings(wording.paper_gap(found.frame) + others)


def paper_figure(result: str, words: str, controls: Controls, query: str) -> ui.Tag:
    return _picture(pictures.paper(paper_of(controls, query), result), words)


# By tab, the views in the order in which they are computed.
TABS: dict[str, dict[str, View]] = {
    "days": {
        "answer": answer,
        "outcomes": outcome_table,
        "curve": curve,
        "tracing_map": tracing_map,
    },
    "paper": {
        "paper_notes": paper_notes,
        "paper_S": partial(
            paper_figure, "S", "The giant outbreak, S, against the chance of transmission, π."
        ),
        "paper_eff": partial(
            paper_figure, "eff", "What reporting and tracing take off S, against π."
        ),
    },
}
