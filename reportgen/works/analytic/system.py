"""The head that the duty needs, and the system's parabola through it."""

from reportgen.hydraulics import formulas, friction, parabolas
from reportgen.hydraulics.pipes import Pipe
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works.analytic.result import SectionLoss, System
from reportgen.works.analytic.task import Duty
from reportgen.works.common import symbols
from reportgen.works.common.pipe_steps import friction_in, loss_in, reynolds_in, velocity_in, worked_limits

_MOST_TERMS = 4  # losses that fit on one line of a sum


def _section(index: str, pipe: Pipe, flow: Quantity) -> SectionLoss:
    length, bore = symbols.LENGTH.at(index).given(pipe.length), symbols.DIAMETER.at(index).given(pipe.diameter)
    roughness = Symbol(f"Δ_{index}", units.MILLIMETRE).given(pipe.roughness)
    zeta = symbols.ZETA.at(index).given(pipe.zeta)
    velocity = velocity_in(index, flow, bore)
    reynolds = reynolds_in(index, flow, symbols.VISCOSITY.given(pipe.viscosity), bore)
    limits = worked_limits(bore, roughness) if pipe.roughness else ()
    zone = friction.zone_of(reynolds.value, pipe.diameter, pipe.roughness)
    factor = friction_in(zone, symbols.FRICTION.at(index), reynolds, bore, roughness)
    loss = loss_in(index, factor, length, bore, zeta, velocity)
    return SectionLoss(index, (length, bore, roughness, zeta), velocity, reynolds, limits, zone, factor, loss)


def _needed(static: Quantity, sections: tuple[SectionLoss, ...]) -> Step:
    losses: list[Quantity] = [section.loss for section in sections]
    if len(losses) > _MOST_TERMS:
        losses = [Symbol("Σh_W", units.METRE).by(formulas.total, *losses)]
    return symbols.HEAD.at("потр").by(formulas.total, static, *losses)


def system(task: Duty) -> System:
    static, flow = symbols.HEAD.at("ст").given(task.static_head), symbols.FLOW.at("зад").given(task.flow)
    sections = tuple(_section(str(number), pipe, flow) for number, pipe in enumerate(task.pipes, 1))
    head = _needed(static, sections) if task.head is None else symbols.HEAD.at("потр").given(task.head)
    if head.value <= 0:
        raise task.unsolvable(f"потребный напор {head} не положителен: такой расход идёт самотёком. Проверьте H_st.")
    factor = Symbol("b", units.HEAD_PER_FLOW_SQUARED).by(parabolas.system_factor, head, static, flow)
    similarity = Symbol("s", units.HEAD_PER_FLOW_SQUARED).by(formulas.parabola_constant, head, flow)
    liquid = symbols.DENSITY.given(task.density), symbols.VISCOSITY.given(task.viscosity)
    return System(static, flow, *liquid, sections, head, factor, similarity)
