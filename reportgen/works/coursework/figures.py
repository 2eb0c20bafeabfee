"""The coursework's eight figures."""

from dataclasses import replace

from reportgen.drawing.bars import bar_chart
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Gap, Line
from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pump import Missing
from reportgen.hydraulics.roots import Function, spaced
from reportgen.works.base import Point
from reportgen.works.charts import LITRES, head_chart, in_litres, regime, sampled, value_of
from reportgen.works.coursework.result import Similar, Solution, Spill, Throttled
from reportgen.works.coursework.scheme import scheme

_METHODS = {
    "none": "Без\nрегулирования",
    "throttle": "Дроссель",
    "valve": "Переливной\nклапан",
    "bypass": "Перепуск\nдо $Q_m$",
    "speed": "Число\nоборотов",
}


class Plots:
    """The charts of one solution. Those with operating points stay open, for the checker to add a student's."""

    def __init__(self, result: Solution) -> None:
        self.result, self.pump, self.system = result, result.task.pump, result.task.system

    def _table_curve(self, label: str, line: Line, table: Pchip, second: bool = False, where: float = 0.3) -> Curve:
        flows, span = self.pump.flows, self.pump.span
        past = [sampled(table, *ends) for ends in ((span[0], flows[0]), (flows[-1], span[1])) if ends[0] < ends[1]]
        marks = in_litres(zip(flows, table.ys, strict=True))
        return Curve(label, line, sampled(table, flows[0], flows[-1]), marks, past, second, where)

    def _across(self, chart: Chart, function: Function) -> list[XY]:
        return sampled(function, 0, chart.x.high / LITRES)

    def _chart(self, *points: Point, efficiency: bool = True, reach: XY = (0, 0), pump: str = "$H_Н$") -> Chart:
        """The pump, the system and point A, with room for `points` and for the flow and head in `reach`."""
        flow = max(self.pump.span[1], reach[0], *(point.flow.value for point in points))
        heads = [*self.pump.head.ys, self.system.static_head, reach[1], *(point.head.value for point in points)]
        chart = head_chart(flow, heads, efficiency)
        chart.curves.append(self._table_curve(pump, Line.BOLD, self.pump.head))
        chart.curves.append(Curve("$h_экв$", Line.DASHED, self._across(chart, self.system.head), where=0.92))
        if efficiency:
            chart.curves.append(self._table_curve("η", Line.CHAIN, self.pump.efficiency, True, 0.15))
        point = self.result.operating.point
        chart.dots.append(regime("$A$", point.flow, point.head))
        return chart

    def _add(self, chart: Chart, name: str, point: Point, efficiency: bool = True) -> None:
        if name:
            chart.dots.append(regime(name, point.flow, point.head))
        if efficiency and point.efficiency:
            at = point.flow.shown, point.efficiency.value
            chart.dots.append(Dot(at, aside=value_of(point.efficiency), second=True))

    def losses(self) -> Chart:
        result = self.result
        chart = head_chart(max(self.pump.span[1], result.sums[-1].flow.value), self.pump.head.ys)
        styles = Line.FINE, Line.CHAIN, Line.DOUBLE_CHAIN
        for section, pipe, line in zip(result.sections, self.system.pipes, styles, strict=True):
            marks = [(column.flow.shown, column.loss.value) for column in section.columns[1:]]
            branch = ((column.second, column.third)[section.number % 2] for column in result.parallel[1:])
            if section.number > 1:  # the points that are added up; the table's own may all lie above the frame
                marks += [(flow.shown, pipe.loss(flow.value)) for flow in branch]
            end = min(chart.x.high / LITRES, pipe.flow_at(chart.y.high * 1.01))
            chart.curves.append(Curve(f"$h_W{section.number}$", line, sampled(pipe.loss, 0, end), marks))
        both = [(column.both.shown, column.loss.value) for column in result.parallel[1:]]
        total = [(column.flow.shown, column.total.value) for column in result.sums[1:]]
        chart.curves += [
            Curve("$h_W2+3$", Line.DOTTED, self._across(chart, self.system.branches.loss), both),
            Curve("$Σh_W$", Line.DASHED, self._across(chart, self.system.loss), total),
            self._table_curve("$H_Н$", Line.BOLD, self.pump.head, where=0.1),
        ]
        return chart

    def operating(self) -> Chart:
        lift, statics = self.result.given.lift, self.result.statics
        chart = self._chart(efficiency=False, reach=(0, lift.value))
        marks = [(column.flow.shown, column.needed.value) for column in self.result.sums]
        chart.curves[1] = replace(chart.curves[1], marks=marks)
        x, stacked = 0.016 * chart.x.high, lift.value * statics.piezometric.value >= 0
        chart.gaps.append(Gap(value_of(lift), x, 0, lift.value))
        chart.gaps.append(Gap(value_of(statics.piezometric), x if stacked else 2.2 * x, lift.value, statics.head.value))
        return chart

    def efficiency(self) -> Chart:
        chart = self._chart()
        self._add(chart, "", self.result.operating.point)
        return chart

    def throttle(self) -> Chart:
        chart, throttle = self._chart(), self.result.throttle
        if isinstance(throttle, Throttled):
            point, loss = throttle.point, throttle.loss

            def throttled(flow: float) -> float:
                return self.system.head(flow) + formulas.scaled_by_square(loss.value, flow, point.flow.value)

            end = min(chart.x.high / LITRES, 3 * point.flow.value)
            chart.curves.append(Curve("$h_экв$ + $h_др$", Line.DOTTED, sampled(throttled, 0, end), where=0.92))
            chart.gaps.append(Gap(value_of(loss), point.flow.shown, throttle.needed.value, point.head.value))
            self._add(chart, "$A_1$", point)
        return chart

    def valve(self) -> Chart:
        valve, spill = self.result.task.valve, self.result.valve
        chart = self._chart(reach=(0, valve.heads[0]))
        ends = in_litres(zip(valve.flows, valve.heads, strict=True))
        line = [ends[0], (valve.flow_at(chart.y.high) * LITRES, chart.y.high)]
        heads = ((flow, self.pump.head(flow)) for flow in spaced(self.pump.flows[0], self.pump.flows[-1], 61))
        beyond = ((flow, self.pump.head(flow)) for flow in spaced(self.pump.flows[-1], self.pump.span[1], 11))
        net, past = (in_litres((flow - valve.flow_at(head), head) for flow, head in part) for part in (heads, beyond))
        marks = [(column.net.shown, column.head.value) for column in self.result.valve_table if column.net]
        chart.curves.append(Curve("$H_КЛ$", Line.FINE, line, ends))
        chart.curves.append(Curve("$H_Н–КЛ$", Line.DOTTED, net, marks, [past], where=0.15))
        if isinstance(spill, Spill):
            self._add(chart, "$A_2$", spill.point)
            if spill.spilled.value:
                own = spill.pump
                chart.dots.append(Dot((own.flow.shown, own.head.value), "$A_Н$", value_of(own.flow), hollow=True))
                chart.curves.append(
                    Curve("", Line.GUIDE, [(spill.point.flow.shown, own.head.value), chart.dots[-1].at])
                )
        return chart

    def speed(self) -> Chart:
        slowed, similar = self.result.speed, self.result.speed.similar
        marks = [] if isinstance(similar, Missing) else [(flow.value, head.value) for flow, head in similar.curve]
        reach = max((flow for flow, _ in marks), default=0.0), max((head for _, head in marks), default=0.0)
        chart = self._chart(slowed.point, reach=reach, pump="$H_Н(n)$")
        self._add(chart, "$A_3$", slowed.point)
        if constant := slowed.constant:
            end = min(chart.x.high / LITRES, (chart.y.high / constant.value) ** 0.5)
            parabola = sampled(lambda flow: formulas.parabola(constant.value, flow), 0, end)
            table = [(flow.shown, head.value) for flow, head in slowed.parabola[1:]]
            chart.curves.append(Curve("п. п. р.", Line.DOTTED, parabola, table, where=0.25))
        if isinstance(similar, Similar):
            ratio, pump = similar.by_flow.value / self.result.task.speed, chart.curves[0]
            line, *past = ([(x * ratio, y * ratio**2) for x, y in part] for part in (pump.points, *pump.continued))
            chart.curves.append(Curve("$H_Н(n_x)$", Line.FINE, line, in_litres(marks), past, where=0.2))
            self._add(chart, "$B$", similar.point, efficiency=False)
        return chart


def installation(result: Solution) -> Figure:
    given = result.given
    sections = [(section.length.statement, section.diameter.statement) for section in result.sections]
    return scheme(sections, given.inlet_pressure.statement, given.outlet_pressure.statement, given.lift.statement)


def figures(result: Solution) -> dict[str, Figure]:
    plots = Plots(result)
    charts = plots.losses, plots.operating, plots.efficiency, plots.throttle, plots.valve, plots.speed
    powers = [(_METHODS[method.name], (method.point.power, method.shaft_power)) for method in result.methods]
    return {
        "scheme": installation(result),
        **{chart.__name__: chart().figure() for chart in charts},
        "powers": bar_chart("Мощность $N$, кВт", ("по методическим указаниям", "на валу насоса"), powers),
    }
