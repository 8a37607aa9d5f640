"""Today's rules, and how anglers respond to them and to new ones."""

from dataclasses import dataclass

from fishmemo.errors import ParameterError
from fishmemo.regulations.limits import Regulation


@dataclass(frozen=True)
class AnglerResponse:
    """Today's rules, and what anglers do about them and about a closure.

    Parameters
    ----------
    today
        The rules in force.
    compliance
        With `current`, the fish that are landed against today's rules go on being landed. With
        `full`, they do not. The default is `current` if today's rules are `layered`.
    layered
        Whether today's rules stay in force beneath every new one, even under full compliance.
    effort_shift
        The share of a newly closed day's effort that moves to open days.
    no_targeting
        Whether a closure also stops the trips that sought the species, where no rule says.
    past
        The rules under which the trips were made, where they were not today's.
    noncompliance
        The share of the fish that a new rule protects and that are landed anyway.
    whole_days
        Whether the question closes days on a calendar of its own, as a season projection does.
    """

    today: Regulation = ()
    compliance: str | None = None
    layered: bool = False
    effort_shift: float = 0
    no_targeting: bool = False
    past: Regulation = ()
    noncompliance: float = 0
    whole_days: bool = False

    def __post_init__(self) -> None:
        if self.compliance == "current" and not (self.today or self.past):
            raise ParameterError(
                'parameter "compliance": "current" needs today\'s rules. Set "current_rules".'
            )

    @property
    def breaks_rules(self) -> bool:
        """Whether anglers go on landing the fish that they now land against the rules."""
        if self.compliance:
            return self.compliance == "current"
        return self.layered and bool(self.today or self.past)
