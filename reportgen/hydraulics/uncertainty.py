"""The error of a measurement, from an instrument's divisions and from the scatter about a curve.

The formulas are written the way they are printed.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import fmean

from reportgen.notation.expression import sqrt

_FINEST_STEP = 1 / 5000  # of the largest reading: no bench instrument is finer
_COARSEST_STEP = 1 / 4
_VALUES_TO_SHOW_A_STEP = 4  # fewer different values share a coarse step by chance
_USUAL_STEP = 1 / 20
_ON_A_MARK = 1e-6  # of a step


@dataclass(frozen=True, slots=True)
class Resolution:
    """Of a value that is the sum or the difference of `dials` readings, each rounded to `step`."""

    step: float
    dials: int = 1

    @property
    def limit(self) -> float:
        """The most that rounding can put the value out."""
        return self.dials * self.step / 2

    @property
    def deviation(self) -> float:
        """The standard deviation that rounding gives it."""
        return self.step * math.sqrt(self.dials / 12)


def shown_step(values: Sequence[float], units: Iterable[float], multiples: Sequence[int]) -> float:
    """The coarsest round step that all `values` are whole numbers of: a multiple of a power of ten of some unit."""
    largest = max(map(abs, values), default=0.0) or 1.0
    is_plain = len(set(values)) >= _VALUES_TO_SHOW_A_STEP
    finest, coarsest = largest * _FINEST_STEP, largest * (_COARSEST_STEP if is_plain else _USUAL_STEP)
    fallback = 10.0 ** math.ceil(math.log10(finest))
    steps = (unit * multiple * 10.0**power for unit in units for multiple in multiples for power in range(-8, 8))
    fitting = [step for step in steps if finest <= step <= coarsest and _divides(step, values)]
    return float(f"{max(fitting, default=fallback):.12g}")


def _divides(step: float, values: Sequence[float]) -> bool:
    return all(abs(math.remainder(value, step)) < _ON_A_MARK * step for value in values)


def root_mean_square(values: Sequence[float]) -> float:
    return math.sqrt(fmean(value**2 for value in values))


def in_quadrature(first: float, second: float) -> float:
    """The error of a sum or a difference of two independent values."""
    return sqrt(first**2 + second**2)


def error_of_average(first: float, second: float) -> float:
    """The error of the mean of two independent values."""
    return in_quadrature(first, second) / 2


def head_of_pressure(pressure: float, density: float, gravity: float) -> float:
    return pressure / (density * gravity)


def reading_error(instrument: float, scatter: float) -> float:
    """Of one reading. Two standard deviations hold about 95 % of readings."""
    return sqrt(instrument**2 + (2 * scatter) ** 2)


def mean_error(instrument: float, scatter: float, count: float) -> float:
    """Of the mean of `count` readings. A verdict rests on it, so it takes three standard deviations."""
    return sqrt(instrument**2 + (3 * scatter) ** 2 / count)


def fitted_error(instrument: float, scatter: float) -> float:
    """The same for a value from a fitted line, whose own standard deviation is `scatter`."""
    return sqrt(instrument**2 + (3 * scatter) ** 2)


def efficiency_error(
    efficiency: float,
    flow_error: float,
    flow: float,
    head_error: float,
    head: float,
    power_error: float,
    power: float,
) -> float:
    return efficiency * sqrt((flow_error / flow) ** 2 + (head_error / head) ** 2 + (power_error / power) ** 2)
