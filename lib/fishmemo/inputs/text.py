"""Bytes to text: the one place where a user's file is opened and decoded."""

import codecs
from pathlib import Path

from fishmemo.errors import UserError, suggestion

MOST_TABLE_BYTES = 2 * 1024**3

# What stands for a NUL byte in a file that is read in spite of a few.
NUL = "\x1e"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, most: int = MOST_TABLE_BYTES) -> bytes:
    """A file's content, if it is no larger than `most` bytes."""
    try:
        if path.is_dir():
            raise UserError(f"{path}: expected a file, found a folder")
        check_size(str(path), path.stat().st_size, most)
        return path.read_bytes()
    except FileNotFoundError:
        raise UserError(f"{path}: no such file.{nearest_file(path)}") from None
    except OSError as error:
        raise UserError(f"{path}: cannot be read: {error.strerror}") from None


def is_clutter(name: str) -> bool:
    """Whether a file or folder is an editor's, the system's or Python's, and not the user's."""
    return name.startswith((".", "~$", "#", "__pycache__")) or name.endswith("~")


def nearest_file(path: Path) -> str:
    """A sentence that offers a neighbor of a missing file."""
    beside = path.parent.iterdir() if path.parent.is_dir() else ()
    return suggestion(path.name, (other.name for other in beside))


def check_size(name: str, size: int, most: int = MOST_TABLE_BYTES) -> None:
    """Refuse a file that is past the limit, before it is read."""
    if size > most:
        raise UserError(
            f"{name}: {size / 1024**2:,.1f} MB is over the limit of {most / 1024**2:,.0f} MB"
        )


def decode(data: bytes, name: str, encoding: str | None = None, remedy: str = "") -> str:
    """Text from UTF-8, UTF-16, UTF-32 or Windows-1252, or from the `encoding` given."""
    chosen = _declared(data) or encoding or "utf-8"
    try:
        text = data.decode(chosen)
    except LookupError:
        raise UserError(f'{name}: "{chosen}" is not a known encoding') from None
    except UnicodeDecodeError as error:
        if chosen == "utf-8" and not encoding and _is_western(data):
            return data.decode("cp1252")
        line = data.count(b"\n", 0, error.start) + 1
        raise UserError(
            f"{name}, line {line}: this is not {chosen.removesuffix('-sig').upper()} text, and "
            f"the file does not say what it is. Save it as UTF-8{remedy}."
        ) from None
    if "\0" in text:
        raise UserError(f"{name}: expected text, found binary data")
    return text


def mark_nuls(data: bytes) -> tuple[bytes, int]:
    """The data with each stray NUL byte made `NUL`, and the number of lines that had any.

    A long run of them stays, and so is refused, since it may have overwritten whole rows.
    """
    if b"\0" not in data or b"\0" * 16 in data or _declared(data):
        return data, 0
    return data.replace(b"\0", NUL.encode()), sum(b"\0" in line for line in data.split(b"\n"))


def _declared(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: Latin text has a zero in every other byte.
    head = data[:400]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > 0.4 * len(head):
            return encoding
    return None


def _is_western(data: bytes) -> bool:
    """Whether the lines outside ASCII make sense in Windows-1252."""
    from charset_normalizer.md import mess_ratio

    # Any sound UTF-8 beyond ASCII marks a damaged UTF-8 file, not another encoding.
    if not data.decode("utf-8", errors="ignore").isascii():
        return False
    try:
        lines = [line.decode("cp1252") for line in data.splitlines() if not line.isascii()]
    except UnicodeDecodeError:
        return False
    # Another alphabet read as Windows-1252 turns into runs of accented letters.
    sample = "\n".join(lines[:200])
    runs = any(
        all(not letter.isascii() and letter != "\xa0" for letter in sample[start : start + 3])
        for start in range(len(sample) - 2)
    )
    return not runs and mess_ratio(sample, maximum_threshold=1) < 0.5
