"""The share of released fish that are of legal size."""

from pathlib import Path

import pandas as pd

from fishmemo.analyses.lengths import refuse_other_unit
from fishmemo.errors import ParameterError, UserError
from fishmemo.inputs.fishery.at_age import refuse_gaps
from fishmemo.inputs.fishery.releases import (
    read_assessed_releases,
    read_bam_releases,
    read_release_table,
    read_sizes,
)
from fishmemo.models.bag_increase import chance_of_legal_size, releases_at_age, share_legal
from fishmemo.parameters import Reading

READINGS = {"once": "Conditioned once", "twice": "Conditioned twice"}


def read_stock(
    path: Path | None,
    min_size: float | None,
    length_unit: str,
    year: int | None,
    curve: str | None,
    reading: Reading | None,
    assessment: Path | None = None,
) -> pd.DataFrame:
    """By age: `abundance`, `discard_selectivity` and the chance of being `legal` in size.

    Beside an `assessment`, the table gives only the sizes.
    """
    if assessment:
        stock = read_assessed_releases(assessment, year, curve, length_unit)
        if path:
            sizes = read_sizes(path, reading)
            refuse_gaps(sizes.index, str(path), "age", stock.index)
            stock = stock[["abundance", "discard_selectivity"]].join(sizes)
        elif "length" not in stock:
            raise ParameterError(
                f'parameter "at_age": needed for the lengths at age, which {assessment} lacks '
                "or has for each sex"
            )
        path = assessment
    elif path and path.is_dir():
        stock = read_bam_releases(path, year, curve or "sel.m.rGN.D", length_unit, reading)
    elif path:
        stock = read_release_table(path, reading)
    if "legal" not in stock:
        if min_size is None:
            raise ParameterError(f'parameter "min_size": needed for the lengths in {path}')
        refuse_other_unit([min_size], [], stock["length"], length_unit)
        stock["legal"] = chance_of_legal_size(stock["length"], stock["length_sd"], min_size)
    if not stock["abundance"] @ stock["discard_selectivity"] > 0:
        raise UserError(f"{path}: no age has both abundance and discard selectivity")
    return stock


def first_legal(stock: pd.DataFrame, given: int | None) -> int:
    """The age given, or else the one after discard selectivity peaks."""
    return int(stock["discard_selectivity"].idxmax()) + 1 if given is None else given


def readings(stock: pd.DataFrame, first_legal_age: int, hit_rate: float) -> dict[str, float]:
    """The legal share under each of the `READINGS`."""
    rates = {"once": 1.0, "twice": hit_rate}
    return {
        name: share_legal(releases_at_age(stock, first_legal_age, x)) for name, x in rates.items()
    }


def by_hit_rate(stock: pd.DataFrame, first_legal_age: int, rates: dict[str, float]) -> pd.DataFrame:
    """The releases at age for each `group` of trips, by the share of it that hit the bag."""
    parts = {name: releases_at_age(stock, first_legal_age, x) for name, x in rates.items()}
    return pd.concat(parts, names=["group"]).reset_index()


class LegalShare:
    """The `share` of releases that is of legal size, as `chosen`: a number, or one of `READINGS`.

    The share is None for a reading with no `stock`.

    Attributes
    ----------
    share, shares
        The share that is used, and the stock's share under each reading.
    stock, age
        The stock's abundance, discard selectivity and legal share by age, and the first legal age.
    hit_rate
        The share of trips that hit the bag, by which the reading `twice` scales the legal releases.

    Methods
    -------
    releases
        The undersized and legal releases at age, for each group of trips.
    """

    share: float | None
    shares: dict[str, float]
    stock: pd.DataFrame | None
    age: int
    hit_rate: float

    def __init__(
        self, chosen: str | float, stock: pd.DataFrame | None, age: int | None, hit_rate: float
    ) -> None:
        self.chosen, self.stock, self.hit_rate, self.shares = chosen, stock, hit_rate, {}
        if stock is not None:
            self.age = first_legal(stock, age)
            self.shares = readings(stock, self.age, hit_rate)
        self.share = self.shares.get(chosen) if isinstance(chosen, str) else chosen

    def releases(self, others: dict[str, float]) -> pd.DataFrame:
        """As `by_hit_rate`, for trips that hit the bag, for all the survey's, and for others."""
        rates = {"hit": 1.0, "survey trips": self.hit_rate, **others}
        return by_hit_rate(self.stock, self.age, rates)


def ceilings(catch: pd.DataFrame, gains: pd.DataFrame, shares: dict[str, float]) -> pd.DataFrame:
    """The most that each reading lets the survey's trips gain, beside the projected `gain`."""
    hit = catch.query("source == 'survey' and outcome == 'hit'")[["period", "released"]]
    projected = gains.query("source == 'survey' and method == 'selectivity'")
    largest = projected.groupby("period")["landings_gain"].max()
    most = {name: share * hit["released"] for name, share in shares.items()}
    return hit.assign(**most, gain=hit["period"].map(largest))
