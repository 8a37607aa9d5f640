"""Units of fish and of weight: their spellings, and how an amount passes from one to another."""

import math
import re
from dataclasses import dataclass, replace
from typing import Literal

from fishmemo.errors import ParameterError

POUNDS_PER_KILOGRAM = 1 / 0.45359237

# An amount as a parameter holds it: a bare number, or text such as `150 metric tons gutted`.
Stated = float | str


@dataclass(frozen=True)
class Unit:
    """`size` is how many fish or pounds one unit holds, such as 1,000 for `klb`.

    A weight's `form` is `whole`, `gutted`, or "" if it is not said.
    """

    name: str
    measures: Literal["fish", "pounds"]
    size: float = 1
    form: str = ""

    def __str__(self) -> str:
        return f"{self.name} {self.form}".strip()


FISH, POUNDS = Unit("fish", "fish"), Unit("lb", "pounds")
_KILOGRAMS = Unit("kg", "pounds", POUNDS_PER_KILOGRAM)
_METRIC_TONS = Unit("metric tons", "pounds", 1000 / 0.45359237)

# A bare "ton" is not here, since it may be short, long or metric.
_SPELLINGS = {
    FISH: r"fish|numbers?(?: of fish)?",
    POUNDS: r"lbs?|pounds?",
    _KILOGRAMS: r"kgs?|kilos?|kilograms?",
    _METRIC_TONS: r"mt|t|tonnes?|metric tons?",
}
_MULTIPLES = {"thousand": (1e3, r"1,?000s?|thousands?|k"), "million": (1e6, r"millions?|mil")}
_FORMS = {"whole": r"whole|ww|round", "gutted": r"gutted|gw"}
_UNIT_WORD = re.compile(
    r"(?<![\w-])(?:in )?(x? ?1,?000s?|thousands?|millions?|mil|mp|klbs?|tons?|"
    + "|".join([*_SPELLINGS.values(), *_FORMS.values()])
    + r")(?: weight)?(?![\w-])",
    re.IGNORECASE,
)
_EXPECTED = "expected a number, alone or with a unit such as lb gutted, thousand lb, kg, mt or fish"
_NUMBER = r"[-+]?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d+)?(?:e[-+]?\d+)?|\.\d+"


def unit_of(text: str) -> Unit | None:
    """The unit that some text names, or None if it names none that we know.

    Examples
    --------
    >>> [str(unit_of(text)) for text in ("lbs gw", "klb", "1000 lb (whole weight)", "tons")]
    ['lb gutted', 'thousand lb', 'thousand lb whole', 'None']
    """
    words = " ".join(re.sub(r"[().]|,(?!\d)", " ", text.casefold()).split())
    words = re.sub(r" (a|per) year$", "", words)
    words = re.sub(r"\bmp\b", "million lb", words).removeprefix("x")
    forms = [name for name, pattern in _FORMS.items() if re.search(rf"\b({pattern})\b", words)]
    words = " ".join(re.sub(rf"\b({'|'.join(_FORMS.values())})\b( weight)?", " ", words).split())
    for unit, pattern in _SPELLINGS.items():
        if len(forms) > 1 or (forms and unit == FISH):
            continue
        formed = replace(unit, form="".join(forms))
        if re.fullmatch(pattern, words):
            return formed
        for name, (size, prefix) in _MULTIPLES.items():
            if re.fullmatch(rf"(?:{prefix})(?: of)? ?(?:{pattern})", words):
                return replace(formed, name=f"{name} {unit.name}", size=size * unit.size)
    return None


def in_header(title: str) -> tuple[str, str]:
    """A column's header without its unit or brackets, and the words in it that speak of a unit.

    Those words may give only part of a unit, or one that `unit_of` does not know.

    Examples
    --------
    >>> [in_header(x) for x in ("Total ACL (lb gw, MRIP-FES)", "ABC in mt", "For-hire (x1000)")]
    [('Total ACL', 'lb gw'), ('ABC', 'mt'), ('For-hire', 'x1000')]
    """
    spaced = title.replace("_", " ")
    words = " ".join(match[1].strip() for match in _UNIT_WORD.finditer(spaced))
    name = _UNIT_WORD.sub(" ", re.sub(r"[(\[].*?[)\]]", " ", spaced))
    return " ".join(name.strip(" ,").split()), words


def form_of(text: str) -> str:
    """`whole` or `gutted` if that is all that some text says, and otherwise ""."""
    return next((x for x, own in _FORMS.items() if re.fullmatch(own, text.casefold())), "")


