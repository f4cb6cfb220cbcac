"""The whole workflow, as a newcomer without the databases meets it."""

import json
import re
from pathlib import Path

import pandas as pd
import pytest
from scipy.stats import kendalltau
from support import ROOT
from support.pages import findings_and_evidence
from support.workflows import planned, snakemake

from lifeluck.papers.catalogue import papers
from lifeluck.pipeline import fingerprints
from lifeluck.pipeline.figure_jobs import figure_jobs
from lifeluck.pipeline.plan import Plan
from lifeluck.pipeline.settings import resolve

pytestmark = pytest.mark.xdist_group("offline")
COLUMNS = {
    "screening": "source model_id group kept reason",
    "luck": "source model_id group kind species n_stages interval lambda p_breed note",
    "correlations": "group x y tau p n",
    "robustness": "group x y variant tau low high",
    "distributions": "source model_id p_zero gini top1_share bimodal tail",
}


def test_the_run_is_calm_and_ends_with_what_it_made_and_left_out(offline):
    lines = offline[1].splitlines()
    closing = offline[1].rpartition("\n\n")[2]
    assert len(lines) <= 120 and len(closing.splitlines()) <= 15 and "Warning:" not in offline[1]
    findings = ("agree to the digit", "Our own finding")
    for words in (*findings, "are the stored ones", "Left out: ", "LIFELUCK_DATA"):
        assert words in closing
    assert lines[-1] == "Open results/index.html"


def test_every_figure_that_needs_no_matrices_or_field_data_is_drawn(offline):
    comparative = [*range(1, 7), *(f"S{k}" for k in range(1, 18))]
    expected = {
        "demo": comparative,
        "hernandez2024": comparative,
        "varas2022": [1, 2],
        "snyder2018": [*range(1, 9), "B1", "B5", "S1", "S4"],
        "snyder2016": [3, 5, 8, "D1", "D2", "D3"],
        "tuljapurkar2020": [3],
    }
    for study, names in expected.items():
        for name in names:
            picture = offline[0] / f"results/{study}/figures/fig{name}.png"
            assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("study", ["hernandez2024", "varas2022", "demo"])
def test_the_page_and_manifest_say_whether_values_are_stored(offline, study):
    results, is_stored = offline[0] / "results" / study, study != "demo"
    assert json.loads((results / "manifest.json").read_text())["stored"] == is_stored
    assert bool(re.search(r"\bstored\b", (results / "index.html").read_text())) == is_stored


def test_statistics_are_computed_from_the_stored_values(offline):
    plants = pd.read_csv(ROOT / "results/snapshot/hernandez2024/luck.csv.xz").query(
        "group == 'plants'"
    )
    found = pd.read_csv(offline[0] / "results/hernandez2024/tables/correlations.csv").query(
        "group == 'plants' and x == 'lifespan_var' and y == 'lro_var'"
    )
    tau = kendalltau(plants.lifespan_var, plants.lro_var, nan_policy="omit").statistic
    assert found.tau.item() == pytest.approx(tau, abs=1e-4)


def test_every_link_of_the_pages_leads_to_a_file(offline):
    for page in offline[0].glob("results/**/index.html"):
        links = re.findall(r'(?:href|src)="([^"#:]+)["#]', page.read_text())
        assert links and [link for link in links if not (page.parent / link).exists()] == []


def test_each_number_of_a_finding_stands_where_its_link_lands(offline):
    found = list(findings_and_evidence(offline[0] / "results"))
    assert len(found) >= 4
    for link, said, there in found:
        assert said and said <= there, link


def test_the_readme_quotes_todays_results(offline):
    readme = " ".join((ROOT / "README.md").read_text("utf-8").replace("−", "-").split())
    findings = pd.read_csv(offline[0] / "results/all_species/tables/findings.csv")
    findings = findings.query("subset == 'all'").set_index(["measure", "clutch", "group"])
    quoted = [
        ("never_breed", "poisson", "value", ".0%"),
        ("never_breed", "fixed", "value", ".0%"),
        ("never_breed", "poisson", "null", ".0%"),
        ("lro_raw_share_survival", "poisson", "value", ".0%"),
        ("lro_raw_share_fecundity", "poisson", "value", ".0%"),
        ("lro_share_fecundity", "poisson", "value", ".0%"),
        ("lro_tau_lifespan_var", "poisson", "value", ".2f"),
        ("lro_tau_lifespan_var", "poisson", "null", ".2f"),
        ("lro_var_growing_within", "poisson", "value", ".0f"),
        ("lro_var_growing_within", "poisson", "n_species", "d"),
        ("lro_var_growing_within_given_mean", "poisson", "value", ".1f"),
        ("lro_var_growing_among_given_mean", "poisson", "value", ".1f"),
        ("ne_stationary_tau_lambda", "poisson", "value", ".2f"),
        ("ne_stationary_tau_iteroparity", "poisson", "value", ".2f"),
    ]
    for measure, clutch, column, style in quoted:
        animals = findings.at[(measure, clutch, "animals"), column]
        plants = findings.at[(measure, clutch, "plants"), column]
        assert f"{animals:{style}} and {plants:{style}}" in readme, measure

    numbers = pd.read_csv(ROOT / "results/snapshot/reproduction.csv").query("evidence == 'number'")
    matches, verdicts = numbers.match.value_counts(), numbers.verdict.value_counts()
    assert (
        f"{matches['digit']} agree with ours to the digit, {matches['interval']} only within our "
        f"95% interval, {verdicts['differs']} differ, and {verdicts['not run']} could not"
    ) in readme
    chosen = numbers.query("verdict == 'agrees' and not independent")
    assert f"{len(chosen)} are no independent check" in readme


