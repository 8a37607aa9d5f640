"""Scenarios by year and by fleet, catches in numbers, and the stock that each fleet can catch."""

import numpy as np
import pytest

from fishmemo import fishery
from fishmemo.analyses.projections import exhibits
from fishmemo.errors import ParameterError
from fishmemo.inputs.fishery.outputs import read_with_source
from fishmemo.inputs.fishery.stocks import read_start
from support import ROOT, SHARED, needs_shared

STOCK = ROOT / "data/synthetic/amendment/stock.rdat"


def projected(scenario, assessment=STOCK, through=2029, **given):
    return fishery.project(
        assessment, through=through, draws=100, scenarios={"A": scenario}, **given
    )


def test_each_way_of_a_schedule_holds_until_the_next():
    schedule = {2028: {"f": 0.1}, 2025: {"landings": "500000 lb"}, 2026: {"landings": 600}}
    result = projected(schedule, abc_scenario="A")
    rows = result.projections.query("scenario == 'A'")
    assert rows["landings"][:3].tolist() == pytest.approx([500, 600, 600])
    assert rows["f"][3:].tolist() == pytest.approx([0.1, 0.1])
    assert result.advice["abc"].tolist() == pytest.approx(rows["landings"].tolist())
    assert "; from 2028, an F of 0.1." in result.described["rules"].iloc[-1]


@pytest.mark.parametrize(
    ("scenario", "message"),
    [
        ({2026: {"f": 0.1}}, "it starts in 2026, but the first year"),
        ({2025: {"f": 0.1}, 2030: {"f": 0}}, 'it gives 2030, which is after "through"'),
        ({2025: {"landing": 5}}, 'key "2025", key "landing": unknown key'),
        ({"f": 0.1, "fleet": "rod", "reduction": {"rod": 0.1}}, 'or else no "fleet"'),
        ({"f": 0.1, "reduction": {"rod": 0.1, "Rod": 0.2}}, "names one fleet twice"),
    ],
)
def test_what_is_refused(scenario, message):
    with pytest.raises(ParameterError, match=message):
        projected(scenario)


def test_fleets_change_by_their_own_shares():
    result = projected({"f": 0.3, "reduction": {"rod": "20%", "spear": "-50%"}})
    start, changed = result.start, result.harvests["A"][0].stock
    factors = changed.landed.max(axis=1) / start.stock.landed.max(axis=1)
    expected = [{"rod": 0.8, "spear": 1.5}.get(fleet, 1) for fleet in start.fleets]
    assert factors.tolist() == pytest.approx(expected)
    assert np.array_equal(changed.discarded, start.stock.discarded)
    assert (
        "landings down 20.0% in rod, and the F of landings up 50.0% in spear"
        in result.described["rules"][0]
    )


def test_the_fleets_land_their_f_times_the_biomass_available_to_them():
    result = projected({"f": 0.3})
    rows = result.available
    assert rows["year"].agg(["min", "max"]).tolist() == [2015, 2029]
    for amount, landed in (("biomass", "landings"), ("numbers", "landings_fish")):
        by_year = (0.3 * rows["fleet_f"] * rows[amount]).groupby(rows["year"]).sum()
        assert by_year.loc[2025:].tolist() == pytest.approx(result.projections[landed].tolist())


@needs_shared
def test_numbers_match_bams_own_projection_of_gag():
    path = SHARED / "outputs/bam-gag.rdat"
    own = read_with_source(path)[1].table("projection")
    ours = projected({"f": own["F.proj"].iloc[0]}, path, int(own["year"].max())).projections
    for column, theirs in (("landings_fish", "L.knum.proj"), ("dead_discards_fish", "D.knum.proj")):
        assert ours[column].tolist() == pytest.approx((1000 * own[theirs]).tolist(), rel=1e-4)


@needs_shared
def test_the_available_numbers_of_past_years_give_bams_own_landings_of_gag():
    """In the last years the fleet's selectivity is the projection's, so its catch is F times them."""
    path = SHARED / "outputs/bam-gag.rdat"
    contents = read_with_source(path)[1]
    series = contents.table("t.series").set_index("year").loc[2015:2019]
    rows = projected({"f": 0.2}, path).available.query("fleet == 'rGN'").set_index("year")
    ours = series["F.rGN"] * rows["numbers"].loc[2015:2019] / 1000
    assert ours.tolist() == pytest.approx(series["L.rGN.pr"].tolist(), rel=1e-3)


@needs_shared
def test_the_available_biomass_gives_the_last_landings_of_a_stock_of_two_sexes():
    """Stock Synthesis's simple model has one fleet, whose selectivity never changes."""
    start = read_start(SHARED / "outputs/ss3-simple-Report.sso")
    series = read_with_source(start.run.path)[1].table(
        "TIME_SERIES", ["yr", "era"], ["yr", "f:_1", "retain(b):_1"]
    )
    series = series.set_index("yr").loc[start.year - 10 : start.year - 1]
    available = projected({"f": 0.1}, start, start.year + 1).available[:10]
    # Its selectivity is by length, and stays below 1 at every age.
    ours = series["f:_1"].to_numpy() * available["fleet_f"] * available["biomass"]
    assert ours.tolist() == pytest.approx(series["retain(b):_1"].tolist(), rel=1e-3)


def test_the_advice_has_the_f_of_its_scenario_where_that_changes_some_fleets():
    result = projected({"f": 0.6, "reduction": {"rod": "90%"}}, abc_scenario="A")
    own = result.projections.query("scenario == 'A'")["f"]
    assert own.max() < 0.5 and result.advice["f"].tolist() == pytest.approx(own.tolist())


@needs_shared
def test_a_level_of_spr_whose_ssb_the_file_lacks_gets_a_target():
    """Gag's file has an F40, and no SSB at it."""
    results = [
        projected({"f": 0}, SHARED / "outputs/bam-gag.rdat", reference=x) for x in ("F35", "F40")
    ]
    assert 0 < results[0].thresholds.target < results[1].thresholds.target
    assert results[1].status.breached


def test_a_figure_s_caption_and_alt_text_speak_only_of_the_scenarios_drawn():
    scenarios = {f"F of 0.{x}": {"f": x / 10} for x in range(1, 10)}
    result = fishery.project(STOCK, through=2029, draws=100, scenarios=scenarios)
    names = result.projections["scenario"].unique()
    assert exhibits.scenarios_drawn(result).startswith("the first six of the ")
    assert exhibits.paths(result)["alt"].endswith(f"lowest under {names[5]}.")
    assert result.outcomes.set_index("scenario")["ssb"].idxmin() == "F of 0.9" != names[5]
