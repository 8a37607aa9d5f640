"""What a catch-at-age model is fitted to. Arrays are by year, or by year (rows) and age."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

# The groups of the objective's components, and the name of the penalty on linked selectivity.
CATCH, AGES, INDICES, TAGS, PENALTIES = "Catch", "Age compositions", "Indices", "Tags", "Penalties"
SMOOTHING = "Selectivity"

# Linked selectivity is estimated at this many of the youngest ages.
LINKED_AGES = 3


@dataclass(frozen=True)
class Setting:
    """A parameter: fixed at its value, or `free` to move from it.

    A free one with a `weight` has a lognormal prior about that value.
    """

    value: float
    free: bool = False
    weight: float = 0.0
    cv: float = 1.0


@dataclass(frozen=True)
class Selectivity:
    """One curve of selectivity.

    `by_age` has a setting for each age, `logistic` has the age at half and the slope, and
    `double_logistic` has those of a rise and then of a fall. `linked` has none: its first three
    ages are estimated, and the next age, and all older ones, are two shares of the third that every
    linked curve has in common.
    """

    form: Literal["by_age", "logistic", "double_logistic", "linked"]
    settings: tuple[Setting, ...] = ()


@dataclass(frozen=True)
class Gear:
    """A fleet or an index.

    Parameters
    ----------
    total
        The catch or the index, or NaN in a year that has none.
    curves
        The name of each year's selectivity.
    ages
        The places, among the model's ages, of those that count.
    shares, sizes
        The age composition over those ages, and its sample size, which is 0 if there is none.
    total_weights, share_weights
        The weight of a fish, for a total or a composition that is in weight.
    timing
        For an index, the share of the year that has passed, or None for the year's mean numbers.
    level, steps
        A fleet's F or an index's catchability in its first year, and the factor from each year to
        the next. With no `steps`, F changes freely and catchability does not change.
    releases
        What a fleet lets go.
    """

    name: str
    total: np.ndarray
    cv: np.ndarray
    curves: tuple[str, ...]
    ages: range
    shares: np.ndarray
    sizes: np.ndarray
    total_weights: np.ndarray | None = None
    share_weights: np.ndarray | None = None
    timing: float | None = 0.0
    level: Setting = Setting(1.0, True)
    steps: Setting | None = None
    releases: "Releases | None" = None


@dataclass(frozen=True)
class Releases:
    """The `share` of a fleet's catch that is let go, their `mortality`, and the data on them."""

    share: np.ndarray
    mortality: float
    dead: Gear


@dataclass(frozen=True)
class Recruitment:
    """Beverton and Holt's curve, about which the logarithms of recruits sum to zero.

    Parameters
    ----------
    unfished
        The unexploited stock: its recruits if `in_recruits`, or else its spawning output, on the
        last year's biology.
    deviates
        Whether recruits may differ from the curve.
    with_constants
        Whether the penalty counts the logarithm of the curve, as a lognormal's density does.
    """

    steepness: Setting = Setting(1.0)
    unfished: Setting = Setting(1.0, True)
    in_recruits: bool = True
    deviates: bool = True
    with_constants: bool = False


@dataclass(frozen=True)
class FirstNumbers:
    """The first year's fish by age, held at these `values` unless their `setting` is free.

    A prior is about the values, or about the `equilibrium` of that year's mortality.
    """

    values: np.ndarray | None = None
    setting: Setting = Setting(1.0, True)
    equilibrium: bool = True


@dataclass(frozen=True)
class Tags:
    """Estimates of F from tags: the fleets' sum at an age, or with no age its highest."""

    name: str
    fleets: tuple[str, ...]
    age: int | None
    f: np.ndarray
    cv: np.ndarray


@dataclass(frozen=True)
class Offsets:
    """What is added to each kind of value, so that a zero has a logarithm."""

    catch: float = 1e-6
    index: float = 1e-6
    observed_share: float = 1e-6
    predicted_share: float = 1e-6


@dataclass(frozen=True)
class Specification:
    """A model and its data. The oldest age is a plus group.

    Parameters
    ----------
    reproduction
        The spawning output of one fish.
    catch_weight
        The weight of a fish caught, for yield per recruit.
    report_ages
        The places of the ages over which the reported F is a mean.
    recruitment_cv
        The spread of recruitment about its curve, if that is penalized.
    report_weights
        With these, that mean is weighted by the fish at the start of the year, times them.
    curve_ages
        The ages as a logistic curve counts them, if not as they are labeled.
    constant
        A part of the objective that no parameter moves.
    cautions
        Sentences on what was asked for and is not done, or is done another way.
    most_f
        A fleet's F above this is penalized.
    weights
        The weight of a component, by its group and name, where that is not 1.
    """

    years: pd.Index
    ages: pd.Index
    natural_mortality: np.ndarray
    reproduction: np.ndarray
    catch_weight: np.ndarray
    spawning_time: float
    report_ages: range
    selectivities: Mapping[str, Selectivity]
    fleets: tuple[Gear, ...]
    indices: tuple[Gear, ...]
    tags: tuple[Tags, ...] = ()
    recruitment_cv: np.ndarray | None = None
    offsets: Offsets = field(default_factory=Offsets)
    most_f: float | None = None
    weights: Mapping[tuple[str, str], float] = field(default_factory=dict)
    recruitment: Recruitment = field(default_factory=Recruitment)
    first_numbers: FirstNumbers = field(default_factory=FirstNumbers)
    report_weights: np.ndarray | None = None
    curve_ages: np.ndarray | None = None
    constant: float = 0.0
    cautions: tuple[str, ...] = ()

    @property
    def has_curve(self) -> bool:
        """Whether the fit depends on a curve of recruitment that is not flat, or not free."""
        curve, first = self.recruitment, self.first_numbers
        bound = (
            self.recruitment_cv is not None
            or curve.unfished.weight > 0
            or (first.setting.weight > 0 and first.equilibrium)
        )
        flat = curve.steepness == Setting(1.0)
        return (bound and not flat) or not (curve.unfished.free and curve.deviates)
