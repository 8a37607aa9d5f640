"""Fit a catch-at-age model by maximum likelihood, with exact derivatives from CasADi.

The data, their errors and their weights are inputs of the compiled functions, so a refit with any
of them changed builds nothing anew.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import casadi as ca
import numpy as np
import pandas as pd

from fishmemo.models.sca.graph import Graph, highest
from fishmemo.models.sca.minimise import Minimum, minimise
from fishmemo.models.sca.specification import CATCH, INDICES, PENALTIES, SMOOTHING, Specification

# Directions that share one pass through the derivatives.
_BATCH = 3
_STARTING_F = 0.3
# For numbers of fish. At this angle, sinh² is about 100.
_STARTING_ANGLE = 3.0


@dataclass(frozen=True)
class Case:
    """The data of one fit, as `Graph` lists them.

    Parameters
    ----------
    m_scale
        A factor on natural mortality.
    last_year
        Later data are left out.
    held_spr
        A value towards which the last three-year SPR is pulled, and the logarithm's error.
    """

    lognormal: pd.DataFrame
    multinomial: pd.DataFrame
    last_year: int
    m_scale: float = 1.0
    held_spr: tuple[float, float] = (1.0, np.inf)

    def weighted(self, factor: Callable[[pd.DataFrame], pd.Series | np.ndarray]) -> "Case":
        """The case with each datum's weight multiplied."""
        lognormal, multinomial = (
            rows.assign(weight=rows["weight"] * factor(rows))
            for rows in (self.lognormal, self.multinomial)
        )
        return replace(self, lognormal=lognormal, multinomial=multinomial)

    def through(self, year: int) -> "Case":
        """The case with no data after a year."""
        return replace(self.weighted(lambda rows: rows["year"] <= year), last_year=year)


class Model:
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
        self._start = self._first_guess()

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
        """Centre each logarithm where the stock gives about the right catches and indices."""
        table, data = self.parameters, self.case.lognormal
        angles = np.arcsin((table["start"] - table["middle"]) / table["half"]).to_numpy()
        angles = np.where(table["kind"] == "numbers", _STARTING_ANGLE, angles)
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

    def fit(self, case: Case | None = None, start: "Fit | None" = None) -> "Fit":
        """The fit to a case. From a `start`, parameters that it says nothing of stay there."""
        case = case or self.case
        inputs = self.inputs(case)
        angles = (self._start if start is None else start.angles).copy()
        free = np.ones(len(angles), dtype=bool)
        if start is not None:
            free = self.objective(self._start + 0.01, inputs)[1:] != 0

        def at(point: np.ndarray) -> np.ndarray:
            angles[free] = point
            return angles

        def objective(point: np.ndarray) -> tuple[float, np.ndarray]:
            both = self.objective(at(point), inputs)
            return both[0], both[1:][free]

        found = minimise(
            objective,
            lambda point: self.hessian(at(point), inputs)[np.ix_(free, free)],
            angles[free],
            start.minimum.root if start is not None and (start.free == free).all() else None,
        )
        return Fit(self, case, inputs, at(found.point), free, found)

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


class NotConvergedError(ValueError):
    """A result was asked of a fit that did not converge."""


