"""The pressures at the pump's ports, and the suction height and the motors that serve every regime of the report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.hydraulics import drive, formulas, piston
from reportgen.hydraulics.pipes import Element, Series
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.stations import InSeries, Station
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works.base import Point
from reportgen.works.common import suction, symbols
from reportgen.works.common.motor import choose_motor
from reportgen.works.common.pipe_steps import velocity_in
from reportgen.works.common.suction import Reserve
from reportgen.works.system.pumping import AREA
from reportgen.works.system.result import (
    Delivery,
    Drive,
    Duty,
    Given,
    Intake,
    Port,
    Regime,
    Solution,
    SpeedControl,
    SuctionLine,
    ThrottleControl,
)
from reportgen.works.system.task import Centrifugal, GivenFlow, Installation, SystemPipe

_SUCTION_LOSS = symbols.LOSS.at(".вс")
_PORT_PRESSURE = Symbol("P", Unit("кПа"))  # its formula gives kilopascals, so those are held
_COLUMN = Symbol("L", METRE)


def _drawing(station: Station) -> list[Pump]:
    """The pumps that draw straight from the suction line."""
    if isinstance(station, Pump):
        return [station]
    members = station.members[:1] if isinstance(station, InSeries) else station.members
    return [pump for member in members for pump in _drawing(member)]


def _duty(task: Installation, name: str, pump: Centrifugal, line_flow: Quantity, own: Point) -> Duty:
    speed = symbols.SPEED.at("" if pump is task.pump else pump.index).given(pump.speed) if pump.speed else None
    npsh = task.npsh if pump.npsh is None else pump.npsh
    return Duty(name, pump.index, line_flow, own.flow, speed, own.power, npsh)


def _together(task: Installation, station: Station, name: str, regime: Regime) -> Iterator[Duty]:
    for each in regime.pumps:
        if not each.shut:
            duty = _duty(task, name, each.pump, regime.point.flow, each.point)
            yield replace(duty, draws=each.pump in _drawing(station))


def _at_new_speed(similar: Duty, slowed: SpeedControl, new_flow: Quantity, is_alone: bool) -> Duty:
    """A pump's duty at point B, carried to A3 by the laws of similarity."""
    duty = replace(similar, point="A_3", line_flow=new_flow, speed=slowed.speeds.get(similar.index))
    if is_alone:
        return replace(duty, flow=new_flow, power=slowed.power)
    index, flows = f"{similar.index}.A3", (new_flow, similar.line_flow)
    power = similar.power and symbols.POWER.at(index).by(formulas.scaled_by_cube, similar.power, *flows)
    return replace(
        duty, flow=Symbol(f"Q_{index}", new_flow.symbol.unit).by(formulas.scaled, similar.flow, *flows), power=power
    )


def duties_of(result: Solution) -> Iterator[Duty]:
    """Every pump's duty in every regime, point A first."""
    task, pump, regulation, point = result.task, result.task.pump, result.regulation, result.operating.point
    slowed = regulation.speed if regulation and isinstance(regulation.speed, SpeedControl) else None
    if pump is None:
        return
    if isinstance(pump, Piston | GivenFlow):
        speed = symbols.SPEED.given(pump.speed) if pump.speed else None
        yield Duty("A", "Н", point.flow, point.flow, speed, point.power, task.npsh)
        if regulation and slowed:
            yield Duty("A_3", "Н", regulation.point.flow, regulation.point.flow, slowed.speed, slowed.power, task.npsh)
        return
    yield from _together(task, pump, "A", result.operating)
    for alone in result.alone:
        if isinstance(alone.point, Point):
            yield from (_duty(task, alone.name, each, alone.point.flow, alone.point) for each in alone.pumps)
    if regulation and isinstance(regulation.throttle, ThrottleControl):
        yield from _together(task, pump, "A_1", regulation.throttle.regime)
    if regulation and slowed and slowed.similar:
        for similar in _together(task, pump, "B", slowed.similar):
            yield _at_new_speed(similar, slowed, regulation.point.flow, is_alone=isinstance(pump, Pump))


