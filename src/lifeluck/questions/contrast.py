"""Why luck differs between two models: a life table response experiment."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lifeluck.base.arrays import Array, ratio, stacks
from lifeluck.base.errors import InputError
from lifeluck.base.measures import MEASURES
from lifeluck.chain import rates
from lifeluck.chain.adjoint import gradient
from lifeluck.chain.stack import stack
from lifeluck.models.clutch import Breeding, Clutch, ClutchTable, Poisson
from lifeluck.models.expansions import OneModel, one_model
from lifeluck.models.model import Model
from lifeluck.questions.sensitivity import checked_measure, differentiated, rate_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ALL_STAGES = "all stages"
ROUNDING = 1e-14  # A relative difference below this is rounding.


@dataclass(frozen=True, repr=False, eq=False)
class Contrast:
    """The difference in a measure between two models, by stage and rate. `contrast` makes it.

    Attributes
    ----------
    measure : str
    a, b : float
        The measure in each model.
    parts : DataFrame
        `stage, rate, contribution`. The contributions add up to `total`.

    Examples
    --------
    >>> import lifeluck as ll
    >>> ll.contrast(ll.Model([[0.5]], [[1.0]]), ll.Model([[0.75]], [[1.0]]), "lifespan_mean").total
    2.0
    """

    measure: str
    a: float
    b: float
    parts: pd.DataFrame

    @property
    def total(self) -> float:
        """The whole difference, b - a."""
        return self.b - self.a

    def to_frame(self) -> pd.DataFrame:
        """Return a copy of `parts`."""
        return self.parts.copy()

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw each rate's contribution, stage by stage."""
        from lifeluck.plots.drivers import contributions

        return contributions(ax, self.parts, self.measure)

    def __repr__(self) -> str:
        totals = self.parts.groupby("rate", sort=False)["contribution"].sum()
        parts = "".join(f", {rate} {total:+.3g}" for rate, total in totals.items() if total)
        return f"<Contrast of {self.measure}: {self.a:.4g} to {self.b:.4g}{parts}>"


def contrast(a: OneModel, b: OneModel, measure: str = "lro_raw_var") -> Contrast:
    """Which rates, in which stages, make a measure of luck differ between two models?

    Parameters
    ----------
    a, b : Model
        With the same stages, interval and census; for instance a control and a treatment.
    measure : str
        Any that `sensitivity` takes.

    Returns
    -------
    Contrast
        `.total` is b - a. `.parts` has a row for each stage and each rate of
        `Sensitivity.by_rate`. They add up to the total, and change sign if a and b are swapped.

    Notes
    -----
    With θ for the survival, survivors' fates and offspring of every stage, rate k contributes
    (b[k] - a[k]) ∫ ∂measure/∂θ[k] dt along the straight path θ = (1 - t) a + t b. A stage that
    nobody survives in one model takes the survivors' fates of the other.

    Three more rates appear only where they are needed. `birth`, by stage, is the effect of birth
    distributions that were given and differ, or that would change abruptly on the way, as they can
    if some stages never lead to offspring. `clutch` is that of clutch laws that differ, beyond
    their means. `jump` is any other change that does not come gradually: see `sensitivity`.

    Examples
    --------
    Mean offspring are f / (1 - s). Here they double, because fecundity does.

    >>> import lifeluck as ll
    >>> ll.contrast(ll.Model([[0.5]], [[1.0]]), ll.Model([[0.5]], [[2.0]]), "lro_raw_mean")
    <Contrast of lro_raw_mean: 2 to 4, fecundity +2>
    """
    a = one_model(a, "contrast")
    b = one_model(b, "contrast")
    measure = checked_measure(measure)
    check_alike(a, b)
    chains, ends = zip(*(differentiated(model, measure) for model in (a, b)), strict=True)
    first, second = (float(end.value[0]) for end in ends)
    scale = abs(first) + abs(second)
    kind = MEASURES[measure].kind
    if kind:  # A part has the rounding error of its total.
        whole = measure.removesuffix(f"_{kind}")
        scale = sum(float(differentiated(model, whole)[1].value[0]) for model in (a, b))
    noise = 1e-13 * scale
    # Births that follow the stable population can jump on the way; they then go straight.
    births = np.array([chain.birth[0] for chain in chains])
    ways = [None, births] if a.birth is None and b.birth is None else [births]
    paths = [_Path(a, b, way, measure) for way in ways]
    found, continuous = _integrated(paths, second - first, noise)
    if first == second and np.abs(found).sum() <= noise:
        found[:] = 0
    size = np.abs(found).sum()
    rest = second - first - found.sum()
    if continuous:
        found += rest * ratio(np.abs(found), size)
    stages = (a if a.stages else b).stage_labels
    parts = [rate_table(stages, contribution=found[:, :-1])]
    if found[:, -1].any():
        parts.append(pd.DataFrame({"stage": stages, "rate": "birth", "contribution": found[:, -1]}))
    if not continuous:
        rate = "jump" if _same(a.clutch, b.clutch) else "clutch"
        parts.append(pd.DataFrame({"stage": [ALL_STAGES], "rate": rate, "contribution": rest}))
    return Contrast(measure, first, second, pd.concat(parts, ignore_index=True))


