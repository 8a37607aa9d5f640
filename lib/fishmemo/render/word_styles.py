"""Give pandoc's Word file the memorandum's look: US Letter, a running title, ruled tables."""

import io
import re
import zipfile

from fishmemo.render.pages import page

_HEADER_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.header+xml"
_HEADER_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/header"
_SECTION = (
    '<w:sectPr><w:headerReference w:type="default" r:id="rIdMemoHeader"/>'
    '<w:pgSz w:w="12240" w:h="15840"/><w:pgMar w:top="1440" w:right="1440" w:bottom="1440" '
    'w:left="1440" w:header="720" w:footer="720" w:gutter="0"/></w:sectPr>'
)
_STYLE = re.compile(r'<w:style [^>]*w:styleId="(\w+)".*?</w:style>', re.DOTALL)


def styled(content: bytes, title: str, banners: list[str]) -> bytes:
    """The Word file with our styles in place of pandoc's, and a header on every page."""
    source = zipfile.ZipFile(io.BytesIO(content))
    parts = {name: source.read(name) for name in source.namelist()}

    def change(name: str, pattern: str, text: str) -> None:
        parts[name] = re.sub(pattern, lambda _: text, parts[name].decode(), flags=re.S).encode()

    ours = {match[1]: match[0] for match in _STYLE.finditer(page("word-styles.xml"))}
    styles = _STYLE.sub(lambda m: ours.get(m[1], m[0]), parts["word/styles.xml"].decode())
    parts["word/styles.xml"] = styles.encode()
    parts["word/header1.xml"] = page("word-header.xml.j2", title=title, banners=banners).encode()
    change(
        "word/styles.xml",
        r"<w:rFonts w:asciiTheme[^>]*>",
        '<w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman" w:cs="Times New Roman"/>',
    )
    change("word/document.xml", r"<w:sectPr\s*/>|<w:sectPr>.*?</w:sectPr>", _SECTION)
    override = f'<Override PartName="/word/header1.xml" ContentType="{_HEADER_TYPE}"/>'
    change("[Content_Types].xml", "</Types>", f"{override}</Types>")
    relation = f'<Relationship Id="rIdMemoHeader" Type="{_HEADER_RELATION}" Target="header1.xml"/>'
    change("word/_rels/document.xml.rels", "</Relationships>", f"{relation}</Relationships>")
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, part in parts.items():
            archive.writestr(zipfile.ZipInfo(name), part, zipfile.ZIP_DEFLATED)
    return result.getvalue()
