"""Explain each keyword argument of `fishmemo.fishery` in its function's docstring.

    python scripts/write_argument_docs.py

The explanations are the comments in the notebooks' parameter cells, which `fishmemo params` prints.
They are copied here, and not read when the library loads, because a build records each file that
it reads. Reword the comment and run this again, and never edit "Other Parameters" by hand.
"""

import ast
import inspect
import re
import textwrap
from pathlib import Path

from fishmemo import fishery
from fishmemo.pipeline.declarations import read_parameters_cell

ROOT = Path(__file__).resolve().parents[1]
# For each function, the notebook whose comments explain its arguments.
NOTEBOOKS = {
    "read_trips": "harvest_reduction",
    "read_landings": "season_length",
    "read_logbook": "trip_limits",
    "daily_rates": "season_length",
    "harvest_reduction": "harvest_reduction",
    "bag_increase": "bag_increase",
    "season_length": "season_length",
    "trip_limits": "trip_limits",
    "post_quota_discards": "post_quota_discards",
    "stock_status": "assessment_summary",
    "project": "projections",
    "catch_limits": "catch_limits",
    "bag_size_limits": "bag_size_limits",
}
HEADING = "    Other Parameters\n    ----------------\n"
# The section stands just before the examples, and runs to the blank line above them.
SECTION = re.compile(rf"(?:{HEADING}(?:.+\n)+\n)?(?=    Examples\n)")


def keywords(name: str) -> list[str]:
    """The keyword-only arguments of a public function."""
    parameters = inspect.signature(getattr(fishery, name)).parameters.values()
    return [x.name for x in parameters if x.kind == x.KEYWORD_ONLY]


def section(name: str) -> str:
    """A function's "Other Parameters", as its source file should hold them."""
    notebook = f"notebooks/{NOTEBOOKS[name]}.ipynb"
    declared = read_parameters_cell((ROOT / notebook).read_bytes(), notebook).declarations
    text = HEADING
    for keyword in keywords(name):
        if keyword not in declared or not declared[keyword].comment:
            raise SystemExit(f'{notebook}: no comment explains "{keyword}", which {name} takes')
        comment = declared[keyword].comment.replace("\\", "\\\\").replace('"""', r"\"\"\"")
        lines = textwrap.wrap(comment, 92, break_long_words=False, break_on_hyphens=False)
        text += f"    {keyword}\n" + "".join(f"        {line}\n" for line in lines)
    return text + "\n"


def with_section(source: str, name: str) -> str:
    """A module's source, with one function's section brought up to date."""
    functions = [x for x in ast.parse(source).body if isinstance(x, ast.FunctionDef)]
    docstring = next(x for x in functions if x.name == name).body[0]
    lines = source.splitlines(keepends=True)
    place = slice(docstring.lineno - 1, docstring.end_lineno)
    written, count = SECTION.subn(lambda _: section(name), "".join(lines[place]), count=1)
    if not count:
        raise SystemExit(f'the docstring of {name} has no "Examples" to stand before')
    lines[place] = [written]
    return "".join(lines)


def stale_files() -> dict[Path, str]:
    """Each source file whose docstrings are out of date, with the text that it should have."""
    wanted: dict[Path, str] = {}
    for name in NOTEBOOKS:
        module = getattr(fishery, name).__module__
        path = ROOT / "lib" / f"{module.replace('.', '/')}.py"
        wanted[path] = with_section(wanted.get(path) or path.read_text("utf-8"), name)
    return {path: text for path, text in wanted.items() if text != path.read_text("utf-8")}


if __name__ == "__main__":
    for stale, text in stale_files().items():
        stale.write_text(text, "utf-8", newline="\n")
        print(f"wrote {stale.relative_to(ROOT)}")
