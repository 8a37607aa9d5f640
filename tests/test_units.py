"""Amounts keep their units: typed, linked, or passed from a script."""

import json
import random
import re
from types import SimpleNamespace

import pytest

from fishmemo import fishery, units
from fishmemo.errors import ParameterError, UserError
from fishmemo.pipeline.link_checks import refuse_misread_tables
from fishmemo.pipeline.plan import make_plan
from fishmemo.pipeline.reports import Report
from fishmemo.render import inherited
from support import ROOT, code, md, parameters

# The pounds whole in one of each, with 1.25 lb whole to the pound gutted.
POUNDS_WHOLE = {
    "lb": 1,
    "lbs ww": 1,
    "lb gw": 1.25,
    "1000 lb": 1000,
    "klb gutted": 1250,
    "thousand pounds (whole weight)": 1000,
    "kg": 2.20462262185,
    "mt": 2204.62262185,
    "metric tons gutted": 2755.77827731,
}
SEASON = {"baseline_years": [2022, 2023, 2024], "year": 2026, "opens": "Apr 1"}
WEIGHING = {"whole_per_gutted": 1.25, "reported_weight": "whole"}
STOCK = ROOT / "data/synthetic/amendment/stock.rdat"


@pytest.fixture(scope="module")
def landings():
    return fishery.read_landings(ROOT / "data/synthetic/season/landings.csv", species="amber grunt")


def closing(landings, **amounts):
    return fishery.season_length(landings, **SEASON, **WEIGHING, **amounts).seasons["limit_met"][0]


@pytest.mark.parametrize(("spelling", "pounds"), POUNDS_WHOLE.items())
def test_each_spelling_has_its_weight(spelling, pounds):
    converter = units.Converter(units.in_form("pounds", "whole"), whole_per_gutted=1.25)
    assert converter.number("x", f"1,500 {spelling}") == pytest.approx(1500 * pounds)


@pytest.mark.parametrize("text", ["tons", "lb whole gutted", "fish gutted", "thousands", "m", ""])
def test_a_unit_that_could_mean_two_things_is_not_known(text):
    assert units.unit_of(text) is None


@pytest.mark.parametrize(
    ("amounts", "message"),
    [
        ({"catch_limit": "5 lb gw"}, 'Set "whole_per_gutted" to convert it'),
        ({"catch_limit": "5 fish", "limit_unit": "pounds"}, "Give it in lb whole"),
        ({"catch_limit": 5, "overage": "1 fish"}, 'parameter "overage": its unit is "fish"'),
        ({"catch_limit": "5 tons"}, "expected a number, alone or with a unit"),
        ({"catch_limit": "1,50 lb"}, "expected a number, alone or with a unit"),
        ({"catch_limit": "500.000 lb"}, "expected a comma, or no mark at all"),
        ({"catch_limit": "0 lb"}, "expected a number above 0"),
        ({"catch_limit": 5, "catch_target": "90%"}, "and not a percentage"),
        ({"catch_limit": 5, "catch_target": 0.9}, "and not a share, found 0.9"),
        ({"catch_limit": "227 mt", "overage": 20}, "20 needs its unit"),
        ({"catch_limit": 5, "catch_limit_unit": "mt"}, "write the unit after the number"),
        ({"catch_limit": "5 mt", "catch_limit_unit": "lb"}, '"catch_limit_unit": not used'),
        ({"catch_limit": 5, "whole_per_gutted": 0.85}, "expected a number of at least 1"),
    ],
)
def test_an_amount_that_cannot_be_converted_is_refused(landings, amounts, message):
    with pytest.raises(ParameterError, match=re.escape(message)):
        fishery.season_length(landings, **SEASON, **amounts)


def test_a_limit_in_fish_makes_the_season_one_of_fish(landings):
    stated = fishery.season_length(landings, **SEASON, catch_limit="200 thousand fish")
    bare = fishery.season_length(landings, **SEASON, catch_limit=200_000, limit_unit="fish")
    assert stated.seasons.equals(bare.seasons)


