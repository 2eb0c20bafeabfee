"""Works 1, 7 and 8: one pump's curves, at a fixed speed or under a control law, and against the maker's catalogue."""

import math
from collections.abc import Callable

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import HeadCurve, Pchip
from reportgen.hydraulics.roots import spaced
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.stats import fitting, uncertainty
from reportgen.works.labs import rig
from reportgen.works.labs.comparison import FEWEST_COMPARED, Reference, all_hold, compare, efficiency_from
from reportgen.works.labs.quantities import LabSymbols, indexed, resolution
from reportgen.works.labs.result import (
    CatalogueCheck,
    Comparison,
    Control,
    Equation,
    MeasuredCurve,
    PumpCurves,
    Series,
    SetHead,
    Trend,
)
from reportgen.works.labs.task import Lab

_FLOWS_SEARCHED = 201
_MAXIMUM_STARTS_ABOVE = 1.2  # times the controlled head
_WIDEST_SCATTER = 0.1  # of the head, on top of the gauges' error
_LEAST_RISE = 0.25  # of the head: a line that surely rises by less is not the law of work 8
_START_OF_THE_LINE = 0.5  # of the set head, as Wilo's manuals give it for this mode


def _trend(
    symbol: Symbol,
    measured: MeasuredCurve,
    value_at: Callable[[Quantity, Symbol], Quantity] | None = None,
    error: Quantity | None = None,
) -> Trend:
    """Compare a curve's values at the ends of the fitted readings. The curve and the error default to `measured`'s."""
    value_at, error = value_at or measured.equation.at, error or measured.error
    flows = sorted((each.reading.flow for each in measured.fitted), key=lambda flow: flow.value)
    start, end = value_at(flows[0], indexed(symbol, "нач")), value_at(flows[-1], indexed(symbol, "кон"))
    change = end.printed - start.printed
    direction = int(math.copysign(1, change)) if abs(change) > error.printed else 0
    return Trend((flows[0], flows[-1]), start, end, error, direction)


def _catalogue(task: Lab, symbols: LabSymbols, main: Series, held_head: float = math.inf) -> CatalogueCheck | None:
    """Compare with the maker's curves. If they start well above a regulator's `held_head`, they are maximum curves."""
    if not task.catalogue:
        return None
    columns, flows = task.catalogue, task.catalogue["Q"]
    is_maximum = columns["H"][0] > _MAXIMUM_STARTS_ABOVE * held_head
    curves = {key: Pchip(flows, columns[key]) for key in ("H", "N") if key in columns}
    rated = {key: indexed(symbols.smoothed(key), "пасп") for key in curves}

    def compared(key: str) -> Comparison:
        curve = HeadCurve(curves[key], flows[0], flows[-1])
        reference = Reference(curve, lambda flow: rated[key](curve.head(flow.value)))
        only = [main.curves[key].all[number - 1] for number in main.screening.uncontrolled] if is_maximum else None
        return compare(symbols, key, main.curves[key], reference, main.reliable, only)

    points = tuple(
        {"Q": symbols.flow.given(flow).among(flows)}
        | {key: rated[key].given(columns[key][row]).among(columns[key]) for key in curves}
        for row, flow in enumerate(flows)
    )
    return CatalogueCheck(points, curves, {key: compared(key) for key in curves}, is_maximum)


def study_curves(task: Lab, symbols: LabSymbols, main: Series) -> PumpCurves:
    """Work 1: find the best efficiency point."""
    span = main.head.fit.span
    best = HeadCurve(main.efficiency, *span).falling().low
    nearest = min(main.head.fitted, key=lambda each: abs(each.reading.flow.value - best))
    measured = main.efficiencies[nearest.reading.number - 1]
    least = main.efficiency(best) - measured.error.value
    near_best = [best, *(flow for flow in spaced(*span, _FLOWS_SEARCHED) if main.efficiency(flow) >= least)]
    flow = symbols.flow.at("опт")(best)
    head = main.head.equation.at(flow, symbols.head.at("опт"))
    power = main.power.equation.at(flow, symbols.power.at(".опт"))
    return PumpCurves(
        flow=flow,
        head=head,
        power=power,
        efficiency=efficiency_from(symbols.efficiency.at("макс"), flow, head, power),
        nearest=measured,
        best_range=(symbols.flow(min(near_best)), symbols.flow(max(near_best))),
        at_the_edge=best in span,
        trends={"H": _trend(symbols.head, main.head), "N": _trend(symbols.power, main.power)},
        catalogue=_catalogue(task, symbols, main),
    )


def _line_error(head: MeasuredCurve, scatter: float, leverage: float, index: str) -> Step:
    """The error of a value read from a fitted line, whose variance is `leverage` times one reading's."""
    own = Symbol(f"s_{index}", head.scatter.symbol.unit)(scatter * math.sqrt(leverage))
    return head.error.symbol.at(index).by(uncertainty.fitted_error, head.instrument, own)


