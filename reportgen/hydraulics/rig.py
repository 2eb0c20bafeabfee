"""The practicum's formulas, in its units: m³/h, Pa, m and W. Its others are in `formulas`."""

from reportgen.hydraulics.curves import Pchip
from reportgen.notation.expression import PI, sqrt

DENSITY = 1000.0
# The balancing valve's k_v, m³/h at 1 bar, against the turns of its handle (the practicum's table 1.3).
CAPACITY = Pchip((0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (2.56, 4.20, 7.20, 11.7, 16.2, 21.5, 26.5, 33.0))
SPEED_EXPONENTS = {"H": 2, "N": 3, "eta": 0}  # the power of the speed that each goes as


def valve_capacity(flow: float, drop: float) -> float:
    """Formula 1.1, with the drop in pascals where the practicum has bars."""
    return flow / sqrt(drop / 100_000)


def valve_drop(flow: float, capacity: float) -> float:
    """Formula 1.1 turned round."""
    return 100_000 * (flow / capacity) ** 2


def useful_power(density: float, gravity: float, flow: float, head: float) -> float:
    """Formulas 2.1 and 2.10."""
    return density * gravity * flow * head / 3600


def efficiency(density: float, gravity: float, flow: float, head: float, power: float) -> float:
    """Formulas 2.1 and 2.3 in one."""
    return density * gravity * flow * head / (3600 * power)


def gauge_head(outlet: float, inlet: float, density: float, gravity: float) -> float:
    """Formulas 2.2 and 2.14. The practicum misprints the first as a product."""
    return (outlet - inlet) / (density * gravity)


def series_head(
    outlet: float, inlet: float, next_outlet: float, next_inlet: float, density: float, gravity: float
) -> float:
    """Formula 2.12, in which the height between the gauges cancels."""
    return (outlet - inlet + next_outlet - next_inlet) / (density * gravity)


def velocity(flow: float, diameter: float) -> float:
    return 4 * flow / (3600 * (PI * diameter**2))


def branch_correction(height: float, outlet: float, inlet: float, gravity: float) -> float:
    """What the gauges miss: the height between them, and the gain in velocity head."""
    return height + (outlet**2 - inlet**2) / (2 * gravity)


def straight(start: float, slope: float, flow: float) -> float:
    return start + slope * flow
