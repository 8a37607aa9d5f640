"""Types of the notebook's structured parameters."""

from pathlib import Path
from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from fishmemo.parameters import Rate, Share

ByLength = Share | dict[Rate, Share]
ReleaseMortality = Share | dict[str, ByLength]


class Gear(TypedDict):
    """How limits act on a gear, and its column of the length frequencies if not its own name."""

    fishery: Literal["recreational", "released", "commercial"]
    lengths: NotRequired[str]


class Assumption(TypedDict):
    """The commercial saving outside the slot and inside it. A negative saving adds to F."""

    outside: Share
    inside: Annotated[float, Field(ge=-1, le=1)]


class Comparison(TypedDict):
    """Another stock, drawn beside this one in the figures of the data."""

    name: str
    lengths: str
    retained: Path
