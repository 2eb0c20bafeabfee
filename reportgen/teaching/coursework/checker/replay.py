"""The calculation replayed on one drawing, each step from the student's own earlier values."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from reportgen.teaching.coursework.checker.drawing import (
    EFFICIENCY_STEP,
    FLOW_STEP,
    HEAD_STEP,
    Estimate,
    Losses,
    Machine,
)
from reportgen.teaching.coursework.checker.rounding import rounding
from reportgen.teaching.coursework.slips import Causes
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework.task import Coursework

Curve = Callable[[float], Estimate]
Way = Callable[["Replay"], Estimate]
CANNOT = ArithmeticError, ValueError  # what a step raises where its point does not exist
_CLOSELY = 1 / 3  # of a tolerance: what is left to the pencil once the drawing is known
_CLOSELY_FOR_POWER = 1 / 5  # a power is only arithmetic
_MOST_ROUNDING = 0.25  # of a flow: a smaller one was not read to the usual step
_TINY = 1e-30


class Miss(NamedTuple):
    """How far a value stands from what a replay gives: in errors of reading, and in tolerances."""

    closely: float
    loosely: float
    expected: float
    reading_error: float


NOWHERE = Miss(math.inf, math.inf, 0.0, math.inf)


def _last_digit(key: str, given: float) -> float:
    return 0.0 if key == "n_x" else rounding(given)  # a speed's final zeros are true figures


def _flow_error(flow: Estimate) -> float:
    return flow.slack + min(FLOW_STEP / 2, _MOST_ROUNDING * abs(flow.value)) + _TINY


@dataclass(slots=True)
class Replay:
    """`values` are the student's. `ways` lead to each value from earlier ones; the first is the usual one.

    `scale` and `shift` bend the curve of the needed head.
    """

    task: Coursework
    values: Mapping[str, float]
    tolerances: Tolerances
    causes: Causes
    ways: Mapping[str, tuple[Way, ...]]
    machine: Machine
    losses: Losses
    scale: float = 1.0
    shift: float = 0.0
    _derived: dict[str, Estimate] = field(default_factory=dict, init=False)

    def __getitem__(self, key: str) -> Estimate:
        """The student's value, or the one that follows from their others."""
        if key in self.values:
            return Estimate(self.values[key])
        if key not in self._derived:
            value, slack = self.ways[key][0](self)
            pencil = _CLOSELY * self.tolerances.graph * abs(value) if slack else 0.0
            self._derived[key] = Estimate(value, math.hypot(slack, pencil))
        return self._derived[key]

    def get(self, key: str) -> float | None:
        try:
            return self[key].value
        except CANNOT:
            return None

    def needed(self, flow: float) -> Estimate:
        loss, static = self.losses.total(flow), self["H_st"]
        return Estimate(static.value + self.shift + self.scale * loss.value, self.scale * loss.slack)

    def read(self, curve: Curve, flow: Estimate, step: float = HEAD_STEP) -> Estimate:
        """A curve's value at a flow, which was itself read only so closely."""
        value, slack = curve(flow.value)
        return Estimate(value, slack + abs(curve(flow.value - _flow_error(flow)).value - value) + step / 2)

    def efficiency(self, flow: Estimate) -> Estimate:
        return self.read(self.machine.efficiency, flow, EFFICIENCY_STEP)

    def crossing(self, supply: Curve, demand: Curve, key: str = "") -> Estimate:
        """Where two curves meet. If the student gave that flow as `key`, one step of Newton's from it tells enough."""
        if key in self.values:
            flow = self.values[key]
        else:
            flow = self.machine.crossing(lambda flow: supply(flow).value - demand(flow).value)
        error = _flow_error(Estimate(flow))
        given, needed = supply(flow), demand(flow)
        gap = given.value - needed.value
        slope = (supply(flow - error).value - demand(flow - error).value - gap) / error
        if slope <= 0:
            raise ValueError("no stable crossing is near")
        return Estimate(flow + gap / slope, error + math.hypot(given.slack, needed.slack) / slope)

    def worked(self, formula: Callable[..., float], *operands: Estimate) -> Estimate:
        """A formula's value, with the slack that it gathers from its operands."""
        numbers = [operand.value for operand in operands]
        value, squares = formula(*numbers), 0.0
        for index, (number, slack) in enumerate(operands):
            if slack:
                squares += (formula(*numbers[:index], number + slack, *numbers[index + 1 :]) - value) ** 2
        return Estimate(value, math.sqrt(squares))

    def misses(self, key: str) -> Iterator[Miss]:
        """One for each way to a value."""
        given = self.values[key]
        share = _CLOSELY_FOR_POWER if key[0] == "N" else _CLOSELY
        for way in self.ways[key]:
            try:
                value, slack = way(self)
            except CANNOT:
                continue
            tolerance = self.tolerances.allowed(key, value, self.get)
            error = (slack or _last_digit(key, given)) + share * tolerance + _TINY
            off = abs(given - value)
            yield Miss(off / error, off / max(error, tolerance), value, error)

    def miss(self, key: str) -> Miss:
        return min(self.misses(key), default=NOWHERE)
