"""The recipes of docs/from-r.md, run by R."""

import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT
from support.workflows import ENVIRONMENT, execute

pytestmark = pytest.mark.skipif(not shutil.which("Rscript"), reason="needs Rscript")
CHECKS = """
N <- solve(diag(2) - matU)
stopifnot(
  all.equal(row$lifespan_mean, 2 * sum(N[, 1])),
  all.equal(row$lro_raw_mean, (matF %*% N)[1, 1]),
  setequal(drivers$stage, rownames(matU)),
  all.equal(times$mean[times$from == "young" & times$to == "adult"], N[1, 1])
)
"""
THROUGH_RETICULATE = """
fails <- function(call, words) grepl(words, tryCatch({call; ""}, error = conditionMessage))
mean_lro <- function(...) ll$luck_table(ll$Model(...))$lro_raw_mean
renamed <- function(matrix, names) `dimnames<-`(matrix, list(names, names))
from_file <- ll$fit(RECORDS)
numbered <- transform(birds, stage = as.integer(factor(stage)))
numbered$stage[2] <- NA
stages_of <- function(x) tryCatch(unlist(ll$fit(x)$model$stages), error = conditionMessage)
stopifnot(
  all.equal(row$lifespan_mean, 2 * sum(solve(diag(2) - matU)[, 1])),
  identical(unlist(model$stages), rownames(matU)),
  all.equal(mean_lro(matU, matF[2:1, 2:1]), 3.75),
  all.equal(mean_lro(matU[2:1, ], as.data.frame(matF)), 3.75),
  all.equal(mean_lro(unname(matU), unname(matF)), 3.75),
  all.equal(mean_lro(renamed(matU, c("U1", "U2")), renamed(matF, c("F1", "F2"))), 3.75),
  all.equal(mean_lro(matU, matF, birth = list(adult = 1, young = 0)), 7.5),
  fails(ll$Model(matU, renamed(matF, c("young", "old"))), "old"),
  fails(ll$Model(matU, matrix(c(0L, 0L, NA, 0L), 2, dimnames = stages)), "missing"),
  anyNA(birds$offspring) && is.integer(birds$offspring),
  all.equal(fit$model$U, from_file$model$U),
  all.equal(fit$model$F, from_file$model$F),
  identical(stages_of(numbered), stages_of(transform(numbered, stage = as.character(stage))))
)
"""


def recipe(heading):
    """Return the R code of one section of the page."""
    page = (ROOT / "docs/from-r.md").read_text("utf-8")
    section = page.partition(f"## {heading}")[2].partition("\n## ")[0]
    return "".join(re.findall(r"(?ms)^```r\n(.*?)^```", section))


def run_in_r(folder, code, rscript="Rscript"):
    (folder / "recipe.R").write_text(code, "utf-8")
    path = f"{sys.prefix}/bin:{ENVIRONMENT['PATH']}"
    execute(folder, [rscript, "recipe.R"], env=ENVIRONMENT | {"PATH": path})


def test_the_command_gives_what_r_computes(tmp_path):
    run_in_r(tmp_path, recipe("The command") + CHECKS)


def test_the_library_gives_what_r_computes_whatever_the_order_of_names(tmp_path):
    rscript = ENVIRONMENT.get("RETICULATE_RSCRIPT", "Rscript")  # .ci/run installs another R
    is_new = "quit(status = packageVersion('reticulate') < '1.39')"
    if subprocess.run([rscript, "-e", is_new], capture_output=True).returncode:
        pytest.skip("needs a reticulate that works with NumPy 2")
    code = recipe("The library").replace("path/to/lifeluck/.venv", sys.prefix)
    code = code.replace("path/to/lifeluck", str(ROOT))
    records = repr(str(ROOT / "examples/invented_birds.csv"))
    run_in_r(tmp_path, code + THROUGH_RETICULATE.replace("RECORDS", records), rscript)
