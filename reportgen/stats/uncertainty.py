"""Measurement errors, from an instrument's scale division and from the scatter about a curve.

`notation` traces the formulas, so each is written as it is printed. The practicum has none of them: they are the usual
propagation of independent errors, with our own multiples of s. Errors are not negative, and share their value's unit.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from reportgen.notation.expression import sqrt

_FINEST_STEP, _USUAL_STEP, _COARSEST_STEP = 1 / 5000, 1 / 20, 1 / 4  # of the largest reading
_VALUES_TO_SHOW_A_STEP = 4  # fewer distinct values may share a coarse step by chance
_TOLERANCE = 1e-6  # of a step


class Resolution(NamedTuple):
    """The rounding of a value that is the sum or the difference of `dials` readings, each rounded to `step`."""

    step: float
    dials: int = 1

    @property
    def limit(self) -> float:
        """The largest rounding error."""
        return self.dials * self.step / 2

    @property
    def deviation(self) -> float:
        """The standard deviation of the rounding error."""
        return self.step * math.sqrt(self.dials / 12)


def infer_division(values: Sequence[float], units: Iterable[float], multiples: Sequence[int]) -> float:
    """Return the coarsest step of the form unit·multiple·10ᵏ that divides all `values`."""
    largest = max(map(abs, values), default=0.0) or 1.0
    finest = largest * _FINEST_STEP
    coarsest = largest * (_COARSEST_STEP if len(set(values)) >= _VALUES_TO_SHOW_A_STEP else _USUAL_STEP)
    steps = (unit * multiple * 10.0**power for unit in units for multiple in multiples for power in range(-8, 8))
    plausible = (step for step in steps if finest <= step <= coarsest)
    divisors = [step for step in plausible if all(abs(math.remainder(x, step)) < _TOLERANCE * step for x in values)]
    fallback = 10.0 ** math.ceil(math.log10(finest))
    return float(f"{max(divisors, default=fallback):.12g}")


def root_mean_square(values: Sequence[float]) -> float:
    return math.sqrt(math.fsum(value**2 for value in values) / len(values))


def in_quadrature(first: float, second: float) -> float:
    """The error of a sum or a difference of two independent values, √(Δ1² + Δ2²).

    >>> in_quadrature(3, 4)
    5.0
    """
    return sqrt(first**2 + second**2)


def error_of_average(first: float, second: float) -> float:
    """The error of the mean of two independent values, √(Δ1² + Δ2²)/2.

    >>> error_of_average(3, 4)
    2.5
    """
    return in_quadrature(first, second) / 2


def reading_error(instrument: float, scatter: float) -> float:
    """One reading's error, √(Δ² + (2s)²), from the instrument's error Δ and the standard deviation s. 2s holds 95 %.

    >>> reading_error(3, 2)
    5.0
    """
    return sqrt(instrument**2 + (2 * scatter) ** 2)


def mean_error(instrument: float, scatter: float, count: float) -> float:
    """The error of the mean of m ≥ 1 readings, √(Δ² + (3s)²/m). It takes 3s because a verdict rests on it.

    >>> mean_error(4, 2, 4)
    5.0
    """
    return sqrt(instrument**2 + (3 * scatter) ** 2 / count)


def fitted_error(instrument: float, scatter: float) -> float:
    """The error of a value read from a fitted line, √(Δ² + (3s)²), where s is that value's own standard deviation.

    >>> fitted_error(4, 1)
    5.0
    """
    return sqrt(instrument**2 + (3 * scatter) ** 2)


def efficiency_error(eta: float, dq: float, q: float, dh: float, h: float, dn: float, n: float) -> float:
    """The error of an efficiency, Δη = η·√((ΔQ/Q)² + (ΔH/H)² + (ΔN/N)²), for Q, H and N other than zero.

    >>> round(efficiency_error(0.5, 0.1, 10, 0.2, 10, 10, 500), 3)  # 0.5·√(0.01² + 0.02² + 0.02²)
    0.015
    """
    return eta * sqrt((dq / q) ** 2 + (dh / h) ** 2 + (dn / n) ** 2)
