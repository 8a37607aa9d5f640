"""Each action's alternatives and their effects, gathered from the chapters' saved tables."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from fishmemo.analyses import facts
from fishmemo.analyses.amendment.chapters import Chapter, first_with
from fishmemo.analyses.projections.advice import ABC
from fishmemo.analyses.season.by_year import in_one_cell
from fishmemo.errors import ParameterError
from fishmemo.formats import number, points, rate, sentence
from fishmemo.headings import Format, Title, printed_name, probability
from fishmemo.inputs.columns import matched

CATCH_LIMITS, ALLOCATION = "catch_limits", "allocation"
_TITLES = {CATCH_LIMITS: "the catch limits", ALLOCATION: "the allocation"}


@dataclass
class Action:
    """One decision. `rows` has its effects by alternative, in columns that `add` describes.

    Attributes
    ----------
    key, title
        Its key in the parameter `preferred`, and its name in a sentence.
    chapter, preferred
        The chapter that its figures are from, and the preferred alternative or "".
    rivals
        The chapters that have its other alternatives, where each has a chapter to itself.
    """

    key: str
    chapter: Chapter
    rows: pd.DataFrame
    preferred: str = ""
    titles: dict[str, Title] = field(default_factory=dict)
    formats: dict[str, Format] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    rivals: list[Chapter] = field(default_factory=list)

    @classmethod
    def of(cls, key: str, chapter: Chapter, names: Any, preferred: Mapping[str, str]) -> "Action":
        found = cls(key, chapter, pd.DataFrame(index=pd.Index(names, name="alternative").unique()))
        if typed := preferred.get(key):
            found.preferred = matched(
                printed_name(typed), list(found.rows.index), "preferred", "alternatives"
            )
        return found

    @property
    def title(self) -> str:
        return _TITLES.get(self.key, f"{self.key} measures")

    @property
    def label(self) -> str:
        """That of its table."""
        return re.sub("[^a-z0-9]+", "-", self.key).strip("-") or f"action-{self.chapter.number}"

    @property
    def chosen(self) -> str:
        """The alternative that the other actions' figures suppose: the preferred, or the first."""
        return self.preferred or str(self.rows.index[0])

    def add(self, name: str, values: pd.Series, title: Title, form: Format, unit: str = "") -> None:
        self.rows[name] = values
        self.titles[name], self.formats[name] = title, form
        self.units |= {name: unit} if unit else {}


def actions_of(chapters: Sequence[Chapter], given: Mapping[str, str]) -> list[Action]:
    """The catch limits, the allocation and each sector's measures, where a chapter has them.

    `given` has the preferred alternatives.
    """
    named = {x.sector for x in chapters if x.sector} | {facts.RECREATIONAL, facts.COMMERCIAL}
    sectors = sorted(named, key=lambda x: (x == facts.COMMERCIAL, x))
    keys = [*_TITLES, *sectors]
    preferred = {matched(key, keys, "preferred", "actions"): name for key, name in given.items()}
    limits = _catch_limits(chapters, preferred)
    allocation = _allocation(without_rivals(chapters, [limits] if limits else []), preferred)
    chosen = allocation.chosen if allocation else ""
    measures = [x for key in sectors if (x := _measures(key, chapters, preferred, chosen))]
    if allocation:
        _add_seasons_by_allocation(allocation, measures)
    found = [x for x in (limits, allocation, *measures) if x]
    if (effects := first_with(chapters, "effects")) and not unrelated_to(effects, found):
        _add_effects(effects, allocation, measures)
    for key in set(preferred) - {action.key for action in found}:
        raise ParameterError(f'parameter "preferred": no chapter has alternatives for "{key}"')
    return found


def without_rivals(chapters: Sequence[Chapter], actions: Sequence[Action]) -> list[Chapter]:
    """The chapters, less those that hold only an alternative that was not chosen."""
    return [x for x in chapters if not any(x in action.rivals for action in actions)]


def unrelated_to(effects: Chapter, actions: Sequence[Action]) -> list[Action]:
    """The sectors whose alternatives a projection has, but did not take from their chapters."""
    if not effects.has("effects"):
        return []
    named = effects.table("effects").rename(columns=str.casefold)
    return [
        action
        for action in actions
        if f"{action.key}_alternative" in named and action.chapter.key not in effects.sources
    ]


def _ends(years: pd.Series) -> list[int]:
    """The first year and the last."""
    return list(dict.fromkeys([int(years.min()), int(years.max())]))


def _amount(value: float) -> str:
    return number(value, 0 if value >= 100 or value == 0 else 1)


