"""What the build adds to every memorandum: first-page notices and the provenance appendix."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any
from urllib.parse import quote

from fishmemo import exchange
from fishmemo.exchange import Heading, Row, escape
from fishmemo.formats import brief, counted, listing
from fishmemo.render import inherited
from fishmemo.render.chapters import within

SYNTHETIC_FOLDER = "data/synthetic/"

_VERSIONS = (
    "fishmemo python numpy pandas scipy matplotlib papermill nbconvert pypandoc-binary typst"
)
_LONGEST_TEXT = 110
_LONGEST_VALUE = 400

Bundle = dict[str, Any]


def notices(provenance: Mapping[str, Any], covers: Mapping[str, Any]) -> list[Bundle]:
    """Notices on where the inputs came from, and on parameters changed on the command line."""
    found: list[dict[str, Any]] = []
    if any(
        f"/{SYNTHETIC_FOLDER}" in f"/{path}"
        for path in provenance["inputs"].keys() - provenance["unopened"]
    ):
        text = "This memorandum read synthetic data. Its results describe no real fishery."
        found.append({"text": text, "banner": "Synthetic data", "routine": True})
    if changed := provenance["changed"]:
        changes = "; ".join(
            escape(f"{name} is {_shown(change['to'])}, not {_shown(change['from'])}")
            for name, change in changed.items()
        )
        audited = set(changed) == {"as_published"}
        tail = "" if audited else " This run is not audited against any published document."
        if not audited and any(_is_prose(value) for value in provenance["parameters"].values()):
            tail += " The parameter file's own paragraphs were written for its own values."
        text = f"Changed from the parameter file for this run: {changes}.{tail}"
        found.append({"text": text, "banner": ""})
    found += _on_unread_columns(provenance)
    found += inherited.notices(provenance, covers, [notice["text"] for notice in found])
    return [{exchange.NOTICE: notice} for notice in found]


def _on_unread_columns(provenance: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Warnings on the columns that were not used, and that name another species or unit."""
    species = provenance["parameters"].get("species")
    kinds = {
        "other_species": (
            "of another species",
            f"Every row is taken to be {species}, so check that it is.",
        ),
        "other_units": ("in another unit", "Its values are not converted from that."),
    }
    texts = [
        f"**A table may be {kind}.** "
        + escape(f'The column "{title}" of {file} is not used, and says {listing(names)}. {taken}')
        for key, (kind, taken) in kinds.items()
        for file, columns in provenance.get(key, {}).items()
        for title, names in columns.items()
    ]
    return [{"text": text, "banner": ""} for text in texts]


def _is_prose(value: Any) -> bool:
    return isinstance(value, str) and len(value.split()) > 15


def _is_text(name: str, value: Any) -> bool:
    named = name in ("title", "background", "caveats") or name.endswith("_notes")
    return _is_prose(value) or (named and isinstance(value, str))


def appendix(provenance: Mapping[str, Any], level: int) -> list[Bundle]:
    """The parameters, inputs and versions that made a memorandum. `level` is its heading's."""
    provenance = _with_links_named(provenance)
    chapters = provenance["chapters"] = list(map(_with_links_named, provenance.get("chapters", ())))
    parameters = _parameters_table(provenance["parameters"], chapters)
    read = {path: x for part in (provenance, *chapters) for path, x in part["inputs"].items()}
    # What passes from one chapter to another is in the document, and is no input to it.
    inside = tuple(f"{provenance['sources'][chapter['key']]}/" for chapter in chapters)
    files = [
        [path, digest] for path, digest in read.items() if digest and not path.startswith(inside)
    ]
    inputs = _table(
        "provenance-inputs", "Input files and their checksums.", ["File", "SHA-256"], files
    )
    text = _appendix_text(provenance, level, lists_parameters=bool(parameters["rows"]))
    tables = [{exchange.TABLE: table} for table in (parameters, inputs) if table["rows"]]
    return [{"text/markdown": text}, *tables]


def _with_links_named(provenance: Mapping[str, Any]) -> dict[str, Any]:
    """The provenance with each linked table named by its source, and not by a working file."""
    names = {
        link["path"]: f'the table "{link["table"]}" of {link["source"]}'
        for link in provenance.get("links", ())
        if not link["column"]
    }

    def named(value: Any) -> Any:
        if isinstance(value, dict):
            return {names.get(key, key): named(item) for key, item in value.items()}
        if isinstance(value, list):
            return list(map(named, value))
        return names.get(value, value) if isinstance(value, str) else value

    inputs = {path: x for path, x in provenance["inputs"].items() if "/.fishmemo/" not in path}
    return {**provenance, "inputs": inputs} | {
        key: named(provenance.get(key, {})) for key in ("parameters", "unused_columns")
    }


