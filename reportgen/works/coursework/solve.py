"""Solving the coursework: point A and the three ways of regulating."""

import math
from dataclasses import dataclass, replace

from reportgen.hydraulics import formulas, regulation
from reportgen.hydraulics.pump import Missing, meet
from reportgen.hydraulics.roots import spaced
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.notation.units import METRE
from reportgen.works import symbols as s
from reportgen.works.base import Point
from reportgen.works.coursework import notices, pipework
from reportgen.works.coursework.result import (
    Given,
    Method,
    Operating,
    Pipework,
    Similar,
    Slowed,
    Solution,
    Spill,
    Statics,
    Throttled,
    ValveColumn,
)
from reportgen.works.coursework.task import Coursework

PUMP_FLOW, VALVE_FLOW, SHAFT = s.FLOW.at("Н"), s.FLOW.at("КЛ"), s.POWER.at("вал")


@dataclass(frozen=True)
class _Solver:
    task: Coursework
    given: Given

    def power(self, symbol: Symbol, flow: Quantity, head: Quantity, efficiency: Quantity) -> Step:
        return symbol.by(formulas.shaft_power, flow, head, self.given.density, s.G, efficiency, si=True)

    def point(self, index: str, flow: Quantity, head: Quantity, power: Symbol | None = None) -> Point:
        """A regime, with η read from the pump's curve at its flow, as the guide does."""
        if not self.task.pump.covers(flow.value):
            return Point(flow, head)
        efficiency = s.EFFICIENCY.at(index)(self.task.pump.efficiency(flow.value))
        return Point(flow, head, efficiency, self.power(power or s.POWER.at(index), flow, head, efficiency))

    def on_pump(self, index: str, flow: float) -> Point:
        return self.point(index, s.FLOW.at(index)(flow), s.HEAD.at(index)(self.task.pump.head(flow)))

    def operating(self, flow: float, sections: tuple[Pipework, ...], statics: Statics) -> Operating:
        point = self.on_pump("A", flow)
        second, third = self.task.system.branches.split(flow)
        flows = point.flow, s.FLOW.at("2")(second), s.FLOW.at("3")(third)
        columns = tuple(pipework.column(*pair, self.given) for pair in zip(sections, flows, strict=True))
        heads = self.given.lift, statics.piezometric, columns[0].loss, columns[1].loss
        flow_check = s.FLOW.at("2+3").by(formulas.total, *flows[1:])
        return Operating(point, columns, flow_check, pipework.NEEDED.by(formulas.total, *heads))

    def throttle(self, new_flow: Quantity, needed: Quantity) -> Throttled | Missing:
        pump = self.task.pump
        if self.task.change > 0:
            return Missing.FLOW_RAISED
        if not pump.covers(new_flow.value):
            return Missing.PAST_TABLE
        head = pump.head(new_flow.value) if self.task.change else needed.value
        if head < needed.value:
            return Missing.TOO_WEAK
        point = self.point("A1", new_flow.named(s.FLOW.at("A1")), s.HEAD.at("A1")(head))
        return Throttled(point, needed, Symbol("h_др", METRE).by(formulas.difference, point.head, needed))

    def spilled(self, head: Quantity) -> Quantity:
        (flow1, head1), (flow2, head2) = self.given.valve
        if head.value <= head1.value:
            return VALVE_FLOW.given(0.0)
        return VALVE_FLOW.by(formulas.line_through, head, head1, head2, flow1, flow2)

    def valve_table(self) -> tuple[ValveColumn, ...]:
        """Round heads from where the valve takes all the flow down to the end of the pump's table."""
        pump, found = self.task.pump, []
        heads = {flow: pump.head(flow) for flow in spaced(pump.flows[0], pump.flows[-1], 41)}
        delivering = [head for flow, head in heads.items() if flow >= self.task.valve.flow_at(head)]
        low, high = pump.head.ys[-1], max(delivering or pump.head.ys)
        points = [(s.HEAD.given(low), PUMP_FLOW.given(pump.flows[-1]))]
        if high > low:
            step = pipework.round_step((high - low) / 5)
            for count in range(math.floor(low / step + 0.3) + 1, math.floor(high / step) + 1):
                flow = regulation.flow_at_head(pump, count * step)
                if not isinstance(flow, Missing):
                    points.insert(0, (s.HEAD.given(count * step), PUMP_FLOW(flow)))
        for head, whole in points:
            spilled = self.spilled(head)
            net = s.FLOW.at("Н–КЛ").by(formulas.difference, whole, spilled)
            found.append(ValveColumn(head, whole, spilled, net if net.value >= 0 else None))
        return tuple(found)

    def valve(self, before: Point) -> Spill | Missing:
        task = self.task
        shut = task.valve.flow_at(before.head.value) == 0
        whole = before.flow.value if shut else regulation.with_valve(task.pump, task.valve, task.system.head)
        if isinstance(whole, Missing):
            return whole
        head = s.HEAD.at("A2")(task.pump.head(whole))
        spilled = self.spilled(head)
        point = self.point("A2", s.FLOW.at("A2")(whole - spilled.value), head)
        pump = self.point("Н", PUMP_FLOW.by(formulas.total, point.flow, spilled), head, SHAFT.at("2"))
        return Spill(point, spilled, pump, s.PERCENT.at("Q").by(formulas.percent_change, point.flow, before.flow))

    def bypass(self, new_flow: Quantity, needed: Quantity) -> Spill | Missing:
        """The spill that leaves exactly the asked flow."""
        if self.task.change > 0:
            return Missing.FLOW_RAISED
        whole = regulation.flow_at_head(self.task.pump, needed.value) if self.task.change else new_flow.value
        if isinstance(whole, Missing):
            return whole
        pump = self.point("Нп", s.FLOW.at("Нп")(whole), needed, SHAFT.at(".п"))
        return Spill(Point(new_flow, needed), s.FLOW.at("п").by(formulas.difference, pump.flow, new_flow), pump)

    def speed(self, new_flow: Quantity, needed: Quantity) -> Slowed:
        flow, head = new_flow.named(s.FLOW.at("A3")), needed.named(s.HEAD.at("A3"))
        if head.value <= 0:
            return Slowed(Point(flow, head), None, (), Missing.NO_HEAD)
        point = self.point("A3", flow, head)
        constant = s.SIMILARITY.by(formulas.parabola_constant, head, flow)
        similar = self.similar(point, constant)
        reach = max(flow.value, similar.point.flow.value if isinstance(similar, Similar) else 0.0)
        step = pipework.round_step(0.24 * reach)  # so that the last point lies just past B
        flows = (s.FLOW.given(step * count) for count in range(pipework.TABLE_POINTS))
        parabola = tuple((at, s.HEAD.by(formulas.parabola, constant, at)) for at in flows)
        return Slowed(point, constant, parabola, similar)

    def similar(self, point: Point, constant: Quantity) -> Similar | Missing:
        flow = regulation.similar_flow(self.task.pump, constant.value) if self.task.change else point.flow.value
        if isinstance(flow, Missing):
            return flow
        similar, speed, new = self.on_pump("B", flow), self.given.speed, s.SPEED.at("x")
        assert similar.efficiency
        by_flow = new.by(formulas.scaled, speed, point.flow, similar.flow)
        curve = tuple(
            (
                s.FLOW.at("x").by(formulas.scaled, table_flow, by_flow, speed),
                s.HEAD.at("x").by(formulas.scaled_by_square, table_head, by_flow, speed),
            )
            for table_flow, table_head, _ in self.given.pump
        )
        by_head = new.by(formulas.scaled_by_root, speed, point.head, similar.head)
        shaft = self.power(SHAFT.at("3"), point.flow, point.head, similar.efficiency)
        return Similar(similar, by_flow, by_head, shaft, curve)