@dataclass(frozen=True)
class Fit:
    """The end of a search. Its results can be had only if it `converged`."""

    model: Model
    case: Case
    inputs: np.ndarray
    angles: np.ndarray
    free: np.ndarray
    minimum: Minimum

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Each one's `estimate` and `se`, the `gradient`, and any `bound` that it is at.

        All but selectivities are logarithms. `sign` is that of the slope against the angle.
        """
        table = self.model.parameters[self.free]
        angles = self.angles[self.free]
        fish = table["kind"] == "numbers"
        place = np.where(fish, np.abs(angles) / _STARTING_ANGLE - 1, np.sin(angles))
        slope = np.where(fish, 2 / np.tanh(angles + 1e-300), table["half"] * np.cos(angles))
        # A logarithm that is a million times from its start has no hold left, short of its bound.
        reach = np.where(table["kind"] == "selectivity", 0.99999, 0.75)
        lower, upper = place < -np.where(fish, 0.997, reach), place > np.where(fish, 2.3, reach)
        moved = np.where(fish, np.log(np.sinh(angles) ** 2 + 1e-300), table["half"] * place)
        return table[["name", "kind"]].assign(
            estimate=table["middle"] + moved,
            se=np.abs(slope) * np.linalg.norm(self.minimum.root, axis=1),
            gradient=np.where(lower | upper, 0, self.minimum.gradient / slope),
            bound=np.select([lower, upper], ["lower", "upper"], ""),
            sign=np.sign(slope),
        )

    @cached_property
    def fault(self) -> str:
        """Why the fit did not converge, or "" if it did."""
        table, found = self.parameters, self.minimum
        if not np.isfinite(found.value):
            return "the objective is not finite"
        boundless = table[(table["kind"] == "numbers") & (table["bound"] == "upper")]
        if len(boundless):
            return f'the data set no upper limit on "{boundless["name"].iloc[0]}"'
        worst = table.loc[table["gradient"].abs().idxmax()]
        gradient = f'the largest gradient is {abs(worst["gradient"]):.2g}, for "{worst["name"]}"'
        if not found.definite:
            loose = '", "'.join(table["name"].iloc[np.argsort(-np.abs(found.flattest))[:3]])
            return (
                f'the Hessian is not positive definite. The data say least about "{loose}", and '
                + gradient
            )
        return "" if found.reached else gradient

    @property
    def converged(self) -> bool:
        return not self.fault

    def _evaluate(self, function: Callable[[np.ndarray, np.ndarray], np.ndarray]) -> np.ndarray:
        if self.fault:
            raise NotConvergedError(self.fault)
        return function(self.angles, self.inputs)

    def table(self, values: ca.SX) -> pd.DataFrame:
        """One of the graph's expressions by year and age."""
        spec = self.model.spec
        flat = self._evaluate(self.model.compiled(ca.vec(values.T)))
        return pd.DataFrame(flat.reshape(len(spec.years), -1), spec.years, spec.ages)

    @cached_property
    def predictions(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The case's two tables of data, with each datum's `predicted` value and its `nll`."""
        data, shares = self.case.lognormal, self.case.multinomial
        logs, parts = np.split(self._evaluate(self.model.predict), [len(data)])
        residual = (np.log(data["observed"] + data["offset"]) - logs) / data["sigma"]
        smoothing = (data["group"] == PENALTIES) & (data["component"] == SMOOTHING)
        nll = data["weight"] * (np.log(data["sigma"]).mask(smoothing, 0) + residual**2 / 2)
        offsets = self.model.spec.offsets
        counts = shares["weight"] * shares["size"] * (shares["observed"] + offsets.observed_share)
        return (
            data.assign(predicted=np.exp(logs) - data["offset"], residual=residual, nll=nll),
            shares.assign(predicted=parts, nll=-counts * np.log(parts + offsets.predicted_share)),
        )

    @property
    def objective(self) -> float:
        """The negative log-likelihood with its penalties, and without any pull on SPR."""
        data = self.predictions[0]
        constant = (data["nll"] - data["weight"] * data["residual"] ** 2 / 2).sum()
        value, sigma = self.case.held_spr
        pull = (np.log(value) - self._evaluate(self.model.report)[-1]) ** 2 / sigma**2 / 2
        return float(self.minimum.value + constant - pull)

    @cached_property
    def series(self) -> pd.DataFrame:
        """The `estimate` of each `quantity` in each `year` that has data."""
        years, derived = self.model.spec.years, self.model.derived
        rows = [(name, year) for name, x in derived.items() for year in years[-x.numel() :]]
        table = pd.DataFrame(rows, columns=["quantity", "year"])
        table["estimate"] = np.exp(self._evaluate(self.model.report))
        return table[table["year"] <= self.case.last_year]

    def series_with_errors(self) -> pd.DataFrame:
        """The `series`, with the standard error of each logarithm as `cv`, by the delta method."""
        slopes = self._evaluate(self.model.report_jacobian)[np.ix_(self.series.index, self.free)]
        return self.series.assign(cv=np.linalg.norm(slopes @ self.minimum.root, axis=1))

    def correlations(self) -> pd.DataFrame:
        """The correlation of each pair of parameters that are not at a bound."""
        inside = (self.parameters["bound"] == "").to_numpy()
        root = (self.parameters[["sign"]].to_numpy() * self.minimum.root)[inside]
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        first, second = np.triu_indices(len(root), 1)
        names = self.parameters["name"].to_numpy()[inside]
        pairs = {"first": names[first], "second": names[second]}
        return pd.DataFrame(pairs | {"correlation": (root @ root.T)[first, second]})
