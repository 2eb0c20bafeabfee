"""Pipes, and the system that they make."""

from dataclasses import dataclass, field

from reportgen.hydraulics import formulas
from reportgen.hydraulics.friction import Law, by_zone
from reportgen.hydraulics.roots import root


@dataclass(frozen=True, slots=True)
class Pipe:
    """A straight run with local losses; `zeta` is the sum of their coefficients."""

    length: float
    diameter: float
    roughness: float
    zeta: float
    viscosity: float
    law: Law = field(default=Law.ALTSHUL, kw_only=True)

    def reynolds(self, flow: float) -> float:
        return formulas.reynolds_number(flow, self.viscosity, self.diameter)

    def friction(self, flow: float) -> float:
        if self.law is Law.ZONES:
            return by_zone(self.reynolds(flow), self.diameter, self.roughness)
        return formulas.altshul(self.roughness, self.diameter, self.reynolds(flow))

    def is_at_a_jump(self, flow: float) -> bool:
        """Whether the flow lies on a limit between two zones, where λ has no one value."""
        if self.law is not Law.ZONES or flow <= 0:
            return False
        return abs(self.friction(flow * (1 + 1e-7)) / self.friction(flow * (1 - 1e-7)) - 1) > 1e-4

    def loss(self, flow: float) -> float:
        """Head lost, m, at `flow` m³/s."""
        if flow <= 0:
            return 0.0
        return formulas.head_loss(self.friction(flow), self.length, self.diameter, self.zeta, flow)

    def flow_at(self, loss: float) -> float:
        """Flow, m³/s, that loses `loss` metres."""
        if loss <= 0:
            return 0.0
        high = self.diameter**2
        while self.loss(high) < loss:
            high *= 4
        # The root of the loss is nearly linear in the flow, so the search ends in a few steps.
        return root(lambda flow: self.loss(flow) ** 0.5 - loss**0.5, 0.0, high)


@dataclass(frozen=True, slots=True)
class Parallel:
    """Two branches between the same two nodes: one head loss, flows added."""

    first: Pipe
    second: Pipe

    def split(self, flow: float) -> tuple[float, float]:
        """The flows in the branches."""
        if flow <= 0:
            return 0.0, 0.0
        share = root(lambda part: self.first.loss(part) ** 0.5 - self.second.loss(flow - part) ** 0.5, 0.0, flow)
        return share, flow - share

    def loss(self, flow: float) -> float:
        first, second = self.split(flow)
        by_first = self.second.is_at_a_jump(second) or (first >= second and not self.first.is_at_a_jump(first))
        return self.first.loss(first) if by_first else self.second.loss(second)


@dataclass(frozen=True, slots=True)
class System:
    """A suction line followed by two parallel branches, working against a static head."""

    static_head: float
    suction: Pipe
    branches: Parallel

    @property
    def pipes(self) -> tuple[Pipe, Pipe, Pipe]:
        return self.suction, self.branches.first, self.branches.second

    def flows(self, flow: float) -> tuple[float, float, float]:
        """The flow in each of `pipes`."""
        return flow, *self.branches.split(flow)

    def loss(self, flow: float) -> float:
        return self.suction.loss(flow) + self.branches.loss(flow)

    def head(self, flow: float) -> float:
        """The head that the system needs to pass `flow`."""
        return self.static_head + self.loss(flow)
