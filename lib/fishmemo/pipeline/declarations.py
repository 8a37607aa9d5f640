"""Read a notebook's `parameters` cell: the one place where its parameters are declared."""

import ast
import io
import json
import re
import tokenize
import traceback
from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from itertools import takewhile
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError
from fishmemo.inputs.text import decode, read_bytes
from fishmemo.pipeline.reports import BUILD_KEYS, CHAPTERS


@dataclass(frozen=True)
class Declaration:
    """One parameter, as source text."""

    name: str
    annotation: str
    default: str
    comment: str


@dataclass(frozen=True)
class ParametersCell:
    """A notebook's parameters, and the imports and definitions that their types may use."""

    notebook: str
    declarations: dict[str, Declaration]
    context: list[ast.stmt]
    # The first syntax error in an earlier cell, which would leave that cell's names undefined.
    earlier_fault: str = ""

    def evaluate(
        self, declaration: Declaration, earlier: Mapping[str, Any] | None = None
    ) -> tuple[Any, Any]:
        """A parameter's type and its default. Only the imports that they need are run.

        A default that uses `earlier` parameters follows their values.
        """
        from fishmemo.parameters import EXAMPLE

        namespace: dict[str, Any] = {"__name__": "__main__", **(earlier or {})}
        source = f"({declaration.annotation or 'object'}, {declaration.default})"
        try:
            self._define(ast.parse(source), namespace)
            annotation, default = eval(source, namespace)
        except UserError:
            raise
        except Exception as error:
            if isinstance(error, NameError) and self.earlier_fault:
                raise UserError(self.earlier_fault) from None
            raise UserError(
                f'{self.notebook}, parameters cell, "{declaration.name}": '
                f"{type(error).__name__}: {error}"
            ) from None
        if not declaration.annotation:
            annotation = type(default) if isinstance(default, bool | str | float) else Any
        return annotation, None if EXAMPLE in getattr(annotation, "__metadata__", ()) else default

    def _define(self, code: ast.AST, namespace: dict[str, Any]) -> None:
        for name in {part.id for part in ast.walk(code) if isinstance(part, ast.Name)}:
            statement = next((s for s in reversed(self.context) if name in _bound(s)), None)
            if statement is not None and name not in namespace:
                namespace[name] = None
                self._define(statement, namespace)
                self._run(_narrowed(statement, name), namespace)

    def _run(self, statement: ast.stmt, namespace: dict[str, Any]) -> None:
        """A fault here is the statement's or its module's, and not a parameter's."""
        try:
            exec(compile(ast.Module([statement], []), self.notebook, "exec"), namespace)
        except Exception as error:
            last = traceback.extract_tb(error.__traceback__)[-1]
            lines = [f"{self.notebook}: {type(error).__name__}: {error}"]
            lines.append(ast.unparse(statement).splitlines()[0])
            if last.filename != self.notebook and last.line:
                lines.append(f"in {last.filename}, line {last.lineno}: {last.line}")
            raise UserError("\n    ".join(lines)) from None


def as_ipynb(content: bytes, notebook: str) -> bytes:
    """A notebook file's content as JSON, if it is one of jupytext's forms."""
    if notebook.endswith(".ipynb") or content.lstrip().startswith(b"{"):
        return content
    import jupytext

    try:
        read = jupytext.reads(decode(content, notebook), {"extension": Path(notebook).suffix})
    except (ValueError, KeyError) as error:
        raise UserError(f"{notebook}: not a notebook that jupytext reads: {error}") from None
    return json.dumps(read).encode()


