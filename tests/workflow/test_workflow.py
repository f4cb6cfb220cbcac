"""Batches, reruns, users' own studies, profiles and modules."""

import shutil

import pandas as pd
from pytest import approx
from support import ROOT
from support.workflows import ENVIRONMENT, LUCK, SMALL, configure, planned, snakemake

import lifeluck as ll


def test_bytes_do_not_depend_on_cores_batches_or_the_executor(tmp_path):
    targets = [LUCK, "results/demo/tables/distributions.csv", "results/demo/tables/uncertainty.csv"]
    targets += ["results/demo/figures/uncertainty.pdf", "results/demo/figures/uncertainty.png"]
    uncertain = {"studies": {"demo": {"uncertainty": {"sample_size": 50, "resamples": 20}}}}
    local, cluster = (
        configure(tmp_path / "a", SMALL, uncertain),
        configure(tmp_path / "b é", SMALL, uncertain, {"batch_size": 30}),
    )
    snakemake(local, *targets, cores=1, env=ENVIRONMENT | {"OMP_NUM_THREADS": "7"})
    assert "BLAS threads: 1\n" in (local / "logs/demo/screen.log").read_text()
    (tmp_path / "qsub").write_text(
        f'#!/bin/sh\necho "$@" >> "{tmp_path}/submitted"\nfor job; do :; done\nsh "$job" >&2\n'
    )
    (tmp_path / "qsub").chmod(0o755)
    profile = ["--profile", ROOT / "profiles/generic", "--seconds-between-status-checks", 1]
    snakemake(
        cluster, *targets, *profile, env=ENVIRONMENT | {"PATH": f"{tmp_path}:{ENVIRONMENT['PATH']}"}
    )
    assert len(list(cluster.glob("results/_work/demo/luck/*.csv"))) == 2
    assert "ncpus=1:mem=601mb -l walltime=300" in (tmp_path / "submitted").read_text()
    for target in targets:
        assert (local / target).read_bytes() == (cluster / target).read_bytes()


def test_editing_a_module_reruns_the_jobs_that_import_it(tmp_path):
    project, targets = tmp_path / "project", [LUCK, "results/demo/tables/distributions.csv"]
    for part in ("src", "scripts", "workflow", "envs", "profiles"):
        shutil.copytree(ROOT / part, project / part)
    for part in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / part, project)
    snakemake(folder := configure(tmp_path / "run", SMALL), *targets, project=project)
    for module, rules in (
        ("plots/style", set()),
        ("chain/inequality", {"distributions", "gather_distributions"}),
    ):
        with (project / f"src/lifeluck/{module}.py").open("a") as file:
            file.write("EDITED = True\n")
        assert planned(folder, *targets, project=project) == rules


def test_own_studies_with_two_models_and_with_none(tmp_path):
    """Every statistic and figure of both analyses, with too few models for any."""
    (tmp_path / "mine.csv").write_text(
        (ROOT / "examples/long.csv").read_text() + "=bad,$x,plants,U,a,a,7\n"
    )
    studies = {
        "two": {"sources": ["mine.csv"]},
        "axes": {"sources": ["mine.csv"], "analysis": "stochasticity"},
        "none": {"like": "two", "screening": {"taxa": {"class": ["Aves"]}}},
    }
    snakemake(configure(tmp_path, {"studies": studies}), *studies)
    tables = tmp_path / "results/two/tables"
    assert pd.read_csv(tables / "luck.csv").lro_var.tolist() == approx(
        ll.luck_table(ll.read(tmp_path / "mine.csv")).lro_var.tolist()
    )
    assert pd.read_csv(tables / "screening.csv").set_index("model_id").kept.to_dict() == {
        "herb": True,
        "bird": True,
        "'=bad": False,
    }
    assert pd.read_csv(tables / "correlations.csv").note.str.contains("too few").all()
    assert pd.read_csv(tmp_path / "results/none/tables/luck.csv").empty


def test_the_second_analysis_and_a_full_grid_on_simulated_data(tmp_path):
    grid = {"clutch": [], "immortality": ["drop"], "lambda_range": []}
    studies = {
        "demo": {"robustness": grid},
        "axes": {"sources": ["simulated"], "analysis": "stochasticity"},
    }
    figures = ["results/axes/figures/fig2.png", "results/demo/figures/robustness_full.png"]
    snakemake(configure(tmp_path, SMALL, {"studies": studies}), *figures)
    shares = (
        pd.read_csv(tmp_path / "results/axes/tables/pca_variance.csv").groupby("group").share.sum()
    )
    assert shares.to_dict() == approx({"animals": 1, "plants": 1})
    assert pd.read_csv(tmp_path / "results/demo/tables/robustness_full.csv").variant.nunique() == 8


def test_a_mistyped_key_stops_the_run_by_name(tmp_path):
    output = snakemake(configure(tmp_path, {"bach_size": 3}), succeeds=False)
    assert "unknown key 'bach_size'" in output and "Traceback" not in output


def test_as_a_module_of_another_workflow(tmp_path):
    (tmp_path / "config.yaml").write_text("their_own_key: 1\n")
    (tmp_path / "Snakefile").write_text(f"""
module lifeluck:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: {SMALL!r}

use rule * from lifeluck as lifeluck_*

rule first_line:
    default_target: True
    input: {LUCK!r}
    output: "header.txt"
    shell: "head -1 {{input}} > {{output}}"
""")
    snakemake(tmp_path, project=tmp_path)
    assert (tmp_path / "header.txt").read_text().startswith("source,model_id")


def test_both_comparative_studies_on_the_real_databases(shared, tmp_path):
    """The expected values are from an independent calculation, which had no IPMs."""
    configure(tmp_path, {"data_dirs": [str(shared / "data")]})
    snakemake(
        tmp_path,
        "results/hernandez2024/tables/correlations.csv",
        "results/varas2022/tables/table1.csv",
    )
    taus = (
        pd.read_csv(tmp_path / "results/hernandez2024/tables/correlations.csv")
        .set_index(["x", "y", "group"])
        .tau.sort_index()
    )
    expected = {
        ("lifespan_var", "lro_var"): [0.519, 0.245],
        ("lifespan_skew", "lro_skew"): [0.422, 0.299],
        ("lro_var", "lro_skew"): [-0.624, -0.609],
        ("lro_var", "generation_time"): [0.006, -0.350],
        ("lro_var", "clutch_size"): [0.245, 0.475],
        ("lro_var", "longevity"): [0.378, 0.083],
    }
    for pair, values in expected.items():
        assert taus[pair].tolist() == approx(values, abs=0.01)
    shares = (
        pd.read_csv(tmp_path / "results/varas2022/tables/pca_variance.csv").query("axis <= 3").share
    )
    assert shares.tolist() == approx([0.354, 0.273, 0.130, 0.274, 0.226, 0.142], abs=6e-4)