def _appendix_text(provenance: Mapping[str, Any], level: int, lists_parameters: bool) -> str:
    """The appendix's heading and paragraphs, as Markdown."""
    known = provenance["versions"]
    versions = ", ".join(
        f"{name}\u00a0{known[name]}" for name in _VERSIONS.split() if name in known
    )
    cited = " with the parameters in @tbl-provenance-parameters" if lists_parameters else ""
    text = (
        f"{'#' * level} Provenance {{#sec-provenance .appendix}}\n\n"
        f"This memorandum was built by {escape(provenance['notebook'])}{cited}. Its numbers are "
        "computed from, or copied from, the files in @tbl-provenance-inputs. "
        f"{_promise(provenance)} The versions were {escape(versions)}; `provenance.json` lists "
        "every package, and each value in full."
    )
    text += "".join(f"\n\n{_cited(link)}" for link in provenance.get("links", ()))
    text += "".join(f"\n\n{escape(paragraph)}" for paragraph in _not_used(provenance))
    text += "\n\n" + " ".join(map(escape, provenance["remarks"]))
    names = {chapter["key"]: chapter["name"] for chapter in provenance.get("chapters", ())}
    return text + "".join(f"\n\n{_of_chapter(x, names)}" for x in provenance.get("chapters", ()))


def _of_chapter(chapter: Mapping[str, Any], names: Mapping[str, str]) -> str:
    """A paragraph on how one chapter was made. `names` are those of all the chapters, by key."""
    sentences = [
        f"@Sec-{chapter['name']} is the memorandum {escape(chapter['key'])}, which was built by "
        f"{escape(chapter['notebook'])}.",
        *([_promise(chapter)] if chapter["unseen"] or chapter["environment"] else []),
        *dict.fromkeys(_cited(link, names) for link in chapter["links"]),
        *map(escape, [*_not_used(chapter), *chapter["remarks"]]),
    ]
    return " ".join(sentences)


def _not_used(provenance: Mapping[str, Any]) -> Iterator[str]:
    """Paragraphs on the parameters, the shared keys and the columns that had no effect."""
    sentences = [
        f"The {'parameters' if len(names) > 1 else 'parameter'} {listing(names)} "
        f"{'were' if len(names) > 1 else 'was'} set, and {phrase}."
        for phrase, names in _grouped(provenance.get("unused", {})).items()
    ]
    if keys := provenance.get("not_taken"):
        sentences.append(f"This notebook takes no {listing(keys, 'or')} from the shared files.")
    yield from [" ".join(sentences)] if sentences else []
    in_words = {x: ", ".join(y) for x, y in provenance.get("unused_columns", {}).items()}
    for titles, (first, *others) in _grouped(in_words).items():
        alike = f" and of {counted(len(others), 'file')} like it" if others else ""
        yield f"These columns of {first}{alike} were not used: {titles}."


def _grouped(texts: Mapping[str, str]) -> dict[str, list[str]]:
    """The keys that share each text."""
    return {text: [key for key in texts if texts[key] == text] for text in texts.values()}


def _parameters_table(
    given: Mapping[str, Any], chapters: Sequence[Mapping[str, Any]] = ()
) -> exchange.Table:
    """The table of parameters. Those that are empty or are prose are only named, in its note.

    Each chapter's follow under its number, without those that are empty or are prose.
    """
    empty, prose, listed = _sorted_out(given)
    if chapters:
        listed["chapters"] = [chapter["key"] for chapter in chapters]
    saved = [[name, _shown(value)] for name, value in listed.items()]
    left_out = {"Printed as text": prose, "Left empty": empty}
    note = " ".join(f"{kind}: {', '.join(names)}." for kind, names in left_out.items() if names)
    table = _table("provenance-parameters", "Parameters.", ["Parameter", "Value"], _printed(listed))
    for position, chapter in enumerate(chapters, 1):
        own = _sorted_out(chapter["parameters"])[2]
        table["rows"].append(Row(band=f"Chapter {position}", cells=[], bold=[], marked=[]))
        table["rows"] += [Row(band="", cells=x, bold=[], marked=[]) for x in _printed(own)]
        saved += [[f"{chapter['name']}.{name}", _shown(value)] for name, value in own.items()]
    table["csv"] = exchange.csv_text([["parameter", "value"], *saved])
    table["notes"] = [escape(note)] if note else []
    return table