def _sloping_line(symbols: LabSymbols, head: MeasuredCurve) -> tuple[Equation, Step]:
    """Fit a line to the controlled heads. Return it, and the error of the difference between its two ends."""
    line = fitting.fit(head.fit.points, fitting.LINE)
    flows = [flow for flow, _ in line.points]
    middle = sum(flows) / len(flows)
    spread = sum((flow - middle) ** 2 for flow in flows)
    leverage = (max(flows) - min(flows)) ** 2 / spread if spread else 0.0
    scatter = max(line.deviation, resolution(symbols.divisions, "H").deviation)
    equation = Equation.of(symbols.head.at("лин"), HeadCurve(line, *line.span), line.terms)
    return equation, _line_error(head, scatter, leverage, "разн")


def _has_its_shape(change: Trend, should_rise: bool) -> bool | None:
    """True if the head is level, or rises if it should. None if the error is too large to tell a rise from a level."""
    if not should_rise:
        return change.direction == 0
    if change.direction:
        return change.direction > 0
    most = change.end.value - change.start.value + change.error.value
    return False if most < _LEAST_RISE * change.end.value else None


def _set_head(
    symbols: LabSymbols, setting: float, head: MeasuredCurve, top: Quantity, next_flow: Quantity | None
) -> SetHead:
    """Compare the law's head at the largest controlled flow, `top`, with the head that was set."""
    law = head.fit
    wanted = symbols.head.at("зад").given(setting)
    error = _line_error(head, head.scatter.value, law.leverage(law.span[1]), top.symbol.name.partition("_")[2])
    within = abs(top.printed - wanted.printed) <= error.printed
    unreached = False
    if not within and top.value < setting and law.slope(0) > 0:
        # The line goes on past its last reading, but not past the first one on the maximum curve.
        has_room = next_flow is None or law(next_flow.value) + error.value >= setting
        start_error = max(head.instrument.value, 2 * head.scatter.value * math.sqrt(law.leverage(0)))
        unreached = has_room and law(0) >= _START_OF_THE_LINE * setting - start_error
    return SetHead(wanted, symbols.deviation("H", top, wanted), error, within or unreached, unreached)


def _shortfall(start: Quantity, slope: Quantity | None, flow: Quantity, head: Quantity) -> Step:
    """Work out how far a reading lies below the control law."""
    symbol = Symbol("d_макс", start.symbol.unit)
    if not slope:
        return symbol.by(formulas.difference, start, head)
    return symbol.by(lambda h0, k, q, h: rig.control_line(h0, k, q) - h, start, slope, flow, head)


def study_control(task: Lab, symbols: LabSymbols, main: Series) -> Control:
    """Works 7 and 8: test whether the pump holds its head constant, or lowers it with the flow."""
    head, law = main.head, main.head.fit
    rises = len(law.terms) > 1
    by_flow = [each.reading for each in sorted(head.all, key=lambda each: each.point)]
    beyond = [reading for reading in by_flow if reading.number in main.screening.uncontrolled]
    next_flow = beyond[0].flow if beyond else None
    start = symbols.head.at("0" if rises else "ср")(law.terms[0])
    slope = Symbol("k", Unit("м/(м³/ч)", figures=symbols.head.unit.places + 1))(law.slope(0)) if rises else None
    line, change_error = _sloping_line(symbols, head)

    def head_at(flow: Quantity, symbol: Symbol) -> Quantity:
        return symbol.by(rig.control_line, start, slope, flow) if slope else line.at(flow, symbol)

    change = _trend(symbols.head, head, head_at, change_error)
    limit = change.flows[1].named(symbols.flow.at("гр"))
    top = head_at(limit, symbols.head.at("гр")) if slope else start
    is_steady = law.deviation <= math.hypot(head.instrument.value, _WIDEST_SCATTER * top.value)
    can_be_judged = main.reliable and fitting.distinct_flows(law.points) >= FEWEST_COMPARED
    has_its_shape = _has_its_shape(change, rises) if can_be_judged else None
    set_head = _set_head(symbols, task.set_head, head, top, next_flow) if task.set_head else None
    verdict = all_hold([has_its_shape, is_steady, set_head.agrees if set_head else None]) if can_be_judged else None
    return Control(
        start=start,
        slope=slope,
        line=None if rises else line,
        limit=limit,
        top=top,
        scatter=Symbol("σ_H", symbols.head.unit)(law.rms_residual),
        is_steady=is_steady,
        next_flow=next_flow,
        shortfall=_shortfall(start, slope, beyond[-1].flow, beyond[-1].head) if beyond else None,
        trends={"H": change, "N": _trend(symbols.power, main.power)},
        has_its_shape=has_its_shape,
        set_head=set_head,
        catalogue=_catalogue(task, symbols, main, max(task.set_head or 0, top.value)),
        law=None if verdict and has_its_shape is None else verdict,
    )