def nearest_pipes(line: Sequence[Element], from_the_end: bool) -> list[SystemPipe]:
    """The pipe that a line begins or ends with; one of each branch, if it branches there."""
    for element in reversed(line) if from_the_end else line:
        if isinstance(element, SystemPipe):
            return [element]
        lines = [element.parts] if isinstance(element, Series) else [[part] for part in element.parts]
        if pipes := [pipe for parts in lines for pipe in nearest_pipes(parts, from_the_end)]:
            return pipes
    return []


def _inlet_pipes(task: Installation) -> list[SystemPipe]:
    return nearest_pipes(task.suction, from_the_end=True)


def _bore(pipes: Sequence[SystemPipe]) -> Quantity:
    """The diameter of one pipe with the area of them all."""
    if len(pipes) == 1:
        return symbols.DIAMETER.at(pipes[0].index).given(pipes[0].diameter)
    return symbols.DIAMETER.at("э")(math.hypot(*(pipe.diameter for pipe in pipes)))


def _velocity(port: str, pipes: Sequence[SystemPipe], flow: Quantity) -> Quantity:
    return velocity_in(port, flow, _bore(pipes)) if pipes else symbols.VELOCITY.at(port).given(0.0)


def _suction_loss(result: Solution) -> Quantity:
    pipework = result.pipework
    if not result.task.suction:
        return _SUCTION_LOSS.given(0.0)
    return pipework.heads[pipework.state.parts[0].element].named(_SUCTION_LOSS)


def head_over(supply_level: float, pump_level: float, loss: float) -> float:
    return supply_level - pump_level - loss


def port(given: Given, name: str, head: Step, pipes: Sequence[SystemPipe], flow: Quantity) -> Port:
    """The static pressure at a place where `flow` passes through `pipes`, with this full head over it."""
    velocity = _velocity(name, pipes, flow)
    terms = given.supply.pressure, given.density, symbols.G, head, velocity
    pressure = _PORT_PRESSURE.at(name).by(drive.port_pressure, *terms, si=True)
    return Port(tuple(pipe.index for pipe in pipes), head, velocity, pressure)


def ports(result: Solution) -> Iterator[Port]:
    """The pressures at the pump's inlet and outlet at point A, if its level is given."""
    task, given, point = result.task, result.given, result.operating.point
    if given.pump_level is None:
        return
    inlet = symbols.HEAD.at("вх").by(head_over, given.supply.level, given.pump_level, _suction_loss(result))
    outlet = symbols.HEAD.at("вых").by(formulas.total, inlet, point.head)
    sides = ("вх", inlet, _inlet_pipes(task)), ("вых", outlet, nearest_pipes(task.delivery, from_the_end=False))
    for name, head, pipes in sides:
        yield port(given, name, head, pipes, point.flow)


def _line(result: Solution, duty: Duty) -> SuctionLine:
    task, supply = result.task, result.given.supply.pressure
    suffix = "" if duty.point == "A" else f".{duty.point.replace('_', '')}"
    loss = _suction_loss(result)
    if suffix and task.suction:
        loss = _SUCTION_LOSS.at(suffix)(result.pipework.state.parts[0].element.head(duty.line_flow.value))
    pressure = supply.operands[0] if isinstance(supply, Step) else suction.absolute(supply, supply.symbol.at(".абс"))
    pipes = _inlet_pipes(task)
    velocity = _velocity(f"вх{suffix}", pipes, duty.line_flow)
    return SuctionLine(pressure, tuple(pipe.index for pipe in pipes), velocity, loss)


