"""What a document's front can learn of each chapter from the files in its built folder."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from fishmemo.analyses import facts
from fishmemo.analyses.facts import Fact
from fishmemo.errors import UserError
from fishmemo.exchange import DATAPACKAGE, chapter_name
from fishmemo.formats import rate
from fishmemo.inputs.columns import name_key
from fishmemo.inputs.text import read_bytes

# These columns hold names, even where one looks like a number or like a missing value.
_NAMES = ("alternative", "allocation", "scenario", "sector", "name", "season", "case", "rules")


@dataclass(frozen=True)
class Chapter:
    """One built memorandum.

    Attributes
    ----------
    name, number
        What the document's labels call it, and its place from 1.
    role, sector
        What it answers, such as `seasons`, and for whom. Each is "" if it does not say.
    logbooks
        The checksums of the logbook files that it read.
    key, sources
        Its `region/name`, and those of the memoranda that it takes values from.
    scenario
        The projected scenario that its catch rates are linked to, or "".
    """

    name: str
    number: int
    title: str
    folder: Path
    parameters: dict[str, Any]
    facts: list[Fact]
    logbooks: frozenset[str]
    key: str = ""
    sources: Sequence[str] = ()
    scenario: str = ""

    def about(self, topic: str) -> list[Fact]:
        return [fact for fact in self.facts if fact["topic"] == topic]

    @property
    def has_facts_to_compare(self) -> bool:
        """False if all that we know of it comes from its parameters, as for an older notebook."""
        from_parameters = (facts.SPECIES, facts.SCALE, facts.SCALE_RATIO)
        return any(fact["topic"] not in from_parameters for fact in self.facts)

    @property
    def role(self) -> str:
        return next((str(fact["value"]) for fact in self.about(facts.ROLE)), "")

    @property
    def sector(self) -> str:
        return next((str(fact.get("sector", "")) for fact in self.about(facts.ROLE)), "")

    def has(self, label: str) -> bool:
        return (self.folder / "tables" / f"{label}.csv").is_file()

    def table(self, label: str) -> pd.DataFrame:
        """One of its saved tables, with "" for a missing name."""
        file = self.folder / "tables" / f"{label}.csv"
        if not self.has(label):
            raise UserError(f'{self.folder}: it saves no table "{label}", which this page needs')
        texts = pd.read_csv(file, dtype=str, keep_default_na=False)
        names = texts[[x for x in texts.columns if x in _NAMES or x.endswith("_alternative")]]
        # A saved table puts a quote before text that a spreadsheet would take for a formula.
        return pd.read_csv(file).assign(
            **{x: names[x].str.removeprefix("'") for x in names.columns}
        )


def read_chapters(folders: Sequence[Path]) -> list[Chapter]:
    return [_read(folder, number) for number, folder in enumerate(folders, 1)]


def _read(folder: Path, number: int) -> Chapter:
    package, provenance = (
        json.loads(read_bytes(folder / x)) for x in (DATAPACKAGE, "provenance.json")
    )
    parameters, stated = provenance["parameters"], list(package.get("facts", ()))
    if species := package["covers"].get("species"):
        stated.append(facts.fact(facts.SPECIES, str(species)))
    if scale := parameters.get("limit_scale"):
        stated.append(facts.fact(facts.SCALE, str(scale)))
    if ratio := parameters.get("scale_ratio"):
        of_landings = name_key(str(parameters.get("landings_scale") or ""))
        stated.append(facts.fact(facts.SCALE_RATIO, str(ratio), landings_scale=of_landings))
    stated = _with_settings(stated, parameters)
    links = {link["parameter"]: link for link in provenance["links"]}
    if "catch_limit" in links:
        stated = [_as_linked(fact, links["catch_limit"]) for fact in stated]
    scenario = links["catch_rates"]["where"].get("scenario", "") if "catch_rates" in links else ""
    paths = parameters.get("logbook") or []
    logbooks = frozenset(
        provenance["inputs"].get(x, x) for x in ([paths] if isinstance(paths, str) else paths)
    )
    name = chapter_name(folder.name, number)
    key, sources = f"{provenance['region']}/{provenance['name']}", list(provenance["sources"])
    title = package["title"]
    return Chapter(
        name, number, title, folder, parameters, stated, logbooks, key, sources, scenario
    )


def _with_settings(stated: Sequence[Fact], parameters: Mapping[str, Any]) -> list[Fact]:
    """A chapter's facts, with those on its sector that only its parameters give."""
    found = list(stated)
    if not (sector := next((x.get("sector") for x in stated if x["topic"] == facts.ROLE), "")):
        return found
    if (starts := parameters.get("year_starts", "Jan 1")) != "Jan 1":
        found = [x | {"year_starts": starts} if "years" in x else x for x in found]
        found.append(facts.fact(facts.FISHING_YEAR, f"years from {starts}", sector=sector))
    if share := parameters.get("noncompliance"):
        found.append(facts.fact(facts.NONCOMPLIANCE, rate(share), sector=sector))
    return found


def _as_linked(fact: Fact, link: Mapping[str, Any]) -> Fact:
    """A chapter's fact, with the sector and the year of the limit that the chapter links to."""
    if "sector" in fact and (sector := link["where"].get("sector")):
        fact = fact | {"sector": sector.casefold()}
    if fact["topic"] == facts.ACL and "years" not in fact and link.get("year"):
        fact = fact | {"years": [link["year"]]}
    return fact


def first_with(chapters: Sequence[Chapter], *roles: str) -> Chapter | None:
    """The first chapter with the first of these roles that any has."""
    return next((x for role in roles for x in chapters if x.role == role), None)
