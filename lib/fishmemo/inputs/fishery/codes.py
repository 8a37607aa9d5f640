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

# The finer division that the filter `areas` uses. State waters here are the ocean's alone.
MRIP_WATERS = {1: "state", 2: "federal", 3: "state", 4: "federal", 5: "inland"}
WATERS_SPELLINGS = {
    spelling: name
    for name in ("inland", "state", "federal")
    for spelling in (name, f"{name} waters")
} | {"eez": "federal"}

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
STATE_NAMES = {code: name for code, (_, name) in STATES.items()}
MONROE = 12087
SUBREGION_STATES = {
    name: [full for short, full in STATES.values() if short in shorts.split()]
    for name, shorts in {
        "North Atlantic": "ME NH MA RI CT",
        "Mid-Atlantic": "NY NJ DE MD VA",
        "South Atlantic": "NC SC GA FL",
        "Gulf": "FL AL MS LA TX",
        "West Pacific": "HI",
        "Caribbean": "PR",
    }.items()
}
STATE_SPELLINGS = {
    spelling: name
    for code, (short, name) in STATES.items()
    for spelling in (str(code), f"{code:02}", short, name)
}
_SUBREGION_SPELLINGS = {
    spelling: name for code, name in SUBREGIONS.items() for spelling in (str(code), name)
} | {"Gulf of Mexico": "Gulf"}


def is_off_season(state: str, year: int, wave: int) -> bool:
    """Whether the survey leaves this wave out by design, since few anglers fish then."""
    north = SUBREGION_STATES["North Atlantic"] + SUBREGION_STATES["Mid-Atlantic"]
    if wave == 1:
        wintry = [*north, "South Carolina", "Georgia"]
        if year < 2005:
            wintry.append("North Carolina")
        return state in wintry
    return (state, wave) in (("Maine", 2), ("Maine", 6), ("New Hampshire", 6))


def _one_of(spellings: Mapping[str, str], kind: str) -> BeforeValidator:
    names = {name_key(spelling): name for spelling, name in spellings.items()}

    def validate(value: Any) -> str:
        if name_key(str(value)) not in names:
            hint = suggestion(str(value), set(names.values()), otherwise=f"{kind}s")
            article = "an" if kind.startswith("a") else "a"
            raise ValueError(f"expected {article} {kind} ({hint.strip().rstrip('.')})")
        return names[name_key(str(value))]

    return BeforeValidator(validate)


Mode = Annotated[str, _one_of(MODE_SPELLINGS, "mode")]
State = Annotated[str, _one_of(STATE_SPELLINGS, "state")]
Subregion = Annotated[str, _one_of(_SUBREGION_SPELLINGS, "subregion")]
Wave = Annotated[int, Field(ge=1, le=6)]
Area = Annotated[str, _one_of(WATERS_SPELLINGS, "area")]
Monroe = Annotated[str, _one_of({"Gulf": "Gulf", "South Atlantic": "South Atlantic"}, "subregion")]
County = Annotated[int, Field(gt=0, lt=100_000)]
