"""A pump's catalogue points as a parabola of three terms, and of two."""

from dataclasses import replace

from reportgen.hydraulics import parabolas
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.stats.fitting import fit
from reportgen.works.analytic.result import Model
from reportgen.works.analytic.task import CataloguePump
from reportgen.works.common import symbols

# A head is a small difference of these terms, so they keep more figures.
_METRE, _PER_FLOW, _PER_SQUARE = (
    replace(unit, figures=6) for unit in (units.METRE, units.HEAD_PER_FLOW, units.HEAD_PER_FLOW_SQUARED)
)
_A0, _A1, _A2 = (
    Symbol("a_0", _METRE),
    Symbol("a_1", _PER_FLOW),
    Symbol("a_2", _PER_SQUARE),
)


def _point(pump: CataloguePump, number: int) -> tuple[Quantity, Quantity]:
    return symbols.FLOW.at(str(number)).given(pump.flows[number - 1]), symbols.HEAD.at(str(number)).given(
        pump.heads[number - 1]
    )


def two_term(pump: CataloguePump, flow: float) -> Model:
    """H = a0 + a2·Q² through the two points nearest `flow`, primed where it differs from `three_term`."""
    letter = "a′" if len(pump.flows) > 2 else "a"
    free, square = Symbol(f"{letter}_0", _A0.unit), Symbol(f"{letter}_2", _A2.unit)
    distances = {number: abs(listed - flow) for number, listed in enumerate(pump.flows, 1)}
    numbers = sorted(sorted(distances, key=distances.__getitem__)[:2])
    (flow1, head1), (flow2, head2) = (_point(pump, number) for number in numbers)
    a2 = square.by(parabolas.two_term_square, head1, head2, flow1, flow2)
    a0 = free.by(parabolas.two_term_constant, head1, a2, flow1)
    return Model((a0, _A1.given(0), a2), (a2, a0), tuple(numbers))


def three_term(pump: CataloguePump) -> Model:
    """H = a0 + a1·Q + a2·Q² through three points, or by least squares. Two points give only two terms."""
    if len(pump.flows) == 2:
        return two_term(pump, 0.0)
    if len(pump.flows) > 3:
        free, linear, square = fit(list(zip(pump.flows, pump.heads, strict=True)), range(3)).terms
        return Model((_A0(free), _A1(linear), _A2(square)))
    (flow1, head1), (flow2, head2), (flow3, head3) = (_point(pump, number) for number in (1, 2, 3))
    first = Symbol("k_1", _PER_FLOW).by(parabolas.chord, head1, head2, flow1, flow2)
    second = Symbol("k_2", _PER_FLOW).by(parabolas.chord, head2, head3, flow2, flow3)
    a2 = _A2.by(parabolas.chord, first, second, flow1, flow3).without_noise(head1.value / flow3.value**2)
    a1 = _A1.by(parabolas.linear_term, first, a2, flow1, flow2).without_noise(head1.value / flow3.value)
    a0 = _A0.by(parabolas.constant_term, head1, a1, a2, flow1)
    return Model((a0, a1, a2), (first, second, a2, a1, a0), (1, 2, 3))