def read_parameters_cell(
    content: bytes, notebook: str, unsaved: str | None = None
) -> ParametersCell:
    """The declarations in a notebook file's content. `notebook` names it in errors.

    `unsaved` takes the place of the cell's source.
    """
    text = as_ipynb(content, notebook)
    try:
        cells = {i: c for i, c in enumerate(json.loads(text)["cells"]) if c["cell_type"] == "code"}
        sources = {i: "".join(c["source"]) for i, c in cells.items()}
        tagged = [i for i, c in cells.items() if "parameters" in c["metadata"].get("tags", [])]
    except (ValueError, KeyError, TypeError) as error:
        raise UserError(f"{notebook}: not a Jupyter notebook: {error}") from None
    if len(tagged) != 1:
        raise UserError(
            f'{notebook}: expected one code cell with the tag "parameters", found '
            f"{len(tagged) or 'none'}. In JupyterLab, add the tag in the property inspector."
        )
    source = sources[tagged[0]] if unsaved is None else unsaved
    try:
        statements = _statements(source)
    except SyntaxError as error:
        raise UserError(f"{notebook}, parameters cell, line {error.lineno}: {error.msg}") from None
    declarations = _declarations(statements, source)
    for name in BUILD_KEYS:
        if name in declarations:
            raise UserError(f'{notebook}: the parameter name "{name}" is reserved for the build')
    earlier, fault = list[ast.stmt](), ""
    for index in (i for i in sources if i < tagged[0]):
        try:
            earlier += _statements(sources[index])
        except SyntaxError as error:
            # IPython may still run the cell, so we report this only if a name is then missing.
            place = f"{notebook}, cell {index + 1}, line {error.lineno}"
            fault = fault or f"{place}: SyntaxError: {error.msg}"
    return ParametersCell(notebook, declarations, earlier + statements, fault)


def declared_names(notebook: Path) -> set[str]:
    """The names of a notebook file's parameters, with their former ones."""
    return set(present_names(notebook))


def present_names(notebook: Path) -> dict[str, str]:
    """For each name that a notebook's parameters answer to, the one that is declared."""
    return dict(_names_in(read_bytes(notebook), notebook.name))


@lru_cache(64)
def _names_in(content: bytes, notebook: str) -> dict[str, str]:
    """Remembered, since every plan that extends a file asks this of every notebook."""
    declared = read_parameters_cell(content, notebook).declarations
    return {
        known_as: name
        for name, declaration in declared.items()
        for known_as in (name, *re.findall(r"Formerly\('(\w+)'\)", declaration.annotation))
    }


def has_own_chapters(declared: Mapping[str, Declaration]) -> bool:
    """Whether a notebook's parameter `chapters` is its own, and not the build's list."""
    return CHAPTERS in declared and not re.search(r"\bChapters\b", declared[CHAPTERS].annotation)


def _declarations(statements: list[ast.stmt], source: str) -> dict[str, Declaration]:
    tokens = tokenize.generate_tokens(io.StringIO(source).readline)
    comments = {t.start[0]: t for t in tokens if t.type == tokenize.COMMENT}
    lines, found = [line.strip() for line in source.split("\n")], {}
    for statement in statements:
        match statement:
            case ast.AnnAssign(
                target=ast.Name(id=name), annotation=kind, value=ast.expr() as value
            ):
                annotation = ast.unparse(kind)
            case ast.Assign(targets=[ast.Name(id=name)], value=value):
                annotation = ""
            case _:
                continue
        # The comment follows the declaration, or stands alone on the lines above.
        beside = comments.get(statement.end_lineno or 0) or comments.get(statement.lineno)
        above = takewhile(lambda line: line.startswith("#"), lines[: statement.lineno - 1][::-1])
        text = " ".join(x.lstrip("# ") for x in ([beside.string] if beside else [*above][::-1]))
        found[name] = Declaration(name, annotation, ast.unparse(value), text)
    return found


def _statements(source: str) -> list[ast.stmt]:
    """A cell's statements, without IPython's magics."""
    return ast.parse(re.sub(r"(?m)^[%!].*", "", source)).body


def _narrowed(statement: ast.stmt, name: str) -> ast.stmt:
    """An import of several names as the import of one, since the others may be slow to load."""
    if not isinstance(statement, ast.ImportFrom):
        return statement
    (one := copy(statement)).names = [x for x in statement.names if (x.asname or x.name) == name]
    return one


def _bound(statement: ast.stmt) -> set[str]:
    match statement:
        case ast.Import(names=names) | ast.ImportFrom(names=names):
            return {(alias.asname or alias.name).split(".")[0] for alias in names}
        case (
            ast.ClassDef(name=name)
            | ast.FunctionDef(name=name)
            | ast.Assign(targets=[ast.Name(id=name)])
            | ast.AnnAssign(target=ast.Name(id=name))
        ):
            return {name}
    return set()
