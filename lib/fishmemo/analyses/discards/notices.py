"""Warnings for the first page of the memorandum on dead discards, in Markdown."""

from collections.abc import Iterator, Sequence

from fishmemo.analyses.anglers import few_parties
from fishmemo.analyses.confidential import UNCHECKED
from fishmemo.analyses.discards.summaries import Case, LogbookFacts, Summaries
from fishmemo.exchange import Routine
from fishmemo.formats import counted
from fishmemo.regulations.limits import CLOSING, Regulation
from fishmemo.regulations.rules import uses


def of_logbook(book: LogbookFacts, summary: Summaries) -> Iterator[str]:
    if summary.thin is None:
        yield UNCHECKED
    if not book.economic:
        yield "The logbook lacks revenue or trip cost, so the economic steps were skipped."
    if book.empty_months:
        yield (
            f"We use no trip in {counted(book.empty_months, 'month')} of the logbook's years. If "
            "records are missing, the yearly averages are too low."
        )


def of_rules(today: Regulation) -> Iterator[str]:
    if uses([today], *CLOSING):
        yield Routine(
            "Days that today's rules already close to anglers are part of the status quo, so the "
            "closed season counts only the other days."
        )


def of_cases(cases: Sequence[Case]) -> Iterator[str]:
    for case in cases:
        if not case.sampled:
            yield (
                f"The discards of the {case.name} are **unknown**: no record is from that part of "
                "the year."
            )
        elif case.parties:
            yield few_parties(f"The {case.name}", case.parties)