def test_the_tables_account_for_every_record(offline):
    tables = {name: pd.read_csv(offline[0] / f"results/demo/tables/{name}.csv") for name in COLUMNS}
    assert all(set(names.split()) <= set(tables[name].columns) for name, names in COLUMNS.items())
    screening, luck = tables["screening"], tables["luck"]
    assert 20 < len(luck) < len(screening) and (screening.reason.isna() == screening.kept).all()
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
    hemlock = table[table.claim.str.contains("hemlock", case=False)]
    assert set(hemlock.verdict) == {"not run"} and "agrees" in set(table.verdict)


def test_the_manifest(offline):
    manifest = json.loads((offline[0] / "results/demo/manifest.json").read_text())
    assert manifest["packages"]["pandas"] == pd.__version__ and manifest["seed"] == 2024
    assert (
        manifest["config"]["screening"]["lambda_range"] == [0.5, 1.5]
        and manifest["code"]["fingerprint"]
    )


def test_each_fingerprint_covers_all_that_its_job_really_imported(offline):
    plan = Plan(resolve({}, ROOT, papers()), papers(), lambda *names: False, ROOT)
    modules = {job.name: job.modules for job in figure_jobs(plan, lambda name: False)}
    modules |= {case.name: [case.module] for paper in papers().values() for case in paper.cases}
    jobs = [json.loads(file.read_text()) for file in offline[0].parent.glob("imports/*.json")]
    assert len(jobs) == len(list(offline[0].glob("logs/**/*.log"))) > 40
    for job in jobs:
        if job["fingerprint"] == fingerprints.package_fingerprint():
            continue
        starts = [ROOT / "scripts" / job["script"], *modules.get(job["rule"], [])]
        assert job["fingerprint"] == fingerprints.fingerprint(*starts), job["rule"]
        missed = set(map(Path, job["files"])) - fingerprints.imported_files(*starts)
        assert missed == set(), job["rule"]


def test_a_second_run_does_nothing(offline):
    assert "Nothing to be done" in snakemake(offline[0])


def test_a_changed_setting_reruns_what_depends_on_it_and_no_more(offline):
    def rerun(change):
        rules = planned(offline[0], "--config", change)
        return {rule.partition("_")[0] if rule.startswith("draw_") else rule for rule in rules}

    pages = {"study_page", "front_page", "all"}
    assert rerun("figures={font_size: 9}") == {"draw", *pages}
    assert rerun("studies={demo: {higher_taxon: class}}") - pages <= {
        "correlate",
        "draw",
        "manifest",
    }
    assert rerun("data_dirs=[elsewhere]") == set()


def test_the_databases_replace_the_stored_values(offline, shared):
    rules = planned(offline[0], "--config", f"data_dirs=[{shared / 'data'}]")
    assert {"fetch", "screen", "gather_luck", "correlate", "manifest"} <= rules
    assert not {rule for rule in rules if rule.startswith("restore")}


@pytest.mark.slow
def test_the_report_has_every_caption(offline):
    snakemake(offline[0], "--report", "report.html")
    report = (offline[0] / "report.html").read_text()
    assert "What reproduces" in report and ". demo (simulated data)" in report
    assert not re.search(r"<(script|link)[^>]+(src|href)=.http", report)
    assert "mean clutch size" in report and "Where to start" in report
    assert '"correlations"' in report and '"table": "screening"' not in report


def test_a_study_asked_for_by_name_needs_its_data(offline):
    output = snakemake(offline[0], "varas2022", succeeds=False)
    assert "is not available" in output and "Traceback" not in output
