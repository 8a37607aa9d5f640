"""What each trip limit leaves of each trip's landings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from fishmemo.analyses.confidential import Totals
from fishmemo.analyses.logbooks import yearly_weights
from fishmemo.analyses.season import sources
from fishmemo.analyses.season.exhibits import UNITS
from fishmemo.analyses.season.past_calendar import PastCalendar
from fishmemo.errors import ParameterError
from fishmemo.formats import brief, runs
from fishmemo.inputs.dates import month_name
from fishmemo.inputs.fishery.landings import Landings

SAME, FILLED = "no trip changes", "full trips fill it"


@dataclass(frozen=True)
class Option:
    """A trip limit, or None for today's. A raised one has a `case`: `SAME` or `FILLED`."""

    limit: float | None
    case: str = ""


def apply_trip_limit(landed: pd.Series, limit: float | None) -> pd.Series:
    """What each trip lands under a trip limit, in the limit's unit. None is no limit.

    Examples
    --------
    >>> apply_trip_limit(pd.Series([100, 700]), 500).tolist()
    [100, 500]
    """
    return landed.clip(upper=limit)


class TripLimitBasis:
    """The baseline `years`, `today`'s limit and the limits' `unit`, from trips or from cells."""

    years: list[int]
    today: float | None
    unit: str
    mean_weight: float | None

    def options(self, limits: Sequence[float]) -> list[Option]:
        """Today's, and then each limit from the loosest, with a raised one in both its cases."""
        cases = (
            (x, (FILLED, SAME) if x > (self.today or np.inf) else ("",))
            for x in sorted(limits, reverse=True)
        )
        return [Option(None), *(Option(x, case) for x, some in cases for case in some)]

    def name(self, option: Option) -> str:
        if option.limit is None:
            return (
                f"Today's, {brief(self.today)}\u00a0{UNITS[self.unit]}"
                if self.today
                else "No limit"
            )
        limit = f"{brief(option.limit)}\u00a0{UNITS[self.unit]}"
        return f"{limit}, if {option.case}" if option.case else limit

    def labeled(self, option: Option, found: pd.DataFrame) -> pd.DataFrame:
        """An option's results, after the columns that name it."""
        names = {
            "trip_limit": option.limit or self.today or np.nan,
            "case": option.case,
            "name": self.name(option),
        }
        return pd.concat([pd.DataFrame(names, found.index), found], axis=1)


