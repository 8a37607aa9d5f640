"""Dates as people write them: ISO, US, day first, with the month's name, or as a serial."""

import re
from collections.abc import Iterable
from datetime import date, timedelta

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)
_TIME = re.compile(r"[T :]\s*\d{1,2}:\d{2}(:\d{2}(\.\d+)?)?\s*([ap]m|z|[-+]\d\d:?\d\d)?$", re.I)
# A spreadsheet's count of days, from 1954 to 2064.
_SERIAL, _SERIAL_ZERO = re.compile(r"[2-5]\d{4}(\.\d+)?"), date(1899, 12, 30)
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d{1,2})[-/.](\d{1,2})|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d{1,2})[-/.](\d{1,2})[-/.](\d{4}|\d{2})")
_DAY_NAME = re.compile(r"(?P<d>\d{1,2})[- ]?(?P<m>[a-z]{3,9})\.?[-, ]*(?P<y>\d{4}|\d{2})")
_NAME_DAY = re.compile(r"(?P<m>[a-z]{3,9})\.? (?P<d>\d{1,2}),? (?P<y>\d{4})")


def month_name(month: int) -> str:
    """`January` for 1."""
    return MONTHS[int(month) - 1]


def month_number(name: str) -> int | None:
    """The month, from 1, whose English name starts with these three or more letters."""
    wanted = name.casefold()
    found = [
        n
        for n, month in enumerate(MONTHS, 1)
        if len(wanted) > 2 and month.casefold().startswith(wanted)
    ]
    return found[0] if found else None


def to_date(text: str, order: str) -> date | None:
    """The date in a text, or None. `order` is `mdy` or `dmy`, for one such as 3/4/2020."""
    text = _TIME.sub("", text).casefold()
    if _SERIAL.fullmatch(text):
        return _SERIAL_ZERO + timedelta(int(float(text)))
    if match := _YEAR_FIRST.fullmatch(text):
        year, month, day = (part for part in match.groups() if part)
    elif match := _YEAR_LAST.fullmatch(text):
        month, day = match.group(1, 2) if order == "mdy" else match.group(2, 1)
        year = match[3]
    elif match := _DAY_NAME.fullmatch(text) or _NAME_DAY.fullmatch(text):
        year, month, day = match["y"], str(month_number(match["m"]) or 0), match["d"]
    else:
        return None
    # Records are of the past. A fixed year divides the centuries, so that no build reads a clock.
    century = 0 if len(year) == 4 else 1900 if int(year) >= 50 else 2000
    try:
        found = date(century + int(year), int(month), int(day))
    except ValueError:
        return None
    return found if 1800 <= found.year <= 2200 else None


def evident_order(texts: Iterable[str]) -> tuple[str | None, str | None]:
    """The order that the dates need, if they need one, and a date that reads both ways."""
    votes, either = {"mdy": 0, "dmy": 0}, None
    for text in texts:
        us, other = to_date(text, "mdy"), to_date(text, "dmy")
        if us and other and us != other:
            either = either or text
        elif us != other:
            votes["mdy" if us else "dmy"] += 1
    return (max(votes, key=lambda order: votes[order]) if any(votes.values()) else None), either
