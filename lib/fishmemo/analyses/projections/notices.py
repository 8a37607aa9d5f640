"""What page one says of a projection, of its ABC and of its rebuilding plan."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fishmemo.analyses.projections.rebuilding import Rebuilding
from fishmemo.exchange import Routine, escape
from fishmemo.formats import counted, listing, percent, runs
from fishmemo.inputs.fishery.outputs.bam_criteria import PROXY

if TYPE_CHECKING:
    from fishmemo.analyses.projections.result import Projections

# A gap from the program's own projection above this is named on the first page.
AGREEMENT = 1e-3
# Under 50 CFR 600.310(f)(2), catching the ABC may be no more likely than this to be overfishing.
_MOST_RISK = 0.5
_MOST_NAMED = 4


def on_projection(result: "Projections") -> Iterator[str]:
    rows, start = result.projections, result.start
    short = rows[rows["short"] | (rows["p_short"] > 0.05)]
    if len(short):
        names = short["scenario"].unique()
        which = (
            escape("; ".join(names))
            if len(names) <= _MOST_NAMED
            else counted(len(names), "scenario")
        )
        yield (
            f"**The stock may not supply the landings of {which}** in {runs(set(short['year']))}: "
            f"they fall short in up to {percent(short['p_short'].max(), 0)} of the draws. The "
            "tables give what could be landed."
        )
    if len(own := result.own_projection) and own["gap"].max() > AGREEMENT:
        yield (
            f"**We do not reproduce the program's own projection.** Ours differs by up to "
            f"{percent(own['gap'].max())}, so every result here may be off by as much."
        )
    run, point = start.run, start.forecast_point
    if point and run.governing not in (None, point) and result.thresholds.name == run.title(point):
        yield (
            f"The file's own forecast sets its OFL by {escape(run.title(point))}, and so do "
            f"we. Its stock status is judged by {escape(run.title(run.governing or ''))}."
        )
    if PROXY in run.set_aside:
        yield escape(run.set_aside[PROXY])
    if fleets := [start.fleets[position] for position in start.stock.bycatch]:
        yield Routine(
            f"As in the program's forecast, the bycatch of {escape(listing(fleets))} has a fixed "
            "F. It is not part of the F given here, and goes on when that F is 0. Its catch is "
            "counted with the other fleets'."
        )


def on_advice(result: "Projections") -> Iterator[str]:
    if result.advice.empty:
        return
    if (result.advice["abc"] > result.advice["ofl"] * (1 + 1e-9)).any():
        yield "**The ABC is above the OFL** in some years, which is not allowed."
    rows = result.projections.query("scenario == 'ABC' and year >= @result.first_year")
    if len(risky := rows[rows["p_overfishing"] > _MOST_RISK]):
        yield (
            f"**Landing the ABC is more likely than not to be overfishing in {runs(risky['year'])}"
            f"**, with a probability of up to {percent(risky['p_overfishing'].max(), 0)}. The U.S. "
            "guidelines allow at most 50% (50 CFR 600.310(f)(2))."
        )
    if _is_from_rebuilding_f(result):
        yield (
            "**This ABC is probably too high.** It comes from the F that rebuilds the stock in our "
            "draws, and those leave out most of the assessment's uncertainty, such as that of "
            "natural mortality, steepness and selectivity."
        )


def _is_from_rebuilding_f(result: "Projections") -> bool:
    return bool(result.abc_rule and result.abc_rule.is_rebuilding_f)


def on_plan(result: "Projections") -> Iterator[str]:
    if not (plan := result.rebuilding):
        return
    if not plan.chosen_year and plan.year > 0:
        text = (
            f"We take this to be a new rebuilding plan that starts in {plan.first_year}. A plan "
            "that is under way keeps its own deadline, which must be given as `rebuild_by`."
        )
        # The deadline then sets the ABC, which rises each time that it moves.
        yield text if _is_from_rebuilding_f(result) else Routine(text)
    if plan.year > plan.last_year:
        yield "**The year chosen for rebuilding is later than Tmax allows.**"
    if len(result.advice):
        yield from _on_abc_and_plan(result, plan)


def _on_abc_and_plan(result: "Projections", plan: Rebuilding) -> Iterator[str]:
    """The ABC is judged by its rule. Landing its amounts whatever happens has another chance."""
    due = result.projections.query("scenario == 'ABC' and year == @plan.year")["p_rebuilt"]
    if not plan.year > 0:
        yield "With no year to rebuild by, whether the ABC rebuilds the stock is not determined."
        return
    if due.empty:
        yield (
            "The projection ends before the stock is due to be rebuilt, so whether "
            "the ABC rebuilds it is not determined."
        )
        return
    if_fixed, rule = due.item(), result.abc_rule
    # An analyst's own step gives amounts, and cannot be run again on each draw.
    by_rule = if_fixed
    if rule and not rule.is_changed:
        by_rule = plan.probability_under(rule.harvests(int(plan.year - plan.first_year + 1)))
    if by_rule < plan.probability:
        yield (
            f"**The rule for the ABC rebuilds the stock by {plan.year:.0f} with a probability of "
            f"{percent(by_rule, 0)}**, below the {percent(plan.probability, 0)} asked for. An "
            "overfished stock's ABC must be consistent with its rebuilding plan."
        )
    if percent(if_fixed, 0) == percent(by_rule, 0):
        return
    reason = (
        f"That is the probability in the tables. It is {percent(by_rule, 0)} if the ABC is set "
        "anew by its rule each year, so that it follows the size of the stock."
    )
    fixed = (
        f"If these ABCs are adopted and never revised, the stock is rebuilt by {plan.year:.0f} "
        f"with a probability of {percent(if_fixed, 0)}."
    )
    yield f"**{fixed}** {reason}" if if_fixed < 0.5 else Routine(f"{fixed} {reason}")
