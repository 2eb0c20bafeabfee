"""Heads along the pipeline at point A: the pressure at each waypoint, and the energy and piezometric lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from reportgen.hydraulics import formulas, friction
from reportgen.hydraulics.pipes import Element, Group, Series
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.notation.units import METRE, Unit
from reportgen.works.common import symbols
from reportgen.works.common.keys import ATMOSPHERE
from reportgen.works.system.equipment import head_over, nearest_pipes, port
from reportgen.works.system.result import Gauged, Profile, Reach, SectionTable, Solution
from reportgen.works.system.task import Device, SystemPipe, Waypoint, open_line

_ENERGY, _DISTANCE = Symbol("E", METRE), Symbol("x", METRE)
_AT_THE_START, _AT_THE_END = (
    ("вход", "приёмный клапан"),
    ("выход",),
)  # other fittings are spaced evenly along their pipe
_ATMOSPHERE = Symbol("P_атм", Unit("кПа")).given(ATMOSPHERE / 1e3)
_NOISE = 1e-9
_MOST_STEPS = 10  # like fittings that are drawn one by one


def _lines_to(
    line: Sequence[Element], before: Sequence[Element] = ()
) -> Iterator[tuple[Waypoint, list[Element], Sequence[Element]]]:
    """Each waypoint of a line, with all that leads to it and the rest of its own line."""
    for number, element in enumerate(line):
        leading = [*before, *line[:number]]
        if isinstance(element, Waypoint):
            yield element, leading, line[number + 1 :]
        for branch in element.parts:
            yield from _lines_to(branch.parts if isinstance(branch, Series) else [branch], leading)


def _open_way(line: Sequence[Element], passable: Sequence[Element]) -> list[Element] | None:
    """The sections along one open way through a line, or None if there is no such way."""
    sections: list[Element] = []
    for element in line:
        if isinstance(element, Group):
            branches = (part.parts if isinstance(part, Series) else [part] for part in element.parts)
            way = next(filter(None, (_open_way(branch, passable) for branch in branches)), None)
        else:
            way = [] if isinstance(element, Waypoint) else [element] if element in passable else None
        if way is None:
            return None
        sections += way
    return sections


def _with_pump(supply_level: float, level: float, loss: float, pump_head: float) -> float:
    return head_over(supply_level, level, loss) + pump_head


def waypoints(result: Solution) -> Iterator[Gauged]:
    """By Bernoulli's equation from the supply's level. The velocity is that of the pipe before, or else after."""
    task, given, pipework = result.task, result.given, result.pipework
    sections = {each.element: each for each in pipework.all_sections}
    shut = [state.element for state in pipework.state.walk() if state.is_shut]
    passable = [each for each in sections if each not in shut and not (isinstance(each, SystemPipe) and each.closed)]
    for line, upstream in zip(task.written, ((), task.written[0]), strict=True):
        for point, leading, following in _lines_to(line):
            level, way = (
                Symbol(f"z_{point.index}", METRE).given(point.level),
                _open_way([*upstream, *leading], passable),
            )
            if way is None:
                yield Gauged(point, level)
                continue
            losses = [each.loss for element, each in sections.items() if element in way]
            symbol = Symbol(f"Σh_W.{point.index}", METRE)
            loss = losses[0] if len(losses) == 1 else symbol.by(formulas.total, *losses) if losses else symbol.given(0)
            pumped = [result.operating.point.head] if task.pump and line is task.written[1] else []
            formula = _with_pump if pumped else head_over
            head = symbols.HEAD.at(point.index).by(formula, given.supply.level, level, loss, *pumped)
            pipes = nearest_pipes(open_line(leading) or (), from_the_end=True) or nearest_pipes(following, False)
            flows = [sections[pipe].flow for pipe in pipes]
            flow = flows[0] if len(flows) == 1 else task.flow.at(point.index)(sum(each.value for each in flows))
            state = port(given, point.index, head, pipes, flow)
            absolute = Symbol(f"P_{point.index}.абс", state.pressure.symbol.unit)
            yield Gauged(point, level, loss, state, absolute.by(formulas.total, state.pressure, _ATMOSPHERE))


def _supply_head(level: float, pressure: float, density: float, gravity: float) -> float:
    return level + pressure / (density * gravity)


def _velocity_head(velocity: float, gravity: float) -> float:
    return velocity**2 / (2 * gravity)


def _inner_steps(pipe: SystemPipe, velocity_head: float) -> list[float]:
    """The loss in each of a pipe's fittings that stands at neither of its ends."""
    steps = []
    for fitting in (each for each in pipe.fittings if each.name not in (*_AT_THE_START, *_AT_THE_END)):
        count = fitting.count if fitting.count <= _MOST_STEPS else 1
        steps += [fitting.zeta * fitting.count / count * velocity_head] * count
    return steps


