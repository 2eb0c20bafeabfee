"""Works 7 and 8: a pump that holds its head constant, or lowers it with the flow."""

import math
from collections.abc import Sequence

from reportgen.hydraulics import fitting, formulas, rig, uncertainty
from reportgen.hydraulics.curves import HeadCurve
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.works.labs.comparison import FEWEST_COMPARED, all_hold, fitted_trend, trend
from reportgen.works.labs.equation import Equation
from reportgen.works.labs.maker import against_the_maker
from reportgen.works.labs.measured import Measured, Series, Trace
from reportgen.works.labs.precision import Precision
from reportgen.works.labs.result import Control, SetHead, Trend
from reportgen.works.labs.task import Lab

_WIDEST_SCATTER = 0.1  # of the head, on top of the gauges' error
_LEAST_RISE = 0.25  # of the head: a line that surely rises by less is not the law of work 8
_START_OF_THE_LINE = 0.5  # of the set head, as Wilo's manuals give it for this mode
_SCALE_OF_PERCENT = 1e3


def _error(trace: Trace, scatter: float, leverage: float, index: str) -> Step:
    """Of a number read from a fitted curve, whose variance is `leverage` times one reading's."""
    own = Symbol(f"s_{index}", trace.scatter.symbol.unit)(scatter * math.sqrt(leverage))
    return trace.error.symbol.at(index).by(uncertainty.fitted_error, trace.instrument, own)


def _head_trend(precision: Precision, trace: Trace, start: Quantity, slope: Quantity | None) -> tuple[Trend, Equation]:
    """Along a straight line through the controlled readings, which in work 7 ought to be level."""
    line = fitting.fit(trace.curve.points, fitting.LINE)
    equation = Equation.of(precision.head.at("лин"), HeadCurve(line, *line.span), line.terms)
    flows = [flow for flow, _ in line.points]
    middle = sum(flows) / len(flows)
    spread = sum((flow - middle) ** 2 for flow in flows)
    leverage = (max(flows) - min(flows)) ** 2 / spread if spread else 0.0
    scatter = max(line.deviation, precision.resolution("H").deviation)

    def head_at(flow: Quantity, symbol: Symbol) -> Quantity:
        return symbol.by(rig.straight, start, slope, flow) if slope else equation.at(flow, symbol)

    return trend(trace, precision.head, head_at, _error(trace, scatter, leverage, "разн")), equation


def _has_its_shape(change: Trend, rises: bool) -> bool | None:
    """None where the readings cannot tell the line of work 8 from a level one."""
    if not rises:
        return change.direction == 0
    if change.direction:
        return change.direction > 0
    most = change.end.value - change.start.value + change.error.value
    return False if most < _LEAST_RISE * change.end.value else None


def _is_short_by_design(wanted: float, trace: Trace) -> bool:
    """Whether a line that has not reached the set head starts where one that is on its way there would."""
    law = trace.curve
    start_error = trace.scatter.value * math.sqrt(law.leverage(0))
    return law(0) >= _START_OF_THE_LINE * wanted - max(trace.instrument.value, 2 * start_error)


def _set_head(task: Lab, trace: Trace, top: Quantity, next_flow: Quantity | None) -> SetHead | None:
    if not task.set_head:
        return None
    precision, law = Precision(task.divisions), trace.curve
    wanted = precision.head.at("зад").given(task.set_head)
    deviation = precision.percent.at("H").by(formulas.percent_change, top, wanted).without_noise(_SCALE_OF_PERCENT)
    error = _error(trace, trace.scatter.value, law.leverage(law.span[1]), top.symbol.name.partition("_")[2])
    within = abs(top.printed - wanted.printed) <= error.printed
    unreached = False
    if not within and top.value < wanted.value and law.slope(0) > 0:
        # The line goes on past its last reading, but not past the first one on the maximum curve.
        has_room = next_flow is None or law(next_flow.value) + error.value >= wanted.value
        unreached = has_room and _is_short_by_design(wanted.value, trace)
    return SetHead(wanted, deviation, error, within or unreached, unreached)


def _shortfall(precision: Precision, start: Quantity, slope: Quantity | None, last: Measured) -> Step:
    """How far a reading lies below the law."""
    symbol = Symbol("d_макс", precision.head.unit)
    if not slope:
        return symbol.by(formulas.difference, start, last.value)
    operands = start, slope, last.reading.flow, last.value
    return symbol.by(lambda start, slope, flow, head: rig.straight(start, slope, flow) - head, *operands)


def study(task: Lab, series: Sequence[Series]) -> Control:
    (main,) = series
    precision, trace, law = Precision(task.divisions), main.head, main.head.curve
    rises = len(law.terms) > 1
    by_flow = sorted(trace.all, key=lambda each: each.point)
    beyond = [each for each in by_flow if each.reading.number in main.screening.beyond]
    next_flow = beyond[0].reading.flow if beyond else None
    start = precision.head.at("0" if rises else "ср")(law.terms[0])
    slope = Symbol("k", Unit("м/(м³/ч)", figures=precision.head.unit.places + 1))(law.slope(0)) if rises else None
    change, line = _head_trend(precision, trace, start, slope)
    limit = change.flows[1].named(precision.flow.at("гр"))
    top = precision.head.at("гр").by(rig.straight, start, slope, limit) if slope else start
    is_steady = law.deviation <= math.hypot(trace.instrument.value, _WIDEST_SCATTER * top.value)
    can_be_judged = main.reliable and fitting.distinct_flows(law.points) >= FEWEST_COMPARED
    has_its_shape = _has_its_shape(change, rises) if can_be_judged else None
    set_head = _set_head(task, trace, top, next_flow)
    verdict = all_hold([has_its_shape, is_steady, set_head.agrees if set_head else None]) if can_be_judged else None
    return Control(
        start=start,
        slope=slope,
        line=None if rises else line,
        limit=limit,
        top=top,
        scatter=Symbol("σ_H", precision.head.unit)(law.scatter),
        is_steady=is_steady,
        next_flow=next_flow,
        shortfall=_shortfall(precision, start, slope, beyond[-1]) if beyond else None,
        trends={"H": change, "N": fitted_trend(precision.power, main.power)},
        has_its_shape=has_its_shape,
        set_head=set_head,
        maker=against_the_maker(task, main, max(task.set_head or 0, top.value)),
        law=None if verdict and has_its_shape is None else verdict,
    )
