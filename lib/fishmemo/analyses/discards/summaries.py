"""What the memorandum needs of the trips, with no trip's own record in it."""

from dataclasses import dataclass, field

import pandas as pd

SECTORS = {"commercial": "commercial", "survey": "recreational survey", "headboat": "headboat"}


@dataclass(frozen=True)
class Case:
    """One sector under one measure, `quota` or `closure`.

    Commercial amounts are pounds in an average year. Anglers' are fish in an average year or, where
    they are `pooled`, in all years together.

    Parameters
    ----------
    landings
        What was landed in the closed period.
    catch
        By trip reduction: the incidental `catch`, its `expected` value, and any interval from
        `lower` to `upper`.
    monthly
        The commercial incidental catch, by year (rows) and month (columns).
    steps
        The `trips` and the `catch` that are left after each step.
    sampled
        Whether the records reach the closed period at all. If not, its discards are unknown.
    parties
        The sampled parties of anglers that landed the species in that period.
    share_bounds
        The sampling interval of the greatest incidental catch, as a share of `landings`.
    survey
        What to call the survey of anglers.

    Attributes
    ----------
    measure, sector, name
        Which closure this is, and the two together in words.
    landings, monthly, sampled, survey
        These are as given above.
    """

    measure: str
    sector: str
    landings: float
    catch: pd.DataFrame
    monthly: pd.DataFrame | None = None
    steps: pd.DataFrame | None = None
    sampled: bool = True
    parties: int | None = None
    share_bounds: tuple[float, float] | None = None
    pooled: bool = False
    survey: str = SECTORS["survey"]

    @property
    def name(self) -> str:
        """Such as `commercial quota`."""
        sector = self.survey if self.sector == "survey" else SECTORS[self.sector]
        return f"{sector} {'quota' if self.measure == 'quota' else 'closed season'}"

    @property
    def unit(self) -> str:
        if self.sector == "commercial":
            return "lb a year"
        return "fish" if self.pooled else "fish a year"


@dataclass
class Summaries:
    """The cases, and the tables that lead up to them.

    Parameters
    ----------
    species
        For each `sector`, the species caught with the closed one: `mean`, `amount`, `share`, and
        whether it is `used` as a co-occurring species.
    daily
        By date: commercial `landings`, and the `incidental` catch if that day were closed.
    after_quota
        By year, the landings after the quota was met.
    season
        By month, the commercial landings in `whole` weight, over this many `years`.
    thin
        The cells that rest on too few vessels, by `table`, or None if vessels are not known.

    Attributes
    ----------
    daily, after_quota, season
        These are as given above. Each is None if the records do not give it.
    """

    cases: list[Case] = field(default_factory=list)
    species: list[pd.DataFrame] = field(default_factory=list)
    daily: pd.DataFrame | None = None
    after_quota: pd.Series | None = None
    season: pd.DataFrame | None = None
    thin: pd.DataFrame | None = None

    def __add__(self, other: "Summaries") -> "Summaries":
        """These, which are commercial, with another sector's cases and species."""
        more = {"cases": self.cases + other.cases, "species": self.species + other.species}
        return Summaries(**vars(self) | more)


@dataclass(repr=False)
class LogbookFacts:
    """What a memorandum may tell of a logbook.

    Attributes
    ----------
    years
        The years that are used.
    economic
        Whether the records give revenues and costs.
    counts
        The number of trips `read`, of those that were `unpaid`, and of rows `outside` the years.
        Where trips are withheld, only those in the cells are counted, and no rows.
    """

    years: list[int]
    economic: bool
    counts: dict[str, int]
    empty_months: int = 0
