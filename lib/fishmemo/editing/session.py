"""One memorandum, kept up to date with the least computing that gives a full build's result."""

from contextlib import ExitStack
from typing import Any

from fishmemo.editing.drafts import build_sources
from fishmemo.pipeline import toolchain
from fishmemo.pipeline.build import Built, typeset
from fishmemo.pipeline.execute import Execution, code_of, execute, refill
from fishmemo.pipeline.freshness import changed_inputs
from fishmemo.pipeline.kernel import Kernel, running_kernel
from fishmemo.pipeline.plan import Plan, make_plan
from fishmemo.pipeline.reports import Report


class Session(ExitStack):
    """New prose is filled from the last run, and new parameters or data run in the same kernel.

    New code gets a new kernel, since the old code may have changed anything in it.
    """

    def __init__(self, report: Report) -> None:
        super().__init__()
        toolchain.collect_rarely()
        self.report = report
        self.provenance: dict[str, Any] = {}
        self._kernel: Kernel | None = None
        self._run: Execution | None = None
        self._code: list[tuple[str, list[str]]] = []

    def update(self) -> Built:
        """The memorandum as HTML, from its files as they stand."""
        plan = make_plan(self.report, build_sources(self.report))
        code, run = code_of(plan), None
        kernel = self._kernel_for(code)
        with kernel.used_for(plan.time_limit):
            if self._run and code == self._code and not self._new_data(plan):
                run = refill(plan, kernel, self._run)
            if run is None:
                self._run, self._code, self.provenance = None, code, {}
                run = execute(plan, kernel, lambda *_, **__: None)
        self._run = run
        built = typeset(plan, run, ["html"])
        self.provenance = built.provenance
        return built

    def stop(self) -> None:
        """End the run that is under way, and with it the kernel. Any thread may call this."""
        if kernel := self._kernel:
            kernel.kill()

    def _new_module(self) -> bool:
        """Whether any of the analyst's own modules has changed since the last run."""
        changed = changed_inputs(self.provenance, self.report.workspace) if self.provenance else ()
        return any(name.endswith(".py") and name != self.provenance["notebook"] for name in changed)

    def _new_data(self, plan: Plan) -> bool:
        if not self.provenance:
            return True
        return bool(changed_inputs(self.provenance, self.report.workspace) - set(plan.digests))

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
