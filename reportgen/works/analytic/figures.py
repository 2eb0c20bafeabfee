"""The analytic method's figures."""

from dataclasses import replace
from itertools import cycle

from reportgen.drawing.bars import bar_chart
from reportgen.drawing.canvas import Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Gap, Line
from reportgen.hydraulics import formulas, parabolas
from reportgen.hydraulics.curves import Pchip
from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity
from reportgen.works.analytic.result import Analysis, Regimes
from reportgen.works.analytic.scheme import scheme
from reportgen.works.common.charts import LITRES, head_chart, in_litres, regime, sampled, value_of

_METHODS = {
    "A": "Без\nрегулирования",
    "throttle": "Дроссель",
    "bypass": "Перепуск",
    "speed": "Число\nоборотов",
    "trim": "Обточка\nколеса",
}
_MOST_CURVES = 8
_SELECTION_HEIGHT = 380.0
_CROWDED = 0.08  # the share of the head axis that is about a centimetre


def _pump_curve(found: Regimes, label: str, line: Line, end: float = 0.0, where: float = 0.9) -> Curve:
    """The model over the catalogue's flows, and continued from zero to `end` if that is given."""
    flows, head = found.pump.flows, found.model.head
    beyond = [sampled(head, *ends) for ends in ((0.0, flows[0]), (flows[-1], end)) if end and ends[0] < ends[1]]
    marks = in_litres(zip(flows, found.pump.heads, strict=True))
    return Curve(label, line, sampled(head, flows[0], flows[-1]), marks, beyond, where=where)


def _parabola(chart: Chart, label: str, line: Line, start: float, factor: float, where: float) -> Curve:
    end = chart.x.high / LITRES
    end = min(end, ((chart.y.high - start) / factor) ** 0.5) if factor > 0 else end
    return Curve(label, line, sampled(lambda flow: parabolas.system_head(start, factor, flow), 0, end), where=where)


def _chart(result: Analysis, *flows: Quantity, efficiency: bool = False) -> Chart:
    """The pump, the system, their crossing A and the duty B, with room for `flows` as well."""
    main, system = result.main, result.system
    assert main.operating
    point = main.operating.point
    widest = max(main.pump.flows[-1], *(flow.value for flow in (point.flow, system.flow, *flows)))
    heads = [*main.pump.heads, *(head.value for head in (system.static, system.head, point.head, main.head_at_duty))]
    lowest = min(0, system.static.value)
    modelled = [max(0, main.model.head(flow.value)) for flow in flows]
    chart = head_chart(widest, [max(heads), lowest, *modelled], efficiency)
    chart.curves.append(_pump_curve(main, "$H_Н$", Line.BOLD, chart.x.high / LITRES))
    chart.curves.append(_parabola(chart, "$H_тр$", Line.DASHED, system.static.value, system.factor.value, 0.3))
    chart.dots += [regime("$A$", point.flow, point.head), regime("$B$", system.flow, system.head)]
    return chart


def _slowed(result: Analysis, chart: Chart) -> list[Curve]:
    main = result.main
    if main.similar is None:
        return []
    ratio = main.similar.speed.value / main.pump.speed
    end = min(chart.x.high / LITRES, ratio * max(main.pump.flows[-1], main.similar.point.flow.value))
    curve = sampled(formulas.carried(main.model.head, ratio, 2), 0, end)
    return [Curve("$H_Н(n_x)$", Line.FINE, curve, where=0.9)]


def _operating(result: Analysis) -> Chart:
    pump, operating = result.main.pump, result.main.operating
    assert operating
    chart = _chart(result, efficiency=bool(pump.efficiencies))
    if pump.efficiencies:
        points, marks = (
            sampled(Pchip(pump.flows, pump.efficiencies), pump.flows[0], pump.flows[-1]),
            zip(pump.flows, pump.efficiencies, strict=True),
        )
        chart.curves.append(Curve("η", Line.CHAIN, points, in_litres(marks), second=True))
    if eta := operating.point.efficiency:
        chart.dots.append(Dot((operating.point.flow.shown, eta.value), aside=value_of(eta), second=True))
    if len(result.main.pump.flows) > 2:
        chart.curves.append(
            Curve("$H_Н2$", Line.FINE, sampled(result.simple.model.head, 0, chart.x.high / LITRES), where=0.1)
        )
    return chart


def _similar(result: Analysis) -> Chart:
    similar = result.main.similar
    chart = _chart(result, *([similar.point.flow] if similar else []))
    chart.curves += [
        _parabola(chart, "п. п. р.", Line.DOTTED, 0, result.system.similarity.value, 0.3),
        *_slowed(result, chart),
    ]
    del chart.dots[0]  # A takes no part in this construction, and would crowd E
    chart.dots += [replace(regime("$E$", similar.point.flow, similar.point.head), aside="")] if similar else []
    return chart


def _with_valves(result: Analysis) -> Chart:
    throttle, bypass, system = result.main.throttle, result.main.bypass, result.system
    chart = _chart(result, *([bypass.point.flow] if bypass else []))
    chart.dots[0] = replace(chart.dots[0], below="", aside="")  # the values of A are on its own figure
    if throttle:
        chart.magnify = throttle.loss.value < _CROWDED * (chart.y.high - chart.y.low)
        factor = system.factor.value + formulas.parabola_constant(throttle.loss.value, system.flow.value)
        chart.curves.append(_parabola(chart, "$H_тр$ + $h_др$", Line.DOTTED, system.static.value, factor, 0.55))
        chart.gaps.append(Gap(value_of(throttle.loss), system.flow.shown, system.head.value, throttle.point.head.value))
        chart.dots.append(replace(regime("$C$", system.flow, throttle.point.head), below=""))
    if bypass:
        chart.dots.append(replace(regime("$D$", bypass.point.flow, system.head), aside=""))
    duty, *regulated = chart.dots[1:]  # C and D each share one perpendicular with B
    chart.curves += [Curve("", Line.GUIDE, [duty.at, dot.at]) for dot in regulated]
    return chart


def _selection(result: Analysis) -> Chart:
    """The chart of the chosen pump, and of as many others as can be told apart."""
    system, others = result.system, [each for each in result.candidates if each is not result.main]
    drawn = [result.main, *others[: _MOST_CURVES - 1]]
    widest = max(system.flow.value, *(each.pump.flows[-1] for each in drawn))
    chart = head_chart(widest, [system.head.value, *(head for each in drawn for head in each.pump.heads)])
    chart.height = _SELECTION_HEIGHT
    lines = cycle((Line.FINE, Line.CHAIN, Line.DASHED, Line.DOUBLE_CHAIN, Line.DOTTED))
    for each in drawn:
        line = Line.BOLD if each is result.main else next(lines)
        chart.curves.append(_pump_curve(each, literal(each.pump.name[:16]), line))
    chart.dots.append(Dot((system.flow.shown, system.head.shown), "$B$"))
    return chart


def figures(result: Analysis) -> dict[str, Figure]:
    charts = {"operating": _operating, "similar": _similar}
    charts |= {"valves": _with_valves} if result.main.throttle or result.main.bypass else {}
    charts |= {"selection": _selection} if result.choice else {}
    found = {"scheme": scheme(result), **{name: chart(result).figure() for name, chart in charts.items()}}
    if len(result.ranking) > 1:
        powers = [(_METHODS[each], [power]) for each in ("A", *result.allowed) if (power := result.main.powers[each])]
        found["powers"] = bar_chart("Мощность $N$, кВт", ["на валу насоса"], powers)
    return found