def _integrated(paths: Iterable["_Path"], total: float, noise: float) -> tuple[Array, bool]:
    """Return each rate's effect, and whether the effects add up to `total`.

    They are those of the first path on which they add up, or else of the first smooth path.
    """
    smooth = []
    for path in paths:
        with suppress(InputError):
            found = rates.integral(path.weighted_effects, noise)
            smooth.append(found)
            if abs(total - found.sum()) <= rates.ROUGH * np.abs(found).sum() + noise:
                return found, True
    if not smooth:
        raise InputError(
            f"the difference in {path.measure} cannot be split: it does not change smoothly on "
            "the way from one model to the other"
        )
    return smooth[0], False


def check_alike(a: Model, b: Model) -> None:
    """Raise an error that names the first difference in stages, interval or census."""
    first, second = (f"model {m.id}" if m.id else name for m, name in ((a, "a"), (b, "b")))
    facts: list[tuple[str, object, object]] = [
        ("the number of stages", a.n_stages, b.n_stages),
        ("the interval", a.interval, b.interval),
        ("the census", a.census, b.census),
    ]
    for stage, names in enumerate(zip(a.stages or (), b.stages or (), strict=False), 1):
        facts.append((f"stage {stage}", *map(repr, names)))  # type: ignore[arg-type]
    if all((m.sizes != np.arange(1, m.n_stages + 1)).any() for m in (a, b)):
        for stage, (x, y) in enumerate(zip(a.sizes, b.sizes, strict=False), 1):
            facts.append((f"the size of stage {stage}", f"{x:.9g}", f"{y:.9g}"))
    for what, x, y in facts:
        if x != y:
            raise InputError(
                "a contrast needs the same stages, interval and census, but "
                f"{what} is {x} in {first} and {y} in {second}"
            )


class _Path:
    """The models between two. Arrays hold both ends on their first axis."""

    def __init__(self, a: Model, b: Model, births: Array | None, measure: str) -> None:
        self.a = a
        self.b = b
        self.births = births
        self.measure = measure
        U = np.array([a.U, b.U])
        self.F = np.array([a.F, b.F])
        self.survival = U.sum(axis=1, keepdims=True)
        fates = ratio(U, self.survival)
        self.fates = np.where(self.survival > 0, fates, fates[::-1])

    def _model(self, node: Array) -> Model:
        """Return the model at a point of the path, given as the shares (1 - t, t) of a and b."""
        a = self.a
        b = self.b
        birth = None if self.births is None else node @ self.births
        breeders = node[:, None]
        if a.census == "post":  # Only survivors breed.
            breeders = breeders * self.survival[:, 0]
        shares = np.where(breeders.any(axis=0), ratio(breeders, breeders.sum(axis=0)), 0.5)
        law = _law_between(a.clutch, b.clutch, shares)
        U = _at(node, self.fates) * _at(node, self.survival)
        return Model(U, _at(node, self.F), a.interval, birth, law, a.census)

    def weighted_effects(self, nodes: Array, weights: Array) -> Array:
        """Return the sum over nodes of each rate's effect: (n, 5), with birth last."""
        total = np.zeros((self.a.n_stages, len(rates.RATES) + 1))
        for rows in stacks(list(nodes), lambda _: self.a.n_stages):
            chain = stack([self._model(node) for node in nodes[rows]])
            slopes = gradient(chain, self.measure, np.full(len(rows), self.a.interval))
            by_survival = _at(nodes[rows], self.fates) * _change(self.survival)
            moves = _at(nodes[rows], self.survival) * _change(self.fates)
            by_birth = slopes.birth * (0 if self.births is None else _change(self.births))
            effects = np.dstack(
                [rates.effects(slopes, by_survival, moves, _change(self.F)), by_birth]
            )
            # Next to an end that is degenerate, rounding can hide a derivative that weighs nothing.
            effects[np.isnan(effects) & (weights[rows, None, None] < 1e-9)] = 0
            total += np.tensordot(weights[rows], effects, 1)
        return total


def _at(nodes: Array, ends: Array) -> Array:
    return np.tensordot(nodes, ends, 1)


def _change(ends: Array) -> Array:
    change = ends[1] - ends[0]
    return np.where(np.abs(change) > ROUNDING * ends.max(axis=0), change, 0)


def _same(a: Clutch, b: Clutch) -> bool:
    if isinstance(a, Breeding) and isinstance(b, Breeding):
        return bool(np.all(a.probability == b.probability)) and _same(a.law, b.law)
    if isinstance(a, ClutchTable) and isinstance(b, ClutchTable):
        return np.array_equal(a.probabilities, b.probabilities)
    return a == b


def _law_between(a: Clutch, b: Clutch, shares: Array) -> Clutch:
    """Return the law of breeders who come from a and b in `shares`; Poisson between unlike laws."""
    if _same(a, b):
        return a
    if isinstance(a, Breeding) and isinstance(b, Breeding):
        breeders = np.array([shares[0] * a.probability, shares[1] * b.probability])
        chance = np.minimum(breeders.sum(axis=0), 1)
        inner = np.where(chance > 0, ratio(breeders, chance), shares)
        return Breeding(chance, _law_between(a.law, b.law, inner))
    if isinstance(a, ClutchTable) and isinstance(b, ClutchTable):
        table = np.zeros((max(len(a.probabilities), len(b.probabilities)), len(a.mean)))
        for share, law in zip(shares, (a, b), strict=True):
            table[: len(law.probabilities)] += share * law.probabilities
        return ClutchTable(table)
    return Poisson()
