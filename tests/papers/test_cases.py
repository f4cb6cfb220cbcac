"""The worked examples against values from an independent calculation of the same models."""

import pytest
from pytest import approx
from support import ROOT

from lifeluck.papers.cases import case_tables, load_parameters
from lifeluck.papers.snyder2018 import prototype
from lifeluck.pipeline.records import own_records
from lifeluck.sources import store

CASES = {path.stem: path for path in (ROOT / "src/lifeluck/papers").glob("*/*.yaml")}


def tables(case, *records):
    return case_tables(case, CASES[case], records, seed=1)


def values(table):
    return table.set_index("measure")["value"]


@pytest.fixture(scope="module")
def saved(shared, tmp_path_factory):
    def save(name, file):
        path = tmp_path_factory.getbasetemp() / name
        if not path.exists():
            store.save_records(own_records(name, {"path": shared / "data" / file}, 0), path)
        return path

    return save


def test_roe_deer():
    found = tables("roe_deer")
    summary = values(found["roe_deer_summary"].query("birth_class == 75"))
    assert summary[["mean", "sd", "p_zero"]].tolist() == approx([2.2978, 1.8193, 0.2026], abs=5e-5)
    assert found["roe_deer_birth_sizes"].query("modes == 2").birth_class.tolist() == list(
        range(69, 86)
    )


def test_the_synthetic_shrub_is_labelled():
    found = tables("artemisia")
    summary = values(found["artemisia_summary"])
    assert summary[["lambda", "p_lucky_by_size", "p_count_zero"]].tolist() == approx(
        [0.915, 0.043, 0.959], abs=6e-4
    )
    assert all((table.stand_in == "synthetic shrub").all() for table in found.values())


def test_kittiwake():
    table = tables("kittiwake")["kittiwake"]
    assert table.trait_share.tolist() == approx([0.3894, 0.3653, 0.3378, 0.3258], abs=1e-4)
    assert (table.least_chance < 0).tolist() == [True, False, True, False]


def test_idaho_table_2():
    published = [
        0.3,
        12.1,
        1.0,
        86.7,
        0.7,
        25.4,
        1.25,
        72.6,
        0.5,
        12.0,
        1.4,
        86.1,
        0.9,
        19.6,
        1.75,
        77.8,
    ]
    assert tables("idaho")["table2"].percent.tolist() == approx(published, abs=0.25)


def test_prototype_baselines():
    parameters = load_parameters(CASES["prototype"])
    found = [
        prototype.pluck_and_luck(s, 2, parameters["grid"])
        for s in parameters["sets"]
    ]
    assert [f[k] for f in found for k in ("trait_variance", "luck_variance")] == approx(
        [5.203, 25.94, 0.976, 6.481], rel=5e-4
    )


def test_two_stage_simulations_agree_with_the_formulas():
    found = tables("two_stage")
    check, selection = found["four_term_check"], found["selection"]
    assert (check.simulated / check["sum"]).median() == approx(1, abs=0.005)
    gaps = selection.simulated_mean - selection.expected - selection.against_luck
    assert (gaps.abs() < 4 * selection.simulated_mean_se).all()


@pytest.mark.xdist_group("compadre")
@pytest.mark.parametrize(
    ("case", "expected", "tolerance"),
    [
        (
            "hemlock",
            {
                "mean": 1.4227,
                "sd": 37.539,
                "p_zero": 0.98834,
                "p_die_before_breeding_stage": 0.98779,
            },
            4e-5,
        ),
        ("cedrela", {"p_lucky": 0.1380, "lro_sd": 5.5746, "fixed_yield_sd_ratio": 0.9746}, 1e-4),
        (
            "dacrydium",
            {"p_sapling": 0.0232, "p_lucky_by_size": 0.00165, "age_at_lucky_size": 109},
            3e-3,
        ),
    ],
)
def test_cases_from_compadre(saved, case, expected, tolerance):
    summary = values(
        tables(case, saved("compadre", "COMPADRE_v.6.23.5.0.RData"))[f"{case}_summary"]
    )
    assert summary[list(expected)].to_dict() == approx(expected, rel=tolerance)


def test_both_human_stand_ins(saved):
    hadza = tables("human", saved("hadza", "hadza_life_table.csv"))["human_summary"]
    assert values(hadza)[["mean", "sd", "p_zero"]].tolist() == approx(
        [2.946, 3.128, 0.4485], abs=5e-4
    )
    other = tables("human", saved("comadre", "COMADRE_v.4.23.3.1.RData"))["human_summary"]
    assert "Hadza" in hadza.stand_in[0] and "COMADRE" in other.stand_in[0]


def test_a_users_parameter_file(tmp_path):
    text, path = CASES["artemisia"].read_text(), tmp_path / "mine.yaml"
    path.write_text(text.replace("stand_in: synthetic shrub", "stand_in: null"))
    assert (case_tables("artemisia", path, [], 0)["artemisia_summary"].stand_in == "").all()
    path.write_text(text.replace("sd: 5.53", "SD: 5.53"))
    with pytest.raises(ValueError, match=r"mine\.yaml: growth\.sd is missing"):
        case_tables("artemisia", path, [], 0)
