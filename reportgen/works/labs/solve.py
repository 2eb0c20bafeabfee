"""Working a laboratory's readings out, and warning of those that look wrong. None is dropped or altered."""

from collections.abc import Callable, Iterator, Sequence

from reportgen.hydraulics import fitting
from reportgen.notation.numbers import listed, plural
from reportgen.notation.quantity import Quantity
from reportgen.works.base import Notice
from reportgen.works.labs import single, theories
from reportgen.works.labs.result import LabResult
from reportgen.works.labs.series import Reading, Series, work_out
from reportgen.works.labs.study import NAMES, Study
from reportgen.works.labs.task import FEWEST_READINGS, Lab

_STUDIES: dict[str, Callable[[Lab, Sequence[Series]], Study]] = {
    "curves": single.curves,
    "network": single.network,
    "similarity": theories.similarity,
    "joint": theories.joint,
    "control": single.control,
}


def _stray(
    readings: Sequence[Reading], value: Callable[[Reading], Quantity | None], powers: Sequence[int]
) -> list[Reading]:
    points = [(reading.flow.value, found.value) for reading in readings if (found := value(reading))]
    return [readings[index] for index in fitting.strays(points, powers)] if points else []


def _doubts(task: Lab, series: Series, study: Study) -> Iterator[tuple[str, list[Reading], str]]:
    """Each kind of doubt: its code, the readings, and what is wrong with them."""
    readings = series.readings
    falling = [
        r for r in readings if any(b.value < a.value for a, b in zip(r.pressures[::2], r.pressures[1::2], strict=True))
    ]
    yield "pressure_falls", falling, "давление за насосом ниже, чем перед ним: не перепутаны ли манометры?"
    impossible = [reading for reading in readings if reading.efficiency and reading.efficiency.value > 1]
    yield "efficiency_above_one", impossible, "КПД больше единицы: проверьте показания и их единицы."
    fitted = study.controlled if isinstance(study, single.Control) else readings
    far = "{} далеко отстоит от кривой по остальным точкам: проверьте запись. Из расчёта ничего не исключено."
    if isinstance(study, single.Network):
        yield "stray_reading", _stray(fitted, lambda reading: reading.rise, [2]), far.format("перепад давления")
    else:
        powers = single.law_powers(task) if isinstance(study, single.Control) else range(3)
        yield "stray_reading", _stray(fitted, lambda reading: reading.head, powers), far.format("напор")
        yield "stray_reading", _stray(fitted, lambda reading: reading.power, range(3)), far.format("мощность")


def _warnings(task: Lab, series: Series, study: Study) -> Iterator[Notice]:
    name, count = f" {NAMES[series.name]}" if series.name in NAMES else "", len(series.readings)
    if count < FEWEST_READINGS:
        readings = plural(count, "измерение", "измерения", "измерений")
        yield Notice("few_readings", f"В серии{name} {count} {readings}, а нужно не менее восьми.")
    for code, doubtful, text in _doubts(task, series, study):
        if doubtful:
            which = f"{'измерении' if len(doubtful) == 1 else 'измерениях'} {listed(r.number for r in doubtful)}"
            yield Notice(code, f"В {which}{name and ' серии' + name} {text}")


def solve(task: Lab) -> LabResult:
    series = tuple(work_out(task, name) for name in task.series)
    study = _STUDIES[task.work.study](task, series)
    warnings = [notice for each in series for notice in _warnings(task, each, study)]
    return LabResult(task=task, warnings=(*warnings, *study.warnings()), series=series, study=study)
