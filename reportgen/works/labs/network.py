"""Work 2: the network's resistance at two settings of the valve."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean, stdev

from reportgen.hydraulics import formulas, outliers, uncertainty
from reportgen.notation import numbers
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import Unit
from reportgen.works.labs.measured import Series
from reportgen.works.labs.precision import RESISTANCE_UNIT, Gathered, Precision
from reportgen.works.labs.result import Network, Resistance
from reportgen.works.labs.screening import SQUARE, track_of
from reportgen.works.labs.task import Lab

_FEWEST_FOR_A_SHAPE = 4
_LINEAR_TERM = 1


def _error(series: Series, values: Sequence[float]) -> float:
    """Of the mean S: the gauges' share where it is least, at the largest flow, and the scatter of the S_i."""
    largest_flow = max(reading.flow.value for reading in series.readings)
    instrument = formulas.parabola_constant(series.traces["dp"].instrument.value, largest_flow)
    return uncertainty.mean_error(instrument, stdev(values) if len(values) > 1 else 0.0, len(values))


def _is_square(task: Lab, series: Series) -> bool | None:
    sound = [each.reading for each in series.traces["dp"].fitted]
    if not series.reliable or len({reading.flow.value for reading in sound}) < _FEWEST_FOR_A_SHAPE:
        return None
    return not outliers.needs_term(track_of(task, sound, "dp", SQUARE), _LINEAR_TERM)


def _valve_resistance(series: Series) -> float | None:
    flowing = [reading for reading in series.readings if reading.flow.value]
    drops = [(each.valve.drop, each.flow) for each in flowing if each.valve and each.valve.drop]
    return fmean(formulas.parabola_constant(drop.value, flow.value) for drop, flow in drops) if drops else None


def _resistance(task: Lab, series: Series) -> Resistance:
    precision = Precision(task.divisions)
    each = [reading.resistance for reading in series.readings if reading.resistance]
    error = _error(series, [resistance.value for resistance in each])
    unit = Unit(RESISTANCE_UNIT, places=max(numbers.places_for(error, 2), 0))
    total = Gathered.of(
        Symbol("ΣS_i", replace(each[0].symbol.unit, figures=numbers.GIVEN_SIGNIFICANT)), math.fsum, each
    )
    mean = Symbol(f"S_ср{series.index}", unit).by(formulas.ratio, total, Symbol("n").given(len(each)))
    valve = _valve_resistance(series)
    share: Quantity | None = None
    if valve is not None and mean.value > 0:
        share = precision.percent(100 * valve / mean.value)
    exceeds = valve is not None and valve > mean.value + error
    return Resistance(mean, Symbol("ΔS", unit)(error), _is_square(task, series), share, exceeds)


def study(task: Lab, series: Sequence[Series]) -> Network:
    opened, throttled = (_resistance(task, each) for each in series)
    change = throttled.mean.value - opened.mean.value
    is_plain = abs(change) > math.hypot(opened.error.value, throttled.error.value)
    direction = int(math.copysign(1, change)) if is_plain else 0
    growth = None
    if direction > 0 and opened.mean.printed > 0:
        growth = Symbol("k", Unit("", places=1)).by(formulas.ratio, throttled.mean, opened.mean)
    return Network(opened, throttled, direction, growth)
