"""The page that links every memorandum in a folder of reports."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishmemo.render.pages import LANGUAGE, page


def index_page(reports: Sequence[Mapping[str, Any]]) -> str:
    """The page, from each report's provenance."""
    regions: dict[str, list[Mapping[str, Any]]] = {}
    # Those with a warning on every page, as the examples have, come last.
    for report in sorted(reports, key=lambda report: bool(report["banners"])):
        regions.setdefault(report["region"], []).append(report)
    return page("index.html.j2", title="Technical memoranda", regions=regions, language=LANGUAGE)
