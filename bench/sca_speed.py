"""A fit with standard errors, against the first release's: `python bench/sca_speed.py`."""

import os
import statistics
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).parent.parent
DATA = ROOT.parent / "shared" / "data"
RELEASE, ROUNDS = "fe79ca3", 7
FILES = (
    "asap/gb-yellowtail/GBYT.dat",
    "asap-more/pollock-converted.dat",
    "asap/gom-haddock/GOMH.dat",
    "asap/mackerel/RUN9.DAT",
)
_FIT = """
import sys, time
from pathlib import Path
from fishmemo.inputs.fishery.asap import read_asap
from fishmemo.models.sca.engine import Model
start = time.perf_counter()
fit = Model(read_asap(Path(sys.argv[1]))).fit()
fit.series_with_errors()
print(len(fit.parameters), time.perf_counter() - start)
"""


def timed(library: Path, file: Path) -> list[float]:
    settings = os.environ | {"PYTHONPATH": str(library), "OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.check_output([sys.executable, "-c", _FIT, file], env=settings, text=True)
    return [*map(float, done.split())]


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        subprocess.run(
            f"git archive {RELEASE} lib | tar -x -C {folder}", shell=True, cwd=ROOT, check=True
        )
        print("| File | Parameters | Version 0.1 | Now | Ratio |\n|---|--:|--:|--:|--:|")
        for name in FILES:
            pairs = [
                [timed(x / "lib", DATA / name) for x in (Path(folder), ROOT)] for _ in range(ROUNDS)
            ]
            before, after = (statistics.median(pair[side][1] for pair in pairs) for side in (0, 1))
            print(
                f"| {Path(name).stem} | {pairs[0][1][0]:.0f} | {before:.2f} s | {after:.2f} s "
                f"| {after / before:.2f} |"
            )
