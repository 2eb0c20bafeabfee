"""Root finding in plain Python: importing SciPy would take longer than the whole of `solve` may.

The tests hold these functions to SciPy's answers.
"""

from collections.abc import Callable

Function = Callable[[float], float]
_GOLDEN = 0.6180339887498949


def root(function: Function, low: float, high: float) -> float:
    """The zero of a function between two ends, by the Anderson–Björck method.

    Raises `ValueError` unless the function changes its sign between them, or is zero at one.
    """
    kept, kept_value, last, last_value = low, function(low), high, function(high)
    if kept_value == 0:
        return low
    if not (kept_value < 0 <= last_value or last_value <= 0 < kept_value):
        raise ValueError(f"no sign change between {low} and {high}")
    for step in range(200):
        if last_value == 0 or abs(last - kept) <= 1e-13 * abs(last):
            break
        # Bisection takes over where a flat or kinked function stalls the secant.
        new = last - last_value * (last - kept) / (last_value - kept_value) if step < 30 else (last + kept) / 2
        if new == last:
            break
        value = function(new)
        if (value > 0) == (last_value > 0):
            shrink = 1 - value / last_value
            kept_value *= shrink if shrink > 0 else 0.5
        else:
            kept, kept_value = last, last_value
        last, last_value = new, value
    return last


def argmax(function: Function, low: float, high: float) -> float:
    """Where a function with one maximum between the ends reaches it, by golden-section search."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    left_value, right_value = function(left), function(right)
    for _ in range(30):
        if left_value < right_value:
            low, left, left_value = left, right, right_value
            right = low + _GOLDEN * (high - low)
            right_value = function(right)
        else:
            high, right, right_value = right, left, left_value
            left = high - _GOLDEN * (high - low)
            left_value = function(left)
    return (low + high) / 2


def spaced(low: float, high: float, count: int) -> list[float]:
    """`count` evenly spaced values, with both ends exact."""
    return [low + (high - low) * step / (count - 1) for step in range(count - 1)] + [high]
