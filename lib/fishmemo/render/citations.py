"""Word the citations and list the references, once for all the formats."""

import json
from functools import lru_cache
from pathlib import Path
from tempfile import TemporaryDirectory

from fishmemo.render import pandoc
from fishmemo.render.bibliography import as_typed
from fishmemo.render.contents import Contents
from fishmemo.render.nodes import Node, attributes, node, rewrite
from fishmemo.render.pages import LANGUAGE, TEMPLATES

REFERENCES = node("Div", [attributes("refs"), []])


def cited(
    blocks: list[Node], bibliography: str, style: bytes, api: list[int], contents: Contents
) -> list[Node]:
    """The blocks with each citation worded, and with the list of works in place of `REFERENCES`.

    `style` is an office's CSL file, or is empty for ours.
    Pandoc is given the citations alone, so a preview need not ask again until one of them changes.
    """
    found: list[Node] = []
    rewrite(blocks, lambda item: found.append(item) if item["t"] == "Cite" else None)
    meta = {"lang": node("MetaString", LANGUAGE), "link-citations": node("MetaBool", True)}
    listed = [*(node("Plain", [cite]) for cite in found), REFERENCES]
    tree = {"pandoc-api-version": api, "meta": meta, "blocks": listed}
    output, messages = _processed(json.dumps(tree), bibliography, style)
    contents.warnings += [(None, message) for message in messages]
    *worded, references = json.loads(output)["blocks"]
    inlines = (block["c"] for block in worded)

    def change(item: Node) -> list[Node] | None:
        return (
            next(inlines) if item["t"] == "Cite" else [references] if item == REFERENCES else None
        )

    result: list[Node] = rewrite(blocks, change)
    return result


@lru_cache(4)
def _processed(tree: str, bibliography: str, style: bytes) -> tuple[bytes, list[str]]:
    with TemporaryDirectory(prefix="fishmemo-") as folder:
        Path(folder, "works.bib").write_text(as_typed(bibliography), encoding="utf-8")
        Path(folder, "style.csl").write_bytes(style or (TEMPLATES / "references.csl").read_bytes())
        options = ["--from=json", "--to=json", "--citeproc", "--bibliography=works.bib"]
        return pandoc.run(tree, [*options, "--csl=style.csl"], Path(folder))
