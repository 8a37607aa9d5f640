"""The reproductions' verdicts can turn, and page one says what their authors said."""

import pandas as pd
import pytest

from fishmemo.analyses.discards.outcomes import trip_ratios

HOLDS, IN_PART, FAILS, UNCHECKED = "holds", "holds in part", "does not follow", "cannot be checked"
PARAMETERS = "the parameter file"
SLIPS = (PARAMETERS, "as_published: false", "as_published: true")


def added(line):
    return (PARAMETERS, "notebook:", f"{line}\nnotebook:")


def halved(f_by_gear):
    return (f_by_gear.set_index("age") / 2).reset_index()


def as_the_text_has_it(projections):
    """Raise the usual method's landings, so that it leads by 31,000 and 63,000 fish."""
    missing = projections["method"].map({"by_trip": 31000 - 22830, "by_angler": 63000 - 53800})
    headboats = projections.eval("source == 'headboat' and bag_limit == 10")
    return projections.assign(landings=projections["landings"] + headboats * missing.fillna(0))


# For each memorandum: a change to an input, and the verdicts that it turns, by their numbers.
# A change is a file, a text in it and what replaces that, or a file and a function of its table.
TURNS = {
    "south/red-drum-bag-size": [
        (added("release_mortality: 0.2"), {2: IN_PART, 3: FAILS}),
        (("2001/south/fishing_mortality.csv", halved), {1: FAILS, 4: FAILS}),
    ],
    "north/red-drum-bag-size": [
        (added("as_published: true"), {3: HOLDS, 4: HOLDS}),
        (("2001/north/fishing_mortality.csv", halved), {1: FAILS, 2: FAILS, 5: FAILS}),
    ],
    "south/red-drum-sca": [
        ((PARAMETERS, "target_spr: 40%", "target_spr: 60%"), {1: IN_PART}),
        # An F below natural mortality still reaches this threshold, but not the panel's F.
        ((PARAMETERS, "threshold_spr: 30%", "threshold_spr: 26%"), {3: FAILS}),
    ],
    "north/red-drum-sca": [
        ((PARAMETERS, "max_age: 62", "max_age: 12"), {3: FAILS}),
        ((PARAMETERS, "target_spr: 40%", "target_spr: 50%"), {1: IN_PART}),
    ],
    "coastwide/red-drum-1989": [
        (SLIPS, {4: HOLDS}),
        ((PARAMETERS, "{m: 0.44, z: 1.81}, {m: 0.93, z: 1.81}, {m: 0.44, z: 1.32}", "{m: 0.44, z: 0.46}, {m: 0.93, z: 0.95}, {m: 0.44, z: 0.47}"), {1: FAILS, 2: FAILS, 3: IN_PART}),
    ],
    "south/gag-discards": [
        (SLIPS, {4: UNCHECKED}),
        (("2008/gag/draws.csv", lambda x: x.assign(catch=1.5 * x["catch"])), {1: FAILS, 2: FAILS, 3: FAILS}),
    ],
    "south/vermilion-discards": [
        (SLIPS, {2: UNCHECKED, 3: UNCHECKED}),
        ((PARAMETERS, "\nrelease_mortality: 40%", "\nrelease_mortality: 30%"), {1: FAILS}),
    ],
    "south/black-sea-bass-bag-increase": [
        (("increase/projections.csv", lambda x: x.assign(pounds=x["pounds"] * x["bag_limit"] / 5)), {1: FAILS, 3: FAILS}),
        (("increase/at_age.csv", lambda x: x.assign(abundance=1e6)), {2: FAILS}),
        (("increase/projections.csv", as_the_text_has_it), {4: UNCHECKED}),
    ],
}  # fmt: skip


def change_input(workspace, key, file, *change):
    (path,) = workspace.root.glob(f"params/{key}.yaml" if file == PARAMETERS else f"data/*{file}")
    if callable(change[0]):
        table = pd.read_csv(path, dtype=str if path.stem == "printed" else None)
        change[0](table).to_csv(path, index=False)
    else:
        assert change[0] in path.read_text("utf-8")
        workspace.write(path, path.read_text("utf-8").replace(*change))


