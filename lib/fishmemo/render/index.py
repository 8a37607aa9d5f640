"""The page that links every memorandum in a folder of reports."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fishmemo.render.pages import LANGUAGE, page

Report = Mapping[str, Any]
_EXHIBIT = r"(?:Table|Figure)\s[A-Z]?\d+(?:\.\d+)?"
_IN_BRACKETS = re.compile(rf"\s*\((?:{_EXHIBIT}[;, ]*)+\)")
# "Table 3a" and "Table 3 of SEDAR 73" are another document's, and are left as they are.
_IN_SENTENCE = re.compile(rf"(?>{_EXHIBIT}(?:(?:,| and|, and) {_EXHIBIT})*)(?!\w| (?:of|in) )")


def index_page(reports: Sequence[Report]) -> str:
    """The page, from each report's provenance."""
    by_region: dict[str, list[Report]] = {}
    # Those with a warning on every page, as the examples have, come last.
    for report in sorted(reports, key=lambda report: bool(report["banners"])):
        by_region.setdefault(report["region"], []).append(report)
    by_key = {_key(report): report for report in reports}
    regions = {region: list(_in_order(some, by_key)) for region, some in by_region.items()}
    return page("index.html.j2", title="Technical memoranda", regions=regions, language=LANGUAGE)


def _key(report: Report) -> str:
    return f"{report['region']}/{report['name']}"


def _in_order(reports: Sequence[Report], by_key: Mapping[str, Report]) -> Iterator[Report]:
    """A region's documents first, each with its chapters after it, and then its other memoranda."""
    documents = [report for report in reports if report.get("chapters")]
    listed = set(map(_key, documents))
    for document in documents:
        yield _entry(document)
        for position, chapter in enumerate(document["chapters"], 1):
            if chapter["key"] in by_key:
                listed.add(chapter["key"])
                yield _entry(by_key[chapter["key"]], position)
    yield from (_entry(report) for report in reports if _key(report) not in listed)


def _entry(report: Report, chapter: int | None = None) -> Report:
    texts = {name: _apart_from_exhibits(report.get(name, "")) for name in ("headline", "warning")}
    return {**report, **texts, "chapter": chapter}


def _apart_from_exhibits(text: str) -> str:
    """A memorandum's words as they can stand on this page, which has none of its tables."""
    return _IN_SENTENCE.sub(r"\g<0> of the memorandum", _IN_BRACKETS.sub("", text))
