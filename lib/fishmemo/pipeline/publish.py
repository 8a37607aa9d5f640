"""Put a finished report in the output folder, so that the last good one is never half replaced.

Files are written to a staging folder, which one rename marks as complete. Whoever next holds the
report's lock finishes a complete one that a killed build left, and discards an incomplete one.
"""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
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
        for kind in FORMATS:
            name = f"{report.name}.{kind}"
            if (ready / name).exists():
                (ready / name).replace(region / name)
            elif (ready / f"{kind}.remove").exists():
                (region / name).unlink(missing_ok=True)
        if (ready / report.name).exists():
            if (region / report.name).exists():
                shutil.rmtree(old, ignore_errors=True)
                (region / report.name).rename(old)
            (ready / report.name).rename(region / report.name)
    for leftover in (ready, old, _work(report, out, "staging")):
        shutil.rmtree(leftover, ignore_errors=True)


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
