"""In JupyterLab's kernel: apply a memorandum's parameters, and show its paragraphs filled in."""

import ast
import json
import os
import re
import sys
from contextlib import suppress
from copy import deepcopy
from functools import cache
from pathlib import Path
from symtable import symtable
from typing import Any

from IPython.core.error import InputRejected
from IPython.core.getipython import get_ipython
from IPython.display import display

from fishmemo.editing.drafts import build_sources
from fishmemo.editing.lab import APPLIED, APPLIED_VARIABLE, MEMO_VARIABLE, NAMING
from fishmemo.errors import NotebookError, UserError
from fishmemo.exchange import escape
from fishmemo.memo.prose import NotYetDefinedError, fill, is_template
from fishmemo.pipeline.declarations import as_ipynb
from fishmemo.pipeline.freshness import digest
from fishmemo.pipeline.origins import placing
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report, find_memorandum


def choose(memorandum: str | None = None) -> None:
    """Follow the running notebook, as the memorandum named or else as the one that was opened."""
    if (shell := get_ipython()) is not None:
        _editor(shell).choose(memorandum)


class _Gate(ast.NodeTransformer):
    """IPython shows it each cell before running that. While it has a `refusal`, none runs."""

    refusal = ""

    def visit(self, node: ast.AST) -> ast.AST:
        if self.refusal:
            raise InputRejected(self.refusal)
        return node


class _Editor:
    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._report: Report | None = None
        self._path = Path(os.environ.get("JPY_SESSION_NAME", "")).absolute()
        self._waiting: dict[int, Any] = {}
        self._saved_names = self._names_at_first()
        # Why the parameter file could not be applied, if it could not.
        self._failure = ""
        self._gate = _Gate()
        shell.ast_transformers.append(self._gate)
        shell.events.register("pre_run_cell", self._before)
        shell.events.register("post_run_cell", self._after)

    @staticmethod
    def _cells(path: Path) -> list[dict[str, Any]]:
        if not path.is_file():
            return []
        return list(json.loads(as_ipynb(path.read_bytes(), path.name))["cells"])

    def _names_at_first(self) -> list[str]:
        """The memoranda that the notebook named when this JupyterLab first ran it.

        They are kept in a file, so that a switch which was saved since outlasts a restart.
        """
        names = [x for cell in self._cells(self._path) for x in NAMING.findall(_source(cell))]
        if not (marker := os.environ.get(APPLIED_VARIABLE)):
            return names
        file = Path(marker).with_name(f"{digest(bytes(self._path))}.json")
        if not file.is_file():
            file.write_text(json.dumps(names))
        return list(json.loads(file.read_text()))

    def _is_outranked(self, memorandum: str | None) -> bool:
        """Whether this name was already saved in the notebook, and `MEMO` chose another."""
        opened = os.environ.get(MEMO_VARIABLE)
        if not (opened and memorandum in self._saved_names):
            return False
        report = find_memorandum(opened)
        return self._path.samefile(report.notebook(report.settings()))

    def choose(self, memorandum: str | None) -> None:
        if self._is_outranked(memorandum):
            opened = find_memorandum(os.environ[MEMO_VARIABLE]).key
            if opened != memorandum:
                print(f'This runs as {opened}, which MEMO names, and not as "{memorandum}".')
            memorandum = None
        name = memorandum or os.environ.get(MEMO_VARIABLE)
        report: Report | None = find_memorandum(name) if name else None
        if report and self._path.is_file():
            if self._path.samefile(notebook := report.notebook(report.settings())):
                os.chdir(report.workspace)
            elif memorandum:
                raise UserError(f"{report.key} is built by {notebook.name}. Open that notebook.")
            else:
                report = None
        if report != self._report:
            self._failure = ""
        self._report = report
        if report and memorandum:
            self._apply(report)

    def _apply(self, report: Report, unsaved: str | None = None) -> None:
        """Give the kernel a memorandum's parameters, after bringing its sources up to date."""
        try:
            with placing(report):
                plan = make_plan(report, build_sources(report), unsaved)
        except UserError as error:
            self._failure = str(error)
            raise
        self._failure = ""
        if marker := os.environ.get(APPLIED_VARIABLE):
            Path(marker).touch()
        self._shell.user_ns.update(deepcopy(plan.values))
        text = f"**Running as {escape(plan.report.key)}**, with its parameter file's values."
        display({"text/markdown": text}, raw=True, metadata={APPLIED: True})

    def _before(self, info: Any) -> None:
        """If the parameters could not be applied, let no later cell run on the defaults."""
        self._gate.refusal = ""
        if not self._failure:
            return
        cells = self._cells(self._notebook())
        index = _index_of_cell(cells, info)
        declaring = [n for n, cell in enumerate(cells) if _declares_parameters(cell)]
        if declaring and (index is None or index > declaring[0]):
            self._gate.refusal = (
                f"This cell was not run, since the parameter file is not applied.\n{self._failure}"
                "\nMend that, and run the parameters cell again."
            )

    def _notebook(self) -> Path:
        """The open notebook, or else the memorandum's own."""
        if self._report and not self._path.is_file():
            with suppress(UserError):
                return self._report.notebook(self._report.settings())
        return self._path

    def _after(self, result: Any) -> None:
        """After a cell has run, apply the parameters if it declares them, and show its prose."""
        report, path = self._report, self._notebook()
        if not (result.success and path.is_file()):
            return
        cells = self._cells(path)
        index = _index_of_cell(cells, result.info)
        if index is None:
            return
        if report and _declares_parameters(cells[index]):
            try:
                self._apply(report, unsaved=result.info.raw_cell)
            except UserError as error:
                print(f"{error}\nNo later cell will run until this is mended.", file=sys.stderr)
                return
        self._show_paragraphs(cells, index)

    def _show_paragraphs(self, cells: list[dict[str, Any]], just_run: int) -> None:
        """Fill in the paragraphs between the cell that has just run and the next cell of code.

        The first cell also shows those above it, and the last fills those that were waiting.
        """
        code = _code_indices(cells)
        start = 0 if just_run == code[0] else just_run
        end = next((index for index in code if index > just_run), len(cells))
        known = self._variables_before(cells, end)
        prose = {
            index: _source(cell)
            for index, cell in enumerate(cells)
            if cell["cell_type"] == "markdown"
        }
        for index in range(start, end):
            if is_template(prose.get(index, "")):
                self._show(index, prose[index], known)
        if end == len(cells):
            for index, handle in self._waiting.items():
                handle.update(self._filled(prose.get(index, ""), known), raw=True)

    def _variables_before(self, cells: list[dict[str, Any]], end: int) -> dict[str, Any]:
        """The kernel's variables, without those that only the cells from `end` onward make."""
        # What a later cell will make may be left from the last run, and must not be shown.
        later = _bound(cells[end:]) - _bound(cells[:end])
        return {name: value for name, value in self._shell.user_ns.items() if name not in later}

    def _show(self, index: int, source: str, known: dict[str, Any]) -> None:
        self._waiting.pop(index, None)
        try:
            fill(source, known)
        except NotYetDefinedError:
            note = "*The next paragraphs are filled here when the last cell runs.*"
            self._waiting[index] = display({"text/markdown": note}, raw=True, display_id=True)
            return
        except NotebookError:
            pass
        display(self._filled(source, known), raw=True)

    def _filled(self, source: str, known: dict[str, Any]) -> dict[str, str]:
        try:
            text = fill(source, known).strip()
        except NotebookError as error:
            text = f"**The next paragraphs cannot be filled:** {escape(str(error))}"
        # Headings would be in JupyterLab's table of contents twice.
        lines = (re.sub(r"^#+ (.*?)( \{.*\})?$", r"**\1**", line) for line in text.splitlines())
        return {"text/markdown": "\n".join(f"> {line}" for line in lines).replace("\\$", "\\\\$")}


