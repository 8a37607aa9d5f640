"""Where an assessment leaves its stock, as the start of a projection."""

from pathlib import Path

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.outputs import Assessment, read_with_source
from fishmemo.inputs.fishery.outputs.report_file import ReportFile
from fishmemo.inputs.fishery.stocks.from_r import from_asap, from_bam
from fishmemo.inputs.fishery.stocks.from_synthesis import from_synthesis
from fishmemo.inputs.fishery.stocks.from_tables import from_tables
from fishmemo.inputs.fishery.stocks.start import Start

__all__ = ["Start", "points_as_projected", "read_start"]


def read_start(path: Path) -> Start:
    """From BAM's, Stock Synthesis's or ASAP's output, or the folder of a built `sca_fit`."""
    if path.is_dir():
        return from_tables(path)
    run, source = read_with_source(path)
    if run.at_age is None or run.numbers.empty:
        cause = run.lacking or "the file has no numbers at age"
        raise UserError(f"{path}: its stock cannot be projected, because {cause}")
    try:
        if isinstance(source, ReportFile):
            return from_synthesis(run, source)
        if source.has("t.series") or source.has("F.report"):
            return (from_bam if source.has("t.series") else from_asap)(run, source)
    except (KeyError, IndexError, ValueError) as error:
        raise UserError(
            f"{path}: its stock cannot be projected, because it lacks a table that is needed "
            f"({error})"
        ) from None
    raise UserError(f"{path}: the output of {run.program} cannot be projected")


def points_as_projected(run: Assessment) -> dict[str, float]:
    """The F of a run's reference points, on the scale that a projection of it would use.

    For a run that cannot be projected, it is only what the file itself gives on that scale.
    """
    try:
        return read_start(run.path).f_by_point()
    except UserError:
        return run.projection_f
