"""The front of a document: its actions, and whether its chapters agree."""

import json
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from fishmemo import fishery
from fishmemo.analyses import facts
from fishmemo.analyses.amendment import agreement, exhibits
from fishmemo.analyses.amendment.chapters import Chapter
from fishmemo.analyses.facts import fact
from fishmemo.errors import ParameterError
from support import ROOT

NAMES = ["status", "catch-advice", "catch-limits", "alternatives", "seasons", "commercial", "stock-effects"]  # fmt: skip


@pytest.fixture
def folders(shipped):
    return [shipped("amendment/document").folder.parent / name for name in NAMES]


def reviewed(folders, preferred=None, reasons=None, fleets=None):
    return exhibits.review(
        folders, "amber grunt", preferred or {}, fleets or {}, 0.05, reasons or {}
    )


def test_the_shipped_amendment_agrees_with_itself_and_can_be_voted_on_from_two_pages(shipped):
    report = shipped("amendment/document")
    checks = report.table("checks")
    assert set(checks["verdict"]) == {"Agree", "Not determined: only chapter 6 states it"}
    assert (checks["verdict"] == "Agree").sum() == 17
    first_two = " ".join(report.pages[:2])
    assert all(f"Action {number}:" in first_two for number in range(1, 5))
    assert first_two.count("(preferred)") == 4 and "disagree" not in first_two


def test_the_tables_of_the_actions_have_the_figures_of_the_chapters(shipped, folders):
    preferred = {"allocation": "as landed", "recreational": "Bag of 2"}
    _, allocation, anglers, _ = reviewed(folders, preferred).actions
    chosen = "allocation == 'As landed' and alternative == 'Bag of 2' and year == 2026"
    days = shipped("amendment/seasons").table("seasons").query(chosen)["open_days"].item()
    assert anglers.rows["closing_2026"]["Bag of 2"].endswith(f"({days})")
    assert allocation.rows["recreational_days"]["As landed"] == days
    effects = (
        shipped("amendment/stock-effects")
        .table("effects")
        .query("scenario == 'Bag of 2, As landed'")
    )
    share = effects["removals"].sum() / effects["abc_removals"].sum()
    assert anglers.rows["of_assumed"]["Bag of 2"] == allocation.rows["of_assumed"]["As landed"]
    assert anglers.rows["of_assumed"]["Bag of 2"] == pytest.approx(share)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"preferred": {"recreational": "Bag of 4"}}, '"Bag of 4" is not among the alternatives'),
        ({"preferred": {"charter": "Bag of 3"}}, '"charter" is not among the actions'),
        ({"reasons": {"weather": "It rained."}}, '"weather" is not one of the checks'),
        ({"fleets": {"recreational": ["net"]}}, '"net" is not among the fleets'),
    ],
)
def test_what_is_refused(folders, given, message):
    with pytest.raises(ParameterError, match=message):
        reviewed(folders, **given)


def changed(folders, tmp_path, name, change):
    """The same chapters, with the facts of one of them changed."""
    copy = shutil.copytree(folders[NAMES.index(name)], tmp_path / name)
    package = json.loads((copy / "datapackage.json").read_bytes())
    package["facts"] = change(package["facts"])
    (copy / "datapackage.json").write_text(json.dumps(package))
    return [copy if folder.name == name else folder for folder in folders]


def test_a_difference_is_on_page_one_with_both_figures_unless_it_has_a_reason(folders, tmp_path):
    def higher(stated):
        return [x | {"value": "40%"} if x["topic"] == facts.MORTALITY else x for x in stated]

    others = changed(folders, tmp_path, "seasons", higher)
    both = "@Sec-alternatives has 25%, and @sec-seasons has 40%."
    assert reviewed(others).notices == [
        f"**The chapters disagree on the recreational release mortality.** {both}"
    ]
    explained = reviewed(others, reasons={"Release mortality": "It is deeper there."})
    assert not explained.unexplained
    assert explained.notices[0].endswith(f"{both} The reason given is: It is deeper there.")


def test_a_total_acl_that_two_chapters_state_differently_is_a_difference(folders, tmp_path):
    def whole_abc(stated):
        return [
            x | {"value": x["value"] / 0.55} if x["topic"] == facts.TOTAL_ACL else x for x in stated
        ]

    (notice,) = reviewed(changed(folders, tmp_path, "catch-advice", whole_abc)).notices
    assert "disagree on the total ACL" in notice