def _declares_parameters(cell: dict[str, Any]) -> bool:
    return "parameters" in cell["metadata"].get("tags", [])


def _source(cell: dict[str, Any]) -> str:
    return "".join(cell["source"])


def _code_indices(cells: list[dict[str, Any]]) -> list[int]:
    """The indices of the cells that have code to run."""
    # An empty cell, such as the one that Shift+Enter leaves at the end, is never run.
    return [
        index
        for index, cell in enumerate(cells)
        if cell["cell_type"] == "code" and _source(cell).strip()
    ]


def _index_of_cell(cells: list[dict[str, Any]], run: Any) -> int | None:
    """Find the cell that was run among the saved cells, by its ID or else by its code."""
    code = _code_indices(cells)
    same_id = [index for index in code if run.cell_id and cells[index].get("id") == run.cell_id]
    same_code = [index for index in code if _source(cells[index]) == run.raw_cell]
    return next(iter(same_id + same_code), None)


def _bound(cells: list[dict[str, Any]]) -> set[str]:
    """The variables to which some cells give a value."""
    names = set()
    for source in ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"):
        with suppress(SyntaxError):
            table = symtable(re.sub(r"(?m)^\s*[%!].*", "", source), "cell", "exec")
            names |= {
                x.get_name() for x in table.get_symbols() if x.is_assigned() or x.is_imported()
            }
    return names


@cache
def _editor(shell: Any) -> _Editor:
    return _Editor(shell)
