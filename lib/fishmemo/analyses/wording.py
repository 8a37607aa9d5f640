"""Regulations in words, the same in every memorandum."""

import pandas as pd


def slot_name(min_size: float | None, max_size: float | None, unit: str) -> str:
    """`14–27 in`, `14 in or more`, `under 27 in` or `any size`."""
    low, high = pd.notna(min_size), pd.notna(max_size)
    if low and high:
        return f"{min_size:g}\u2013{max_size:g}\u00a0{unit}"
    if low:
        return f"{min_size:g}\u00a0{unit} or more"
    return f"under {max_size:g}\u00a0{unit}" if high else "any size"


def bag_name(bag_limit: float | None) -> str:
    """`a bag of 3 fish` or `no bag limit`."""
    return f"a bag of {bag_limit:g}\u00a0fish" if pd.notna(bag_limit) else "no bag limit"