def test_two_divisions_of_one_logbook_are_not_for_release(folders, tmp_path):
    others = changed(folders, tmp_path, "seasons", lambda x: [*x, fact(facts.CELLS, "another")])
    assert reviewed(others).notices[0].banner == "Not for release"


def test_one_name_for_two_rules_is_a_difference(folders, tmp_path):
    def stricter(stated):
        return [
            x | {"value": "a bag of 1"} if x.get("alternative") == "Bag of 3" else x for x in stated
        ]

    (notice,) = reviewed(changed(folders, tmp_path, "seasons", stricter)).notices
    assert "disagree on the recreational alternatives" in notice and "a bag of 1" in notice


def test_effects_are_not_set_beside_seasons_that_they_did_not_come_from(folders, tmp_path):
    others = changed(folders, tmp_path, "seasons", list)
    file = tmp_path / "seasons/provenance.json"
    file.write_text(json.dumps(json.loads(file.read_bytes()) | {"name": "other-seasons"}))
    found = reviewed(others)
    assert "does not take its recreational catches from @sec-seasons" in found.notices[0]
    assert not found.has_effects and reviewed(folders).has_effects


def test_an_acl_with_no_allocation_must_be_that_of_the_preferred_one(folders):
    assert not reviewed(folders, {"allocation": "Fixed shares"}).unexplained
    (check,) = reviewed(folders, {"allocation": "As landed"}).unexplained
    assert check.name == "the recreational ACL" and check.worst.second.name == "alternatives"


def test_seasons_alone_are_shown_under_their_first_allocation(folders):
    (action,) = reviewed([folders[NAMES.index("seasons")]]).actions
    assert action.rows["closing_2026"].notna().all()
    assert action.notes == ["The allocation is Fixed shares."]


def test_the_allocation_divides_the_preferred_advice(folders, tmp_path):
    limits = folders[NAMES.index("catch-limits")]
    half = shutil.copytree(limits, tmp_path / "half")
    table = pd.read_csv(half / "tables/limits.csv")
    table.assign(acl=table["acl"] / 2).to_csv(half / "tables/limits.csv", index=False)
    acls = [
        reviewed([limits, half], {"catch_limits": name}).actions[1].rows["commercial_acl_2026"]
        for name in ("catch-limits", "half")
    ]
    assert list(acls[0] / 2) == pytest.approx(list(acls[1]))


def chapter(number, *stated, **parameters):
    return Chapter(f"c{number}", number, "", Path(), parameters, list(stated), frozenset())


def acl(value, unit="lb whole", year=2026, allocation=""):
    return fact(
        facts.ACL, value, unit=unit, sector="a", years=year and [year], allocation=allocation
    )


def landed(value, *years, unit="lb whole"):
    return fact(facts.LANDINGS, value, unit=unit, sector="a", years=list(years))


@pytest.mark.parametrize(
    ("first", "second", "gap"),
    [
        ([acl(1000)], [acl(1, "thousand lb whole")], 0),
        ([acl(1000)], [acl(1000, "fish")], np.inf),
        ([acl(1000)], [acl(800, "lb gutted")], 0),
        ([acl(100), acl(200, year=2027)], [acl(200, year=None)], 0.5),
        ([acl(100, allocation="A"), acl(200, allocation="B")], [acl(200)], 0),
        ([acl(100, allocation="A"), acl(200, allocation="B")], [acl(200, allocation="A")], 0.5),
        ([acl(100, allocation="A"), acl(200, allocation="B")], [acl(250)], 0.2),
        ([acl(100, allocation="A"), acl(200, allocation="B")], [acl(100, allocation="A")], 0),
        ([acl(100, allocation="A")], [acl(200, allocation="B")], 0.5),
        ([acl(100, allocation="A"), acl(200, allocation="B")], [acl(100, allocation="Today")], 0),
        (
            [acl(100, allocation="A"), acl(200, allocation="B")],
            [acl(100, allocation="A"), acl(1000, allocation="Bee")],
            0.8,
        ),
        ([landed(5, 2023, unit="thousand fish")], [landed(4000, 2023, unit="fish")], 0.2),
        ([landed(100, 2023), landed(200, 2024)], [landed(120, 2023, 2024)], 0.2),
        ([landed(100, 2023)], [landed(500, 2024)], None),
        ([landed(100, 2023)], [landed(500, 2023, unit="fish")], None),
    ],
)
def test_how_two_amounts_are_compared(first, second, gap):
    chapters = [chapter(1, *first), chapter(2, *second, whole_per_gutted=1.25)]
    check = next(x for x in agreement.checks_of(chapters, 0.05, {}) if x.topic == first[0]["topic"])
    assert (check.worst and check.worst.gap) == (gap and pytest.approx(gap))


