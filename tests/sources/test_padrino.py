import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings, strategies
from pytest import approx
from scipy import stats

import lifeluck as ll
from lifeluck.models.quadrature import Mesh
from lifeluck.sources.padrino.evaluate import Evaluation, Scope

RATES = {
    "s": "1 / (1 + exp(-(a + 0.2 * z_1)))",
    "g": "Norm(1 + 0.8 * z_1, 0.7)",
    "d": "Norm(2, 0.5)",
}


def folder_of(path, models):
    """PADRINO's tables for small IPMs, each given by how it differs from the plain one."""
    names = "Metadata StateVariables ContinuousDomains StateVectors IpmKernels VitalRateExpr"
    names += " ParameterValues ParSetIndices"
    tables = {name: [] for name in names.split()}
    for ipm_id, changes in models.items():
        kernels = {"P": "P = s * g * d_z", "F": "F = 0.1 * z_1 * d"}
        rows = [
            [
                {
                    "species_accepted": "Poa_annua",
                    "periodicity": 1,
                    "evict_type": changes.get("evict"),
                }
            ],
            [{"state_variable": "z"}],
            [{"state_variable": "z", "lower": 0, "upper": changes.get("upper", 8)}],
            [{"expression": "n_z", "n_bins": changes.get("bins", 40)}],
            [
                {
                    "kernel_id": k,
                    "formula": f,
                    "model_family": "CC",
                    "domain_start": "z",
                    "domain_end": "z",
                }
                for k, f in kernels.items()
            ],
            [
                {"formula": f"{name} = {f}", "kernel_id": "P; F"}
                for name, f in (RATES | changes.get("rates", {})).items()
            ],
            [
                {"parameter_name": name, "parameter_value": v}
                for name, v in {"a": 0.3, "a_1": 0, "a_2": 0.3}.items()
            ],
            [{"vr_expr_name": "yr", "range": changes["yr"], "drop_levels": None}]
            if "yr" in changes
            else [],
        ]
        for name, some in zip(tables, rows, strict=True):
            tables[name] += [{"ipm_id": ipm_id} | row for row in some]
    for name, rows in (tables | {"EnvironmentalVariables": []}).items():
        table = pd.DataFrame(
            rows, columns=None if rows else ["ipm_id", "vr_expr_name", "range", "drop_levels"]
        )
        table.to_csv(path / f"{name}.txt", sep="\t", index=False, na_rep="NA")
    return path


def plain_ipm(**options):
    rates = (
        lambda z: 1 / (1 + np.exp(-0.3 - 0.2 * z)),
        lambda z: ll.Normal(1 + 0.8 * z, 0.7),
        0,
        ll.Normal(2, 0.5),
    )
    return ll.IPM(0, 8, *rates, bins=40, **options)


def value_of(expression):
    scope = Scope("z", Mesh(0, 1, 2), None, {"x": 3, "a.b": 2}, {}, str, 1)
    with np.errstate(all="ignore"):
        return Evaluation(scope, np.zeros(2)).of(f"y = {expression}")


def test_kernels_levels_and_eviction(tmp_path):
    levels = {"yr": "1:2", "rates": {"s": RATES["s"].replace("a ", "a_yr ")}}
    evictions = {"cut": {"evict": "truncated_distributions"}, "ends": {"evict": "discrete_extrema"}}
    models = ll.read(folder_of(tmp_path, {"plain": {}, "years": levels} | evictions))
    plain = models.by_id("plain")
    z, survival = plain.sizes, plain_ipm(integration="midpoint").U.sum(axis=0)
    assert approx(plain_ipm(integration="midpoint", eviction="death").U) == plain.U
    assert approx(np.outer(stats.norm.pdf(z, 2, 0.5), 0.1 * z) * 0.2) == plain.F
    assert (
        approx(plain.U) == models.by_id("years_2").U
        and models.by_id("years_1").U.sum() < plain.U.sum()
    )
    assert models.by_id("ends").U.sum(axis=0) == approx(survival)
    inside = np.diff(stats.norm.cdf([[0], [8]], 1 + 0.8 * z, 0.7), axis=0)
    assert approx(plain.U / inside) == models.by_id("cut").U


def test_a_table_that_a_spreadsheet_saved_again(tmp_path):
    expected = ll.read(folder_of(tmp_path, {"plain": {}}))[0].U
    text = (tmp_path / "ParameterValues.txt").read_text().replace("\t", ";").replace(".", ",")
    (tmp_path / "ParameterValues.txt").write_text(f"Edited\n\n{text}", "utf-16")
    assert np.array_equal(ll.read(tmp_path)[0].U, expected)


