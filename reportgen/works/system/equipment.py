"""The pump's surroundings: the pressures at its ports, the height at which it may stand, and its motor."""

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
from reportgen.works import suction, symbols
from reportgen.works.motor import choose_motor
from reportgen.works.suction import Reserve
from reportgen.works.system.pumping import AREA
from reportgen.works.system.result import Delivery, Drive, Given, Intake, Port, Slowed, Solution, SuctionLine, Throttled
from reportgen.works.system.task import GivenFlow, Installation, Run

_SUCTION_LOSS = symbols.LOSS.at(".вс")
_PORT_PRESSURE = Symbol("P", Unit("кПа"))  # its formula gives kilopascals, so those are held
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


def _inlet_pipes(task: Installation) -> list[Run]:
    return _nearest_pipes(task.suction, from_the_end=True)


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


def _over_the_axis(supply_level: float, pump_level: float, loss: float) -> float:
    return supply_level - pump_level - loss


def ports(result: Solution) -> Iterator[Port]:
    """The inlet and the outlet at point A."""
    task, given, point = result.task, result.given, result.operating.point
    if given.pump_level is None:
        return
    inlet = symbols.HEAD.at("вх").by(_over_the_axis, given.supply.level, given.pump_level, _suction_loss(result))
    outlet = symbols.HEAD.at("вых").by(formulas.total, inlet, point.head)
    sides = ("вх", inlet, _inlet_pipes(task)), ("вых", outlet, _nearest_pipes(task.delivery, from_the_end=False))
    for name, head, pipes in sides:
        velocity = _velocity(name, pipes, point.flow)
        terms = given.supply.pressure, given.density, symbols.G, head, velocity
        pressure = _PORT_PRESSURE.at(name).by(drive.port_pressure, *terms, si=True)
        yield Port(tuple(pipe.index for pipe in pipes), head, velocity, pressure)


def _raised(result: Solution) -> Slowed | None:
    """The regulated regime, if it has the larger flow."""
    speed = result.regulation.speed if result.regulation else None
    return speed if isinstance(speed, Slowed) and speed.ratio.value > 1 else None


def _line(result: Solution) -> SuctionLine:
    flow, loss, raised = result.operating.point.flow, _suction_loss(result), _raised(result)
    if result.regulation and raised:
        flow = result.regulation.point.flow
        loss = _SUCTION_LOSS(result.regulation.state.parts[0].head) if result.task.suction else loss
    pressure, pipes = suction.absolute(result.given.supply.pressure), _inlet_pipes(result.task)
    indices = tuple(pipe.index for pipe in pipes)
    return SuctionLine(pressure, flow, indices, _velocity("вх", pipes, flow), loss, bool(raised))


def _drawing(station: Station) -> list[Pump]:
    """The pumps that draw straight from the suction line."""
    if isinstance(station, Pump):
        return [station]
    members = station.members[:1] if isinstance(station, InSeries) else station.members
    return [pump for member in members for pump in _drawing(member)]


def _centrifugal_reserves(
    result: Solution, station: Station, line: SuctionLine
) -> Iterator[tuple[str, Reserve | None]]:
    raised = _raised(result)
    new_speeds = {speed.operands[0].value: speed for speed in (raised.speeds if raised else ())}
    for each in (raised.similar if raised and raised.similar else result.operating).pumps:
        pump, flow = each.pump, each.point.flow
        if each.shut or pump not in _drawing(station):
            continue
        if raised:
            flow = line.flow if pump is station else flow.symbol(flow.value * raised.ratio.value)
        if (npsh := result.task.npsh if pump.npsh is None else pump.npsh) is not None:
            yield pump.index, suction.makers_reserve(npsh)
        elif pump.speed:
            speed = new_speeds.get(pump.speed) or symbols.SPEED.given(pump.speed)
            yield pump.index, suction.estimated_reserve(flow, speed)
        else:
            yield pump.index, None


def _crank(result: Solution, delivery: Delivery, pipes: Sequence[Run]) -> tuple[Step, Step, Step, Step]:
    """The suction pipe's area, the piston's over that, and the crank pin's radius and velocity."""
    pipe_area, raised = AREA.at("тр").by(piston.area, _bore(pipes), si=True), _raised(result)
    ratio = Symbol("φ").by(formulas.ratio, delivery.areas[0], pipe_area)
    radius = replace(Symbol("r", delivery.stroke.symbol.unit).by(piston.crank_radius, delivery.stroke), exact=True)
    speed = raised.speeds[0] if raised else delivery.speed
    return pipe_area, ratio, radius, symbols.VELOCITY.at("кр").by(piston.crank_velocity, radius, speed, si=True)


def _with_reserve(given: Given, line: SuctionLine, index: str, reserve: Reserve) -> Intake:
    assert given.vapour
    height = suction.allowed_height(line.pressure, given.vapour, given.density, line.velocity, line.loss, reserve)
    return Intake(line, index, reserve, height)


def _piston_intake(result: Solution, delivery: Delivery, line: SuctionLine) -> Intake | None:
    """The reserve is for the column up to the pump's axis; with no such column, for the highest that it allows."""
    given, column, pipes = result.given, result.given.pump_height, _inlet_pipes(result.task)
    if not pipes or not given.vapour:
        return None
    steps = _, ratio, radius, velocity = _crank(result, delivery, pipes)
    terms = symbols.G, ratio, velocity, radius
    liquid = line.pressure, given.vapour, given.density, symbols.G
    available = symbols.HEAD.at("расп").by(drive.available_head, *liquid, line.velocity, line.loss, si=True)
    if available.value <= 0:
        return _with_reserve(given, line, "Н", Reserve(suction.RESERVE.given(0.0), steps))
    if column and column.value > 0:
        head = suction.RESERVE.by(drive.inertia_reserve, column.named(_COLUMN), *terms, si=True)
        limit = symbols.HEAD.at("пред").by(drive.height_with_own_column, available, *terms, si=True)
        return replace(_with_reserve(given, line, "Н", Reserve(head, (*steps, head))), available=available, limit=limit)
    limit = suction.HEIGHT.by(drive.height_with_own_column, available, *terms, si=True)
    reserve = Reserve(suction.RESERVE.by(formulas.difference, available, limit), steps)
    return Intake(line, "Н", reserve, limit, available, limit)


def intake(result: Solution) -> Intake | None:
    """None where the suction side, the vapour pressure or a pump's reserve is unknown."""
    given, pump, npsh = result.given, result.task.pump, result.task.npsh
    if given.vapour is None or not result.task.has_a_suction_side:
        return None
    line = _line(result)
    if not isinstance(pump, Piston | GivenFlow):
        reserves = dict(_centrifugal_reserves(result, pump, line))
        known = [_with_reserve(given, line, index, reserve) for index, reserve in reserves.items() if reserve]
        return min(known, key=lambda each: each.height.value) if len(known) == len(reserves) else None
    if npsh is not None:
        return _with_reserve(given, line, "Н", suction.makers_reserve(npsh))
    if result.delivery:
        return _piston_intake(result, result.delivery, line)
    if not pump.speed:
        return None
    return _with_reserve(given, line, "Н", suction.estimated_reserve(line.flow, symbols.SPEED.given(pump.speed)))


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
