"""Telling what is off a curve from what is only noise: stray readings, a wrong shape, the end of a control law.

Six readings say little of their own scatter. So Student's test starts from the scatter that is usual on a teaching
rig, and the readings correct it. Readings that are far cleaner than usual are also tested by their own scatter alone.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from reportgen.hydraulics import sequence
from reportgen.hydraulics.fitting import LEVEL, LINE, PARABOLA, XY, Fit, distinct_flows, fit
from reportgen.hydraulics.uncertainty import Resolution

USUAL_SCATTER = 0.025  # the standard deviation of a flow, a head or a power, as a share of it
_USUAL_WEIGHT = 6  # as how many readings the usual scatter counts
_WILDEST_MISFIT = 4  # a series that is further than this from the usual variance has strays of its own
_OWN_SCATTER_HANDICAP = 10  # the test by the readings' own scatter gets a tenth of the false alarms
_LEAST_STRAY_DIVISIONS = 2.2
_LEAST_STRAY_SHARE = 0.05  # of the largest value
_READINGS_FOR_A_STRAY = 4  # at most one in so many is called stray
_ODDS_OF_A_MISTYPED_FLOW = 10
_FEWEST_CONTROLLED = 3
_LEAST_FALL_DIVISIONS = 1.6
_MOST_RISE_IN_A_FALL = 1.5  # divisions
_COST_OF_A_TERM = 2  # Akaike's
# The chances that noise alone passes for each finding.
_FALSE_STRAY_UNDER_CONTROL = 0.02
_FALSE_END = 0.001
_FALSE_FALL = 0.012
_FALSE_START_OF_FALL = 0.03
_FALSE_SHAPE = 0.002
_FALSE_UNLIKENESS = 0.02


class Misfit(NamedTuple):
    """The sum of squared distances from curves, in usual variances, and its degrees of freedom."""

    squares: float = 0.0
    freedom: int = 0

    @property
    def scale(self) -> float:
        """A reading's variance, in usual ones. Where enough readings show a noisier rig, they are believed outright."""
        blended = (_USUAL_WEIGHT + self.squares) / (_USUAL_WEIGHT + self.freedom)
        return max(blended, self.squares / self.freedom) if self.freedom >= _USUAL_WEIGHT else blended


class Surprise(NamedTuple):
    """How far a reading stands above a curve, and the chance that noise puts it so far on that side."""

    distance: float
    chance: float


def _tail_chance(ratio: float, freedom: int) -> float:
    from scipy.special import stdtr

    return float(stdtr(freedom, -abs(ratio)))


@dataclass(frozen=True)
class Track:
    """One quantity against flow, by the readings' numbers, with the powers of the curve that it should follow."""

    points: Mapping[int, XY]
    powers: tuple[int, ...]
    resolution: Resolution

    def without(self, *numbers: int) -> "Track":
        return replace(self, points={number: xy for number, xy in self.points.items() if number not in numbers})

    def joined(self, points: Sequence[XY]) -> "Track":
        """With readings from elsewhere, which take negative numbers."""
        return replace(self, points={**self.points, **{-index: xy for index, xy in enumerate(points, 1)}})

    @property
    def flows(self) -> dict[int, float]:
        return {number: flow for number, (flow, _) in self.points.items()}

    @property
    def can_spare_a_reading(self) -> bool:
        return distinct_flows(list(self.points.values())) > len(self.powers) + 1

    @cached_property
    def _plain(self) -> Fit:
        return fit(list(self.points.values()), self.powers)

    def _usual_variance(self, flow: float) -> float:
        """Rounding, the noise of the value, and the noise of the flow as the curve's slope passes it on."""
        size = math.hypot(self._plain(flow), flow * self._plain.slope(flow))
        return self.resolution.deviation**2 + (USUAL_SCATTER * size) ** 2

    @cached_property
    def curve(self) -> Fit:
        points = self._plain.points
        return fit(points, self.powers, [1 / self._usual_variance(flow) for flow, _ in points])

    @cached_property
    def misfit(self) -> Misfit:
        return Misfit(self.curve.squares, self.curve.freedom)

    def is_far_from(self, point: XY) -> bool:
        """Whether a reading is further off than rounding, or a curve that is only roughly right, can explain."""
        flow, value = point
        largest = max(abs(other) for _, other in self.points.values())
        least = max(_LEAST_STRAY_DIVISIONS * self.resolution.step, _LEAST_STRAY_SHARE * largest)
        return abs(value - self._plain(flow)) > least

    def surprise(self, point: XY, elsewhere: Misfit) -> Surprise:
        """Of a reading that is not among these. `elsewhere` is what other series tell of the scatter."""
        flow, value = point
        distance = value - self.curve(flow)
        known = Misfit(self.misfit.squares + elsewhere.squares, self.misfit.freedom + elsewhere.freedom)
        variance = known.scale * (self._usual_variance(flow) + self.curve.leverage(flow))
        chance = _tail_chance(distance / math.sqrt(variance), _USUAL_WEIGHT + known.freedom)
        own_chance = self._chance_by_own_scatter(point)
        if self.powers == PARABOLA and _OWN_SCATTER_HANDICAP * own_chance < chance:
            # A curve that only bends more than a parabola is no fault of its last reading.
            bent = replace(self, powers=(*PARABOLA, len(PARABOLA)))
            own_chance = max(own_chance, bent._chance_by_own_scatter(point))
        return Surprise(distance, min(chance, _OWN_SCATTER_HANDICAP * own_chance))

    def _chance_by_own_scatter(self, point: XY) -> float:
        flow, value = point
        if self._plain.freedom < 2:
            return 1.0
        deviation = max(self._plain.deviation, self.resolution.deviation) * math.sqrt(1 + self._plain.leverage(flow))
        return _tail_chance((value - self._plain(flow)) / deviation, self._plain.freedom)


