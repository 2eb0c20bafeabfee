"""Centrifugal pumps that work together. Groups nest, and each has the curve of one larger pump."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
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


@dataclass(frozen=True)
class _Branch:
    """A member of a parallel group: its curve from no flow on, and that curve's falling part."""

    member: "Station"
    _flows: dict[float, float] = field(default_factory=dict, compare=False)

    @cached_property
    def falling(self) -> HeadCurve:
        return HeadCurve(self.member.head, 0.0, self.member.span[1]).falling()

    @cached_property
    def top(self) -> float:
        return self.member.head(self.falling.low)

    @cached_property
    def shut_off(self) -> float:
        return self.member.head(0.0)

    def flow_at(self, head: float) -> float:
        """Remembered, since every search begins at the same ends, and a member may hold searches of its own."""
        if head not in self._flows:
            self._flows[head] = self.falling.flow_at(head) if head <= self.top else 0.0
        return self._flows[head]

    def rising_flow_at(self, head: float) -> float:
        return inverse(lambda flow: -self.member.head(flow), -head, 0.0, self.falling.low)


def _shared(branches: list[_Branch], flow: float, least: float) -> tuple[float, list[float]]:
    """The common head, no lower than `least`, and the flow of each of the branches, whose tops must descend.

    The weakest pumps work on their falling parts if they can. If not, the others carry the flow alone, as long as
    their head keeps the check valves shut. Failing that too, the weakest work on the rising sides of their humps.
    """
    top = branches[-1].top
    strong = [branch for branch in branches if branch.top > top]
    weak = branches[len(strong) :]

    def total(head: float) -> float:
        return sum(branch.flow_at(head) for branch in branches)

    if flow >= total(top):
        head = inverse(total, flow, min(least, top), top)
        return head, [branch.flow_at(head) for branch in branches]
    opening = max(branch.shut_off for branch in weak)
    if strong:
        head, flows = _shared(strong, flow, least)
        if head >= opening:
            return head, flows + [0.0] * len(weak)

    def with_rising(head: float) -> list[float]:
        return [branch.flow_at(head) for branch in strong] + [branch.rising_flow_at(head) for branch in weak]

    lowest = min(branch.shut_off for branch in weak)
    head = root(lambda head: sum(with_rising(head)) - flow, lowest, top) if sum(with_rising(lowest)) < flow else lowest
    return head, with_rising(head)


@dataclass(frozen=True)
class InParallel:
    """One head, flows added. A member that cannot reach the head is shut by its check valve."""

    members: tuple["Station", ...]

    @cached_property
    def _branches(self) -> list[_Branch]:
        return [_Branch(member) for member in self.members]

    @cached_property
    def _known(self) -> dict[float, tuple[float, list[float]]]:
        return {}

    @cached_property
    def _order(self) -> list[int]:
        return sorted(range(len(self.members)), key=lambda index: -self._branches[index].top)

    @cached_property
    def heads(self) -> tuple[float, float]:
        """The head at which the first of the members' tables ends, and the highest that any member gives."""
        ends = (branch.member.head(branch.falling.high) for branch in self._branches)
        return max(ends), max(branch.top for branch in self._branches)

    def flows_at(self, head: float) -> tuple[float, ...]:
        """Each member's flow on the falling part of its curve."""
        return tuple(branch.flow_at(head) for branch in self._branches)

    def _solved(self, flow: float) -> tuple[float, list[float]]:
        if flow not in self._known:
            self._known[flow] = _shared([self._branches[index] for index in self._order], flow, self.heads[0])
        return self._known[flow]

    def head(self, flow: float) -> float:
        return self._solved(flow)[0]

    def split(self, flow: float) -> tuple[float, ...]:
        by_member = dict(zip(self._order, self._solved(flow)[1], strict=True))
        return tuple(by_member[index] for index in range(len(self.members)))

    @cached_property
    def span(self) -> tuple[float, float]:
        return 0.0, sum(self.flows_at(self.heads[0]))

    @cached_property
    def flows(self) -> tuple[float, ...]:
        """The ends of the steps where a member joins in."""
        tops = (branch.top for branch in self._branches)
        edges = {sum(self.flows_at(top * side)) * (1 + _HAIR) for top in tops for side in (1, 1 + _HAIR)}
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
