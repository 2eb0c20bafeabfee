"""The coursework's pipeline: formulas 1–5, and tables at round values whose points lie inside figure 2."""

from dataclasses import replace

from reportgen.hydraulics import formulas
from reportgen.hydraulics.friction import Law, Zone, zone_of
from reportgen.hydraulics.pipes import Pipe
from reportgen.hydraulics.roots import root
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works.common import symbols
from reportgen.works.common.keys import ATMOSPHERE
from reportgen.works.common.pipe_steps import friction_in, reynolds_in
from reportgen.works.common.regulation import change_size
from reportgen.works.common.suction import absolute
from reportgen.works.common.tabulating import ROUND, STEPS, steps_around
from reportgen.works.coursework.result import Column, Given, ParallelColumn, SectionTable, Statics, SumColumn
from reportgen.works.coursework.task import Coursework

TOTAL_LOSS = Symbol("Σh_W", METRE)
NEEDED = Symbol("h_экв", METRE)
_FAIRLY_ROUND = sorted({*ROUND, 1.2, 1.6, 1.8, 3.5, 4.5, 7})
_ABOVE_THE_PUMP = 1.1  # how far over the pump's highest head a point may stand
_NOISE = 1e-9


def _step_within(end: float) -> float:
    return max(step for step in steps_around(end / STEPS, _FAIRLY_ROUND) if STEPS * step <= end * (1 + _NOISE))


def _step_reaching(end: float) -> float:
    return min(step for step in steps_around(end / STEPS, _FAIRLY_ROUND) if STEPS * step >= end * (1 - _NOISE))


def multiples(step: float) -> list[float]:
    return [float(f"{step * count:.9g}") for count in range(STEPS + 1)]


def _flow_that_loses(task: Coursework, loss: float) -> float:
    """The flow at which the whole pipeline loses this head."""
    system = task.system
    return root(lambda flow: system.loss(flow) - loss, 0.0, 2 * system.pipes[0].flow_at(loss))


def _ceiling(task: Coursework, operating_flow: float) -> float:
    return _ABOVE_THE_PUMP * max(*task.pump.head.ys, task.system.loss(operating_flow))


def _whole_flows(task: Coursework, operating_flow: float) -> list[float]:
    """Section 1's flows: past point A, but within the pump's table and the figure's frame if they can be."""
    end = min(task.pump.flows[-1], _flow_that_loses(task, _ceiling(task, operating_flow)))
    return multiples(max(_step_within(end), _step_reaching(operating_flow)))


def _branch_flows(pipe: Pipe, carried: float, at_point: float, ceiling: float) -> list[float]:
    step = min(_step_reaching(carried), _step_within(pipe.flow_at(ceiling)))
    return multiples(max(step, _step_reaching(at_point)))


def _chosen(task: Coursework, operating_flow: float) -> list[list[float]]:
    system, whole = task.system, _whole_flows(task, operating_flow)
    branches = zip(system.pipes[1:], system.flows(whole[-1])[1:], system.flows(operating_flow)[1:], strict=True)
    ceiling = _ceiling(task, operating_flow)
    return [whole, *(_branch_flows(pipe, carried, at_point, ceiling) for pipe, carried, at_point in branches)]


def _table_flows(task: Coursework, operating_flow: float) -> list[list[float]]:
    """Each section's flows: zero and the user's, or zero and five round ones over what the section carries."""
    return [[0.0, *task.flows]] * len(task.sections) if task.flows else _chosen(task, operating_flow)


def _parallel_losses(task: Coursework, operating_flow: float) -> list[float]:
    """The losses at which the branches are added: within both curves, and past the loss at point A."""
    system = task.system
    ends = zip(system.pipes[1:], _chosen(task, operating_flow)[1:], strict=True)
    drawn = min(pipe.loss(flows[-1]) for pipe, flows in ends)
    return multiples(max(_step_within(drawn), _step_reaching(system.branch_loss(operating_flow))))


def _pressure(task: Coursework, index: str, value: float) -> Quantity:
    symbol = symbols.PRESSURE.at(index)
    if task.made_absolute == f"P{index}":
        return absolute(symbol.at(".изб").given(value - ATMOSPHERE), symbol)
    return symbol.given(value)


