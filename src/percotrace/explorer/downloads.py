"""The files that a view offers. Each link holds its settings, so none is of an earlier view."""

from collections.abc import Callable

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from percotrace.base.errors import PercotraceError
from percotrace.explorer import pictures
from percotrace.explorer.messages import for_the_page
from percotrace.explorer.plans import Plans, paper_of, plans_of
from percotrace.explorer.questions import as_yaml
from percotrace.explorer.settings import Controls
from percotrace.plots.style import to_bytes
from percotrace.sweeps.tables import to_csv


def _sweeps(plans: Plans) -> str:
    plans.curves.ask()  # A view that has only a message has no sweep.
    others = [each for each in (plans.tracing_map, *plans.simulations()) if each.can_be_asked()]
    return as_yaml(filter(None, [plans.verdict, plans.curves, *others]))


# By tab and name: a button's label, and what makes the file from the tab's questions.
DOWNLOADS: dict[str, dict[str, tuple[str, Callable[..., bytes | str]]]] = {
    "days": {
        "epidemic.csv": ("Table (CSV)", lambda plans: to_csv(plans.curves.ask().table)),
        "epidemic.pdf": ("Curves (PDF)", lambda plans: to_bytes(pictures.curves(plans), "pdf")),
        "map.pdf": ("Map (PDF)", lambda plans: to_bytes(pictures.tracing_map(plans), "pdf")),
        "explored.yaml": ("Sweep (YAML)", _sweeps),
    },
    "paper": {
        "effectiveness.csv": ("Table (CSV)", lambda question: to_csv(question.ask().table)),
        "S.pdf": ("S (PDF)", lambda question: to_bytes(pictures.paper(question, "S"), "pdf")),
        "eff.pdf": ("eff (PDF)", lambda question: to_bytes(pictures.paper(question, "eff"), "pdf")),
        "explored.yaml": ("Sweep (YAML)", lambda question: as_yaml([question])),
    },
}


def download(controls: Controls, request: Request) -> Response:
    """The file, or else the message that the page shows in place of the view."""
    tab, file = request.path_params["tab"], request.path_params["file"]
    if file not in DOWNLOADS.get(tab, ()):
        return PlainTextResponse("There is no such download.", 404)
    try:
        asked = (plans_of if tab == "days" else paper_of)(controls, request.url.query)
        content = DOWNLOADS[tab][file][1](asked)
    except PercotraceError as error:
        return PlainTextResponse(for_the_page(str(error)), 400)
    saved = {"content-disposition": f'attachment; filename="{file}"'}
    return Response(content, headers=saved, media_type="application/octet-stream")
