"""The totals and the notes that people keep under a table, and beside it."""

import re
from collections.abc import Sequence

TOTAL = re.compile(r"(grand |sub ?-?)?totals?\b[ \w()]{0,20}:?|sum", re.IGNORECASE)
REMARKS = re.compile(r"remarks?|notes?|comments?", re.IGNORECASE)
_NOTE = re.compile(r"[*†‡¹²³#]\s*\S|\(?\w\) |(data )?(sources?|notes?)\b", re.IGNORECASE)


def kind_of(row: Sequence[str], set_apart: bool) -> str:
    """`totals` or `note` if a row at the foot of a table looks like one, and otherwise nothing."""
    first, *rest = [cell.strip() for cell in row if cell.strip()] or [""]
    if _NOTE.match(first) and not first.startswith(("#DIV", "#N", "#REF", "#VALUE", "#UNCOMP")):
        return "note"
    if TOTAL.fullmatch(first):
        return "totals"
    words = len(re.findall(r"[^\W\d]{2,}", first))
    return "note" if not rest and words >= (1 if set_apart else 4) else ""


def footer(tail: Sequence[tuple[int, Sequence[str]]]) -> dict[int, str]:
    """The kind of each of a table's last rows, by number, back to the last that is neither."""
    found: dict[int, str] = {}
    for place in range(len(tail) - 1, 0, -1):
        (before, _), (number, row) = tail[place - 1 : place + 1]
        if not (kind := kind_of(row, set_apart=number > before + 1)):
            break
        found[number] = kind
    return found
