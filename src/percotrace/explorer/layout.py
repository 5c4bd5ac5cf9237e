"""The page, and where its parts go."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from shiny import ui

from percotrace.explorer.controls import button, control, days_controls
from percotrace.explorer.downloads import DOWNLOADS
from percotrace.explorer.settings import PAPER, Controls
from percotrace.explorer.views import notice

HERE = Path(__file__).parent
LOST = (
    "The connection to percotrace is lost, so nothing here is current. Trying again… If it was "
    "stopped, start it again on the same port. Your settings are kept in the address."
)


def _output(name: str, **attributes: Any) -> ui.Tag:
    """A view, after the words that say when it is out of date."""
    return ui.div(ui.span(class_="status"), ui.output_ui(name, **attributes), class_="live")


def _downloads(tab: str) -> ui.Tag:
    links = [
        ui.a(label, href=f"download/{tab}/{file}", download=file, class_="btn btn-sm btn-default")
        for file, (label, _) in DOWNLOADS[tab].items()
    ]
    return ui.tags.section(
        ui.h2("Take it with you"),
        ui.p("The address holds these settings. The YAML rebuilds this view through Snakemake."),
        ui.div(*links, class_="buttons downloads"),
    )


def _pair(*outputs: str) -> ui.Tag:
    return ui.div(*map(_output, outputs), class_="pair")


def _tab(title: str, name: str, first: Any, fields: Sequence[Any], *rest: Any) -> Any:
    """`first` comes before the controls on a phone, and beside them on a wider screen."""
    return ui.nav_panel(
        title,
        ui.div(
            ui.div(first, class_="first"),
            ui.div(*fields, class_="fields"),
            ui.div(*rest, _downloads(name), class_="rest"),
            class_="view",
            id=name,
        ),
        value=name,
    )


def page(controls: Controls, query: str) -> ui.Tag:
    """The whole page, with its controls set as the address says."""
    settings, problems = controls.from_address(query)
    pin = ui.div(
        button("Pin this plan", id="pin"),
        button("Unpin", id="unpin"),
        ui.help_text("A pinned plan stays in view while you try another."),
        class_="buttons",
    )
    days = _tab(
        "An epidemic in days",
        "days",
        [_output("answer", aria_live="polite"), pin],
        days_controls(controls, settings),
        _pair("curve", "tracing_map"),
        _output("outcomes"),
        ui.tags.section(
            ui.h2("An outbreak from a few cases"),
            ui.p("The chance that it stays small, its cost, and on a file who is most at risk."),
            button("Simulate", id="run"),
            _output("simulated", aria_live="polite"),
        ),
    )
    paper = _tab(
        "The paper",
        "paper",
        ui.p(
            "The five networks of Kryven and Stegehuis, “Contact tracing in configuration models”: "
            "their published formulas beside an exact theory of the same process."
        ),
        [ui.h2("Reporting and tracing"), *(control(each, settings[each.name]) for each in PAPER)],
        _output("paper_notes"),
        _pair("paper_S", "paper_eff"),
    )
    return ui.page_fluid(
        ui.head_content(
            ui.tags.link(rel="icon", href="data:,"),
            ui.tags.style(ui.HTML((HERE / "page.css").read_text("utf-8"))),
        ),
        ui.div(LOST, id="lost", role="alert", hidden=True),
        ui.tags.header(
            ui.h1("percotrace"),
            ui.span("Results of a model, for comparing plans. They are not forecasts."),
        ),
        *(notice(f"The address was not followed for {problem}") for problem in problems[:5]),
        ui.tags.main(ui.navset_underline(days, paper, id="tab", selected=settings["tab"])),
        ui.tags.script(ui.HTML((HERE / "page.js").read_text("utf-8"))),
        title="percotrace explorer",
        lang="en",
    )
