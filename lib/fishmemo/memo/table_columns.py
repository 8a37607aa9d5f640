"""Work out which of a frame's columns a table shows, in what role and under what header."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile

import pandas as pd

from fishmemo import headings
from fishmemo.errors import NotebookError, near_names, suggestion
from fishmemo.memo.layout import Format, Title, path

# A notebook gives columns with their headers, or as a plain list, or not at all.
Requested = Mapping[str, Title] | Sequence[str] | None


@dataclass(frozen=True)
class Columns:
    """The columns that a table shows, by role, with their headers. `table` explains the roles."""

    rows: Mapping[str, Title]
    values: Mapping[str, Title]
    across: Mapping[str, str]
    bands: str | None

    @property
    def names(self) -> list[str]:
        """Every column that the table shows, in any role."""
        bands = [self.bands] if self.bands else []
        return [*self.rows, *self.values, *self.across, *bands]

    @property
    def keys(self) -> list[str]:
        """The columns that say which observation a value belongs to."""
        return [name for name in self.names if name not in self.values]


def with_index(frame: pd.DataFrame) -> pd.DataFrame:
    """The frame with its index as columns, unless the index only counts the rows."""
    index = frame.index
    counts = index.dtype.kind in "iu" and index.equals(pd.RangeIndex(len(index)))
    if index.names == ["file_row"] or (index.names == [None] and (counts or index.empty)):
        return frame
    # Levels with no name still need different ones.
    names = [" " * level if name is None else name for level, name in enumerate(index.names)]
    return frame.reset_index(names=names, allow_duplicates=True).set_axis(index)


def index_columns(frame: pd.DataFrame) -> list[str]:
    """The names of the columns that `with_index` puts in front of the frame's own."""
    whole = with_index(frame)
    added = whole.shape[1] - frame.shape[1]
    return list(whole.columns[:added])


def is_numeric(column: pd.Series) -> bool:
    return column.dtype.kind in "iuf"


def naming_columns(data: pd.DataFrame, values: Requested, bands: str | None) -> list[str]:
    """The columns that name the rows, which are those that stand before the first of numbers."""
    taken = [*(values or ()), bands]
    leading = takewhile(lambda name: name == "year" or not is_numeric(data[name]), data)
    return [name for name in leading if name not in taken]


def usual_formats(
    rows: Requested, values: Requested, across: Requested, bands: str | None
) -> dict[str, Format]:
    """The format that `headings.py` gives to each of these columns, if it gives one."""
    names = [*(rows or ()), *(values or ()), *(across or ())]
    if bands:
        names.append(bands)
    usual = {name: headings.of(name)[1] for name in names}
    return {name: form for name, form in usual.items() if form is not None}


def choose_columns(
    data: pd.DataFrame,
    rows: Requested,
    values: Requested,
    across: Requested,
    bands: str | None,
    stack: bool,
    titles: Mapping[str, Title] | None,
) -> tuple[pd.DataFrame, Columns]:
    """The frame to print from, and its columns by role. It has its index as columns if needed."""
    if across and not stack and isinstance(values, Sequence) and len(values) == 1:
        # The headers that go across say enough, so a lone value has none of its own.
        values = {values[0]: ""}
    titles = titles or {}
    row_titles = _titled(rows, data, titles)
    value_titles = _titled(values, data, titles)
    across_titles = _on_one_line(_titled(across, data, titles))
    if rows is None and values is None:
        data = with_index(data)
        value_titles = {name: name for name in data.columns if name != bands}
    elif rows is None and not across_titles:
        row_titles = {name: name for name in index_columns(data) if name not in value_titles}
        data = with_index(data)
    elif _only_in_index(data) & {*row_titles, *value_titles, *across_titles, bands}:
        data = with_index(data)
    return data, Columns(row_titles, value_titles, across_titles, bands)


def _only_in_index(data: pd.DataFrame) -> set[str]:
    """The names of the index's levels that are not also columns."""
    return set(index_columns(data)) - set(data)


def _on_one_line(titles: Mapping[str, Title]) -> dict[str, str]:
    """The headers, with each joined to any group header above it."""
    return {name: " ".join(path(title)) for name, title in titles.items()}


def _titled(
    requested: Requested, data: pd.DataFrame, titles: Mapping[str, Title]
) -> Mapping[str, Title]:
    """Each column with its header. A plain list loses its empty columns, unless all are empty."""
    if requested is None:
        return {}
    if not isinstance(requested, Sequence):
        return requested
    names = [requested] if isinstance(requested, str) else list(dict.fromkeys(requested))
    kept = [name for name in names if not _is_empty(data, name)] or names
    usual = {name: headings.of(name, data.attrs)[0] for name in kept}
    return {name: titles.get(name, title) for name, title in usual.items()}


def _is_empty(data: pd.DataFrame, name: str) -> bool:
    """Whether the frame has this column and some rows, but no value in any of them."""
    if name not in data or len(data) == 0:
        return False
    return bool((data[name].isna() | data[name].eq("")).all())


def refuse_misspelled_formats(
    data: pd.DataFrame, label: str, columns: Columns, formatted: Collection[str], known: pd.Index
) -> None:
    """Raise an error for a format that was probably meant for a column that has none.

    Any other format for a name that is not `known` is allowed, since tables may share formats.
    """
    unformatted = {str(name) for name in {*columns.rows, *columns.values} - set(formatted)}
    for name in formatted:
        if name in known:
            continue
        if unformatted.intersection(near_names(str(name), map(str, data.columns))):
            hint = suggestion(str(name), map(str, data.columns))
            raise NotebookError(f'the table "{label}" has no column "{name}" to format.{hint}')


def refuse_unknown_columns(data: pd.DataFrame, label: str, columns: Columns) -> None:
    """Raise an error for the first column that the table should show and the frame lacks."""
    for name in columns.names:
        if name not in data:
            hint = suggestion(str(name), map(str, data.columns), otherwise="columns")
            raise NotebookError(f'the table "{label}" has no column "{name}".{hint}')
