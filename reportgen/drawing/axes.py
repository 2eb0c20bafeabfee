"""A frame with round scales and a fine grid."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.drawing.canvas import XY, Box, Figure, Pen, extent
from reportgen.notation import numbers

_FINE, _COARSE = Pen(0.25, "#dcdcdc"), Pen(0.45, "#b0b0b0")


@dataclass(frozen=True, slots=True)
class Scale:
    """`count` divisions of `step`, from `low`. Ticks past `last` go unnumbered."""

    title: str
    low: float
    step: float
    count: int
    last: float = math.inf

    @classmethod
    def covering(cls, title: str, low: float, high: float, most: int = 10) -> "Scale":
        """The finest round scale of at most `most` divisions that holds both ends, and zero."""
        low, high = min(low, 0.0), max(high, 0.0)
        high = high if high > low else low + 1
        power = 10.0 ** math.floor(math.log10((high - low) / most))
        for step in (power * factor for factor in (1, 2, 5, 10, 20)):
            first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
            if last - first <= most:
                break
        return cls(title, first * step, step, last - first)

    @property
    def high(self) -> float:
        return self.low + self.step * self.count

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low)

    def ticks(self) -> list[tuple[float, str]]:
        """Each numbered tick's share of the axis, and its text."""
        places = max(0, -int(numbers.round_given(self.step).as_tuple().exponent))
        values = (round(self.low / self.step + index) * self.step for index in range(self.count + 1))
        return [(self.share(value), numbers.fixed(value, places)) for value in values if value <= self.last + 1e-9]

    def lines(self, length: float) -> tuple[list[float], list[float]]:
        """The shares at which the fine and the coarse grid lines stand."""
        leading = round(self.step / 10.0 ** math.floor(math.log10(self.step) + 1e-9), 1)
        parts = 4 if leading == 2 else 5
        parts = 10 if length / self.count > 64 else parts
        total = self.count * parts
        return [i / total for i in range(total) if i % parts], [i / self.count for i in range(1, self.count)]


class Axes:
    """Draws the frame on a figure, and turns values into places on it."""

    def __init__(self, figure: Figure, x: Scale | None, y: Scale, second: Scale | None = None) -> None:
        self.figure, self.x, self.y, self.second = figure, x, y, second
        right = _margin(second) if second else 16
        self.frame = frame = Box(_margin(y), 9, figure.width - right, figure.height - 36)
        width, height = frame.right - frame.left, frame.bottom - frame.top
        for pen, across, up in zip((_FINE, _COARSE), x.lines(width) if x else ([], []), y.lines(height), strict=True):
            vertical = [[self.at(share, 0), self.at(share, 1)] for share in across]
            figure.draw(pen, *vertical, *([self.at(0, share), self.at(1, share)] for share in up))
        if y.low < 0:
            figure.draw(Pen(), [self.at(0, y.share(0)), self.at(1, y.share(0))])
        figure.draw(Pen(0.8), [*frame.corners, frame.corners[0]])
        if x:
            for share, text in x.ticks():
                figure.write(text, (self.at(share, 0)[0], frame.bottom + 6), (0, 1))
            figure.write(x.title, (self.at(0.5, 0)[0], figure.height - 1), (0, -1))
        self._number(y, -1)
        if second:
            self._number(second, 1)

    def _number(self, scale: Scale, side: int) -> None:
        edge, ticks = self.frame.right if side > 0 else self.frame.left, scale.ticks()
        for share, text in ticks:
            drop = 0.8 if share else -1.0  # the lowest number keeps clear of those along the bottom
            self.figure.write(text, (edge + 4 * side, self.at(0, share)[1] + drop), (side, 0))
        middle = self.at(0, ticks[-1][0] / 2)[1]
        self.figure.write(scale.title, (self.figure.width - 1 if side > 0 else 1, middle), (-side, 0), turned=True)

    def at(self, across: float, up: float) -> XY:
        """The place at given shares of the frame's width and height."""
        frame = self.frame
        return frame.left + across * (frame.right - frame.left), frame.bottom - up * (frame.bottom - frame.top)

    def place(self, point: XY, second: bool = False) -> XY:
        assert self.x
        return self.at(self.x.share(point[0]), (self.second if second and self.second else self.y).share(point[1]))

    def shows(self, place: XY) -> bool:
        return self.frame.grown(0.01).holds(Box.around(place, 0, 0))

    def clip(self, line: Sequence[XY]) -> list[list[XY]]:
        """The stretches of a line that lie inside the frame (Liang–Barsky)."""
        frame = self.frame.grown(0.01)
        stretches: list[list[XY]] = []
        for (x, y), (next_x, next_y) in pairwise(line):
            dx, dy, enter, leave = next_x - x, next_y - y, 0.0, 1.0
            edges = (-dx, x - frame.left), (dx, frame.right - x), (-dy, y - frame.top), (dy, frame.bottom - y)
            for speed, room in edges:
                if speed < 0:
                    enter = max(enter, room / speed)
                elif speed > 0 or room < 0:
                    leave = min(leave, room / speed if speed else -1.0)
            if enter < leave:
                start = x + enter * dx, y + enter * dy
                if not stretches or math.dist(stretches[-1][-1], start) > 1e-6:
                    stretches.append([start])
                stretches[-1].append((x + leave * dx, y + leave * dy))
        return stretches


def _margin(scale: Scale) -> float:
    return 22 + max(extent(text)[0] for _, text in scale.ticks())
