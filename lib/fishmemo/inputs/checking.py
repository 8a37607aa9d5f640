"""Check a value from a YAML file against a type, and say in plain words what is wrong."""

import re
from typing import Any

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic_core import ErrorDetails

from fishmemo.errors import UserError, suggestion
from fishmemo.parameters import MOST_VALUES

_CONFIG = ConfigDict(
    extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, arbitrary_types_allowed=True
)
_WORDING = {
    "a valid integer": "a whole number",
    "a valid dictionary": 'pairs of the form "name: value"',
    "a valid string": "text",
    "a valid boolean": "true or false",
    "a valid tuple": "a list",
    "a valid date or datetime": "a date such as 2024-03-31",
    "a valid ": "a ",
    "greater than or equal to": "a number of at least",
    "less than or equal to": "a number of at most",
    "greater than": "a number above",
    "less than": "a number below",
}


def checked(value: Any, annotation: Any, where: str) -> Any:
    """`value` converted to `annotation`. `where` names the file and key, for errors."""
    if (count := _longest(value)) > MOST_VALUES:
        raise UserError(f"{where}: expected at most {MOST_VALUES:,} values, found {count:,}")
    try:
        # The tuple lets the configuration reach a TypedDict at the top.
        adapter = TypeAdapter(tuple[annotation], config=_CONFIG)
        (result,) = adapter.validate_python((value,))
    except ValidationError as error:
        worst = max(error.errors(), key=_relevance)
        unknown = worst["type"] == "extra_forbidden"
        hint = suggestion(str(worst["loc"][-1]), _keys(adapter.core_schema)) if unknown else ""
        raise UserError(where + _describe(worst, value) + (hint and f".{hint}")) from None
    if _became_number(value, result):
        raise UserError(f"{where}: expected a number, found true or false")
    return _as_typed(value, result)


def comma_warnings(value: Any, result: Any, where: str) -> list[str]:
    """Warnings on a list such as `[1,500]`, which is read as two numbers and may mean one.

    `result` is the checked value. A list such as `[350,000]`, which cannot mean two, is refused,
    and so is `[1,500 lb]`. Whole numbers are left alone, since they are codes, years and counts.
    """
    if isinstance(value, dict) and isinstance(result, dict):
        shared = [key for key in value if key in result]
        return [x for key in shared for x in comma_warnings(value[key], result[key], where)]
    if not (isinstance(value, list) and isinstance(result, list | tuple)):
        return []
    found = []
    for item, checked_item in zip(value, result, strict=False):
        found += comma_warnings(item, checked_item, where)
        written = getattr(item, "grouped", "")
        is_amount = isinstance(checked_item, float) or isinstance(item, str)
        if not (written and is_amount):
            continue
        one = f'For one number, write "{written.replace(",", "")}".'
        if written.rpartition(",")[2].startswith("0") or isinstance(item, str):
            raise UserError(
                f'{where}: in a list, the comma of "{written}" separates two items. {one}'
            )
        found.append(
            f'{where}: "{written}" is read as separate items. {one} For several, put a space after '
            "each comma."
        )
    return found


def _longest(value: Any) -> int:
    """The length of the longest list or mapping within a value."""
    if not isinstance(value, dict | list | tuple):
        return 0
    return max([len(value), *map(_longest, value.values() if isinstance(value, dict) else value)])


def _keys(schema: Any) -> list[str]:
    """Every key that a part of pydantic's schema allows."""
    if isinstance(schema, dict):
        own = list(schema["fields"]) if schema.get("type") == "typed-dict" else []
        return own + _keys(list(schema.values()))
    return [key for part in schema for key in _keys(part)] if isinstance(schema, list) else []


def _as_typed(before: Any, after: Any) -> Any:
    """Where a number became text, the text as it was typed."""
    if isinstance(before, dict) and isinstance(after, dict) and len(before) == len(after):
        # A TypedDict has its keys in the order of its fields.
        keys = list(after) if set(before) == set(after) else list(before)
        pairs = zip(keys, after.items(), strict=True)
        return {_as_typed(key, name): _as_typed(before[key], item) for key, (name, item) in pairs}
    if type(after) in (list, tuple):
        items = before if isinstance(before, list | tuple) else [before]
        return type(after)(map(_as_typed, items, after)) if len(items) == len(after) else after
    return getattr(before, "typed", after) if isinstance(after, str) else after


def _relevance(error: ErrorDetails) -> tuple[bool, bool, int]:
    """Of a union's errors, prefer the branch that the value was meant for."""
    kind = error["type"]
    return not kind.endswith("_type"), kind == "extra_forbidden", len(error["loc"])


def _describe(error: ErrorDetails, value: Any) -> str:
    place = ""
    for step in error["loc"][1:]:
        if isinstance(value, dict) and step in value:
            place, value = f'{place}, key "{step}"', value[step]
        elif isinstance(value, list) and isinstance(step, int) and step < len(value):
            place, value = f"{place}, item {step + 1}", value[step]
    if error["type"] == "missing" and isinstance(error["loc"][-1], str):
        return f'{place}: the key "{error["loc"][-1]}" is missing'
    if error["type"] == "extra_forbidden":
        return f"{place}: unknown key"
    message = error["msg"].removeprefix("Value error, ")
    message = re.sub(
        r"^Input should be ([^,]*), (unable|got|invalid|input).*", r"expected \1", message
    )
    message = message.replace("Input should be", "expected")
    if error["type"] == "path_type":
        message = "expected the path of a file"
    if error["type"] == "missing":
        message = "expected more values"
    for theirs, ours in _WORDING.items():
        message = message.replace(theirs, ours)
    found = error["input"] if error["type"] != "finite_number" else value
    shown = "nothing" if found is None else f'"{found}"' if isinstance(found, str) else str(found)
    if "percentage" in message:
        shown = getattr(found, "typed", shown)
    return f"{place}: {message}, found {shown if len(shown) < 70 else shown[:66] + ' ...'}"


def _became_number(before: Any, after: Any) -> bool:
    if isinstance(before, dict) and isinstance(after, dict):
        return any(_became_number(v, after[k]) for k, v in before.items() if k in after)
    if isinstance(after, list | tuple):
        return any(map(_became_number, before if isinstance(before, list) else [before], after))
    return isinstance(before, bool) and not isinstance(after, bool)
