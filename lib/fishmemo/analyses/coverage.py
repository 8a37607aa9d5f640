"""What angler records cover, and what they do not, in words."""

from collections.abc import Iterable, Sequence
from datetime import date
from itertools import product
from typing import Any

import pandas as pd

from fishmemo.exchange import Routine, escape
from fishmemo.formats import counted, day, listing, percent, runs
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.records import Records, Selection
from fishmemo.regulations.dates import MONTH_OF_DAY, closed_days
from fishmemo.regulations.limits import Regulation
from fishmemo.regulations.strata import TripStrata

WAVES = range(1, 7)
# Imputed interviews are named on the first page if they supply more than this share of landings.
IMPUTED_LIMIT = 0.1
# NOAA moved its files to the mail survey of effort in July 2018, and revised that in 2026.
_CALIBRATIONS = (date(2018, 7, 1), date(2026, 1, 1))


def years_covered(records: Records, selection: Selection) -> list[int]:
    found = [year for year, _ in records.sampled]
    return sorted(selection.years or range(min(found), max(found) + 1))


def years_sampled(records: Records, rows: pd.DataFrame) -> Any:
    """For each row, the years that a yearly mean is over: those that sampled its state and wave."""
    if not records.from_survey:
        return len({year for year, _ in records.sampled})
    counts = (
        pd.DataFrame(records.covered, columns=["state", "year", "wave"])
        .groupby(["state", "wave"])
        .size()
    )
    cells = pd.MultiIndex.from_frame(rows[["state", "wave"]].fillna({"state": ""}))
    return counts.reindex(cells).fillna(counts.max()).to_numpy()


def _years_by_state(records: Records) -> dict[str, list[int]]:
    years: dict[str, list[int]] = {}
    for state, year in sorted(records.states):
        years.setdefault(state, []).append(year)
    return years


def _waves(cells: Iterable[tuple[int, int]]) -> str:
    """Years and waves in words, such as `waves 3–5 of 2013–2014`."""
    by_year: dict[int, tuple[int, ...]] = {}
    for year, wave in sorted(cells):
        by_year[year] = (*by_year.get(year, ()), wave)
    return "; ".join(
        f"{_numbered(waves)} of " + runs(year for year, some in by_year.items() if some == waves)
        for waves in dict.fromkeys(by_year.values())
    )


def _missing(records: Records, selection: Selection) -> list[tuple[int, int]]:
    states = _years_by_state(records)
    present = {(year, wave) for _, year, wave in records.covered}
    return [
        (year, wave)
        for year, wave in product(years_covered(records, selection), selection.waves or WAVES)
        if (year, wave) not in present
        and not all(codes.is_off_season(state, year, wave) for state in states)
    ]


def gaps(records: Records, selection: Selection) -> str:
    """The waves whose records are missing, in words, or "".

    A wave is not missing if the selection leaves it out, or if the survey never samples it there.
    """
    return _waves(_missing(records, selection))


