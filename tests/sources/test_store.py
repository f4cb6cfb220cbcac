import zipfile

import pandas as pd
import pytest
from support import EXAMPLES, ROOT
from support.models import HERB_U, herb, random_model

import lifeluck as ll
from lifeluck.base.tidy import read_table, write_table
from lifeluck.sources import record, store


def varied_models():
    table = ll.ClutchTable([[0.5], [0.2], [0.3]])
    return [
        herb(
            interval=2,
            birth=[1, 1, 0, 0],
            stages="abcd",
            note="a note",
            metadata={"species": "Poa é"},
        ),
        herb(
            clutch=ll.Breeding([0, 0, 0.5, 0.9], "negative_binomial:2"),
            census="post",
            sizes=[1, 2, 4, 8],
        ),
        ll.Model([[0.5]], [[0.8]], clutch=table),
    ]


def test_saved_models_come_back_whole_and_with_the_same_bytes(tmp_path):
    for name in ("a", "b"):
        ll.save(varied_models(), tmp_path / name)
    assert (tmp_path / "a").read_bytes() == (tmp_path / "b").read_bytes()
    before, after = (
        ll.luck_table(models).drop(columns="source")
        for models in (varied_models(), ll.read(tmp_path / "a"))
    )
    pd.testing.assert_frame_equal(before, after, check_exact=True)


def test_a_collection_of_format_1_still_opens():
    first, second, third = ll.read(ROOT / "tests/stored/collection_1.zip")
    assert (first.U.tolist(), first.interval) == (HERB_U, 2)
    assert (first.stages, first.note) == (tuple("abcd"), "a note")
    assert (second.census, second.clutch.law.size, second.sizes[-1]) == ("post", 2, 8)
    assert third.clutch.probabilities.ravel().tolist() == [0.5, 0.2, 0.3]


def test_rejected_records_are_saved_too(tmp_path):
    (tmp_path / "long.csv").write_text((EXAMPLES / "long.csv").read_text().replace("0.82", "?"))
    models = ll.read(tmp_path / "long.csv")
    ll.save(models, tmp_path / "saved")
    assert ll.read(tmp_path / "saved").rejected == models.rejected != []


def test_any_slice_loads_alone(tmp_path):
    ll.save([random_model(seed, 1 + seed % 3) for seed in range(600)], tmp_path / "many")
    for start, stop in ((0, 0), (249, 251), (100, 700)):
        models = store.load_models(tmp_path / "many", start, stop)
        assert [m.U.tolist() for m in models] == [
            random_model(k, 1 + k % 3).U.tolist() for k in range(start, min(stop, 600))
        ]


def test_damaged_and_newer_files_are_refused(tmp_path):
    path = tmp_path / "saved"
    ll.save(varied_models(), path)
    path.write_bytes(path.read_bytes()[:-40])
    with pytest.raises(ValueError, match="damaged"):
        ll.read(path)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(store.HEADER, '{"format_version": 99}')
    with pytest.raises(ValueError, match="newer lifeluck"):
        ll.read(path)


def test_text_stays_text_in_a_spreadsheet_and_reads_back(tmp_path):
    names = ["=1+1", "+cmd", "-x", "@SUM(A1)", "'=quoted", "NA", "007", "-0.5", "plain"]
    write_table(pd.DataFrame({"species": names, "value": -1.5}), tmp_path / "t.csv")
    lines = (tmp_path / "t.csv").read_text().splitlines()[1:]
    assert [line[0] for line in lines] == [*"'''''", "N", "0", "-", "p"]
    assert lines[0] == "'=1+1,-1.5"
    assert read_table(tmp_path / "t.csv").species.tolist() == names


def test_expansions_come_back_whole(tmp_path):
    pair, moves = [herb(), random_model(1, 4)], [[0.9, 0.3], [0.1, 0.7]]
    weather = ll.Environments(pair, moves)
    lives = [
        weather,
        ll.Environments(pair, moves, birth=[1, 1, 0, 0], start=[1, 0]),
        ll.AgeStages(pair),
        ll.Traits([weather, ll.Environments(pair[::-1], moves)], [1, 3], [-1, 1]),
        herb(),
    ]
    ll.save(lives, tmp_path / "saved")
    found = ll.read(tmp_path / "saved")
    assert list(map(type, found)) == list(map(type, lives)) and found[3].values.tolist() == [-1, 1]
    before, after = (ll.luck_table(x).drop(columns="source") for x in (lives, found))
    pd.testing.assert_frame_equal(before, after, rtol=1e-12)


def test_format_1_is_not_held_to_the_later_limit_on_entries(monkeypatch):
    monkeypatch.setattr(record, "MAX_ENTRIES", 8)
    assert len(ll.read(ROOT / "tests/stored/collection_1.zip")) == 3


def test_an_unknown_name_in_a_saved_file_is_damage(tmp_path):
    store.save_records([record.Record({"model_id": "1"}, options={"clatch": 1})], tmp_path / "x")
    with pytest.raises(ll.InputError, match="damaged"):
        ll.read(tmp_path / "x")


def test_padrino_is_saved_as_formulas_with_its_options(shared, tmp_path):
    models = ll.read(shared / "data/padrino", interval=2, integration="bin_to_bin")
    ll.save(models, tmp_path / "saved")
    found = ll.read(tmp_path / "saved")
    assert found.rejected == models.rejected and found.metadata.equals(models.metadata)
    assert found["aaaa17_2004"].U.tolist() == models["aaaa17_2004"].U.tolist()


def test_metadata_that_neighbours_share_stay_their_own(tmp_path):
    about = [{"a": "x", "b": 1}, {"a": "x", "b": True}, {"a": None, "b": [1]}, {"b": 1}, {"b": 1}]
    ll.save([herb(metadata=own) for own in about], tmp_path / "saved")
    found = [record.metadata for record in store.load(tmp_path / "saved")]
    assert repr(found) == repr([{"model_id": str(k)} | own for k, own in enumerate(about, 1)])
