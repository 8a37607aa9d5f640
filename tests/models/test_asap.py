"""ASAP's input files: a small one with a known stock, and real ones with ASAP's own results."""

from math import lgamma

import numpy as np
import pytest

from asap_support import asap_text
from fishmemo.analyses.catch_at_age import fitted, refits
from fishmemo.errors import UserError
from fishmemo.inputs.fishery.asap import read_asap
from fishmemo.inputs.fishery.outputs.r_dump import read_dump
from fishmemo.models.sca.engine import Model
from support import SHARED, needs_shared

MORE = SHARED / "asap-more"


def test_a_logistic_asap_file_with_no_noise_gives_back_its_stock(tmp_path):
    text, numbers, f = asap_text()
    (tmp_path / "a.dat").write_text(text, encoding="utf-16")
    stock = fitted.stock(Model(read_asap(tmp_path / "a.dat")).fit())
    assert stock.numbers.to_numpy() == pytest.approx(numbers, rel=1e-4)
    assert stock.f.to_numpy() == pytest.approx(f, rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"form": 4, "ages": [1, 4, 4, 4, 5, 0, 0]},
            r'line 4, "Selectivity Options".*\n.*"Average F Report',
        ),
        ({"discards": np.r_[np.zeros(71), 1.1]}, '"Release Proportion": expected shares'),
        ({"ages": [1, 9, 4, 4, 1, 0, 0]}, '"Fleet End Age": expected whole numbers from 1 to 4'),
        ({"form": "two"}, 'line 4, "Selectivity Options": expected a number, found "two"'),
        ({"rest": []}, "the file ends within"),
    ],
)
def test_an_asap_file_that_needs_more_than_the_model_has_is_refused(tmp_path, changes, message):
    (tmp_path / "a.dat").write_text(asap_text(**changes)[0])
    with pytest.raises(UserError, match=message):
        read_asap(tmp_path / "a.dat")


@pytest.mark.slow
def test_the_example_with_an_asap_file_is_that_stock_alone(copy):
    text, numbers, _ = asap_text()
    copy.write("stock.dat", text)
    assert "likelihood profile" in copy.build(
        "params/example/sca-fit.yaml", "--set", "asap=stock.dat", "peels=2", has_unused=True
    )
    report = copy.report("example/sca-fit")
    table = report.table("time_series")
    assert list(table)[:4] == ["year", "ssb", "f", "recruits"]
    assert table["recruits"].tolist() == pytest.approx(numbers[:, 0].tolist(), rel=1e-4)
    assert "Synthetic" not in report.text and "red drum" not in report.pages[0]


def fit_of(tmp_path, first_age=1, **changes):
    (tmp_path / "a.dat").write_text(asap_text(**changes)[0])
    return Model(read_asap(tmp_path / "a.dat", first_age)).fit()


def rest(f=0.2, q=0.01, recruits=1000, steepness=1, first=(9, 9, 9, 9), mcmc=0):
    return [
        1,
        *first,
        f,
        q,
        1,
        recruits,
        steepness,
        5,
        0,
        mcmc,
        1,
        2009,
        2009,
        -1,
        3,
        -99,
        1,
        mcmc,
        *[0] * 8,
        -23456,
    ]


def test_labels_flags_and_links_change_no_estimate(tmp_path):
    fit = fit_of(
        tmp_path, 0, rest=rest(mcmc=1), **{"index settings": [1, 2, 1, -1, -2, 1, 1, 4, 1, 1]}
    )
    assert fitted.stock(fit).f.to_numpy() == pytest.approx(asap_text()[2], rel=1e-4)
    assert fit.model.spec.ages.tolist() == [0, 1, 2, 3]
    assert [x.split(",")[0] for x in fit.model.spec.cautions] == [
        "The file asks for MCMC",
        "The file asks for projections",
    ]


def test_values_fixed_at_the_truth_give_the_truth(tmp_path):
    _, numbers, f = asap_text()
    fit = fit_of(tmp_path, phases=[-1, 1, 1, -1, -1, -1, 1, -1], rest=rest(0.3, first=numbers[0]))
    assert len(fit.parameters) == 2 + 7 + 8
    assert fitted.stock(fit).f.to_numpy() == pytest.approx(f, rel=1e-4)


def test_a_prior_at_the_truth_adds_only_the_logarithm_of_its_error(tmp_path):
    priors = [2, 0.5, 0, 1, 0, 1, 0, 3, 0.5, 0, 1, 0, 1, 0, 1]
    rise = fit_of(tmp_path, priors=priors, rest=rest(0.3)).objective - fit_of(tmp_path).objective
    assert rise == pytest.approx(5 * np.log(np.sqrt(np.log(1.25))), abs=1e-5)


def test_a_fixed_curve_of_recruitment_holds_the_mean_recruit(tmp_path):
    fit = fit_of(
        tmp_path, phases=[1, 1, 1, 1, 1, -1, -1, -1], rest=rest(recruits=1400, steepness=0.7)
    )
    n, ssb = (
        fitted.stock(fit).numbers.to_numpy(),
        fit.series.query("quantity == 'ssb'")["estimate"].to_numpy(),
    )
    unfished = np.exp(-0.2 * np.arange(4)) @ [0, 1, 3, 4 / (1 - np.exp(-0.2))]
    parents = np.r_[ssb[0], ssb[:-1]]
    curve = 4 * 0.7 * 1400 * parents / (unfished * 1400 * 0.3 + 2.5 * parents)
    assert np.log(n[:, 0] / curve).mean() == pytest.approx(0, abs=1e-9)


