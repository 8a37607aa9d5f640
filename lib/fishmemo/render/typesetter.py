"""Run Typst with the bundled fonts and those gathered for it, to be the same on any machine."""

import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import typst

from fishmemo.errors import NotebookError, UserError
from fishmemo.render.fonts import BUNDLED, family_of

_GATHERED = "fonts"


def gather_fonts(files: Iterable[Path], folder: Path) -> dict[str, str]:
    """Put fonts where a source in `folder` finds them, and give Typst's name for each family.

    Typst takes only folders of fonts, and drops words such as "Narrow" from a family's name.
    """
    names: dict[str, str] = {}
    for place, file in enumerate(x for x in files if x.parent != BUNDLED):
        own = folder / _GATHERED / str(place)
        own.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, own / file.name)
        found = typst.Fonts(False, include_embedded_fonts=False, font_paths=[own]).families()
        if not found:
            raise UserError(f"{file}: a PDF cannot be set in this font")
        family = family_of(file).casefold()
        for name in found:
            if family not in names or name.casefold() == family:
                names[family] = name
    return names


@contextmanager
def typesetter(source: Path) -> Iterator[Any]:
    """Typst's compiler for a source, whose errors become ours."""
    own = source.parent / _GATHERED
    try:
        yield typst.Compiler(source, font_paths=_fonts(own) if own.is_dir() else bundled_fonts())
    except typst.TypstError as error:
        lacking = "could not be displayed" in error.message
        remedy = ". Install a font that has it, or write it another way." if lacking else ""
        raise NotebookError(f"the PDF cannot be typeset: {error.message}{remedy}") from None


def _fonts(*folders: Path) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=[BUNDLED, *folders])


@cache
def bundled_fonts() -> typst.Fonts:
    return _fonts()