def test_every_question_converts_its_limit():
    data = ROOT / "data/synthetic"
    trips = fishery.read_trips(data / "mrip", species="amber grunt")
    relation = {"a": 0.000542, "b": 3}
    found = fishery.harvest_reduction(trips, weight_length=relation, catch_limit="400 klb")
    assert (found.target.catch_limit, found.target.unit) == (400_000, "pounds")

    survey = fishery.read_trips(data / "bag-increase/survey.csv", species="black sea bass")
    bags = {"current_bag": 5, "bag_limits": [7], "legal_share": 0, "whole_per_gutted": 1.25}
    assert fishery.bag_increase(survey, **bags, catch_limit="4 klb gw").catch_limit == 5000

    scenarios = {"A": {"landings": "400,000 lb gutted"}, "B": {"landings": 500}}
    settings = {"through": 2026, "draws": 100, "whole_per_gutted": 1.25}
    landed = fishery.project(STOCK, scenarios=scenarios, **settings).outcomes["landings"]
    assert landed.tolist() == pytest.approx([500, 500])


@pytest.fixture(scope="module")
def logbook():
    path = ROOT / "data/synthetic/discards/logbook.csv"
    return fishery.read_logbook(path, species="vermilion snapper")


def test_trip_limits_are_converted_to_the_pounds_of_the_results(logbook):
    def seasons(limit, today, step):
        return fishery.trip_limits(
            logbook,
            whole_per_gutted=1.25,
            catch_limit=30_000,
            trip_limits=limit,
            current_trip_limit=today,
            step_down={"at": 0.5, "limit": step},
        ).seasons

    assert seasons("500 lb ww", "1 klb ww", "100 lb gw").equals(seasons(400, 800, 100))


def test_trip_limits_that_say_fish_are_limits_in_fish(logbook):
    stated = fishery.trip_limits(logbook, trip_limits="200 fish", mean_weight="0.45359237 kg")
    bare = fishery.trip_limits(logbook, trip_limits=200, limit_unit="fish", mean_weight=1)
    assert stated.reductions["name"][1] == "200\u00a0fish"
    assert stated.reductions["landings"].tolist() == pytest.approx(bare.reductions["landings"])


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        ({"trip_limits": [300, "200 kg"]}, "300 needs its unit"),
        ({"trip_limits": "200 kg", "current_trip_limit": 500}, "500 needs its unit"),
        ({"trip_limits": ["30 fish", "200 lb"]}, 'its unit is "lb", and "fish" is needed'),
        ({"trip_limits": "30 fish", "limit_unit": "pounds"}, "Give it in lb whole"),
        ({"trip_limits": "100 fish", "current_trip_limit": 500}, "500 needs its unit"),
        ({"trip_limits": [300, "300 lb"]}, "expected each value once"),
    ],
)
def test_trip_limits_in_mixed_units_are_refused(logbook, limits, message):
    with pytest.raises(ParameterError, match=message):
        fishery.trip_limits(logbook, **limits, mean_weight=2)


def test_a_threshold_is_converted_to_the_unit_of_the_spawning_stock():
    def threshold(msst, unit):
        return fishery.stock_status(STOCK, msst=msst, ssb_unit=unit).overfished.threshold

    assert threshold("2,000,000 kg", "mt") == pytest.approx(2000)
    assert threshold("12 billion eggs", "Billion eggs") == 12
    with pytest.raises(ParameterError, match='the assessment\'s is "eggs", so it cannot be'):
        threshold("5 mt", "eggs")
    with pytest.raises(ParameterError, match="so it cannot be converted"):
        threshold("5 mt gutted", "mt")


def planned(workspace, settings, cell="x: list[Positive] = []"):
    imports = code(
        "from pathlib import Path\n"
        "from fishmemo.parameters import Amount, PastAmount, Positive, StockSize"
    )
    workspace.notebook(imports, parameters(cell), settings=settings)
    return make_plan(Report(workspace.root, workspace.root / "params/test/memo.yaml"))


