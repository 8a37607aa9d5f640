"""Small made-up records, written to files and read as a script would read them."""

import numpy as np
import pandas as pd

from fishmemo import fishery


def trips_of(folder, rows, lengths=None, **filters):
    """`rows` need only what differs from one angler on a private boat in New York."""
    usual = {"date": "2022-06-15", "mode": "private", "state": "NY", "anglers": 1, "released": 0}
    table = pd.DataFrame([usual | row for row in rows]).rename_axis("trip_id")
    table.to_csv(folder / "trips.csv")
    if lengths is not None:
        pd.Series(lengths, name="length").explode().dropna().rename_axis("trip_id").to_csv(
            folder / "lengths.csv"
        )
        filters["trip_lengths"] = folder / "lengths.csv"
    return fishery.read_trips(folder / "trips.csv", species="cod", **filters)


def random_trips(folder, seed, count=150):
    """Two years in two states, under a bag of 4 and a minimum of 12 in that some anglers break."""
    rng = np.random.default_rng(seed)
    days = pd.date_range("2022-01-01", "2023-12-31")
    rows = [
        {
            "date": f"{days[rng.integers(len(days))]:%Y-%m-%d}",
            "state": rng.choice(["NY", "NJ"]),
            "mode": rng.choice(["private", "charter", "shore"]),
            "anglers": (anglers := rng.integers(1, 4)),
            "kept": (kept := min(rng.poisson(2.5 * anglers), 5 * anglers)),
            "released": rng.poisson(4),
            "expansion": rng.integers(1, 9),
            "pounds": 2.0 * kept if rng.random() < 0.7 else None,
        }
        for _ in range(count)
    ]
    lengths = [list(11 + rng.gamma(3, 1.5, row["kept"] * (rng.random() < 0.7))) for row in rows]
    return trips_of(folder, rows, lengths)


def written(folder, name, text):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def landings_of(folder, rows, **filters):
    pd.DataFrame(rows).to_csv(folder / "landings.csv", index=False)
    return fishery.read_landings(folder / "landings.csv", species="cod", **filters)


def monthly(rate, years=(2022, 2023, 2024), months=range(1, 13)):
    """Rows with so many pounds on each day of a year and month."""
    return [
        {"year": y, "month": m, "pounds": rate(y, m) * pd.Period(f"{y}-{m}").days_in_month}
        for y in years
        for m in months
    ]


def logbook_of(folder, trips):
    """Each trip is a date, a vessel and its pounds."""
    table = pd.DataFrame(trips, columns=["date", "vessel_id", "pounds"]).rename_axis("trip_id")
    table.assign(gear="line", species="cod").to_csv(folder / "logbook.csv")
    return fishery.read_logbook(folder / "logbook.csv", species="cod")


def steady(first="2022-01-01", last="2024-12-31", pounds=lambda day: 20):
    """Five vessels that land on every day."""
    return [(day, f"V{n}", pounds(day)) for day in pd.date_range(first, last) for n in range(5)]


def day(found):
    return f"{found:%b} {found.day}"
