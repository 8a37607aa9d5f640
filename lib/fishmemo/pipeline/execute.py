"""Run a notebook with papermill, and turn each way that it can fail into one message."""

import json
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from papermill.clientwrap import PapermillNotebookClient
from papermill.engines import NotebookExecutionManager
from papermill.parameterize import parameterize_notebook
from papermill.translators import PythonTranslator, papermill_translators

from fishmemo.errors import UserError
from fishmemo.exchange import ASIDE, HELPER, IN_VARIABLE, PROGRESS
from fishmemo.pipeline import cell_options, released
from fishmemo.pipeline.display import Progress
from fishmemo.pipeline.kernel import Kernel
from fishmemo.pipeline.plan import Plan
from fishmemo.pipeline.tracebacks import read_failure
from fishmemo.render.outputs import printed
from fishmemo.workspace import portable

_KERNELSPEC = {"name": "python3", "display_name": "Python 3", "language": "python"}
_INJECTED = "injected-parameters"


@dataclass(frozen=True)
class Execution:
    """An executed notebook with its prose filled in, and what it read."""

    notebook: NotebookNode
    files: dict[str, list[int] | None]
    folders: list[str]
    variables: list[str]
    unseen: list[str]
    written: list[str]
    unused_columns: dict[str, dict[str, list[str]]]
    converted: dict[str, dict[str, str]]
    reading_used: list[str]
    filled: dict[tuple[int, str], str]
    warnings: list[str]


class _Translator(PythonTranslator):  # type: ignore[misc]
    """Keeps dates, paths, tuples and numbers as keys, which papermill's own would change."""

    @classmethod
    def translate(cls, val: Any) -> str:
        if isinstance(val, dict):
            pairs = (f"{cls.translate(key)}: {cls.translate(item)}" for key, item in val.items())
            return "{" + ", ".join(pairs) + "}"
        if isinstance(val, list | tuple):
            items = "".join(f"{cls.translate(item)}, " for item in val)
            return f"[{items[:-2]}]" if isinstance(val, list) else f"({items})"
        if isinstance(val, Path):
            return f"_pathlib.Path({val.as_posix()!r})"
        if isinstance(val, datetime | time):
            return f"_datetime.{type(val).__name__}.fromisoformat({val.isoformat()!r})"
        return f"_{val!r}" if isinstance(val, date) else repr(val)

    @classmethod
    def codify(cls, parameters: dict[str, Any], comment: str = "Parameters") -> str:
        lines = [f"# {comment}", "import datetime as _datetime", "import pathlib as _pathlib", ""]
        return "\n".join(lines + [f"{name} = {cls.translate(v)}" for name, v in parameters.items()])


papermill_translators.register("fishmemo", _Translator)


class _Untimed(NotebookExecutionManager):  # type: ignore[misc]
    """Papermill's record of a run, without each cell's times, which no report keeps."""

    def cell_start(self, *_: Any, **__: Any) -> None:
        pass

    cell_complete = cell_start


class _Client(PapermillNotebookClient):  # type: ignore[misc]
    """Papermill's client, which also has the kernel fill each Markdown cell in its turn."""

    def run_cells(self, plan: Plan, progress: Progress, warm: bool) -> None:
        self.call_helper("begin", str(plan.notebook.parent), list(plan.changed), warm)
        self._progress = progress
        self.papermill_execute_cells()

    def execute_cell(self, cell: NotebookNode, index: int) -> None:
        self.current = index
        self._progress(f"cell {index + 1} of {len(self.nb.cells)}", index / len(self.nb.cells))
        if _is_template(cell):
            self.call_helper("reach", index, cell.source)
        else:
            super().execute_cell(cell, index)

    def process_message(self, msg: dict[str, Any], cell: NotebookNode, index: int) -> Any:
        if step := msg["content"].get("data", {}).get(PROGRESS):
            share = (index + step["place"] / step["count"]) / len(self.nb.cells)
            begun = step["label"] if step["place"] == 1 else ""
            return self._progress("{label}: {place} of {count}".format(**step), share, begun)
        return super().process_message(msg, cell, index)

    def call_helper(self, method: str, *arguments: Any) -> None:
        code = f"__import__('sys').modules[{HELPER!r}].{method}(*{arguments!r})"
        reply = self.wait_for_reply(self.kc.execute(code, silent=True))["content"]
        if reply["status"] != "ok":
            raise UserError(f"{reply.get('ename')}: {reply.get('evalue')}")


