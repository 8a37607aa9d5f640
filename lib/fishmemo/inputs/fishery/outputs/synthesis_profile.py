"""Stock Synthesis's `SPR/YPR_Profile`, which gives the F behind each of its reference points."""

import re

from fishmemo.inputs.fishery.outputs.assessment import Assessment
from fishmemo.inputs.fishery.outputs.report_file import ReportFile

# The program's `SS_write_report.tpl` runs the profile in loops, and these are its reference points.
_LOOPS = {"4": "SPR target", "5": "Biomass target", "6": "MSY"}
_HEADER = "SPRloop Iter Bycatch Fmult "


def set_multipliers(found: Assessment, file: ReportFile) -> None:
    """Give a run its `projection_f` and `bycatch_fleets`. Version 3.24 prints neither."""
    if not (section := re.search(rf"(?ms)^({_HEADER}.*?)$(.*?)(?=^\s*$|\Z)", file.text)):
        return
    titles = section[1].split()
    # By loop, and by whether the fleets with a fixed F fish ("1") or not ("0").
    rows = {
        (cells[0], cells[2]): dict(zip(titles, cells, strict=False))
        for cells in map(str.split, section[2].splitlines())
        if len(cells) > 3 and cells[0] in _LOOPS
    }
    for (loop, _), row in rows.items():
        is_f01 = _LOOPS[loop] == "Biomass target" and "F0.1" in found.points.index
        found.projection_f["F0.1" if is_f01 else _LOOPS[loop]] = float(row["Fmult"])
    without, with_bycatch = (rows.get(("4", kind), {}) for kind in "01")
    for title in without.keys() & with_bycatch.keys():
        fleet = re.fullmatch(r".*\((\d+)\)Dead", title)
        if fleet and float(without[title]) == 0 < float(with_bycatch[title]):
            found.bycatch_fleets.add(fleet[1])
