"""The coursework's pipeline: formulas 1–5 and the tables of the summed curves."""

from dataclasses import replace

from reportgen.hydraulics import formulas
from reportgen.hydraulics.friction import Law, Zone, zone_of
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works.common import symbols
from reportgen.works.common.keys import ATMOSPHERE
from reportgen.works.common.pipe_steps import friction_in, reynolds_in
from reportgen.works.common.regulation import change_size
from reportgen.works.common.suction import absolute
from reportgen.works.coursework import table_flows
from reportgen.works.coursework.result import Column, Given, ParallelColumn, SectionTable, Statics, SumColumn
from reportgen.works.coursework.task import Coursework

TOTAL_LOSS = Symbol("Σh_W", METRE)
NEEDED = Symbol("h_экв", METRE)


def _pressure(task: Coursework, index: str, value: float) -> Quantity:
    symbol = symbols.PRESSURE.at(index)
    if task.made_absolute == f"P{index}":
        return absolute(symbol.at(".изб").given(value - ATMOSPHERE), symbol)
    return symbol.given(value)


def given(task: Coursework) -> Given:
    pump, valve = task.pump, task.valve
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
            (symbols.FLOW.at(index).given(flow), symbols.HEAD.at(index).given(head))
            for index, flow, head in zip(("0", "к"), valve.flows, valve.heads, strict=True)
        ),
    )


def statics(task: Coursework, values: Given) -> Statics:
    weight = Symbol("γ", Unit("Н/м³")).by(formulas.product, values.density, symbols.G, si=True)
    pressures = values.outlet_pressure, values.inlet_pressure
    piezometric = symbols.HEAD.at("П").by(formulas.piezometric_head, *pressures, weight, si=True)
    head = symbols.HEAD.at("ст").by(formulas.total, values.lift, piezometric)
    gravity = symbols.FLOW.at("с")(table_flows.flow_that_loses(task, -head.value)) if head.value < 0 else None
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
    tabulated = table_flows.for_sections(task, operating_flow)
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
    for loss in table_flows.parallel_losses(task, operating_flow):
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
