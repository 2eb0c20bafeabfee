"""One sheet of graph paper: the pump, the valve and the pipeline as drawn, and how closely each can be read.

Flows are in l/s. Every curve gives an `Estimate`, whose slack is what two drawings in one manner may differ by.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pump import Valve
from reportgen.hydraulics.roots import Function, root, spaced
from reportgen.teaching.coursework.checker.lines import Join, Polyline, joined
from reportgen.teaching.coursework.checker.losses import LITRE
from reportgen.teaching.coursework.checker.pipeline import REACH, Frame, Pipeline

FLOW_STEP, HEAD_STEP, EFFICIENCY_STEP = 0.1, 0.5, 0.01  # to which a drawing is read
_MANNER_SPREAD = 0.2  # of a drawing's departure from the exact curve
_DRAWN_ON_SPREAD = 0.3  # of what a curve changes by past its table
_EARLIER = 0.75  # a drawn curve may touch the exact one by chance, so its departure is also taken at this share
_SAMPLES, _SCAN_STEP = 49, 6


class Estimate(NamedTuple):
    value: float
    slack: float = 0.0


@dataclass(frozen=True)
class PumpCurve:
    """Head or efficiency, from the pump's table."""

    table: Pchip
    join: Join

    @cached_property
    def at(self) -> Function:
        points = tuple((flow / LITRE, value) for flow, value in zip(self.table.xs, self.table.ys, strict=True))
        return joined(points, self.join)

    def __call__(self, flow: float) -> Estimate:
        end = self.table.xs[-1] / LITRE
        if not 0 <= flow <= REACH * end:
            raise ValueError("the flow is off the sheet")
        value = self.at(flow)
        slack = _MANNER_SPREAD * abs(value - self.table(flow * LITRE))
        return Estimate(value, slack + (_DRAWN_ON_SPREAD * abs(value - self.at(end)) if flow > end else 0.0))


@dataclass(frozen=True)
class Machine:
    """The pump with its valve."""

    head: PumpCurve
    efficiency: PumpCurve
    valve: Valve

    @cached_property
    def frame(self) -> Frame:
        return Frame(tuple(flow / LITRE for flow in self.head.table.xs), max(self.head.table.ys))

    @cached_property
    def _flows(self) -> list[float]:
        return spaced(0.0, REACH * self.frame.flows[-1], _SAMPLES)

    def spill(self, head: float) -> float:
        return self.valve.flow_at(head) / LITRE

    def _whole_flow(self, sign: int) -> Polyline:
        return Polyline.through((flow + sign * self.spill(self.head.at(flow)), flow) for flow in self._flows)

    @cached_property
    def less_valve(self) -> Polyline:
        """The pump's own flow against what is left after the valve."""
        return self._whole_flow(-1)

    @cached_property
    def plus_valve(self) -> Polyline:
        """The same, where the valve's flow was added by a slip."""
        return self._whole_flow(1)

    def crossing(self, gap: Function) -> float:
        """The largest flow at which `gap` falls through zero."""
        flows = self._flows[::-_SCAN_STEP]
        if gap(flows[0]) <= 0:
            for high, low in pairwise(flows):
                if gap(low) > 0:
                    return root(gap, low, high)
        raise ValueError("the curves do not cross")


@lru_cache(maxsize=1024)
def machine(head: Pchip, efficiency: Pchip, valve: Valve, join: Join) -> Machine:
    return Machine(PumpCurve(head, join), PumpCurve(efficiency, join), valve)


class Losses(NamedTuple):
    """The pipeline as drawn and as it is. `doubt` is the share of a loss that the arithmetic leaves open."""

    drawn: Pipeline
    exact: Pipeline
    doubt: float

    def total(self, flow: float) -> Estimate:
        drawn, exact, earlier = self.drawn.total, self.exact.total, _EARLIER * flow
        value = drawn(flow)
        departure = 0.0 if drawn is exact else max(abs(value - exact(flow)), abs(drawn(earlier) - exact(earlier)))
        return Estimate(value, self.doubt * abs(value) + _MANNER_SPREAD * departure)

    def branch(self, index: int, loss: float) -> Estimate:
        value = max(self.drawn.flows[index](loss), 0.0)
        return Estimate(value, _MANNER_SPREAD * abs(value - self.exact.flows[index](loss)))
