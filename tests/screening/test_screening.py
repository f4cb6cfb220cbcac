from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from support import ROOT
from support.models import HERB_F, HERB_U

import lifeluck as ll
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.settings import resolve
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.sources.reading import read_records
from lifeluck.sources.record import Record

STUDIES = resolve({}, ROOT, papers())["studies"]
MAIN, SECOND = (Screening(**STUDIES[name]["screening"]) for name in ("hernandez2024", "varas2022"))


def record(model_id="1", U=HERB_U, F=HERB_F, interval=1.0, problem="", **metadata):
    return Record(
        {"model_id": model_id} | metadata,
        np.array(U, float),
        np.array(F, float),
        interval,
        problem=problem,
    )


def last_survival(value, **metadata):
    return record(U=[[0.2, 0], [0.3, value]], F=[[0, 0.2], [0, 0]], **metadata)


@pytest.mark.parametrize(
    ("candidate", "reason"),
    [
        (record(), ""),
        (record(problem="no matF"), "no matF"),
        (record(F=np.full((4, 4), np.nan)), "missing"),
        (record(incomplete=True), "A is missing"),
        (record(split="Indivisible"), "Indivisible"),
        (record(F=np.zeros((4, 4))), "no reproduction"),
        (record(clonal=True), "clonal"),
        (record(U=np.multiply(HERB_U, 1.2)), "stage 3 sums to 1.02"),
        (record(U=np.diag([0.5] * 4)), "not irreducible"),
        (record(U=[[0, 0], [0.5, 0]], F=[[0, 2], [0, 0]]), "not primitive"),
        (record(sex="M/F"), "two-sex"),
        (record(treatment=None), "treatment is unknown"),
        (record(composite="Mean"), "composite is Mean"),
        (record(F=np.multiply(HERB_F, 50)), "outside 0.5 to 1.5"),
        (record(interval=None), "time step is unknown"),
        (last_survival(0.995), "apparently immortal"),
        (record(U=[[1, 0.3], [0, 0.5]], F=[[0, 0], [0.1, 0]]), "singular"),
        (record("aaa200"), "exclusion list: 166 climate variants"),
    ],
)
def test_each_criterion_gives_its_reason(candidate, reason):
    (verdict,) = screen([candidate], MAIN).verdicts
    assert reason in verdict["reason"] and verdict["kept"] == (not reason)


def test_the_immortality_correction_borrows_within_a_study():
    records = [
        last_survival(s, study=study)
        for s, study in ((1, "a"), (0.9, "a"), (0.8, "a"), (0.98, "b"), (0.995, "c"))
    ]

    def survival(choice):
        return [kept.U[1, 1] for kept in screen(records, replace(MAIN, immortality=choice)).kept]

    assert survival("correct") == approx([0.9, 0.9, 0.8, 0.98])
    assert survival("drop") == [0.9, 0.8, 0.98] and survival("ignore") == [0.9, 0.8, 0.98, 0.995]
    assert records[0].U[1, 1] == 1 and not records[0].note


def test_an_ipm_is_capped_above_its_common_sizes():
    def candidate(slope):
        rates = (
            lambda z: 1 / (1 + np.exp(-slope * z)),
            lambda z: ll.Normal(0.5 + 0.5 * z, 0.3),
            0.2,
            ll.Normal(0.5, 0.2),
        )
        model = ll.IPM(0, 8, *rates, bins=40)
        return record(U=model.U, F=model.F, kind="ipm")

    plausible, immortal = candidate(1), candidate(5)
    screened = screen([plausible, immortal], MAIN)
    values, vectors = np.linalg.eig(plausible.U + plausible.F)
    structure = np.abs(vectors[:, values.real.argmax()])
    k, before = np.argmax(np.cumsum(structure) >= 0.99 * structure.sum()), plausible.U.sum(axis=0)
    assert (
        screened.kept[0].U.sum(axis=0) == approx(np.minimum(before, before[k]))
        and before[-1] > 0.99
    )
    assert "apparently immortal" in screened.verdicts[1]["reason"]


def test_taxa_exclusion_files_and_a_clutch_law_that_does_not_fit(tmp_path):
    (tmp_path / "out.csv").write_text("My list\n\nReason;Model ID\nwrong census;2\n", "utf-16")
    settings = Screening(taxa={"class": ["aves"]}, exclude_file=tmp_path / "out.csv")
    records = [
        record(k, **{"class": taxon})
        for k, taxon in (("1", "Aves"), ("2", "Aves"), ("3", "Reptilia"))
    ]
    reasons = [verdict["reason"] for verdict in screen(records, settings).verdicts]
    assert reasons == ["", "on the exclusion list: wrong census", "class is Reptilia, not aves"]
    assert "Bernoulli" in screen(records, Screening(clutch="bernoulli")).verdicts[0]["reason"]


def test_the_outlier_rule():
    records = [record(str(mean), [[0]], [[mean]]) for mean in (1, 2, 3, 4, 5, 6, 7, 26, 28)]
    kept = screen(records, Screening(outlier_fence=10)).kept
    assert kept[-1].id == "26"  # Q3 + 10 x 2 is 27


def screened(shared, settings, *names):
    return screen([r for name in names for r in read_records(shared / "data" / name)], settings)


def test_the_funnel_of_the_main_study(shared):
    found = screened(
        shared, MAIN, "COMADRE_v.4.23.3.1.RData", "COMPADRE_v.6.23.5.0.RData", "padrino"
    )
    animals = [3488, 3451, 3338, 3086, 3075, 3063, 1654, 1570, 1557, 1217, 823, 751, 726]
    plants = [8994, 8900, 8443, 7267, 6777, 6252, 5103, 5032, 5026, 3823, 2624, 2282, 2227]
    for group, counts in (("animals", animals), ("plants", [*plants, 2060, 2052])):
        left = [row["n"] for row in found.funnel if (row["group"], row["kind"]) == (group, "mpm")]
        assert list(dict.fromkeys(left)) == counts
    assert Counter(r.metadata["group"] for r in found.kept if r.recipe) == {
        "animals": 12,
        "plants": 8,
    }
    assert len(found.verdicts) == 12482 + 648


def test_the_counts_of_the_second_study(shared):
    kept = screened(shared, SECOND, "COMADRE_v.2.0.1.RData", "COMPADRE_v.4.0.1.RData").kept
    assert Counter(r.metadata["group"] for r in kept) == {"animals": 103, "plants": 361}
