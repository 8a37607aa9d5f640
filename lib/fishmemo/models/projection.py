"""A stock's numbers at age, carried forward by Baranov's catch equation (Ricker 1975)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

# No catch is taken at a higher F than this, per year, on the most selected age.
MOST_F = 5.0


@dataclass(frozen=True, eq=False)
class Stock:
    """Each array runs over the classes of fish: every age of the first sex, then of any second.

    Parameters
    ----------
    natural_mortality, reproduction
        M per year, and the spawning output of a fish that is alive at `spawning_time`.
    landed, discarded
        By fleet and class: the F of landings and of dead discards, when the stock's F is 1.
    landed_weight, discarded_weight
        The weight of one such fish.
    recruit_shares
        The share of the recruits that is of each sex.
    bycatch
        The positions of the fleets whose F is what `landed` and `discarded` give, whatever the
        stock's F may be. Such a fleet fishes for something else, as shrimp trawlers do.
    """

    natural_mortality: Array
    reproduction: Array
    spawning_time: float
    landed: Array
    discarded: Array
    landed_weight: Array
    discarded_weight: Array
    recruit_shares: Sequence[float] = (1.0,)
    plus_group: bool = True
    bycatch: Sequence[int] = ()

    @cached_property
    def _is_bycatch(self) -> NDArray[np.bool_]:
        return np.isin(np.arange(len(self.landed)), self.bycatch)

    @cached_property
    def selectivity(self) -> Array:
        return np.asarray((self.landed + self.discarded)[~self._is_bycatch].sum(axis=0))

    @cached_property
    def _other_mortality(self) -> Array:
        """By class: the mortality that does not depend on the stock's F."""
        bycatch = (self.landed + self.discarded)[self._is_bycatch].sum(axis=0)
        return np.asarray(self.natural_mortality + bycatch)

    @cached_property
    def yields(self) -> Array:
        """By class: F times weight when F is 1, for landings and for dead discards."""
        return self._yields_of(~self._is_bycatch)

    @cached_property
    def _bycatch_yields(self) -> Array:
        return self._yields_of(self._is_bycatch)

    def _yields_of(self, fleets: NDArray[np.bool_]) -> Array:
        both = (self.landed * self.landed_weight, self.discarded * self.discarded_weight)
        return np.array([x[fleets].sum(axis=0) for x in both]).T

    @cached_property
    def without_bycatch(self) -> "Stock":
        """The stock that an F of 0 leaves unfished."""
        kept = np.where(self._is_bycatch, 0.0, 1.0)
        return self.scaled(kept, kept)

    def scaled(self, landed: Array, discarded: Array) -> "Stock":
        """With each fleet's F of landings, and of dead discards, multiplied by its own factor."""
        return replace(
            self,
            landed=self.landed * landed[:, None],
            discarded=self.discarded * discarded[:, None],
        )

    def z(self, f: Array | float) -> Array:
        return np.asarray(self._other_mortality + np.multiply.outer(f, self.selectivity))

    def ssb(self, numbers: Array, f: Array | float) -> Array:
        """Spawning output. `numbers` are by draw and class, and `f` is one or one for each draw."""
        alive = self.reproduction * np.exp(-self.spawning_time * self.z(f))
        return np.asarray(numbers @ alive if alive.ndim == 1 else (numbers * alive).sum(axis=-1))

    def catch(self, numbers: Array, f: Array | float) -> Array:
        """By draw: the landings and the dead discards, in weight."""
        z = self.z(f)
        exposed = numbers * (-np.expm1(-z) / z)
        directed = exposed @ self.yields * np.asarray(f)[..., None]
        return np.asarray(directed + exposed @ self._bycatch_yields)

    def fleet_f(self, f: float) -> Array:
        """By kind, fleet and class: the F of landings, and then that of dead discards."""
        return np.asarray(
            np.array([self.landed, self.discarded]) * np.where(self._is_bycatch, 1, f)[:, None]
        )

    def f_for(self, numbers: Array, landings: Array | float) -> Array:
        """For each draw, the F that lands this much, or the highest allowed if none does."""
        most = MOST_F / self.selectivity.max()
        directed, bycatch = self.yields[:, 0], self._bycatch_yields[:, 0]
        # Landings rise ever more slowly with F, so Newton's method from below never overshoots.
        f = np.zeros(len(numbers))
        for step in range(100):
            # Every draw starts from an F of 0, so one row of rates serves them all at first.
            z = self.z(f if step else 0.0)
            surviving = np.exp(-z)
            share_exposed = (1 - surviving) / z
            exposed = numbers * share_exposed
            landed, from_bycatch = exposed @ directed, exposed @ bycatch
            # This is how fast the landings per unit of F change with F.
            bend = (numbers * ((surviving - share_exposed) / z)) @ (directed * self.selectivity)
            slope = landed + f * bend
            lacking = np.maximum(landings - f * landed - from_bycatch, 0)
            if np.all((lacking <= 1e-10 * np.asarray(landings)) | (f == most)):
                break
            f = np.minimum(f + np.where(slope > 0, lacking / np.maximum(slope, 1e-300), most), most)
        return f

    def aged(self, numbers: Array, f: Array | float) -> Array:
        """Next year's numbers, before its recruits."""
        left = (numbers * np.exp(-self.z(f))).reshape(len(numbers), len(self.recruit_shares), -1)
        older = np.zeros_like(left)
        older[..., 1:] = left[..., :-1]
        older[..., -1] += left[..., -1] * self.plus_group
        return older.reshape(len(numbers), -1)

    def with_recruits(self, numbers: Array, recruits: Array) -> Array:
        found = numbers.reshape(len(numbers), len(self.recruit_shares), -1).copy()
        found[..., 0] = np.multiply.outer(recruits, self.recruit_shares)
        return found.reshape(len(numbers), -1)

    def per_recruit(self, f: float) -> Array:
        """The numbers that one recruit a year leaves in the long run."""
        z = self.z(f).reshape(len(self.recruit_shares), -1)
        alive = np.exp(z - z.cumsum(axis=1)) * np.array(self.recruit_shares)[:, None]
        if self.plus_group:
            alive[:, -1] /= 1 - np.exp(-z[:, -1])
        return np.asarray(alive.ravel())

    def spr(self, f: float) -> float:
        """Spawning per recruit, as a share of that with no fishing."""
        unfished = self.without_bycatch
        return float(self.ssb(self.per_recruit(f), f) / unfished.ssb(unfished.per_recruit(0), 0))

    def generation_time(self, first_age: int) -> float:
        """The mean age of the parents in an unfished stock, in years."""
        sexes = len(self.recruit_shares)
        output = (self.without_bycatch.per_recruit(0) * self.reproduction).reshape(sexes, -1)
        ages = first_age + np.arange(output.shape[1]) + np.zeros((sexes, 1))
        oldest = self.natural_mortality.reshape(sexes, -1)[:, -1]
        ages[:, -1] += self.plus_group / np.expm1(oldest)
        return float((ages * output).sum() / output.sum())


