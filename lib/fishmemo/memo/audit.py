"""Compare each number that a document prints with the number that the notebook computes."""

import os
from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.exchange import CHANGED_VARIABLE, STATUSES
from fishmemo.formats import counted, number, words
from fishmemo.memo.audit_appendix import show_appendix
from fishmemo.memo.source import Erratum, chosen, read_source

COLUMNS = ["table", "row", "column", "published", "computed", "tolerance", "status", "note"]

# Floating-point error must not decide a value that lies exactly on its tolerance.
_SLACK = 1 + 1e-9


class Audit:
    """The comparison of a notebook's results with one published document.

    An audit is false, and does nothing, when there is no document or when `--set` has changed a
    parameter other than `as_published`.

    Parameters
    ----------
    source
        The document's description, a YAML file.
    as_published
        The notebook is repeating the document's slips.
    """

    def __init__(self, source: Path | None, as_published: bool = False) -> None:
        changed = set(os.environ.get(CHANGED_VARIABLE, "").split(",")) - {"", "as_published"}
        self.as_published = as_published
        self.citation = self.cite = ""
        self.errata: list[Erratum] = []
        self._active = source is not None and not changed
        if source is not None:
            description, printed = read_source(Path(source))
            self.citation, self.cite = description["citation"], description["cite"]
            self.errata = description.get("errata", []) if self._active else []
            self._rules = description.get("rules", [])
            self._printed = printed.assign(computed=np.nan, repeated=np.nan)

    def __bool__(self) -> bool:
        return self._active

    def compare(
        self,
        quantity: str,
        results: pd.DataFrame,
        keys: Sequence[str] = (),
        value: str | None = None,
        repeated: pd.DataFrame | None = None,
    ) -> pd.Series:
        """Record results, and say which of their rows differ from print.

        Parameters
        ----------
        quantity, keys
            A row answers the printed numbers whose `quantity` is this name and then the row's
            values in the `keys` columns, joined by slashes.
        value
            The column that holds the result, if it is not named as the quantity.
        repeated
            The same results with the document's slips repeated. A repeatable erratum explains a
            difference only where these agree with print.
        """
        if not self:
            return pd.Series(False, index=results.index)
        vars(self).pop("_judged", None)
        printed, names = self._printed, self._printed["quantity"].tolist()
        for column, frame in (("computed", results), ("repeated", repeated)):
            if frame is not None:
                pairs = zip(_names(quantity, frame, keys), frame[value or quantity], strict=True)
                # Of rows with the same keys, the first holds.
                found = {name: x if pd.notna(x) else np.nan for name, x in reversed(list(pairs))}
                answers = np.array([found.get(name, np.nan) for name in names], dtype=float)
                printed[column] = (answers * printed["scale"]).fillna(printed[column])
        differs = printed["computed"].notna() & ~self._agrees("computed")
        differing = set(compress(names, differs.tolist()))
        marks = [name in differing for name in _names(quantity, results, keys)]
        return pd.Series(marks, index=results.index, dtype=bool)

    def compare_values(self, **results: float) -> None:
        """Record single results, each under its quantity's name."""
        for quantity, result in results.items():
            self.compare(quantity, pd.DataFrame({quantity: [result]}))

    def printed(self, quantity: str) -> float:
        """A printed number, for prose that sets it beside the result. Percentages are shares."""
        row = self._printed[self._printed["quantity"] == quantity]
        if row.empty:
            raise KeyError(f"the source prints no {quantity}")
        return float(row["published"].iloc[0] / row["scale"].iloc[0])

    def cells(self, quantity: str = "*", table: str = "*") -> pd.DataFrame:
        """The audit's rows, or those that match patterns in which `*` stands for any text."""
        judged = self._judged
        return judged[chosen(judged, {"quantity": [quantity], "table": [table]})][COLUMNS]

    @property
    def counts(self) -> dict[str, int]:
        """The number of printed values with each status, and their `total`."""
        statuses = self._judged["status"]
        counts = {status: int((statuses == status).sum()) for status in STATUSES}
        return counts | {"total": len(statuses)}

    @property
    def advice(self) -> list[str]:
        """A paragraph for each erratum that changes the advice, for the summary.

        There are none while the audit has a mismatch: they describe the published analysis, and
        the run is then of some other.
        """
        if not self or self.counts["mismatch"]:
            return []
        undone = [e for e in self.errata if not (self.as_published and e.get("repeatable"))]
        return [erratum["advice"] for erratum in undone if "advice" in erratum]

    @property
    def byline(self) -> str:
        """Markdown for the title block, which cites the document."""
        return f"{'An' if self else 'Adapted from an'} independent reproduction of {self.citation}"

    @property
    def verdict(self) -> str:
        """Markdown for the summary, on how the results compare with print."""
        if not self:
            return ""
        counts = self.counts
        checked = counts["total"] - counts["input"] - counts["unavailable"]
        scope = f"{number(checked)} of {number(counts['total'])} printed numbers"
        if checked < counts["total"]:
            scope += "; the rest are inputs, or need unpublished data"
        return (
            f"@Sec-audit checks {scope}. It traces "
            f"{counted(counts['erratum'], 'difference')} to errata, and leaves "
            f"{words(counts['mismatch']) if counts['mismatch'] else 'none'} unexplained."
        )

    def show(self) -> None:
        """Show the appendix that compares the results with print, and save `audit.csv`."""
        if self:
            show_appendix(self._judged, COLUMNS, self.errata, self.as_published)

    @cached_property
    def _terms(self) -> pd.DataFrame:
        """Each cell's tolerance, note and status if it agrees. The first rule that fits holds."""
        rounding = self._printed["rounding"]
        terms = pd.DataFrame({"tolerance": rounding, "note": "", "status": "reproduced"})
        for rule in reversed(self._rules):
            cells = chosen(self._printed, rule)
            terms.loc[cells, "tolerance"] = rule.get("tolerance", rounding[cells])
            terms.loc[cells, ["note", "status"]] = rule["note"], rule.get("status", "reproduced")
        return terms

    def _agrees(self, column: str) -> pd.Series:
        gap = (self._printed[column] - self._printed["published"]).abs()
        return gap <= self._terms["tolerance"] * _SLACK

    @cached_property
    def _judged(self) -> pd.DataFrame:
        cells = self._printed.join(self._terms).assign(erratum=-1)
        given = cells["quantity"].isin(["input", "unavailable"])
        differs = ~given & ~self._agrees("computed")
        cells.loc[given, "status"] = cells["quantity"]
        cells.loc[given, "tolerance"] = np.nan
        cells.loc[differs, ["status", "note"]] = "mismatch", "Differs, for no known reason"
        cells.loc[differs & cells["computed"].isna(), "note"] = "The notebook did not compute it"
        for place, erratum in reversed(list(enumerate(self.errata))):
            explained = pd.Series(False, index=cells.index)
            for some in erratum.get("cells", []):
                explained |= chosen(cells, some)
            if erratum.get("repeatable") and self.as_published:
                cells.loc[explained & ~differs & ~given, "note"] = (
                    "With the slip repeated: " + (erratum["title"])
                )
                continue
            explained &= differs & cells["computed"].notna()
            if erratum.get("repeatable"):
                explained &= self._agrees("repeated")
            note = erratum.get("note", erratum["title"])
            cells.loc[explained, ["status", "note", "erratum"]] = "erratum", note, place
        return cells


def _names(quantity: str, results: pd.DataFrame, keys: Sequence[str]) -> list[str]:
    columns = [[_key(value) for value in results[key].tolist()] for key in keys]
    parts = zip([quantity] * len(results), *columns, strict=True)
    return ["/".join(part) for part in parts]


def _key(value: Any) -> str:
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else f"{value:g}" if isinstance(value, float) else str(value)
