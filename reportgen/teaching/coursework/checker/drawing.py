"""The curves of the pump and the pipeline as a student may have drawn them, and how precisely each can be read."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cache, partial
from itertools import pairwise
from typing import NamedTuple

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Pipe
from reportgen.hydraulics.pump import Valve
from reportgen.hydraulics.roots import Function, root, spaced
from reportgen.teaching.coursework.checker.error_model import LITRE, LossFormulas, Points

REACH = 1.6  # curves are extended to this multiple of the pump table's largest flow
_POINTS = 5  # on a curve, as the guide asks
_LEAST_POINTS = 3  # a shorter table is taken for an excerpt, not for the points that were drawn
_ORIGIN = ((0.0, 0.0),)
_ROUND_STEPS_END = 1.2  # round steps of flow end at this multiple of the pump table's largest
_TALL_FRAME = 1.4  # a tall frame's height, as a multiple of the pump's highest head
_SPLINE_STEPS, _LOSS_SAMPLES, _PUMP_SAMPLES, _SCAN_STEP = 10, 32, 49, 6  # how finely curves are sampled
_METHOD_ERROR = 0.2  # two drawings by one method differ by this share of their departure from the exact curve
_EXTENSION_ERROR = 0.3  # the same, of what a curve changes by past the end of its table
_EARLIER = 0.75  # a drawn curve may cross the exact one, so its departure is also taken at this share of the flow


class Estimate(NamedTuple):
    """A value and its absolute uncertainty."""

    value: float
    error: float = 0.0


class Interpolation(IntEnum):
    """How a table's points are joined."""

    PCHIP = auto()  # as in the model answer
    FRENCH_CURVE = auto()  # a cubic through the four nearest points
    SEGMENTS = auto()
    SMOOTH = auto()  # Excel's smooth line
    TREND = auto()  # a quadratic trend line
    TREND_FROM_ZERO = auto()  # the same, forced through its first point


TRENDS = Interpolation.TREND, Interpolation.TREND_FROM_ZERO


@dataclass(frozen=True, slots=True)
class Polyline:
    """A piecewise linear function, extended past both ends."""

    xs: Sequence[float]
    ys: Sequence[float]

    @classmethod
    def through(cls, points: Iterable[tuple[float, float]]) -> "Polyline":
        """Join the points. Where x turns back, the later points replace the earlier ones."""
        xs: list[float] = []
        ys: list[float] = []
        for x, y in points:
            while xs and xs[-1] >= x:
                del xs[-1], ys[-1]
            xs.append(x)
            ys.append(y)
        if len(xs) < 2:
            raise ValueError("the points do not advance")
        return cls(xs, ys)

    def __call__(self, x: float) -> float:
        xs, ys = self.xs, self.ys
        right = bisect_right(xs, x, 1, len(xs) - 1)
        left = right - 1
        return ys[left] + (ys[right] - ys[left]) * (x - xs[left]) / (xs[right] - xs[left])


def _catmull_rom(values: Sequence[float]) -> list[float]:
    """Sample one coordinate of a uniform Catmull–Rom spline, which is what Excel draws as a smooth line."""
    padded = [values[0], *values, values[-1]]
    shares = [step / _SPLINE_STEPS for step in range(_SPLINE_STEPS)]
    found = []
    for index, (start, end) in enumerate(pairwise(values)):
        rise = end - start
        leaving, arriving = (end - padded[index]) / 2, (padded[index + 3] - start) / 2
        found += [start + t * (rise + (1 - t) * ((leaving - rise) * (1 - t) - (arriving - rise) * t)) for t in shares]
    return [*found, values[-1]]


def _nearest_cubic(points: Points, x: float) -> float:
    nearest = sorted(points, key=lambda point: abs(point[0] - x))[:4]
    return sum(y * math.prod((x - other) / (at - other) for other, _ in nearest if other != at) for at, y in nearest)


