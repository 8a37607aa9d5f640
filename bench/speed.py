"""Measure speed and memory in one run. docs/performance.md gives the method.

`python bench/speed.py [ROUNDS]`
"""

import os
import platform
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import content
import largest
import options
import psutil
import scaling
from pyarrow import csv

import editing
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.render.pandoc import package_folder

ROOT = Path(__file__).parent.parent
MEMORANDUM = "south/red-drum-bag-size"
DOCUMENT = "amendment/document"
Clock = Callable[[], float]


@dataclass(frozen=True)
class Result:
    what: str
    measured: str
    value: float

    def __str__(self) -> str:
        return f"| {self.what} | {self.measured} | {self.value:.2f} |"


def python(*arguments: object) -> None:
    """Run this interpreter in the workspace. The stock tools find the same pandoc as ours."""
    folders = [Path(sys.executable).parent, package_folder("pypandoc") / "files"]
    path = os.pathsep.join([*map(str, folders), os.environ.get("PATH", "")])
    done = subprocess.run(
        [sys.executable, *map(str, arguments)],
        cwd=ROOT,
        env={**os.environ, "PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"},
        capture_output=True,
        check=False,
    )
    if done.returncode:
        sys.exit(done.stderr.decode(errors="replace")[-3000:])


def timed(
    tasks: Mapping[str, Callable[[], object]], rounds: int, clock: Clock = time.perf_counter
) -> dict[str, list[float]]:
    """Each task's seconds. They take turns, so that a drift in speed falls on all."""
    seconds: dict[str, list[float]] = {name: [] for name in tasks}
    for _ in range(rounds):
        for name, task in tasks.items():
            start = clock()
            task()
            seconds[name].append(clock() - start)
    return seconds


def medians(
    tasks: Mapping[str, Callable[[], object]], rounds: int, clock: Clock = time.perf_counter
) -> dict[str, float]:
    return {name: statistics.median(x) for name, x in timed(tasks, rounds, clock).items()}


