"""Each row of a file of landings is counted once, or is said to be left out."""

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.errors import UserError
from fishmemo.exchange import Routine
from fishmemo.inputs.subtotals import subtotals
from support import SHARED, needs_shared

MONITORING = "YEAR,WAVE,SUB_REG,NEW_STA,FL_REG,NEW_MODEN,NEW_COM,AB1,B2,lbsest_SECwwt\n"
YEARLY = "Year,State,NMFS Name,Pounds,Dollars,Confidentiality,Collection\n"


@pytest.fixture
def read(tmp_path):
    def from_text(text, species="scup", **chosen):
        text = text if isinstance(text, str) else text.to_csv(index=False)
        (path := tmp_path / "landings.csv").write_text(text, encoding="utf-8")
        return fishery.read_landings(path, species=species, **chosen)

    return from_text


def by_group(column, seed=1, **sums):
    """A year of four groups' landings, and groups that add some of them up."""
    pounds = np.random.default_rng(seed).integers(500, 9000, (12, 4))
    wide = pd.DataFrame(pounds, pd.Index(range(1, 13), name="month"), list("abcd"))
    wide = wide.assign(**{name: wide[list(parts)].sum(axis=1) for name, parts in sums.items()})
    return wide.rename_axis(columns=column).stack().reset_index(name="pounds").assign(year=2020)


@pytest.mark.parametrize("parts", ["abcd", "ab", "bcd"])
def test_a_subtotal_is_found_by_its_arithmetic_whatever_its_name(read, parts):
    rows = by_group("gear", fleet=parts)
    with pytest.raises(UserError, match=r'column "gear": the gear "fleet" adds up other rows'):
        read(rows)
    for gears in (["fleet"], list(parts)):
        pounds = read(rows, gears=gears).rows["pounds"].sum()
        assert pounds == rows["pounds"][rows["gear"] == "fleet"].sum()
    assert "may count twice" in read(rows, gears=["fleet", "b"]).cautions[-1]


def test_a_subtotal_is_found_through_rounding_and_a_withheld_part(read):
    rows = by_group("gear", fleet="abcd").astype({"pounds": object})
    rows.loc[rows["gear"] == "fleet", "pounds"] += 1
    rows.loc[0, "pounds"] = "*"
    with pytest.raises(UserError, match="adds up other rows"):
        read(rows)


@pytest.mark.parametrize("parts", ["abcd", "ab"])
@pytest.mark.parametrize("flaw", ["one cell", "a part left out", "rounded", "some periods"])
def test_a_subtotal_is_found_in_a_table_with_flaws(parts, flaw):
    rows = by_group("gear", fleet=parts)
    if flaw == "one cell":
        rows.loc[4, "pounds"] -= 500
    elif flaw == "a part left out":
        rows = rows.drop([0, 6])
    elif flaw == "rounded":
        rows["pounds"] = rows["pounds"].round(-2)
    else:
        rows = rows[(rows["gear"] != "fleet") | (rows["month"] > 8)]
    assert subtotals(rows, "gear", ["month"], "pounds") == {"fleet": list(parts)}


@pytest.mark.parametrize(
    ("name", "is_sum"),
    [
        *((name, True) for name in ("Hook subtotal", "All hook gears", "Gulfwide")),
        *((name, False) for name in ("All other gears", "Trap and pot combined", "Allison")),
    ],
)
def test_a_name_alone_can_mark_a_sum(name, is_sum):
    rows = pd.DataFrame({"year": 2020, "gear": ["handline", name], "pounds": [5, 900]})
    assert bool(subtotals(rows, "gear", ["year"], "pounds")) == is_sum


def test_the_monitoring_files_totals_are_refused_and_its_repeats_get_a_warning(read):
    head, row = "YEAR,WAVE,NEW_STA,NEW_COM,AB1,NEW_AREAN,DS\n", "2022,3,FLW,scup,5,"
    with pytest.raises(UserError, match='the area "all" adds up other rows'):
        read(f"{head}{row}Ocean>10mi,MRIP\n{row}All,MRIP\n")
    with pytest.raises(UserError, match='row 3, column "DS": "Total" adds up'):
        read(f"{head}{row}Inshore,MRIP\n{row}Inshore,Total\n")
    assert "may count twice" in read(head + f"{row}Inshore,MRIP\n" * 2).cautions[0]
    assert read(f"{head}{row}Inshore,MRIP\n{row}Inshore,SRHS\n").cautions == []


@pytest.mark.parametrize("seed", range(20))
def test_groups_that_are_no_sum_are_left_alone(seed):
    assert subtotals(by_group("gear", seed), "gear", ["month"], "pounds") == {}


def test_a_logbook_with_a_row_for_each_whole_trip_is_refused(tmp_path):
    rows = by_group("species", catch="abcd").rename(columns={"month": "trip_id"})
    rows.assign(date="2020-01-15", gear="line").to_csv(path := tmp_path / "book.csv", index=False)
    with pytest.raises(UserError, match=r'row 6, column "species": .* would count twice'):
        fishery.read_logbook(path, species="a")


