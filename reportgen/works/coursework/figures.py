"""The coursework's eight figures."""

from dataclasses import replace
from functools import cache

from reportgen.drawing.bars import bar_chart
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Gap, Line
from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pump import Valve
from reportgen.hydraulics.roots import Function, spaced
from reportgen.notation.quantity import Quantity
from reportgen.works.base import Point
from reportgen.works.common.charts import LITRES, head_chart, in_litres, regime, sampled, value_of
from reportgen.works.coursework.result import Similar, Solution, Spill, ThrottleControl
from reportgen.works.coursework.scheme import scheme

_METHODS = {
    "none": "Без\nрегулирования",
    "throttle": "Дроссель",
    "valve": "Переливной\nклапан",
    "bypass": "Перепуск\nдо $Q_m$",
    "speed": "Число\nоборотов",
}
_HEADROOM = 1.07  # a table's highest point needs less room above it than the pump's curve does
_SECTION_LINES = Line.FINE, Line.CHAIN, Line.DOUBLE_CHAIN
_READING_HEIGHT = 350.0  # of the figures that only read point A off, and are no construction
_DIMENSION_PLACES = 0.016, 0.036  # from the head axis, as shares of the flow axis; the second if the two would overlap
_NET_SAMPLES = 61


def _point(flow: Quantity, head: Quantity) -> XY:
    return flow.shown, head.shown


