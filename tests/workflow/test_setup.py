"""./run, with stand-ins for Python and pip, and the lists of packages."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from support import ROOT
from support.workflows import ENVIRONMENT, execute

from lifeluck.base.yaml_files import load_yaml

FAKES = """
import pathlib, subprocess, time, venv

def create(folder, **options):
    pathlib.Path(folder).mkdir(exist_ok=True)
    site = pathlib.Path(folder, "Lib/site-packages")
    site.mkdir(parents=True)
    (site / "_lifeluck.pth").write_text(str(site.parents[2] / "src"), "utf-8")
    run(["venv"])
    time.sleep(0.3)

def run(words, **options):
    with open("calls", "a") as calls:
        print(*words, file=calls)

venv.create, subprocess.run = create, run
"""


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "envs", tmp_path / "envs")
    for name in ("run", "pyproject.toml"):
        shutil.copy(ROOT / name, tmp_path)
    (tmp_path / "sitecustomize.py").write_text(FAKES)
    return ENVIRONMENT | {"PYTHONPATH": str(tmp_path), "PYTHON": sys.executable}


def test_two_first_runs_install_once_and_test_tools_only_on_use(tmp_path, checkout):
    runs = [subprocess.Popen(["./run", "true"], cwd=tmp_path, env=checkout) for _ in range(2)]
    assert [run.wait() for run in runs] == [0, 0]
    calls = (tmp_path / "calls").read_text()
    assert calls.count("requirements.lock") == 1 and "development" not in calls
    execute(tmp_path, ["./run", "ruff", "--version"], env=checkout)
    calls = (tmp_path / "calls").read_text()
    assert calls.count("requirements.lock") == calls.count("development.lock") == 1
    assert "pytest==" not in (ROOT / "envs/requirements.lock").read_text()


def test_a_python_that_needs_a_compiler_says_so(tmp_path, checkout):
    (tmp_path / "sitecustomize.py").write_text(FAKES + "import sys; sys.version_info = (3, 14)")
    output = execute(tmp_path, ["./run", "true"], False, env=checkout | {"CC": "no-such-compiler"})
    assert "needs a C compiler" in output and "Traceback" not in output


def test_it_needs_no_shell_and_survives_windows_line_ends(tmp_path, checkout):
    folder = tmp_path / "my projects é"
    shutil.copytree(tmp_path / "envs", folder / "envs")
    shutil.copy(tmp_path / "pyproject.toml", folder)
    (folder / "run").write_bytes((ROOT / "run").read_bytes().replace(b"\n", b"\r\n"))
    show = [sys.executable, "-c", "import os; print(os.environ['VIRTUAL_ENV']); exit(3)"]
    output = execute(folder, [sys.executable, "run", *show], False, env=checkout | {"PATH": ""})
    assert output.endswith(f"{folder / '.venv'}\n")
    assert (folder / ".venv/Lib/site-packages/_lifeluck.pth").read_text() == "../../../src\n"
    assert "no command" in execute(folder, [sys.executable, "run", "snakmake"], False, env=checkout)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_git_for_windows_keeps_the_line_ends(tmp_path):
    for name in ("run", ".gitattributes"):
        shutil.copy(ROOT / name, tmp_path)
    for words in ("init", "add .", "-c core.autocrlf=true checkout-index --all --prefix=clone/"):
        execute(tmp_path, ["git", *words.split()])
    assert b"\r" not in (tmp_path / "clone/run").read_bytes()


def test_the_cluster_plugins_are_not_installed_on_windows():
    lines = (ROOT / "envs/requirements.lock").read_text().splitlines()
    plugins = [
        Requirement(line.rstrip("\\")) for line in lines if line.startswith("snakemake-exec")
    ]
    assert len(plugins) >= 2
    for platform, is_installed in {"win32": False, "linux": True, "darwin": True}.items():
        assert {p.marker.evaluate({"sys_platform": platform}) for p in plugins} == {is_installed}


def test_conda_installs_every_dependency_from_conda_forge_or_pip():
    environment = load_yaml(ROOT / "envs/environment.yaml")
    assert environment["channels"] == ["conda-forge"]
    *from_conda, from_pip = environment["dependencies"]
    lowest = {}
    for line in from_conda + from_pip["pip"]:
        name, version = re.fullmatch(r"([\w-]+)[>=]*([\d.]*)", line).groups()
        lowest[name.removesuffix("-base")] = version
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for needed in map(Requirement, project["dependencies"]):
        if needed.name != "snakemake":
            assert needed.specifier.contains(lowest[needed.name]), needed
