"""The application, and the guards that every request passes."""

from __future__ import annotations

import errno
import logging
import secrets
from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, jsonify, request
from waitress.server import create_server
from werkzeug.exceptions import HTTPException

from kbmt.authoring.editing.workspace import Conflict, Forbidden, Workspace
from kbmt.base.errors import KbmtError
from kbmt.workbench import analysing, editing, public
from kbmt.workbench.bench import Bench

HOST, PORT = "127.0.0.1", 8737
MAX_REQUEST = 8_000_000  # bytes
_OWN_NAMES = (HOST, "localhost")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def _refuse_strangers() -> None:
    """Another site can make a browser send requests here, under this address or under a name of its own."""
    host = request.headers.get("Host", "").lower()
    name, _, port = host.partition(":")
    if name not in _OWN_NAMES or not (port or "0").isdigit():
        abort(403, "the workbench answers only at 127.0.0.1 and localhost")
    if request.headers.get("Origin", f"http://{host}").lower() != f"http://{host}":
        abort(403, "the workbench answers only its own pages")


def create_app(folder: Path, token: str) -> Flask:
    app = Flask(__name__)
    app.config["MAX_CONTENT_LENGTH"] = MAX_REQUEST
    app.json.sort_keys = False  # type: ignore[attr-defined]
    bench = app.extensions["kbmt"] = Bench(Workspace(folder), token)
    app.before_request(_refuse_strangers)
    for routes in (public.routes, analysing.routes, editing.routes):
        app.register_blueprint(routes)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.after_request
    def harden(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(KbmtError)
    def mistake(error: KbmtError) -> tuple[Response, int]:
        status = 403 if isinstance(error, Forbidden) else 409 if isinstance(error, Conflict) else 400
        return jsonify(error=bench.problem(error)), status

    @app.errorhandler(HTTPException)
    def refusal(error: HTTPException) -> tuple[Response, int]:
        message = f"a request may have at most {MAX_REQUEST:,} bytes" if error.code == 413 else error.description
        return jsonify(error={"message": message}), error.code or 500

    return app


def listen(folder: Path, port: int | None) -> tuple[Any, str]:
    """A server that has yet to be run, and the address, with its token, at which to open it.

    With no port it takes the usual one or, if that is in use, any.
    """
    token = secrets.token_urlsafe(24)
    app = create_app(folder, token)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # requests do wait, as the engine runs one at a time
    for candidate in (PORT, 0) if port is None else (port,):
        try:
            # Past the application's limit the client is told why. Past twice that it is not even heard out.
            server: Any = create_server(
                app, host=HOST, port=candidate, threads=8, max_request_body_size=2 * MAX_REQUEST
            )
        except OSError as error:
            if port is not None or error.errno != errno.EADDRINUSE:
                raise KbmtError(f"cannot listen on port {candidate}: {error.strerror}") from None
        else:
            break
    return server, f"http://{HOST}:{server.effective_port}/#token={token}"