@dataclass
class _Walk:
    """Goes along a line with no branches, and gathers the corners of its energy line."""

    energy: Quantity
    reaches: list[Reach] = field(default_factory=list)
    corners: list[tuple[float, float, float]] = field(default_factory=list)

    def _go(self, length: float, drop: float, velocity_head: float) -> None:
        distance, energy, _ = self.corners[-1]
        self.corners.append((distance + length, energy - drop, velocity_head))

    def _end(self, index: str, change: Quantity, sign: int, *heads: Quantity | None) -> None:
        """Record a reach, whose `heads` are its friction loss, its local loss and its velocity head."""
        energy = _ENERGY.at(index).by(formulas.total if sign > 0 else formulas.difference, self.energy, change)
        by_friction, local, velocity_head = heads
        symbol = Symbol(f"H_п.{index}", METRE)
        piezometric = symbol.by(formulas.difference, energy, velocity_head) if velocity_head else None
        distance = _DISTANCE.given(self.corners[-1][0])
        self.reaches.append(Reach(index, distance, by_friction, local, velocity_head, energy, piezometric))
        self.energy = energy

    def pump(self, head: Quantity) -> None:
        self._go(0.0, -head.value, self.corners[-1][2])
        self._end("Н", head, 1, None, None, None)

    def device(self, section: SectionTable) -> None:
        self._go(0.0, section.loss.value, self.corners[-1][2])
        self._end(section.element.index, section.loss, -1, None, section.loss, None)

    def pipe(self, pipe: SystemPipe, section: SectionTable) -> None:
        sizes, velocity, factor, index = section.sizes, section.actual.velocity, section.actual.friction, pipe.index
        assert sizes and velocity
        kinetic = Symbol(f"h_v.{index}", METRE).by(_velocity_head, velocity, symbols.G)
        by_friction: Quantity = Symbol(f"h_l.{index}", METRE).given(0)
        if factor and (pipe.zeta or pipe.full_length != pipe.length):
            terms = factor, sizes.length, sizes.diameter, velocity, symbols.G
            by_friction = by_friction.symbol.by(friction.friction_loss, *terms, si=True)
        elif factor:
            by_friction = section.loss.named(by_friction.symbol)
        local = Symbol(f"h_м.{index}", METRE).by(formulas.difference, section.loss, by_friction)
        first, last = (
            kinetic.value * sum(each.count * each.zeta for each in pipe.fittings if each.name in names)
            for names in (_AT_THE_START, _AT_THE_END)
        )
        steps = _inner_steps(pipe, kinetic.value)
        rest = local.value - first - last - sum(steps)
        steps += [rest] if rest > _NOISE * section.loss.value else []
        self._go(0.0, first, kinetic.value)
        for step in (*steps, 0.0):
            self._go(pipe.length / (len(steps) + 1), by_friction.value / (len(steps) + 1), kinetic.value)
            self._go(0.0, step, kinetic.value)
        if last:
            self._go(0.0, last, 0.0)
        self._end(index, section.loss, -1, by_friction, local if local.printed else None, None if last else kinetic)
        self.reaches[-1] = replace(self.reaches[-1], velocity_head=kinetic)


def lines(result: Solution) -> Profile | None:
    """The energy and piezometric lines; None for a line with branches, or with no length."""
    task, supply = result.task, result.given.supply
    pipes = [each for each in (*task.suction, *task.delivery) if isinstance(each, SystemPipe)]
    if any(isinstance(each, Group) for each in (*task.suction, *task.delivery)) or not any(
        each.length for each in pipes
    ):
        return None
    start = supply.level.named(_ENERGY.at("0"))
    if supply.tank.pressure:
        start = start.symbol.by(_supply_head, supply.level, supply.pressure, result.given.density, symbols.G, si=True)
    walk, marked = _Walk(start, corners=[(0.0, start.value, 0.0)]), []
    sections = {each.element: each for each in result.pipework.sections}
    for line in task.written:
        if task.pump and line is task.written[1]:
            walk.pump(result.operating.point.head)
        for element in (each for part in line for each in part.walk()):
            if isinstance(element, Waypoint) and element in line:
                marked.append((walk.corners[-1][0], element))
            elif isinstance(element, SystemPipe) and element in sections:
                walk.pipe(element, sections[element])
            elif isinstance(element, Device) and element in sections:
                walk.device(sections[element])
    return Profile(start, tuple(walk.reaches), tuple(walk.corners), tuple(marked))