@pytest.mark.parametrize(
    "typed", ["[350,000]", "[5, 1,050]", "[350,000 lb]", "[1,500 lb]", "[1,200,000]"]
)
def test_thousands_in_a_list_that_cannot_be_two_numbers_are_refused(workspace, typed):
    with pytest.raises(UserError, match="separates two items. For one number, write"):
        planned(workspace, f"x: {typed}", "x: list[PastAmount] = []")


def test_thousands_in_a_list_that_could_be_two_numbers_get_a_warning(workspace):
    plan = planned(workspace, "x: [1,500]")
    assert plan.values["x"] == [1, 500]
    assert '"1,500" is read as separate items' in plan.warnings[0]
    assert not planned(workspace, "x: [1, 500]").warnings
    assert planned(workspace, "x: [111,087]", "x: list[int] = []").values["x"] == [111, 87]


def test_a_typed_percentage_is_no_amount(workspace):
    with pytest.raises(UserError, match="and not a percentage, found 10%"):
        planned(workspace, "x: 10%", "x: PastAmount = 0")


def save(workspace, value, unit, column="x"):
    """The files that a memorandum `first` leaves, which saves one number."""
    workspace.notebook(parameters("x: int = 0"), name="first")
    workspace.write("reports/test/first/tables/t.csv", f"{column}\n{value!r}\n")
    resource = {"path": "tables/t.csv", "schema": {"fields": [{"name": column, "unit": unit}]}}
    workspace.write("reports/test/first/datapackage.json", json.dumps({"resources": [resource]}))


@pytest.mark.parametrize("seed", range(12))
def test_a_season_closes_on_one_day_whatever_units_its_inputs_are_in(workspace, landings, seed):
    chance = random.Random(seed)
    limit, overage = chance.uniform(3e5, 9e5), chance.uniform(0, 1e5)
    saved_in, asked_in, typed_in = (chance.choice(list(POUNDS_WHOLE)) for _ in range(3))
    save(workspace, limit / POUNDS_WHOLE[saved_in], saved_in)
    # A link may ask for another unit on the way, if it needs no factor.
    forms = {units.unit_of(x).form for x in (saved_in, asked_in)}
    asking = f", unit: {asked_in}" if len(forms) == 1 or asked_in in ("lb", "kg") else ""
    settings = (
        f"catch_limit: {{from: first, table: t, column: x{asking}}}\n"
        f"overage: {overage / POUNDS_WHOLE[typed_in]:,.9f} {typed_in}"
    )
    values = planned(workspace, settings, "catch_limit: Amount = 1\noverage: PastAmount = 0").values
    assert closing(landings, **values) == closing(landings, catch_limit=limit, overage=overage)


def test_a_link_to_a_bare_number_is_converted_to_the_unit_that_it_names(workspace):
    save(workspace, 1.5, "thousand lb whole")
    link = "x: {from: first, table: t, column: x, unit: %s}"
    assert planned(workspace, link % "lb", "x: float = 0").values["x"] == 1500
    with pytest.raises(UserError, match='cannot convert to "lb gutted"'):
        planned(workspace, link % "lb gutted", "x: float = 0")


def test_a_link_to_a_spawning_stock_keeps_a_unit_that_we_do_not_know(workspace):
    save(workspace, 1.5, "1E10 eggs")
    link = "x: {from: first, table: t, column: x}"
    assert planned(workspace, link, "x: StockSize = 1").values["x"] == "1.5 1E10 eggs"


def save_landings(workspace, pounds, unit, covers=None, **more):
    """Two years of 1,000 of the `unit` in each wave, in the column that `pounds` names."""
    save(workspace, 0, "")
    others = "".join(f",{value}" for value, _ in more.values())
    rows = [f"{year},{wave},1000{others}" for year in (2022, 2023) for wave in range(1, 7)]
    header = ",".join(["year", "wave", pounds, *more])
    workspace.write("reports/test/first/tables/t.csv", "\n".join([header, *rows]))
    fields = [{"name": x, "unit": y} for x, (_, y) in {pounds: (0, unit), **more}.items()]
    resource = {"path": "tables/t.csv", "schema": {"fields": fields}}
    package = {"resources": [resource], "covers": covers or {}}
    workspace.write("reports/test/first/datapackage.json", json.dumps(package))


