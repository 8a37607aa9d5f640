"""What each trip limit leaves of each trip's landings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from fishmemo.analyses.confidential import Cells
from fishmemo.analyses.logbooks import yearly_weights
from fishmemo.analyses.season.exhibits import UNITS
from fishmemo.errors import ParameterError
from fishmemo.formats import brief, runs
from fishmemo.inputs.dates import month_name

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


class Trips:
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
        # Above 0, each limit takes the same share of every trip, so that none can be told apart.
        self.pooling = 0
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

    def _share(self, option: Option) -> pd.Series:
        whole = self._rows["whole"]
        kept = whole.clip(upper=self.today)
        if option.limit is not None and not option.case:
            kept = self.method(kept, option.limit)
        if option.case == FILLED and self.today:
            kept = kept.mask(whole.round(6) >= round(self.near * self.today, 6), option.limit)
        return (kept / whole).fillna(1.0)

    def under(self, option: Option) -> pd.DataFrame:
        """The rows of every year, with what would have been landed."""
        rows, share = self._rows, self._share(option)
        amounts = rows[[x for x in ("pounds", "fish", "revenue") if x in rows]]
        if self.pooling:
            mean = amounts[self._used].mul(self._yearly, axis=0)
            return rows.assign(**amounts * (share[self._used] @ mean / mean.sum()).fillna(1))
        return rows.assign(**amounts.mul(share, axis=0))

    def _affected(self, option: Option) -> pd.Series:
        return (self._share(option) - self._share(Option(None))).abs() > 1e-9

    def over_today(self) -> tuple[int, float]:
        """The trips above today's limit, and the share of all pounds that lay above it."""
        rows, share = self._rows[self._used], self._share(Option(None))[self._used]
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
            names = {
                "trip_limit": option.limit or self.today or np.nan,
                "case": option.case,
                "name": self.name(option),
            }
            found = found.reset_index(drop=not by)
            parts.append(pd.concat([pd.DataFrame(names, found.index), found], axis=1))
        return pd.concat(parts, ignore_index=True)

    def _classes(self, min_vessels: int, edges: Sequence[float]) -> tuple[pd.DataFrame, pd.Series]:
        trips = self._rows[self._used].drop_duplicates("trip").sort_values("whole")
        rough = max(trips["whole"].quantile(0.98), 1) / 12
        power = 10 ** np.floor(np.log10(max(rough, 1)))
        step = next(x * power for x in (1, 2, 5, 10) if x * power >= rough)
        # A class takes in its upper edge, so that trips at a round limit lie just under its line.
        size_class = (np.ceil(trips["whole"] / step) - 1).clip(0, 12).astype(int)
        owners = trips.get("vessel", trips["trip"])
        starts, seen = [0], set[int]()
        for number, some in owners.groupby(size_class):
            # The trips between this edge and a limit could be found by subtraction.
            cuts = sorted({0, step * starts[-1], step * number, *edges, np.inf})
            vessels = owners.groupby(pd.cut(trips["whole"], cuts), observed=True).nunique()
            near = [x for x in vessels.index if step * number in (x.left, x.right)]
            enough = (vessels[near] >= min_vessels).all() or "vessel" not in trips
            if (
                enough
                and len(seen) >= min_vessels
                and owners[size_class >= number].nunique() >= min_vessels
            ):
                starts, seen = [*starts, number], set()
            seen |= set(some)
        return trips, pd.Series(
            step * np.array(starts)[np.searchsorted(starts, size_class, "right") - 1], trips.index
        )

    def distribution(self, min_vessels: int, options: Sequence[Option] = ()) -> pd.DataFrame:
        """The `trips` as reported, `above` one amount and `up_to` the next, and their `share`.

        Classes are joined until each has enough vessels, and the last has no end.
        """
        trips, start = self._classes(min_vessels, self._edges(options))
        found = (
            trips.groupby(start.rename("above"))["whole"]
            .agg(trips="size", landings="sum")
            .reset_index()
        )
        found.insert(1, "up_to", found["above"].shift(-1))
        return found.assign(
            share=found["trips"] / len(trips), landings=found["landings"] / found["landings"].sum()
        ).rename(columns={"landings": "landings_share"})

    def _edges(self, options: Sequence[Option]) -> list[float]:
        edges = {self.today, *(x.limit for x in options if not x.case)}
        if self.today and any(x.case for x in options):
            edges.add(self.near * self.today * (1 - 1e-9))
        return sorted(x for x in edges if x)

    def size_classes(self, options: Sequence[Option]) -> pd.Series:
        """For each row, the two limits that its trip lies between, in words.

        The results under neighboring limits give away each such class's total by subtraction.
        """
        bins = [0, *self._edges(options), np.inf]
        names = [
            f"trips of {brief(round(a, 3))} to {brief(round(b, 3))}"
            if b < np.inf
            else f"trips over {brief(round(a, 3))}"
            for a, b in pairwise(bins)
        ]
        found = pd.cut(self._rows["whole"], bins, labels=names, include_lowest=True)
        return found.astype(str) + f"\u00a0{UNITS[self.unit]}"

    def overall_cells(self, options: Sequence[Option]) -> list[Cells]:
        """The totals that the results over all months, years and gears give away."""
        rows = self._rows[self._used]
        above = (self._share(Option(None)) < 1 - 1e-9)[rows.index]
        return [
            ("Landings a trip", rows, "All trips"),
            ("Summary", rows[above], "Trips above today's limit"),
            ("Reductions, and the what-if panel", rows, self.size_classes(options)[rows.index]),
        ]

    def cells(self, options: Sequence[Option], seasons: bool) -> list[Cells]:
        """Every total that is shown, and the trips behind every change in one."""
        rows = self._rows[self._used].sort_values("month")
        tables = {
            "Reductions, and the what-if panel": pd.Series("All trips", rows.index),
            "Reductions by month, and the seasons": rows["month"].map(month_name),
            "Reductions by gear": rows["gear"],
        }
        found: list[Cells] = [(name, rows, cell) for name, cell in tables.items()]
        if seasons:
            months = rows["month"].map(month_name) + " " + rows["year"].astype(str)
            found.append(("Daily rates in the lowest and highest year", rows, months))
            found.append(("Past years", self._rows, self._rows["year"].astype(str)))
        found += self.overall_cells(options)
        if seasons:
            tables["Past seasons"] = rows["year"].astype(str)
        for option in options:
            hit = rows[self._affected(option)[rows.index]]
            found += [
                (name, hit, cell + f": the change under {self.name(option)}")
                for name, cell in tables.items()
            ]
        return found
