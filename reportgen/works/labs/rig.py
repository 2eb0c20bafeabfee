"""The practicum's formulas under its own numbers, and in its units: Q in m³/h, all else in SI (Pa, m, W).

`notation` traces them, so each is written as it is printed. Those that need no units are in `hydraulics.formulas`.
"""

from reportgen.hydraulics.curves import Pchip
from reportgen.notation.expression import PI, sqrt

DENSITY = 1000.0
# The balancing valve's k_v, m³/h at 1 bar, against the turns of its handle (the practicum's table 1.3).
CAPACITY = Pchip((0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0), (2.56, 4.20, 7.20, 11.7, 16.2, 21.5, 26.5, 33.0))
SPEED_EXPONENTS = {"H": 2, "N": 3, "eta": 0}  # the similarity laws: H ∝ n², N ∝ n³, and η stays the same


def valve_capacity(flow: float, drop: float) -> float:
    """A valve's k_v = Q/√(Δp/100 000), m³/h (formula 1.1), with Δp > 0 in Pa where the practicum has bars.

    >>> valve_capacity(5, 25_000)
    10.0
    """
    return flow / sqrt(drop / 100_000)


def valve_drop(flow: float, capacity: float) -> float:
    """The pressure drop across a valve, Δp = 100 000·(Q/k_v)², Pa (formula 1.1 solved for Δp), for k_v > 0 in m³/h.

    >>> valve_drop(5, 10)
    25000.0
    """
    return 100_000 * (flow / capacity) ** 2


def useful_power(density: float, gravity: float, flow: float, head: float) -> float:
    """The power given to the water, N = ρ·g·Q·H/3600, W (formulas 2.1 and 2.10), for Q ≥ 0.

    >>> round(useful_power(1000, 9.81, 3.6, 10), 1)
    98.1
    """
    return density * gravity * flow * head / 3600


def efficiency(density: float, gravity: float, flow: float, head: float, power: float) -> float:
    """The efficiency of pump and motor, η = ρ·g·Q·H/(3600·N) (formulas 2.1 and 2.3), for an electric power N > 0.

    >>> round(efficiency(1000, 9.81, 3.6, 10, 196.2), 3)
    0.5
    """
    return density * gravity * flow * head / (3600 * power)


def gauge_head(outlet: float, inlet: float, density: float, gravity: float) -> float:
    """A pump's head, H = (p2 − p1)/(ρ·g), m (formula 2.14, and 2.2, which is misprinted as a product), of any sign.

    >>> gauge_head(198_100, 100_000, 1000, 9.81)
    10.0
    """
    return (outlet - inlet) / (density * gravity)


def series_head(outlet: float, inlet: float, outlet2: float, inlet2: float, density: float, gravity: float) -> float:
    """The head of two pumps in series, H = (p2 − p1 + p4 − p3)/(ρ·g), m (formula 2.12, in which Z cancels).

    >>> series_head(198_100, 100_000, 239_050, 190_000, 1000, 9.81)  # 10 m and 5 m
    15.0
    """
    return (outlet - inlet + outlet2 - inlet2) / (density * gravity)


def pressure_head(pressure: float, density: float, gravity: float) -> float:
    """Any pressure difference as a head, H = Δp/(ρ·g), m (as in formula 2.14).

    >>> pressure_head(4905, 1000, 9.81)
    0.5
    """
    return pressure / (density * gravity)


def velocity(flow: float, diameter: float) -> float:
    """The mean velocity in a full round pipe, v = 4·Q/(3600·π·d²), m/s, for d > 0 (continuity; not in the practicum).

    >>> round(velocity(36, 0.1), 3)  # 0.01 m³/s through 0.007854 m²
    1.273
    """
    return 4 * flow / (3600 * (PI * diameter**2))


def head_correction(height: float, outlet: float, inlet: float, gravity: float) -> float:
    """The head that gauges h apart in height miss, h + (v_out² − v_in²)/(2·g), m (Bernoulli; not in the practicum).

    >>> round(head_correction(0.2, 2, 1, 9.81), 3)  # 0.2 + 3/19.62
    0.353
    """
    return height + (outlet**2 - inlet**2) / (2 * gravity)


def control_line(start: float, slope: float, flow: float) -> float:
    """The head under variable-pressure control, H = H_0 + k·Q, m, up to the maximum curve (our fit for work 8).

    >>> control_line(3, 0.25, 12)
    6.0
    """
    return start + slope * flow
