"""A formula in a matrix cell, with names as R writes them. It is parsed, and never run as code."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import scipy

from lifeluck.base.arrays import Array
from lifeluck.sources.padrino.formula import OPERATORS, Node, parse_expression

# Any name between backticks, or one such as phi.ad, phi[1] or psi[1, 2] that is not a function.
_NAME = re.compile(r"`([^`]+)`|(?<![\w.])((?>[^\W\d_][\w.]*)(?:\[[^\[\]]*\])?+)(?!\s*\()")


def inverse_logit(value: Array) -> Array:
    return scipy.special.expit(value)


def inverse_probit(value: Array) -> Array:
    return scipy.special.ndtr(value)


_ONE_ARGUMENT: dict[str, Callable[..., Any]] = {
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "plogis": inverse_logit,
    "ilogit": inverse_logit,
    "inv_logit": inverse_logit,
    "pnorm": inverse_probit,
}
_INVERSE_LINKS = ("plogis", "ilogit", "inv_logit", "pnorm")
_TWO_ARGUMENTS: dict[str, Callable[..., Any]] = {"min": np.minimum, "max": np.maximum}
_OPERATIONS = _ONE_ARGUMENT | _TWO_ARGUMENTS | OPERATORS
_ARGUMENTS = dict.fromkeys(_ONE_ARGUMENT, 1) | dict.fromkeys(_TWO_ARGUMENTS, 2)


def names_in(text: str) -> list[str]:
    """Return the words of a cell that could be names of parameters."""
    return [quoted or plain for quoted, plain in _NAME.findall(text)]


@dataclass(frozen=True)
class Formula:
    """A parsed formula. In its tree, the k-th of its `names` is called "name" followed by k."""

    names: list[str]
    tree: Node

    @classmethod
    def parse(cls, text: str) -> "Formula":
        """Parse the text of a cell, or raise an error that says what is wrong with it."""
        text = text.removeprefix("=").replace("−", "-").replace("–", "-").replace("×", "*")
        names = list(dict.fromkeys(names_in(text)))

        def plain_name(found: re.Match[str]) -> str:
            return f" name{names.index(found[1] or found[2])} "

        spellings = {f"name{k}": name for k, name in enumerate(names)}
        return cls(names, parse_expression(_NAME.sub(plain_name, text), _ARGUMENTS, spellings))

    def names_under_a_link(self) -> set[str]:
        """Return the names that the formula itself back-transforms, as `plogis(a + b)` does."""
        # Only an outer exp is a link: within a product it may be survival from a hazard.
        is_log_link = self.tree.kind == "exp" and self.tree.arguments[0].kind in ("name", "+")
        return self._names_within(self.tree, under_link=is_log_link)

    def _names_within(self, node: Node, under_link: bool) -> set[str]:
        if node.kind == "name" and under_link:
            return {self._name(node)}
        under_link = under_link or node.kind in _INVERSE_LINKS
        return {name for own in node.arguments for name in self._names_within(own, under_link)}

    def is_sum_of_names(self) -> bool:
        """Say whether the formula is a sum that starts with a name, as a linear predictor is."""
        first = self.tree
        while first.kind == "+":
            first = first.arguments[0]
        return self.tree.kind == "+" and first.kind == "name" and len(self.names) > 1

    def _name(self, node: Node) -> str:
        return self.names[int(node.text.removeprefix("name"))]

    @np.errstate(all="ignore")  # A value such as log(-1) is NaN, and that draw is then no model.
    def evaluate(self, values: Mapping[str, Array]) -> Array:
        """Return the formula's value in each draw of the parameters."""
        return self._value(self.tree, values)

    def _value(self, node: Node, values: Mapping[str, Array]) -> Array:
        if node.kind == "number":
            return np.array(float(node.text))
        if node.kind == "name":
            return values[self._name(node)]
        arguments = [self._value(argument, values) for argument in node.arguments]
        return np.asarray(_OPERATIONS[node.kind](*arguments), float)