def test_an_allocation_is_named_only_beside_the_figure_that_has_it():
    both = [chapter(1, acl(200)), chapter(2, acl(100, allocation="A"), acl(200, allocation="B"))]
    check = next(x for x in agreement.checks_of(both, 0.05, {}, "A") if x.topic == facts.ACL)
    assert check.worst.figures == ("200 lb whole", "100 lb whole under A")


def with_provenance(folders, tmp_path, name, edit):
    """The same chapters, with the provenance of one of them edited."""
    place = NAMES.index(name)
    copied = folders[place] = shutil.copytree(folders[place], tmp_path / name)
    provenance = json.loads((copied / "provenance.json").read_text(encoding="utf-8"))
    edit(provenance)
    (copied / "provenance.json").write_text(json.dumps(provenance), encoding="utf-8")
    return folders


def with_parameters(folders, tmp_path, name, **values):
    return with_provenance(folders, tmp_path, name, lambda x: x["parameters"].update(values))


def with_link(folders, tmp_path, name, parameter, change):
    def edit(provenance):
        next(x for x in provenance["links"] if x["parameter"] == parameter).update(change)

    return with_provenance(folders, tmp_path, name, edit)


def test_one_acl_on_two_survey_scales_is_a_difference(folders, tmp_path):
    folders = with_parameters(folders, tmp_path, "alternatives", limit_scale="CHTS")
    (notice,) = (x for x in reviewed(folders).notices if "scale" in x)
    assert "disagree on the survey scale" in notice and "FES" in notice and "CHTS" in notice


def test_the_preferred_allocation_must_match_one_of_another_name():
    limits = acl(100, allocation="A"), acl(200, allocation="B")
    both = [chapter(1, *limits), chapter(2, acl(200, allocation="Today"))]
    check = next(x for x in agreement.checks_of(both, 0.05, {}, "A") if x.topic == facts.ACL)
    assert check.worst.figures == ("100 lb whole under A", "200 lb whole under Today")


@pytest.mark.parametrize(("other", "differs"), [("chts", True), ("srfs", False)])
def test_only_ratios_from_one_scale_are_compared(other, differs):
    both = [
        chapter(number, fact(facts.SCALE_RATIO, ratio, landings_scale=scale))
        for number, ratio, scale in ((1, "2.0", "chts"), (2, "1.3", other))
    ]
    check = next(x for x in agreement.checks_of(both, 0.05, {}) if x.topic == facts.SCALE_RATIO)
    assert (check.differs, bool(check.lacking)) == (differs, not differs)


def test_a_chapter_with_only_a_survey_scale_is_said_to_be_unchecked(folders, tmp_path):
    folders = changed(folders, tmp_path, "alternatives", lambda stated: [])
    said = "No limits, landings or rules could be compared for @sec-alternatives."
    assert said in reviewed(folders).notices


def test_a_catch_target_that_the_seasons_ignore_is_a_difference(folders, tmp_path):
    def without_targets(stated):
        return [x for x in stated if x["topic"] != facts.ACT]

    (check,) = reviewed(changed(folders, tmp_path, "commercial", without_targets)).unexplained
    assert check.name == "the commercial ACT" and check.worst.gap == pytest.approx(0.05)


def test_a_linked_limit_is_compared_with_that_of_its_own_year(folders, tmp_path):
    folders = with_link(folders, tmp_path, "alternatives", "catch_limit", {"year": 2028})
    (check,) = reviewed(folders, {"allocation": "Fixed shares"}).unexplained
    assert (check.worst.subject, check.worst.gap) == ("2028", pytest.approx(0.2366, abs=1e-4))


def test_catch_rates_from_another_scenario_are_warned_of(folders, tmp_path):
    assert not any("The catch rates of" in x for x in reviewed(folders).notices)
    other = {"where": {"scenario": "Current F"}}
    notices = reviewed(with_link(folders, tmp_path, "seasons", "catch_rates", other)).notices
    assert any("@sec-seasons" in x and "under the scenario Current F" in x for x in notices)


