"""`fit` and `fit_ipm`: from records of individuals to a model, by the estimator that suits them."""

import inspect
import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Never, TypeVar

from lifeluck.base.notices import Option
from lifeluck.census.estimator import Fit
from lifeluck.census.opening import open_table
from lifeluck.census.options import DESCRIPTIONS, RECAPTURE, Description, Options
from lifeluck.census.recapture.fit import fit_recapture
from lifeluck.census.size_options import SizeOptions
from lifeluck.census.sizes import SizeFit
from lifeluck.census.stages import StageFit
from lifeluck.census.table import Table
from lifeluck.census.wide import lengthened
from lifeluck.models.clutch import Clutch
from lifeluck.models.rates import Rate

Function = TypeVar("Function", bound=Callable[..., Any])


def _with_options(options: Mapping[str, Description]) -> Callable[[Function], Function]:
    """List the options at the end of the parameters in a function's docstring."""
    entries = [
        textwrap.fill(f"{name} : {option.meaning}.", 96, subsequent_indent="    ")
        for name, option in options.items()
    ]

    def document(function: Function) -> Function:
        start, heading, rest = inspect.cleandoc(function.__doc__ or "").partition("\n\nReturns\n")
        function.__doc__ = "\n".join([start, *entries]) + heading + rest
        return function

    return document


@_with_options(DESCRIPTIONS | RECAPTURE)
def fit(
    records: Any,
    *,
    id: str | Sequence[str] | None = None,
    year: str | None = None,
    stage: str | None = None,
    size: str | None = None,
    age: str | None = None,
    offspring: str | None = None,
    fate: str | None = None,
    next_size: str | None = None,
    survived: str | None = None,
    alive: str | None = None,
    count: str | None = None,
    columns: Mapping[str, Any] | None = None,
    table: str | None = None,
    range: str | None = None,
    encoding: str | None = None,
    cells: str | None = None,
    dead: Any = (),
    missing: Any = (),
    unseen: Any = (),
    only: Mapping[str, Any] | None = None,
    skip_census: Any = (),
    censused_by: str | None = None,
    gaps: str | None = None,
    duplicates: str | None = None,
    last_census: Any = None,
    complete: bool = False,
    cohort: bool = False,
    blank_is_zero: bool = False,
    stages: Sequence[Any] | None = None,
    merge: Mapping[Any, Any] | None = None,
    max_age: float | None = None,
    birth: Any = None,
    clutch: str | Clutch = "observed",
    recruitment: float | str | None = None,
    fatal_breeding: bool = False,
    interval: float | None = None,
    detection: str | None = None,
    fecundity: Mapping[str, float] | None = None,
    **unknown: Never,
) -> Fit:
    """A matrix model from records of marked individuals. docs/records.md is a tutorial.

    The options are the flags of `lifeluck fit`, and `help(ll.fit)` describes each.

    Parameters
    ----------
    records : a path or a DataFrame, with a row for each individual alive at a census (`id`,
        `year`, `stage`, and the `offspring` of the time step that starts then); or a stage-fate
        table (`stage`, `fate`, `offspring`); or a row for each individual and a column for each
        census; or capture histories. The first options below name your columns.

    Returns
    -------
    A `Fit`, with `.model`, `.draws(n)`, `.intervals()`, `.beyond_luck()`, `.years()` and
    `.by(column)`.

    Notes
    -----
    U[i, j] = (moves from j to i) / (individuals in j with a known fate), and F[:, j] is the birth
    distribution times the mean offspring of stage j. The living are assumed to be always seen: an
    individual that is never seen again died, unless no census followed. Those first seen after
    the first census are recruits. With `detection`, and for capture histories, the rates are
    instead those of a multistate Cormack-Jolly-Seber model, which allows for missed individuals.

    Examples
    --------
    >>> import pandas as pd
    >>> records = pd.DataFrame(
    ...     [(1, 1, "adult", 2), (1, 2, "adult", 0), (2, 2, "young", 0), (2, 3, "adult", 1)],
    ...     columns=["id", "year", "stage", "offspring"],
    ... )
    >>> fit(records, stages=["young", "adult"]).model.U
    array([[0. , 0. ],
           [1. , 0.5]])
    """
    options = Options.among(locals(), unknown)
    opened = lengthened(open_table(records, options), recaptures=detection is not None)
    if _needs_recapture(opened, detection, fecundity):
        return fit_recapture(opened, detection, fecundity).warned()
    kind = state_kind(opened)
    if kind == "size":
        opened.refuse(
            "sizes_not_stages",
            "the records have sizes and no stages: use fit_ipm, or give {stage} or {age}",
            stage=Option("stage"),
            age=Option("stage", "age"),
        )
    return StageFit(opened, kind).warned()


