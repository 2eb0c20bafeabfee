"""Tests that tell a fault from noise: outliers, a mistyped flow, a wrong shape of curve, the end of a control law.

Six readings say little about their own scatter. So the t-test starts from a prior, the scatter that is usual on a
teaching rig, and the readings update it. Readings far cleaner than that are also tested by their own scatter alone.
An `alpha` is a significance level: the probability that noise alone gives the finding.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from reportgen.stats.fitting import CUBIC, LEVEL, LINE, PARABOLA, XY, Fit, distinct_flows, fit
from reportgen.stats.uncertainty import Resolution

_PRIOR_SCATTER = 0.025  # the relative standard deviation of a flow, a head or a power
_PRIOR_WEIGHT = 6  # the prior counts as so many readings
_MAX_POOLED_VARIANCE = 4  # in prior variances: a noisier sample has outliers of its own
_OWN_SCATTER_PENALTY = 10  # the test by the readings' own scatter gets a tenth of alpha
_MIN_OUTLIER_DIVISIONS = 2.2
_MIN_OUTLIER_SHARE = 0.05  # of the largest value
_READINGS_PER_OUTLIER = 4  # at most one reading in so many is an outlier
_MISTYPED_FLOW_ODDS = 10
_FLOW_ORDER_TOLERANCE = 0.12  # of the larger of two flows: noise may put them so far out of order
_MIN_ORDERED_READINGS = 4
_MIN_CONTROLLED_READINGS = 3
_MIN_FALL_DIVISIONS = 1.6
_MAX_RISE_IN_A_FALL = 1.5  # divisions
_AKAIKE_PENALTY = 2  # for each term
_ALPHA_CONTROLLED_OUTLIER = 0.02
_ALPHA_END_OUTLIER = 0.001
_ALPHA_FALL = 0.012
_ALPHA_START_OF_FALL = 0.03
_ALPHA_SHAPE = 0.002
_ALPHA_COMMON_CURVE = 0.02


class Residual(NamedTuple):
    """A reading's height above a curve, and its one-sided p-value."""

    value: float
    p: float


def _t_tail(ratio: float, freedom: int) -> float:
    """The one-sided p-value of Student's t."""
    from scipy.special import stdtr

    return float(stdtr(freedom, -abs(ratio)))


def _variance(squares: float, freedom: int) -> float:
    """A reading's variance, in prior variances. The prior is dropped where enough readings show a noisier rig."""
    blended = (_PRIOR_WEIGHT + squares) / (_PRIOR_WEIGHT + freedom)
    return max(blended, squares / freedom) if freedom >= _PRIOR_WEIGHT else blended


@dataclass(frozen=True)
class Sample:
    """Points (flow, value) by their readings' numbers, and the powers of the curve that they should follow."""

    points: Mapping[int, XY]
    powers: tuple[int, ...]
    resolution: Resolution

    def without(self, *numbers: int) -> "Sample":
        return replace(self, points={number: xy for number, xy in self.points.items() if number not in numbers})

    def extended(self, points: Sequence[XY]) -> "Sample":
        """Add points from other series, under negative numbers."""
        return replace(self, points={**self.points, **{-index: xy for index, xy in enumerate(points, 1)}})

    @property
    def can_spare_a_reading(self) -> bool:
        return distinct_flows(self.points.values()) > len(self.powers) + 1

    @cached_property
    def _unweighted(self) -> Fit:
        return fit(list(self.points.values()), self.powers)

    def _prior_variance(self, flow: float) -> float:
        """The variance from rounding, from the value's noise, and from the flow's noise times the curve's slope."""
        size = math.hypot(self._unweighted(flow), flow * self._unweighted.slope(flow))
        return self.resolution.deviation**2 + (_PRIOR_SCATTER * size) ** 2

    @cached_property
    def curve(self) -> Fit:
        """The fit weighted by the prior variances."""
        points = self._unweighted.points
        return fit(points, self.powers, [1 / self._prior_variance(flow) for flow, _ in points])

    def is_far_from(self, point: XY) -> bool:
        """True if a point is further from the curve than rounding, or an imperfect shape of curve, can explain."""
        flow, value = point
        largest = max(abs(other) for _, other in self.points.values())
        least = max(_MIN_OUTLIER_DIVISIONS * self.resolution.step, _MIN_OUTLIER_SHARE * largest)
        return abs(value - self._unweighted(flow)) > least

    def residual(self, point: XY, other_fits: Sequence[Fit] = ()) -> Residual:
        """Return a held-out point's residual and t-test p-value. `other_fits` add to the estimate of the variance."""
        flow, value = point
        residual = value - self.curve(flow)
        pooled = sum(min(other.squares, _MAX_POOLED_VARIANCE * other.freedom) for other in other_fits)
        freedom = self.curve.freedom + sum(other.freedom for other in other_fits)
        scale = _variance(self.curve.squares + pooled, freedom)
        variance = scale * (self._prior_variance(flow) + self.curve.leverage(flow))
        p = _t_tail(residual / math.sqrt(variance), _PRIOR_WEIGHT + freedom)
        own_p = self._p_without_prior(point)
        if self.powers == PARABOLA and _OWN_SCATTER_PENALTY * own_p < p:
            # Clean readings that bend more than a parabola would make their last one look like an outlier.
            own_p = max(own_p, replace(self, powers=CUBIC)._p_without_prior(point))
        return Residual(residual, min(p, _OWN_SCATTER_PENALTY * own_p))

    def _p_without_prior(self, point: XY) -> float:
        flow, value = point
        curve = self._unweighted
        if curve.freedom < 2:
            return 1.0
        deviation = max(curve.deviation, self.resolution.deviation) * math.sqrt(1 + curve.leverage(flow))
        return _t_tail((value - curve(flow)) / deviation, curve.freedom)


