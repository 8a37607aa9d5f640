"""The survey scales of landings and of the catch limit that they are compared with."""

from dataclasses import dataclass

from fishmemo.errors import ParameterError
from fishmemo.formats import brief
from fishmemo.inputs.columns import name_key

_SURVEYS = {
    "fes": "the Fishing Effort Survey, or FES",
    "chts": "the Coastal Household Telephone Survey, or CHTS",
}


def _spelled_out(scale: str) -> str:
    return _SURVEYS.get(name_key(scale), scale)


@dataclass(frozen=True)
class Scales:
    """Each scale's name, and the `ratio`: the limit's units for one of the landings'.

    Attributes
    ----------
    statement
        A sentence on whether the landings and the limit can be compared directly.
    """

    landings: str | None = None
    limit: str | None = None
    given_ratio: float | None = None

    def __post_init__(self) -> None:
        both = bool(self.landings and self.limit)
        differ = both and name_key(self.landings) != name_key(self.limit)
        if differ and self.given_ratio is None:
            raise ParameterError(
                f'parameter "scale_ratio": needed, since the landings are in {self.landings} and '
                f"the limit is in {self.limit}. Give the limit's units for one of the landings'."
            )
        if not differ and self.ratio != 1:
            raise ParameterError(
                'parameter "scale_ratio": expected two different scales in "landings_scale" and '
                '"limit_scale"'
            )

    @property
    def ratio(self) -> float:
        return self.given_ratio or 1.0

    @property
    def on_discards(self) -> str:
        """A warning for results in which the landings are converted and the discards are not."""
        return (
            f"The landings are converted to the survey scale {self.limit}, but the dead discards "
            f"stay on {self.landings}, since the ratio given is for landings. Do not add the two."
        )

    @property
    def statement(self) -> str:
        """A sentence for the first page."""
        if self.landings and self.limit and name_key(self.landings) == name_key(self.limit):
            return (
                f"The landings and the ACL are both on the scale of the same survey "
                f"({_spelled_out(self.landings)}), so they can be compared directly."
            )
        if self.landings and self.limit:
            return (
                f"The landings are on the survey scale {self.landings} and the ACL on "
                f"{self.limit}, so we multiply the landings by {brief(self.ratio)} before "
                "comparing them."
            )
        lacking = "The survey scales of the landings and the ACL were not given"
        if self.landings or self.limit:
            known, other = ("landings", "ACL") if self.landings else ("ACL", "landings")
            lacking = (
                f"The survey scale of the {known} is {self.landings or self.limit}, but that of "
                f"the {other} was not given"
            )
        return (
            f"{lacking}. If the two scales differ, the comparison can be off by a factor of two "
            "or more."
        )