@_with_options(DESCRIPTIONS)
def fit_ipm(
    records: Any,
    *,
    survival: Rate = SizeOptions.survival,
    growth: Rate = SizeOptions.growth,
    growth_sd: Rate = SizeOptions.growth_sd,
    fecundity: Rate = SizeOptions.fecundity,
    breeding: Rate | None = None,
    lower: float | None = None,
    upper: float | None = None,
    bins: int = SizeOptions.bins,
    eviction: str | tuple[str, str] = SizeOptions.eviction,
    id: str | Sequence[str] | None = None,
    year: str | None = None,
    stage: str | None = None,
    size: str | None = None,
    age: str | None = None,
    offspring: str | None = None,
    fate: str | None = None,
    next_size: str | None = None,
    survived: str | None = None,
    alive: str | None = None,
    count: str | None = None,
    columns: Mapping[str, Any] | None = None,
    table: str | None = None,
    range: str | None = None,
    encoding: str | None = None,
    cells: str | None = None,
    dead: Any = (),
    missing: Any = (),
    unseen: Any = (),
    only: Mapping[str, Any] | None = None,
    skip_census: Any = (),
    censused_by: str | None = None,
    gaps: str | None = None,
    duplicates: str | None = None,
    last_census: Any = None,
    complete: bool = False,
    cohort: bool = False,
    blank_is_zero: bool = False,
    stages: Sequence[Any] | None = None,
    merge: Mapping[Any, Any] | None = None,
    max_age: float | None = None,
    birth: Any = None,
    clutch: str | Clutch = "observed",
    recruitment: float | str | None = None,
    fatal_breeding: bool = False,
    interval: float | None = None,
    **unknown: Never,
) -> SizeFit:
    """An integral projection model from records of size. docs/records.md is a tutorial.

    Parameters
    ----------
    records : as for `fit`, with `size` in place of `stage`, and `next_size` of `fate`. Sizes are
        used as they are, so take logarithms first if growth is proportional.
    survival, growth, growth_sd, fecundity : a formula, such as "size + I(size**2)"; or a model
        that you fitted on size, a function of size, or a number. `growth` is the mean next size.
    breeding : the chance of any offspring, given in the same way. `fecundity` is then a breeder's
        mean clutch. By default it is fitted apart only where the records call for that.
    lower, upper, bins, eviction : as for `IPM`. By default the mesh reaches a tenth of the range
        of sizes beyond it.

    Returns
    -------
    A `Fit` whose `.model` is an `IPM`. `.plot()` draws each regression over its records, and
    `.regressions` holds the results of statsmodels.

    Notes
    -----
    Formulas are fitted as generalised linear models: survival is logistic, the next size normal,
    and the logarithms of its variance and of fecundity are linear in the terms. Size at birth is
    normal. The "observed" clutch law is Bernoulli, with a logistic fecundity, if no clutch exceeds
    1. Otherwise it is the one with the least BIC among a Poisson or negative binomial regression
    and a logistic chance of breeding times a breeder's clutch. `.notes` names the law.

    Examples
    --------
    >>> import lifeluck as ll
    >>> herb = ll.IPM(0, 8, 0.75, ll.Normal(lambda z: 1 + 0.7 * z, 0.4), 0.3, ll.Normal(1, 0.2))
    >>> found = fit_ipm(ll.simulate(herb, 1000))
    >>> found.regressions["growth"].params.round(1).tolist()
    [1.0, 0.7]
    """
    options = Options.among(locals(), unknown)
    asked = SizeOptions(
        survival, growth, growth_sd, fecundity, breeding, lower, upper, bins, eviction
    )
    opened = lengthened(open_table(records, options), cells="size")
    return SizeFit(opened, asked).warned()


def fit_any(
    records: Any,
    *,
    detection: str | None = None,
    fecundity: Mapping[str, Any] | None = None,
    **options: Any,
) -> Fit:
    """Return `fit`, or `fit_ipm` if there are sizes and no stages. Issue no warning."""
    opened = open_table(records, Options.of(options))
    opened = lengthened(opened, recaptures=detection is not None)
    if _needs_recapture(opened, detection, fecundity):
        return fit_recapture(opened, detection, fecundity)
    kind = state_kind(opened)
    if kind != "size":
        return StageFit(opened, kind)
    if opened.options.birth is not None:
        template = "{option} names a stage, but these records have sizes and no stages"
        opened.refuse("needless_option", template, option=Option("birth"))
    return SizeFit(opened, SizeOptions())


def _needs_recapture(table: Table, detection: str | None, fecundity: object) -> bool:
    if detection is not None or table.capture_histories:
        return True
    if fecundity is not None:
        table.refuse(
            "fecundity_without_recapture",
            "{fecundity} is for capture histories, or goes with {detection}. Other records give "
            "their own offspring",
            fecundity=Option("fecundity"),
            detection=Option("detection"),
        )
    return False


def state_kind(table: Table) -> str:
    """Return whether the records go by "stage", "age" or "size"."""
    if table.options.stage == "age":
        return "age"
    if table.options.size and not table.options.stage:
        return "size"
    for kind in ("stage", "size", "age"):
        if table.column(kind) is not None:
            return kind
    return "stage"
