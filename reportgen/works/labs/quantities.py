"""The labs' symbols, each printed to no more figures than the instruments justify."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from reportgen.hydraulics import formulas
from reportgen.notation import numbers, units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.stats.uncertainty import Resolution
from reportgen.works.common.symbols import DENSITY, G
from reportgen.works.labs import rig

RHO = DENSITY.given(rig.DENSITY)
HOURLY = Unit("м³/ч")
RESISTANCE_UNIT = "Па/(м³/ч)²"
_MOST_PLACES = 3
_TWO_FIGURES_BELOW = 3  # an error that starts with 1 or 2 keeps a second figure
_SCALE_OF_PERCENT = 1e3  # a percentage that is negligible beside this is floating-point noise


def _places(error: float) -> int:
    """The decimal place of an error's last figure, which is also the last one worth printing of its value."""
    first = numbers.places_for(error, 1)
    return min(first + (error * 10**first < _TWO_FIGURES_BELOW), _MOST_PLACES)


def resolution(divisions: Mapping[str, float], key: str, gauges: int = 2) -> Resolution:
    """The rounding of a power (`key` is `N`), of a pressure rise (`dp`), or of any head."""
    if key == "N":
        return Resolution(divisions["N"])
    step = divisions["p"] if key == "dp" else rig.pressure_head(divisions["p"], RHO.value, G.value)
    return Resolution(step, gauges)


class LabSymbols:
    """The symbols for instruments with these scale divisions. A `key` is one of `Reading.values`."""

    def __init__(self, divisions: Mapping[str, float]) -> None:
        places = max(_places(resolution(divisions, "H").step), 1)
        self.divisions = divisions
        self.head = Symbol("H", Unit("м", places=places))
        self.flow = Symbol("Q", Unit(HOURLY.text, places=max(_places(divisions["Q"] / 2) - 1, 1)))
        self.power = Symbol("N_эл", Unit("Вт", places=max(numbers.places_for(divisions.get("N", 1.0), 1), 0)))
        self.useful = Symbol("N_пол", Unit("Вт", places=places - 1))
        self.efficiency = Symbol("η", Unit("", places=min(places + 1, _MOST_PLACES)))
        self.percent = Symbol("δ", Unit("%", places=min(places - 1, 1)))
        self.rise = Symbol("Δp", Unit("Па", places=0))

    def resistance(self, largest_flow: float) -> Symbol:
        """One reading's S, to the figures that the gauges give it at the series' largest flow."""
        return Symbol("S_i", Unit(RESISTANCE_UNIT, places=max(_places(self.divisions["p"] / largest_flow**2), 0)))

    def smoothed(self, key: str) -> Symbol:
        """The symbol for a fitted or averaged value."""
        if key == "dp":
            return Symbol("Δp", Unit("Па", places=self.error(key).unit.places + 1 - units.KILOPASCAL.power))
        return self.power if key == "N" else self.head

    def error(self, key: str) -> Symbol:
        """The symbol for a reading's total error."""
        if key == "dp":
            step = self.divisions["p"] / 10**units.KILOPASCAL.power
            return Symbol("Δ_Δp", replace(units.KILOPASCAL, places=max(_places(step), 0)))
        return Symbol("ΔN", self.power.unit) if key == "N" else Symbol("ΔH", self.head.unit)

    def instrument_error(self, key: str, gauges: int) -> Quantity:
        """Half a division for each dial that is read. Only the total head in series, H_3, takes four gauges."""
        if key in ("N", "dp"):
            limit = resolution(self.divisions, key, gauges).limit
            return Symbol("Δ_пр.N" if key == "N" else "Δ_пр.Δp", self.error(key).unit).given(limit)
        pressure = Symbol("Δ_пр.Δp", units.PASCAL).given(resolution(self.divisions, "dp", gauges).limit)
        symbol = Symbol("Δ_пр.H" if gauges == 2 else "Δ_пр.H3", finer(self.head.unit))
        return symbol.by(rig.pressure_head, pressure, RHO, G)

    def deviation(self, index: str, value: Quantity, expected: Quantity) -> Step:
        """Work out δ, the deviation of `value` from `expected` in per cent."""
        return self.percent.at(index).by(formulas.percent_change, value, expected).without_noise(_SCALE_OF_PERCENT)


def indexed(symbol: Symbol, index: str) -> Symbol:
    """Add `index` to the subscript, after a dot if there is a subscript already: H_1, N_эл.1."""
    return symbol.at(f".{index}" if index and "_" in symbol.name else index)


def finer(unit: Unit) -> Unit:
    """The same unit with one more decimal, for an intermediate value."""
    return replace(unit, places=unit.places + 1)


@dataclass(frozen=True, kw_only=True)
class Recomputed(Quantity):
    """A value with no printed formula, such as a mean or a root. It prints as a reader would get it: `from_printed`."""

    from_printed: float

    @classmethod
    def of(cls, symbol: Symbol, statistic: Callable[[list[float]], float], row: Sequence[Quantity]) -> "Recomputed":
        exact = statistic([each.value for each in row])
        return cls(symbol, exact, from_printed=statistic([float(each.printed) for each in row]))

    def _rounded(self) -> Decimal:
        return self.symbol(self.from_printed).printed
