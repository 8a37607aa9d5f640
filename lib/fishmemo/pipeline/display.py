"""Progress: live bars on a terminal, and plain lines elsewhere."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    import rich.progress


class Progress(Protocol):
    """Hears of each stage, the share of the work that is done, and any slow loop that it begins."""

    def __call__(self, stage: str, share: float, loop: str = "") -> None: ...


class Display:
    """Shows each report's state. Any thread may call it."""

    def __init__(self) -> None:
        self._bars: rich.progress.Progress | None = None
        self._tasks: dict[str, rich.progress.TaskID | None] = {}

    @contextmanager
    def running(self) -> Iterator[None]:
        """Show bars for as long as reports are being built."""
        if not sys.stdout.isatty():
            yield
            return
        from rich.progress import BarColumn, Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

        name, stage = (
            TextColumn(f"{{task.{x}}}", markup=False) for x in ("description", "fields[stage]")
        )
        bars = Progress(
            SpinnerColumn(), name, BarColumn(24), TimeElapsedColumn(), stage, transient=True
        )
        with bars:
            self._bars = bars
            try:
                yield
            finally:
                self._bars = None

    def update(self, key: str, stage: str, share: float, loop: str = "") -> None:
        if key not in self._tasks:
            bars = self._bars
            self._tasks[key] = None if bars is None else bars.add_task(key, total=1, stage=stage)
            if self._bars is None:
                self._line(f"{key}: building")
        # A notebook's own slow loops are worth a line each.
        if self._bars is None and loop:
            self._line(f"{key}: {loop}")
        if self._bars is not None and (task := self._tasks[key]) is not None:
            self._bars.update(task, completed=share, stage=stage)

    def finish(self, key: str, state: str) -> None:
        if (task := self._tasks.pop(key, None)) is not None and self._bars is not None:
            self._bars.remove_task(task)
        self._line(f"{key}: {state}")

    def _line(self, text: str) -> None:
        # One write, so that two threads' lines do not interleave.
        sys.stdout.write(text + "\n")
        sys.stdout.flush()
