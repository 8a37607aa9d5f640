"""A catch-at-age model's objective, with its exact gradient from CasADi.

The data, their errors and their weights are inputs of the compiled functions, so a refit with any
of them changed builds nothing anew.
"""

from collections.abc import Callable
from functools import cached_property

import casadi as ca
import numpy as np

from fishmemo.models.sca.case import Case
from fishmemo.models.sca.graph import Graph
from fishmemo.models.sca.specification import CATCH, INDICES, Specification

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
        self._tilted = np.flatnonzero(np.isinf(graph.lognormal["sigma"])).tolist()
        tilts = ca.SX.sym("tilts", len(self._tilted))
        value += ca.dot(tilts, graph.predicted[self._tilted]) if self._tilted else 0
        for f in graph.full_f.values() if spec.most_f is not None else ():
            value += 1000 * ca.sumsqr(ca.fmax(f - spec.most_f, 0))
        self._inputs = [
            graph.angles,
            ca.vertcat(
                graph.middles, graph.m_scale, graph.counted, observed, precision, counts, tilts
            ),
        ]
        gradient = ca.gradient(value, graph.angles)
        self.objective = self.compiled(ca.vertcat(value, gradient))
        self.predict = self.compiled(ca.vertcat(graph.predicted, graph.predicted_shares))
        self.start = self._first_guess()

    def compiled(self, values: ca.SX) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        """An expression as a function of the angles and the inputs."""
        return _caller(ca.Function("values", self._inputs, [ca.densify(values)]))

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
            data["weight"].to_numpy()[self._tilted],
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
        fish, first = np.isin(kind, ("numbers", "unfished")), self.spec.first_numbers
        older = table["name"].str.startswith("Fish of age").to_numpy()
        if older.any():
            middle[older] = -np.cumsum(self.spec.natural_mortality[0, :-1] + _STARTING_F / 2)
        middle[kind == "unfished"] = 2 * np.log(np.sinh(STARTING_ANGLE))
        catches = (group == CATCH) & (data["observed"] > 0).to_numpy()
        # Fish that are held fixed keep their scale, so the others need more than one step to it.
        for _ in range(1 if first.setting.free and self.spec.recruitment.unfished.free else 6):
            middle[fish] += np.log(np.exp(misses()[catches]).mean())
        for _ in range(3):
            miss = misses()
            for name, places in fleets.items():
                own = miss[(group == CATCH) & (component == name)]
                step = own[-places.sum() :] if places.sum() > 1 else np.median(own)
                middle[places] = np.minimum(middle[places] + step, 0)
        miss = misses()
        for index in self.spec.indices:
            middle[kind == f"q {index.name}"] += miss[
                (group == INDICES) & (component == index.name)
            ].mean()
        if first.values is not None and older.any():
            # An age that no datum ever sees stays where it starts: at the file's guess.
            inputs[: len(middle)] = middle
            unseen = (self.objective(angles, inputs)[1:][older] == 0) & (first.values[1:] > 0)
            guesses = first.values[1:][unseen] / np.sinh(STARTING_ANGLE) ** 2
            middle[np.flatnonzero(older)[unseen]] = np.log(guesses)
        table["middle"] = middle
        return angles

    @cached_property
    def report(self) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
        return self.compiled(ca.vertcat(*self.derived.values()))


def _caller(function: ca.Function) -> Callable[..., np.ndarray]:
    """A function of NumPy arrays that avoids CasADi's own, slower, conversions."""
    (buffer, run), size = function.buffer(), function.nnz_out(0)

    def call(*arguments: np.ndarray) -> np.ndarray:
        held = [np.ascontiguousarray(argument, dtype=float) for argument in arguments]
        result = np.empty(size)
        for place, argument in enumerate(held):
            buffer.set_arg(place, argument.data)
        buffer.set_res(0, result.data)
        run()
        return result

    return call
