"""Small survey folders, written from the groups of anglers that they hold."""

import pandas as pd


def group(kept, *, anglers=1, asked=None, boat=None, factor=1, released=0, **trip):
    """Anglers who shared `kept` fish. `asked` were interviewed, and NOAA scaled by `factor`."""
    return {"kept": kept, "anglers": anglers, "asked": asked or anglers, "boat": boat} | {
        "factor": factor,
        "released": released,
        "trip": trip,
    }


def write_wave(folder, groups, year=2016, wave=2, published="05/04/2021"):
    trips, catch, sizes = [], [], []
    for place, some in enumerate(groups):
        site = place if some["boat"] is None else some["boat"]
        stem = f"1{site:04}{year}{2 * wave:02}01"
        ids = [f"{stem}{place % 20 * 40 + n + 1:03}" for n in range(some["asked"])]
        trip = dict(some["trip"])
        species, length = trip.pop("species", "RED DRUM"), trip.pop("length", 500)
        for code in ids:
            trips.append(
                {
                    "ID_CODE": code,
                    "PRT_CODE": code if year < 1991 else f"{stem}001",
                    "LEADER": ids[0],
                    "CNTRBTRS": some["anglers"] if code == ids[0] else 0,
                    "PARTY": some["anglers"],
                    "VAR_ID": "s",
                    "PSU_ID": f"p{site}",
                    "MODE_FX": 7,
                    "ST": 37,
                    "SUB_REG": 6,
                    "AREA_X": 5,
                    "CNTY": 1,
                    "IMP_REC": "",
                    "NOTE": "x",
                }
                | trip
            )
        landing = some["kept"] * some["factor"]
        catch.append(
            {
                "ID_CODE": ids[0],
                "COMMON": species,
                "CLAIM_UNADJ": some["kept"],
                "HARVEST_UNADJ": 0,
                "LANDING": landing,
                "RELEASE": some["released"],
                "WP_CATCH": 100,
                "WGT_AB1": landing,
                "DATE_PUBLISHED": published,
            }
        )
        sizes += [{"ID_CODE": ids[0], "COMMON": species, "LNGTH": length, "WGT": 1}] * some["kept"]
    folder.mkdir(parents=True, exist_ok=True)
    for kind, rows in (("trip", trips), ("catch", catch), ("size", sizes)):
        pd.DataFrame(rows).to_csv(folder / f"{kind}_{year}{wave}.csv", index=False)
    return folder
