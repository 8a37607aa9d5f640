"""Build many reports side by side, skipping those that are current."""

import os
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from fishmemo.errors import UserError, suggestion
from fishmemo.pipeline import publish, sources, toolchain
from fishmemo.pipeline.display import Display
from fishmemo.pipeline.freshness import current_provenance, has_formats
from fishmemo.pipeline.origins import placed
from fishmemo.pipeline.reports import Report


@dataclass(frozen=True)
class Options:
    out: Path
    formats: Sequence[str] = ("html", "pdf")
    jobs: int | None = None
    force: bool = False
    strict: bool = False
    only_news: bool = False


@dataclass(frozen=True)
class Outcome:
    """How one report ended. It has an error or a provenance."""

    report: Report
    provenance: Mapping[str, Any] | None = None
    error: str = ""
    seconds: float | None = None
    warnings: Sequence[str] = field(default_factory=list)


def with_overrides(reports: Sequence[Report], overrides: Mapping[str, Any]) -> list[Report]:
    """Give each report those of the values that its notebook declares. Each must fit one."""
    if not overrides:
        return list(reports)
    from fishmemo.pipeline.declarations import declared_names

    result, known, unreadable = [], set(), False
    for report in reports:
        names = {"time_limit", "bibliography", "memorandum"}
        try:
            notebook = report.notebook(report.settings())
            names |= declared_names(notebook)
        except UserError:
            # Its own build reports this, and the others go on.
            unreadable = True
        known |= names
        result.append(replace(report, overrides={k: v for k, v in overrides.items() if k in names}))
    for name in overrides:
        if name not in known and not (unreadable and len(reports) == 1):
            raise UserError(f'--set: unknown parameter "{name}".{suggestion(name, known)}')
    return result


def build_all(reports: Sequence[Report], options: Options, display: Display) -> list[Outcome]:
    """Bring each report up to date, after any that it takes values from.

    One that fails stops only those that need it.
    """
    rounds, needs = sources.in_order(reports, options.out)
    outcomes: dict[str, Outcome | None] = {}
    stale: list[Report] = []
    for some in rounds:
        for report in some:
            outcomes[report.key] = _without_building(report, needs[report.key], outcomes, options)
        for outcome in filter(None, (outcomes[report.key] for report in some)):
            if outcome.error or not options.only_news:
                _announce(outcome, display)
        if waiting := [report for report in some if outcomes[report.key] is None]:
            stale += waiting
            with display.running():
                outcomes |= {o.report.key: o for o in _in_parallel(waiting, options, display)}
    done = [outcome for outcome in outcomes.values() if outcome]
    if any(o.provenance for o in done) and (stale or not (options.out / "index.html").exists()):
        publish.write_index(options.out)
    return done


def _without_building(
    report: Report, needs: list[str] | str, done: Mapping[str, Outcome | None], options: Options
) -> Outcome | None:
    """How a report ends if it is current, or cannot be built from the others. Otherwise None."""
    if isinstance(needs, str):
        return Outcome(report, error=placed(report, needs))
    for key in needs:
        if not (outcome := done.get(key)) or outcome.error:
            return Outcome(
                report, error=f"{report.shown}: not built, since it needs {key}, which failed"
            )
    return _if_current(report, options)


def _in_parallel(reports: Sequence[Report], options: Options, display: Display) -> list[Outcome]:
    # Threads are enough: the kernels, pandoc and Typst do the work outside this interpreter.
    from concurrent.futures import ThreadPoolExecutor

    toolchain.collect_rarely()
    from fishmemo.pipeline import kernel

    def one(report: Report) -> Outcome:
        outcome = _build(report, options, display)
        if not kernel.interrupted.is_set():
            _announce(outcome, display)
        return outcome

    with ThreadPoolExecutor(options.jobs or os.cpu_count() or 1) as pool:
        try:
            return list(pool.map(one, reports))
        except BaseException:
            kernel.interrupt()
            pool.shutdown(cancel_futures=True)
            raise


def _if_current(report: Report, options: Options) -> Outcome | None:
    provenance = None if options.force else current_provenance(report, options.out)
    if provenance is None or not has_formats(provenance, options.formats):
        return None
    return Outcome(report, provenance, _strict_error(report, provenance, options))


def _build(report: Report, options: Options, display: Display) -> Outcome:
    from fishmemo.pipeline.kernel import interrupted, running_kernel

    start = time.perf_counter()
    try:
        with ExitStack() as stack:
            # The kernel is the slowest to start, so all else is loaded and checked meanwhile.
            kernel = stack.enter_context(running_kernel(report.workspace))
            toolchain.load("fishmemo.pipeline.build")
            from fishmemo.pipeline.build import build
            from fishmemo.pipeline.plan import make_plan

            # The types of a notebook's parameters may come from any package.
            with toolchain.importing:
                plan = make_plan(report, options.out)
            stack.enter_context(publish.locked(options.out, report.key))
            publish.recover(report, options.out)
            # Another build may have finished it while this one waited for the lock.
            if outcome := _if_current(report, options):
                return outcome
            # Adding a format to a current report keeps the formats that it has.
            had = (current_provenance(report, options.out) or {}).get("formats", [])
            formats = [kind for kind in publish.FORMATS if kind in (*options.formats, *had)]
            built = build(plan, kernel, formats, partial(display.update, report.key))
            if error := _strict_error(report, built.provenance, options):
                raise UserError(error)
            if interrupted.is_set():
                raise KeyboardInterrupt
            try:
                publish.publish(report, options.out, built.files)
            except OSError as full:
                publish.recover(report, options.out)
                raise UserError(f"{options.out}: cannot be written: {full.strerror}") from None
    except UserError as error:
        return Outcome(report, error=placed(report, str(error)))
    except OSError as error:
        return Outcome(report, error=f"{error.filename or report.shown}: {error.strerror or error}")
    return Outcome(report, built.provenance, "", time.perf_counter() - start, built.warnings)


def _mismatches(provenance: Mapping[str, Any]) -> int:
    return int((provenance["audit"] or {}).get("mismatch", 0))


def _strict_error(report: Report, provenance: Mapping[str, Any], options: Options) -> str:
    if not (options.strict and _mismatches(provenance)):
        return ""
    return (
        f"{report.shown}: the audit has {_mismatches(provenance):,} mismatches with the published "
        "document. A build without --strict lists them in the memorandum and in audit.csv."
    )


def _announce(outcome: Outcome, display: Display) -> None:
    key = outcome.report.key
    if outcome.error or outcome.provenance is None:
        display.finish(key, "failed")
        return
    state = "up to date" if outcome.seconds is None else f"built in {outcome.seconds:.1f} s"
    if count := _mismatches(outcome.provenance):
        state += f", with {count:,} audit mismatches"
    if changed := outcome.provenance["changed"]:
        state += f", with {', '.join(changed)} changed"
    display.finish(key, state)
