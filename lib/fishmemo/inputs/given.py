"""What a reader's or a question's result keeps of the arguments that it was given."""

from dataclasses import dataclass, field


@dataclass(kw_only=True, repr=False, eq=False)
class Given:
    """The base of every result. `fishery.arguments.lists_unused` fills it in.

    Attributes
    ----------
    unused
        The names of the arguments that were set and could have no effect, given the other inputs.
        Each has a `reason`.
    arguments
        The names of all that were set, those of its readers included.
    """

    unused: list[str] = field(default_factory=list, repr=False, compare=False)
    arguments: set[str] = field(default_factory=set, repr=False, compare=False)
