"""How tall each block of a report stands on the page. The sizes are those of `report.css` and `report.typ`.

An engine breaks lines in its own way, so a height is known only between two bounds.
"""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.drawing.canvas import WIDTH
from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, text_width
from reportgen.render.columns import column_widths
from reportgen.render.document.model import Document, classes
from reportgen.render.pdf.drawings import equation_drawing, figure_of

PAGE_HEIGHT = 728.5
LINE = 21.0
TABLE_EM, CELL_PADDING = 12.0, 8.6
HEADINGS_COLUMN, DENSE_HEADINGS_COLUMN = 139.4, 99.8  # of a table with a column for each item
_INDENT, _SCRIPT = 35.4, 0.72
_ROW_PADDING = 7.6
_SHORTEST_HYPHENATED = 30.0  # points of a word that hyphenation leaves on a line, and carries over
_FACES = {"i": ITALIC, "b": BOLD}


class Height(NamedTuple):
    """`above` and `below` are margins; those of neighbours overlap."""

    least: float
    most: float
    above: float = 0.0
    below: float = 0.0


class _Setting(NamedTuple):
    size: float = 14.0
    leading: float = 1.5
    indent: float = _INDENT
    width: float = WIDTH
    above: float = 0.0
    below: float = 0.0
    face: str = REGULAR


_SETTINGS = {
    "h1": _Setting(leading=1.3, below=12, face=BOLD),
    "h2": _Setting(leading=1.3, above=14, below=8, face=BOLD),
    "li": _Setting(indent=_INDENT + 10.5),
    "flush": _Setting(indent=0),
    "where": _Setting(indent=0, width=WIDTH - 23.1),
    "caution": _Setting(indent=0, width=WIDTH - 10, above=6, below=6),
    "note": _Setting(size=12, leading=1.25, above=4, below=8),
    "caption": _Setting(leading=1.2, indent=0),
    "figcaption": _Setting(leading=1.2, indent=0),
    "legend": _Setting(size=12, leading=1.2, indent=0),
}


def _runs(node: Element, size: float, face: str) -> Iterator[tuple[str, float, str]]:
    size, face = size * (_SCRIPT if node.tag in ("sub", "sup") else 1), _FACES.get(node.tag, face)
    yield node.text or "", size, face
    for child in node:
        yield from _runs(child, size, face)
        yield child.tail or "", size, face


def _words(node: Element, setting: _Setting) -> list[float]:
    widths = [0.0]
    for text, size, face in _runs(node, setting.size, setting.face):
        first, *others = (size * text_width(word, face) for word in text.split(" "))
        widths[-1] += first
        widths += others
    return widths


def _line_count(words: list[float], setting: _Setting, hyphenate: bool) -> int:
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


def _text(node: Element, setting: _Setting | None = None) -> Height:
    setting = setting or next((_SETTINGS[name] for name in (*classes(node), node.tag) if name in _SETTINGS), _Setting())
    words, line = _words(node, setting), setting.size * setting.leading
    most = _line_count(words, setting, hyphenate=False)
    least = _line_count(words, setting, hyphenate=True) if most > 1 else most
    return Height(line * least, line * most, setting.above, setting.below)


def table_columns(kinds: list[str], rows: list[Element]) -> list[float]:
    if "across" not in kinds:
        return column_widths(rows, WIDTH, TABLE_EM, CELL_PADDING)
    first, others = DENSE_HEADINGS_COLUMN if "dense" in kinds else HEADINGS_COLUMN, len(rows[0]) - 1
    return [first, *[(WIDTH - first) / others] * others]


def _table(node: Element) -> Height:
    rows, kinds = list(node.iter("tr")), classes(node)
    widths = table_columns(kinds, rows)
    paddings = [CELL_PADDING, *[0.0 if "across" in kinds else CELL_PADDING] * (len(widths) - 1)]
    settings = [_Setting(TABLE_EM, 1.2, 0, max(width - pad, 1)) for width, pad in zip(widths, paddings, strict=True)]
    total = _text(node[0]).most + 5
    for row in rows:
        total += _ROW_PADDING + max(_text(*pair).most for pair in zip(row, settings, strict=False))
    return Height(total, total, 8, 12)


def height_of(node: Element, document: Document) -> Height:
    if node.tag == "figure":
        captions = sum(_text(line).most + 4 for line in node[1:])
        total = figure_of(document, next(node.iter("svg"))).height + captions
        return Height(total, total, 10, 12)
    if "equation" in classes(node):
        total = equation_drawing(node).height
        return Height(total, total, 7, 7)
    return _table(node) if "table" in classes(node) else _text(node)