def test_bin_to_bin_where_the_formula_allows(tmp_path):
    folder_of(tmp_path, {"plain": {}, "odd": {"rates": {"d": "exp(-z_2)"}}})
    plain, odd = ll.read(tmp_path, integration="bin_to_bin")
    assert approx(plain_ipm(eviction="death").U, abs=1e-15) == plain.U and not plain.note
    assert approx(ll.read(tmp_path)[1].F) == odd.F and "F allows only the midpoint rule" in odd.note


FAULTS = {
    'formula "s = nope + 1": the name nope is unknown': {"rates": {"s": "nope + 1"}},
    "cycle: s -> t -> s": {"rates": {"s": "t", "t": "s"}},
    'formula "t = log(z_1 - 4)": it gives NaN': {
        "rates": {"s": "0.5 + 0 * t", "t": "log(z_1 - 4)"}
    },
    "the function system is unknown": {"rates": {"s": "system(1)"}},
    "'_' is out of place": {"rates": {"s": "__import__(1)"}},
    "nested deeper": {"rates": {"s": "(" * 500 + "1" + ")" * 500}},
    "longer than": {"rates": {"s": "1+" * 2000 + "1"}},
    "levels deep": {"rates": {"s": "t0"} | {f"t{k}": f"t{k + 1}" for k in range(900)}},
    "rep must give at most": {"rates": {"s": "rep(1, 1e12)"}},
    "negative value": {"rates": {"s": "-1"}},
    "1000000000 bins": {"bins": 10**9},
    "is empty": {"upper": -1},
    "1 to 1000 levels": {"yr": "1:999999999"},
}


def test_a_fault_rejects_its_model_alone(tmp_path):
    models = ll.read(
        folder_of(tmp_path, {"good": {}} | {f"bad{k}": f for k, f in enumerate(FAULTS.values())})
    )
    assert [model.id for model in models] == ["good"]
    for message, (_, reason) in zip(FAULTS, models.rejected, strict=True):
        assert message in reason


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2^-1", 0.5),
        ("8/4/2 - 1 - 1", -1),
        ("a.b*.5e1", 10),
        ("ifelse(1+x<=4, 1, 2)", 1),
    ],
)
def test_precedence(expression, value):
    assert value_of(expression) == value


ARITHMETIC = strategies.recursive(
    strategies.integers(1, 9).map(lambda k: (str(k), k)),
    lambda inner: strategies.tuples(inner, strategies.sampled_from("+-*"), inner).map(
        lambda t: (
            f"({t[0][0]} {t[1]}{t[2][0]})",
            {"+": np.add, "-": np.subtract, "*": np.multiply}[t[1]](t[0][1], t[2][1]),
        )
    ),
    max_leaves=12,
)
TOKENS = "x z_1 z_2 1 .5e3 ( ) , + - * / ^ < >= = exp( "
TOKENS += "c( rep( sum( max( Norm( ifelse( first_arg=TRUE ' ; é"


@given(ARITHMETIC)
def test_random_arithmetic(case):
    assert value_of(case[0]) == case[1]


@settings(max_examples=1500)
@given(
    strategies.lists(strategies.sampled_from(TOKENS.split()), max_size=9).map(" ".join)
    | strategies.text(max_size=12)
)
def test_any_text_is_evaluated_or_refused(expression):
    try:
        assert np.ndim(value_of(expression)) in (0, 2)
    except ll.InputError as error:
        assert str(error).startswith('formula "y = ')


def test_all_of_padrino_against_ipmr(shared):
    models = ll.read(shared / "data/padrino")
    reference = pd.read_csv(
        shared / "reference/padrino_reference.csv", dtype={"level": str}
    ).fillna({"level": ""})
    assert len(models) == len(reference) == 642
    assert {id for id, _ in models.rejected} == {
        "aaaa15",
        "aaaa16",
        "aaaa21",
        "aaaa54",
        "aaaa59",
        "aaa329",
    }
    for row in reference.itertuples():
        model = models.by_id(f"{row.ipm_id}_{row.level}".rstrip("_"))
        found = (ll.growth_rate(model), model.U.sum(), model.F.sum(), model.C.sum())
        assert found == approx((row.lambda_ipmr, row.sum_U, row.sum_F, row.sum_C), rel=1e-9), (
            model.id
        )
    assert "Fsdl is lost" in models.by_id("aaa348").note
    assert "F_2 has no index" in models.by_id("aaa311_1").note
    assert "survival above 1" in ll.luck_table(models.by_id("dddd21")).note[0]
