"""A laboratory work's findings as JSON, as lines for the terminal and as a row of the key."""

from typing import Any

from reportgen.notation.quantity import Quantity, scaled_list, shown
from reportgen.works.kind import KeyCells
from reportgen.works.labs.result import LabResult
from reportgen.works.labs.series import Reading, Series
from reportgen.works.labs.single import Control
from reportgen.works.labs.task import Lab


def answers(result: LabResult) -> dict[str, float | None]:
    return {key: shown(finding.value) for key, finding in result.study.findings().items()}


def _inputs(task: Lab) -> dict[str, Any]:
    values = {"H_set": task.set_head, "h_gauges": task.gauge_height}
    values |= zip(("n1", "n2"), task.speeds, strict=False)
    values |= zip(("d_in", "d_out"), scaled_list(1e3, *task.bores), strict=False)
    return {key: value for key, value in values.items() if value is not None}


def _cells(task: Lab, reading: Reading) -> dict[str, Quantity | None]:
    cells: dict[str, Quantity | None] = {"Q": reading.flow}
    cells |= {f"p{number}": pressure for number, pressure in enumerate(reading.pressures, 1)}
    cells |= {"H": reading.head, "dp": reading.rise}
    if reading.power:
        cells |= {"N": reading.power, "N_useful": reading.useful, "eta": reading.efficiency}
    if task.work.study == "network":
        cells["S"] = reading.resistance
    if reading.turns:
        cells |= {"turns": reading.turns, "dp_valve": reading.valve_drop}
    return cells


def _columns(task: Lab, series: Series) -> dict[str, Any]:
    rows = [_cells(task, reading) for reading in series.readings]
    return {key: [shown(row[key]) for row in rows] for key in rows[0]}


def details(result: LabResult) -> dict[str, Any]:
    study = result.study
    series = {each.name: _columns(result.task, each) for each in result.series}
    if rows := study.theory():
        series["theory"] = {key: [row[key].shown for row in rows] for key in rows[0]}
    if isinstance(study, Control):
        series["main"]["controlled"] = [reading in study.controlled for reading in result.series[0].readings]
    return {"input": _inputs(result.task), "series": series}


def understood(result: LabResult) -> list[str]:
    told = []
    for series in result.series:
        rows = [(reading.flow, *reading.pressures, *filter(None, [reading.power])) for reading in series.readings]
        for column in zip(*rows, strict=True):
            told.append(f"{series.name}, {column[0].symbol.heading}: {'; '.join(value.number for value in column)}")
    return told


def lines(result: LabResult) -> list[str]:
    return [f"{finding.title}: {finding.value}" for finding in result.study.findings().values() if finding.value]


def key_row(result: LabResult) -> dict[str, KeyCells]:
    cells: KeyCells = [(finding.symbol, finding.value) for finding in result.study.findings().values()]
    return {f"Лабораторная работа № {result.task.work.number}": cells}
