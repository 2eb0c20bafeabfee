"""A whole scheme: a network of pipes between its tanks, whose levels stand in their true order about the pump's axis.

Each tank has a column of its own, so it can stand at any height. The top outlet goes to the nearest column, and the
pipes of the others pass under it, so no two pipes cross.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.drawing.blocks import LABEL_SIZE, LINE, Block, Tank, widest, write_lines
from reportgen.drawing.canvas import THIN, WIDTH, XY, Box
from reportgen.drawing.sketch import UP, Sketch

_LEGIBLE, _NEARLY = 0.8, 0.95  # the least scale at which labels are read with ease; a share of the best scale
_TALLEST, _EDGE, _GAP = 560.0, 2.0, 8.0
_ALL_STEPS = 80.0  # the most height that the levels on one side of the axis take up
_DIMENSION = 22.0  # the width of the strip for the lift


class TankSize(NamedTuple):
    """`depth` is the liquid's, `riser` the least upright pipe, and `step` the rise from one level to the next."""

    width: float
    air: float
    depth: float
    riser: float
    step: float


LARGE, SMALL = TankSize(46, 13, 27, 26, 24), TankSize(16, 9, 11, 14, 12)


@dataclass(frozen=True)
class _Stand:
    """A tank in its column. Its pipe leaves the network at the depth `start`, and comes to the column at `run`."""

    tank: Tank
    size: TankSize
    surface: float
    start: float
    run: float

    @property
    def is_dipped(self) -> bool:
        """Whether the pipe comes from above. Otherwise it enters the bottom. The labels are on the other side."""
        return self.run < self.surface

    @property
    def width(self) -> float:
        return max(self.size.width, widest(self.tank.labels) if self.size is LARGE else 0) + _GAP / 2

    @property
    def _labels_height(self) -> float:
        return 2 + (len(self.tank.labels) * LINE if self.size is LARGE else max(LINE, widest([self.tank.name])))

    @property
    def top(self) -> float:
        return self.run if self.is_dipped else self.surface - self.size.air - self._labels_height

    @property
    def bottom(self) -> float:
        return self.surface + self.size.depth + self._labels_height if self.is_dipped else self.run

    def paint(self, sketch: Sketch, edge: float, lane: float, x: float, axis: float) -> Box:
        """From the network's `edge`, down its `lane`, to the column's middle `x`. Return the box of the liquid."""
        tank, size, surface = self.tank, self.size, axis + self.surface
        box = Box(x - size.width / 2, surface - size.air, x + size.width / 2, surface + size.depth)
        sketch.tank(box, surface, tank.closed)
        mouth = x + size.width / 4, box.bottom - (size.depth / 4 if self.is_dipped else 0)
        start, run = axis + self.start, axis + self.run
        sketch.pipe((edge, start), (lane, start), (lane, run), (mouth[0], run), mouth)
        beyond, way = ((x, box.bottom + 2), 1) if self.is_dipped else ((x, box.top - 2), -1)
        if size is LARGE:
            sketch.write(tank.name, (x - size.width / 6, surface + size.depth / 2), size=LABEL_SIZE)
            write_lines(sketch, tank.labels, beyond, way)
        else:
            sketch.write(tank.name, beyond, (0, way), turned=widest([tank.name]) > size.width, size=LABEL_SIZE)
        if tank.foot_valve:
            valve = mouth[0], surface + size.depth / 2
            sketch.foot_valve(valve, UP)
            sketch.draw(THIN, [(valve[0] + 3, valve[1] - 2), (box.right + _GAP, valve[1] - 6)])
            sketch.write(tank.foot_valve, (box.right + _GAP + 1, valve[1] - 7), (1, 0), size=LABEL_SIZE)
        return box._replace(top=surface)


def _stands(outlets: Sequence[tuple[float, Tank]], surfaces: Mapping[float, float], size: TankSize) -> Iterator[_Stand]:
    clear = -math.inf  # under all the earlier tanks and their pipes
    for start, tank in outlets:
        surface, run = surfaces[tank.level], max(start, clear)
        if surface - size.air - _GAP < run < surface + size.depth + _GAP:
            run = surface + size.depth + _GAP
        stand = _Stand(tank, size, surface, start, run)
        clear = stand.bottom + _GAP
        yield stand


