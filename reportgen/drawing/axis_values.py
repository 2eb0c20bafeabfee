"""The values at the ends of perpendiculars. Those along one axis are placed together, in the order of their lines."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from reportgen.drawing.canvas import XY, Box, extent
from reportgen.drawing.placement import VIOLATION, Candidate, LabelPlacer, bounds, clash

_BESIDE = 1.8  # between a value and its line
_CLEAR = 3.5  # between a value with no leader and any other line
_SHIFTS = 3, 13, 24, 34  # from the axis
_LED_SHIFTS = 13, 30
_LED_GAPS = range(6, 110, 5)
# Last resorts, for a value whose line is too short to stand beside: how far along the line, and at what cost.
_FAR_SHIFTS = {58: 200, 80: 200, 102: 250, 130: 600, 160: 700}
_FAR_GAPS = 4, 8, 13, 20, 28, 40
_LED_COST = 4
_SHORT_LINE, _SHORT_OF_THE_POINT = 150, 12
# How many spots of each label are costed, and the most that one of those chosen may then cost.
_WIDENING = (4, 14), (16, math.inf), (160, math.inf)
_MOST_TRIED = {1: 1, 2: 160, 3: 30, 4: 14, 5: 14}  # spots of each label, by how many are placed together


class AxisValue(NamedTuple):
    """A value, and its perpendicular from a point to its foot on an axis."""

    text: str
    point: XY
    foot: XY
    inwards: XY  # a unit step from the axis into the frame

    @property
    def turned(self) -> bool:
        return bool(self.inwards[1])

    def across(self, place: XY) -> float:
        """The coordinate along the axis."""
        return place[0] if self.turned else place[1]

    def box(self, shift: float, gap: float, side: int) -> Box:
        length, height = extent(self.text)
        inside, aside = shift + length / 2, side * (gap + height / 2)
        (x, y), (dx, dy) = self.foot, self.inwards
        centre = (x + aside, y + dy * inside) if self.turned else (x + dx * inside, y + aside)
        return Box.around(centre, *extent(self.text, self.turned))


def _candidates(value: AxisValue, placer: LabelPlacer) -> Iterator[Candidate]:
    own = bounds((value.point, value.foot))
    others = [line for line in placer.perpendiculars if line != own]
    length = math.dist(value.point, value.foot)
    led: list[tuple[int, Sequence[int], int]] = [(shift, _LED_GAPS, _LED_COST) for shift in _LED_SHIFTS]
    if length < _SHORT_LINE:
        led += [(shift, _FAR_GAPS, cost) for shift, cost in _FAR_SHIFTS.items()]
    for side in (-1, 1):
        for shift in _SHIFTS:
            box = value.box(shift, _BESIDE, side)
            around = box.grown(_CLEAR)
            is_alongside = shift < length
            if is_alongside and not placer.curves.under(around) and not any(map(around.overlaps, others)):
                yield Candidate(0.1 * shift + 0.2 * (side > 0), box)
        for shift, gaps, cost in led:
            lead = min(shift - 9, max(length - _SHORT_OF_THE_POINT, length / 2))
            start = value.foot[0] + lead * value.inwards[0], value.foot[1] + lead * value.inwards[1]
            yield from (Candidate(cost + 0.3 * gap + 0.1 * shift, value.box(shift, gap, side), start) for gap in gaps)


def _valid(spots: Iterable[Candidate], placer: LabelPlacer, most: int) -> list[Candidate]:
    """The first `most` candidates that break no rule, sorted by their full cost."""
    costed = (spot._replace(cost=placer.full_cost(spot)) for spot in spots)
    valid = islice((spot for spot in costed if spot.cost < VIOLATION), most)
    return sorted(valid, key=lambda spot: spot.cost)


def _arranged(choices: Sequence[Sequence[Candidate]], across: Callable[[XY], float] | None) -> list[Candidate]:
    """Branch and bound for the cheapest candidates that do not clash, ordered by `across` if given; or none."""
    best: list[Candidate] = []
    least = math.inf

    def extend(chosen: list[Candidate], cost: float) -> None:
        nonlocal best, least
        if len(chosen) == len(choices):
            best, least = chosen, cost
            return
        tried = 0
        for spot in choices[len(chosen)]:
            if cost + spot.cost >= least or tried == _MOST_TRIED[len(choices)]:
                break
            is_in_order = not (chosen and across) or across(spot.box.centre) > across(chosen[-1].box.centre) + 1
            if is_in_order and not any(clash(spot, other) for other in chosen):
                tried += 1
                extend([*chosen, spot], cost + spot.cost)

    extend([], 0.0)
    return best


class LabelRequest(NamedTuple):
    """A label to be placed, with its candidate positions in order of cost."""

    text: str
    spots: Sequence[Candidate]
    owner: Sequence[XY]
    turned: bool = False


def place_together(
    labels: Sequence[LabelRequest], placer: LabelPlacer, across: Callable[[XY], float] | None = None
) -> None:
    """Place labels jointly, so that none takes the only position of another; where that fails, one by one."""
    spots: list[Candidate] = []
    for most, highest in _WIDENING if len(labels) in _MOST_TRIED else ():
        spots = _arranged([_valid(label.spots, placer, most) for label in labels], across)
        if spots and all(spot.cost < highest for spot in spots):
            break
    placer.violations += bool(labels and across and not spots)
    for index, label in enumerate(labels):
        if spots:
            placer.take(label.text, spots[index], label.owner, label.turned)
        else:
            placer.put(label.text, label.spots, label.owner, label.turned)


def place_axis_values(values: Sequence[AxisValue], placer: LabelPlacer) -> None:
    for inwards in dict.fromkeys(value.inwards for value in values):
        own = sorted((each for each in values if each.inwards == inwards), key=lambda each: each.across(each.foot))
        labels = []
        for each in own:
            spots = sorted(_candidates(each, placer), key=lambda spot: spot.cost)
            labels.append(LabelRequest(each.text, spots, (each.point, each.foot), each.turned))
        place_together(labels, placer, own[0].across)
