"""What a chart is made of. Curves differ by line style, for black-and-white print."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum

from reportgen.drawing.canvas import XY, Pen, polygon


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
    """`continued` are stretches past a table, drawn in short dashes; `where` is the share of its length to label at.

    `errors` are the half-lengths of the bars on each of `marks`, in the units of the axes.
    """

    label: str
    line: Line
    points: Sequence[XY]
    marks: Sequence[XY] = ()
    continued: Sequence[Sequence[XY]] = ()
    second: bool = False
    where: float = 0.85
    errors: Sequence[XY] = ()


@dataclass(frozen=True, slots=True)
class Dot:
    """A point with its name, and the values to write along its perpendiculars.

    A `hollow` one is a lesser one. Somebody else's is `ticked` where it is right, and `crossed` where it is not.
    """

    at: XY
    name: str = ""
    below: str = ""
    aside: str = ""
    second: bool = False
    hollow: bool = False
    crossed: bool = False
    ticked: bool = False


@dataclass(frozen=True, slots=True)
class Gap:
    """A vertical dimension."""

    label: str
    x: float
    low: float
    high: float
