import json
from dataclasses import replace
from functools import cache

import pandas as pd
import pytest
from generators import sca

from fishmemo.analyses.catch_at_age import fitted, refits
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.asap import read_asap
from fishmemo.inputs.fishery.sca_folder import Folder
from fishmemo.inputs.fishery.sca_tables import read_tables
from fishmemo.inputs.yaml_file import read_mapping
from fishmemo.models.sca.engine import Model
from fishmemo.models.sca.fit import NotConvergedError
from fishmemo.models.sca.specification import Offsets, Selectivity
from support import ROOT, SHARED, needs_shared

EXAMPLE = read_mapping(ROOT / "params/example/sca-fit.yaml")
STOCKS = ["gom-haddock", "gb-yellowtail", "mackerel"]


def north(folder=ROOT / "data/synthetic/sca", **changes):
    given = EXAMPLE | changes
    return read_tables(
        Folder(folder), given["fleets"], given["indices"], given["tagged_fleets"], 1.0, (2, 2)
    )


def by_year(fit):
    return fit.series.pivot(index="year", columns="quantity", values="estimate")


@cache
def asap(stock):
    folder = SHARED / "asap" / stock
    fit = Model(read_asap(next(folder.glob("*.[dD][aA][tT]")))).fit()
    return fit, json.loads((folder / "asap_rdat.json").read_bytes()), folder


@needs_shared
@pytest.mark.parametrize("stock", STOCKS)
def test_objective_series_reference_points_and_francis_weights_match_asap(stock):
    fit, theirs, folder = asap(stock)
    assert fit.objective == pytest.approx(theirs["like"]["lk.total"], abs=0.01)
    table = fitted.likelihood(fit)
    assert table["nll"].sum() == pytest.approx(theirs["like"]["lk.total"], abs=0.01)
    expected = pd.read_csv(folder / "reference.csv", index_col="year")[["ssb", "f", "recruits"]]
    assert by_year(fit)[expected.columns].to_numpy() == pytest.approx(expected.to_numpy(), rel=1e-6)
    # ASAP's Fmax for mackerel is the bound of its search.
    names = ["F30", "F40", "F01", "Fmax"][: 3 if stock == "mackerel" else 4]
    points = fitted.reference_points(fit.model.spec, fitted.stock(fit).f.iloc[-1], (0.3, 0.4))
    assert points["f"].tolist()[: len(names)] == pytest.approx(
        [theirs["Fref"][x] for x in names], abs=1e-4
    )
    multiplier = table.query("group == 'Age compositions'")["sdsr"].iloc[0] ** -2
    assert multiplier == pytest.approx(
        theirs["Neff.stage2.mult"]["Neff.stage2.mult.catch"], rel=1e-4
    )


@needs_shared
@pytest.mark.parametrize("stock", STOCKS[:2])
def test_mohns_rho_matches_asap_and_each_index_can_be_left_out(stock):
    fit, _, folder = asap(stock)
    again = refits.Refits(fit)
    rho = refits.relative_errors(fit, again.retrospective(5)).mean(skipna=False)
    expected = pd.read_csv(folder / "retrospective.csv").iloc[-1][["ssb.rho", "f.rho", "recr.rho"]]
    assert rho[["ssb", "f", "recruits"]].tolist() == pytest.approx(expected.tolist(), abs=1e-4)
    assert all(x.converged for x in again.without_each().values())


def test_data_with_no_noise_give_back_the_truth(tmp_path):
    sca.write(tmp_path, None)
    model = Model(replace(north(tmp_path), offsets=Offsets(0, 0, 0, 0)))
    fit = model.fit(fitted.reweighted(model.case, {"penalties": 0}, "weights"))
    truth = pd.read_csv(tmp_path / "truth.csv", index_col="year")
    assert by_year(fit)[truth.columns].to_numpy() == pytest.approx(truth.to_numpy(), rel=1e-4)


def test_the_truth_is_the_published_stock():
    total = pd.concat(sca.true_f()).groupby("year").sum()
    published = pd.read_csv(sca.PUBLISHED / "numbers.csv", index_col="year")
    assert sca.true_numbers(total + sca.MORTALITY).to_numpy() == pytest.approx(
        published.to_numpy(), rel=0.02
    )


