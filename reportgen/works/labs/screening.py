"""Finding the readings that their error cannot explain: swapped gauges, slips of the pen, the maximum curve."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from statistics import median
from typing import NamedTuple

from reportgen.hydraulics import fitting, outliers
from reportgen.hydraulics.outliers import Track
from reportgen.hydraulics.uncertainty import Resolution
from reportgen.works.labs.measured import Doubt, Reading, Screening
from reportgen.works.labs.precision import Precision
from reportgen.works.labs.task import Lab

Readings = Mapping[str, Sequence[Reading]]  # by the series' names
SQUARE = (2,)
_OFFSET_SQUARE = (0, 2)
_NOISE_OF_A_RISE = 0.03  # of the largest one in the series
_WEAKER_BELOW = 0.85  # of the other pump's rise
_FLOWS_TO_SHOW_A_GAP = 5
_WIDEST_GAP = 2.2  # times the next largest flow
# The chance that noise alone makes some reading of a work look stray.
_FALSE_ALARMS = {Doubt.STRAY_HEAD: 0.035, Doubt.STRAY_RISE: 0.01, Doubt.STRAY_INLET: 0.005, Doubt.STRAY_POWER: 0.01}


class _Watched(NamedTuple):
    series: str
    doubt: Doubt
    track: Track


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
            yield _Watched(name, Doubt.STRAY_HEAD, track_of(task, readings, key, fitting.PARABOLA))
        if readings[0].power:
            yield _Watched(name, Doubt.STRAY_POWER, track_of(task, readings, "N", fitting.PARABOLA))


def _under_control(task: Lab, readings: Sequence[Reading]) -> tuple[outliers.ControlRange, Track]:
    """The head's range, and the track of the power within it."""
    found = outliers.control_range(track_of(task, readings, "H", law_powers(task)))
    held = sorted((each for each in readings if each.number not in found.beyond), key=lambda each: each.flow.value)
    # The power levels off on the maximum curve, where the last reading may lie though its head does not show it.
    return found, track_of(task, held[:-1], "N", fitting.PARABOLA)


def screen(task: Lab, readings: Readings) -> dict[str, Screening]:
    doubts: dict[str, dict[Doubt, set[int]]] = {name: {doubt: set() for doubt in Doubt} for name in readings}
    watched: list[_Watched] = []
    beyond: list[int] = []
    for name, series in readings.items():
        doubts[name][Doubt.SWAPPED_GAUGES] = _swapped(task, readings, name)
        doubts[name][Doubt.STRAY_FLOW] = far = _far_flows(series)
        near = [reading for reading in series if reading.number not in far]
        watched += _watched(task, name, near)
        if task.work.study == "control":
            found, power = _under_control(task, near)
            beyond = [number for number in found.beyond if number not in doubts[name][Doubt.SWAPPED_GAUGES]]
            doubts[name][Doubt.STRAY_HEAD] = set(found.strays)
            watched.append(_Watched(name, Doubt.STRAY_POWER, power))
    for doubt, false_alarm in _FALSE_ALARMS.items():
        alike = [each for each in watched if each.doubt is doubt]
        for each, strays in zip(alike, outliers.strays([each.track for each in alike], false_alarm), strict=True):
            doubts[each.series][doubt].update(strays)
    return {name: Screening(_named_once(found), tuple(beyond)) for name, found in doubts.items()}


def _named_once(doubts: Mapping[Doubt, set[int]]) -> dict[Doubt, tuple[int, ...]]:
    """A slip at an inlet's gauge explains the same reading's stray head."""
    explained = {Doubt.STRAY_HEAD: doubts[Doubt.STRAY_INLET], Doubt.STRAY_RISE: doubts[Doubt.STRAY_INLET]}
    left = {doubt: numbers - explained.get(doubt, set()) for doubt, numbers in doubts.items()}
    return {doubt: tuple(sorted(numbers)) for doubt, numbers in left.items() if numbers}