class Trips(TripLimitBasis):
    """A species' rows of a logbook, with each trip held to today's limit.

    A limit acts on a trip's whole catch, and each gear's row keeps its share. The object holds
    confidential records, so it shows nothing of itself.

    Parameters
    ----------
    unit
        That of the limits: `pounds`, which are divided by `whole_per_gutted`, or `fish`. Fish are
        the logbook's own count, or else its pounds over the `mean_weight`.
    near
        A trip with this share of today's limit or more is full, and could fill a raised one.
    covered
        Each fishing `year` and `month` that the logbook speaks for. A yearly mean takes each month
        over the years that have it.
    method
        The step that applies a limit.
    """

    def __init__(
        self,
        rows: pd.DataFrame,
        years: Sequence[int],
        today: float | None = None,
        unit: str = "pounds",
        near: float = 0.9,
        mean_weight: float | None = None,
        whole_per_gutted: float = 1,
        covered: pd.DataFrame | None = None,
        method: Callable[[pd.Series, float], pd.Series] = apply_trip_limit,
    ) -> None:
        self.method, self.mean_weight = method, mean_weight
        logged = sorted(rows["year"].unique().tolist())
        if lacking := set(years) - set(logged):
            raise ParameterError(
                f'parameter "baseline_years": there are no landings for {runs(lacking)}. The '
                f"logbook has {runs(logged)}."
            )
        if unit == "fish" and "fish" not in rows and not mean_weight:
            raise ParameterError(
                'parameter "mean_weight": needed for limits in fish, since the logbook has no '
                'column "fish"'
            )
        rows = rows.assign(pounds=rows["pounds"] / whole_per_gutted)
        if unit == "fish" and "fish" not in rows:
            rows["fish"] = rows["pounds"] / mean_weight
        self.years, self.today, self.unit, self.near = sorted(years) or logged, today, unit, near
        self._rows = rows.assign(whole=rows.groupby("trip")[unit].transform("sum"))
        self._used = self._rows["year"].isin(self.years)
        self._yearly = yearly_weights(self._rows[self._used], self.years, covered)

    @property
    def rows(self) -> pd.DataFrame:
        """The rows of every year as they were reported, in the weight of the results."""
        return self._rows

    def share_kept(self, option: Option) -> pd.Series:
        """For each row, the share of what it reported that it would land."""
        whole = self._rows["whole"]
        kept = whole.clip(upper=self.today)
        if option.limit is not None and not option.case:
            kept = self.method(kept, option.limit)
        if option.case == FILLED and self.today:
            kept = kept.mask(whole.round(6) >= round(self.near * self.today, 6), option.limit)
        return (kept / whole).fillna(1.0)

    def under(self, option: Option) -> pd.DataFrame:
        """The rows of every year, with what would have been landed."""
        rows, share = self._rows, self.share_kept(option)
        amounts = rows[[x for x in ("pounds", "fish", "revenue") if x in rows]]
        return rows.assign(**amounts.mul(share, axis=0))

    def landings(
        self, option: Option | None, logged: pd.Series, calendar: PastCalendar
    ) -> Landings:
        """By month under an option, or with None as they were reported."""
        return sources.from_logbook(
            self.under(option) if option else self._rows, logged, calendar, ()
        )

    def _affected(self, option: Option) -> pd.Series:
        return (self.share_kept(option) - self.share_kept(Option(None))).abs() > 1e-9

    def over_today(self) -> tuple[int, float]:
        """The trips above today's limit, and the share of all pounds that lay above it."""
        rows, share = self._rows[self._used], self.share_kept(Option(None))[self._used]
        return rows["trip"][share < 1 - 1e-9].nunique(), float(
            1 - rows["pounds"] @ share / rows["pounds"].sum()
        )

    def cuts(self, options: Sequence[Option], by: str | None = None) -> pd.DataFrame:
        """Yearly mean landings and their cut, with the shares of trips and of vessels affected."""
        before = self.under(Option(None))[self._used]
        key = before[by] if by else pd.Series("all", before.index, name="group")
        counted = {f"{x}s": x for x in ("trip", "vessel") if x in before}
        amounts, parts = [x for x in ("pounds", "revenue") if x in before], []

        def yearly(rows: pd.DataFrame) -> pd.DataFrame:
            return rows[amounts].mul(self._yearly, axis=0).groupby(key).sum()

        totals = yearly(before)
        for option in options:
            sums = yearly(self.under(option)[self._used])
            reduction = (1 - sums["pounds"] / totals["pounds"]).round(14)
            found = pd.DataFrame({"landings": sums["pounds"], "reduction": reduction})
            hit = before[self._affected(option)[self._used]]
            for name, column in counted.items():
                some = (
                    hit.groupby(key[hit.index])[column].nunique().reindex(found.index, fill_value=0)
                )
                found[f"{name}_affected"] = some / before.groupby(key)[column].nunique()
            if "revenue" in sums:
                found["revenue"] = sums["revenue"]
                found["revenue_change"] = sums["revenue"] - totals["revenue"]
            parts.append(self.labeled(option, found.reset_index(drop=not by)))
        return pd.concat(parts, ignore_index=True)

    def _classes(self, min_vessels: int) -> tuple[pd.DataFrame, pd.Series]:
        trips = self._rows[self._used].drop_duplicates("trip").sort_values("whole")
        rough = max(trips["whole"].quantile(0.98), 1) / 12
        power = 10 ** np.floor(np.log10(max(rough, 1)))
        step = next(x * power for x in (1, 2, 5, 10) if x * power >= rough)
        # A class takes in its upper edge, so that trips at a round limit lie just under its line.
        size_class = (np.ceil(trips["whole"] / step) - 1).clip(0, 12).astype(int)
        owners = trips.get("vessel", trips["trip"])
        starts, seen = [0], set[int]()
        for number, some in owners.groupby(size_class):
            if min(len(seen), owners[size_class >= number].nunique()) >= min_vessels:
                starts, seen = [*starts, number], set()
            seen |= set(some)
        return trips, pd.Series(
            step * np.array(starts)[np.searchsorted(starts, size_class, "right") - 1], trips.index
        )

    def distribution(self, min_vessels: int, options: Sequence[Option] = ()) -> pd.DataFrame:
        """The `trips` as reported, `above` one amount and `up_to` the next, and their `share`.

        Classes are joined until each has enough vessels, and the last has no end.
        """
        trips, start = self._classes(min_vessels)
        found = (
            trips.groupby(start.rename("above"))["whole"]
            .agg(trips="size", landings="sum")
            .reset_index()
        )
        found.insert(1, "up_to", found["above"].shift(-1))
        return found.assign(
            share=found["trips"] / len(trips), landings=found["landings"] / found["landings"].sum()
        ).rename(columns={"landings": "landings_share"})

    def shown_totals(self, options: Sequence[Option], seasons: bool) -> list[Totals]:
        """The totals by month, gear and year that are shown, under any `options`."""
        rows = self._rows[self._used].sort_values("month")
        found: list[Totals] = [
            ("Reductions, and the what-if panel", rows, "All trips"),
            ("Reductions by month, and the seasons", rows, rows["month"].map(month_name)),
            ("Reductions by gear", rows, rows["gear"]),
        ]
        if seasons:
            months = rows["month"].map(month_name) + " " + rows["year"].astype(str)
            found.append(("Daily rates in the lowest and highest year", rows, months))
            found.append(("Past years", self._rows, self._rows["year"].astype(str)))
        return found
