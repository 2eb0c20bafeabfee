"""What a figure is made of. Sizes are in points, with y pointing down."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import NamedTuple

from reportgen.drawing.typeface import ITALIC, REGULAR, text_width
from reportgen.notation.markup import spans

XY = tuple[float, float]
WIDTH = 466.0  # what a figure is first drawn at; `Figure.fitted` adapts it to a page
TEXT_SIZE = 11.0
INK, PAPER = "#000000", "#ffffff"
_SCRIPT, _ASCENT, _LINE = 0.72, 0.82, 1.18
_SHIFT = {-1: 0.2, 0: 0.0, 1: -0.33}


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, centre: XY, width: float, height: float) -> "Box":
        x, y = centre
        return cls(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

    @property
    def corners(self) -> list[XY]:
        return [(self.left, self.top), (self.right, self.top), (self.right, self.bottom), (self.left, self.bottom)]

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )

    def holds(self, other: "Box") -> bool:
        across = self.left <= other.left and other.right <= self.right
        return across and self.top <= other.top and other.bottom <= self.bottom

    @property
    def centre(self) -> XY:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def distance(self, point: XY) -> float:
        return math.dist(point, self.nearest(point))

    def nearest(self, point: XY) -> XY:
        return min(max(point[0], self.left), self.right), min(max(point[1], self.top), self.bottom)


@dataclass(frozen=True, slots=True)
class Pen:
    """A line's look. A pen with a `fill` closes its lines; one of no width only fills."""

    width: float = 0.7
    colour: str = INK
    dashes: tuple[float, ...] = ()
    fill: str | None = None


THIN = Pen(0.5)
SOLID = Pen(0, fill=INK)
BACKING = Pen(0, fill=PAPER)


class Shape(NamedTuple):
    pen: Pen
    lines: Sequence[Sequence[XY]]


class Run(NamedTuple):
    """Text in one face, from the start of its baseline. `turned` text reads upwards."""

    text: str
    face: str
    size: float
    at: XY
    turned: bool = False


@lru_cache(maxsize=4096)
def _typeset(markup: str, size: float) -> tuple[tuple[Run, ...], float]:
    runs, x = [], 0.0
    for span in spans(markup):
        face, scale = ITALIC if span.italic else REGULAR, size * (_SCRIPT if span.level else 1)
        text = span.text.replace(" ", "\u00a0")
        runs.append(Run(text, face, scale, (x, size * (_ASCENT + _SHIFT[span.level]))))
        x += scale * text_width(text, face)
    return tuple(runs), x


def extent(markup: str, turned: bool = False, size: float = TEXT_SIZE) -> XY:
    """The width and the height of a label."""
    width, height = _typeset(markup, size)[1], size * _LINE
    return (height, width) if turned else (width, height)


@dataclass(frozen=True, slots=True)
class Label:
    """`owner` is the point or the line that it names; a `leader` runs from there to the label."""

    markup: str
    box: Box
    turned: bool = False
    size: float = TEXT_SIZE
    owner: Sequence[XY] = ()
    leader: tuple[XY, XY] | None = None

    def runs(self) -> Iterator[Run]:
        for run in _typeset(self.markup, self.size)[0]:
            x, y = run.at
            at = (self.box.left + y, self.box.bottom - x) if self.turned else (self.box.left + x, self.box.top + y)
            yield Run(run.text, run.face, run.size, at, self.turned)


class Stretch(NamedTuple):
    """How many points lower and taller a chart may be. `redraw` takes its width, its added height and its zoom."""

    lower: float
    taller: float
    redraw: Callable[[float, float, float], "Figure"]


@dataclass
class Figure:
    """Shapes in the order of painting, then labels. No label may cover any of `points` or `perpendiculars`."""

    height: float
    width: float = WIDTH
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)
    points: list[Box] = field(default_factory=list)
    perpendiculars: list[tuple[XY, XY]] = field(default_factory=list)
    stretch: Stretch | None = None
    zoom: float = 1.0  # points on the page for each of the figure's own
    source: object = None  # the chart that was laid out, if it is one

    @property
    def size(self) -> XY:
        """The width and the height on the page."""
        return self.width * self.zoom, self.height * self.zoom

    def fitted(self, width: float, height: float, zoom: float) -> "Figure":
        """The figure for a page with this much room. A chart is laid out anew, with its labels scaled by `zoom`."""
        is_changed = (width, zoom) != (self.width, self.zoom)
        figure = self.stretch.redraw(width, 0, zoom) if self.stretch and is_changed else self
        return figure._shrunk(min(width / figure.size[0], height / figure.size[1]))

    def stretched(self, points: float) -> "Figure":
        """A chart that is so much taller. If its detail would move in or out of the plot, it is scaled instead."""
        if not (self.stretch and points):
            return self
        width, height = self.size
        figure = self.stretch.redraw(width, points, self.zoom)
        return figure if abs(figure.size[1] - height - points) < 1 else self._shrunk(1 + points / height)

    def _shrunk(self, factor: float) -> "Figure":
        return replace(self, zoom=self.zoom * factor, stretch=None) if factor < 1 - 1e-9 else self

    def runs(self) -> list[Run]:
        return [run for label in self.labels for run in label.runs()]

    def draw(self, pen: Pen, *lines: Sequence[XY]) -> None:
        if kept := [line for line in lines if len(line) > 1]:
            self.shapes.append(Shape(pen, kept))

    def write(self, markup: str, at: XY, side: XY = (0, 0), turned: bool = False, size: float = TEXT_SIZE) -> None:
        """Put a label on one `side` of a point: (1, 0) is to its right, (0, −1) above it, (0, 0) centred on it."""
        width, height = extent(markup, turned, size)
        centre = at[0] + side[0] * width / 2, at[1] + side[1] * height / 2
        self.labels.append(Label(markup, Box.around(centre, width, height), turned, size))

    def arrowhead(self, tip: XY, tail: XY, length: float = 7.0, spread: float = 0.26) -> None:
        angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
        self.draw(SOLID, [tip, towards(tip, angle - spread, length), towards(tip, angle + spread, length)])

    def dimension(self, start: XY, end: XY) -> None:
        """A dimension line with an arrow at each end; the arrows shrink to fit a short one."""
        self.draw(Pen(), [start, end])
        length = min(7.0, math.dist(start, end) / 2)
        self.arrowhead(start, end, length)
        self.arrowhead(end, start, length)


def towards(origin: XY, angle: float, distance: float) -> XY:
    return origin[0] + distance * math.cos(angle), origin[1] + distance * math.sin(angle)


def polygon(centre: XY, radius: float, corners: int, turn: float = 0.0) -> list[XY]:
    """A regular polygon with its first corner on top; with enough corners, a circle."""
    return [towards(centre, math.tau * (corner / corners + turn - 0.25), radius) for corner in range(corners)]
