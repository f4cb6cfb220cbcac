"""For ./run: install `requirements` or `development` from its lock file into .venv."""

import os
import shutil
import subprocess
import sys
import time
import venv
from pathlib import Path
from typing import TextIO

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
NEWEST_WITH_WHEELS = (3, 13)


def is_installed(kind: str, stamp: str) -> bool:
    path = VENV / f"{kind}.stamp"
    return path.is_file() and path.read_text() == stamp


def pip_install(*arguments: str | Path) -> None:
    options = ["--quiet", "--disable-pip-version-check", "--no-deps"]
    subprocess.run([PYTHON, "-m", "pip", "install", *options, *arguments], check=True)


def link_by_relative_path() -> None:
    """pip notes the folder `src` in UTF-8, and Python on Windows would misread an accent in it."""
    for link in VENV.glob("**/site-packages/*lifeluck*.pth"):
        link.write_text(os.path.relpath(ROOT / "src", link.parent) + "\n")


def install(kind: str, stamp: str) -> None:
    if not is_installed("requirements", stamp):
        compiler = os.environ.get("CC", "cl" if os.name == "nt" else "cc")
        if sys.version_info[:2] > NEWEST_WITH_WHEELS and not shutil.which(compiler):
            sys.exit(
                f"Python {sys.version.split()[0]} needs a C compiler to install one of Snakemake's "
                "packages. Install one, or Python 3.11, 3.12 or 3.13, and set PYTHON to its path."
            )
        print("Installing the pinned packages into .venv (once; a minute or two) ...", flush=True)
        venv.create(VENV, clear=True, symlinks=os.name != "nt", with_pip=True)
        pip_install("--require-hashes", "--requirement", ROOT / "envs/requirements.lock")
        pip_install("--no-build-isolation", "--editable", ROOT)
        link_by_relative_path()
        subprocess.run([PYTHON, "-m", "compileall", "-q", ROOT / "src"], check=True)
        (VENV / "requirements.stamp").write_text(stamp)
    if not is_installed(kind, stamp):
        print("Installing the tools for tests and checks (once) ...", flush=True)
        pip_install("--require-hashes", "--requirement", ROOT / f"envs/{kind}.lock")
        (VENV / f"{kind}.stamp").write_text(stamp)


def wait_for(lock: TextIO) -> None:
    """Lock a file until this process ends."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(lock, fcntl.LOCK_EX)
        return
    import msvcrt

    while True:
        try:
            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
            return
        except PermissionError:
            time.sleep(1)


if __name__ == "__main__":
    try:
        with (ROOT / ".venv.lock").open("w") as lock:
            wait_for(lock)  # a second first run waits here, and finds it done
            install(*sys.argv[1:])
    except subprocess.CalledProcessError:
        sys.exit("The packages could not be installed: see the message above, and try again.")
    except OSError as error:
        sys.exit(f"{error.filename}: {error.strerror}. ./run makes .venv in the checkout.")