def _sorted_out(given: Mapping[str, Any]) -> tuple[list[str], list[str], dict[str, Any]]:
    """The names of the empty parameters, the names of those that are prose, and the rest."""
    empty = [name for name, value in given.items() if value in (None, "", [], {})]
    prose = [name for name, value in given.items() if name not in empty and _is_text(name, value)]
    return empty, prose, {x: value for x, value in given.items() if x not in (*empty, *prose)}


def _printed(parameters: Mapping[str, Any]) -> list[list[str]]:
    return [[name, _clipped(_in_words(value))] for name, value in parameters.items()]


def _cited(link: Mapping[str, Any], chapters: Mapping[str, str] = {}) -> str:
    """Markdown on where a linked value came from, with a link to its table.

    `chapters` has the name of each chapter of the same document, by its key.
    """
    where = listing(f"{key} is {x}" for key, x in link["where"].items()) if link["where"] else ""
    value = brief(link["value"]) if not isinstance(link["value"], str) else link["value"]
    amount = f"{value} {link['unit']}".strip()
    source, table = f"../{quote(link['source'])}", link["table"]
    address = f"{source}/tables/{quote(table)}.csv"
    if link["anchor"]:
        address = f"{source}.html#{quote(link['anchor'])}"
    before = (
        f'The value {amount} in "{link["parameter"]}" is from the memorandum '
        f'{link["source"]}: the column "{link["column"]}" of'
    )
    if not link["column"]:
        before = f'The rows in "{link["parameter"]}" are from the memorandum {link["source"]}:'
    named, after = f'its table "{table}"', f", where {where}." if where else "."
    if link["anchor"] and link["source"] in chapters:
        return (
            f"{escape(before)} @{within(chapters[link['source']], link['anchor'])}{escape(after)}"
        )
    return f"{escape(before)} [{escape(named)}]({address}){escape(after)}"


def is_closing(table: exchange.Table) -> bool:
    """Whether a table is one of the provenance's, which are set small."""
    return table["label"].startswith("provenance-")


def _promise(provenance: Mapping[str, Any]) -> str:
    if unseen := provenance["unseen"]:
        return f"The notebook also {escape(listing(unseen))}, so these may not give it again."
    names = escape(listing(provenance["environment"]))
    variables = f", with the environment's {names}," if provenance["environment"] else ""
    return f"The same files and versions{variables} give it again, byte for byte."


def _in_words(value: Any, inner: bool = False) -> str:
    """A value as a reader would write it: `1, 2, 3`, or `rod (fishery: recreational)`."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        parts = (
            f"{key} ({_in_words(item)})" if _is_nested(item) else f"{key}: {_in_words(item)}"
            for key, item in value.items()
        )
        text = "; ".join(parts)
    elif isinstance(value, list):
        text = ", ".join(_in_words(item, inner=len(value) > 1) for item in value)
    else:
        return _shown(value)
    return f"({text})" if inner else text or "none"


def _is_nested(value: Any) -> bool:
    return isinstance(value, dict | list) and bool(value)


def _clipped(text: str) -> str:
    if len(text) <= _LONGEST_VALUE:
        return text
    return text[:_LONGEST_VALUE].rsplit(" ", 1)[0] + " \u2026"


def _shown(value: Any) -> str:
    """A value much as a parameter file would have it."""
    if isinstance(value, dict):
        text = "{" + ", ".join(f"{key}: {_shown(item)}" for key, item in value.items()) + "}"
    elif isinstance(value, list):
        text = "[" + ", ".join(map(_shown, value)) + "]"
    elif isinstance(value, str):
        text = re.sub(r"\{\{.*?\}\}|\{%.*?%\}", "\u2026", " ".join(value.split())) or "(empty)"
    else:
        text = "none" if value is None else json.dumps(value).removesuffix(".0")
    most = _LONGEST_TEXT if isinstance(value, str) and " " in value.strip() else _LONGEST_VALUE
    if len(text) <= most:
        return text
    # Only the opening of long prose is shown, where its Markdown would be noise.
    return text.replace("**", "")[:most].rsplit(" ", 1)[0] + " \u2026"


def _table(
    label: str, caption: str, titles: list[str], rows: Sequence[list[str]]
) -> exchange.Table:
    return exchange.Table(
        label=label,
        caption=caption,
        header=[[Heading(text=title, span=1) for title in titles]],
        rows=[Row(band="", cells=cells, bold=[], marked=[]) for cells in rows],
        numeric=[False] * len(titles),
        stub=1,
        notes=[],
        csv=exchange.csv_text([[title.lower() for title in titles], *rows]),
        keys=[titles[0].lower()],
    )
