"""The four ways to write an allocation, and the ACLs that each gives the sectors."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, NotRequired

import pandas as pd
from pydantic import ConfigDict, Discriminator, Field, Tag, with_config
from typing_extensions import TypedDict

from fishmemo import units
from fishmemo.analyses.by_year import Years, each_year, has_years
from fishmemo.analyses.catch_limits import sharing
from fishmemo.analyses.season.calendar import Year
from fishmemo.errors import ParameterError
from fishmemo.exchange import escape
from fishmemo.formats import listing, number, rate, runs
from fishmemo.inputs.columns import name_key
from fishmemo.parameters import AmountOrZero, Share

# The first year's ACLs may miss the total by this share of it, since they are published rounded.
_ROUNDING = 1e-4


_Shares = Annotated[dict[str, Share], Field(min_length=1)]
_Years = Annotated[Years, Field(min_length=1)]


@with_config(ConfigDict(extra="forbid"))
class _Changes(TypedDict):
    """Each sector's ACL in the first year, and its share of the total's later rise or fall."""

    first_year: Annotated[dict[str, AmountOrZero], Field(min_length=1)]
    changes: _Shares


@with_config(ConfigDict(extra="forbid"))
class _FromLandings(TypedDict):
    """Shares by the mean landings of some `years`, with half the weight on any `recent_years`."""

    years: _Years
    recent_years: NotRequired[_Years]


def _form_of(value: Any) -> str:
    keys = set(value) if isinstance(value, dict) else set()
    if keys & {"first_year", "changes"}:
        return "by changes"
    if keys & {"years", "recent_years"}:
        return "by landings"
    return "by year" if has_years(value) else "by shares"


Allocation = Annotated[
    Annotated[_Shares, Tag("by shares")]
    | Annotated[dict[Year, _Shares], Tag("by year")]
    | Annotated[_Changes, Tag("by changes")]
    | Annotated[_FromLandings, Tag("by landings")],
    Discriminator(_form_of),
]


def uses_landings(allocation: Allocation) -> bool:
    return _form_of(allocation) == "by landings"


@dataclass(frozen=True)
class Divided:
    """One allocation's `acls` by year and sector, its rule in `words`, and its `notices`."""

    acls: pd.DataFrame
    words: str
    notices: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Divider:
    """Divides the `total` ACL of each year by the allocation of this `name`.

    Parameters
    ----------
    converter
        Gives an amount in the total's unit. A bare number is in the `bare` unit.
    landings
        Past landings by year and sector, if any were given.
    """

    name: str
    total: pd.Series
    converter: units.Converter
    bare: units.Unit
    landings: pd.DataFrame | None

    def divide(self, allocation: Any) -> Divided:
        ways: dict[str, Callable[[Any], Divided]] = {
            "by shares": self._by_shares,
            "by year": self._by_year,
            "by changes": self._by_changes,
            "by landings": self._by_landings,
        }
        return ways[_form_of(allocation)](allocation)

    @property
    def _place(self) -> str:
        return f'parameter "allocations", key "{self.name}"'

    @property
    def _which(self) -> str:
        return f" under {escape(self.name)}"

    def _by_shares(self, shares: Mapping[str, float]) -> Divided:
        acls = sharing.by_shares(self.total, shares, self._place)
        return Divided(acls, _in_words(shares), sharing.on_shares(shares, self._which))

    def _by_year(self, given: Mapping[int, Mapping[str, float]]) -> Divided:
        by_start, years = dict(sorted(given.items())), self.total.index
        first = next(iter(by_start.values()))
        if min(by_start) > years[0]:
            raise ParameterError(
                f"{self._place}: it starts in {min(by_start)}, so {years[0]} has no shares. Give "
                'shares for that year, or leave it out with "years".'
            )
        by_start = {year: self._spelled_as(first, x, year) for year, x in by_start.items()}
        starts = each_year({year: year for year in by_start}, years)
        parts, notices = [], []
        for start, some in self.total.groupby(starts):
            shares = by_start[int(str(start))]
            parts.append(sharing.by_shares(some, shares, f"{self._place}, key {start}"))
            notices += sharing.on_shares(shares, f"{self._which} in {runs(some.index)}")
        if idle := sorted(set(by_start) - set(starts)):
            notices.append(
                f"The shares{self._which} from {listing(idle)} hold in no year of the advice."
            )
        words = "; ".join(f"from {year}, {_in_words(shares)}" for year, shares in by_start.items())
        return Divided(pd.concat(parts), words, notices)

    def _by_changes(self, given: _Changes) -> Divided:
        first_total, year, unit = self.total.iloc[0], self.total.index[0], self.converter.unit
        first = {sector: self._amount(x) for sector, x in given["first_year"].items()}
        shares = self._spelled_as(first, given["changes"], "changes")
        gains = sharing.by_shares(self.total - first_total, shares, f'{self._place}, key "changes"')
        acls = gains + pd.Series(first)
        notices = sharing.on_shares(shares, f" of the changes{self._which}", "each change")
        given_total = sum(first.values())
        sums = (
            f"sectors' ACLs for {year} add up to {number(given_total)} {unit}, and the total ACL "
            f"is {number(first_total)}"
        )
        if given_total > first_total * (1 + _ROUNDING):
            raise ParameterError(f'{self._place}, key "first_year": the {sums}')
        if given_total < first_total * (1 - _ROUNDING):
            notices.append(f"**Part of the total ACL is not allocated{self._which}.** The {sums}.")
        self._refuse_impossible(acls)
        amounts = listing(f"{sector} {number(x)}" for sector, x in first.items())
        words = (
            f"in {year}, {amounts} {unit}; each later change in the total ACL is shared "
            f"{_in_words(shares)}"
        )
        return Divided(acls, words, notices)

    def _amount(self, amount: units.Stated) -> float:
        number, unit = units.parts_of(amount)
        return self.converter.number("allocations", units.stated(number, unit or self.bare))

    def _refuse_impossible(self, acls: pd.DataFrame) -> None:
        """A total that falls can take a sector below zero, or leave the sectors above it."""
        for sector, by_year in acls.items():
            if (by_year < 0).any():
                raise ParameterError(
                    f"{self._place}: the total ACL falls so far that the {sector} ACL would be "
                    f"below zero in {runs(by_year.index[by_year < 0])}"
                )
        if (is_over := acls.sum(axis=1) > self.total + _ROUNDING * self.total.max()).any():
            raise ParameterError(
                f"{self._place}: the sectors' ACLs would be above the total ACL in "
                f'{runs(acls.index[is_over])}, since the shares in "changes" do not add up to 100%'
            )

    def _by_landings(self, given: _FromLandings) -> Divided:
        if self.landings is None:
            raise ParameterError(f'parameter "landings": needed for the allocation "{self.name}"')
        periods = [given["years"], *filter(None, [given.get("recent_years")])]
        means = pd.DataFrame(
            [self._mean_landings(self.landings, years) for years in periods]
        ).mean()
        if not means.sum():
            raise ParameterError(f"{self._place}: no sector landed anything in those years")
        shares = {str(sector): float(x / means.sum()) for sector, x in means.items()}
        basis = f"the mean landings of {runs(periods[0])}"
        if len(periods) > 1:
            basis = f"half of {basis} plus half of those of {runs(periods[1])}"
        rounded = {sector: round(share, 4) for sector, share in shares.items()}
        acls = sharing.by_shares(self.total, shares, self._place)
        return Divided(acls, f"{_in_words(rounded)}, as they share {basis}")

    def _mean_landings(self, landings: pd.DataFrame, years: Sequence[int]) -> pd.Series:
        chosen = landings.reindex(years)
        for sector, by_year in chosen.items():
            if by_year.hasnans:
                raise ParameterError(
                    f'{self._place}: "landings" has no {sector} landings for '
                    f"{runs(by_year.index[by_year.isna()])}. If there were none, write 0."
                )
        return chosen.mean()

    def _spelled_as(
        self, first: Mapping[str, float], shares: Mapping[str, float], key: object
    ) -> dict[str, float]:
        """The `shares` under the sectors' names in `first`. Both must name the same sectors."""
        own = {name_key(sector): share for sector, share in shares.items()}
        if sorted(map(name_key, shares)) != sorted(map(name_key, first)):
            raise ParameterError(
                f'{self._place}, key "{key}": expected a share for each of {listing(first)}, and '
                "for no other sector"
            )
        return {sector: own[name_key(sector)] for sector in first}


def _in_words(shares: Mapping[str, float]) -> str:
    return listing(f"{rate(share)} {sector}" for sector, share in shares.items())
