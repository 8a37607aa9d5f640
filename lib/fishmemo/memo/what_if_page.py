"""A panel in the HTML memorandum on which a reader tries options that were computed beforehand."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from fishmemo import exchange
from fishmemo.errors import NotebookError, suggestion
from fishmemo.memo.layout import ABSENT, texts
from fishmemo.memo.other_frames import as_pandas
from fishmemo.memo.prose import fill
from fishmemo.memo.session import checked_label, show, takes_exhibit
from fishmemo.memo.table_columns import is_numeric


@takes_exhibit
def what_if(
    data: pd.DataFrame,
    label: str,
    caption: str,
    *,
    controls: Mapping[str, str],
    values: Mapping[str, str],
    parts: str | None = None,
    places: Mapping[str, int] | None = None,
    goal: tuple[str, float, str] | None = None,
    words: str | None = None,
    snippets: str | None = None,
    heading: str = "",
    preset: str | None = None,
) -> None:
    """Let a reader of the HTML choose a row of `data` and see its values. Print leaves it out.

    Parameters
    ----------
    data
        One option a row. The panel opens on the first.
    controls, values
        The columns that a reader chooses by and those that are shown, each with its title.
    parts
        A column that divides the rows. The reader chooses one in each part, and the values are
        added, so they must be numbers that can be added.
    places
        The decimal places of a value that is a number. The default is none.
    goal
        A value's column, the least that it should be, and the goal's name, such as "the target".
    words
        A column that says in words what each row is.
    snippets, heading
        A column of text for the reader to copy, and the lines that go above it. In those,
        `{choice}` stands for a name that no other choice has.
    preset
        A control that sets the others. Changing one of those leaves it as it is, where it has such
        a row. Otherwise it goes back to its first value, if that has the row.
    """
    data = as_pandas(data)
    goal_column = goal[0] if goal else None
    _refuse_unknown_columns(data, label, [*controls, *values, parts, words, snippets, goal_column])
    _refuse_unclear_choices(data, label, controls, values, parts)
    if goal and goal[0] not in values:
        raise NotebookError(f'the what-if "{label}" has a goal for a value that it does not show')
    pool = _TextPool(data)
    panel: dict[str, Any] = {
        "part": pool.indices(parts),
        "controls": [
            {"title": title, "rows": pool.indices(name)} for name, title in controls.items()
        ],
        "values": [
            _shown_value(data, name, title, places or {}, pool) for name, title in values.items()
        ],
        "goal": goal and {"value": [*values].index(goal[0]), "least": goal[1], "name": goal[2]},
        "words": words and pool.indices(words),
        "snippets": snippets and pool.indices(snippets),
        "heading": heading,
        "preset": [*controls].index(preset) if preset and preset in controls else None,
    }
    content = {
        "label": checked_label(label),
        "caption": fill(caption),
        "panel": panel | {"texts": pool.texts()},
    }
    show({exchange.WHAT_IF: content, "text/plain": "The HTML memorandum has a what-if panel here."})


def _refuse_unknown_columns(data: pd.DataFrame, label: str, names: Sequence[str | None]) -> None:
    for name in filter(None, names):
        if name not in data:
            hint = suggestion(name, map(str, data.columns), otherwise="columns")
            raise NotebookError(f'the what-if "{label}" has no column "{name}".{hint}')


def _refuse_unclear_choices(
    data: pd.DataFrame,
    label: str,
    controls: Mapping[str, str],
    values: Mapping[str, str],
    parts: str | None,
) -> None:
    """Raise an error unless each choice leads to one row, and the parts' values can be added."""
    chosen_by = [*controls, parts] if parts else list(controls)
    if data.empty or data.duplicated(chosen_by).any():
        raise NotebookError(f'the what-if "{label}" needs one row for each choice of its controls')
    if parts and not all(is_numeric(data[name]) for name in values):
        raise NotebookError(f'the what-if "{label}" adds its parts, so its values must be numbers')


class _TextPool:
    """The texts of a panel. Each is kept once, and the rows refer to it by its index."""

    def __init__(self, data: pd.DataFrame) -> None:
        self._data = data
        self._index_of: dict[str, int] = {}

    def indices(self, name: str | None) -> list[int]:
        """Add a column's texts, and give each row's index. With no column, every text is empty."""
        found = texts(self._data[name], None, ABSENT) if name else [""] * len(self._data)
        return [self._index_of.setdefault(text, len(self._index_of)) for text in found]

    def texts(self) -> list[str]:
        return list(self._index_of)


def _shown_value(
    data: pd.DataFrame, name: str, title: str, places: Mapping[str, int], pool: _TextPool
) -> dict[str, Any]:
    """A value's column as the page holds it. A number that is not finite becomes None."""
    if not is_numeric(data[name]):
        return {"title": title, "places": None, "rows": pool.indices(name)}
    numbers = [float(f"{x:.12g}") if abs(x) < float("inf") else None for x in data[name]]
    return {"title": title, "places": places.get(name, 0), "rows": numbers}
