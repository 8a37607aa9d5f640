"""The result of `fishery.stock_status`: its verdicts, its frames and its notices."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from fishmemo.analyses import descriptions, facts
from fishmemo.analyses.assessment import criteria, doubts, series
from fishmemo.analyses.assessment.criteria import Criteria, Determination
from fishmemo.exchange import escape
from fishmemo.inputs.fishery.outputs import Assessment
from fishmemo.inputs.given import Given


@dataclass(frozen=True, repr=False)
class FileContents:
    """What a run's output file holds besides its estimates. A table that it lacks is empty.

    Attributes
    ----------
    program
        The name of the program that wrote it.
    units
        The units of `ssb`, `yield` and `removals`, and words for `f`, `depletion` and `spawners`.
    set_aside
        By reference point, why some of its values are not used.
    removals, forecast, indices
        Each fleet's removals by year, the program's own forecast, and its fits to the indices.
    has_index_errors, fits_compositions
        Whether the indices have stated errors, and whether ages or lengths were fitted.
    unweighted
        The data that have no weight in the fit.
    lacking
        Why we cannot recompute SPR from the file. It is empty if we can.
    spawning_time, rates_note
        For that SPR: the share of the year before spawning, and whose rates at age are used. The
        time is None if the file gives no usable rates.
    has_f_at_spr
        Whether the file gives the F at age that leaves some level of SPR.
    """

    program: str
    units: dict[str, str]
    set_aside: dict[str, str]
    removals: pd.DataFrame
    forecast: pd.DataFrame
    indices: pd.DataFrame
    has_index_errors: bool
    fits_compositions: bool
    unweighted: list[str]
    lacking: str
    spawning_time: float | None
    rates_note: str
    has_f_at_spr: bool


@dataclass(repr=False)
class StockStatus(Given):
    """Each frame is the table that the memorandum saves, and is computed when first asked for.

    Attributes
    ----------
    verdicts
        Whether overfishing is occurring and whether the stock is overfished, with any `reason`
        why that is not determined.
    reference_points
        Each of the file's, with the stock's F and SSB over it.
    time_series
        SSB, F, recruits and SPR by year, with their standard errors and our own SPR.
    compared, peel_errors
        Every run by year and, if they are peels, the relative error of each one's last year.
    overfishing, overfished
        The same two verdicts, each with the figures that it rests on.
    governing, governing_title
        The reference point that they use, by its key and as it is written in a sentence.
    spr_checks
        Our SPR beside the program's, with whether it `agrees`.
    comparable
        The quantities that every run gives on the same scale.
    contents
        What else the base run's file holds.
    run, runs
        The base run, and every run by its name, to be passed to an exhibit.
    description
        What the results cover and the units of the saved tables, for `memo.describe`.
    unused
        The arguments that were set and could have no effect, by name. Each has a `reason`.
    notices
        Markdown on what could change a decision.
    """

    runs: dict[str, Assessment]
    given: Criteria

    @property
    def run(self) -> Assessment:
        """The base run."""
        return next(iter(self.runs.values()))

    @property
    def contents(self) -> FileContents:
        run = self.run
        return FileContents(
            program=run.program,
            units=run.units,
            set_aside=run.set_aside,
            removals=run.removals,
            forecast=run.forecast,
            indices=run.indices,
            has_index_errors=run.has_index_errors,
            fits_compositions=len(run.mean_ages) + len(run.mean_lengths) > 0,
            unweighted=run.unweighted,
            lacking=run.lacking,
            spawning_time=run.at_age.spawning_time if run.at_age else None,
            rates_note=run.at_age.note if run.at_age else "",
            has_f_at_spr=bool(run.f_at_spr),
        )

    @property
    def description(self) -> descriptions.Description:
        stated = [
            facts.fact(facts.ROLE, "status"),
            facts.fact(facts.STATUS, self._in_words),
            *facts.of_assessment(self.run),
        ]
        return descriptions.of_status(self.run.series.index, self.run.units) | {"facts": stated}

    @property
    def _in_words(self) -> str:
        """Both verdicts in one sentence, without its full stop."""
        stock, fishing = self.overfished, self.overfishing
        first, second = f"The stock is {stock.words}", f"overfishing is {fishing.words}"
        if stock.breached is None:
            first = "Whether the stock is overfished is not determined"
        if fishing.breached is None:
            second = "whether overfishing is occurring is not determined"
        return f"{first}, and {second}"

    @property
    def notices(self) -> list[str]:
        run, given = self.run, self.given
        scales = ("F as the program reports it", "F on a projection's scale")
        return [
            *map(escape, run.cautions),
            *doubts.on_mfmt_scale(given.mfmt, run.points["f"], run.projection_f.values(), scales),
            *doubts.on_msst(run, self.governing, self.overfished.threshold),
            *doubts.on_years_averaged(run, given.status_years),
        ]

    @cached_property
    def time_series(self) -> pd.DataFrame:
        return series.history(self.run)

    @cached_property
    def reference_points(self) -> pd.DataFrame:
        return series.status(self.run, self.given.reference, self.given.status_years)

    @property
    def governing(self) -> str | None:
        """The reference point that the verdicts use."""
        return criteria.chosen_point(self.run, self.given.reference)

    @property
    def governing_title(self) -> str:
        return self.run.title(self.governing) if self.governing else ""

    @cached_property
    def overfishing(self) -> Determination:
        spr = self.time_series.set_index("year")[["spr", "spr_recomputed"]]
        theirs = pd.notna(spr["spr"].iloc[-1])
        return criteria.overfishing(
            self.run, self.given, spr["spr" if theirs else "spr_recomputed"]
        )

    @cached_property
    def overfished(self) -> Determination:
        return criteria.overfished(self.run, self.given)

    @cached_property
    def verdicts(self) -> pd.DataFrame:
        return criteria.as_table(self.overfishing, self.overfished)

    @cached_property
    def spr_checks(self) -> pd.DataFrame:
        """Our SPR beside the program's, with whether it `agrees`."""
        found = series.spr_checks(self.run, self.time_series)
        return found.assign(agrees=found["gap"].abs() <= series.AGREEMENT)

    @cached_property
    def compared(self) -> pd.DataFrame:
        return series.compared(self.runs)

    @property
    def comparable(self) -> list[str]:
        return series.comparable(self.runs)

    @cached_property
    def peel_errors(self) -> pd.DataFrame:
        return series.peel_errors(self.compared) if series.are_peels(self.runs) else pd.DataFrame()
