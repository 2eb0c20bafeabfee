"""The checker's short PDF: the first wrong step worked, and the student's points beside ours."""

import math
from collections.abc import Container, Iterator
from pathlib import Path

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import XY, Figure
from reportgen.drawing.chart import Chart, Dot
from reportgen.notation.quantity import Step
from reportgen.render.document.model import Document
from reportgen.render.document.rendering import sheet
from reportgen.render.formats import Bundle
from reportgen.teaching.coursework.headline import headline, listed
from reportgen.teaching.coursework.verdicts import Checked, Mark
from reportgen.works.coursework import summary
from reportgen.works.coursework.figures import Plots

_POINTS = {"efficiency": ("A",), "throttle": ("A1",), "valve": ("A2",), "speed": ("A3", "B")}
_STAGES = {"speed": "Q_A3", "valve": "Q_A2", "throttle": "Q_A1", "efficiency": "H_p"}  # from the last, by first answer
_OFF_THE_CURVE = 0.01
# Heights in points. The first fault's figure shares a page with its worked step, and the others go two to a page,
# with room under them for the variant's data.
_UNDER_A_STEP, _UNDER_THREE_STEPS, _HALF_A_PAGE = 340.0, 250.0, 280.0
_EFFICIENCY = Scale("КПД η", 0.0, 0.5, 2)  # a low band has no room for more numbers


def _dot(at: XY, name: str, is_wrong: bool, second: bool = False) -> Dot:
    return Dot(at, name, second=second, crossed=is_wrong, ticked=not is_wrong)


def _dots(checked: Checked, point: str) -> list[Dot]:
    """A coordinate that the student left out is ours."""
    values, answers = checked.paper.values, summary.answers(checked.model)
    wrong = {key for key, verdict in checked.verdicts.items() if verdict.mark is Mark.WRONG}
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
    """In a table that is at fault, only the points that are off our curve are crossed."""
    for verdict in checked.verdicts.values():
        for row, ours in zip(*verdict.rows or ((), ()), strict=True):
            if row["Q"] and "hW" in row:
                is_off = not math.isclose(row["hW"], ours["hW"], rel_tol=_OFF_THE_CURVE)
                yield _dot((row["Q"], row["hW"]), "", is_off and verdict.mark is not Mark.CORRECT)


def _is_outside(dot: Dot, chart: Chart) -> bool:
    scales = chart.x, chart.second if dot.second and chart.second else chart.y
    return not all(scale.low <= value <= scale.high for scale, value in zip(scales, dot.at, strict=True))


def _figure_of(key: str | None, figures: Container[str]) -> str | None:
    """The figure on which an answer is read, if it is drawn."""
    if key is None:
        return None
    stage = "losses"
    if key in summary.ANSWERS:
        order = list(summary.ANSWERS)
        stage = next(name for name, start in _STAGES.items() if order.index(key) >= order.index(start))
    return stage if stage in figures else None


def _height(name: str, leads: bool) -> float:
    if not leads:
        return _HALF_A_PAGE
    return _UNDER_THREE_STEPS if name == "losses" else _UNDER_A_STEP


def _shrink(chart: Chart, height: float) -> None:
    chart.height, chart.magnify = height, False
    chart.y = Scale.between(chart.y.title, chart.y.low, chart.y.high)  # at most ten numbers, so that none touch
    chart.second = _EFFICIENCY if chart.second else None


def document(checked: Checked) -> Document:
    plots, first = Plots(checked.model), checked.first_wrong
    own = {name: [dot for point in points for dot in _dots(checked, point)] for name, points in _POINTS.items()}
    own = {"losses": list(_table_dots(checked)), **own}
    leading = _figure_of(first, [name for name, dots in own.items() if dots])
    figures: dict[str, Figure] = {}
    outside = set()
    for name, dots in own.items():
        if dots:
            chart: Chart = getattr(plots, name)()
            chart.dots = chart.dots + dots
            _shrink(chart, _height(name, leads=name == leading))
            figures[name] = chart.figure()
            outside |= {name} if any(_is_outside(dot, chart) for dot in dots) else set()
    wrong = checked.verdicts[first] if first else None
    is_step = bool(wrong and isinstance(checked.model.new_flow if first in ("Q_A1", "Q_A3") else wrong.expected, Step))
    opening = {"headline": headline(checked), "missing": listed(checked.missing)}
    fault = {"first": first, "wrong": wrong, "is_step": is_step, "leading": leading}
    return sheet("teaching/check.html", figures, checked=checked, outside=outside, **opening, **fault)


def pdf_file(checked: Checked, path: Path, engine: str | None) -> Bundle:
    return Bundle().add(path, document(checked), engine=engine)
