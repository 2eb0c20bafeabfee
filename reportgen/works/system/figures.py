"""An installation's figures: its scheme, each addition of curves, point A and the regulation."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Gap, Line
from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import Pchip, Polynomial
from reportgen.hydraulics.pipes import Element
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.roots import Function, spaced
from reportgen.hydraulics.stations import Station, shares
from reportgen.notation.quantity import Quantity
from reportgen.works.base import Point
from reportgen.works.common.charts import LITRES, head_chart, in_flow_unit, in_litres, litres, regime, sampled, value_of
from reportgen.works.system.pumping import pump_term
from reportgen.works.system.result import (
    Addition,
    Delivery,
    Joining,
    Profile,
    PumpPoint,
    Regime,
    Solution,
    SpeedControl,
    Term,
    ThrottleControl,
)
from reportgen.works.system.scheme import scheme
from reportgen.works.system.task import Centrifugal, centrifugals

_TERM_LINES = Line.FINE, Line.CHAIN, Line.DOUBLE_CHAIN, Line.DOTTED, Line.GUIDE
_PAST_THE_FLOW = 1.3  # where a chart with no pump's table ends
_DIMENSION_PLACE = 0.02  # from the head axis, as a share of the flow axis
_MOST_VALUES = 2  # pumps whose own values are written on a figure; those of more are left to the table
_ONE_CURVE_HEIGHT = 330.0  # points: with no pump, nothing is constructed on the chart
_PROFILE_MARGIN = 0.03  # of each axis, so that a step at an end stands clear of the frame
_NOISE = 1e-6
_GROUP_SAMPLES = 81  # the curve of pumps in parallel has corners


def _label(*terms: Term) -> str:
    return ", ".join(f"${term.head.name}$" for term in terms)


def _plotted(value: Quantity) -> float:
    """A head in m, or a flow in l/s."""
    return litres(value) if value.symbol.name.startswith("Q") else value.shown


def _marks(addition: Addition) -> list[list[XY]]:
    """The table's points on each term's curve, and then on the sum's."""
    rows = zip(*((*column.terms, column.total) for column in addition.columns), strict=True)
    common = [_plotted(column.common) for column in addition.columns]
    pairs = ([(at, _plotted(cell)) for at, cell in zip(common, row, strict=True)] for row in rows)
    return [row if addition.joining is Joining.SERIES else [(y, x) for x, y in row] for row in pairs]


def _add_construction(chart: Chart, addition: Addition) -> None:
    """Draw the line along which the worked example adds, up to the sum's point."""
    example = addition.example
    is_upright = addition.joining is Joining.SERIES
    values = [0.0, *(_plotted(cell) for cell in (*example.terms, example.total))]
    ends = [(_plotted(example.common), value) for value in (min(values), max(values))]
    chart.curves.append(Curve("", Line.GUIDE, ends if is_upright else [(y, x) for x, y in ends]))


def _pipe_sum(addition: Addition) -> Chart:
    rows = _marks(addition)
    flows, heads = zip(*(mark for marks in rows for mark in marks), strict=True)
    chart = head_chart(max(flows) / LITRES, heads)
    if min(flows) < 0:
        chart.x = Scale.covering(chart.x.title, min(flows), max(flows), chart.x.count + 1)
    lines = [*_TERM_LINES[: len(addition.terms)], Line.DASHED]
    for term, line, marks in zip((*addition.terms, addition.total), lines, rows, strict=True):
        assert isinstance(term.owner, Element)
        points = sampled(term.owner.head, marks[0][0] / LITRES, marks[-1][0] / LITRES)
        chart.curves.append(Curve(_label(term), line, points, [mark for mark in marks if any(mark)]))
    _add_construction(chart, addition)
    return chart


def _is_tabulated(group: Station, flow: float) -> bool:
    """Whether no pump that works is to the left of its table."""
    working = [share for share in shares(group, flow) if not share.shut] or shares(group, flow)
    return all(share.flow >= share.pump.span[0] * (1 - _NOISE) for share in working)