@pytest.mark.parametrize("key", TURNS)
def test_every_finding_with_a_test_has_a_change_that_turns_it(shipped, key):
    findings = shipped(key).table("findings").set_index("finding")
    turned = {number: x for _, verdicts in TURNS[key] for number, x in verdicts.items()}
    assert set(turned) == set(findings.index[findings["basis"] != "nothing computed"])
    assert all(findings["verdict"][number] != verdict for number, verdict in turned.items())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "change", "turned"), [(key, *turn) for key, turns in TURNS.items() for turn in turns]
)
def test_a_changed_input_turns_a_verdict(copy, key, change, turned):
    change_input(copy, key, *change)
    copy.build(f"params/{key}.yaml", "--format", "html")
    findings = copy.report(key).table("findings").set_index("finding")
    assert findings["verdict"][list(turned)].to_dict() == turned
    assert findings["reason"][findings["verdict"] != HOLDS].notna().all()
    if "as_published: true" in str(change):
        assert findings["reason"][list(turned)].str.contains("repeats the document's slip").all()
    index = (copy.root / "reports/index.html").read_text("utf-8")
    for number, verdict in turned.items():
        assert f"<strong>{verdict.capitalize()}:</strong> {findings['claim'][number][:20]}" in index


@pytest.mark.parametrize(
    ("key", "phrases"),
    [
        ("south/red-drum-sca", ["very uncertain", "its SPR useful only as trends", "from 10% to 97%, which includes the threshold", "likely that SPR is above"]),
        ("north/red-drum-sca", ["falls below the threshold", "SPR is 34%", "over 27 in since 1999"]),
        ("south/gag-discards", ["four worked examples", "96% effective", "87% effective", "are not available", "six years of landings by five", "assumes no change in fishing behavior"]),
        ("south/vermilion-discards", ["worked examples", "are not available", "assumes no change in fishing behavior"]),
        ("south/red-drum-bag-size", ["Florida keeps its stricter rules"]),
        ("north/red-drum-bag-size", ["at least 22 in may be necessary"]),
        ("coastwide/red-drum-1989", ["lasted for 50 to 60 years", "35,700 adults", "sparse data"]),
        ("south/black-sea-bass-bag-increase", ["63,000 fish 53,800 fish", "the fish gained"]),
    ],
)  # fmt: skip
def test_page_one_has_the_authors_caveats(shipped, key, phrases):
    first = shipped(key).pages[0]
    assert [phrase for phrase in phrases if phrase not in first] == []


def test_three_of_the_five_printed_series_fit_columns_shifted_by_one(shipped):
    series = {}
    for fish in ("gag", "vermilion"):
        for case, rows in shipped(f"south/{fish}-discards").table("trip-ratios").groupby("case"):
            series[fish, case] = rows
    # McGovern (2008), Tables 7, 8, 14, 17 and 20: the 40% and 60% columns over the 20% column.
    printed = {
        ("vermilion", "commercial quota"): [143839 / 177554, 105598 / 177554],
        ("gag", "commercial closed season"): [11815 / 14578, 8710 / 14578],
        ("gag", "headboat closed season"): [3200 / 3980, 2341 / 3980],
        ("gag", "commercial quota"): [15244 / 20456, 11733 / 20456],
        ("gag", "MRFSS closed season"): [140 / 177, 131 / 177],
    }
    assert {name: rows["ratio"].tolist() for name, rows in series.items()} == {
        name: pytest.approx(ratios) for name, ratios in printed.items()
    }
    assert [series[name]["gap_shifted"].max() < 0.02 for name in printed] == [1, 1, 1, 0, 0]
    assert all(rows["gap_labeled"].max() > 0.02 for rows in series.values())


def test_a_catch_that_falls_with_the_trips_is_as_labeled():
    shares = pd.Series([0, 0.1, 0.25, 0.5])
    ratios = trip_ratios(pd.DataFrame({"case": "a", "trip_reduction": shares, "catch": 1 - shares}))
    assert ratios["gap_labeled"].tolist() == pytest.approx([0, 0])
    assert ratios["shifted"].tolist() == [0.9, 0.75]