def linked_landings(workspace, where="", **given):
    plan = planned(workspace, f"x: {{from: first, table: t{where}}}", "x: Path | None = None")
    return fishery.read_landings(workspace.root / plan.values["x"], species="gag", **given).rows


@pytest.mark.parametrize("where", ["", ", where: {year: 2023}"])
def test_a_linked_table_is_converted_by_its_reader(workspace, where):
    save_landings(workspace, "pounds", "klb", releases=(2, "thousand fish"), pse=(0.1, "share"))
    rows = linked_landings(workspace, where)
    assert rows[["pounds", "releases", "pse"]].drop_duplicates().to_numpy().tolist() == [
        [1e6, 2000, 10]
    ]


def test_a_column_that_is_renamed_to_pounds_is_converted_too(workspace):
    save_landings(workspace, "landed", "kg")
    rows = linked_landings(workspace, columns={"pounds": "Landed"})
    assert rows["pounds"].tolist() == pytest.approx([2204.6226] * 12)


def test_a_linked_column_of_fish_is_not_read_as_pounds(workspace):
    save_landings(workspace, "pounds", "fish")
    with pytest.raises(UserError, match='column "pounds": its unit is "fish", which cannot be'):
        linked_landings(workspace)


def after_reading(workspace, settings, converted, unused=()):
    cell = "x: Path | None = None\nrecorded_weight: str = 'whole'"
    plan = planned(workspace, "x: {from: first, table: t}\n" + settings, cell)
    file = str(plan.values["x"])
    run = SimpleNamespace(unused_columns={file: dict.fromkeys(unused)}, converted={file: converted})
    return refuse_misread_tables(plan, run)


def test_gutted_pounds_in_a_linked_table_are_not_read_as_whole(workspace):
    save_landings(workspace, "pounds", "lb gutted")
    assert after_reading(workspace, "recorded_weight: gutted", {"pounds": "gutted"}) is None
    with pytest.raises(UserError, match='read as whole. Set "recorded_weight: gutted"'):
        after_reading(workspace, "", {"pounds": "gutted"})


def test_a_column_that_its_reader_cannot_convert_is_refused_unless_it_is_unused(workspace):
    save_landings(workspace, "amount", "thousand fish")
    assert after_reading(workspace, "", {}, unused=["amount"]) is None
    with pytest.raises(UserError, match='"amount" in thousand fish, and its reader cannot convert'):
        after_reading(workspace, "", {})


ON_SCALES = (
    "catch_limit: Amount = 1\noverage: PastAmount = 0\n"
    "limit_scale: str | None = None\nlandings_scale: str | None = None"
)
ON_FES = "{from: first, table: t, column: pounds, where: {year: 2023, wave: 1}}"


def test_a_linked_limit_on_another_survey_scale_asks_for_the_ratio(workspace, landings):
    save_landings(workspace, "pounds", "klb", covers={"scale": "FES"})
    values = planned(workspace, f"catch_limit: {ON_FES}\nlandings_scale: CHTS", ON_SCALES).values
    with pytest.raises(
        ParameterError, match='"scale_ratio": needed, since the landings are in CHTS'
    ):
        closing(landings, **values)
    assert closing(landings, **values, scale_ratio=2) == closing(landings, catch_limit=500_000)


@pytest.mark.parametrize(
    "settings",
    [
        f"catch_limit: {ON_FES}\nlimit_scale: CHTS",
        f"overage: {ON_FES}\nlandings_scale: CHTS",
        f"overage: {ON_FES}\nlandings_scale: FES\nlimit_scale: CHTS",
    ],
)
def test_a_linked_amount_is_not_taken_to_be_on_another_scale(workspace, settings):
    save_landings(workspace, "pounds", "lb", covers={"scale": "FES"})
    with pytest.raises(UserError, match="scale FES, and here it would be taken as CHTS"):
        planned(workspace, settings, ON_SCALES)