def given(task: Coursework) -> Given:
    pump, valve = task.pump, task.valve
    ends = zip(("0", "к"), valve.flows, valve.heads, strict=True) if valve else ()
    return Given(
        roughness=symbols.ROUGHNESS.given(task.roughness),
        lift=symbols.HEAD.at("Г").given(task.lift),
        inlet_pressure=_pressure(task, "1", task.inlet_pressure),
        outlet_pressure=_pressure(task, "2", task.outlet_pressure),
        change=change_size(task.change),
        density=symbols.DENSITY.given(task.density),
        viscosity=symbols.VISCOSITY.given(task.viscosity),
        speed=symbols.SPEED.given(task.speed),
        bend_zeta=Symbol("ζ").given(task.bend_zeta),
        pump=tuple(
            (symbols.FLOW.given(flow), symbols.HEAD.given(head), symbols.EFFICIENCY_PERCENT.given(efficiency))
            for flow, head, efficiency in zip(pump.flows, pump.head.ys, pump.efficiency.ys, strict=True)
        ),
        valve=tuple(
            (symbols.FLOW.at(index).given(flow), symbols.HEAD.at(index).given(head)) for index, flow, head in ends
        ),
    )


def statics(task: Coursework, values: Given) -> Statics:
    weight = Symbol("γ", Unit("Н/м³")).by(formulas.product, values.density, symbols.G, si=True)
    pressures = values.outlet_pressure, values.inlet_pressure
    piezometric = symbols.HEAD.at("П").by(formulas.piezometric_head, *pressures, weight, si=True)
    head = symbols.HEAD.at("ст").by(formulas.total, values.lift, piezometric)
    gravity = symbols.FLOW.at("с")(_flow_that_loses(task, -head.value)) if head.value < 0 else None
    return Statics(weight, piezometric, head, gravity)


def column(section: SectionTable, flow: Quantity, values: Given) -> Column:
    """Formulas 5, 4 and 3 for one section at one flow."""
    index = str(section.number)
    reynolds_symbol, loss_symbol = symbols.REYNOLDS.at(index), symbols.LOSS.at(index)
    if flow.value == 0:
        return Column(flow, reynolds_symbol(0.0), None, loss_symbol(0.0))
    reynolds = reynolds_in(index, flow, values.viscosity, section.diameter)
    zone = zone_of(reynolds.value, section.diameter.value, values.roughness.value) if section.law is Law.ZONES else None
    friction = friction_in(zone or Zone.MIXED, symbols.FRICTION.at(index), reynolds, section.diameter, values.roughness)
    loss = loss_symbol.by(formulas.head_loss, friction, section.length, section.diameter, section.zeta, flow, si=True)
    return Column(flow, reynolds, friction, loss, zone)


def sections(task: Coursework, values: Given, operating_flow: float) -> tuple[SectionTable, ...]:
    worked = []
    tabulated = _table_flows(task, operating_flow)
    for number, (pipe, flows) in enumerate(zip(task.system.pipes, tabulated, strict=True), 1):
        index = str(number)
        sizes = symbols.LENGTH.at(index).given(pipe.length), symbols.DIAMETER.at(index).given(pipe.diameter)
        section = SectionTable(number, *sizes, symbols.ZETA.at(index).given(pipe.zeta), task.law)
        columns = tuple(column(section, symbols.FLOW.given(flow), values) for flow in flows)
        worked.append(replace(section, columns=columns))
    return tuple(worked)


def parallel(task: Coursework, operating_flow: float) -> tuple[ParallelColumn, ...]:
    """The branches' flows added at five round losses."""
    _, *branches = task.system.pipes
    columns = []
    for loss in _parallel_losses(task, operating_flow):
        second, third = (symbols.FLOW.at(index)(pipe.flow_at(loss)) for index, pipe in zip("23", branches, strict=True))
        both = symbols.FLOW.at("2+3").by(formulas.total, second, third)
        columns.append(ParallelColumn(symbols.LOSS.given(loss), second, third, both))
    return tuple(columns)


def summed(task: Coursework, suction: Column, static: Statics) -> SumColumn:
    """The whole system at the flow of one column of the suction section."""
    flow, pump = suction.flow.value, task.pump
    both = symbols.LOSS.at("2+3")(task.system.branch_loss(flow))
    total = TOTAL_LOSS.by(formulas.total, suction.loss, both)
    needed = NEEDED.by(formulas.total, static.head, total)
    head = Quantity(symbols.HEAD.at("Н"), pump.head(flow), exact=flow in pump.flows) if pump.in_table(flow) else None
    return SumColumn(suction.flow, suction.loss, both, total, needed, head)
