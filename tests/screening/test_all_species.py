"""The criteria of the study of all species, and the warnings of options that match nothing."""

from collections import Counter

import numpy as np
import pandas as pd
import pytest
from support import ROOT

from lifeluck import InputError
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.settings import resolve
from lifeluck.screening.funnel import screen
from lifeluck.screening.settings import Screening
from lifeluck.screening.species import binomial
from lifeluck.screening.unmatched import unmatched_options
from lifeluck.sources.record import Record

ALL_SPECIES = Screening(**resolve({}, ROOT, papers())["studies"]["all_species"]["screening"])


def record(name="1", U=((0, 0), (0.5, 0.5)), F=((0, 1), (0, 0)), stages=None, step=1.0, **about):
    about = {"model_id": name, "source": "mine", "species": "Poa annua"} | about
    return Record(about, np.array(U, float), np.array(F, float), step, stages)


@pytest.mark.parametrize(
    ("candidate", "reason"),
    [
        (record(U=[[0, 0], [0.5, 0]], F=[[0, 2], [0, 0]]), ""),  # periodic
        (record(U=[[0.5, 0], [0.3, 0.5]], F=[[0.5, 0], [0, 0]]), ""),  # with menopause
        (record(composite="Mean"), ""),
        (record(U=[[0.6, 0], [0, 0.5]]), "mean LRO is 0"),
        (record(stages=["Females", "Old males"]), "such as Old males"),
        (record(stages=["Young males", "Old males"]), ""),
        (record(MatrixSeasonal="Yes", step=0.25), "one season"),
        (record(MatrixSeasonal="Yes"), ""),
    ],
)
def test_each_criterion_gives_its_reason(candidate, reason):
    (verdict,) = screen([candidate], ALL_SPECIES).verdicts
    assert reason in verdict["reason"] and verdict["kept"] == (not reason)


def test_a_species_counts_once_under_any_of_its_names():
    names = [
        "Homo sapiens",
        "Homo sapiens sapiens",
        "Chen caerulescens",
        "Anser Anser caerulescens",
    ]
    names += ["Anser anser", "Anser anser anser"]
    screened = screen([record(name, species=name) for name in names], ALL_SPECIES)
    found = Counter(kept.metadata["species"] for kept in screened.kept)
    assert found == {"Homo sapiens": 2, "Anser caerulescens": 2, "Anser anser": 2}
    assert screened.kept[2].note == "the source calls it Chen caerulescens"
    assert (screened.funnel[-1]["n"], screened.funnel[-1]["n_species"]) == (6, 3)
    assert [binomial(name) for name in ("Poa sp. A", "Poa sp. B")] == ["Poa sp. a", "Poa sp. b"]


def test_a_mean_goes_only_where_it_repeats_a_kept_matrix():
    def mean(name, site, first="2000", last="2005", **about):
        return record(name, composite="Mean", site=site, year=first, MatrixEndYear=last, **about)

    records = [
        record("year at A", site="A", year="2001", MatrixEndYear="2002"),
        record("boom at B", F=[[0, 99], [0, 0]], site="B", year="2001"),
        mean("mean of A", "A"),
        mean("later mean of A", "A", "2010", "2015"),
        mean("mean of B", "B"),
        mean("mean of C", "C"),
        mean("mean of B and C", "B; C"),
        mean("another study at A", "A", study="2"),
    ]
    kept = [each.id for each in screen(records, ALL_SPECIES).kept]
    assert kept == ["year at A", "later mean of A", "mean of B", "mean of C", "another study at A"]


def test_the_stored_study_has_its_species():
    luck = pd.read_csv(
        ROOT / "results/snapshot/all_species/luck.csv.xz", usecols=["species", "p_breed"]
    )
    assert luck.species.nunique() >= 600 and (luck.p_breed > 0).all()
    assert {name for name in luck.species if name.startswith("Homo ")} == {"Homo sapiens"}
    assert sum(file.stat().st_size for file in (ROOT / "results/snapshot").rglob("*")) < 6e6


def warnings_of(records, unchecked=(), **options):
    return [str(notice) for notice in unmatched_options(records, Screening(**options), unchecked)]


def test_an_exclusion_list_is_read_as_text_and_all_of_it_is_accounted_for(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text(
        "model_id,reason,source,checked by\n"
        "1.10,as in Smith 2010,,AB\n"
        "007,wrong census,mine,AB\n"
        "1.1,a citation is no source,Smith 2010,AB\n"
        "77,a slip,,AB\n"
        ",no id,,AB\n"
    )
    records = [record(name) for name in ("1.1", "1.10", "007", "7")]
    reasons = screen(records, Screening(exclude_file=path)).reasons
    assert [reason.partition(": ")[2] for reason in reasons] == [
        "",
        "as in Smith 2010",
        "wrong census",
        "",
    ]
    unused, empty, unknown, elsewhere = warnings_of(records, exclude_file=path)
    assert "checked by" in unused and "row 6" in empty and "no model has the id 77" in unknown
    assert "1.1 is not left out" in elsewhere and "'Smith 2010'" in elsewhere


def test_a_reason_with_spaces_is_one_cell(tmp_path):
    (tmp_path / "out.csv").write_text("model_id,reason\n1,as in Smith 2010\n")
    settings = Screening(exclude_file=tmp_path / "out.csv")
    assert screen([record()], settings).reasons == ["on the exclusion list: as in Smith 2010"]
    (tmp_path / "out.csv").write_text("matrix,why\n1,none\n")
    with pytest.raises(
        InputError, match="needs the columns model_id and reason, but this has matrix"
    ):
        screen([record()], settings)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"taxa": {"class": ["aves", "Mamalia"]}}, "'Mamalia'. Did you mean 'Mammalia'?"),
        ({"taxa": {"clas": ["Aves"]}}, "no record has a column 'clas'. Did you mean 'class'?"),
        ({"treatment": ["Control"]}, "treatment: no record has a column 'treatment'"),
        ({"synonyms": {"Poa anua": "Poa annua"}}, "no record has the species 'Poa anua'"),
        ({"exclude": [{"model_id": "a5-a9", "reason": "x"}]}, "no model has the id a5-a9"),
    ],
)
def test_an_option_that_matches_nothing_is_named(options, warning):
    records = [record(f"a{k}", **{"class": taxon}) for k, taxon in enumerate(["Aves", "Mammalia"])]
    (found,) = warnings_of(records, **options)
    assert warning in found
    if "taxa" not in options:
        assert warnings_of(records, unchecked=list(options), **options) == []
    assert warnings_of(records, exclude=[{"model_id": "a1-a9", "reason": "x"}]) == []