def _pooled(tracks: Sequence[Track]) -> Misfit:
    misfits = [track.misfit for track in tracks if track.points]
    squares = sum(min(misfit.squares, _WILDEST_MISFIT * misfit.freedom) for misfit in misfits)
    return Misfit(squares, sum(misfit.freedom for misfit in misfits))


def _strays_of(track: Track, elsewhere: Misfit, false_alarm: float) -> list[int]:
    """Each reading is left out in turn and held against the others. `false_alarm` is for one reading."""
    most = len(track.points) // _READINGS_FOR_A_STRAY
    found: list[int] = []
    while len(found) < most and track.can_spare_a_reading:
        chances = {}
        for number, point in track.points.items():
            rest = track.without(number)
            if rest.is_far_from(point):
                chances[number] = 2 * rest.surprise(point, elsewhere).chance
        if min(chances.values(), default=1.0) > false_alarm:
            break
        found.append(min(chances, key=chances.__getitem__))
        track = track.without(found[-1])
    return sorted(found)


def strays(tracks: Sequence[Track], false_alarm: float) -> list[list[int]]:
    """The stray readings of each track. `false_alarm` is the chance that noise makes one in any of them."""
    count = sum(len(track.points) for track in tracks) or 1
    found = []
    for track in tracks:
        others = [other for other in tracks if other is not track]
        found.append(_strays_of(track, _pooled(others), false_alarm / count))
    return found


def _share_a_curve(track: Track, kin: Sequence[XY]) -> bool:
    """Fisher's test: whether one curve suits both sets of readings as well as a curve for each."""
    from scipy.special import fdtrc

    common = track.joined(kin).curve
    parts = slice(len(track.points)), slice(len(track.points), None)
    apart = [fit(common.points[part], track.powers, common.weights[part]) for part in parts]
    squares = sum(curve.squares for curve in apart)
    freedom = sum(curve.freedom for curve in apart)
    saved_terms = max(common.freedom - freedom, 1)
    ratio = max(common.squares - squares, 0.0) / saved_terms / Misfit(squares, freedom).scale
    return float(fdtrc(saved_terms, _USUAL_WEIGHT + freedom, ratio)) > _FALSE_UNLIKENESS


def stray_among_kin(track: Track, kin: Sequence[XY], false_alarm: float) -> int | None:
    """A reading that is off the curve which the rest share with `kin`: other series, as a law carries them here.

    Twice the readings fix a curve far better, above all at its ends. `false_alarm` is for one reading.
    """
    if not kin or not track.can_spare_a_reading:
        return None
    chances = {}
    for number, point in track.points.items():
        rest = track.without(number).joined(kin)
        if rest.is_far_from(point):
            chances[number] = 2 * rest.surprise(point, Misfit()).chance
    if min(chances.values(), default=1.0) > false_alarm:
        return None
    worst = min(chances, key=chances.__getitem__)
    return worst if _share_a_curve(track.without(worst), kin) else None