def test_a_link_takes_the_unit_of_its_own_row(workspace):
    save(workspace, 0, "")
    workspace.write("reports/test/first/tables/t.csv", "sector,x\ncommercial,5\nsurvey,7\n")
    field = {"name": "x", "units_by": {"sector": {"commercial": "kg", "survey": "fish"}}}
    package = {"resources": [{"path": "tables/t.csv", "schema": {"fields": [field]}}]}
    workspace.write("reports/test/first/datapackage.json", json.dumps(package))
    link = "x: {from: first, table: t, column: x, where: {sector: %s}}"
    assert planned(workspace, link % "commercial", "x: Amount = 1").values["x"] == "5 kg"
    assert planned(workspace, link % "survey", "x: Amount = 1").values["x"] == "7 fish"


@pytest.mark.parametrize(
    ("where", "year", "period"),
    [
        ("all", None, "2022\u20132024 together"),
        (2023, 2023, ""),
        (3, None, "wave 3 of 2022\u20132024 together"),
    ],
)
def test_a_link_knows_a_total_of_years_and_a_part_of_one(workspace, where, year, period):
    save(workspace, 0, "")
    workspace.write(
        "reports/test/first/tables/t.csv", "by,group,x\nall,all,9\nyear,2023,3\nwave,3,1"
    )
    field = {"name": "x", "unit": "fish", "years": [2022, 2023, 2024]}
    package = {"resources": [{"path": "tables/t.csv", "schema": {"fields": [field]}}]}
    workspace.write("reports/test/first/datapackage.json", json.dumps(package))
    link = f"x: {{from: first, table: t, column: x, where: {{group: {where}}}}}"
    (found,) = planned(workspace, link, "x: Amount = 1").links
    assert (found.year, found.period) == (year, period)


def test_a_share_is_no_amount(workspace):
    save(workspace, 0.2, "share")
    with pytest.raises(UserError, match='expected fish or a weight, but the link is in "share"'):
        planned(workspace, "x: {from: first, table: t, column: x}", "x: Amount = 1")


PLAIN_LINK = {
    **{"parameter": "x", "source": "a/b", "column": "c", "unit": "klb", "species": "Gag"},
    **{"is_amount": True, "names_unit": False, "is_past": False, "lacking": "", "scale": "FES"},
    **{"year": 2026, "for_year": None, "period": ""},
}


def table(**column_units):
    whole = {"column": "", "unit": "", "is_amount": False, "year": None, "path": "t.csv"}
    return whole | {"column_units": column_units}


@pytest.mark.parametrize(
    ("link", "given", "warnings"),
    [
        ({}, {}, []),
        ({}, {"species": "red drum"}, ["A value for another species"]),
        ({"unit": "short tons"}, {}, ["A unit could not be checked"]),
        ({"is_amount": False}, {}, ["A unit was not converted"]),
        ({"is_amount": False, "names_unit": True}, {}, []),
        ({"is_amount": False, "unit": "share", "year": 2020}, {}, []),
        ({"is_amount": False, "unit": ""}, {"x_unit": None}, ["A unit could not be checked"]),
        ({"is_amount": False, "year": 2030}, {"x_unit": "lb"}, ["A value for another year"]),
        ({"for_year": 2025}, {}, ["A value for another year"]),
        ({"is_past": True, "year": 2025}, {}, []),
        ({"period": "month 6"}, {}, ["An amount that is not one year's"]),
        ({"period": "month 6", "unit": "share", "is_amount": False}, {}, []),
        (table(pounds="lb gutted"), {}, ["A table was not converted"]),
        (table(pounds="lb whole"), {}, []),
        (table(releases="thousand fish"), {}, ["A table was not converted"]),
        (table(releases="thousand fish") | {"path": "read.csv"}, {}, []),
        ({"is_past": True}, {}, ["A value for another year"]),
    ],
)
def test_page_one_warns_of_a_link_that_may_not_fit(link, given, warnings):
    provenance = {
        "links": [PLAIN_LINK | link],
        "parameters": {"year": 2026, "species": "gag"} | given,
        "tables_read": ["read.csv"],
    }
    found = [x["text"] for x in inherited.notices(provenance, {}, []) if not x.get("routine")]
    assert [text.split(".**")[0].strip("*") for text in found] == warnings


