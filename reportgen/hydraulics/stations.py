"""Centrifugal pumps that work together. Groups nest, and each has the curve of one larger pump."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from itertools import permutations, product
from typing import NamedTuple

from reportgen.hydraulics.curves import HeadCurve
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.roots import root

_EPSILON = 1e-9  # a relative step past the end of a stretch, and the error of a search


class Share(NamedTuple):
    """What one pump does. One that is `shut` by its check valve stands at its head for no flow."""

    pump: Pump
    flow: float
    head: float
    shut: bool = False


@dataclass(frozen=True)
class InSeries:
    """One flow, heads added."""

    members: tuple["Station", ...]

    def head(self, flow: float) -> float:
        return sum(member.head(flow) for member in self.members)

    @cached_property
    def span(self) -> tuple[float, float]:
        """Its ends are crossed where the members have no flows in common."""
        return max(member.span[0] for member in self.members), min(member.span[1] for member in self.members)

    @cached_property
    def flows(self) -> tuple[float, ...]:
        low, high = self.span
        return tuple(sorted({flow for member in self.members for flow in member.flows if low <= flow <= high}))

    def covers(self, flow: float) -> bool:
        return all(member.covers(flow) for member in self.members)

    def split(self, flow: float) -> tuple[float, ...]:
        return (flow,) * len(self.members)


@dataclass(frozen=True)
class _Stretch:
    """Curves in parallel between two common `heads`, where each of them only falls, only rises, or gives no flow."""

    curves: tuple[HeadCurve, ...]
    heads: tuple[float, float]

    def flows_at(self, head: float) -> tuple[float, ...]:
        return tuple(curve.flow_at(head) for curve in self.curves)

    @cached_property
    def ends(self) -> dict[float, float]:
        """The summed flow at each of the two heads."""
        return {head: sum(self.flows_at(head)) for head in self.heads}

    def distance(self, flow: float) -> float:
        """How far a flow lies outside the stretch."""
        return max(min(self.ends.values()) - flow, flow - max(self.ends.values()), 0.0)

    def head(self, flow: float) -> float:
        """A flow outside the stretch gives the nearer end."""
        if self.distance(flow):
            return min(self.ends, key=lambda head: abs(self.ends[head] - flow))
        return root(lambda head: sum(self.flows_at(head)) - flow, *self.heads)


def in_series(*curves: HeadCurve) -> HeadCurve | None:
    """Measured curves added as `InSeries` adds pumps. None where they have no flows in common."""
    low, high = max(curve.low for curve in curves), min(curve.high for curve in curves)
    return HeadCurve(lambda flow: sum(curve.head(flow) for curve in curves), low, high) if low < high else None


def in_parallel(*curves: HeadCurve) -> HeadCurve | None:
    """The stretch on which measured curves all work on their falling parts. None where there is no such."""
    falling = tuple(curve.falling() for curve in curves)
    tops, lows = zip(*(curve.end_heads for curve in falling), strict=True)
    stretch = _Stretch(falling, (max(lows), min(tops)))
    return HeadCurve(stretch.head, *sorted(stretch.ends.values())) if max(lows) < min(tops) else None


class _Mode(Enum):
    """Where on its curve a member of a parallel group works."""

    FALLING = auto()
    SHUT = auto()
    RISING = auto()


class _Member:
    """A member of a parallel group. `modes` holds its curve in each mode, and the least and highest common head."""

    def __init__(self, station: "Station") -> None:
        self.falling = HeadCurve(station.head, 0.0, station.span[1]).falling()
        self.shut_off, (self.top, self.lowest) = station.head(0.0), self.falling.end_heads
        self.modes = {
            _Mode.FALLING: (self.falling, self.lowest, self.top),
            _Mode.SHUT: (HeadCurve(station.head, 0.0, 0.0), self.shut_off, math.inf),
        }
        if self.top > self.shut_off:
            self.modes[_Mode.RISING] = HeadCurve(station.head, 0.0, self.falling.low), self.shut_off, self.top


def _rank(choice: Sequence[tuple[_Member, _Mode]]) -> tuple[bool, bool, int]:
    """Where several choices of modes give one flow, the least rank is taken.

    It is best that no pump gives way to a weaker one; then that none is on a rising part; then that all work.
    Where a pump must be on a rising part, the weaker ones are shut if they can be.
    """
    gives_way = any(
        one.top > other.top and own is not _Mode.FALLING and others is not _Mode.SHUT
        for (one, own), (other, others) in permutations(choice, 2)
    )
    counts = Counter(mode for _, mode in choice)
    is_rising = counts[_Mode.RISING] > 0
    return gives_way, is_rising, -counts[_Mode.SHUT] if is_rising else counts[_Mode.SHUT]


def _stretches(members: Sequence[_Member]) -> Iterator[_Stretch]:
    """For every choice of modes that has some common head, the best first. Like members are in one mode."""
    alike = {(member.shut_off, member.top): member.modes for member in members}
    by_kind = (dict(zip(alike, modes, strict=True)) for modes in product(*alike.values()))
    choices = ([(member, chosen[member.shut_off, member.top]) for member in members] for chosen in by_kind)
    for choice in sorted(choices, key=_rank):
        curves, lows, highs = zip(*(member.modes[mode] for member, mode in choice), strict=True)
        if max(lows) <= min(highs) < math.inf:
            yield _Stretch(curves, (max(lows), min(highs)))


@dataclass(frozen=True)
class InParallel:
    """One head, flows added. A member that cannot reach the head is shut by its check valve."""

    members: tuple["Station", ...]
    _known: dict[float, tuple[float, tuple[float, ...]]] = field(default_factory=dict, compare=False, init=False)

    @cached_property
    def _members(self) -> list[_Member]:
        return list(map(_Member, self.members))

    @cached_property
    def _stretches(self) -> list[_Stretch]:
        return list(_stretches(self._members))

    @cached_property
    def heads(self) -> tuple[float, float]:
        """The head at which the first of the members' tables ends, and the highest that any member gives."""
        return max(member.lowest for member in self._members), max(member.top for member in self._members)

    def flows_at(self, head: float) -> tuple[float, ...]:
        """Each member's flow on the falling part of its curve."""
        return tuple(member.falling.flow_at(head) if head <= member.top else 0.0 for member in self._members)

    def _stretch_at(self, flow: float) -> _Stretch:
        return min(self._stretches, key=lambda stretch: stretch.distance(flow))

    def _solved(self, flow: float) -> tuple[float, tuple[float, ...]]:
        """The common head, and each member's flow."""
        if flow not in self._known:
            stretch = self._stretch_at(flow)
            head = stretch.head(flow)
            self._known[flow] = head, stretch.flows_at(head)
        return self._known[flow]

    def head(self, flow: float) -> float:
        return self._solved(flow)[0]

    def split(self, flow: float) -> tuple[float, ...]:
        return self._solved(flow)[1]

    @cached_property
    def span(self) -> tuple[float, float]:
        return 0.0, sum(self.flows_at(self.heads[0]))

    @cached_property
    def flows(self) -> tuple[float, ...]:
        """Both sides of each flow where one stretch takes over from another, and the curve may have a step."""
        ends = {end for stretch in self._stretches for end in stretch.ends.values()}
        sides = ((end * (1 - _EPSILON), end * (1 + _EPSILON)) for end in ends)
        edges = (edge for pair in sides if self._stretch_at(pair[0]) is not self._stretch_at(pair[1]) for edge in pair)
        return tuple(sorted({0.0, self.span[1], *(edge for edge in edges if edge < self.span[1])}))

    def covers(self, flow: float) -> bool:
        flows = self.split(flow)
        adds_up = abs(sum(flows) - flow) <= _EPSILON**0.5 * flow
        running = ((member, own) for member, own in zip(self.members, flows, strict=True) if own > 0)
        return flow > 0 and adds_up and all(member.covers(own) for member, own in running)


Station = Pump | InSeries | InParallel


def shares(station: Station, flow: float) -> Iterator[Share]:
    """What each pump does, in order, when the station delivers `flow`."""
    if isinstance(station, Pump):
        yield Share(station, flow, station.head(flow), shut=flow == 0)
        return
    for member, own in zip(station.members, station.split(flow), strict=True):
        yield from shares(member, own)


def continued(station: Station) -> Station:
    """With every pump's curves continued past its table."""
    if isinstance(station, Pump):
        return replace(station, extrapolate=True)
    return type(station)(tuple(map(continued, station.members)))


def pumps_of(station: Station) -> list[Pump]:
    return [station] if isinstance(station, Pump) else [pump for member in station.members for pump in pumps_of(member)]
