"""The page that links every memorandum in a folder of reports."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishmemo.render.pages import LANGUAGE, page


def index_page(reports: Sequence[Mapping[str, Any]]) -> str:
    """The page, from each report's provenance."""
    return page("index.html.j2", title="Technical memoranda", reports=reports, language=LANGUAGE)
