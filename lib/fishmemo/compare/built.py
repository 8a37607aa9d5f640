"""Find the built reports that two paths name, and read them back."""

import json
import os
import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from fishmemo import exchange
from fishmemo.errors import UserError
from fishmemo.inputs.text import nearest_file, read_bytes
from fishmemo.pipeline.freshness import read_provenance
from fishmemo.pipeline.publish import FORMATS
from fishmemo.pipeline.saved_tables import CHOSEN_ROWS
from fishmemo.render.files import stem

_RESULTS = re.compile(r"/tables/(?!provenance-)[^/]+\.csv$")


@dataclass(frozen=True)
class Built:
    """A built report, by its folder."""

    folder: Path

    @cached_property
    def provenance(self) -> dict[str, Any]:
        found = read_provenance(self.folder)
        if found is None or not {"region", "name", "parameters", "inputs"} <= set(found):
            raise UserError(f"{self.folder / 'provenance.json'}: not a report's provenance")
        return found

    @property
    def key(self) -> str:
        return "{region}/{name}".format(**self.provenance)

    @cached_property
    def notebooks(self) -> dict[str, dict[str, Any]]:
        """The executed notebooks: its own under "", and then each chapter's under its name."""
        names = [chapter["name"] for chapter in self.provenance.get("chapters", ())]
        files = {"": "notebook.ipynb"} | {name: f"chapters/{name}.ipynb" for name in names}
        return {name: _notebook(self.folder / file) for name, file in files.items()}

    @cached_property
    def tables(self) -> dict[str, exchange.Table]:
        """Each table as it was printed, by the path of its CSV file."""
        found: dict[str, exchange.Table] = {}
        for chapter, notebook in self.notebooks.items():
            outputs = (output for cell in notebook["cells"] for output in cell.get("outputs", []))
            shown = filter(None, (output.get("data", {}).get(exchange.TABLE) for output in outputs))
            for place, table in enumerate(shown, 1):
                name = ".".join(filter(None, [chapter, stem("table", table["label"], place)]))
                found[f"tables/{name}.csv"] = table
        return found

    @property
    def parameters(self) -> dict[str, Any]:
        """Its own parameters, and each chapter's under its name, with linked tables in words."""
        chapters = self.provenance.get("chapters", ())
        own = {
            x: y
            for x, y in self.provenance["parameters"].items()
            if not (chapters and x == "chapters")
        }
        own |= _linked_cells(self.provenance)
        names = {
            link["path"]: _link_in_words(link)
            for record in (self.provenance, *chapters)
            for link in record.get("links", ())
            if "path" in link
        }

        def with_links_in_words(value: Any) -> Any:
            if isinstance(value, dict):
                return {key: with_links_in_words(item) for key, item in value.items()}
            if isinstance(value, list):
                return [with_links_in_words(item) for item in value]
            return names.get(value, self._by_key(value)) if isinstance(value, str) else value

        return dict(
            with_links_in_words(
                own | {f"chapter {x['name']}": x["parameters"] | _linked_cells(x) for x in chapters}
            )
        )

    @property
    def inputs(self) -> dict[str, str | None]:
        """The digest of each file and folder that it read, by a name that `--out` does not change.

        For a linked memorandum, only its tables of results are given. Its other files contain the
        path that it was built to, which `--out` changes.
        A chapter's files are left out, as its changes are listed in full.
        """
        folders = {
            f"{name}/": digest for name, digest in self.provenance.get("folders", {}).items()
        }
        chapters = tuple(f"{x['key']}/" for x in self.provenance.get("chapters", ()))
        found = {}
        for path, digest in (self.provenance["inputs"] | folders).items():
            name = self._by_key(path)
            is_result = _RESULTS.search(name) and not name.startswith(chapters)
            # A link's chosen rows are a copy from the source's table, which is an input too.
            if f"{CHOSEN_ROWS}/" not in path and (name == path or is_result):
                found[name] = digest
        return found

    def _by_key(self, path: str) -> str:
        """A path into a source's folder, as `region/name/...`. Any other is left as it is."""
        for key, folder in (self.provenance.get("sources") or {}).items():
            if f"{path}/".startswith(f"{folder}/"):
                return f"{key}{path.removeprefix(folder)}"
        return path

    def paper(self, kind: str) -> Path:
        folder = self.folder.resolve()
        return folder.parent / f"{folder.name}.{kind}"

    def files(self, suffix: str) -> dict[str, Path]:
        """The files of one kind that the build wrote, by their paths from the folder."""
        names = (name.partition("/")[2] for name in self.provenance["outputs"])
        return {name: self.folder / name for name in names if name.endswith(suffix)}


def _linked_cells(record: dict[str, Any]) -> dict[str, Any]:
    """The source cell of each linked number. The parameter itself records only the number."""
    cells, counts = {}, Counter[str]()
    for link in (x for x in record.get("links", ()) if x.get("column")):
        name = link["parameter"]
        counts[name] += 1
        place = {"from": link["source"]} | {x: link[x] for x in ("table", "where", "column")}
        cells[f"{name} (link {counts[name]})"] = place
    return cells


def _link_in_words(link: dict[str, Any]) -> str:
    where = ", ".join(f"{column}={value}" for column, value in link["where"].items())
    return f"the table {link['table']} of {link['source']}" + (f", where {where}" if where else "")


def _notebook(path: Path) -> dict[str, Any]:
    try:
        notebook: dict[str, Any] = json.loads(read_bytes(path))
        notebook["cells"] = list(notebook["cells"])
    except (ValueError, KeyError, TypeError):
        raise UserError(f"{path}: not a Jupyter notebook") from None
    return notebook


def paired(old: Path, new: Path) -> dict[str, tuple[Built | None, Built | None]]:
    """The reports to compare, by name.

    If one path is a report and the other a folder, the report is compared with its namesake there.
    """
    one, other = _report(old), _report(new)
    if one and other:
        return {" and ".join(dict.fromkeys([one.key, other.key])): (one, other)}
    olds, news = (
        {report.key: report} if report else _within(path)
        for report, path in ((one, old), (other, new))
    )
    keys = olds if one else news if other else sorted({*olds, *news})
    return {key: (olds.get(key), news.get(key)) for key in keys}


def _report(path: Path) -> Built | None:
    """The report that a path names by its folder, a file in that folder, or one of its papers."""
    if not path.exists():
        raise UserError(f"{path}: no such file or folder.{nearest_file(path)}")
    if path.is_dir():
        return Built(path) if (path / "provenance.json").exists() else None
    folder = path.with_suffix("") if path.suffix[1:] in FORMATS else path.parent
    if not (folder / "provenance.json").exists():
        raise UserError(f"{path}: not part of a built report: {folder} has no provenance.json")
    return Built(folder)


def _within(path: Path) -> dict[str, Built]:
    found: dict[str, Built] = {}
    for folder, folders, files in os.walk(path):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        if "provenance.json" in files or {"notebook.ipynb", "tables"} <= {*files, *folders}:
            folders.clear()
            report = Built(Path(folder))
            if (twin := found.setdefault(report.key, report)) is not report:
                raise UserError(f"{twin.folder} and {folder} are both {report.key}. Name one.")
    if not found:
        raise UserError(f"{path}: no built reports in this folder")
    return found
