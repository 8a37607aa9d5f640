"""The differences between built reports, as the lines that `fishmemo diff` prints."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from fishmemo.compare.built import Built, paired
from fishmemo.compare.cells import Saved, change, table_changes
from fishmemo.compare.printed import bold_changes, heading_changes, printed_changes
from fishmemo.compare.sentences import Prose, prose_of, sentence_changes
from fishmemo.exchange import Table
from fishmemo.inputs.text import read_bytes
from fishmemo.pipeline.freshness import file_digest

_AUDIT_KEYS = ("table", "row", "column")
_LONGEST_VALUE = 100


def differences(old: Path, new: Path) -> list[str]:
    """What changed from one report, or folder of reports, to another. Empty if nothing did."""
    lines = []
    for name, (before, after) in paired(old, new).items():
        if before and after:
            lines += _section(name, changes(before, after))
        else:
            lines.append(f"Only in {old if before else new}: {name}")
    return lines


def changes(old: Built, new: Built) -> list[str]:
    def part(name: str) -> tuple[dict[str, Any], dict[str, Any]]:
        return old.provenance.get(name) or {}, new.provenance.get(name) or {}

    software = list(_settings(*part("versions")))
    if old.provenance.get("library") != new.provenance.get("library"):
        software.append("fishmemo's code or templates changed")
    first_page, text = _page_one_and_text(old, new)
    drawn, redrawn = (
        {name: read_bytes(path) for name, path in report.files(".svg").items()}
        for report in (old, new)
    )
    lines = [
        *_section("On page one", first_page),
        *_section("Parameters", list(_settings(old.parameters, new.parameters))),
        *_section("Heading", list(_settings(*part("memorandum")))),
        *_section("Inputs", list(_files(old.inputs, new.inputs))),
        *_section("Software", software),
        *_section("Audit counts", list(_settings(*part("audit"))) if all(part("audit")) else []),
        *_section("Sentences", text),
        *_section("Figures", list(_files(drawn, redrawn))),
        *_tables(old, new),
    ]
    return lines or list(_papers(old, new))


def _page_one_and_text(old: Built, new: Built) -> tuple[list[str], list[str]]:
    """The changes in the sentences and tables of page one, and those in the other sentences."""
    first_page, text = sentence_changes(_inherited(old), _inherited(new)), []
    for name in {**new.notebooks, **old.notebooks}:
        was, now = (report.notebooks.get(name) for report in (old, new))
        if was == now:
            continue
        before, after = (prose_of(x) if x else Prose() for x in (was, now))
        leading = sentence_changes(before.first_page, after.first_page)
        others = sentence_changes(before.rest, after.rest)
        if name:
            text += _section(f"In the chapter {name}", leading + others)
        else:
            tables = _printed_tables(_on_page_one(old, before), _on_page_one(new, after))
            first_page, text = [*leading, *first_page, *tables], others + text
    return first_page, text


def _inherited(report: Built) -> list[str]:
    """The warnings that a report has from those that it takes values from."""
    notices = report.provenance.get("inherited", ())
    return [f"From {x['source']}: {x['text']}" for x in notices if not x["routine"]]


def _printed_tables(was: dict[str, Table], now: dict[str, Table]) -> Iterator[str]:
    """The changes in some tables, as they are printed."""
    for name, table in (was | now).items():
        title = f"@tbl-{table['label']}"
        if name in was and name in now:
            lines = heading_changes(was[name], table) + printed_changes(was[name], table)
            yield from _section(title, lines)
        else:
            yield f"{title} {'added' if name in now else 'removed'}"


def _on_page_one(report: Built, prose: Prose) -> dict[str, Table]:
    """The tables in the report's own summary, by their files' names.

    A chapter's table has a second dot in its name, as `seasons.removals.csv` does, and is left out.
    """
    return {
        name: table
        for name, table in report.tables.items()
        if name.count(".") == 1
        and (table.get("place") == "summary" or f"tbl-{table['label']}" in prose.labels_in_summary)
    }


def _section(title: str, lines: list[str]) -> list[str]:
    return [title, *(f"  {line}" for line in lines)] if lines else []


def _settings(old: Mapping[str, Any], new: Mapping[str, Any], above: str = "") -> Iterator[str]:
    for key in {**old, **new}:
        name, was, now = above + key, old.get(key), new.get(key)
        if key not in old or key not in new:
            yield f"{name} removed" if key in old else f"{name} added: {_shown(now)}"
        elif was == now:
            continue
        elif isinstance(was, dict) and isinstance(now, dict):
            yield from _settings(was, now, f"{name}.")
        elif {type(was), type(now)} <= {int, float}:
            yield f"{name} {change(str(was), str(now))}"
        elif isinstance(was, str) and isinstance(now, str) and len(was + now) > 2 * _LONGEST_VALUE:
            yield f"{name}: the text changed"
        else:
            yield f"{name} {_shown(was)} -> {_shown(now)}"


def _shown(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _files(old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[str]:
    for name in sorted({*old, *new}):
        was, now = old.get(name), new.get(name)
        if was != now:
            yield f"{name} {'changed' if was and now else 'added' if now else 'removed'}"


def _tables(old: Built, new: Built) -> Iterator[str]:
    before, after = old.files(".csv"), new.files(".csv")
    for name in {**after, **before}:
        # These restate the parameters and the inputs.
        if name.startswith("tables/provenance-"):
            continue
        if name not in before or name not in after:
            yield f"{name} {'added' if name in after else 'removed'}"
            continue
        was, now = (report.tables.get(name) for report in (old, new))
        hints = _AUDIT_KEYS if name == "audit.csv" else now.get("keys", []) if now else []
        renamed = heading_changes(was, now) if was and now else []
        if lines := table_changes(Saved.read(before[name]), Saved.read(after[name]), hints):
            details = [*renamed, *lines[1:], *(bold_changes(was, now) if was and now else ())]
            yield from (f"{name}: {lines[0]}", *(f"  {line}" for line in details))
        elif was and now and (was["header"], was["rows"]) != (now["header"], now["rows"]):
            yield f"{name}: the same values, but its printed table changed"
            yield from (f"  {line}" for line in renamed + printed_changes(was, now))


def _papers(old: Built, new: Built) -> Iterator[str]:
    """A last comparison of the papers' bytes, for a difference that nothing else has found."""
    # A paper prints the folders of its sources. If those differ, its bytes tell us nothing.
    if old.provenance.get("sources") != new.provenance.get("sources"):
        return
    for kind in old.provenance.get("formats", []):
        was, now = (file_digest(report.paper(kind)) for report in (old, new))
        if was and now and was != now:
            yield f"The {kind} files differ, though their text, tables and figures do not"
