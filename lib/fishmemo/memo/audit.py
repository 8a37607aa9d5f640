"""Compare each number that a document prints with the number that the notebook computes."""

import os
import sys
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.exchange import CHANGED_VARIABLE, FINDINGS_LABEL, STATUSES, escape
from fishmemo.formats import counted, number, words
from fishmemo.memo import findings, formulas, judging
from fishmemo.memo.audit_appendix import show_appendix
from fishmemo.memo.held import Holdings
from fishmemo.memo.prose import NotYetDefinedError
from fishmemo.memo.source import Erratum, chosen, figure_rows, read_source

COLUMNS = ["table", "row", "column", "published", "computed", "tolerance", "status", "note"]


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
        self.has_findings = self._shown = False
        self._active = source is not None and not changed
        self._variables = vars(sys.modules["__main__"])
        self._results: dict[str, dict[str, float]] = {"computed": {}, "repeated": {}}
        if source is not None:
            self._source = read_source(Path(source))
            description = self._source.description
            self.citation, self.cite = description["citation"], description["cite"]
            self.errata = description.get("errata", []) if self._active else []
            self.has_findings = self._active and bool(description.get("findings"))
            self._printed = self._source.printed.join(judging.terms(self._source))
            self._printed["found"] = self._found() if self._active else np.nan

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
        for column, frame in (("computed", results), ("repeated", repeated)):
            if frame is not None:
                pairs = zip(_names(quantity, frame, keys), frame[value or quantity], strict=True)
                # Of rows with the same keys, the first holds.
                found: dict[str, float] = {}
                for name, result in pairs:
                    found.setdefault(name, result)
                self._results[column] |= {k: float(x) for k, x in found.items() if pd.notna(x)}
        cells = self._printed.assign(computed=self._answers("computed"))
        differs = cells["computed"].notna() & ~judging.agrees(cells, "computed")
        differing = set(cells["quantity"][differs])
        marks = [name in differing for name in _names(quantity, results, keys)]
        return pd.Series(marks, index=results.index, dtype=bool)

    def compare_values(self, **results: float) -> None:
        """Record single results, each under its quantity's name."""
        for quantity, result in results.items():
            self.compare(quantity, pd.DataFrame({quantity: [result]}))

    def printed(self, quantity: str) -> float:
        """A printed number, for prose that sets it beside the result. Percentages are shares.

        Name it by its quantity, or by its place as `table|row|column`.
        """
        row = self._printed[self._printed["quantity"] == quantity]
        if row.empty:
            row = figure_rows(self._printed, quantity)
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
    def findings(self) -> pd.DataFrame:
        """Each `finding`: its `claim`, `printed` figure, `ours`, `verdict`, `basis`, `reason`."""
        if not self.has_findings:
            return pd.DataFrame()
        repeats_slips = self.as_published and any(x.get("repeatable") for x in self.errata)
        as_described = not (repeats_slips or self.counts["mismatch"])
        return findings.judge(
            self._source, self._judged, self._results["computed"], self._variables, as_described
        )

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
        """Markdown on how many of the results agree with print."""
        if not self:
            return ""
        counts, checks = self.counts, self._judged["check"].value_counts()
        recomputed, copied, unchecked = (checks.get(name, 0) for name in judging.CHECKS)
        return (
            f"Of {number(counts['total'])} printed numbers, @sec-audit recomputes "
            f"{number(recomputed)}, checks {number(copied)} only as transcriptions, and "
            f"{f'cannot check {number(unchecked)}' if unchecked else 'skips none'}. It traces "
            f"{counted(counts['erratum'], 'difference')} to errata, and leaves "
            f"{words(counts['mismatch']) if counts['mismatch'] else 'none'} unexplained."
        )

    @property
    def summary(self) -> str:
        """Markdown for the summary.

        With findings, it is the document's question, how its findings fare, the chief caveat, its
        advice, the errata that bear on that, and what we added. Without findings, it is the errata
        and the `verdict`.
        """
        if not self.has_findings:
            return "\n\n".join([*self.advice, self.verdict])
        self._wait_for_results()
        told = self._source.description
        verdicts = escape(findings.in_words(self.findings, self._source.noun))
        paragraphs = [f"{told.get('question', '').strip()} {verdicts} (@tbl-{FINDINGS_LABEL})."]
        if "caveat" in told:
            paragraphs.append(told["caveat"])
        if "advice" in told:
            paragraphs.append(f"**The document's advice.** {told['advice']}")
        paragraphs += self.advice
        if "additions" in told and not self.counts["mismatch"]:
            paragraphs.append(f"**What we add.** {told['additions']}")
        return "\n\n".join(paragraphs)

    @property
    def conclusions(self) -> str:
        """Markdown on the document's conclusions, management advice and research needs."""
        text = self._source.description.get("conclusions", "") if self else ""
        if text:
            self._wait_for_results()
        return text

    def show(self) -> None:
        """Put the findings on page one, show the appendix on print, and save `audit.csv`."""
        self._shown = True
        if self:
            show_appendix(self._source, self._judged, COLUMNS, self.as_published, self.findings)

    def _wait_for_results(self) -> None:
        """Put off the prose that asks, which is then filled when the notebook ends."""
        if not self._shown:
            raise NotYetDefinedError("the document's findings need a call to audit.show()")

    def _found(self) -> list[float]:
        """The values held for the printed numbers, before the notebook can change a parameter."""
        holdings, cells = Holdings(self._variables), self._printed
        return [
            scale * holdings.value(held, value / scale) if held else np.nan
            for held, value, scale in cells[["held", "published", "scale"]].to_numpy()
        ]

    def _answers(self, column: str) -> pd.Series:
        known = self._results[column]
        answers = np.array([known.get(x, np.nan) for x in self._printed["quantity"].tolist()])
        return self._printed["scale"] * answers

    @cached_property
    def _judged(self) -> pd.DataFrame:
        cells, known = self._printed.copy(), dict[str, float]()
        for column, results in self._results.items():
            known |= results
            cells[column] = self._answers(column)
            if self and results:
                worked = formulas.evaluate(self._source, known, self._variables)
                cells[column] = worked.fillna(cells[column])
        return judging.judge(self._source, cells, self.as_published)


def _names(quantity: str, results: pd.DataFrame, keys: Sequence[str]) -> list[str]:
    columns = [[_key(value) for value in results[key].tolist()] for key in keys]
    parts = zip([quantity] * len(results), *columns, strict=True)
    return ["/".join(part) for part in parts]


def _key(value: Any) -> str:
    if isinstance(value, str):
        return value
    return "" if pd.isna(value) else f"{value:g}" if isinstance(value, float) else str(value)
