"""Round values at which curves are tabulated."""

import math
from collections.abc import Iterable, Iterator

STEPS = 5  # five points on each curve, besides zero
ROUND = 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10


def steps_around(rough: float, factors: Iterable[float]) -> Iterator[float]:
    scale = 10.0 ** math.floor(math.log10(rough))
    return (float(f"{scale * factor:.6g}") for factor in factors)


def round_step(rough: float) -> float:
    """The nearest step that a person would choose for a table."""
    return min(steps_around(rough, ROUND), key=lambda step: abs(step - rough))


def round_values(low: float, high: float) -> list[float]:
    """About six evenly spaced round values, from near `low` to near `high`."""
    step = round_step((high - low) / STEPS)
    return [float(f"{count * step:.12g}") for count in range(round(low / step), round(high / step) + 1)]
