"""A chart of labelled curves and named points, with a magnified detail where its points crowd."""

import math
from dataclasses import dataclass, field, replace
from itertools import combinations

from reportgen.drawing.axes import Axes, Scale
from reportgen.drawing.canvas import THIN, XY, Box, Figure, Stretch
from reportgen.drawing.elements import Curve, Dot, Gap, Line
from reportgen.drawing.panel import Panel

__all__ = ["Chart", "Curve", "Dot", "Gap", "Line"]

_CROWDED = 34.0  # a little over a centimetre
_SAME_PLACE = 0.05
_DETAIL_HEIGHT, _DETAIL_TITLE = 160.0, 12.0
_DETAIL_DIVISIONS = 4, 5
_INSET_SIZES = (215, 175), (190, 155), (215, 130), (168, 175), (168, 135), (150, 150), (150, 125)
# How a chart may stretch. A construction keeps a frame of 13 cm.
_CONSTRUCTION, _LEAST_SHARE, _LEAST_HEIGHT, _TALLER = 415.0, 0.7, 220.0, 140.0
_AROUND = 0.45  # the detail's margin, as a share of the crowd's size
_LEAST_MARGIN = 3.0, 2.5  # and at the least, in points of the main plot


@dataclass
class Chart:
    """`height` is without the detail, which a chart that may `magnify` has under it where there is no room inside."""

    x: Scale
    y: Scale
    second: Scale | None = None
    curves: list[Curve] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    height: float = 285.0
    magnify: bool = False

    def figure(self) -> Figure:
        """The values choose their places before the points' names do, unless that leaves a name with none."""
        figure, breaches = self._drawn(names_first=False)
        if not breaches:
            return figure
        other, other_breaches = self._drawn(names_first=True)
        return other if other_breaches < breaches else figure

    def _drawn(self, names_first: bool) -> tuple[Figure, int]:
        least = _CONSTRUCTION if self.height >= _CONSTRUCTION else max(_LEAST_SHARE * self.height, _LEAST_HEIGHT)
        stretch = Stretch(max(self.height - least, 0), _TALLER, self._taller_by)
        figure = Figure(self.height, stretch=stretch)
        panel = Panel(Axes(figure, self.x, self.y, self.second))
        detail = self._detail_scales(panel.axes) if self.magnify else None
        if detail:
            x, y = detail
            (left, bottom), (right, top) = panel.axes.place((x.low, y.low)), panel.axes.place((x.high, y.high))
            plot = panel.axes.plot
            panel.outline(Box(*plot.nearest((left, top)), *plot.nearest((right, bottom))))
        panel.draw(self.curves, self.dots, self.gaps)
        if names_first:
            panel.name_dots()
        panel.place_values()
        inset = panel.reserve(_INSET_SIZES) if detail else None
        if not names_first:
            panel.name_dots()
        panel.name_lines(insist=True)
        if detail:
            self._add_detail(figure, *detail, inset)
        return figure, panel.placer.breaches

    def _taller_by(self, points: float) -> Figure:
        return replace(self, height=self.height + points).figure()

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
            (self.x, self.y), zip(*crowd, strict=True), lengths, _LEAST_MARGIN, _DETAIL_DIVISIONS, strict=True
        ):
            margin = max(_AROUND * (max(values) - min(values)), least * (scale.high - scale.low) / length)
            scales.append(Scale.between("", max(min(values) - margin, scale.low), max(values) + margin, most))
        return scales[0], scales[1]

    def _add_detail(self, figure: Figure, x: Scale, y: Scale, inset: Box | None) -> None:
        """In an empty part of the plot, or else under it. The values of its points stand on the main plot."""
        room = inset or Box(0, figure.height + 6, figure.width, figure.height + 6 + _DETAIL_HEIGHT)
        if inset:
            figure.draw(THIN, [*inset.corners, inset.corners[0]])
        else:
            figure.height = room.bottom
        figure.write("Участок в рамке, увеличено", (room.centre[0], room.top + 2), (0, 1), size=10)
        panel = Panel(Axes(figure, x, y, room=room._replace(top=room.top + _DETAIL_TITLE)))
        panel.draw(
            [curve for curve in self.curves if not curve.second], [dot for dot in self.dots if not dot.second], []
        )
        panel.name_dots()
        panel.name_lines(insist=False)
