"""Values that a parameter gives in steps, as `{first age or length: value}`."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from fishmemo.errors import ParameterError


def stepped(steps: float | Mapping[Any, float], index: pd.Index, parameter: str) -> pd.Series:
    """One value for each entry of `index`. A step holds from its key up to the next key."""
    if not isinstance(steps, Mapping):
        return pd.Series(float(steps), index=index)
    if not steps or min(steps) > index.min():
        raise ParameterError(
            f'parameter "{parameter}": no value for {index.name} {index.min():g}. Each key is the '
            f"{index.name} from which its value holds."
        )
    return pd.Series([float(steps[max(k for k in steps if k <= x)]) for x in index], index=index)
