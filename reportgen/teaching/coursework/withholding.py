"""A check that gives away no model value: the verdicts, the hints, formulas in symbols and the student's own points."""

from collections.abc import Iterator
from typing import Any

from reportgen.drawing.axes import Scale
from reportgen.drawing.canvas import Figure
from reportgen.drawing.chart import Chart, Dot
from reportgen.notation.quantity import Step
from reportgen.render.document.model import Document
from reportgen.render.document.rendering import sheet
from reportgen.teaching.coursework.headline import headline, listed
from reportgen.teaching.coursework.verdicts import Checked, Mark

_POINTS = {"A": "$A$", "A1": "$A_1$", "A2": "$A_2$", "A3": "$A_3$", "B": "$B$"}
_ROOM = 1.25  # past the farthest point
_DRAWABLE = 1e-3, 1e6  # in l/s and in metres


def to_json(checked: Checked) -> dict[str, Any]:
    whole = checked.to_json()
    return whole | {"verdicts": {key: verdict | {"expected": None} for key, verdict in whole["verdicts"].items()}}


def _dots(checked: Checked) -> Iterator[Dot]:
    values = checked.paper.values
    for point, name in _POINTS.items():
        keys = f"Q_{point}", f"H_{point}"
        if all(_DRAWABLE[0] < values.get(key, 0) < _DRAWABLE[1] for key in keys):
            is_wrong = any(checked.verdicts[key].mark is Mark.WRONG for key in keys)
            yield Dot((values[keys[0]], values[keys[1]]), name, crossed=is_wrong, ticked=not is_wrong)


def _figure(dots: list[Dot]) -> Figure:
    """Its scales come from these points alone, since ours would tell where the answer lies."""
    flow, head = (_ROOM * max(values) for values in zip(*(dot.at for dot in dots), strict=True))
    return Chart(
        Scale.covering("Расход $Q$, л/с", 0, flow), Scale.covering("Напор $H$, м", 0, head), dots=dots
    ).figure()


def _formulas(checked: Checked, key: str) -> list[Step]:
    verdict = checked.verdicts[key]
    if column := verdict.column:
        steps = [column.reynolds, column.friction, column.loss]
    else:
        steps = [checked.model.new_flow if verdict.expected and key in ("Q_A1", "Q_A3") else verdict.expected]
    return [step for step in steps if isinstance(step, Step)]


def document(checked: Checked) -> Document:
    first, dots = checked.first_wrong, list(_dots(checked))
    return sheet(
        "teaching/withheld.html",
        {"own": _figure(dots)} if dots else {},
        checked=checked,
        first=first,
        formulas=_formulas(checked, first) if first else [],
        headline=headline(checked, withheld=True),
        missing=listed(checked.missing),
    )
