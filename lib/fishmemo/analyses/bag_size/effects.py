"""What each option does to fishing mortality, escapement and spawning potential."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fishmemo.analyses.bag_size.parameters import Assumption, ReleaseMortality
from fishmemo.analyses.bag_size.stock import Fishery
from fishmemo.analyses.biology import check_escapement_age
from fishmemo.analyses.schedules import stepped
from fishmemo.errors import ParameterError
from fishmemo.inputs.columns import matched
from fishmemo.models import per_recruit, savings
from fishmemo.models.per_recruit import LifeHistory
from fishmemo.models.savings import OPTION

CASE = ["commercial", *OPTION]


@dataclass(frozen=True)
class Behavior:
    """What becomes of the fish that a rule protects.

    Parameters
    ----------
    release_mortality
        The share of released fish that die, by length class (rows) and gear (columns).
    assumptions
        The commercial savings under each named assumption. The first is the main one.
    noncompliance
        The share of protected fish that are landed all the same.
    saved_alive
        The step that applies those two to a saving.

    Attributes
    ----------
    assumptions, main
        The commercial savings by assumption, and the name of the one that results use.
    """

    release_mortality: pd.DataFrame
    assumptions: Mapping[str, Assumption]
    noncompliance: float = 0.0
    saved_alive: savings.Step = savings.saved_alive

    @property
    def main(self) -> str:
        return next(iter(self.assumptions))

    def alive(self, saving: pd.DataFrame | float, gear: str) -> pd.DataFrame | pd.Series:
        return self.saved_alive(saving, self.release_mortality[gear], self.noncompliance)

    def anglers_only(self) -> "Behavior":
        """With the commercial gears' F unchanged."""
        return replace(self, assumptions={"unchanged": {"outside": 0.0, "inside": 0.0}})

    def main_only(self) -> "Behavior":
        return replace(self, assumptions={self.main: self.assumptions[self.main]})


def behavior(
    fishery: Fishery,
    release_mortality: ReleaseMortality,
    assumptions: Mapping[str, Assumption],
    noncompliance: float = 0.0,
) -> Behavior:
    """The parameters as a `Behavior`.

    One rate applies to the recreational gears. A commercial gear has none unless it is named,
    since its assumptions already say how much of the catch outside the slot is saved.
    """
    recreational = fishery.gears("recreational")
    if not isinstance(release_mortality, Mapping):
        release_mortality = dict.fromkeys(recreational, release_mortality)
    name, known = "release_mortality", list(fishery.samples)
    given = {
        matched(gear, known, name, "gears that land fish"): v
        for gear, v in release_mortality.items()
    }
    for gear in recreational:
        if gear not in given:
            raise ParameterError(f'parameter "{name}": no rate for the recreational gear "{gear}"')
    if not assumptions:
        raise ParameterError('parameter "commercial_assumptions": expected at least one')
    rates = pd.DataFrame({g: stepped(given.get(g, 0.0), fishery.lengths, name) for g in known})
    result = Behavior(rates, assumptions, noncompliance)
    return result if fishery.gears("commercial") else result.main_only()


def apply_limits(fishery: Fishery, options: pd.DataFrame, response: Behavior) -> pd.DataFrame:
    """Fishing mortality for each commercial assumption and option (rows) and age (columns)."""

    def f_after(gear: str, saved: pd.DataFrame) -> np.ndarray:
        return savings.adjusted_f(fishery.f_by_gear[gear], fishery.catch(gear), saved).to_numpy()

    # Fish that were released before are released still, so their F does not change.
    common = np.zeros((len(options), len(fishery.f_by_gear)))
    for gear in fishery.gears("released"):
        common += fishery.f_by_gear[gear].to_numpy()
    prevented = savings.savings_by_length(options, fishery.lengths, options["saving"], 1.0)
    for gear in fishery.gears("recreational"):
        common += f_after(gear, response.alive(prevented, gear))
    cases = []
    for assumption in response.assumptions.values():
        f = common.copy()
        for gear in fishery.gears("commercial"):
            # A change inside the slot is one of effort, and no fish is released.
            inside, outside = assumption["inside"], response.alive(assumption["outside"], gear)
            f += f_after(gear, savings.savings_by_length(options, fishery.lengths, inside, outside))
        cases.append(f)
    names = np.repeat(list(response.assumptions), len(options))
    limits = [np.tile(options[name], len(cases)) for name in OPTION]
    rows = pd.MultiIndex.from_arrays([names, *limits], names=CASE)
    return pd.DataFrame(np.concatenate(cases), rows, fishery.f_by_gear.index)


def benchmarks(
    f_at_age: pd.DataFrame, life: LifeHistory, escapement_age: int | None
) -> pd.DataFrame:
    """Escapement and static SPR for each row of fishing mortality, beside that row's keys."""
    if escapement_age is not None:
        check_escapement_age(life, escapement_age)
    rows = f_at_age.reset_index(drop=True)
    return f_at_age.index.to_frame(index=False).assign(
        escapement=float("nan")
        if escapement_age is None
        else per_recruit.escapement(rows, escapement_age),
        spr=per_recruit.static_spr(rows, life),
    )


def status_quo(fishery: Fishery, life: LifeHistory, escapement_age: int | None) -> pd.Series:
    """Escapement and static SPR at the assessment's own fishing mortality."""
    f_at_age = fishery.f_at_age.to_frame().T
    return benchmarks(f_at_age, life, escapement_age)[["escapement", "spr"]].iloc[0]


def by_age(f_at_age: pd.DataFrame) -> pd.DataFrame:
    """Fishing mortality with one row for each case and age."""
    tidy = f_at_age.reset_index().melt(CASE, var_name="age", value_name="f", ignore_index=False)
    return tidy.astype({"age": int}).sort_index(kind="stable").reset_index(drop=True)