def _pump_curve(station: Station, label: str, line: Line, where: float = 0.3, efficiency: bool = False) -> Curve:
    """The curve through a pump's or a group's table, continued past it where the task allows."""
    if not isinstance(station, Pump):
        flows = sorted({*spaced(*station.span, _GROUP_SAMPLES), *station.flows})
        known = [flow for flow in flows if _is_tabulated(station, flow)]
        return Curve(label, line, in_litres((flow, station.head(flow)) for flow in known), where=where)
    table, (least, most) = station.efficiency if efficiency else station.head, station.span
    past = [sampled(table, start, end) for start, end in ((least, table.xs[0]), (table.xs[-1], most)) if start < end]
    marks = [] if isinstance(table, Polynomial) else in_litres(zip(table.xs, table.ys, strict=True))
    points = [(flow, value) for flow, value in sampled(table, table.xs[0], table.xs[-1]) if value > -_NOISE]
    return Curve(label, line, points, marks, past, efficiency, where)


def _member_curves(members: Iterable[Station]) -> Iterator[Curve]:
    """The curves of a group's members; like members share one."""
    alike: dict[tuple[XY, ...], list[Station]] = {}
    for member in members:
        alike.setdefault(tuple(_pump_curve(member, "", Line.FINE).points), []).append(member)
    for same, line in zip(alike.values(), _TERM_LINES, strict=False):
        yield _pump_curve(same[0], _label(*map(pump_term, same)), line, where=0.8)


def _holding(curves: list[Curve], points: Iterable[XY] = (), efficiency: bool = False) -> Chart:
    """A chart of head curves, with room for all of them and for `points`."""
    drawn = (point for curve in curves for stretch in (curve.points, *curve.continued) for point in stretch)
    flows, heads = zip(*drawn, *points, strict=True)
    return replace(head_chart(max(flows) / LITRES, heads, efficiency), curves=curves)


def _pump_sum(addition: Addition) -> Chart:
    group = addition.total.owner
    assert not isinstance(group, Element | Pump)
    total = replace(_pump_curve(group, _label(addition.total), Line.BOLD, 0.7), marks=_marks(addition)[-1])
    chart = _holding([*_member_curves(group.members), total])
    _add_construction(chart, addition)
    return chart


def _at(point: Point) -> XY:
    return litres(point.flow), point.head.shown


def _named(name: str, point: Point) -> Dot:
    return regime(name, point.flow, point.head)


def _efficiency_curves(station: Station) -> list[Curve]:
    """The pumps' curves of η; like pumps share one."""
    alike: dict[Pchip, list[Centrifugal]] = {}
    for pump in filter(lambda pump: pump.has_efficiency, centrifugals(station)):
        alike.setdefault(pump.efficiency, []).append(pump)
    if isinstance(station, Pump):
        return [_pump_curve(station, "η", Line.CHAIN, 0.2, efficiency=True)] if alike else []
    return [
        _pump_curve(same[0], ", ".join(f"$η_{pump.index}$" for pump in same), line, 0.2, efficiency=True)
        for same, line in zip(alike.values(), _TERM_LINES, strict=False)
    ]


def _add_efficiencies(chart: Chart, found: Regime) -> None:
    """Mark where each pump's η is read."""
    read = {
        (litres(point.flow), point.efficiency.shown): value_of(point.efficiency)
        for point in (each.point for each in reversed(found.pumps))
        if point.efficiency
    }
    is_roomy = len(read) <= _MOST_VALUES
    chart.dots += [Dot(place, aside=value if is_roomy else "", second=True) for place, value in read.items()]


def _piston_curve(label: str, line: Line, swept: float, point: XY, top: float) -> Curve:
    """A piston pump's line, from the swept flow at no head through the working point."""
    flow, head = point
    return Curve(label, line, [(swept, 0.0), (swept + (flow - swept) * top / head, top)], where=0.9)


