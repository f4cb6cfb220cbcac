"""The worked examples against values from an independent calculation of the same models."""

import numpy as np
import pytest
import yaml
from pytest import approx
from support import ROOT
from support.cases import CASES, ONE_PROCESS, run, saved, tables, values

import lifeluck as ll
from lifeluck.pages.findings import fill
from lifeluck.papers.cases import case_tables, load_parameters, mesh_of, standard_normal
from lifeluck.papers.catalogue import papers
from lifeluck.papers.claims import read_claims, reproduction
from lifeluck.papers.snyder2016.lucky_tables import fates_by_age
from lifeluck.papers.snyder2018 import prototype

pytestmark = ONE_PROCESS
RELEASED = ROOT / "tests/stored/cases_1"


def test_roe_deer():
    found = tables("roe_deer")
    summary = values(found["roe_deer_summary"].query("birth_class == 75"))
    assert summary[["mean", "sd", "p_zero"]].tolist() == approx([2.2978, 1.8193, 0.2026], abs=5e-5)
    sizes = found["roe_deer_birth_sizes"]
    assert sizes.query("modes == 2").birth_class.tolist() == list(range(69, 86))
    assert sizes.p_die_as_yearling.tolist() == approx(
        (1 / (1 + np.exp(1.42959 + 0.06384 * sizes.mass))).tolist()
    )


def test_the_synthetic_shrub_is_labelled():
    found = tables("artemisia")
    summary = values(found["artemisia_summary"])
    measures = ["lambda", "p_lucky_by_size", "p_count_zero", "fixed_yield_sd_ratio"]
    assert summary[measures].tolist() == approx([0.915, 0.043, 0.959, 0.902], abs=6e-4)
    assert summary["size_at_age_2"] == approx(21.2, abs=0.05)
    assert all((table.stand_in == "synthetic shrub").all() for table in found.values())


def test_unlucky_survivors_grow_while_their_mean_size_stands_still():
    """The living Unlucky settle at 5/6 small and 1/6 middling, and the small do keep growing."""
    U = [[0.6, 0, 0], [0.1, 0.1, 0], [0, 0.45, 0.5]]
    few = ll.lucky_few(ll.Model(U, np.zeros((3, 3)), birth=[1, 0, 0]), states=[2])
    stays_unlucky = np.array([0.35 / 0.4, 0.5])
    settled = np.array([5, 1]) * stays_unlucky
    old = fates_by_age(few, 40).iloc[-1]
    assert old.unlucky_size == approx(settled @ [1, 2] / settled.sum())
    assert old.unlucky_size_change == approx(0, abs=1e-12)
    assert old.unlucky_growth == approx(5 * 0.1 * 0.5 / (0.6 * settled.sum()))


def test_kittiwake():
    found = tables("kittiwake")
    table, summary = found["kittiwake"], values(found["kittiwake_summary"])
    assert table.trait_share.tolist() == approx([0.3894, 0.3653, 0.3378, 0.3258], abs=1e-4)
    assert (table.least_chance < 0).tolist() == [True, False, True, False]
    assert summary[["p_reach_age_5", "p_zero"]].tolist() == approx([0.9542, 0.336], abs=5e-4)


def test_idaho_table_2():
    shrub = [0.3, 12.1, 1.0, 86.7, 0.7, 25.4, 1.25, 72.6]
    grass = [0.5, 12.0, 1.4, 86.1, 0.9, 19.6, 1.75, 77.8]
    assert tables("idaho")["table2"].percent.tolist() == approx(shrub + grass, abs=0.08)


def test_prototype_baselines():
    found = tables("prototype")["prototype_summary"]
    assert found[["trait_variance", "luck_variance", "lifespan_mean"]].to_numpy() == approx(
        np.array([[5.203, 25.94, 2.916], [0.976, 6.481, 6.223]]), rel=5e-4
    )


def test_the_prototypes_own_moments_equal_the_engines():
    parameters = load_parameters(CASES["prototype"])
    poisson, grid = parameters["sets"][0], parameters["draws"]["grid"]
    qualities, weights = standard_normal(grid["quality"])
    plants = prototype.Plants(poisson, 2, qualities, mesh_of(grid["size"]).midpoints)
    rates = zip(plants.U(), plants.birth(), plants.fecundity(), strict=True)
    life = ll.Traits([ll.Model(U, np.outer(c, m), birth=c) for U, c, m in rates], weights)
    found, variance = prototype.pluck_and_luck(poisson, 2, grid), ll.partition(life).variance
    assert found["trait_share"] == approx(variance["trait"] / variance["total"])
    assert found["lifespan_sd"] ** 2 == approx(ll.partition(life, "lifespan").variance["total"])


