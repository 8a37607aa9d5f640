import pytest

from fishmemo.errors import UserError
from fishmemo.inputs.fishery.landings import read_landings

NOTES = (
    "Marine Recreational Information Program Query Results\n\n" + "\u00b7A note, at length\n\n" * 30
)
WEIGHT = "Harvest (A+B1) Total Weight (kg)"


@pytest.fixture
def read(tmp_path):
    def from_text(text, species="scup", **chosen):
        (path := tmp_path / "landings.csv").write_text(text, encoding="utf-8")
        return read_landings(path, species, chosen)

    return from_text


def by_wave(landings, column="pounds"):
    return landings.rows.groupby(["year", "period"])[column].sum(min_count=1).fillna(-1).tolist()


def test_months_and_waves_by_number_or_name(read):
    assert read("year,month,fish\n2020,Sept,1\n2020,10,2\n2020,june,3\n").rows[
        "period"
    ].tolist() == [9, 10, 6]
    assert read("year,wave,fish\n2020,MAY/JUNE,1\n2020,Jul-Aug,2\n2020,6,3\n").rows[
        "period"
    ].tolist() == [3, 4, 6]


def test_a_sampled_wave_with_no_row_had_no_catch_and_an_unsampled_one_is_unknown(read):
    head = "YEAR,WAVE,SUB_REG,ST,SP_CODE,MODE_FX,AREA_X,LANDING,LBS_AB1,VAR_LBS,STATUS\n"
    rows = [
        "2020,3,5,36,1,7,1,5,10,4,FINAL",
        "2020,3,5,36,1,7,2,5,20,5,FINAL",
        "2021,3,5,36,1,7,1,5,7,1,PRELIMINARY",
    ]
    found = read(head + "\n".join(rows))
    assert by_wave(found) == [-1, 0, 30, 0, 0, 0, -1, 0, 7]
    assert by_wave(found, "pounds_variance")[2] == 9
    assert found.cautions == ["NOAA's estimates for 2021 are preliminary."]


@pytest.mark.parametrize("error", ["PSE", f"PSE {WEIGHT}"])
def test_the_web_query_in_kilograms(read, error):
    head = f'"Estimate Status","Year","Wave","Common Name","Total Harvest (A+B1)","PSE","{WEIGHT}","{error}"\n'
    rows = '"FINAL",2020,"MAY/JUNE","SCUP","1,000",20,453.59237,10\n"FINAL",2020,"MAY/JUNE","TAUTOG",5,20,9,10\n'
    found = read(NOTES + head + rows + '"FINAL",2020,"JULY/AUGUST","SCUP",40,50,.,.\n\n')
    assert by_wave(found) == pytest.approx([-1, 0, 1000, -1, 0, 0])
    assert by_wave(found, "pounds_variance")[2] == pytest.approx(100**2)
    assert by_wave(found, "unweighed")[3] == 40


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "year,month,pounds\n2020,1,5\n2020,Jan,6\n",
            'row 3, column "month": the same month and year as row 2',
        ),
        ("year,month,pounds,open_days\n2021,2,5,29\n", "row 2.*only 28 days"),
        ("year,month,pounds\n2020,13,5\n", 'row 2, column "month"'),
        ("year,month,pounds\n2020,1,-5\n", 'row 2, column "pounds"'),
        ("year,month,pounds\n20,1,5\n", "four digits"),
        ("year,month,weight\n2020,1,5\n", 'no column "pounds" or "fish"'),
        ("year,pounds\n2020,5\n2020,6\n", 'no column "month" or "wave"'),
        ("year,month,mode,pounds\n2020,1,Total,5\n2020,1,shore,5\n", "adds up other rows"),
        ("YEAR,WAVE,SP_CODE,LANDING\n2020,1,1,5\n2020,1,2,5\n", "one of the codes"),
        (f"Year,Cumulative Through,{WEIGHT}\n2020,MAY/JUNE,5\n", "running totals"),
    ],
)
def test_a_bad_file_gets_one_message(read, text, message):
    with pytest.raises(UserError, match=message):
        read(text)
