"""The checker's short PDF: the first wrong step worked, and the student's points beside ours."""

from pathlib import Path

from reportgen.drawing.canvas import Figure
from reportgen.drawing.chart import Chart, Dot
from reportgen.notation.quantity import Step
from reportgen.render.document.model import Document
from reportgen.render.document.rendering import sheet
from reportgen.render.formats import Bundle
from reportgen.teaching.checking.verdicts import Checked
from reportgen.works.coursework import summary
from reportgen.works.coursework.figures import Plots

_POINTS = {"efficiency": ("A",), "throttle": ("A1",), "valve": ("A2",), "speed": ("A3", "B")}
_HEIGHT = 262.0


def _dots(checked: Checked, point: str) -> list[Dot]:
    """A coordinate that the student left out is ours."""
    values, answers = checked.paper.values, summary.answers(checked.model)
    flow, head = (values.get(key, answers[key]) for key in (f"Q_{point}", f"H_{point}"))
    dots = []
    if flow is not None and head is not None and values.keys() & {f"Q_{point}", f"H_{point}"}:
        dots.append(Dot((flow, head), f"${point[0]}′{'_' * (len(point) > 1)}{point[1:]}$", crossed=True))
    if flow is not None and f"eta_{point}" in values:
        dots.append(Dot((flow, values[f"eta_{point}"]), "η′", second=True, crossed=True))
    return dots


def _is_outside(dot: Dot, chart: Chart) -> bool:
    scales = chart.x, chart.second if dot.second and chart.second else chart.y
    return not all(scale.low <= value <= scale.high for scale, value in zip(scales, dot.at, strict=True))


def document(checked: Checked) -> Document:
    plots, first = Plots(checked.model), checked.first_wrong
    own = {name: [dot for point in points for dot in _dots(checked, point)] for name, points in _POINTS.items()}
    rows = (row for rows in checked.paper.tables.values() for row in rows if row["Q"] and "hW" in row)
    own = {"losses": [Dot((row["Q"], row["hW"]), crossed=True) for row in rows], **own}
    figures: dict[str, Figure] = {}
    outside = set()
    for name, dots in own.items():
        if dots:
            chart: Chart = getattr(plots, name)()
            chart.dots, chart.height = chart.dots + dots, _HEIGHT
            figures[name] = chart.figure()
            outside |= {name} if any(_is_outside(dot, chart) for dot in dots) else set()
    wrong = checked.verdicts[first] if first else None
    is_step = bool(wrong and isinstance(checked.model.new_flow if first in ("Q_A1", "Q_A3") else wrong.expected, Step))
    return sheet(
        "teaching/check.html", figures, checked=checked, first=first, wrong=wrong, is_step=is_step, outside=outside
    )


def pdf_file(checked: Checked, path: Path, engine: str | None) -> Bundle:
    return Bundle().add(path, document(checked), engine=engine)
