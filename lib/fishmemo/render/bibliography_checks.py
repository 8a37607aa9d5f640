"""Check the works that are cited, and name each fault by its file and line."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from fishmemo.errors import NotebookError, UserError
from fishmemo.formats import listing
from fishmemo.render import pandoc
from fishmemo.render.bibliography import VERBATIM, keys_of, printed_fields
from fishmemo.render.bibtex import Entry, entries

# One name has no semicolon and at most two commas, and has none if its initials come first.
_SEVERAL_NAMES = re.compile(r";|(?:,[^,]*){3}|^\s*[A-Z]\.[^,]*,")
_ORGANIZATION = re.compile(
    r"\b(?:Administration|Agency|Center|Commission|Committee|Council|Department|Division|Fisheries"
    r"|Institute|Ministry|Office|Organization|Service|Society)\b"
)
_UNUSUAL_COMMAND = re.compile(r"\\(?!(?:textit|emph|textbf|it|em|url)\b)[A-Za-z]{2}")


def refuse_unreadable(files: Mapping[str, str], prose: str) -> None:
    """Raise an error if the prose cites a work that the files have only in a faulty entry."""
    known = {key for text in files.values() for key in keys_of(text)}
    for file, entry in _cited(files, prose):
        if entry.key not in known:
            raise UserError(
                f'{file}, line {entry.line}: the entry "{entry.key}" cannot be read. Each field '
                'must be "name = {value}", with its braces closed.'
            )


def clashes(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each cited key that two entries share, if a field that both have differs."""
    earlier: dict[str, list[tuple[str, dict[str, str]]]] = {}
    for file, entry in _cited(files, prose):
        place, fields = f"{file}, line {entry.line}", printed_fields(entry).items()
        letters = {name: re.sub(r"\W", "", value).casefold() for name, value in fields}
        seen = earlier.setdefault(entry.key, [])
        if any(known == letters for _, known in seen):
            continue
        for other, known in seen:
            if differing := [name for name, x in letters.items() if known.get(name, x) != x]:
                yield (
                    f'{place}: the key "{entry.key}" is also that of the entry in {other}, which '
                    f"has another {listing(differing)}. Give each work its own key."
                )
                break
        seen.append((place, letters))


def losses(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each field of a cited work that has LaTeX which cannot be printed."""
    for file, entry in _cited(files, prose):
        for name, value in printed_fields(entry).items():
            if name not in VERBATIM and _UNUSUAL_COMMAND.search(value) and (lost := _lost(value)):
                yield (
                    f'{file}, line {entry.line}: the {name} of "{entry.key}" is printed without '
                    f"{lost}. Type plain text there, with \\textit{{}} for italics."
                )


def doubts(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each part of a cited work that is probably not printed as it was meant."""
    known = {key for text in files.values() for key in keys_of(text)}
    for file, entry in _cited(files, prose):
        for fault in _faults(entry, known):
            yield f'{file}, line {entry.line}: the entry "{entry.key}" {fault}'


def _faults(entry: Entry, known: set[str]) -> Iterator[str]:
    """`known` has the keys of all the works."""
    fields = printed_fields(entry)
    for name in (x for x in entry.repeated if x in fields):
        yield f"gives its {name} twice, and only the last is printed."
    for name, word in entry.undefined.items():
        # BibTeX itself defines the names of the months.
        if name in fields and name != "month":
            yield f"has {word} as its {name}, which no @string defines. Put the text in braces."
    if (parent := fields.get("crossref")) and parent not in known:
        yield f'has a crossref to "{parent}", which is in no bibliography.'
    for role in ("author", "editor"):
        # Whatever stands in braces is printed whole, so it cannot be misread.
        names = re.split(r"\sand\s", re.sub(r"\{[^{}]*\}", "", fields.get(role, "")))
        if any(map(_SEVERAL_NAMES.search, names)):
            yield f'seems to have several {role}s in one name. Put "and" between them.'
        elif any(map(_ORGANIZATION.search, names)):
            yield (
                f"seems to have an organization as its {role}, which is printed as a person. Put "
                "its name in a second pair of braces."
            )


def _cited(files: Mapping[str, str], prose: str) -> Iterator[tuple[str, Entry]]:
    for file, text in files.items():
        for entry in entries(text):
            if f"@{entry.key}" in prose and re.search(rf"@{re.escape(entry.key)}(?![\w-])", prose):
                yield file, entry


@lru_cache(256)
def _lost(latex: str) -> str:
    """In words, what pandoc would leave out of some LaTeX, or "" if nothing."""
    try:
        tree = pandoc.run(latex, ["--from=latex+raw_tex", "--to=native"])[0].decode()
    except NotebookError:
        return "any of its text, since its LaTeX has a fault"
    unknown = re.findall(r'Format "latex"\s*\)\s*"\\(\\[A-Za-z]+)', tree)
    return " and ".join(dict.fromkeys(unknown))