def mistyped_flow(tracks: Sequence[Track]) -> int | None:
    """Of one series: a reading out of order, whose values suit the flow of its neighbours far better than its own."""
    chances = {}
    for number, suggested in sequence.out_of_order(tracks[0].flows).items():
        written, moved = [], []
        for track in tracks:
            rest, point = track.without(number), track.points[number]
            written.append(rest.surprise(point, Misfit()).chance)
            moved.append(rest.surprise((suggested, point[1]), Misfit()).chance)
        if math.prod(moved) > _ODDS_OF_A_MISTYPED_FLOW * math.prod(written):
            chances[number] = math.prod(written) / math.prod(moved)
    return min(chances, key=chances.__getitem__, default=None)


def is_off_at_the_end(track: Track, point: XY) -> bool:
    """Whether a reading past the others neither follows their curve nor stays level with its end."""
    if not track.can_spare_a_reading:
        return False
    level = track.curve.span[1], point[1]
    further, at_the_end = track.surprise(point, Misfit()), track.surprise(level, Misfit())
    if further.distance * at_the_end.distance <= 0:
        return False
    is_far = track.is_far_from(point) and track.is_far_from(level)
    return is_far and max(further.chance, at_the_end.chance) < _FALSE_END


def needs_term(track: Track, power: int) -> bool:
    """Whether the readings leave their curve in a way that one more power of the flow would follow."""
    wider = replace(track, powers=(*track.powers, power))
    flows = [flow for flow, _ in track.points.values()]
    if max(abs(wider.curve(flow) - track.curve(flow)) for flow in flows) <= track.resolution.limit:
        return False
    weighed_alike = fit(track.curve.points, wider.powers, track.curve.weights)
    gain = max(track.misfit.squares - weighed_alike.squares, 0.0)
    freedom = _USUAL_WEIGHT + weighed_alike.freedom
    scale = (_USUAL_WEIGHT + weighed_alike.squares) / freedom
    return 2 * _tail_chance(math.sqrt(gain / scale), freedom) < _FALSE_SHAPE


class ControlRange(NamedTuple):
    """The readings that lie on the pump's maximum curve, and the strays among the others."""

    beyond: list[int]
    strays: list[int]


def _is_a_drift(law: Track, tail: Sequence[XY]) -> bool:
    """Whether one tilted line suits the readings as well as a level that ends in a fall."""
    tilted = fit([*law.points.values(), *tail], LINE)
    fall = fit(tail, PARABOLA if len(tail) > len(PARABOLA) else LINE)
    level = fit(list(law.points.values()), LEVEL)
    variance = max(level.deviation, law.resolution.deviation) ** 2
    more_terms = len(level.powers) + len(fall.powers) - len(tilted.powers)
    return tilted.squares <= level.squares + fall.squares + _COST_OF_A_TERM * more_terms * variance


def _falls_away(law: Track, tail: Sequence[XY]) -> bool:
    """Whether every reading of `tail`, as the valve opens, is below the law, and the last one beyond doubt."""
    step = law.resolution.step
    if any(head > law.curve(flow) - step for flow, head in tail):
        return False
    if tail[-1][1] > tail[0][1] + _MOST_RISE_IN_A_FALL * step:  # a maximum curve does not climb
        return False
    surprises = [law.surprise(point, Misfit()) for point in tail]
    are_below = all(each.chance < _FALSE_START_OF_FALL for each in surprises)
    is_deep = any(each.distance < -_LEAST_FALL_DIVISIONS * step and each.chance < _FALSE_FALL for each in surprises)
    return are_below and is_deep and not (law.powers == LEVEL and _is_a_drift(law, tail))


def control_range(track: Track) -> ControlRange:
    """The longest run of the largest flows that falls away below the law through the other readings."""
    in_order = sequence.by_opening(track.flows)
    false_alarm = _FALSE_STRAY_UNDER_CONTROL / len(in_order)
    strays_of_all = _strays_of(track, Misfit(), false_alarm)
    for count in range(_FEWEST_CONTROLLED, len(in_order)):
        beyond = in_order[count:]
        held, tail = track.without(*beyond), [track.points[number] for number in beyond]
        if len(set(held.flows.values())) < _FEWEST_CONTROLLED:
            continue
        stray = _strays_of(held, Misfit(), false_alarm)
        # One slip can tilt a short line, and the sound readings past it would seem to fall away.
        if all(_falls_away(held.without(*doubtful), tail) for doubtful in (stray, strays_of_all)):
            return ControlRange(sorted(beyond), stray)
    return ControlRange([], strays_of_all)
