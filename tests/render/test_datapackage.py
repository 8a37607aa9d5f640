"""Each memorandum's `datapackage.json` is valid, and says what its tables hold."""

import json

import frictionless
import pytest

from support import ROOT

SHIPPED = [f"{path.parent.name}/{path.stem}" for path in sorted(ROOT.glob("params/*/*.yaml"))]
QUICK = {"amendment/catch-advice", "amendment/seasons"}
KEYS = [key if key in QUICK else pytest.param(key, marks=pytest.mark.slow) for key in SHIPPED]


def package_of(report):
    return json.loads((report.folder / "datapackage.json").read_text("utf-8"))


@pytest.mark.parametrize("key", KEYS)
def test_it_is_valid_and_lists_every_saved_table(shipped, key):
    report = shipped(key)
    # A row takes about a millisecond, and some tables have tens of thousands.
    found = frictionless.Package(report.folder / "datapackage.json").validate(limit_rows=200)
    assert found.flatten(["type", "message"]) == []
    listed = {resource["path"] for resource in package_of(report)["resources"]}
    assert listed == {f"tables/{path.name}" for path in report.folder.glob("tables/*.csv")}


def test_it_gives_units_headings_notices_and_years(shipped):
    package = package_of(shipped("amendment/catch-advice"))
    fields = {
        (resource["name"], field["name"]): field
        for resource in package["resources"]
        for field in resource["schema"]["fields"]
    }
    assert fields["advice", "abc"] == {
        "name": "abc",
        "type": "number",
        "title": "Landings: ABC",
        "unit": "thousand lb whole",
    }
    assert fields["limits", "acl"]["unit"] == "lb whole"
    assert package["covers"]["species"] == "amber grunt"
    assert package["covers"]["years"] == list(range(2026, 2036))
    assert [x["banner"] for x in package["notices"] if x["banner"]] == ["Synthetic data"]


# A number with one of these names is an amount of fish or of weight, or a rule's limit.
AMOUNTS = {"landings", "pounds", "catch", "fish", "releases", "dead_discards", "rate", "after"}
AMOUNTS |= {"acl", "abc", "quota", "limit", "target", "trip_limit", "bag_limit", "min_size"}
# The `limit` of this table is a statistic's.
UNSTATED = {"reweighting"}


@pytest.mark.parametrize("key", KEYS)
def test_every_amount_has_a_unit(shipped, key):
    package = package_of(shipped(key))
    for resource in (x for x in package["resources"] if x["name"] not in UNSTATED):
        fields = {field["name"]: field for field in resource["schema"]["fields"]}
        amounts = [x for name, x in fields.items() if name in AMOUNTS and x["type"] == "number"]
        unstated = [field["name"] for field in amounts if not {"unit", "units_by"} & set(field)]
        assert not unstated, resource["name"]
