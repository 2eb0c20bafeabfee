"""A series' curves, and the error of each reading."""

import math
from collections.abc import Mapping, Sequence

from reportgen.hydraulics import fitting, formulas, rig, uncertainty
from reportgen.hydraulics.curves import HeadCurve
from reportgen.hydraulics.fitting import XY, Fit
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.works.common import symbols
from reportgen.works.labs.equation import Equation
from reportgen.works.labs.measured import Doubt, Measured, Reading, Screening, Series, Trace
from reportgen.works.labs.precision import HOURLY, RHO, ByHand, Precision, finer, indexed
from reportgen.works.labs.readings import INDICES
from reportgen.works.labs.screening import SQUARE, law_powers
from reportgen.works.labs.task import Lab

_FEWEST_SOUND_FLOWS = 2
_SCATTERED_IN_PROPORTION = ("N", "dp")  # these span a wide range; a head's scatter is much the same all along
_OWN_INDICES = {"H1": "1.совм", "H2": "2.совм"}


def _curve(task: Lab, key: str, points: Sequence[XY]) -> Fit:
    if key == "dp":
        return fitting.fit(points, SQUARE)
    if key == "H" and task.work.study == "control":
        return fitting.fit(points, law_powers(task))
    return fitting.smooth(points)


def _trace(task: Lab, name: str, key: str, readings: Sequence[Reading], sound: Sequence[Reading]) -> Trace:
    precision = Precision(task.divisions)
    gauges = len(readings[0].pressures) if key == "H" else 2
    curve = _curve(task, key, [(reading.flow.value, reading.values[key].value) for reading in sound])
    instrument = precision.instrument_error(key, gauges)
    symbol, index = precision.symbol(key), _OWN_INDICES.get(key, INDICES[name])
    error = precision.error(key).at(index)
    least = precision.resolution(key, gauges).deviation  # readings that all round alike still scatter so much
    usual = Symbol(f"s_{symbol.name.partition('_')[0]}{index}", finer(error.unit))(max(curve.deviation, least))
    size = ByHand.of(indexed(symbol, "скв"), uncertainty.root_mean_square, [each.values[key] for each in sound])

    def scatter_at(value: Quantity) -> Quantity:
        if key not in _SCATTERED_IN_PROPORTION:
            return usual
        own = Symbol("s_i", usual.symbol.unit)
        scatter = curve.deviation * abs(value.value) / size.value if size.value else 0.0
        if min(scatter, curve.deviation) > least and value.value > 0:
            return own.by(formulas.scaled, usual, value, size)
        return own(max(scatter, least))

    def measured(reading: Reading) -> Measured:
        value = reading.values[key]
        return Measured(reading, value, error.by(uncertainty.reading_error, instrument, scatter_at(value)))

    every = tuple(map(measured, readings))
    fitted = tuple(every[reading.number - 1] for reading in sound)
    equation = Equation.of(indexed(indexed(symbol, index), "сгл"), HeadCurve(curve, *curve.span), curve.terms)
    return Trace(every, fitted, curve, equation, instrument, usual)


def _efficiency(task: Lab, traces: Mapping[str, Trace], reading: Reading) -> Measured:
    assert reading.efficiency
    head, power = traces["H"].of(reading), traces["N"].of(reading)
    flow_error = Symbol("ΔQ", HOURLY).given(task.divisions.flow.size / 2)
    symbol = Symbol(f"Δ{reading.efficiency.symbol.name}", reading.efficiency.symbol.unit)
    error: Quantity
    if reading.efficiency.printed > 0:
        operands = flow_error, reading.flow, head.error, head.value, power.error, power.value
        error = symbol.by(uncertainty.efficiency_error, reading.efficiency, *operands)
    else:  # with no flow or no head, there are no relative errors to add
        product = math.hypot(flow_error.value * head.value.value, reading.flow.value * head.error.value)
        error = symbol(rig.useful_power(RHO.value, symbols.G.value, 1, product) / power.value.value)
    return Measured(reading, reading.efficiency, error)


def series_of(task: Lab, name: str, readings: tuple[Reading, ...], screening: Screening) -> Series:
    held = [reading for reading in readings if reading.number not in screening.beyond]
    sound = [reading for reading in held if reading.number not in screening.doubtful]
    mostly_swapped = 2 * len(screening.doubts.get(Doubt.SWAPPED_GAUGES, ())) > len(readings)
    has_a_curve = len({reading.flow.value for reading in sound}) >= _FEWEST_SOUND_FLOWS
    reliable = len(sound) == len(held) or (has_a_curve and not mostly_swapped)
    keys = [key for key in readings[0].values if key not in ("eta", "dp")]
    if task.work.study == "network":
        keys.append("dp")
    traces = {key: _trace(task, name, key, readings, sound if reliable else held) for key in keys}
    efficiencies = tuple(_efficiency(task, traces, reading) for reading in readings if reading.efficiency)
    return Series(name, INDICES[name], readings, screening, reliable, traces, efficiencies)
