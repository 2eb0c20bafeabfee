"""The flows in a tree of pipes, by Newton's method on the whole tree at once.

Each round replaces every loss curve by its tangent, adds the tangents up the tree, and hands the flow back down.
A round costs the same for each pipe however deep it lies, where a search inside a search would multiply the costs.

Where λ jumps up, no flow has a loss inside the jump. It is bridged by a very steep ramp, on which a pipe stays
at the limit's flow and takes whatever loss its neighbours leave it. A shut check valve is a like case: a straight
loss curve so steep that its leak is below any printed digit.
"""

import math
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from reportgen.hydraulics.roots import Function

RAMP = 1e-8  # half of a ramp's width, as a share of its flow
_NUDGE = 1e-7  # the share of a flow over which a slope is measured
_STILL = 1e-9  # the share of its usual flow below which a pipe's slope is not measured, since it may vanish
_SETTLED = 1e-11  # the change of the heads, as a share of the largest, at which the search ends
_SHUT = 1e12  # the head, m, that would drive its usual flow back through a check valve
_FLOAT_STEP = 1e-15
_SLOPE = attrgetter("slope")
_MOST_ROUNDS = 300
_FULL_STEPS = 40  # after this many rounds the steps are halved, in case they cycle


class Ramp(NamedTuple):
    """A jump of the loss from `below` up to `above`."""

    flow: float
    below: float
    above: float


class Leaf:
    """A loss curve, the same in both directions unless it is `one_way`. `limits` are the flows at which it jumps."""

    def __init__(self, loss: Function, usual_flow: float, one_way: bool, limits: Sequence[float] = ()) -> None:
        self._loss, self._usual_flow, self._one_way, self._limits = loss, usual_flow, one_way, limits
        jumps = (Ramp(flow, loss(flow * (1 - RAMP)), loss(flow * (1 + RAMP))) for flow in limits)
        self._ramps = [jump for jump in jumps if jump.above > jump.below]
        self.has_corners = one_way or bool(self._ramps)
        self.flow = self.head = self.slope = self.change = 0.0

    def leaves(self) -> Iterator["Leaf"]:
        yield self

    @property
    def is_shut(self) -> bool:
        return self._one_way and self.flow < 0

    def ramp(self) -> Ramp | None:
        """The ramp that the flow is on, if any."""
        for ramp in self._ramps:
            if abs(abs(self.flow) - ramp.flow) <= RAMP * ramp.flow:
                return ramp
        return None

    def _slope_at(self, flow: float, loss: float) -> float:
        """By a finite difference that steps over no limit."""
        step = flow * _NUDGE
        for limit in self._limits:
            if flow <= limit <= flow * (1 + 2 * _NUDGE):
                step = -abs(step)
        return abs((self._loss(flow + step) - loss) / step)

    def guess_slope(self) -> None:
        """Take a tangent that is only of the right size, for a pipe at rest."""
        self.slope = self._loss(self._usual_flow) / self._usual_flow

    def linearise(self) -> None:
        """Find the head and the tangent at the present flow."""
        size, least = abs(self.flow), _STILL * self._usual_flow
        if self.has_corners and self.is_shut:
            self.slope = _SHUT / self._usual_flow
            loss = self.slope * size
        elif self.has_corners and (ramp := self.ramp()):
            self.slope = (ramp.above - ramp.below) / (2 * RAMP * ramp.flow)
            loss = (ramp.above + ramp.below) / 2 + self.slope * (size - ramp.flow)
        else:
            loss = self._loss(size)
            self.slope = self._slope_at(size, loss) if size > least else self._loss(least) / least
        self.head = math.copysign(loss, self.flow)

    def hand_down(self, change: float) -> None:
        """Take a proposed change of flow."""
        self.change = change

    def is_settled(self, noise: float) -> bool:
        """Whether its change would move the head by less than `noise`, or the flow by less than a float can."""
        return abs(self.change) * self.slope <= noise or abs(self.change) <= _FLOAT_STEP * abs(self.flow)

    def free_share(self) -> float:
        """How much of its change the flow can make before it meets a ramp, or has just shut its check valve."""
        own = self.ramp()
        ahead = (sign * ramp.flow for ramp in self._ramps for sign in ((1,) if self._one_way else (1, -1)))
        gaps = [flow - self.flow for flow in ahead if not (own and flow == math.copysign(own.flow, self.flow))]
        if self._one_way and self.flow > 0:
            gaps.append(-self.flow * (1 + RAMP))
        return min((gap / self.change for gap in gaps if gap * self.change > 0), default=1.0)


class Chain:
    """Parts in series, perhaps working against a constant head."""

    def __init__(self, parts: Sequence["Node"], static: float = 0.0) -> None:
        self.parts, self._static = parts, static
        self.flow = self.head = self.slope = self.change = 0.0

    def leaves(self) -> Iterator[Leaf]:
        for part in self.parts:
            yield from part.leaves()

    def add_up(self) -> None:
        """Find the head and the tangent from those of the parts."""
        self.head = self._static + sum(part.head for part in self.parts)
        self.slope = sum(part.slope for part in self.parts)

    def hand_down(self, change: float) -> None:
        self.change = change
        for part in self.parts:
            part.hand_down(change)


class Bundle(Chain):
    """Parts in parallel: one head, flows added."""

    def add_up(self) -> None:
        conductance = weighted_heads = 0.0
        for part in self.parts:
            conductance += 1 / part.slope
            weighted_heads += part.head / part.slope
        self.slope = 1 / conductance
        self.head = self.slope * weighted_heads

    def hand_down(self, change: float) -> None:
        """The widest part takes what the others leave, so that the flows add up exactly."""
        self.change = change
        head = self.head + self.slope * change
        widest, *others = sorted(self.parts, key=_SLOPE)
        taken = 0.0
        for part in others:
            part.hand_down((head - part.head) / part.slope)
            taken += part.change
        widest.hand_down(change - taken)


Node = Leaf | Chain


def _groups(node: Node) -> Iterator[Chain]:
    """The groups in a tree, each after its own parts."""
    if isinstance(node, Chain):
        for part in node.parts:
            yield from _groups(part)
        yield node


def settle(root: Node, flow: float = 0.0, head: float | None = None) -> None:
    """Give every node of a new tree its flow and its head, when `flow` enters the tree or else `head` drives it."""
    leaves, groups = list(root.leaves()), list(_groups(root))
    nodes: list[Node] = [*leaves, *groups]
    with_corners = [leaf for leaf in leaves if leaf.has_corners]

    def propose(change: float) -> None:
        for group in groups:
            group.add_up()
        root.hand_down(change if head is None else (head - root.head) / root.slope)

    def move(share: float) -> None:
        for node in nodes:
            node.flow += share * node.change
        for leaf in leaves:
            leaf.linearise()

    for leaf in leaves:
        leaf.guess_slope()
    propose(flow)
    move(1.0)
    for count in range(_MOST_ROUNDS):
        propose(0.0)
        noise = _SETTLED * max(abs(node.head) for node in nodes)
        if all(leaf.is_settled(noise) for leaf in leaves):
            return
        longest = 1.0 if count < _FULL_STEPS else 0.5
        move(min([longest, *map(Leaf.free_share, with_corners)]))
    propose(0.0)
