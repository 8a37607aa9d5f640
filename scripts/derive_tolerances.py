"""Carry the rounding of a document's printed inputs through its memorandum.

    python scripts/derive_tolerances.py params/south/gag-discards.yaml ...

Each draw moves every number that `source.yaml` lists as `rounded` up or down, at random, by half of
its last printed digit, and runs the notebook's code. The farthest that a result falls and rises
becomes its `below` and `above` in `printed.csv`. A result of a few inputs thus gets its exact worst
case, and one of many gets about four standard deviations of what real rounding does.
"""

import ast
import copy
import csv
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from decimal import ROUND_UP, Context
from pathlib import Path
from tempfile import TemporaryDirectory
from types import CodeType, ModuleType
from typing import Any
from unittest import mock

import nbformat
import numpy as np
import pandas as pd

from fishmemo import memo
from fishmemo.memo.held import Holdings
from fishmemo.memo.source import Source, chosen, read_source
from fishmemo.pipeline.plan import Plan, make_plan
from fishmemo.pipeline.reports import Report

DRAWS = 64
# Printed so, these are certainties, such as a key's share in a class that has one age.
_EXACT = ["0", "1", "0.0", "1.0"]


class _WithoutFigures(ast.NodeTransformer):
    def visit_Expr(self, node: ast.Expr) -> ast.stmt:
        drawn = ast.unparse(node).startswith(("memo.figure(", "audit.show("))
        return ast.copy_location(ast.Pass(), node) if drawn else node


def _cells(plan: Plan) -> Iterator[tuple[CodeType, bool]]:
    """Each code cell, and whether it declares the parameters."""
    for cell in nbformat.reads(plan.notebook_content.decode(), 4).cells:
        if cell.cell_type == "code":
            tree = _WithoutFigures().visit(ast.parse(cell.source))
            yield compile(tree, cell.id, "exec"), "parameters" in cell.metadata.get("tags", [])


def _moved(source: Source, values: dict[str, Any], seed: int) -> None:
    """Move the rounded numbers, in the printed list and wherever they are held."""
    cells = source.printed
    rounded = pd.Series(False, index=cells.index)
    for some in source.description.get("rounded", []):
        rounded |= chosen(cells, some)
    cells = cells[rounded & ~cells["printed"].isin(_EXACT)].sort_values("rounding", kind="stable")
    holdings, random = Holdings(values), np.random.default_rng(seed)
    listed, seen = _as_text(source.file), dict[str, float]()
    for row, cell in cells.iterrows():
        value = cell["published"] + random.choice([-1, 1]) * cell["rounding"]
        value = seen.setdefault(
            cell["held"] or str(row), value if cell["published"] else max(value, 0)
        )
        percent_sign = "%" if cell["scale"] == 100 else ""
        listed.loc[row - 2, "printed"] = f"{value:.12g}{percent_sign}"
        for address in filter(None, cell["held"].split(" & ")):
            holder, key = holdings.locate(address)
            holder[key] = float(f"{value / cell['scale']:.12g}")
    listed.to_csv(source.file, index=False)
    for path, rows in holdings.tables.items():
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)


def _as_text(file: Path) -> pd.DataFrame:
    return pd.read_csv(file, dtype=str, keep_default_na=False)


@contextmanager
def _as_main(module: ModuleType) -> Iterator[None]:
    script, sys.modules["__main__"] = sys.modules["__main__"], module
    try:
        yield
    finally:
        sys.modules["__main__"] = script


def results(plan: Plan, cells: list[tuple[CodeType, bool]], seed: int | None) -> pd.DataFrame:
    """The `computed` and `repeated` values of one draw, or with no seed those of print."""
    root, main = plan.report.workspace, ModuleType("__main__")
    folder = next(p for p in plan.values["source"].parents if p.parent.name == "data")
    with (
        TemporaryDirectory() as scratch,
        chdir(scratch),
        _as_main(main),
        mock.patch.multiple(memo, table=mock.Mock(), notice=mock.Mock(), start=mock.Mock()),
    ):
        shutil.copytree(root / folder, folder)
        for code, declares in cells:
            exec(code, vars(main))
            if declares:
                vars(main).update(copy.deepcopy(plan.values))
                if seed is not None:
                    _moved(read_source(plan.values["source"]), vars(main), seed)
        with mock.patch("fishmemo.memo.judging.judge", lambda _, cells, __: cells):
            vars(main.audit).pop("_judged", None)
            return main.audit._judged[["computed", "repeated"]]


def derive(parameter_file: Path, draws: int = DRAWS) -> pd.DataFrame:
    """How far rounding can take each result `below` and `above` its value."""
    plan = make_plan(Report(parameter_file.resolve().parents[2], parameter_file.resolve()))
    cells = list(_cells(plan))
    exact = results(plan, cells, None)
    changes = pd.concat([results(plan, cells, seed) - exact for seed in range(draws)], axis=1)
    reach = pd.DataFrame({"below": -changes.min(axis=1), "above": changes.max(axis=1)})
    noise = reach.le(1e-11 * exact["computed"].abs(), axis=0)
    return reach.mask(noise)


def _written(value: float) -> str:
    if not value > 0:
        return ""
    return f"{float(Context(prec=3, rounding=ROUND_UP).create_decimal(f'{value:.6g}')):g}"


def main(names: list[str]) -> None:
    os.environ["MPLBACKEND"] = "agg"
    for path in map(Path, names):
        plan = make_plan(Report(path.resolve().parents[2], path.resolve()))
        file = read_source(plan.report.workspace / plan.values["source"]).file
        reach = derive(path).map(_written).reset_index(drop=True)
        _as_text(file).assign(**reach).to_csv(file, index=False, lineterminator="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