def _methods(
    before: Point, throttle: Throttled | Missing, valve: Spill | Missing, bypass: Spill | Missing, speed: Slowed
) -> tuple[Method, ...]:
    rows: list[tuple[str, Point, Quantity | None]] = [("none", before, before.power)]
    if isinstance(throttle, Throttled):
        rows.append(("throttle", throttle.point, throttle.point.power))
    for name, spill in (("valve", valve), ("bypass", bypass)):
        if isinstance(spill, Spill):
            rows.append((name, spill.point, spill.pump.power))
    shaft = speed.similar.shaft_power if isinstance(speed.similar, Similar) else None
    if shaft or speed.point.power:
        rows.append(("speed", speed.point, shaft))
    assert before.power
    return tuple(
        Method(
            name,
            point,
            power,
            s.ENERGY.by(formulas.specific_energy, power, point.flow, si=True) if power else None,
            s.PERCENT.at("N").by(formulas.percent_change, power, before.power) if power else None,
        )
        for name, point, power in rows
    )


def solve(task: Coursework) -> Solution:
    given = pipework.given(task)
    solver, statics, system = _Solver(task, given), pipework.statics(given), task.system
    meeting = meet(task.pump, system.head)
    if isinstance(meeting.flow, Missing):
        raise notices.no_operating_point(task, meeting, statics)
    sections = pipework.sections(task, given)
    operating = solver.operating(meeting.flow, sections, statics)
    change = formulas.raised_flow if task.change > 0 else formulas.lowered_flow
    new_flow = s.FLOW.at("m").by(change, operating.point.flow, given.change)
    needed = pipework.NEEDED.at(".m")(system.head(new_flow.value))
    throttle, valve = solver.throttle(new_flow, needed), solver.valve(operating.point)
    bypass, speed = solver.bypass(new_flow, needed), solver.speed(new_flow, needed)
    result = Solution(
        task=task,
        warnings=(),
        given=given,
        sections=sections,
        statics=statics,
        parallel=pipework.parallel(task),
        sums=pipework.sums(task, sections[0], statics),
        operating=operating,
        new_flow=new_flow,
        throttle=throttle,
        valve_table=solver.valve_table(),
        valve=valve,
        bypass=bypass,
        speed=speed,
        methods=_methods(operating.point, throttle, valve, bypass, speed),
    )
    result = replace(result, warnings=tuple(notices.warnings(result, meeting)))
    if task.with_drive:
        from reportgen.works.coursework.drive import with_drive

        return with_drive(result)
    return result