def mean_alive(numbers: Array, z: Array) -> Array:
    """The mean number alive over a year, of `numbers` at its start that die at the rate `z`."""
    return np.asarray(numbers * -np.expm1(-z) / z)


def beverton_holt(ssb: Array, recruits: float, steepness: float, unfished_ssb: float) -> Array:
    """Recruits from spawning stock, where an unfished stock gives `recruits`."""
    below = unfished_ssb * (1 - steepness) + ssb * (5 * steepness - 1)
    return np.asarray(4 * steepness * recruits * ssb / np.where(below > 0, below, np.inf))


@dataclass(frozen=True)
class Harvest:
    """One year's fishing: an `f`, or `landings` in weight, or a `share` of that F's landings.

    `stock` stands in for the usual one, if the fleets fish otherwise that year.
    """

    f: float = 0.0
    landings: float | None = None
    share: float | None = None
    stock: Stock | None = None


@dataclass(frozen=True)
class Path:
    """Each by year and draw. A draw is `short` if it cannot supply the landings asked of it.

    `at_limit` has the landings and dead discards that the limiting F would take. `average` is by
    year and class instead, and has the first draw's mean numbers alive over each year.
    """

    f: Array
    recruits: Array
    ssb: Array
    landings: Array
    dead_discards: Array
    short: Array
    at_limit: Array
    average: Array


def project(
    stock: Stock,
    numbers: Array,
    harvests: Sequence[Harvest],
    recruit: Callable[[int, Array], Array],
    past_ssb: Sequence[float] = (0.0,),
    limit: float | None = None,
) -> Path:
    """A year for each harvest, from the `numbers` by draw and class at the start of the first.

    Parameters
    ----------
    recruit
        From a year's place and the parents' spawning output, each draw's recruits. It gives those
        of the first year too, if the first age of `numbers` is NaN.
    past_ssb
        The spawning output of as many years before the first as recruits are old. With none,
        they are spawned in their own year.
    limit
        An F whose catch is to be found each year too.
    """
    draws, ages = len(numbers), numbers.shape[1] // len(stock.recruit_shares)
    parents = [np.full(draws, float(ssb)) for ssb in past_ssb]
    found, average = (
        np.zeros((8, len(harvests), draws)),
        np.zeros((len(harvests), numbers.shape[1])),
    )
    for year, harvest in enumerate(harvests):
        own = harvest.stock or stock
        wanted: Array | float | None = harvest.landings
        recruiting = year > 0 or np.isnan(numbers[0, 0])
        f: Array | float = harvest.f
        if recruiting:
            numbers = own.with_recruits(numbers, np.zeros(draws))
        # Fish that are spawned and caught in one year make F and recruits depend on each other.
        for _ in range(3 if not past_ssb and own.spawning_time and recruiting else 1):
            if recruiting:
                spawned = parents[year] if past_ssb else own.ssb(numbers, f)
                numbers = own.with_recruits(numbers, recruit(year, spawned))
            if harvest.share is not None:
                wanted = harvest.share * own.catch(numbers, harvest.f)[:, 0]
            f = harvest.f if wanted is None else own.f_for(numbers, wanted)
        catch, ssb = own.catch(numbers, f), own.ssb(numbers, f)
        found[0, year], found[1, year], found[2, year] = f, numbers[:, ::ages].sum(axis=1), ssb
        found[3:5, year] = catch.T
        found[5, year] = wanted is not None and catch[:, 0] < wanted * (1 - 1e-6)
        found[6:, year] = np.nan if limit is None else stock.catch(numbers, limit).T
        average[year] = mean_alive(numbers[0], own.z(found[0, year, 0]))
        parents.append(ssb)
        numbers = own.aged(numbers, f)
    return Path(found[0], found[1], found[2], found[3], found[4], found[5], found[6:], average)


def solve(falling: Callable[[float], float], level: float, most: float, steps: int = 50) -> float:
    """The highest F up to `most` at which a falling function is at least `level`, or NaN."""
    if falling(0.0) < level:
        return np.nan
    low, high = 0.0, most
    for _ in range(steps):
        middle = (low + high) / 2
        low, high = (middle, high) if falling(middle) >= level else (low, middle)
    return low
