import io
import logging

import pytest

from lifeluck.pipeline.console import Console
from lifeluck.pipeline.jobs import QUIET


@pytest.fixture
def console(tmp_path, monkeypatch):
    monkeypatch.setenv(QUIET, "")
    console = Console(lambda jobs, seconds: [f"made {jobs}"], "whole.log", "Up to date.")

    def send(event, **fields):
        job = {"jobid": 1, "job_id": 1, "rule_name": "screen", "wildcards": {"study": "birds"}}
        job |= {"output": ["out"], "log": [str(tmp_path / "job.log")]}
        console.handle(logging.makeLogRecord({"event": event, "levelno": 20} | job | fields))

    return console, send


def test_a_pipe_gets_few_lines_however_many_jobs_warn(console, tmp_path, capsys):
    console, send = console
    for done in range(1, 2001):
        (tmp_path / "job.log").write_text(f"Warning: model {done}\n")
        send("job_info")
        send("job_finished")
        send("progress", done=done, total=2000)
    console.close()
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) < 100 and lines[0] == "Warning: model 1" and lines[-1] == "made 2000"


def test_a_terminal_gets_a_bar(console, monkeypatch):
    terminal = type("Terminal", (io.StringIO,), {"isatty": lambda self: True})()
    monkeypatch.setattr("sys.stderr", terminal)
    console[1]("progress", done=3, total=4)
    assert "\r 75% |" in terminal.getvalue() and "\n" not in terminal.getvalue()


def test_a_failure_ends_with_its_cause_and_its_log(console, tmp_path, capsys):
    console, send = console
    (tmp_path / "job.log").write_text("BLAS threads: 1\nError: a.csv: no such stage\n")
    send("job_info")
    send("job_error")
    console.close()
    assert capsys.readouterr().err.splitlines()[-3:] == [
        "The run failed in screen (birds).",
        "Error: a.csv: no such stage",
        f"Its log: {tmp_path / 'job.log'}",
    ]


def test_a_retry_that_succeeds_is_no_failure(console, capsys):
    console, send = console
    for event in ("job_info", "job_error", "job_info", "job_finished"):
        send(event)
    send("progress", done=1, total=1)
    console.close()
    assert capsys.readouterr().err.endswith("made 1\n")


@pytest.mark.parametrize(
    ("log", "cause"),
    [
        ("", "never started"),
        ("BLAS threads: 1\n", "was killed"),
        ("BLAS threads: 1\nFatal Python error: Segmentation fault\n", "Python crashed"),
        ("BLAS threads: 1\ndone: 1.0 CPU seconds\n", "script finished"),
    ],
)
def test_a_job_without_a_message_is_judged_by_how_far_it_got(console, tmp_path, capsys, log, cause):
    console, send = console
    (tmp_path / "job.log").write_text(log)
    send("job_info")
    send("error", levelno=logging.ERROR, msg="what Snakemake saw")
    send("job_error")
    console.close()
    printed = capsys.readouterr().err
    assert cause in printed and "what Snakemake saw" in printed
    assert ("memory" in printed) == (cause == "was killed")
