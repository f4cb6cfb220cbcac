"""./run, with stand-ins for Python and pip."""

import shutil
import subprocess
import sys

import pytest
from support import ROOT
from support.workflows import ENVIRONMENT, execute

FAKES = """
import pathlib, subprocess, time, venv

def create(folder, **options):
    pathlib.Path(folder).mkdir(exist_ok=True)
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
