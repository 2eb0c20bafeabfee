"""Work 2: the network's resistance at two settings of the valve."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean, stdev

from reportgen.hydraulics import formulas, outliers, uncertainty
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation import numbers
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.works.labs.equation import Equation
from reportgen.works.labs.measured import Series
from reportgen.works.labs.precision import RESISTANCE_UNIT, ByHand, Precision, finer
from reportgen.works.labs.result import Network, Resistance
from reportgen.works.labs.screening import SQUARE, track_of
from reportgen.works.labs.task import Lab

_FEWEST_FOR_A_SHAPE = 4
_LINEAR_TERM = 1


def _error(series: Series, values: Sequence[Quantity]) -> Step:
    """Of the mean S: the gauges' share where it is least, at the largest flow, and the scatter of the S_i."""
    flow = max((reading.flow for reading in series.readings), key=lambda flow: flow.value)
    largest = flow.named(flow.symbol.at(f"макс{series.index}"))
    part = finer(values[0].symbol.unit)
    gauges = series.traces["dp"].instrument
    instrument = Symbol(f"Δ_пр.S{series.index}", part).by(formulas.parabola_constant, gauges, largest, si=True)
    scatter = ByHand.of(Symbol(f"s_S{series.index}", part), lambda row: stdev(row) if row[1:] else 0.0, values)
    count = Symbol("n").given(len(values))
    error = uncertainty.mean_error(instrument.value, scatter.value, count.value)
    unit = Unit(RESISTANCE_UNIT, places=max(numbers.places_for(error, 2), 0))
    return Symbol(f"ΔS_{series.index}", unit).by(uncertainty.mean_error, instrument, scatter, count)


def _is_square(task: Lab, series: Series) -> bool | None:
    sound = [each.reading for each in series.traces["dp"].fitted]
    if not series.reliable or len({reading.flow.value for reading in sound}) < _FEWEST_FOR_A_SHAPE:
        return None
    return not outliers.needs_term(track_of(task, sound, "dp", SQUARE), _LINEAR_TERM)


def _valve_resistance(series: Series, unit: Unit) -> Quantity | None:
    """The mean of Δp_кл/Q²."""
    symbol = Symbol(f"S_кл{series.index}", unit)
    flowing = [reading for reading in series.readings if reading.flow.value]
    drops = [(each.valve.drop, each.flow) for each in flowing if each.valve and each.valve.drop]
    each = [symbol.by(formulas.parabola_constant, drop, flow) for drop, flow in drops]
    return ByHand.of(symbol, fmean, each) if each else None


def _percentage(part: float, whole: float) -> float:
    return part / whole * 100


def _resistance(task: Lab, series: Series) -> Resistance:
    precision = Precision(task.divisions)
    each = [reading.resistance for reading in series.readings if reading.resistance]
    error = _error(series, each)
    unit = error.symbol.unit
    total = ByHand.of(Symbol("ΣS_i", replace(each[0].symbol.unit, figures=numbers.GIVEN_SIGNIFICANT)), math.fsum, each)
    mean = Symbol(f"S_ср{series.index}", unit).by(formulas.ratio, total, Symbol("n").given(len(each)))
    valve = _valve_resistance(series, unit)
    share = None
    if valve and mean.printed > 0:
        share = precision.percent.at(f"кл{series.index}").by(_percentage, valve, mean)
    exceeds = valve is not None and valve.value > mean.value + error.value
    parabola = HeadCurve(partial(formulas.parabola, mean.value), 0, series.curve.high)
    equation = Equation(precision.rise.at(f"сети{series.index}"), parabola, (0, 0, float(mean.printed)))
    return Resistance(mean, equation, error, _is_square(task, series), valve, share, exceeds)


def study(task: Lab, series: Sequence[Series]) -> Network:
    opened, throttled = (_resistance(task, each) for each in series)
    change = throttled.mean.value - opened.mean.value
    is_plain = abs(change) > math.hypot(opened.error.value, throttled.error.value)
    direction = int(math.copysign(1, change)) if is_plain else 0
    growth = None
    if direction > 0 and opened.mean.printed > 0:
        growth = Symbol("k", Unit("", places=1)).by(formulas.ratio, throttled.mean, opened.mean)
    return Network(opened, throttled, direction, growth)
