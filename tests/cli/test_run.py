import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT

from lifeluck.cli import main
from lifeluck.cli.run import _with_shipped_profile
from lifeluck.pipeline.running import check_folder


def test_a_shipped_profile_is_found_however_it_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    slurm = ROOT / "profiles/slurm"
    assert _with_shipped_profile("--profile", "profiles/slurm") == str(slurm)
    assert _with_shipped_profile("", "--profile=profiles/slurm") == f"--profile={slurm}"
    assert _with_shipped_profile("--directory", "profiles/slurm") == "profiles/slurm"


def test_a_config_file_in_another_encoding(tmp_path, capsys):
    (path := tmp_path / "mine.yaml").write_bytes("skip: [été]".encode("latin-1"))
    assert main(["run", "--cores", "1", f"--configfile={path}"]) == 1
    assert "mine.yaml: it is not UTF-8" in capsys.readouterr().err


def test_a_read_only_folder(monkeypatch):
    monkeypatch.setattr("os.access", lambda *_: False)  # root may write anywhere
    with pytest.raises(ValueError, match="is read-only"):
        check_folder()


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_output_to_a_full_disk():
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "lifeluck", "analyse", EXAMPLES / "long.csv", "--json"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (
        done.returncode == 1 and "No space left" in done.stderr and "Traceback" not in done.stderr
    )
