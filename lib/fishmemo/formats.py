"""Numbers and lists as they are printed. Most of these functions are also filters in prose."""

import math
from collections.abc import Iterable
from datetime import date, datetime, time
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import groupby
from typing import Any

_WORDS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def number(value: float, places: int = 0) -> str:
    """A number with thousands separators and a true minus sign. Halves round away from zero."""
    if not math.isfinite(value):
        raise ValueError(f"expected a number, found {value}")
    exact = Decimal(f"{float(value):.15g}")
    rounded = exact.quantize(Decimal(1).scaleb(-places), ROUND_HALF_UP, Context(prec=400))
    return f"{rounded or abs(rounded):,f}".replace("-", "\u2212")


def percent(share: float, places: int = 1) -> str:
    """A share as a percentage: 0.3215 is `32.2%`."""
    return number(100 * share, places) + "%"


def points(share: float, places: int = 1) -> str:
    """A share in percent with no sign, for a column whose header has it."""
    return number(100 * share, places)


def rate(share: float) -> str:
    """A chosen share as a percentage, with only the digits that it has: 0.4 is `40%`."""
    return brief(100 * share) + "%"


def brief(value: float) -> str:
    """A number to six significant digits, with no trailing zeros."""
    return number(value, places_needed([value]))


def places_needed(values: Iterable[float], digits: int = 6) -> int:
    """The decimal places that show each of the values to `digits` significant digits."""
    finite = (value for value in values if math.isfinite(value))
    exponents = (Decimal(f"{float(v):.{digits}g}").normalize().as_tuple().exponent for v in finite)
    return max((max(0, -int(exponent)) for exponent in exponents), default=0)


def dollars(value: float, places: int = 0) -> str:
    """An amount of money: `$50`."""
    return "$" + number(value, places)


def words(count: int) -> str:
    """A count in words up to ten, and in digits above."""
    return _WORDS[int(count)] if count in range(len(_WORDS)) else number(count)


def tally(count: int) -> str:
    """As `words`, for a count that stands alone: `none`, `three`, `12`."""
    return words(count) if count else "none"


def counted(count: float, singular: str, plural: str = "") -> str:
    """A count with its noun: `one option`, `12 options`."""
    return f"{words(round(count))} {singular if count == 1 else plural or singular + 's'}"


def out_of(count: int, total: int, singular: str, plural: str = "") -> str:
    """A part of a whole: `two of the five years`, `all five years`, `the one year`, `no year`."""
    if count == 0:
        return f"no {singular}"
    whole = counted(total, singular, plural)
    if count < total:
        return f"{words(count)} of the {whole}"
    return {1: f"the {whole}", 2: f"both {whole.removeprefix('two ')}"}.get(total, f"all {whole}")


def listing(items: Iterable[Any], last: str = "and") -> str:
    """Items as a list in a sentence: `a, b and c`."""
    *most, final = [plain(item) for item in items] or ["none"]
    return f"{', '.join(most)} {last} {final}" if most else final


def runs(numbers: Iterable[int]) -> str:
    """Whole numbers with each run as a range: `1, 3–5 and 9`."""
    found = [
        [value for _, value in run]
        for _, run in groupby(enumerate(sorted(set(numbers))), key=lambda pair: pair[1] - pair[0])
    ]
    ranges = [f"{run[0]}\u2013{run[-1]}" if len(run) > 1 else str(run[0]) for run in found]
    return listing(ranges) if ranges else ""


def span(values: Iterable[float], places: int = 0) -> str:
    """The lowest and highest of some numbers, `3 to 7`, or the one if they print alike."""
    known = sorted(value for value in values if value == value) or [math.nan]
    return " to ".join(dict.fromkeys(number(x, places) for x in (known[0], known[-1])))


def day(value: date) -> str:
    """A date in words: `March 4, 2020`."""
    return f"{value:%B} {value.day}, {value.year}"


def is_year(value: float) -> bool:
    """Whether a number could be a year, and so takes no thousands separator."""
    return 1800 <= value <= 2200 and value % 1 == 0


def sentence(text: str) -> str:
    """Text with its first letter in upper case, and the rest as it is."""
    return text[:1].upper() + text[1:]


def plain(value: Any, may_be_year: bool = True) -> str:
    """Any value that has no format of its own. A missing one is an error."""
    if value is None or str(type(value).__name__) in ("NAType", "NaTType"):
        raise ValueError("expected a value, found none")
    if isinstance(value, float) or type(value).__name__.startswith("float"):
        return f"{value:.0f}" if may_be_year and is_year(value) else brief(value)
    if isinstance(value, list | tuple):
        return listing(value)
    if callable(value) or getattr(value, "ndim", 0) > 0:
        raise ValueError(f"expected one value, found a {type(value).__name__}")
    if isinstance(value, datetime) and (value.time() != time() or value.tzinfo):
        clock = value.time().isoformat().removesuffix(":00")
        return f"{day(value)}, {clock} {value.tzname() or ''}".rstrip()
    return day(value) if isinstance(value, date) else str(value)
