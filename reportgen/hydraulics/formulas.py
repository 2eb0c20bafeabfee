"""The general formulas. Each is written the way it is printed: `notation` traces these very functions.

Throughout this package "guide", "lecture", "paper" and "practicum" are the sources that docs/method.md,
docs/drive.md, docs/analytic.md and docs/labs.md describe.
"""

from reportgen.hydraulics.roots import Function
from reportgen.notation.expression import PI, sqrt

GRAVITY = 9.81
CRITICAL_REYNOLDS = 2320


def total(first: float, *others: float) -> float:
    """A sum in any one unit: heads in series, or flows in parallel (guide, formula 1).

    >>> total(10, 2, 3)
    15
    """
    for other in others:
        first = first + other
    return first


def difference(whole: float, part: float) -> float:
    """A difference in any one unit, such as Q_Н − Q_КЛ (guide, formula 8).

    >>> difference(10, 2)
    8
    """
    return whole - part


def product(first: float, second: float) -> float:
    """A product of any two quantities, such as the specific weight γ = ρ·g.

    >>> product(1000, 9.81)
    9810.0
    """
    return first * second


def ratio(above: float, below: float) -> float:
    """A ratio in any one unit, such as n1/n2 (guide, formula 12). The divisor is not zero.

    >>> ratio(1450, 2900)
    0.5
    """
    return above / below


def piezometric_head(outlet: float, inlet: float, specific_weight: float) -> float:
    """The head, m, of a pressure difference: H_П = (P2 − P1)/γ (guide, formula 2).

    The pressures are in Pa, both gauge or both absolute; γ is in N/m³.

    >>> piezometric_head(198_100, 100_000, 9810)
    10.0
    """
    return (outlet - inlet) / specific_weight


def head_loss(friction: float, length: float, diameter: float, zeta: float, flow: float) -> float:
    """Darcy–Weisbach with local losses, m: h = (0.0827·λ·l/d⁵ + 0.0827·Σζ/d⁴)·Q² (guide, formula 3).

    For a full round pipe, with l and d in m and Q ≥ 0 in m³/s. 0.0827 is 8/(π²·g) as the guide rounds it.

    >>> round(head_loss(0.02, 100, 0.1, 0, 0.01), 3)
    1.654
    """
    return (0.0827 * friction * (length / diameter**5) + 0.0827 * (zeta / diameter**4)) * flow**2


def altshul(roughness: float, diameter: float, reynolds: float) -> float:
    """Altshul's friction factor, λ = 0.11·(Δ/d + 68/Re)^0.25 (guide, formula 4), for Re > 2320; Δ and d in one unit.

    >>> round(altshul(0.00092, 1, 100_000), 4)
    0.022
    """
    friction: float = 0.11 * (roughness / diameter + 68 / reynolds) ** 0.25
    return friction


def reynolds_number(flow: float, viscosity: float, diameter: float) -> float:
    """Reynolds number in a round pipe, Re = 4·Q/(π·ν·d) (guide, formula 5): Q ≥ 0 in m³/s, ν in m²/s, d in m.

    >>> round(reynolds_number(0.01, 1e-6, 0.1))
    127324
    """
    return 4 * flow / (PI * viscosity * diameter)


def velocity(flow: float, diameter: float) -> float:
    """Mean velocity in a full round pipe by continuity, v = 4·Q/(π·d²), m/s: Q in m³/s, d > 0 in m.

    >>> round(velocity(0.01, 0.1), 3)
    1.273
    """
    return 4 * flow / (PI * diameter**2)


def shaft_power(flow: float, head: float, density: float, gravity: float, efficiency: float) -> float:
    """A pump's shaft power, N = Q·H·ρ·g/(1000·η), kW (guide, formulas 6, 7, 9 and 10). In SI, with 0 < η ≤ 1.

    >>> round(shaft_power(0.01, 20, 1000, 9.81, 0.5), 3)
    3.924
    """
    return flow * head * density * gravity / (1000 * efficiency)


