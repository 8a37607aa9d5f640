"""What a notebook calls to show a table or a figure, and to compare its numbers with print."""

from fishmemo.formats import number, percent
from fishmemo.memo.audit import Audit
from fishmemo.memo.figures import figure
from fishmemo.memo.session import describe, notice, parameters_for, progress, start, unused
from fishmemo.memo.tables import table
from fishmemo.memo.what_if_page import what_if

__all__ = [
    "Audit",
    "describe",
    "figure",
    "notice",
    "number",
    "parameters_for",
    "percent",
    "progress",
    "start",
    "table",
    "unused",
    "what_if",
]
