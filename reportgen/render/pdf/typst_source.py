"""The document as Typst code: calls of the functions in `styles/report.typ`, with all text in string literals."""

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from reportgen.drawing.svg import to_svg_file
from reportgen.render.document.model import Document, classes
from reportgen.render.pdf.drawings import FORMULA_SIZE, Drawing, equation_drawing, figure_drawing
from reportgen.render.pdf.heights import table_columns

_INLINE = {"i": "emph", "b": "strong", "sub": "sub", "sup": "super", "span": "box"}
_PARAGRAPHS = {"first": "where-first", "where": "where", "caution": "caution", "note": "note", "flush": "flush"}
_TITLE_LINES = {"hint": "title-hint", "kind": "title-kind", "topic": "title-topic", "people": "title-person"}
# Typst lets a word run past the margin. No word of the language is this long, so such a run may break anywhere.
_ENDLESS_WORD = re.compile(r"([^\s_]{30,})")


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
    for part in filter(None, _ENDLESS_WORD.split(text or "")):
        yield "; may-break; ".join(map(literal, part)) if _ENDLESS_WORD.fullmatch(part) else literal(part)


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


def _svg(drawing: Drawing) -> str:
    return literal(to_svg_file((drawing.width, drawing.height), drawing.shapes, drawing.runs))


def _paragraph(node: Element) -> str:
    kinds = classes(node)
    function = next((function for kind, function in _PARAGRAPHS.items() if kind in kinds), "prose")
    paragraph = _call(function, _inline(node))
    return _call("lead", paragraph) if "lead" in kinds else paragraph


def _title_page(node: Element) -> str:
    blocks = []
    for block in node:
        kind = block.attrib["class"]
        lines = (_call(_TITLE_LINES.get(line.get("class", kind), "title-text"), _inline(line)) for line in block)
        blocks.append(f"{kind}: {_joined(lines)}")
    return _call("title-page", *blocks)


def _equation(node: Element) -> str:
    drawing = equation_drawing(node)
    width = f"{drawing.width / FORMULA_SIZE:.3f}em"
    leading = "true" if "leading" in classes(node) else "false"
    return _call("equation", _svg(drawing), width, literal(drawing.description), f"leading: {leading}")


def _cell(cell: Element, row: Element) -> str:
    if "remark" in classes(row):
        return _call("remark-cell", _inline(cell), cell.attrib["colspan"])
    return _call("wrong-cell" if "wrong" in classes(row) else "cell", _inline(cell))


def _columns(kinds: list[str], rows: list[Element]) -> list[str]:
    others = len(rows[0]) - 1
    if "verdicts" in kinds:
        return ["1fr", *["13%"] * others]
    return [f"{width:.1f}fr" for width in table_columns(kinds, rows)]


class _Writer:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.is_sheet = "sheet" in document.styles

    def _heading(self, node: Element, before: Element | None) -> Iterator[str]:
        if node.tag == "h1" and not self.is_sheet:
            yield "new-page"
        follows_heading = before is not None and before.tag == "h1"
        role = "part" if "unnumbered" in classes(node) else "first" if follows_heading else "section"
        yield _anchored(node, _call("heading", f"level: {node.tag[1]}", f"supplement: [{role}]", _inline(node)))

    def _figure(self, node: Element) -> str:
        drawing = figure_drawing(self.document, next(node.iter("svg")))
        legend = _joined(_call("legend", _inline(line)) for line in node.findall("p"))
        picture = _svg(drawing), f"{drawing.width}pt", literal(drawing.description)
        return _anchored(node, _call("illustration", *picture, _inline(node[-1]), f"legend: {legend}"))

    def _table(self, node: Element, before: Element | None) -> Iterator[str]:
        kinds, rows = classes(node), list(node.iter("tr"))
        follows_long_one = before is not None and "long" in classes(before) and "long" in kinds
        if follows_long_one and "wide" in self.document.styles:
            yield "new-page"
        is_even = self.is_sheet and "numbers" in kinds
        columns = ["1fr"] * len(rows[0]) if is_even else _columns(kinds, rows)
        head, *body = ([_cell(cell, row) for cell in row] for row in rows)
        frame = _array(map(literal, kinds)), _array(columns), _inline(node[0]), _array(head)
        yield _anchored(node, _call("captioned-table", *frame, *(cell for row in body for cell in row)))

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
                yield _title_page(node)
            elif node.tag == "nav":
                yield _call("contents", _inline(node[0]))
            elif "equation" in classes(node):
                yield _equation(node)
            elif "table" in classes(node):
                yield from self._table(node, before)
            else:
                yield from self.blocks(node)


def to_typst(document: Document, body: Element) -> str:
    """What follows the stylesheet."""
    return "#{\n" + "\n".join(_Writer(document).blocks(body)) + "\n}\n"
