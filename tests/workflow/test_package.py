"""Installed outside the checkout. Dependencies are borrowed from this environment, offline."""

import json
import shutil
import sys
import sysconfig
import venv

import pandas as pd
import pytest
from support import EXAMPLES, ROOT
from support.workflows import ENVIRONMENT, QUICK, configure, execute

from lifeluck.papers.catalogue import papers

PIP = ["-m", "pip", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
GENERATED = shutil.ignore_patterns(".*", "__pycache__", "logs", "resources", "results", "tests")


@pytest.mark.slow
@pytest.mark.parametrize(("origin", "study"), [("wheel", "varas2022"), ("git", "tuljapurkar2020")])
def test_the_installed_package_runs_the_default_target(tmp_path, monkeypatch, origin, study):
    """Of one study each: one from the stored values, and one from its parameters."""
    monkeypatch.delitem(ENVIRONMENT, "PYTHONPATH", raising=False)
    source = shutil.copytree(ROOT, tmp_path / "source", ignore=GENERATED)
    shutil.copytree(ROOT / "results/snapshot", source / "results/snapshot")
    shutil.copy(ROOT / ".gitignore", source)
    if origin == "wheel":
        execute(tmp_path, [sys.executable, *PIP, "wheel", *OFFLINE, source])
        (package,) = tmp_path.glob("*.whl")
    else:
        for words in (
            "init",
            "add .",
            "-c user.name=test -c user.email=test@localhost commit -m test",
        ):
            execute(source, ["git", *words.split()])
        package = f"git+{source.as_uri()}"
    venv.create(environment := tmp_path / "environment")
    (site,) = environment.glob("lib/*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    execute(
        tmp_path,
        [environment / "bin/python", *PIP, "install", "--ignore-installed", *OFFLINE, package],
    )
    shutil.rmtree(source)

    lifeluck, skipped = environment / "bin/lifeluck", set(papers()) - {study} | {"demo"}
    folder = configure(tmp_path / "elsewhere", QUICK, {"skip": sorted(skipped)})
    assert str(site) in execute(
        folder, [environment / "bin/python", "-c", "import lifeluck; print(lifeluck)"]
    )
    analyse = [lifeluck, "analyse", EXAMPLES / "life_table.csv", "--json", "--compare", "animals"]
    (row,) = json.loads(execute(folder, analyse))
    offspring = 0.5 * 0.3 + 0.4 * 0.9 + 0.32 * 1.1 + 0.224 * 0.9 + 0.112 * 0.4
    assert row["lro_raw_mean"] == pytest.approx(offspring) and 0 < row["lro_var_percentile"] < 100
    execute(folder, [lifeluck, "run", "--cores", "2"])
    claims = pd.read_csv(folder / "results/reproduction.csv").query("verdict == 'agrees'")
    assert set(claims.paper) == {study} and study in (folder / "results/index.html").read_text()
