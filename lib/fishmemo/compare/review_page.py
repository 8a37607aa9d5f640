"""The page that `fishmemo diff --html` writes: each new memorandum, with its changes marked."""

from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup, Tag

from fishmemo.compare.built import Built, paired
from fishmemo.compare.marks import mark
from fishmemo.compare.reports import changes
from fishmemo.errors import UserError
from fishmemo.inputs.text import read_bytes
from fishmemo.render.pages import LANGUAGE, page


def write_review(old: Path, new: Path, file: Path) -> None:
    if file.suffix.lower() not in (".html", ".htm"):
        raise UserError(f'--html {file}: expected a name that ends in ".html"')
    if (file.with_suffix("") / "provenance.json").exists():
        raise UserError(f"--html {file}: that is a built report. Name another file.")
    if file.name == "index.html" and any(file.parent.glob("*/*/provenance.json")):
        raise UserError(f"--html {file}: that is the index of the reports. Name another file.")
    reports: list[dict[str, Any]] = []
    for position, (name, (before, after)) in enumerate(paired(old, new).items()):
        lines, body = [f"Only in {old if before else new}"], ""
        if before and after and (lines := changes(before, after)):
            body = _marked(before, after, f"r{position}-")
        both = bool(before and after)
        reports.append({"name": name, "lines": lines, "body": body, "both": both})
    values = {"old": old, "new": new, "reports": reports}
    text = page("review.html.j2", title="What changed", language=LANGUAGE, **values)
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(text.encode())
    except OSError as error:
        raise UserError(f"{file}: cannot be written: {error.strerror}") from None


def _marked(old: Built, new: Built, prefix: str) -> str:
    """Empty unless both were built as HTML. `prefix` keeps each report's links its own."""
    before, after = _paper(old), _paper(new)
    if before is None or after is None:
        return ""
    mark(before, after)
    for tag in after.select("[id]"):
        tag["id"] = f"{prefix}{tag['id']}"
    for tag in after.select('[href^="#"]'):
        tag["href"] = f"#{prefix}{tag['href'][1:]}"
    return after.decode_contents()


def _paper(report: Built) -> Tag | None:
    if "html" not in report.provenance.get("formats", []) or not report.paper("html").is_file():
        return None
    main = BeautifulSoup(read_bytes(report.paper("html")), "html.parser").main
    for tag in (
        main.select(".to-index, .download, .to-panel, .what-if, nav, #memo-contents")
        if main
        else []
    ):
        tag.extract()
    return main
