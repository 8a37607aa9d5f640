"""Checks of parameters that must fit together. Each takes the parameters by their names."""

from typing import Any

from fishmemo.errors import ParameterError
from fishmemo.formats import listing


def goals(threshold_spr: float, target_spr: float) -> None:
    if threshold_spr > target_spr:
        raise ParameterError('parameter "threshold_spr": expected no more than "target_spr"')


def some(**given: Any) -> None:
    """At least one must be set."""
    if not any(given.values()):
        raise ParameterError(f"{_named(given)}: expected at least one")


def one_of_two(**given: Any) -> None:
    if sum(map(bool, given.values())) != 1:
        raise ParameterError(f"{_named(given)}: expected one of the two")


def each(**given: Any) -> None:
    """None may be empty."""
    for name, value in given.items():
        some(**{name: value})


def needed(condition: Any, purpose: str, **given: Any) -> None:
    """Under the condition, all must be set. `purpose` follows the word "needed"."""
    if condition and any(value is None or value in ([], {}) for value in given.values()):
        raise ParameterError(f"{_named(given)}: needed {purpose}")


def unused(reason: str, **given: Any) -> None:
    """None may be set, since it would do nothing. `reason` follows the words "not used"."""
    if idle := {name: value for name, value in given.items() if value}:
        raise ParameterError(f"{_named(idle)}: not used {reason}")


def in_place_of(name: str, value: Any, **given: Any) -> None:
    """If the one is set, none of the others may be. If not, all must be."""
    wrong = {key: x for key, x in given.items() if (x is not None) == bool(value)}
    if wrong:
        problem = (
            f'not used, since "{name}" takes the place' if value else f'needed without "{name}"'
        )
        raise ParameterError(f"{_named(wrong)}: {problem}")


def _named(given: dict[str, Any]) -> str:
    names = listing(f'"{name}"' for name in given)
    return f"parameters {names}" if len(given) > 1 else f"parameter {names}"
