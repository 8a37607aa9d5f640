"""The share of released fish that die, which may differ by mode, area or state."""

from collections.abc import Mapping
from typing import Annotated, Any

import numpy as np
import pandas as pd
from pydantic import AfterValidator

from fishmemo.errors import ParameterError
from fishmemo.formats import listing, rate
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.fishery import codes
from fishmemo.parameters import Share

OTHER = "other"
_KINDS = {
    "mode": codes.MODE_SPELLINGS,
    "waters": codes.WATERS_SPELLINGS,
    "state": codes.STATE_SPELLINGS,
}


def _kind(shares: Mapping[str, float]) -> tuple[str, dict[str, float]]:
    """The column whose values the keys are, and the shares by those values."""
    for column, spellings in _KINDS.items():
        known = {name_key(text): name for text, name in spellings.items()} | {OTHER: OTHER}
        names = [known.get(name_key(key), "") for key in shares]
        if shares and all(names) and len(set(names)) == len(names):
            return column, dict(zip(names, shares.values(), strict=True))
    raise ValueError(f'expected each key once, and all to be modes, areas or states, or "{OTHER}"')


ReleaseMortality = Share | Annotated[dict[str, Share], AfterValidator(lambda x: _kind(x)[1])]


def by_place(mortality: float | Mapping[str, float], places: pd.DataFrame) -> Any:
    """The one share, or that of each row of a frame with a `mode`, `waters` or `state`."""
    if not isinstance(mortality, Mapping):
        return mortality
    column, shares = _kind(mortality)
    if column not in places:
        raise ParameterError(
            f'parameter "release_mortality": the landings are not divided by '
            f"{column.replace('waters', 'area')}, so it must be one share"
        )
    found = np.array([shares.get(name, shares.get(OTHER, np.nan)) for name in places[column]])
    if np.isnan(found).any():
        lacking = places[column][np.isnan(found)].fillna("records that name none").unique()
        raise ParameterError(
            f'parameter "release_mortality": no share is given for {listing(sorted(lacking))}. '
            f'Add it, or a share for "{OTHER}".'
        )
    return found


def in_words(mortality: float | Mapping[str, float]) -> str:
    """`12%`, or `12% for private anglers and 20% for other anglers`."""
    if not isinstance(mortality, Mapping):
        return rate(mortality)
    column, shares = _kind(mortality)
    where = {"mode": "for {} anglers", "waters": "in {} waters", "state": "in {}"}[column]
    names = {OTHER: "other states"} if column == "state" else {}
    return listing(
        f"{rate(share)} {where.format(names.get(name, name))}" for name, share in shares.items()
    )
