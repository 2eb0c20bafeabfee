"""Solving the coursework: point A and the three ways of regulating."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from reportgen.hydraulics import formulas, regulation
from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.pump import Intersection, Missing, Valve, intersect
from reportgen.hydraulics.roots import spaced
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE
from reportgen.works.base import Point
from reportgen.works.common import regulation as steps
from reportgen.works.common import symbols
from reportgen.works.common.tabulating import STEPS, round_step
from reportgen.works.coursework import cautions, pipework
from reportgen.works.coursework.drive import with_drive
from reportgen.works.coursework.result import (
    Given,
    Method,
    Operating,
    SectionTable,
    Similar,
    Solution,
    SpeedControl,
    Spill,
    Statics,
    ThrottleControl,
    ValveColumn,
)
from reportgen.works.coursework.task import Coursework

PUMP_FLOW, VALVE_FLOW = symbols.FLOW.at("Н"), symbols.FLOW.at("КЛ")
_NO_VALVE = Missing.PAST_TABLE  # there is no valve's table to read a spill from
_CURVE_SAMPLES = 41
_LEAST_GAP = 0.3  # between a table's last round head and the pump's own last one, in steps
_PARABOLA_STEP = 0.24  # of a point's flow, so that the last of five steps ends just past it


@dataclass(frozen=True)
class _Solver:
    task: Coursework
    given: Given
    sections: tuple[SectionTable, ...]
    statics: Statics

    def point(self, index: str, flow: Quantity, head: Quantity, power_index: str = "") -> Point:
        """A regime, with η read from the pump's curve at its flow, as the guide does."""
        efficiency = self.task.pump.efficiency(flow.value) if self.task.pump.covers(flow.value) else None
        return steps.regime(index, flow, head, self.given.density, efficiency, power_index)

    def on_pump(self, index: str, flow: float) -> Point:
        return self.point(index, symbols.FLOW.at(index)(flow), symbols.HEAD.at(index)(self.task.pump.head(flow)))

    def operating(self, flow: float) -> Operating:
        point = self.on_pump("A", flow)
        _, second, third = self.task.system.flows(flow)
        flows = point.flow, symbols.FLOW.at("2")(second), symbols.FLOW.at("3")(third)
        columns = tuple(pipework.column(*pair, self.given) for pair in zip(self.sections, flows, strict=True))
        heads = self.given.lift, self.statics.piezometric, columns[0].loss, columns[1].loss
        flow_check = symbols.FLOW.at("2+3").by(formulas.total, *flows[1:])
        return Operating(point, columns, flow_check, pipework.NEEDED.by(formulas.total, *heads))

    def throttle(self, new_flow: Quantity, needed: Quantity) -> ThrottleControl | Missing:
        head = regulation.throttled_head(self.task.pump, self.task.change, new_flow.value, needed.value)
        if isinstance(head, Missing):
            return head
        point = self.point("A1", new_flow.named(symbols.FLOW.at("A1")), symbols.HEAD.at("A1")(head))
        loss = steps.throttle_loss(point.head, needed)
        return ThrottleControl(point, needed, loss, tuple(self._throttled_curve(point.flow, loss)))

    def _throttled_curve(self, flow: Quantity, loss: Quantity) -> Iterator[tuple[Quantity, Quantity, Step, Step]]:
        step = round_step(_PARABOLA_STEP * flow.value)
        for each in map(symbols.FLOW.given, pipework.multiples(step)):
            suction = pipework.column(self.sections[0], each, self.given)
            open_head = pipework.summed(self.task, suction, self.statics).needed  # rounded as in the system's table
            own = Symbol("h_др.Q", METRE).by(formulas.scaled_by_square, loss, each, flow)
            yield each, open_head, own, symbols.HEAD.by(formulas.total, open_head, own)

    def spilled(self, head: Quantity) -> Quantity:
        (flow1, head1), (flow2, head2) = self.given.valve
        if head.value <= head1.value:
            return VALVE_FLOW.given(0.0)
        return VALVE_FLOW.by(formulas.line_through, head, head1, head2, flow1, flow2)

    def _valve_table_points(self, valve: Valve) -> list[tuple[Quantity, Quantity]]:
        """Round heads from where the valve takes all the flow down to the table's end, each with the pump's flow."""
        pump = self.task.pump
        curve = {flow: pump.head(flow) for flow in spaced(pump.flows[0], pump.flows[-1], _CURVE_SAMPLES)}
        delivering = [head for flow, head in curve.items() if flow >= valve.flow_at(head)]
        lowest, highest = pump.head.ys[-1], max(delivering or pump.head.ys)
        points = [(symbols.HEAD.given(lowest), PUMP_FLOW.given(pump.flows[-1]))]
        if highest <= lowest:
            return points
        step = round_step((highest - lowest) / STEPS)
        first, last = math.floor(lowest / step + _LEAST_GAP) + 1, math.floor(highest / step)
        for head in (count * step for count in range(first, last + 1)):
            flow = regulation.flow_at_head(pump, head)
            if not isinstance(flow, Missing):
                points.insert(0, (symbols.HEAD.given(head), PUMP_FLOW(flow)))
        return points

    def valve_table(self) -> tuple[ValveColumn, ...]:
        columns = []
        for head, whole in self._valve_table_points(self.task.valve) if self.task.valve else ():
            spilled = self.spilled(head)
            net = symbols.FLOW.at("Н–КЛ").by(formulas.difference, whole, spilled)
            columns.append(ValveColumn(head, whole, spilled, net if net.value >= 0 else None))
        return tuple(columns)

    def valve(self, before: Point) -> Spill | Missing:
        task = self.task
        if task.valve is None:
            return _NO_VALVE
        shut = task.valve.flow_at(before.head.value) == 0
        whole = before.flow.value if shut else regulation.with_valve(task.pump, task.valve, task.system.head)
        if isinstance(whole, Missing):
            return whole
        head = symbols.HEAD.at("A2")(task.pump.head(whole))
        spilled = self.spilled(head)
        point = self.point("A2", symbols.FLOW.at("A2")(whole - spilled.value), head)
        pump = self.point("Н", PUMP_FLOW.by(formulas.total, point.flow, spilled), head, "вал2")
        return Spill(point, spilled, pump, symbols.PERCENT.at("Q").by(formulas.percent_change, point.flow, before.flow))

    def bypass(self, new_flow: Quantity, needed: Quantity) -> Spill | Missing:
        """The spill that leaves exactly the asked flow."""
        if self.task.valve is None:
            return _NO_VALVE
        if self.task.change > 0:
            return Missing.FLOW_RAISED
        whole = regulation.flow_at_head(self.task.pump, needed.value) if self.task.change else new_flow.value
        if isinstance(whole, Missing):
            return whole
        pump = self.point("Нп", symbols.FLOW.at("Нп")(whole), needed, "вал.п")
        return Spill(Point(new_flow, needed), symbols.FLOW.at("п").by(formulas.difference, pump.flow, new_flow), pump)

    def speed(self, new_flow: Quantity, needed: Quantity) -> SpeedControl:
        flow, head = new_flow.named(symbols.FLOW.at("A3")), needed.named(symbols.HEAD.at("A3"))
        if head.value <= 0:
            return SpeedControl(Point(flow, head), None, (), Missing.NO_HEAD)
        point = self.point("A3", flow, head)
        constant = steps.similarity_constant(flow, head)
        similar = self.similar(point, constant)
        reach = max(flow.value, similar.point.flow.value if isinstance(similar, Similar) else 0.0)
        step = round_step(_PARABOLA_STEP * reach)
        flows = (symbols.FLOW.given(each) for each in pipework.multiples(step))
        parabola = tuple((each, symbols.HEAD.by(formulas.parabola, constant, each)) for each in flows)
        return SpeedControl(point, constant, parabola, similar)

    def similar(self, point: Point, constant: Quantity) -> Similar | Missing:
        flow = regulation.similar_flow(self.task.pump, constant.value) if self.task.change else point.flow.value
        if isinstance(flow, Missing):
            return flow
        similar, speed = self.on_pump("B", flow), self.given.speed
        assert similar.efficiency
        by_flow = steps.new_speed(speed, point.flow, similar.flow)
        curve = tuple(
            (
                symbols.FLOW.at("x").by(formulas.scaled, table_flow, by_flow, speed),
                symbols.HEAD.at("x").by(formulas.scaled_by_square, table_head, by_flow, speed),
            )
            for table_flow, table_head, _ in self.given.pump
        )
        by_head = by_flow.symbol.by(formulas.scaled_by_root, speed, point.head, similar.head)
        shaft = steps.shaft_power("вал3", point.flow, point.head, self.given.density, similar.efficiency)
        return Similar(similar, by_flow, by_head, shaft, curve)


