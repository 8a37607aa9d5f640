"""Give each printed number its status. Nothing here runs a notebook, so stored results will do."""

import numpy as np
import pandas as pd

from fishmemo.memo.source import GIVEN, PLACE, Source, chosen

# Floating-point error must not decide a value that lies exactly on its tolerance.
_SLACK = 1 + 1e-9
# Pins are written to seven significant digits.
_PIN = 1e-6

SLIP_REPEATED = "With the slip repeated"
CHECKS = ("recomputed", "transcription", "none")


def terms(source: Source) -> pd.DataFrame:
    """Each cell's note, status if it agrees, and any `bound` set by hand. The first rule holds."""
    printed = source.printed
    found = pd.DataFrame({"bound": np.nan, "note": "", "status": "reproduced"}, printed.index)
    for rule in reversed(source.description.get("rules", [])):
        values = rule.get("tolerance", np.nan), rule["note"], rule.get("status", "reproduced")
        found.loc[chosen(printed, rule), ["bound", "note", "status"]] = values
    return found


def tolerance(cells: pd.DataFrame, column: str) -> pd.Series:
    """A cell's `bound`, or else its own rounding and what that of the inputs adds toward print."""
    carried = cells["above"].where(cells["published"] > cells[column], cells["below"])
    return cells["bound"].fillna(cells["rounding"] + carried)


def agrees(cells: pd.DataFrame, column: str) -> pd.Series:
    """Whether a column's values lie within their tolerance of print."""
    return (cells[column] - cells["published"]).abs() <= tolerance(cells, column) * _SLACK


def judge(source: Source, cells: pd.DataFrame, as_published: bool = False) -> pd.DataFrame:
    """The cells with their `status`, `tolerance`, `note`, `check` and the place of any `erratum`.

    `cells` is the printed numbers and their `terms`, with the values `computed`, `repeated` with
    the document's slips, and `found` where they are held.
    """
    cells = cells.assign(erratum=-1, tolerance=tolerance(cells, "computed"))
    given, held = cells["quantity"].isin(GIVEN), cells["held"] != ""
    differs = ~given & ~agrees(cells, "computed")
    copied = (given & held) | (~given & (cells["status"] == "consistent"))
    cells["check"] = np.select([copied, given], CHECKS[1:], CHECKS[0])
    cells.loc[given, "status"] = cells["quantity"]
    cells.loc[differs, ["status", "note"]] = "mismatch", "Differs, for no known reason"
    cells.loc[differs & cells["computed"].isna(), "note"] = "The notebook did not compute it"
    _explain(source, cells, differs, as_published)
    altered = held & ~np.isclose(cells["found"], cells["published"], rtol=1e-12, atol=0)
    cells.loc[altered, ["status", "erratum"]] = "mismatch", -1
    cells.loc[altered, "note"] = "Not the value in " + cells["held"]
    cells.loc[given | altered, "computed"] = cells["found"]
    cells.loc[given | altered, "tolerance"] = held.map({True: 0.0, False: np.nan})
    return cells


def _explain(source: Source, cells: pd.DataFrame, differs: pd.Series, as_published: bool) -> None:
    """Mark the differences that an erratum accounts for."""
    pins = None
    if source.pins is not None:
        pins = cells[PLACE].merge(source.pins, how="left").set_axis(cells.index)
    for position, erratum in reversed(list(enumerate(source.description.get("errata", [])))):
        listed = pd.Series(False, index=cells.index)
        for some in erratum.get("cells", []):
            listed |= chosen(cells, some)
        if pins is not None:
            listed = pins["erratum"] == erratum.get("name", "")
        if erratum.get("repeatable") and as_published:
            agreeing = listed & ~differs & ~cells["quantity"].isin(GIVEN)
            cells.loc[agreeing, "note"] = f"{SLIP_REPEATED}: {erratum['title']}"
            continue
        if pins is not None:
            as_pinned = (cells["published"] == pins["published"]) & np.isclose(
                cells["computed"], pins["computed"], rtol=_PIN, atol=1e-12
            )
            if (moved := listed & ~as_pinned).any():
                cells.loc[moved, ["status", "note"]] = "mismatch", "Not as its erratum was pinned"
            listed &= as_pinned
        explained = listed & differs & cells["computed"].notna()
        if erratum.get("repeatable"):
            explained &= agrees(cells, "repeated")
        if explained.any():
            note = erratum.get("note", erratum["title"])
            cells.loc[explained, ["status", "note", "erratum"]] = "erratum", note, position
