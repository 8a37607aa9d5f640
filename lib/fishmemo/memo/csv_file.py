"""A frame as the CSV file that goes with a table."""

from typing import Any

import pandas as pd

from fishmemo.exchange import csv_text


def to_csv(frame: pd.DataFrame) -> str:
    """The frame's columns, unrounded, with an empty field for a missing value."""
    columns = [map(_field, frame.iloc[:, position].tolist()) for position in range(frame.shape[1])]
    return csv_text([map(str, frame.columns), *zip(*columns, strict=True)])


def _field(value: Any) -> str:
    if isinstance(value, float):
        return "" if value != value else repr(float(value)).removesuffix(".0")
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    if isinstance(value, pd.Timestamp):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value)