PASSING_ON = """\
import pandas as pd
from fishmemo import memo, units
number = units.Converter(units.unit_of(unit)).number("x", x)
table = pd.DataFrame({"year": [2026], "x": [number], "bare": [600]})
memo.table(table, "t", "X.", rows={"year": "Year"}, values={"x": "X"}, units={"x": unit})
memo.notice(warning or [], banner=banner)
memo.describe(years=[2026], lacking="" if warning else "wave 1")
"""


@pytest.mark.slow
def test_a_chain_of_memoranda_carries_the_unit_the_year_and_the_warnings(copy, landings):
    cells = [
        code("from fishmemo.fishery import types"),
        parameters('x: types.Amount = 1\nunit: str = ""\nwarning: str = ""\nbanner: str = ""'),
        md("# It\n\nSee @tbl-t."),
        code(PASSING_ON),
    ]
    secret = "warning: One vessel (@tbl-t).\nbanner: Not for release"
    copy.notebook(*cells, name="a", settings=f"x: 600,000 lb\nunit: mt\n{secret}")
    copy.notebook(*cells, name="b", settings="x: {from: a, table: t, column: x}\nunit: lb")
    copy.write(
        "params/test/memo.yaml",
        "notebook: season_length\nspecies: amber grunt\nyear: 2027\nopens: Apr 1\n"
        "landings: data/synthetic/season/landings.csv\nbaseline_years: [2022, 2023, 2024]\n"
        "catch_limit: {from: b, table: t, column: x}\noverage: {from: b, table: t, column: bare}",
    )
    copy.build("params/test/memo.yaml")
    report = copy.report()
    expected = fishery.season_length(
        landings, **SEASON | {"year": 2027}, catch_limit=600_000, overage=600
    ).seasons["limit_met"][0]
    assert report.table("seasons")["limit_met"][0] == f"{expected:%Y-%m-%d}"
    assert all("Not for release" in page for page in report.pages)
    first = report.pages[0]
    assert "From test/a: One vessel (Table 1 there)." in first
    assert "where it is for 2026. Here it is used for 2027." in first
    assert first.count("A value for another year") == first.count("could not be checked") == 1
    assert "whose results lack wave 1. Here it is used as if" in first
    assert 'href="../test/b.html#tbl-t"' in report.html


SAVING_LANDINGS = """\
import pandas as pd
from fishmemo import memo
rows = [{"year": year, "wave": wave, "pounds": 61} for year in (2022, 2023) for wave in range(1, 7)]
memo.table(pd.DataFrame(rows), "t", "Landings.", rows=["year", "wave"], units={"pounds": "klb gw"})
"""


@pytest.mark.slow
def test_a_season_from_a_linked_table_of_thousands_of_gutted_pounds(copy):
    copy.notebook(parameters("x: int = 0"), md("# It\n\nSee @tbl-t."), code(SAVING_LANDINGS))
    season = (
        "notebook: season_length\nspecies: gag\nlandings: {from: memo, table: t}\nyear: 2025\n"
        "baseline_years: [2022, 2023]\ncatch_limit: 152500\nopens: January 1\n"
    )
    copy.write("params/test/season.yaml", season)
    refused = copy.run("report", "params/test/season.yaml", "--format", "html")
    assert 'Set "recorded_weight: gutted"' in refused.stderr
    copy.write("params/test/season.yaml", season + "recorded_weight: gutted")
    copy.build("params/test/season.yaml", "--format", "html")
    # Two and a half waves of 61,000 lb end halfway through the 61 days of May and June.
    assert "May 31" in copy.report("test/season").provenance["headline"].replace("\u00a0", " ")
