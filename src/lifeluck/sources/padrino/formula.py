"""Parse PADRINO's and users' formulas into trees. A formula is data: it is never run as code.

Operators bind as in R. From the tightest, they are: ^, unary -, * and /, + and -, a comparison.
"""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from lifeluck.base.errors import InputError

MAX_LENGTH = 2000
MAX_DEPTH = 60
COMPARISONS = ("<", ">", "<=", ">=", "==", "!=")
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negative": np.negative,
    "<": np.less,
    ">": np.greater,
    "<=": np.less_equal,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
DENSITIES = {"Norm": 2, "Lognorm": 2, "Expo": 1, "Unif": 2}
# The number of arguments of each function; None for any.
FUNCTIONS: dict[str, int | None] = {
    **dict.fromkeys(("exp", "log", "sign", "abs", "sqrt", "is.na", "sum", "matrix"), 1),
    **dict.fromkeys(("max", "kronecker", "rep"), 2),
    "ifelse": 3,
    "pnorm": 3,
    "c": None,
    **DENSITIES,
}
_NAME = r"[A-Za-z][A-Za-z0-9_.]*"
_TOKEN = re.compile(rf"\s*((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{_NAME}|[<>=!]=|\S)")


class Node(NamedTuple):
    """`kind` is "number", "name", "negative", an operator or a function.

    A density has the point at which it is taken as a further first argument if `explicit`.
    """

    kind: str
    arguments: tuple["Node", ...] = ()
    text: str = ""
    explicit: bool = False
    depth: int = 1


def defined_name(formula: str) -> str:
    return formula.partition("=")[0].strip()


@lru_cache(maxsize=4096)
def parse(formula: str) -> Node:
    """Return the tree of the right side of `name = expression`."""
    if "=" not in formula or not re.fullmatch(_NAME, defined_name(formula)):
        raise InputError("it is not of the form name = expression")
    return parse_expression(formula.partition("=")[2], FUNCTIONS, {})


def parse_expression(
    text: str, functions: Mapping[str, int | None], spellings: Mapping[str, str]
) -> Node:
    """Return the tree of an expression.

    `functions` gives each one's number of arguments. `spellings` gives, for messages, what the user
    wrote where the text has another name.
    """
    if len(text) > MAX_LENGTH:
        raise InputError(f"it is longer than {MAX_LENGTH} characters")
    parser = _Parser(_TOKEN.findall(text), functions, spellings)
    tree = parser.expression()
    parser.expect("")
    return tree


def _node(kind: str, *arguments: Node, explicit: bool = False) -> Node:
    depth = 1 + max(argument.depth for argument in arguments)
    if depth > MAX_DEPTH:
        raise InputError(f"it is nested deeper than {MAX_DEPTH} levels")
    return Node(kind, arguments, explicit=explicit, depth=depth)


class _Parser:
    def __init__(
        self, tokens: list[str], functions: Mapping[str, int | None], spellings: Mapping[str, str]
    ) -> None:
        self.functions = functions
        self.spellings = spellings
        self.tokens = ["", *reversed(tokens)]
        self.nesting = 0

    def accept(self, *tokens: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in tokens else ""

    def expect(self, token: str) -> None:
        if self.tokens[-1] != token:
            raise self.unexpected()
        self.tokens.pop()

    def unexpected(self) -> InputError:
        token = self.spellings.get(self.tokens[-1], self.tokens[-1])
        return InputError(f"{token!r} is out of place" if token else "it ends too early")

    def expression(self) -> Node:
        tree = self.sum()
        operator = self.accept(*COMPARISONS)
        return _node(operator, tree, self.sum()) if operator else tree

    def sum(self) -> Node:
        tree = self.product()
        while self.tokens[-1] in ("+", "-"):
            operator = self.tokens.pop()
            tree = _node(operator, tree, self.product())
        return tree

    def product(self) -> Node:
        tree = self.signed()
        while self.tokens[-1] in ("*", "/"):
            operator = self.tokens.pop()
            tree = _node(operator, tree, self.signed())
        return tree

    def signed(self) -> Node:
        self.nesting += 1
        if self.nesting > MAX_DEPTH:
            raise InputError(f"it is nested deeper than {MAX_DEPTH} levels")
        if self.accept("-"):
            tree = _node("negative", self.signed())
        elif self.accept("+"):
            tree = self.signed()
        else:
            tree = self.atom()
            if self.accept("^"):
                tree = _node("^", tree, self.signed())
        self.nesting -= 1
        return tree

    def atom(self) -> Node:
        if self.accept("("):
            tree = self.expression()
            self.expect(")")
            return tree
        token = self.tokens[-1]
        if re.match(r"\.?[0-9]", token):
            return Node("number", text=self.tokens.pop())
        if not re.fullmatch(_NAME, token):
            raise self.unexpected()
        self.tokens.pop()
        return self.call(token) if self.accept("(") else Node("name", text=token)

    def call(self, function: str) -> Node:
        if function not in self.functions:
            raise InputError(f"the function {function} is unknown")
        arguments, explicit = [self.expression()], False
        while not explicit and self.accept(","):
            if function in DENSITIES and self.accept("first_arg"):
                self.expect("=")
                self.expect("TRUE")
                explicit = True
            else:
                arguments.append(self.expression())
        self.expect(")")
        wanted = self.functions[function]
        if wanted and len(arguments) != (wanted + 1 if explicit else wanted):
            raise InputError(f"{function} takes {wanted} arguments, not {len(arguments)}")
        return _node(function, *arguments, explicit=explicit)
