"""Give pandoc's Word file the memorandum's look, or leave it that of an office's template."""

import io
import re
import zipfile

from fishmemo.render.look import TEXT_WIDTH, Look
from fishmemo.render.pages import page

_HEADER_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.header+xml"
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_REFERENCE = f'<w:headerReference xmlns:r="{_RELATIONS}" w:type="default" r:id="rIdMemoHeader"/>'
_STYLE = re.compile(r'<w:style [^>]*w:styleId="([^"]+)".*?</w:style>', re.DOTALL)
_SECTION = r"<w:sectPr\s*/>|<w:sectPr[ >].*?</w:sectPr>"
_MARGINAL = r"<w:(header|footer)Reference[^>]*>"
_BODY = "word/document.xml"


def styled(content: bytes, title: str, banners: list[str], look: Look) -> bytes:
    """The Word file with its styles, its properties, and the banners on every page."""
    source = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: source.read(name) for name in source.namelist()}

    def change(name: str, pattern: str, text: str) -> None:
        parts[name] = re.sub(pattern, lambda _: text, parts[name].decode(), flags=re.S).encode()

    parts["word/styles.xml"] = _styles(parts["word/styles.xml"].decode(), look).encode()
    parts["docProps/core.xml"] = page("word-properties.xml.j2", title=title, look=look).encode()
    if font := look.style.get("font", "" if look.template else "Times New Roman"):
        fonts = f'<w:rFonts w:ascii="{font}" w:hAnsi="{font}" w:cs="{font}"/>'
        change("word/styles.xml", r"<w:rFonts w:asciiTheme[^>]*>", fonts)
    section = _section(parts[_BODY].decode(), look)
    header = page("word-header.xml.j2", title=title, banners=banners, series=look.series)
    warnings = "".join(re.findall(r"<w:p>.*?</w:p>", header, re.S)[1:])
    for name in [x for x in parts if re.fullmatch(r"word/header\d*\.xml", x)]:
        change(name, "</w:hdr>", f"{warnings}</w:hdr>")
    if not re.search(r'<w:headerReference [^>]*w:type="default"', section):
        file = next(x for n in range(1, 99) if f"word/{(x := f'header{n}.xml')}" not in parts)
        parts[f"word/{file}"] = header.encode()
        section = section.replace(">", f">{_REFERENCE}", 1)
        override = f'<Override PartName="/word/{file}" ContentType="{_HEADER_TYPE}"/>'
        change("[Content_Types].xml", "</Types>", f"{override}</Types>")
        relation = f'<Relationship Id="rIdMemoHeader" Type="{_RELATIONS}/header" Target="{file}"/>'
        change("word/_rels/document.xml.rels", "</Relationships>", f"{relation}</Relationships>")
    change(_BODY, _SECTION, section)
    return _zipped(parts)


def with_body_section(template: bytes) -> bytes:
    """A template with its body's section alone, since pandoc would take that of the front matter.

    In Word, a section with no header or footer of its own has those of the sections before it.
    """
    source = zipfile.ZipFile(io.BytesIO(template))
    parts = {name: source.read(name) for name in source.namelist()}
    # A tracked change holds an earlier form of its section.
    body = re.sub(r"(?s)<w:sectPrChange.*?</w:sectPrChange>", "", parts[_BODY].decode())
    sections = re.findall(_SECTION, body, re.S)
    if len(sections) < 2:
        return template
    so_far = sections[: _body_among(sections) + 1]
    references = {
        (found[1], *re.findall(r'w:type="(\w+)"', found[0])): found[0]
        for found in re.finditer(_MARGINAL, "".join(so_far))
    }
    settings = re.sub(rf"{_MARGINAL}|</?w:sectPr\b[^>]*>", "", so_far[-1])
    section = f"<w:sectPr>{''.join(references.values())}{settings}</w:sectPr>"
    parts[_BODY] = (
        re.sub(_SECTION, "", body, flags=re.S).replace("</w:body>", f"{section}</w:body>").encode()
    )
    return _zipped(parts)


def _body_among(sections: list[str]) -> int:
    """The first upright section after one with Roman numbers, or else the last upright one."""
    roman = [n for n, text in enumerate(sections) if re.search(r'w:fmt="\w+Roman"', text)]
    upright = [
        n for n, x in enumerate(sections) if n not in roman and 'w:orient="landscape"' not in x
    ]
    after_front = [n for n in upright if roman and n > roman[0]]
    return after_front[0] if after_front else max(upright, default=len(sections) - 1)


def _zipped(parts: dict[str, bytes]) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return result.getvalue()


def _styles(styles: str, look: Look) -> str:
    """Ours in place of pandoc's, and beside those that a template has."""
    text = page(
        "word-styles.xml", color=look.color[1:].upper(), font=look.style.get("heading_font")
    )
    ours = {match[1]: match[0] for match in _STYLE.finditer(text)}
    if look.template:
        theirs = zipfile.ZipFile(io.BytesIO(look.template)).read("word/styles.xml").decode()
        for match in _STYLE.finditer(theirs):
            ours.pop(match[1], None)
    styles = _STYLE.sub(lambda match: ours.pop(match[1], match[0]), styles)
    return styles.replace("</w:styles>", "".join(ours.values()) + "</w:styles>")


def _section(body: str, look: Look) -> str:
    """The page's size and margins. A template keeps its own, unless the paper is named."""
    width, height = (round(20 * points) for points in look.page)
    side = round((width - 20 * TEXT_WIDTH) / 2)
    size = f'<w:pgSz w:w="{width}" w:h="{height}"/>'
    given = str(re.findall(_SECTION, body, re.S)[-1]) if look.template else ""
    if "<w:pgSz" in given:
        return re.sub(r"<w:pgSz[^>]*>", size, given) if "paper" in look.style else given
    return (
        f"<w:sectPr>{''.join(re.findall(r'<w:(?:head|foot)erReference[^>]*>', given))}{size}"
        f'<w:pgMar w:top="1440" w:right="{side}" w:bottom="1440" w:left="{side}" w:header="720" '
        'w:footer="720" w:gutter="0"/></w:sectPr>'
    )
