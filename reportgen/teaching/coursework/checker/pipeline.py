"""The pipeline's curves as a student may have drawn them. Flows are in l/s."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from functools import cache, lru_cache
from typing import NamedTuple

from reportgen.hydraulics.pipes import Pipe
from reportgen.hydraulics.roots import Function
from reportgen.teaching.coursework.checker.lines import Join, Points, Polyline, joined
from reportgen.teaching.coursework.checker.losses import Working

POINTS = 5  # on a curve, as the guide asks
REACH = 1.6  # how far the curves are drawn on, in lengths of the pump's table
_LEAST_POINTS = 3  # a shorter table is only an excerpt of the student's
_SAMPLES = 32
_PAST_THE_TABLE = 1.2
_ROOMY_FRAME = 1.4  # in the pump's highest heads
_KEPT_SHEETS = 64
_ORIGIN = ((0.0, 0.0),)


class Flows(IntEnum):
    """Which flows the sections' tables take."""

    PUMP_TABLE = auto()
    EQUAL = auto()
    EQUAL_WITH_ZERO = auto()  # zero is one of the five
    EQUAL_AND_ROUND = auto()  # round steps end past the pump's table
    SUITED = auto()  # each branch's own, up to the pump's highest head


class Levels(IntEnum):
    """At which losses the branches' flows are added."""

    EVERYWHERE = auto()
    UP_TO_PUMP = auto()  # five, up to the pump's highest head
    ABOVE_PUMP = auto()  # five, up to the top of a roomy frame
    UP_TO_TABLES = auto()  # five, as far as both branches are drawn


class Manner(NamedTuple):
    """One way to draw. With `redrawn`, the total is found at section 1's flows, and those points are joined anew.

    `join` is None for the formulas' own curves. `own` takes the student's losses, where they gave them.
    """

    flows: Flows
    join: Join | None
    levels: Levels = Levels.EVERYWHERE
    redrawn: bool = False
    rounded: bool = False
    zero: bool = True
    own: bool = True

    @property
    def is_plain(self) -> bool:
        return self.levels is Levels.EVERYWHERE and not self.rounded


EXACT = Manner(Flows.EQUAL, None)


def _manners(flows: Flows) -> Iterator[Manner]:
    yield Manner(flows, Join.CAREFUL)
    for join in (Join.SEGMENTS, Join.SMOOTH):
        for levels in Levels:
            yield Manner(flows, join, levels)
            yield Manner(flows, join, levels, redrawn=True)
    # A trend line magnifies the rounding of λ at flows far above the frame.
    yield Manner(flows, Join.TREND)
    yield Manner(flows, Join.TREND, rounded=True)
    yield Manner(flows, Join.TREND, rounded=True, zero=False)
    yield Manner(flows, Join.TREND, Levels.UP_TO_PUMP, redrawn=True, rounded=True)
    yield Manner(flows, Join.TREND_FROM_ZERO, rounded=True)


def are_complete(tables: tuple[Points, ...]) -> bool:
    """Whether the student's tables of losses give the points of all three curves."""
    return all(len(table) >= _LEAST_POINTS for table in tables)


def manners(tables: tuple[Points, ...]) -> list[Manner]:
    """All the ways to draw that the student's tables of losses leave open."""
    choices = [Flows.EQUAL] if are_complete(tables) else list(Flows)
    return [EXACT, *(manner for flows in choices for manner in _manners(flows))]


class Frame(NamedTuple):
    """What the pump sets for a drawing: its table's flows, and its highest head."""

    flows: tuple[float, ...]
    head: float


class PipeSize(NamedTuple):
    """A pipe, how its losses are worked, and the student's own losses at positive flows."""

    pipe: Pipe
    working: Working
    table: Points


@dataclass(frozen=True, slots=True)
class Pipeline:
    """`flows` give each branch's flow at a loss; `pressure_side` and `total` give losses at the whole flow."""

    suction: Function
    flows: tuple[Function, Function]
    pressure_side: Function
    total: Function


class _Curve(NamedTuple):
    """A section's loss against the flow, and the other way about."""

    loss: Polyline
    flow: Polyline


def _sampled(curve: Function, frame: Frame) -> Polyline:
    """More densely at small flows, where a narrow branch works."""
    if isinstance(curve, Polyline):
        return curve
    flows = (REACH * frame.flows[-1] * (step / _SAMPLES) ** 2 for step in range(_SAMPLES + 1))
    return Polyline.through((flow, curve(flow)) for flow in flows)


