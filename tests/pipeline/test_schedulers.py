"""profiles/generic/status, against stand-ins that answer as the schedulers' manuals say."""

import shutil
import subprocess

import pytest
from support import ROOT
from support.workflows import ENVIRONMENT

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
PROFILE = ROOT / "profiles/generic"
LSF_JOB = "Job <4711> is submitted to queue <normal.4h>."
NO_HISTORY = "qstat: PBS is not configured to maintain job history"
TRAP = "    Variable_List = NOTE=unknown job does not exist,LAST=exit_status = 1"


def pbs(state, exit_status=None):
    lines = ["Job Id: 17.head", "    Job_Name = job has finished", f"    job_state = {state}", TRAP]
    if exit_status is not None:
        lines.append(f"    Exit_status = {exit_status}")
    return "\n".join(lines)


@pytest.fixture
def ask(tmp_path):
    """Ask for a job's status, given the scheduler's answer to each line of arguments."""

    def ask(scheduler, job, answers, script="status"):
        cases = "".join(f"'{asked}') echo '{answer}';;\n" for asked, answer in answers.items())
        for command in ("qstat", "bjobs", "bkill") if answers else ():
            stand_in = f'#!/bin/sh\ncase "$*" in\n{cases}*) echo "Job <0> is not found";;\nesac\n'
            (tmp_path / command).write_text(stand_in)
            (tmp_path / command).chmod(0o755)
        changes = {"PATH": f"{tmp_path}:{ENVIRONMENT['PATH']}", "LIFELUCK_STATUS_PATIENCE": "3"}
        done = subprocess.run(
            ["sh", PROFILE / script, *filter(None, [scheduler]), job],
            cwd=tmp_path,
            env=ENVIRONMENT | changes,
            capture_output=True,
            text=True,
        )
        return done.stdout.strip() if done.returncode == 0 else done.stderr

    return ask


@pytest.mark.parametrize(
    ("with_x", "without", "status"),
    [
        (pbs("R"), "", "running"),
        (pbs("Q", -3), "", "running"),  # requeued
        (pbs("E", 0), "", "running"),
        (pbs("F", 0), "", "success"),
        (pbs("F", 271), "", "failed"),
        (pbs("F"), "", "failed"),  # deleted before it ran
        (NO_HISTORY, pbs("R"), "running"),
        (NO_HISTORY, "qstat: Unknown Job Id 17.head", "success"),
        ("<Data><Job><job_state>C</job_state></Job></Data>", pbs("C", 1), "failed"),  # Torque
    ],
)
def test_pbs(ask, with_x, without, status):
    answers = {"-f -x 17.head": with_x, "-f 17.head": without}
    assert [ask("pbs", "17.head", answers) for _ in range(3)] == [status] * 3


@pytest.mark.parametrize("job", ["17", 'Your job 17 ("step 2") has been submitted'])
@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("job_number:  17\nenv_list:  NOTE=does not exist", "running"),
        ("job_number:  17\nerror reason    1:  cannot chdir", "failed"),
        ("Following jobs do not exist: \n17", "success"),
    ],
)
def test_sge(ask, job, answer, status):
    assert ask("sge", job, {"-j 17": answer}) == status


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("PEND", "running"),
        ("RUN", "running"),
        ("DONE", "success"),
        ("EXIT", "failed"),
        ("Job <4711> is not found", "success"),
    ],
)
def test_lsf_with_a_digit_in_the_name_of_its_queue(ask, answer, status):
    assert ask("lsf", LSF_JOB, {"-noheader -o stat 4711": answer}) == status


def test_lsf_cancels_by_the_id(ask):
    assert ask(None, LSF_JOB, {"4711": "terminated"}, script="cancel-lsf") == "terminated"


@pytest.mark.parametrize(
    ("scheduler", "asked", "unclear", "clear"),
    [
        ("pbs", "-f -x 17", "qstat: cannot connect to server head (errno=111)", pbs("R")),
        ("pbs", "-f -x 17", pbs("H"), pbs("Q")),
        ("sge", "-j 17", "error: commlib error: got select error", "job_number:  17"),
        ("sge", "-j 17", "job_number: 17\n  Job dropped because of user hold", "job_number: 17"),
        ("lsf", "-noheader -o stat 17", "UNKWN", "RUN"),
        ("lsf", "-noheader -o stat 17", "", "RUN"),
    ],
)
def test_unclear_answers_are_waited_out_but_not_for_ever(ask, scheduler, asked, unclear, clear):
    answers = [unclear, unclear, clear, unclear, unclear, unclear]
    *waited, last = (ask(scheduler, "17", {asked: answer, "-f 17": answer}) for answer in answers)
    assert waited == ["running"] * 5 and "Error: job 17 is held, or the scheduler is not" in last


@pytest.mark.skipif(bool(shutil.which("qstat")), reason="this machine has a scheduler")
def test_a_missing_command_or_job_id_is_never_a_success(ask):
    assert "there is no command qstat" in ask("pbs", "17", {})
    assert "printed no job id" in ask("sge", "warning: no suitable queues", {"-j 17": ""})
