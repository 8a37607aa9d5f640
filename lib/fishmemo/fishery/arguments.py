"""Check a function's arguments as a build checks a parameter file."""

from collections.abc import Callable
from functools import wraps
from inspect import Parameter, signature
from typing import Any, ParamSpec, TypeVar

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError, UserError, suggestion
from fishmemo.inputs.checking import checked
from fishmemo.parameters import former_name

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def checks_arguments(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Have each keyword-only argument converted to its type, or refused by its name."""
    declared = signature(function).parameters
    named = {name: x for name, x in declared.items() if x.kind == Parameter.KEYWORD_ONLY}
    renamed = {old: name for name, x in named.items() if (old := former_name(x.annotation))}

    @wraps(function)
    def checking(*data: Any, **given: Any) -> _Result:
        for name in list(given):
            if name in renamed and renamed[name] not in given:
                given[renamed[name]] = given.pop(name)
            elif name not in declared:
                hint = suggestion(name, declared, otherwise="parameters")
                raise ParameterError(f'unknown parameter "{name}".{hint}')
        for name, parameter in named.items():
            if name not in given and parameter.default is Parameter.empty:
                raise ParameterError(f'the parameter "{name}" is missing')
            given[name] = argument(name, given.get(name, parameter.default), parameter.annotation)
        return function(*data, **given)

    return checking


def argument(name: str, value: Any, annotation: Any) -> Any:
    """One value, converted to its type."""
    try:
        return checked(_plain(value), annotation, f'parameter "{name}"')
    except UserError as error:
        raise ParameterError(str(error)) from None


def result_of(reader: str, kind: type[_Result], **given: Any) -> _Result:
    """One argument, given by its name, if it is what a reader gives."""
    ((name, value),) = given.items()
    if not isinstance(value, kind):
        raise ParameterError(f'parameter "{name}": expected the result of "{reader}"')
    return value


def _plain(value: Any) -> Any:
    """A value as a parameter file would hold it: with lists for ranges and arrays."""
    if isinstance(value, dict):
        return {_plain(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range | np.ndarray | pd.Index | pd.Series):
        return [_plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value
