"""A frame with round scales and a fine grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.drawing.canvas import XY, Box, Figure, Pen, extent
from reportgen.notation import numbers

_FINE, _COARSE = Pen(0.25, "#dcdcdc"), Pen(0.45, "#b0b0b0")
_FRAME = Pen(0.8)
_WIDE_DIVISION, _NARROW_DIVISION = 64, 20
_TITLE = 16  # the room that a scale's title takes
_BAND = 0.25  # of the frame's height
_ABOVE, _BELOW, _PLAIN_MARGIN = 9, 36, 16  # the room around a frame


@dataclass(frozen=True, slots=True)
class Scale:
    """`count` divisions of `step`, from `low`."""

    title: str
    low: float
    step: float
    count: int

    @classmethod
    def between(cls, title: str, low: float, high: float, most: int = 10) -> "Scale":
        """The finest round scale of at most `most` divisions that holds both ends."""
        high = high if high > low else low + 1
        power = 10.0 ** math.floor(math.log10((high - low) / most))
        for step in (power * factor for factor in (1, 2, 5, 10, 20)):
            first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
            if last - first <= most:
                break
        return cls(title, first * step, step, last - first)

    @classmethod
    def covering(cls, title: str, low: float, high: float, most: int = 10) -> "Scale":
        """Likewise, and zero too."""
        return cls.between(title, min(low, 0.0), max(high, 0.0), most)

    @property
    def high(self) -> float:
        return self.low + self.step * self.count

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[tuple[float, str]]:
        """Each numbered tick's share of the axis, and its text."""
        places = max(0, -int(numbers.round_given(self.step).as_tuple().exponent))
        values = (round(self.low / self.step + index) * self.step for index in range(self.count + 1))
        return [(self.share(value), numbers.fixed(value, places)) for value in values]

    def lines(self, length: float) -> tuple[list[float], list[float]]:
        """The shares at which the fine and the coarse grid lines stand."""
        leading = round(self.step / 10.0 ** math.floor(math.log10(self.step) + 1e-9), 1)
        parts = 4 if leading == 2 else 5
        division = length / self.count
        parts = 10 if division > _WIDE_DIVISION else 2 if division < _NARROW_DIVISION else parts
        total = self.count * parts
        return [i / total for i in range(total) if i % parts], [i / self.count for i in range(1, self.count)]


class Axes:
    """Draws the frame on a figure, and turns values into places on it.

    A `second` scale has a `band` of its own above the `plot`, so that its curve meets none of the others.
    `room` is the part of the figure that it may take. A scale with no title needs less of it.
    """

    def __init__(
        self, figure: Figure, x: Scale | None, y: Scale, second: Scale | None = None, room: Box | None = None
    ) -> None:
        self.figure, self.x, self.y, self.second = figure, x, y, second
        room = room or Box(0, 0, figure.width, figure.height)
        right = room.right - (_margin(second) if second else _PLAIN_MARGIN)
        bottom = room.bottom - (_BELOW if not x or x.title else _BELOW - _TITLE)
        self.frame = frame = Box(room.left + _margin(y), room.top + _ABOVE, right, bottom)
        border = frame.top + (_BAND * (frame.bottom - frame.top) if second else 0)
        self.plot, self.band = frame._replace(top=border), frame._replace(bottom=border)
        self._draw_grid(self.plot, y)
        self._number(self.plot, y, side=-1)
        if second:
            self._draw_grid(self.band, second)
            self._number(self.band, second, side=1)
        if y.low < 0 < y.high:
            figure.draw(Pen(), [self.at(0, y.share(0)), self.at(1, y.share(0))])
        figure.draw(_FRAME, [*frame.corners, frame.corners[0]], self.plot.corners[:2] if second else [])
        if x:
            for share, text in x.ticks():
                figure.write(text, (self.at(share, 0)[0], frame.bottom + 6), (0, 1))
        if x and x.title:
            figure.write(x.title, (self.at(0.5, 0)[0], room.bottom - 1), (0, -1))

    def _draw_grid(self, area: Box, scale: Scale) -> None:
        columns = self.x.lines(area.right - area.left) if self.x else ([], [])
        for pen, across, up in zip((_FINE, _COARSE), columns, scale.lines(area.bottom - area.top), strict=True):
            upright = ([_at(area, share, 0), _at(area, share, 1)] for share in across)
            level = ([_at(area, 0, share), _at(area, 1, share)] for share in up)
            self.figure.draw(pen, *upright, *level)

    def _number(self, area: Box, scale: Scale, side: int) -> None:
        edge = area.right if side > 0 else area.left
        for share, text in scale.ticks():
            drop = 0.8 if share else -1.0  # the lowest number keeps clear of those along the bottom
            self.figure.write(text, (edge + 4 * side, _at(area, 0, share)[1] + drop), (side, 0))
        if scale.title:
            outer_edge = self.figure.width - 1 if side > 0 else 1
            self.figure.write(scale.title, (outer_edge, area.centre[1]), (-side, 0), turned=True)

    def at(self, across: float, up: float) -> XY:
        """The place at given shares of the plot's width and height."""
        return _at(self.plot, across, up)

    def area(self, second: bool) -> Box:
        return self.band if second and self.second else self.plot

    def place(self, point: XY, second: bool = False) -> XY:
        assert self.x
        scale = self.second if second and self.second else self.y
        return _at(self.area(second), self.x.share(point[0]), scale.share(point[1]))

    def shows(self, place: XY, second: bool = False) -> bool:
        return self.area(second).distance(place) < 0.01

    def clip(self, line: Sequence[XY], second: bool = False) -> list[list[XY]]:
        """The stretches of a line that lie inside the frame (Liang–Barsky)."""
        left, top, right, bottom = self.area(second).grown(0.01)
        stretches: list[list[XY]] = []
        for (x, y), (next_x, next_y) in pairwise(line):
            dx, dy, enter, leave = next_x - x, next_y - y, 0.0, 1.0
            is_inside = left < x < right and top < y < bottom and left < next_x < right and top < next_y < bottom
            if not is_inside:
                enter, leave = _shares_inside((-dx, x - left), (dx, right - x), (-dy, y - top), (dy, bottom - y))
            if enter < leave:
                start = x + enter * dx, y + enter * dy
                if not stretches or math.dist(stretches[-1][-1], start) > 1e-6:
                    stretches.append([start])
                stretches[-1].append((x + leave * dx, y + leave * dy))
        return stretches


def _shares_inside(*edges: tuple[float, float]) -> tuple[float, float]:
    """Where along a segment it enters a frame and leaves it, from its speed towards each edge and its room there."""
    enter, leave = 0.0, 1.0
    for speed, room in edges:
        if speed < 0:
            enter = max(enter, room / speed)
        elif speed > 0 or room < 0:
            leave = min(leave, room / speed if speed else -1.0)
    return enter, leave


def _at(area: Box, across: float, up: float) -> XY:
    return area.left + across * (area.right - area.left), area.bottom - up * (area.bottom - area.top)


def _margin(scale: Scale) -> float:
    return 6 + _TITLE * bool(scale.title) + max(extent(text)[0] for _, text in scale.ticks())