def test_table_b2_is_a_regression_whose_range_holds_other_draws():
    found = tables("prototype")
    table, draws = found["tableB2"].query("set == 1"), found["prototype_draws"].query("set == 1")
    x, y = draws[table.parameter].to_numpy(), draws.trait_share.to_numpy()
    slopes = np.linalg.lstsq(np.c_[x, np.ones(len(x))], y)[0][:-1]
    assert table.coefficient.tolist() == approx(slopes * x.std(axis=0) / y.std(), abs=1e-8)

    def sample(random):
        x = random.normal(size=(250, 2))
        return np.c_[x, x @ [1, 0] + random.normal(size=250), x[:, 0]]

    random = np.random.default_rng(1)
    ranges = prototype._with_ranges(sample(random), random)
    # A coefficient of 0 has the s.d. sqrt(0.5 / n) here, and a difference of two sqrt(1 / n).
    assert ranges.high[1] - ranges.value[1] == approx(1.96 / 250**0.5, rel=0.12)


def test_two_stage_simulations_agree_with_the_formulas():
    found = tables("two_stage")
    check, selection = found["four_term_check"], found["selection"]
    assert (check.simulated / check["sum"]).tolist() == approx([1] * 100, abs=0.06)
    assert (check.simulated / check["sum"]).median() == approx(1, abs=0.005)
    gaps = selection.simulated_mean - selection.expected - selection.against_luck
    assert (gaps.abs() < 4 * selection.simulated_mean_se).all()
    summary = values(found["two_stage_summary"])
    assert summary[["fig2_fixed_s0.95", "fig2_poisson_s0.95"]].tolist() == approx(
        [0.0695, 0.0383], abs=5e-5
    )


@pytest.mark.parametrize(
    ("case", "expected", "tolerance"),
    [
        ("hemlock", {"mean": 1.4227, "sd": 37.539, "p_zero": 0.98834}, 4e-5),
        ("cedrela", {"p_lucky": 0.1380, "lro_sd": 5.5746, "fixed_yield_sd_ratio": 0.9746}, 1e-4),
        ("human", {"mean": 2.946, "sd": 3.128, "p_zero": 0.4485}, 2e-4),
        (
            "dacrydium",
            {
                "p_sapling": 0.0232,
                "p_sapling_with_lucky_growth": 0.118,
                "p_lucky_by_size": 0.00165,
                "p_die_before_flowering_size": 0.9975,
                "age_at_lucky_size": 109,
                "count_at_lucky_size": 7.1,
                "second_mode_of_size_at_death": 50,
            },
            7e-3,
        ),
    ],
)
def test_cases_from_databases(case, expected, tolerance):
    summary = values(tables(case)[f"{case}_summary"])
    assert summary[list(expected)].to_dict() == approx(expected, rel=tolerance)


def test_both_human_stand_ins_are_labelled():
    other = case_tables("human", CASES["human"], [saved("COMADRE_v.4.23.3.1")], 0)
    assert "COMADRE" in other["human_summary"].stand_in[0]
    assert "Hadza" in tables("human")["human_summary"].stand_in[0]


def test_a_users_parameter_file(tmp_path):
    text, path = CASES["artemisia"].read_text(), tmp_path / "mine.yaml"
    path.write_text(text.replace("stand_in: synthetic shrub", "stand_in: null"))
    assert (case_tables("artemisia", path, [], 0)["artemisia_summary"].stand_in == "").all()
    path.write_text(text.replace("sd: 5.53", "SD: 5.53"))
    with pytest.raises(ValueError, match=r"mine\.yaml: growth\.sd is missing"):
        case_tables("artemisia", path, [], 0)


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.yaml")), ids=lambda path: path.stem)
def test_a_released_case_file_gives_every_released_column(path):
    unchanged = load_parameters(path) == load_parameters(CASES[path.stem])
    found = tables(path.stem) if unchanged else run(path.stem, path)
    released = yaml.safe_load((RELEASED / "columns.txt").read_text())
    declared = {name for held in papers().values() for name in held.tables}
    assert declared >= released.keys() and released.keys() & found.keys()
    for name in released.keys() & found.keys():
        assert set(found[name]) >= set(released[name]), name


@pytest.mark.parametrize("paper", ["tuljapurkar2020", "snyder2016", "snyder2018"])
def test_every_claim_and_finding_has_its_value(paper):
    held = papers()[paper]
    found = {name: table for case in held.cases for name, table in tables(case.name).items()}
    assert found.keys() == held.tables.keys()
    claims = read_claims([held.claims])
    assert {claim["figure"] for claim in claims} <= {"", *(f.name for f in held.figures)}
    judged = reproduction(claims, {paper: found})
    assert judged.claim.is_unique
    assert not judged.reason.str.contains("^no cause is known$|has no value|was not made").any()
    for figure in held.figures:
        assert figure.title and fill(figure.finding, found) != figure.finding
