"""Warnings for the first page of the memorandum on a higher bag limit, in Markdown."""

from collections.abc import Iterator

import pandas as pd

from fishmemo.analyses import anglers
from fishmemo.analyses.bag_increase.summaries import Summaries
from fishmemo.analyses.bag_increase.totals import uncovered
from fishmemo.analyses.bags import contradiction
from fishmemo.exchange import escape
from fishmemo.formats import (
    listing,
)
from fishmemo.inputs.fishery.records import Records


def of_summaries(summary: Summaries, part_year: bool, share_ignored: bool) -> Iterator[str]:
    """`part_year` landings are held against a year's limit."""
    if part_year:
        yield (
            "The ACL is for a whole year, so the share of it is too low, and so is any probability "
            "of exceeding it."
        )
    if lacking := uncovered(summary.catch):
        yield f"There are no {escape(listing(lacking, 'or'))}, so the totals are too low there."
    if len(sources := set(summary.catch["source"])) == 1:
        yield f"There are {'no' if 'survey' in sources else 'only'} headboat records."
    if summary.projections["pounds"].isna().any():
        yield "No fish was weighed and no mean weight was given, so there are no results in pounds."
    if share_ignored:
        yield "The projections are as printed. The legal share that was chosen cannot change them."


def of_records(
    records: Records, status_quo: pd.DataFrame, bag: int, hitting: int, dominance_limit: float
) -> Iterator[str]:
    """`hitting` is the number of sampled parties that hit the bag."""
    if warning := anglers.thin_data(status_quo, dominance_limit):
        yield f"{warning} See @tbl-status-quo."
    yield contradiction(records.catch, bag)
    yield anglers.few_parties("The gain from a higher bag", hitting)
