"""Inside the kernel: standard output and error, flushed only when they hold something."""

from typing import Any

from ipykernel.iostream import OutStream


class Stream(OutStream):
    """The kernel flushes both several times for each cell, and each flush waits for a thread."""

    _written = False

    def write(self, string: str) -> Any:
        count = super().write(string)
        self._written = True
        return count

    def flush(self) -> None:
        if self._written:
            self._written = False
            super().flush()
