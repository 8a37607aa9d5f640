"""Tell an analyst's own step from the usual one, and warn of it.

A notebook passes each question a function of its own, which only calls the library's steps until
somebody edits it. We take a function for the usual step only if we can show that it is: it does
nothing but make calls, and those are the usual calls on the usual arguments. No trial on numbers
could show that, since an edit may alter only the numbers that were not tried.
"""

import dis
from collections.abc import Callable
from dataclasses import dataclass
from inspect import signature
from types import CellType, FunctionType, SimpleNamespace
from typing import Any

from fishmemo import fishery
from fishmemo.analyses.harvest.kept import Kept
from fishmemo.analyses.projections.advice import abc_from_ofl
from fishmemo.analyses.season.projection import daily_landings
from fishmemo.analyses.trip_limits.limits import apply_trip_limit
from fishmemo.exchange import escape
from fishmemo.fishery.steps import (
    apply_bag_limit,
    apply_closure,
    apply_size_limits,
    apply_vessel_limit,
)
from fishmemo.models.bag_increase import extra_kept
from fishmemo.models.discards import share_dying
from fishmemo.models.savings import saved_alive

_Step = Callable[..., Any]

_LIBRARY_STEPS: list[_Step] = [
    *(apply_closure, apply_size_limits, apply_bag_limit, apply_vessel_limit),
    *(daily_landings, apply_trip_limit, extra_kept, saved_alive, share_dying, abc_from_ofl),
]
# How the names of Python's instructions begin, if they only fetch, name, call or return a value.
_PLAIN_INSTRUCTIONS = (
    *("LOAD_", "STORE_FAST", "CALL", "PRECALL", "PUSH_NULL", "KW_NAMES", "RETURN_VALUE"),
    *("RESUME", "NOP", "COPY_FREE_VARS", "EXTENDED_ARG"),
)


@dataclass(frozen=True)
class UsualStep:
    """The `function` that a memorandum's equations describe, and what it `gives`, in words."""

    function: _Step
    gives: str

    def take(self, step: _Step | None) -> tuple[_Step, list[str]]:
        """The step to compute through, and a notice if it is not the usual one.

        A step that equals the usual one is replaced by it, since most results are computed later,
        when a name that the step uses may have come to mean something else.
        """
        if step is None or self._equals(step):
            return self.function, []
        name = escape(getattr(step, "__name__", type(step).__name__))
        notice = (
            f"**A step of the method was changed.** The step “{name}”, which gives {self.gives}, "
            "is not the usual one. The results were computed through it, so the equations and the "
            "description of the method may no longer be what was computed."
        )
        # A script that changes no step need not wait for `memo` to load.
        from fishmemo.memo.session import notice_at_once

        # An edited notebook may print the result's notices too early, or not at all.
        return step, [notice_at_once(notice)]

    def _equals(self, step: _Step) -> bool:
        arguments = [_Argument(name) for name in signature(self.function).parameters]
        usual = _calls_of(self.function, arguments)
        try:
            return bool(_calls_of(step, arguments) == usual)
        except (AttributeError, NameError, TypeError, ValueError):
            # It reached for something other than its arguments and the library's steps.
            return False


@dataclass(frozen=True)
class _Argument:
    """Stands for one argument of a step."""

    name: str


@dataclass(frozen=True)
class _Call:
    """Stands for what one of the library's steps would return."""

    step: str
    arguments: dict[str, Any]


def _calls_of(step: _Step, arguments: list[_Argument]) -> _Call | None:
    """The calls of the library's steps that give a step's result, or None if it does more.

    The step's code is run where it can reach nothing but stand-ins, so nothing is computed.
    """
    if recorder := _stand_in(step):
        return recorder(*arguments)
    if not isinstance(step, FunctionType):
        return None
    if not all(x.opname.startswith(_PLAIN_INSTRUCTIONS) for x in dis.get_instructions(step)):
        return None
    names = {name: _stand_in(step.__globals__.get(name)) for name in step.__code__.co_names}
    closure = tuple(CellType(_stand_in(cell.cell_contents)) for cell in step.__closure__ or ())
    return FunctionType(step.__code__, names, closure=closure)(*arguments)


def _stand_in(value: Any) -> Any:
    """For one of the library's steps, a function that only records its call. For others, None."""
    if value is fishery:
        names = [step.__name__ for step in _LIBRARY_STEPS]
        return SimpleNamespace(**{name: _stand_in(getattr(fishery, name)) for name in names})
    if not any(value is step for step in _LIBRARY_STEPS):
        return None

    def record(*arguments: Any, **named: Any) -> _Call:
        return _Call(value.__name__, signature(value).bind(*arguments, **named).arguments)

    return record


def _landings_under(trips: Kept, rules: Any) -> Kept:
    kept = apply_closure(trips, rules)
    kept = apply_size_limits(kept, rules)
    kept = apply_bag_limit(kept, rules)
    return apply_vessel_limit(kept, rules)


TRIP_LANDINGS = UsualStep(_landings_under, "what angler trips keep under the rules")
DAILY_LANDINGS = UsualStep(daily_landings, "each day's landings")
TRIP_LIMIT = UsualStep(apply_trip_limit, "what a trip lands under a trip limit")
EXTRA_KEPT = UsualStep(extra_kept, "the fish that a higher bag limit adds")
SAVED_ALIVE = UsualStep(saved_alive, "the share of a catch that is saved alive")
SHARE_DYING = UsualStep(share_dying, "the share of the incidental catch that dies")
ABC_FROM_OFL = UsualStep(abc_from_ofl, "the ABC from the OFL")
