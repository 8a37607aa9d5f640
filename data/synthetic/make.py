"""Write the synthetic example data: `python data/synthetic/make.py [FOLDER]`.

The records are made up, and nothing here is tuned to a published result.
"""

import sys
from pathlib import Path

import numpy as np
from generators import (
    amendment,
    assessment,
    bag_size,
    fishery,
    mrip,
    parties,
    reef_fish,
    sca,
    season,
)


def main(folder: Path) -> None:
    writers = {
        "bag-size": bag_size.write,
        "mrip": mrip.write,
        "bag-increase": parties.write,
        "discards": reef_fish.write,
        "sca": sca.write,
        "season": season.write,
        "assessment": assessment.write,
        "amendment": amendment.write,
        "fishery": fishery.write,
    }
    for seed, (name, write) in enumerate(writers.items(), 1):
        write(folder / name, np.random.default_rng(seed))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
