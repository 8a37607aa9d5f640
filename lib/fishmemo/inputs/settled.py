"""Whether the parameter `reading` had anything to settle in the files that were read."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

NOTHING_TO_SETTLE = "since no file leaves it anything to settle"

# How often each key of `reading` could have changed what was read, since the program began.
_uses: Counter[str] = Counter()


def count_use(key: str) -> None:
    _uses[key] += 1


class Watch:
    """Tells which keys have had a use since it was made."""

    def __init__(self) -> None:
        self._before = _uses.copy()

    @property
    def used(self) -> list[str]:
        return sorted(_uses - self._before)


def keys_of(reading: Mapping[str, Any]) -> list[str]:
    """The keys that are set, for all files or for one."""
    every = [reading, *reading.get("files", {}).values()]
    return list(dict.fromkeys(key for some in every for key in some if key != "files"))
