"""Label placement by candidate positions: each label takes its cheapest free one.

A label may not cover another label, a point, a perpendicular or a leader. Covering a curve or standing far off costs.
"""

import heapq
import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice, pairwise
from typing import NamedTuple

from reportgen.drawing.canvas import BACKING, THIN, XY, Box, Figure, Label, Pen, extent, towards

_CELL = 2.0
_OWN_STEPS = 3
_SPARE_ANCHORS, _SPARE_GAPS = 8, range(10, 400, 10)  # for a label that has none of its own spots free
_PADDING = 1.0  # the clear space around a label
# Costs, against 0.4 for each point that a label stands farther off.
_OVERLAP_COST, _POINT_CROSSED, VIOLATION = 5, 30, 10_000
_DIRECTIONS = [towards((0, 0), math.tau * (step / 16 - 0.125), 1) for step in range(16)]
# Which side of a label faces back along each direction.
_SIDES = [[max(-1.0, min(1.0, 1.5 * part)) for part in direction] for direction in _DIRECTIONS]


def along(line: Sequence[XY], spacing: float) -> Iterator[XY]:
    """Points along a polyline, `spacing` apart."""
    ahead = 0.0
    for start, end in pairwise(line):
        length = math.dist(start, end)
        while ahead < length:
            yield start[0] + (end[0] - start[0]) * ahead / length, start[1] + (end[1] - start[1]) * ahead / length
            ahead += spacing
        ahead -= length


class Occupancy:
    """An occupancy grid: which small cells of the figure hold a line, as one bit mask for each row."""

    def __init__(self) -> None:
        self._rows: dict[int, int] = {}

    def add(self, *lines: Sequence[XY]) -> None:
        for line in lines:
            self.mark(along(line, _CELL))

    def mark(self, places: Iterable[XY]) -> "Occupancy":
        rows = self._rows
        for x, y in places:
            row = int(y / _CELL)
            rows[row] = rows.get(row, 0) | 1 << (int(x / _CELL) if x > 0 else 0)
        return self

    @classmethod
    def joined(cls, grids: Iterable["Occupancy"]) -> "Occupancy":
        whole = cls()
        for grid in grids:
            for row, mask in grid._rows.items():
                whole._rows[row] = whole._rows.get(row, 0) | mask
        return whole

    def under(self, box: Box) -> int:
        first, last = max(0, int(box.left / _CELL)), max(0, int(box.right / _CELL))
        mask = (2 << last) - (1 << first)
        count, rows = 0, self._rows
        for row in range(int(box.top / _CELL), int(box.bottom / _CELL) + 1):
            if row in rows:
                count += (rows[row] & mask).bit_count()
        return count

    def crossed_by(self, leader: Sequence[XY]) -> int:
        """Count the occupied cells that a leader crosses, apart from those of the line that it starts on."""
        count, rows = 0, self._rows
        for x, y in islice(along(leader, _CELL), _OWN_STEPS, None):
            row, column = int(y / _CELL - 0.5), max(0, int(x / _CELL - 0.5))
            count += (rows.get(row, 0) >> column & 0b11).bit_count() + (
                rows.get(row + 1, 0) >> column & 0b11
            ).bit_count()
        return count


class Candidate(NamedTuple):
    """A candidate position: its cost before overlaps are counted, its box, and where its leader would start."""

    cost: float
    box: Box
    leader: XY | None = None


@cache
def _offsets(gaps: tuple[float, ...]) -> list[tuple[float, float, int]]:
    """Each gap in each direction, with its cost, from the cheapest."""
    ways = [(0.4 * gap + 0.05 * turn + (turn % 4 == 2), gap, turn) for gap in gaps for turn in range(len(_DIRECTIONS))]
    return sorted(ways)


def candidates_around(
    anchor: XY, size: XY, gaps: Iterable[float], cost: float = 0.0, bare: float = 0.0
) -> Iterator[Candidate]:
    """Candidates at each gap from an anchor, from the cheapest. Those no farther than `bare` need no leader."""
    for own_cost, gap, turn in _offsets(tuple(gaps)):
        (cos, sin), (across, down) = _DIRECTIONS[turn], _SIDES[turn]
        centre = anchor[0] + gap * cos + across * size[0] / 2, anchor[1] + gap * sin + down * size[1] / 2
        yield Candidate(cost + own_cost, Box.around(centre, *size), anchor if gap > bare else None)


def cheapest_first(*series: Iterable[Candidate]) -> Iterable[Candidate]:
    """Several series of spots, each from the cheapest, as one. Most spots are never made, since few are tried."""
    return heapq.merge(*series, key=lambda spot: spot.cost)


Segment = tuple[XY, XY]


def _side(segment: Segment, point: XY) -> float:
    (x, y), (end_x, end_y) = segment
    return (end_x - x) * (point[1] - y) - (end_y - y) * (point[0] - x)


def cross(one: Segment, other: Segment) -> bool:
    return _side(one, other[0]) * _side(one, other[1]) <= 0 and _side(other, one[0]) * _side(other, one[1]) < 0


def bounds(segment: Segment) -> Box:
    (x, y), (end_x, end_y) = segment
    return Box(min(x, end_x), min(y, end_y), max(x, end_x), max(y, end_y))


def passes_through(segment: Segment, box: Box) -> bool:
    if not bounds(segment).overlaps(box):
        return False
    sides = [_side(segment, corner) for corner in box.corners]
    return min(sides) < 0 < max(sides)


