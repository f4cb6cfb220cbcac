"""Batches, reruns, users' own studies, profiles and modules."""

import os
import re
import shutil

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal
from pytest import approx
from support import ROOT
from support.workflows import (
    ENVIRONMENT,
    LUCK,
    OFFLINE,
    QUICK,
    SMALL,
    configure,
    planned,
    snakemake,
)

import lifeluck as ll

# A scheduler that kills its first job, and runs the others at once
QSUB = """#!/bin/sh
for job; do :; done
if [ -e submitted ]; then sh "$job" >&2; echo $?; else echo 271; fi
echo "$@" >> submitted
"""
QSTAT = '#!/bin/sh\nprintf "job_state = F\\nExit_status = $3\\n"\n'


@pytest.mark.slow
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
    for name, script in {"qsub": QSUB, "qstat": QSTAT}.items():
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    profile = ["--profile", ROOT / "profiles/generic", "--seconds-between-status-checks", 1]
    snakemake(
        cluster, *targets, *profile, env=ENVIRONMENT | {"PATH": f"{tmp_path}:{ENVIRONMENT['PATH']}"}
    )
    assert len(list(cluster.glob("results/_work/demo/luck/*.csv"))) == 2
    killed, retried = re.findall(r"mem=(\d+)mb", (cluster / "submitted").read_text())[:2]
    assert int(retried) == 2 * int(killed)
    for target in targets:
        assert (local / target).read_bytes() == (cluster / target).read_bytes()
        assert b"CreationDate" not in (local / target).read_bytes()


@pytest.mark.slow
def test_a_scheduler_that_never_answers_stops_the_run(tmp_path):
    for name, answer in {"qsub": "17.head", "qstat": "cannot connect", "qdel": ""}.items():
        (tmp_path / name).write_text(f"#!/bin/sh\necho {answer}\n")
        (tmp_path / name).chmod(0o755)
    changes = {"PATH": f"{tmp_path}:{ENVIRONMENT['PATH']}", "LIFELUCK_STATUS_PATIENCE": "2"}
    profile = ["--profile", ROOT / "profiles/generic", "--seconds-between-status-checks", 1]
    folder = configure(tmp_path, SMALL)
    output = snakemake(folder, LUCK, *profile, succeeds=False, env=ENVIRONMENT | changes)
    assert "The last was: cannot connect" in output and "Traceback" not in output


def test_editing_a_module_reruns_the_jobs_that_import_it(tmp_path):
    project, targets = tmp_path / "project", [LUCK, "results/demo/tables/distributions.csv"]
    for part in ("src", "scripts", "workflow", "envs", "profiles"):
        shutil.copytree(ROOT / part, project / part)
    for part in ("Snakefile", "config.yaml"):
        shutil.copy(ROOT / part, project)
    snakemake(folder := configure(tmp_path / "run", SMALL), *targets, project=project)
    for module in ("plots/style", "comparative/distributions"):
        with (project / f"src/lifeluck/{module}.py").open("a") as file:
            file.write("EDITED = True\n")
    assert planned(folder, *targets, project=project) == {"distributions", "gather_distributions"}
    with (project / "src/lifeluck/models/clutch/simple.py").open("a") as file:
        file.write("EDITED = True\n")
    assert "screen" in planned(folder, LUCK, project=project)


@pytest.mark.slow
def test_an_own_study_of_two_models(tmp_path):
    """Every statistic and figure, with too few models for any."""
    (tmp_path / "mine.csv").write_text(
        (ROOT / "examples/long.csv").read_text() + "=bad,$x,plants,U,a,a,7\n"
    )
    snakemake(configure(tmp_path, QUICK, {"studies": {"two": {"sources": ["mine.csv"]}}}), "two")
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


@pytest.mark.slow
def test_a_study_that_keeps_nothing_and_the_second_analysis_of_two_models(tmp_path):
    sources = [str(shutil.copy(ROOT / "examples/long.csv", tmp_path))]
    studies = {
        "axes": {"sources": sources, "analysis": "stochasticity"},
        "none": {"sources": sources, "screening": {"taxa": {"class": ["Aves"]}}},
    }
    snakemake(configure(tmp_path, QUICK, {"studies": studies}), *studies)
    assert len(pd.read_csv(tmp_path / "results/axes/tables/outcomes.csv")) == 2
    assert pd.read_csv(tmp_path / "results/none/tables/luck.csv").empty


