"""The recipes of docs/from-r.md, run by R."""

import re
import shutil
import sys

import pytest
from support import ROOT
from support.workflows import ENVIRONMENT, execute

CHECKS = """
N <- solve(diag(2) - matU)
stopifnot(
  all.equal(row$lifespan_mean, 2 * sum(N[, 1])),
  all.equal(row$lro_raw_mean, (matF %*% N)[1, 1]),
  setequal(drivers$stage, rownames(matU)),
  all.equal(times$mean[times$from == "young" & times$to == "adult"], N[1, 1])
)
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs Rscript")
def test_the_recipes_give_what_r_computes(tmp_path):
    blocks = re.findall(r"(?ms)^```r\n(.*?)^```", (ROOT / "docs/from-r.md").read_text("utf-8"))
    (tmp_path / "recipe.R").write_text("".join(blocks) + CHECKS)
    path = f"{sys.prefix}/bin:{ENVIRONMENT['PATH']}"
    execute(tmp_path, ["Rscript", "recipe.R"], env=ENVIRONMENT | {"PATH": path})