class _Plots:
    def __init__(self, result: Solution) -> None:
        self.result, self.point = result, result.operating.point
        self.needed: Function = result.pipework.state.element.head
        pump = result.task.pump
        self.station = pump if isinstance(pump, Station) else None

    def _add_pipeline(self, chart: Chart) -> None:
        points = sampled(self.needed, 0, chart.x.high / LITRES)
        chart.curves.append(Curve("$H_потр$", Line.DASHED, points, where=0.92))
        dot = _named("$A$", self.point)
        chart.dots.append(dot if self.result.task.pump else replace(dot, aside=""))

    def _chart(self, *curves: Curve, label: str = "", points: Iterable[XY] = (), efficiency: bool = True) -> Chart:
        """The pumps' curve, the pipeline's and point A, and the curves of η in their band."""
        held, station, delivery = [(0.0, self.needed(0.0)), *points], self.station, self.result.delivery
        if station is None:
            end = _PAST_THE_FLOW * max(litres(self.point.flow), *(flow for flow, _ in held))
            widest = litres(delivery.swept) if delivery else 0.0
            chart = _holding([], [*held, (end, self.needed(end / LITRES)), (widest, 0.0)])
        else:
            band = _efficiency_curves(station) if efficiency else []
            whole = _pump_curve(station, label or _label(pump_term(station)), Line.BOLD)
            chart = _holding([whole, *curves], held, bool(band))
            chart.curves += band
        self._add_pipeline(chart)
        return chart

    def _add_piston(self, chart: Chart, delivery: Delivery, label: str) -> None:
        chart.curves.append(_piston_curve(label, Line.BOLD, litres(delivery.swept), _at(self.point), chart.y.high))

    def operating(self) -> Chart:
        result = self.result
        if result.alone:
            return self._together(result.operating)
        rated = self.station.rated if isinstance(self.station, Centrifugal) else None
        chart = self._chart(*([_pump_curve(rated, "$H_Н(n_ном)$", Line.FINE, 0.8)] if rated else []))
        _add_efficiencies(chart, result.operating)
        if result.task.pump is None:
            chart.height = _ONE_CURVE_HEIGHT
        if len(result.given.tanks) == 1 and (static := result.given.tanks[0].static) and static.value:
            chart.gaps.append(Gap(value_of(static), _DIMENSION_PLACE * chart.x.high, 0, static.value))
        if delivery := result.delivery:
            self._add_piston(chart, delivery, "$H_Н$")
            if delivery.flow.value < delivery.swept.value:
                swept = litres(delivery.swept)
                chart.curves.append(
                    Curve(value_of(delivery.swept), Line.FINE, [(swept, 0), (swept, chart.y.high)], where=0.3)
                )
        return chart

    def _together(self, operating: Regime) -> Chart:
        """The chart of point A for several pumps, with each pump's own point on its curve."""
        chart = self._chart(*_member_curves(each.pump for each in operating.pumps))
        places: dict[XY, list[PumpPoint]] = {}
        for each in operating.pumps:
            if not each.shut and not all(map(math.isclose, _at(each.point), _at(self.point))):
                places.setdefault(_at(each.point), []).append(each)
        for place, same in places.items():
            names, own = ", ".join(f"$A_{each.pump.index}$" for each in same), same[0].point
            below = "" if own.flow.printed == self.point.flow.printed else value_of(own.flow)
            aside = "" if own.head.printed == self.point.head.printed else value_of(own.head)
            values = (below, aside) if len(places) <= _MOST_VALUES else ("", "")
            chart.dots.append(Dot(place, names, *values, hollow=True))
        _add_efficiencies(chart, operating)
        return chart

    def alone(self) -> Chart:
        chart = self._chart(*_member_curves(each.pump for each in self.result.operating.pumps), efficiency=False)
        points = {f"${each.name}$": each.point for each in self.result.alone if isinstance(each.point, Point)}
        for name, point in points.items():
            chart.dots.append(_named(name, point) if len(points) <= _MOST_VALUES else Dot(_at(point), name))
        return chart

    def throttle(self, throttled: ThrottleControl, needed: Quantity) -> Chart:
        chart, point, loss = self._chart(), throttled.regime.point, throttled.loss

        def with_throttle(flow: float) -> float:
            return self.needed(flow) + formulas.scaled_by_square(loss.value, flow, point.flow.value)

        end = min(chart.x.high / LITRES, 3 * point.flow.value)
        chart.curves.append(Curve("$H_потр$ + $h_др$", Line.DOTTED, sampled(with_throttle, 0, end), where=0.92))
        chart.gaps.append(Gap(value_of(loss), litres(point.flow), needed.value, point.head.value))
        chart.dots.append(_named("$A_1$", point))
        _add_efficiencies(chart, throttled.regime)
        return chart

    def _similar(self, station: Station, slowed: SpeedControl, new: Point) -> Chart:
        assert slowed.similar and slowed.constant
        ratio, constant, old = slowed.ratio.value, slowed.constant.value, _pump_curve(station, "", Line.FINE)
        line, *past = ([(x * ratio, y * ratio**2) for x, y in part] for part in (old.points, *old.continued))
        chart = self._chart(Curve("$H_Н(n_x)$", Line.FINE, line, continued=past, where=0.2), label="$H_Н(n)$")
        end = min(chart.x.high / LITRES, (chart.y.high / constant) ** 0.5)
        parabola = sampled(lambda flow: formulas.parabola(constant, flow), 0, end)
        chart.curves.append(Curve("п. п. р.", Line.DOTTED, parabola, where=0.35))
        chart.dots += [_named("$A_3$", new), _named("$B$", slowed.similar.point)]
        _add_efficiencies(chart, slowed.similar)
        return chart

    def speed(self, slowed: SpeedControl, new: Point) -> Chart:
        if self.station:
            return self._similar(self.station, slowed, new)
        delivery, chart = self.result.delivery, self._chart(points=[_at(new)])
        assert delivery
        self._add_piston(chart, delivery, "$H_Н(n)$")
        swept = litres(delivery.swept) * slowed.ratio.value
        chart.curves.append(_piston_curve("$H_Н(n_x)$", Line.FINE, swept, _at(new), chart.y.high))
        chart.dots.append(_named("$A_3$", new))
        return chart


