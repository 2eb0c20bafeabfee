"""The installation's scheme, drawn from its layout."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from itertools import pairwise

from reportgen.drawing.canvas import WIDTH, XY, Figure
from reportgen.drawing.sketch import Sketch
from reportgen.hydraulics.pipes import Element, Fork, Series
from reportgen.hydraulics.piston import Piston
from reportgen.hydraulics.stations import InParallel, InSeries, Station
from reportgen.notation.markup import literal
from reportgen.works.system import blocks
from reportgen.works.system.blocks import Block, Mark
from reportgen.works.system.result import Level, Section, Solution, Throttled
from reportgen.works.system.task import Centrifugal, Device, GivenFlow, Run, Vessel

_TALLEST, _EDGE = 560.0, 2.0
_LEGIBLE, _NEARLY = 0.8, 0.95  # the fullest labels are taken that leave this scale, or nearly the best one
_LONGEST_NAME = 12  # of an apparatus, that is written beside it
_PUMP = Mark(partial(Sketch.pump, radius=13), 30, 15, 15)
_PISTON = Mark(Sketch.piston_pump, 46, 7, 40)
_CHECK_VALVE = Mark(Sketch.check_valve, 9, 6, 6)
_THROTTLE = Mark(Sketch.throttle, 26, 19, 17)
_APPARATUS = Mark(Sketch.resistance, 15, 8.5, 8.5)


class _Labels(Enum):
    """A crowded scheme has only the sections' indices, and a long one turns them."""

    FULL = auto()
    SHORT = auto()
    TURNED = auto()


def _arrow(flow: float) -> Mark:
    way = -1 if flow < 0 else 1

    def draw(sketch: Sketch, centre: XY) -> None:
        if flow:
            sketch.flow((centre[0] + 4 * way, centre[1]), (way, 0))

    return Mark(draw, 10, 4, 4)


def _highest_tank(element: Element) -> float:
    return max(part.level for part in element.walk() if isinstance(part, Vessel))


@dataclass(frozen=True)
class _Builder:
    result: Solution
    labels: _Labels

    def _tank(self, level: Level, is_above: bool) -> Block:
        is_supply = level is self.result.given.supply
        if self.labels is not _Labels.FULL:
            return blocks.small_tank(level.tank.index, is_supply)
        values = [level.level, *([level.pressure] if level.pressure.value else [])]
        return blocks.tank([value.statement for value in values], is_above, is_supply)

    def _section(self, section: Section) -> Block:
        element, sizes = section.element, section.sizes
        mark = _arrow(section.flow.value) if sizes else _APPARATUS
        if self.labels is not _Labels.FULL:
            return blocks.on_a_pipe(mark, [element.index], turned=self.labels is _Labels.TURNED)
        if sizes:
            return blocks.on_a_pipe(mark, [sizes.length.statement], [sizes.diameter.statement])
        is_named = element.name != element.index and len(element.name) <= _LONGEST_NAME
        return blocks.on_a_pipe(mark, [element.index], [literal(element.name)] if is_named else [])

    def _line(self, parts: Sequence[Element]) -> Block:
        ticks = [isinstance(left, Run) and isinstance(right, Run) for left, right in pairwise(parts)]
        return blocks.in_a_row(list(map(self._element, parts)), ticks)

    def _element(self, element: Element) -> Block:
        given = self.result.given
        if isinstance(element, Vessel):
            level = next(level for level in given.tanks if level.tank is element)
            return self._tank(level, is_above=element.level > (given.pump_level or given.supply.level).value)
        if isinstance(element, Run | Device):
            return self._section(next(each for each in self.result.pipework.sections if each.element is element))
        if isinstance(element, Series):
            return self._line(element.parts)
        is_a_fork = isinstance(element, Fork)
        branches = sorted(element.parts, key=_highest_tank, reverse=True) if is_a_fork else element.parts
        return blocks.stacked(list(map(self._element, branches)), rejoin=not is_a_fork)

    def _pumps(self, station: Station | Piston | GivenFlow, under: Sequence[str] = ()) -> Block:
        if isinstance(station, InSeries):
            return blocks.in_a_row(list(map(self._pumps, station.members)))
        if isinstance(station, InParallel):
            rows = [blocks.in_a_row([self._pumps(each), blocks.on_a_pipe(_CHECK_VALVE)]) for each in station.members]
            return blocks.stacked(rows, rejoin=True)
        name = station.index if isinstance(station, Centrifugal) else "Н"
        return blocks.on_a_pipe(_PISTON if isinstance(station, Piston) else _PUMP, [name], under)

    def whole(self) -> Block:
        task, given, regulation = self.result.task, self.result.given, self.result.regulation
        axis = given.pump_level
        row = [self._tank(given.supply, is_above=axis is not None and axis.value < task.supply.level)]
        row += [self._line(task.suction)] if task.suction else []
        row.append(self._pumps(task.pump, [axis.statement] if axis and self.labels is _Labels.FULL else []))
        if regulation and isinstance(regulation.throttle, Throttled):
            row.append(blocks.on_a_pipe(_THROTTLE, ["Др"]))
        return blocks.in_a_row([*row, self._line(task.delivery)])


def _scale(block: Block) -> float:
    return min(1.0, WIDTH / (block.width + 2 * _EDGE), _TALLEST / (block.above + block.below + 2 * _EDGE))


def scheme(result: Solution) -> Figure:
    blocks_by_labels = [_Builder(result, labels).whole() for labels in _Labels]
    enough = min(_LEGIBLE, _NEARLY * max(map(_scale, blocks_by_labels)))
    block = next(block for block in blocks_by_labels if _scale(block) >= enough)
    scale = _scale(block)
    sketch = Sketch(block.above + block.below + 2 * _EDGE, WIDTH / scale)
    block.paint(sketch, (_EDGE, _EDGE + block.above), sketch.width - 2 * _EDGE)
    return sketch.scaled(scale)
