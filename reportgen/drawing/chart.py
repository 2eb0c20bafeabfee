"""A chart of labelled curves and named points, with a magnified detail where its points crowd."""

import math
from dataclasses import dataclass, field
from itertools import combinations

from reportgen.drawing.axes import Axes, Scale
from reportgen.drawing.canvas import XY, Box, Figure
from reportgen.drawing.elements import Curve, Dot, Gap, Line
from reportgen.drawing.panel import Panel

__all__ = ["Chart", "Curve", "Dot", "Gap", "Line"]

_CROWDED = 30.0  # about a centimetre
_SAME_PLACE = 0.05
_DETAIL_HEIGHT, _DETAIL_TITLE = 185.0, 20.0
_AROUND = 0.45  # the detail's margin, as a share of the crowd's size
_LEAST_MARGIN = 3.0, 2.5  # and at the least, in points of the main plot


@dataclass
class Chart:
    """`height` is without the detail that a chart that may `magnify` has under it."""

    x: Scale
    y: Scale
    second: Scale | None = None
    curves: list[Curve] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    height: float = 285.0
    magnify: bool = False

    def figure(self) -> Figure:
        figure = Figure(self.height)
        panel = Panel(Axes(figure, self.x, self.y, self.second))
        detail = self._detail_scales(panel.axes) if self.magnify else None
        if detail:
            x, y = detail
            (left, bottom), (right, top) = panel.axes.place((x.low, y.low)), panel.axes.place((x.high, y.high))
            plot = panel.axes.plot
            panel.outline(Box(*plot.nearest((left, top)), *plot.nearest((right, bottom))))
        panel.draw(self.curves, self.dots, self.gaps)
        if detail:
            self._add_detail(figure, *detail)
        return figure

    def _crowd(self, axes: Axes) -> list[XY]:
        """Those of our own named points that lie too near another to be told apart."""
        own = [dot.at for dot in self.dots if dot.name and not (dot.second or dot.crossed or dot.ticked)]
        pairs = combinations((point for point in own if axes.shows(axes.place(point))), 2)
        return [point for pair in pairs if _SAME_PLACE < math.dist(*map(axes.place, pair)) < _CROWDED for point in pair]

    def _detail_scales(self, axes: Axes) -> tuple[Scale, Scale] | None:
        crowd = self._crowd(axes)
        if not crowd:
            return None
        lengths = axes.plot.right - axes.plot.left, axes.plot.bottom - axes.plot.top
        scales = []
        for scale, values, length, least, most in zip(
            (self.x, self.y), zip(*crowd, strict=True), lengths, _LEAST_MARGIN, (12, 8), strict=True
        ):
            margin = max(_AROUND * (max(values) - min(values)), least * (scale.high - scale.low) / length)
            scales.append(Scale.between(scale.title, max(min(values) - margin, scale.low), max(values) + margin, most))
        return scales[0], scales[1]

    def _add_detail(self, figure: Figure, x: Scale, y: Scale) -> None:
        top = figure.height + _DETAIL_TITLE
        figure.height = top + _DETAIL_HEIGHT
        figure.write("Участок в рамке, увеличено", (figure.width / 2, top + 6), (0, -1))
        curves = [curve for curve in self.curves if not curve.second]
        dots = [dot for dot in self.dots if not dot.second]
        Panel(Axes(figure, x, y, rows=(top, figure.height))).draw(curves, dots, [])
