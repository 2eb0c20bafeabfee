"""The laboratory plots: readings as marks, a fitted curve through them, and theory in dashes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Line
from reportgen.hydraulics import formulas
from reportgen.hydraulics.roots import Function, spaced
from reportgen.notation.quantity import Quantity
from reportgen.works.charts import value_of
from reportgen.works.labs.result import LabResult
from reportgen.works.labs.scheme import scheme
from reportgen.works.labs.series import Reading, Series
from reportgen.works.labs.single import Control, Curves, Network
from reportgen.works.labs.theories import Joint, Similarity


@dataclass(frozen=True)
class _Plot:
    """One of a pump's three curves. `exponent` is the power of the speed that it goes as."""

    name: str
    title: str
    symbol: str
    value: Callable[[Reading], Quantity | None]
    fitted: Callable[[Series], Function]
    exponent: int

    def label(self, index: str) -> str:
        return f"${self.symbol}{index and ('.' if '_' in self.symbol else '_') + index}$"

    def curve(self, series: Series, line: Line, where: float = 0.85) -> Curve:
        points = _along(self.fitted(series), *series.head.span)
        return Curve(self.label(series.index), line, points, series.points(self.value), where=where)


_HEAD = _Plot("head", "Напор $H$, м", "H", lambda r: r.head, lambda series: series.head, 2)
_PLOTS = (
    _HEAD,
    _Plot("power", "Мощность $N_эл$, Вт", "N_эл", lambda r: r.power, lambda series: series.power, 3),
    _Plot("efficiency", "КПД η", "η", lambda r: r.efficiency, lambda series: series.efficiency, 0),
)


def _along(function: Function, low: float, high: float) -> list[XY]:
    return [(flow, function(flow)) for flow in spaced(low, high, 41)]


def _chart(title: str, curves: list[Curve], dots: Sequence[Dot] = (), height: float = 190) -> Chart:
    """With room for every reading."""
    points = [point for curve in curves for point in (*curve.marks, *(() if curve.marks else curve.points))]
    flows, values = zip(*points, *(dot.at for dot in dots), strict=True)
    x = Scale.covering("Расход $Q$, м³/ч", 0, max(flows) * 1.05, 12)
    y = Scale.covering(title, min(values), max(values) * 1.2, 7 if height < 250 else 12)
    return Chart(x, y, curves=curves, dots=list(dots), height=height)


def _curves(study: Curves, main: Series) -> dict[str, Chart]:
    best = study.head, study.power, study.efficiency
    dots = (Dot((study.flow.value, value.value), "", value_of(study.flow), value_of(value)) for value in best)
    return {
        plot.name: _chart(plot.title, [plot.curve(main, Line.BOLD)], [dot], 163)
        for plot, dot in zip(_PLOTS, dots, strict=True)
    }


def _network(study: Network, series: Sequence[Series]) -> dict[str, Chart]:
    curves = []
    for each, found, line in zip(series, (study.open, study.throttled), (Line.BOLD, Line.DASHED), strict=True):
        marks = [(flow, rise / 1000) for flow, rise in each.points(lambda reading: reading.rise)]
        points = [(q, formulas.parabola(found.mean.value, q) / 1000) for q in spaced(0, 1.04 * max(marks)[0], 41)]
        curves.append(Curve(f"$Δp_сети{each.index}$", line, points, marks))
    return {"network": _chart("Потери давления $Δp$, кПа", curves, height=285)}


def _similarity(study: Similarity, first: Series, second: Series) -> dict[str, Chart]:
    ratio, charts = study.speeds[1].value / study.speeds[0].value, {}
    for plot in _PLOTS:
        theory = _along(
            formulas.carried(plot.fitted(first), ratio, plot.exponent), *(ratio * flow for flow in first.head.span)
        )
        curves = [plot.curve(first, Line.BOLD), plot.curve(second, Line.FINE, 0.6)]
        charts[plot.name] = _chart(plot.title, [*curves, Curve(plot.label("2.теор"), Line.DASHED, theory, where=0.3)])
    return charts


def _joint(study: Joint, series: Sequence[Series]) -> dict[str, Chart]:
    styles = (Line.CHAIN, 0.85), (Line.FINE, 0.5), (Line.BOLD, 0.85)
    curves = [_HEAD.curve(each, *style) for each, style in zip(series, styles, strict=True)]
    theory = Curve("$H_3.теор$", Line.DASHED, _along(study.curve.head, study.curve.low, study.curve.high), where=0.4)
    return {"head": _chart(_HEAD.title, [*curves, theory], height=285)}


def _control(study: Control) -> dict[str, Chart]:
    held, beyond, charts = Series("", study.controlled), Series("", study.beyond), {}
    fits: tuple[Function, ...] = study.law, study.power, study.efficiency
    for plot, fitted in zip(_PLOTS, fits, strict=True):
        curves = [Curve(plot.label(""), Line.BOLD, _along(fitted, *study.law.span), held.points(plot.value), where=0.5)]
        if plot is _HEAD and study.set_head:
            level = [
                (flow, study.set_head.value)
                for flow in (0, max(study.law.points + tuple(beyond.points(plot.value)))[0])
            ]
            curves.append(Curve("$H_зад$", Line.DASHED, level, where=0.15))
        charts[plot.name] = _chart(
            plot.title, curves, [Dot(point, crossed=True) for point in beyond.points(plot.value)]
        )
    return charts


def _charts(result: LabResult) -> dict[str, Chart]:
    match study := result.study:
        case Curves():
            return _curves(study, *result.series)
        case Network():
            return _network(study, result.series)
        case Similarity():
            return _similarity(study, *result.series)
        case Joint():
            return _joint(study, result.series)
    assert isinstance(study, Control)
    return _control(study)


def figures(result: LabResult) -> dict[str, Figure]:
    return {"scheme": scheme(result.task.work), **{name: chart.figure() for name, chart in _charts(result).items()}}
