"""Wrap parts of a page as inserted or as struck out."""

from collections.abc import Iterable
from copy import copy

from bs4 import Tag
from bs4.element import PageElement


def wrapped(kind: str, parts: Iterable[PageElement]) -> Tag:
    tag = Tag(name=kind)
    tag.extend(list(parts))
    return tag


def struck(old: Tag) -> Tag:
    """A copy, struck out, that no link can lead to."""
    kept = copy(old)
    for tag in (kept, *kept.select("[id]")):
        tag.attrs.pop("id", None)
    return inserted(kept, "del")


def inserted(tag: Tag, kind: str = "ins") -> Tag:
    if tag.name in ("li", "dt", "dd", "tr"):
        for holder in tag.select("th, td") if tag.name == "tr" else [tag]:
            holder.append(wrapped(kind, holder.contents))
        return tag
    whole = Tag(name=kind, attrs={"class": "whole"})
    if tag.parent:
        return tag.wrap(whole)
    whole.append(tag)
    return whole
