"""Inside a preview's kernel: make figures and what-if panels on another core, as the cells go on.

A statement such as `memo.figure(exhibits.paths(result), ...)` leaves nothing for a later cell, so
a forked copy of the kernel can run it. The copy may do nothing but show outputs. If it fails, warns
or reads a file, the notebook is run again without copies, which gives just what a build gives.
"""

import ast
import contextlib
import io
import json
import os
import sys
import warnings
from collections.abc import Callable
from tempfile import TemporaryFile
from typing import IO, Any

from fishmemo.exchange import ASIDE, HELPER
from fishmemo.pipeline.reads import Reads

Outputs = list[dict[str, Any]]

_SHOWS = ("memo.figure", "memo.what_if")
# The copies give way to the kernel, which every later cell waits for.
_NICENESS = 10


class Aside(ast.NodeTransformer):
    """Rewrites the statements that only show an exhibit, and later gathers what they showed."""

    def __init__(self, shell: Any, reads: Reads) -> None:
        self._shell, self._reads = shell, reads
        self._copies: list[tuple[int, IO[str]]] = []
        self._runs = 0
        # On other systems, a process that has threads cannot be forked safely.
        self._may_fork = sys.platform == "linux"
        shell.ast_transformers.append(self)

    def begin(self) -> None:
        """Start a run. The first has no copies, so that the kernel loads what drawing needs."""
        self._wait()
        self._runs += 1

    def visit_Expr(self, statement: ast.Expr) -> ast.Expr:
        """Rewrite `memo.figure(...)` as `aside.run(lambda: memo.figure(...))`."""
        if not (self._may_fork and self._runs > 1 and self._only_shows(statement.value)):
            return statement
        wrapper: Any = ast.parse(
            f"__import__('sys').modules[{HELPER!r}].aside.run(lambda: 0)"
        ).body[0]
        for part in ast.walk(wrapper):
            ast.copy_location(part, statement)
        wrapper.value.args[0].body = statement.value
        return ast.copy_location(ast.Expr(wrapper.value), statement)

    def generic_visit(self, node: ast.AST) -> ast.AST:
        """Look only at the cell's own statements, since a function's caller may catch an error."""
        is_plain = isinstance(node, ast.Module | ast.If | ast.For)
        return super().generic_visit(node) if is_plain else node

    def _only_shows(self, value: ast.expr) -> bool:
        """Whether an expression shows an exhibit of the library's, and calls nothing else."""
        parts = list(ast.walk(value))
        calls = [ast.unparse(part.func) for part in parts if isinstance(part, ast.Call)]
        if (
            len(calls) != 2
            or calls[0] not in _SHOWS
            or any(isinstance(x, ast.NamedExpr) for x in parts)
        ):
            return False
        module = self._shell.user_ns.get(calls[1].partition(".")[0])
        return str(getattr(module, "__name__", "")).startswith("fishmemo.analyses.")

    def run(self, show: Callable[[], None]) -> None:
        """Start a copy that calls `show`, and leave a place for its outputs among the cell's."""
        unseen = set(self._reads.unseen)
        file = TemporaryFile("w+", encoding="utf-8")  # noqa: SIM115
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            process = os.fork()
        # The notebook has not started a program, whatever the fork looked like.
        self._reads.unseen = unseen
        if not process:
            self._be_the_copy(show, file)
        self._shell.display_pub.publish({ASIDE: str(len(self._copies))})
        self._copies.append((process, file))

    def _be_the_copy(self, show: Callable[[], None], file: IO[str]) -> None:
        status, outputs, printed = 1, [], io.StringIO()
        try:
            os.nice(_NICENESS)
            self._shell.display_pub.publish = lambda data, **_: outputs.append(data)
            before = self._reads.state()
            with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
                show()
            json.dump(outputs, file)
            file.flush()
            status = int(bool(printed.getvalue()) or self._reads.state() != before)
        finally:
            os._exit(status)

    def gathered(self) -> list[Outputs] | None:
        """Each copy's outputs, or None if the notebook must be run again without them."""
        made = self._wait()
        if None in made:
            self._may_fork = False
            return None
        return [json.loads(text) for text in made if text]

    def _wait(self) -> list[str | None]:
        made = []
        for process, file in self._copies:
            with file:
                failed = os.waitpid(process, 0)[1]
                file.seek(0)
                made.append(None if failed else file.read())
        self._copies = []
        return made
