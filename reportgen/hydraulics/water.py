"""Water at atmospheric pressure, against its temperature."""

import math
from typing import NamedTuple

from reportgen.hydraulics.curves import Pchip


class Water(NamedTuple):
    density: float  # kg/m³
    viscosity: float  # kinematic, m²/s
    vapour_pressure: float  # Pa


# By °C, from the IAPWS formulations. At 20 °C stand the round values of the usual hydraulics tables.
_TABLE = {
    0: Water(999.8, 1.792e-6, 611),
    5: Water(1000.0, 1.518e-6, 873),
    10: Water(999.7, 1.306e-6, 1228),
    15: Water(999.1, 1.139e-6, 1706),
    20: Water(998.0, 1.01e-6, 2339),
    25: Water(997.0, 0.893e-6, 3170),
    30: Water(995.6, 0.801e-6, 4247),
    40: Water(992.2, 0.658e-6, 7385),
    50: Water(988.0, 0.553e-6, 12_352),
    60: Water(983.2, 0.474e-6, 19_946),
    70: Water(977.8, 0.413e-6, 31_201),
    80: Water(971.8, 0.364e-6, 47_414),
    90: Water(965.3, 0.326e-6, 70_182),
    100: Water(958.4, 0.294e-6, 101_418),
}
USUAL_TEMPERATURE = 20
TEMPERATURES = min(_TABLE), max(_TABLE)


def is_cold_water(density: float, viscosity: float) -> bool:
    """Whether the two values are those that tables and problem books give for water at 0–25 °C.

    >>> is_cold_water(1000, 1e-6), is_cold_water(983, 0.47e-6)
    (True, False)
    """
    return 996.5 <= density <= 1002 and 0.88e-6 <= viscosity <= 1.8e-6


def water_at(temperature: float) -> Water:
    """Between the table's rows the logarithms are interpolated, and the values are rounded to four figures.

    >>> water_at(20)
    Water(density=998.0, viscosity=1.01e-06, vapour_pressure=2339)
    """
    if temperature in _TABLE:
        return _TABLE[int(temperature)]
    curves = (Pchip(tuple(_TABLE), tuple(map(math.log, column))) for column in zip(*_TABLE.values(), strict=True))
    return Water(*(float(f"{math.exp(curve(temperature)):.4g}") for curve in curves))
