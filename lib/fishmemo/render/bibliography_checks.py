"""Check the works that are cited, and name each fault by its file and line."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from fishmemo.errors import NotebookError, UserError
from fishmemo.formats import listing
from fishmemo.render import pandoc
from fishmemo.render.bibliography import (
    VERBATIM,
    differing_fields,
    is_same_work,
    keys_of,
    parent_key,
    printed_fields,
)
from fishmemo.render.bibtex import Entry, entries

_SUFFIX = r"(?:Jr|Sr|II|III|IV)\b"
# BibTeX reads each of these as one person's name, with its parts in the wrong places.
_MISREAD_NAME = re.compile(
    rf"""
    [;&] | \bet\ al\b                               # Reed, A.; Lake, C.
    | ^[^,]*,(?!\s*{_SUFFIX})[^,]*,\s*\S            # Reed, A., C. Lake
    | (?:,[^,]*){{2}},\s*\S                         # Reed, Jr., A., Lake, C.
    | ^[A-Z]\.[^,]*,\s*(?!{_SUFFIX})\S              # A. Reed, C. Lake
    | ^[^,]*[a-z]\s(?!{_SUFFIX})[A-Z]{{1,3}}(?:,|$) # Reed A, Lake C
    | ^[^,]*\s{_SUFFIX}\.?$                         # Ann Reed Jr.
    """,
    re.VERBOSE,
)
_ORGANIZATION = re.compile(
    r"\b(?:Administration|Agency|Center|Commission|Committee|Council|Department|Division|Fisheries"
    r"|Group|Institute|Laboratory|Ministry|Office|Organization|Panel|Program|Project|Service"
    r"|Society|Team|University)\b"
)
_INNERMOST_BRACES = re.compile(r"\{[^{}]*\}")
_UNUSUAL_COMMAND = re.compile(r"\\(?!(?:textit|emph|textbf|it|em|url)\b)[A-Za-z]{2}")


class CitedWorks:
    """The entries that some prose cites, with those that they take fields from by `crossref`.

    `files` has the text of each bibliography by its name.
    """

    def __init__(self, files: Mapping[str, str], prose: str) -> None:
        found = [(file, entry) for file, text in files.items() for entry in entries(text)]
        cited = {entry.key for _, entry in found if _is_cited(entry.key, prose)}
        self._readable_keys = {key for text in files.values() for key in keys_of(text)}
        parents = {self._parent(entry) for _, entry in found if entry.key in cited}
        self._entries = [
            (f"{file}, line {entry.line}", entry)
            for file, entry in found
            if entry.key in cited or entry.key in parents
        ]

    def refuse_unreadable(self) -> None:
        """Raise an error if the files have a work only in a faulty entry."""
        for place, entry in self._entries:
            if entry.key not in self._readable_keys:
                raise UserError(
                    f'{place}: the entry "{entry.key}" cannot be read. Each field must be '
                    '"name = {value}", with its braces closed.'
                )

    def shared_keys(self) -> Iterator[str]:
        """A message for each entry whose key an earlier entry gives to a different work."""
        earlier: dict[str, list[tuple[str, dict[str, str]]]] = {}
        for place, entry in self._entries:
            fields, namesakes = printed_fields(entry), earlier.setdefault(entry.key, [])
            if not fields or any(fields == earlier_fields for _, earlier_fields in namesakes):
                continue
            for earlier_place, earlier_fields in namesakes:
                if not is_same_work(fields, earlier_fields):
                    differing = differing_fields(fields, earlier_fields)
                    how = f"a different {listing(differing)}" if differing else "other fields"
                    yield (
                        f'{place}: the key "{entry.key}" is also used in {earlier_place}, with '
                        f"{how}. Give each work its own key."
                    )
                    break
            namesakes.append((place, fields))

    def misprints(self) -> Iterator[str]:
        """A message for each part of a work that is probably not printed as it was meant."""
        for place, entry in self._entries:
            fields = printed_fields(entry)
            for fault in (*self._of_fields(entry, fields), *_of_latex(fields), *_of_names(fields)):
                yield f'{place}: the entry "{entry.key}" {fault}'

    def _parent(self, entry: Entry) -> str:
        """The key that its `crossref` names, or "" if it has none."""
        return parent_key((entry.fields or {}).get("crossref", ""), self._readable_keys)

    def _of_fields(self, entry: Entry, fields: Mapping[str, str]) -> Iterator[str]:
        """A phrase for each repeated field, undefined `@string`, lost parent or broken link."""
        for name in (x for x in entry.repeated if x in fields):
            yield f"gives its {name} twice, and only the last is printed."
        for name, word in entry.undefined.items():
            # BibTeX itself defines the names of the months.
            if name in fields and name != "month":
                yield f"has {word} as its {name}, which no @string defines. Put the text in braces."
        if (parent := self._parent(entry)) and parent not in self._readable_keys:
            yield f'has a crossref to "{parent}", which is in no bibliography.'
        for name in (x for x in ("doi", "url") if len(fields.get(x, "").split()) > 1):
            yield f"has a space in its {name}, which breaks the link. Give one address only."


def _is_cited(key: str, prose: str) -> bool:
    return f"@{key}" in prose and bool(re.search(rf"@{re.escape(key)}(?![\w-])", prose))


def _of_names(fields: Mapping[str, str]) -> Iterator[str]:
    """Each list of people that BibTeX would misread, as the end of a sentence."""
    for role in ("author", "editor"):
        # Whatever stands in braces is printed whole, so it cannot be misread.
        outside_braces = fields.get(role, "")
        while _INNERMOST_BRACES.search(outside_braces):
            outside_braces = _INNERMOST_BRACES.sub("_", outside_braces)
        names = [name.strip() for name in re.split(r"\sand\s", outside_braces)]
        # A name such as "family=Berg, given=Jan" labels its own parts.
        names = [name for name in names if "=" not in name]
        if any(map(_ORGANIZATION.search, names)):
            yield (
                f"seems to have an organization as its {role}, which is printed as a person. Put "
                "its name in a second pair of braces."
            )
        elif any(map(_MISREAD_NAME.search, names)):
            yield (
                f'has {role}s that BibTeX would misread. Put "and" between them, and write each '
                'as "Reed, A." or "Reed, Jr., A.".'
            )


def _of_latex(fields: Mapping[str, str]) -> Iterator[str]:
    """Each field with LaTeX that cannot be printed, as the end of a sentence."""
    advice = "Type plain text there, with \\textit{} for italics."
    for name, value in fields.items():
        if name in VERBATIM or not _UNUSUAL_COMMAND.search(value):
            continue
        commands = _unknown_commands(value)
        if commands is None:
            yield f"is printed without its {name}, because the LaTeX in it has a fault. {advice}"
        elif commands:
            yield (
                f"is printed without the {listing(commands)} in its {name}, and without any text "
                f"in the braces that follow. {advice}"
            )


@lru_cache(256)
def _unknown_commands(latex: str) -> tuple[str, ...] | None:
    """The commands that pandoc would leave out, or None if it cannot read the LaTeX at all."""
    try:
        tree = pandoc.run(latex, ["--from=latex+raw_tex", "--to=native"])[0].decode()
    except NotebookError:
        return None
    return tuple(dict.fromkeys(re.findall(r'Format "latex"\s*\)\s*"\\(\\[A-Za-z]+)', tree)))
