"""Work 2: the network's resistance at two settings of the valve."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean, stdev

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation import numbers
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.stats import fitting, outliers, uncertainty
from reportgen.works.labs.quantities import RESISTANCE_UNIT, LabSymbols, Recomputed, finer
from reportgen.works.labs.result import Equation, Network, Resistance, Series
from reportgen.works.labs.screening import sample_of
from reportgen.works.labs.task import Lab

_FEWEST_FOR_A_SHAPE = 4


def _error(series: Series, values: Sequence[Quantity]) -> Step:
    """Work out the error of the mean S from the gauges' error at the largest flow and the scatter of the S_i."""
    flow = max((reading.flow for reading in series.readings), key=lambda flow: flow.value)
    largest = flow.named(flow.symbol.at(f"макс{series.index}"))
    part = finer(values[0].symbol.unit)
    gauges = series.curves["dp"].instrument
    instrument = Symbol(f"Δ_пр.S{series.index}", part).by(formulas.parabola_constant, gauges, largest, si=True)
    scatter = Recomputed.of(Symbol(f"s_S{series.index}", part), lambda row: stdev(row) if row[1:] else 0.0, values)
    count = Symbol("n").given(len(values))
    error = uncertainty.mean_error(instrument.value, scatter.value, count.value)
    unit = Unit(RESISTANCE_UNIT, places=max(numbers.places_for(error, 2), 0))
    return Symbol(f"ΔS_{series.index}", unit).by(uncertainty.mean_error, instrument, scatter, count)


def _is_square(task: Lab, series: Series) -> bool | None:
    """True if Δp = S·Q² fits the readings with no need of a linear term."""
    losses = series.curves["dp"]
    if not series.reliable or fitting.distinct_flows(losses.fit.points) < _FEWEST_FOR_A_SHAPE:
        return None
    return not outliers.needs_term(sample_of(task, [each.reading for each in losses.fitted], "dp"), power=1)


def _valve_resistance(series: Series, unit: Unit) -> Quantity | None:
    """The valve's own S: the mean of Δp_кл/Q²."""
    symbol = Symbol(f"S_кл{series.index}", unit)
    flowing = [reading for reading in series.readings if reading.flow.value]
    drops = [(each.valve.drop, each.flow) for each in flowing if each.valve and each.valve.drop]
    values = [symbol.by(formulas.parabola_constant, drop, flow) for drop, flow in drops]
    return Recomputed.of(symbol, fmean, values) if values else None


def _resistance(task: Lab, symbols: LabSymbols, series: Series) -> Resistance:
    values = [reading.resistance for reading in series.readings if reading.resistance]
    error = _error(series, values)
    sum_unit = replace(values[0].symbol.unit, figures=numbers.GIVEN_SIGNIFICANT)
    total = Recomputed.of(Symbol("ΣS_i", sum_unit), math.fsum, values)
    mean = Symbol(f"S_ср{series.index}", error.symbol.unit).by(formulas.ratio, total, Symbol("n").given(len(values)))
    valve = _valve_resistance(series, error.symbol.unit)
    share = None
    if valve and mean.printed > 0:
        share = symbols.percent.at(f"кл{series.index}").by(lambda part, whole: part / whole * 100, valve, mean)
    exceeds = valve is not None and valve.value > mean.value + error.value
    parabola = HeadCurve(partial(formulas.parabola, mean.value), 0, series.head.fit.span[1])
    equation = Equation(symbols.rise.at(f"сети{series.index}"), parabola, (0, 0, float(mean.printed)))
    return Resistance(mean, equation, error, _is_square(task, series), valve, share, exceeds)


def study_network(task: Lab, symbols: LabSymbols, *series: Series) -> Network:
    opened, throttled = (_resistance(task, symbols, each) for each in series)
    change = throttled.mean.value - opened.mean.value
    is_significant = abs(change) > math.hypot(opened.error.value, throttled.error.value)
    direction = int(math.copysign(1, change)) if is_significant else 0
    growth = None
    if direction > 0 and opened.mean.printed > 0:
        growth = Symbol("k", Unit("", places=1)).by(formulas.ratio, throttled.mean, opened.mean)
    return Network(opened, throttled, direction, growth)
