"""Parameter types for lengths."""

from typing import Literal

from typing_extensions import TypedDict

from fishmemo.parameters import Positive

LengthUnit = Literal["in", "cm", "mm"]


class Conversion(TypedDict):
    """Total length is `intercept + slope * fork length`, all in the unit of the size limits."""

    intercept: float
    slope: Positive
