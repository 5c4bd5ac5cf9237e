"""The server, which listens on loopback only."""

import socket
import webbrowser
from collections.abc import Sequence
from functools import partial
from typing import Any
from urllib.parse import urlsplit

import uvicorn
from shiny import App
from starlette.applications import Starlette
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.routing import Mount, Route

from percotrace.base.errors import PercotraceError
from percotrace.config.request import sweep_of_request
from percotrace.explorer import layout
from percotrace.explorer.downloads import download
from percotrace.explorer.networks import described
from percotrace.explorer.plans import plans_of
from percotrace.explorer.session import server
from percotrace.explorer.settings import Controls
from percotrace.study.config import always_known
from percotrace.sweeps.networks import Description

LOOPBACK = "127.0.0.1"


def _own_pages_only(app: Any) -> Any:
    """Another site's page in the same browser must not read people's ids from this one."""

    async def guarded(scope: Any, receive: Any, send: Any) -> None:
        if scope["type"] == "lifespan":
            return await app(scope, receive, send)
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        origin = urlsplit(headers.get("origin", f"http://{host}")).netloc
        if origin == host and host.rsplit(":", 1)[0] in (LOOPBACK, "localhost"):
            return await app(scope, receive, send)
        refusal = PlainTextResponse(f"Open this page at {LOOPBACK} or localhost.", 403)
        return await refusal(scope, receive, send)

    return guarded


def _named(files: Sequence[Description]) -> dict[str, Description]:
    """Each file is read now, so that a mistake in it is told on the command line."""
    if not files:
        return {}
    found = sweep_of_request("threshold", {"network": list(files), "p_s": 1}, always_known())
    for file in files:
        described(file)
    return dict(zip(found.networks, files, strict=True))


def serve(files: Sequence[Description], port: int, browser: bool) -> None:
    """Serve the page until the process is stopped."""
    controls = Controls(_named(files))
    try:
        listener = socket.create_server((LOOPBACK, port))
    except OSError as error:
        reason = str(error.strerror).split(" (")[0]
        raise PercotraceError(f"port {port}: {reason}. Choose another with --port.") from None
    print("Preparing. The first time, compiling takes half a minute.", flush=True)
    opening = plans_of(Controls({}), "")
    for question in filter(None, (opening.verdict, opening.curves)):
        question.ask()
    address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/"
    print(f"The explorer is at {address}  Stop it with Ctrl-C.", flush=True)
    if browser:
        webbrowser.open(address)
    page = App(lambda request: layout.page(controls, request.url.query), partial(server, controls))
    routes = [Route("/download/{tab}/{file}", partial(download, controls)), Mount("/", page)]
    config = uvicorn.Config(
        _own_pages_only(Starlette(routes=routes)),
        log_level="warning",
        timeout_graceful_shutdown=1,
        ws_ping_timeout=None,  # A busy computer is no reason to hang up on its own browser.
    )
    uvicorn.Server(config).run([listener])
