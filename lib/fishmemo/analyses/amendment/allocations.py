"""Which allocation in one chapter is which in another."""

from collections.abc import Iterator, Sequence

from fishmemo.analyses.facts import Fact
from fishmemo.inputs.columns import name_key


class Allocations:
    """The allocations in all the chapters' limits. One with no name is the `preferred` one."""

    def __init__(self, limits_by_chapter: Sequence[Sequence[Fact]], preferred: str) -> None:
        self._preferred = name_key(preferred)
        self._by_chapter = [self._names(limits) for limits in limits_by_chapter]

    def matching(
        self, own: Sequence[Fact], others: Sequence[Fact]
    ) -> Iterator[tuple[Fact, list[Fact]]]:
        """Each of one chapter's limits, with those of another that may have the same allocation."""
        own_names, other_names = self._names(own), self._names(others)
        by_name = {}
        for name in own_names:
            names = {name} if name in other_names else self._renamed(name, own_names, other_names)
            by_name[name] = [other for other in others if self._name(other) in names]
        return ((limit, by_name[self._name(limit)]) for limit in own)

    def _renamed(self, name: str, own_names: set[str], other_names: set[str]) -> set[str]:
        """What the other chapter may call an allocation whose name it lacks."""
        only_here, only_there = own_names - other_names, other_names - own_names
        # A chapter may use only some of the allocations. So if more names are left over here than
        # there, they need not all have a match, but the preferred one must.
        if len(only_here) > len(only_there) and name != self._preferred:
            return set()
        # Two names that stand in one chapter are two allocations.
        return only_there.difference(*(names for names in self._by_chapter if name in names))

    def _name(self, limit: Fact) -> str:
        return name_key(limit.get("allocation", "")) or self._preferred

    def _names(self, limits: Sequence[Fact]) -> set[str]:
        return set(map(self._name, limits))
