"""Expression trees, traced from ordinary functions.

A formula is written once, as a function of floats. Called with `Leaf` objects in their place, the
same function builds the tree that is printed, so the value and the print cannot disagree.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self


class Named(float):
    """A constant that is printed by its name. It must meet a variable before it meets another number."""

    name: str

    def __new__(cls, value: float, name: str) -> Self:
        number = super().__new__(cls, value)
        number.name = name
        return number


PI = Named(math.pi, "π")


class Expression:
    """A node of the tree."""

    def __add__(self, other: "Operand") -> "Expression":
        return Operation("+", self, lift(other))

    def __radd__(self, other: float) -> "Expression":
        return Operation("+", lift(other), self)

    def __sub__(self, other: "Operand") -> "Expression":
        return Operation("−", self, lift(other))

    def __rsub__(self, other: float) -> "Expression":
        return Operation("−", lift(other), self)

    def __mul__(self, other: "Operand") -> "Expression":
        return Operation("·", self, lift(other))

    def __rmul__(self, other: float) -> "Expression":
        return Operation("·", lift(other), self)

    def __truediv__(self, other: "Operand") -> "Expression":
        return Operation("/", self, lift(other))

    def __rtruediv__(self, other: float) -> "Expression":
        return Operation("/", lift(other), self)

    def __pow__(self, other: float) -> "Expression":
        return Operation("^", self, lift(other))

    def __neg__(self) -> "Expression":
        return Unary("−", self)


Operand = Expression | float


@dataclass(frozen=True)
class Constant(Expression):
    value: float


@dataclass(frozen=True)
class Leaf(Expression):
    """A variable, by its place among the function's arguments."""

    index: int


@dataclass(frozen=True)
class Operation(Expression):
    sign: str
    left: Expression
    right: Expression


@dataclass(frozen=True)
class Unary(Expression):
    """A negation (`−`) or a square root (`√`)."""

    sign: str
    operand: Expression


def lift(operand: Operand) -> Expression:
    return operand if isinstance(operand, Expression) else Constant(operand)


def sqrt(value: float) -> float:
    """A square root that can be traced."""
    traced: Any = value
    root: float = Unary("√", traced) if isinstance(traced, Expression) else math.sqrt(value)  # type: ignore[assignment]
    return root


def trace(function: Callable[..., Any], count: int) -> Expression:
    """The tree of a function of `count` arguments."""
    return lift(function(*map(Leaf, range(count))))


def is_sum(node: Expression) -> bool:
    """Whether the tree only adds and subtracts variables."""
    if isinstance(node, Operation):
        return node.sign in "+−" and is_sum(node.left) and is_sum(node.right)
    return isinstance(node, Leaf)