def lowered_flow(flow: float, percent: float) -> float:
    """The guide's regulated flow for a reduction, Q·(1 − m/100), in the unit of Q; 0 ≤ m < 100 %.

    >>> lowered_flow(8, 25)
    6.0
    """
    return flow * (1 - percent / 100)


def raised_flow(flow: float, percent: float) -> float:
    """The guide's regulated flow for a rise, Q·(1 + m/100), in the unit of Q; m ≥ 0 %.

    >>> raised_flow(8, 25)
    10.0
    """
    return flow * (1 + percent / 100)


def percent_change(new: float, old: float) -> float:
    """The relative change δ = (new − old)/old·100, %, of any quantity whose old value is not zero.

    >>> percent_change(6, 8)
    -25.0
    """
    return (new - old) / old * 100


def line_through(head: float, head1: float, head2: float, flow1: float, flow2: float) -> float:
    """An overflow valve's flow, Q = Q1 + (Q2 − Q1)·(H − H1)/(H2 − H1) (the straight line of the guide's appendix В).

    For H ≥ H1, where the valve opens; in any one unit of flow and of head.

    >>> line_through(20, 15, 40, 0, 10)
    2.0
    """
    return flow1 + (flow2 - flow1) * ((head - head1) / (head2 - head1))


def parabola_constant(head: float, flow: float) -> float:
    """The constant of the parabola of similar regimes, C = H/Q², s²/m⁵ (guide, formula 14): H in m, Q > 0 in m³/s.

    >>> parabola_constant(20, 0.5)
    80.0
    """
    return head / flow**2


def parabola(constant: float, flow: float) -> float:
    """The head on the parabola of similar regimes, H = C·Q², m (guide, formula 15): C in s²/m⁵, Q ≥ 0 in m³/s.

    >>> parabola(80, 0.25)
    5.0
    """
    return constant * flow**2


def scaled(value: float, new: float, old: float) -> float:
    """value·(new/old), in the unit of `value`: the speed n_x = n·Q_A3/Q_B (guide, formula 16), or a flow at a new
    speed.

    Like the other laws of similarity, it holds between regimes on one parabola of similar regimes.

    >>> scaled(1250, 6, 8)
    937.5
    """
    return value * (new / old)


def scaled_by_root(value: float, new: float, old: float) -> float:
    """value·√(new/old): the speed n_x = n·√(H_A3/H_B), rpm, between similar regimes (guide, formula 17).

    >>> scaled_by_root(1250, 9, 36)
    625.0
    """
    return value * sqrt(new / old)


def scaled_by_square(value: float, new: float, old: float) -> float:
    """value·(new/old)², m: a head at a new speed (guide, formula 11), or a quadratic loss at a new flow.

    >>> scaled_by_square(40, 1450, 2900)
    10.0
    """
    return value * (new / old) ** 2


def specific_energy(power: float, flow: float) -> float:
    """Energy for each cubic metre delivered, e = N/(3600·Q), kWh/m³, by definition: N in kW, Q > 0 in m³/s.

    >>> specific_energy(9, 0.01)
    0.25
    """
    return power / (3600 * flow)


def squared_ratio(above: float, below: float) -> float:
    """(n1/n2)², the ratio of the heads in similar regimes (guide, formula 11); the speeds in one unit.

    >>> squared_ratio(1450, 2900)
    0.25
    """
    return (above / below) ** 2


def scaled_by_cube(value: float, new: float, old: float) -> float:
    """value·(new/old)³, kW: a power at a new speed, between similar regimes of equal η (practicum, work 3).

    >>> scaled_by_cube(8, 1450, 2900)
    1.0
    """
    return value * (new / old) ** 3


def carried(curve: Function, ratio: float, exponent: int) -> Function:
    """A curve at `ratio` times its speed, for a quantity that goes as that power of the speed."""
    return lambda flow: ratio**exponent * curve(flow / ratio)
