"""Work 3: the similarity laws."""

from collections.abc import Sequence
from statistics import fmean

from reportgen.hydraulics import formulas, rig, uncertainty
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.works.common import symbols
from reportgen.works.labs.comparison import Reference, all_hold, compare, deviation
from reportgen.works.labs.equation import Equation, efficiency_from
from reportgen.works.labs.measured import Reading, Series, Trace
from reportgen.works.labs.precision import RHO, ByHand, Precision, finer, indexed
from reportgen.works.labs.result import Comparison, Row, Similarity
from reportgen.works.labs.task import Lab

_SPEED_RATIO_ERROR = 0.01  # the speeds are set on the pump, not measured
_SCALINGS = {"H": formulas.scaled_by_square, "N": formulas.scaled_by_cube}


def _carried_row(precision: Precision, reading: Reading, old: Quantity, new: Quantity) -> Row:
    assert reading.power
    flow = precision.flow.at("2.теор").by(formulas.scaled, reading.flow, new, old)
    head = precision.head.at("2.теор").by(formulas.scaled_by_square, reading.head, new, old)
    power = precision.power.at(".2.теор").by(formulas.scaled_by_cube, reading.power, new, old)
    useful = precision.useful.at(".2.теор").by(rig.useful_power, RHO, symbols.G, flow, head)
    efficiency = precision.efficiency.at("2.теор").by(formulas.ratio, useful, power)
    return {"Q": flow, "H": head, "N": power, "N_useful": useful, "eta": efficiency}


def _reference(key: str, source: Trace, equation: Equation, old: Quantity, new: Quantity) -> Reference:
    """The first speed's errors are carried as its values are. That of the speeds' ratio adds to the instruments'."""
    scaled, share = _SCALINGS[key], rig.SPEED_EXPONENTS[key] * _SPEED_RATIO_ERROR

    def carried_error(instrument: float, mean: float, new: float, old: float) -> float:
        return scaled(uncertainty.in_quadrature(instrument, share * mean), new, old)

    values = [each.value for each in source.fitted]
    mean = ByHand.of(indexed(values[0].symbol, "ср"), fmean, values)
    unit = finer(equation.symbol.unit)
    instrument = Symbol(f"Δ_пр.{key}.теор", unit).by(carried_error, source.instrument, mean, new, old)
    scatter = Symbol(f"s_{key}.теор", unit).by(scaled, source.scatter, new, old)
    return Reference(equation.exact, equation.at, (instrument, scatter), (instrument, scatter))


def study(task: Lab, series: Sequence[Series]) -> Similarity:
    first, second = series
    precision = Precision(task.divisions)
    old, new = (symbols.SPEED.at(str(number)).given(speed) for number, speed in task.speeds.items())
    ratio = new.value / old.value
    equations = {
        key: first.traces[key].equation.carried(
            indexed(precision.symbol(key), "теор.сгл"), ratio, rig.SPEED_EXPONENTS[key]
        )
        for key in _SCALINGS
    }

    def compared(key: str) -> Comparison:
        reference = _reference(key, first.traces[key], equations[key], old, new)
        return compare(precision, second.traces[key], reference, key, first.reliable and second.reliable)

    def efficiency_at(flow: Quantity) -> Quantity:
        symbol = precision.efficiency.at("теор.сгл")
        return efficiency_from(symbol, flow, equations["H"].at(flow), equations["N"].at(flow))

    head, power = compared("H"), compared("N")
    efficiency = deviation(precision, "η", second.efficiencies, Reference(equations["H"].exact, efficiency_at))
    rows = tuple(_carried_row(precision, reading, old, new) for reading in first.readings)
    return Similarity((old, new), rows, equations, head, power, efficiency, law=all_hold([head.holds, power.holds]))
