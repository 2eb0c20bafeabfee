"""The pump's surroundings: the pressures at its ports, the height at which it may stand, and its motor."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.hydraulics import drive, formulas, piston
from reportgen.hydraulics.pipes import Element, Series
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.stations import InSeries, Station
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import METRE
from reportgen.works import suction, symbols
from reportgen.works.motor import choose_motor
from reportgen.works.suction import Suction, SuctionLine
from reportgen.works.system.pumping import AREA
from reportgen.works.system.result import Drive, Given, Intake, Port, Slowed, Solution, Throttled
from reportgen.works.system.task import GivenFlow, Run

_SUCTION_LOSS = symbols.LOSS.at(".вс")
_COLUMN = Symbol("L", METRE)


def _nearest_pipes(line: Sequence[Element], from_the_end: bool) -> list[Run]:
    """The pipe that a line begins or ends with; one of each branch, if it branches there."""
    for element in reversed(line) if from_the_end else line:
        if isinstance(element, Run):
            return [element]
        lines = [element.parts] if isinstance(element, Series) else [[part] for part in element.parts]
        if pipes := [pipe for parts in lines for pipe in _nearest_pipes(parts, from_the_end)]:
            return pipes
    return []


def _bore(pipes: Sequence[Run]) -> Quantity:
    """Of one pipe with the area of them all."""
    if len(pipes) == 1:
        return symbols.DIAMETER.at(pipes[0].index).given(pipes[0].diameter)
    return symbols.DIAMETER.at("э")(math.hypot(*(pipe.diameter for pipe in pipes)))


def _velocity(port: str, pipes: Sequence[Run], flow: Quantity) -> Quantity:
    symbol = symbols.VELOCITY.at(port)
    return symbol.by(formulas.velocity, flow, _bore(pipes), si=True) if pipes else symbol.given(0.0)


def _suction_loss(result: Solution) -> Quantity:
    pipework = result.pipework
    if not result.task.suction:
        return _SUCTION_LOSS.given(0.0)
    return pipework.heads[pipework.state.parts[0].element].named(_SUCTION_LOSS)


def pump_height(given: Given) -> Quantity | None:
    """Of its axis over the supply's level."""
    if given.pump_level is None:
        return None
    return replace(symbols.HEAD.at("уст").by(formulas.difference, given.pump_level, given.supply.level), exact=True)


def _over_the_axis(supply_level: float, pump_level: float, loss: float) -> float:
    return supply_level - pump_level - loss


def ports(result: Solution) -> Iterator[Port]:
    """The inlet and the outlet at point A."""
    task, given, point = result.task, result.given, result.operating.point
    if given.pump_level is None:
        return
    inlet = symbols.HEAD.at("вх").by(_over_the_axis, given.supply.level, given.pump_level, _suction_loss(result))
    outlet = symbols.HEAD.at("вых").by(formulas.total, inlet, point.head)
    sides = ("вх", inlet, _nearest_pipes(task.suction, True)), ("вых", outlet, _nearest_pipes(task.delivery, False))
    for name, head, pipes in sides:
        velocity = _velocity(name, pipes, point.flow)
        terms = given.supply.pressure, given.density, symbols.G, head, velocity
        pressure = symbols.PRESSURE.at(name).by(drive.port_pressure, *terms, si=True)
        yield Port(tuple(pipe.index for pipe in pipes), head, velocity, pressure)


def _raised(result: Solution) -> Slowed | None:
    """The regulated regime, if it has the larger flow."""
    speed = result.regulation.speed if result.regulation else None
    return speed if isinstance(speed, Slowed) and speed.ratio.value > 1 else None


def _line(result: Solution, vapour: Quantity) -> SuctionLine:
    """At the largest flow."""
    flow, loss = result.operating.point.flow, _suction_loss(result)
    if result.regulation and _raised(result):
        flow = result.regulation.flow.named(symbols.FLOW.at("A3"))
        loss = _SUCTION_LOSS(result.regulation.state.parts[0].head) if result.task.suction else loss
    velocity = _velocity("вх", _nearest_pipes(result.task.suction, True), flow)
    return SuctionLine(
        suction.absolute(result.given.supply.pressure), vapour, result.given.density, flow, velocity, loss
    )


def _drawing(station: Station) -> list[Pump]:
    """The pumps that draw straight from the suction line."""
    if isinstance(station, Pump):
        return [station]
    members = station.members[:1] if isinstance(station, InSeries) else station.members
    return [pump for member in members for pump in _drawing(member)]


