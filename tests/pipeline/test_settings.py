import dataclasses

import pytest
from support import ROOT

from lifeluck.base.errors import InputError
from lifeluck.base.yaml_files import load_yaml
from lifeluck.papers.catalogue import papers
from lifeluck.pipeline.settings import resolve
from lifeluck.pipeline.variants import variants
from lifeluck.screening.settings import Screening


def study(**options):
    return {"studies": {"mine": {"like": "hernandez2024"} | options}}


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"batchsize": 5}, "unknown key 'batchsize'. Did you mean 'batch_size'"),
        (
            study(screening={"lamda_range": [1, 2]}),
            "studies.mine.screening: unknown key 'lamda_range'",
        ),
        ({"batch_size": 0}, "batch_size: 0 is less than"),
        (study(screening={"clutch": "normal"}), "'normal' is not allowed: use poisson"),
        (study(screening={"lambda_range": [2, 1]}), "2 is above 1"),
        (study(sources=["padrinno"]), "Did you mean 'padrino'"),
        (study(like="mine"), "circle"),
        ({"studies": {"../up": {}}}, "a name has only"),
        ({"sources": {"x": {"file": "x"}}}, "give one of path"),
        ({"studies": {"varas2022": {"sources": ["simulated"]}}}, "simulated data may not"),
        ({"skip": ["snyder"]}, "unknown study 'snyder'"),
        ({"config_version": 2}, "newer lifeluck"),
    ],
)
def test_a_mistake_is_named(config, message):
    with pytest.raises(ValueError, match=message):
        resolve(config, ROOT, papers())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"studies: {}\nseed: 1\nstudies: {}", "line 3: 'studies' is given twice"),
        (b"studies:\n\tmine: {}", "line 2"),
        ("seed: 1".encode("utf-16"), "Save it as UTF-8"),
    ],
)
def test_a_file_that_is_not_plain_yaml(tmp_path, content, message):
    (tmp_path / "config.yaml").write_bytes(content)
    with pytest.raises(ValueError, match=f"(?s)config.yaml: .*{message}"):
        load_yaml(tmp_path / "config.yaml")


def test_values_that_arrive_as_text():
    given = study(
        distributions={"tail": "1e-8"}, screening={"lambda_range": "null", "interval": "2"}
    )
    config = resolve(given | {"download": {"enabled": "False"}}, ROOT, papers())
    mine = config["studies"]["mine"]
    assert (mine["distributions"]["tail"], mine["screening"]["interval"]) == (1e-8, 2)
    assert mine["screening"]["lambda_range"] is None and config["download"]["enabled"] is False


def test_a_study_inherits_but_keeps_to_its_own_sources():
    birds = resolve(study(screening={"taxa": {"class": ["Aves"]}}), ROOT, papers())["studies"][
        "mine"
    ]
    assert birds["screening"]["primitive"] and birds["robustness"]["releases"]
    own = resolve(study(sources=[str(ROOT / "examples/long.csv")]), ROOT, papers())["studies"][
        "mine"
    ]
    assert own["sources"] == ["long"] and not own["robustness"]["releases"]


def test_variants_one_at_a_time_and_in_full():
    main = resolve({}, ROOT, papers())["studies"]["hernandez2024"]
    single, full = variants(main, full=False), variants(main, full=True)
    assert [v["name"].count("=") for v in single] == [0] + [1] * (len(single) - 1)
    assert len({v["name"] for v in full}) == len(full) > len(single)


@pytest.mark.parametrize("name", ["config_1.yaml", "config_1_release_2.yaml"])
def test_a_config_of_version_1_still_resolves(name):
    config = resolve(load_yaml(ROOT / "tests/stored" / name), ROOT, papers())
    assert Screening(**config["studies"]["varas2022"]["screening"]).outlier_fence == 10


def test_the_schema_and_screening_have_the_same_keys():
    schema = load_yaml(ROOT / "workflow/schemas/config.schema.yaml")
    keys = schema["$defs"]["study"]["properties"]["screening"]["properties"]
    assert set(keys) == {field.name for field in dataclasses.fields(Screening)}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("index.html", "lifeluck uses results/index.html itself"),
        ("reproduction.csv", "lifeluck uses results/reproduction.csv itself"),
        ("Snapshot", "differs from snapshot only in its capitals"),
        ("Demo", "differs from demo only in its capitals"),
        ("aux.2", "Windows allows no file"),
        ("_work", "starts with a letter or digit"),
    ],
)
def test_a_study_needs_a_name_that_can_be_its_folder(name, message):
    with pytest.raises(InputError, match=message):
        resolve({"studies": {name: {"sources": ["simulated"]}}}, ROOT, papers())


def test_a_name_may_be_a_number():
    given = {
        "studies": {2024: {"sources": [7]}, "again": {"like": 2024}},
        "sources": {7: {"simulate": 3}},
        "skip": [2024],
    }
    config = resolve(given, ROOT, papers())
    assert config["studies"]["again"]["sources"] == ["7"] and config["skip"] == ["2024"]
