"""What other assessment programs write: Stock Synthesis, BAM, ASAP and NOAA's VPA."""

import re
from pathlib import Path

import numpy as np

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs.assessment import Assessment
from fishmemo.inputs.fishery.outputs.noaa_vpa import from_vpa
from fishmemo.inputs.fishery.outputs.r_dump import read_dump
from fishmemo.inputs.fishery.outputs.r_lists import Contents, from_asap, from_bam
from fishmemo.inputs.fishery.outputs.report_file import ReportFile
from fishmemo.inputs.fishery.outputs.synthesis import from_synthesis
from fishmemo.inputs.text import decode, read_bytes

__all__ = ["Assessment", "read_assessment", "read_with_source"]

MOST_BYTES = 300 * 2**20


def read_assessment(path: Path) -> Assessment:
    """The results in a `Report.sso` or an `.rdat` file, whatever its name."""
    return read_with_source(path)[0]


def read_with_source(path: Path) -> tuple[Assessment, Contents | ReportFile]:
    """The results, and the file's own tables."""
    text = decode(read_bytes(Path(path), MOST_BYTES), str(path))
    try:
        with np.errstate(all="ignore"):
            found, source = _by_content(Path(path), text)
    except (ValueError, TypeError, KeyError, IndexError, AttributeError, OverflowError) as error:
        raise UserError(
            f"{path}: its tables do not fit together, so it may be damaged ({error})"
        ) from None
    series = found.series
    if series.empty or series.index.has_duplicates or not series["ssb"].iloc[-1] > 0:
        raise UserError(f"{path}: expected each year once, and a spawning stock in the last")
    return found, source


def _by_content(path: Path, text: str) -> tuple[Assessment, Contents | ReportFile]:
    if re.match(r"(?:\s++|#[^\n]*+)*+(structure|list)\s*\(", text):
        contents = Contents(read_dump(path, text), path)
        if contents.has("t.series"):
            return from_bam(contents), contents
        if contents.has("F.report"):
            return from_asap(contents), contents
        if contents.has("fcalc"):
            return from_vpa(contents), contents
        raise UserError(
            f'{path}: a list from R, with neither BAM\'s "t.series", ASAP\'s "F.report" nor the '
            '"fcalc" of NOAA\'s VPA'
        )
    if re.search(r"Stock_Synthesis|SS-V3|#V3\.|DERIVED_QUANTITIES", text[:20_000]):
        file = ReportFile(path, text)
        return from_synthesis(file), file
    raise UserError(
        f"{path}, line 1: expected Stock Synthesis's Report.sso, or the .rdat file of BAM or ASAP"
    )
