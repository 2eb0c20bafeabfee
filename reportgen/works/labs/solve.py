"""Working a laboratory's readings out: each by the formulas, then those in doubt, the errors, and the work's study."""

from collections.abc import Callable, Sequence

from reportgen.notation import units
from reportgen.notation.quantity import Symbol
from reportgen.works.common import symbols
from reportgen.works.labs import cautions, control, curves, joint, network, similarity
from reportgen.works.labs.measured import Series
from reportgen.works.labs.precision import HOURLY
from reportgen.works.labs.readings import work_out
from reportgen.works.labs.result import Instrument, LabResult, Study
from reportgen.works.labs.screening import screen
from reportgen.works.labs.series import series_of
from reportgen.works.labs.task import Divisions, Lab

_STUDIES: dict[str, Callable[[Lab, Sequence[Series]], Study]] = {
    "curves": curves.study,
    "network": network.study,
    "similarity": similarity.study,
    "joint": joint.study,
    "control": control.study,
}


def _instruments(divisions: Divisions) -> dict[str, Instrument]:
    scales = {
        "p": (divisions.pressure, units.PASCAL),
        "Q": (divisions.flow, HOURLY),
        "N": (divisions.power, units.WATT),
    }
    return {
        key: Instrument(Symbol(f"c_{key}", unit).given(division.size), division.assumed)
        for key, (division, unit) in scales.items()
        if division
    }


def solve(task: Lab) -> LabResult:
    readings = {name: work_out(task, name) for name in task.series}
    screenings = screen(task, readings)
    series = tuple(series_of(task, name, readings[name], screenings[name]) for name in readings)
    study = _STUDIES[task.work.study](task, series)
    warnings = [notice for each in series for notice in cautions.of_series(each)]
    return LabResult(
        task=task,
        warnings=(*warnings, *cautions.of_study(study)),
        instruments=_instruments(task.divisions),
        speeds={number: symbols.SPEED.at(str(number)).given(speed) for number, speed in task.speeds.items()},
        series=series,
        study=study,
    )
