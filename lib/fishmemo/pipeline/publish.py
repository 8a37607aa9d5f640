"""Put a finished report in the output folder, so that the last good one is never half replaced.

Files are written to a staging folder, which one rename marks as complete. Whoever next holds the
report's lock finishes a complete one that a killed build left, and discards an incomplete one.
"""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from fishmemo.errors import UserError
from fishmemo.pipeline.freshness import read_provenance
from fishmemo.pipeline.reports import Report

FORMATS = ("html", "pdf", "docx")

_WORK = ".fishmemo"


@contextmanager
def locked(out: Path, name: str) -> Iterator[None]:
    """Keep other builds away from one thing in the output folder."""
    from filelock import FileLock

    path = out / _WORK / f"{name}.lock"
    path.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(path):
        yield


def publish(report: Report, out: Path, files: Mapping[str, bytes]) -> None:
    """Replace a report's files. The caller holds its lock."""
    folder = out / report.key
    if folder.exists() and any(folder.iterdir()) and not _is_ours(report, out):
        raise UserError(f"{folder}: this folder is not a built report, so it is left as it is")
    staging = _work(report, out, "staging")
    for name, content in files.items():
        (staging / name).parent.mkdir(parents=True, exist_ok=True)
        (staging / name).write_bytes(content)
    # An older file in a format not built this time would contradict the new ones.
    for kind in FORMATS:
        if f"{report.name}.{kind}" not in files:
            (staging / f"{kind}.remove").touch()
    staging.rename(_work(report, out, "ready"))
    recover(report, out)


def recover(report: Report, out: Path) -> None:
    """Move a completely staged report into place, and clear up. The caller holds its lock."""
    ready, old = _work(report, out, "ready"), _work(report, out, "old")
    if ready.is_dir():
        region = out / report.region
        region.mkdir(parents=True, exist_ok=True)
        old.mkdir(exist_ok=True)
        papers = {kind: f"{report.name}.{kind}" for kind in FORMATS}
        new = [name for name in (*papers.values(), report.name) if (ready / name).exists()]
        gone = [name for kind, name in papers.items() if (ready / f"{kind}.remove").exists()]
        # Windows will not move a file that is open, so the old ones all go before a new one comes.
        moves = [(region / x, old / x) for x in gone + new if (region / x).exists()]
        try:
            _move_all([*moves, *((ready / name, region / name) for name in new)])
        except PermissionError as error:
            if not any(old.iterdir()):
                shutil.rmtree(ready, ignore_errors=True)
            names = (Path(name) for name in (error.filename, error.filename2) if name)
            held = next((x for x in names if x.is_relative_to(region)), region / report.name)
            raise UserError(
                f"{_open_file(held)}: cannot be replaced. Close it, or any file in it, in the "
                "program that has it open, and build again. The last report is as it was."
            ) from None
    for leftover in (ready, old, _work(report, out, "staging")):
        shutil.rmtree(leftover, ignore_errors=True)


def recover_all(out: Path) -> None:
    """Finish every publication in an output folder that a killed build left half done."""
    for ready in sorted((out / _WORK).glob("*/*.ready")):
        report = Report(out, Path("params", ready.parent.name, f"{ready.stem}.yaml"))
        with locked(out, report.key):
            recover(report, out)


def _move_all(moves: Sequence[tuple[Path, Path]]) -> None:
    """Make every move, or none."""
    with ExitStack() as undo:
        for source, target in moves:
            source.replace(target)
            undo.callback(target.replace, source)
        undo.pop_all()


def _open_file(path: Path) -> Path:
    """The file in a folder that another program holds, if one can be told."""
    for file in sorted(filter(Path.is_file, path.rglob("*"))):
        try:
            file.replace(file)
        except PermissionError:
            return file
    return path


def write_index(out: Path) -> Path:
    """Rewrite the page that links every report in the folder."""
    from fishmemo.render.index import index_page

    with locked(out, "index"):
        folders = sorted(path.parent for path in out.glob("[!.]*/*/provenance.json"))
        reports = [found for folder in folders if (found := read_provenance(folder))]
        staged = out / _WORK / "index.html"
        staged.write_bytes(index_page(reports).encode())
        return staged.replace(out / "index.html")


def _is_ours(report: Report, out: Path) -> bool:
    return any((out / report.key / name).exists() for name in ("provenance.json", "notebook.ipynb"))


def _work(report: Report, out: Path, stage: str) -> Path:
    return out / _WORK / f"{report.key}.{stage}"
