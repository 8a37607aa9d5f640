"""Build one report: execute, render, and gather its files and their provenance."""

import json
import re
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fishmemo.errors import InputWarning, NotebookError, UserError
from fishmemo.exchange import DATAPACKAGE
from fishmemo.inputs.text import decode, read_bytes
from fishmemo.pipeline import freshness, passed_over, toolchain
from fishmemo.pipeline.display import Progress
from fishmemo.pipeline.kernel import Kernel
from fishmemo.pipeline.link_checks import refuse_misread_tables
from fishmemo.pipeline.origins import Origins, placed
from fishmemo.pipeline.plan import Plan, recorded
from fishmemo.pipeline.reads import stamp
from fishmemo.pipeline.reports import leaves
from fishmemo.workspace import portable

if TYPE_CHECKING:
    from fishmemo.pipeline.execute import Execution
    from fishmemo.render.document import Document


# The share of the progress bar that running the notebook fills.
_RUNNING = 0.75
_REMARK = f"{InputWarning.__name__}: "


@dataclass(frozen=True)
class Built:
    """A report's files, by their paths from the region's folder."""

    files: dict[str, bytes]
    provenance: dict[str, Any]
    warnings: list[str]


def build(plan: Plan, kernel: Kernel, formats: Sequence[str], progress: Progress) -> Built:
    """Make a report in memory. Nothing is written to the output folder."""
    progress("starting", 0)
    # The toolchain loads while the kernel starts and runs.
    with kernel.used_for(plan.time_limit):
        toolchain.load("fishmemo.pipeline.execute")
        from fishmemo.pipeline.execute import execute

        threading.Thread(target=_warm_up).start()
        run = execute(
            plan, kernel, lambda stage, share, loop="": progress(stage, _RUNNING * share, loop)
        )
    progress("typesetting", _RUNNING)
    return typeset(plan, run, formats)


def _warm_up() -> None:
    toolchain.load("fishmemo.render.memorandum")
    from fishmemo.render.memorandum import warm_up

    with toolchain.importing:
        warm_up()


def typeset(plan: Plan, run: "Execution", formats: Sequence[str]) -> Built:
    """A report's files, from its executed notebook."""
    toolchain.load("fishmemo.render.memorandum")
    import nbformat

    from fishmemo.render import memorandum
    from fishmemo.render.datapackage import datapackage
    from fishmemo.render.workbook import WORKBOOK, workbook

    refuse_misread_tables(plan, run)
    provenance = _provenance(plan, run)
    try:
        document = _document(plan, run, provenance)
        papers = memorandum.write(document, formats)
    except NotebookError as error:
        raise UserError(_blamed(plan, run, error.cell, str(error), error.typed)) from None
    name = plan.report.name
    texts = dict(memorandum.attachments(document))
    texts[DATAPACKAGE] = datapackage(document, provenance)
    texts["notebook.ipynb"] = nbformat.v4.writes(run.notebook) + "\n"
    # `fishmemo diff` reads a document's sentences from these.
    texts |= {f"chapters/{x.name}.ipynb": x.notebook.decode() for x in plan.chapters}
    files = {f"{name}.{kind}": content for kind, content in papers.items()}
    files |= {f"{name}/{path}": text.encode() for path, text in texts.items()}
    # With no format it is a draft, which only other memoranda read.
    if formats and (book := workbook(document)):
        files[f"{name}/{WORKBOOK}"] = book
    audit = document.contents.audit
    provenance |= freshness.request(plan.report) | {
        "title": document.title,
        "headline": document.headline,
        "banners": document.banners,
        "warning": next((x["text"] for x in document.notices if not x["routine"]), ""),
        "audit": audit and dict(audit["counts"]),
        "audit_checks": audit and dict(audit["checks"]),
        "findings": [dict(x) for x in audit["findings"]] if audit else [],
        "formats": list(formats),
        "outputs": {path: freshness.digest(content) for path, content in files.items()},
    }
    text = json.dumps(provenance, indent=2, ensure_ascii=False) + "\n"
    files[f"{name}/provenance.json"] = text.encode()
    return Built(files, provenance, warnings(plan, run, document))


def warnings(plan: Plan, run: "Execution", document: "Document") -> list[str]:
    """What the author should hear, each with its place."""
    of_cells = [_blamed(plan, run, cell, text) for cell, text in document.contents.warnings]
    unseen = [f"{plan.notebook_name}: always rebuilt, because it {x}" for x in run.unseen]
    of_values = [placed(plan.report, x) for x in (*plan.warnings, *passed_over.warnings(plan, run))]
    return list(dict.fromkeys([*of_values, *run.warnings, *of_cells, *unseen]))