def _method(name: str, point: Point, shaft: Quantity | None, unregulated: Quantity) -> Method:
    if shaft is None:
        return Method(name, point, None, None, None)
    energy = steps.specific_energy(shaft, point.flow)
    saving = symbols.PERCENT.at("N").by(formulas.percent_change, shaft, unregulated)
    return Method(name, point, shaft, energy, saving)


def _methods(
    before: Point,
    throttle: ThrottleControl | Missing,
    valve: Spill | Missing,
    bypass: Spill | Missing,
    speed: SpeedControl,
) -> tuple[Method, ...]:
    rows: list[tuple[str, Point, Quantity | None]] = [("none", before, before.power)]
    if isinstance(throttle, ThrottleControl):
        rows.append(("throttle", throttle.point, throttle.point.power))
    for name, spill in (("valve", valve), ("bypass", bypass)):
        if isinstance(spill, Spill):
            rows.append((name, spill.point, spill.pump.power))
    shaft = speed.similar.shaft_power if isinstance(speed.similar, Similar) else None
    if shaft or speed.point.power:
        rows.append(("speed", speed.point, shaft))
    assert before.power
    return tuple(_method(*row, unregulated=before.power) for row in rows)


def _solution(task: Coursework, crossing: Intersection) -> Solution:
    """The whole solution, apart from its warnings."""
    given = pipework.given(task)
    statics, system = pipework.statics(task, given), task.system
    if isinstance(crossing.flow, Missing):
        raise cautions.no_operating_point(task, crossing, statics)
    sections = pipework.sections(task, given, crossing.flow)
    solver = _Solver(task, given, sections, statics)
    operating = solver.operating(crossing.flow)
    new_flow = steps.changed_flow(operating.point.flow, task.change)
    needed = pipework.NEEDED.at(".m")(system.head(new_flow.value))
    throttle, valve = solver.throttle(new_flow, needed), solver.valve(operating.point)
    bypass, speed = solver.bypass(new_flow, needed), solver.speed(new_flow, needed)
    return Solution(
        task=task,
        warnings=(),
        given=given,
        sections=sections,
        statics=statics,
        parallel=pipework.parallel(task, crossing.flow),
        sums=tuple(pipework.summed(task, column, statics) for column in sections[0].columns),
        operating=operating,
        new_flow=new_flow,
        throttle=throttle,
        valve_table=solver.valve_table(),
        valve=valve,
        bypass=bypass,
        speed=speed,
        methods=_methods(operating.point, throttle, valve, bypass, speed),
    )


def _by_zones(task: Coursework) -> Solution | None:
    """What the answers would be with λ = 64/Re in laminar flow."""
    zoned = replace(task, law=Law.ZONES)
    crossing = intersect(zoned.pump, zoned.system.head)
    return None if isinstance(crossing.flow, Missing) else _solution(zoned, crossing)


def solve(task: Coursework) -> Solution:
    crossing = intersect(task.pump, task.system.head)
    result = _solution(task, crossing)
    result = replace(result, warnings=tuple(cautions.warnings(result, crossing, partial(_by_zones, task))))
    return with_drive(result) if task.with_drive else result
