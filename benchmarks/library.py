"""The library against the published methods and other libraries, and how it scales."""

import tempfile
import warnings
from fractions import Fraction
from functools import partial

import baselines
import numpy as np
import scipy
from measuring import (
    ROOT,
    Rows,
    duration,
    in_new_process,
    kept_records,
    seconds,
    source_path,
    speedup,
)

import lifeluck as ll
from lifeluck.comparative.bootstrap import Bootstrap
from lifeluck.comparative.distributions import survey
from lifeluck.comparative.kendall import resampled_tau
from lifeluck.comparative.variables import by_species
from lifeluck.papers.cases import load_parameters, mesh_of, standard_normal
from lifeluck.papers.snyder2018 import prototype
from lifeluck.sources import store

PAPERS = ROOT / "src/lifeluck/papers"


def luck() -> Rows:
    models = [record.model() for record in kept_records() if not record.recipe]
    ages = [300 if model.metadata["group"] == "animals" else 5000 for model in models]
    found = []

    def sum_over_ages() -> None:
        for model, last_age in zip(models, ages, strict=True):
            found.append(baselines.luck_by_age_sums(model.U, model.F, last_age))

    plain = seconds(sum_over_ages, 1)
    ours = ll.luck_table(models)["lro_var_survival"]
    assert np.nanmedian(np.abs([lro[1, 0] for lro, _ in found] / ours - 1)) < 1e-9
    yield speedup(
        f"`luck_table` on {len(models):,} matrices, against sums over ages",
        seconds(partial(ll.luck_table, models)),
        plain,
    )


def reading() -> Rows:
    import rdata

    path = source_path("COMPADRE_v.6.23.5.0")
    ours = seconds(partial(ll.read, path))
    with warnings.catch_warnings(action="ignore"):
        theirs = seconds(partial(rdata.read_rda, path, default_encoding="utf-8"), 1)
    yield speedup("`read` on COMPADRE 6.23.5.0, against `rdata`", ours, theirs)


def ipms() -> Rows:
    everything = seconds(lambda: [ll.growth_rate(m) for m in ll.read(source_path("padrino"))], 1)
    yield ("PADRINO: read and build all 642 matrices, with eigenvalues", duration(everything))
    model = next(r for r in kept_records() if r.id == "aaa310").model()
    lu = seconds(partial(scipy.linalg.lu_factor, np.eye(model.n_stages) - model.U), 7)
    row = seconds(partial(ll.luck_table, model), 7)
    yield (
        "The luck row of a 1,000-bin IPM",
        f"{row / lu:.1f} LU factorisations ({duration(row)} against {duration(lu)})",
    )


def distributions() -> Rows:
    hemlock = ll.read(source_path("COMPADRE_v.6.23.5.0")).by_id(248000)
    ours = partial(ll.distribution, hemlock, max_count=300)
    for invert, name in ((True, "its fundamental matrix, as published"), (False, "one LU solve")):
        dense = partial(baselines.pmf_by_dense_matrix, hemlock.U, hemlock.F, 300, invert)
        assert np.allclose(dense(), ours().pmf, rtol=1e-8, atol=0)
        yield speedup(
            f"Hemlock to 300 offspring, against the dense model and {name}",
            seconds(ours, 200),
            seconds(dense),
        )
    models = [record.model() for record in kept_records()]
    yield (
        f"Distributions of all {len(models):,} kept models",
        duration(seconds(partial(survey, models, 1e-6, 16383), 1)),
    )


def cases() -> Rows:
    with tempfile.TemporaryDirectory() as folder:
        seedlings = [ll.read(source_path("COMPADRE_v.6.23.5.0")).by_id(247550)]
        saved = f"{folder}/seedlings"
        ll.save(seedlings, saved)
        tasks = {
            "dacrydium": "*Dacrydium*: 704 sizes × 36 counts",
            "roe_deer": "Roe deer: all 200 birth sizes",
            "idaho": "Idaho shrub and grass: 3,660 and 2,295 states",
        }
        for case, task in tasks.items():
            parameters = str(next(PAPERS.glob(f"*/{case}.yaml")))
            code = (
                "from pathlib import Path\n"
                "from lifeluck.papers.cases import case_tables\n"
                f"case_tables({case!r}, Path({parameters!r}), [{saved!r}], 0)"
            )
            yield (f"{task}, every table", in_new_process(code))


def traits() -> Rows:
    parameters = load_parameters(PAPERS / "snyder2018/prototype.yaml")
    times = []
    for count in (41, 410, 820):
        grid = parameters["grid"] | {"quality": {"values": count, "reach": 4}}
        qualities, weights = standard_normal(grid["quality"])
        rates = prototype.Plants(
            parameters["sets"][0], 2, qualities, mesh_of(grid["size"]).midpoints
        )
        members = zip(rates.U(), rates.birth(), rates.fecundity(), strict=True)
        plants = ll.Traits([ll.Model(U, np.outer(c, f), birth=c) for U, c, f in members], weights)
        times.append(seconds(lambda plants=plants: ll.partition(plants).variance["trait"]))
        ratio = f"{times[-1] / times[0]:.1f}× the first ({duration(times[-1])})"
        yield (f"Pluck and luck with {count} trait values of 130 sizes", ratio)


def scale() -> Rows:
    records = [record for record in kept_records() if not record.recipe]
    with tempfile.TemporaryDirectory() as folder:
        saved = f"{folder}/kept"
        store.save_records(records, saved)
        for resamples in (10, 100, 1000):
            code = (
                "from lifeluck.comparative.uncertainty import intervals\n"
                "from lifeluck.sources.store import load_models\n"
                f"for k in range(0, {len(records)}, 1000):\n"
                f"    intervals(load_models({saved!r}, k, k + 1000), 100, {resamples}, 0)"
            )
            yield (
                f"Uncertainty: {resamples} × {len(records):,} models, in batches of 1,000",
                in_new_process(code),
            )


def choices() -> Rows:
    """Measure the reasons for code that a library also offers."""
    plants = ll.luck_table([r.model() for r in kept_records()]).query("group == 'plants'")
    x, y = plants["lifespan_var"].to_numpy(), plants["lro_var"].to_numpy()
    draws = np.random.default_rng(0).integers(len(x), size=(2000, len(x)))
    theirs = seconds(lambda: [scipy.stats.kendalltau(x[rows], y[rows]) for rows in draws], 1)
    ours = seconds(
        partial(resampled_tau, by_species(plants), "lifespan_var", "lro_var", Bootstrap(2000, 0))
    )
    yield speedup(
        "2,000 bootstrap values of τ, against `scipy.stats.kendalltau` on each", ours, theirs
    )

    U = np.array([[0.3, 0.6 - 1e-13], [0.7 - 1e-13, 0.4]])
    a, b = 1 - Fraction(U[0, 0]), -Fraction(U[0, 1])  # the rows of I - U, as exact fractions
    c, d = -Fraction(U[1, 0]), 1 - Fraction(U[1, 1])
    exact = float((d - c) / (a * d - b * c))
    our_lifespan = ll.partition(ll.Model(U, 0 * U), "lifespan").mean
    lapack_lifespan = np.linalg.solve(np.eye(2) - U, [1, 0]).sum()
    our_error = max(abs(our_lifespan / exact - 1), 1e-16)
    lapack_error = abs(lapack_lifespan / exact - 1)
    yield (
        "Relative error of a lifespan when mortality is 10⁻¹³",
        f"{our_error:.0e}, against {lapack_error:.0e} with LAPACK",
    )
