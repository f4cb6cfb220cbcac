"""Find a pinned file in the data folders, or download it. Its checksum is always verified."""

import hashlib
import logging
import os
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from lifeluck.base.errors import InputError
from lifeluck.base.files import replacing, sha256

MAX_BYTES = 2**30
MAX_SECONDS = 1800  # for one file, however steadily it trickles in
logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Pinned:
    """A file: its path within a data folder, its SHA-256, and its addresses in order."""

    file: str
    sha256: str
    urls: Sequence[str] = ()


@dataclass(frozen=True)
class Finder:
    """Looks in $LIFELUCK_DATA, then `data_dirs`, then downloads into `cache`."""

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
        return [path for folder in self.folders if (path := folder / pinned.file).is_file()]

    def local(self, pinned: Pinned) -> Path | None:
        return next((p for p in self.copies(pinned) if sha256(p) == pinned.sha256), None)

    def reachable(self, pinned: Pinned) -> bool:
        """Whether an address answers, without fetching the file."""
        import requests

        for url in pinned.urls if self.enabled else ():
            try:
                with requests.get(url, stream=True, timeout=min(self.timeout, 5)) as response:
                    if response.ok:
                        return True
            except requests.RequestException:
                continue
        return False

    def fetch(self, pinned: Pinned) -> Path:
        """The verified file. A copy with another checksum is passed over."""
        if path := self.local(pinned):
            return path
        failures = [f"{path} has another checksum" for path in self.copies(pinned)]
        for failure in failures:
            logger.warning("%s, and is not used", failure)
        target = Path(self.cache) / pinned.file
        for url in pinned.urls if self.enabled else ():
            if not (failure := self._download(url, pinned.sha256, target)):
                return target
            failures.append(f"{url}: {failure}")
        if not self.enabled:
            failures.append("downloads are switched off (download.enabled)")
        raise InputError(
            f"{pinned.file} is not available:\n  "
            + "\n  ".join(failures or ["it has no address to download from"])
            + f"\nPut the file (SHA-256 {pinned.sha256}) in one of: "
            + ", ".join(map(str, self.folders))
            + ", or name its folder in LIFELUCK_DATA."
        )

    def _download(self, url: str, checksum: str, target: Path) -> str:
        """Why the download failed; empty if it did not."""
        for attempt in range(self.retries + 1):
            time.sleep(0.5 * (2**attempt - 1))
            try:
                with replacing(target) as partial:
                    _stream(url, partial, checksum, self.timeout)
                return ""
            except _Failure as failure:
                reason = str(failure)
                if failure.final:
                    break
        return reason


class _Failure(Exception):
    def __init__(self, reason: str, final: bool) -> None:
        super().__init__(reason)
        self.final = final  # trying this address again would not help


def _stream(url: str, path: Path, checksum: str, timeout: float) -> None:
    import requests

    digest, deadline = hashlib.sha256(), time.monotonic() + MAX_SECONDS
    try:
        with requests.get(url, stream=True, timeout=timeout) as response, path.open("wb") as file:
            if not response.ok:
                status = response.status_code
                raise _Failure(f"HTTP {status}", final=status < 500 and status not in (408, 429))
            for block in response.iter_content(2**16):
                file.write(block)
                digest.update(block)
                if file.tell() > MAX_BYTES or time.monotonic() > deadline:
                    raise _Failure("over the limit of 1 GB or 30 minutes", final=True)
            whole = "Content-Length" in response.headers
    except requests.Timeout:
        raise _Failure(f"no answer within {timeout:g} s", final=False) from None
    except requests.RequestException as error:
        raise _Failure(f"the connection failed ({type(error).__name__})", final=False) from None
    if digest.hexdigest() != checksum:
        raise _Failure(f"wrong checksum {digest.hexdigest()[:12]}...", final=whole)