def test_a_filter_names_what_it_leaves_out_and_warns_of_what_may_overlap(read):
    rows = "".join(f"2020,1,{x},{n}\n" for n, x in enumerate(["private", "shore", "pvt/rental"], 5))
    odd, plain = read(f"year,month,mode,pounds\n{rows}", modes="private").cautions
    assert '"pvt/rental", some of which may be those of private' in odd
    assert plain == 'The filter "modes" leaves out the landings of "shore".'
    assert isinstance(plain, Routine)
    assert not isinstance(odd, Routine)


def test_louisianas_private_and_shore_anglers_count_as_private(read):
    text = f"{MONITORING}2022,3,7,LA,,Priv/Shore,scup,5,0,500\n2022,3,7,AL,,Priv,scup,2,0,200\n"
    found = read(text, modes="private")
    assert found.rows["pounds"].sum() == 700
    assert "In Louisiana, the private and shore landings of 2022" in found.cautions[0]


def test_the_keys_go_to_the_subregion_that_is_asked_for(read):
    places = {"6,FLE,4": 1000, "7,FLW,3": 300, "7,FLW,2": 20}
    text = MONITORING + "".join(f"2022,1,{x},Priv,scup,1,0,{lb}\n" for x, lb in places.items())

    def pounds(subregion, keys):
        return read(text, subregion=subregion, monroe_county=keys).rows["pounds"].sum()

    assert (pounds("South Atlantic", "South Atlantic"), pounds("Gulf", "South Atlantic")) == (
        1300,
        20,
    )
    assert (pounds("South Atlantic", "Gulf"), pounds("Gulf", "Gulf")) == (1000, 320)


def test_a_grid_gives_one_species(read):
    text = "Species,Year,Jan,Feb,Mar\nCod,2021,7,oops,9\nScup,2021,1,2,3\n"
    assert read(text).rows["pounds"].tolist() == [1, 2, 3]
    with pytest.raises(UserError, match='no "tautog"'):
        read(text, species="tautog")
    with pytest.raises(UserError, match='row 2, column "Feb"'):
        read(text, species="cod")


@pytest.mark.parametrize(
    ("header", "years"),
    [
        ("Year,Nov,Dec,Jan", [2021, 2021, 2022]),
        ("Year,Jan,Feb,Mar", [2021, 2021, 2021]),
        ("Year,Apr,Aug,Feb,Jan", [2021] * 4),
    ],
)
def test_a_grid_that_runs_on_past_december_is_by_fishing_year(read, header, years):
    assert read(f"{header}\n2021{',5' * len(years)}\n").rows["year"].tolist() == years


def test_a_column_of_fishing_years_follows_the_first_day_of_the_year(read):
    rows = "".join(f"2021,{month},{100 if month > 6 else 200}\n" for month in range(1, 13))
    landings = read(f"Fishing year,month,pounds\n{rows}", columns={"year": "Fishing year"})
    rates = fishery.daily_rates(landings, baseline_years=2021, year_starts="Jul 1")
    assert rates.set_index("period")["rate"][["July", "June"]].tolist() == [100 / 31, 200 / 30]


def test_only_a_flaw_that_could_bear_on_the_result_stops_the_reading(read):
    rows = [
        '2022,ALABAMA,SCUP,"1,000",4,Public,Commercial',
        "2022,ALABAMA,SCUP,70,,Public,Recreational",
        "2022,ALABAMA,,,,Confidential,Commercial",
        "2022,TEXAS,SCUP,-1,4,Public,Commercial",
        "oops,ALABAMA,COD,5,4,Public,Commercial",
    ]
    found = read(YEARLY + "\n".join(rows), states="AL")
    assert found.rows["pounds"].tolist() == [1000]
    assert "Only the commercial landings are used" in found.cautions[0]
    with pytest.raises(UserError, match='row 5, column "Pounds"'):
        read(YEARLY + "\n".join(rows))
    with pytest.raises(UserError, match='row 6, column "Year"'):
        read(YEARLY + "\n".join(rows), species="cod")


def test_a_group_of_species_is_not_pooled_with_the_species_of_its_name(read):
    names = {"SCUP": 5, "SCUP **": 70, "PORGIES **": 900}
    text = YEARLY + "".join(f"2022,TEXAS,{x},{lb},1,Public,Commercial\n" for x, lb in names.items())
    found = [read(text, species=x).rows["pounds"].sum() for x in ("scup", "scup **", "porgies")]
    assert found == [5, 70, 900]


def test_a_plain_table_of_years_is_read_with_the_past_seasons(read):
    landings, seasons = read("year,pounds\n2020,3000\n"), {2020: "Jun 1 to Jun 30"}
    rates = fishery.daily_rates(landings, baseline_years=2020, past_seasons=seasons)
    assert rates["rate"].tolist() == [100]


@needs_shared
@pytest.mark.parametrize(
    ("name", "species", "state"),
    [("a", "BLUEFISH", None), ("b", "SNAPPER, RED", "TEXAS"), ("no-species", "any", "MAINE")],
)
def test_noaas_yearly_downloads_give_their_commercial_pounds(name, species, state):
    path = SHARED / f"season/yearly-landings-{name}.csv"
    rows = pd.read_csv(path, skiprows=1 if name == "b" else 0, thousands=",")
    own = (rows.get("NMFS Name", species) == species) & (rows.get("State") == state)
    expected = rows["Pounds"][own & (rows["Collection"] == "Commercial")].sum()
    found = fishery.read_landings(path, species=species, states=state)
    assert found.rows["pounds"].sum() == expected > 0
