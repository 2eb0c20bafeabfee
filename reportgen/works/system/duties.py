"""Each pump in each regime that the report works. The motors and the suction height must serve them all."""

from collections.abc import Iterator
from dataclasses import replace

from reportgen.hydraulics import formulas
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.stations import InSeries, Station
from reportgen.notation.quantity import Quantity
from reportgen.works.base import Point
from reportgen.works.common import symbols
from reportgen.works.system.result import Duty, Regime, Solution, SpeedControl, ThrottleControl
from reportgen.works.system.task import Centrifugal, GivenFlow, Installation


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
    return replace(duty, flow=symbols.FLOW.at(index).by(formulas.scaled, similar.flow, *flows), power=power)


def duties(result: Solution) -> Iterator[Duty]:
    """Point A comes first."""
    task, pump, regulation, point = result.task, result.task.pump, result.regulation, result.operating.point
    slowed = regulation.speed if regulation and isinstance(regulation.speed, SpeedControl) else None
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
