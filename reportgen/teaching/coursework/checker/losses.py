"""Formulas 5, 4 and 3 for one section, worked rightly or with a slip. Flows are in l/s."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import product

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.pipes import Pipe
from reportgen.teaching.coursework.slips import Cause, Causes, Slip
from reportgen.works.coursework.task import BENDS, Coursework

LITRE = 1e-3
FRICTION_DECIMALS = 3  # to which students round λ
_MILLI = 1000.0
_HALF = 0.5
# The guide's "two bends" on sections 1, 2 and 3: two in all, or two on each pressure line.
OTHER_BENDS = [counts for counts in product(range(BENDS + 1), repeat=3) if sum(counts) == BENDS] + [(0, BENDS, BENDS)]


def _own_law(pipe: Pipe, reynolds: float) -> float:
    """The variant's law, at the flow that has this Reynolds number."""
    return pipe.friction(reynolds / pipe.reynolds(1.0))


def _without_exponent(pipe: Pipe, reynolds: float) -> float:
    return 0.11 * (pipe.roughness / pipe.diameter + 68 / reynolds)


@dataclass(frozen=True, slots=True)
class Working:
    """How the formulas are used. Each number is the factor by which an operand is off."""

    flow_in_reynolds: float = 1.0
    bore_in_reynolds: float = 1.0
    relative_roughness: float = 1.0
    law: Callable[[Pipe, float], float] = _own_law
    flow_in_loss: float = 1.0
    bore_in_loss: float = 1.0
    bends: float = 1.0
    powers_swapped: bool = False

    def reynolds(self, pipe: Pipe, flow: float) -> float:
        return pipe.reynolds(flow * LITRE * self.flow_in_reynolds) / self.bore_in_reynolds

    def friction(self, pipe: Pipe, reynolds: float) -> float:
        if self.relative_roughness != 1:
            pipe = replace(pipe, roughness=pipe.roughness * self.relative_roughness)
        return self.law(pipe, reynolds)

    def loss(self, pipe: Pipe, flow: float, factor: float) -> float:
        """With `factor` for λ."""
        bore, length, zeta = pipe.diameter * self.bore_in_loss, pipe.length, pipe.zeta * self.bends
        if self.powers_swapped:
            length, zeta = length * bore, zeta / bore
        return formulas.head_loss(factor, length, bore, zeta, flow * LITRE * self.flow_in_loss)

    def whole(self, pipe: Pipe, flow: float, rounded: bool = False) -> float:
        """The loss by all three formulas, perhaps with λ rounded on the way."""
        if flow <= 0:
            return 0.0
        factor = self.friction(pipe, self.reynolds(pipe, flow))
        return self.loss(pipe, flow, (round(factor, FRICTION_DECIMALS) or factor) if rounded else factor)


RIGHT = Working()
# Each slip as it is made throughout a calculation.
THROUGHOUT = {
    Cause(Slip.FLOW_NOT_CONVERTED): Working(flow_in_reynolds=_MILLI, flow_in_loss=_MILLI),
    Cause(Slip.DIAMETER_NOT_CONVERTED): Working(bore_in_reynolds=_MILLI, bore_in_loss=_MILLI),
    Cause(Slip.RADIUS_FOR_DIAMETER): Working(bore_in_reynolds=_HALF, relative_roughness=2, bore_in_loss=_HALF),
    Cause(Slip.EXPONENT_DROPPED): Working(law=_without_exponent),
    Cause(Slip.BLASIUS): Working(law=lambda _, reynolds: friction.blasius(reynolds)),
    Cause(Slip.SHIFRINSON): Working(law=lambda pipe, _: friction.shifrinson(pipe.roughness, pipe.diameter)),
    Cause(Slip.ROUGHNESS_NOT_CONVERTED): Working(relative_roughness=_MILLI),
    Cause(Slip.POWERS_SWAPPED): Working(powers_swapped=True),
}
# And in the forms that only a table can tell apart.
WORKINGS = THROUGHOUT | {
    Cause(Slip.FLOW_NOT_CONVERTED, "in Re"): Working(flow_in_reynolds=_MILLI),
    Cause(Slip.FLOW_NOT_CONVERTED, "in the loss"): Working(flow_in_loss=_MILLI),
    Cause(Slip.DIAMETER_NOT_CONVERTED, "in the loss"): Working(bore_in_loss=_MILLI),
    Cause(Slip.DIAMETER_NOT_CONVERTED, "under metres of roughness"): Working(
        bore_in_reynolds=_MILLI, relative_roughness=1 / _MILLI, bore_in_loss=_MILLI
    ),
    Cause(Slip.RADIUS_FOR_DIAMETER, "in the loss"): Working(bore_in_loss=_HALF),
    Cause(Slip.RADIUS_FOR_DIAMETER, "but for roughness"): Working(bore_in_reynolds=_HALF, bore_in_loss=_HALF),
    Cause(Slip.ROUGHNESS_NOT_CONVERTED, "too small"): Working(relative_roughness=1 / _MILLI),
    Cause(Slip.NO_BENDS): Working(bends=0.0),
}


def working_of(causes: Causes) -> Working:
    return next((working for cause, working in WORKINGS.items() if cause in causes), RIGHT)


def with_bends(task: Coursework, counts: tuple[int, ...]) -> Coursework:
    sections = (replace(section, bends=count) for section, count in zip(task.sections, counts, strict=True))
    return replace(task, sections=tuple(sections))
