"""The elements of a pipeline, which nest: a pipe, a lumped loss, a tank, series, parallel and a fork.

Each tells the head that it needs to pass a flow, and the flow that a head drives through it. Flows are in m³/s
and heads in m. A flow is negative where it runs back out of a fork's tank; a pipe or a lumped loss that is
`one_way` has a check valve, which stops that.
"""

import math
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from reportgen.hydraulics import formulas
from reportgen.hydraulics.balancing import Bundle, Chain, Leaf, Node, settle
from reportgen.hydraulics.friction import ZONE_LIMITS, Law, ZoneLimits, by_law, darcy_loss, rough_limit, smooth_limit
from reportgen.hydraulics.roots import root


class State(NamedTuple):
    """An element at work, with the states of its parts. It `is_shut` if check valves close every way through it.

    At a jump of λ and at a shut valve, `head` is the one that the others leave.
    """

    element: "Element"
    flow: float
    head: float
    parts: tuple["State", ...] = ()
    is_at_a_jump: bool = False
    is_shut: bool = False

    def walk(self) -> Iterator["State"]:
        """Every state, each after its own parts."""
        for part in self.parts:
            yield from part.walk()
        yield self


class Element:
    """A part of a pipeline, which may hold others."""

    __slots__ = ()

    @property
    def parts(self) -> tuple["Element", ...]:
        return ()

    def node(self) -> Node:
        """The element as `balancing` takes it."""
        raise NotImplementedError

    def _settled(self, flow: float) -> Node:
        node = self.node()
        settle(node, flow)
        return node

    def _state(self, node: Node) -> State:
        if isinstance(node, Leaf):
            return State(self, node.flow, node.head, is_at_a_jump=node.ramp() is not None, is_shut=node.is_shut)
        parts = tuple(part._state(own) for part, own in zip(self.parts, node.parts, strict=True))
        closes = all if isinstance(node, Bundle) else any
        return State(self, node.flow, node.head, parts, is_shut=closes(part.is_shut for part in parts))

    def carrying(self, flow: float) -> State:
        """The flow and the head of every part, when `flow` passes through the element."""
        return self._state(self._settled(flow))

    def head(self, flow: float) -> float:
        return self._settled(flow).head

    def flow_at(self, head: float) -> float:
        if math.isclose(head, self.head(0.0)):
            return 0.0
        settle(node := self.node(), head=head)
        return 0.0 if self._state(node).is_shut else node.flow

    def walk(self) -> Iterator["Element"]:
        """Every element, each after its own parts."""
        for part in self.parts:
            yield from part.walk()
        yield self


@dataclass(frozen=True, slots=True)
class Pipe(Element):
    """A straight run with local losses; `zeta` is the sum of their coefficients.

    Local losses may also be an `equivalent_length`, or a `local_share` of the loss to friction.
    """

    length: float
    diameter: float
    roughness: float
    zeta: float
    viscosity: float
    _: KW_ONLY
    law: Law = Law.ALTSHUL
    zone_limits: ZoneLimits = ZONE_LIMITS
    given_friction: float | None = None
    equivalent_length: float = 0.0
    local_share: float = 0.0
    one_way: bool = False

    @property
    def full_length(self) -> float:
        return self.length * (1 + self.local_share) + self.equivalent_length

    def reynolds(self, flow: float) -> float:
        return formulas.reynolds_number(flow, self.viscosity, self.diameter)

    def friction(self, flow: float) -> float:
        if self.given_friction is not None:
            return self.given_friction
        return by_law(self.law, self.reynolds(flow), self.diameter, self.roughness, self.zone_limits)

    @property
    def limit_flows(self) -> tuple[float, ...]:
        """The flows at which λ changes its formula."""
        if self.given_friction is not None or not self.full_length:
            return ()
        limits: list[float] = [formulas.CRITICAL_REYNOLDS]
        if self.law is Law.ZONES and self.roughness:
            smooth, rough = self.zone_limits
            zones = (
                smooth_limit(self.diameter, self.roughness, smooth),
                rough_limit(self.diameter, self.roughness, rough),
            )
            limits += (limit for limit in zones if limit > formulas.CRITICAL_REYNOLDS)
        return tuple(limit / self.reynolds(1.0) for limit in limits)

    def loss(self, flow: float) -> float:
        """Head lost, m, at `flow` m³/s."""
        if flow <= 0:
            return 0.0
        velocity = formulas.velocity(flow, self.diameter)
        return darcy_loss(self.friction(flow), self.full_length, self.diameter, self.zeta, velocity, formulas.GRAVITY)

    def friction_for(self, flow: float, loss: float) -> float:
        """The λ at which `flow` loses `loss`."""
        velocity_head = formulas.velocity(flow, self.diameter) ** 2 / (2 * formulas.GRAVITY)
        return (loss / velocity_head - self.zeta) * self.diameter / self.full_length

    def head(self, flow: float) -> float:
        return math.copysign(self.loss(abs(flow)), flow)

    def flow_at(self, head: float) -> float:
        if self.one_way and head < 0:
            return 0.0
        loss, high = abs(head), self.diameter**2
        while self.loss(high) < loss:
            high *= 4
        # The root of the loss is nearly linear in the flow, so the search ends in a few steps.
        return math.copysign(root(lambda flow: self.loss(flow) ** 0.5 - loss**0.5, 0.0, high), head)

    def node(self) -> Node:
        return Leaf(self.loss, self.diameter**2, self.one_way, self.limit_flows)


@dataclass(frozen=True, slots=True)
class Lumped(Element):
    """A filter or the like, which loses `rated_loss` at `rated_flow`, and goes as the square of the flow."""

    rated_loss: float
    rated_flow: float
    one_way: bool = field(default=False, kw_only=True)

    def loss(self, flow: float) -> float:
        return formulas.scaled_by_square(self.rated_loss, flow, self.rated_flow)

    def node(self) -> Node:
        return Leaf(self.loss, self.rated_flow, self.one_way)


@dataclass(frozen=True, slots=True)
class Tank(Element):
    """The end of a line, at `static_head` above the supply."""

    static_head: float

    def node(self) -> Node:
        return Chain((), self.static_head)


@dataclass(frozen=True, init=False)
class Group(Element):
    _parts: tuple[Element, ...]

    def __init__(self, *parts: Element) -> None:
        object.__setattr__(self, "_parts", parts)

    @property
    def parts(self) -> tuple[Element, ...]:
        return self._parts


class Series(Group):
    """One flow, heads added. Only the last part may be, or end in, a tank."""

    def node(self) -> Node:
        return Chain([part.node() for part in self.parts])


class Parallel(Group):
    """Branches between the same two nodes: one head loss, flows added."""

    def node(self) -> Node:
        return Bundle([part.node() for part in self.parts])


class Fork(Group):
    """Branches from one node, each to tanks of its own: one head, flows added."""

    def node(self) -> Node:
        return Bundle([part.node() for part in self.parts])
