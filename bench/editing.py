"""The time from saving a file to the preview's new page, as its browser is told of it."""

import json
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

# A file, a pattern in it, and what replaces that. A new number goes in the braces each time.
Edit = tuple[str, str, str]


@contextmanager
def edits(
    root: Path, folder: Path, memorandum: str, kinds: Mapping[str, Edit]
) -> Iterator[dict[str, Callable[[], object]]]:
    """Each kind of edit, as a task that makes it in a copy of a workspace and waits to see it."""
    for name in ("params", "notebooks", "data"):
        shutil.copytree(root / name, folder / name)
    command = [sys.executable, "-m", "fishmemo", "preview", memorandum, "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        (address,) = re.findall(r"http://\S+/", process.stdout.readline())
        last, numbers = {"version": 0, "html": ""}, count(101)

        def refreshed() -> None:
            """Wait for a finished page that differs from the last."""
            shown = last["html"]
            while True:
                url = f"{address}after/{last['version']}"
                last.update(json.load(build_opener(ProxyHandler({})).open(url)))
                if last["error"]:
                    sys.exit(str(last["error"]))
                if last["html"] and last["html"] != shown and not last["running"]:
                    return

        def edit(file: str, pattern: str, form: str) -> None:
            path = folder / file
            old = path.read_text("utf-8")
            text = re.sub(pattern, form.format(next(numbers)), old, count=1)
            if text == old:
                sys.exit(f"{file} has nothing like {pattern} to edit")
            path.write_text(text, encoding="utf-8")
            refreshed()

        try:
            refreshed()
            time.sleep(1)
            yield {kind: partial(edit, *how) for kind, how in kinds.items()}
        finally:
            process.terminate()