def _worst(sample: Sample, alpha: float, other_fits: Sequence[Fit] = (), extra: Sequence[XY] = ()) -> int | None:
    """Test each reading against the rest and `extra`. Return the number with the least p, if that is within `alpha`."""
    p_values = {}
    for number, point in sample.points.items():
        rest = sample.without(number).extended(extra) if extra else sample.without(number)
        if rest.is_far_from(point):
            p_values[number] = 2 * rest.residual(point, other_fits).p
    return min(p_values, key=p_values.__getitem__) if min(p_values.values(), default=1.0) <= alpha else None


def find_outliers(sample: Sample, alpha: float, others: Sequence[Sample] = ()) -> list[int]:
    """Return the outliers' numbers. `alpha` is for one reading; `others` add to the estimate of the variance."""
    other_fits = [other.curve for other in others if other.points]
    most = len(sample.points) // _READINGS_PER_OUTLIER
    found: list[int] = []
    while len(found) < most and sample.can_spare_a_reading and (number := _worst(sample, alpha, other_fits)):
        found.append(number)
        sample = sample.without(number)
    return sorted(found)


def _share_a_curve(sample: Sample, others: Sequence[XY]) -> bool:
    """Fisher's F-test: true if one curve fits both sets of points as well as a curve for each."""
    from scipy.special import fdtrc

    common = sample.extended(others).curve
    parts = slice(len(sample.points)), slice(len(sample.points), None)
    apart = [fit(common.points[part], sample.powers, common.weights[part]) for part in parts]
    squares = sum(curve.squares for curve in apart)
    freedom = sum(curve.freedom for curve in apart)
    saved_terms = max(common.freedom - freedom, 1)
    ratio = max(common.squares - squares, 0.0) / saved_terms / _variance(squares, freedom)
    return float(fdtrc(saved_terms, _PRIOR_WEIGHT + freedom, ratio)) > _ALPHA_COMMON_CURVE


def pooled_outliers(sample: Sample, alpha: float, others: Sequence[XY]) -> list[int]:
    """Return at most one outlier from the curve that the sample shares with `others`, which fix its ends far better."""
    worst = _worst(sample, alpha, extra=others) if others and sample.can_spare_a_reading else None
    return [worst] if worst and _share_a_curve(sample.without(worst), others) else []


def _written_order(sample: Sample) -> list[int] | None:
    """A valve is turned one way. Return the numbers from the least flow up, if the flows steadily rise or fall."""

    def rises(order: list[int]) -> bool:
        flows = [sample.points[number][0] for number in order]
        return all(later >= (1 - _FLOW_ORDER_TOLERANCE) * earlier for earlier, later in combinations(flows, 2))

    rising = [order for order in (sorted(sample.points), sorted(sample.points, reverse=True)) if rises(order)]
    return rising[0] if len(rising) == 1 and len(sample.points) >= _MIN_ORDERED_READINGS else None


def by_valve_opening(sample: Sample) -> list[int]:
    """Return the numbers from the most closed valve to the most open: as written if that is orderly, else by flow."""
    return _written_order(sample) or sorted(sample.points, key=lambda number: sample.points[number][0])


