"""Serve a memorandum on the loopback address, and refresh it in place whenever a file is saved."""

import json
import re
import sys
import threading
import time
import webbrowser
from dataclasses import asdict, dataclass, field, replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

from fishmemo.editing.session import Session
from fishmemo.errors import UserError
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.watch import Watcher
from fishmemo.render.pages import LANGUAGE, page

_ADDRESS = "127.0.0.1"
_LONGEST_WAIT = 20


@dataclass(frozen=True)
class _State:
    """The last good page, and what is wrong with the files now."""

    version: int = 0
    html: str = ""
    error: str = ""
    warnings: list[str] = field(default_factory=list)


class _Server(ThreadingHTTPServer):
    state = _State()
    changed = threading.Condition()

    def show(self, **parts: Any) -> None:
        with self.changed:
            self.state = replace(self.state, version=self.state.version + 1, **parts)
            self.changed.notify_all()

    def handle_error(self, *_: Any) -> None:
        """A browser may leave while it waits."""


class _Handler(BaseHTTPRequestHandler):
    server: _Server

    def do_GET(self) -> None:
        server, after = self.server, re.fullmatch(r"/after/(\d{1,9})", self.path)
        # A site elsewhere could point its own name at this address, and so read the page.
        if self.headers.get("Host", "").rpartition(":")[0] not in (_ADDRESS, "localhost"):
            self.send_error(403)
        elif after:
            with server.changed:
                server.changed.wait_for(
                    lambda: server.state.version != int(after[1]), _LONGEST_WAIT
                )
            self._send(json.dumps(asdict(server.state)), "application/json")
        elif self.path == "/":
            self._send(page("preview.html.j2", title="Preview", language=LANGUAGE), "text/html")
        else:
            self.send_error(404)

    def _send(self, text: str, kind: str) -> None:
        self.send_response(200)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(text.encode())

    def log_message(self, *_: Any) -> None:
        pass


def preview(report: Report, port: int, browse: bool) -> None:
    """Serve until interrupted. Port 0 is any that is free."""
    try:
        server = _Server((_ADDRESS, port), _Handler)
    except (OSError, OverflowError) as error:
        raise UserError(f"--port {port}: {error}") from None
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address = f"http://{_ADDRESS}:{server.server_port}/"
    print(f"{report.key} is at {address} until you press Ctrl-C.", flush=True)
    if browse:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    watcher = Watcher(lambda: [report], report.workspace / "reports")
    with Session(report) as session:
        while True:
            _update(session, server)
            names = [*session.provenance.get("inputs", ()), *session.provenance.get("folders", ())]
            watcher.refresh(Path(report.workspace, name) for name in names)
            watcher.wait()


def _update(session: Session, server: _Server) -> None:
    start = time.perf_counter()
    try:
        built = session.update()
    except (UserError, OSError) as error:
        server.show(error=str(error), warnings=[])
        print(error, file=sys.stderr, flush=True)
        return
    html = built.files[f"{session.report.name}.html"].decode()
    server.show(html=html, error="", warnings=built.warnings)
    print(f"Refreshed in {time.perf_counter() - start:.1f} s.", flush=True)
