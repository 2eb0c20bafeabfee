"""The labs' symbols, printed to no more figures than the instruments hold."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from reportgen.hydraulics import rig, uncertainty
from reportgen.hydraulics.uncertainty import Resolution
from reportgen.notation import numbers, units
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import Unit
from reportgen.works.common import symbols
from reportgen.works.labs.task import Divisions

RHO = symbols.DENSITY.given(rig.DENSITY)
HOURLY = Unit("м³/ч")
RESISTANCE_UNIT = "Па/(м³/ч)²"
_MOST_PLACES = 3
_TWO_FIGURES_BELOW = 3  # an error that starts with 1 or 2 keeps a second figure


def _places(error: float) -> int:
    """The decimal place of an error's last figure, which is also the last one worth printing of its value."""
    first = numbers.places_for(error, 1)
    return min(first + (error * 10**first < _TWO_FIGURES_BELOW), _MOST_PLACES)


@dataclass(frozen=True, slots=True)
class Precision:
    divisions: Divisions

    @property
    def head_step(self) -> float:
        """A gauge's division in metres."""
        return uncertainty.head_of_pressure(self.divisions.pressure.size, RHO.value, symbols.G.value)

    @property
    def head(self) -> Symbol:
        return Symbol("H", Unit("м", places=max(_places(self.head_step), 1)))

    @property
    def flow(self) -> Symbol:
        return Symbol("Q", Unit(HOURLY.text, places=max(_places(self.divisions.flow.size / 2) - 1, 1)))

    @property
    def power(self) -> Symbol:
        """In whole watts, or finer if the wattmeter is."""
        step = self.divisions.power.size if self.divisions.power else 1.0
        return Symbol("N_эл", Unit("Вт", places=max(numbers.places_for(step, 1), 0)))

    @property
    def useful(self) -> Symbol:
        return Symbol("N_пол", Unit("Вт", places=self.head.unit.places - 1))

    @property
    def efficiency(self) -> Symbol:
        return Symbol("η", Unit("", places=min(self.head.unit.places + 1, _MOST_PLACES)))

    @property
    def percent(self) -> Symbol:
        return Symbol("δ", Unit("%", places=min(self.head.unit.places - 1, 1)))

    @property
    def rise(self) -> Symbol:
        return Symbol("Δp", Unit("Па", places=0))

    def resistance(self, largest_flow: float) -> Symbol:
        """As fine as it is known at the series' largest flow."""
        places = _places(self.divisions.pressure.size / largest_flow**2)
        return Symbol("S_i", Unit(RESISTANCE_UNIT, places=max(places, 0)))

    def symbol(self, key: str) -> Symbol:
        """For a smoothed or averaged value of the quantity with this key in `Reading.values`."""
        if key == "dp":
            return Symbol("Δp", Unit("Па", places=self.error(key).unit.places + 1 - units.KILOPASCAL.power))
        return self.power if key == "N" else self.head

    def resolution(self, key: str, gauges: int = 2) -> Resolution:
        """Of the value with this key in `Reading.values`."""
        if key == "N":
            assert self.divisions.power
            return Resolution(self.divisions.power.size)
        return Resolution(self.divisions.pressure.size if key == "dp" else self.head_step, gauges)

    def error(self, key: str) -> Symbol:
        """The whole error of the value with this key."""
        if key == "dp":
            step = self.divisions.pressure.size / 10**units.KILOPASCAL.power
            return Symbol("Δ_Δp", replace(units.KILOPASCAL, places=max(_places(step), 0)))
        return Symbol("ΔN", self.power.unit) if key == "N" else Symbol("ΔH", self.head.unit)

    def instrument_error(self, key: str, gauges: int = 2) -> Quantity:
        """Half a division for each dial that is read. Only the joint head in series, H_3, takes four gauges."""
        limit = self.resolution(key, gauges).limit
        if key in ("N", "dp"):
            return Symbol("Δ_пр.N" if key == "N" else "Δ_пр.Δp", self.error(key).unit).given(limit)
        pressure = Symbol("Δ_пр.Δp", units.PASCAL).given(self.resolution("dp", gauges).limit)
        symbol = Symbol("Δ_пр.H" if gauges == 2 else "Δ_пр.H3", finer(self.head.unit))
        return symbol.by(uncertainty.head_of_pressure, pressure, RHO, symbols.G)


def indexed(symbol: Symbol, index: str) -> Symbol:
    """With `index` added to the subscript, after a dot if there is one already: H_1, N_эл.1."""
    return symbol.at(f".{index}" if index and "_" in symbol.name else index)


def finer(unit: Unit) -> Unit:
    """For a part of an error: with a spare decimal."""
    return replace(unit, places=unit.places + 1)


@dataclass(frozen=True, kw_only=True)
class ByHand(Quantity):
    """A value that no one formula gives, such as a row's mean or a root. It is printed as printed numbers give it."""

    typed: float

    @classmethod
    def of(cls, symbol: Symbol, gather: Callable[[list[float]], float], row: Sequence[Quantity]) -> "ByHand":
        exact = gather([each.value for each in row])
        return cls(symbol, exact, typed=gather([float(each.printed) for each in row]))

    def _rounded(self) -> Decimal:
        return self.symbol(self.typed).printed
