"""The chart of head against flow, which several kinds of work draw. Values come in SI."""

from collections.abc import Iterable
from dataclasses import replace

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY
from reportgen.drawing.chart import Chart, Dot
from reportgen.hydraulics.roots import Function, spaced
from reportgen.notation.quantity import Quantity
from reportgen.notation.units import LITRES_A_SECOND, Unit

LITRES = 1e3
_SAMPLES = 41
_HEIGHT, _WITH_A_BAND = 420.0, 440.0  # points; the frame alone is then over 13 cm high
_PAST_THE_LAST_FLOW, _ABOVE_THE_HIGHEST_HEAD = 1.03, 1.1


def sampled(function: Function, low: float, high: float) -> list[XY]:
    """A curve against flow in l/s."""
    return [(flow * LITRES, function(flow)) for flow in spaced(low, high, _SAMPLES)]


def in_litres(points: Iterable[XY]) -> list[XY]:
    return [(flow * LITRES, value) for flow, value in points]


def head_chart(flow: float, heads: Iterable[float], efficiency: bool = False) -> Chart:
    """An empty construction with room for `flow` and all of `heads`, and perhaps a band for η."""
    heads = list(heads)
    x = Scale.covering("Расход $Q$, л/с", 0, flow * LITRES * _PAST_THE_LAST_FLOW, 13)
    y = Scale.covering("Напор $H$, м", min(heads), max(heads) * _ABOVE_THE_HIGHEST_HEAD, 13)
    band = Scale("КПД η", 0.0, 0.2, 5) if efficiency else None
    return Chart(x, y, band, height=_WITH_A_BAND if band else _HEIGHT, magnify=True)


def in_flow_unit(chart: Chart, unit: Unit) -> Chart:
    """A chart that was drawn against l/s, against another unit of flow."""
    factor = 1 / (LITRES * unit.size)
    if unit is LITRES_A_SECOND:
        return chart

    def moved(points: Iterable[XY]) -> list[XY]:
        return [(x * factor, y) for x, y in points]

    curves = [
        replace(
            curve, points=moved(curve.points), marks=moved(curve.marks), continued=list(map(moved, curve.continued))
        )
        for curve in chart.curves
    ]
    dots = [replace(dot, at=moved([dot.at])[0]) for dot in chart.dots]
    gaps = [replace(gap, x=gap.x * factor) for gap in chart.gaps]
    x = Scale.covering(f"Расход $Q$, {unit.text}", chart.x.low * factor, chart.x.high * factor, 13)
    return replace(chart, x=x, curves=curves, dots=dots, gaps=gaps)


def litres(flow: Quantity) -> float:
    """Where a flow stands on a chart."""
    return flow.shown if flow.symbol.unit is LITRES_A_SECOND else flow.value * LITRES


def value_of(quantity: Quantity) -> str:
    """A value beside its axis, which already gives the unit."""
    return f"${quantity.symbol.name}$ = {quantity.number}"


def regime(name: str, flow: Quantity, head: Quantity) -> Dot:
    """A named point with its perpendiculars."""
    return Dot((litres(flow), head.shown), name, value_of(flow), value_of(head))
