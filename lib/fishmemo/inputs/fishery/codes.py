"""The recreational survey's codes, and the names that parameters and files may use for them."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from fishmemo.errors import suggestion
from fishmemo.inputs.columns import name_key

MODES = ("shore", "private", "charter", "headboat")
MODE_SPELLINGS = {mode: mode for mode in MODES} | {
    "private boat": "private",
    "private/rental": "private",
    "private/rental boat": "private",
    "charter boat": "charter",
    "party boat": "headboat",
}
# Code 6, party or charter boat in older years, is counted as charter.
MRIP_MODES = {
    1: "shore",
    2: "shore",
    3: "shore",
    4: "headboat",
    5: "charter",
    6: "charter",
    7: "private",
}
MRIP_AREAS = {
    1: "state waters",
    2: "federal waters",
    3: "state waters",
    4: "federal waters",
    5: "state waters",
}

SUBREGIONS = {
    4: "North Atlantic",
    5: "Mid-Atlantic",
    6: "South Atlantic",
    7: "Gulf",
    8: "West Pacific",
    11: "Caribbean",
}

# By FIPS code.
STATES = {
    1: ("AL", "Alabama"),
    9: ("CT", "Connecticut"),
    10: ("DE", "Delaware"),
    12: ("FL", "Florida"),
    13: ("GA", "Georgia"),
    15: ("HI", "Hawaii"),
    22: ("LA", "Louisiana"),
    23: ("ME", "Maine"),
    24: ("MD", "Maryland"),
    25: ("MA", "Massachusetts"),
    28: ("MS", "Mississippi"),
    33: ("NH", "New Hampshire"),
    34: ("NJ", "New Jersey"),
    36: ("NY", "New York"),
    37: ("NC", "North Carolina"),
    44: ("RI", "Rhode Island"),
    45: ("SC", "South Carolina"),
    48: ("TX", "Texas"),
    51: ("VA", "Virginia"),
    72: ("PR", "Puerto Rico"),
}
STATE_SPELLINGS = {
    spelling: name
    for code, (short, name) in STATES.items()
    for spelling in (str(code), f"{code:02}", short, name)
}
_SUBREGION_SPELLINGS = {
    spelling: name for code, name in SUBREGIONS.items() for spelling in (str(code), name)
} | {"Gulf of Mexico": "Gulf"}


def _one_of(spellings: Mapping[str, str], kind: str) -> BeforeValidator:
    names = {name_key(spelling): name for spelling, name in spellings.items()}

    def validate(value: Any) -> str:
        if name_key(str(value)) not in names:
            hint = suggestion(str(value), set(names.values()), otherwise=f"{kind}s")
            raise ValueError(f"expected a {kind} ({hint.strip().rstrip('.')})")
        return names[name_key(str(value))]

    return BeforeValidator(validate)


Mode = Annotated[str, _one_of(MODE_SPELLINGS, "mode")]
State = Annotated[str, _one_of(STATE_SPELLINGS, "state")]
Subregion = Annotated[str, _one_of(_SUBREGION_SPELLINGS, "subregion")]
Wave = Annotated[int, Field(ge=1, le=6)]
