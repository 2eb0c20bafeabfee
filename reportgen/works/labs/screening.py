"""Finding the readings that their error cannot explain: swapped gauges, slips of the pen, the maximum curve."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from statistics import median
from typing import NamedTuple

from reportgen.hydraulics import fitting, outliers, sequence
from reportgen.hydraulics.fitting import XY
from reportgen.hydraulics.outliers import Track
from reportgen.hydraulics.rig import SPEED_EXPONENTS
from reportgen.hydraulics.uncertainty import Resolution
from reportgen.works.labs.measured import Doubt, Reading, Screening
from reportgen.works.labs.precision import Precision
from reportgen.works.labs.task import Lab

Readings = Mapping[str, Sequence[Reading]]  # by the series' names
Doubts = dict[Doubt, set[int]]  # of one series
SQUARE = (2,)
_UNLIKE_PUMPS = 5  # the work's number
_OFFSET_SQUARE = (0, 2)
_NOISE_OF_A_RISE = 0.03  # of the largest one in the series
_WEAKER_BELOW = 0.85  # of the other pump's rise
_FLOWS_TO_SHOW_A_GAP = 5
_WIDEST_GAP = 2.2  # times the next largest flow
# The chance that noise alone makes some reading of a work look stray.
_FALSE_ALARMS = {Doubt.STRAY_HEAD: 0.02, Doubt.STRAY_RISE: 0.01, Doubt.STRAY_INLET: 0.005, Doubt.STRAY_POWER: 0.01}
_FALSE_ALARMS_AMONG_KIN = {Doubt.STRAY_HEAD: 0.05, Doubt.STRAY_POWER: 0.01}


class _Watched(NamedTuple):
    series: str
    doubt: Doubt
    track: Track
    key: str = ""


def law_powers(task: Lab) -> tuple[int, ...]:
    """A constant head in work 7, and a straight line in work 8."""
    return fitting.LEVEL if task.work.number == 7 else fitting.LINE


def track_of(task: Lab, readings: Iterable[Reading], key: str, powers: tuple[int, ...]) -> Track:
    points = {reading.number: (reading.flow.value, reading.values[key].value) for reading in readings}
    return Track(points, powers, Precision(task.divisions).resolution(key))


def _rises(readings: Sequence[Reading], pump: int = 0) -> dict[int, float]:
    """Across the first or the second pair of gauges, by the readings' numbers."""
    return {each.number: each.pressures[2 * pump + 1].value - each.pressures[2 * pump].value for each in readings}


def _falls(task: Lab, rises: Mapping[int, float]) -> set[int]:
    """Where the pressure falls by more than rounding and noise. If it mostly does, then wherever it falls at all."""
    allowed = task.divisions.pressure.size + _NOISE_OF_A_RISE * max(map(abs, rises.values()))
    plain = {number for number, rise in rises.items() if rise < -allowed}
    if plain and max(rises.values()) <= 0:
        return {number for number, rise in rises.items() if rise < 0}
    return plain


def _may_resist(task: Lab, readings: Readings, pump: int) -> set[int]:
    """The joint readings in which the stronger pump may be driving this one past the end of its own curve."""
    alone, other = readings[f"pump{pump + 1}"], readings[f"pump{2 - pump}"]
    rises = _rises(alone)
    if max(rises.values()) > _WEAKER_BELOW * max(map(abs, _rises(other).values())):
        return set()
    lifting = [reading.flow.value for reading in alone if rises[reading.number] > task.divisions.pressure.size]
    last_lifting = max(lifting, default=0.0)
    driven = [each for each in readings["both"] if each.flow.value > last_lifting and each.rise.value >= 0]
    return {reading.number for reading in driven}


def _swapped(task: Lab, readings: Readings, name: str) -> set[int]:
    if len(task.work.gauges(name)) == 2:
        return _falls(task, _rises(readings[name]))
    found: set[int] = set()
    for pump in range(2):
        falls = _falls(task, _rises(readings[name], pump))
        found |= falls - _may_resist(task, readings, pump)
    return found


def _far_flows(readings: Sequence[Reading]) -> set[int]:
    """A flow so far past the others that no curve through them can vouch for it."""
    *others, last = sorted(readings, key=lambda reading: reading.flow.value)
    flows = [reading.flow.value for reading in others]
    is_far = len(flows) >= _FLOWS_TO_SHOW_A_GAP and median(flows) > 0 and last.flow.value > _WIDEST_GAP * flows[-1]
    return {last.number} if is_far else set()


def _stray_flows(task: Lab, readings: Sequence[Reading]) -> set[int]:
    if far := _far_flows(readings):
        return far
    keys = [key for key in ("H", "N") if key in readings[0].values]
    tracks = [track_of(task, readings, key, fitting.PARABOLA) for key in keys]
    mistyped = outliers.mistyped_flow(tracks) if tracks[0].can_spare_a_reading else None
    return {mistyped} if mistyped else set()


def _inlet_tracks(task: Lab, readings: Sequence[Reading]) -> Iterator[Track]:
    """The first inlet's pressure, and the loss between two pumps. Both go as Q², and show a slip better than a head."""
    step = task.divisions.pressure.size
    inlet = {each.number: (each.flow.value, each.pressures[0].value) for each in readings}
    yield Track(inlet, _OFFSET_SQUARE, Resolution(step))
    if readings[0].own_steps:
        link = {each.number: (each.flow.value, each.pressures[1].value - each.pressures[2].value) for each in readings}
        yield Track(link, _OFFSET_SQUARE, Resolution(step, 2))


