"""Work 3: the similarity laws."""

import math
from collections.abc import Sequence
from statistics import fmean

from reportgen.hydraulics import formulas, rig
from reportgen.hydraulics.combined import HeadCurve
from reportgen.hydraulics.roots import Function
from reportgen.notation.quantity import Quantity
from reportgen.works import symbols
from reportgen.works.labs.comparison import Reference, all_hold, compare, deviation
from reportgen.works.labs.measured import Reading, Series
from reportgen.works.labs.precision import RHO, Precision
from reportgen.works.labs.result import Comparison, Row, Similarity
from reportgen.works.labs.task import Lab

_SPEED_RATIO_ERROR = 0.01  # the speeds are set on the pump, not measured


def _carried_row(precision: Precision, reading: Reading, old: Quantity, new: Quantity) -> Row:
    assert reading.power
    flow = precision.flow.at("2.теор").by(formulas.scaled, reading.flow, new, old)
    head = precision.head.at("2.теор").by(formulas.scaled_by_square, reading.head, new, old)
    power = precision.power.at(".2.теор").by(formulas.scaled_by_cube, reading.power, new, old)
    useful = precision.useful.at(".2.теор").by(rig.useful_power, RHO, symbols.G, flow, head)
    efficiency = precision.efficiency.at("2.теор").by(formulas.ratio, useful, power)
    return {"Q": flow, "H": head, "N": power, "N_useful": useful, "eta": efficiency}


def carried_curve(series: Series, key: str, ratio: float) -> HeadCurve:
    """One of the series' fitted curves at `ratio` times its speed."""
    curve: Function = series.efficiency if key == "eta" else series.traces[key].curve
    low, high = series.head.curve.span
    return HeadCurve(formulas.carried(curve, ratio, rig.SPEED_EXPONENTS[key]), ratio * low, ratio * high)


def study(task: Lab, series: Sequence[Series]) -> Similarity:
    first, second = series
    precision = Precision(task.divisions)
    old, new = (symbols.SPEED.at(str(number)).given(speed) for number, speed in task.speeds.items())
    ratio = new.value / old.value

    def compared(key: str) -> Comparison:
        source, factor = first.traces[key], ratio ** rig.SPEED_EXPONENTS[key]
        curve = carried_curve(first, key, ratio)
        usual = fmean(each.value.value for each in source.fitted)
        instrument = math.hypot(source.instrument.value, rig.SPEED_EXPONENTS[key] * _SPEED_RATIO_ERROR * usual)
        reference = Reference(curve, "теор", factor * instrument, factor * source.scatter.value)
        return compare(precision, second.traces[key], reference, key, first.reliable and second.reliable)

    head, power = compared("H"), compared("N")
    efficiency = deviation(precision, "η", second.efficiencies, Reference(carried_curve(first, "eta", ratio), "теор"))
    rows = tuple(_carried_row(precision, reading, old, new) for reading in first.readings)
    return Similarity((old, new), rows, head, power, efficiency, law=all_hold([head.holds, power.holds]))
