"""A pump given by its table, an overflow valve, and where a pump meets a load."""

from dataclasses import dataclass
from enum import Enum, auto
from itertools import pairwise
from typing import Protocol

from reportgen.hydraulics import formulas
from reportgen.hydraulics.curves import Pchip, Polynomial
from reportgen.hydraulics.roots import Function, argmax, root, spaced

EXTRAPOLATION = 0.25  # how far past its table a pump's curves may be continued, as a share of the flow


class Missing(Enum):
    """Why a point does not exist."""

    PAST_TABLE = auto()
    TOO_WEAK = auto()
    FLOW_RAISED = auto()
    VALVE_TAKES_ALL = auto()
    NO_HEAD = auto()


class Characteristic(Protocol):
    """The head curve of a pump, or of several that work together."""

    @property
    def head(self) -> Function: ...

    @property
    def flows(self) -> tuple[float, ...]:
        """Rising flows, between which the curve only rises or only falls."""

    @property
    def span(self) -> tuple[float, float]: ...

    def covers(self, flow: float) -> bool: ...


@dataclass(frozen=True, slots=True)
class Pump:
    """Head, m, and efficiency, a fraction, against flow, m³/s."""

    head: Pchip
    efficiency: Pchip
    extrapolate: bool = False

    @property
    def flows(self) -> tuple[float, ...]:
        """The flows of the table."""
        return self.head.xs

    @property
    def span(self) -> tuple[float, float]:
        """The least and the largest flow at which the curves may be read."""
        margin = EXTRAPOLATION if self.extrapolate and not isinstance(self.head, Polynomial) else 0.0
        return self.flows[0] * (1 - margin), self.flows[-1] * (1 + margin)

    def in_table(self, flow: float) -> bool:
        return self.flows[0] <= flow <= self.flows[-1]

    def covers(self, flow: float) -> bool:
        """Whether the curves may be read at `flow`, and give a head and an efficiency there."""
        low, high = self.span
        return low <= flow <= high and self.head(flow) > 0 and 0 < self.efficiency(flow) <= 1


@dataclass(frozen=True, slots=True)
class Valve:
    """An overflow valve: the straight line through two points, shut below the first head."""

    flows: tuple[float, float]
    heads: tuple[float, float]

    def flow_at(self, head: float) -> float:
        return formulas.line_through(head, *self.heads, *self.flows) if head > self.heads[0] else 0.0


@dataclass(frozen=True, slots=True)
class Intersection:
    """Where a pump's curve crosses a load's.

    `flow` is the stable crossing at the largest flow, `others` are the remaining crossings, and
    `closest` is the flow at which the pump's head is the highest above, or the least below, the load's.
    """

    flow: float | Missing
    others: tuple[float, ...]
    closest: float


def intersect(pump: Characteristic, load: Function) -> Intersection:
    """Cross the pump's curve with the head that a load needs.

    The load must not fall where the pump's head does. There the gap between the two only narrows,
    and a stretch's ends tell whether it holds a crossing. A rising stretch is searched for its largest gap.
    """

    def gap(flow: float) -> float:
        return pump.head(flow) - load(flow)

    knots = sorted({*pump.flows, *pump.span})
    gaps = {flow: gap(flow) for flow in knots}
    for low, high in pairwise(knots):
        rise = pump.head(high) - pump.head(low)
        stays_above = gaps[low] > 0 and gaps[high] > rise
        stays_below = max(gaps[low] + rise, gaps[high]) < 0 < max(gaps.values())  # or else `closest` may lie here
        if rise > 0 and not (stays_above or stays_below):
            grid = spaced(low, high, 13)
            gaps.update((flow, gap(flow)) for flow in grid[1:-1])
            best = max(range(len(grid)), key=lambda index: gaps[grid[index]])
            top = argmax(gap, grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)])
            gaps[top] = gap(top)
    flows = sorted(gaps)
    closest = max(flows, key=gaps.__getitem__)
    crossings = [root(gap, low, high) for low, high in pairwise(flows) if (gaps[low] > 0) != (gaps[high] > 0)]
    if gaps[flows[-1]] > 0:
        return Intersection(Missing.PAST_TABLE, tuple(crossings), closest)
    if not crossings:
        return Intersection(Missing.TOO_WEAK, (), closest)
    return Intersection(
        crossings[-1] if pump.covers(crossings[-1]) else Missing.PAST_TABLE, tuple(crossings[:-1]), closest
    )
