"""The chart of head against flow, which several kinds of work draw. Values come in SI."""

from collections.abc import Iterable

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY
from reportgen.drawing.chart import Chart, Dot, efficiency_scale
from reportgen.hydraulics.roots import Function, spaced
from reportgen.notation.quantity import Quantity

LITRES = 1e3
_SAMPLES = 41


def sampled(function: Function, low: float, high: float) -> list[XY]:
    """A curve against flow in l/s."""
    return [(flow * LITRES, function(flow)) for flow in spaced(low, high, _SAMPLES)]


def in_litres(points: Iterable[XY]) -> list[XY]:
    return [(flow * LITRES, value) for flow, value in points]


def head_chart(flow: float, heads: Iterable[float], efficiency: bool = False) -> Chart:
    """An empty chart with room for `flow` and all of `heads`, and perhaps an axis for η."""
    heads = list(heads)
    x = Scale.covering("Расход $Q$, л/с", 0, flow * LITRES * 1.04, 12)
    y = Scale.covering("Напор $H$, м", min(heads), max(heads) * 1.12, 12)
    return Chart(x, y, efficiency_scale("КПД η", y) if efficiency else None)


def value_of(quantity: Quantity) -> str:
    """A value beside its axis, which already gives the unit."""
    return f"${quantity.symbol.name}$ = {quantity.number}"


def regime(name: str, flow: Quantity, head: Quantity) -> Dot:
    """A named point with its perpendiculars."""
    return Dot((flow.shown, head.shown), name, value_of(flow), value_of(head))
