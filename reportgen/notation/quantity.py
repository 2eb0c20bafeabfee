"""Symbols, the values that they take, and worked steps."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from reportgen.notation import markup, numbers
from reportgen.notation.expression import Expression, is_sum, trace
from reportgen.notation.units import NONE, Unit

_NOISE = 1e-10  # a result this small beside its operands is only their binary error


@dataclass(frozen=True)
class Symbol:
    """A name such as `H_A1`, with the unit in which its values are shown."""

    name: str
    unit: Unit = NONE

    def __call__(self, value: float) -> "Quantity":
        """A computed value, printed to four figures."""
        return Quantity(self, value)

    def given(self, value: float) -> "Quantity":
        """An input or a constant, printed as it was typed."""
        return Quantity(self, value, exact=True)

    def at(self, index: str) -> "Symbol":
        """The same symbol with `index` added to its subscript. An empty one adds nothing."""
        return Symbol(self.name + ("_" if index and "_" not in self.name else "") + index, self.unit)

    def by(self, function: Callable[..., float], *operands: "Quantity", si: bool = False) -> "Step":
        """Work a formula. With `si` its numbers are put in in base units, otherwise as they are shown."""
        value = function(*(operand.value for operand in operands))
        return Step(self, value, function=function, operands=operands, si=si)

    @property
    def heading(self) -> str:
        """Markup for a table's head or an axis: `Q, л/с`."""
        return f"${self.name}$" + (f",{numbers.NBSP}{self.unit.text}" if self.unit.text else "")


@dataclass(frozen=True)
class Quantity:
    """A value in base units. It owns its rounding, so it prints alike wherever it appears."""

    symbol: Symbol
    value: float
    exact: bool = False

    @property
    def shown(self) -> float:
        """The unrounded value in the unit in which it is shown."""
        power = self.symbol.unit.power
        shown = self.value / 10.0**power if power > 0 else self.value * 10.0**-power
        return float(f"{shown * self.symbol.unit.per:.15g}")

    @cached_property
    def printed(self) -> Decimal:
        """The rounded value in the unit in which it is shown."""
        if self.exact:
            return numbers.round_given(self.shown)
        return self._rounded()

    def _rounded(self) -> Decimal:
        return numbers.round_places(self.shown, self._places(self.shown))

    def _places(self, shown: float) -> int:
        unit = self.symbol.unit
        return min(numbers.places_for(shown, unit.figures), unit.places)

    @property
    def number(self) -> str:
        """Markup: `7,810`."""
        return numbers.scientific(*numbers.split_power(self.printed))

    @property
    def amount(self) -> str:
        """Markup: `7,810 л/с`."""
        unit = self.symbol.unit.text
        return self.number + (numbers.NBSP + unit if unit else "")

    @property
    def statement(self) -> str:
        """Markup: `Q_A = 7,810 л/с`."""
        return f"${self.symbol.name}${numbers.NBSP}={numbers.NBSP}{self.amount}"

    def named(self, symbol: Symbol) -> "Quantity":
        """The same value, rounded the same way, under another symbol with the same unit."""
        return self._printed_as(symbol, self.printed)

    def as_shown(self) -> "Quantity":
        """The shown number as the value itself, for an equation whose coefficients are in the shown unit."""
        symbol = Symbol(self.symbol.name, Unit(self.symbol.unit.text))
        return replace(self, value=self.shown)._printed_as(symbol, self.printed)

    def among(self, values: Iterable[float]) -> "Quantity":
        """A given value with as many decimals as the others in its row: 7,70 beside 8,52."""
        places = max(-int(numbers.round_given(value).as_tuple().exponent) for value in values)
        return self._printed_as(self.symbol, numbers.round_places(self.shown, places)) if 0 < places < 4 else self

    def _printed_as(self, symbol: Symbol, printed: Decimal) -> "Quantity":
        twin = Quantity(symbol, self.value, self.exact)
        twin.__dict__["printed"] = printed
        return twin

    def __str__(self) -> str:
        return self.statement

    def __html__(self) -> str:
        return markup.to_html(self.statement)


@dataclass(frozen=True, kw_only=True)
class Step(Quantity):
    """A quantity together with the formula and the operands that gave it.

    Its `value` is exact. It is printed as a calculator gives it from the printed operands, as in a hand calculation.
    """

    function: Callable[..., float]
    operands: tuple[Quantity, ...]
    si: bool

    @property
    def expression(self) -> Expression:
        return trace(self.function, len(self.operands))

    def without_noise(self, scale: float) -> "Step":
        """Zero, where the value is only the rounding error of numbers as large as `scale`."""
        return replace(self, value=0.0) if abs(self.value) < 1e-10 * abs(scale) else self

    def _rounded(self) -> Decimal:
        typed = self._from_printed()
        if typed is None:
            return super()._rounded()
        if not self.value and abs(typed) < _NOISE:
            return Decimal(0)
        places = self._places(typed)
        if is_sum(self.expression):  # it has no more decimals than its roughest term
            terms = [operand for operand in self.operands if operand.printed]
            decimals = [-int(term.printed.as_tuple().exponent) for term in terms]
            rough = [count for count, term in zip(decimals, terms, strict=True) if not term.exact]
            places = min(places, min(rough) if rough else max([0, *decimals]) + numbers.SIGNIFICANT)
        return numbers.round_places(typed, places)

    def _from_printed(self) -> float | None:
        units = [operand.symbol.unit for operand in self.operands]
        typed = (
            float(each.printed.scaleb(unit.power)) / unit.per for each, unit in zip(self.operands, units, strict=True)
        )
        try:
            return float(self.function(*typed)) / self.symbol.unit.size
        except (ArithmeticError, ValueError, TypeError):  # rounding left a zero divisor or a negative radicand
            return None


def scaled(factor: float, value: float) -> float:
    """An input in another unit for JSON, without binary noise."""
    return float(f"{factor * value:.12g}")


def scaled_list(factor: float, *values: float) -> list[float]:
    return [scaled(factor, value) for value in values]


def shown(quantity: Quantity | None) -> float | None:
    """The number for JSON, where the quantity exists."""
    if quantity is None:
        return None
    unit = quantity.symbol.unit.in_json
    return Quantity(Symbol("", unit), quantity.value).shown if unit else quantity.shown