def _lanes(stands: Sequence[_Stand]) -> float:
    """The width in which the pipes step down."""
    return _GAP * sum(stand.run != stand.start for stand in stands)


def _width(stands: Sequence[_Stand]) -> float:
    return _lanes(stands) + sum(stand.width for stand in stands)


def _paint(sketch: Sketch, stands: Sequence[_Stand], edge: XY, way: int) -> Box:
    """Tanks to the right of the network's edge (`way` is 1) or to the left. Return the last one's liquid."""
    for number, stand in enumerate(stands):
        lane = _lanes(stands[number:]) - _GAP / 2 if stand.run != stand.start else 0
        middle = _lanes(stands) + sum(each.width for each in stands[:number]) + stand.width / 2
        liquid = stand.paint(sketch, edge[0], edge[0] + way * lane, edge[0] + way * middle, edge[1])
    return liquid


class Scheme:
    """`axis` is the level of the pump's axis; where that is unknown, the pump stands over the supply's level.

    `lift` labels a dimension between the levels of the supply and the last tank.
    """

    def __init__(
        self, supply: Tank, network: Block, size: TankSize, legend: str, *, axis: float | None = None, lift: str = ""
    ) -> None:
        axis = math.nextafter(supply.level, math.inf) if axis is None else axis
        levels = {supply.level, *(tank.level for _, tank in network.outlets)}
        higher = sorted(level for level in levels if level > axis)
        lower = sorted((level for level in levels if level < axis), reverse=True)
        step = min(size.step, _ALL_STEPS / max(len(higher), len(lower), 1))
        up, down = max(size.riser, network.above) + size.depth, max(size.riser, network.below) + size.air
        surfaces = {axis: 0.0} | {level: -up - rank * step for rank, level in enumerate(higher)}
        surfaces |= {level: down + rank * step for rank, level in enumerate(lower)}
        self._network, self._legend, self._lift = network, legend, lift
        self._supply = list(_stands([(0, supply)], surfaces, size))
        self._tanks = list(_stands(network.outlets, surfaces, size))
        self._above = _EDGE + max(network.above, *(-stand.top for stand in self._supply + self._tanks))
        self._below = _EDGE + max(network.below, *(stand.bottom for stand in self._supply + self._tanks))
        self._left, self._right = _EDGE + _width(self._supply), _EDGE + _width(self._tanks) + _DIMENSION * bool(lift)

    @property
    def scale(self) -> float:
        """That at which it fits the page."""
        width = self._left + self._network.width + self._right
        return min(1.0, WIDTH / width, _TALLEST / (self._above + self._below))

    def sketch(self) -> Sketch:
        sketch = Sketch(self._above + self._below, WIDTH / self.scale, legend=self._legend)
        self._network.paint(sketch, (self._left, self._above), sketch.width - self._left - self._right)
        supply = _paint(sketch, self._supply, (self._left, self._above), -1)
        tank = _paint(sketch, self._tanks, (sketch.width - self._right, self._above), 1)
        if self._lift:
            self._dimension(sketch, supply, tank)
        return sketch.scaled(self.scale)

    def _dimension(self, sketch: Sketch, supply: Box, tank: Box) -> None:
        """Between the tops of the two liquids. The label of a short one stands on the supply's level line."""
        x = sketch.width - _EDGE - 3
        sketch.draw(THIN, *([(liquid.right, liquid.top), (x + 3, liquid.top)] for liquid in (supply, tank)))
        if supply.top != tank.top:
            sketch.dimension((x, supply.top), (x, tank.top))
        if supply.top - tank.top > widest([self._lift]):
            sketch.write(self._lift, (x - 2, (supply.top + tank.top) / 2), (-1, 0), turned=True, size=LABEL_SIZE)
        else:
            sketch.write(self._lift, (tank.left - _GAP, supply.top + 1), (-1, 1), size=LABEL_SIZE)


def fullest(drafts: Sequence[Scheme]) -> Sketch:
    """Draw the first of the drafts that is legible, or that has nearly the best scale. The most detailed come first."""
    enough = min(_LEGIBLE, _NEARLY * max(draft.scale for draft in drafts))
    return next(draft.sketch() for draft in drafts if draft.scale >= enough)
