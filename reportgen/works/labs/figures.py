"""The laboratory plots: readings as marks with their error bars, a fitted curve through them, and theory in dashes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Curve, Dot, Line
from reportgen.hydraulics import formulas
from reportgen.hydraulics.roots import Function, spaced
from reportgen.notation.quantity import Symbol
from reportgen.works.common.charts import value_of
from reportgen.works.labs import rig
from reportgen.works.labs.quantities import indexed
from reportgen.works.labs.result import (
    CatalogueCheck,
    Control,
    Joint,
    LabResult,
    Measurement,
    Network,
    PumpCurves,
    Series,
    Similarity,
)
from reportgen.works.labs.scheme import scheme
from reportgen.works.labs.task import Arrangement, Lab

_HEIGHT = 415.0  # points; the frame alone is then 13 cm high
_SAMPLES = 41
_PAST_THE_LAST_FLOW, _ABOVE_THE_HIGHEST_VALUE = 1.04, 1.08
_MOST_DIVISIONS = 12
_PASCALS_IN_A_KILOPASCAL = 1000
_TITLES = {"H": "Напор $H$, м", "N": "Мощность $N_эл$, Вт", "eta": "КПД η", "dp": "Потери давления $Δp$, кПа"}
_SYMBOLS = {"H": "H", "N": "N_эл", "eta": "η"}


def _along(function: Function, low: float, high: float) -> list[XY]:
    return [(flow, function(flow)) for flow in spaced(low, high, _SAMPLES)]


def _label(key: str, index: str = "") -> str:
    return f"${indexed(Symbol(_SYMBOLS[key]), index).name}$"


@dataclass
class _Plot:
    """One quantity against the flow. Values are divided by `unit` for the axis: by 1000 for Pa on an axis in kPa."""

    task: Lab
    key: str
    unit: float = 1.0
    curves: list[Curve] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)

    def _on_the_axes(self, points: Sequence[XY]) -> list[XY]:
        return [(flow, value / self.unit) for flow, value in points]

    def add_line(self, label: str, line: Line, points: Sequence[XY], where: float, marks: Sequence[XY] = ()) -> None:
        """Add a computed curve. Its `marks` are computed points, which have no error bars."""
        self.curves.append(Curve(label, line, self._on_the_axes(points), self._on_the_axes(marks), where=where))

    def _add_marks(self, curve: Curve, readings: Sequence[Measurement]) -> None:
        marks = self._on_the_axes([each.point for each in readings])
        errors = self._on_the_axes([(self.task.divisions["Q"] / 2, each.error.value) for each in readings])
        self.curves.append(replace(curve, marks=marks, errors=errors))

    def add_series(
        self, series: Series, label: str, line: Line, where: float, key: str = "", points: Sequence[XY] = ()
    ) -> None:
        """Add the readings of `key` (by default the plot's own), with a line through `points` (by default the fit)."""
        key = key or self.key
        readings = series.efficiencies if key == "eta" else series.curves[key].all
        points = self._on_the_axes(points or _along(series.smoothed(key), *series.head.fit.span))
        fitted = [readings[each.reading.number - 1] for each in series.head.fitted]
        uncontrolled = [readings[number - 1] for number in series.screening.uncontrolled]
        self._add_marks(Curve(label, line, points, where=where), fitted)
        if uncontrolled:
            self._add_marks(Curve("", Line.CHAIN, []), uncontrolled)
        rejected = [each.point for each in readings if each not in fitted and each not in uncontrolled]
        self.dots += [Dot(point, crossed=True) for point in self._on_the_axes(rejected)]

    def add_catalogue(self, catalogue: CatalogueCheck | None) -> None:
        if catalogue and self.key in catalogue.curves:
            curve = catalogue.curves[self.key]
            self.add_line(_label(self.key, "пасп"), Line.DOTTED, _along(curve, curve.xs[0], curve.xs[-1]), 0.3)

    def figure(self) -> Figure:
        """Lay the chart out on axes that cover every curve, reading and error bar."""
        points = [dot.at for dot in self.dots]
        for curve in self.curves:
            points += [*curve.points, *curve.marks]
            for (flow, value), (_, error) in zip(curve.marks, curve.errors, strict=False):
                points += [(flow, value + error), (flow, value - error if value < 0 else value)]
        flows, values = zip(*points, strict=True)
        x = Scale.covering("Расход $Q$, м³/ч", 0, max(flows) * _PAST_THE_LAST_FLOW, _MOST_DIVISIONS)
        y = Scale.covering(_TITLES[self.key], min(values), max(values) * _ABOVE_THE_HIGHEST_VALUE, _MOST_DIVISIONS)
        return Chart(x, y, curves=self.curves, dots=self.dots, height=_HEIGHT).figure()


def _one_pump(task: Lab, main: Series, catalogue: CatalogueCheck | None) -> dict[str, _Plot]:
    plots = {key: _Plot(task, key) for key in _SYMBOLS}
    for key, plot in plots.items():
        plot.add_series(main, _label(key), Line.BOLD, 0.45)
        plot.add_catalogue(catalogue)
    return plots


def _curves(task: Lab, study: PumpCurves, main: Series) -> dict[str, _Plot]:
    plots = _one_pump(task, main, study.catalogue)
    if study.efficiency.printed <= 0:  # a pump that lifts nothing has no best point
        return plots
    for key, value in (("H", study.head), ("N", study.power), ("eta", study.efficiency)):
        plots[key].dots.append(Dot((study.flow.value, value.value), "", value_of(study.flow), value_of(value)))
    return plots


def _control(task: Lab, study: Control, main: Series) -> dict[str, _Plot]:
    plots = _one_pump(task, main, study.catalogue)
    if study.set_head:
        largest = max(reading.flow.value for reading in main.readings)
        level = [(flow, study.set_head.head.value) for flow in (0, largest)]
        plots["H"].add_line("$H_зад$", Line.DASHED, level, 0.05)
    return plots


def _network(task: Lab, study: Network, series: Sequence[Series]) -> dict[str, _Plot]:
    plot = _Plot(task, "dp", _PASCALS_IN_A_KILOPASCAL)
    for each, found, line in zip(series, (study.open, study.throttled), (Line.BOLD, Line.DASHED), strict=True):
        parabola = found.equation.exact
        points = _along(parabola.head, parabola.low, parabola.high)
        plot.add_series(each, f"${found.equation.symbol.name}$", line, 0.8, points=points)
    return {"dp": plot}


def _similarity(task: Lab, study: Similarity, first: Series, second: Series) -> dict[str, _Plot]:
    ratio = task.speeds[2] / task.speeds[1]
    flows = study.equations["H"].exact
    scaled = [study.rows[each.reading.number - 1] for each in first.head.fitted]
    plots = {key: _Plot(task, key) for key in _SYMBOLS}
    for key, plot in plots.items():
        plot.add_series(first, _label(key, first.index), Line.BOLD, 0.85)
        plot.add_series(second, _label(key, second.index), Line.FINE, 0.6)
        theory = formulas.carried(first.smoothed(key), ratio, rig.SPEED_EXPONENTS[key])
        marks = [(row["Q"].value, row[key].value) for row in scaled]
        plot.add_line(_label(key, "2.теор"), Line.DASHED, _along(theory, flows.low, flows.high), 0.3, marks)
    return plots


def _own_heads(task: Lab, study: Joint, pumps: Sequence[Series], both: Series) -> _Plot:
    plot = _Plot(task, "H")
    lines = (Line.BOLD, Line.CHAIN), (Line.FINE, Line.DASHED)
    for pump, (together, alone), where in zip(pumps, lines, (0.8, 0.55), strict=True):
        plot.add_series(both, _label("H", f"{pump.index}.совм"), together, where, key=f"H{pump.index}")
        fit = pump.head.fit
        plot.add_line(_label("H", f"{pump.index}.сгл"), alone, _along(fit, *fit.span), where - 0.45)
    if study.negative_head and study.negative_head.flow:
        plot.dots.append(Dot((study.negative_head.flow.value, 0), below=value_of(study.negative_head.flow)))
    return plot


def _joint(task: Lab, study: Joint, series: Sequence[Series]) -> dict[str, _Plot]:
    plot = _Plot(task, "H")
    for each, line, where in zip(series, (Line.CHAIN, Line.FINE, Line.BOLD), (0.85, 0.5, 0.75), strict=True):
        plot.add_series(each, _label("H", each.index), line, where)
    if theory := study.curve:
        where = 0.4 if study.own else 0.95  # in parallel it runs on past the readings, where there is room
        plot.add_line(_label("H", "3.теор"), Line.DASHED, _along(theory.head, theory.low, theory.high), where)
    *pumps, both = series
    return {"H": plot, "own": _own_heads(task, study, pumps, both)} if study.own else {"H": plot}


def _plots(result: LabResult) -> dict[str, _Plot]:
    task, series = result.task, result.series
    match study := result.study:
        case PumpCurves():
            return _curves(task, study, *series)
        case Network():
            return _network(task, study, series)
        case Similarity():
            return _similarity(task, study, *series)
        case Joint():
            return _joint(task, study, series)
        case Control():
            return _control(task, study, *series)


def _schemes(result: LabResult) -> dict[str, Figure]:
    work = result.task.work
    if not result.task.is_on_practicums_rig:
        return {}
    if work.study != "joint":
        return {"scheme": scheme(work.arrangement, ("p_1", "p_2"), work.needs_power)}
    arrangements: tuple[Arrangement, ...] = "first", "second", work.arrangement
    schemes = {}
    for series, arrangement in zip(result.series, arrangements, strict=True):
        gauges = [pressure.symbol.name for pressure in series.sample.pressures]
        schemes[f"scheme-{series.name}"] = scheme(arrangement, gauges, "N" in series.curves)
    return schemes


def figures(result: LabResult) -> dict[str, Figure]:
    return _schemes(result) | {name: plot.figure() for name, plot in _plots(result).items()}