def execute(plan: Plan, kernel: Kernel, progress: Progress) -> Execution:
    """Run the plan's notebook."""
    path = kernel.folder / "result.json"
    with _client(plan, kernel) as client:
        notebook = client.nb
        client.run_cells(plan, progress, kernel.warm)
        _refuse_errors(plan, notebook)
        sources = [cell.source for cell in notebook.cells if _is_own_code(cell)]
        try:
            client.call_helper("finish", str(path), sources)
        except UserError as error:
            raise UserError(f"{plan.notebook_name}: {error}") from None
    result = json.loads(path.read_bytes())
    if (made := result.pop("aside")) is None:
        return execute(plan, kernel, progress)
    _put_in(made, notebook)
    filled = _fill(plan, notebook, result.pop("prose"), result.pop("errors"))
    return Execution(notebook, **result, filled=filled, warnings=_warnings(plan, notebook))


def _put_in(made: list[list[dict[str, Any]]], notebook: NotebookNode) -> None:
    """Put the outputs that were made aside in the places that were left for them."""
    for cell in (x for x in notebook.cells if x.get("outputs")):
        outputs = []
        for output in cell.outputs:
            if (place := output.get("data", {}).get(ASIDE)) is None:
                outputs.append(output)
            else:
                outputs += [nbformat.from_dict({**output, "data": x}) for x in made[int(place)]]
        cell.outputs = outputs


def code_of(plan: Plan) -> list[tuple[str, list[str]]]:
    """Each code cell's source and tags. The parameters' values are in one of them."""
    return [(x.source, x.metadata.tags) for x in _prepared(plan).cells if x.cell_type == "code"]


def refill(plan: Plan, kernel: Kernel, last: Execution) -> Execution | None:
    """What `execute` would give where only prose has changed, or None if that takes a run."""
    path, ran = kernel.folder / "result.json", (x for x in last.notebook.cells if "outputs" in x)
    with _client(plan, kernel) as client:
        notebook = client.nb
        for cell in (x for x in notebook.cells if "outputs" in x):
            before = next(ran)
            cell.update(outputs=before.outputs, execution_count=before.execution_count)
        places = _templates(notebook)
        new = [(index, *place) for index, place in places.items() if place not in last.filled]
        gone = [(-1, *place) for place in last.filled if place not in places.values()]
        client.call_helper("refill", str(path), [*gone, *new])
    if (result := json.loads(path.read_bytes())) is None:
        return None
    known = {str(i): last.filled[place] for i, place in places.items() if place in last.filled}
    filled = _fill(plan, notebook, known | result["prose"], result["errors"])
    return replace(last, notebook=notebook, filled=filled, warnings=_warnings(plan, notebook))


@contextmanager
def _client(plan: Plan, kernel: Kernel) -> Iterator[_Client]:
    manager = _Untimed(_prepared(plan), progress_bar=False, autosave_cell_every=0)
    manager.notebook_start()
    client = _Client(manager, km=kernel.manager, timeout=None, record_timing=False)
    client.log.disabled = True
    client.current = 0
    try:
        client.reset_execution_trackers()
        client.start_new_kernel_client()
        yield client
    except (DeadKernelError, RuntimeError, AssertionError):
        place = cell_place(plan, manager.nb, client.current)
        if kernel.timed_out:
            raise UserError(
                f"{place}: still running after the time limit of {plan.time_limit:g} s. To allow "
                f'longer, set "time_limit" in {plan.report.shown}.'
            ) from None
        raise UserError(f"{place}: the kernel died. It may have run out of memory.") from None
    finally:
        if client.kc is not None:
            client.kc.stop_channels()


def _is_template(cell: NotebookNode) -> bool:
    return cell.cell_type == "markdown" and bool(re.search(r"\{[{%]|\[\[", cell.source))


def _templates(notebook: NotebookNode) -> dict[int, tuple[int, str]]:
    """For each cell with prose to fill, the count of code cells run before it, and its source."""
    found, count = {}, 0
    for index, cell in enumerate(notebook.cells):
        count = cell.get("execution_count") or count
        if _is_template(cell):
            found[index] = count, cell.source
    return found


def _fill(
    plan: Plan, notebook: NotebookNode, prose: dict[str, str], errors: dict[str, str]
) -> dict[tuple[int, str], str]:
    """Put the filled prose in the notebook."""
    # A slip in the parameter file's own prose comes first, since it can cause the others.
    for message in errors.values():
        name, _, cause = message.removeprefix(IN_VARIABLE).partition(": ")
        if message.startswith(IN_VARIABLE) and name in {*plan.report.settings(), *plan.changed}:
            lacking = re.match(r"'(\w+)' is undefined", cause)
            remedy = released.offer(plan.notebook, lacking[1]) if lacking else ""
            raise UserError(
                f'{plan.report.shown}, parameter "{name}": {cause}{remedy and "."}{remedy}'
            )
    for index, message in errors.items():
        place = cell_place(plan, notebook, int(index))
        raise UserError(f"{place}: {message}{_section(notebook, int(index))}")
    filled = {place: prose[str(index)] for index, place in _templates(notebook).items()}
    for index, text in prose.items():
        notebook.cells[int(index)].source = text
    # Papermill's timings would make each run's copy differ.
    for part in (notebook, *notebook.cells):
        part.metadata.pop("papermill", None)
    return filled


