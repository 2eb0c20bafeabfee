"""Round values at which curves are tabulated."""

import math
from collections.abc import Iterable
from functools import cache

from reportgen.notation.units import Unit

STEPS = 5  # five points on each curve, besides zero
_NOISE = 1e-9
ROUND = 1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10


@cache
def _steps(power: int, factors: tuple[float, ...]) -> list[float]:
    return [float(f"{10.0**power * factor:.6g}") for factor in factors]


def steps_around(rough: float, factors: Iterable[float]) -> list[float]:
    """Each of the factors times the power of ten below `rough`."""
    return _steps(math.floor(math.log10(rough)), tuple(factors))


def round_step(rough: float) -> float:
    """The nearest step that a person would choose for a table."""
    return min(steps_around(rough, ROUND), key=lambda step: abs(step - rough))


def round_in(unit: Unit, low: float, high: float, step: float | None = None) -> list[float]:
    """`round_values` that are round in `unit`. The ends and the values are in base units, and `step` in `unit`."""
    return [float(f"{value * unit.size:.15g}") for value in round_values(low / unit.size, high / unit.size, step)]


def round_values(low: float, high: float, step: float | None = None) -> list[float]:
    """Evenly spaced round values that reach both ends; about six of them, unless their `step` is given."""
    step = step or round_step((high - low) / STEPS)
    first, last = math.floor(low / step + _NOISE), math.ceil(high / step - _NOISE)
    return [float(f"{count * step:.12g}") for count in range(first, last + 1)]
