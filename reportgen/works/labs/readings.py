"""Each reading, worked by the practicum's formulas."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.hydraulics import formulas, rig
from reportgen.notation import units
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import Unit
from reportgen.works.common import symbols
from reportgen.works.labs.measured import Reading, Valve
from reportgen.works.labs.precision import HOURLY, RHO, Precision, indexed
from reportgen.works.labs.task import Lab

INDICES = {"main": "", "n1": "1", "n2": "2", "pump1": "1", "pump2": "2", "both": "3", "open": "1", "throttled": "2"}
_VELOCITY = Symbol("v", Unit("м/с", figures=3))


def _correction(task: Lab, flow: Quantity, index: str) -> tuple[tuple[Step, ...], Quantity]:
    """What the gauges miss of one pump's head, with the steps that lead to it."""
    height = Symbol("h", units.METRE).given(task.gauge_height or 0)
    if not task.bores:
        return (), height
    inlet, outlet = (
        indexed(_VELOCITY.at(side), index).by(rig.velocity, flow, symbols.DIAMETER.at(side).given(bore), si=True)
        for side, bore in zip(("вс", "н"), task.bores, strict=True)
    )
    symbol = indexed(Symbol("h_п", Precision(task.divisions).head.unit), index)
    correction = symbol.by(rig.branch_correction, height, outlet, inlet, symbols.G)
    return (inlet, outlet, correction), correction


def _head_steps(task: Lab, head: Symbol, pump_flow: Quantity, pressures: Sequence[Quantity]) -> tuple[Step, ...]:
    """For one pump or two in series. `pressures` are each pump's inlet and outlet."""
    pumps = list(zip(pressures[::2], pressures[1::2], strict=True))
    formula = rig.gauge_head if len(pumps) == 1 else rig.series_head
    operands = [pressure for inlet, outlet in pumps for pressure in (outlet, inlet)]
    if not task.gauge_height and not task.bores:
        return (head.by(formula, *operands, RHO, symbols.G),)
    index = head.name.partition("_")[2]
    gauged = indexed(Symbol("H_м", head.unit), index).by(formula, *operands, RHO, symbols.G)
    steps, correction = _correction(task, pump_flow, index)
    return gauged, *steps, head.by(formulas.total, gauged, *[correction] * len(pumps))


def _rise(symbol: Symbol, pressures: Sequence[Quantity]) -> Quantity:
    if len(pressures) == 2:
        inlet, outlet = pressures
        return replace(symbol.by(formulas.difference, outlet, inlet), exact=True)
    values = [pressure.value for pressure in pressures]
    return symbol.given(sum(values[1::2]) - sum(values[::2]))


def _valve(setting: float, flow: Quantity) -> Valve:
    turns = Symbol("z", Unit("об.")).given(setting)
    if setting < rig.CAPACITY.xs[0]:
        return Valve(turns, None, None)
    symbol = Symbol("k_v", replace(HOURLY, figures=3))
    capacity = Quantity(symbol, rig.CAPACITY(setting), exact=setting in rig.CAPACITY.xs)
    return Valve(turns, capacity, Symbol("Δp_кл", Unit("Па", places=0)).by(rig.valve_drop, flow, capacity))


def _reading(task: Lab, name: str, row: int) -> Reading:
    columns, precision = task.series[name], Precision(task.divisions)
    index = "" if task.work.study == "network" else INDICES[name]
    suffix = f".{index}" if index else ""
    flow = precision.flow.at(index).given(columns["Q"][row]).among(columns["Q"])
    gauge_suffix = "" if name == "both" else suffix
    pressures = tuple(
        Symbol(f"p_{gauge[1]}{gauge_suffix}", units.PASCAL).given(columns[gauge][row])
        for gauge in task.work.gauges(name)
    )
    shares_the_flow = name == "both" and task.work.running == "parallel"  # the gauges stand on one of two like pumps
    pump_flow = Symbol("Q_н", HOURLY).given(flow.value / 2) if shares_the_flow else flow
    head_steps = _head_steps(task, precision.head.at(index), pump_flow, pressures)
    own_gauges = {"1.совм": pressures[:2], "2.совм": pressures[2:]} if len(pressures) > 2 else {}
    rise = _rise(precision.rise, pressures)
    resistance = precision.resistance(max(columns["Q"]))
    power = useful = efficiency = None
    if "N" in columns:
        power = precision.power.at(suffix).given(columns["N"][row])
        useful = precision.useful.at(suffix).by(rig.useful_power, RHO, symbols.G, flow, head_steps[-1])
        efficiency = precision.efficiency.at(index).by(formulas.ratio, useful, power)
    return Reading(
        number=row + 1,
        flow=flow,
        pressures=pressures,
        rise=rise,
        head_steps=head_steps,
        own_steps=tuple(_head_steps(task, precision.head.at(own), flow, pair) for own, pair in own_gauges.items()),
        power=power,
        useful=useful,
        efficiency=efficiency,
        resistance=resistance.by(formulas.parabola_constant, rise, flow) if flow.value else None,
        valve=_valve(columns["turns"][row], flow) if "turns" in columns else None,
    )


def work_out(task: Lab, name: str) -> tuple[Reading, ...]:
    return tuple(_reading(task, name, row) for row in range(len(task.series[name]["Q"])))
