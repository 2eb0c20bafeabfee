"""Finding room for labels: never on a label, a point, a perpendicular or a leader, and on as little ink as may be."""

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
_AIR = 1.0  # around a label
# Prices, against 0.4 for each point that a label stands farther off.
_INK_COST, _POINT_CROSSED, BREACH = 5, 30, 10_000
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

    def __init__(self) -> None:
        self._rows: dict[int, int] = {}

    def add(self, *lines: Sequence[XY]) -> None:
        for line in lines:
            self.mark(along(line, _CELL))

    def mark(self, places: Iterable[XY]) -> "Ink":
        rows = self._rows
        for x, y in places:
            row = int(y / _CELL)
            rows[row] = rows.get(row, 0) | 1 << (int(x / _CELL) if x > 0 else 0)
        return self

    @classmethod
    def joined(cls, inks: Iterable["Ink"]) -> "Ink":
        whole = cls()
        for ink in inks:
            for row, mask in ink._rows.items():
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
        """The ink in the four cells around each step of a leader, past the line that it starts from."""
        count, rows = 0, self._rows
        for x, y in islice(along(leader, _CELL), _OWN_STEPS, None):
            row, column = int(y / _CELL - 0.5), max(0, int(x / _CELL - 0.5))
            count += (rows.get(row, 0) >> column & 0b11).bit_count() + (
                rows.get(row + 1, 0) >> column & 0b11
            ).bit_count()
        return count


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


def leader_of(spot: Spot) -> Segment | None:
    return (spot.leader, spot.box.nearest(spot.leader)) if spot.leader else None


def reach_of(spot: Spot) -> Box:
    """Around a label and its leader. Two labels whose reaches are apart cannot clash."""
    left, top, right, bottom = spot.box
    x, y = spot.leader or (left, top)
    return Box(min(left, x) - _AIR, min(top, y) - _AIR, max(right, x) + _AIR, max(bottom, y) + _AIR)


def clash(one: Spot, other: Spot) -> bool:
    """Whether two labels cannot both stand so."""
    first, second = leader_of(one), leader_of(other)
    return (
        one.box.grown(_AIR).overlaps(other.box)
        or bool(first and passes_through(first, other.box.grown(_AIR)))
        or bool(second and passes_through(second, one.box.grown(_AIR)))
        or bool(first and second and cross(first, second))
    )


class Placer:
    """Places the labels of one frame."""

    def __init__(self, figure: Figure, frame: Box) -> None:
        self.figure, self.frame = figure, frame.grown(-_AIR)
        self.curves = Ink()
        self.breaches = 0  # how many times a rule had to give way
        self.perpendiculars: list[Box] = []
        self.points: list[Box] = []
        self._taken: list[Spot] = []
        self._reaches: list[Box] = []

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

    def reserve(self, spot: Spot) -> None:
        self._taken.append(spot)
        self._reaches.append(reach_of(spot))

    def price(self, spot: Spot, least: float = math.inf) -> float:
        """Exact only where it is below `least`. What breaks a rule costs more than any ink."""
        if not self.frame.holds(spot.box):
            return math.inf
        room = spot.box.grown(_AIR)
        price = spot.cost + _INK_COST * self.curves.under(room)
        if price >= least or any(map(room.overlaps, self.points)):
            return math.inf
        if any(map(room.grown(_AIR).overlaps, (other.box for other in self._taken))):
            return math.inf
        price += BREACH * any(map(room.overlaps, self.perpendiculars))
        leader = leader_of(spot)
        if price < least:
            reach = reach_of(spot)
            near = (other for other, own in zip(self._taken, self._reaches, strict=True) if reach.overlaps(own))
            price += BREACH * any(clash(spot, other) for other in near)
        if price < least and leader:
            others = (point for point in filter(bounds(leader).overlaps, self.points) if point.distance(leader[0]))
            price += _POINT_CROSSED * sum(passes_through(leader, point) for point in others)
            price += self.curves.crossed_by(leader)
        return price

    def cheapest(self, spots: Iterable[Spot], least: float) -> Spot | None:
        best = None
        for spot in spots:
            if spot.cost >= least:
                break
            if (price := self.price(spot, least)) < least:
                best, least = spot, price
        return best

    def take(self, markup: str, spot: Spot, owner: Sequence[XY], turned: bool = False) -> None:
        self.reserve(spot)
        self.figure.labels.append(Label(markup, spot.box, turned, owner=tuple(owner), leader=leader_of(spot)))

    def put(self, markup: str, spots: Iterable[Spot], owner: Sequence[XY], turned: bool = False) -> None:
        """Take the best of `spots`, given cheapest first; failing those, any free place with a leader to `owner`."""
        size, anchor = extent(markup, turned), owner[len(owner) // 2]
        spot = self.cheapest(spots, BREACH)
        anchors = owner[:: math.ceil(len(owner) / _SPARE_ANCHORS)]
        spot = spot or self.cheapest(
            cheapest_first(*(spots_around(each, size, _SPARE_GAPS) for each in anchors)), BREACH
        )
        self.breaches += spot is None
        spot = spot or self.cheapest(spots_around(anchor, size, _SPARE_GAPS), math.inf)
        crowded = Spot(BREACH, Box.around(self.frame.centre, *size), anchor)  # better than no report at all
        self.take(markup, spot or crowded, owner, turned)

    def finish(self, marks: Iterable[tuple[Pen, Sequence[Sequence[XY]]]]) -> None:
        """Clear the grid under the labels, then paint the leaders and the marks over them."""
        self.figure.draw(BACKING, *(spot.box.corners for spot in self._taken))
        self.figure.draw(THIN, *filter(None, map(leader_of, self._taken)))
        for pen, lines in marks:
            self.figure.draw(pen, *lines)