def _centrifugal_intake(result: Solution, station: Station, line: SuctionLine) -> Intake | None:
    raised, found = _raised(result), []
    ratio = raised.ratio.value if raised else 1.0
    for each in (raised.similar if raised and raised.similar else result.operating).pumps:
        pump, flow = each.pump, each.point.flow
        if each.shut or pump not in _drawing(station):
            continue
        npsh = result.task.npsh if pump.npsh is None else pump.npsh
        if raised:
            flow = line.flow if pump is station else flow.symbol(flow.value * ratio)
        if npsh is not None:
            found.append(Intake(suction.by_npsh(line, flow, npsh), pump.index, bool(raised)))
        elif pump.speed:
            new = (step for step in (raised.speeds if raised else ()) if step.operands[0].value == pump.speed)
            speed = next(new, None) or symbols.SPEED.given(pump.speed)
            found.append(Intake(suction.estimated(line, flow, speed), pump.index, bool(raised)))
        else:
            return None
    return min(found, key=lambda intake: intake.height.value)


def _piston_intake(result: Solution, line: SuctionLine) -> Intake | None:
    """The reserve is for the column up to the pump's axis; with no such column, for the highest that it allows."""
    pipes, delivery, raised = _nearest_pipes(result.task.suction, True), result.delivery, _raised(result)
    if not pipes or not delivery:
        return None
    pipe_area = AREA.at("тр").by(piston.area, _bore(pipes), si=True)
    ratio = Symbol("φ").by(formulas.ratio, delivery.areas[0], pipe_area)
    radius = replace(Symbol("r", delivery.stroke.symbol.unit).by(piston.crank_radius, delivery.stroke), exact=True)
    speed = raised.speeds[0] if raised else delivery.speed
    crank = symbols.VELOCITY.at("кр").by(piston.crank_velocity, radius, speed, si=True)
    steps, terms, height = (pipe_area, ratio, radius, crank), (symbols.G, ratio, crank, radius), result.pump_height
    if height and height.value > 0:
        reserve = suction.RESERVE.by(drive.inertia_reserve, height.named(_COLUMN), *terms, si=True)
        return Intake(suction.with_reserve(line, line.flow, *steps, reserve), "Н", bool(raised))
    available = symbols.HEAD.at("расп").by(drive.available_head, *line.terms, line.velocity, line.loss, si=True)
    own = suction.HEIGHT.by(drive.height_with_own_column, available, *terms, si=True) if available.value > 0 else None
    return Intake(Suction(line, line.flow, steps, suction.RESERVE.given(0.0), available), "Н", bool(raised), own)


def intake(result: Solution) -> Intake | None:
    """None where the suction side, the vapour pressure or the pump's reserve is unknown."""
    task, vapour, pump = result.task, result.given.vapour, result.task.pump
    has_npsh = task.npsh is not None or any(each.pump.npsh is not None for each in result.operating.pumps)
    if vapour is None or not (task.suction or result.given.pump_level or has_npsh):
        return None
    line = _line(result, vapour)
    if not isinstance(pump, Piston | GivenFlow):
        return _centrifugal_intake(result, pump, line)
    if task.npsh is not None:
        return Intake(suction.by_npsh(line, line.flow, task.npsh), "Н", bool(_raised(result)))
    if isinstance(pump, Piston):
        return _piston_intake(result, line)
    return (
        Intake(suction.estimated(line, line.flow, symbols.SPEED.given(pump.speed)), "Н", False) if pump.speed else None
    )


def _shaft_powers(result: Solution) -> Iterator[tuple[str, str, Quantity | None]]:
    """Each pump's index, a point's name, and the pump's power there."""
    regulation = result.regulation
    throttle, speed = (regulation.throttle, regulation.speed) if regulation else (None, None)
    regimes = {"A": result.operating} | ({"A_1": throttle.regime} if isinstance(throttle, Throttled) else {})
    for name, regime in regimes.items():
        yield from ((each.pump.index, name, each.point.power) for each in regime.pumps)
    if not result.operating.pumps:
        yield "Н", "A", result.operating.point.power
    if not isinstance(speed, Slowed):
        return
    if not speed.similar or len(speed.similar.pumps) == 1:
        yield "Н", "A_3", speed.power
        return
    for each in speed.similar.pumps:
        if power := each.point.power:
            yield each.pump.index, "A_3", power.symbol(formulas.scaled_by_cube(power.value, speed.ratio.value, 1))


def drives(result: Solution) -> Iterator[Drive]:
    """For each pump's largest power. Pumps that need the same are taken together."""
    largest: dict[str, tuple[str, Quantity]] = {}
    for index, name, power in _shaft_powers(result):
        if power and (index not in largest or power.value > largest[index][1].value):
            largest[index] = name, power
    alike: dict[tuple[str, str], list[str]] = {}
    for index, (name, power) in largest.items():
        alike.setdefault((name, power.number), []).append(index)
    for indices in alike.values():
        name, power = largest[indices[0]]
        yield Drive(tuple(indices), name, power.named(symbols.POWER.at("вал")), choose_motor(power, result.task.motor))
