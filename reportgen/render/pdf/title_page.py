"""Fitting the title page: its blocks move to make room for a long one, and then the type shrinks."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.drawing.typeface import BOLD, REGULAR
from reportgen.render.pdf.heights import Metrics, TextStyle, text_height

_MM = 72 / 25.4
LEADING = 1.3
PEOPLE_INDENT = 72 * _MM
_USUAL_TOPS = 0.0, 88 * _MM, 168 * _MM  # of the institution, the work and the people; the imprint is at the foot
_FOOT, _LEAST_GAP = 2 * _MM, 18.0
_SURE_WIDTH = 0.95  # the share of a line that is counted on: Word's typeface is not the one that is measured
_SCALES = [size / 28 for size in range(28, 7, -1)]


class Line(NamedTuple):
    """A paragraph of the title page. Sizes are in points."""

    node: Element
    size: float
    above: float
    below: float
    face: str
    is_capitals: bool


class Block(NamedTuple):
    """`top` is measured from the top margin. `indent` marks the block that is set flush left."""

    lines: list[Line]
    indent: float
    top: float = 0.0
    height: float = 0.0


def _line(node: Element, block: str, size: float, scale: float) -> Line:
    kind = node.get("class", block)
    larger, above, below, face = {
        "hint": (-4, -6, 6, REGULAR),
        "kind": (2, 0, 10, BOLD),
        "topic": (2, 12, 18, BOLD),
        "people": (0, 0, 10, REGULAR),
    }.get(kind, (0, 0, 6, REGULAR))
    half_points = round(2 * scale * (size + larger))  # Word has no finer sizes
    return Line(node, half_points / 2, scale * above, scale * below, face, is_capitals=kind == "kind")


def _measured(node: Element, metrics: Metrics, scale: float) -> Block:
    kind = node.attrib["class"]
    indent = PEOPLE_INDENT if kind == "people" else 0.0
    lines, height = [_line(line, kind, metrics.size, scale) for line in node], 0.0
    for line in lines:
        text = Element("p")
        text.text = "".join(line.node.itertext())
        text.text = text.text.upper() if line.is_capitals else text.text
        width = (metrics.width - indent) * (1 if len(line.node) else _SURE_WIDTH)  # a blank line is made to fit
        style = TextStyle(line.size, LEADING, 0, width, face=line.face)
        height += line.above + text_height(text, style).most + line.below
    return Block(lines, indent, height=height)


def fit_title(header: Element, metrics: Metrics) -> list[Block]:
    """The blocks of the title page, each as near its usual place as the others allow, in the largest type that fits."""
    room = metrics.height - _FOOT
    for scale in _SCALES:
        blocks = [_measured(node, metrics, scale) for node in header]
        steps = [block.height + scale * _LEAST_GAP for block in blocks[:-1]] + [blocks[-1].height]
        if sum(steps) <= room:
            break
    placed, free = [], 0.0
    for index, (block, usual) in enumerate(zip(blocks, (*_USUAL_TOPS, room), strict=True)):
        top = max(free, min(usual, room - sum(steps[index:])))
        placed.append(block._replace(top=top))
        free = top + steps[index]
    return placed
