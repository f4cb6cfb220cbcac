import shutil

import pytest
from support import ROOT
from support.workflows import ENVIRONMENT, QUICK, configure, snakemake


@pytest.fixture(scope="session")
def offline(tmp_path_factory):
    """The default target without any database, in a folder with an awkward name."""
    folder = configure(tmp_path_factory.mktemp("offline") / "mes données (été) 2", QUICK)
    imports = folder.parent / "imports"
    imports.mkdir()
    shutil.copy(ROOT / "tests/support/record_imports.py", imports / "sitecustomize.py")
    return folder, snakemake(folder, env=ENVIRONMENT | {"PYTHONPATH": str(imports)})
