"""The largest memoranda that the limits allow, and the time and memory that each takes to build."""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
import yaml

from fishmemo import fishery

_STATES = {"extends": "params/example/state-alternatives.yaml"}
_STOCK = "data/synthetic/amendment/stock.rdat"
_DRAWS: dict[str, Any] = {
    "through": 2074,
    "draws": 10_000,
    "scenarios": {f"F of {n / 20}": {"f": n / 20} for n in range(10)},
}
_PROJECTION = {"notebook": "projections", "species": "amber grunt", "assessment": _STOCK, **_DRAWS}
MEMORANDA: dict[str, dict[str, Any]] = {
    "500 alternatives": {
        **_STATES,
        "alternatives": {
            f"A{n}": [{"states": ["NC"], "bag_limit": 1 + n % 7, "min_size": 11 + n / 100}]
            for n in range(500)
        },
    },
    "A grid of 10,000 options": {
        **_STATES,
        "alternatives": {},
        "bag_limits": list(range(9)),
        "vessel_limits": list(range(2, 11)),
        "min_sizes": [11 + n / 4 for n in range(9)],
        "max_sizes": list(range(15, 24)),
    },
    "10,000 draws of ten scenarios over 50 years": _PROJECTION,
}


_SEASONS = {
    "extends": "params/amendment/shared/stock.yaml",
    "notebook": "season_length",
    "landings": "data/synthetic/fishery/landings.csv",
    "baseline_years": [2022, 2023, 2024],
    "opens": "Apr 1",
    "alternatives": {f"Bag of {n}": [{"bag_limit": n}] for n in range(1, 7)},
}


def seasons(folder: Path, years: int, allocations: int) -> dict[str, Any]:
    """The settings of six alternatives in so many years and allocations, at changing rates."""
    rows = [
        f"A{share},{2026 + year},{(600_000 + 50_000 * share) * (1 + year / 10)}\n"
        for share in range(allocations)
        for year in range(years)
    ]
    (file := folder / f"limits-{len(rows)}.csv").write_text("allocation,year,acl\n" + "".join(rows))
    rates = {2026 + year: 1.1 + year / 10 for year in range(years)}
    return _SEASONS | {"catch_limits": str(file), "catch_rates": rates}


def build(root: Path, folder: Path, settings: dict[str, Any]) -> tuple[float, int, int]:
    """The seconds, the most bytes that the build's processes held together, and the page's."""
    file = folder / "large.yaml"
    file.write_text(yaml.safe_dump(settings), encoding="utf-8")
    command = [sys.executable, "-m", "fishmemo", "report", str(file), "--force", f"--out={folder}"]
    start, peak = time.perf_counter(), 0
    process = psutil.Popen(command, cwd=root, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{file} did not build")
    return time.perf_counter() - start, peak, (folder / "local/large.html").stat().st_size


def projection_seconds(root: Path, folder: Path) -> tuple[float, float]:
    """The time of the draws alone, and that of the rest of their memorandum's build."""
    start = time.perf_counter()
    assert len(fishery.project(root / _STOCK, **_DRAWS).projections) == 500
    drawing = time.perf_counter() - start
    return drawing, build(root, folder, _PROJECTION)[0] - drawing
