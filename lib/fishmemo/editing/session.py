"""One memorandum, kept up to date with the least computing that gives a full build's result."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from fishmemo.editing.drafts import drafts_folder, make_drafts_folder, source_failure
from fishmemo.errors import UserError
from fishmemo.pipeline import publish, toolchain
from fishmemo.pipeline.build import Built, changed_files, typeset
from fishmemo.pipeline.execute import Execution, code_of, execute, refill
from fishmemo.pipeline.freshness import changed_inputs, current_provenance
from fishmemo.pipeline.kernel import Kernel, running_kernel
from fishmemo.pipeline.origins import placing
from fishmemo.pipeline.plan import Plan, make_plan
from fishmemo.pipeline.reports import Report
from fishmemo.pipeline.sources import in_order

# Each kernel that is kept takes a few hundred megabytes.
_MOST_WARM_SOURCES = 8
_AT_ONCE = 4


class Session(ExitStack):
    """A memorandum and its sources, each in a kernel that is kept between edits."""

    def __init__(self, report: Report) -> None:
        super().__init__()
        toolchain.collect_rarely()
        self.report = report
        self._builders: dict[Path, _Builder] = {}

    @property
    def provenance(self) -> dict[str, Any]:
        return self._builder(self.report).provenance

    def update(self) -> Built:
        """The memorandum as HTML, from its files as they stand."""
        with placing(self.report):
            return self._builder(self.report).built(self._updated_drafts(), ["html"])

    def stop(self) -> None:
        """End each run that is under way, and with it its kernel. Any thread may call this."""
        for builder in list(self._builders.values()):
            builder.stop()

    def _builder(self, report: Report) -> "_Builder":
        if report.file not in self._builders:
            self._builders[report.file] = self.enter_context(_Builder(report))
        return self._builders[report.file]

    def _updated_drafts(self) -> Path:
        """Bring the sources up to date, each as soon as its own are, and give their folder."""
        out = drafts_folder(self.report)
        rounds, needs = in_order([self.report], out)
        if isinstance(fault := needs[self.report.key], str):
            raise UserError(fault)
        sources = [x for some in rounds for x in some if x.key != self.report.key]
        drafts: dict[str, Future[None]] = {}

        def draft(builder: _Builder, keep: bool) -> None:
            with placing(builder.report):
                if isinstance(need := needs[builder.report.key], str):
                    raise UserError(need)
            for key in need:
                drafts[key].result()
            builder.draft(out, keep)

        with ThreadPoolExecutor(_AT_ONCE) as pool:
            for place, source in enumerate(sources):
                keep = len(sources) - place <= _MOST_WARM_SOURCES
                drafts[source.key] = pool.submit(draft, self._builder(source), keep)
        try:
            for done in drafts.values():
                done.result()
        except UserError as error:
            raise source_failure(self.report, str(error)) from None
        return out


class _Builder(ExitStack):
    """New prose is filled from the last run, and new parameters or data run in the same kernel.

    New code gets a new kernel, since the old code may have changed anything in it.
    """

    def __init__(self, report: Report) -> None:
        super().__init__()
        self.report = report
        self.provenance: dict[str, Any] = {}
        self._kernel: Kernel | None = None
        self._is_running = False
        self._run: Execution | None = None
        self._code: list[tuple[str, list[str]]] = []

    def built(self, out: Path, formats: Sequence[str]) -> Built:
        """Build the memorandum, reading its sources from the folder `out`."""
        with toolchain.importing:
            plan = make_plan(self.report, out)
        code, run = code_of(plan), None
        kernel = self._kernel_for(code)
        self._is_running = True
        try:
            with kernel.used_for(plan.time_limit):
                if self._run and code == self._code and not self._new_data(plan, out):
                    run = refill(plan, kernel, self._run)
                if run is None:
                    self._run, self._code, self.provenance = None, code, {}
                    run = execute(plan, kernel, lambda *_, **__: None)
        finally:
            self._is_running = False
        self._run = run
        built = typeset(plan, run, formats)
        self.provenance = built.provenance
        return built

    def draft(self, out: Path, keep: bool) -> None:
        """Bring its draft up to date. Its kernel is then closed, unless `keep` is true."""
        if current_provenance(self.report, out):
            return
        make_drafts_folder(self.report)
        with placing(self.report):
            # Other memoranda read only its folder, so it needs no pages.
            files = self.built(out, formats=[]).files
        with publish.locked(out, self.report.key):
            publish.recover(self.report, out)
            publish.publish(self.report, out, files)
        if not keep:
            self.close()
            self._kernel = None

    def stop(self) -> None:
        if self._is_running and (kernel := self._kernel):
            kernel.kill()

    def _new_module(self) -> bool:
        """Whether any of the analyst's own modules has changed since the last run."""
        changed = changed_inputs(self.provenance, self.report.workspace) if self.provenance else ()
        return any(name.endswith(".py") and name != self.provenance["notebook"] for name in changed)

    def _new_data(self, plan: Plan, out: Path) -> bool:
        # A file that was saved again with the same bytes counts, since `typeset` would refuse it.
        if not (self.provenance and self._run) or changed_files(self._run):
            return True
        root = self.report.workspace
        # The notebook itself may read a source's files, although the plan lists them too.
        read_by_plan = {x for x in plan.digests if not (root / x).is_relative_to(out)}
        return bool(changed_inputs(self.provenance, root) - read_by_plan)

    def _kernel_for(self, code: list[tuple[str, list[str]]]) -> Kernel:
        new, old = (
            [x for x in some if "injected-parameters" not in x[1]] for some in (code, self._code)
        )
        if self._kernel is None or new != old or self._new_module() or not self._kernel.alive:
            self.close()
            self._run, self._kernel = (
                None,
                self.enter_context(running_kernel(self.report.workspace)),
            )
            self._kernel.warm = True
        return self._kernel