def _trend(points: Points, through_first: bool) -> Function:
    """Fit a parabola by least squares, without NumPy, which takes longer to load than a check does."""
    rows = [(x, x * x, y) for x, y in points]
    means = [sum(column) / len(rows) for column in zip(*rows, strict=True)]
    x_centre, square_centre, y_centre = rows[0] if through_first else means
    offsets = [(x - x_centre, square - square_centre, y - y_centre) for x, square, y in rows]

    def moment(first: int, second: int) -> float:
        return sum(row[first] * row[second] for row in offsets)

    determinant = moment(0, 0) * moment(1, 1) - moment(0, 1) ** 2
    linear = (moment(0, 2) * moment(1, 1) - moment(1, 2) * moment(0, 1)) / determinant
    quadratic = (moment(1, 2) * moment(0, 0) - moment(0, 2) * moment(0, 1)) / determinant
    return lambda x: y_centre + linear * (x - x_centre) + quadratic * (x * x - square_centre)


def _interpolate(points: Points, how: Interpolation) -> Function:
    if how is Interpolation.SEGMENTS or len(points) < 3:
        return Polyline.through(points)
    if how is Interpolation.FRENCH_CURVE:
        return partial(_nearest_cubic, points)
    if how in TRENDS:
        return _trend(points, through_first=how is Interpolation.TREND_FROM_ZERO)
    xs, ys = zip(*points, strict=True)
    if how is Interpolation.SMOOTH:
        return Polyline.through(zip(_catmull_rom(xs), _catmull_rom(ys), strict=True))
    return Pchip(xs, ys)


class PumpCurve:
    """The pump's head or efficiency against the flow. `at` gives the bare value, and a call gives an `Estimate`."""

    def __init__(self, table: Pchip, how: Interpolation) -> None:
        self._exact = table
        self.flows = tuple(flow / LITRE for flow in table.xs)
        self.at = _interpolate(tuple(zip(self.flows, table.ys, strict=True)), how)

    def __call__(self, flow: float) -> Estimate:
        end = self.flows[-1]
        if not 0 <= flow <= REACH * end:
            raise ValueError("the flow is outside the drawing")
        value = self.at(flow)
        error = _METHOD_ERROR * abs(value - self._exact(flow * LITRE))
        return Estimate(value, error + (_EXTENSION_ERROR * abs(value - self.at(end)) if flow > end else 0.0))


class DrawnPump:
    """The pump's two curves and its overflow valve, as drawn."""

    def __init__(self, head: Pchip, efficiency: Pchip, valve: Valve | None, how: Interpolation) -> None:
        self.head, self.efficiency, self._valve = PumpCurve(head, how), PumpCurve(efficiency, how), valve
        self.largest_flow, self.highest_head = self.head.flows[-1], max(head.ys)
        self._samples = spaced(0.0, REACH * self.largest_flow, _PUMP_SAMPLES)
        self.own_flow = cache(self._own_flow)

    def valve_flow(self, head: float) -> float:
        if self._valve is None:
            raise ValueError("the variant has no valve")
        return self._valve.flow_at(head) / LITRE

    def _own_flow(self, sign: int) -> Polyline:
        """Return the pump's flow against the pipeline's. The valve's flow is taken off (-1) or, wrongly, added (1)."""
        return Polyline.through((flow + sign * self.valve_flow(self.head.at(flow)), flow) for flow in self._samples)

    def crossing(self, gap: Function) -> float:
        """Return the largest flow at which `gap` falls through zero."""
        flows = self._samples[::-_SCAN_STEP]
        if gap(flows[0]) <= 0:
            for high, low in pairwise(flows):
                if gap(low) > 0:
                    return root(gap, low, high)
        raise ValueError("the curves do not cross")


class Flows(IntEnum):
    """At which flows the sections' losses are tabulated."""

    PUMP_TABLE = auto()
    EQUAL = auto()  # five equal steps, up to the pump's largest flow
    EQUAL_WITH_ZERO = auto()  # zero is one of the five
    EQUAL_AND_ROUND = auto()  # round steps, which end past the pump's table
    SUITED = auto()  # each branch's own, up to a loss equal to the pump's highest head


