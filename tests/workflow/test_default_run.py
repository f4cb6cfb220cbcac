"""The whole workflow, as a newcomer without the databases meets it."""

import json
import re

import pandas as pd
import pytest
from support.workflows import planned, snakemake

from lifeluck.papers.catalogue import papers

pytestmark = pytest.mark.xdist_group("offline")
COLUMNS = {
    "screening": "source model_id group kept reason",
    "luck": "source model_id group kind species n_stages interval lambda p_breed note",
    "correlations": "group x y tau p n",
    "robustness": "group x y variant tau low high",
    "distributions": "source model_id p_zero gini top1_share bimodal tail",
}


def test_it_says_what_is_missing_and_builds_the_rest(offline):
    folder, output = offline
    assert "neither present nor reachable" in output and "LIFELUCK_DATA" in output
    assert "Warning:" not in output and not (folder / "results/hernandez2024").exists()
    expected = {
        "demo": [*range(1, 7), *(f"S{k}" for k in range(1, 18))],
        "snyder2018": [
            *range(1, 9),
            *(f"B{k}" for k in range(1, 6)),
            *(f"S{k}" for k in range(1, 5)),
        ],
        "snyder2016": [3, 5, 8, "D1", "D2", "D3"],
        "tuljapurkar2020": [3],
    }
    for study, names in expected.items():
        for name in names:
            assert (
                (folder / f"results/{study}/figures/fig{name}.png")
                .read_bytes()
                .startswith(b"\x89PNG")
            )
            assert (
                b"CreationDate"
                not in (folder / f"results/{study}/figures/fig{name}.pdf").read_bytes()
            )


def test_the_tables_account_for_every_record(offline):
    tables = {name: pd.read_csv(offline[0] / f"results/demo/tables/{name}.csv") for name in COLUMNS}
    assert all(set(names.split()) <= set(tables[name].columns) for name, names in COLUMNS.items())
    screening, luck = tables["screening"], tables["luck"]
    assert 200 < len(luck) < len(screening) and (screening.reason.isna() == screening.kept).all()
    assert (
        luck.model_id.tolist()
        == screening.model_id[screening.kept].tolist()
        == tables["distributions"].model_id.tolist()
    )
    assert luck.note.str.contains("simulated").all()
    assert tables["distributions"].p_zero.to_numpy() == pytest.approx(
        1 - luck.p_breed.to_numpy(), abs=1e-10
    )
    both = (
        tables["robustness"]
        .query("variant == 'baseline'")
        .merge(tables["correlations"], on=["group", "x", "y"])
    )
    assert len(both) == 16 and both.tau_x.to_numpy() == pytest.approx(both.tau_y.to_numpy())


def test_only_real_results_can_agree(offline):
    table = pd.read_csv(offline[0] / "results/reproduction.csv")
    assert (
        set(table.paper) == {name for name, held in papers().items() if held.claims.exists()}
        and table.reason[table.verdict != "agrees"].notna().all()
    )
    assert set(table.query("verdict != 'not run'").paper) == {"tuljapurkar2020", "snyder2018"}
    assert set(table[table.claim.str.startswith("Table 2,")].verdict) == {"agrees"}


def test_the_manifest(offline):
    manifest = json.loads((offline[0] / "results/demo/manifest.json").read_text())
    assert manifest["packages"]["pandas"] == pd.__version__ and manifest["seed"] == 2024
    assert (
        manifest["config"]["screening"]["lambda_range"] == [0.5, 1.5]
        and manifest["code"]["fingerprint"]
    )


def test_a_second_run_does_nothing(offline):
    assert "Nothing to be done" in snakemake(offline[0])


def test_a_changed_setting_reruns_what_depends_on_it_and_no_more(offline):
    change = "studies={demo: {higher_taxon: class}}"
    assert planned(offline[0], "demo", "--config", change) == {
        "allow_for_species",
        "manifest",
        "demo",
    }
    assert planned(offline[0], "demo", "--config", "data_dirs=[elsewhere]") == set()


def test_the_report_has_every_caption(offline):
    snakemake(offline[0], "--report", "report.html")
    report = (offline[0] / "report.html").read_text()
    assert "What reproduces" in report and ". demo (simulated data)" in report
    assert not re.search(r"<(script|link)[^>]+(src|href)=.http", report)
    assert "The distribution of mean clutch size" in report or "mean clutch size" in report


def test_a_study_asked_for_by_name_needs_its_data(offline):
    output = snakemake(offline[0], "varas2022", succeeds=False)
    assert "is not available" in output and "Traceback" not in output