def _catch_limits(chapters: Sequence[Chapter], preferred: Mapping[str, str]) -> Action | None:
    """The ways of fishing that the advice compares, or else each table of adopted advice."""
    if source := first_with(chapters, "advice"):
        outcomes, rows = source.table("outcomes").set_index("scenario"), source.table("projections")
        action = Action.of(CATCH_LIMITS, source, outcomes.index, preferred)
        advice = source.table("advice")
        unit, years = advice["unit"].iloc[0], _ends(advice["year"])
        for year in years:
            landings = rows[rows["year"] == year].set_index("scenario")["landings"]
            action.add(
                f"landings_{year}", landings, (f"Total landings ({unit})", str(year)), _amount, unit
            )
        action.add(
            "p_rebuilt",
            outcomes["p_rebuilt"],
            f"Probability rebuilt in {years[-1]} (%)",
            probability,
            "share",
        )
        action.add("rebuilt_in", outcomes["rebuilt_in"], "Rebuilt in", "{:.0f}".format)
        action.notes.append(f"The other actions assume the {ABC}, the acceptable biological catch.")
        action.notes += _on_total_acl(first_with(chapters, "limits") or source)
        return action
    if not (sources := [x for x in chapters if x.role == "limits"]):
        return None
    titles = [x.title if len(sources) > 1 else "The adopted advice" for x in sources]
    if len(set(titles)) < len(titles):
        titles = [x.name for x in sources]
    action = Action.of(CATCH_LIMITS, sources[0], titles, preferred)
    action.chapter = sources[titles.index(action.chosen)]
    action.rivals = [x for x in sources if x is not action.chapter]
    names = {title: x.table("advice") for title, x in zip(titles, sources, strict=True)}
    rows = pd.concat(names, names=["alternative"]).reset_index(level=0).set_index("alternative")
    for (unit, year), some in rows[rows["year"].isin(_ends(rows["year"]))].groupby(
        ["unit", "year"]
    ):
        for name, title in {"abc": "ABC", "acl": "Total ACL"}.items():
            action.add(
                f"{name}_{year}", some[name], (f"{year} ({unit})", title), _amount, str(unit)
            )
    return action


def _on_total_acl(source: Chapter) -> list[str]:
    first = source.table("advice").iloc[0]
    if not 0 < first.get("acl", 0) < first["abc"]:
        return []
    share = rate(round(first["acl"] / first["abc"], 3))
    return [f"The annual catch limit (ACL) of all sectors together is {share} of the ABC."]


def _allocation(chapters: Sequence[Chapter], preferred: Mapping[str, str]) -> Action | None:
    source = first_with(chapters, "limits", "advice")
    if not source or (rows := source.table("limits"))["sector"].nunique() < 2:
        return None
    rows["allocation"] = rows.get("allocation", "The one allocation")
    action = Action.of(ALLOCATION, source, rows["allocation"], preferred)
    for (sector, unit), own in rows.groupby(["sector", "unit"], sort=False):
        for year in _ends(own["year"]):
            acls = own[own["year"] == year].set_index("allocation")["acl"]
            title = (f"{sentence(str(sector))} ACL ({unit})", str(year))
            action.add(f"{sector}_acl_{year}", acls, title, _amount, str(unit))
    return action


def _seasons_of(chapter: Chapter) -> pd.DataFrame:
    """By `allocation`, `alternative` and `year`: the `open_days`, and the `closing` in words.

    `rules` is the alternative's name without its opening day.
    """
    rows = chapter.table("seasons")
    is_by_limit = chapter.role == "trip limits"
    rows["rules"] = _alternatives(chapter, rows if is_by_limit else rows.assign(season=""))
    rows["alternative"] = _alternatives(chapter, rows)
    rows["closing"] = in_one_cell(pd.to_datetime(rows["limit_met"]), rows["open_days"])
    by_year = rows.groupby(["allocation", "alternative", "year"], sort=False)
    found = by_year["open_days"].sum(skipna=False).to_frame()
    # A year that is split into several seasons has no one closing day.
    in_days = found["open_days"].map("{:.0f} days".format, na_action="ignore")
    found["closing"] = by_year["closing"].first().where(by_year.size() == 1, in_days)
    found["rules"] = by_year["rules"].first()
    return found.reset_index()


def _alternatives(chapter: Chapter, rows: pd.DataFrame) -> pd.Series:
    if chapter.role == "trip limits":
        return rows["name"].mask(rows["step_down"], rows["name"] + ", stepping down")
    names = rows["alternative"].map(printed_name)
    return names + ", " + rows["season"] if rows["season"].nunique() > 1 else names


def _under(rows: pd.DataFrame, column: str, name: str) -> pd.DataFrame:
    """The rows that have a name in a column, or all of them if the column names nothing."""
    names = rows.get(column, pd.Series("", rows.index))
    return rows[names == name] if names.any() else rows


