"""A pump as H = a0 + a1·Q + a2·Q² and a system as H = H_ст + b·Q², with their crossings in closed form.

Each crossing is the stable one, at which the pump's head falls below the load's, whichever way the parabolas open.
"""

from reportgen.notation.expression import sqrt


def system_factor(head: float, static: float, flow: float) -> float:
    return (head - static) / flow**2


def system_head(static: float, factor: float, flow: float) -> float:
    return static + factor * flow**2


def pump_head(a0: float, a1: float, a2: float, flow: float) -> float:
    return a0 + a1 * flow + a2 * flow**2


def chord(head1: float, head2: float, flow1: float, flow2: float) -> float:
    return (head2 - head1) / (flow2 - flow1)


def linear_term(chord: float, a2: float, flow1: float, flow2: float) -> float:
    return chord - a2 * (flow1 + flow2)


def constant_term(head: float, a1: float, a2: float, flow: float) -> float:
    return head - a1 * flow - a2 * flow**2


def two_term_square(head1: float, head2: float, flow1: float, flow2: float) -> float:
    return (head1 - head2) / (flow1**2 - flow2**2)


def two_term_constant(head: float, a2: float, flow: float) -> float:
    return head - a2 * flow**2


def flow_on_system(a0: float, a1: float, a2: float, static: float, factor: float) -> float:
    return (a1 + sqrt(a1**2 + 4 * (factor - a2) * (a0 - static))) / (2 * (factor - a2))


def flow_at_head(a0: float, a1: float, a2: float, head: float) -> float:
    return (a1 + sqrt(a1**2 - 4 * a2 * (a0 - head))) / (-2 * a2)


def similar_flow(a0: float, a1: float, a2: float, constant: float) -> float:
    return (a1 + sqrt(a1**2 + 4 * (constant - a2) * a0)) / (2 * (constant - a2))


def flow_on_line(a0: float, a1: float, head: float) -> float:
    """The crossing where the squares cancel."""
    return (head - a0) / a1
