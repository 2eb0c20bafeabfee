"""Centrifugal pumps that work together. Groups nest, and each has the curve of one larger pump."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from itertools import permutations, product
from typing import NamedTuple

from reportgen.hydraulics.combined import HeadCurve, inverse
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.roots import root

_HAIR = 1e-9  # a share that steps off an edge, or covers a search's error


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


class _Mode(Enum):
    """Where on its curve a member of a parallel group works."""

    FALLING = auto()
    SHUT = auto()
    RISING = auto()


@dataclass(frozen=True)
class _Branch:
    """A member of a parallel group: its curve from no flow on, and that curve's falling part."""

    member: "Station"
    _flows: dict[tuple[_Mode, float], float] = field(default_factory=dict, compare=False)

    @cached_property
    def falling(self) -> HeadCurve:
        return HeadCurve(self.member.head, 0.0, self.member.span[1]).falling()

    @cached_property
    def top(self) -> float:
        return self.member.head(self.falling.low)

    @cached_property
    def shut_off(self) -> float:
        return self.member.head(0.0)

    @cached_property
    def heads(self) -> dict[_Mode, tuple[float, float]]:
        """The least and the highest common head in each mode that it has."""
        hump = {_Mode.RISING: (self.shut_off, self.top)} if self.top > self.shut_off else {}
        lowest = self.member.head(self.falling.high)
        return {_Mode.FALLING: (lowest, self.top), _Mode.SHUT: (self.shut_off, math.inf), **hump}

    def flow_at(self, head: float, mode: _Mode = _Mode.FALLING) -> float:
        """Remembered, since every search begins at the same ends, and a member may hold searches of its own."""
        if mode is _Mode.SHUT or head > self.top:
            return 0.0
        if (mode, head) not in self._flows:
            self._flows[mode, head] = self._rising_flow(head) if mode is _Mode.RISING else self.falling.flow_at(head)
        return self._flows[mode, head]

    def _rising_flow(self, head: float) -> float:
        return inverse(lambda flow: -self.member.head(flow), -head, 0.0, self.falling.low)


@dataclass(frozen=True)
class _Stretch:
    """A piece of a parallel group's curve, between two heads, along which each member keeps its mode."""

    modes: tuple[tuple[_Branch, _Mode], ...]
    heads: tuple[float, float]

    def flows_at(self, head: float) -> tuple[float, ...]:
        return tuple(branch.flow_at(head, mode) for branch, mode in self.modes)

    @cached_property
    def ends(self) -> dict[float, float]:
        """The group's flow at each of the two heads."""
        return {head: sum(self.flows_at(head)) for head in self.heads}

    def distance(self, flow: float) -> float:
        """How far a flow lies outside the stretch."""
        return max(min(self.ends.values()) - flow, flow - max(self.ends.values()), 0.0)

    def head(self, flow: float) -> float:
        """A flow outside the stretch gives the nearer end."""
        if self.distance(flow):
            return min(self.ends, key=lambda head: abs(self.ends[head] - flow))
        return root(lambda head: sum(self.flows_at(head)) - flow, *self.heads)

    @property
    def rank(self) -> tuple[bool, bool, int]:
        """Where several stretches give one flow, the least rank is taken.

        It is best that no pump gives way to a weaker one; then that none is on a rising part; then that all work.
        Where a pump must be on a rising part, the weaker ones are shut if they can be.
        """
        pairs = permutations(self.modes, 2)
        gives_way = any(
            one.top > other.top and own is not _Mode.FALLING and others is not _Mode.SHUT
            for (one, own), (other, others) in pairs
        )
        counts = Counter(mode for _, mode in self.modes)
        is_rising = counts[_Mode.RISING] > 0
        return gives_way, is_rising, -counts[_Mode.SHUT] if is_rising else counts[_Mode.SHUT]


def _stretches(branches: list[_Branch]) -> Iterator[_Stretch]:
    """Every choice of modes that has some common head. Like members are in one mode, and some member works."""
    alike = {(branch.shut_off, branch.top): branch.heads for branch in branches}
    for choice in product(*alike.values()):
        chosen = dict(zip(alike, choice, strict=True))
        modes = tuple((branch, chosen[branch.shut_off, branch.top]) for branch in branches)
        lows, highs = zip(*(branch.heads[mode] for branch, mode in modes), strict=True)
        if max(lows) <= min(highs) < math.inf:
            yield _Stretch(modes, (max(lows), min(highs)))


@dataclass(frozen=True)
class InParallel:
    """One head, flows added. A member that cannot reach the head is shut by its check valve."""

    members: tuple["Station", ...]

    @cached_property
    def _branches(self) -> list[_Branch]:
        return [_Branch(member) for member in self.members]

    @cached_property
    def _stretches(self) -> list[_Stretch]:
        return sorted(_stretches(self._branches), key=lambda stretch: stretch.rank)

    @cached_property
    def _known(self) -> dict[float, tuple[float, tuple[float, ...]]]:
        return {}

    @cached_property
    def heads(self) -> tuple[float, float]:
        """The head at which the first of the members' tables ends, and the highest that any member gives."""
        ends = (branch.member.head(branch.falling.high) for branch in self._branches)
        return max(ends), max(branch.top for branch in self._branches)

    def flows_at(self, head: float) -> tuple[float, ...]:
        """Each member's flow on the falling part of its curve."""
        return tuple(branch.flow_at(head) for branch in self._branches)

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
        sides = ((end * (1 - _HAIR), end * (1 + _HAIR)) for end in ends)
        edges = (edge for pair in sides if self._stretch_at(pair[0]) is not self._stretch_at(pair[1]) for edge in pair)
        return tuple(sorted({0.0, self.span[1], *(edge for edge in edges if edge < self.span[1])}))

    def covers(self, flow: float) -> bool:
        flows = self.split(flow)
        adds_up = abs(sum(flows) - flow) <= _HAIR**0.5 * flow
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
