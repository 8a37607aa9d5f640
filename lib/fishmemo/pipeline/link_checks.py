"""Whether each link fits the parameter that it is given to, once the parameters are checked."""

from collections.abc import Mapping, Sequence
from typing import Any

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.pipeline.links import Link
from fishmemo.pipeline.reports import Report, leaves


def fit_to_parameters(report: Report, links: Sequence[Link], values: dict[str, Any]) -> None:
    """Refuse a link that its parameter would misread. This may set a unit among the `values`."""
    for link in links:
        place = f'{report.shown}, parameter "{link.parameter}"'
        if link.column:
            _pass_on_unit(link, values, place)
        elif link.value in leaves(values[link.parameter]):
            # A parameter for text would print the file's path.
            raise UserError(f'{place}: it takes no table, so the link needs a "column"')
        else:
            _refuse_other_units(link, values.get("columns"), place)


def _pass_on_unit(link: Link, values: dict[str, Any], place: str) -> None:
    """Deal with the unit of a linked number whose parameter takes no unit with it.

    The unit goes to the parameter `<name>_unit`, for the notebook to check. With no such
    parameter, a link to a row that has a `unit` column must say what unit it expects.
    """
    if link.is_amount or not link.unit:
        return
    if f"{link.parameter}_unit" in values and values[link.parameter] == link.value:
        values[f"{link.parameter}_unit"] = link.unit
    elif link.unit_column:
        raise UserError(
            f'{place}: the table "{link.table}" gives its unit as "{link.unit}", and this '
            'parameter takes a bare number. Give the link a "unit", which is the one that the '
            "parameter needs, and it will be converted."
        )


def _refuse_other_units(link: Link, headers: Any, place: str) -> None:
    """A reader takes a column such as `pounds` to be in the unit that it is named for.

    `headers` is the parameter `columns`, which may give that name to another of the table's.
    """
    renamed = headers if isinstance(headers, Mapping) else {}
    read_as = {str(theirs).casefold(): str(ours) for ours, theirs in renamed.items()}
    for name, unit in link.column_units.items():
        needed, given = units.unit_of(read_as.get(name.casefold(), name)), units.unit_of(unit)
        if needed and not (given and units.is_same(needed, given)):
            raise UserError(
                f'{place}: the table "{link.table}" of {link.source} has a column "{name}" that '
                f"is in {unit}, and would be read as {needed}. A whole table is not converted, so "
                f"save that column in {needed}."
            )
