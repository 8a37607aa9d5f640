"""What a notebook showed, apart from its prose."""

import base64
from dataclasses import dataclass, field
from typing import Any

from fishmemo import exchange

IMAGE_TYPES = {
    "image/svg+xml": ".svg",
    "image/png": ".png",
    "image/jpeg": ".jpg",
    "image/gif": ".gif",
    "image/webp": ".webp",
}


@dataclass
class Contents:
    """The exhibits that the Markdown refers to. `cell` is the place of the cell being read.

    A table with no `csv` was typed, or came as HTML, and is not saved.
    """

    tables: list[exchange.Table] = field(default_factory=list)
    saved_tables: list[exchange.Table] = field(default_factory=list)
    figures: list[exchange.Figure] = field(default_factory=list)
    what_ifs: list[dict[str, Any]] = field(default_factory=list)
    notices: list[dict[str, Any]] = field(default_factory=list)
    pictures: dict[str, bytes] = field(default_factory=dict)
    fragments: list[str] = field(default_factory=list)
    audit: dict[str, Any] | None = None
    description: dict[str, Any] = field(default_factory=dict)
    warnings: list[tuple[int | None, str]] = field(default_factory=list)
    cell: int | None = None

    def warn(self, text: str) -> None:
        """Tell the author of something that does not stop the build."""
        self.warnings.append((self.cell, text))

    def picture(self, content: bytes, suffix: str) -> str:
        """Keep an image, and give the name that it goes by."""
        name = f"picture-{len(self.pictures) + 1}{suffix}"
        self.pictures[name] = content
        return name

    def bundled(self, bundle: dict[str, str]) -> str | None:
        """Keep the image in a MIME bundle, if it has one."""
        for kind, suffix in IMAGE_TYPES.items():
            if kind in bundle:
                text = bundle[kind]
                drawn = text.lstrip().startswith("<")
                return self.picture(text.encode() if drawn else base64.b64decode(text), suffix)
        return None

    def fragment(self, html: str) -> str:
        """Keep some HTML, and give the Markdown that stands for it."""
        self.fragments.append(html)
        return f"\n\n::: {{.html place={len(self.fragments) - 1}}}\n:::\n\n"
