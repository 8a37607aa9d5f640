"""Decide which row or column of one version of a table is which of another."""

import re
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Sequence
from difflib import SequenceMatcher

from fishmemo.inputs.dates import MONTHS

Label = tuple[str, ...]

_MONTH = "|".join([*MONTHS, *(name[:3] for name in MONTHS), "Sept"])
_DAY = rf"\b(?:{_MONTH})\.?\s\d{{1,2}}\b"
# One day, or several with the words between them, as in "May 1 to May 31 and from Sep 1".
_DAYS = re.compile(rf"(?:[Ff]rom\s)?{_DAY}(?:(?:[\s,\u2013-]|to|and|from)+(?:{_DAY}|\d\d?\b))*")
# A row's label may end with these, though it is still the same row.
_REMARKS = re.compile(r"(?: \(preferred\)| \(bold\)|\u2020)+$")


def paired_rows(old: Sequence[Label], new: Sequence[Label]) -> dict[int, int]:
    """For each new row that has one, the position of the old row with its label.

    A remark such as "(preferred)" is no part of a label. Of the rows left over, labels that differ
    only in a day of the year name the same row, since a season is labeled with its opening.
    """
    old, new = (
        [tuple(_REMARKS.sub("", x) for x in label) for label in some] for some in (old, new)
    )
    pairs: dict[int, int] = {}
    _pair_by(tuple, old, new, pairs)
    _pair_by(lambda label: tuple(_DAYS.sub("\0", text) for text in label), old, new, pairs)
    return dict(sorted(pairs.items()))


def paired_columns(old: Sequence[Label], new: Sequence[Label]) -> dict[int, int]:
    """As `paired_rows`, but a run of headings that replaces an equally long run is paired with it.

    We take those to be columns that were renamed.
    """
    pairs = paired_rows(old, new)
    places = [pairs.get(position, -1) for position in range(len(new))]
    for kind, a, b, c, d in SequenceMatcher(None, range(len(old)), places, False).get_opcodes():
        is_free = not ({*range(a, b)} & {*pairs.values()} or {*range(c, d)} & {*pairs})
        if pairs and kind == "replace" and b - a == d - c and is_free:
            pairs |= dict(zip(range(c, d), range(a, b), strict=True))
    return dict(sorted(pairs.items()))


def _pair_by(
    key: Callable[[Label], Hashable],
    old: Sequence[Label],
    new: Sequence[Label],
    pairs: dict[int, int],
) -> None:
    """Add to `pairs`, in order, the labels that are not yet in it and have the same key."""
    waiting: defaultdict[Hashable, deque[int]] = defaultdict(deque)
    for position in sorted({*range(len(old))} - {*pairs.values()}):
        waiting[key(old[position])].append(position)
    for position, label in enumerate(new):
        if position not in pairs and (twins := waiting[key(label)]):
            pairs[position] = twins.popleft()
