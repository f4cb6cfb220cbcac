"""The value of one kernel's formula on a mesh. Rates are evaluated on demand, once."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.base.errors import InputError
from lifeluck.models.quadrature import Mesh
from lifeluck.sources.padrino.densities import CUMULATIVE, DENSITY
from lifeluck.sources.padrino.formula import DENSITIES, OPERATORS, Node, parse

MAX_CHAIN = 200  # levels of nesting, through all the rates that a kernel refers to
MAX_HELD = 2**26  # numbers in one kernel's rates
_ELEMENTWISE: dict[str, Callable[..., Any]] = {
    **OPERATORS,
    "is.na": np.isnan,
    "exp": np.exp,
    "log": np.log,
    "sign": np.sign,
    "abs": np.abs,
    "sqrt": np.sqrt,
    "ifelse": lambda test, yes, no: np.where(np.isnan(test), np.nan, np.where(test, yes, no)),
    "max": lambda a, b: np.maximum(np.max(a), np.max(b)),
    "pnorm": CUMULATIVE["Norm"],
    "matrix": np.asarray,
    "kronecker": np.multiply,
}
_NEED_THE_MESH = ("sum", "max", "c", "rep")


class FormulaError(InputError):
    """An error that already names its formula."""


def in_formula(formula: str, problem: object) -> FormulaError:
    shown = formula if len(formula) <= 80 else formula[:77] + "..."
    return FormulaError(f'formula "{shown}": {problem}')


@dataclass(frozen=True)
class Scope:
    """What a kernel's formula can name, at one level of the indices."""

    variable: str
    mesh: Mesh
    eviction: str | None
    parameters: dict[str, float]
    rates: dict[str, str]
    rename: Callable[[str], str]
    width: float  # the value of d_z

    def allows_bin_to_bin(self, formula: str) -> bool:
        """Return True if the next size enters only through one density in each term."""
        now, later = (Node("name", text=f"{self.variable}_{i}") for i in (1, 2))
        known: dict[str, float] = {later.text: math.inf}

        def degree(node: Node) -> float:
            if node.kind == "name":
                name = self.rename(node.text)
                if name not in known:
                    known[name] = degree(parse(self.rates[name])) if name in self.rates else 0
                return known[name]
            increment = node.explicit and node.arguments[0][:2] == ("-", (later, now))
            arguments = node.arguments[1:] if increment else node.arguments
            inner = [degree(argument) for argument in arguments]
            if node.kind in _NEED_THE_MESH or (node.explicit and not increment):
                return math.inf
            if node.kind == "*" or (node.kind == "/" and not inner[1]):
                return sum(inner)
            if node.kind in ("+", "-", "negative") or (node.kind == "ifelse" and not inner[0]):
                return max(inner)
            if any(inner) and node.kind != "is.na":
                return math.inf
            return node.kind in DENSITIES

        return degree(parse(formula)) <= 1


class Evaluation:
    """The values of formulas, with the present size along columns and the next size down rows.

    Parameters
    ----------
    now
        The present sizes.
    exact
        Whether a density is averaged over the bin that it leads to, or taken at its midpoint.
    rows
        The bins of the next size to evaluate, if not all.
    """

    def __init__(
        self, scope: Scope, now: Array, exact: bool = False, rows: Array | None = None
    ) -> None:
        self.scope, self.exact, self.whole = scope, exact, rows is None
        self.rows = slice(None) if rows is None else rows
        self.now, self.later = now[None, :], scope.mesh.midpoints[self.rows, None]
        z = scope.variable
        self.values: dict[str, Any] = {f"{z}_1": self.now, f"{z}_2": self.later}
        self.values[f"d_{z}"] = np.float64(scope.width)
        self.open: list[str] = []
        self.holds_probabilities = False  # whether eviction has multiplied a density by d_z

    def of(self, formula: str, depth: int = 0) -> Any:
        try:
            value = self._value(parse(formula), depth)
            return self._on_grid(value) if np.ndim(value) == 1 else value
        except FormulaError:
            raise
        except ValueError as error:  # ours, or arrays of different lengths
            raise in_formula(formula, error) from None

    def first_undefined(self) -> str | None:
        """Return the formula of the first rate that was NaN, or else infinite, somewhere."""
        rates = [name for name in self.values if name in self.scope.rates]
        for undefined in (np.isnan, np.isinf):
            for name in rates:
                if undefined(self.values[name]).any():
                    return self.scope.rates[name]
        return None

    def _on_grid(self, values: Array) -> Array:
        n = self.scope.mesh.bins
        if values.size != n * n:
            raise InputError(f"it lists {values.size} values for a kernel of {n} x {n}")
        return values.reshape(n, n)[self.rows]

    def _named(self, name: str, depth: int) -> Any:
        if name in self.values:
            return self.values[name]
        if name in self.scope.parameters:
            return np.float64(self.scope.parameters[name])
        if name not in self.scope.rates:
            raise InputError(f"the name {name} is unknown")
        if name in self.open:
            raise InputError(f"it is part of a cycle: {' -> '.join([*self.open, name])}")
        self.open.append(name)
        self.values[name] = self.of(self.scope.rates[name], depth)
        self.open.pop()
        if sum(map(np.size, self.values.values())) > MAX_HELD:
            raise InputError(f"its rates hold over {MAX_HELD:,} numbers")
        return self.values[name]

    def _value(self, node: Node, depth: int) -> Any:
        if depth > MAX_CHAIN:
            raise InputError(f"with the rates it refers to, it is over {MAX_CHAIN} levels deep")
        if node.kind == "number":
            return np.float64(node.text)
        if node.kind == "name":
            return self._named(self.scope.rename(node.text), depth + 2)
        arguments = [self._value(argument, depth + 1) for argument in node.arguments]
        if node.kind in _ELEMENTWISE:
            return np.asarray(_ELEMENTWISE[node.kind](*arguments), dtype=float)
        if node.kind in DENSITIES:
            return self._density(node, arguments)
        if node.kind == "sum":  # ipmr holds a bare size on all n x n cells, and a rate on n
            bare = arguments[0] is self.now or arguments[0] is self.later
            return np.sum(arguments[0]) * (self.scope.mesh.bins if bare else 1)
        most = self.scope.mesh.bins**2
        if node.kind == "c" and sum(map(np.size, arguments)) <= most:
            return np.concatenate([np.ravel(argument) for argument in arguments])
        if node.kind == "rep":
            values, times = arguments
            if np.ndim(times) == 0 and 0 <= times * np.size(values) <= most:
                return np.tile(np.ravel(values), int(times))
        raise InputError(f"{node.kind} must give at most {most} values, one a cell")

    def _density(self, node: Node, arguments: list[Any]) -> Array:
        mesh, cumulative = self.scope.mesh, CUMULATIVE[node.kind]
        x, *parameters = arguments if node.explicit else [self.later, *arguments]
        if self.exact:
            edges = mesh.edges[:, None] - (self.now if node.explicit else 0)
            density = np.diff(cumulative(edges, *parameters), axis=0) / mesh.width
        else:
            density = DENSITY[node.kind](x, *parameters)
        if self.scope.eviction == "truncated_distributions":
            inside = cumulative(mesh.upper, *parameters) - cumulative(mesh.lower, *parameters)
            return density / inside
        if self.scope.eviction == "discrete_extrema":
            self.holds_probabilities = True
            chances = density * np.full((len(self.later), mesh.bins), mesh.width)
            if self.whole:
                lost, half = 1 - chances.sum(axis=0), mesh.bins // 2
                chances[0, :half] += lost[:half]
                chances[-1, half:] += lost[half:]
            return chances
        return density
