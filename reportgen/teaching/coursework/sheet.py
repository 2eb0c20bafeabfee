"""The check sheet: the first wrong step, the student's points on the figures, and all the verdicts."""

import math
from collections.abc import Iterator
from pathlib import Path

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Dot
from reportgen.notation.quantity import Quantity, Step
from reportgen.render.document.model import Document
from reportgen.render.document.rendering import sheet
from reportgen.render.formats import Bundle
from reportgen.teaching.coursework.verdicts import Checked, Mark, listed
from reportgen.works.coursework import summary
from reportgen.works.coursework.figures import Plots

_POINTS = {"efficiency": ("A",), "throttle": ("A1",), "valve": ("A2",), "speed": ("A3", "B")}
_FIRST_ANSWERS = {"speed": "Q_A3", "valve": "Q_A2", "throttle": "Q_A1", "efficiency": "H_p"}  # by figure, last first
_LABELS = {"A": "$A$", "A1": "$A_1$", "A2": "$A_2$", "A3": "$A_3$", "B": "$B$"}
_ROOM = 1.25  # a withheld sheet's axes end at this multiple of the student's farthest point
_DRAWABLE = 1e-3, 1e6  # in l/s and in metres
_OFF_THE_CURVE = 0.01
# Heights in points. The first fault's figure shares a page with its worked step, and the others go two to a page,
# with room under them for the variant's data.
_UNDER_A_STEP, _UNDER_THREE_STEPS, _HALF_A_PAGE = 340.0, 250.0, 280.0
_EFFICIENCY = Scale("КПД η", 0.0, 0.5, 2)  # a short axis has no room for more numbers


def _dot(at: XY, name: str, is_wrong: bool, second: bool = False) -> Dot:
    return Dot(at, name, second=second, crossed=is_wrong, ticked=not is_wrong)


def _dots(checked: Checked, point: str) -> list[Dot]:
    """Return the student's point and its η. A coordinate that they left out is taken from the model."""
    values, answers = checked.paper.values, summary.answers(checked.model)
    wrong = set(checked.marked(Mark.WRONG))
    keys, efficiency = (f"Q_{point}", f"H_{point}"), f"eta_{point}"
    flow, head = (values.get(key, answers[key]) for key in keys)
    dots = []
    if flow is not None and head is not None and values.keys() & keys:
        name = f"${point[0]}′{'_' * (len(point) > 1)}{point[1:]}$"
        dots.append(_dot((flow, head), name, not wrong.isdisjoint(keys)))
    if flow is not None and efficiency in values:
        dots.append(_dot((flow, values[efficiency]), "η′", efficiency in wrong, second=True))
    return dots


def _table_dots(checked: Checked) -> Iterator[Dot]:
    """Yield the tables' points. In a wrong table, only those that are off the model's curve are crossed."""
    for verdict in checked.verdicts.values():
        for row, ours in zip(*verdict.rows or ((), ()), strict=True):
            if row["Q"] and "hW" in row:
                is_off = not math.isclose(row["hW"], ours["hW"], rel_tol=_OFF_THE_CURVE)
                yield _dot((row["Q"], row["hW"]), "", is_off and verdict.mark is not Mark.CORRECT)


def _is_outside(dot: Dot, chart: Chart) -> bool:
    scales = chart.x, chart.second if dot.second and chart.second else chart.y
    return not all(scale.low <= value <= scale.high for scale, value in zip(scales, dot.at, strict=True))


def _figure_of(key: str) -> str:
    """Return the name of the figure on which an answer or a table is read."""
    order = list(summary.ANSWERS)
    if key not in order:
        return "losses"
    return next(name for name, start in _FIRST_ANSWERS.items() if order.index(key) >= order.index(start))


def _shrink(chart: Chart, height: float) -> None:
    chart.height, chart.magnify = height, False
    chart.y = Scale.between(chart.y.title, chart.y.low, chart.y.high)  # at most ten numbers, so that none touch
    chart.second = _EFFICIENCY if chart.second else None


def _step(checked: Checked, key: str) -> Quantity | None:
    """Return the model's value for a key, as the step that shows how it is found where there is one."""
    expected = checked.verdicts[key].expected
    return checked.model.new_flow if expected and key in ("Q_A1", "Q_A3") else expected


def _render(template: str, figures: dict[str, Figure], checked: Checked, **context: object) -> Document:
    first, missing = checked.first_wrong, listed(checked.missing)
    wrong = checked.verdicts[first] if first else None
    return sheet(template, figures, checked=checked, first=first, wrong=wrong, missing=missing, **context)


def document(checked: Checked) -> Document:
    """Return the full sheet, with the model's values and curves."""
    plots, first = Plots(checked.model), checked.first_wrong
    own = {name: [dot for point in points for dot in _dots(checked, point)] for name, points in _POINTS.items()}
    own = {"losses": list(_table_dots(checked)), **own}
    leading = _figure_of(first) if first and own[_figure_of(first)] else None
    leading_height = _UNDER_THREE_STEPS if leading == "losses" else _UNDER_A_STEP
    figures, outside = {}, set()
    for name, dots in own.items():
        if dots:
            chart: Chart = getattr(plots, name)()
            chart.dots = chart.dots + dots
            _shrink(chart, leading_height if name == leading else _HALF_A_PAGE)
            figures[name] = chart.figure()
            if any(_is_outside(dot, chart) for dot in dots):
                outside.add(name)
    step = _step(checked, first) if first else None
    worked = step if isinstance(step, Step) else None
    return _render("teaching/check.html", figures, checked, outside=outside, leading=leading, step=worked)


def _own_figures(checked: Checked) -> dict[str, Figure]:
    """Plot the student's points alone. The axes are scaled to them, since the model's would tell where A lies."""
    values, wrong, dots = checked.paper.values, checked.marked(Mark.WRONG), []
    for point, label in _LABELS.items():
        flow, head = f"Q_{point}", f"H_{point}"
        if all(_DRAWABLE[0] < values.get(key, 0) < _DRAWABLE[1] for key in (flow, head)):
            dots.append(_dot((values[flow], values[head]), label, flow in wrong or head in wrong))
    if not dots:
        return {}
    x = Scale.covering("Расход $Q$, л/с", 0, _ROOM * max(dot.at[0] for dot in dots))
    y = Scale.covering("Напор $H$, м", 0, _ROOM * max(dot.at[1] for dot in dots))
    return {"own": Chart(x, y, dots=dots).figure()}


def withheld_document(checked: Checked) -> Document:
    """Return a sheet with no model value: the verdicts, formulas in symbols only, and the student's own points."""
    steps = []
    if first := checked.first_wrong:
        column = checked.verdicts[first].column
        steps = [column.reynolds, column.friction, column.loss] if column else [_step(checked, first)]
    formulas = [step for step in steps if isinstance(step, Step)]
    return _render("teaching/withheld.html", _own_figures(checked), checked, formulas=formulas)


def pdf_file(checked: Checked, path: Path, engine: str | None) -> Bundle:
    return Bundle().add(path, document(checked), engine=engine)