def cell_place(plan: Plan, notebook: NotebookNode, index: int) -> str:
    """A cell's name in messages. Cells of every kind count, from 1, as in the notebook's file."""
    own = [_INJECTED not in cell.metadata.get("tags", []) for cell in notebook.cells[: index + 1]]
    return f"{plan.notebook_name}, cell {sum(own)}"


def _section(notebook: NotebookNode, index: int) -> str:
    """A line that says where a cell is, since JupyterLab does not number cells."""
    above = (cell.source for cell in notebook.cells[: index + 1] if cell.cell_type == "markdown")
    headings = re.findall(r"(?m)^#{2,} ([^{\n]+)", "\n".join(above))
    return f'\n    in the section "{headings[-1].strip()}"' if headings else ""


def _is_own_code(cell: NotebookNode) -> bool:
    """Whether a cell is code that runs, and not the parameters, which may name unread files."""
    others = {_INJECTED, "parameters", cell_options.SKIPPED}
    return cell.cell_type == "code" and not others & set(cell.metadata.tags)


def _prepared(plan: Plan) -> NotebookNode:
    try:
        notebook = nbformat.v4.to_notebook(json.loads(plan.notebook_content))
        notebook.cells = [c for c in notebook.cells if _INJECTED not in c.metadata.get("tags", [])]
        for cell in notebook.cells:
            cell.metadata.setdefault("tags", [])
            if cell.cell_type == "code":
                cell.metadata.tags += cell_options.tags_for(cell.source)
        notebook.metadata = NotebookNode(kernelspec=_KERNELSPEC, papermill={})
        prepared: NotebookNode = parameterize_notebook(
            notebook, plan.values, kernel_name="fishmemo"
        )
    except (AttributeError, KeyError, nbformat.ValidationError) as error:
        raise UserError(f"{plan.notebook_name}: not a Jupyter notebook: {error}") from None
    for index, cell in enumerate(prepared.cells):
        cell.id = f"cell-{index}"
    prepared.metadata.papermill = {}
    return prepared


def _refuse_errors(plan: Plan, notebook: NotebookNode) -> None:
    """Papermill stops at a cell that raises, but would take `sys.exit(0)` for success."""
    for index, cell in enumerate(notebook.cells):
        for output in cell.get("outputs", []):
            if output.output_type != "error":
                continue
            place = cell_place(plan, notebook, index)
            if output.ename == "ParameterError":
                raise UserError(f"{plan.report.shown}: {output.evalue}")
            if output.ename == "UserError":
                raise UserError(output.evalue + _path_remedy(plan, output.evalue))
            if output.ename in ("NotebookError", "NotYetDefinedError"):
                raise UserError(f"{place}: {output.evalue}{_section(notebook, index)}")
            if output.ename == "SystemExit":
                raise UserError(f"{place}: called sys.exit({output.evalue}) before the end")
            failure = read_failure(output, cell.execution_count, plan.report.workspace)
            lines = failure.code + _section(notebook, index) + failure.modules
            remedy = _path_remedy(plan, output.evalue)
            raise UserError(f"{place}{failure.line}: {failure.cause}{lines}{remedy}")


def _path_remedy(plan: Plan, message: str) -> str:
    """JupyterLab reads a path from the notebook's folder, and a build from the workspace."""
    root = plan.report.workspace
    for name in re.findall(r"[^\s'\":]*[./][^\s'\":]*", message) + re.findall("'(.+?)'", message):
        beside = plan.notebook.parent / name
        if os.path.exists(beside) and not os.path.exists(root / name):
            return (
                f'\nA build reads paths from the workspace. Write "{portable(beside, root)}", and '
                "call fishmemo.memo.start() so that JupyterLab does too."
            )
    return ""


def _warnings(plan: Plan, notebook: NotebookNode) -> list[str]:
    """What the memorandum does not show: cells' standard error, and options that were not met."""
    found = []
    for index, cell in enumerate(notebook.cells):
        text = "".join(x.text for x in cell.get("outputs", []) if x.get("name") == "stderr")
        # Python follows each warning with the line of code that gave it.
        text = re.sub(r"(?m)^\S.*?:\d+: (\w*Warning: .*)(\n  \S.*)?", r"\1", printed(text))
        place = cell_place(plan, notebook, index)
        found += [f"{place}: {line.strip()}" for line in text.splitlines() if line.strip()]
        if cell.cell_type == "code":
            found += [f"{place}: {text}" for text in cell_options.warnings_on(cell.source)]
    return list(dict.fromkeys(found))
