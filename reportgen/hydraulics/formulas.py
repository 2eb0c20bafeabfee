"""The formulas. Each is written the way it is printed: `notation` traces these very functions.

Flows are in m³/s, heads and sizes in m, pressures in Pa, power in kW, efficiency a fraction.
"""

from reportgen.hydraulics.roots import Function
from reportgen.notation.expression import PI, sqrt

GRAVITY = 9.81
CRITICAL_REYNOLDS = 2320


def total(first: float, *others: float) -> float:
    """Heads in series, or flows in parallel."""
    for other in others:
        first = first + other
    return first


def difference(whole: float, part: float) -> float:
    return whole - part


def product(first: float, second: float) -> float:
    return first * second


def ratio(above: float, below: float) -> float:
    return above / below


def piezometric_head(outlet: float, inlet: float, specific_weight: float) -> float:
    """Formula 2."""
    return (outlet - inlet) / specific_weight


def head_loss(friction: float, length: float, diameter: float, zeta: float, flow: float) -> float:
    """Formula 3: Darcy–Weisbach with local losses; 0.0827 is 8/(π²g) as the guide rounds it."""
    return (0.0827 * friction * (length / diameter**5) + 0.0827 * (zeta / diameter**4)) * flow**2


def altshul(roughness: float, diameter: float, reynolds: float) -> float:
    """Formula 4: Altshul's friction factor, for turbulent flow."""
    friction: float = 0.11 * (roughness / diameter + 68 / reynolds) ** 0.25
    return friction


def reynolds_number(flow: float, viscosity: float, diameter: float) -> float:
    """Formula 5."""
    return 4 * flow / (PI * viscosity * diameter)


def velocity(flow: float, diameter: float) -> float:
    return 4 * flow / (PI * diameter**2)


def shaft_power(flow: float, head: float, density: float, gravity: float, efficiency: float) -> float:
    """Formulas 6, 7, 9 and 10."""
    return flow * head * density * gravity / (1000 * efficiency)


def lowered_flow(flow: float, percent: float) -> float:
    return flow * (1 - percent / 100)


def raised_flow(flow: float, percent: float) -> float:
    return flow * (1 + percent / 100)


def percent_change(new: float, old: float) -> float:
    return (new - old) / old * 100


def line_through(head: float, head1: float, head2: float, flow1: float, flow2: float) -> float:
    """Flow at `head` on the straight line through two points."""
    return flow1 + (flow2 - flow1) * ((head - head1) / (head2 - head1))


def parabola_constant(head: float, flow: float) -> float:
    """Formula 14."""
    return head / flow**2


def parabola(constant: float, flow: float) -> float:
    """Formula 15."""
    return constant * flow**2


def scaled(value: float, new: float, old: float) -> float:
    """Formula 16, and any quantity that goes as the first power of the speed."""
    return value * (new / old)


def scaled_by_root(value: float, new: float, old: float) -> float:
    """Formula 17."""
    return value * sqrt(new / old)


def scaled_by_square(value: float, new: float, old: float) -> float:
    """Head at another speed."""
    return value * (new / old) ** 2


def specific_energy(power: float, flow: float) -> float:
    """Kilowatt-hours for each cubic metre delivered."""
    return power / (3600 * flow)


def squared_ratio(above: float, below: float) -> float:
    """The right side of formula 11."""
    return (above / below) ** 2


def scaled_by_cube(value: float, new: float, old: float) -> float:
    """Power at another speed."""
    return value * (new / old) ** 3


def carried(curve: Function, ratio: float, exponent: int) -> Function:
    """A curve at `ratio` times its speed, for a quantity that goes as that power of the speed."""
    return lambda flow: ratio**exponent * curve(flow / ratio)
