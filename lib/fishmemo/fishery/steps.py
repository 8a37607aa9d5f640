"""The steps that apply a regulation to angler trips, one kind of rule at a time.

Each takes trips, or what an earlier step kept of them, and a list of rules. A looser rule adds fish
only within `harvest_reduction` and `season_length`, which know today's rules.
"""

from fishmemo.analyses.harvest import refusals, steps
from fishmemo.analyses.harvest.kept import Kept
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.fishery.arguments import argument
from fishmemo.fishery.types import PastRules, Rules
from fishmemo.inputs.fishery.records import Records
from fishmemo.regulations.limits import Limits
from fishmemo.regulations.listed import ListedLimits


def as_caught(trips: Records | Kept) -> Kept:
    """The fish that the trips landed, in numbers and in pounds, before any step.

    Examples
    --------
    >>> kept = as_caught(read_trips("data/synthetic/mrip", species="amber grunt"))
    >>> (0.5 * kept).total["fish"] / kept.total["fish"]
    np.float64(0.5)
    """
    return trips if isinstance(trips, Kept) else Replay(trips, by_county=True).as_caught


def _prepared(trips: Records | Kept, rules: Rules) -> tuple[Kept, Limits]:
    kept = as_caught(trips)
    if isinstance(rules, Limits) and not (isinstance(rules, ListedLimits) and rules.is_edited):
        return kept, rules
    given = argument("rules", list(rules) if isinstance(rules, ListedLimits) else rules, PastRules)
    refusals.check_step(kept.sample, given)
    limits = kept.sample.limits(given)
    if kept.asked is not None:
        refusals.check_change(kept.sample, kept.asked, limits)
    return kept, limits


def apply_closure(trips: Records | Kept, rules: Rules) -> Kept:
    """What is kept if nothing is landed on a closed date or day of the week.

    A trip with no date is spread evenly over its wave.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="amber grunt")
    >>> apply_closure(trips, [{"closure": "Jan 1 to Dec 31"}]).total["fish"]
    np.float64(0.0)
    """
    return steps.apply_closure(*_prepared(trips, rules))


def apply_size_limits(trips: Records | Kept, rules: Rules) -> Kept:
    """What is kept of the fish from `min_size` up to, but not at, `max_size`.

    Lengths are in the trips' `length_unit`. Unmeasured fish are like the measured ones of their
    trip (Vaughan & Carmichael 2001), or else of the nearest group that has any.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="amber grunt")
    >>> kept = apply_size_limits(trips, [{"min_size": 13}])
    >>> bool(kept.total["fish"] < as_caught(trips).total["fish"])
    True
    """
    return steps.apply_size_limits(*_prepared(trips, rules))


def apply_bag_limit(trips: Records | Kept, rules: Rules) -> Kept:
    """What is kept if a party may have `bag_limit` fish for each of its anglers.

    The limit acts on the fish as they were counted on the dock, and leaves the same share of the
    survey's own.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="amber grunt")
    >>> apply_bag_limit(trips, [{"states": "NC", "bag_limit": -1}])
    Traceback (most recent call last):
    fishmemo.errors.ParameterError: parameter "rules", item 1, key "bag_limit": expected a number of at least 0, found -1
    """  # noqa: E501
    return steps.apply_bag_limit(*_prepared(trips, rules))


def apply_vessel_limit(trips: Records | Kept, rules: Rules) -> Kept:
    """What is kept if a boat may have `vessel_limit` fish. Anglers on shore are exempt.

    Those aboard who were not interviewed are taken to have caught as much as those who were.

    Examples
    --------
    >>> trips = read_trips("data/synthetic/mrip", species="amber grunt", modes="private")
    >>> apply_vessel_limit(trips, [{"vessel_limit": 0}]).total["fish"]
    np.float64(0.0)
    """
    return steps.apply_vessel_limit(*_prepared(trips, rules))
