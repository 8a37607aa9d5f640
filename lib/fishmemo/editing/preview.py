"""Serve a memorandum on the loopback address, and refresh it in place whenever a file is saved."""

import json
import os
import re
import subprocess
import sys
import threading
import time
import webbrowser
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from fishmemo.editing.drafts import drafts_folder
from fishmemo.editing.session import Session
from fishmemo.errors import UserError
from fishmemo.pipeline.freshness import LIBRARY
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.sources import in_order
from fishmemo.pipeline.watch import Watcher
from fishmemo.render.pages import LANGUAGE, page

_ADDRESS = "127.0.0.1"
_LONGEST_WAIT = 20
_GRACE = 0.5
_LOADING = "import fishmemo.cli, fishmemo.editing.preview, fishmemo.render.memorandum"


@dataclass(frozen=True)
class _State:
    """The last good page, and what is wrong with the files now."""

    version: int = 0
    html: str = ""
    error: str = ""
    running: bool = False
    warnings: list[str] = field(default_factory=list)


class _Server(ThreadingHTTPServer):
    state = _State()
    # The files that a page links to where they are too large to hold, by their paths.
    files: Mapping[str, bytes] = {}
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
        elif (content := server.files.get(unquote(self.path[1:]))) is not None:
            self._send(content, "application/octet-stream")
        else:
            self.send_error(404)

    def _send(self, content: str | bytes, kind: str) -> None:
        self.send_response(200)
        self.send_header("Content-Type", f"{kind}; charset=utf-8")
        self.send_header("Cache-Control", "no-store")
        self.end_headers()
        self.wfile.write(content.encode() if isinstance(content, str) else content)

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
    watcher = Watcher(lambda: _with_sources(report), drafts_folder(report))
    with Session(report) as session:
        run, is_outdated = _Run(session, server, watcher), False
        try:
            while True:
                changed = watcher.wait()
                run.stop()
                # Once the library is edited, this process has old code, and must build no more.
                is_outdated |= any(Path(path).is_relative_to(LIBRARY) for path in changed)
                if is_outdated:
                    _start_again(report, session, server)
                else:
                    run = _Run(session, server, watcher)
        finally:
            run.stop()


def _with_sources(report: Report) -> list[Report]:
    rounds, _ = in_order([report], drafts_folder(report))
    return [one for some in rounds for one in some]


class _Run(threading.Thread):
    """One update of the page, which a later save may stop."""

    def __init__(self, session: Session, server: _Server, watcher: Watcher) -> None:
        super().__init__(daemon=True)
        self._session, self._server, self._watcher = session, server, watcher
        self._stopped = False
        server.show(running=True)
        self.start()

    def stop(self) -> None:
        self._stopped = True
        # One that is nearly done is let finish, which keeps its kernel warm.
        self.join(_GRACE)
        while self.is_alive():
            self._session.stop()
            self.join(0.1)

    def run(self) -> None:
        session, start, root = self._session, time.perf_counter(), self._session.report.workspace
        try:
            built = session.update()
        except Exception as error:
            if not self._stopped:
                known = isinstance(error, UserError | OSError)
                _show_error(
                    self._server, str(error) if known else f"{type(error).__name__}: {error}"
                )
                # A run that failed has not said which files it read, so any could mend it.
                self._watcher.refresh([root])
            return
        if not self._stopped:
            html = built.files[f"{session.report.name}.html"].decode()
            self._server.files = {
                name: x for name, x in built.files.items() if name.endswith((".csv", ".xlsx"))
            }
            self._server.show(html=html, error="", running=False, warnings=built.warnings)
            print(f"Refreshed in {time.perf_counter() - start:.1f} s.", flush=True)
        names = [*session.provenance["inputs"], *session.provenance["folders"]]
        self._watcher.refresh(root / name for name in names)


def _show_error(server: _Server, message: str) -> None:
    server.show(error=message, running=False, warnings=[])
    print(message, file=sys.stderr, flush=True)


def _start_again(report: Report, session: Session, server: _Server) -> None:
    """Become a new process on the same port, which loads the edited library, if that loads."""
    server.show(running=True)
    python = [sys.executable, "-P"]
    tried = subprocess.run([*python, "-c", _LOADING], capture_output=True, text=True)
    if tried.returncode:
        _show_error(server, "\n".join(tried.stderr.splitlines()[-4:]))
        return
    session.close()
    server.shutdown()
    server.server_close()
    command = [
        *python,
        "-m",
        "fishmemo",
        "preview",
        str(report.file),
        "--no-browser",
        f"--port={server.server_port}",
    ]
    if sys.platform == "win32":
        # There, a process cannot take another's place.
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)
