"""The sections and tables of Stock Synthesis's `Report.sso`, from version 3.24 on."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from fishmemo.errors import UserError

# A table's header is within this many lines of its section's name.
_HEADER_WITHIN = 40
# What older versions call some columns.
_RENAMED = {"year": "yr", "gender": "sex", "name": "fleet_name", "age": "int_age"}
_BLANK = re.compile(r"_|NA|&|[-+]?(nan(\(\w*\))?|inf|1\.#[A-Z]+\w*([-+]\d+)?)", re.IGNORECASE)


class ReportFile:
    """Finds a table by its section, and names the line of anything wrong in it."""

    def __init__(self, path: Path, text: str) -> None:
        self.path, self.text, self.lines = path, text, text.split("\n")
        self.starts: dict[str, int] = {}
        self.promised = set(re.findall(r"(?m)^[XY] (\w+)", text[:30_000].casefold()))
        for number, line in enumerate(self.lines):
            if line[:1].isalpha():
                self.starts.setdefault(line.split(None, 1)[0].casefold(), number)
        if self.lines[-1].strip():
            raise self.cut_short()

    def cut_short(self, lacking: str = "") -> UserError:
        last = len(self.lines) - (not self.lines[-1].strip())
        return UserError(
            f"{self.path}, line {last}: the file ends here{lacking}, so it was cut short"
        )

    def setting(self, *names: str) -> str:
        """What follows the first of some labels to start a line, or ""."""
        found = (
            re.search(rf"(?im)^{re.escape(name)}[ \t]*([^\r\n]*)", self.text) for name in names
        )
        return next((match[1].strip() for match in found if match), "")

    def number(self, *names: str, otherwise: float = np.nan) -> float:
        match = re.match(r"[-+]?[\d.]+(e[-+]?\d+)?", self.setting(*names))
        return float(match[0]) if match else otherwise

    def table(
        self,
        section: str,
        needed: Sequence[str],
        numbers: Sequence[str] = (),
        required: bool = False,
        ages: bool = False,
    ) -> pd.DataFrame:
        """The rows under the first header that has the `needed` columns, indexed by line.

        Headers are in lower case, and ages are whole numbers. The columns named in `numbers`, and
        with `ages` those, are numbers if they are there. A table that is absent is empty.
        """
        longer_names = tuple(f"{section.casefold()}_{end}" for end in ("uses", "with_cv"))
        found = (
            x
            for name, x in self.starts.items()
            if name == section.casefold() or name.startswith(longer_names)
        )
        if (start := next(found, None)) is None:
            if required or (
                section.casefold() in self.promised and section in ("NUMBERS_AT_AGE", "F_AT_AGE")
            ):
                raise self.cut_short(f" with no {section}")
            return pd.DataFrame(columns=[*needed])
        for place in range(start, min(start + _HEADER_WITHIN, len(self.lines))):
            titles = [_RENAMED.get(x, x) for x in self.lines[place].casefold().split()]
            if set(needed) <= set(titles):
                return self._rows(place, titles, needed, numbers, ages)
            if not titles and place > start + 1:
                break
        if required:
            raise UserError(
                f"{self.path}, line {start + 1}: {section} has no header with {', '.join(needed)}"
            )
        return pd.DataFrame(columns=[*needed])

    def _rows(
        self,
        header: int,
        titles: list[str],
        needed: Sequence[str],
        numbers: Sequence[str],
        ages: bool,
    ) -> pd.DataFrame:
        numeric = [x for x in dict.fromkeys(titles) if x in numbers or (ages and x.isdigit())]
        places = {
            x: titles.index(x)
            for x in (*needed, *numeric, "era", "fleet_name", "use")
            if x in titles
        }
        rows = {}
        for place in range(header + 1, len(self.lines)):
            if place == len(self.lines) - 1:
                raise self.cut_short()
            cells = self.lines[place].split()
            if not cells or cells[0].startswith("#") or cells[0].lower().startswith("note"):
                break
            if len(cells) <= max(places.values()):
                raise UserError(
                    f"{self.path}, line {place + 1}: {len(cells)} fields, where the header has "
                    f"{len(titles)}"
                )
            rows[place + 1] = [cells[x] for x in places.values()]
        table = pd.DataFrame(list(rows.values()), list(rows), list(places), dtype=object)
        for name in numeric:
            values = pd.to_numeric(table[name], errors="coerce").astype(float)
            for line, cell in table[name][values.isna()].items():
                if not _BLANK.fullmatch(cell):
                    raise UserError(
                        f'{self.path}, line {line}, column "{name}": expected a number, found '
                        f'"{cell[:30]}"'
                    )
            table[name] = values.where(np.isfinite(values))
        return table.rename(columns=lambda x: int(x) if x.isdigit() else x)
