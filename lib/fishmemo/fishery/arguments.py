"""Check a function's arguments as a build checks a parameter file."""

from collections.abc import Callable, Iterable, Sequence, Set
from functools import wraps
from inspect import Parameter, signature
from types import SimpleNamespace
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np
import pandas as pd

from fishmemo.errors import ParameterError, UserError, suggestion
from fishmemo.exchange import Unused
from fishmemo.inputs import settled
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


def lists_unused(
    reasons: Callable[[Any, Any], Iterable[tuple[str, str]]],
) -> Callable[[Callable[_Arguments, _Result]], Callable[_Arguments, _Result]]:
    """Give the result its `unused`, by one of the functions in `unused.py`.

    An argument is set if it is not at its default. The result keeps the names of those in
    `arguments`, so that a question can speak of its readers' too.
    """

    def decorated(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
        declared = signature(function)

        @wraps(function)
        def listing(*data: Any, **given: Any) -> _Result:
            watch = settled.Watch()
            result: Any = function(*data, **given)
            (bound := declared.bind(*data, **given)).apply_defaults()
            own = {x for x, value in given.items() if _is_set(value, declared.parameters[x])}
            readers = [x for x in bound.arguments.values() if hasattr(x, "arguments")]
            result.arguments = own.union(*(reader.arguments for reader in readers))
            found = _unused_by_readers(readers, result.arguments - set(declared.parameters))
            for names, reason in reasons(SimpleNamespace(**bound.arguments), result):
                found += [Unused(name).because(reason) for name in names.split()]
            used_before = any("reading" in x.arguments - set(x.unused) for x in readers)
            if not (watch.used or used_before):
                found.append(Unused("reading").because(settled.NOTHING_TO_SETTLE))
            else:
                found = [name for name in found if name != "reading"]
            result.unused = [name for name in dict.fromkeys(found) if name in result.arguments]
            return cast(_Result, result)

        return listing

    return decorated


def _is_set(value: Any, parameter: Parameter) -> bool:
    return parameter.kind == Parameter.KEYWORD_ONLY and bool(value != parameter.default)


def _unused_by_readers(readers: Sequence[Any], names: Set[str]) -> list[Unused]:
    """Those of the `names` that were passed to a reader, and used by none."""
    used = {name for x in readers for name in x.arguments if name not in x.unused}
    return [name for x in readers for name in x.unused if name in names - used]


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
