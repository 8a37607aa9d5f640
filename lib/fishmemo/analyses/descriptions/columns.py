"""A short way to say the same of many columns, and of many tables."""

from collections.abc import Mapping
from typing import Any

Description = dict[str, Any]

PER_YEAR = "per year"
BAG = "fish per angler"


def columns(names: str, value: Any) -> dict[str, Any]:
    """The same unit or year for each column. Spaces separate the names."""
    return dict.fromkeys(names.split(), value)


def in_tables(labels: str, by_column: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """The same columns in each table. Spaces separate the labels, and a table may lack some."""
    return {label: dict(by_column) for label in labels.split()}
