"""Divide a total ACL among sectors. `projections` and `catch_limits` both do it here."""

from collections.abc import Mapping, Sequence

import pandas as pd

from fishmemo.errors import ParameterError
from fishmemo.formats import rate
from fishmemo.inputs.columns import matched

# The one sector's name, where there is no allocation.
ALL = "all"
# Shares that miss 100% by no more than this are taken to add up.
_SLACK = 1e-9


def by_shares(total: pd.Series, shares: Mapping[str, float], place: str) -> pd.DataFrame:
    """By year and sector, each one's share of the `total`. `place` names the shares in an error."""
    if sum(shares.values()) > 1 + _SLACK:
        raise ParameterError(f"{place}: the shares add up to more than 100%")
    return pd.DataFrame({sector: total * share for sector, share in shares.items()})


def on_shares(shares: Mapping[str, float], which: str = "", of: str = "the total ACL") -> list[str]:
    """A warning if the sectors' shares leave some to nobody.

    `which` says which shares they are, as " under Halves" does, and `of` says what they divide.
    """
    if not shares or (total := sum(shares.values())) >= 1 - _SLACK:
        return []
    return [
        f"**The sectors' shares{which} add up to {rate(total)}.** The other {rate(1 - total)} of "
        f"{of} is in no sector's limit."
    ]


def buffers_of(buffer: float | Mapping[str, float], sectors: Sequence[str]) -> dict[str, float]:
    """Each sector's buffer, from one for all or from one for each of some."""
    named = buffer if isinstance(buffer, Mapping) else dict.fromkeys(sectors, buffer)
    if 1 in named.values():
        raise ParameterError('parameter "buffer": it leaves a limit of zero')
    own = {matched(name, sectors, "buffer", "sectors"): share for name, share in named.items()}
    return dict.fromkeys(sectors, 0.0) | own


def with_targets(acls: pd.DataFrame, buffers: Mapping[str, float]) -> pd.DataFrame:
    """The `acl` and the `act` of each `sector` and `year`, from ACLs by year and sector."""
    rows = [
        (sector, year, acl, acl * (1 - buffers[str(sector)]))
        for sector, by_year in acls.items()
        for year, acl in by_year.items()
    ]
    return pd.DataFrame(rows, columns=["sector", "year", "acl", "act"])
