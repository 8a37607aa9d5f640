"""Tables that describe a fit. `sca_fit` saves them, and `sca_summary` reads them from a folder."""

from pathlib import Path

import pandas as pd

from fishmemo.analyses import exhibits
from fishmemo.analyses.catch_at_age.benchmarks import NAMES
from fishmemo.analyses.exhibits import Exhibit, under
from fishmemo.errors import UserError
from fishmemo.inputs.columns import YEAR, one_of, optional_numbers, texts
from fishmemo.inputs.table import Column, find_table, read_table
from fishmemo.parameters import Reading

SUMS = ["n", "tss", "rss", "nll"]
HYPOTHESES = {"tags": "Tags", "indices": "Indices", "compositions": "Ages", "catch": "Catch"}


_QUANTITY = one_of("quantity", *NAMES)
_TABLES = {
    "indices": [*texts("index"), Column("first", "whole"), Column("last", "whole")],
    "recruitment": [YEAR, Column("lower", at_least=0), Column("upper", at_least=0)],
    "errors": [_QUANTITY, YEAR, Column("se", at_least=0)],
    "likelihood": [*texts("run", "group", "component"), *optional_numbers(*SUMS, "sdsr")],
    "hypotheses": texts("data", "hypothesis", "weights"),
    "weighting": [
        *(Column(x, "text", optional=True) for x in HYPOTHESES),
        *optional_numbers("rss"),
    ],
    "reweighting": [*texts("component"), Column("n", "whole"), *optional_numbers("factor", "sdsr")],
    "correlations": [*texts("first", "second"), Column("correlation", at_least=-1, at_most=1)],
    "reweighted": [YEAR, Column("spr", at_least=0), *optional_numbers("spr_se", "spr_3yr_se")],
}


def read_diagnostics(folder: Path | None, reading: Reading | None) -> dict[str, pd.DataFrame]:
    """Those of the tables that a folder has, by name."""
    if folder is None:
        return {}
    files = {name: find_table(folder, name) for name in _TABLES}
    found = {
        name: read_table(files[name], columns, reading=reading).reset_index(drop=True)
        for name, columns in _TABLES.items()
        if files[name].exists()
    }
    if not found:
        raise UserError(f"{folder}: expected a folder with tables such as likelihood.csv")
    return found


def with_totals(likelihood: pd.DataFrame) -> pd.DataFrame:
    """Each run's components, with a total after each group and one for them all."""
    parts = []
    likelihood = likelihood.reindex(columns=["run", "group", "component", *SUMS, "sdsr"])
    for run, rows in likelihood.groupby("run", sort=False):
        for group, some in rows.groupby("group", sort=False):
            total = {
                "run": run,
                "group": group,
                "component": "Total",
                **some[SUMS].sum(min_count=1),
            }
            parts += [some, pd.DataFrame([total])] if len(some) > 1 else [some]
        whole = {"run": run, "group": "All", "component": "Total", **rows[["n", "nll"]].sum()}
        parts.append(pd.DataFrame([whole]))
    return pd.concat(parts, ignore_index=True)


def likelihood_layout(table: pd.DataFrame) -> Exhibit:
    """The arguments of `memo.table` for one run of `with_totals`."""
    return {
        "data": table,
        "rows": ["component"],
        "values": [*SUMS, "sdsr"],
        "bands": "group",
        "titles": {"n": "Observations"},
        "bold": table["component"] == "Total",
        "notes": [
            "TSS and RSS are the total and residual sums of squares, standardized. Likelihood is "
            "the negative log-likelihood. SDSR is the standard deviation of the standardized "
            "residuals, and is near 1 if the stated precision is right."
        ],
        "csv": table[table["component"] != "Total"],
    }


def weighting_layout(table: pd.DataFrame) -> Exhibit:
    """The arguments of `memo.table` for the RSS under each combination of hypotheses."""
    *rows, last = [name for name in HYPOTHESES if name in table]
    values = {"rss": "RSS", "spr_3yr": "Last three-year SPR"}
    return {
        "data": table,
        "rows": rows,
        "values": {name: title for name, title in values.items() if name in table},
        "across": [last],
        "titles": HYPOTHESES,
        "formats": {"rss": 0, "spr_3yr": 3, "catch": str},
        "bold": {"rss": table["rss"] == table["rss"].min()},
        "notes": ["Bold: the lowest. A dash: the fit did not converge."],
    }


def reweighting_layout(table: pd.DataFrame) -> Exhibit:
    """The arguments of `memo.table` for each data set's factor, and its SDSR and `limit`."""
    return {
        "data": table,
        "rows": ["component"],
        "values": ["n", "factor", "sdsr", "limit"],
        "titles": {"component": "Data", "n": "Years"} | under("SDSR", sdsr="After", limit="Limit"),
        "formats": {"limit": 2},
    }


def correlations_layout(table: pd.DataFrame) -> Exhibit:
    """The arguments of `memo.table` for pairs of parameters and their correlation."""
    return {
        "data": table,
        "rows": {"first": "Parameter", "second": "With"},
        "values": ["correlation"],
    }


def retrospective_layout(errors: pd.DataFrame, titles: dict[str, str]) -> Exhibit:
    """Each peel's relative errors, and their mean."""
    rows = pd.concat([errors, errors.mean(skipna=False).to_frame("Mohn’s rho").T])
    layout = {"titles": titles, "formats": dict.fromkeys(errors, 3)}
    return exhibits.table(
        rows.reset_index(names="last_year"), "retrospective", ["last_year"], [*errors], **layout
    )
