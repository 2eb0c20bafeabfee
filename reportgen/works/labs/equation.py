"""A fitted curve as the report prints it, so that a calculator gives every value that is read from the curve."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from reportgen.hydraulics import formulas, rig
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation import numbers
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.common import symbols
from reportgen.works.labs.precision import RHO


@dataclass(frozen=True, slots=True)
class Equation:
    """A polynomial in the flow, m³/h. `terms` are its printed coefficients from the constant up.

    `exact` is the same curve unrounded, with its range of flows.
    """

    symbol: Symbol
    exact: HeadCurve
    terms: tuple[float, ...]

    @classmethod
    def of(cls, symbol: Symbol, exact: HeadCurve, terms: Iterable[float]) -> "Equation":
        """Round each coefficient so that its term keeps one decimal more than `symbol` at the largest flow."""
        decades = math.log10(exact.high or 1)
        rounded = (
            numbers.round_places(term, symbol.unit.places + 1 + math.ceil(power * decades))
            for power, term in enumerate(terms)
        )
        return cls(symbol, exact, tuple(float(numbers.round_given(float(term))) for term in rounded))

    def __call__(self, flow: float) -> float:
        """The printed polynomial. Traced, it has no zero terms, and a minus in place of a negative coefficient."""

        def term(coefficient: float, power: int) -> float:
            return coefficient * (flow**power if power > 1 else flow) if power else coefficient

        first, *others = [(each, power) for power, each in enumerate(self.terms) if each] or [(0.0, 0)]
        total = term(*first)
        for coefficient, power in others:
            total = total + term(coefficient, power) if coefficient > 0 else total - term(-coefficient, power)
        return total

    @property
    def printed(self) -> HeadCurve:
        return HeadCurve(self, self.exact.low, self.exact.high)

    def at(self, flow: Quantity, symbol: Symbol | None = None) -> Step:
        """The curve's value: exact for the JSON, and printed as the printed equation gives it."""
        return Step(symbol or self.symbol, self.exact.head(flow.value), function=self, operands=(flow,), si=False)

    def carried(self, symbol: Symbol, ratio: float, exponent: int) -> "Equation":
        """The curve at `ratio` times the speed, for a quantity that goes as that power of the speed."""
        curve = formulas.carried(self.exact.head, ratio, exponent)
        terms = (term * ratio ** (exponent - power) for power, term in enumerate(self.terms))
        return Equation.of(symbol, HeadCurve(curve, ratio * self.exact.low, ratio * self.exact.high), terms)


def efficiency_from(symbol: Symbol, flow: Quantity, head: Quantity, power: Quantity) -> Quantity:
    """η from a head and a power that were read from curves. It is zero where the power is not positive."""
    if power.value <= 0 or power.printed <= 0:
        return symbol(0.0)
    return symbol.by(rig.efficiency, RHO, symbols.G, flow, head, power)
