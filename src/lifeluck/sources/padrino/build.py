"""Assemble U, F and C from a recipe: the rows of PADRINO's tables for one model and level."""

from collections.abc import Iterator
from functools import cached_property, lru_cache, partial
from typing import Any

import numpy as np

from lifeluck.base.arrays import Array
from lifeluck.models.model import DeferredModel, joined_notes
from lifeluck.models.quadrature import Mesh, is_bin_to_bin
from lifeluck.sources.padrino.evaluate import Evaluation, Scope, in_formula
from lifeluck.sources.padrino.formula import defined_name

NODES = 7  # of Gauss-Legendre quadrature over the starting bin
ROUNDING = 1e-10  # a negative entry this close to 0 is 0


def matrix_of(kernel: dict[str, str]) -> str:
    """Return which of U, F and C a kernel belongs to. The tables do not say; its name does."""
    stem = kernel["kernel_id"].partition("_")[0]
    if stem == "C":
        return "C"
    return "U" if stem in ("P", "inBG") or kernel["model_family"] in ("DC", "DD") else "F"


class Builder:
    """A builder that reads the tables as ipmr does, even where that loses a kernel."""

    def __init__(self, recipe: dict[str, Any], integration: str = "midpoint") -> None:
        self.recipe, self.exact = recipe, is_bin_to_bin(integration)
        self.mesh = Mesh(recipe["lower"], recipe["upper"], recipe["states"][recipe["variable"]])
        self.blocks, self.n_stages = {}, 0
        for state, bins in recipe["states"].items():
            self.blocks[state] = slice(self.n_stages, self.n_stages + bins)
            self.n_stages += bins

    def _rename(self, name: str) -> str:
        level = self.recipe["level"]
        return "_".join(level.get(part, part) for part in name.split("_")) if level else name

    def _kernels(self) -> Iterator[tuple[dict[str, str], Scope]]:
        recipe = self.recipe
        for kernel in recipe["kernels"]:
            if {kernel["domain_start"], kernel["domain_end"]} <= self.blocks.keys():
                rates = {
                    self._rename(defined_name(formula)): formula
                    for formula, kernels in recipe["rates"]
                    if kernel["kernel_id"] in kernels
                }
                width = 1.0 if recipe["simple"] else self.mesh.width
                named = (recipe["parameters"], rates, self._rename, width)
                yield kernel, Scope(recipe["variable"], self.mesh, recipe["eviction"], *named)

    def check(self) -> None:
        """Evaluate every formula from all sizes to three, which finds most faults cheaply."""
        rows = np.array([0, self.mesh.bins // 2, self.mesh.bins - 1])
        for kernel, scope in self._kernels():
            self._values(kernel, Evaluation(scope, self.mesh.midpoints, rows=rows))

    @cached_property
    def bin_to_bin(self) -> dict[str, bool]:
        """Whether each kernel is integrated bin to bin."""
        return {
            kernel["kernel_id"]: self.exact and scope.allows_bin_to_bin(kernel["formula"])
            for kernel, scope in self._kernels()
        }

    def matrices(self) -> tuple[Array, Array, Array]:
        matrices = {name: np.zeros((self.n_stages,) * 2) for name in "UFC"}
        for kernel, scope in self._kernels():
            exact = self.bin_to_bin[kernel["kernel_id"]]
            rows, columns = self.blocks[kernel["domain_end"]], self.blocks[kernel["domain_start"]]
            block = matrices[matrix_of(kernel)][rows, columns]
            for now, weight in self.mesh.nodes(NODES if exact else 1):
                values = self._values(kernel, Evaluation(scope, now, exact))
                values = values[: block.shape[0], : block.shape[1]]
                block += weight * values if exact else values
        for matrix in matrices.values():
            matrix.flags.writeable = False
        return matrices["U"], matrices["F"], matrices["C"]

    def _values(self, kernel: dict[str, str], evaluation: Evaluation) -> Array:
        formula = kernel["formula"]
        with np.errstate(all="ignore"):
            values = np.atleast_2d(evaluation.of(formula))
            if self.recipe["simple"] and not evaluation.holds_probabilities:
                values = values * self.mesh.width
        if not np.isfinite(values).all():
            found = "NaN" if np.isnan(values).any() else "an infinite value"
            raise in_formula(evaluation.first_undefined() or formula, f"it gives {found}")
        least = values.min()
        if least < -ROUNDING:
            raise in_formula(formula, f"it gives the negative value {least:.4g}")
        return np.maximum(values, 0) if least < 0 else values


@lru_cache(maxsize=2)  # all of PADRINO's matrices together would take 4 GB
def _built(builder: Builder) -> tuple[Array, Array, Array]:
    return builder.matrices()


def deferred_model(recipe: dict[str, Any], integration: str, **arguments: Any) -> DeferredModel:
    builder = Builder(recipe, integration)
    if recipe["simple"]:
        arguments.setdefault("sizes", builder.mesh.midpoints)
    if builder.exact:
        exact = [kernel for kernel, allowed in builder.bin_to_bin.items() if allowed]
        arguments["metadata"] = arguments["metadata"] | {"bin_to_bin": " ".join(exact)}
        others = [kernel for kernel in builder.bin_to_bin if kernel not in exact]
        if others:
            note = f"the formula of {', '.join(others)} allows only the midpoint rule"
            arguments["note"] = joined_notes(arguments["note"], note)
    return DeferredModel(partial(_built, builder), builder.n_stages, **arguments)
