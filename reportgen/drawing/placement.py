"""Finding room for labels: never on a label or a point, never outside the frame, and on as little ink as may be."""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from reportgen.drawing.canvas import BACKING, THIN, XY, Box, Figure, Label, Pen, extent, towards

_CELL = 2.0
_DIRECTIONS = [towards((0, 0), math.tau * (step / 16 - 0.125), 1) for step in range(16)]
# Which side of a label faces back along each direction.
_SIDES = [[max(-1.0, min(1.0, 1.5 * part)) for part in direction] for direction in _DIRECTIONS]


def along(line: Sequence[XY], spacing: float) -> Iterator[XY]:
    """Places on a line, `spacing` apart."""
    ahead = 0.0
    for start, end in pairwise(line):
        length = math.dist(start, end)
        while ahead < length:
            yield start[0] + (end[0] - start[0]) * ahead / length, start[1] + (end[1] - start[1]) * ahead / length
            ahead += spacing
        ahead -= length


class Ink:
    """Which small cells of the figure hold a line, as one bit mask a row."""

    def __init__(self, *lines: Sequence[XY]) -> None:
        self._rows: dict[int, int] = {}
        self.add(*lines)

    def add(self, *lines: Sequence[XY]) -> None:
        for line in lines:
            for x, y in along(line, _CELL):
                row = int(y / _CELL)
                self._rows[row] = self._rows.get(row, 0) | 1 << max(0, int(x / _CELL))

    def include(self, other: "Ink") -> None:
        for row, mask in other._rows.items():
            self._rows[row] = self._rows.get(row, 0) | mask

    def under(self, box: Box) -> int:
        first, last = max(0, int(box.left / _CELL)), max(0, int(box.right / _CELL))
        mask = (2 << last) - (1 << first)
        rows = range(int(box.top / _CELL), int(box.bottom / _CELL) + 1)
        return sum((self._rows.get(row, 0) & mask).bit_count() for row in rows)


class Spot(NamedTuple):
    """A place that a label might take, its cost before any ink is counted, and where its leader would start."""

    cost: float
    box: Box
    leader: XY | None = None


@cache
def _ways_out(gaps: tuple[float, ...]) -> list[tuple[float, float, int]]:
    """Each gap in each direction, with its cost, from the cheapest."""
    ways = [(0.4 * gap + 0.05 * turn + (turn % 4 == 2), gap, turn) for gap in gaps for turn in range(len(_DIRECTIONS))]
    return sorted(ways)


def spots_around(anchor: XY, size: XY, gaps: Iterable[float], cost: float = 0.0, bare: float = 0.0) -> Iterator[Spot]:
    """Spots at each gap from an anchor, from the cheapest. Those no farther than `bare` need no leader."""
    for own_cost, gap, turn in _ways_out(tuple(gaps)):
        (cos, sin), (across, down) = _DIRECTIONS[turn], _SIDES[turn]
        centre = anchor[0] + gap * cos + across * size[0] / 2, anchor[1] + gap * sin + down * size[1] / 2
        yield Spot(cost + own_cost, Box.around(centre, *size), anchor if gap > bare else None)


def cheapest_first(*series: Iterable[Spot]) -> Iterable[Spot]:
    """Several series of spots, each from the cheapest, as one. Most spots are never made, since few are tried."""
    return heapq.merge(*series, key=lambda spot: spot.cost)


class Placer:
    def __init__(self, figure: Figure, frame: Box) -> None:
        self.figure, self.frame = figure, frame.grown(-1.5)
        self.curves, self.guides = Ink(), Ink()
        self._taken: list[Box] = []
        self._backed: list[Box] = []
        self._leaders: list[list[XY]] = []

    def _price(self, spot: Spot, least: float) -> float:
        """Exact only where it is below `least`."""
        room, occupied = spot.box.grown(1), self._taken + self.figure.points
        if not self.frame.holds(spot.box):
            return math.inf
        price = spot.cost + 5 * self.curves.under(room)
        if price >= least or any(map(room.overlaps, occupied)):
            return math.inf
        price += 0.7 * self.guides.under(spot.box)
        if spot.leader and price < least:
            for place in list(along([spot.leader, spot.box.nearest(spot.leader)], 2))[3:]:
                dot = Box.around(place, 2, 2)
                price += 25 * any(map(dot.overlaps, occupied)) + self.curves.under(dot)
        return price

    def _cheapest(self, spots: Iterable[Spot]) -> Spot | None:
        best, least = None, math.inf
        for spot in spots:
            if spot.cost >= least:
                break
            if (price := self._price(spot, least)) < least:
                best, least = spot, price
        return best

    def put(self, markup: str, spots: Iterable[Spot], anchor: XY, turned: bool = False) -> None:
        """Take the best of `spots`, given cheapest first; failing those, any free place with a leader to `anchor`."""
        size = extent(markup, turned)
        spot = self._cheapest(spots) or self._cheapest(spots_around(anchor, size, range(10, 400, 10)))
        if spot is None:
            raise ValueError(f"no room for the label {markup!r}")
        self._taken.append(Box(spot.box.left - 3, spot.box.top, spot.box.right + 3, spot.box.bottom))
        self._backed.append(spot.box)
        self.figure.labels.append(Label(markup, spot.box, turned))
        if spot.leader:
            self._leaders.append([spot.leader, spot.box.nearest(spot.leader)])
            self.curves.add(self._leaders[-1])

    def finish(self, marks: Iterable[tuple[Pen, Sequence[Sequence[XY]]]]) -> None:
        """Clear the grid under the labels, then paint the leaders and the marks over them."""
        self.figure.draw(BACKING, *(box.corners for box in self._backed))
        self.figure.draw(THIN, *self._leaders)
        for pen, lines in marks:
            self.figure.draw(pen, *lines)
