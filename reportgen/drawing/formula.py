"""Typesetting our MathML as runs of text and a few lines, since neither PDF engine draws MathML.

Sizes are in em of the surrounding text, with y pointing down from the baseline.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from reportgen.drawing.canvas import SOLID, XY, Pen, Run, Shape
from reportgen.drawing.typeface import ITALIC, REGULAR, text_width

_SCRIPT = 0.7
_ASCENT, _DESCENT = 0.72, 0.22
_AXIS = 0.255  # the height of a minus sign, at which a fraction's bar stands
_GAP = 0.13
_LINE_GAP = 0.21  # between the lines of one formula
_NUMBER_ROOM = 5.0  # what a number at the margin takes from a centred formula
_RULE = Pen(0.045)
_PADDING = {"tight": 0.1, "bracket": 0.0}


@dataclass
class MathBox:
    """A typeset piece of a formula, with its extent from the start of its baseline."""

    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    runs: list[Run] = field(default_factory=list)
    shapes: list[Shape] = field(default_factory=list)

    def put(self, other: "MathBox", x: float, y: float = 0.0) -> "MathBox":
        self.runs += (Run(run.text, run.face, run.size, (run.at[0] + x, run.at[1] + y)) for run in other.runs)
        for shape in other.shapes:
            self.shapes.append(Shape(shape.pen, [[(at + x, down + y) for at, down in line] for line in shape.lines]))
        self.width = max(self.width, x + other.width)
        self.ascent, self.descent = max(self.ascent, other.ascent - y), max(self.descent, other.descent + y)
        return self

    def scaled(self, factor: float) -> "MathBox":
        def moved(place: XY) -> XY:
            return place[0] * factor, place[1] * factor

        runs = [Run(run.text, run.face, run.size * factor, moved(run.at)) for run in self.runs]
        shapes = []
        for shape in self.shapes:
            pen = replace(shape.pen, width=round(shape.pen.width * factor, 4))
            shapes.append(Shape(pen, [list(map(moved, line)) for line in shape.lines]))
        return MathBox(self.width * factor, self.ascent * factor, self.descent * factor, runs, shapes)


def _token(node: Element, size: float) -> MathBox:
    text, face = node.text or "", ITALIC if node.tag == "mi" and "mathvariant" not in node.attrib else REGULAR
    padding = size * _PADDING.get(node.get("class", ""), 0.25 if size == 1 else 0.05) if node.tag == "mo" else 0.0
    width = size * text_width(text, face) + 2 * padding
    return MathBox(width, size * _ASCENT, size * _DESCENT, [Run(text, face, size, (padding, 0.0))])


def _row(nodes: Iterable[Element], size: float) -> MathBox:
    row = MathBox()
    for node in nodes:
        row.put(_typeset(node, size), row.width)
    return row


def _scripts(node: Element, size: float) -> MathBox:
    base, *scripts = (_typeset(child, size * (_SCRIPT if index else 1)) for index, child in enumerate(node))
    x, both = base.width, node.tag == "msubsup"
    rise = max(size * (0.46 if both else 0.4), base.ascent - size * (0.42 if "class" in node.attrib else 0.5))
    if node.tag != "msup":
        base.put(scripts[0], x, size * (0.26 if both else 0.21))
    if node.tag != "msub":
        base.put(scripts[-1], x + 0.05 * size, -rise)
    base.width += 0.02 * size
    return base


def _fraction(node: Element, size: float) -> MathBox:
    above, below = (_typeset(child, size) for child in node)
    width, bar = max(above.width, below.width) + 0.5, -_AXIS * size
    fraction = MathBox(width, shapes=[Shape(_RULE, [[(0.12, bar), (width - 0.12, bar)]])])
    fraction.put(above, (width - above.width) / 2, bar - _GAP - max(above.descent, 0.3 * size))
    return fraction.put(below, (width - below.width) / 2, bar + _GAP + max(below.ascent, 0.8 * size))


def _bracket(tip: float, way: int, reach: float) -> list[XY]:
    """A crescent as tall as twice `reach`, with its tips at `tip`, bulging to one side."""
    steps = [step / 10 - 1 for step in range(21)]
    outer = [(tip + way * 0.4 * (1 - abs(t) ** 2.4) + way * 0.025, t * reach - _AXIS) for t in steps]
    return outer + [(tip + way * 0.33 * (1 - abs(t) ** 3), t * reach - _AXIS) for t in reversed(steps)]


def _fence(node: Element, size: float) -> MathBox:
    inner = _row(node[1:-1], size)
    reach = max(inner.ascent - _AXIS, inner.descent + _AXIS)
    brackets = Shape(SOLID, [_bracket(0.5, -1, reach), _bracket(inner.width + 0.5, 1, reach)])
    return MathBox(inner.width + 1.0, reach + _AXIS, reach - _AXIS, shapes=[brackets]).put(inner, 0.5)


def _root(node: Element, size: float) -> MathBox:
    inner = _row(node, size)
    top, bottom, end = -inner.ascent - _GAP, inner.descent, inner.width + 1.0
    hook = bottom - min(0.42 * (bottom - top), 0.8)
    sign = [(0.08, hook + 0.1), (0.22, hook), (0.46, bottom), (0.8, top), (end - 0.05, top)]
    shapes = [Shape(_RULE, [sign]), Shape(Pen(0.08), [[(0.22, hook + 0.04), (0.44, bottom - 0.08)]])]
    return MathBox(end, 0.03 - top, bottom, shapes=shapes).put(inner, 0.87)


def _typeset(node: Element, size: float) -> MathBox:
    if node.tag in ("mi", "mn", "mo", "mtext"):
        return _token(node, size)
    if node.tag in ("msub", "msup", "msubsup"):
        return _scripts(node, size)
    if node.get("class") == "fence":
        return _fence(node, size)
    return {"mfrac": _fraction, "msqrt": _root}.get(node.tag, _row)(node, size)


def _stacked(lines: Sequence[MathBox]) -> MathBox:
    """Lines centred one under another, with y counted from the top of the first."""
    width = max(line.width for line in lines)
    stack, top = MathBox(), 0.0
    for line in lines:
        stack.put(line, (width - line.width) / 2, top + _GAP + line.ascent)
        top = stack.descent + _GAP + _LINE_GAP
    stack.descent += _GAP
    return stack


def set_equation(lines: Sequence[Element], number: str, measure: float) -> MathBox:
    """A displayed formula no wider than `measure`, with y counted from its top. `number` stands at the right edge."""
    formula = _stacked([_row(line, 1.0) for line in lines])
    room = measure - _NUMBER_ROOM if number else measure
    if formula.width > room:
        formula = formula.scaled(room / formula.width)
    if not number:
        return formula
    label = MathBox(text_width(number, REGULAR), runs=[Run(number, REGULAR, 1.0, (0.0, 0.0))])
    whole = MathBox().put(formula, (measure - formula.width) / 2)
    return whole.put(label, measure - label.width, formula.descent / 2 + _AXIS)
