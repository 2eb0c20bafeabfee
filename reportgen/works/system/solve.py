"""Solving an installation: point A, and then all that follows from it."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from reportgen.hydraulics import formulas
from reportgen.hydraulics.pipes import Element
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Missing, Pump, intersect
from reportgen.hydraulics.stations import Station
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import Unit
from reportgen.works.base import Point
from reportgen.works.common import symbols
from reportgen.works.common.regulation import changed_flow, specific_energy
from reportgen.works.system import cautions, equipment, layout, pipework, profile
from reportgen.works.system.pumping import Regimes, delivery_of, pump_sums, pump_tables, rescalings
from reportgen.works.system.result import (
    Cost,
    Given,
    Pipework,
    Regime,
    Regulation,
    Solution,
    SpeedControl,
    ThrottleControl,
)
from reportgen.works.system.task import GivenFlow, Installation

_REACH = 1.15  # how far past the largest flow of a regime the pipeline's tables go
_SAME_HEAD = 1e-6  # the share within which two heads at a crossing are equal


def _crossing(task: Installation, station: Station, pipeline: Element) -> tuple[float, tuple[float, ...]]:
    """The flow at point A, and at any other crossings. A step in the curve of parallel pumps is no crossing."""
    found = intersect(station, pipeline.head)
    if isinstance(found.flow, Missing):
        if found.flow is Missing.PAST_TABLE:
            cautions.check_friction_data(pipeline.carrying(station.span[1]))
        raise cautions.no_operating_point(task, station, pipeline, found)
    flows = (*found.others, found.flow)
    true = [flow for flow in flows if math.isclose(station.head(flow), pipeline.head(flow), rel_tol=_SAME_HEAD)]
    if isinstance(station, Pump) or found.flow in true:
        return found.flow, tuple(flow for flow in true if flow != found.flow)
    raise cautions.on_a_step(task, found.flow)


def _costs(points: Mapping[str, Point]) -> Iterator[Cost]:
    for way, point in points.items():
        if point.power:
            yield Cost(way, point, specific_energy(point.power, point.flow))


def _regulation(result: Solution, change: float) -> Regulation:
    pump, before, regimes = result.task.pump, result.operating.point, Regimes(result.given.density, result.task.flow)
    new_flow = changed_flow(before.flow, change)
    state = result.pipework.state.element.carrying(new_flow.value)
    cautions.check_friction_data(state)
    flow, head = new_flow.named(result.task.flow.at("A3")), symbols.HEAD.at("A3")(state.head)
    needed = head.named(symbols.HEAD.at("m"))
    throttle: ThrottleControl | Missing | None = None
    speed: SpeedControl | Missing | None = Missing.NO_HEAD
    if pump is None or isinstance(pump, GivenFlow):
        speed = None
    elif isinstance(pump, Piston):
        if head.value > 0:
            speed = regimes.with_new_strokes(before, symbols.SPEED.given(pump.speed), flow, head)
    else:
        throttle = regimes.throttled(pump, change, new_flow, needed)
        if head.value > 0:
            speed = regimes.at_new_speed(pump, flow, head)
    points = {"none": before}
    if isinstance(throttle, ThrottleControl):
        points["throttle"] = throttle.regime.point
    if isinstance(speed, SpeedControl):
        points["speed"] = Point(flow, head, power=speed.power)
    return Regulation(new_flow, needed, Point(flow, head), state, throttle, speed, tuple(_costs(points)))


def _pipework(task: Installation, given: Given, pipeline: Element, flow: Quantity) -> Pipework:
    state = pipeline.carrying(flow.value)
    cautions.check_friction_data(state)
    if task.pump and state.head <= 0:
        raise cautions.needs_no_pump(task, pipeline, flow, state.head)
    largest = _REACH * flow.value * max(1, 1 + (task.change or 0) / 100)
    return pipework.pipework(task, state, flow, given, largest)


def _for_a_known_flow(task: Installation, given: Given, pipeline: Element, pump: Piston | GivenFlow) -> Solution:
    delivery = None
    if isinstance(pump, Piston):
        delivery = delivery_of(pump, task.flow)
        flow: Quantity = delivery.flow
    elif pump.mass_flow:
        volume = Symbol("Q", Unit("м³/с")).by(formulas.ratio, pump.mass_flow, given.density, si=True)
        flow = task.flow.at("A").by(formulas.total, volume)
    else:
        flow = task.flow.at("A").given(pump.flow)
    pipes = _pipework(task, given, pipeline, flow)
    head = pipes.needed.named(symbols.HEAD.at("A"))
    operating = Regimes(given.density, task.flow).with_efficiency(flow, head, pump.efficiency)
    return Solution(task=task, warnings=(), given=given, pipework=pipes, operating=operating, delivery=delivery)


def _for_a_curve(task: Installation, given: Given, pipeline: Element, station: Station) -> Solution:
    crossing, others = _crossing(task, station, pipeline)
    flow, regimes = task.flow.at("A")(crossing), Regimes(given.density, task.flow)
    tables = tuple(pump_tables(station, task.flow))
    return Solution(
        task=task,
        warnings=tuple(cautions.other_crossings(task, others)),
        given=given,
        pipework=_pipework(task, given, pipeline, flow),
        operating=regimes.on_curve(station, "A", flow),
        pump_tables=tables,
        rescalings=tuple(rescalings(tables, task.flow)),
        pump_sums=tuple(pump_sums(station, task.flow)),
        alone=() if isinstance(station, Pump) else tuple(regimes.alone(station, pipeline.head, flow)),
    )


def _with_no_pump(task: Installation, given: Given, pipeline: Element) -> Solution:
    """The flow at which the losses use up the supply's head."""
    cautions.check_gravity_flow(task, pipeline)
    flow = task.flow.at("A")(pipeline.flow_at(0.0))
    operating = Regime(Point(flow, symbols.HEAD.at("A").given(0.0)), None)
    pipes = _pipework(task, given, pipeline, flow)
    return Solution(task=task, warnings=(), given=given, pipework=pipes, operating=operating)


def solve(task: Installation) -> Solution:
    pipeline = layout.whole_pipeline(task)
    given = pipework.given(task, pipeline)
    if task.pump is None:
        result = _with_no_pump(task, given, pipeline)
    elif isinstance(task.pump, Piston | GivenFlow):
        result = _for_a_known_flow(task, given, pipeline, task.pump)
    else:
        result = _for_a_curve(task, given, pipeline, task.pump)
    if task.change:
        result = replace(result, regulation=_regulation(result, task.change))
    each = tuple(equipment.duties_of(result))
    ports, drives = tuple(equipment.ports(result)), tuple(equipment.drives(result, each))
    result = replace(result, duties=each, ports=ports, intakes=equipment.intakes(result, each), drives=drives)
    result = replace(result, points=tuple(profile.waypoints(result)), profile=profile.lines(result))
    return replace(result, warnings=(*result.warnings, *cautions.warnings(result)))
