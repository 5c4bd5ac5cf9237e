"""When a browser's page computes: off the event loop, and only ever for its latest setting.

The page sends each tab's settings as a query. Each view goes back with the query that it answers,
and page.js shows it as out of date unless that is still the page's own.
"""

import asyncio
import logging
from collections.abc import Callable
from typing import Any

from shiny import Inputs, Outputs, Session, reactive, render, ui

from percotrace.base.errors import PercotraceError
from percotrace.explorer import views
from percotrace.explorer.messages import for_the_page
from percotrace.explorer.questions import REPORT
from percotrace.explorer.settings import Controls

Wanted = Callable[[], str | None]


class _Superseded(Exception):
    """Nobody waits for this work any more."""


def server(controls: Controls, input: Inputs, output: Outputs, session: Session) -> None:
    """Each view of a tab waits for the one before it, so that the sentence comes first."""

    def keep_up(name: str, make: views.View, wanted: Wanted) -> Wanted:
        return _keep_up(name, lambda query: make(controls, query), wanted, output, session)

    for tab, parts in views.TABS.items():

        def wanted(tab: str = tab) -> str | None:
            return input.asked()[tab] if input.asked()["tab"] == tab else None

        after: Wanted = wanted
        for name, make in parts.items():
            after = keep_up(name, make, after)

    def simulating() -> str | None:
        return input.simulate() if input.simulate() == input.asked()["days"] else None

    keep_up("simulated", views.simulated, simulating)


def _keep_up(
    name: str, make: Callable[[str], Any], wanted: Wanted, output: Outputs, session: Session
) -> Wanted:
    """Keep an output on the query that is wanted. The result gives that query once it shows."""
    shown: reactive.Value[tuple[str | None, Any]] = reactive.value((None, None))
    latest: str | None = None  # as the worker's thread may read it

    @reactive.extended_task
    async def work(query: str) -> tuple[str, Any] | None:
        done = 0.0

        def report(share: float) -> None:
            nonlocal done
            if query != latest:
                raise _Superseded
            done = share

        REPORT.set(report)
        task = asyncio.ensure_future(asyncio.to_thread(_or_message, make, query))
        while (await asyncio.wait([task], timeout=0.5))[1]:
            await session.send_custom_message("progress", {"id": name, "share": done})
        return None if isinstance(task.exception(), _Superseded) else (query, task.result())

    @reactive.effect
    def follow() -> None:
        nonlocal latest
        latest = wanted()
        if work.status() == "success" and (result := work.result()) and result[0] == latest:
            shown.set(result)
        if work.status() != "running" and latest not in (None, shown()[0]):
            work(latest)

    @session.on_ended
    def abandon() -> None:
        nonlocal latest
        latest = None

    @output(id=name, suspend_when_hidden=False)
    @render.ui
    def _() -> ui.Tag:
        query, content = shown()
        return ui.div(content, class_="stale", data_query=query)

    return lambda: shown()[0] if shown()[0] == wanted() else None


def _or_message(make: Callable[[str], Any], query: str) -> Any:
    """What cannot be answered shows why in its place, so that no old answer stands."""
    try:
        return make(query)
    except _Superseded:
        raise
    except PercotraceError as error:
        return views.notice(for_the_page(str(error)), "danger")
    except Exception:
        logging.getLogger("percotrace").exception("The explorer failed at ?%s", query)
        return views.notice("percotrace failed here. Its terminal has the details.", "danger")