def median_pair(ours: list[float], theirs: list[float]) -> tuple[float, float]:
    """The round whose ratio is the median."""
    return sorted(zip(ours, theirs, strict=True), key=lambda x: x[0] / x[1])[len(ours) // 2]


def against(what: str, ours: float, theirs: float, unit: str = "s") -> Result:
    return Result(what, f"{ours:,.1f} against {theirs:,.1f} {unit}", ours / theirs)


def one_memorandum(folder: Path, rounds: int) -> Iterator[Result]:
    def ours() -> None:
        python("-m", "fishmemo", "report", f"params/{MEMORANDUM}.yaml", "--force", "--out", folder)

    def stock() -> None:
        python("-m", "papermill", folder / "stock.ipynb", folder / "run.ipynb")
        for kind in ("html", "pdf"):
            python("-m", "nbconvert", "--to", kind, "--no-input", folder / "run.ipynb")

    ours()
    executed = folder / MEMORANDUM / "notebook.ipynb"
    content.write_stock_notebook(executed, folder / "stock.ipynb")
    (folder / "cells.py").write_text(content.script(executed), encoding="utf-8")
    tasks = {"ours": ours, "cells": lambda: python(folder / "cells.py")}
    if shutil.which("xelatex"):
        # Unmeasured, as ours was, so that neither pays for filling a cache.
        stock()
        tasks["stock"] = stock
    else:
        print("| One memorandum, against the stock tools | not measured: needs xelatex | |")
    took = timed(tasks, rounds)
    for name, what in (("stock", "the stock tools"), ("cells", "its cells alone")):
        if name in took:
            pair = median_pair(took["ours"], took[name])
            yield against(f"One memorandum, against {what}", *pair)


def preview(folder: Path, rounds: int) -> Iterator[Result]:
    def full() -> None:
        python(
            "-m",
            "fishmemo",
            "report",
            f"params/{MEMORANDUM}.yaml",
            "--force",
            "--out",
            folder / "out",
        )

    kinds = {
        "prose": ("notebooks/bag_size_limits.ipynb", r"It is highest\d*", "It is highest{}"),
        "parameter": (
            "params/red-drum-bag-size.yaml",
            r"threshold_spr: [\d.]+",
            "threshold_spr: 0.3{}",
        ),
    }
    with editing.edits(ROOT, folder / "copy", MEMORANDUM, kinds) as tasks:
        took = medians(tasks | {"full": full}, rounds)
    for kind in kinds:
        yield against(f"Preview of a {kind} edit, against a full build", took[kind], took["full"])


def document_preview(folder: Path, rounds: int) -> Iterator[Result]:
    def from_nothing() -> None:
        with TemporaryDirectory(dir=folder) as out:
            python("-m", "fishmemo", "report", f"params/{DOCUMENT}.yaml", "--out", out)

    kinds = {"edit": ("params/amendment/catch-advice.yaml", r"p_star: [\d.]+", "p_star: 0.3{}")}
    with editing.edits(ROOT, folder / "copy", DOCUMENT, kinds) as tasks:
        took = medians(tasks | {"full": from_nothing}, rounds)
    what = "Preview of a new P* in the amendment, against building it from nothing"
    yield against(what, took["edit"], took["full"])


def every_memorandum(folder: Path, rounds: int) -> Iterator[Result]:
    def report(*flags: str) -> Callable[[], None]:
        return lambda: python("-m", "fishmemo", "report", "--out", folder, *flags)

    took = medians({jobs: report("--force", "--jobs", jobs) for jobs in ("2", "1")}, 1)
    yield against("Every memorandum, two at a time against one", took["2"], took["1"])
    idle = medians({"idle": report()}, 3 * rounds)["idle"]
    yield Result("Nothing to rebuild, in seconds", "every memorandum", idle)


def more_records(folder: Path, rounds: int) -> Iterator[Result]:
    for kind in scaling.KINDS:
        (usual, rows), (large, _) = (scaling.write_records(kind, n, folder) for n in (1, 10))
        runs = [
            (*scaling.measure(kind, large), *scaling.measure(kind, usual)) for _ in range(rounds)
        ]
        seconds, memory, few_seconds, few_memory = map(statistics.median, zip(*runs, strict=True))
        what = f"{kind}, ten times {rows:,} rows against that many"
        yield against(f"{what}: time", seconds, few_seconds)
        yield against(f"{what}: memory", memory / 1e6, few_memory / 1e6, "MB")


def reading(folder: Path, rounds: int) -> Iterator[Result]:
    real = ROOT.parent / "shared" / "data" / "mrip"
    if not real.is_dir():
        print("| Reading one species, against pyarrow | not measured: needs NOAA's files | |")
        return
    selection, files = Selection("black sea bass"), sorted(real.iterdir())
    tasks: dict[str, Callable[[], object]] = {
        "ours": lambda: read_trips([real], selection, length_unit="in"),
        "pyarrow": lambda: [csv.read_csv(file).num_rows for file in files],
    }
    took = medians(tasks, 3 * rounds, time.process_time)
    what = "Reading one species, against pyarrow"
    yield against(what, 1000 * took["ours"], 1000 * took["pyarrow"], "ms of CPU")


def many_options(folder: Path, rounds: int) -> Iterator[Result]:
    options.write_years(folder)
    records = options.read(folder)
    tasks = {"read": lambda: options.read(folder), "compare": lambda: options.compare(records)}
    took = medians(tasks, rounds)
    what = f"A thousand options on {len(records.catch):,} records, against reading them"
    yield against(what, took["compare"], took["read"])


def largest_inputs(folder: Path, rounds: int) -> Iterator[Result]:
    for what, settings in largest.MEMORANDA.items():
        seconds, memory, page = largest.build(ROOT, folder, settings)
        yield Result(
            f"{what}: peak memory in GB",
            f"{seconds:.0f} s, a page of {page / 1e6:.1f} MB",
            memory / 1e9,
        )
    drawing, rest = largest.projection_seconds(ROOT, folder)
    yield against("Those draws, against the rest of the build", drawing, rest)


def many_seasons(folder: Path, rounds: int) -> Iterator[Result]:
    one, many = largest.seasons(folder, 1, 1), largest.seasons(folder, 10, 4)
    runs = [[largest.build(ROOT, folder, x) for x in (many, one)] for _ in range(rounds)]
    pair = median_pair([ours[0] for ours, _ in runs], [theirs[0] for _, theirs in runs])
    yield against("Seasons of ten years and four allocations, against one of each", *pair)
    peak = max(ours[1] for ours, _ in runs)
    yield Result("Those seasons: peak memory in GB", "six alternatives", peak / 1e9)


def main(rounds: int) -> None:
    process = psutil.Process()
    if hasattr(process, "cpu_affinity"):
        process.cpu_affinity(process.cpu_affinity()[:2])
    print(f"{platform.system()} on {platform.machine()}, Python {platform.python_version()}\n")
    print("| What | Measured | Result |\n|---|---|--:|", flush=True)
    parts = (one_memorandum, preview, document_preview, every_memorandum, more_records, reading)
    for part in (*parts, many_options, many_seasons, largest_inputs):
        with TemporaryDirectory(prefix="fishmemo-") as folder:
            for result in part(Path(folder), rounds):
                print(result, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 5)