def test_releases_that_all_die_split_the_catch_and_leave_the_stock(tmp_path):
    _, numbers, f = asap_text()
    caught = numbers * f / (f + 0.2) * (1 - np.exp(-f - 0.2))
    share = np.tile([0.8, 0.3, 0, 0], (8, 1))
    kept, dead = (np.c_[caught * x, (caught * x) @ np.arange(1, 5)] for x in (1 - share, share))
    weights = [*[1] * 8, 1, 1, 1, *[0.05] * 16, *[50] * 16]
    fit = fit_of(
        tmp_path,
        catch=kept,
        discards=np.r_[dead.ravel(), share.ravel()],
        weights=weights,
        ages=[1, 4, 1, 4, 2, 0, 1],
    )
    assert fitted.stock(fit).numbers.to_numpy() == pytest.approx(numbers, rel=1e-4)
    assert fitted.landed_share(fit).tolist() == pytest.approx([0.2, 0.7, 1, 1])
    weighted = (f * numbers).sum(axis=1) / numbers.sum(axis=1)
    assert fit.series.query("quantity == 'f'")["estimate"].tolist() == pytest.approx(
        weighted, rel=1e-4
    )


def test_the_likelihood_constants(tmp_path):
    _, numbers, f = asap_text()
    mean = numbers * (1 - np.exp(-f - 0.2)) / (f + 0.2)
    totals = np.log([f * mean @ np.arange(1, 5), 0.01 * mean @ np.arange(1, 5)]).sum() + 8 * np.log(
        2 * np.pi
    )
    samples = np.round([50 * x / x.sum() for x in (*(f * mean), *mean)])
    ways = sum(lgamma(x + 1) for x in samples.ravel()) - 16 * lgamma(51)
    rise = fit_of(tmp_path, ages=[1, 4, 4, 4, 1, 1, 0]).objective - fit_of(tmp_path).objective
    assert rise == pytest.approx(totals + ways, abs=1e-5)


def test_a_parameter_that_the_data_cannot_see_is_held_and_named(tmp_path):
    unused = [[1, -1, 0, 1]]
    flat = {
        "index settings": [1, 2, 1, -1, -1, 2, 1, 4, 1, 1],
        "index selectivity": [*unused * 4, [0.5, 1, 0, 1], [0.01, -1, 0, 1], *unused * 4],
    }
    fit = fit_of(tmp_path, **flat)
    assert fit.parameters.query("held")["name"].tolist() == ["Index Index 1, age at half"]
    assert fit.guessed() == []
    assert fit.series_with_errors()["cv"].tolist() == pytest.approx(
        fit_of(tmp_path).series_with_errors()["cv"].tolist(), rel=1e-4
    )


def test_a_year_of_no_catch_may_have_no_ages_and_gets_a_notice(tmp_path):
    catch = np.array(
        asap_text()[0].split("# catch\n")[1].split("\n")[0].split(), dtype=float
    ).reshape(8, 5)
    catch[3] = [-999] * 4 + [0]
    fit = fit_of(tmp_path, catch=catch)
    assert fit.converged and "no catch in 1 of the years" in fit.model.spec.cautions[0]


@needs_shared
@pytest.mark.parametrize(
    "name", [x.stem for x in sorted(MORE.glob("*.rdat")) if x.stem != "summer-flounder"]
)
@pytest.mark.slow
def test_the_objective_and_every_years_ssb_match_asap(name):
    fit, theirs = (
        Model(read_asap(MORE / f"{name}.dat")).fit(),
        read_dump(name, (MORE / f"{name}.rdat").read_text()),
    )
    assert fit.objective == pytest.approx(theirs["like"]["lk.total"], abs=0.05)
    assert fitted.likelihood(fit)["nll"].sum() == pytest.approx(fit.objective, abs=0.01)
    assert fit.series.query("quantity == 'ssb'")["estimate"].tolist() == pytest.approx(
        list(theirs["SSB"]), rel=1e-3
    )


@needs_shared
@pytest.mark.slow
def test_knife_edges_and_years_of_no_catch(monkeypatch):
    cod, flounder, pollock = (
        Model(read_asap(MORE / f"{x}.dat")).fit()
        for x in ("gom-cod-other-guesses", "summer-flounder", "pollock-converted")
    )
    last = [x.series.query("quantity == 'ssb'")["estimate"].iloc[-1] for x in (cod, flounder)]
    # ASAP gives 48,123 too, once the years of no catch have one ton.
    assert last == pytest.approx([3495, 48123], rel=1e-3)
    assert cod.objective == pytest.approx(13511.783, abs=0.05)
    peels = refits.Refits(pollock).retrospective(5)
    for peel in peels.values():
        assert peel.objective == pytest.approx(pollock.model.fit(peel.case).objective, abs=0.01)
    assert refits.relative_errors(pollock, peels)["ssb"].mean() == pytest.approx(-0.024, abs=5e-4)
    # The rho of 0.007 that came with the file has the fifth peel on a worse, knife-edge optimum.
    monkeypatch.setattr("fishmemo.models.sca.engine.doubtful_curves", lambda *_, **__: [])
    year, best = list(peels.items())[-1]
    peels[year] = pollock.model.fit(best.case, pollock)
    assert peels[year].objective > best.objective + 10
    assert refits.relative_errors(pollock, peels)["ssb"].mean() == pytest.approx(0.007, abs=5e-4)
