"""Solving a laboratory work: work each reading, screen out faulty ones, fit the curves, then study them and warn."""

from collections.abc import Callable, Iterator, Sequence

from reportgen.notation import units
from reportgen.notation.numbers import listed, plural
from reportgen.notation.quantity import Symbol
from reportgen.works.base import Caution
from reportgen.works.common.symbols import SPEED
from reportgen.works.labs import joint, network, similarity, single_pump
from reportgen.works.labs.quantities import HOURLY, LabSymbols
from reportgen.works.labs.result import Control, Fault, Joint, LabResult, Network, Series, Similarity, Study
from reportgen.works.labs.screening import screen
from reportgen.works.labs.series import fit_series, work_reading
from reportgen.works.labs.task import FEWEST_READINGS, NAMES, Lab

_STUDIES: dict[str, Callable[..., Study]] = {  # each takes the task, its symbols and its series
    "curves": single_pump.study_curves,
    "network": network.study_network,
    "similarity": similarity.study_similarity,
    "joint": joint.study_joint,
    "control": single_pump.study_control,
}
_DIVISION_UNITS = {"p": units.PASCAL, "Q": HOURLY, "N": units.WATT}
_FAR = "отстоит от кривой по остальным точкам дальше, чем объясняет погрешность: проверьте запись, в том числе расход."
_FAULT_TEXTS = {
    Fault.SWAPPED_GAUGES: "давление за насосом ниже, чем перед ним: не перепутаны ли манометры?",
    Fault.STRAY_FLOW: "расход не согласуется с остальными измерениями: проверьте запись.",
    Fault.STRAY_HEAD: f"напор {_FAR}",
    Fault.STRAY_RISE: f"перепад давления {_FAR}",
    Fault.STRAY_INLET: f"давление перед насосом {_FAR}",
    Fault.STRAY_POWER: f"мощность {_FAR}",
}
_STRAY_IN_SERIES = (
    "давление на всасывании или между насосами не согласуется с остальными показаниями: проверьте запись."
)
_NO_OVERLAP = "Ни одно измерение не попало в диапазон расходов теоретической кривой, поэтому сравнить их нельзя."


def _about(series: Series, numbers: Sequence[int], text: str) -> str:
    noun = "измерении" if len(numbers) == 1 else "измерениях"
    name = f" серии {NAMES[series.name]}" if series.name in NAMES else ""
    return f"В {noun} {listed(numbers)}{name} {text}"


def _series_warnings(series: Series) -> Iterator[Caution]:
    count = len(series.readings)
    if count < FEWEST_READINGS:
        name = f" {NAMES[series.name]}" if series.name in NAMES else ""
        readings = plural(count, "измерение", "измерения", "измерений")
        yield Caution("few_readings", f"В серии{name} {count} {readings}, а нужно не менее восьми.")
    for fault, numbers in series.screening.faults.items():
        code = "pressure_falls" if fault is Fault.SWAPPED_GAUGES else "stray_reading"
        has_two_inlets = fault is Fault.STRAY_INLET and "H1" in series.curves
        yield Caution(code, _about(series, numbers, _STRAY_IN_SERIES if has_two_inlets else _FAULT_TEXTS[fault]))
    impossible = [each.reading.number for each in series.efficiencies if each.value.value > 1]
    if impossible:
        text = "КПД больше единицы: проверьте показания и их единицы."
        yield Caution("efficiency_above_one", _about(series, impossible, text))


def _study_warnings(study: Study) -> Iterator[Caution]:
    match study:
        case Network(direction=-1):
            yield Caution("series_swapped", "С прикрытым клапаном сопротивление вышло меньше: не перепутаны ли серии?")
        case Similarity() if not study.head.rows:
            yield Caution("no_overlap", _NO_OVERLAP)
        case Joint() if not any(each.rows for each in (study.head, *study.own)):
            yield Caution("no_overlap", _NO_OVERLAP)
        case Control(has_its_shape=False, slope=None):
            yield Caution("law_not_followed", "Напор меняется вместе с расходом: проверьте режим работы насоса.")
        case Control(has_its_shape=False):
            text = "С уменьшением расхода напор не снижается: проверьте режим работы насоса."
            yield Caution("law_not_followed", text)


def solve(task: Lab) -> LabResult:
    symbols = LabSymbols(task.divisions)
    readings = {
        name: [work_reading(task, symbols, name, row) for row in range(len(columns["Q"]))]
        for name, columns in task.series.items()
    }
    screenings = screen(task, readings)
    series = tuple(fit_series(task, symbols, name, readings[name], screenings[name]) for name in readings)
    study = _STUDIES[task.work.study](task, symbols, *series)
    warnings = [warning for each in series for warning in _series_warnings(each)]
    return LabResult(
        task=task,
        warnings=(*warnings, *_study_warnings(study)),
        divisions={key: Symbol(f"c_{key}", _DIVISION_UNITS[key]).given(size) for key, size in task.divisions.items()},
        speeds={number: SPEED.at(str(number)).given(speed) for number, speed in task.speeds.items()},
        series=series,
        study=study,
    )
