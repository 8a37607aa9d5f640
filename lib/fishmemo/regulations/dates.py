"""Dates that come round each year, such as `Nov 15 to Feb 28`, and the days of the week."""

import calendar
import re
from datetime import date, timedelta
from functools import cache
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import BeforeValidator

from fishmemo.inputs.dates import MONTHS, month_number

Day = tuple[int, int]

# In a leap year, so that February 29 is a day.
YEAR = [(day.month, day.day) for n in range(366) for day in [date(2000, 1, 1) + timedelta(n)]]
MONTH_OF_DAY = np.array([month for month, _ in YEAR])
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

_DAY = r"(\d{1,2}[-/]\d{1,2}|[a-z]{3,9}\.?(?: ?\d{1,2})?|\d{1,2} [a-z]{3,9})"
_PERIOD = re.compile(rf"{_DAY}(?: ?(?:to|through|\.\.|[-/:\u2013\u2014]) ?{_DAY})?")
_EXPECTED = (
    'expected dates with no year, such as "Jan 1 to Apr 30", "January-April" or "11/15 to 02/28"'
)


def closed_days(closure: str) -> set[Day]:
    """The month and day of each date in a closure. Both ends are closed."""
    days: set[Day] = set()
    for first, last in periods(closure):
        start, end = YEAR.index(first), YEAR.index(last)
        days.update(YEAR[start : end + 1] if start <= end else YEAR[start:] + YEAR[: end + 1])
    return days


def day_numbers(dates: pd.DatetimeIndex) -> np.ndarray:
    """Each date's position in `YEAR`, from 0."""
    return np.asarray(dates.day_of_year - 1 + (~dates.is_leap_year & (dates.month > 2)))


@cache
def within(dates: str) -> np.ndarray:
    """For each day in `YEAR`, whether it is among some dates, such as `Nov 15 to Feb 28`."""
    days = closed_days(dates)
    return np.array([day in days for day in YEAR])


def periods(text: str, onward: Day | None = None) -> list[tuple[Day, Day]]:
    """Each part's first and last day. With `onward`, a last part with no end runs to that day."""
    found = []
    for part in re.split(r" and |[,;]", " ".join(text.casefold().split())):
        match = _PERIOD.fullmatch(part.strip())
        if match is None:
            raise ValueError(_EXPECTED)
        found.append((_day(match[1], last=False), _day(match[2] or match[1], last=True)))
    return [*found[:-1], (found[-1][0], onward)] if onward and match and not match[2] else found


def _day(text: str, last: bool) -> Day:
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    if name := re.search("[a-z]+", text):
        month = month_number(name[0]) or 0
        whole = calendar.monthrange(2000, month)[1] if last and month else 1
        numbers = [month, numbers[0] if numbers else whole]
    day = (numbers[0], numbers[1])
    if day not in YEAR:
        raise ValueError(f'expected a month and then a day in place of "{text}"')
    return day


def day_name(day: Day) -> str:
    return f"{MONTHS[day[0] - 1][:3]} {day[1]}"


def _named(value: Any) -> str:
    if isinstance(value, dict) and set(value) == {"start", "end"}:
        value = [value["start"], value["end"]]
    if isinstance(value, list) and len(value) == 2:
        value = f"{value[0]} to {value[1]}"
    if not isinstance(value, str):
        raise ValueError(_EXPECTED)
    return " and ".join(
        " to ".join(map(day_name, dict.fromkeys(period))) for period in periods(value)
    )


def _weekday(value: Any) -> str:
    text = str(value).casefold().rstrip("s.")
    for name in WEEKDAYS:
        if len(text) > 1 and name.casefold().startswith(text):
            return name
    raise ValueError("expected a day of the week, such as Monday or Mon")


Closure = Annotated[str, BeforeValidator(_named)]
Weekday = Annotated[str, BeforeValidator(_weekday)]
