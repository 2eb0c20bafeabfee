"""The values at the ends of perpendiculars. Those along one axis are placed together, in the order of their lines."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from reportgen.drawing.canvas import XY, Box, extent
from reportgen.drawing.placement import BREACH, Placer, Spot, bounds, clash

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
# How many spots of each label are priced, and the most that one of those chosen may then cost.
_WIDENING = (4, 14), (16, math.inf), (160, math.inf)
_MOST_TRIED = {1: 1, 2: 160, 3: 30, 4: 14, 5: 14}  # spots of each label, by how many are placed together


class Reading(NamedTuple):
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


def _spots(reading: Reading, placer: Placer) -> Iterator[Spot]:
    own = bounds((reading.point, reading.foot))
    others = [line for line in placer.perpendiculars if line != own]
    length = math.dist(reading.point, reading.foot)
    led: list[tuple[int, Sequence[int], int]] = [(shift, _LED_GAPS, _LED_COST) for shift in _LED_SHIFTS]
    if length < _SHORT_LINE:
        led += [(shift, _FAR_GAPS, cost) for shift, cost in _FAR_SHIFTS.items()]
    for side in (-1, 1):
        for shift in _SHIFTS:
            box = reading.box(shift, _BESIDE, side)
            around = box.grown(_CLEAR)
            is_alongside = shift < length
            if is_alongside and not placer.curves.under(around) and not any(map(around.overlaps, others)):
                yield Spot(0.1 * shift + 0.2 * (side > 0), box)
        for shift, gaps, cost in led:
            lead = min(shift - 9, max(length - _SHORT_OF_THE_POINT, length / 2))
            start = reading.foot[0] + lead * reading.inwards[0], reading.foot[1] + lead * reading.inwards[1]
            yield from (Spot(cost + 0.3 * gap + 0.1 * shift, reading.box(shift, gap, side), start) for gap in gaps)


def _lawful(spots: Iterable[Spot], placer: Placer, most: int) -> list[Spot]:
    """The first so many lawful spots, each with its whole price, from the cheapest."""
    priced = (spot._replace(cost=placer.price(spot)) for spot in spots)
    lawful = islice((spot for spot in priced if spot.cost < BREACH), most)
    return sorted(lawful, key=lambda spot: spot.cost)


def _arranged(choices: Sequence[Sequence[Spot]], across: Callable[[XY], float] | None) -> list[Spot]:
    """The cheapest spots that do not clash, in rising order of `across` if given; none where there are no such."""
    best: list[Spot] = []
    least = math.inf

    def extend(chosen: list[Spot], cost: float) -> None:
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


class Wanted(NamedTuple):
    """A label that waits for its place. `spots` are from the cheapest."""

    text: str
    spots: Sequence[Spot]
    owner: Sequence[XY]
    turned: bool = False


def place_together(labels: Sequence[Wanted], placer: Placer, across: Callable[[XY], float] | None = None) -> None:
    """So that none takes the only place of another. Failing that, one by one."""
    spots: list[Spot] = []
    for most, dearest in _WIDENING if len(labels) in _MOST_TRIED else ():
        spots = _arranged([_lawful(label.spots, placer, most) for label in labels], across)
        if spots and all(spot.cost < dearest for spot in spots):
            break
    placer.breaches += bool(labels and across and not spots)
    for index, label in enumerate(labels):
        if spots:
            placer.take(label.text, spots[index], label.owner, label.turned)
        else:
            placer.put(label.text, label.spots, label.owner, label.turned)


def place_readings(readings: Sequence[Reading], placer: Placer) -> None:
    for inwards in dict.fromkeys(reading.inwards for reading in readings):
        own = sorted((each for each in readings if each.inwards == inwards), key=lambda each: each.across(each.foot))
        labels = [
            Wanted(
                each.text,
                sorted(_spots(each, placer), key=lambda spot: spot.cost),
                (each.point, each.foot),
                each.turned,
            )
            for each in own
        ]
        place_together(labels, placer, own[0].across)
