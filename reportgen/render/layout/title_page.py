"""Fitting the title page: its blocks move to make room for a long one, and then the type shrinks."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.render.document.model import classes
from reportgen.render.layout.measuring import text_height
from reportgen.render.style import MM, BlockStyle, PageStyle

_USUAL_TOPS = 0.0, 88 / 257, 168 / 257, 1.0  # of the four blocks, as shares of the text's height
_FOOT, _LEAST_GAP = 2 * MM, 18.0
_SURE_WIDTH = 0.95  # the share of a line that is counted on: Word's typeface is not the one that is measured
_SCALES = [size / 28 for size in range(28, 7, -1)]


class TitleLine(NamedTuple):
    """A paragraph, the name of its style, and that style as fitted."""

    node: Element
    kind: str
    style: BlockStyle


class TitleBlock(NamedTuple):
    """The institution, the work, the people or the imprint. `top` is in points from the top margin."""

    lines: list[TitleLine]
    height: float
    top: float = 0.0


def _measured(node: Element, page: PageStyle, scale: float) -> TitleBlock:
    lines, height = [], 0.0
    for line in node:
        kind = next(name for name in (*classes(line), *classes(node), "title") if name in page.blocks)
        style = page.blocks[kind]
        size = round(2 * scale * style.size) / 2  # Word has only half-points
        style = style._replace(size=size, above=scale * style.above, below=scale * style.below)
        text, words = Element("p"), "".join(line.itertext())
        text.text = words.upper() if kind == "kind" else words
        width = (page.measure - style.left) * (1 if len(line) else _SURE_WIDTH)  # a line to fill in is made to fit
        height += style.above + text_height(text, style, width).most + style.below
        lines.append(TitleLine(line, kind, style))
    return TitleBlock(lines, height)


def fit_title(header: Element, page: PageStyle) -> list[TitleBlock]:
    """The blocks of the title page, each as near its usual place as the others allow, in the largest type that fits."""
    room = page.text_height - _FOOT
    for scale in _SCALES:
        blocks = [_measured(node, page, scale) for node in header]
        steps = [block.height + scale * _LEAST_GAP for block in blocks[:-1]] + [blocks[-1].height]
        if sum(steps) <= room:
            break
    placed, free = [], 0.0
    for index, (block, usual) in enumerate(zip(blocks, _USUAL_TOPS, strict=True)):
        top = max(free, min(usual * page.text_height, room - sum(steps[index:])))
        placed.append(block._replace(top=top))
        free = top + steps[index]
    return placed