@pytest.mark.slow
def test_the_second_analysis_and_a_full_grid_on_simulated_data(tmp_path):
    grid = {"clutch": [], "immortality": ["drop"], "lambda_range": [], "flagged": []}
    grid |= {"clutch_size": [], "ipm_integration": []}
    studies = {
        "demo": {"robustness": grid},
        "axes": {"sources": ["simulated"], "analysis": "stochasticity"},
    }
    figures = ["results/axes/figures/fig2.png", "results/demo/figures/robustness_full.png"]
    snakemake(configure(tmp_path, QUICK, {"studies": studies}), *figures)
    shares = (
        pd.read_csv(tmp_path / "results/axes/tables/pca_variance.csv").groupby("group").share.sum()
    )
    assert shares.to_dict() == approx({"animals": 1, "plants": 1})
    assert pd.read_csv(tmp_path / "results/demo/tables/robustness_full.csv").variant.nunique() == 8


def test_a_mistyped_key_stops_the_run_by_name(tmp_path):
    output = snakemake(configure(tmp_path, {"bach_size": 3}), succeeds=False)
    assert "unknown key 'bach_size'" in output and "Traceback" not in output


@pytest.mark.parametrize("place", ["before", "after", "nowhere"])
def test_as_a_module_the_users_first_rule_is_the_default(tmp_path, place):
    (tmp_path / "config.yaml").write_text("their_own_key: 1\n")
    rule = f'rule first_line:\n  input: {LUCK!r}\n  output: "header.txt"\n'
    own = {place: rule + '  shell: "head -1 {input} > {output}"'}
    (tmp_path / "Snakefile").write_text(f"""
{own.get("before", "")}

module lifeluck:
    snakefile: {str(ROOT / "Snakefile")!r}
    config: {SMALL | OFFLINE!r}

use rule * from lifeluck as lifeluck_*

{own.get("after", "")}
""")
    if place == "before":
        snakemake(tmp_path, project=tmp_path)
        assert (tmp_path / "header.txt").read_text().startswith("source,model_id")
    else:
        rules = planned(tmp_path, project=tmp_path)
        assert rules & {"lifeluck_all", "first_line"} == {
            "first_line" if place == "after" else "lifeluck_all"
        }


@pytest.mark.slow
def test_inputs_count_by_content_whatever_their_date(tmp_path):
    files = {
        "mine.csv": (ROOT / "examples/long.csv").read_text(),
        "out.csv": "model_id,reason\nbird,a test\n",
        "deer.yaml": (ROOT / "src/lifeluck/papers/tuljapurkar2020/roe_deer.yaml").read_text(),
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    study = {"sources": ["mine.csv"], "screening": {"exclude_file": "out.csv"}}
    configure(tmp_path, {"studies": {"mine": study}, "cases": {"roe_deer": "deer.yaml"}})
    targets = ["results/mine/tables/screening.csv", "roe_deer"]
    snakemake(tmp_path, *targets)
    for names, rules in (
        (["out.csv", "deer.yaml"], {"screen", "roe_deer"}),
        (["mine.csv"], {"read"}),
    ):
        for name in names:
            (tmp_path / name).write_text(files[name] + "\n")
            os.utime(tmp_path / name, (1e9, 1e9))
        assert planned(tmp_path, *targets) >= rules


@pytest.mark.slow
def test_both_comparative_studies_on_the_real_databases(shared, tmp_path):
    """They equal the stored values, and an independent calculation that had no IPMs."""
    configure(tmp_path, QUICK, {"data_dirs": [str(shared / "data")]})
    stored = {
        f"results/{path.parent.name}/tables/{path.stem}": path
        for path in ROOT.glob("results/snapshot/*/*.csv.xz")
    }
    targets = [
        "results/hernandez2024/tables/correlations.csv",
        "results/varas2022/tables/table1.csv",
    ]
    snakemake(tmp_path, *targets, *stored)
    assert len(stored) > 10
    for fresh, path in stored.items():  # the last digits depend on the processor
        assert_frame_equal(pd.read_csv(tmp_path / fresh), pd.read_csv(path), rtol=1e-6, atol=1e-8)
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
        assert taus[pair][["animals", "plants"]].tolist() == approx(values, abs=0.01)
    shares = (
        pd.read_csv(tmp_path / "results/varas2022/tables/pca_variance.csv").query("axis <= 3").share
    )
    assert shares.tolist() == approx([0.354, 0.273, 0.130, 0.274, 0.226, 0.142], abs=6e-4)


def test_the_snapshot_is_small_and_made_with_the_shipped_settings(tmp_path):
    files = [path for path in ROOT.glob("results/snapshot/**/*") if path.is_file()]
    assert sum(path.stat().st_size for path in files) < 6e6
    assert {"restore_hernandez2024", "restore_varas2022"} <= planned(configure(tmp_path))