def test_seasons_that_lack_the_preferred_allocation_are_warned_of(folders, tmp_path):
    place = NAMES.index("seasons")
    copied = folders[place] = shutil.copytree(folders[place], tmp_path / "seasons")
    table = copied / "tables/seasons.csv"
    pd.read_csv(table).query("allocation == 'Fixed shares'").to_csv(table, index=False)
    said = "recreational seasons are not determined under the allocation As landed"
    assert any(said in x for x in reviewed(folders, {"allocation": "As landed"}).notices)
    assert not any("seasons are not determined" in x for x in reviewed(folders).notices)


def test_noncompliance_in_one_chapter_only_is_a_difference(folders, tmp_path):
    folders = with_parameters(folders, tmp_path, "seasons", noncompliance=0.8)
    (check,) = reviewed(folders).unexplained
    assert (check.topic, check.worst.figures) == (facts.NONCOMPLIANCE, ("none", "80%"))


def test_a_fishing_year_s_landings_are_not_set_against_a_calendar_year_s(folders, tmp_path):
    checks = reviewed(with_parameters(folders, tmp_path, "seasons", year_starts="Jul 1")).checks
    of_landings = [x for x in checks if x.topic in (facts.LANDINGS, facts.ASSESSED)]
    assert of_landings and not any(5 in x.chapters for x in of_landings)


def test_a_payback_is_noted_under_the_tables_that_it_changes(folders, tmp_path):
    payback = fact(facts.PAYBACK, "1,000 lb whole in 2026", sector="commercial")
    actions = reviewed(changed(folders, tmp_path, "commercial", lambda x: [*x, payback])).actions
    noted = [x.key for x in actions if any("payback of 1,000 lb" in note for note in x.notes)]
    assert noted == ["allocation", "commercial"]


def test_a_target_that_only_the_seasons_have_is_a_difference(folders, tmp_path):
    def with_targets(stated):
        limits = [x for x in stated if x["topic"] == facts.ACL]
        return stated + [x | {"topic": facts.ACT, "value": 0.8 * x["value"]} for x in limits]

    (check,) = reviewed(changed(folders, tmp_path, "seasons", with_targets)).unexplained
    assert check.name == "the recreational ACT" and check.worst.gap == pytest.approx(0.2)


def test_a_limit_for_years_that_no_other_chapter_has_is_warned_of(folders, tmp_path):
    def later(stated):
        return [x | {"years": [2040]} if x["topic"] == facts.ACL else x for x in stated]

    notices = reviewed(changed(folders, tmp_path, "seasons", later)[2::2][:2]).notices
    assert any("agree on the recreational ACL is not determined" in x for x in notices)


def test_one_reason_does_not_excuse_two_sectors(folders, tmp_path):
    def doubled(stated):
        return [x | {"value": 2 * x["value"]} if x["topic"] == facts.ACL else x for x in stated]

    with pytest.raises(ParameterError, match='under "recreational ACL" and "commercial ACL"'):
        reviewed(changed(folders, tmp_path, "catch-limits", doubled), reasons={"ACL": "It is."})


def stated(result, topic):
    return [x["value"] for x in result.description["facts"] if x["topic"] == topic]


def test_both_kinds_of_chapter_state_their_landings_on_the_limit_s_scale():
    data, common = ROOT / "data/synthetic/fishery", {"catch_limit": 500_000, "limit_scale": "FES"}
    trips = fishery.read_trips(data / "mrip", species="amber grunt")
    landings = fishery.read_landings(data / "landings.csv", species="amber grunt")
    common |= {"landings_scale": "CHTS", "scale_ratio": 2}
    cuts = fishery.harvest_reduction(trips, bag_limits=3, target_unit="pounds", **common)
    seasons = fishery.season_length(
        landings, year=2026, baseline_years=[2024], opens="Apr 1", **common
    )
    pounds = [stated(result, facts.LANDINGS)[0] for result in (cuts, seasons)]
    assert pounds == pytest.approx([2 * 2_020_668] * 2, rel=1e-5)


