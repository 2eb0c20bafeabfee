"""Finding the readings that their error cannot explain: swapped gauges, slips of the pen, the maximum curve."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from statistics import median
from typing import NamedTuple

from reportgen.stats import fitting, outliers
from reportgen.stats.fitting import XY
from reportgen.stats.outliers import Sample
from reportgen.stats.uncertainty import Resolution
from reportgen.works.labs.quantities import resolution
from reportgen.works.labs.result import Fault, Reading, Screening
from reportgen.works.labs.rig import SPEED_EXPONENTS
from reportgen.works.labs.task import Lab

Readings = Mapping[str, Sequence[Reading]]  # by the series' names
Faults = dict[Fault, set[int]]  # the readings' numbers in one series
_OFFSET_SQUARE = (0, 2)
_NOISE_OF_A_RISE = 0.03  # of the largest rise in the series
_WEAKER_BELOW = 0.85  # of the other pump's rise
_FLOWS_TO_SHOW_A_GAP = 5
_WIDEST_GAP = 2.2  # times the next largest flow
# The probability that noise alone gives a work this fault: in a series alone, and with series pooled.
_ALPHAS = {Fault.STRAY_HEAD: 0.02, Fault.STRAY_RISE: 0.01, Fault.STRAY_INLET: 0.005, Fault.STRAY_POWER: 0.01}
_POOLED_ALPHAS = {Fault.STRAY_HEAD: 0.05, Fault.STRAY_POWER: 0.01}


class _OutlierTest(NamedTuple):
    """One quantity of one series, and the `fault` that an outlier in it means."""

    series: str
    key: str
    fault: Fault
    sample: Sample


def curve_powers(task: Lab, key: str) -> tuple[int, ...]:
    """The powers of the flow in the curve that a quantity should follow. A controlled head is level in work 7."""
    if key == "H" and task.work.study == "control":
        return fitting.LEVEL if task.work.number == 7 else fitting.LINE
    return fitting.SQUARE if key == "dp" else fitting.PARABOLA


def sample_of(task: Lab, readings: Iterable[Reading], key: str, powers: tuple[int, ...] = ()) -> Sample:
    points = {reading.number: (reading.flow.value, reading.values[key].value) for reading in readings}
    return Sample(points, powers or curve_powers(task, key), resolution(task.divisions, key))


def _rises(readings: Sequence[Reading], pump: int = 0) -> dict[int, float]:
    """The pressure rise across the first (0) or the second (1) pair of gauges, by the readings' numbers."""
    return {each.number: each.pressures[2 * pump + 1].value - each.pressures[2 * pump].value for each in readings}


def _falls(task: Lab, rises: Mapping[int, float]) -> set[int]:
    """The readings whose pressure falls by more than rounding and noise; if none rises, then all in which it falls."""
    allowed = task.divisions["p"] + _NOISE_OF_A_RISE * max(map(abs, rises.values()))
    falls = {number for number, rise in rises.items() if rise < -allowed}
    if falls and max(rises.values()) <= 0:
        return {number for number, rise in rises.items() if rise < 0}
    return falls


def _overdriven(task: Lab, readings: Readings, pump: int) -> set[int]:
    """The joint readings in which the stronger pump may be driving this one past the end of its own curve."""
    alone, other = readings[f"pump{pump + 1}"], readings[f"pump{2 - pump}"]
    rises = _rises(alone)
    if max(rises.values()) > _WEAKER_BELOW * max(map(abs, _rises(other).values())):
        return set()
    curve_end = max((each.flow.value for each in alone if rises[each.number] > task.divisions["p"]), default=0.0)
    return {each.number for each in readings["both"] if each.flow.value > curve_end and each.rise.value >= 0}


def _swapped(task: Lab, readings: Readings, name: str) -> set[int]:
    if len(task.work.gauges(name)) == 2:
        return _falls(task, _rises(readings[name]))
    first, second = (_falls(task, _rises(readings[name], pump)) - _overdriven(task, readings, pump) for pump in (0, 1))
    return first | second


def _stray_flows(task: Lab, readings: Sequence[Reading]) -> set[int]:
    """A flow too far past the others for their curve to test it, or else one that is mistyped and out of order."""
    *others, last = sorted(readings, key=lambda reading: reading.flow.value)
    flows = [reading.flow.value for reading in others]
    if len(flows) >= _FLOWS_TO_SHOW_A_GAP and median(flows) > 0 and last.flow.value > _WIDEST_GAP * flows[-1]:
        return {last.number}
    samples = [sample_of(task, readings, key, fitting.PARABOLA) for key in ("H", "N") if key in last.values]
    mistyped = outliers.mistyped_flow(samples)
    return {mistyped} if mistyped else set()


def _tests(task: Lab, name: str, readings: Sequence[Reading]) -> Iterator[_OutlierTest]:
    """What to test in a series, apart from a controlled pump's head and power."""
    # The inlet pressure and the loss between two pumps both go as Q², and show a slip better than a head does.
    step = task.divisions["p"]
    inlet = {each.number: (each.flow.value, each.pressures[0].value) for each in readings}
    yield _OutlierTest(name, "p1", Fault.STRAY_INLET, Sample(inlet, _OFFSET_SQUARE, Resolution(step)))
    if readings[0].own_steps:
        loss = {each.number: (each.flow.value, each.pressures[1].value - each.pressures[2].value) for each in readings}
        yield _OutlierTest(name, "p3", Fault.STRAY_INLET, Sample(loss, _OFFSET_SQUARE, Resolution(step, 2)))
    if task.work.study == "network":
        yield _OutlierTest(name, "dp", Fault.STRAY_RISE, sample_of(task, readings, "dp"))
    elif task.work.study != "control":
        for key in ("H1", "H2") if readings[0].own_steps else ("H",):
            yield _OutlierTest(name, key, Fault.STRAY_HEAD, sample_of(task, readings, key))
        if readings[0].power:
            yield _OutlierTest(name, "N", Fault.STRAY_POWER, sample_of(task, readings, "N"))


