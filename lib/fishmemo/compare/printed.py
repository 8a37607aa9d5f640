"""How a table changed as a reader sees it: its headings, its rounded numbers and its bold."""

from collections.abc import Iterator, Sequence

from fishmemo import exchange
from fishmemo.compare.cells import Saved, distinct, table_changes
from fishmemo.compare.pairing import paired_columns, paired_rows
from fishmemo.formats import listing

# The name under which a row's subheading is compared.
_BAND = "(subheading)"
_BOLD = " (bold)"


def heading_changes(old: exchange.Table, new: exchange.Table) -> list[str]:
    """A line for each column that is printed under another heading."""
    was, now = _headings(old), _headings(new)
    pairs = paired_columns([(x,) for x in was], [(x,) for x in now])
    return [f'heading "{was[b]}" -> "{now[a]}"' for a, b in pairs.items() if was[b] != now[a]]


def printed_changes(old: exchange.Table, new: exchange.Table) -> list[str]:
    """As `table_changes`, of the cells as a reader sees them, under the new headings."""
    was, now = _headings(old), _headings(new)
    for after, before in paired_columns([(x,) for x in was], [(x,) for x in now]).items():
        was[before] = now[after]
    keys = [_BAND, *now[: new["stub"]]]
    return table_changes(_printed(old, was), _printed(new, now), keys)


def bold_changes(old: exchange.Table, new: exchange.Table) -> Iterator[str]:
    """A line for each row that is in both tables, and has gained or lost bold type."""
    was, now = (_printed(table, _headings(table)) for table in (old, new))
    old_keys, new_keys = (
        [name for name in (_BAND, *_headings(table)[: table["stub"]]) if name in saved.columns]
        for table, saved in ((old, was), (new, now))
    )
    names = now.row_names(new_keys)
    for after, before in paired_rows(was.names(old_keys), now.names(new_keys)).items():
        had, has = (
            {n for n, cells in enumerate(saved.columns.values()) if cells[row].endswith(_BOLD)}
            for saved, row in ((was, before), (now, after))
        )
        for columns, words in ((has - had, "now bold"), (had - has, "no longer bold")):
            if columns and len(was.columns) == len(now.columns):
                headings = listing([*now.columns][n] for n in sorted(columns))
                yield f"{names[after].replace(_BOLD, '')}: {headings} {words}"


def _headings(table: exchange.Table) -> list[str]:
    levels = ([x["text"] for x in level for _ in range(x["span"])] for level in table["header"])
    names = [": ".join(filter(None, path)) for path in zip(*levels, strict=True)]
    return distinct(names)


def _printed(table: exchange.Table, headings: Sequence[str]) -> Saved:
    """The printed cells. A row's subheading is a column, if the table has subheadings."""
    columns: dict[str, list[str]] = {name: [] for name in [_BAND, *headings]}
    band = ""
    for row in table["rows"]:
        band = row["band"] or band
        columns[_BAND] += [band] if row["cells"] else []
        for n, (name, text) in enumerate(zip(headings, row["cells"], strict=False)):
            dagger = "\u2020" if n in row["marked"] else ""
            bold = _BOLD if n in row["bold"] else ""
            columns[name].append(text + dagger + bold)
    return Saved({name: cells for name, cells in columns.items() if band or name != _BAND})
