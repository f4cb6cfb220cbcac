"""Find a pinned file in the data folders, or download it. Its checksum is always verified."""

from __future__ import annotations

import hashlib
import io
import logging
import math
import os
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from lifeluck.base.errors import InputError
from lifeluck.base.files import replacing, sha256

if TYPE_CHECKING:
    import requests
    import tenacity

MAX_BYTES = 2**30
MAX_SECONDS = 1800  # for one file, however steadily it trickles in
PROBE_BYTES = 2**18  # read to learn whether an address serves a file
MAX_WAIT = 120  # seconds that a server may ask us to wait
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Pinned:
    """A file: its path within a data folder, its SHA-256, and its addresses in order."""

    file: str
    sha256: str
    urls: Sequence[str] = ()


@dataclass(frozen=True)
class Finder:
    """A search for files in $LIFELUCK_DATA and `data_dirs`, and then by download to `cache`."""

    data_dirs: Iterable[str] = ()
    cache: str = "resources"
    enabled: bool = True
    timeout: float = 30
    retries: int = 2

    @property
    def folders(self) -> list[Path]:
        named = [*os.environ.get("LIFELUCK_DATA", "").split(os.pathsep), *self.data_dirs]
        return list(dict.fromkeys(Path(f).expanduser() for f in [*named, self.cache] if f))

    def copies(self, pinned: Pinned) -> list[Path]:
        paths = [folder / pinned.file for folder in self.folders]
        return [path for path in paths if path.is_file()]

    def local(self, pinned: Pinned) -> Path | None:
        return next((p for p in self.copies(pinned) if sha256(p) == pinned.sha256), None)

    def damaged_copies(self, pinned: Pinned) -> list[str]:
        """Return a sentence for each copy on disk that is not the pinned file."""
        damaged = [path for path in self.copies(pinned) if sha256(path) != pinned.sha256]
        return [f"{path} has another checksum" for path in damaged]

    def obstacles(self, pinned: Pinned) -> list[str]:
        """Return the reasons why a file is not available, if any, without saving it.

        A small answer must have the file's checksum. So a Wi-Fi login page does not pass for it.
        """

        def ask(url: str) -> None:
            _download(url, io.BytesIO(), pinned.sha256, self.timeout, enough=PROBE_BYTES)

        return [] if self.local(pinned) else self._try_addresses(pinned, ask)

    def fetch(self, pinned: Pinned) -> Path:
        """Return the verified file. A copy with another checksum is passed over."""
        verified = self.local(pinned)
        if verified is not None:
            return verified
        for path in self.copies(pinned):
            logger.warning("%s has another checksum, and is not used", path)
        target = Path(self.cache) / pinned.file

        def download(url: str) -> None:
            with replacing(target) as partial, partial.open("wb") as file:
                _download(url, file, pinned.sha256, self.timeout)

        failures = self._try_addresses(pinned, download)
        if failures:
            raise InputError(
                f"{pinned.file} is not available:\n  "
                + "\n  ".join(failures)
                + f"\nPut the file (SHA-256 {pinned.sha256}) in one of: "
                + ", ".join(map(str, self.folders))
                + ", or name its folder in LIFELUCK_DATA."
            )
        return target

    def _try_addresses(self, pinned: Pinned, action: Callable[[str], None]) -> list[str]:
        """Try each address until one works. If none does, return what went wrong with each."""
        failures = self.damaged_copies(pinned)
        if not pinned.urls:
            return [*failures, "it has no address to download from"]
        if not self.enabled:
            return [*failures, "downloads are switched off (download.enabled)"]
        import tenacity

        retrying = tenacity.Retrying(
            stop=tenacity.stop_after_attempt(self.retries + 1),
            retry=tenacity.retry_if_exception(lambda e: isinstance(e, _Failure) and not e.final),
            wait=_pause,
            reraise=True,
        )
        for url in pinned.urls:
            try:
                retrying(action, url)
                return []
            except _Failure as failure:
                failures.append(f"{url.split('/')[2]}: {failure}")
        return failures


class _Failure(Exception):
    def __init__(self, reason: str, final: bool = False, wait: float = 0) -> None:
        super().__init__(reason)
        self.final = final  # trying this address again would not help
        self.wait = wait  # as the server asked


def _pause(state: tenacity.RetryCallState) -> float:
    asked = getattr(state.outcome and state.outcome.exception(), "wait", 0)
    return max(asked, 0.25 * 2**state.attempt_number)


def _refusal(response: requests.Response) -> _Failure:
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    status, wait = response.status_code, 0.0
    with suppress(InvalidHeader):
        wait = Retry().parse_retry_after(response.headers.get("Retry-After", "0"))
    if wait > MAX_WAIT:
        return _Failure(f"HTTP {status}, and it asks for a wait of {wait:.0f} s", final=True)
    return _Failure(f"HTTP {status}", status < 500 and status not in (408, 429), wait)


@contextmanager
def _response(url: str, timeout: float) -> Iterator[requests.Response]:
    import requests
    import urllib3

    unpacked = {"Accept-Encoding": "identity"}
    try:
        with requests.get(url, headers=unpacked, stream=True, timeout=timeout) as response:
            if not response.ok:
                raise _refusal(response)
            yield response
    except (requests.Timeout, urllib3.exceptions.TimeoutError):
        raise _Failure(f"no answer within {timeout:g} s") from None
    except (requests.RequestException, urllib3.exceptions.HTTPError) as error:
        cause: BaseException = error
        while cause.__context__ is not None:
            cause = cause.__context__
        detail = getattr(cause, "strerror", None) or type(cause).__name__
        raise _Failure(f"the connection failed ({detail})") from None


def _download(
    url: str, file: BinaryIO, checksum: str, timeout: float, enough: float = math.inf
) -> None:
    """Write the pinned file. Stop without a verdict on its checksum after `enough` bytes.

    `Content-Encoding: gzip` can mean that the server packed the file, or only that the file is
    itself gzip, as R's are. So the bytes are first taken as they come, and then unpacked.
    """
    for unpack in (False, True):
        file.seek(0)
        file.truncate()
        digest = hashlib.sha256()
        with _response(url, timeout) as response:
            is_page = False
            for block in _blocks(response, unpack):
                if file.tell() == 0:
                    is_page = block.lstrip().lower().startswith((b"<!doctype html", b"<html"))
                file.write(block)
                digest.update(block)
                if file.tell() > enough and not is_page:
                    return
        if digest.hexdigest() == checksum:
            return
        if "Content-Encoding" not in response.headers:
            break
    if is_page:
        raise _Failure("it sent a web page, such as a network's login page", final=True)
    is_whole = "Content-Length" in response.headers
    raise _Failure(f"wrong checksum {digest.hexdigest()[:12]}...", final=is_whole)


def _blocks(response: requests.Response, unpack: bool) -> Iterator[bytes]:
    size = 0
    deadline = time.monotonic() + MAX_SECONDS
    for block in response.raw.stream(2**16, decode_content=unpack):
        size += len(block)
        if size > MAX_BYTES or time.monotonic() > deadline:
            raise _Failure("over the limit of 1 GB or 30 minutes", final=True)
        yield block
