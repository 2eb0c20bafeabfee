"""Least-squares polynomials through readings, which may be unordered and may repeat a flow."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

XY = tuple[float, float]
LEVEL, LINE, PARABOLA, CUBIC, SQUARE = (0,), (0, 1), (0, 1, 2), (0, 1, 2, 3), (2,)  # the powers of x in a curve
_FLOWS_FOR_A_CUBIC = 7
_GAIN_OF_A_CUBIC = 3  # how many times it must cut the residuals
_FLOAT_NOISE = 1e-10


@dataclass(frozen=True, slots=True)
class Fit:
    """A fitted polynomial and its data. `terms` are the coefficients, from the constant up."""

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
        """The degrees of freedom: points minus fitted terms."""
        return len(self.points) - len(self.powers)

    @property
    def squares(self) -> float:
        """The weighted sum of squared residuals."""
        return sum(weight * (y - self(x)) ** 2 for (x, y), weight in zip(self.points, self.weights, strict=True))

    @property
    def rms_residual(self) -> float:
        return math.sqrt(self.squares / len(self.points))

    @property
    def deviation(self) -> float:
        """The residual standard deviation, or zero where there are no degrees of freedom."""
        return math.sqrt(self.squares / self.freedom) if self.freedom else 0.0

    def leverage(self, x: float) -> float:
        """The variance of the fitted value at `x`, divided by the variance of a reading of weight one."""
        import numpy

        unit = self.span[1] or 1.0
        flows = numpy.array([flow for flow, _ in self.points]) / unit
        design = flows[:, None] ** self.powers * numpy.sqrt(self.weights)[:, None]
        shares = numpy.linalg.lstsq(design.T, (x / unit) ** numpy.array(self.powers))[0]
        return float(shares @ shares)


def distinct_flows(points: Iterable[XY]) -> int:
    return len({x for x, _ in points})


def fit(points: Sequence[XY], powers: Sequence[int], weights: Sequence[float] = ()) -> Fit:
    """Fit a polynomial with these powers of x, dropping the last powers if there are too few distinct x for them."""
    import numpy

    xs, ys = numpy.array(points, dtype=float).T
    weights = tuple(weights) or (1.0,) * len(points)
    used = tuple(powers[: distinct_flows(points)])
    unit = float(abs(xs).max()) or 1.0
    roots = numpy.sqrt(weights)
    found = numpy.linalg.lstsq((xs[:, None] / unit) ** used * roots[:, None], ys * roots)[0]
    terms = [0.0] * (max(powers) + 1)
    noise = _FLOAT_NOISE * abs(ys).max()
    for power, term in zip(used, found, strict=True):
        if abs(term) > noise:
            terms[power] = float(term) / unit**power
    return Fit(tuple(terms), tuple(points), used, weights)


def smooth(points: Sequence[XY]) -> Fit:
    """Fit a parabola, or a cubic if there are at least seven distinct x and it cuts the residuals threefold."""
    parabola = fit(points, PARABOLA)
    is_exact = parabola.rms_residual < 10 * _FLOAT_NOISE * max(abs(y) for _, y in points)
    if is_exact or distinct_flows(points) < _FLOWS_FOR_A_CUBIC:
        return parabola
    cubic = fit(points, CUBIC)
    return cubic if cubic.rms_residual < parabola.rms_residual / _GAIN_OF_A_CUBIC else parabola
