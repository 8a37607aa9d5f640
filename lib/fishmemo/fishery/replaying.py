"""The replay of angler trips that every question about rules shares."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from fishmemo import checks
from fishmemo.analyses.harvest.releases import Loosening, lengths_from_ages
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.analyses.harvest.response import AnglerResponse
from fishmemo.analyses.harvest.sizes import Weighing
from fishmemo.analyses.harvest.steps import Method
from fishmemo.errors import ParameterError
from fishmemo.fishery.arguments import result_of
from fishmemo.inputs.fishery.records import Records
from fishmemo.inputs.fishery.release_lengths import read_release_lengths
from fishmemo.inputs.fishery.releases import read_assessed_releases
from fishmemo.parameters import Reading
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.rules import uses


def released_fish(
    release_lengths: Path | None,
    assessment: Path | None,
    assessment_year: int | None,
    discard_curve: str | None,
    trips: Records,
    reading: Reading,
) -> pd.DataFrame | None:
    """The lengths of released fish, from a table of them or from an assessment."""
    if not assessment:
        checks.unused(
            'without "assessment"', assessment_year=assessment_year, discard_curve=discard_curve
        )
        if not release_lengths:
            return None
        return read_release_lengths(release_lengths, trips.catch["species"].iloc[0], reading)
    checks.one_of_two(release_lengths=release_lengths, assessment=assessment)
    stock = read_assessed_releases(
        assessment, assessment_year, discard_curve, trips.length_unit or "in"
    )
    if not {"length", "length_sd"} <= set(stock):
        raise ParameterError(
            f'parameter "assessment": {assessment} has no one set of lengths at age. Give '
            '"release_lengths" in its place.'
        )
    return lengths_from_ages(stock)


def replay_of(
    trips: Any,
    response: AnglerResponse,
    weighing: Weighing,
    method: Method | None,
    loosening: Loosening,
    borrow_lengths: str | None,
    proposals: Iterable[Regulation],
) -> Replay:
    result_of("read_trips", Records, trips=trips)
    by_county = uses([response.today, response.past, *proposals], "counties")
    by_state = borrow_lengths == "state" if borrow_lengths else response.layered
    return Replay(trips, response, weighing, method, loosening, by_state, by_county)
