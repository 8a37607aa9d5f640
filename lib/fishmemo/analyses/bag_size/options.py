"""The bag and size limits to compare."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.errors import ParameterError
from fishmemo.models.savings import OPTION, SLOT, bag_savings
from fishmemo.models.slots import in_slot
from fishmemo.parameters import MOST_OPTIONS
from fishmemo.regulations.phrases import bag_name, slot_name


@dataclass(frozen=True)
class Limits:
    """The limits to try, and the slot in force, from which they move one end at a time.

    Attributes
    ----------
    current_min_size, current_max_size, current_slot
        The two ends of the slot in force, and that slot in words.

    Methods
    -------
    at_current_slot
        The rows of a frame of options that leave the slot as it is.
    """

    bag_limits: Sequence[int]
    min_sizes: Sequence[float]
    max_sizes: Sequence[float]
    current_min_size: float | None
    current_max_size: float | None
    unit: str

    def __post_init__(self) -> None:
        low, high = self.current_min_size, self.current_max_size
        pairs = [("current_min_size", low, "current_max_size", high)]
        pairs += [("min_sizes", size, "current_max_size", high) for size in self.min_sizes]
        pairs += [("current_min_size", low, "max_sizes", size) for size in self.max_sizes]
        for first, minimum, second, maximum in pairs:
            if minimum is not None and maximum is not None and minimum >= maximum:
                raise ParameterError(
                    f'parameters "{first}" and "{second}": the minimum size {minimum:g} is not '
                    f"below the maximum size {maximum:g}"
                )
        # Landings hold no record of the fish that a wider slot would have let anglers keep.
        for name, sizes in (("min_sizes", self.min_sizes), ("max_sizes", self.max_sizes)):
            for size in sizes:
                if size != high and not in_slot(size, low, high):
                    raise ParameterError(
                        f'parameter "{name}": {size:g} lies outside the current slot, '
                        f"{self.current_slot}. This method can only tighten a slot."
                    )
        if not self.bag_limits:
            raise ParameterError('parameter "bag_limits": expected at least one')
        count = len(self.bag_limits) * max(1, len(self.min_sizes)) * max(1, len(self.max_sizes))
        if count > MOST_OPTIONS:
            raise ParameterError(
                f"{count:,} combinations of limits are over the limit of {MOST_OPTIONS:,}"
            )

    @property
    def current_slot(self) -> str:
        return slot_name(self.current_min_size, self.current_max_size, self.unit)

    def check_unit(self, lengths: ArrayLike, fish: ArrayLike | None = None) -> None:
        """Refuse limits that seem to be in another unit than the lengths of these fish."""
        lows, highs = (
            [self.current_min_size, *self.min_sizes],
            [self.current_max_size, *self.max_sizes],
        )
        refuse_other_unit(lows, highs, lengths, self.unit, fish)

    def slots(self) -> pd.DataFrame:
        """Every slot that the sizes can make. Those `on_arm` keep one end where it is now."""
        low, high = self.current_min_size, self.current_max_size
        pairs = product(
            dict.fromkeys([low, *self.min_sizes]), dict.fromkeys([high, *self.max_sizes])
        )
        rows = [(a, z, a == low or z == high) for a, z in pairs if a is None or z is None or a < z]
        slots = pd.DataFrame(rows, columns=[*SLOT, "on_arm"]).astype(dict.fromkeys(SLOT, float))
        return slots.sort_values(SLOT, na_position="first", ignore_index=True)

    def describe(self, option: pd.Series) -> str:
        """An option in words."""
        slot = slot_name(option["min_size"], option["max_size"], self.unit)
        return f"{bag_name(option['bag_limit'])} at {slot}"

    def at_current_slot(self, frame: pd.DataFrame) -> pd.DataFrame:
        """The rows of a frame that leave the slot as it is."""
        return frame[
            _is(frame["min_size"], self.current_min_size)
            & _is(frame["max_size"], self.current_max_size)
        ]

    def arms(self, frame: pd.DataFrame) -> pd.DataFrame:
        """Rows that move one end of the slot, with that `arm`'s title and its `size`, to print.

        The current slot lies on both arms, so it appears twice.
        """
        low, high, unit = self.current_min_size, self.current_max_size, self.unit
        slots = set(_as_pairs(self.slots()))
        tried = frame[np.array([slot in slots for slot in _as_pairs(frame)], dtype=bool)]
        parts = []
        for title, moved, held, value, wanted in (
            ("Minimum", "min_size", "max_size", high, bool(self.min_sizes) or not self.max_sizes),
            ("Maximum", "max_size", "min_size", low, bool(self.max_sizes)),
        ):
            other = "maximum" if moved == "min_size" else "minimum"
            fixed = f"no {other}" if value is None else f"{other} {value:g}"
            rows = tried[_is(tried[held], value)].sort_values(
                moved, kind="stable", na_position="first" if other == "maximum" else "last"
            )
            size = rows[moved].map(lambda x: "none" if pd.isna(x) else f"{x:g}")
            parts += (
                [rows.assign(arm=f"{title} size ({unit}); {fixed}", size=size)] if wanted else []
            )
        return pd.concat(parts)


def _as_pairs(frame: pd.DataFrame) -> list[tuple[float, float]]:
    """Each row's slot. A missing limit is written as -1, since NaN does not equal itself."""
    low, high = (np.nan_to_num(frame[end].to_numpy(dtype=float), nan=-1) for end in SLOT)
    return list(zip(low, high, strict=True))


def _is(sizes: pd.Series, value: float | None) -> pd.Series:
    return sizes.isna() if value is None else sizes == value


def choose_options(limits: Limits, retained: pd.DataFrame, lengths: pd.Index) -> pd.DataFrame:
    """Each option that the counts of retained fish cover, with its `fish` kept and bag `saving`."""
    limits.check_unit(lengths)
    _refuse_split_classes(limits, lengths)
    wanted = pd.DataFrame({"bag_limit": sorted(limits.bag_limits)}, dtype=float).merge(
        limits.slots(), how="cross"
    )
    options = wanted.merge(bag_savings(retained), on=OPTION, how="left")
    for _, option in options[options["on_arm"] & options["saving"].isna()].iterrows():
        raise ParameterError(
            f'parameter "retained": the table has no count for {limits.describe(option)}. Add it, '
            'or give trip records with "trips", from which any limit can be counted.'
        )
    return options.dropna(subset="saving").reset_index(drop=True)


def _refuse_split_classes(limits: Limits, lengths: pd.Index) -> None:
    """A limit inside a length class would be applied at the class's edge, and so misstated."""
    width = np.diff(lengths).min() if len(lengths) > 1 else 1.0
    for size in limits.slots()[SLOT].stack().dropna().unique():
        steps = (size - lengths[0]) / width
        if size > lengths[-1] or (
            steps > 0 and size not in lengths and not np.isclose(steps, round(steps))
        ):
            raise ParameterError(
                f"the size limit {size:g} is not the lower edge of a length class. The classes "
                f"run from {lengths[0]:g} to {lengths[-1]:g} in steps of {width:g}, and "
                f'"length_unit" is {limits.unit}.'
            )
