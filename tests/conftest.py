import os
from functools import cache

# Set before NumPy loads: its threads and the tests' processes would fight for the cores.
os.environ.setdefault("OMP_NUM_THREADS", "1")

import pytest
from hypothesis import settings
from support import SHARED

import lifeluck as ll
from lifeluck.base.notices import collect

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Start the runs of the workflow first, so that no core waits for one at the end."""
    items.sort(key=lambda item: item.path.name != "test_workflow.py")


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip("needs the databases and reference values in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def release(shared):
    @cache
    def read(name):
        with collect():  # the databases have records whose A is not U + F + C, and warn of them
            return ll.read(shared / "data" / f"{name}.RData")

    return read
