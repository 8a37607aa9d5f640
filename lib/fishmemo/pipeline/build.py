"""Build one report: execute, render, and gather its files and their provenance."""

import json
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fishmemo.errors import NotebookError, UserError
from fishmemo.inputs.text import decode, read_bytes
from fishmemo.pipeline import freshness, toolchain
from fishmemo.pipeline.display import Progress
from fishmemo.pipeline.kernel import Kernel
from fishmemo.pipeline.plan import Plan, recorded
from fishmemo.pipeline.reads import stamp
from fishmemo.pipeline.reports import leaves
from fishmemo.workspace import portable

if TYPE_CHECKING:
    from fishmemo.pipeline.execute import Execution
    from fishmemo.render.document import Document


# The share of the progress bar that running the notebook fills.
_RUNNING = 0.75


@dataclass(frozen=True)
class Built:
    """A report's files, by their paths from the region's folder."""

    files: dict[str, bytes]
    provenance: dict[str, Any]
    warnings: list[str]


def build(plan: Plan, kernel: Kernel, formats: Sequence[str], progress: Progress) -> Built:
    """Make a report in memory. Nothing is written to the output folder."""
    request = freshness.request(plan.report)
    progress("starting", 0)
    # The toolchain loads while the kernel starts and runs.
    with kernel.used_for(plan.time_limit):
        toolchain.load("fishmemo.pipeline.execute")
        from fishmemo.pipeline.execute import execute

        threading.Thread(target=toolchain.load, args=["fishmemo.render.memorandum"]).start()
        run = execute(plan, kernel, lambda stage, share: progress(stage, _RUNNING * share))
    progress("typesetting", _RUNNING)
    toolchain.load("fishmemo.render.memorandum")
    import nbformat

    from fishmemo.render import memorandum

    provenance = _provenance(plan, run)
    try:
        document = _document(plan, run, provenance)
        papers = memorandum.write(document, formats)
    except NotebookError as error:
        raise UserError(f"{_place(plan, run, error)}: {error}") from None
    name = plan.report.name
    texts = dict(memorandum.attachments(document))
    texts["notebook.ipynb"] = nbformat.v4.writes(run.notebook) + "\n"
    files = {f"{name}.{kind}": content for kind, content in papers.items()}
    files |= {f"{name}/{path}": text.encode() for path, text in texts.items()}
    audit = document.contents.audit
    provenance |= request | {
        "title": document.title,
        "headline": document.headline,
        "banners": document.banners,
        "audit": audit and dict(audit["counts"]),
        "audit_checks": audit and dict(audit["checks"]),
        "formats": list(formats),
        "outputs": {path: freshness.digest(content) for path, content in files.items()},
    }
    text = json.dumps(provenance, indent=2, ensure_ascii=False) + "\n"
    return Built(files | {f"{name}/provenance.json": text.encode()}, provenance, run.warnings)


def _provenance(plan: Plan, run: "Execution") -> dict[str, Any]:
    root = plan.report.workspace
    # A library written in C can read a file unseen, so those that parameters name always count.
    named = [root / x for x in leaves(plan.values) if isinstance(x, Path) and (root / x).is_file()]
    read = {
        portable(Path(path), root): freshness.file_digest(Path(path))
        for path in [*map(str, named), *run.files]
    }
    for path, before in run.files.items():
        if before is not None and stamp(path) != before:
            raise UserError(f"{portable(Path(path), root)}: changed while the notebook was running")
    return {
        "region": plan.report.region,
        "name": plan.report.name,
        "notebook": plan.notebook_name,
        "parameters": recorded(plan.values),
        "changed": {
            name: {"from": recorded(before), "to": recorded(after)}
            for name, (before, after) in plan.changed.items()
        },
        "inputs": plan.digests | {p: read[p] for p in sorted(read) if p not in plan.digests},
        "folders": {portable(Path(p), root): freshness.folder_digest(Path(p)) for p in run.folders},
        "bibliographies": [path.name for path in freshness.bibliographies(plan.notebook)],
        "versions": freshness.versions(),
    }


def _document(plan: Plan, run: "Execution", provenance: dict[str, Any]) -> "Document":
    from fishmemo.render.memorandum import compose

    root, inputs = plan.report.workspace, provenance["inputs"]

    def read(path: Path) -> bytes:
        content = read_bytes(path)
        inputs[portable(path, root)] = freshness.digest(content)
        return content

    def composed() -> "Document":
        return compose(
            run.notebook, provenance, works, lambda name: read(plan.notebook.parent / name)
        )

    files = [*freshness.bibliographies(plan.notebook), *(root / p for p in plan.bibliography)]
    works = "\n".join(decode(read(path), str(path)) for path in files)
    known = len(inputs)
    document = composed()
    # Images in the prose are inputs too, and come to light only once it is parsed.
    return document if len(inputs) == known else composed()


def _place(plan: Plan, run: "Execution", error: NotebookError) -> str:
    """The notebook and, for a reference to a missing label, the cell that holds it."""
    from fishmemo.pipeline.execute import cell_place

    label = getattr(error, "label", None)
    for index, cell in enumerate(run.notebook.cells):
        if label and f"@{label}" in cell.source:
            return cell_place(plan, run.notebook, index)
    return plan.notebook_name
