"""The curve of a search's trials, and the cases' main charts laid over each other."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import cycle

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Line
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.roots import spaced
from reportgen.works.common.charts import value_of
from reportgen.works.problem.task import Search

MAIN = "0"  # the main case's label; the others go by their numbers
_SAMPLES, _MARGIN, _HEIGHT = 41, 0.08, 330.0
_MAIN_LINES = Line.BOLD, Line.DASHED  # on every kind's chart these are the pump's curve and the pipeline's
_OTHER_LINES = Line.CHAIN, Line.DOTTED, Line.DOUBLE_CHAIN, Line.FINE
_SAME = 2e-3  # the share of an axis within which two curves are one
_MOST_VALUES = 3  # points whose values are written along their perpendiculars


def _around(title: str, values: Sequence[float]) -> Scale:
    margin = _MARGIN * (max(values) - min(values))
    return Scale.between(title, min(values) - margin, max(values) + margin)


def trials_figure(search: Search) -> Figure:
    wanted = search.unknown.target.wanted
    marks, found = [(value.shown, outcome.shown) for value, outcome in search.trials], (search.root.shown, wanted.shown)
    xs, ys = zip(*sorted(dict([found, *marks]).items()), strict=True)
    curve = Pchip(xs, ys)
    points = [(x, curve(x)) for x in spaced(xs[0], xs[-1], _SAMPLES)]
    chart = Chart(_around(search.root.symbol.heading, xs), _around(wanted.symbol.heading, ys), height=_HEIGHT)
    chart.curves.append(Curve("", Line.BOLD, points, marks))
    chart.dots.append(Dot(found, "", value_of(search.root), value_of(wanted)))
    return chart.figure()


def _coincide(one: Sequence[XY], other: Sequence[XY], chart: Chart) -> bool:
    """Whether two curves are the same wherever both are drawn. They may be sampled at different flows."""
    xs = [x for x, _ in other]
    gaps = []
    for x, y in one:
        if 0 < (after := bisect_left(xs, x)) < len(xs):
            (left, below), (right, above) = other[after - 1], other[after]
            gaps.append(abs(below + (above - below) * (x - left) / (right - left) - y))
    return list(one) == list(other) or (len(gaps) > 2 and max(gaps) < _SAME * (chart.y.high - chart.y.low))


def comparison_figure(charts: Mapping[str, Chart]) -> Figure:
    """`charts` are by their cases' labels, the main one first. A curve that several share is drawn once."""
    main = charts[MAIN]
    charts = {label: chart for label, chart in charts.items() if chart.x.title == main.x.title}
    curves: list[tuple[Curve, list[str]]] = []
    points: dict[XY, tuple[Dot, list[str]]] = {}
    for label, chart in charts.items():
        for curve in (each for each in chart.curves if each.line in _MAIN_LINES and not each.second):
            same = (
                pair for pair in curves if pair[0].line is curve.line and _coincide(pair[0].points, curve.points, main)
            )
            if known := next(same, None):
                curves[curves.index(known)] = (
                    max(known[0], curve, key=lambda each: each.points[-1][0]),
                    [*known[1], label],
                )
            else:
                curves.append((curve, [label]))
        if dot := next((each for each in chart.dots if each.name and not each.second), None):
            points.setdefault((float(f"{dot.at[0]:.6g}"), float(f"{dot.at[1]:.6g}")), (dot, []))[1].append(label)
    x, y = (
        Scale.between(scales[0].title, min(each.low for each in scales), max(each.high for each in scales), 13)
        for scales in ([chart.x for chart in charts.values()], [chart.y for chart in charts.values()])
    )
    whole = replace(main, x=x, y=y, second=None, curves=[], dots=[], gaps=[], height=_HEIGHT)
    lines = cycle(_OTHER_LINES)
    for curve, labels in curves:
        name = curve.label if len(labels) == len(charts) else f"{curve.label} ({', '.join(labels)})"
        whole.curves.append(replace(curve, label=name, marks=(), line=curve.line if MAIN in labels else next(lines)))
    for dot, labels in points.values():
        below, aside = (value.rpartition(" ")[2] * (len(points) <= _MOST_VALUES) for value in (dot.below, dot.aside))
        whole.dots.append(Dot(dot.at, ", ".join(labels), below, aside))
    return whole.figure()
