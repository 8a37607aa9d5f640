"""What a memorandum was given and did not use: parameters, shared keys and columns."""

import re
from collections.abc import Collection, Iterator, Mapping
from difflib import SequenceMatcher
from pathlib import Path, PurePosixPath
from typing import TYPE_CHECKING, Any

from fishmemo.exchange import UNUSED
from fishmemo.formats import listing
from fishmemo.inputs import settled
from fishmemo.inputs.unused_columns import other_species, other_units
from fishmemo.workspace import portable

if TYPE_CHECKING:
    from fishmemo.pipeline.execute import Execution
    from fishmemo.pipeline.plan import Plan

# Two names are alike if difflib gives them this ratio, as it does `closure` and `closures`.
_ALIKE = 0.88


def on_shared_keys(
    not_taken: Mapping[str, str], unset: Collection[str], notebook: str
) -> list[str]:
    """A warning for each shared key that resembles a parameter of this notebook which is `unset`.

    `not_taken` gives the file that holds each key that the notebook lacks.
    """
    return [
        f'{file}: "{key}" is not used by {notebook}. It takes '
        f"{listing(map(_quoted, alike))}, which differs in meaning and is not set."
        for key, file in not_taken.items()
        if (alike := [name for name in unset if _are_alike(key, name)])
    ]


def _quoted(name: str) -> str:
    return f'"{name}"'


def _are_alike(first: str, second: str) -> bool:
    """Such as `bag_limit` and `bag_limits`, or `years` and `baseline_years`."""
    return (
        SequenceMatcher(None, first, second).ratio() >= _ALIKE
        or first.endswith(f"_{second}")
        or second.endswith(f"_{first}")
        or (first.startswith("current_") and second.startswith("current_"))
    )


def unused_parameters(plan: "Plan", run: "Execution") -> dict[str, str]:
    """Each parameter that was set and that the notebook says could have no effect.

    Each has a phrase such as `not used without "trips"`. One that `background` prints is used.
    """
    outputs = (x for cell in run.notebook.cells for x in cell.get("outputs", ()))
    said = [x["data"][UNUSED] for x in outputs if UNUSED in x.get("data", {})]
    reasons = {name: reason for some in reversed(said) for name, reason in some.items()}
    # Any cell may read a file, so only the whole run can tell whether `reading` had a use.
    reasons.pop("reading", None)
    if isinstance(plan.values.get("reading"), Mapping) and not run.reading_used:
        reasons["reading"] = settled.NOTHING_TO_SETTLE
    prose = " ".join(value for value in plan.values.values() if isinstance(value, str))
    printed = re.findall(r"\w+", " ".join(re.findall(r"\{\{.*?\}\}", prose, re.DOTALL)))
    return {
        name: f"not used {reasons[name]}".replace("used since", "used, since").strip()
        for name in plan.origins
        if name in reasons and name not in printed
    }


def warnings(plan: "Plan", run: "Execution") -> Iterator[str]:
    """On what the memorandum's own file sets to no effect. A shared file serves others too."""
    for name, phrase in unused_parameters(plan, run).items():
        if plan.origins[name] == plan.report.shown:
            yield f'{plan.report.shown}, parameter "{name}": {phrase}'
    reading = plan.values.get("reading")
    if isinstance(reading, Mapping) and plan.origins.get("reading") == plan.report.shown:
        read = [PurePosixPath(Path(file).as_posix()) for file in run.unused_columns]
        for name in reading.get("files", ()):
            if not any(file.match(name) for file in read):
                yield (
                    f'{plan.report.shown}, parameter "reading": the settings for "{name}" are not '
                    "used, since no table of that name was read"
                )
        for key in settled.keys_of(reading) if run.reading_used else ():
            if key not in run.reading_used:
                yield (
                    f'{plan.report.shown}, parameter "reading": "{key}" is not used, '
                    f"{settled.NOTHING_TO_SETTLE}"
                )


def record(plan: "Plan", run: "Execution") -> dict[str, Any]:
    """What the provenance keeps. It holds no value of an unused column but a species or a unit."""
    root, species = plan.report.workspace, plan.values.get("species")
    by_file = {
        portable(root / file, root): x for file, x in sorted(run.unused_columns.items()) if x
    }
    others = {file: other_species(x, str(species or "")) for file, x in by_file.items()}
    own_units = plan.values.get("length_unit"), plan.values.get("recorded_weight") or "whole"
    units = {file: other_units(x, *own_units) for file, x in by_file.items()}
    return {
        "unused": unused_parameters(plan, run),
        "not_taken": list(plan.not_taken),
        "unused_columns": {file: list(columns) for file, columns in by_file.items()},
        "tables_read": [portable(root / file, root) for file in sorted(run.unused_columns)],
        "other_species": {file: x for file, x in others.items() if x and species},
        "other_units": {file: x for file, x in units.items() if x},
    }
