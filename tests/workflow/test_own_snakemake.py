"""A user's own Snakemake, with none of lifeluck's other packages."""

import sysconfig
import venv
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from support import ROOT
from support.workflows import ENVIRONMENT, SMALL, command, configure, execute

pytestmark = pytest.mark.xdist_group("own snakemake")
WITHOUT_CONDA = {"PATH": "/usr/bin:/bin", "HOME": ENVIRONMENT.get("HOME", "/tmp")}


def brought_by(name, found):
    """Collect a package's top-level files and folders, and those of all that it requires."""
    package = distribution(name)
    files = {file.parts[0] for file in package.files} - {"..", "__pycache__"}
    if not files <= found:
        found |= files
        for needed in map(Requirement, package.requires or ()):
            if needed.marker is None or needed.marker.evaluate({"extra": ""}):
                brought_by(needed.name, found)
    return found


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own")
    venv.create(folder, symlinks=True)
    (site,) = folder.glob("lib/*/site-packages")
    for name in brought_by("snakemake", set()):
        (site / name).symlink_to(Path(sysconfig.get_path("purelib")) / name)
    return folder / "bin/python"


def run(python, folder, *arguments, succeeds=False, **variables):
    words = [python, *command(*arguments)[1:]]
    output = execute(configure(folder, SMALL), words, succeeds, env=WITHOUT_CONDA | variables)
    assert "Traceback" not in output
    return output


def pretend(folder, name, version):
    """Return a PYTHONPATH on which a package seems to have this version."""
    (folder / f"{name}-{version}.dist-info").mkdir()
    metadata = f"Name: {name}\nVersion: {version}\n"
    (folder / f"{name}-{version}.dist-info/METADATA").write_text(metadata)
    return str(folder)


def test_it_plans_the_default_target(python, tmp_path):
    assert "rule front_page:" in run(python, tmp_path, "--dry-run", succeeds=True)


def test_without_the_packages_it_stops_at_once_with_commands_that_work(python, tmp_path):
    output = run(python, tmp_path, PYTHONPATH=pretend(tmp_path, "pandas", "2.2.0"))
    for words in ("numpy", "pandas>=3 (it has 2.2.0)", "./run snakemake --cores", "--sdm conda"):
        assert words in output
    assert not (tmp_path / "results").exists()


@pytest.mark.skipif(Path("/usr/bin/conda").exists(), reason="this machine has conda")
def test_without_conda_it_says_so(python, tmp_path):
    output = run(python, tmp_path, "--sdm", "conda")
    assert "needs the command conda" in output and "./run snakemake --cores" in output


def test_an_old_snakemake_is_told_what_to_do(python, tmp_path):
    """The stand-in has an old version, and like Snakemake 8 it knows no --report-metadata."""
    old = (
        "import argparse, snakemake.cli, snakemake.common;"
        "snakemake.common.__version__ = '8.30.0';"
        "add = argparse._ActionsContainer.add_argument;"
        "argparse._ActionsContainer.add_argument = lambda self, name, *a, **k: "
        "add(self, name.replace('--report-metadata', '--unknown'), *a, **k);"
        "snakemake.cli.main()"
    )
    words = [python, "-c", old, "-s", ROOT / "Snakefile", "--lint"]
    variables = {"PYTHONPATH": pretend(tmp_path, "snakemake", "8.30.0")}
    output = execute(tmp_path, words, False, env=WITHOUT_CONDA | variables)
    assert "needs Snakemake 9.27" in output and "./run snakemake" in output
    assert "Traceback" not in output
