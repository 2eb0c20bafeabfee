"""Round values at which curves are tabulated."""

import math

TABLE_POINTS = 6


def round_step(rough: float) -> float:
    """The nearest step that a person would choose for a table."""
    scale = 10.0 ** math.floor(math.log10(rough))
    return scale * min((1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10), key=lambda factor: abs(factor * scale - rough))


def round_values(low: float, high: float) -> list[float]:
    """About six evenly spaced round values, from near `low` to near `high`."""
    step = round_step((high - low) / (TABLE_POINTS - 1))
    return [float(f"{count * step:.12g}") for count in range(round(low / step), round(high / step) + 1)]
