"""What a student's rounding may have lost, as far as the numbers themselves tell."""

from decimal import Decimal
from functools import lru_cache

_LEAST_FIGURES = 2  # 30 is taken for thirty, and not for three tens


def _digits(value: float) -> Decimal:
    return Decimal(f"{value:.10g}").normalize()


@lru_cache(maxsize=1024)
def rounding(value: float, among: tuple[float, ...] = ()) -> float:
    """Half a unit of a value's last digit. A line of numbers is rounded alike, to some figures or to some decimals.

    >>> rounding(13.0), rounding(13.0, among=(1.6, 5.98, 13.0)), rounding(0.1, among=(0.1, 12.3))
    (0.5, 0.05, 0.05)
    """
    line = [_digits(each).as_tuple() for each in among or [value] if each]
    if not line:
        return 0.0
    figures = max(_LEAST_FIGURES, *(len(each.digits) for each in line))
    place = _digits(value).adjusted() + 1 - figures if value else -_LEAST_FIGURES
    if max(len(each.digits) for each in line) >= _LEAST_FIGURES:
        place = max(place, min(int(each.exponent) for each in line))
    return 0.5 * 10.0**place
