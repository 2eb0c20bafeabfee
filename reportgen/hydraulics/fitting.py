"""Curves through noisy readings, which may be unordered and may repeat a flow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

XY = tuple[float, float]
_FAR = 0.05  # of the largest value: a reading nearer than this to its curve is never called stray
_FALSE_ALARM = 0.02  # the chance that plain noise makes some reading of a series look stray


@dataclass(frozen=True, slots=True)
class Fit:
    """A polynomial by least squares, from its constant term up, and the readings that it was fitted to."""

    terms: tuple[float, ...]
    points: tuple[XY, ...]

    def __call__(self, x: float) -> float:
        return sum(term * x**power for power, term in enumerate(self.terms))

    @property
    def span(self) -> XY:
        return min(self.points)[0], max(self.points)[0]

    @property
    def squares(self) -> float:
        return sum((y - self(x)) ** 2 for x, y in self.points)

    @property
    def scatter(self) -> float:
        """The root mean square of the readings' distances from the curve."""
        return math.sqrt(self.squares / len(self.points))


def _distinct(points: Sequence[XY]) -> int:
    return len({x for x, _ in points})


def fit(points: Sequence[XY], powers: Sequence[int]) -> Fit:
    """With only as many of `powers` as the flows can fix. A term that is only rounding noise is zero."""
    import numpy

    xs, ys = numpy.array(points, dtype=float).T
    unit, used = float(abs(xs).max()) or 1.0, powers[: _distinct(points)]
    found = numpy.linalg.lstsq(numpy.array([(xs / unit) ** power for power in used]).T, ys)[0]
    terms = {
        power: float(term) / unit**power
        for power, term in zip(used, found, strict=True)
        if abs(term) > 1e-10 * abs(ys).max()
    }
    return Fit(tuple(terms.get(power, 0.0) for power in range(max(powers) + 1)), tuple(points))


def smooth(points: Sequence[XY]) -> Fit:
    """A parabola; or a cubic, where there are readings enough and it takes out most of the scatter."""
    square = fit(points, range(3))
    if _distinct(points) < 7 or square.scatter < 1e-9 * max(abs(y) for _, y in points):
        return square
    cubic = fit(points, range(4))
    return cubic if cubic.scatter < square.scatter / 3 else square


def strays(points: Sequence[XY], powers: Sequence[int]) -> list[int]:
    """The readings that stand far off the curve through the others, by Student's test on each left out in turn."""
    from scipy.special import stdtrit

    kept, found = dict(enumerate(points)), list[int]()
    size = max(abs(y) for _, y in points)
    while (freedom := len(kept) - 1 - len(powers)) >= 2 and len(found) < len(points) // 4:
        without = {index: fit([point for other, point in kept.items() if other != index], powers) for index in kept}
        worst = min(without, key=lambda index: without[index].squares)
        rest, (x, y) = without[worst], kept[worst]
        gain = fit(list(kept.values()), powers).squares - rest.squares
        critical = float(stdtrit(freedom, 1 - _FALSE_ALARM / 2 / len(kept)))
        # A curve that only bends more than the model is no fault of its last reading.
        curves = rest, fit(rest.points, [*powers, max(powers) + 1]) if len(powers) > 2 else rest
        if gain <= critical**2 * rest.squares / freedom or any(abs(y - curve(x)) <= _FAR * size for curve in curves):
            break
        found.append(worst)
        del kept[worst]
    return sorted(found)


def controlled_limit(points: Sequence[XY], powers: Sequence[int]) -> float:
    """The largest flow at which a pump still follows its control law, before it drops onto its maximum curve.

    Of the splits whose later readings fall away below the law, the best by the Bayesian information criterion wins.
    """
    level, count = max(abs(y) for _, y in points), len(points)
    scores = {}
    for limit in sorted({x for x, _ in points})[len(powers) :] or [max(points)[0]]:
        law, tail = (
            fit([point for point in points if point[0] <= limit], powers),
            sorted(p for p in points if p[0] > limit),
        )
        drops = [law(x) - y for x, y in tail]
        if not tail or (min(drops) > 0.005 * level and drops[-1] > max(3 * law.scatter, 0.03 * level)):
            squares = law.squares + (fit(tail, range(3)).squares if tail else 0)
            noise = squares / count + (0.001 * level) ** 2 + 1e-30
            scores[limit] = count * math.log(noise) + 2 * math.log(count) * min(len(tail), 3)
    return min(scores, key=scores.__getitem__)
