"""Matrices of formulas, with estimates from elsewhere."""

import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy.special import expit, logit
from support import EXAMPLES, SHARED

import lifeluck as ll
from lifeluck.base.notices import collect
from lifeluck.cli import main

ONE_STAGE = "matrix,from,to,value\nU,adult,adult,{U}\nF,adult,adult,{F}\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return tmp_path / name

    return write


def read(*arguments, **options):
    with collect() as notices:
        models = ll.read(*arguments, **options)
    return models, {notice.code: notice for notice in notices}


def test_the_example_at_its_estimates():
    models, notices = read(
        EXAMPLES / "formulas.csv", parameters=EXAMPLES / "invented_estimates.csv"
    )
    young, adult, start, again = expit([-0.4, 1.4, 0, 1.1])
    expected = [
        [young, adult * (1 - start), adult * (1 - again)],
        [0, adult * start, adult * again],
    ]
    (model,) = models
    assert model.U[1:] == approx(np.array(expected), rel=1e-15)
    assert model.F[0, 2] == approx(np.exp(0.7) / 2, rel=1e-15)
    assert model.stages == ("juvenile", "non-breeder", "breeder") and not notices


LAYOUTS = {
    "long": "matrix,from,to,value\nU,a,b,s[1]\nU,b,b,s.ad\nF,b,a,F*s[1]\n",
    "a parameter named F": "matrix,from,to,value\nU,a,b,s[1]\nU,b,b,s.ad\nF,b,a,F\n",
    "stacked": "U,a,b\na,0,0\nb,s[1],=s.ad\n\nF,a,b\na,0,F*s[1]\nb,0,0\n",
    "semicolons": "U;a;b\na;0;0\nb;s[1];0,8\n\nF;a;b\na;0;F*`s[1]`\nb;0;0\n",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_layouts(write, layout):
    parameters = {"s[1]": [0.4, 0.5], "s.ad": [0.8, 0.8], "F": [3, 4]}
    models, _ = read(write("model.csv", LAYOUTS[layout]), parameters=parameters, interval=2)
    assert [model.U.tolist() for model in models] == [[[0, 0], [s, 0.8]] for s in (0.4, 0.5)]
    expected = [3, 4] if layout == "a parameter named F" else [1.2, 2]
    assert [model.F[0, 1] for model in models] == approx(expected)
    assert {model.interval for model in models} == {2}


def test_a_whole_matrix_and_a_frame(write):
    frame = pd.DataFrame([["0", "f"], ["s", "plogis(b)"]], ["young", "old"], ["young", "old"])
    (model,), _ = read(frame, split="first_row", parameters=pd.Series({"f": 2, "s": 0, "b": 0}))
    assert (model.U.tolist(), model.F.tolist()) == ([[0, 0], [0, 0.5]], [[0, 2], [0, 0]])


@pytest.mark.parametrize(
    "text",
    [
        '"","phi.1.","f"\n"1",0.5,1\n"2",0.75,2\n',
        "# Stan\nlp__,phi.1,f\n# adaptation\n-3,0.5,1\n-4,0.75,2\n",
        "phi[1];f;chain\n0,5;1;one\n0,75;2;one\n",
        "Invented draws\n\nphi[1],f,\n0.5,1,\n0.75,2,\n",
        "draw,phi[1],f\n1,0.5,1\n2,0.75,2\nMean,0.625,1.5\nSD,0.18,0.71\n",
    ],
)
def test_posteriors_as_programs_save_them(write, text):
    model = write("model.csv", ONE_STAGE.format(U="phi[1]", F="f"))
    models, _ = read(model, parameters=write("draws.csv", text))
    assert ll.luck_table(models).lro_raw_mean.tolist() == approx([2, 8])
    assert models.estimate.U[0, 0] == 0.625


def test_a_covariance_on_a_named_scale_gives_the_lognormal_interval(write):
    """Mean lifespan is 1 + exp(logit survival) time steps."""
    model = write("model.csv", ONE_STAGE.format(U="s", F="f"))
    covariance = write("vcov.csv", ",f,s\ns,-0.03,0.09\nf,0.04,-0.03\n")
    options = {"covariance": covariance, "scale": {"s": "logit", "f": "log"}, "draws": 4000}
    models, _ = read(model, parameters={"s": 1, "f": 0.5}, interval=2, **options)
    drawn = [[logit(model.U[0, 0]), np.log(model.F[0, 0])] for model in models]
    assert np.cov(np.transpose(drawn)).ravel() == approx([0.09, -0.03, -0.03, 0.04], abs=0.005)
    row = ll.intervals(models, models.estimate).set_index("measure").loc["lifespan_mean"]
    expected = 2 * (1 + np.exp(1 + 0.3 * np.array([-1.96, 0, 1.96])))
    assert [row.low, row.estimate, row.high] == approx(expected, rel=0.02)


def test_invalid_draws_are_counted(write):
    model = write("model.csv", ONE_STAGE.format(U="s", F="sqrt(f)"))
    draws = write("draws.csv", "s,f\n0.5,1\n1.1,1\n0.6,-1\nNA,1\n0.7,4\n")
    models, notices = read(model, parameters=draws)
    assert [model.id for model in models] == ["draw 1", "draw 5"]
    assert [draw.id for draw in models.rejected] == ["draw 2", "draw 3", "draw 4"]
    assert "3 of the 5 draws" in str(notices["invalid_draws"])
    assert "sums to 1.1" in str(notices["invalid_draws"])


def test_standard_errors_alone_are_said_to_be_independent(write):
    model = write("model.csv", ONE_STAGE.format(U="s", F="f"))
    table = write("fit.csv", '"","Estimate","Std. Error","z"\n"s",0.5,0.02,9\n"f",2,0,9\n')
    models, notices = read(model, parameters=table)
    assert np.std([model.U[0, 0] for model in models]) == approx(0.02, rel=0.1)
    assert {"independent_errors", "unused_columns"} <= set(notices)


@pytest.mark.parametrize(
    ("survival", "table", "options", "message"),
    [
        ("surv * x", "surv\n0.5\n", {}, r"model.csv, row 2, column 4: .*no parameter 'x'"),
        ("survv", "surv\n0.5\n", {}, r"row 2, column 4: .*did you mean 'surv'"),
        ("surv *", "surv\n0.5\n", {}, r"row 2, column 4: 'surv \*' is not a valid formula"),
        ("open(surv)", "surv\n0.5\n", {}, "the function open is unknown"),
        ("surv more", "surv,more\n0.5,1\n", {}, "'more' is out of place"),
        ("surv – 1", "surv\n0.5\n", {}, "'surv – 1' is -0.5"),
        ("surv", "surv\n-0.4\n", {}, "(?s)is -0.4.*logit or log scale.*scale="),
        ("surv", "surv\n1.4\n", {}, "(?s)survival above 1.*logit or log scale.*scale="),
        ("surv", "surv\n0.5\n#DIV/0!\n0.6\n", {}, "row 3, column 1: .* a spreadsheet's error"),
        ("surv", "surv\n0.5\nhigh\n", {}, r"table.csv, row 3, column 1: .*high"),
        ("surv", "name,mean\nsurv,0.5\nsurv,0.6\n", {}, "row 3, column 1: .* comes twice"),
        ("surv\nU,adult,old,f / 2", "surv\n0.5\n", {}, "formula, note that .* has only 'surv'"),
        ("phi", "surv\n0.5\n", {}, "no cell uses a parameter of .*, which has 'surv'"),
        ("0.5", "surv\n0.5\n", {}, "no cell is a formula"),
        ("surv", "surv\n0.5\n", {"scale": "logistic"}, "the scale of 'surv' is 'logistic'"),
        ("surv", "surv\n0.5\n", {"scale": {"sur": "log"}}, "no parameter 'sur'"),
        ("plogis(surv + 1)", "surv\n0.5\n", {"scale": "logit"}, "Give no scale"),
        ("surv", "surv\n0.5\n0.6\n", {"covariance": [[1]]}, "it holds draws"),
        ("surv", "surv\n0.5\n", {"covariance": [[-1]]}, "negative variance"),
        ("surv", "surv\n0.5\n", {"covariance": np.eye(2)}, "2 x 2 numbers for the 1 parameters"),
        ("surv", "name,mean,se\nsurv,0.5,0.1\n", {"covariance": [[0.1]]}, "the same scale"),
    ],
)
def test_bad_input(write, survival, table, options, message):
    model = write("model.csv", ONE_STAGE.format(U=survival, F=1))
    with pytest.raises(ll.InputError, match=message):
        read(model, parameters=write("table.csv", table), **options)


def test_a_covariance_below_a_title_and_with_an_empty_last_column(write):
    model = write("model.csv", ONE_STAGE.format(U="s", F="f"))
    covariance = write("vcov.csv", "Invented fit\n,f,s,\nf,0.04,0,\ns,0,0,\n")
    models, notices = read(model, parameters={"s": 0.5, "f": 2}, covariance=covariance)
    assert np.std([model.F[0, 0] for model in models]) == approx(0.2, rel=0.1)
    assert notices["unused_rows"].fields["rows"] == [1]


def test_a_covariance_with_a_row_of_totals_is_refused_for_that(write):
    model = write("model.csv", ONE_STAGE.format(U="s", F="f"))
    covariance = write("vcov.csv", ",f,s\nf,0.04,0\ns,0,0\nTotal,0.04,0\n")
    with pytest.raises(ll.InputError, match="no others, such as totals"):
        read(model, parameters={"s": 0.5, "f": 2}, covariance=covariance)


def test_advice_for_formulas_is_an_option_to_add_and_not_a_command_without_the_parameters(write):
    with pytest.raises(ll.InputError, match=r'\n  add split="first_row"$'):
        read(write("model.csv", ",j,a\nj,0,f\na,0.4,0.7"), parameters={"f": 2})


def test_a_formula_that_other_entries_depend_on_is_refused(write):
    table = write("table.csv", "age,lx,mx\n0,1,0\n1,alive,1\n2,0.2,3\n")
    with pytest.raises(ll.InputError, match="is worked out from a formula"):
        read(table, parameters={"alive": 0.5})


@pytest.mark.skipif(not SHARED.exists(), reason="needs the shearwaters' posterior in ../shared")
def test_two_chains_in_an_r_file(write):
    text = "U,B,NB\nB,phiB*(1-psiBNB),phiNB*psiNBB\nNB,phiB*psiBNB,phiNB*(1-psiNBB)\n"
    model = write("model.csv", text + "\nF,B,NB\nB,0,0\nNB,1,0\n")
    models, notices = read(model, parameters=SHARED / "data/recapture/titis.RData")
    assert len(models) == 5000 and "unused_parameters" in notices
    row = ll.intervals(models).set_index("measure").loc["lifespan_var"]
    assert row.low < 27.8 < row.high


def test_the_command_gives_a_posteriors_median_and_interval(write, capsys):
    """The 39 draws have mean lifespans of 2 to 40 steps of two years."""
    model = write("model.csv", ONE_STAGE.format(U="1 - 1 / steps", F=0.1))
    draws = write("draws.csv", "steps\n" + "\n".join(map(str, range(2, 41))) + "\n0.5\n")
    main(["analyse", str(model), "--parameters", str(draws), "--interval", "2"])
    text = " ".join(capsys.readouterr().out.split())
    assert "Mean lifespan (years) 42 4 to 80" in text
    assert "1 of the 40 draws give no valid model" in text


def test_scales_that_look_wrong_get_a_warning(write):
    model = write("model.csv", ONE_STAGE.format(U="s * t", F="s + t"))
    _, notices = read(model, parameters={"s": 0.4, "t": 0.8}, scale="logit")
    assert {"sum_of_scaled", "logits_like_chances"} <= set(notices)


FITS_IN_R = """
m <- cbind(s = c(.5, .6, .7, .8), `f[1]` = 9, `f[2]` = 1:4)
summary <- cbind(mean = colMeans(m), sd = 1)
sims <- list(s = m[, 1], f = unname(m[, 2:3]))
chains <- list(m[1:2, ], m[3:4, ])
saveRDS(sims, "extract.rds")
saveRDS(array(m, c(2, 2, 3), list(NULL, NULL, colnames(m))), "array.rds")
saveRDS(list(samples = chains, summary = list(all = summary)), "nimble.rds")
out <- list(sims.list = sims, summary = summary, samples = chains)
save(out, file = "jags.RData")
saveRDS(list(draws = as.data.frame(m), summary = summary), "frame.rds")
saveRDS(m[2, ], "coef.rds")
saveRDS(list(first = sims, second = lapply(sims, sqrt)), "two.rds")
saveRDS(lm(m[, 1] ~ m[, 3]), "fit.rds")
"""


@pytest.mark.skipif(not shutil.which("Rscript"), reason="needs Rscript")
def test_fits_as_r_saves_them(write, tmp_path):
    subprocess.run(["Rscript", write("fits.R", FITS_IN_R)], cwd=tmp_path, check=True)
    model = write("model.csv", ONE_STAGE.format(U="s", F="f[2]"))

    def rates(name):
        return [(m.U[0, 0], m.F[0, 0]) for m in read(model, parameters=tmp_path / name)[0]]

    for name in ("extract.rds", "array.rds", "nimble.rds", "jags.RData", "frame.rds"):
        assert rates(name) == [(0.5, 1), (0.6, 2), (0.7, 3), (0.8, 4)], name
    assert rates("coef.rds") == [(0.6, 2)]
    for name, message in [("two.rds", "different draws"), ("fit.rds", "save the coefficients")]:
        with pytest.raises(ll.InputError, match=message):
            rates(name)
