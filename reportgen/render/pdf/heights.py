"""How tall each block of a report stands on the page. The sizes are those of `report.css` and `report.typ`.

An engine breaks lines in its own way, so a height is known only between two bounds.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.drawing.canvas import WIDTH
from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, text_width
from reportgen.render.document.model import Document, classes
from reportgen.render.pdf.drawings import FORMULA_SIZE, equation_drawing, figure_of

PAGE_HEIGHT = 728.5
LINE = 21.0
_INDENT, _SCRIPT = 35.4, 0.72
_SHORTEST_HYPHENATED = 30.0  # points of a word that hyphenation leaves on a line, and carries over
_FACES = {"i": ITALIC, "b": BOLD}


class Height(NamedTuple):
    """`above` and `below` are margins; those of neighbours overlap."""

    least: float
    most: float
    above: float = 0.0
    below: float = 0.0


class Metrics(NamedTuple):
    """`slack` is kept in hand on a page for what the heights miss."""

    width: float = WIDTH
    height: float = PAGE_HEIGHT
    size: float = 14.0
    leading: float = 1.5
    table_size: float = 12.0
    table_leading: float = 1.2
    cell_padding: float = 8.6
    row_padding: float = 7.6
    even_columns: bool = False
    slack: float = 10.0


REPORT = Metrics()
WORD = Metrics(leading=1.725, slack=24)
_SHEET = Metrics(size=12, leading=1.3, table_size=10.5, cell_padding=4.6, row_padding=4.6, even_columns=True)
_WIDE = _SHEET._replace(
    width=756, height=496, table_size=10, table_leading=1.1, cell_padding=2.6, row_padding=1.6, slack=1
)


def metrics_of(document: Document) -> Metrics:
    return _WIDE if "wide" in document.styles else _SHEET if "sheet" in document.styles else REPORT


class TextStyle(NamedTuple):
    size: float
    leading: float
    indent: float
    width: float
    above: float = 0.0
    below: float = 0.0
    face: str = REGULAR


@cache
def _text_styles(metrics: Metrics) -> dict[str, TextStyle]:
    body = TextStyle(metrics.size, metrics.leading, _INDENT, metrics.width)
    return {
        "p": body,
        "h1": body._replace(size=14, leading=1.3, below=8 if metrics.even_columns else 12, face=BOLD),
        "h2": body._replace(leading=1.3, above=14, below=8, face=BOLD),
        "li": body._replace(indent=_INDENT + 10.5),
        "flush": body._replace(indent=0),
        "where": body._replace(indent=0, width=body.width - 23.1),
        "caution": body._replace(indent=0, width=body.width - 10, above=6, below=6),
        "note": body._replace(size=12, leading=1.25, above=4, below=8),
        "figcaption": body._replace(leading=1.2, indent=0),
        "legend": body._replace(size=12, leading=1.2, indent=0),
    }


def _runs(node: Element, size: float, face: str) -> Iterator[tuple[str, float, str]]:
    size, face = size * (_SCRIPT if node.tag in ("sub", "sup") else 1), _FACES.get(node.tag, face)
    yield node.text or "", size, face
    for child in node:
        yield from _runs(child, size, face)
        yield child.tail or "", size, face


def _words(node: Element, setting: TextStyle) -> list[float]:
    widths = [0.0]
    for text, size, face in _runs(node, setting.size, setting.face):
        first, *others = (size * text_width(word, face) for word in text.split(" "))
        widths[-1] += first
        widths += others
    return widths


def _line_count(words: list[float], setting: TextStyle, hyphenate: bool) -> int:
    space = setting.size / 4
    count, used = 1, setting.indent - space
    for word in words:
        room = setting.width - used - space
        if word <= room:
            used += space + word
            continue
        splits = hyphenate and min(room, word - _SHORTEST_HYPHENATED) > _SHORTEST_HYPHENATED
        carried = max(word - room, _SHORTEST_HYPHENATED) if splits else word
        count, used = count + 1 + int(carried // setting.width), carried % setting.width
    return count


def text_height(node: Element, setting: TextStyle) -> Height:
    words, line = _words(node, setting), setting.size * setting.leading
    most = _line_count(words, setting, hyphenate=False)
    least = _line_count(words, setting, hyphenate=True) if most > 1 else most
    return Height(line * least, line * most, setting.above, setting.below)


def _text(node: Element, metrics: Metrics) -> Height:
    styles = _text_styles(metrics)
    return text_height(node, next(styles[name] for name in (*classes(node), node.tag, "p") if name in styles))


def height_of(node: Element, document: Document, metrics: Metrics) -> Height:
    """Of any block but a table."""
    if node.tag == "figure":
        captions = sum(_text(line, metrics).most + 4 for line in node[1:])
        total = figure_of(document, next(node.iter("svg"))).height + captions
        return Height(total, total, 10, 12)
    if "equation" in classes(node):
        total = equation_drawing(node).height * metrics.size / FORMULA_SIZE
        return Height(total, total, 7, 7)
    return _text(node, metrics)
