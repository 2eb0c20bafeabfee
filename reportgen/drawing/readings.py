"""The values at the ends of perpendiculars. Those along one axis are placed together, in the order of their lines."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from reportgen.drawing.canvas import XY, Box, extent
from reportgen.drawing.placement import BREACH, Placer, Spot, bounds, clash

_BESIDE = 1.8  # between a value and its line
_CLEAR = 3.5  # between a value with no leader and any other line
_SHIFTS = 3, 13, 24, 34  # from the axis
_LED_SHIFTS = 13, 30
_LED_GAPS = range(6, 110, 5)
_WIDENING = 16, 100  # how many spots of each value are priced, at first and if those will not do
_MOST_TRIED = 14
_MOST_TOGETHER = 5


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
    for side in (-1, 1):
        for shift in _SHIFTS:
            box = reading.box(shift, _BESIDE, side)
            around = box.grown(_CLEAR)
            is_alongside = shift < math.dist(reading.point, reading.foot)
            if is_alongside and not placer.curves.under(around) and not any(map(around.overlaps, others)):
                yield Spot(0.1 * shift + 0.2 * (side > 0), box)
        for shift in _LED_SHIFTS:
            lead = min(shift - 9, math.dist(reading.point, reading.foot))
            start = reading.foot[0] + lead * reading.inwards[0], reading.foot[1] + lead * reading.inwards[1]
            yield from (Spot(4 + 0.3 * gap + 0.1 * shift, reading.box(shift, gap, side), start) for gap in _LED_GAPS)


def _choices(reading: Reading, placer: Placer, most: int) -> list[Spot]:
    """The cheapest lawful spots, each with its whole price."""
    spots = sorted(_spots(reading, placer), key=lambda spot: spot.cost)
    priced = (spot._replace(cost=placer.price(spot)) for spot in spots)
    lawful = islice((spot for spot in priced if spot.cost < BREACH), most)
    return sorted(lawful, key=lambda spot: spot.cost)


def _arranged(readings: Sequence[Reading], choices: Sequence[Sequence[Spot]]) -> list[Spot]:
    """The cheapest spots that keep the order and do not clash; none where there are no such."""
    best: list[Spot] = []
    least = math.inf
    across = readings[0].across

    def extend(chosen: list[Spot], cost: float) -> None:
        nonlocal best, least
        if len(chosen) == len(readings):
            best, least = chosen, cost
            return
        tried = 0
        for spot in choices[len(chosen)]:
            if cost + spot.cost >= least or tried == _MOST_TRIED:
                break
            is_in_order = not chosen or across(spot.box.centre) > across(chosen[-1].box.centre) + 1
            if is_in_order and not any(clash(spot, other) for other in chosen):
                tried += 1
                extend([*chosen, spot], cost + spot.cost)

    extend([], 0.0)
    return best


def place_readings(readings: Sequence[Reading], placer: Placer) -> None:
    for inwards in dict.fromkeys(reading.inwards for reading in readings):
        own = sorted((each for each in readings if each.inwards == inwards), key=lambda each: each.across(each.foot))
        for most in _WIDENING:
            choices = [_choices(reading, placer, most) for reading in own]
            spots = _arranged(own, choices) if len(own) <= _MOST_TOGETHER else []
            if spots:
                break
        for index, reading in enumerate(own):
            line = reading.point, reading.foot
            if spots:
                placer.take(reading.text, spots[index], line, reading.turned)
            else:
                placer.put(reading.text, choices[index], line, reading.turned)
