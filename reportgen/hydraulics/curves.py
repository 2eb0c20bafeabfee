"""Curves: through tabulated points, and of a pump's head against its flow."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import pairwise

from reportgen.hydraulics.roots import Function, argmax, root, spaced


def _end_slope(step: float, next_step: float, secant: float, next_secant: float) -> float:
    slope = ((2 * step + next_step) * secant - step * next_secant) / (step + next_step)
    if slope * secant <= 0:
        return 0.0
    if secant * next_secant <= 0 and abs(slope) > 3 * abs(secant):
        return 3 * secant
    return slope


@dataclass(frozen=True)
class Pchip:
    """The shape-preserving cubic of Fritsch and Butland, continued past its ends along the tangents.

    It never overshoots the table, so it is the closest thing to a curve drawn by hand. It equals
    SciPy's `PchipInterpolator`, which the tests check; see `roots` for why that is not imported.
    """

    xs: tuple[float, ...]
    ys: tuple[float, ...]

    @cached_property
    def slopes(self) -> tuple[float, ...]:
        steps = [right - left for left, right in pairwise(self.xs)]
        secants = [(right - left) / step for (left, right), step in zip(pairwise(self.ys), steps, strict=True)]
        if len(steps) == 1:
            return secants[0], secants[0]
        inner = []
        for (before, after), (left, right) in zip(pairwise(steps), pairwise(secants), strict=True):
            first, second = 2 * after + before, after + 2 * before
            inner.append((first + second) / (first / left + second / right) if left * right > 0 else 0.0)
        start = _end_slope(steps[0], steps[1], secants[0], secants[1])
        return start, *inner, _end_slope(steps[-1], steps[-2], secants[-1], secants[-2])

    def __call__(self, x: float) -> float:
        xs, ys, slopes = self.xs, self.ys, self.slopes
        if x <= xs[0]:
            return ys[0] + slopes[0] * (x - xs[0])
        if x >= xs[-1]:
            return ys[-1] + slopes[-1] * (x - xs[-1])
        i = bisect_right(xs, x) - 1
        step, rise = xs[i + 1] - xs[i], ys[i + 1] - ys[i]
        t = (x - xs[i]) / step
        bend = (step * slopes[i] - rise) * (1 - t) - (step * slopes[i + 1] - rise) * t
        return ys[i] + t * (rise + (1 - t) * bend)

    def scaled(self, across: float, up: float) -> "Pchip":
        """The curve stretched along both axes."""
        return Pchip(tuple(x * across for x in self.xs), tuple(y * up for y in self.ys))

    def rises_at(self, x: float) -> bool:
        """Whether `x` lies strictly inside a rising stretch, or on a rising tangent."""
        if x < self.xs[0] or x > self.xs[-1]:
            return self.slopes[0 if x < self.xs[0] else -1] > 0
        i = min(bisect_right(self.xs, x), len(self.xs) - 1)
        return self.ys[i] > self.ys[i - 1]


def polynomial(terms: Sequence[float], x: float) -> float:
    """a0 + a1·x + a2·x² + …, written with no zero terms and no double signs, so that it can be printed.

    >>> polynomial((30, 0, -2), 3)
    12
    """
    (power, term), *others = [(power, term) for power, term in enumerate(terms) if term] or [(0, 0.0)]
    value = term if not power else term * (x if power == 1 else x**power)
    for power, term in others:
        size = abs(term) * (x if power == 1 else x**power)
        value = value + size if term > 0 else value - size
    return value


@dataclass(frozen=True)
class Polynomial(Pchip):
    """A curve given by an equation in x/`x_unit`, standing in for a table. `xs` hold its ends and turning points."""

    terms: tuple[float, ...]
    x_unit: float

    @classmethod
    def between(cls, terms: Sequence[float], x_unit: float, low: float, high: float) -> "Polynomial":
        slope = partial(polynomial, [power * term for power, term in enumerate(terms)][1:])
        grid = spaced(low / x_unit, high / x_unit, 65)
        turns = (root(slope, *pair) * x_unit for pair in pairwise(grid) if slope(pair[0]) * slope(pair[1]) < 0)
        xs = tuple(sorted({*spaced(low, high, 5), *turns}))
        return cls(xs, tuple(polynomial(terms, x / x_unit) for x in xs), tuple(terms), x_unit)

    def __call__(self, x: float) -> float:
        return polynomial(self.terms, x / self.x_unit)

    def scaled(self, across: float, up: float) -> "Polynomial":
        knots = super().scaled(across, up)
        return Polynomial(knots.xs, knots.ys, tuple(term * up for term in self.terms), self.x_unit * across)


@dataclass(frozen=True)
class HeadCurve:
    """Head against flow, of any shape and in any one unit of flow, known from `low` to `high`."""

    head: Function
    low: float
    high: float
    _flows: dict[float, float] = field(default_factory=dict, compare=False, init=False)

    def covers(self, flow: float) -> bool:
        slack = 1e-9 * self.high
        return self.low - slack <= flow <= self.high + slack

    @cached_property
    def end_heads(self) -> tuple[float, float]:
        return self.head(self.low), self.head(self.high)

    def falling(self) -> "HeadCurve":
        """The stable part, from the highest head to the lowest after it."""
        grid = spaced(self.low, self.high, 101)
        top = max(range(len(grid)), key=lambda index: self.head(grid[index]))
        start = argmax(self.head, grid[max(top - 1, 0)], grid[min(top + 1, len(grid) - 1)])
        return HeadCurve(self.head, max(grid[top], start, key=self.head), min(grid[top:], key=self.head))

    def flow_at(self, head: float) -> float:
        """The flow at a head, on a curve that only falls or only rises. A head beyond an end gives that end.

        Answers are remembered, since a group's curve holds searches of its own.
        """
        first, last = self.end_heads
        if not min(first, last) < head < max(first, last):
            return self.low if abs(head - first) <= abs(head - last) else self.high
        if head not in self._flows:
            self._flows[head] = root(lambda flow: self.head(flow) - head, self.low, self.high)
        return self._flows[head]