def parts_of(amount: Stated) -> tuple[float, Unit | None]:
    """An amount's number, and its unit if it states one.

    Examples
    --------
    >>> number, unit = parts_of("403,759 lb gw")
    >>> number, str(unit)
    (403759.0, 'lb gutted')
    """
    if not isinstance(amount, str):
        return float(amount), None
    number, named = split(amount)
    if named and not unit_of(named):
        raise ValueError(_EXPECTED)
    return number, unit_of(named)


def split(amount: str) -> tuple[float, str]:
    """The number that some text starts with, and the words that follow it."""
    match = re.fullmatch(rf"({_NUMBER})\s*(.*)", amount.strip(), re.IGNORECASE)
    if not match or match[2].startswith((",", ".")):
        raise ValueError(_EXPECTED)
    if re.fullmatch(r"[1-9]\d{0,2}\.000", match[1]):
        raise ValueError("expected a comma, or no mark at all, between the thousands")
    return float(match[1].replace(",", "")), match[2]


def stated(number: float, unit: Unit | str | None) -> Stated:
    """A number and its unit as one value, with no digit lost."""
    return f"{float(number)!r}".removesuffix(".0") + f" {unit}" if unit else float(number)


def factor(given: Unit, wanted: Unit, **known: float | None) -> float:
    """What an amount is multiplied by to pass from one unit to another.

    `known` has those of `whole_per_gutted` and `mean_weight` that the analyst is able to set. If
    one is needed and is None, the `ValueError` asks for it by that name. A weight whose form is not
    said is taken to be in the other's.
    """

    def needed(name: str) -> float:
        if value := known.get(name):
            return value
        remedy = f'Set "{name}" to convert it.' if name in known else f"Give it in {wanted}."
        raise ValueError(f'its unit is "{given}", and "{wanted}" is needed. {remedy}')

    ratio = given.size / wanted.size
    if given.measures != wanted.measures:
        pounds_each = needed("mean_weight")
        return ratio * pounds_each if given.measures == "fish" else ratio / pounds_each
    if given.form and wanted.form and given.form != wanted.form:
        whole = needed("whole_per_gutted")
        return ratio * whole if wanted.form == "whole" else ratio / whole
    return ratio


class Converter:
    """Gives each of a question's amounts in the one `unit` that it works in. See `factor`."""

    def __init__(self, unit: Unit, **known: float | None) -> None:
        self.unit, self._known = unit, known

    def number(self, parameter: str, amount: Stated) -> float:
        """A bare number is in that unit already."""
        number, given = parts_of(amount)
        try:
            return number * factor(given, self.unit, **self._known) if given else number
        except ValueError as error:
            raise ParameterError(f'parameter "{parameter}": {error}') from None

    def number_or_none(self, parameter: str, amount: Stated | None) -> float | None:
        return None if amount is None else self.number(parameter, amount)


def in_stock_unit(parameter: str, size: Stated | None, own: str) -> float | None:
    """A spawning stock as a number in an assessment's `own` unit, which may be eggs or unknown.

    Examples
    --------
    >>> in_stock_unit("msst", "2 thousand mt", "mt"), in_stock_unit("msst", "5 eggs", "Eggs")
    (2000.0, 5.0)
    """
    if not isinstance(size, str):
        return size
    number, given = split(size)
    if given.casefold().split() == own.casefold().split():
        return number
    wanted, known = unit_of(own), unit_of(given)
    # A stock is in whole weight, unless its assessment says that it is not.
    if wanted and known and (wanted.form or known.form != "gutted"):
        return Converter(wanted).number(parameter, size)
    theirs = f'the assessment\'s is "{own}"' if own else "the assessment's file names none"
    raise ParameterError(
        f'parameter "{parameter}": its unit is "{given}", and {theirs}, so it cannot be converted. '
        "Give a bare number on the scale of the assessment's spawning stock."
    )


def in_form(measures: str, form: str) -> Unit:
    """Fish, or pounds that are `whole` or `gutted`."""
    return FISH if measures == "fish" else replace(POUNDS, form=form)


def spelled(text: str) -> str:
    """A unit in our own spelling, or as it stands if we do not know it."""
    return str(unit_of(text) or text)


def fish_in(multiple: str) -> int:
    """The fish in one `fish`, or in one of `thousands` or of `millions`."""
    return 1 if multiple == "fish" else round(_MULTIPLES[multiple.removesuffix("s")][0])


def is_same(first: Unit, second: Unit) -> bool:
    """Whether a number means the same in both, as far as they say."""
    forms = {first.form, second.form} - {""}
    alike = first.measures == second.measures and math.isclose(first.size, second.size)
    return alike and len(forms) < 2
