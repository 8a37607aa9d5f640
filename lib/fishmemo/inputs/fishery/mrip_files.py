"""Find NOAA's MRIP trip, catch and size files in folders and zips, as they were downloaded."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from fishmemo.errors import UserError
from fishmemo.inputs.text import check_size, is_clutter, read_bytes

_ENDING = r"\.(csv|tsv|txt|xlsx|xls|sas7bdat)"
_NAME = re.compile(rf"(trip|catch|size)[_ -]?(\d{{4}})_?([1-6]){_ENDING}", re.IGNORECASE)
_NEARLY = re.compile(rf"(trip|catch|size)[_ -]?\d{{4}}.*{_ENDING}", re.IGNORECASE)


@dataclass(frozen=True)
class SurveyFile:
    """A file on its own, or a `member` of a zip."""

    path: Path
    member: str = ""

    def __str__(self) -> str:
        return f"{self.path}/{self.member}" if self.member else str(self.path)

    @property
    def is_sas(self) -> bool:
        return str(self).lower().endswith(".sas7bdat")

    def read(self) -> bytes:
        """The file's content. A SAS data set is given as CSV."""
        return _as_csv(self._unpacked(), str(self)) if self.is_sas else self._unpacked()

    def _unpacked(self) -> bytes:
        if not self.member:
            return read_bytes(self.path)
        try:
            with zipfile.ZipFile(self.path) as archive:
                check_size(f"{self}, unpacked", archive.getinfo(self.member).file_size)
                return archive.read(self.member)
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
            raise UserError(f"{self}: cannot be unpacked: {error}") from None


def _as_csv(data: bytes, name: str) -> bytes:
    # pandas has a reader too, but it can cut a column's name short in silence.
    import pyreadstat

    try:
        table, _ = pyreadstat.read_sas7bdat(io.BytesIO(data), encoding="LATIN1")
    except (pyreadstat.ReadstatError, pyreadstat.PyreadstatError) as error:
        raise UserError(
            f"{name}: not a readable SAS data set ({error}). Download it again, or as CSV."
        ) from None
    return table.to_csv(index=False, float_format="%.17g").encode()


def is_survey(path: Path) -> bool:
    return path.is_dir() or path.suffix.lower() == ".zip"


def find_waves(paths: Sequence[Path]) -> dict[tuple[int, int], dict[str, SurveyFile]]:
    """For each year and wave, its files by kind: `trip`, `catch` and `size`."""
    waves: dict[tuple[int, int], dict[str, SurveyFile]] = {}
    for path in paths:
        count = 0
        for file in _files(path):
            name = PurePosixPath(file.member.replace("\\", "/")).name or file.path.name
            if match := _NAME.fullmatch(name):
                kinds = waves.setdefault((int(match[2]), int(match[3])), {})
                if match[1].lower() in kinds:
                    raise UserError(
                        f"{file} and {kinds[match[1].lower()]} are the same wave. Remove one."
                    )
                kinds[match[1].lower()] = file
                count += 1
            elif _NEARLY.fullmatch(name):
                raise UserError(
                    f"{file}: expected a name such as catch_20131.csv. Rename or remove it."
                )
        if not count:
            raise UserError(f"{path}: no MRIP files, which have names such as catch_20131.csv")
    return dict(sorted(waves.items()))


def _files(path: Path) -> Iterator[SurveyFile]:
    for file in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if is_clutter(file.name) or file.is_dir():
            continue
        if file.suffix.lower() != ".zip":
            yield SurveyFile(file)
            continue
        try:
            with zipfile.ZipFile(file) as archive:
                members = sorted(archive.namelist())
        except zipfile.BadZipFile:
            raise UserError(f"{file}: not a whole zip file. Download it again.") from None
        for member in members:
            if member.lower().endswith(".zip") and not member.startswith("__MACOSX"):
                raise UserError(f"{file}: holds another zip, {member}. Unpack the outer one.")
            yield SurveyFile(file, member)
