"""How a table changed as a reader sees it: its headings, its rounded numbers and its bold."""

from collections.abc import Sequence

from fishmemo import exchange
from fishmemo.compare.cells import Saved, distinct, table_changes
from fishmemo.compare.pairing import paired_columns

# The name under which a row's subheading is compared.
_BAND = "(subheading)"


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
            bold = " (bold)" if n in row["bold"] else ""
            columns[name].append(text + dagger + bold)
    return Saved({name: cells for name, cells in columns.items() if band or name != _BAND})
