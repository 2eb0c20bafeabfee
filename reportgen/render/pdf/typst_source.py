"""The document as Typst code: calls of the functions in `styles/report.typ`, with all text in string literals."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from reportgen.drawing.svg import to_svg_file
from reportgen.drawing.typeface import BOLD, REGULAR, text_width
from reportgen.render.document.model import Document, classes
from reportgen.render.layout.measuring import Drawing, equation_drawing, figure_drawing
from reportgen.render.layout.tables import table_columns
from reportgen.render.layout.title_page import TitleLine, fit_title
from reportgen.render.style import PageStyle

_INLINE = {"i": "emph", "b": "strong", "sub": "sub", "sup": "super", "span": "box"}
_PARAGRAPHS = {"first": "where-first", "heading": "page-heading"}
_PARAGRAPHS |= {name: name for name in ("where", "caution", "note", "flush")}
# Typst lets a word run past the margin. No word of the language is this long or wide, so such a run may break anywhere.
_LONG_WORD = re.compile(r"([^\s_]{15,}|_{49,})")
_ENDLESS_LETTERS, _ENDLESS_EM = 30, 16


def literal(text: str) -> str:
    """Inside a string's quotes only a backslash and a quote mean anything to Typst."""
    escaped = text.replace("\\", "\\\\").replace('"', '\\"')
    return f'"{escaped}"'


def _call(function: str, *arguments: str) -> str:
    return f"{function}({', '.join(arguments)})"


def _array(items: Iterable[str]) -> str:
    return "(" + "".join(f"{item}, " for item in items) + ")"


def _joined(parts: Iterable[str]) -> str:
    return "{" + "; ".join(["[]", *parts]) + "}"


def _text(text: str | None) -> Iterator[str]:
    for index, part in enumerate(_LONG_WORD.split(text or "")):
        if index % 2 and (len(part) >= _ENDLESS_LETTERS or text_width(part, REGULAR) > _ENDLESS_EM):
            yield "; may-break; ".join(map(literal, part))
        elif part:
            yield literal(part)


def _label(anchor: str) -> str:
    return _call("label", literal(anchor))


def _inline(node: Element) -> str:
    """What an element holds, as one piece of content."""
    parts = list(_text(node.text))
    for child in node:
        if child.tag == "a":
            parts.append(_call("link", _label(child.attrib["href"].removeprefix("#")), _inline(child)))
        else:
            parts.append(_call(_INLINE[child.tag], _inline(child)))
        parts += _text(child.tail)
    return _joined(parts)


def _anchored(node: Element, content: str) -> str:
    """Content that the links to its element lead to."""
    return f"[#{content}#{_label(node.attrib['id'])}]" if "id" in node.attrib else content


def _picture(drawing: Drawing) -> tuple[str, str, str]:
    """The SVG, its width and its description."""
    svg = to_svg_file((drawing.width, drawing.height), drawing.shapes, drawing.runs)
    return literal(svg), f"{drawing.width * drawing.zoom:.3f}pt", literal(drawing.description)


def _paragraph(node: Element) -> str:
    kinds = classes(node)
    function = next((function for kind, function in _PARAGRAPHS.items() if kind in kinds), "prose")
    paragraph = _call(function, _inline(node))
    return _call("lead", paragraph) if "lead" in kinds else paragraph


def _title_line(line: TitleLine) -> str:
    node, kind, style = line
    content = _call("upper", _inline(node)) if kind == "kind" else _inline(node)
    content = _call("strong", content) if style.face == BOLD else content
    return _call("title-text", f"{style.size}pt", f"{style.above:.2f}pt", f"{style.below:.2f}pt", content)


def _title_page(node: Element, style: PageStyle) -> str:
    blocks = (
        _call("title-block", f"{top:.2f}pt", f"{lines[0].style.left:.2f}pt", *map(_title_line, lines))
        for lines, _, top in fit_title(node, style)
    )
    return _call("title-page", *blocks)


def _equation(node: Element, style: PageStyle) -> str:
    leading = "true" if "leading" in classes(node) else "false"
    return _call("equation", *_picture(equation_drawing(node, style)), f"leading: {leading}")


def _cell(cell: Element, row: Element) -> str:
    if "remark" in classes(row):
        return _call("remark-cell", _inline(cell), cell.attrib["colspan"])
    return _call("wrong-cell" if "wrong" in classes(row) else "cell", _inline(cell))


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document, self.style = document, document.style

    def _heading(self, node: Element, before: Element | None) -> Iterator[str]:
        opens_the_text = before is None and not self.style.is_sheet
        if node.tag == "h1" and (opens_the_text or self.style.sections_start_pages):
            yield "new-page"
        follows_heading = before is not None and before.tag == "h1"
        role = "part" if "unnumbered" in classes(node) else "first" if follows_heading else "section"
        yield _anchored(node, _call("heading", f"level: {node.tag[1]}", f"supplement: [{role}]", _inline(node)))

    def _figure(self, node: Element) -> str:
        drawing = figure_drawing(self.document, next(node.iter("svg")))
        legend = _joined(_call("legend", _inline(line)) for line in node.findall("p"))
        return _anchored(node, _call("illustration", *_picture(drawing), _inline(node[-1]), f"legend: {legend}"))

    def _grid(self, table: Element, kinds: list[str]) -> str:
        columns = (f"{width:.1f}fr" for width in table_columns(table, kinds, self.style))
        head, *body = ([_cell(cell, row) for cell in row] for row in table.iter("tr"))
        frame = _array(map(literal, kinds)), _array(columns), _array(head)
        return _call("band", *frame, *(cell for row in body for cell in row))

    def _table(self, node: Element) -> str:
        bands = (self._grid(table, classes(node)) for table in node.iter("table"))
        return _anchored(node, _call("captioned-table", _inline(node[0]), *bands))

    def blocks(self, parent: Element) -> Iterator[str]:
        for before, node in zip([None, *parent], parent, strict=False):
            if "fresh" in classes(node):
                yield "new-page"
            if node.tag == "p":
                yield _paragraph(node)
            elif node.tag in ("h1", "h2"):
                yield from self._heading(node, before)
            elif node.tag == "ul":
                yield _call("items", *map(_inline, node))
            elif node.tag == "figure":
                yield self._figure(node)
            elif node.tag == "header":
                yield _title_page(node, self.style)
            elif node.tag == "nav":
                yield _call("contents", _inline(node[0]))
            elif "equation" in classes(node):
                yield _equation(node, self.style)
            elif "table" in classes(node):
                yield self._table(node)
            elif "task" in classes(node):
                yield from (*self.blocks(node), "new-page")
            else:
                yield from self.blocks(node)


def to_typst(document: Document, body: Element) -> str:
    """The Typst code of a document's body, to be appended to `report.typ`."""
    start = ["room-for-first-block"] if document.style.is_sheet else []
    return "#{\n" + "\n".join([*start, *_Writer(document).blocks(body)]) + "\n}\n"
