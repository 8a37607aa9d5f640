"""What a running notebook hands to the build: MIME types, their contents, and safe text."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Literal, NotRequired, TypedDict

TABLE = "application/vnd.fishmemo.table+json"
FIGURE = "application/vnd.fishmemo.figure+json"
AUDIT = "application/vnd.fishmemo.audit+json"
NOTICE = "application/vnd.fishmemo.notice+json"
WHAT_IF = "application/vnd.fishmemo.what-if+json"
PROGRESS = "application/vnd.fishmemo.progress+json"
ASIDE = "text/vnd.fishmemo.aside"
DESCRIPTION = "application/vnd.fishmemo.description+json"
UNUSED = "application/vnd.fishmemo.unused+json"

# The file in a memorandum's folder that says what its saved tables hold.
DATAPACKAGE = "datapackage.json"
# The unit of a column that is saved as 0.25 and printed as 25%.
SHARE = "share"

# The name under which a build finds its helper among the kernel's modules.
HELPER = "_fishmemo_helper"

# Starts the message of a slip in prose that a variable holds, and is followed by its name.
IN_VARIABLE = "in the prose of "
# The build lists here the parameters that `--set` changed, separated by commas.
CHANGED_VARIABLE = "FISHMEMO_CHANGED"

STATUSES = (
    "reproduced",
    "approximate",
    "consistent",
    "erratum",
    "input",
    "unavailable",
    "mismatch",
)

# The table of a document's findings, which leads the first page.
FINDINGS_LABEL = "findings"

# Where an exhibit is printed: where its cell is, under the summary, or in an appendix. One that
# is only `saved` has its file, and is not printed.
Place = Literal["here", "summary", "appendix", "saved"]

_FORMULA = re.compile(r"[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?|-inf")


class Routine(str):
    """The text of a notice that says how the work was done, and should not change a decision.

    A memorandum gathers these below its summary. Every other notice stands above the summary.
    """


class Bannered(str):
    """The text of a notice that puts its `banner` on every page, whichever notebook shows it."""

    banner = ""

    def with_banner(self, banner: str) -> "Bannered":
        self.banner = banner
        return self


class Unused(str):
    """The name of a parameter that could have no effect. Its `reason` follows "not used"."""

    reason = ""

    def because(self, reason: str) -> "Unused":
        self.reason = reason
        return self


class Heading(TypedDict):
    """A header cell that covers `span` columns."""

    text: str
    span: int


class Row(TypedDict):
    """A body row. One with a `band` and no cells is a subheading across the table."""

    band: str
    cells: list[str]
    bold: list[int]
    marked: list[int]


class Table(TypedDict):
    """A table. The caption and notes are Markdown; all else is plain text.

    `keys` are the columns of its CSV file that are known to name a row. `printed_csv` is what the
    page shows, unrounded, if that has numbers which the CSV file lacks, such as totals.
    `text_columns` hold text, whatever it looks like. `headings` and `units` are by column.
    """

    label: str
    caption: str
    header: list[list[Heading]]
    rows: list[Row]
    numeric: list[bool]
    stub: int
    notes: list[str]
    csv: str
    keys: list[str]
    printed_csv: NotRequired[str]
    text_columns: NotRequired[list[str]]
    headings: NotRequired[dict[str, str]]
    units: NotRequired[dict[str, str]]
    place: NotRequired[Place]


class Figure(TypedDict):
    """A figure. The caption is Markdown. One that `is_copy` shows another again."""

    label: str
    caption: str
    alt: str
    svg: str
    place: NotRequired[Place]
    is_copy: NotRequired[bool]


def escape(text: str) -> str:
    """Markdown that prints as `text`, on one line, and that Jinja leaves alone."""
    line = re.sub(r"\s*[\r\n]\s*", " ", printable(text))
    line = re.sub(r"""[\\`*_{}\[\]<>#$@~^&|!"]|-(?=-)|(?<=-)-|\.(?=\.)""", r"\\\g<0>", line)
    line = re.sub(r"(?<=\\)[()]", r"\\\g<0>", line)
    line = re.sub(r"^\s*([-+:=(])", r"\\\1", line)
    return re.sub(r"^(\s*\w+)([.)])(?=\s|$)", r"\1\\\2", line)


def printable(text: str) -> str:
    """Text with each control character, which no format can hold, as the symbol that names it."""
    return re.sub(r"[\0-\x08\x0b\x0c\x0e-\x1f]", lambda x: chr(0x2400 + ord(x[0])), text)


def csv_text(rows: Iterable[Iterable[str]]) -> str:
    """Rows as CSV. Text that a spreadsheet would run as a formula gains a leading apostrophe."""
    lines = []
    for row in rows:
        buffer = io.StringIO()
        # With this line end, the writer quotes a field that holds either of its characters.
        csv.writer(buffer, lineterminator="\r\n").writerow(map(_inert, row))
        lines.append(buffer.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)


def _inert(text: str) -> str:
    return "'" + text if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def chapter_name(memorandum: str, position: int) -> str:
    """What a document's labels call a chapter, from the memorandum's name and its place from 1."""
    return re.sub(r"[^a-z0-9]+", "-", memorandum.lower()).strip("-") or f"chapter-{position}"