def _loss(section: PipeSize, rounded: bool = False) -> Function:
    """The formulas' curve, bent to pass through the student's own points."""
    pipe, working, table = section
    if not table:
        return lambda flow: working.whole(pipe, flow, rounded)
    ratios = [(flow, loss / working.whole(pipe, flow)) for flow, loss in table]
    (_, first), (end, last) = ratios[0], ratios[-1]
    ratio = Polyline.through([(0.0, first), *ratios, (2 * end, last)])
    return lambda flow: working.whole(pipe, flow) * ratio(flow)


def _steps(top: float, count: int = POINTS) -> list[float]:
    return [top * step / count for step in range(1, count + 1)]


def _parallel(second: Polyline, third: Polyline, manner: Manner, top: float) -> Function:
    """The two branches' loss against their whole flow, from each one's flow against its loss."""

    def both(loss: float) -> tuple[float, float]:
        return max(second(loss), 0.0) + max(third(loss), 0.0), loss

    if manner.join is None or manner.levels is Levels.EVERYWHERE:
        return Polyline.through(map(both, sorted({*second.xs, *third.xs})))
    return joined((*_ORIGIN, *map(both, _steps(top))), manner.join)


class Sheet:
    """One pipeline in any manner. `in_series` are the indexes of the branches that a slip has put in one line."""

    def __init__(self, sections: tuple[PipeSize, ...], frame: Frame, in_series: tuple[int, ...]) -> None:
        self._sections, self._frame, self._in_series = sections, frame, in_series
        self.drawn = cache(self._draw)
        self._curves = cache(self._join_the_points)
        self._points = cache(self._table)

    def _flows(self, index: int, choice: Flows) -> list[float]:
        table, top = self._sections[index].table, self._frame.flows[-1]
        if len(table) >= _LEAST_POINTS:
            return [flow for flow, _ in table]
        if choice is Flows.PUMP_TABLE:
            return [flow for flow in self._frame.flows if flow > 0]
        if choice is Flows.SUITED:
            return _steps(min(top, self._curves(EXACT)[index].flow(self._frame.head)))
        if choice is Flows.EQUAL_WITH_ZERO:
            return _steps(top, POINTS - 1)
        return _steps(top * _PAST_THE_TABLE if choice is Flows.EQUAL_AND_ROUND else top)

    def _table(self, index: int, choice: Flows, rounded: bool) -> Points:
        loss = _loss(self._sections[index], rounded)
        return tuple((flow, loss(flow)) for flow in self._flows(index, choice))

    def _join_the_points(self, manner: Manner) -> list[_Curve]:
        curves = []
        for index, section in enumerate(self._sections):
            if manner.join is None:
                curve = _loss(section)
            else:
                curve = joined(_ORIGIN * manner.zero + self._points(index, manner.flows, manner.rounded), manner.join)
            line = _sampled(curve, self._frame)
            curves.append(_Curve(line, line.inverse()))
        return curves

    def _highest_level(self, manner: Manner) -> float:
        if manner.levels is Levels.UP_TO_TABLES:
            return min(self._points(index, manner.flows, manner.rounded)[-1][1] for index in (1, 2))
        return self._frame.head * (_ROOMY_FRAME if manner.levels is Levels.ABOVE_PUMP else 1)

    def _redrawn(self, plain: Pipeline, choice: Flows, join: Join) -> Pipeline:
        points = tuple((flow, plain.total(flow)) for flow in (0.0, *self._flows(0, choice)))
        return replace(plain, total=joined(points, join))

    def _draw(self, manner: Manner) -> Pipeline:
        if manner.join and manner.redrawn:
            return self._redrawn(self.drawn(manner._replace(redrawn=False)), manner.flows, manner.join)
        curves = self._curves(manner._replace(levels=Levels.EVERYWHERE))
        suction, second, third = curves[0].loss, curves[1].flow, curves[2].flow

        def in_one_line(flow: float) -> float:
            return sum(curves[index].loss(flow) for index in self._in_series)

        both = in_one_line if self._in_series else _parallel(second, third, manner, self._highest_level(manner))
        return Pipeline(suction, (second, third), both, lambda flow: suction(flow) + both(flow))


sheet = lru_cache(maxsize=_KEPT_SHEETS)(Sheet)  # students of one variant who give no tables share their curves
