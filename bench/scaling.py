"""The time and memory that records take, at a usual size and at ten times that.

`python bench/scaling.py KIND FOLDER` measures one case, in a process of its own.
"""

import json
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

import pandas as pd
import psutil

from fishmemo.analyses.bag_increase.from_trips import Trips
from fishmemo.analyses.discards.commercial import Choice, Logbook
from fishmemo.analyses.discards.fleet import Resampling
from fishmemo.analyses.harvest.estimates import Estimator
from fishmemo.analyses.harvest.options import combinations, regulations
from fishmemo.analyses.harvest.replay import Replay
from fishmemo.inputs.fishery.logbook import read_logbook
from fishmemo.inputs.fishery.trips import Selection, read_trips
from fishmemo.models.discards import Thresholds

SYNTHETIC = Path(__file__).parent.parent / "data" / "synthetic"


def _harvest(folder: Path) -> object:
    records = read_trips([folder], Selection("amber grunt"), length_unit="in")
    options = combinations([3, 5], [13, 14], [], ["Jan 1 to Apr 30"], "in")
    return Estimator(Replay(records), 0.25, 0.95, 0.3).of(regulations(options), ["mode", "wave"])


def _bag_increase(folder: Path) -> object:
    records = read_trips(list(folder.iterdir()), Selection("black sea bass"))
    return Trips(records, 5, None).summarize([5, 6, 7, 8, 9, 10], 0.05)


def _discards(folder: Path) -> object:
    rows = read_logbook(list(folder.iterdir()), {}, {})
    book = Logbook(rows, "gag", [], Thresholds(50, 100, 0.75), 1.18)
    # The example's quota, grown with its records, so that it is met as late in the year.
    quota = 32_000 * int(folder.suffix[1:])
    resampling = Resampling([0, 0.2, 0.4, 0.6], 500, 0.95, 1)
    return book.exact(quota, "Jan 1 to Apr 30", Choice([], 8, ["diving"]), resampling, 3)


# Each kind's example records, its usual number of rows, and its analysis.
KINDS = {
    "MRIP files": ("mrip/*.csv", 170_000, _harvest),
    "Trips": ("bag-increase/survey.csv", 100_000, _bag_increase),
    "Logbooks": ("discards/logbook.csv", 200_000, _discards),
}
_IDS = ("id_code", "prt_code", "leader", "psu_id", "trip_id")


def write_records(kind: str, times: int, parent: Path) -> tuple[Path, int]:
    """Repeat the example records under new IDs. Gives their folder and the number of rows."""
    pattern, usual, _ = KINDS[kind]
    tables = {
        path.name: pd.read_csv(path, dtype=str, keep_default_na=False)
        for path in SYNTHETIC.glob(pattern)
    }
    rows = sum(map(len, tables.values()))
    copies = times * round(usual / rows)
    folder = parent / f"{kind}.{copies}"
    folder.mkdir()
    for name, table in tables.items():
        ids = [column for column in table if column.lower() in _IDS]
        parts = (table.assign(**{x: renamed(table[x], n) for x in ids}) for n in range(copies))
        pd.concat(parts).to_csv(folder / name, index=False)
    return folder, rows * copies


def renamed(ids: pd.Series, copy: int) -> pd.Series:
    if not ids.str.fullmatch(r"\d{13,16}").all():
        return f"{copy}-" + ids
    # An MRIP ID is five digits for the assignment, the date, and three for the interview. The
    # example's assignments differ in their second and last digits.
    return f"{100 + copy}" + ids.str[1] + ids.str[4:]


def measure(kind: str, folder: Path) -> tuple[float, float]:
    """The seconds and the bytes of memory that reading and analyzing the records add."""
    command = [sys.executable, __file__, kind, str(folder)]
    seconds, memory = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    return seconds, memory


def _measured(work: Callable[[], object]) -> tuple[float, float]:
    process = psutil.Process()
    sizes, done = [process.memory_info().rss], threading.Event()

    def sample() -> None:
        while not done.wait(0.005):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=sample, daemon=True).start()
    start = time.perf_counter()
    work()
    done.set()
    return time.perf_counter() - start, max(sizes) - sizes[0]


if __name__ == "__main__":
    print(json.dumps(_measured(lambda: KINDS[sys.argv[1]][2](Path(sys.argv[2])))))
