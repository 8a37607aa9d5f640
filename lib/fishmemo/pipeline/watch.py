"""Build again whenever something that the reports depend on is saved.

Each round is a new process, so that it sees an edited library too.
"""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import watchfiles

from fishmemo.errors import UserError
from fishmemo.inputs.text import is_clutter
from fishmemo.pipeline.freshness import LIBRARY, file_digest, read_provenance
from fishmemo.pipeline.reads import stamp
from fishmemo.pipeline.reports import Report, leaves
from fishmemo.workspace import STYLE_FILE

# Network drives send no events, so the files are also looked at this often, in milliseconds.
_PATIENCE = 1500


class Watcher:
    """Tells when the files of some reports have changed. `find` gives the reports as they stand."""

    def __init__(self, find: Callable[[], Sequence[Report]], out: Path) -> None:
        self._find, self._out = find, out
        self._roots: set[Path] = set()
        self._digests: dict[str, str | None] = {}
        self.refresh()
        self._seen = self._stamps()

    def wait(self) -> list[str]:
        """The `changed` files, as soon as there are any."""
        roots = sorted(root for root in self._roots if root.exists())
        events = watchfiles.watch(
            *roots,
            step=20,
            rust_timeout=_PATIENCE,
            yield_on_timeout=True,
            ignore_permission_denied=True,
        )
        with closing(events):
            while not (paths := self.changed()):
                try:
                    next(events)
                except (OSError, RuntimeError, ValueError, StopIteration):
                    # A name that is not UTF-8 ends the events, and so can a folder that is removed.
                    time.sleep(_PATIENCE / 3000)
        return paths

    def refresh(self, also: Iterable[Path] = ()) -> None:
        """Take in the files that the parameters now name, and those that the last builds read."""
        roots = self._roots | set(also)
        with suppress(UserError):
            roots |= {root for report in self._find() for root in _roots(report, self._out)}
        # What a build writes must not start another. A thread may be reading the old set.
        self._roots = {root for root in roots if not root.is_relative_to(self._out)}

    def changed(self) -> list[str]:
        """The files that were saved, made or removed since the last call."""
        now = self._stamps()
        if now == self._seen:
            return []
        moved = [path for path in {**self._seen, **now} if now.get(path) != self._seen.get(path)]
        # A failing notebook that writes the same file on each run must not start itself again.
        digests = {path: file_digest(Path(path)) for path in moved}
        found = [path for path in moved if digests[path] != self._digests.get(path, "")]
        self._seen, self._digests = now, self._digests | digests
        return sorted(found)

    def _stamps(self) -> dict[str, list[int] | None]:
        paths = {path for root in self._roots for path in self._below(root)}
        return {path: found for path in paths if (found := stamp(path))}

    def _below(self, root: Path) -> Iterator[str]:
        if not root.is_dir():
            yield str(root)
        for folder, folders, files in os.walk(root):
            folders[:] = [x for x in folders if not is_clutter(x) and Path(folder, x) != self._out]
            yield from (os.path.join(folder, name) for name in files if not is_clutter(name))


def watch(arguments: Sequence[str], watcher: Watcher) -> None:
    """Run `fishmemo` with these arguments now and after each change, until interrupted."""
    number = 1
    while True:
        command = [sys.executable, "-P", "-m", "fishmemo", arguments[0], f"--round={number}"]
        with subprocess.Popen([*command, *arguments[1:]]) as build:
            try:
                build.wait()
            except KeyboardInterrupt:
                build.terminate()
                raise
        watcher.refresh()
        print("Watching for changes. Press Ctrl-C to stop.", flush=True)
        paths = watcher.wait()
        more = f" and {len(paths) - 1:,} more" if paths[1:] else ""
        print(f"\n{time.strftime('%H:%M:%S')} {os.path.basename(paths[0])}{more}", flush=True)
        number += 1


def _roots(report: Report, out: Path) -> set[Path]:
    workspace = report.workspace
    built = read_provenance(out / report.key) or {}
    names = [
        "params",
        "notebooks",
        "data",
        STYLE_FILE,
        *built.get("inputs", ()),
        *built.get("folders", ()),
    ]
    roots = {LIBRARY, report.file, *(workspace / name for name in names)}
    # A build that failed recorded nothing, so any parameter that names a file counts.
    named = [Path.cwd() / text for text in _texts(report.overrides)]
    with suppress(UserError):
        named += [workspace / text for text in _texts(report.settings())]
    found = {Path(os.path.abspath(path)) for path in named if os.path.exists(path) or path.suffix}
    return roots | {path for path in found if not workspace.is_relative_to(path)}


def _texts(value: Any) -> list[str]:
    return [
        os.path.expanduser(leaf)
        for leaf in leaves(value)
        if isinstance(leaf, str) and len(leaf) < 250 and "\n" not in leaf
    ]