def test_the_northern_and_southern_models_count_165_and_196_parameters():
    spec = north()
    years, template = spec.years, spec.fleets[0]
    blocks = {
        "FL": [1989],
        "GA": [1989, 1992, 2002],
        "SC": [1989, 1994, 2001],
        "GA/SC": [1989, 1992],
    }
    fleets = [
        replace(template, name=x, curves=tuple(f"{x}{sum(y >= f for f in firsts)}" for y in years))
        for x, firsts in blocks.items()
    ]
    south = replace(
        spec,
        fleets=(*fleets, spec.fleets[3]),
        indices=tuple(replace(spec.indices[0], name=str(n)) for n in range(11)),
        selectivities={
            **spec.selectivities,
            **{c: Selectivity("linked") for x in fleets for c in x.curves},
        },
        tags=(),
    )
    # Each of the nine linked blocks has one redundant selectivity.
    assert [len(Model(x).parameters) + 9 for x in (spec, south)] == [165, 196]


@pytest.fixture(scope="module")
def base():
    return Model(north()).fit()


def test_the_profile_agrees_with_the_delta_method(base):
    last = fitted.estimates(base, 0.95, None).iloc[-1]
    interval = refits.profile_interval(refits.Refits(base).profile(last["cv"], 4), 0.95)
    assert interval == pytest.approx((last["lower"], last["upper"]), abs=0.005)


def test_a_peel_is_the_fit_to_the_shorter_tables(base, tmp_path):
    for file in (ROOT / "data/synthetic/sca").iterdir():
        table = pd.read_csv(file)
        (table[table["year"] <= 2011] if "year" in table else table).to_csv(
            tmp_path / file.name, index=False
        )
    peel = base.model.fit(base.case.through(2011), base)
    assert peel.series["estimate"].tolist() == pytest.approx(
        Model(north(tmp_path)).fit().series["estimate"].tolist(), rel=1e-3
    )


def test_a_weight_finds_its_component_in_any_case_or_offers_the_nearest(base):
    case = fitted.reweighted(base.case, {"indices": {"juvenile  INDEX": 10}}, "weights")
    factors = case.lognormal["weight"] / base.case.lognormal["weight"]
    assert set(case.lognormal["component"][factors == 10]) == {"Juvenile index"}
    with pytest.raises(UserError, match=r'parameter "weights".*Did you mean "Juvenile index"'):
        fitted.reweighted(base.case, {"indices": {"Juvenil index": 10}}, "weights")


def test_catch_alone_does_not_converge_and_gives_no_result(base):
    case = fitted.reweighted(base.case, {"compositions": 0, "indices": 0, "tags": 0}, "weights")
    with pytest.raises(
        UserError, match="stock: the fit did not converge: the Hessian is not positive definite"
    ):
        fitted.converged_fit(base.model, case, "stock")
    with pytest.raises(NotConvergedError):
        base.model.fit(case, base).series  # noqa: B018


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"indices": {}}, 'indices.csv, row 2, column "index": the parameter file has no settings'),
        ({"tagged_fleets": ["Recreational harvst"]}, 'Did you mean "Recreational harvest"'),
        ({"fleets": EXAMPLE["fleets"] | {"Trawl": {}}}, 'has nothing for "Trawl"'),
        (
            {"fleets": EXAMPLE["fleets"] | {"Recreational harvest": {"blocks": [1995]}}},
            "blocks in order, from 1989",
        ),
        (
            {"fleets": EXAMPLE["fleets"] | {"Recreational harvest": {"selectivity": "by_age"}}},
            "needs a full_age",
        ),
    ],
)
def test_settings_that_do_not_fit_the_tables_are_named(changes, message):
    with pytest.raises(UserError, match=message):
        north(**changes)


@pytest.mark.slow
def test_the_fitted_tables_feed_the_summary(shipped, copy):
    fit = shipped("example/sca-fit")
    names = {
        "numbers": "numbers.csv",
        "fishing_mortality": "fishing-mortality.csv",
        "at_age": "biology.csv",
        "diagnostics": "",
    }
    files = "".join(f"{name}: {fit.folder / 'tables' / file}\n" for name, file in names.items())
    copy.write(
        "params/south/fed.yaml",
        f"notebook: sca_summary\nspecies: red drum\nspawning_time: 1\n{files}",
    )
    copy.build("params/south/fed.yaml", "--format", "html")
    summary = copy.report("south/fed")
    assert summary.table("benchmarks")["spr"].tolist() == pytest.approx(
        fit.table("time_series")["spr"].tolist()
    )
    assert "The 95% interval runs" in " ".join(summary.html.split())
