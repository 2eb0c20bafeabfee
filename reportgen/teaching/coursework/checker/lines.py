"""The ways in which people join a table's points."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import partial
from itertools import pairwise

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.roots import Function

Points = tuple[tuple[float, float], ...]
_STEPS_IN_A_SPAN = 10


class Join(IntEnum):
    CAREFUL = auto()  # as the model does
    FRENCH_CURVE = auto()  # rounder than the model's curve
    SEGMENTS = auto()
    SMOOTH = auto()  # Excel's smooth line
    TREND = auto()  # a quadratic trend line
    TREND_FROM_ZERO = auto()  # the same, held to its first point

    @property
    def is_trend(self) -> bool:
        return self in (Join.TREND, Join.TREND_FROM_ZERO)


@dataclass(frozen=True, slots=True)
class Polyline:
    """Straight segments, drawn on past both ends."""

    xs: Sequence[float]
    ys: Sequence[float]

    @classmethod
    def through(cls, points: Iterable[tuple[float, float]]) -> "Polyline":
        """Where the points turn back, the later ones count: a crossing is read at the largest flow."""
        xs: list[float] = []
        ys: list[float] = []
        for x, y in points:
            while xs and xs[-1] >= x:
                del xs[-1], ys[-1]
            xs.append(x)
            ys.append(y)
        if len(xs) < 2:
            raise ValueError("the points do not advance")
        return cls(xs, ys)

    def __call__(self, x: float) -> float:
        xs, ys = self.xs, self.ys
        right = bisect_right(xs, x, 1, len(xs) - 1)
        left = right - 1
        return ys[left] + (ys[right] - ys[left]) * (x - xs[left]) / (xs[right] - xs[left])

    def inverse(self) -> "Polyline":
        return Polyline.through(zip(self.ys, self.xs, strict=True))


def _catmull_rom(values: Sequence[float]) -> list[float]:
    """One coordinate of the uniform spline, at even steps of its parameter."""
    padded = [values[0], *values, values[-1]]
    shares = [step / _STEPS_IN_A_SPAN for step in range(_STEPS_IN_A_SPAN)]
    found = []
    for index, (start, end) in enumerate(pairwise(values)):
        rise = end - start
        leaving, arriving = (end - padded[index]) / 2, (padded[index + 3] - start) / 2
        found += [start + t * (rise + (1 - t) * ((leaving - rise) * (1 - t) - (arriving - rise) * t)) for t in shares]
    return [*found, values[-1]]


def _smooth(points: Points) -> Polyline:
    xs, ys = zip(*points, strict=True)
    return Polyline.through(zip(_catmull_rom(xs), _catmull_rom(ys), strict=True))


def _nearest_cubic(points: Points, x: float) -> float:
    nearest = sorted(points, key=lambda point: abs(point[0] - x))[:4]
    return sum(y * math.prod((x - other) / (at - other) for other, _ in nearest if other != at) for at, y in nearest)


def _trend(points: Points, from_first: bool) -> Function:
    """The parabola of least squares. `hydraulics.fitting` needs NumPy, which takes longer to load than a check."""
    count = len(points)
    rows = [(x, x * x, y) for x, y in points]
    centre = rows[0] if from_first else [sum(column) / count for column in zip(*rows, strict=True)]
    x_centre, square_centre, y_centre = centre
    offsets = [(x - x_centre, square - square_centre, y - y_centre) for x, square, y in rows]

    def moment(first: int, second: int) -> float:
        return sum(row[first] * row[second] for row in offsets)

    determinant = moment(0, 0) * moment(1, 1) - moment(0, 1) ** 2
    linear = (moment(0, 2) * moment(1, 1) - moment(1, 2) * moment(0, 1)) / determinant
    quadratic = (moment(1, 2) * moment(0, 0) - moment(0, 2) * moment(0, 1)) / determinant
    return lambda x: y_centre + linear * (x - x_centre) + quadratic * (x * x - square_centre)


def joined(points: Points, join: Join) -> Function:
    """The curve through points that stand in the order of their x."""
    if join is Join.SEGMENTS or len(points) < 3:
        return Polyline.through(points)
    if join is Join.SMOOTH:
        return _smooth(points)
    if join is Join.FRENCH_CURVE:
        return partial(_nearest_cubic, points)
    if join.is_trend:
        return _trend(points, from_first=join is Join.TREND_FROM_ZERO)
    return Pchip(*zip(*points, strict=True))