def _watched(task: Lab, name: str, readings: Sequence[Reading]) -> Iterator[_Watched]:
    for track in _inlet_tracks(task, readings):
        yield _Watched(name, Doubt.STRAY_INLET, track)
    if task.work.study == "network":
        yield _Watched(name, Doubt.STRAY_RISE, track_of(task, readings, "dp", SQUARE))
    elif task.work.study != "control":
        for key in ("H1", "H2") if readings[0].own_steps else ("H",):
            yield _Watched(name, Doubt.STRAY_HEAD, track_of(task, readings, key, fitting.PARABOLA), key)
        if readings[0].power:
            yield _Watched(name, Doubt.STRAY_POWER, track_of(task, readings, "N", fitting.PARABOLA), "N")


def _under_control(task: Lab, name: str, readings: Sequence[Reading], doubts: Doubts) -> tuple[list[int], _Watched]:
    """The readings on the maximum curve, and the track of the power short of it. Strays are added to `doubts`."""
    found = outliers.control_range(track_of(task, readings, "H", law_powers(task)))
    doubts[Doubt.STRAY_HEAD].update(found.strays)
    power = track_of(task, readings, "N", fitting.PARABOLA).without(*found.beyond)
    # The power levels off on the maximum curve, where the last reading may lie though its head does not show it.
    last = sequence.by_opening(power.flows)[-1]
    if outliers.is_off_at_the_end(power.without(last), power.points[last]):
        doubts[Doubt.STRAY_POWER].add(last)
    beyond = [number for number in found.beyond if number not in doubts[Doubt.SWAPPED_GAUGES]]
    return beyond, _Watched(name, Doubt.STRAY_POWER, power.without(last))


def _scales(task: Lab, watched: _Watched) -> XY:
    """How many times the work's law stretches this track's flows and values."""
    if task.work.study == "similarity":
        speed = task.speeds[task.work.series.index(watched.series) + 1]
        return speed, speed ** SPEED_EXPONENTS[watched.key]
    return 2 if watched.series == "both" and task.work.running == "parallel" else 1, 1


def _pump(task: Lab, watched: _Watched) -> str:
    """Whose curve a track shows. Only the pumps of work 5 are meant to differ."""
    if task.work.number != _UNLIKE_PUMPS or watched.doubt is not Doubt.STRAY_HEAD:
        return ""
    return {"H1": "pump1", "H2": "pump2"}.get(watched.key, watched.series)


def _carried(task: Lab, source: _Watched, target: _Watched) -> list[XY]:
    (old_flow, old_value), (new_flow, new_value) = _scales(task, source), _scales(task, target)
    points = source.track.points.values()
    return [(flow * new_flow / old_flow, value * new_value / old_value) for flow, value in points]


def _kindreds(task: Lab, watched: Sequence[_Watched], doubt: Doubt) -> list[list[_Watched]]:
    """The tracks that can raise this doubt, grouped by the curve that they show."""
    groups: dict[str, list[_Watched]] = {}
    for each in watched:
        if each.doubt is doubt:
            groups.setdefault(_pump(task, each), []).append(each)
    return list(groups.values())


def _strays_alone(task: Lab, group: Sequence[_Watched], false_alarm: float) -> list[list[int]]:
    return outliers.strays([each.track for each in group], false_alarm)


def _strays_among_kin(task: Lab, group: Sequence[_Watched], false_alarm: float) -> list[list[int]]:
    count = sum(len(each.track.points) for each in group) or 1
    found = []
    for each in group:
        kin = [point for other in group if other is not each for point in _carried(task, other, each)]
        number = outliers.stray_among_kin(each.track, kin, false_alarm / count)
        found.append([number] if number else [])
    return found


def _find_strays(task: Lab, watched: Sequence[_Watched], doubts: Mapping[str, Doubts]) -> None:
    """In each track alone, and then, of the readings still trusted, among the tracks of the same curve."""
    for search, false_alarms in ((_strays_alone, _FALSE_ALARMS), (_strays_among_kin, _FALSE_ALARMS_AMONG_KIN)):
        for doubt, false_alarm in false_alarms.items():
            groups = _kindreds(task, watched, doubt)
            for group in groups:
                for each, strays in zip(group, search(task, group, false_alarm / len(groups)), strict=True):
                    doubts[each.series][doubt].update(strays)
        watched = [_trusted(each, doubts[each.series]) for each in watched]


def _trusted(watched: _Watched, doubts: Doubts) -> _Watched:
    return watched._replace(track=watched.track.without(*chain(*doubts.values())))


def screen(task: Lab, readings: Readings) -> dict[str, Screening]:
    doubts: dict[str, Doubts] = {name: {doubt: set() for doubt in Doubt} for name in readings}
    watched: list[_Watched] = []
    beyond: list[int] = []
    for name, series in readings.items():
        doubts[name][Doubt.SWAPPED_GAUGES] = _swapped(task, readings, name)
        doubts[name][Doubt.STRAY_FLOW] = _stray_flows(task, series)
        placed = [reading for reading in series if reading.number not in doubts[name][Doubt.STRAY_FLOW]]
        watched += _watched(task, name, placed)
        if task.work.study == "control":
            beyond, power = _under_control(task, name, placed, doubts[name])
            watched.append(power)
    _find_strays(task, watched, doubts)
    return {name: Screening(_named_once(found), tuple(beyond)) for name, found in doubts.items()}


def _named_once(doubts: Doubts) -> dict[Doubt, tuple[int, ...]]:
    """A slip at an inlet's gauge explains the same reading's stray head."""
    explained = {Doubt.STRAY_HEAD: doubts[Doubt.STRAY_INLET], Doubt.STRAY_RISE: doubts[Doubt.STRAY_INLET]}
    left = {doubt: numbers - explained.get(doubt, set()) for doubt, numbers in doubts.items()}
    return {doubt: tuple(sorted(numbers)) for doubt, numbers in left.items() if numbers}
