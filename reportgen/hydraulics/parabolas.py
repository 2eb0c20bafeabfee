"""The paper's method: a pump as H = a0 + a1·Q + a2·Q² and a system as H = H_ст + b·Q², crossed in closed form.

Flows are in m³/s and heads in m. Each crossing is the stable one, at which the pump's head falls below the load's,
whichever way the parabolas open; where there is none, the square root raises `ValueError`.
"""

from reportgen.notation.expression import sqrt


def system_factor(head: float, static: float, flow: float) -> float:
    """The system's factor through its duty, b = (H − H_ст)/Q², s²/m⁵, for Q > 0.

    >>> system_factor(18, 10, 2)
    2.0
    """
    return (head - static) / flow**2


def system_head(static: float, factor: float, flow: float) -> float:
    """The head that the system needs, H = H_ст + b·Q², m, where its losses go as Q².

    >>> system_head(10, 2, 2)
    18
    """
    return static + factor * flow**2


def pump_head(a0: float, a1: float, a2: float, flow: float) -> float:
    """The pump's head, H = a0 + a1·Q + a2·Q², m, within the flows of its catalogue.

    >>> pump_head(30, 1, -1, 3)
    24
    """
    return a0 + a1 * flow + a2 * flow**2


def chord(head1: float, head2: float, flow1: float, flow2: float) -> float:
    """The slope between two catalogue points of different flows, (H2 − H1)/(Q2 − Q1), s/m².

    >>> chord(30, 24, 1, 3)
    -3.0
    """
    return (head2 - head1) / (flow2 - flow1)


def linear_term(chord: float, a2: float, flow1: float, flow2: float) -> float:
    """a1 = k − a2·(Q1 + Q2), s/m², from the `chord` k between two points of the parabola.

    >>> linear_term(-3, -1, 1, 3)
    1
    """
    return chord - a2 * (flow1 + flow2)


def constant_term(head: float, a1: float, a2: float, flow: float) -> float:
    """a0 = H − a1·Q − a2·Q², m, from any point of the parabola.

    >>> constant_term(24, 1, -1, 3)
    30
    """
    return head - a1 * flow - a2 * flow**2


def two_term_square(head1: float, head2: float, flow1: float, flow2: float) -> float:
    """a2 = (H1 − H2)/(Q1² − Q2²), s²/m⁵, of the model H = a0 + a2·Q² through two points of different flows.

    >>> two_term_square(29, 21, 1, 3)
    -1.0
    """
    return (head1 - head2) / (flow1**2 - flow2**2)


def two_term_constant(head: float, a2: float, flow: float) -> float:
    """a0 = H − a2·Q², m, of the same model, from either of its points.

    >>> two_term_constant(21, -1, 3)
    30
    """
    return head - a2 * flow**2


def flow_on_system(a0: float, a1: float, a2: float, static: float, factor: float) -> float:
    """The operating flow, Q = (a1 + √(a1² + 4·(b − a2)·(a0 − H_ст)))/(2·(b − a2)), m³/s, for b ≠ a2.

    >>> flow_on_system(30, 1, -1, 6, 2)
    3.0
    """
    return (a1 + sqrt(a1**2 + 4 * (factor - a2) * (a0 - static))) / (2 * (factor - a2))


def flow_at_head(a0: float, a1: float, a2: float, head: float) -> float:
    """The pump's flow at a head, Q = (a1 + √(a1² − 4·a2·(a0 − H)))/(−2·a2), m³/s, for a2 ≠ 0.

    >>> flow_at_head(30, 1, -1, 24)
    3.0
    """
    return (a1 + sqrt(a1**2 - 4 * a2 * (a0 - head))) / (-2 * a2)


def similar_flow(a0: float, a1: float, a2: float, constant: float) -> float:
    """Where H = C·Q² meets the pump, Q = (a1 + √(a1² + 4·(C − a2)·a0))/(2·(C − a2)), m³/s, for C ≠ a2.

    >>> similar_flow(30, 1, -1, 7)
    2.0
    """
    return (a1 + sqrt(a1**2 + 4 * (constant - a2) * a0)) / (2 * (constant - a2))


def flow_on_line(a0: float, a1: float, head: float) -> float:
    """Any of the three crossings where the squares cancel, Q = (H − a0)/a1, m³/s, for a1 < 0.

    >>> flow_on_line(30, -2, 24)
    3.0
    """
    return (head - a0) / a1