def _measures(
    key: str, chapters: Sequence[Chapter], preferred: Mapping[str, str], allocation: str
) -> Action | None:
    """One sector's alternatives, under one allocation."""
    own = [x for x in chapters if x.sector == key]
    if not (source := first_with(own, "trip limits", "seasons", "reductions")):
        return None
    with_cuts = first_with(own, "trip limits", "reductions")
    cuts = _reductions(with_cuts)
    title = f"Reduction in {cuts.name} landed (%)"
    if not source.has("seasons"):
        action = Action.of(key, source, cuts.index, preferred)
        action.add("reduction", cuts, title, points, "share")
        return action
    every = _seasons_of(source)
    action = Action.of(key, source, every["alternative"], preferred)
    allocation = allocation or every["allocation"].iloc[0]
    rows = _under(every, "allocation", allocation)
    rules = every.groupby("alternative")["rules"].first()
    if with_cuts and rules.isin(cuts.index).any():
        action.add("reduction", rules.map(cuts), title, points, "share")
        action.notes.append(
            f"A reduction is that of a year with no early closure, from chapter {with_cuts.number}."
        )
        if with_cuts is not source:
            action.notes.append("It may be more or less in the months that a season is open.")
    for year in _ends(every["year"]):
        closing = rows[rows["year"] == year].set_index("alternative")["closing"]
        action.add(f"closing_{year}", closing, ("Limit met on (open days)", str(year)), str)
    if source.has("removals"):
        dead = source.table("removals")
        dead = _under(
            dead.assign(alternative=_alternatives(source, dead)), "allocation", allocation
        )
        year = every["year"].min()
        first = dead[dead["year"] == year].set_index("alternative")["dead_releases"]
        action.add("dead_releases", first, f"Dead discards in {year} (fish)", 0, "fish")
    if every["allocation"].any():
        action.notes.append(f"The allocation is {allocation}.")
    if (starts := source.parameters.get("year_starts", "Jan 1")) != "Jan 1":
        action.notes.append(f"Each year is the fishing year that starts on its {starts}.")
    action.notes += _on_payback(action)
    return action


def _on_payback(action: Action) -> list[str]:
    return [
        f"The {action.key} season is shortened by a payback of {payback['value']}."
        for payback in action.chapter.about(facts.PAYBACK)
    ]


def _reductions(chapter: Chapter | None) -> pd.Series:
    """By alternative, the share by which it lowers the landings of a fishery that never closes.

    The series is named `fish` or `pounds`, for what it is a share of.
    """
    if chapter and chapter.role == "trip limits":
        return chapter.table("reductions").set_index("name")["reduction"].rename("pounds")
    if not (chapter and chapter.has("overview")):
        return pd.Series(dtype=float)
    rows = chapter.table("overview")
    in_fish = (
        rows["pounds_reduction"].isna().all() or chapter.parameters.get("target_unit") == "fish"
    )
    cuts = (
        rows["reduction"].rename("fish") if in_fish else rows["pounds_reduction"].rename("pounds")
    )
    return cuts.set_axis(rows["alternative"].map(printed_name))


def _add_seasons_by_allocation(allocation: Action, measures: Sequence[Action]) -> None:
    for action in (x for x in measures if x.chapter.has("seasons")):
        rows = _seasons_of(action.chapter)
        year = rows["year"].min()
        rows = rows[(rows["alternative"] == action.chosen) & (rows["year"] == year)]
        if rows["allocation"].isin(allocation.rows.index).any():
            title = (f"Open days in {year}", sentence(action.key))
            allocation.add(
                f"{action.key}_days", rows.set_index("allocation")["open_days"], title, 0, "days"
            )
            allocation.notes.append(
                f"{sentence(action.key)} open days assume the alternative {action.chosen}."
            )
            allocation.notes += _on_payback(action)


def _add_effects(source: Chapter, allocation: Action | None, measures: Sequence[Action]) -> None:
    """Each alternative's effect on the stock, with every other action at its chosen one."""
    if not source.has("effects"):
        return
    rows = source.table("effects")
    columns = {action.key: f"{action.key}_alternative" for action in measures}
    rows = rows.rename(columns=str.casefold)
    every = [*measures, *filter(None, [allocation])]
    for action in every:
        column = columns.get(action.key, ALLOCATION)
        if column not in rows or not rows[column].any():
            continue
        own = rows
        for other in (x for x in every if x is not action):
            own = _under(own, columns.get(other.key, ALLOCATION), other.chosen)
        totals = own.groupby(column)[["removals", "abc_removals"]].sum()
        share, last = totals["removals"] / totals["abc_removals"], rows["year"].max()
        action.add("of_assumed", share, "Removals (% of the ABC's)", _whole_percent, "share")
        rebuilt = own[own["year"] == last].set_index(column)["p_rebuilt"]
        if rebuilt.index.is_unique:
            action.add(
                "p_rebuilt", rebuilt, f"Probability rebuilt in {last} (%)", probability, "share"
            )


def _whole_percent(share: float) -> str:
    return points(share, 0)
