import bz2
import gzip
import lzma
import warnings

import numpy as np
import pytest
from hypothesis import given, settings, strategies
from support import r_files as r
from support.models import HERB_F, HERB_U

import lifeluck as ll
from lifeluck.sources.containers.items import MAX_BYTES

# These tests read untidy files, of which lifeluck warns. The warnings have tests of their own.
pytestmark = pytest.mark.filterwarnings("ignore::lifeluck.InputWarning")

DATABASE = r.workspace(compadre=r.database(HERB_U, HERB_F))
RELEASES = {
    "COMADRE_v.2.0.1": 1927,
    "COMADRE_v.3.0.1": 2277,
    "COMADRE_v.4.23.3.1": 3488,
    "COMPADRE_v.4.0.1": 7024,
    "COMPADRE_v.5.0.1": 9121,
    "COMPADRE_v.6.23.5.0": 8994,
}


def read(folder, content, name="models.RData"):
    (folder / name).write_bytes(content)
    return ll.read(folder / name)


@pytest.mark.parametrize("compress", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize(
    "content", [DATABASE, r.rds(r.database(HERB_U, HERB_F, as_s4=True))], ids=["list", "S4"]
)
def test_databases_in_every_packing(tmp_path, compress, content):
    models = read(tmp_path, compress(content), "no extension")
    model = models.by_id(101)
    assert model is models.by_id("101") is models[0] and len(models) == 1
    assert (model.U.tolist(), model.F.tolist(), model.interval) == (HERB_U, HERB_F, 0.5)
    assert models.metadata[["species", "group"]].values.tolist() == [["Poa annua", "plants"]]
    assert [id for id, _ in models.rejected] == ["102", "103"]
    assert "matF" in models.rejected[0].reason and "missing" in models.rejected[1].reason
    with pytest.raises(ValueError, match="103 was rejected"):
        models.by_id(103)
    with pytest.raises(KeyError, match="no model has the id 7"):
        models.by_id(7)


def test_a_bare_list_of_matrices(tmp_path):
    content = r.rds(r.r_list(matU=r.matrix(HERB_U), matF=r.matrix(HERB_F)))
    assert read(tmp_path, content, "one.rds")[0].U.tolist() == HERB_U


REFUSED = {
    "truncated or damaged": gzip.compress(DATABASE)[:-30],
    "not a binary R data file": b"<html>Not found</html>",
    "too deep": r.rds(r.ints(19, 1) * 5000 + r.NULL),
    "over 10,000,000 items": r.rds(r.sequence(1, 1e15)),
    "no model was found": r.rds(r.reals([1, 2])),
    "are truncated": r.rds(r.ints(14, 2**31 - 1)),
}


@pytest.mark.parametrize("message", REFUSED)
def test_refusals_name_the_file_and_cause(tmp_path, message):
    with pytest.raises(ValueError, match=rf"models\.RData: .*{message}"):
        read(tmp_path, REFUSED[message])


def test_a_file_that_unpacks_to_too_much(tmp_path):
    with pytest.raises(ValueError, match="too large"):
        read(tmp_path, gzip.compress(r.rds(bytes(MAX_BYTES)), 1))


@settings(max_examples=600)
@given(
    strategies.lists(
        strategies.tuples(strategies.integers(0, len(DATABASE)), strategies.binary(max_size=4)),
        max_size=4,
    ),
    strategies.none() | strategies.integers(0, len(DATABASE)),
)
def test_damaged_files_are_read_or_refused(tmp_path_factory, edits, cut):
    content = bytearray(DATABASE)
    for position, replacement in edits:
        content[position : position + len(replacement)] = replacement
    try:
        models = read(tmp_path_factory.getbasetemp(), content[:cut])
    except ll.InputError as error:
        assert "models.RData" in str(error)
    else:
        assert all(np.isfinite(model.U + model.F).all() for model in models)


@pytest.mark.parametrize("name", RELEASES)
def test_every_record_of_every_release_is_accounted_for(release, name):
    models = release(name)
    assert len(models) + len(models.rejected) == RELEASES[name]
    assert len(models) > 0.8 * RELEASES[name]


def test_against_the_rdata_package(shared, release):
    import rdata as oracle

    with warnings.catch_warnings(action="ignore"):
        objects = oracle.read_rda(shared / "data/COMADRE_v.2.0.1.RData", default_encoding="utf-8")
    theirs = objects["comadre"]
    for model in release("COMADRE_v.2.0.1"):
        row = int(model.id) - 1
        assert np.array_equal(model.U, theirs["mat"][row]["matU"])
        assert np.array_equal(model.F, theirs["mat"][row]["matF"])
        assert model.metadata["study"] == theirs["metadata"]["SpeciesAuthor"].iloc[row].strip()


def test_a_database_takes_the_options_and_keeps_its_credits(tmp_path):
    U, F, C = np.array(HERB_U), np.array(HERB_F), np.eye(4) / 8
    divided = r.r_list(matU=r.matrix(U.T), matF=r.matrix(F.T), matC=r.matrix(C))
    whole = r.r_list(matA=r.matrix((U + F).T), matU=r.matrix(U * np.nan), matF=r.matrix(F * np.nan))
    columns = {name: r.strings(["0.2"] * 2) for name in ("ProjectionInterval", "AnnualPeriodicity")}
    table = r.r_list(**columns, **{"DOI.ISBN": r.strings(["10.1/x", None])})
    path = tmp_path / "db.rds"
    path.write_bytes(r.rds(r.r_list(metadata=table, mat=r.r_list(divided, whole))))
    first, second = ll.read(path, transposed=True, clonal=True, split="first_row")
    assert np.array_equal(first.F, F + C) and np.array_equal(second.F[0], (U + F)[0])
    assert (first.interval, first.metadata["doi"]) == (5, "10.1/x") and "a year" in first.note
