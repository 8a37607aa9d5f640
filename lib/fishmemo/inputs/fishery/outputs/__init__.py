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

__all__ = ["MOST_BYTES", "Assessment", "is_output", "read_assessment", "read_with_source"]

MOST_BYTES = 300 * 2**20
_R_LIST = r"(?:\s++|#[^\n]*+)*+(structure|list)\s*\("
_SYNTHESIS = r"Stock_Synthesis|SS-V3|#V3\.|DERIVED_QUANTITIES"
_HEAD = 20_000


def is_output(data: bytes) -> bool:
    """Whether a file starts as one of these programs' outputs does, and so is not a table."""
    head = data[:_HEAD].decode("utf-8-sig", errors="ignore")
    return bool(re.match(_R_LIST, head) or re.search(_SYNTHESIS, head))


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
    if re.match(_R_LIST, text):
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
    if re.search(_SYNTHESIS, text[:_HEAD]):
        file = ReportFile(path, text)
        return from_synthesis(file), file
    raise UserError(
        f"{path}, line 1: expected Stock Synthesis's Report.sso, or the .rdat file of BAM or ASAP"
    )
