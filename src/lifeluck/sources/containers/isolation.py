"""Run a library's reader where it can do no harm.

On damaged files SciPy's and calamine's native code can crash, loop, or ask for all the memory.
"""

import faulthandler
import os
import pickle
import signal
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from lifeluck.base.errors import InputError

MAX_MEMORY = 2 * 2**30
SECONDS, SECONDS_PER_MB = 5, 20  # of CPU time


def isolated(read: Callable[[bytes], Any], data: bytes, refusal: str) -> Any:
    """Return `read(data)`, run in a child process.

    A failure is an `InputError`, whose message is `refusal` with the cause in place of "{}".
    """
    if hasattr(os, "fork"):
        result, error = _in_child(read, data)
    else:
        result, error = _attempt(read, data)
    if error:
        raise error if isinstance(error, InputError) else InputError(refusal.replace("{}", error))
    return result


def _attempt(read: Callable[[bytes], Any], data: bytes) -> tuple[Any, Any]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return read(data), None
    except InputError as error:
        return None, error
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a panic in Rust is no Exception
        return None, str(error)[:200] or type(error).__name__


def _in_child(read: Callable[[bytes], Any], data: bytes) -> tuple[Any, Any]:
    source, sink = os.pipe()
    with warnings.catch_warnings(action="ignore"):  # about threads, which the child never uses
        child = os.fork()
    if not child:
        try:
            os.close(source)
            _confine(SECONDS + SECONDS_PER_MB * len(data) // 2**20)
            with open(sink, "wb") as pipe:
                pickle.dump(_attempt(read, data), pipe)
        finally:
            os._exit(0)
    os.close(sink)
    try:
        with open(source, "rb") as pipe:
            return pickle.load(pipe)
    except Exception:  # whatever a child that died left in the pipe
        return None, "it is damaged or too large"
    finally:
        with suppress(OSError):
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


def _confine(seconds: int) -> None:
    import resource

    faulthandler.disable()
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    for timer, name, limit in (
        (signal.ITIMER_PROF, signal.SIGPROF, seconds),
        (signal.ITIMER_REAL, signal.SIGALRM, 20 * seconds),
    ):
        signal.signal(name, signal.SIG_DFL)
        signal.setitimer(timer, limit)
    with suppress(OSError, ValueError):  # only Linux tells the memory in use
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + MAX_MEMORY,) * 2)