def _screen_control(task: Lab, readings: Sequence[Reading], faults: Faults) -> tuple[list[int], Sample]:
    """Return the readings on the maximum curve, and the powers that are left to test. Add outliers to `faults`."""
    uncontrolled, stray_heads = outliers.control_range(sample_of(task, readings, "H"))
    faults[Fault.STRAY_HEAD].update(stray_heads)
    power = sample_of(task, readings, "N").without(*uncontrolled)
    # The power levels off on the maximum curve, where the last reading may lie though its head does not show it.
    last = outliers.by_valve_opening(power)[-1]
    if outliers.is_end_outlier(power.without(last), power.points[last]):
        faults[Fault.STRAY_POWER].add(last)
    return [number for number in uncontrolled if number not in faults[Fault.SWAPPED_GAUGES]], power.without(last)


def _scales(task: Lab, test: _OutlierTest) -> XY:
    """The factors by which the work's law multiplies this series' flows and values."""
    if task.work.study == "similarity":
        speed = task.speeds[task.work.series.index(test.series) + 1]
        return speed, speed ** SPEED_EXPONENTS[test.key]
    return 2 if test.series == "both" and task.work.arrangement == "parallel" else 1, 1


def _rescaled(task: Lab, source: _OutlierTest, target: _OutlierTest) -> list[XY]:
    """The points of `source`, moved by the work's law to the conditions of `target`."""
    (old_flow, old_value), (new_flow, new_value) = _scales(task, source), _scales(task, target)
    points = source.sample.points.values()
    return [(flow * new_flow / old_flow, value * new_value / old_value) for flow, value in points]


def _with_peers(
    task: Lab, tests: Sequence[_OutlierTest], alphas: Mapping[Fault, float]
) -> Iterator[tuple[_OutlierTest, list[_OutlierTest], float]]:
    """Yield each test, the other tests of the same curve, and one reading's share of alpha (Bonferroni's)."""
    for fault, alpha in alphas.items():
        by_pump = task.work.number == 5 and fault is Fault.STRAY_HEAD  # only that work's pumps are meant to differ
        groups: dict[str, list[_OutlierTest]] = {}
        for test in tests:
            if test.fault is fault:
                pump = {"H1": "pump1", "H2": "pump2"}.get(test.key, test.series) if by_pump else ""
                groups.setdefault(pump, []).append(test)
        for group in groups.values():
            count = sum(len(test.sample.points) for test in group) or 1
            for test in group:
                yield test, [other for other in group if other is not test], alpha / len(groups) / count


def _add_outliers(task: Lab, tests: Sequence[_OutlierTest], faults: Mapping[str, Faults]) -> None:
    """Test each sample alone; then test the readings that passed against all the samples of the same curve."""
    for test, peers, alpha in _with_peers(task, tests, _ALPHAS):
        faults[test.series][test.fault].update(outliers.find_outliers(test.sample, alpha, [p.sample for p in peers]))
    passed = [test._replace(sample=test.sample.without(*chain(*faults[test.series].values()))) for test in tests]
    for test, peers, alpha in _with_peers(task, passed, _POOLED_ALPHAS):
        points = [point for peer in peers for point in _rescaled(task, peer, test)]
        faults[test.series][test.fault].update(outliers.pooled_outliers(test.sample, alpha, points))


def _screening(faults: Faults, uncontrolled: Sequence[int]) -> Screening:
    for consequence in (Fault.STRAY_HEAD, Fault.STRAY_RISE):  # a wrong inlet pressure explains them: name it alone
        faults[consequence] -= faults[Fault.STRAY_INLET]
    found = {fault: tuple(sorted(numbers)) for fault, numbers in faults.items() if numbers}
    return Screening(found, tuple(uncontrolled))


def screen(task: Lab, readings: Readings) -> dict[str, Screening]:
    """Find the faulty and the uncontrolled readings of each series."""
    faults: dict[str, Faults] = {name: {fault: set() for fault in Fault} for name in readings}
    tests: list[_OutlierTest] = []
    uncontrolled: list[int] = []
    for name, series in readings.items():
        faults[name][Fault.SWAPPED_GAUGES] = _swapped(task, readings, name)
        faults[name][Fault.STRAY_FLOW] = _stray_flows(task, series)
        with_good_flows = [reading for reading in series if reading.number not in faults[name][Fault.STRAY_FLOW]]
        tests += _tests(task, name, with_good_flows)
        if task.work.study == "control":
            uncontrolled, power = _screen_control(task, with_good_flows, faults[name])
            tests.append(_OutlierTest(name, "N", Fault.STRAY_POWER, power))
    _add_outliers(task, tests, faults)
    return {name: _screening(found, uncontrolled) for name, found in faults.items()}