def _provenance(plan: Plan, run: "Execution") -> dict[str, Any]:
    """The record of all that went into a report, from which its freshness is later judged."""
    root = plan.report.workspace
    named = _named_paths(plan)
    read = _file_digests(named, run, root)
    folders = sorted({*map(Path, run.folders), *filter(Path.is_dir, named)})
    if changed := changed_files(run):
        raise UserError(f"{portable(changed[0], root)}: changed while the notebook was running")
    opened = {portable(Path(path), root) for path in run.files}
    return {
        "region": plan.report.region,
        "name": plan.report.name,
        "notebook": plan.notebook_name,
        "parameters": recorded(plan.values),
        "memorandum": recorded(plan.heading),
        "changed": {
            name: {"from": recorded(before), "to": recorded(after)}
            for name, (before, after) in plan.changed.items()
        },
        "links": [link.record(root) for link in plan.links],
        "chapters": [chapter.record() for chapter in plan.chapters],
        "inherited": plan.inherited,
        "sources": plan.sources,
        "built_inputs": {path.key: path.source is not None for path in plan.built_paths},
        "inputs": plan.digests | {p: read[p] for p in sorted(read) if p not in plan.digests},
        "folders": {portable(path, root): freshness.folder_digest(path) for path in folders},
        "environment": {name: freshness.variable_digest(name) for name in run.variables},
        "unopened": sorted(read.keys() - opened),
        "unseen": run.unseen,
        **passed_over.record(plan, run),
        "remarks": [x.partition(_REMARK)[2] for x in run.warnings if _REMARK in x],
        "bibliographies": [path.name for path in freshness.bibliographies(plan.notebook)],
        "versions": freshness.versions(),
    }


def _named_paths(plan: Plan) -> list[Path]:
    """The files and folders that the parameters name, and all that lies below those folders."""
    root = plan.report.workspace
    paths = [root / value for value in leaves(plan.values) if isinstance(value, Path)]
    return [*paths, *(below for path in paths for below in freshness.files_below(path))]


def _file_digests(named: Sequence[Path], run: "Execution", root: Path) -> dict[str, str | None]:
    """The digest of each file that the notebook read or may have read, by its portable path."""
    # A library written in C can read a file unseen, so those that parameters name always count.
    files = [path for path in named if path.is_file() and str(path) not in run.written]
    files += map(Path, run.files)
    return {portable(path, root): freshness.file_digest(path) for path in files}


def changed_files(run: "Execution") -> list[Path]:
    """The files that have been written to since the notebook read them."""
    return [Path(x) for x, before in run.files.items() if before is not None and stamp(x) != before]


def _document(plan: Plan, run: "Execution", provenance: dict[str, Any]) -> "Document":
    from fishmemo.render.bibliography_checks import CitedWorks
    from fishmemo.render.chapters import Chapter
    from fishmemo.render.look import Look
    from fishmemo.render.memorandum import compose

    root, inputs = plan.report.workspace, provenance["inputs"]

    def read(path: Path) -> bytes:
        content = read_bytes(path)
        inputs[portable(path, root)] = freshness.digest(content)
        return content

    def composed() -> "Document":
        return compose(run.notebook, provenance, works, beside(plan.notebook), look, chapters)

    def beside(notebook: Path) -> Callable[[str], bytes]:
        return lambda name: read(notebook.parent / name)

    chapters = [
        Chapter(x.name, x.notebook, x.provenance, beside(root / x.provenance["notebook"]))
        for x in plan.chapters
    ]
    files = [*freshness.bibliographies(plan.notebook), *(root / p for p in plan.bibliography)]
    of_chapters = (root / name for x in plan.chapters for name in x.provenance["inputs"])
    files += [
        path for path in dict.fromkeys(of_chapters) if path.suffix == ".bib" and path not in files
    ]
    texts = {portable(path, root): decode(read(path), str(path)) for path in files}
    works = "\n".join(texts.values())
    prose = "".join([json.dumps(run.notebook.cells), *(x.notebook.decode() for x in plan.chapters)])
    cited = CitedWorks(texts, prose)
    cited.refuse_unreadable()
    shared_keys = list(cited.shared_keys())
    if shared_keys and chapters:
        raise UserError("\n".join(shared_keys))
    look = Look.of(plan.heading, plan.style, root, read)
    known = len(inputs)
    document = composed()
    # Images in the prose are inputs too, and come to light only once it is parsed.
    document = document if len(inputs) == known else composed()
    on_keys = [f"{message} For now, the last entry is cited." for message in shared_keys]
    document.contents.warnings += [(None, message) for message in (*on_keys, *cited.misprints())]
    return document


def _blamed(plan: Plan, run: "Execution", cell: int | None, message: str, typed: str = "") -> str:
    """A message with its place: the parameter that holds the `typed` fault, or else the cell."""
    from fishmemo.pipeline.execute import cell_place

    place, source = plan.notebook_name, ""
    if cell is not None and cell in range(len(run.notebook.cells)):
        place, filled = cell_place(plan, run.notebook, cell), run.notebook.cells[cell].source
        source = next((own for (_, own), text in run.filled.items() if text == filled), filled)
    origins = Origins(plan.report)
    if typed and typed not in source and (parameter := origins.of_text(typed)):
        return f"{parameter}: {message}"
    printed = [] if typed and typed in source else re.findall(r"(\w+) *\| *prose", source)
    return f"{place}: {message}{origins.where_set(printed)}"
