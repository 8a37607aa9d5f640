"""For released notebooks alone: `fishmemo.checks` under its first name."""

from fishmemo.checks import each, goals, in_place_of, needed, one_of_two, some

__all__ = ["each", "goals", "in_place_of", "needed", "one_of_two", "some"]