def mistyped_flow(samples: Sequence[Sample]) -> int | None:
    """Return a reading that alone breaks a series' order of flows, if its values fit its neighbours' mean flow."""
    first = samples[0]
    if not first.can_spare_a_reading or _written_order(first):
        return None
    odds = {}
    for number, (flow, _) in first.points.items():
        if _written_order(first.without(number)):
            neighbours = [first.points[other][0] for other in (number - 1, number + 1) if other in first.points]
            expected = sum(neighbours) / len(neighbours)
            held_out = [(sample.without(number), sample.points[number][1]) for sample in samples]
            as_written = math.prod(rest.residual((flow, value)).p for rest, value in held_out)
            as_expected = math.prod(rest.residual((expected, value)).p for rest, value in held_out)
            if as_expected > _MISTYPED_FLOW_ODDS * as_written:
                odds[number] = as_written / as_expected
    return min(odds, key=odds.__getitem__, default=None)


def is_end_outlier(sample: Sample, point: XY) -> bool:
    """True if a point past the sample's range neither follows its curve nor stays level with the curve's end."""
    if not sample.can_spare_a_reading:
        return False
    level = sample.curve.span[1], point[1]
    from_curve, from_end = sample.residual(point), sample.residual(level)
    is_far = from_curve.value * from_end.value > 0 and sample.is_far_from(point) and sample.is_far_from(level)
    return is_far and max(from_curve.p, from_end.p) < _ALPHA_END_OUTLIER


def needs_term(sample: Sample, power: int) -> bool:
    """True if adding this power of the flow improves the fit significantly, and by more than the rounding."""
    curve, wider = sample.curve, replace(sample, powers=(*sample.powers, power))
    if max(abs(wider.curve(flow) - curve(flow)) for flow, _ in curve.points) <= sample.resolution.limit:
        return False
    same_weights = fit(curve.points, wider.powers, curve.weights)
    gain = max(curve.squares - same_weights.squares, 0.0)
    freedom = _PRIOR_WEIGHT + same_weights.freedom
    variance = (_PRIOR_WEIGHT + same_weights.squares) / freedom
    return 2 * _t_tail(math.sqrt(gain / variance), freedom) < _ALPHA_SHAPE


def _is_a_drift(law: Sample, tail: Sequence[XY]) -> bool:
    """Akaike's criterion: true if one sloping line fits as well as a level line followed by a fall."""
    sloping = fit([*law.points.values(), *tail], LINE)
    fall = fit(tail, PARABOLA if len(tail) > len(PARABOLA) else LINE)
    level = fit(list(law.points.values()), LEVEL)
    variance = max(level.deviation, law.resolution.deviation) ** 2
    more_terms = len(level.powers) + len(fall.powers) - len(sloping.powers)
    return sloping.squares <= level.squares + fall.squares + _AKAIKE_PENALTY * more_terms * variance


def _falls_away(law: Sample, tail: Sequence[XY]) -> bool:
    """True if all of `tail` is significantly below the law's line, does not climb, and has a point well below it."""
    step = law.resolution.step
    climbs = tail[-1][1] > tail[0][1] + _MAX_RISE_IN_A_FALL * step
    if climbs or any(head > law.curve(flow) - step for flow, head in tail):
        return False
    residuals = [law.residual(point) for point in tail]
    are_below = all(each.p < _ALPHA_START_OF_FALL for each in residuals)
    is_deep = any(each.value < -_MIN_FALL_DIVISIONS * step and each.p < _ALPHA_FALL for each in residuals)
    return are_below and is_deep and not (law.powers == LEVEL and _is_a_drift(law, tail))


def control_range(sample: Sample) -> tuple[list[int], list[int]]:
    """Return the longest run of largest flows whose heads fall below the control law, and the outliers of the rest."""
    in_order = by_valve_opening(sample)
    alpha = _ALPHA_CONTROLLED_OUTLIER / len(in_order)
    outliers_of_all = find_outliers(sample, alpha)
    for count in range(_MIN_CONTROLLED_READINGS, len(in_order)):
        beyond = in_order[count:]
        controlled = sample.without(*beyond)
        if distinct_flows(controlled.points.values()) < _MIN_CONTROLLED_READINGS:
            continue
        tail = [sample.points[number] for number in beyond]
        outliers = find_outliers(controlled, alpha)
        # One outlier can tilt a short line, and the good readings past it would then seem to fall away.
        if all(_falls_away(controlled.without(*numbers), tail) for numbers in (outliers, outliers_of_all)):
            return sorted(beyond), outliers
    return [], outliers_of_all
