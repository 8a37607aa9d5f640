"""The keys of BibTeX files, and those that two files use for different works."""

import re
from collections.abc import Iterator, Mapping

_ENTRY = re.compile(r"@\w+\s*\{\s*([^,\s]+)\s*,")


def keys_of(bibliography: str) -> set[str]:
    return set(_ENTRY.findall(bibliography))


def clashes(files: Mapping[str, str], prose: str) -> Iterator[str]:
    """A message for each key that the prose cites, and that two of the files define differently."""
    first: dict[str, tuple[str, str]] = {}
    for file, text in files.items():
        parts = _ENTRY.split(text)
        for key, fields in zip(parts[1::2], parts[2::2], strict=True):
            letters = re.sub(r"\W", "", fields[: fields.rfind("}")])
            other, known = first.setdefault(key, (file, letters))
            if known != letters and re.search(rf"@{re.escape(key)}(?![\w-])", prose):
                yield (
                    f'{file}: the key "{key}" is that of another work in {other}. Give each work '
                    "its own key."
                )