def test_a_reduction_that_is_typed_in_is_not_taken_for_rules():
    landings = fishery.read_landings(
        ROOT / "data/synthetic/fishery/landings.csv", species="amber grunt"
    )
    given = {"year": 2026, "baseline_years": [2024], "catch_limit": 500_000, "opens": "Apr 1"}
    result = fishery.season_length(landings, reductions={"Bag of 3": 0.7}, overage=9000, **given)
    assert stated(result, facts.ALTERNATIVES) == ["a reduction that was typed in"]
    assert stated(result, facts.PAYBACK) == ["9,000 lb whole in 2026"]


def test_a_season_of_weekends_is_the_same_however_it_is_given():
    data = ROOT / "data/synthetic/fishery"
    rules = [{"closed_weekdays": ["Mon", "Tue", "Wed", "Thu", "Fri"]}]
    trips = fishery.read_trips(data / "mrip", species="amber grunt")
    cuts = fishery.harvest_reduction(trips, bag_limits=3, current_rules=rules)
    seasons = fishery.season_length(
        fishery.read_landings(data / "landings.csv", species="amber grunt"),
        year=2026,
        baseline_years=[2024],
        catch_limit=500_000,
        opens="Apr 1",
        open_weekdays=["Sun", "Sat"],
        weekend_ratio=1.5,
    )
    for result in (cuts, seasons):
        (words,) = stated(result, facts.OPEN_SEASON)
        assert words.endswith("Dec 31, only on Saturday and Sunday")


@pytest.mark.parametrize("last", [{"A": 100, "C": 300}, {"": 100}])
def test_chapters_may_each_use_some_of_the_allocations(last):
    each = [{"A": 100, "B": 200, "C": 300}, {"B": 200}, {"A": 100, "B": 200}, last]
    chapters = [
        chapter(number, *(acl(value, allocation=name) for name, value in limits.items()))
        for number, limits in enumerate(each, 1)
    ]
    check = next(x for x in agreement.checks_of(chapters, 0.05, {}, "A") if x.topic == facts.ACL)
    assert check.chapters == [1, 2, 3, 4] and not check.differs


def test_a_year_with_no_target_closes_on_its_acl():
    def target(year):
        return acl(50, year=year) | {"topic": facts.ACT}

    limits = acl(100), acl(100, year=2027), target(2027)
    both = [chapter(1, *limits), chapter(2, *limits, target(2026))]
    check = next(x for x in agreement.checks_of(both, 0.05, {}) if x.topic == facts.ACT)
    assert (check.worst.subject, check.worst.gap) == ("2026", 0.5)


def test_a_check_says_which_years_it_compared():
    both = [chapter(n, acl(100), acl(n, year=2026 + n)) for n in (1, 2)]
    check = next(x for x in agreement.checks_of(both, 0.05, {}) if x.topic == facts.ACL)
    assert check.years == [2026] and not check.differs


@pytest.mark.slow
def test_the_five_memoranda_of_version_3_fail_the_check(copy):
    shutil.copytree(ROOT / "tests/data/amendment-0.3", copy.root / "params/old")
    chapters = "[status, catch-advice, alternatives, seasons, stock-effects]"
    copy.write(
        "params/old/document.yaml",
        f"notebook: amendment\nspecies: amber grunt\nchapters: {chapters}",
    )
    assert copy.run("report", "params/old/document.yaml").returncode == 0
    first = copy.report("old/document").pages[0]
    for topic in ("open season", "landings", "dead discards"):
        assert f"The chapters disagree on the recreational {topic}." in first
    assert all(figure in first for figure in ("1,144,010 lb", "Apr 1 to Dec 31", "49,793 fish"))


@pytest.mark.slow
def test_changing_p_star_moves_every_later_chapter(copy):
    def built():
        said = copy.build("params/amendment/document.yaml", "--format", "html")
        tables = [
            "catch-limits.limits",
            "alternatives.overview",
            "seasons.seasons",
            "commercial.seasons",
        ]
        return said, [
            copy.report("amendment/document").table(x) for x in [*tables, "stock-effects.effects"]
        ]

    _, before = built()
    path = copy.root / "params/amendment/catch-advice.yaml"
    path.write_text(path.read_text().replace("p_star: 0.40", "p_star: 0.30"))
    said, after = built()
    assert "amendment/status: up to date" in said
    assert not any(old.equals(new) for old, new in zip(before, after, strict=True))
    assert "Disagree" not in set(copy.report("amendment/document").table("checks")["verdict"])
