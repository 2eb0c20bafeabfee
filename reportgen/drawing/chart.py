"""A chart of labelled curves and named points. Curves differ by line style, for black-and-white print."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum

from reportgen.drawing.axes import Axes, Scale
from reportgen.drawing.canvas import INK, PAPER, XY, Box, Figure, Pen, extent, polygon
from reportgen.drawing.placement import Ink, Placer, Spot, along, cheapest_first, spots_around

_CONTINUED = (2.5, 2.5)


class Line(Enum):
    """A curve's pen, and the corners and the turn of the mark on its table's points."""

    BOLD = Pen(1.7, "#12356b"), 12, 0.0
    DASHED = Pen(1.5, "#9c2218", (9, 3.5)), 4, 0.125
    CHAIN = Pen(1.2, "#1d6334", (10, 3, 1, 3)), 3, 0.0
    DOTTED = Pen(1.6, "#5a2d82", (0.3, 3.4)), 4, 0.0
    DOUBLE_CHAIN = Pen(1.2, "#8a4b08", (8, 2.8, 0.8, 2.8, 0.8, 2.8)), 3, 0.5
    FINE = Pen(0.8, "#222222"), 5, 0.0
    GUIDE = Pen(0.55, "#333333", (3, 2.2)), 4, 0.0

    @property
    def pen(self) -> Pen:
        return self.value[0]

    def mark(self, place: XY) -> list[XY]:
        _, corners, turn = self.value
        return polygon(place, {3: 3.3, 4: 3.0}.get(corners, 2.4), corners, turn)


@dataclass(frozen=True, slots=True)
class Curve:
    """`continued` are stretches past a table, drawn in short dashes; `where` is the share of its length to label at."""

    label: str
    line: Line
    points: Sequence[XY]
    marks: Sequence[XY] = ()
    continued: Sequence[Sequence[XY]] = ()
    second: bool = False
    where: float = 0.85


@dataclass(frozen=True, slots=True)
class Dot:
    """A point with its name, and the values to write along its perpendiculars.

    A `hollow` one is a lesser one, and a `crossed` one is somebody else's.
    """

    at: XY
    name: str = ""
    below: str = ""
    aside: str = ""
    second: bool = False
    hollow: bool = False
    crossed: bool = False


@dataclass(frozen=True, slots=True)
class Gap:
    """A vertical dimension."""

    label: str
    x: float
    low: float
    high: float


@dataclass
class Chart:
    x: Scale
    y: Scale
    second: Scale | None = None
    curves: list[Curve] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    height: float = 285.0

    def figure(self) -> Figure:
        return _Layout(self).figure


class _Layout:
    def __init__(self, chart: Chart) -> None:
        self.figure = Figure(chart.height)
        self.axes = Axes(self.figure, chart.x, chart.y, chart.second)
        self.placer = Placer(self.figure, self.axes.frame)
        self.marks: list[tuple[Pen, Sequence[Sequence[XY]]]] = []
        dots = [(dot, place) for dot in chart.dots if self.axes.shows(place := self.axes.place(dot.at, dot.second))]
        guides = [guide for dot, place in dots for guide in self._guides(dot, place)]
        self.figure.draw(Line.GUIDE.pen, *([place, foot] for _, place, foot in guides))
        self.placer.guides.add(*([place, foot] for _, place, foot in guides))
        drawn = [(curve, self._curve(curve)) for curve in chart.curves]
        gaps = [(gap.label, self._gap(gap)) for gap in chart.gaps]
        for dot, place in dots:
            self.figure.points.append(box := Box.around(place, 6, 6))
            pen = Pen(1.1, fill=PAPER) if dot.hollow else Pen(0.6, PAPER, fill=INK)
            cross = Pen(1.5, "#d00000"), [box.corners[::2], box.corners[1::2]]
            self.marks.append(cross if dot.crossed else (pen, [polygon(place, 2.2 if dot.second else 3.1, 14)]))
        for dot, place in dots:
            if dot.name:
                crowded = sum(math.dist(place, other) < 15 for _, other in dots) > 1
                spots = spots_around(place, extent(dot.name), (12, 18, 26, 36) if crowded else (5, 13, 22), bare=6)
                self.placer.put(dot.name, spots, place)
        for label, (start, end) in gaps:
            middle = start[0], (start[1] + end[1]) / 2
            self.placer.put(label, spots_around(middle, extent(label), (4, 14, 24, 36, 50), bare=4), middle)
        for text, place, foot in guides:
            self._value(text, place, foot)
        inks = [Ink(places) for _, places in drawn]
        for (curve, places), own in zip(drawn, inks, strict=True):
            self._name(curve, places, [ink for ink in inks if ink is not own])
        self.placer.finish(self.marks)

    def _guides(self, dot: Dot, place: XY) -> Iterator[tuple[str, XY, XY]]:
        frame = self.axes.frame
        if dot.below:
            yield dot.below, place, (place[0], frame.bottom)
        if dot.aside:
            yield dot.aside, place, (frame.right if dot.second else frame.left, place[1])

    def _curve(self, curve: Curve) -> list[XY]:
        """Draw a curve, and return the places on it that its label may point at."""
        pen, anchors = curve.line.pen, []
        continued = replace(pen, dashes=_CONTINUED, width=0.9)
        for stretch_pen, points in ((pen, curve.points), *((continued, stretch) for stretch in curve.continued)):
            lines = self.axes.clip([self.axes.place(point, curve.second) for point in points])
            self.figure.draw(stretch_pen, *lines)
            self.placer.curves.add(*lines)
            if stretch_pen is pen:
                anchors += [place for line in lines for place in along(line, 4)]
        marks = list(filter(self.axes.shows, (self.axes.place(point, curve.second) for point in curve.marks)))
        self.figure.points += [Box.around(place, 5, 5) for place in marks]
        self.marks.append((Pen(0.8, pen.colour, fill=PAPER), [curve.line.mark(place) for place in marks]))
        return anchors or marks

    def _gap(self, gap: Gap) -> tuple[XY, XY]:
        start, end = (self.axes.frame.nearest(self.axes.place((gap.x, y))) for y in (gap.low, gap.high))
        ticks = ([(max(x - 7, self.axes.frame.left), y), (x + 5, y)] for x, y in (start, end))
        self.figure.draw(Pen(0.5), *ticks)
        self.figure.dimension(start, end)
        self.placer.curves.add([start, end])
        return start, end

    def _value(self, text: str, place: XY, foot: XY) -> None:
        """Write a value beside its perpendicular, as near to the axis as there is room."""
        turned = foot[0] == place[0] and foot[1] != place[1]
        width, height = extent(text, turned)
        way = 1 if foot[0] == self.axes.frame.left else -1
        spots = []
        room = max(12, int(math.dist(place, foot) - max(width, height)))
        past_the_point = 70 if way < 0 and not turned else 0  # the way to the second axis may be short
        for shift in range(3, room + past_the_point, 5):
            for side, gap in ((-1, 2.2), (1, 2.2), (-1, 7), (1, 7)):
                if turned:
                    centre = foot[0] + side * (width / 2 + gap), foot[1] - shift - height / 2
                else:
                    centre = foot[0] + way * (shift + width / 2), foot[1] + side * (height / 2 + gap)
                cost = 0.06 * shift + 0.2 * (side > 0) + 2 * gap + 0.3 * max(0, shift - room)
                spots.append(Spot(cost, Box.around(centre, width, height)))
        self.placer.put(
            text,
            sorted(spots, key=lambda spot: spot.cost),
            ((place[0] + foot[0]) / 2, (place[1] + foot[1]) / 2),
            turned,
        )

    def _name(self, curve: Curve, places: list[XY], others: list[Ink]) -> None:
        """Label a curve where no other curve is near enough to be taken for it."""
        if not places or not curve.label:
            return
        rivals, size = Ink(), extent(curve.label)
        for ink in others:
            rivals.include(ink)
        series = []
        for index in range(0, len(places), max(1, len(places) // 24)):
            near = Box.around(places[index], 9, 9)
            cost = 22 * abs(index / len(places) - curve.where) + 4 * rivals.under(near)
            cost += 12 * any(map(near.overlaps, self.figure.points))
            series.append(spots_around(places[index], size, (9, 20), cost))
        self.placer.put(curve.label, cheapest_first(*series), places[len(places) // 2])


def efficiency_scale(title: str, heads: Scale, top: float = 1.0) -> Scale:
    """A second axis on the first one's grid that keeps η low, clear of the points on the head curves."""
    return Scale(title, 0.0, top / 5 if heads.count >= 5 else top / 2, heads.count, top)
