"""Faults of page layout, read from a PDF's structure tree and its ink."""

import re
from collections import Counter

import pypdfium2
from bs4 import BeautifulSoup

from support import squeezed

TOP, BOTTOM = 72, 720


def _below(item, page=None):
    """Each element under one of the structure tree, with the page that it is on."""
    item = item.get_object() if hasattr(item, "get_object") else item
    if isinstance(item, list):
        for child in item:
            yield from _below(child, page)
    elif isinstance(item, dict):
        page = item.raw_get("/Pg").idnum if "/Pg" in item else page
        yield item, page
        yield from _below(item.get("/K", []), page)


def _spans(cell):
    return any(x.get("/ColSpan", 1) > 1 for x, _ in _below(cell.get("/A", [])))


def rows_by_page(report):
    """For each table, the number of rows of data that each of its pages has."""
    pdf = report.structure
    numbers = {page.indirect_reference.idnum: n for n, page in enumerate(pdf.pages, 1)}
    found = []
    for table, _ in _below(pdf.root_object["/StructTreeRoot"]["/K"]):
        if table.get("/S") == "/Table":
            rows = (list(_below(x)) for x, _ in _below(table) if x.get("/S") == "/TR")
            data = (row for row in rows if any(x.get("/S") == "/TD" for x, _ in row))
            # Notes at a table's foot, and a band's name, span its columns and are no rows of data.
            data = (row for row in data if not any(_spans(x) for x, _ in row))
            pages = (next((page for _, page in row if page), None) for row in data)
            found.append(Counter(numbers[page] for page in pages if page))
    return found


def faults(report):
    pages, found = report.pages, []
    for rows in (rows for rows in rows_by_page(report) if len(rows) > 1):
        found += [f"page {n} has {count} rows of a table" for n, count in rows.items() if count < 3]
        if rows.total() < 30:
            found.append(f"a table of {rows.total()} rows is split on page {min(rows)}")
        found += [
            f"page {n} does not say continued"
            for n in sorted(rows)[1:]
            if ", continued" not in pages[n - 1]
        ]
    paper = BeautifulSoup(report.html, "html.parser")
    text, at = squeezed("".join(pages)), 0
    # Headings and figures come in the order in which they were written.
    for tag in paper.select(
        "h2:not(.unnumbered), h3, #memo-references, figure[id^=fig] figcaption"
    ):
        opening = squeezed(tag.get_text())[: 12 if tag.name == "figcaption" else 60]
        heading = re.compile(re.escape(opening) + r"(?!\.{3})").search(text, at)
        if not heading:
            found.append(f"{opening} is out of order")
            continue
        at = heading.end()
    for number, page in enumerate(report.ink, 1):
        inked = page[TOP:BOTTOM].any(1)
        if number < len(pages) and not inked[len(inked) // 2 :].any():
            found.append(f"page {number} is half empty")
    # A document's provenance fills several pages.
    is_short = not report.provenance.get("chapters")
    if is_short and "Provenance" not in pages[-1] and not _provenance_starts_high(report):
        found.append("the last page has only checksums")
    return found


def _provenance_starts_high(report):
    """Whether moving the provenance whole to the last page would leave the one before half empty."""
    text = pypdfium2.PdfDocument(report.file("pdf"))[len(report.pages) - 2].get_textpage()
    heading = text.search("Provenance", match_case=True).get_next()
    return bool(heading) and text.get_charbox(heading[0])[3] > (TOP + BOTTOM) / 2 - 55
