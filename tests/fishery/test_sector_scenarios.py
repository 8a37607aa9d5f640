"""What the stock feels of each sector's seasons and limits."""

import numpy as np
import pytest

from fishmemo import fishery
from fishmemo.errors import UserError
from support import ROOT

STOCK = ROOT / "data/synthetic/fishery/stock.rdat"
YEARS = (2025, 2026)
LIMITS = "year,acl,unit\n2025,300,klb\n2026,400,klb\n"


def seasons(*rows, unit="lb whole"):
    """Each row is an alternative, its landings, its dead discards and the forgone part of those."""
    lines = [f"{year},{','.join(map(str, row))},{unit}" for row in rows for year in YEARS]
    return "\n".join(["year,alternative,landings,dead_releases,forgone_dead_releases,unit", *lines])


@pytest.fixture
def projected(tmp_path):
    def projected(anglers, commercial=LIMITS, **given):
        tables = {"recreational": (["rod", "spear"], anglers), "commercial": ("trap", commercial)}
        sectors = {}
        for name, (fleets, text) in ((x, y) for x, y in tables.items() if y[1]):
            (tmp_path / f"{name}.csv").write_text(text)
            sectors[name] = {"fleets": fleets, "catches": tmp_path / f"{name}.csv"}
        given = {"p_star": 0.4, "through": 2026} | given
        return fishery.project(STOCK, draws=100, sectors=sectors, **given)

    return projected


def test_each_sector_takes_the_landings_and_the_dead_discards_in_its_table(projected):
    result = projected(seasons(("A", 800_000, 250_000, 100_000)))
    rows = result.projections.query("scenario == 'A'")
    assert rows["landings"].tolist() == pytest.approx([1100, 1200])
    assert rows["dead_discards_fish"].tolist() == pytest.approx([250_000] * 2)
    assert rows["p_overfishing"].isna().all()
    assert result.effects["abc"].tolist() == result.advice["abc"].tolist()


def test_the_catches_of_the_current_f_give_the_current_f_again(projected):
    usual = fishery.project(STOCK, through=2026, draws=100, scenarios={"A": {"f": "current"}})
    landed = (
        usual.available.query("year > 2024")
        .assign(pounds=lambda x: 1000 * usual.start.current_f * x["fleet_f"] * x["biomass"])
        .pivot_table("pounds", "year", "fleet")
    )
    dead = usual.projections.set_index("year")["dead_discards_fish"]
    anglers = landed.assign(landings=landed["rod"] + landed["spear"], dead_releases=dead, unit="lb")
    commercial = landed.assign(acl=landed["trap"], unit="lb")
    result = projected(anglers.to_csv(), commercial.to_csv())
    ours = result.projections.query("scenario != 'ABC'")
    for column in ("f", "ssb", "dead_discards"):
        assert ours[column].tolist() == pytest.approx(usual.projections[column].tolist())
    assert result.effects["spr"].tolist() == pytest.approx([usual.outcomes["spr"][0]] * 2)


def test_fish_that_a_closure_releases_cost_the_stock_what_landing_them_would(projected):
    result = projected(
        seasons(("Landed", 500_000, 0, 0), ("Dead", 300_000, 200_000, 200_000), unit="fish")
    )
    landed, dead = (result.effects.query("scenario == @x") for x in ("Landed", "Dead"))
    for column in ("removals", "spr"):
        assert dead[column].tolist() == pytest.approx(landed[column].tolist())
    assert (dead["landings"].to_numpy() < landed["landings"].to_numpy()).all()


def test_a_closed_season_still_has_its_dead_discards(projected):
    result = projected(seasons(("Shut", 0, 90_000, 0)), "year,acl,unit\n2025,0,lb\n2026,0,lb\n")
    rows = result.projections.query("scenario == 'Shut'")
    assert rows[["landings", "dead_discards_fish"]].to_numpy() == pytest.approx(
        np.array([[0, 90_000]] * 2)
    )


@pytest.mark.parametrize(
    ("anglers", "commercial", "notice"),
    [
        (seasons(("A", 2e6, 0, 0)), LIMITS, "Total landings are above the ABC"),
        (seasons(("A", 1e5, 2e6, 0)), LIMITS, "Total removals are above those that the ABC"),
        (seasons(("A", 9e8, 0, 0)), LIMITS, "cannot supply the catches of A"),
        (seasons(("A", 1, 0, 0), ("B", "", "", "")), LIMITS, "Not determined: B"),
        (seasons(("A", 1, 0, 0)), "", "No sector has trap"),
        (seasons(("A", 1e5, 2e6, 0)), LIMITS, "The SPR is below that at the MFMT"),
        (
            seasons(("A", 1, 5, 0), ("B", 1, "", "")),
            LIMITS,
            "B.** The table lacks the recreational dead discards of 2025",
        ),
    ],
)
def test_what_page_one_warns_of(projected, anglers, commercial, notice):
    assert notice in " ".join(projected(anglers, commercial).notices)


@pytest.mark.parametrize(
    ("anglers", "given", "message"),
    [
        (seasons(("A", 1, 0, 0)), {"through": 2027}, "its table has nothing for 2027"),
        (seasons(("A", 1, 0, 0)), {"p_star": None}, '"advice": needed to judge "sectors"'),
        (seasons(("A", 1, 0, 0), unit="lb gw"), {}, 'Set "whole_per_gutted"'),
        ("year,landings\n2025,1\n", {}, "it states no unit"),
        (
            "year,sector,acl,unit\n2025,commercial,1,lb\n2026,commercial,1,lb\n",
            {},
            'its table has the catches of the sector "commercial"',
        ),
        ("year,landings,discards,unit\n2025,1,5,lb\n", {}, 'in a column "dead_releases"'),
    ],
)
def test_what_is_refused(projected, anglers, given, message):
    with pytest.raises(UserError, match=message):
        projected(anglers, **given)


def test_catches_by_fishing_year_are_said_to_count_in_the_year_that_they_start(projected):
    table = "year,landings,year_starts,unit\n2025,9,July 1,klb\n2026,9,July 1,klb\n"
    said = " ".join(projected(table).notices)
    assert "recreational catches are for fishing years that start on July 1" in said


def test_adopted_advice_is_projected_as_the_abc(tmp_path):
    (file := tmp_path / "advice.csv").write_text("year,ofl,abc\n2025,2e6,9e5\n2026,2e6,1e6\n")
    result = fishery.project(STOCK, through=2026, draws=100, advice=file, advice_unit="lb")
    assert result.advice["abc"].tolist() == pytest.approx([900, 1000])
    assert "Our OFL for 2025 is" in " ".join(result.notices)


@pytest.mark.parametrize(("unit", "is_warned"), [("fish", True), ("lb whole", False)])
def test_alternatives_in_fish_are_said_to_land_the_same_sizes(projected, unit, is_warned):
    result = projected(seasons(("A", 300_000, 0, 0), ("B", 200_000, 0, 0), unit=unit))
    assert any("same sizes under every alternative" in x for x in result.notices) == is_warned
