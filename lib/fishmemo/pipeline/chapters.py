"""The built memoranda that a document takes in as its chapters. None of them is run again."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError
from fishmemo.exchange import chapter_name
from fishmemo.pipeline.freshness import digest, file_digest, read_provenance
from fishmemo.pipeline.reports import CHAPTERS, Report
from fishmemo.pipeline.sources import chapters_of

# What a document's provenance keeps of each chapter's.
_KEPT = (
    *("title", "notebook", "parameters", "changed", "links", "inputs", "unseen", "environment"),
    *("unused", "not_taken", "unused_columns", "remarks"),
)


@dataclass(frozen=True)
class BuiltChapter:
    """`name` starts its labels in the document, and `notebook` is as it was executed."""

    key: str
    name: str
    folder: Path
    provenance: Mapping[str, Any]
    provenance_digest: str
    notebook: bytes

    def record(self) -> dict[str, Any]:
        return {"key": self.key, "name": self.name} | {x: self.provenance[x] for x in _KEPT}


def built_chapters(report: Report, settings: Mapping[str, Any], out: Path) -> list[BuiltChapter]:
    """A document's chapters as they lie in `out`, where they were just brought up to date."""
    place, found = f'{report.shown}, parameter "{CHAPTERS}"', list[BuiltChapter]()
    for source in chapters_of(report, settings):
        folder = out / source.key
        own_digest = file_digest(folder / "provenance.json")
        if not (own_digest and (provenance := read_provenance(folder))):
            raise UserError(
                f'{place}: build {source.key} first, with "fishmemo report {source.shown}"'
            )
        if provenance.get(CHAPTERS):
            raise UserError(
                f"{place}: {source.key} has chapters of its own. List those here instead."
            )
        name = chapter_name(source.name, len(found) + 1)
        if twin := next((x for x in found if x.name == name), None):
            raise UserError(
                f'{place}: {twin.key} and {source.key} would both be cited as "{name}". List each '
                "memorandum once, and give each its own name."
            )
        notebook = (folder / "notebook.ipynb").read_bytes()
        if digest(notebook) != provenance["outputs"].get(f"{source.name}/notebook.ipynb"):
            raise UserError(f"{place}: {source.key} changed while it was being read. Build again.")
        found.append(BuiltChapter(source.key, name, folder, provenance, own_digest, notebook))
    return found
