"""The authors, the addressees and the rest of a memorandum's heading, as blocks of its tree."""

from fishmemo.exchange import printable
from fishmemo.render.contents import Contents
from fishmemo.render.look import Look
from fishmemo.render.nodes import Node, attributes, node, words


def _text(text: str) -> list[Node]:
    return words(printable(text.replace("\r", "")))


def masthead(look: Look, contents: Contents) -> list[Node]:
    """What stands above the title: the logo, and the number and status."""
    blocks = []
    if look.logo:
        name = contents.picture(look.logo, look.logo_suffix)
        blocks.append(
            node(
                "Para",
                [
                    node(
                        "Image",
                        [attributes("", ["logo"], height="0.6in"), words("Logo"), [name, ""]],
                    )
                ],
            )
        )
    if look.series:
        blocks.append(node("Para", _text(look.series)))
    return blocks


def byline(look: Look) -> list[Node]:
    """The authors, each with the numbers of any affiliations that not all of them have."""
    authors = look.heading.get("authors", [])
    places = list(dict.fromkeys(x for author in authors for x in author.get("affiliation", [])))
    marked = any(author.get("affiliation", []) != places for author in authors)

    def marks(some: list[str]) -> list[Node]:
        numbers = ",".join(str(places.index(place) + 1) for place in some)
        return [node("Superscript", words(numbers))] if marked and some else []

    names: list[Node] = []
    for n, author in enumerate(authors):
        if n > 0:
            names += words(" and " if n == len(authors) - 1 else ", ")
        names += [node("Strong", _text(author["name"])), *marks(author.get("affiliation", []))]
    for place in places:
        names += [node("LineBreak"), *marks([place]), *_text(place)]
    return [node("Para", names)] if names else []


def address(look: Look) -> list[Node]:
    """To, from, the date and the subject."""
    lines = [[words(label), [[node("Plain", _text(text))]]] for label, text in look.lines]
    return (
        [node("Div", [attributes("", ["address"]), [node("DefinitionList", lines)]])]
        if lines
        else []
    )
