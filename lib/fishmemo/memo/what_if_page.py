"""A panel in the HTML memorandum on which a reader tries options that were computed beforehand."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fishmemo import exchange
from fishmemo.errors import NotebookError, suggestion
from fishmemo.memo.layout import ABSENT, texts
from fishmemo.memo.prose import fill
from fishmemo.memo.session import checked_label, show, takes_exhibit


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
        A control that sets the others. They then offer only what it has rows for, and leave it as
        it is.
    """
    for name in filter(None, [*controls, *values, parts, words, snippets, goal and goal[0]]):
        if name not in data:
            hint = suggestion(name, map(str, data.columns), otherwise="columns")
            raise NotebookError(f'the what-if "{label}" has no column "{name}".{hint}')
    numeric = [data[name].dtype.kind in "iuf" for name in values]
    if data.empty or data.duplicated([*controls, *filter(None, [parts])]).any():
        raise NotebookError(f'the what-if "{label}" needs one row for each choice of its controls')
    if parts and not all(numeric):
        raise NotebookError(f'the what-if "{label}" adds its parts, so its values must be numbers')
    if goal and goal[0] not in values:
        raise NotebookError(f'the what-if "{label}" has a goal for a value that it does not show')
    known: dict[str, int] = {}

    def column(name: str | None) -> list[int]:
        """Each text is kept once, and named by its place."""
        found = texts(data[name], None, ABSENT) if name else [""] * len(data)
        return [known.setdefault(text, len(known)) for text in found]

    def numbers(name: str) -> list[float | None]:
        return [float(f"{x:.12g}") if abs(x) < float("inf") else None for x in data[name]]

    panel: dict[str, Any] = {
        "part": column(parts),
        "controls": [{"title": title, "rows": column(name)} for name, title in controls.items()],
        "values": [
            {
                "title": title,
                "places": (places or {}).get(name, 0) if number else None,
                "rows": numbers(name) if number else column(name),
            }
            for (name, title), number in zip(values.items(), numeric, strict=True)
        ],
        "goal": goal and {"value": [*values].index(goal[0]), "least": goal[1], "name": goal[2]},
        "words": words and column(words),
        "snippets": snippets and column(snippets),
        "heading": heading,
        "preset": [*controls].index(preset) if preset and preset in controls else None,
        "label": label,
    }
    content = {
        "label": checked_label(label),
        "caption": fill(caption),
        "panel": panel | {"texts": list(known)},
    }
    show({exchange.WHAT_IF: content, "text/plain": "The HTML memorandum has a what-if panel here."})
