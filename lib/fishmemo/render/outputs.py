"""Account for each output of a code cell: print it, leave it out by name, or refuse it.

Left out are Matplotlib's echoes, progress bars, timings, and scripts that show nothing.
"""

import json
import re
from collections.abc import Iterator
from typing import Any

from nbformat import NotebookNode

from fishmemo import exchange
from fishmemo.errors import NotebookError
from fishmemo.render.contents import IMAGE_TYPES, Contents
from fishmemo.render.markdown import Reader

Part = dict[str, Any]

_WIDGET = "application/vnd.jupyter.widget-view+json"
_FOR_THE_BUILD = {exchange.DESCRIPTION, exchange.UNUSED}
_REMEDY = "Show it with Matplotlib, or save it as a PNG or SVG file and show that."
_BAR = re.compile(r".*(\d+%\|.*\|.*\[|\d+\w* \[[\d:]+).*(/s|s/\w+).*\]\s*")
_TIMING = re.compile(r"(CPU times|Wall time): .*|.* per loop \(mean ± std\. dev\. .*")
# The numbers that a call such as `plt.xlim(0, 1)` gives back.
_SETTER = re.compile(r"\.(set_[xyz](lim|bound)|[xy]lim|axis)\([^)\n].*\)\s*(#.*)?\s*\Z")


def parts(cell: NotebookNode, contents: Contents, reader: Reader) -> Iterator[Part]:
    """What a code cell adds to the memorandum."""
    drawn: list[exchange.Figure] = []
    for output in _joined(cell.outputs):
        data = output.get("data", {})
        if output.output_type == "stream":
            text = printed(output.text, cell.source)
            yield from [verbatim(text)] if text and output.name == "stdout" else []
        elif (table := data.get(exchange.TABLE)) and table.get("place") == "saved":
            contents.saved_tables.append(table)
        elif figure := data.get(exchange.FIGURE):
            # A figure that ends a cell is shown twice.
            if figure not in drawn:
                drawn.append(figure)
                contents.figures.append(figure)
                yield _exhibit("fig", figure, len(contents.figures), [], reader)
        elif table := data.get(exchange.TABLE):
            contents.tables.append(table)
            yield _exhibit("tbl", table, len(contents.tables), table["notes"], reader)
        elif panel := data.get(exchange.WHAT_IF):
            contents.what_ifs.append(panel)
            yield _exhibit("what-if", panel, len(contents.what_ifs), [], reader)
        elif notice := data.get(exchange.NOTICE):
            text = reader.caption(notice["text"])
            contents.notices.append({**notice, "text": text, "cell": contents.cell})
        elif exchange.AUDIT in data:
            contents.audit = data[exchange.AUDIT]
        elif data and _FOR_THE_BUILD.isdisjoint(data) and not _is_echo(output, cell.source):
            yield from _richest(output, contents, reader)


def printed(text: str, source: str = "") -> str:
    """What a stream leaves on the screen, without progress bars or the timings of `%time`."""
    text = re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text).replace("\r\n", "\n")
    lines = [line.rstrip("\r").rpartition("\r")[2] for line in text.split("\n")]
    timed = re.search(r"^\s*%%?time", source, re.MULTILINE)
    kept = [x for x in lines if not (_BAR.fullmatch(x) or (timed and _TIMING.fullmatch(x)))]
    return "\n".join(kept).strip("\n").rstrip()


def verbatim(text: str) -> Part:
    longest = max(map(len, re.findall("`+", text)), default=0)
    return {
        "kind": "verbatim",
        "text": exchange.printable(text),
        "fence": "`" * max(3, longest + 1),
    }


def _joined(outputs: list[NotebookNode]) -> list[NotebookNode]:
    """The outputs, with each stream whole, however the kernel happened to send it."""
    joined: list[NotebookNode] = []
    for output in (x for x in outputs if x.get("name") != "stderr"):
        if joined and output.output_type == joined[-1].output_type == "stream":
            joined[-1] = NotebookNode({**output, "text": joined[-1].text + output.text})
        else:
            joined.append(output)
    return joined


def _is_echo(output: NotebookNode, source: str) -> bool:
    plain = output.data.get("text/plain", "")
    if output.output_type == "execute_result" and list(output.data) == ["text/plain"]:
        return bool(_SETTER.search(source))
    return bool(_WIDGET in output.data and _BAR.fullmatch(plain))


def _richest(output: NotebookNode, contents: Contents, reader: Reader) -> Iterator[Part]:
    """The first of an output's forms, in JupyterLab's order, that a page can hold."""
    data, refused = output.data, ""
    if "application/json" in data:
        yield verbatim(json.dumps(data["application/json"], indent=2, ensure_ascii=False))
        return
    if "text/html" in data:
        html = _static(data["text/html"], contents)
        if html is not None:
            yield from [{"kind": "text", "text": contents.fragment(html)}] if html else []
            return
        refused = "HTML that needs a script, a frame or a player"
    if text := data.get("text/markdown") or data.get("text/latex"):
        bare = "text/markdown" not in data and not re.search(r"\$|\\begin|\\[(\[]", text)
        if "text/markdown" not in data:
            text = re.sub(r"(?<!\\)\\[()\[\]]", r"\\\g<0>", text)
        yield {
            "kind": "text",
            "text": reader.prose(f"$${text}$$" if bare and "\\" in text else text),
        }
    elif name := contents.bundled(data):
        given: Any = next((output.metadata[x] for x in IMAGE_TYPES if x in output.metadata), {})
        size = f"{{width={given['width']}}}" if str(given.get("width")).isdigit() else ""
        yield {"kind": "text", "text": f"![{exchange.escape(given.get('alt', ''))}]({name}){size}"}
    elif refused or set(data) - {"text/plain"}:
        kinds = ", ".join(sorted(set(data) - {"text/plain"}))
        raise NotebookError(f"this output cannot be printed: it is {refused or kinds}. {_REMEDY}")
    else:
        # An address in memory would differ from one build to the next.
        yield verbatim(re.sub(r" at 0x[0-9a-fA-F]+(?=>)", "", printed(data["text/plain"])))


def _static(html: str, contents: Contents) -> str | None:
    """The HTML without its styles and scripts, or None if it shows its meaning only with them."""
    from bs4 import BeautifulSoup

    page = BeautifulSoup(html, "html.parser")
    if page.select("iframe, canvas, video, audio, object, embed"):
        return None
    styles = "".join(tag.get_text() for tag in page.select("style"))
    for names, rules in re.findall(r"([^{}]*#T_[^{}]*)\{([^{}]*)\}", styles):
        if re.search("color|background", rules) and "_row" in names:
            contents.warn("a table's colors are not printed. memo.table can set cells in bold.")
        for cell in page.select(names) if "bold" in rules and "_row" in names else []:
            bold = page.new_tag("b")
            bold.extend(list(cell.contents))
            cell.append(bold)
    scripted = bool(page.select("script"))
    for tag in page.select("script, style, link, meta"):
        tag.decompose()
    if page.get_text().strip() or page.select("img, svg, hr"):
        return str(page)
    return None if scripted and page.select("[id]") else ""


def _exhibit(kind: str, content: Any, count: int, notes: list[str], reader: Reader) -> Part:
    label = content["label"] and f"{kind}-{content['label']}"
    texts = [reader.caption(text) for text in (content["caption"], *notes)]
    return {"kind": kind, "label": label, "place": count - 1, "texts": texts}
