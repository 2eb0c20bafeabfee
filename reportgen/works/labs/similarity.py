"""Work 3: the similarity laws. The series at the `old` speed is scaled to the `new` one and compared with that."""

from statistics import fmean

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.stats import uncertainty
from reportgen.works.common.symbols import SPEED, G
from reportgen.works.labs import rig
from reportgen.works.labs.comparison import Reference, all_hold, compare, deviations, efficiency_from
from reportgen.works.labs.quantities import RHO, LabSymbols, Recomputed, finer, indexed
from reportgen.works.labs.result import Comparison, Equation, MeasuredCurve, Reading, Row, Series, Similarity
from reportgen.works.labs.task import Lab

_SPEED_RATIO_ERROR = 0.01  # the speeds are set on the pump, not measured
_SCALINGS = {"H": formulas.scaled_by_square, "N": formulas.scaled_by_cube}


def _scaled_row(symbols: LabSymbols, reading: Reading, old: Quantity, new: Quantity) -> Row:
    """Formulas 2.7–2.11 for one reading."""
    flow = symbols.flow.at("2.теор").by(formulas.scaled, reading.flow, new, old)
    head = symbols.head.at("2.теор").by(formulas.scaled_by_square, reading.head, new, old)
    power = symbols.power.at(".2.теор").by(formulas.scaled_by_cube, reading.values["N"], new, old)
    useful = symbols.useful.at(".2.теор").by(rig.useful_power, RHO, G, flow, head)
    efficiency = symbols.efficiency.at("2.теор").by(formulas.ratio, useful, power)
    return {"Q": flow, "H": head, "N": power, "N_useful": useful, "eta": efficiency}


def _scaled_equation(symbols: LabSymbols, key: str, source: Equation, ratio: float) -> Equation:
    exact, exponent = source.exact, rig.SPEED_EXPONENTS[key]
    curve = HeadCurve(formulas.carried(exact.head, ratio, exponent), ratio * exact.low, ratio * exact.high)
    terms = (term * ratio ** (exponent - power) for power, term in enumerate(source.terms))
    return Equation.of(indexed(symbols.smoothed(key), "теор.сгл"), curve, terms)


def _theory(key: str, source: MeasuredCurve, equation: Equation, old: Quantity, new: Quantity) -> Reference:
    """The scaled curve with its errors, which scale as its values do. The speeds' error adds to the instruments'."""
    scaled, share = _SCALINGS[key], rig.SPEED_EXPONENTS[key] * _SPEED_RATIO_ERROR

    def scaled_error(instrument: float, mean: float, new: float, old: float) -> float:
        return scaled(uncertainty.in_quadrature(instrument, share * mean), new, old)

    values = [each.value for each in source.fitted]
    mean = Recomputed.of(indexed(values[0].symbol, "ср"), fmean, values)
    unit = finer(equation.symbol.unit)
    instrument = Symbol(f"Δ_пр.{key}.теор", unit).by(scaled_error, source.instrument, mean, new, old)
    scatter = Symbol(f"s_{key}.теор", unit).by(scaled, source.scatter, new, old)
    return Reference(equation.exact, equation.at, (instrument, scatter), (instrument, scatter))


def study_similarity(task: Lab, symbols: LabSymbols, first: Series, second: Series) -> Similarity:
    old, new = (SPEED.at(str(number)).given(speed) for number, speed in task.speeds.items())
    ratio = new.value / old.value
    equations = {key: _scaled_equation(symbols, key, first.curves[key].equation, ratio) for key in _SCALINGS}

    def compared(key: str) -> Comparison:
        theory = _theory(key, first.curves[key], equations[key], old, new)
        return compare(symbols, key, second.curves[key], theory, first.reliable and second.reliable)

    def efficiency_at(flow: Quantity) -> Quantity:
        symbol = symbols.efficiency.at("теор.сгл")
        return efficiency_from(symbol, flow, equations["H"].at(flow), equations["N"].at(flow))

    head, power = compared("H"), compared("N")
    efficiency = deviations(symbols, "η", second.efficiencies, Reference(equations["H"].exact, efficiency_at))
    rows = tuple(_scaled_row(symbols, reading, old, new) for reading in first.readings)
    return Similarity(rows, equations, head, power, efficiency, law=all_hold([head.holds, power.holds]))