class Levels(IntEnum):
    """At which losses the parallel branches' flows are added."""

    EVERYWHERE = auto()
    UP_TO_PUMP = auto()  # five, up to the pump's highest head
    ABOVE_PUMP = auto()  # five, up to the top of a tall frame
    UP_TO_TABLES = auto()  # five, as far as both branches are drawn


class DrawingMethod(NamedTuple):
    """One way to draw the pipeline's curves."""

    flows: Flows
    interpolation: Interpolation | None  # None for the formulas' exact curves
    levels: Levels = Levels.EVERYWHERE
    redrawn: bool = False  # the total is read at section 1's flows, and those points are joined again
    rounded: bool = False  # λ is rounded in the tables
    with_origin: bool = True  # (0, 0) is one of the points
    own_losses: bool = True  # the student's tables are used where they are given


EXACT = DrawingMethod(Flows.EQUAL, None)


def are_complete(tables: tuple[Points, ...]) -> bool:
    """True if the student's tables give the points of all three sections' curves."""
    return all(len(table) >= _LEAST_POINTS for table in tables)


def drawing_methods(tables: tuple[Points, ...]) -> Iterator[DrawingMethod]:
    """Yield the methods to try. Complete tables fix the flows, so then one choice of `Flows` stands for all."""
    yield EXACT
    for flows in [Flows.EQUAL] if are_complete(tables) else Flows:
        yield DrawingMethod(flows, Interpolation.PCHIP)
        for how in (Interpolation.SEGMENTS, Interpolation.SMOOTH):
            for levels in Levels:
                yield DrawingMethod(flows, how, levels)
                yield DrawingMethod(flows, how, levels, redrawn=True)
        # A trend line magnifies the rounding of λ at flows far above the frame.
        yield DrawingMethod(flows, Interpolation.TREND)
        yield DrawingMethod(flows, Interpolation.TREND, rounded=True)
        yield DrawingMethod(flows, Interpolation.TREND, rounded=True, with_origin=False)
        yield DrawingMethod(flows, Interpolation.TREND, Levels.UP_TO_PUMP, redrawn=True, rounded=True)
        yield DrawingMethod(flows, Interpolation.TREND_FROM_ZERO, rounded=True)


class LossCurves(NamedTuple):
    """The pipeline's curves by one drawing method. All but `branch_flows` give a loss at the whole flow."""

    suction: Function
    branch_flows: Sequence[Function]  # each branch's flow at a loss
    pressure_side: Function
    total: Function


def _steps(top: float, count: int = _POINTS) -> list[float]:
    return [top * step / count for step in range(1, count + 1)]


