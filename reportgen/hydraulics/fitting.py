"""Curves through noisy readings, which may be unordered and may repeat a flow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

XY = tuple[float, float]
LEVEL, LINE, PARABOLA, CUBIC = (0,), (0, 1), (0, 1, 2), (0, 1, 2, 3)  # the powers of x that a curve has
_FLOWS_FOR_A_CUBIC = 7
_GAIN_OF_A_CUBIC = 3  # how many times it must cut the scatter
_BINARY_NOISE = 1e-10


@dataclass(frozen=True, slots=True)
class Fit:
    """A polynomial by least squares, from its constant term up, and the readings that it was fitted to."""

    terms: tuple[float, ...]
    points: tuple[XY, ...]
    powers: tuple[int, ...]
    weights: tuple[float, ...]

    def __call__(self, x: float) -> float:
        return sum(term * x**power for power, term in enumerate(self.terms))

    def slope(self, x: float) -> float:
        return sum(power * term * x ** (power - 1) for power, term in enumerate(self.terms) if power)

    @property
    def span(self) -> XY:
        return min(self.points)[0], max(self.points)[0]

    @property
    def freedom(self) -> int:
        """How many more readings there are than terms."""
        return len(self.points) - len(self.powers)

    @property
    def squares(self) -> float:
        return sum(weight * (y - self(x)) ** 2 for (x, y), weight in zip(self.points, self.weights, strict=True))

    @property
    def scatter(self) -> float:
        """The root mean square of the readings' distances from the curve."""
        return math.sqrt(self.squares / len(self.points))

    @property
    def deviation(self) -> float:
        """One reading's standard deviation, which allows for the curve having been drawn to suit them."""
        return math.sqrt(self.squares / self.freedom) if self.freedom else 0.0

    def leverage(self, x: float) -> float:
        """The variance of the curve at `x`, in variances of a reading whose weight is one."""
        import numpy

        unit = self.span[1] or 1.0
        flows = numpy.array([flow for flow, _ in self.points]) / unit
        design = flows[:, None] ** self.powers * numpy.sqrt(self.weights)[:, None]
        shares = numpy.linalg.lstsq(design.T, (x / unit) ** numpy.array(self.powers))[0]
        return float(shares @ shares)


def distinct_flows(points: Sequence[XY]) -> int:
    return len({x for x, _ in points})


def fit(points: Sequence[XY], powers: Sequence[int], weights: Sequence[float] = ()) -> Fit:
    """With only as many of `powers` as the flows can fix. A term that is only rounding noise is zero."""
    import numpy

    xs, ys = numpy.array(points, dtype=float).T
    weights = tuple(weights) or (1.0,) * len(points)
    used = tuple(powers[: distinct_flows(points)])
    unit = float(abs(xs).max()) or 1.0
    roots = numpy.sqrt(weights)
    found = numpy.linalg.lstsq((xs[:, None] / unit) ** used * roots[:, None], ys * roots)[0]
    least = _BINARY_NOISE * abs(ys).max()
    terms = [0.0] * (max(powers) + 1)
    for power, term in zip(used, found, strict=True):
        if abs(term) > least:
            terms[power] = float(term) / unit**power
    return Fit(tuple(terms), tuple(points), used, weights)


def smooth(points: Sequence[XY]) -> Fit:
    """A parabola; or a cubic, where there are readings enough and it takes out most of the scatter."""
    square = fit(points, PARABOLA)
    is_exact = square.scatter < 10 * _BINARY_NOISE * max(abs(y) for _, y in points)
    if is_exact or distinct_flows(points) < _FLOWS_FOR_A_CUBIC:
        return square
    cubic = fit(points, CUBIC)
    return cubic if cubic.scatter < square.scatter / _GAIN_OF_A_CUBIC else square
