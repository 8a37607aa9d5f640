"""Frames of polars and pyarrow as those of pandas, which is what a table is made from."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

_TABLES = {"DataFrame", "LazyFrame", "Table", "RecordBatch"}


def is_other_frame(value: Any) -> bool:
    kind = type(value)
    library = kind.__module__.partition(".")[0]
    return library in ("polars", "pyarrow") and kind.__name__ in {*_TABLES, "Series"}


def as_pandas(value: Any) -> Any:
    """A frame or a series, or a mapping of them, as pandas holds it. Anything else is unchanged."""
    if isinstance(value, Mapping):
        return {key: as_pandas(item) for key, item in value.items()}
    if not is_other_frame(value):
        return value
    if type(value).__name__ == "Series":
        return as_pandas(value.to_frame()).iloc[:, 0].rename(value.name or None)
    table = value.collect() if hasattr(value, "collect") else value
    table = table.to_arrow() if hasattr(table, "to_arrow") else table
    return pd.DataFrame({name: _column(table[name]) for name in table.column_names})


def _column(values: Any) -> pd.Series:
    """Whole numbers stay whole where some are missing, which pyarrow's own conversion loses."""
    from pyarrow import types

    if types.is_integer(values.type) and values.null_count:
        return pd.Series(values.to_pylist(), dtype="Int64")
    if types.is_decimal(values.type):
        return pd.Series(values.to_pylist(), dtype=float)
    if types.is_nested(values.type) or types.is_dictionary(values.type):
        return pd.Series(values.to_pylist(), dtype=object)
    return values.to_pandas()
