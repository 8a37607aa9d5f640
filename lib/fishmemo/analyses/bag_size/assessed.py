"""The fishing mortality and the biology of some years of an assessment."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from fishmemo.analyses.assessment import series
from fishmemo.errors import ParameterError, UserError
from fishmemo.formats import number, runs
from fishmemo.inputs.fishery.outputs import read_assessment
from fishmemo.models.per_recruit import YEARS_AVERAGED


class Assessed:
    """`f` by age and fleet and the `life` history, as means of some years or the last three.

    Attributes
    ----------
    program, period
        The program that made the assessment, and the years that are averaged, as they are printed.
    note
        A sentence on whose rates at age are used, if they are not those of all the fish.
    """

    program: str
    period: str
    note: str

    def __init__(self, path: Path, years: Sequence[int] = ()) -> None:
        run = read_assessment(path)
        if not (rates := run.at_age):
            raise UserError(f"{path}: its F and biology cannot be used, because {run.lacking}")
        if lacking := set(years) - set(run.series.index):
            raise ParameterError(
                f'parameter "assessment_years": {path} does not cover {runs(lacking)}'
            )
        years = sorted(years) or list(run.series.index[-YEARS_AVERAGED:])
        self.path, self.program, self.period, self.note = path, run.program, runs(years), rates.note
        self.years = years
        self.life = series.life(rates, years)
        fleets = pd.DataFrame(
            {x: f.loc[years].mean() for x, f in (rates.by_fleet or {"all": rates.f}).items()}
        )
        self.f = fleets.loc[:, fleets.any()]
        self.lengths = run.lengths
        self.numbers = run.numbers.loc[years].mean() if len(run.numbers) else pd.Series()
        self.cautions = list(run.cautions)
        if not rates.by_fleet:
            self.cautions.append(
                "The file does not divide F at age among its fleets, so all of it is one gear, "
                '"all".'
            )
        gaps = (series.own_spr(run) - run.series["spr"]).loc[years].abs()
        if gaps.max() > series.AGREEMENT:
            self.cautions.append(
                f"Our SPR differs from the program's own by up to {number(gaps.max(), 3)} in "
                "these years, so every SPR here may be off by as much."
            )
