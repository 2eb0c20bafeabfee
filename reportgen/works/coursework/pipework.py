"""The coursework's pipeline: formulas 1–5 and the tables of the summed curves."""

import math
from dataclasses import replace
from itertools import pairwise

from reportgen.hydraulics import formulas
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works import symbols
from reportgen.works.coursework.result import Column, Given, ParallelColumn, Pipework, Statics, SumColumn
from reportgen.works.coursework.task import Coursework

TABLE_POINTS = 6
TOTAL_LOSS = Symbol("Σh_W", METRE)
NEEDED = Symbol("h_экв", METRE)


def given(task: Coursework) -> Given:
    pump, valve = task.pump, task.valve
    return Given(
        roughness=symbols.ROUGHNESS.given(task.roughness),
        lift=symbols.HEAD.at("Г").given(task.lift),
        inlet_pressure=symbols.PRESSURE.at("1").given(task.inlet_pressure),
        outlet_pressure=symbols.PRESSURE.at("2").given(task.outlet_pressure),
        change=Symbol("m", symbols.PERCENT.unit).given(abs(task.change)),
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


def statics(values: Given) -> Statics:
    weight = Symbol("γ", Unit("Н/м³")).by(formulas.product, values.density, symbols.G, si=True)
    pressures = values.outlet_pressure, values.inlet_pressure
    piezometric = symbols.HEAD.at("П").by(formulas.piezometric_head, *pressures, weight, si=True)
    return Statics(weight, piezometric, symbols.HEAD.at("ст").by(formulas.total, values.lift, piezometric))


def _round_between(low: float, high: float) -> float:
    """The roundest number in the middle half of a gap."""
    middle, step = (low + high) / 2, 10.0 ** math.ceil(math.log10(high - low))
    while abs(round(middle / step) * step - middle) > (high - low) / 4:
        step /= 2 if round(math.log10(step), 6) % 1 == 0 else 5
    return float(f"{round(middle / step) * step:.12g}")


def round_step(rough: float) -> float:
    """The nearest step that a person would choose for a table."""
    scale = 10.0 ** math.floor(math.log10(rough))
    return scale * min((1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10), key=lambda factor: abs(factor * scale - rough))


def table_flows(task: Coursework) -> list[float]:
    """Zero and the user's flows; or the pump table's, with round ones in the widest gaps."""
    flows = sorted({0.0, *(task.flows or task.pump.flows)})
    while not task.flows and len(flows) < TABLE_POINTS:
        widest = max(pairwise(flows), key=lambda gap: round(gap[1] - gap[0], 12))
        flows = sorted([*flows, _round_between(*widest)])
    return flows


def column(section: Pipework, flow: Quantity, values: Given) -> Column:
    """Formulas 5, 4 and 3 for one section at one flow."""
    index = str(section.number)
    reynolds_symbol, loss_symbol = symbols.REYNOLDS.at(index), symbols.LOSS.at(index)
    if flow.value == 0:
        return Column(flow, reynolds_symbol(0.0), None, loss_symbol(0.0))
    reynolds = reynolds_symbol.by(formulas.reynolds_number, flow, values.viscosity, section.diameter, si=True)
    friction = symbols.FRICTION.at(index).by(formulas.altshul, values.roughness, section.diameter, reynolds)
    loss = loss_symbol.by(formulas.head_loss, friction, section.length, section.diameter, section.zeta, flow, si=True)
    return Column(flow, reynolds, friction, loss)


def sections(task: Coursework, values: Given) -> tuple[Pipework, ...]:
    flows = [symbols.FLOW.given(flow) for flow in table_flows(task)]
    found = []
    for number, pipe in enumerate(task.system.pipes, 1):
        index = str(number)
        sizes = symbols.LENGTH.at(index).given(pipe.length), symbols.DIAMETER.at(index).given(pipe.diameter)
        section = Pipework(number, *sizes, symbols.ZETA.at(index).given(pipe.zeta))
        found.append(replace(section, columns=tuple(column(section, flow, values) for flow in flows)))
    return tuple(found)


def parallel(task: Coursework) -> tuple[ParallelColumn, ...]:
    """The branches' flows added at five round losses that span the pump's table."""
    branches = task.system.branches
    step = round_step(branches.loss(task.pump.flows[-1]) / (TABLE_POINTS - 1))
    found = []
    for loss in (step * count for count in range(TABLE_POINTS)):
        second, third = (
            symbols.FLOW.at("2")(branches.first.flow_at(loss)),
            symbols.FLOW.at("3")(branches.second.flow_at(loss)),
        )
        both = symbols.FLOW.at("2+3").by(formulas.total, second, third)
        found.append(ParallelColumn(symbols.LOSS.given(loss), second, third, both))
    return tuple(found)


def sums(task: Coursework, suction: Pipework, static: Statics) -> tuple[SumColumn, ...]:
    branches, pump = task.system.branches, task.pump
    found = []
    for cells in suction.columns:
        flow = cells.flow.value
        both = symbols.LOSS.at("2+3")(branches.loss(flow))
        total = TOTAL_LOSS.by(formulas.total, cells.loss, both)
        needed = NEEDED.by(formulas.total, static.head, total)
        head = (
            Quantity(symbols.HEAD.at("Н"), pump.head(flow), exact=flow in pump.flows) if pump.in_table(flow) else None
        )
        found.append(SumColumn(cells.flow, cells.loss, both, total, needed, head))
    return tuple(found)
