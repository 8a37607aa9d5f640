"""The notices that a memorandum owes to the others from which it takes its inputs."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fishmemo.exchange import escape
from fishmemo.formats import listing, runs
from fishmemo.units import unit_of

Notice = dict[str, Any]
_EXHIBIT = r"\b(?:Table|Figure)\s"


def notices(
    provenance: Mapping[str, Any], covers: Mapping[str, Any], own: Sequence[str]
) -> Iterator[Notice]:
    """`covers` is what this memorandum's results cover, and `own` has its other notices' texts."""
    links = provenance.get("links", ())
    # For each built memorandum whose folder was read: whether it could be brought up to date.
    built = provenance.get("built_inputs", {})
    for key in (key for key, is_current in built.items() if not is_current):
        yield _warning(
            f"**An input may be out of date.** It is from the built memorandum {escape(key)}, "
            "whose parameter file is gone, so it could not be built again."
        )
    parameters = provenance["parameters"]
    doubts = [text for link in links for text in _on_scope(link, covers, parameters)]
    cells = [link for link in links if link["column"]]
    doubts += [text for link in cells for text in _on_amount(link, covers, parameters)]
    doubts += [text for link in links for text in _on_table(link, provenance)]
    yield from map(_warning, dict.fromkeys(doubts))
    chapters = {x["key"]: x["name"] for x in provenance.get("chapters", ())}
    passed_on = [x for x in provenance.get("inherited", ()) if x["text"] not in own]
    yield from _of_chapters([x for x in passed_on if x["source"] in chapters], chapters)
    for notice in (x for x in passed_on if x["source"] not in chapters):
        # The source's tables and figures have other numbers than this memorandum's.
        theirs = re.sub(rf"{_EXHIBIT}[A-Z]?\d+", r"\g<0> there", notice["text"])
        text = f"**From {escape(notice['source'])}:** {escape(theirs)}"
        yield notice | {"text": text, "said": notice["text"]}
    named = dict.fromkeys([*(link["source"] for link in links), *built])
    if sources := [key for key in named if key not in chapters]:
        text = f"Some inputs are results of {escape(listing(sources))} (@sec-provenance)."
        yield {"text": text, "banner": "", "routine": True}


def _of_chapters(notices: Sequence[Notice], names: Mapping[str, str]) -> Iterator[Notice]:
    """The chapters' warnings for a document's first page, each once. `names` are by their keys."""
    numbers = {key: position for position, key in enumerate(names, 1)}
    by_text: dict[str, list[Notice]] = {}
    for notice in sorted(notices, key=lambda notice: numbers[notice["source"]]):
        in_chapter = rf"\g<1>{numbers[notice['source']]}.\g<2>"
        by_text.setdefault(re.sub(rf"({_EXHIBIT})(\d+)", in_chapter, notice["text"]), []).append(
            notice
        )
    for text, some in by_text.items():
        where = f"@Sec-{names[some[0]['source']]}"
        if len(some) > 1:
            where = f"Chapters {runs(numbers[notice['source']] for notice in some)}"
        yield some[0] | {"text": f"**{where}:** {escape(text)}", "said": some[0]["text"]}


def _warning(text: str) -> Notice:
    return {"text": text, "banner": ""}


def _origin(link: Mapping[str, Any]) -> str:
    return f'"{escape(link["parameter"])}" is from {escape(link["source"])}'


def _differ(first: Any, second: Any) -> bool:
    """Whether two names are both given, and are not the same but for case and spaces."""
    return (
        bool(first and second) and str(first).casefold().split() != str(second).casefold().split()
    )


def _on_scope(
    link: Mapping[str, Any], covers: Mapping[str, Any], parameters: Mapping[str, Any]
) -> Iterator[str]:
    """Warnings on a linked value whose source covers something else than this memorandum."""
    what = _origin(link)
    if _differ(link["species"], parameters.get("species")):
        yield (
            f"**A value for another species.** A value in {what}, which is about "
            f"{escape(link['species'])}."
        )
    if link["lacking"] and link["lacking"] != covers.get("lacking"):
        yield (
            f"**A value for part of a year.** A value in {what}, whose results lack "
            f"{escape(link['lacking'])}. Here it is used as if it held for the whole year."
        )


def _on_amount(
    link: Mapping[str, Any], covers: Mapping[str, Any], parameters: Mapping[str, Any]
) -> Iterator[str]:
    """Warnings on a linked amount whose unit or year may not be the one needed."""
    what = _origin(link)
    # An older notebook checks the unit of an amount through a second parameter.
    takes_unit = link["is_amount"] or f"{link['parameter']}_unit" in parameters
    has_unit = unit_of(link["unit"]) is not None
    if takes_unit and not has_unit:
        yield (
            f"**A unit could not be checked.** The amount in {what}, whose table gives no unit "
            f'that we know for its column "{escape(link["column"])}". It is used as it stands.'
        )
    if has_unit and not (takes_unit or link["names_unit"]):
        yield (
            f"**A unit was not converted.** The amount in {what}, where it is in "
            f"{escape(link['unit'])}. The parameter takes a bare number, so the result is wrong if "
            'it needs another unit. To settle that, give the link a "unit".'
        )
    if link["period"] and (takes_unit or has_unit):
        yield (
            f"**An amount that is not one year's.** The amount in {what}, where it is for "
            f"{escape(link['period'])}. Here it is used as it stands."
        )
    if link["year"] and (takes_unit or has_unit) and (years := _misused(link, covers, parameters)):
        yield (
            f"**A value for another year.** The amount in {what}, where it is for {link['year']}. "
            f"Here it is used {'as a past amount in' if link['is_past'] else 'for'} {runs(years)}."
        )


def _on_table(link: Mapping[str, Any], provenance: Mapping[str, Any]) -> Iterator[str]:
    """A warning on a linked table that a notebook read by its own code, which converts nothing."""
    if link["column"] or link["path"] in provenance.get("tables_read", ()):
        return
    amounts = {name: unit_of(text) for name, text in link["column_units"].items()}
    unusual = [
        f"{name} in {unit}"
        for name, unit in amounts.items()
        if unit and (unit.size != 1 or unit.form == "gutted")
    ]
    if unusual:
        yield (
            f"**A table was not converted.** The table in {_origin(link)}, which gives "
            f"{escape(listing(unusual))}. The notebook read it as it stands."
        )


def _misused(
    link: Mapping[str, Any], covers: Mapping[str, Any], parameters: Mapping[str, Any]
) -> list[int]:
    """The years here that a linked amount is used for, and that its own year does not fit."""
    # An older notebook does not say what it covers, but has the projected year as a parameter.
    projected = covers["years"] if covers.get("projected") else [parameters.get("year")]
    used_for = [link["for_year"]] if link["for_year"] else projected
    years = [year for year in used_for if isinstance(year, int)]
    if link["is_past"]:
        return [year for year in years if year <= link["year"]]
    return [year for year in years if year != link["year"]]