@dataclass
class PipelinePlotter:
    """Draws one pipeline by any method, and remembers what it has drawn."""

    pipes: tuple[Pipe, ...]
    tables: tuple[Points, ...]  # the student's own losses
    formulas: LossFormulas
    in_series: tuple[int, ...]  # the indexes of the branches that a slip has put in series
    pump_flows: tuple[float, ...]
    pump_head: float  # the highest

    def __post_init__(self) -> None:
        self.draw = cache(self._draw)
        self._curves = cache(self._section_curves)
        self._points = cache(self._tabulate)

    def _loss(self, index: int, rounded: bool = False) -> Function:
        """Return a section's loss by the formulas, scaled to pass through the student's own points, if any."""
        by_formulas = partial(self.formulas.loss_at, self.pipes[index])
        if not self.tables[index]:
            return partial(by_formulas, rounded=rounded)
        ratios = [(flow, loss / by_formulas(flow)) for flow, loss in self.tables[index]]
        (_, first), (end, last) = ratios[0], ratios[-1]
        ratio = Polyline.through([(0.0, first), *ratios, (2 * end, last)])
        return lambda flow: by_formulas(flow) * ratio(flow)

    def _flows(self, index: int, choice: Flows) -> list[float]:
        table, top = self.tables[index], self.pump_flows[-1]
        if len(table) >= _LEAST_POINTS:
            return [flow for flow, _ in table]
        if choice is Flows.PUMP_TABLE:
            return [flow for flow in self.pump_flows if flow > 0]
        if choice is Flows.SUITED:
            _, exact_flow = self._curves(EXACT)[index]
            return _steps(min(top, exact_flow(self.pump_head)))
        if choice is Flows.EQUAL_WITH_ZERO:
            return _steps(top, _POINTS - 1)
        return _steps(top * _ROUND_STEPS_END if choice is Flows.EQUAL_AND_ROUND else top)

    def _tabulate(self, index: int, choice: Flows, rounded: bool) -> Points:
        loss = self._loss(index, rounded)
        return tuple((flow, loss(flow)) for flow in self._flows(index, choice))

    def _section_curves(self, method: DrawingMethod) -> list[tuple[Polyline, Polyline]]:
        """Return each section's loss against the flow, and the inverse of that."""
        curves = []
        for index in range(len(self.pipes)):
            if method.interpolation is None:
                loss = self._loss(index)
            else:
                points = self._points(index, method.flows, method.rounded)
                loss = _interpolate(_ORIGIN + points if method.with_origin else points, method.interpolation)
            if not isinstance(loss, Polyline):  # sample it, more densely at the small flows of a narrow branch
                flows = [REACH * self.pump_flows[-1] * (n / _LOSS_SAMPLES) ** 2 for n in range(_LOSS_SAMPLES + 1)]
                loss = Polyline.through(zip(flows, map(loss, flows), strict=True))
            curves.append((loss, Polyline.through(zip(loss.ys, loss.xs, strict=True))))
        return curves

    def _in_parallel(self, second: Polyline, third: Polyline, method: DrawingMethod) -> Function:
        """Return the branches' common loss against their total flow, given each one's flow against its loss."""

        def point(loss: float) -> tuple[float, float]:
            return max(second(loss), 0.0) + max(third(loss), 0.0), loss

        if method.interpolation is None or method.levels is Levels.EVERYWHERE:
            return Polyline.through(map(point, sorted({*second.xs, *third.xs})))
        top = self.pump_head * (_TALL_FRAME if method.levels is Levels.ABOVE_PUMP else 1)
        if method.levels is Levels.UP_TO_TABLES:
            top = min(self._points(index, method.flows, method.rounded)[-1][1] for index in (1, 2))
        return _interpolate((*_ORIGIN, *map(point, _steps(top))), method.interpolation)

    def _draw(self, method: DrawingMethod) -> LossCurves:
        if method.interpolation and method.redrawn:
            first = self.draw(method._replace(redrawn=False))
            points = tuple((flow, first.total(flow)) for flow in (0.0, *self._flows(0, method.flows)))
            return first._replace(total=_interpolate(points, method.interpolation))
        curves = self._curves(method._replace(levels=Levels.EVERYWHERE))
        (suction, _), (_, second), (_, third) = curves

        def in_series(flow: float) -> float:
            return sum(curves[index][0](flow) for index in self.in_series)

        both = in_series if self.in_series else self._in_parallel(second, third, method)
        return LossCurves(suction, (second, third), both, lambda flow: suction(flow) + both(flow))


class DrawnPipeline(NamedTuple):
    """The pipeline's curves as drawn, read with an error that grows with their distance from the exact ones."""

    drawn: LossCurves
    exact: LossCurves
    arithmetic_error: float  # as a share of a loss

    def loss(self, flow: float) -> Estimate:
        drawn, exact, earlier = self.drawn.total, self.exact.total, _EARLIER * flow
        value = drawn(flow)
        departure = 0.0 if drawn is exact else max(abs(value - exact(flow)), abs(drawn(earlier) - exact(earlier)))
        return Estimate(value, self.arithmetic_error * abs(value) + _METHOD_ERROR * departure)

    def branch_flow(self, index: int, loss: float) -> Estimate:
        value = max(self.drawn.branch_flows[index](loss), 0.0)
        return Estimate(value, _METHOD_ERROR * abs(value - self.exact.branch_flows[index](loss)))
