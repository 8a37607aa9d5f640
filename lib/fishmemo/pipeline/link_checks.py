"""Whether each link fits the parameter that it is given to."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fishmemo import units
from fishmemo.errors import UserError
from fishmemo.inputs.columns import name_key
from fishmemo.pipeline.links import Link
from fishmemo.pipeline.reports import Report, leaves

if TYPE_CHECKING:
    from fishmemo.pipeline.execute import Execution
    from fishmemo.pipeline.plan import Plan

# The parameters whose source gives the notebook a survey scale, each with the one that takes it.
_GIVES_SCALE = {
    "advice": "limit_scale",
    "catch_limit": "limit_scale",
    "catch_limits": "limit_scale",
    "landings": "landings_scale",
    "trips": "landings_scale",
}
# These are added to the catch limit or compared with it, so they must be on its scale.
_BESIDE_THE_LIMIT = ("catch_target", "overage", "past_catches")


def fit_to_parameters(report: Report, links: Sequence[Link], values: dict[str, Any]) -> None:
    """Refuse a link that its parameter would misread. It may put a unit or a scale in `values`."""
    for link in links:
        place = _place(report, link)
        if link.column:
            _pass_on_unit(link, values, place)
        elif link.value in leaves(values[link.parameter]):
            # A parameter for text would print the file's path.
            raise UserError(f'{place}: it takes no table, so the link needs a "column"')
        _pass_on_scale(link, values, place)
    for link in (link for link in links if link.parameter in _BESIDE_THE_LIMIT):
        name = "limit_scale" if values.get("limit_scale") else "landings_scale"
        _refuse_other_scale(link, name, values, _place(report, link))


def _place(report: Report, link: Link) -> str:
    return f'{report.shown}, parameter "{link.parameter}"'


def _pass_on_scale(link: Link, values: dict[str, Any], place: str) -> None:
    """Give the notebook the source's survey scale. If it has two, it asks for `scale_ratio`."""
    name = _GIVES_SCALE.get(link.parameter)
    if link.scale and name in values:
        _refuse_other_scale(link, name, values, place)
        values[name] = values[name] or link.scale


def _refuse_other_scale(link: Link, name: str, values: Mapping[str, Any], place: str) -> None:
    """`name` is the parameter that says which scale the linked amount would be taken to be on."""
    if link.scale and values.get(name) and name_key(values[name]) != name_key(link.scale):
        remedy = ' "scale_ratio" converts the landings to it.' if "scale_ratio" in values else ""
        raise UserError(
            f"{place}: {link.source} gives it on the survey scale {link.scale}, and here it would "
            f'be taken as {values[name]}, from "{name}". A limit and the amounts beside it must '
            f"share one scale.{remedy}"
        )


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


def refuse_misread_tables(plan: "Plan", run: "Execution") -> None:
    """Once the notebook has run, refuse a linked table that a reader took in another unit."""
    weight = plan.values.get("recorded_weight") or "whole"
    for link in (link for link in plan.links if not link.column):
        unused, converted = (_of(plan, link, x) for x in (run.unused_columns, run.converted))
        if unused is None:
            # The notebook's own code read it, and page one says what units it is in.
            continue
        for name, text in link.column_units.items():
            about = (
                f'{_place(plan.report, link)}: {link.source} gives the column "{name}" in {text}'
            )
            unit, form = units.unit_of(text), (converted or {}).get(name)
            if form and form != weight:
                remedy = f'Set "recorded_weight: {form}".'
                if "recorded_weight" not in plan.values:
                    remedy = f"Save that column in {weight} weight."
                raise UserError(f"{about}, and here it would be read as {weight}. {remedy}")
            if unit and unit.size != 1 and form is None and name not in unused:
                raise UserError(
                    f"{about}, and its reader cannot convert that column. Save it in single "
                    "pounds or fish."
                )


def _of(plan: "Plan", link: Link, by_file: Mapping[str, Any]) -> Any:
    """What was noted of a link's file, if anything."""
    root, own = plan.report.workspace, Path(link.value).resolve()
    return next((x for file, x in by_file.items() if (root / file).resolve() == own), None)
