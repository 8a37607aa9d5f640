"""The bundled fonts, and the machine's own for a character that they lack."""

import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from fishmemo.errors import UserError, suggestion
from fishmemo.render.pandoc import package_folder

BUNDLED = package_folder("matplotlib") / "mpl-data" / "fonts" / "ttf"
_IN_TYPST = ("Libertinus Serif", "New Computer Modern")

# All but Latin, Greek, Cyrillic, punctuation, arrows and the signs of mathematics.
_RARE = re.compile("[^\0-\u04ff\u1e00-\u22ff\ufe0f\ue000-\ue002\U0001d400-\U0001d7ff]")


def machine_fonts(text: str, outlined: bool = False) -> dict[Path, tuple[str, str]]:
    """The fonts of this machine that a text needs: each file's family, and its characters.

    With `outlined`, fonts of bitmaps are passed over, since Matplotlib cannot draw them.
    """
    lacking = set(_RARE.findall(text))
    if lacking:
        lacking -= _covered(BUNDLED / "DejaVuSans.ttf", lacking)[1]
    found = {}
    for path in _installed() if lacking else ():
        family, covered = _covered(path, lacking, outlined)
        if covered:
            found[path] = family, "".join(sorted(covered))
            lacking -= covered
        if not lacking:
            break
    return found


def family_files(family: str, folder: Path, where: str) -> list[Path]:
    """A family's files: those in the workspace's folder, or the bundled ones, or the machine's."""
    if family.casefold() in map(str.casefold, _IN_TYPST):
        return []
    known = set(_IN_TYPST)
    for files in (
        lambda: sorted(folder.glob("**/*.[oOtT][tT][fFcC]")),
        lambda: sorted(BUNDLED.glob("*.ttf")),
        _installed,
    ):
        names = {path: family_of(path) for path in files()}
        if found := [path for path, name in names.items() if name.casefold() == family.casefold()]:
            return found
        known |= set(names.values())
    raise UserError(
        f'{where}: no font "{family}" is on this machine or in '
        f"{folder.name}/.{suggestion(family, known)}"
    )


def family_of(path: Path) -> str:
    return _covered(path, "")[0]


@cache
def _installed() -> list[Path]:
    from matplotlib.font_manager import findSystemFonts

    paths = (Path(name) for name in findSystemFonts() if "lastresort" not in name.lower())
    return sorted(paths, key=lambda x: (bool(re.search("(?i)bold|italic|light|mono", x.name)), x))


def _covered(path: Path, characters: Iterable[str], outlined: bool = False) -> tuple[str, set[str]]:
    from matplotlib.ft2font import FT2Font

    try:
        font = FT2Font(str(path))
    except (OSError, RuntimeError):
        return "", set()
    usable = characters if font.scalable or not outlined else ()
    return font.family_name, {x for x in usable if font.get_char_index(ord(x))}
