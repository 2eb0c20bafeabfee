"""The installation's scheme, drawn from its layout, with the legend of what was drawn."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from reportgen.drawing import blocks
from reportgen.drawing.blocks import Block, Mark, Tank
from reportgen.drawing.installation import LARGE, SMALL, Scheme, fullest
from reportgen.drawing.sketch import Sketch
from reportgen.hydraulics.pipes import Element, Fork, Series
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.stations import InParallel, InSeries, Station
from reportgen.notation.markup import literal
from reportgen.works.system.result import SectionTable, Solution, TankLevel, ThrottleControl
from reportgen.works.system.task import (
    Centrifugal,
    Device,
    Fitting,
    GivenFlow,
    Installation,
    SystemPipe,
    Vessel,
    Waypoint,
)

_TOO_SMALL = 0.67  # the scale at which labels fall to 7 points, and the valves are left out
_LONGEST_NAME = 12  # of an apparatus, that is written beside it
_MOST_LISTED = 4  # labels in one entry of the legend; of more, the first and the last are given
_APPARATUS = Mark(Sketch.resistance, 15, 8.5, 8.5)
_STOP_VALVE = Mark(Sketch.valve, 18, 7, 7)
_CLOSED = Mark(partial(Sketch.valve, shut=True), 18, 7, 7)
_WAYPOINT = Mark(Sketch.joint, 8, 4, 4)
_PISTONS = {
    1: (Mark(Sketch.piston_pump, 46, 7, 40), "поршневой насос простого действия"),
    2: (Mark(Sketch.double_acting_pump, 76, 32, 32, breaks_the_pipe=True), "поршневой насос двойного действия"),
}
_PLURALS = {
    "приёмный резервуар": "приёмные резервуары",
    "насос": "насосы",
    "расчётная точка": "расчётные точки",
    "сосредоточенное сопротивление": "сосредоточенные сопротивления",
}


class _Valve(NamedTuple):
    mark: Mark
    label: str
    meaning: str


_VALVES = {
    "foot": _Valve(Mark(Sketch.foot_valve, 16, 6, 6), "ПК", "приёмный клапан"),
    "check": _Valve(Mark(Sketch.check_valve, 9, 6, 6), "ОК", "обратный клапан"),
    "stop": _Valve(_STOP_VALVE, "ЗА", "запорная арматура"),
}
_STOP_VALVES = {
    "задвижка": _Valve(blocks.GATE_VALVE, "Зд", "задвижка"),
    "вентиль": _Valve(_STOP_VALVE, "Вн", "вентиль"),
}


class _Detail(NamedTuple):
    """What is shown: the pipes' sizes, the tanks' levels, the valves. A long line has its labels `turned`."""

    sizes: bool = False
    levels: bool = False
    turned: bool = False
    valves: bool = True


_DETAILS = _Detail(sizes=True, levels=True), _Detail(levels=True), _Detail(), _Detail(turned=True)


def _highest_tank(element: Element) -> float:
    return max(part.level for part in element.walk() if isinstance(part, Vessel))


def _pipe_level(task: Installation) -> float:
    """Where a line with no pump is drawn: at its highest waypoint, as a siphon is, or else under all the tanks."""
    levels = [each.level for each in task.elements if isinstance(each, Waypoint)]
    return max(levels) if levels else min(tank.level for tank in (task.supply, *task.tanks)) - 1


@dataclass
class _Builder:
    """Every label passes through `_named`, so the legend holds just what is drawn."""

    result: Solution
    detail: _Detail
    _labels: dict[str, list[str]] = field(default_factory=dict)  # by what they stand for
    _dipped: SystemPipe | None = None  # the pipe whose foot valve is drawn in the supply tank

    @property
    def _tanks(self) -> tuple[TankLevel, ...]:
        return self.result.given.tanks + self.result.given.cut_off

    def _named(self, label: str, meaning: str) -> str:
        known = self._labels.setdefault(meaning, [])
        known += [] if label in known else [label]
        return label

    def _tank(self, level: TankLevel, meaning: str) -> Tank:
        closed = bool(round(level.tank.pressure))
        labels = [value.statement for value in (level.level, *([level.pressure] if closed else []))]
        return Tank(self._named(level.tank.index, meaning), level.tank.level, closed, labels)

    def _supply(self) -> Tank:
        """A foot valve of the first suction pipe stands at its mouth, where that hangs into a tank with room for it."""
        task, tank = self.result.task, self._tank(self.result.given.supply, "питающий резервуар")
        first = task.suction[0] if task.suction else None
        hangs = task.pump_level is None or task.pump_level > tank.level
        feet = [each for each in first.fittings if each.valve == "foot"] if isinstance(first, SystemPipe) else []
        if not (isinstance(first, SystemPipe) and len(feet) == 1 and hangs and self.detail.levels):
            return tank
        self._dipped = first
        return replace(tank, foot_valve=self._valve(feet[0])[1])

    def _valve(self, fitting: Fitting) -> tuple[Mark, str]:
        """One symbol stands for all the like valves of a pipe, and its label counts them."""
        valve = _STOP_VALVES.get(fitting.name, _VALVES[fitting.valve])
        return valve.mark, self._named(valve.label, valve.meaning) + (f"×{fitting.count}" if fitting.count > 1 else "")

    def _pipe(self, pipe: SystemPipe, section: SectionTable) -> Block:
        sizes, arrow, turned = section.sizes, blocks.arrow(section.flow.value), self.detail.turned
        if sizes and self.detail.sizes:
            own = blocks.on_a_pipe(arrow, [sizes.length.statement], [sizes.diameter.statement])
        else:
            own = blocks.on_a_pipe(arrow, [pipe.index], turned=turned)
        kinds = [kind for kind in _VALVES if self.detail.valves and not (kind == "foot" and pipe is self._dipped)]
        valves = [self._valve(fitting) for kind in kinds for fitting in pipe.fittings if fitting.valve == kind]
        valves += [(_CLOSED, self._named("Закр.", "закрытая задвижка"))] if pipe.closed else []
        return blocks.in_a_row([*(blocks.on_a_pipe(mark, [label], turned=turned) for mark, label in valves), own])

    def _device(self, device: Device) -> Block:
        is_named = self.detail.sizes and device.name != device.index and len(device.name) <= _LONGEST_NAME
        label = self._named(device.index, "сосредоточенное сопротивление")
        return blocks.on_a_pipe(_APPARATUS, [label], [literal(device.name)] if is_named else [], self.detail.turned)

    def _line(self, parts: Sequence[Element]) -> Block:
        ticks = [isinstance(left, SystemPipe) and isinstance(right, SystemPipe) for left, right in pairwise(parts)]
        return blocks.in_a_row(list(map(self._element, parts)), ticks)

    def _element(self, element: Element) -> Block:
        if isinstance(element, Vessel):
            level = next(level for level in self._tanks if level.tank is element)
            return blocks.outlet(self._tank(level, "приёмный резервуар"))
        if isinstance(element, SystemPipe):
            return self._pipe(
                element, next(each for each in self.result.pipework.all_sections if each.element is element)
            )
        if isinstance(element, Waypoint):
            level_of = [each.level.statement for each in self.result.points if each.point is element]
            label = self._named(element.index, "расчётная точка")
            return blocks.on_a_pipe(_WAYPOINT, [label], level_of if self.detail.levels else [], self.detail.turned)
        if isinstance(element, Device):
            return self._device(element)
        if isinstance(element, Series):
            return self._line(element.parts)
        is_a_fork = isinstance(element, Fork)
        branches = sorted(element.parts, key=_highest_tank, reverse=True) if is_a_fork else element.parts
        return blocks.stacked(list(map(self._element, branches)), rejoin=not is_a_fork)

    def _pumps(self, station: Station | Piston | GivenFlow, under: Sequence[str]) -> Block:
        """`under` is written under the last pump."""
        if isinstance(station, InSeries | InParallel):
            members = [
                *(self._pumps(each, []) for each in station.members[:-1]),
                self._pumps(station.members[-1], under),
            ]
            if isinstance(station, InSeries):
                return blocks.in_a_row(members)
            valve = _VALVES["check"]
            check = blocks.on_a_pipe(valve.mark, [self._named(valve.label, valve.meaning)])
            return blocks.stacked([blocks.in_a_row([member, check]) for member in members], rejoin=True)
        mark, meaning = _PISTONS[station.acting] if isinstance(station, Piston) else (blocks.PUMP, "насос")
        if isinstance(station, Piston) and station.cylinders > 1:
            meaning += f" (показан один цилиндр из {station.cylinders})"
        label = self._named(station.index if isinstance(station, Centrifugal) else "Н", meaning)
        return blocks.on_a_pipe(mark, [label], under)

    def _legend(self) -> str:
        tanks = [tank.index for tank in self.result.task.tanks]  # in the order of their numbers
        entries = []
        for meaning, labels in (self._labels | {"приёмный резервуар": tanks}).items():
            listed = ", ".join(labels) if len(labels) <= _MOST_LISTED else f"{labels[0]}, …, {labels[-1]}"
            entries.append(f"{listed} – {_PLURALS[meaning] if len(labels) > 1 else meaning}")
        pipes = [element for element in self.result.task.elements if isinstance(element, SystemPipe)]
        if pipes and not self.detail.sizes:
            entries.append("над трубами стоят обозначения участков")
        if not self.detail.valves and any(fitting.valve for pipe in pipes for fitting in pipe.fittings):
            entries.append("арматура участков не показана")
        return "; ".join(entries)

    def whole(self) -> Scheme:
        task, axis, regulation = self.result.task, self.result.given.pump_level, self.result.regulation
        supply = self._supply()
        row, level = [self._line(task.written[0])] if task.written[0] else [], task.pump_level
        if task.pump:
            row.append(self._pumps(task.pump, [axis.statement] if axis and self.detail.levels else []))
        else:
            level = _pipe_level(task)
        if regulation and isinstance(regulation.throttle, ThrottleControl):
            row.append(blocks.on_a_pipe(blocks.THROTTLE, [self._named("Др", "дроссель")]))
        network = blocks.in_a_row([*row, self._line(task.written[1])])
        return Scheme(supply, network, LARGE if self.detail.levels else SMALL, self._legend(), axis=level)


def scheme(result: Solution) -> Sketch:
    drafts = [_Builder(result, detail).whole() for detail in _DETAILS]
    if max(draft.scale for draft in drafts) < _TOO_SMALL:
        drafts += [_Builder(result, _Detail(turned=turned, valves=False)).whole() for turned in (False, True)]
    return fullest(drafts)
