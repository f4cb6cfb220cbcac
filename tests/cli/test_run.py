import subprocess
import sys

import pytest
from support import EXAMPLES, ROOT

from lifeluck.cli import main
from lifeluck.cli.run import _with_shipped_profiles
from lifeluck.pipeline.running import check_folder


def test_a_shipped_profile_is_found_however_it_is_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    slurm = ROOT / "profiles/slurm"
    for words in (["--profile", "profiles/slurm"], ["--profile=profiles/slurm"]):
        assert _with_shipped_profiles(words) == ["--profile", str(slurm)]
    others = ["--directory", "profiles/slurm", "--config", "seed=1"]
    assert _with_shipped_profiles(others) == others


def test_a_home_that_cannot_be_written(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a file").touch()
    monkeypatch.setenv("HOME", str(tmp_path / "a file/home"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    assert main(["run", "--list-target-rules"]) == 0
    assert "hernandez2024" in capfd.readouterr().out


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
