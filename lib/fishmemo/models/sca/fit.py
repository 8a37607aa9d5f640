"""The results of one catch-at-age fit."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import casadi as ca
import numpy as np
import pandas as pd

from fishmemo.models.sca.case import Case
from fishmemo.models.sca.compiled import STARTING_ANGLE, Compiled
from fishmemo.models.sca.minimize import Minimum, slopes
from fishmemo.models.sca.terms import BOUNDED


class NotConvergedError(ValueError):
    """A result was asked of a fit that did not converge."""


@dataclass(frozen=True)
class Fit:
    """The end of a search. Its results can be had only if it `converged`."""

    model: Compiled
    case: Case
    inputs: np.ndarray
    angles: np.ndarray
    free: np.ndarray
    minimum: Minimum

    @cached_property
    def parameters(self) -> pd.DataFrame:
        """Each one's `estimate` and `se`, the `gradient`, any `bound` that it is at, and whether
        it is `held` as one that the data cannot see.

        All but selectivities and steepness are logarithms. `sign` is that of the slope against the
        angle.
        """
        table = self.model.parameters[self.free]
        kind, middle, half = (table[x].to_numpy() for x in ("kind", "middle", "half"))
        angles, held, fish = self.angles[self.free], self.minimum.held, kind == "numbers"
        place = np.where(fish, np.abs(angles) / STARTING_ANGLE - 1, np.sin(angles))
        slope = np.where(fish, 2 / np.tanh(angles + 1e-300), half * np.cos(angles))
        # A logarithm that is a million times from its start has no hold left, short of its bound.
        reach = np.where(np.isin(kind, BOUNDED), 0.99999, 0.75)
        lower, upper = place < -np.where(fish, 0.997, reach), place > np.where(fish, 2.3, reach)
        moved = np.where(fish, np.log(np.sinh(angles) ** 2 + 1e-300), half * place)
        columns = {
            "name": table["name"],
            "kind": table["kind"],
            "estimate": middle + moved,
            "se": np.abs(slope) * np.linalg.norm(self.minimum.root, axis=1),
            "gradient": np.where(lower | upper | held, 0, self.minimum.gradient / slope),
            "bound": np.select([lower, upper], ["lower", "upper"], ""),
            "sign": np.sign(slope),
            "held": held,
        }
        return pd.DataFrame(columns)

    @cached_property
    def fault(self) -> str:
        """Why the fit did not converge, or "" if it did."""
        table, found = self.parameters, self.minimum
        if not np.isfinite(found.value):
            return "the objective is not finite"
        boundless = table[(table["kind"] == "numbers") & (table["bound"] == "upper")]
        if len(boundless):
            return f'the data set no upper limit on "{boundless["name"].iloc[0]}"'
        if found.reached:
            return ""
        worst = table.loc[table["gradient"].abs().idxmax()]
        gradient = f'the largest gradient is {abs(worst["gradient"]):.2g}, for "{worst["name"]}"'
        if not found.definite:
            loose = '", "'.join(table["name"].iloc[np.argsort(-np.abs(found.flattest))[:3]])
            return (
                f'the Hessian is not positive definite. The data say least about "{loose}", and '
                + gradient
            )
        return gradient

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
        tilt = np.where(np.isinf(data["sigma"]), logs, 0)
        nll = data["weight"] * (_normalizer(data) + residual**2 / 2 + tilt)
        offsets = self.model.spec.offsets
        counts = shares["weight"] * shares["size"] * (shares["observed"] + offsets.observed_share)
        return (
            data.assign(predicted=np.exp(logs - tilt) - data["offset"], residual=residual, nll=nll),
            shares.assign(predicted=parts, nll=-counts * np.log(parts + offsets.predicted_share)),
        )

    @property
    def objective(self) -> float:
        """The negative log-likelihood with its penalties, and without any pull on SPR."""
        constant = self.case.lognormal["weight"] @ _normalizer(self.case.lognormal)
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
        table, found = self.series, self.minimum
        rises = slopes(self._reported, found.point, found.scale)
        return table.assign(cv=np.linalg.norm(rises @ found.root, axis=1))

    def _reported(self, point: np.ndarray) -> np.ndarray:
        angles = self.angles.copy()
        angles[self.free] = point
        return self.model.report(angles, self.inputs)[self._counted]

    @cached_property
    def _counted(self) -> np.ndarray:
        return self.series.index.to_numpy()

    def guessed(self) -> list[str]:
        """The held parameters on which the `series` depend, so that those rest on a guess."""
        found, step = self.minimum, 1e-6
        base = self._reported(found.point)
        ways = (way / np.abs(way).max() for way in found.unseen.T)
        moves = [
            np.abs(self._reported(found.point + step * way) - base).max() / step for way in ways
        ]
        names = self.parameters["name"][found.held]
        return [name for name, move in zip(names, moves, strict=True) if move > 0.01]

    def correlations(self) -> pd.DataFrame:
        """The correlation of each pair of parameters that are not at a bound, or held."""
        inside = (self.parameters["bound"] == "").to_numpy() & ~self.minimum.held
        root = (self.parameters[["sign"]].to_numpy() * self.minimum.root)[inside]
        root /= np.linalg.norm(root, axis=1, keepdims=True)
        first, second = np.triu_indices(len(root), 1)
        names = self.parameters["name"].to_numpy()[inside]
        pairs = {"first": names[first], "second": names[second]}
        return pd.DataFrame(pairs | {"correlation": (root @ root.T)[first, second]})


def _normalizer(data: pd.DataFrame) -> pd.Series:
    return np.log(data["sigma"].where(data["normed"], 1))
