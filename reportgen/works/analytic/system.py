"""The head that the duty needs, and the system's parabola through it."""

from dataclasses import dataclass

from reportgen.hydraulics import formulas, friction, parabolas
from reportgen.hydraulics.friction import Zone
from reportgen.hydraulics.pipes import Pipe
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works import symbols as s
from reportgen.works.analytic.task import Duty


@dataclass(frozen=True, slots=True)
class Section:
    """One pipe at the duty's flow. A pipe with no roughness has no `limits` between the turbulent zones."""

    number: str
    sizes: tuple[Quantity, Quantity, Quantity, Quantity]  # length, diameter, roughness, Σζ
    velocity: Step
    reynolds: Step
    limits: tuple[Step, ...]
    zone: Zone
    friction: Step
    loss: Step


@dataclass(frozen=True, slots=True)
class System:
    static: Quantity
    flow: Quantity
    density: Quantity
    viscosity: Quantity
    sections: tuple[Section, ...]
    head: Quantity
    factor: Step
    similarity: Step


def _section(index: str, pipe: Pipe, flow: Quantity) -> Section:
    length, bore = s.LENGTH.at(index).given(pipe.length), s.DIAMETER.at(index).given(pipe.diameter)
    roughness, zeta = Symbol(f"Δ_{index}", units.MILLIMETRE).given(pipe.roughness), s.ZETA.at(index).given(pipe.zeta)
    velocity = s.VELOCITY.at(index).by(formulas.velocity, flow, bore, si=True)
    reynolds = s.REYNOLDS.at(index).by(formulas.reynolds_number, flow, s.VISCOSITY.given(pipe.viscosity), bore, si=True)
    bounds = (("гл", friction.smooth_limit), ("кв", friction.rough_limit)) if pipe.roughness else ()
    limits = tuple(s.REYNOLDS.at(name).by(limit, bore, roughness) for name, limit in bounds)
    zone = friction.zone_of(reynolds.value, pipe.diameter, pipe.roughness)
    symbol = s.FRICTION.at(index)
    factor = {
        Zone.LAMINAR: symbol.by(friction.stokes, reynolds),
        Zone.SMOOTH: symbol.by(friction.blasius, reynolds),
        Zone.MIXED: symbol.by(formulas.altshul, roughness, bore, reynolds),
        Zone.ROUGH: symbol.by(friction.shifrinson, roughness, bore),
    }[zone]
    loss = s.LOSS.at(index).by(friction.darcy_loss, factor, length, bore, zeta, velocity, s.G, si=True)
    return Section(index, (length, bore, roughness, zeta), velocity, reynolds, limits, zone, factor, loss)


def _needed(static: Quantity, sections: tuple[Section, ...]) -> Step:
    losses: list[Quantity] = [section.loss for section in sections]
    if len(losses) > 4:  # too many for one line
        losses = [Symbol("Σh_W", units.METRE)(sum(loss.value for loss in losses))]
    return s.HEAD.at("потр").by(formulas.total, static, *losses)


def system(task: Duty) -> System:
    static, flow = s.HEAD.at("ст").given(task.static_head), s.FLOW.at("зад").given(task.flow)
    sections = tuple(_section(str(number), pipe, flow) for number, pipe in enumerate(task.pipes, 1))
    head = _needed(static, sections) if task.head is None else s.HEAD.at("потр").given(task.head)
    if head.value <= 0:
        raise task.unsolvable(f"потребный напор {head} не положителен: такой расход идёт самотёком. Проверьте H_st.")
    factor = Symbol("b", units.HEAD_PER_FLOW_SQUARED).by(parabolas.system_factor, head, static, flow)
    similarity = Symbol("s", units.HEAD_PER_FLOW_SQUARED).by(formulas.parabola_constant, head, flow)
    liquid = s.DENSITY.given(task.density), s.VISCOSITY.given(task.viscosity)
    return System(static, flow, *liquid, sections, head, factor, similarity)