def leader_of(spot: Candidate) -> Segment | None:
    return (spot.leader, spot.box.nearest(spot.leader)) if spot.leader else None


def extent_of(spot: Candidate) -> Box:
    """The bounding box of a label and its leader, for a quick test before `clash`."""
    left, top, right, bottom = spot.box
    x, y = spot.leader or (left, top)
    return Box(min(left, x) - _PADDING, min(top, y) - _PADDING, max(right, x) + _PADDING, max(bottom, y) + _PADDING)


def clash(one: Candidate, other: Candidate) -> bool:
    """Whether two labels or their leaders overlap."""
    first, second = leader_of(one), leader_of(other)
    return (
        one.box.grown(_PADDING).overlaps(other.box)
        or bool(first and passes_through(first, other.box.grown(_PADDING)))
        or bool(second and passes_through(second, one.box.grown(_PADDING)))
        or bool(first and second and cross(first, second))
    )


class LabelPlacer:
    """Places the labels of one frame."""

    def __init__(self, figure: Figure, frame: Box) -> None:
        self.figure, self.frame = figure, frame.grown(-_PADDING)
        self.curves = Occupancy()
        self.violations = 0  # how many times a rule had to give way
        self.perpendiculars: list[Box] = []
        self.points: list[Box] = []
        self._taken: list[Candidate] = []
        self._extents: list[Box] = []

    def add_point(self, place: XY, size: float) -> None:
        self.points.append(Box.around(place, size, size))
        self.figure.points.append(self.points[-1])

    def add_perpendicular(self, segment: Segment) -> None:
        self.perpendiculars.append(bounds(segment))
        self.figure.perpendiculars.append(segment)

    def first_empty(self, boxes: Iterable[Box]) -> Box | None:
        things = [*self.perpendiculars, *self.points, *(spot.box for spot in self._taken)]
        for box in boxes:
            obstacle = next(filter(box.overlaps, things), None)
            if obstacle is None and not self.curves.under(box):
                return box
            if obstacle and obstacle is not things[0]:  # it will most likely stop the next box too
                things.remove(obstacle)
                things.insert(0, obstacle)
        return None

    def reserve(self, spot: Candidate) -> None:
        self._taken.append(spot)
        self._extents.append(extent_of(spot))

    def full_cost(self, spot: Candidate, least: float = math.inf) -> float:
        """A candidate's full cost, with `VIOLATION` for each broken rule. Counting stops once it reaches `least`."""
        if not self.frame.holds(spot.box):
            return math.inf
        room = spot.box.grown(_PADDING)
        cost = spot.cost + _OVERLAP_COST * self.curves.under(room)
        if cost >= least or any(map(room.overlaps, self.points)):
            return math.inf
        if any(map(room.grown(_PADDING).overlaps, (other.box for other in self._taken))):
            return math.inf
        cost += VIOLATION * any(map(room.overlaps, self.perpendiculars))
        leader = leader_of(spot)
        if cost < least:
            reach = extent_of(spot)
            near = (other for other, own in zip(self._taken, self._extents, strict=True) if reach.overlaps(own))
            cost += VIOLATION * any(clash(spot, other) for other in near)
        if cost < least and leader:
            others = (point for point in filter(bounds(leader).overlaps, self.points) if point.distance(leader[0]))
            cost += _POINT_CROSSED * sum(passes_through(leader, point) for point in others)
            cost += self.curves.crossed_by(leader)
        return cost

    def cheapest(self, spots: Iterable[Candidate], least: float) -> Candidate | None:
        best = None
        for spot in spots:
            if spot.cost >= least:
                break
            if (cost := self.full_cost(spot, least)) < least:
                best, least = spot, cost
        return best

    def take(self, markup: str, spot: Candidate, owner: Sequence[XY], turned: bool = False) -> None:
        self.reserve(spot)
        self.figure.labels.append(Label(markup, spot.box, turned, owner=tuple(owner), leader=leader_of(spot)))

    def put(self, markup: str, spots: Iterable[Candidate], owner: Sequence[XY], turned: bool = False) -> None:
        """Take the best of `spots`, given cheapest first; failing those, any free place with a leader to `owner`."""
        size, anchor = extent(markup, turned), owner[len(owner) // 2]
        spot = self.cheapest(spots, VIOLATION)
        anchors = owner[:: math.ceil(len(owner) / _SPARE_ANCHORS)]
        spot = spot or self.cheapest(
            cheapest_first(*(candidates_around(each, size, _SPARE_GAPS) for each in anchors)), VIOLATION
        )
        self.violations += spot is None
        spot = spot or self.cheapest(candidates_around(anchor, size, _SPARE_GAPS), math.inf)
        crowded = Candidate(VIOLATION, Box.around(self.frame.centre, *size), anchor)  # better than no report at all
        self.take(markup, spot or crowded, owner, turned)

    def finish(self, marks: Iterable[tuple[Pen, Sequence[Sequence[XY]]]]) -> None:
        """Clear the grid under the labels, then paint the leaders and the marks over them."""
        self.figure.draw(BACKING, *(spot.box.corners for spot in self._taken))
        self.figure.draw(THIN, *filter(None, map(leader_of, self._taken)))
        for pen, lines in marks:
            self.figure.draw(pen, *lines)
