"""The cut that management needs, as a share or as a catch limit, and the chance of making it."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from fishmemo.analyses.harvest.estimates import COLUMNS
from fishmemo.analyses.scales import Scales
from fishmemo.errors import ParameterError
from fishmemo.formats import number, percent, rate
from fishmemo.models import survey


@dataclass(frozen=True)
class Target:
    """A cut in landings or in the kill, in fish or pounds, from the `yearly` status quo.

    Attributes
    ----------
    yearly
        The status quo in a mean year, with its `landings`, `pounds` and `pse`.
    share, size
        The reduction that is needed, as a share and as it is printed. With no target, the share is
        None and the whole object is false.
    cut
        The name of the results' column that holds the reduction to be judged.
    name, measured
        In words, the target and what it is a reduction in.
    scales
        The survey scales of the landings and of a catch limit.
    lacking
        With a catch limit, the waves that the landings lack of a whole year, in words, or "".
    """

    yearly: pd.Series
    reduction: float | None = None
    catch_limit: float | None = None
    measure: str = "landings"
    unit: str | None = None
    scales: Scales = field(default_factory=Scales)
    lacking: str = ""

    def __post_init__(self) -> None:
        if self.catch_limit and self.reduction is not None:
            raise ParameterError(
                'parameters "target_reduction" and "catch_limit": expected only one'
            )
        if self.catch_limit and not self.unit:
            raise ParameterError(
                'parameter "target_unit": needed with "catch_limit": fish or pounds'
            )
        if np.isnan(self.base):
            remedy = "release_weight" if self.yearly["pounds"] > 0 else "weight_length"
            raise ParameterError(
                f'parameter "target_unit": the records do not give {self.measured}. Set "{remedy}".'
            )

    @property
    def amount(self) -> str:
        """The column of the estimates that is to be cut."""
        names = COLUMNS[self.unit or "fish"]
        return names.kill if self.measure == "kill" else names.landings

    @property
    def cut(self) -> str:
        """The name of the column that holds the reduction in `amount`."""
        names = COLUMNS[self.unit or "fish"]
        return names.kill_reduction if self.measure == "kill" else names.reduction

    @property
    def measured(self) -> str:
        """What is to be reduced, in words."""
        if self.measure == "landings":
            return "the pounds landed" if self.unit == "pounds" else "landings"
        return "total removals in pounds" if self.unit == "pounds" else "total removals"

    @property
    def base(self) -> float:
        return float(self.yearly[self.amount])

    @property
    def share(self) -> float | None:
        """The reduction that is needed. It is below zero if a catch limit is met already."""
        return (
            1 - self.catch_limit / self.scales.ratio / self.base
            if self.catch_limit
            else self.reduction
        )

    @property
    def size(self) -> str:
        """That cut, as it is printed."""
        return percent(max(0, self.share or 0)) if self.catch_limit else rate(self.share or 0)

    @property
    def name(self) -> str:
        if not self.catch_limit:
            return f"the target of {self.size}"
        return (
            f"the annual catch limit (ACL) of {number(self.catch_limit)} "
            f"{'lb' if self.unit == 'pounds' else 'fish'}"
        )

    def __bool__(self) -> bool:
        return self.share is not None

    def judged(self, estimates: pd.DataFrame) -> pd.DataFrame:
        """The estimates, with whether each `meets` the target, and the `chance` that it does."""
        cut, whole = estimates[self.cut], estimates["by"] == "all"
        if (whole & cut.isna() & estimates["reduction"].notna()).any():
            raise ParameterError(
                'parameter "weight_length": needed with "target_unit: pounds", since the records '
                "do not give the pounds that a size limit saves"
            )
        if self.share is None:
            return estimates.assign(meets=False, chance=np.nan)
        # A cut that equals the target must not miss it by floating-point error.
        meets = cut.round(12) >= round(self.share, 12)
        error, signed = estimates[f"{self.cut}_se"], estimates["signed"]
        chance: Any = survey.chance_at_least(cut, error, self.share, signed)
        if self.catch_limit:
            # The landings' own error counts too, and a limit says nothing of any one group.
            error = estimates["pse" if self.amount == "landings" else f"{self.amount}_pse"]
            chance = np.where(whole, survey.chance_at_most(1 - cut, error, 1 - self.share), np.nan)
            meets &= whole
        if self.lacking:
            # Part of a year can show that the limit is exceeded, but never that it is not.
            chance, meets = np.where(meets, np.nan, chance), False
        return estimates.assign(meets=meets, chance=chance)
