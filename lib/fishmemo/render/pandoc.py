"""Run the pandoc that comes in the `pypandoc-binary` wheel, and never another."""

import os
import re
import subprocess
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from fishmemo.errors import NotebookError

# Raw HTML and TeX are off, so that text stays text. The rest follows Jupyter's Markdown.
MARKDOWN = (
    "markdown-raw_html-raw_tex-raw_attribute-native_divs-native_spans-markdown_in_html_blocks"
    "-yaml_metadata_block-pandoc_title_block-latex_macros-implicit_figures-fancy_lists"
    "-example_lists-blank_before_header-simple_tables-multiline_tables-definition_lists"
    "-blank_before_blockquote-line_blocks"
    "-implicit_header_references-superscript-subscript+lists_without_preceding_blankline"
)

# With this much room, pandoc spends far less time collecting garbage.
_MEMORY = ("+RTS", "-A64m", "-RTS")


def package_folder(name: str) -> Path:
    """Where an installed package is, found without importing it."""
    spec = find_spec(name)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(name)
    return Path(spec.origin).parent


def run(source: str, options: Sequence[str], folder: Path | None = None) -> tuple[bytes, list[str]]:
    """Pandoc's output and its warnings. One that means a loss, such as bad TeX, is an error."""
    files = package_folder("pypandoc") / "files"
    done = subprocess.run(
        [str(files / "pandoc"), *_MEMORY, f"--data-dir={files}", *options],
        input=source.encode(),
        capture_output=True,
        cwd=folder,
        # Word files carry a date. A fixed one gives the same bytes for the same inputs.
        env={**os.environ, "SOURCE_DATE_EPOCH": "315532800"},
        check=False,
    )
    messages = [x.strip() for x in done.stderr.decode(errors="replace").split("[WARNING] ")]
    for message in filter(None, messages):
        if done.returncode or re.match(r"Could not|Citeproc", message):
            is_math = "TeX" in message
            remedy = "\nIf that is not math, write \\$ for a dollar sign." if is_math else ""
            formula = re.search(r"TeX math (.+?)(?:, rendering as TeX|\n)", message)
            text = message.replace(", rendering as TeX", "") + remedy
            raise NotebookError(text, typed=formula[1] if formula else "")
    if done.returncode:
        raise NotebookError(f"pandoc stopped with status {done.returncode}")
    return done.stdout, [" ".join(message.split()) for message in messages if message]
