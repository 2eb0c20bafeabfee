"""A laboratory work's findings as JSON, as lines for the terminal and as a row of the key."""

from typing import Any, NamedTuple

from reportgen.notation.quantity import Quantity, Symbol, scaled_list, shown
from reportgen.works.base import KeyCells
from reportgen.works.common import symbols
from reportgen.works.labs.result import (
    Comparison,
    Control,
    Joint,
    LabResult,
    Network,
    PumpCurves,
    Reading,
    Series,
    Similarity,
    Study,
)
from reportgen.works.labs.task import NAMES, Lab

_LAW = {True: "holds", False: "fails", None: None}
_LAW_IN_WORDS = {
    True: "Закон выполняется в пределах погрешности",
    False: "Закон не выполняется: расхождение больше погрешности",
    None: "Вывода о законе эти измерения не дают",
}
_INSTRUMENTS = {"p": "манометров", "Q": "расходомера", "N": "ваттметра"}


class _Finding(NamedTuple):
    title: str
    symbol: Symbol
    value: Quantity | None


def _found(title: str, value: Quantity) -> _Finding:
    return _Finding(title, value.symbol, value)


def _deviations(found: Comparison, key: str, index: str, what: str) -> dict[str, _Finding]:
    mean = _Finding(f"Среднее отклонение {what}", symbols.PERCENT.at(f"{index}.ср"), found.mean)
    largest = _Finding(f"Наибольшее отклонение {what}", symbols.PERCENT.at(f"{index}.макс"), found.largest)
    return {f"deviation_{key}": mean, f"deviation_{key}_max": largest}


def _control_findings(study: Control) -> dict[str, _Finding]:
    law = {"H_mean": _found("Поддерживаемый напор", study.start)}
    if study.slope:
        law = {
            "H_0": _found("Напор при нулевом расходе", study.start),
            "slope": _found("Наклон прямой", study.slope),
            "H_top": _found("Напор на границе регулирования", study.top),
        }
    deviation = study.set_head.deviation if study.set_head else None
    return law | {
        "Q_limit": _found("Наибольший расход при регулировании", study.limit),
        "scatter": _found("Разброс напора", study.scatter),
        "deviation_H": _Finding("Отклонение от заданного напора", symbols.PERCENT.at("H"), deviation),
    }


def _findings(study: Study) -> dict[str, _Finding]:
    """A study's answers, by their JSON keys."""
    match study:
        case PumpCurves():
            return {
                "eta_best": _found("Наибольший КПД по сглаженным кривым", study.efficiency),
                "Q_best": _found("Подача при нём", study.flow),
                "H_best": _found("Напор при нём", study.head),
                "N_best": _found("Потребляемая мощность при нём", study.power),
            }
        case Network():
            return {
                "S_open": _found("Сопротивление сети при открытом клапане", study.open.mean),
                "S_throttled": _found("Сопротивление сети при прикрытом клапане", study.throttled.mean),
            }
        case Similarity():
            return {
                **_deviations(study.head, "H", "H", "напора"),
                **_deviations(study.power, "N", "N", "мощности"),
                **_deviations(study.efficiency, "eta", "η", "КПД"),
            }
        case Joint():
            return _deviations(study.head, "H", "H", "напора")
        case Control():
            return _control_findings(study)


def answers(result: LabResult) -> dict[str, float | None]:
    return {key: shown(finding.value) for key, finding in _findings(result.study).items()}


def _inputs(task: Lab) -> dict[str, Any]:
    values: dict[str, Any] = {"H_set": task.set_head, "h_gauges": task.gauge_height}
    values |= {f"n{number}": speed for number, speed in task.speeds.items()}
    values |= zip(("d_in", "d_out"), scaled_list(1e3, *task.bores), strict=False)
    if task.pump_names:
        values["pumps"] = {f"pump{number}": name for number, name in task.pump_names.items()}
    if task.catalogue:
        values["catalogue"] = {key: list(task.catalogue[key]) for key in ("Q", "H", "N") if key in task.catalogue}
    return {key: value for key, value in values.items() if value is not None}


def _cells(series: Series, reading: Reading) -> dict[str, Quantity | None]:
    cells: dict[str, Quantity | None] = {"Q": reading.flow}
    cells |= {f"p{number}": pressure for number, pressure in enumerate(reading.pressures, 1)}
    cells |= reading.values
    if reading.power:
        cells["N_useful"] = reading.useful
    if "dp" in series.curves:
        cells["S"] = reading.resistance
    if reading.valve:
        cells |= {"turns": reading.valve.turns, "dp_valve": reading.valve.drop}
    return cells


def _columns(series: Series) -> dict[str, Any]:
    rows = [_cells(series, reading) for reading in series.readings]
    return {key: [shown(row[key]) for row in rows] for key in rows[0]}


def _errors(series: Series) -> dict[str, list[float]]:
    """Each reading's errors, in the units of the series' columns."""
    columns = {key: curve.all for key, curve in series.curves.items()} | {"eta": series.efficiencies}
    return {key: [each.error.value for each in column] for key, column in columns.items() if column}


def details(result: LabResult) -> dict[str, Any]:
    study = result.study
    series = {each.name: _columns(each) for each in result.series}
    division = {key: size.shown for key, size in result.divisions.items()}
    found: dict[str, Any] = {"input": _inputs(result.task), "division": division, "series": series}
    found["errors"] = {each.name: _errors(each) for each in result.series}
    if isinstance(study, Similarity | Joint) and study.rows:
        series["theory"] = {key: [row[key].shown for row in study.rows] for key in study.rows[0]}
    if isinstance(study, Similarity | Joint | Control):
        found["law"] = _LAW[study.law]
    if isinstance(study, Joint) and study.own:
        negative = study.negative_head
        found["harm"] = negative and {"pump": negative.pump, "Q": shown(negative.flow)}
    if isinstance(study, Control):
        (main,) = result.series
        series["main"]["controlled"] = [reading.number not in main.screening.uncontrolled for reading in main.readings]
    return found


def understood(result: LabResult) -> list[str]:
    told = []
    for series in result.series:
        rows = [(reading.flow, *reading.pressures, *filter(None, [reading.power])) for reading in series.readings]
        whose = f"серия {NAMES[series.name]}, " if series.name in NAMES else ""
        for column in zip(*rows, strict=True):
            told.append(f"{whose}{column[0].symbol.heading}: {'; '.join(value.number for value in column)}")
    for key, division in result.divisions.items():
        origin = " (принята по шагу показаний)" if key in result.task.assumed_divisions else ""
        told.append(f"цена деления {_INSTRUMENTS[key]}: {division.amount}{origin}")
    return told


def lines(result: LabResult) -> list[str]:
    study = result.study
    told = [f"{finding.title}: {finding.value}" for finding in _findings(study).values() if finding.value]
    if isinstance(study, Joint) and (negative := study.negative_head) and negative.flow:
        told.append(f"Насос {negative.pump} становится сопротивлением при расходе больше {negative.flow.amount}")
    if isinstance(study, Similarity | Joint | Control):
        told.append(_LAW_IN_WORDS[study.law])
    return told


def key_row(result: LabResult) -> dict[str, KeyCells]:
    cells: KeyCells = [(finding.symbol, finding.value) for finding in _findings(result.study).values()]
    return {f"Лабораторная работа № {result.task.work.number}": cells}
