"""What can move a value off the model answer: slips, accepted alternatives, distorted curves and rounding."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from enum import StrEnum, auto
from functools import lru_cache
from typing import NamedTuple

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.pipes import Pipe
from reportgen.teaching.coursework.hints import Slip

Points = tuple[tuple[float, float], ...]  # a table's rows or a curve's points, as (x, y) in the order of x
LITRE = 1e-3  # in m³: throughout the checker flows are in l/s, as students write them
FRICTION_DECIMALS = 3  # to which students round λ
_MILLI = 1000.0
_LEAST_FIGURES = 2  # so 30 is taken as rounded to units, not to tens


class Alternative(StrEnum):
    """An accepted departure from the guide: η and N taken at the pump's true regime."""

    SHAFT_WITH_VALVE = auto()
    SHAFT_AT_NEW_SPEED = auto()


class Distortion(StrEnum):
    """A curve that is wrong for an unknown reason. The replay fits it to the student's own points."""

    STEEPER = "the losses are scaled"
    HIGHER = "the static head is shifted"
    STEEPER_AND_HIGHER = "the losses are scaled and the static head is shifted"
    PUMP_HIGHER = "the pump's head is scaled"


class Cause(NamedTuple):
    """One reason for wrong values. `form` tells apart the ways of making one slip, such as which branch was kept."""

    kind: Slip | Alternative | Distortion
    form: str = ""


Causes = frozenset[Cause]
FLOW_IN_ANSWERS = Cause(Slip.FLOW_NOT_CONVERTED, "answers")
PIPELINE_DISTORTIONS = Distortion.STEEPER, Distortion.HIGHER, Distortion.STEEPER_AND_HIGHER
# Slips in joining the branches, each with the indexes of the branches that it puts in series.
LAYOUT_SLIPS = {
    Cause(Slip.BRANCHES_IN_SERIES): (1, 2),
    Cause(Slip.ONE_BRANCH_ONLY, "second"): (1,),
    Cause(Slip.ONE_BRANCH_ONLY, "third"): (2,),
}
# Slips in the formula for power, each with the factor by which it multiplies the power.
POWER_FACTORS = {
    Cause(Slip.WATTS_FOR_KW): _MILLI,
    Cause(Slip.FLOW_NOT_CONVERTED, "power"): _MILLI,
    Cause(Slip.ETA_IN_PERCENT): 1 / 100,
    Cause(Slip.G_OMITTED_IN_POWER): 1 / formulas.GRAVITY,
}
POWER_SLIPS = [*POWER_FACTORS, Cause(Slip.ETA_OMITTED)]


def _variants_law(pipe: Pipe, reynolds: float) -> float:
    """Return λ by the variant's own friction law, at the flow that has this Reynolds number."""
    return pipe.friction(reynolds / pipe.reynolds(1.0))


@dataclass(frozen=True, slots=True)
class LossFormulas:
    """Re, λ and a pipe's loss (the guide's formulas 5, 4 and 3). Each number is a factor by which an operand is off."""

    flow_in_reynolds: float = 1.0
    bore_in_reynolds: float = 1.0
    relative_roughness: float = 1.0
    law: Callable[[Pipe, float], float] = _variants_law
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

    def loss(self, pipe: Pipe, flow: float, friction_factor: float) -> float:
        bore, length, zeta = pipe.diameter * self.bore_in_loss, pipe.length, pipe.zeta * self.bends
        if self.powers_swapped:
            length, zeta = length * bore, zeta / bore
        return formulas.head_loss(friction_factor, length, bore, zeta, flow * LITRE * self.flow_in_loss)

    def loss_at(self, pipe: Pipe, flow: float, rounded: bool = False) -> float:
        """Return the loss at a flow by all three formulas. With `rounded`, λ is rounded on the way."""
        if flow <= 0:
            return 0.0
        factor = self.friction(pipe, self.reynolds(pipe, flow))
        return self.loss(pipe, flow, (round(factor, FRICTION_DECIMALS) or factor) if rounded else factor)


RIGHT_FORMULAS = LossFormulas()
# Slips in the loss formulas, each in its usual form. These are also tried on a paper without tables.
USUAL_LOSS_SLIPS = {
    Cause(Slip.FLOW_NOT_CONVERTED): LossFormulas(flow_in_reynolds=_MILLI, flow_in_loss=_MILLI),
    Cause(Slip.DIAMETER_NOT_CONVERTED): LossFormulas(bore_in_reynolds=_MILLI, bore_in_loss=_MILLI),
    Cause(Slip.RADIUS_FOR_DIAMETER): LossFormulas(bore_in_reynolds=0.5, relative_roughness=2, bore_in_loss=0.5),
    Cause(Slip.EXPONENT_DROPPED): LossFormulas(law=lambda pipe, re: 0.11 * (pipe.roughness / pipe.diameter + 68 / re)),
    Cause(Slip.BLASIUS): LossFormulas(law=lambda _, re: friction.blasius(re)),
    Cause(Slip.SHIFRINSON): LossFormulas(law=lambda pipe, _: friction.shifrinson(pipe.roughness, pipe.diameter)),
    Cause(Slip.ROUGHNESS_NOT_CONVERTED): LossFormulas(relative_roughness=_MILLI),
    Cause(Slip.POWERS_SWAPPED): LossFormulas(powers_swapped=True),
}
# The same, with the forms that only a table can show.
LOSS_SLIPS = USUAL_LOSS_SLIPS | {
    Cause(Slip.FLOW_NOT_CONVERTED, "in Re"): LossFormulas(flow_in_reynolds=_MILLI),
    Cause(Slip.FLOW_NOT_CONVERTED, "in the loss"): LossFormulas(flow_in_loss=_MILLI),
    Cause(Slip.DIAMETER_NOT_CONVERTED, "in the loss"): LossFormulas(bore_in_loss=_MILLI),
    Cause(Slip.DIAMETER_NOT_CONVERTED, "under metres of roughness"): LossFormulas(
        bore_in_reynolds=_MILLI, relative_roughness=1 / _MILLI, bore_in_loss=_MILLI
    ),
    Cause(Slip.RADIUS_FOR_DIAMETER, "in the loss"): LossFormulas(bore_in_loss=0.5),
    Cause(Slip.RADIUS_FOR_DIAMETER, "but for roughness"): LossFormulas(bore_in_reynolds=0.5, bore_in_loss=0.5),
    Cause(Slip.ROUGHNESS_NOT_CONVERTED, "too small"): LossFormulas(relative_roughness=1 / _MILLI),
    Cause(Slip.NO_BENDS): LossFormulas(bends=0.0),
}


@lru_cache(maxsize=1024)
def rounding_error(value: float, among: tuple[float, ...] = ()) -> float:
    """Return half a unit of a value's last digit. `among` are numbers that were rounded alike, as a table's line is.

    >>> rounding_error(13.0), rounding_error(13.0, among=(1.6, 5.98, 13.0)), rounding_error(0.1, among=(0.1, 12.3))
    (0.5, 0.05, 0.05)
    """
    line = [Decimal(f"{each:.10g}").normalize().as_tuple() for each in among or [value] if each]
    if not line:
        return 0.0
    figures = max(len(each.digits) for each in line)
    place = Decimal(f"{value:.10g}").adjusted() + 1 - max(figures, _LEAST_FIGURES) if value else -_LEAST_FIGURES
    if figures >= _LEAST_FIGURES:
        place = max(place, min(int(each.exponent) for each in line))
    return 0.5 * 10.0**place
