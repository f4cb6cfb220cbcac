import pytest
from support.workflows import QUICK, configure, snakemake


@pytest.fixture(scope="session")
def offline(tmp_path_factory):
    """The default target without any database, in a folder with an awkward name."""
    folder = configure(tmp_path_factory.mktemp("offline") / "mes données (été) 2", QUICK)
    return folder, snakemake(folder)
