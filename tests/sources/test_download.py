import gzip
import hashlib
import random

import pytest
from support.server import serving

from lifeluck import InputError
from lifeluck.pipeline.data import Availability
from lifeluck.sources.download import Finder, Pinned

CONTENT = bytes(range(256)) * 1000


@pytest.fixture
def fetching(tmp_path, monkeypatch):
    monkeypatch.delenv("LIFELUCK_DATA", raising=False)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    finder = Finder([tmp_path / "shared"], tmp_path / "cache", timeout=0.3, retries=1)
    with serving(CONTENT) as (address, requests):

        def pinned(*kinds):
            return Pinned(
                "db",
                hashlib.sha256(CONTENT).hexdigest(),
                [f"{address}/{kind}/db" for kind in kinds],
            )

        yield finder, pinned, requests


@pytest.mark.parametrize(
    ("kind", "reason", "tries"),
    [
        ("wrong", "wrong checksum", 1),
        ("cut", "connection failed", 2),
        ("absent", "HTTP 404", 1),
        ("busy", "HTTP 503", 2),
        ("slow", "no answer", 2),
    ],
)
def test_a_failed_address_leaves_nothing_and_the_next_is_tried(
    tmp_path, fetching, kind, reason, tries
):
    finder, pinned, requests = fetching
    with pytest.raises(InputError, match=f"(?s){reason}.*LIFELUCK_DATA"):
        finder.fetch(pinned(kind))
    assert requests[kind] == tries and not list((tmp_path / "cache").iterdir())
    assert finder.fetch(pinned(kind, "good")).read_bytes() == CONTENT


def test_a_retry_succeeds_and_is_then_cached(fetching):
    finder, pinned, requests = fetching
    assert finder.fetch(pinned("flaky")) == finder.fetch(pinned("flaky")) and requests["flaky"] == 2


def test_folders_are_searched_in_order_and_verified(tmp_path, fetching, monkeypatch):
    finder, pinned, requests = fetching
    monkeypatch.setenv("LIFELUCK_DATA", str(tmp_path / "own"))
    for folder in ("own", "shared"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "db").write_bytes(CONTENT)
    assert finder.fetch(pinned("good")) == tmp_path / "own/db"
    (tmp_path / "own/db").write_bytes(b"other")
    assert finder.fetch(pinned("good")) == tmp_path / "shared/db" and not requests


def test_a_probe_retries_as_a_download_does_and_names_the_cause(fetching):
    finder, pinned, requests = fetching
    assert not finder.obstacles(pinned("absent", "later")) and requests["later"] == 2
    absent, slow = finder.obstacles(pinned("absent", "slow"))
    assert absent.endswith("HTTP 404") and slow.endswith("no answer within 0.3 s")
    assert "switched off" in Finder(enabled=False).obstacles(pinned("good"))[0]


def test_each_address_of_a_host_counts_alone(fetching):
    _, pinned, _ = fetching
    files = {
        kind: {"sha256": pinned().sha256, "urls": pinned(kind).urls} for kind in ("absent", "good")
    }
    is_available = Availability({"data_dirs": [], "download": {}, "sources": {}, "files": files})
    assert not is_available("absent") and is_available("good")
    assert "HTTP 404" in is_available.advice(["absent"], 1)[1]


def test_a_login_page_does_not_pass_for_the_file(fetching):
    finder, pinned, _ = fetching
    for kind in ("login", "long_login"):
        (obstacle,) = finder.obstacles(pinned(kind))
        assert "login page" in obstacle
    assert "wrong checksum" in finder.obstacles(pinned("notice"))[0]
    assert finder.fetch(pinned("login", "good")).read_bytes() == CONTENT


@pytest.mark.parametrize("kind", ["labelled_gzip", "gzipped"])
@pytest.mark.parametrize("size", [1000, 600_000])
def test_a_gzip_file_arrives_whole_however_the_server_labels_it(tmp_path, monkeypatch, kind, size):
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    content = gzip.compress(random.Random(0).randbytes(size))
    with serving(content) as (address, _):
        pinned = Pinned("db.RData", hashlib.sha256(content).hexdigest(), [f"{address}/{kind}/db"])
        finder = Finder(cache=tmp_path)
        assert not finder.obstacles(pinned) and finder.fetch(pinned).read_bytes() == content