def lacking_from_year(records: Records, today: Regulation = ()) -> str:
    """The waves that a mean year of these records lacks, in words, or "" if it is whole.

    They may be missing, or left out by the selection. A wave is not lacking if the survey never
    samples it in these states, or if `today`'s rules close all of it. The survey's mean takes each
    wave from the years that have it, while a table's mean needs every wave in every year.
    """
    years, states = {year for year, _ in records.sampled}, _years_by_state(records)
    strata = TripStrata.all_year(records.catch)
    is_open = strata.share_closed(strata.limits(today)) < 1
    open_waves = set((MONTH_OF_DAY[strata.rows["day"][is_open]] + 1) // 2)
    lacking = []
    for wave in sorted(open_waves):
        expected = [
            year
            for year in years
            if not all(codes.is_off_season(state, year, wave) for state in states)
        ]
        has_records = [(year, wave) in records.sampled for year in expected]
        is_enough = any(has_records) if records.from_survey else all(has_records)
        if expected and not is_enough:
            lacking.append(int(wave))
    return _numbered(lacking) if lacking else ""


def _numbered(waves: Sequence[int]) -> str:
    return f"{'wave' if len(waves) == 1 else 'waves'} {runs(waves)}"


def chosen_waves(selection: Selection) -> str:
    """The waves that were chosen, in words, or "" if none was left out."""
    is_part = selection.waves and set(selection.waves) != set(WAVES)
    return _numbered(selection.waves) if is_part else ""


def left_out(records: Records) -> str:
    """The places and modes whose landings the totals do not count, in words, or ""."""
    selection, by_state, parts = records.selection, _years_by_state(records), []
    if selection.subregions:
        parts.append(f"landings outside the {listing(selection.subregions)}")
    if selection.states:
        parts.append(f"states other than {listing(selection.states)}")
    if selection.counties:
        parts.append(f"counties other than {listing(selection.counties)}")
    if selection.areas:
        parts.append(f"landings outside {listing(selection.areas)} waters")
    if absent := [x for x in _asked(selection) if x and x not in by_state and "" not in by_state]:
        parts.append(f"{listing(absent)}, for which there are no records")
    if selection.modes:
        parts.append(f"modes other than {listing(selection.modes)}")
    if southern := without_headboats(records, selection):
        parts.append(f"headboats in {listing(southern)}")
    return "; and ".join(parts)


def scope(records: Records, selection: Selection) -> str:
    """The years, places and modes that the records cover, in words."""
    years, by_state = sorted({year for year, _ in records.sampled}), _years_by_state(records)
    text = runs(years)
    if waves := chosen_waves(selection):
        text = f"{waves} of {text}"
    states = [
        state if by_state.get(state, years) == years else f"{state} ({runs(by_state[state])} only)"
        for state in selection.states
        if state in by_state or "" in by_state
    ]
    counties = f"{'county' if len(selection.counties) == 1 else 'counties'} "
    places = [
        selection.areas and f"{listing(selection.areas)} waters",
        selection.counties and counties + listing(selection.counties),
        states and listing(states),
        selection.subregions and f"the {listing(selection.subregions)}",
    ]
    text += "".join(f" in {place}" for place in places if place)
    if selection.subregions and selection.monroe_county != "Gulf":
        inside = selection.monroe_county in selection.subregions
        text += f" {'with' if inside else 'without'} Monroe County"
    return f"{text} ({listing(selection.modes)} anglers only)" if selection.modes else text


def unsampled_waves(closure: str, waves: Iterable[int]) -> tuple[set[int], bool]:
    """The waves of a closure that are not among these, and whether that is all of them."""
    closed = {(month + 1) // 2 for month, _ in closed_days(closure)}
    unsampled = closed - set(waves)
    return unsampled, unsampled == closed


def _asked(selection: Selection) -> list[str]:
    """The states that a selection names, by themselves or by their subregion or county."""
    if selection.counties:
        return [*{codes.STATE_NAMES.get(x // 1000, ""): 0 for x in selection.county_codes}]
    regional = (state for name in selection.subregions for state in codes.SUBREGION_STATES[name])
    return list(selection.states or dict.fromkeys(regional))


def _state_gaps(records: Records, selection: Selection) -> list[str]:
    by_state, sentences = _years_by_state(records), []
    if "" in by_state:
        return []

    def expected(state: str) -> set[tuple[int, int]]:
        return {when for when in records.sampled if not codes.is_off_season(state, *when)}

    if absent := [state for state in _asked(selection) if state and state not in by_state]:
        sentences.append(
            f"There are no records for {listing(absent, 'or')}, so the totals leave out any "
            "landings there."
        )
    lacking = {s: {year for year, _ in expected(s)} - set(years) for s, years in by_state.items()}
    if uneven := [f"{escape(state)} in {runs(years)}" for state, years in lacking.items() if years]:
        sentences.append(
            f"There are no records for {listing(uneven, 'or')}. The years therefore cover "
            "different states, and so do totals and averages over them."
        )
    for state, years in by_state.items():
        holes = [x for x in expected(state) if x[0] in years and (state, *x) not in records.covered]
        if holes:
            sentences.append(f"{escape(state)} was not sampled in {_waves(holes)}.")
    return sentences


def without_headboats(records: Records, selection: Selection) -> list[str]:
    """The states whose headboats are asked for, and are left to another survey."""
    if not records.from_survey or "headboat" not in (selection.modes or ["headboat"]):
        return []
    sampled = set(records.catch["state"][records.catch["mode"] == "headboat"])
    if records.catch["state"][records.catch["mode"] == "headboat"].hasnans:
        return []
    southern = {x for name in ("South Atlantic", "Gulf") for x in codes.SUBREGION_STATES[name]}
    # Through 1985, the survey counted headboats with the charter boats.
    states = {state for state, year in records.states if year > 1985}
    return sorted(states & southern - sampled)


def cautions(records: Records, selection: Selection, rows: pd.Series | None = None) -> list[str]:
    """Markdown for the first page, on what the records lack or mix. `rows` are the species'."""
    found = []
    if missing := gaps(records, selection):
        consequence = "Every result is for the other waves alone."
        if not lacking_from_year(records):
            consequence = (
                "Totals and results by year leave those waves out. An average year takes each wave "
                "from the years that have it."
            )
        found.append(
            f"**These are not whole years.** There are no records for {missing}. {consequence}"
        )
    if (waves := chosen_waves(selection)) and (lacking := lacking_from_year(records)):
        found.append(
            f"**This is part of a year.** Every result is for {waves} alone. A reduction may be "
            f"quite different in {lacking}, and so over a whole year."
        )
    return found + other_cautions(records, selection, rows)


def other_cautions(
    records: Records, selection: Selection, rows: pd.Series | None = None
) -> list[str]:
    """The `cautions` other than those on waves."""
    found: list[str] = []
    if southern := without_headboats(records, selection):
        found.append(
            Routine(
                f"Headboats are left out in {listing(southern)}. South of Virginia they are "
                "counted by the Southeast Region Headboat Survey, and not by NOAA's Marine "
                "Recreational Information Program (MRIP)."
            )
        )
    if states := _state_gaps(records, selection):
        found.append(" ".join(["**Not every state is covered.**", *states]))
    dates = sorted(filter(None, records.published))
    if len({sum(when >= change for change in _CALIBRATIONS) for when in dates}) > 1:
        found.append(
            f"**The files may mix calibrations.** They date from {day(dates[0])} to "
            f"{day(dates[-1])}, and NOAA rescaled its weights between. Download all years again."
        )
    if (share := imputed_share(records, rows)) > IMPUTED_LIMIT:
        found.append(f"Interviews copied from other years supply {percent(share, 0)} of landings.")
    return [*found, *map(escape, records.cautions)]


def imputed_share(records: Records, rows: pd.Series | None = None) -> float:
    """The share of the landings that comes from interviews which NOAA copied from other years."""
    catch = records.catch if rows is None else records.catch[rows]
    landings = catch["kept"] * catch["expansion"]
    return float(landings[catch["imputed"]].sum() / (landings.sum() or 1))


def about(records: Records, rows: pd.Series | None = None) -> str:
    """Sentences on the files' date, imputed interviews, measured fish, and the reader's remarks."""
    sentences, dates = [], sorted(filter(None, records.published))
    if dates:
        span = (
            f"on {day(dates[0])}"
            if len(dates) == 1
            else f"from {day(dates[0])} to {day(dates[-1])}"
        )
        undated = ", apart from some that bear no date" if None in records.published else ""
        sentences.append(f"The survey's files were published {span}{undated}.")
    elif records.from_survey:
        sentences.append("The survey's files bear no date.")
    if records.from_survey:
        share = imputed_share(records, rows)
        sentences.append(
            "Imputed interviews, which NOAA copies from other years to fill a gap in sampling, "
            f"supply {percent(share) if share else 'none'} of the landings."
        )
    if records.length_unit:
        sentences.append(f"Samplers measured {counted(records.measured, 'fish', 'fish')}.")
    return " ".join([*sentences, *dropped(records), *records.remarks])


def dropped(records: Records) -> list[str]:
    """A sentence for each filter, on the values that it left out."""
    return [
        f'The filter "{name}" leaves out the trips that are recorded as '
        f"{listing(sorted(value for of, value in records.dropped if of == name), 'or')}."
        for name in sorted({name for name, _ in records.dropped})
    ]
