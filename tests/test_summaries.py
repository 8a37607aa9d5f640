"""A summary says what its tables say, in the cases that the shipped memoranda do not reach."""

import pytest
from bs4 import BeautifulSoup

pytestmark = pytest.mark.slow

TRIPS = "notebook: harvest_reduction\nspecies: amber grunt\ntrips: data/synthetic/mrip\n"
STOCK = "notebook: projections\nspecies: amber grunt\nthrough: 2035\n"
STOCK += "assessment: data/synthetic/amendment/stock.rdat\n"


@pytest.mark.parametrize(
    ("settings", "said", "unsaid"),
    [
        (
            "extends: params/example/looser-rules.yaml\nnotebook: harvest_reduction\nalternatives: {A: [{min_size: 10}]}",
            "would increase landings by",
            "by \u2212",
        ),
        (
            STOCK + "scenarios: {A: {f: 0.3}}\nrebuild_probability: 90%",
            "leaves the stock rebuilt in 2034 is less than 90%",
            "the one scenario",
        ),
        (
            "extends: params/example/post-quota-discards.yaml\nnotebook: post_quota_discards\ncatch_limit: 900000",
            "did not reach the quota of 900,000 lb in any year",
            "newly close",
        ),
        (
            "extends: params/example/bag-increase.yaml\nnotebook: bag_increase\ncatch_limit: 50000",
            "already exceed the ACL",
            "bag limit of 5 or more",
        ),
        (
            TRIPS + "bag_limits: [3]",
            "A bag of 3 fish would reduce landings by",
            "Of one option",
        ),
    ],
)  # fmt: skip
def test_the_summary_fits_the_case(copy, settings, said, unsaid):
    copy.write("params/test/memo.yaml", settings)
    copy.build("--region", "test", "--format", "html")
    summary = copy.report().html.partition('id="memo-contents"')[0]
    text = " ".join(BeautifulSoup(summary, "html.parser").get_text().split())
    assert said in text and unsaid not in text
