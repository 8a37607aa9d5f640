"""The running notebook: its set-up, and the way out for what it shows."""

import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, wraps
from importlib import import_module
from inspect import signature
from pathlib import Path
from typing import Any, TypeVar, get_args

from fishmemo.errors import NotebookError
from fishmemo.exchange import DESCRIPTION, HELPER, NOTICE, PROGRESS, UNUSED, Place, Routine
from fishmemo.memo.prose import fill
from fishmemo.workspace import find_workspace

STYLE = Path(__file__).with_name("memo.mplstyle")

_T = TypeVar("_T")


def start(memorandum: str | None = None) -> None:
    """Make JupyterLab behave as a build does: paths from the workspace, figures in house style.

    Parameters
    ----------
    memorandum
        One whose parameter file to apply, such as `south/gag-discards`. A build ignores it.
    """
    os.chdir(find_workspace(Path.cwd()) or ".")
    use_style()
    if "IPython" in sys.modules and HELPER not in sys.modules:
        # The extension reads parameter files, which nothing else in this package may know of.
        import_module("fishmemo.editing.in_lab").choose(memorandum)


def use_style() -> None:
    """Draw figures in the house style, which lays them out as they are made."""
    import matplotlib.style

    matplotlib.style.use(STYLE)
    _allow_tight_layout()


@cache
def _allow_tight_layout() -> None:
    """Matplotlib refuses another layout once a figure has a color bar. Ours then serves as well."""
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    original = Figure.tight_layout

    @wraps(original)
    def tight_layout(drawing: Figure, **settings: Any) -> None:
        if not isinstance(drawing.get_layout_engine(), ConstrainedLayoutEngine):
            original(drawing, **settings)

    Figure.tight_layout = tight_layout  # type: ignore[method-assign, assignment]


def parameters_for(function: Callable[..., Any], **instead: Any) -> dict[str, Any]:
    """The notebook's parameters that a function takes by keyword, as they stand, by their names.

    Those given here are passed `instead`.
    """
    variables, taken = vars(sys.modules["__main__"]), signature(function).parameters.values()
    names = [x.name for x in taken if x.kind == x.KEYWORD_ONLY and x.name in variables]
    return {name: variables[name] for name in names} | instead


def takes_exhibit(show_it: Callable[..., None]) -> Callable[..., None]:
    """Let the first argument be an exhibit: a mapping of arguments, which keywords override."""

    @wraps(show_it)
    def taking(*first: Any, **given: Any) -> None:
        if len(first) != 1 or not isinstance(exhibit := first[0], Mapping):
            return show_it(*first, **given)
        both = {"titles", "formats"} & set(exhibit) & set(given)
        return show_it(**{**exhibit, **given} | {x: {**exhibit[x], **given[x]} for x in both})

    return taking


class _Shown(str):
    """The text of a notice that the running notebook has shown already."""


def notice_at_once(text: str) -> str:
    """Show a warning now if a notebook is running, and return text that `notice` will not repeat.

    It is for a warning that must reach the memorandum whatever the notebook's own cells do.
    """
    if "IPython" not in sys.modules or sys.modules["IPython"].get_ipython() is None:
        return text
    notice(text)
    return _Shown(text)


def notice(text: str | Iterable[str], banner: str = "", routine: bool = False) -> None:
    """Put one warning or several above the summary, and the words of `banner` on every page.

    Warnings print in the order given, so give first the one most likely to change a decision.
    A `routine` notice, which only says how the work was done, prints below the summary.
    """
    for one in [text] if isinstance(text, str) else filter(None, text):
        if isinstance(one, _Shown):
            continue
        filled, below = fill(one), routine or isinstance(one, Routine)
        content = {"text": filled, "banner": banner or getattr(one, "banner", ""), "routine": below}
        show({NOTICE: content, "text/markdown": f"> {filled}"})


def describe(
    *,
    years: Iterable[int] = (),
    months: Iterable[int] = (),
    lacking: str = "",
    projected: bool = False,
    weight: str = "",
    scale: str | None = None,
    units: Mapping[str, Mapping[str, str | Mapping[str, Mapping[str, str]]]] | None = None,
    year_of: Mapping[str, Mapping[str, int | list[int]]] | None = None,
    facts: Iterable[Mapping[str, Any]] = (),
) -> None:
    """Say what the results cover, for `datapackage.json` and for memoranda that link to this one.

    Parameters
    ----------
    years, months
        The years of the results, and their months from 1 to 12 if they are for part of a year.
    lacking
        The part of a whole year that the results lack, in words such as `waves 1 and 2`.
    projected
        Whether those are years to come. A linked amount for any other year then gets a warning.
    weight
        `whole` or `gutted`, for the weights in a table whose column `unit` does not say.
    scale
        The survey scale that the amounts are on, such as `FES`.
    units
        By a table's label, the unit of each column that has one. `memo.table` can give these too.
        A unit that goes by another column is written as `{"sector": {"commercial": "lb", ...}}`.
    year_of
        By a table's label, the year that each column is for, if the table has no column `year`.
        A list of years says that the column is their total.
    facts
        What the results rest on, as plain values, for a document to compare among its chapters.
    """
    covers = {
        "years": sorted(map(int, years)),
        "months": sorted(map(int, months)),
        "lacking": lacking,
        "projected": projected,
        "weight": weight,
        "scale": scale,
    }
    description = {
        "covers": covers,
        "facts": [dict(fact) for fact in facts],
        "units": {label: dict(columns) for label, columns in (units or {}).items()},
        "year_of": {label: dict(columns) for label, columns in (year_of or {}).items()},
    }
    show({DESCRIPTION: description, "text/plain": ""})


def unused(names: Iterable[str], reason: str = "") -> None:
    """Say that some parameters could have no effect, such as those in a result's `unused`.

    The provenance lists those that were set, and the build warns of each that the memorandum's own
    file sets. `reason` follows the words "not used", as `without "trips"` does.
    """
    listed = [names] if isinstance(names, str) else names
    reasons = {str(name): getattr(name, "reason", "") or reason for name in listed}
    if reasons:
        show({UNUSED: reasons, "text/plain": ""})


def progress(items: Iterable[_T], label: str) -> Iterator[_T]:
    """The items of a slow loop, whose progress a build shows under a label."""
    listed = list(items)
    for position, item in enumerate(listed, 1):
        show({PROGRESS: {"label": label, "place": position, "count": len(listed)}})
        yield item


def show(bundle: dict[str, Any]) -> None:
    """Add an output to the cell. Outside a notebook there is nowhere to show it."""
    if "IPython" in sys.modules:
        from IPython.display import display

        display(bundle, raw=True)


def checked_label(label: str) -> str:
    """A label, which also names a file."""
    if not re.fullmatch(r"[a-z0-9]+([-_][a-z0-9]+)*", label):
        raise NotebookError(
            f'the label "{label}" may hold only lower-case letters, digits, - and _'
        )
    return label


def checked_place(place: Place, saved: bool = True) -> Place:
    """Where an exhibit goes. Only a table can be `saved` without being printed."""
    places = [name for name in get_args(Place) if saved or name != "saved"]
    if place not in places:
        raise NotebookError(f'the place "{place}" is not one of {", ".join(places)}')
    return place
