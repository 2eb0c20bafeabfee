"""A document's figures and displayed formulas as lines and runs of text, which either engine can paint."""

from collections.abc import Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary
from xml.etree.ElementTree import Element

from reportgen.drawing.canvas import WIDTH, Figure, Run, Shape
from reportgen.drawing.formula import set_equation
from reportgen.notation.mathml import in_one_line
from reportgen.render.document.model import Document

STRETCHED = "data-stretched"  # on an `svg`: how many points taller its page wants it
FORMULA_SIZE = 14.0  # formulas are set for text of this size, and scaled with the text around them


@dataclass(frozen=True)
class Drawing:
    """Sizes are in points. `description` is what a screen reader says in its place."""

    width: float
    height: float
    shapes: Sequence[Shape]
    runs: Sequence[Run]
    description: str


_SET: WeakKeyDictionary[Element, Drawing] = WeakKeyDictionary()


def figure_of(document: Document, picture: Element) -> Figure:
    return document.outline.figures[picture.attrib["id"].removeprefix("picture-")]


def figure_drawing(document: Document, picture: Element) -> Drawing:
    """The drawing that an `svg` element shows."""
    figure = figure_of(document, picture)
    if figure.stretch and (change := float(picture.get(STRETCHED, 0))):
        figure = figure.stretch.redraw(change)
    return Drawing(figure.width, figure.height, figure.shapes, figure.runs(), picture.attrib["aria-label"])


def equation_drawing(equation: Element) -> Drawing:
    """All the lines of an `equation` block, with its number at the right margin. Each is set only once."""
    if equation not in _SET:
        lines, number = list(equation.iter("math")), equation.findtext("span", "")
        setting = set_equation(lines, number, measure=WIDTH / FORMULA_SIZE).scaled(FORMULA_SIZE)
        description = " ".join([*map(in_one_line, lines), number]).strip()
        _SET[equation] = Drawing(setting.width, setting.descent, setting.shapes, setting.runs, description)
    return _SET[equation]
