"""Who fished with whom in a wave of MRIP, and where (MRIP Data User Handbook, 2023, p. 9)."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery import codes
from fishmemo.inputs.fishery.mrip_tables import SurveyTable
from fishmemo.inputs.fishery.records import Selection

HEADBOAT = 4


def parties(trips: SurveyTable, counts: np.ndarray) -> dict[str, np.ndarray]:
    """For each interview: its `boat`, its `party` and that party's `anglers`, and more.

    A *group* shared a catch, which its leader's interview holds. It has as many anglers as the
    larger of its contributors and its interviews, of which `asked` is the interviewed share. The
    groups of one boat pool their bags as a party, except on a headboat. Only the rows that
    `counts` marks are anglers.
    """
    ids, leader, code = trips["ID_CODE"], trips["LEADER"], trips["PRT_CODE"]
    headboat, led = trips["MODE_FX"] == HEADBOAT, ~leader.isna()
    # One numbering for all three columns, since each holds the ID of some interview.
    numbers = pd.factorize(pd.concat(map(pd.Series, (ids, leader, code)), ignore_index=True))[0]
    own, leader, code = numbers.reshape(3, -1)
    size = numbers.max(initial=0) + 2
    group = np.where(led, leader, np.where((code < 0) | headboat, own, code)) % size
    boats = np.arange(size)
    # The leader's boat is written last, and so is the group's.
    for rows in (code >= 0, (code >= 0) & (own == group)):
        boats[group[rows]] = code[rows]
    party = np.where(headboat, size + group, boats[group])
    contributors = np.nan_to_num(trips["CNTRBTRS"]) * counts
    shared = np.bincount(group, contributors * ~led, size)
    np.maximum.at(shared, group, contributors)
    interviews = np.bincount(group, counts, size)
    anglers = np.maximum(shared, interviews)[group]
    each = counts * anglers / interviews[group].clip(1)
    return {
        "party": party,
        "boat": boats[group],
        "anglers": np.rint(np.bincount(party, each))[party],
        "boat_anglers": np.rint(np.bincount(boats[group], each))[boats[group]],
        "asked": interviews[group] / anglers.clip(1),
    }


def places(trips: SurveyTable, selection: Selection) -> pd.DataFrame:
    """Each interview's place and mode, in the words that a selection uses."""
    county, subregion = 1000 * trips["ST"] + trips["CNTY"], trips["SUB_REG"]
    if selection.monroe_county != "Gulf":
        if not trips.has("CNTY") and len(county):
            raise ParameterError(f'parameter "monroe_county": {trips.name} has no column "CNTY"')
        subregion = np.where(county == codes.MONROE, 6, subregion)
    columns = {
        "subregion": named(subregion, codes.SUBREGIONS),
        "state": named(trips["ST"], codes.STATE_NAMES),
        "mode": named(trips["MODE_FX"], codes.MRIP_MODES),
        "area": named(trips["AREA_X"], codes.MRIP_AREAS),
        "waters": named(trips["AREA_X"], codes.MRIP_WATERS),
        "county": county,
    }
    return pd.DataFrame(columns, copy=False)


def named(numbers: np.ndarray, names: Mapping[int, str]) -> Any:
    """Each code's name, as a category. One that has none is named by its number."""
    places, distinct = pd.factorize(numbers)
    words = [names.get(int(number), f"code {number:g}") for number in distinct]
    known = list(dict.fromkeys(words))
    renumbered = np.array([*map(known.index, words), -1])
    return pd.Categorical.from_codes(renumbered[places], pd.Index(known, "str"), validate=False)
