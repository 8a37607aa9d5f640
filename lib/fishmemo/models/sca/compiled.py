"""A catch-at-age model's objective, with exact derivatives from CasADi.

The data, their errors and their weights are inputs of the compiled functions, so a refit with any
of them changed builds nothing anew.
"""

from collections.abc import Callable
from functools import cached_property

import casadi as ca
import numpy as np

from fishmemo.models.sca.case import Case
from fishmemo.models.sca.graph import Graph, highest
from fishmemo.models.sca.specification import CATCH, INDICES, Specification

# Directions that share one pass through the derivatives.
_BATCH = 3
_STARTING_F = 0.3
# For numbers of fish. At this angle, sinh² is about 100.
STARTING_ANGLE = 3.0


class Compiled:
    """A specification, compiled. `case` holds its own data."""

    def __init__(self, spec: Specification) -> None:
        self.spec, self.graph = spec, Graph(spec)
        graph = self.graph
        self.case = Case(graph.lognormal, graph.multinomial, spec.years[-1])
        self.parameters = graph.parameters
        self.derived = graph.derived()
        fitted = ca.vertcat(graph.predicted, self.derived["spr_3yr"][-1])
        observed, precision = (
            ca.SX.sym(name, fitted.numel()) for name in ("observed", "precision")
        )
        counts = ca.SX.sym("counts", len(graph.multinomial))
        value = ca.dot(precision, (observed - fitted) ** 2) / 2
        value -= ca.dot(counts, ca.log(graph.predicted_shares + spec.offsets.predicted_share))
        for f in graph.fleet_f.values() if spec.most_f is not None else ():
            value += 1000 * ca.sumsqr(ca.fmax(highest(f) - spec.most_f, 0))
        self._inputs = [
            graph.angles,
            ca.vertcat(graph.middles, graph.m_scale, graph.counted, observed, precision, counts),
        ]
        gradient = ca.gradient(value, graph.angles)
        self.objective = self.compiled(ca.vertcat(value, gradient))
        self.hessian = self.differentiated(gradient)
        self.predict = self.compiled(ca.vertcat(graph.predicted, graph.predicted_shares))
        self.start = self._first_guess()

    def compiled(self, values: ca.SX) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        """An expression as a function of the angles and the inputs."""
        return _caller(ca.Function("values", self._inputs, [ca.densify(values)]))

    def differentiated(self, values: ca.SX) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        """As `compiled`, for the Jacobian. Products with it are far quicker to build than it is."""
        count = self.graph.angles.numel()
        directions = ca.SX.sym("directions", count, _BATCH)
        products = ca.densify(ca.jtimes(values, self.graph.angles, directions))
        batches = -(-count // _BATCH)
        function = ca.Function("products", [*self._inputs, directions], [products])
        call, unit = (
            _caller(function.map(batches, [True, True, False])),
            np.eye(batches * _BATCH, count),
        )
        return lambda angles, inputs: (
            call(angles, inputs, unit).reshape(-1, values.numel())[:count].T
        )

    def inputs(self, case: Case) -> np.ndarray:
        """A case as the compiled functions take it."""
        data, shares = case.lognormal, case.multinomial
        parts = [
            self.parameters["middle"],
            [case.m_scale],
            self.spec.years <= case.last_year,
            np.log(data["observed"] + data["offset"]),
            [np.log(case.held_spr[0])],
            data["weight"] / data["sigma"] ** 2,
            [case.held_spr[1] ** -2],
            shares["weight"]
            * shares["size"]
            * (shares["observed"] + self.spec.offsets.observed_share),
        ]
        return np.concatenate([np.asarray(part, dtype=float) for part in parts])

    def _first_guess(self) -> np.ndarray:
        """Center each logarithm where the stock gives about the right catches and indices."""
        table, data = self.parameters, self.case.lognormal
        angles = np.arcsin((table["start"] - table["middle"]) / table["half"]).to_numpy()
        angles = np.where(table["kind"] == "numbers", STARTING_ANGLE, angles)
        middle, kind = table["middle"].to_numpy(copy=True), table["kind"].to_numpy()
        group, component = data["group"].to_numpy(), data["component"].to_numpy()
        inputs, observed = (
            self.inputs(self.case),
            np.log(data["observed"] + data["offset"]).to_numpy(),
        )

        def misses() -> np.ndarray:
            inputs[: len(middle)] = middle
            return observed - self.predict(angles, inputs)[: len(data)]

        fleets = {fleet.name: kind == f"f {fleet.name}" for fleet in self.spec.fleets}
        for places in fleets.values():
            middle[places] = np.log(_STARTING_F / len(fleets))
        older = np.flatnonzero(kind == "numbers")[len(self.spec.years) :]
        middle[older] = -np.cumsum(self.spec.natural_mortality[0, :-1] + _STARTING_F / 2)
        catches = (group == CATCH) & (data["observed"] > 0).to_numpy()
        middle[kind == "numbers"] += np.log(np.exp(misses()[catches]).mean())
        for _ in range(3):
            miss = misses()
            for name, places in fleets.items():
                middle[places] = np.minimum(
                    middle[places] + miss[(group == CATCH) & (component == name)], 0
                )
        miss = misses()
        for index in self.spec.indices:
            middle[kind == f"q {index.name}"] += miss[
                (group == INDICES) & (component == index.name)
            ].mean()
        table["middle"] = middle
        return angles

    @cached_property
    def report(self) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        return self.compiled(ca.vertcat(*self.derived.values()))

    @cached_property
    def report_jacobian(self) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        return self.differentiated(ca.vertcat(*self.derived.values()))


def _caller(function: ca.Function) -> Callable[..., np.ndarray]:
    """A function of NumPy arrays that avoids CasADi's own, slower, conversions."""
    buffer, run = function.buffer()

    def call(*arguments: np.ndarray) -> np.ndarray:
        held = [np.ascontiguousarray(argument, dtype=float).ravel() for argument in arguments]
        result = np.empty(function.nnz_out(0))
        for place, argument in enumerate(held):
            buffer.set_arg(place, argument.data)
        buffer.set_res(0, result.data)
        run()
        return result

    return call