def _profile(profile: Profile) -> Chart:
    energy = [(distance, head) for distance, head, _ in profile.corners]
    piezometric = [(distance, head - velocity_head) for distance, head, velocity_head in profile.corners]
    dots = [Dot((distance, point.level), point.index, hollow=True) for distance, point in profile.waypoints]
    distances, heads = zip(*energy, *piezometric, *(dot.at for dot in dots), strict=True)
    margin = _PROFILE_MARGIN * (max(heads) - min(heads))
    x = Scale.between(
        "Расстояние по трубопроводу $x$, м",
        -_PROFILE_MARGIN * max(distances),
        max(distances) * (1 + _PROFILE_MARGIN),
        14,
    )
    y = Scale.between("Напор, м", min(heads) - margin, max(heads) + margin, 11)
    energy = [(x.low, energy[0][1]), *energy, (x.high, energy[-1][1])]  # level in each tank
    curves = [Curve("$E$", Line.BOLD, energy, where=0.45), Curve("$H_п$", Line.DASHED, piezometric, where=0.7)]
    return Chart(x, y, curves=curves, dots=dots)


def figures(result: Solution) -> dict[str, Figure]:
    plots = _Plots(result)
    charts = {addition.key: _pipe_sum(addition) for addition in result.pipework.additions if addition.is_drawn}
    charts |= {addition.key: _pump_sum(addition) for addition in result.pump_sums}
    charts["operating"] = plots.operating()
    if any(isinstance(each.point, Point) for each in result.alone):
        charts["alone"] = plots.alone()
    if regulation := result.regulation:
        if isinstance(regulation.throttle, ThrottleControl):
            charts["throttle"] = plots.throttle(regulation.throttle, regulation.needed)
        if isinstance(regulation.speed, SpeedControl):
            charts["speed"] = plots.speed(regulation.speed, regulation.point)
    charts = {key: in_flow_unit(chart, result.task.flow_unit) for key, chart in charts.items()}
    if result.profile:
        charts["profile"] = _profile(result.profile)
    return {"scheme": scheme(result), **{key: chart.figure() for key, chart in charts.items()}}