class Plots:
    """The charts of one solution. They stay open, for the checker to add a student's points."""

    def __init__(self, result: Solution) -> None:
        self.result, self.pump, self.system = result, result.task.pump, result.task.system
        self._sampled = cache(sampled)  # most curves stand on several charts

    def _table_curve(self, label: str, line: Line, table: Pchip, second: bool = False, where: float = 0.3) -> Curve:
        """The curve through the pump's table, continued past it where the task allows."""
        flows, (least, most) = self.pump.flows, self.pump.span
        past = [sampled(table, start, end) for start, end in ((least, flows[0]), (flows[-1], most)) if start < end]
        marks = in_litres(zip(flows, table.ys, strict=True))
        return Curve(label, line, sampled(table, flows[0], flows[-1]), marks, past, second, where)

    def _across(self, chart: Chart, function: Function) -> list[XY]:
        return self._sampled(function, 0, chart.x.high / LITRES)

    def _chart(self, *points: Point, efficiency: bool = True, reach: XY = (0, 0), pump: str = "$H_Н$") -> Chart:
        """The pump, the system and point A, with room for `points` and for the flow and head in `reach`."""
        flow = max(self.pump.span[1], reach[0], *(point.flow.value for point in points))
        heads = [*self.pump.head.ys, self.system.static_head, reach[1], *(point.head.value for point in points)]
        chart = head_chart(flow, heads, efficiency)
        chart.curves.append(self._table_curve(pump, Line.BOLD, self.pump.head))
        chart.curves.append(Curve("$h_экв$", Line.DASHED, self._across(chart, self.system.head), where=0.92))
        if efficiency:
            chart.curves.append(self._table_curve("η", Line.CHAIN, self.pump.efficiency, second=True, where=0.2))
        point = self.result.operating.point
        chart.dots.append(regime("$A$", point.flow, point.head))
        return chart

    def _add_efficiency(self, chart: Chart, point: Point) -> None:
        if point.efficiency:
            chart.dots.append(Dot(_point(point.flow, point.efficiency), aside=value_of(point.efficiency), second=True))

    def _add_regime(self, chart: Chart, name: str, point: Point) -> None:
        chart.dots.append(regime(name, point.flow, point.head))
        self._add_efficiency(chart, point)

    def losses(self) -> Chart:
        """Figure 2. Its frame holds every point of the tables, unless their flows are the user's own."""
        result = self.result
        by_section = [[_point(column.flow, column.loss) for column in each.columns[1:]] for each in result.sections]
        both = [_point(column.both, column.loss) for column in result.parallel[1:]]
        total = [_point(column.flow, column.total) for column in result.sums[1:]]
        held = both if result.task.flows else [*both, *total, *(mark for marks in by_section for mark in marks)]
        widest = max(self.pump.span[1], result.sums[-1].flow.value, *(flow / LITRES for flow, _ in held))
        chart = head_chart(widest, [*self.pump.head.ys, *(loss / _HEADROOM for _, loss in held)])
        for number, (pipe, line, marks) in enumerate(
            zip(self.system.pipes, _SECTION_LINES, by_section, strict=True), 1
        ):
            end = min(chart.x.high / LITRES, pipe.flow_at(chart.y.high * 1.01))
            chart.curves.append(Curve(f"$h_W{number}$", line, sampled(pipe.loss, 0, end), marks))
        chart.curves += [
            Curve("$h_W2+3$", Line.DOTTED, self._across(chart, self.system.branch_loss), both),
            Curve("$Σh_W$", Line.DASHED, self._across(chart, self.system.loss), total),
            self._table_curve("$H_Н$", Line.BOLD, self.pump.head, where=0.1),
        ]
        return chart

    def operating(self) -> Chart:
        lift, statics = self.result.given.lift, self.result.statics
        chart = self._chart(efficiency=False, reach=(0, lift.value))
        chart.height = _READING_HEIGHT
        marks = [_point(column.flow, column.needed) for column in self.result.sums]
        chart.curves[1] = replace(chart.curves[1], marks=marks)
        near, far = (share * chart.x.high for share in _DIMENSION_PLACES)
        are_stacked = lift.value * statics.piezometric.value >= 0
        chart.gaps.append(Gap(value_of(lift), near, 0, lift.value))
        chart.gaps.append(
            Gap(value_of(statics.piezometric), near if are_stacked else far, lift.value, statics.head.value)
        )
        return chart

    def efficiency(self) -> Chart:
        chart = self._chart()
        chart.height = _READING_HEIGHT
        self._add_efficiency(chart, self.result.operating.point)
        return chart

    def throttle(self) -> Chart:
        chart, throttle = self._chart(), self.result.throttle
        if not isinstance(throttle, ThrottleControl):
            return chart
        point, loss = throttle.point, throttle.loss

        def throttled(flow: float) -> float:
            return self.system.head(flow) + formulas.scaled_by_square(loss.value, flow, point.flow.value)

        marks = [_point(flow, head) for flow, _, _, head in throttle.curve[1:]]
        end = min(chart.x.high / LITRES, 3 * point.flow.value)
        chart.curves.append(Curve("$h_экв$ + $h_др$", Line.DOTTED, sampled(throttled, 0, end), marks, where=0.92))
        chart.gaps.append(Gap(value_of(loss), point.flow.shown, throttle.needed.value, point.head.value))
        self._add_regime(chart, "$A_1$", point)
        return chart

    def _less_the_valve(self, valve: Valve, start: float, end: float) -> list[XY]:
        """The pump's curve between two of its flows, less what the valve spills."""
        heads = {flow: self.pump.head(flow) for flow in spaced(start, end, _NET_SAMPLES)}
        return in_litres((flow - valve.flow_at(head), head) for flow, head in heads.items())

    def valve(self) -> Chart:
        valve, spill, table = self.result.task.valve, self.result.valve, self.result.valve_table
        if valve is None:
            return self._chart()
        chart = self._chart(reach=(0, valve.heads[0]))
        ends = in_litres(zip(valve.flows, valve.heads, strict=True))
        line = [ends[0], (valve.flow_at(chart.y.high) * LITRES, chart.y.high)]
        chart.curves.append(Curve("$H_КЛ$", Line.FINE, line, ends))
        flows = self.pump.flows
        net = self._less_the_valve(valve, flows[0], flows[-1])
        past = self._less_the_valve(valve, flows[-1], self.pump.span[1])
        marks = [_point(column.net, column.head) for column in table if column.net]
        chart.curves.append(Curve("$H_Н–КЛ$", Line.DOTTED, net, marks, [past], where=0.15))
        if isinstance(spill, Spill):
            self._add_regime(chart, "$A_2$", spill.point)
        if isinstance(spill, Spill) and spill.spilled.value:
            own = _point(spill.pump.flow, spill.pump.head)
            chart.curves.append(Curve("", Line.GUIDE, [_point(spill.point.flow, spill.point.head), own]))
            chart.dots.append(Dot(own, "$A_Н$", value_of(spill.pump.flow), hollow=True))
            self._add_efficiency(chart, spill.pump)
        return chart

    def _at_new_speed(self, similar: Similar, pump: Curve) -> Curve:
        ratio = similar.by_flow.value / self.result.task.speed
        line, *past = ([(x * ratio, y * ratio**2) for x, y in part] for part in (pump.points, *pump.continued))
        marks = [_point(flow, head) for flow, head in similar.curve]
        return Curve("$H_Н(n_x)$", Line.FINE, line, marks, past, where=0.2)

    def speed(self) -> Chart:
        slowed, similar = self.result.speed, self.result.speed.similar
        carried = similar.curve if isinstance(similar, Similar) else ()
        widest = max((flow.value for flow, _ in carried), default=0.0)
        highest = max((head.value for _, head in carried), default=0.0)
        chart = self._chart(slowed.point, reach=(widest, highest), pump="$H_Н(n)$")
        self._add_regime(chart, "$A_3$", slowed.point)
        if constant := slowed.constant:
            end = min(chart.x.high / LITRES, (chart.y.high / constant.value) ** 0.5)
            parabola = sampled(lambda flow: formulas.parabola(constant.value, flow), 0, end)
            marks = [_point(flow, head) for flow, head in slowed.parabola[1:]]
            chart.curves.append(Curve("п. п. р.", Line.DOTTED, parabola, marks, where=0.35))
        if isinstance(similar, Similar):
            chart.curves.append(self._at_new_speed(similar, chart.curves[0]))
            self._add_regime(chart, "$B$", similar.point)
        return chart


def installation(result: Solution) -> Figure:
    given = result.given
    sections = [(section.length.statement, section.diameter.statement) for section in result.sections]
    labels = given.inlet_pressure.statement, given.outlet_pressure.statement, given.lift.statement
    return scheme(sections, *labels, rise=result.task.lift, has_valve=bool(given.valve))


def figures(result: Solution) -> dict[str, Figure]:
    plots = Plots(result)
    with_valve = [plots.valve] if result.task.valve else []
    charts = plots.losses, plots.operating, plots.efficiency, plots.throttle, *with_valve, plots.speed
    powers = [(_METHODS[method.name], (method.point.power, method.shaft_power)) for method in result.methods]
    nominal = "по расходу в трубопроводе" if result.task.course.guide else "по методическим указаниям"
    return {
        "scheme": installation(result),
        **{chart.__name__: chart().figure() for chart in charts},
        "powers": bar_chart("Мощность $N$, кВт", (nominal, "на валу насоса"), powers),
    }
