"""A chart of labelled curves and named points, with a magnified detail where its points crowd."""

import math
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import NamedTuple

from reportgen.drawing.axes import Axes, Scale
from reportgen.drawing.canvas import THIN, WIDTH, XY, Box, Figure, Stretch
from reportgen.drawing.elements import Curve, Dot, Gap, Line
from reportgen.drawing.panel import Panel

__all__ = ["Chart", "Curve", "Dot", "Gap", "Line"]

_CROWDED = 24.0  # just under a centimetre: points farther apart are read off the chart itself
_LEAST_MAGNIFICATION = 2.0
_DETAIL_BORDER = 45.0, 41.0  # the width and the height that its title and scale numbers take
_SAME_PLACE = 0.05
_DETAIL_HEIGHT, _DETAIL_TITLE = 160.0, 12.0
_DETAIL_DIVISIONS = 4, 5
_INSET_SIZES = (215, 175), (190, 155), (215, 130), (168, 175), (168, 135), (150, 150), (150, 125)
# The limits of stretching. A graphical construction keeps a frame of 13 cm.
_CONSTRUCTION, _LEAST_SHARE, _LEAST_HEIGHT, _TALLER = 415.0, 0.7, 220.0, 140.0
_AROUND = 0.45  # the detail's margin, as a share of the crowd's size
_LEAST_MARGIN = 3.0, 2.5  # and at the least, in points of the main plot


class _Detail(NamedTuple):
    """The scales of a magnified detail, and the sizes at which it is worth drawing inside the plot."""

    x: Scale
    y: Scale
    inset_sizes: list[XY]


@dataclass
class Chart:
    """With `magnify`, crowded points get a detail: inside the plot if there is room, or else below `height`."""

    x: Scale
    y: Scale
    second: Scale | None = None
    curves: list[Curve] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    height: float = 285.0
    magnify: bool = False
    width: float = WIDTH
    zoom: float = 1.0

    def figure(self) -> Figure:
        """Lay the chart out, with the axis values placed before the points' names unless the reverse clashes less."""
        figure, violations = self._drawn(names_first=False)
        if not violations:
            return figure
        other, other_violations = self._drawn(names_first=True)
        return other if other_violations < violations else figure

    def _drawn(self, names_first: bool) -> tuple[Figure, int]:
        least = _CONSTRUCTION if self.height >= _CONSTRUCTION else max(_LEAST_SHARE * self.height, _LEAST_HEIGHT)
        stretch = Stretch(max(self.height - least, 0), _TALLER, self._redrawn)
        figure = Figure(self.height / self.zoom, self.width / self.zoom, stretch=stretch, zoom=self.zoom, source=self)
        panel = Panel(Axes(figure, self.x, self.y, self.second))
        detail = self._detail(panel.axes) if self.magnify else None
        if detail:
            x, y, _ = detail
            (left, bottom), (right, top) = panel.axes.place((x.low, y.low)), panel.axes.place((x.high, y.high))
            plot = panel.axes.plot
            panel.outline(Box(*plot.nearest((left, top)), *plot.nearest((right, bottom))))
        panel.draw(self.curves, self.dots, self.gaps)
        if names_first:
            panel.name_dots()
        panel.place_values()
        inset = panel.reserve(detail.inset_sizes) if detail else None
        if not names_first:
            panel.name_dots()
        panel.name_lines(required=True)
        if detail:
            self._add_detail(figure, detail.x, detail.y, inset)
        return figure, panel.placer.violations

    def _redrawn(self, width: float, taller: float, zoom: float) -> Figure:
        return replace(self, width=width, height=self.height + taller, zoom=zoom).figure()

    def _crowded_pairs(self, axes: Axes) -> dict[tuple[XY, XY], float]:
        """Pairs of named points that are too close to tell apart, with their distances on the chart."""
        own = [dot.at for dot in self.dots if dot.name and not (dot.second or dot.crossed or dot.ticked)]
        pairs = combinations((point for point in own if axes.shows(axes.place(point))), 2)
        distances = {pair: math.dist(*map(axes.place, pair)) for pair in pairs}
        return {pair: distance for pair, distance in distances.items() if _SAME_PLACE < distance < _CROWDED}

    def _detail(self, axes: Axes) -> _Detail | None:
        """None where no points crowd, or where a detail would not set the closest two much farther apart."""
        pairs = self._crowded_pairs(axes)
        if not pairs:
            return None
        x, y = self._detail_scales(axes, [point for pair in pairs for point in pair])
        one, other = min(pairs, key=pairs.__getitem__)

        def magnifies(size: XY) -> bool:
            across = (size[0] - _DETAIL_BORDER[0]) * (x.share(one[0]) - x.share(other[0]))
            up = (size[1] - _DETAIL_BORDER[1]) * (y.share(one[1]) - y.share(other[1]))
            return math.hypot(across, up) >= _LEAST_MAGNIFICATION * pairs[one, other]

        if not magnifies((axes.figure.width, _DETAIL_HEIGHT)):
            return None
        return _Detail(x, y, list(filter(magnifies, _INSET_SIZES)))

    def _detail_scales(self, axes: Axes, crowd: list[XY]) -> tuple[Scale, Scale]:
        lengths = axes.plot.right - axes.plot.left, axes.plot.bottom - axes.plot.top
        scales = []
        for scale, values, length, least, most in zip(
            (self.x, self.y), zip(*crowd, strict=True), lengths, _LEAST_MARGIN, _DETAIL_DIVISIONS, strict=True
        ):
            margin = max(_AROUND * (max(values) - min(values)), least * (scale.high - scale.low) / length)
            scales.append(Scale.between("", max(min(values) - margin, scale.low), max(values) + margin, most))
        return scales[0], scales[1]

    def _add_detail(self, figure: Figure, x: Scale, y: Scale, inset: Box | None) -> None:
        """Draw the detail in `inset`, or else under the plot. Axis values are written only on the main plot."""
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
        panel.name_lines(required=False)
