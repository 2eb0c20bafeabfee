"""The height of each block on the page, and the drawings of figures and formulas that both PDF engines paint.

Each engine breaks lines in its own way, so the height of text is known only between two bounds.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary
from xml.etree.ElementTree import Element

from reportgen.drawing.canvas import Figure, Run, Shape
from reportgen.drawing.formula import set_equation
from reportgen.drawing.typeface import BOLD, ITALIC, text_width
from reportgen.notation.mathml import in_one_line
from reportgen.render.document.model import Document, classes
from reportgen.render.style import BlockStyle, PageStyle

STRETCHED = "data-stretched"  # on an `svg`: how many points taller the page plan wants it
_SCRIPT = 0.72
_SHORTEST_HYPHENATED = 30.0  # points of a word that hyphenation leaves on a line, and carries over
_FACES = {"i": ITALIC, "b": BOLD}


class Height(NamedTuple):
    """Bounds in points. `above` and `below` are margins, which collapse with those of the neighbours."""

    least: float
    most: float
    above: float = 0.0
    below: float = 0.0


class Drawing(NamedTuple):
    """Shapes and text in a box, to be shown at `zoom` times that size. `description` is for screen readers."""

    width: float
    height: float
    shapes: Sequence[Shape]
    runs: Sequence[Run]
    description: str
    zoom: float = 1.0


_EQUATIONS: WeakKeyDictionary[Element, Drawing] = WeakKeyDictionary()


def figure_of(document: Document, picture: Element) -> Figure:
    return document.outline.figures[picture.attrib["id"].removeprefix("picture-")]


def figure_drawing(document: Document, picture: Element) -> Drawing:
    """The drawing that an `svg` element shows, at the height that the page plan gave it."""
    figure = figure_of(document, picture).stretched(float(picture.get(STRETCHED, 0)))
    return Drawing(figure.width, figure.height, figure.shapes, figure.runs(), picture.attrib["aria-label"], figure.zoom)


def equation_drawing(equation: Element, style: PageStyle) -> Drawing:
    """All the lines of an `equation` block, with its number at the right margin. Each is typeset only once."""
    if equation not in _EQUATIONS:
        lines, number = list(equation.iter("math")), equation.findtext("span", "")
        box = set_equation(lines, number, measure=style.measure / style.size).scaled(style.size)
        description = " ".join([*map(in_one_line, lines), number]).strip()
        _EQUATIONS[equation] = Drawing(box.width, box.descent, box.shapes, box.runs, description)
    return _EQUATIONS[equation]


def _runs(node: Element, size: float, face: str) -> Iterator[tuple[str, float, str]]:
    size, face = size * (_SCRIPT if node.tag in ("sub", "sup") else 1), _FACES.get(node.tag, face)
    yield node.text or "", size, face
    for child in node:
        yield from _runs(child, size, face)
        yield child.tail or "", size, face


def _word_widths(node: Element, block: BlockStyle) -> list[float]:
    widths = [0.0]
    for text, size, face in _runs(node, block.size, block.face):
        first, *others = (size * text_width(word, face) for word in text.split(" "))
        widths[-1] += first
        widths += others
    return widths


def _line_count(words: list[float], block: BlockStyle, width: float, hyphenate: bool) -> int:
    space = block.size / 4
    count, used = 1, block.indent - space
    for word in words:
        room = width - used - space
        if word <= room:
            used += space + word
            continue
        splits = hyphenate and min(room, word - _SHORTEST_HYPHENATED) > _SHORTEST_HYPHENATED
        carried = max(word - room, _SHORTEST_HYPHENATED) if splits else word
        count, used = count + 1 + int(carried // width), carried % width
    return count


def text_height(node: Element, block: BlockStyle, width: float) -> Height:
    """The height of a paragraph whose lines are `width` long, with hyphenation and without."""
    words, line = _word_widths(node, block), block.size * block.leading
    most = _line_count(words, block, width, hyphenate=False)
    least = _line_count(words, block, width, hyphenate=True) if most > 1 else most
    return Height(line * least, line * most, block.above, block.below)


def block_height(node: Element, document: Document, style: PageStyle) -> Height:
    """The height of a figure, a formula, a heading or a paragraph. Tables are measured in `tables`."""
    block = next(style.blocks[name] for name in (*classes(node), node.tag, "p") if name in style.blocks)
    if node.tag == "figure":
        captions = (block_height(line, document, style) for line in node[1:])
        total = figure_of(document, next(node.iter("svg"))).size[1] + sum(each.most + each.above for each in captions)
    elif "equation" in classes(node):
        total = equation_drawing(node, style).height
    else:
        return text_height(node, block, style.measure - block.left)
    return Height(total, total, block.above, block.below)