def _crank(delivery: Delivery, speed: Quantity, pipes: Sequence[SystemPipe]) -> tuple[Step, Step, Step, Step]:
    """The suction pipe's area, the piston's over that, and the crank pin's radius and velocity."""
    pipe_area = AREA.at("тр").by(piston.area, _bore(pipes), si=True)
    ratio = Symbol("φ").by(formulas.ratio, delivery.areas[0], pipe_area)
    radius = replace(Symbol("r", delivery.stroke.symbol.unit).by(piston.crank_radius, delivery.stroke), exact=True)
    return pipe_area, ratio, radius, symbols.VELOCITY.at("кр").by(piston.crank_velocity, radius, speed, si=True)


def _with_reserve(given: Given, duty: Duty, line: SuctionLine, reserve: Reserve) -> Intake:
    assert given.vapour
    height = suction.allowed_height(line.pressure, given.vapour, given.density, line.velocity, line.loss, reserve)
    return Intake(duty, line, reserve, height)


def _piston_intake(result: Solution, delivery: Delivery, duty: Duty, line: SuctionLine) -> Intake | None:
    """A piston pump's height, with the reserve for the column up to its axis, or else for the highest column."""
    given, column, pipes = result.given, result.given.pump_height, _inlet_pipes(result.task)
    if not pipes or not given.vapour or not duty.speed:
        return None
    steps = _, ratio, radius, velocity = _crank(delivery, duty.speed, pipes)
    terms = symbols.G, ratio, velocity, radius
    liquid = line.pressure, given.vapour, given.density, symbols.G
    available = symbols.HEAD.at("расп").by(drive.available_head, *liquid, line.velocity, line.loss, si=True)
    if available.value <= 0:
        return _with_reserve(given, duty, line, Reserve(suction.RESERVE.given(0.0), steps))
    if column and column.value > 0:
        head = suction.RESERVE.by(drive.inertia_reserve, column.named(_COLUMN), *terms, si=True)
        limit = symbols.HEAD.at("пред").by(drive.height_with_own_column, available, *terms, si=True)
        at_its_level = _with_reserve(given, duty, line, Reserve(head, (*steps, head)))
        return replace(at_its_level, available=available, limit=limit)
    limit = suction.HEIGHT.by(drive.height_with_own_column, available, *terms, si=True)
    reserve = Reserve(suction.RESERVE.by(formulas.difference, available, limit), steps)
    return Intake(duty, line, reserve, limit, available, limit)


def _intake(result: Solution, duty: Duty) -> Intake | None:
    """The allowed height in one duty, or None where the pump's reserve is unknown."""
    line = _line(result, duty)
    if duty.npsh is not None:
        return _with_reserve(result.given, duty, line, suction.makers_reserve(duty.npsh))
    if result.delivery:
        return _piston_intake(result, result.delivery, duty, line)
    if duty.speed:
        return _with_reserve(result.given, duty, line, suction.estimated_reserve(duty.flow, duty.speed))
    return None


def intakes(result: Solution, duties: Sequence[Duty]) -> tuple[Intake, ...]:
    """The allowed height in each duty that draws from the supply; none unless it is known at point A."""
    if result.given.vapour is None or not result.task.has_a_suction_side:
        return ()
    found = [(duty, _intake(result, duty)) for duty in duties if duty.draws]
    if any(duty.point == "A" and not intake for duty, intake in found):
        return ()
    return tuple(intake for _, intake in found if intake)


def drives(result: Solution, duties: Sequence[Duty]) -> Iterator[Drive]:
    """A motor for each pump's largest power. Pumps that need the same are taken together."""
    largest: dict[str, tuple[Duty, Quantity]] = {}
    for duty in sorted(duties, key=lambda duty: duty.index):
        if duty.power and (duty.index not in largest or duty.power.value > largest[duty.index][1].value):
            largest[duty.index] = duty, duty.power
    alike: dict[tuple[str, str], list[str]] = {}
    for index, (duty, power) in largest.items():
        alike.setdefault((duty.point, power.number), []).append(index)
    for indices in alike.values():
        duty, power = largest[indices[0]]
        suffix = f".{duty.index}" if len(alike) > 1 else ""
        yield Drive(tuple(indices), duty, choose_motor(power, result.task.motor, suffix))
