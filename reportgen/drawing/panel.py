"""One frame of a chart: its curves, points and perpendiculars, and then their labels."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from reportgen.drawing.axes import Axes
from reportgen.drawing.axis_values import AxisValue, LabelRequest, place_axis_values, place_together
from reportgen.drawing.canvas import INK, PAPER, THIN, XY, Box, Pen, extent, polygon
from reportgen.drawing.elements import Curve, Dot, Gap, Line
from reportgen.drawing.placement import Candidate, LabelPlacer, Occupancy, along, candidates_around, cheapest_first

_CONTINUED = (2.5, 2.5)
_RIGHT, _WRONG = Pen(1.3, "#0a7a2f"), Pen(1.5, "#d00000")
_DOT, _MARK, _RING = 6, 5, 11  # their sizes
_NAME_GAPS, _NAME_BARE = (5, 13, 20, 28, 38), 6
_NEIGHBOURS = 90  # a point farther off than this cannot be taken for a name's own
_NEARER = 1.6  # how many times farther every other point must be from a name with no leader
_CURVE_GAPS, _CURVE_BARE, _CURVE_CLEAR = (4, 11, 22), 4, 8
_TRIED_PLACES = 20  # along a curve
_INSET_MARGIN, _INSET_STEP = 4, 7
_TOLERABLE = 60  # the highest cost at which a detail labels a curve
_CAP = 2.0  # of an error bar
_DIMENSION_GAPS = 9, 16, 26, 38, 52
_OFF_TO_THE_RIGHT, _OFF_UPWARDS = range(6, 130, 15), range(-21, 150, 9)  # where none of those is free
_OFF_COST = 30


def _dimension_label(text: str, ends: tuple[XY, XY]) -> LabelRequest:
    start, end = ends
    middle = start[0], (start[1] + end[1]) / 2
    width, height = size = extent(text)
    spots = list(candidates_around(middle, size, _DIMENSION_GAPS))
    for right, up in sorted(product(_OFF_TO_THE_RIGHT, _OFF_UPWARDS), key=lambda way: math.hypot(*way)):
        box = Box.around((middle[0] + right + width / 2, middle[1] - up), width, height)
        spots.append(Candidate(_OFF_COST + 0.4 * math.hypot(right, up), box, middle))
    return LabelRequest(text, spots, [start, middle, end])


class Panel:
    def __init__(self, axes: Axes) -> None:
        self.axes, self.figure = axes, axes.figure
        self.placer = LabelPlacer(axes.figure, axes.frame)
        self._marks: list[tuple[Pen, Sequence[Sequence[XY]]]] = []
        self._dots: list[tuple[Dot, XY]] = []
        self._values: list[AxisValue] = []
        self._curves: list[tuple[Curve, list[XY]]] = []
        self._dimensions: list[tuple[str, tuple[XY, XY]]] = []

    def outline(self, box: Box) -> None:
        """Mark the part that a detail shows."""
        line = [*box.corners, box.corners[0]]
        self.figure.draw(THIN, line)
        self.placer.curves.add(line)

    def _axis_values(self, dot: Dot, place: XY) -> Iterator[AxisValue]:
        frame, (x, y) = self.axes.frame, place
        if dot.below:
            yield AxisValue(dot.below, place, (x, frame.bottom), (0, -1))
        if dot.aside and dot.second:
            yield AxisValue(dot.aside, place, (frame.right, y), (-1, 0))
        elif dot.aside:
            yield AxisValue(dot.aside, place, (frame.left, y), (1, 0))

    def _draw_perpendiculars(self, dots: Sequence[tuple[Dot, XY]], values: Sequence[AxisValue]) -> None:
        """A point in the band is joined to the one under it, whose perpendicular goes on to the axis."""
        lines = [(value.point, value.foot) for value in values]
        for dot, place in dots:
            if dot.second and dot.aside:
                under = [other[1] for each, other in dots if each.below and abs(other[0] - place[0]) < 0.1]
                lines.append((place, (place[0], min(under, default=self.axes.frame.bottom))))
        self.figure.draw(Line.GUIDE.pen, *lines)
        for line in lines:
            self.placer.add_perpendicular(line)

    def _draw_errors(self, curve: Curve) -> None:
        bars = []
        for (x, y), (dx, dy) in zip(curve.marks, curve.errors, strict=False):
            for ends, cap in ((((x - dx, y), (x + dx, y)), (0, _CAP)), (((x, y - dy), (x, y + dy)), (_CAP, 0))):
                line = [self.axes.place(end, curve.second) for end in ends]
                if math.dist(*line) > _MARK:  # a shorter bar hides under its mark
                    bars += self.axes.clip(line, curve.second)
                    shown = (end for end in line if self.axes.shows(end, curve.second))
                    bars += [[(at - cap[0], down - cap[1]), (at + cap[0], down + cap[1])] for at, down in shown]
        self.figure.draw(Pen(0.6, curve.line.pen.colour), *bars)
        self.placer.curves.add(*bars)

    def _draw_curve(self, curve: Curve) -> list[XY]:
        """Draw a curve with its marks, and return the points that its label may be anchored to."""
        pen, anchors = curve.line.pen, list[XY]()
        continued = replace(pen, dashes=_CONTINUED, width=0.9)
        for own_pen, points in ((pen, curve.points), *((continued, stretch) for stretch in curve.continued)):
            lines = self.axes.clip([self.axes.place(point, curve.second) for point in points], curve.second)
            self.figure.draw(own_pen, *lines)
            places = [place for line in lines for place in along(line, 2)]
            self.placer.curves.mark(places)
            if own_pen is pen or not anchors:
                anchors += places
        self._draw_errors(curve)
        places = [self.axes.place(point, curve.second) for point in curve.marks]
        marks = [place for place in places if self.axes.shows(place, curve.second)]
        for place in marks:
            self.placer.add_point(place, _MARK)
        self._marks.append((Pen(0.8, pen.colour, fill=PAPER), [curve.line.mark(place) for place in marks]))
        return anchors or marks

    def _draw_gap(self, gap: Gap) -> tuple[XY, XY] | None:
        plot = self.axes.plot
        ends = [self.axes.place((gap.x, y)) for y in (gap.low, gap.high)]
        if not all(map(self.axes.shows, ends)):
            return None
        self.figure.draw(THIN, *([(max(x - 7, plot.left), y), (min(x + 5, plot.right), y)] for x, y in ends))
        self.figure.dimension(*ends)
        self.placer.curves.add(ends)
        return ends[0], ends[1]

    def _draw_dot(self, dot: Dot, place: XY) -> None:
        self.placer.add_point(place, _RING if dot.ticked else _DOT)
        if dot.crossed:
            corners = Box.around(place, _DOT, _DOT).corners
            self._marks.append((_WRONG, [corners[::2], corners[1::2]]))
        elif dot.ticked:
            ring = polygon(place, _RING / 2 - 0.5, 20)
            self._marks.append((_RIGHT, [[*ring, ring[0]]]))
        else:
            pen = Pen(1.1, fill=PAPER) if dot.hollow else Pen(0.6, PAPER, fill=INK)
            self._marks.append((pen, [polygon(place, 2.4 if dot.second else 3.1, 14)]))

    def _name_dot(self, name: str, place: XY, others: Sequence[XY]) -> None:
        def is_unambiguous(spot: Candidate) -> bool:
            own = spot.box.distance(place) if not spot.leader else 0.0
            own_middle = math.dist(spot.box.centre, place)
            return bool(spot.leader) or all(
                spot.box.distance(other) > _NEARER * own + _DOT
                and math.dist(spot.box.centre, other) > _NEARER * own_middle
                for other in others
            )

        def penalised(spot: Candidate) -> Candidate:
            """Penalise a position that is nearer to another point, even if it has a leader."""
            is_nearer_another = any(spot.box.distance(other) < spot.box.distance(place) for other in others)
            return spot._replace(cost=spot.cost + 12 * is_nearer_another)

        spots: Iterable[Candidate] = candidates_around(place, extent(name), _NAME_GAPS, bare=_NAME_BARE)
        if others:
            spots = sorted(map(penalised, filter(is_unambiguous, spots)), key=lambda spot: spot.cost)
        self.placer.put(name, spots, [place])

    def _name_curve(self, curve: Curve, places: list[XY], other_curves: Occupancy, required: bool) -> None:
        """Label a curve: with a leader, unless no other line is near the label."""
        size, series = extent(curve.label), []
        for index in range(0, len(places), max(1, len(places) // _TRIED_PLACES)):
            near = Box.around(places[index], 9, 9)
            cost = 22 * abs(index / len(places) - curve.where) + 4 * other_curves.under(near)
            cost += 12 * any(map(near.overlaps, self.placer.points + self.placer.perpendiculars))
            series.append(candidates_around(places[index], size, _CURVE_GAPS, cost, _CURVE_BARE))

        def is_unambiguous(spot: Candidate) -> bool:
            around = spot.box.grown(_CURVE_CLEAR)
            return bool(spot.leader) or not (
                other_curves.under(around) or any(map(around.overlaps, self.placer.perpendiculars))
            )

        spots = filter(is_unambiguous, cheapest_first(*series))
        if required:
            self.placer.put(curve.label, spots, places)
        elif spot := self.placer.cheapest(spots, _TOLERABLE):
            self.placer.take(curve.label, spot, places)

    def draw(self, curves: Sequence[Curve], all_dots: Sequence[Dot], gaps: Sequence[Gap]) -> None:
        places = ((dot, self.axes.place(dot.at, dot.second)) for dot in all_dots)
        self._dots = dots = [(dot, place) for dot, place in places if self.axes.shows(place, dot.second)]
        self._values = values = [value for dot, place in dots for value in self._axis_values(dot, place)]
        self._draw_perpendiculars(dots, values)
        self._curves = [(curve, self._draw_curve(curve)) for curve in curves]
        self._dimensions = [(gap.label, ends) for gap in gaps if (ends := self._draw_gap(gap))]
        for dot, place in dots:
            self._draw_dot(dot, place)

    def place_values(self) -> None:
        place_axis_values(self._values, self.placer)

    def reserve(self, sizes: Sequence[XY]) -> Box | None:
        """Reserve an empty rectangle of the plot, of the first of `sizes` that fits."""
        plot = self.axes.plot.grown(-_INSET_MARGIN)
        for width, height in sizes:
            tops = range(int(plot.bottom - height), int(plot.top), -_INSET_STEP)
            lefts = range(int(plot.right - width), int(plot.left), -_INSET_STEP)
            own = Box(0, 0, width, height).grown(_INSET_MARGIN)
            boxes = (Box(x + own.left, y + own.top, x + own.right, y + own.bottom) for y, x in product(tops, lefts))
            if with_margin := self.placer.first_empty(boxes):
                box = with_margin.grown(-_INSET_MARGIN)
                self.placer.reserve(Candidate(0, box))
                return box
        return None

    def name_dots(self) -> None:
        for dot, place in self._dots:
            if dot.name:
                others = (other for each, other in self._dots if each is not dot)
                self._name_dot(dot.name, place, [other for other in others if math.dist(other, place) < _NEIGHBOURS])

    def name_lines(self, required: bool) -> None:
        """Label dimensions and curves. Unless `required`, a curve with no good position for its label has none."""
        drawn = self._curves
        place_together([_dimension_label(*each) for each in self._dimensions], self.placer)
        grids = [Occupancy().mark(line) for _, line in drawn]
        for (curve, line), own in zip(drawn, grids, strict=True):
            if line and curve.label:
                self._name_curve(curve, line, Occupancy.joined(grid for grid in grids if grid is not own), required)
        self.placer.finish(self._marks)
