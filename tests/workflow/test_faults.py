"""After any fault, no half-written file passes for a result, and a rerun gives the same bytes."""

import hashlib
import os
import resource
import signal
import subprocess
import sys
import time

import pytest
from support import EXAMPLES
from support.server import serving
from support.workflows import ENVIRONMENT, LUCK, SMALL, command, configure, execute, snakemake

pytestmark = pytest.mark.xdist_group("faults")
# Python runs this at start-up: the job that writes a batch of luck stops half-way through the file.
SABOTAGE = """
import os, pathlib, signal, time
write = pathlib.Path.write_bytes

def write_half(path, content):
    if path.parent.name != "luck":
        return write(path, content)
    write(path, content[: len(content) // 2])
    {then}

pathlib.Path.write_bytes = write_half
"""


def sabotaged(folder, then):
    (folder / "sitecustomize.py").write_text(SABOTAGE.format(then=then))
    return ENVIRONMENT | {"PYTHONPATH": str(folder)}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    folder = configure(tmp_path_factory.mktemp("clean"), SMALL)
    snakemake(folder, LUCK)
    return (folder / LUCK).read_bytes()


@pytest.fixture
def folder(tmp_path, clean):
    """After the test, a plain rerun must recover."""
    yield configure(tmp_path, SMALL)
    snakemake(tmp_path, LUCK)
    assert (tmp_path / LUCK).read_bytes() == clean and not list(tmp_path.rglob("*.partial"))


def no_luck_in(folder):
    return not (folder / LUCK).exists() and not list(folder.glob("results/_work/demo/luck/*.csv"))


def test_a_job_killed_while_writing(folder):
    environment = sabotaged(folder, "os.kill(os.getpid(), signal.SIGKILL)")
    assert "was killed" in snakemake(folder, LUCK, succeeds=False, env=environment)
    assert no_luck_in(folder) and list(folder.rglob("*.partial"))


@pytest.mark.slow
def test_the_whole_workflow_killed(folder):
    environment = sabotaged(folder, "pathlib.Path('stalled').touch(); time.sleep(300)")
    with subprocess.Popen(
        command(LUCK),
        cwd=folder,
        env=environment,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as run:
        while not (folder / "stalled").exists():
            assert run.poll() is None
            time.sleep(0.1)
        os.killpg(run.pid, signal.SIGKILL)
    assert no_luck_in(folder)
    snakemake(folder, "--unlock")


@pytest.mark.slow
def test_a_failed_write(folder):
    snakemake(folder, "results/demo/tables/screening.csv")

    def small_files_only():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    output = snakemake(folder, LUCK, succeeds=False, preexec_fn=small_files_only)
    assert (
        "cannot be written: File too large" in output
        and "Traceback" not in output
        and no_luck_in(folder)
    )


@pytest.mark.slow
def test_python_itself_in_a_folder_with_spaces(folder):
    (environment := folder / "my env é").symlink_to(sys.prefix)
    execute(folder, [environment / "bin/python", *command(LUCK)[1:]])
    assert (folder / LUCK).exists()


@pytest.mark.slow
def test_corrupt_intermediates_and_a_changed_result(folder):
    snakemake(folder, LUCK)
    for path in [
        *folder.glob("results/_work/demo/luck/*.csv"),
        *folder.rglob("*.zip"),
        folder / LUCK,
    ]:
        times = path.stat()
        path.write_bytes(path.read_bytes().replace(b"1", b"2", 3))
        os.utime(path, ns=(times.st_atime_ns, times.st_mtime_ns))
    edited = (folder / LUCK).read_bytes()
    snakemake(folder, "--list-rules")
    assert "did not touch it" in snakemake(folder, "results/demo/tables/screening.csv")
    assert (folder / LUCK).read_bytes() == edited
    assert "was made again" in snakemake(folder, LUCK)
    assert (folder / f"{LUCK}.changed").read_bytes() == edited


@pytest.mark.slow
def test_a_poisoned_model_in_a_batch(tmp_path):
    rows, lines = (EXAMPLES / "bracketed.csv").read_text(), {}
    for name, extra in (("clean", ""), ("poisoned", "huge,,1,[0 0; 0.4 0.75],[0 1e300; 0 0]\n")):
        configure(tmp_path / name, {"studies": {"mine": {"sources": ["mine.csv"]}}})
        (tmp_path / name / "mine.csv").write_text(rows + extra)
        snakemake(tmp_path / name, "results/mine/tables/luck.csv")
        lines[name] = (tmp_path / name / "results/mine/tables/luck.csv").read_bytes().splitlines()
    assert lines["poisoned"][:-1] == lines["clean"] and b"overflow" in lines["poisoned"][-1]


@pytest.mark.slow
def test_a_corrupt_cached_download(tmp_path):
    content, target = (EXAMPLES / "long.csv").read_bytes(), "results/_work/sources/web.zip"
    with serving(content) as (address, requests):
        source = {
            "file": "web.csv",
            "sha256": hashlib.sha256(content).hexdigest(),
            "urls": [f"{address}/good"],
        }
        snakemake(
            configure(tmp_path, {"download": {"enabled": True}, "sources": {"web": source}}), target
        )
        first = (tmp_path / target).read_bytes()
        (tmp_path / "resources/web.csv").write_bytes(content.replace(b"0.82", b"0.28"))
        assert "has another checksum" in snakemake(tmp_path, target, "--force")
    assert (tmp_path / target).read_bytes() == first and requests["good"] == 2
    assert (tmp_path / "resources/web.csv").read_bytes() == content


def test_a_package_that_cannot_be_imported_is_named_as_the_cause(tmp_path):
    (tmp_path / "scipy.py").write_text("raise ImportError('built for another Python')")
    environment = ENVIRONMENT | {"PYTHONPATH": str(tmp_path)}
    output = snakemake(configure(tmp_path, SMALL), LUCK, succeeds=False, env=environment)
    assert "cannot import a package: built for another Python" in output
    assert "memory" not in output and "Traceback" not in output
