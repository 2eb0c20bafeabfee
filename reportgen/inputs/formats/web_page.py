"""A web page's tables and paragraphs. Many programs export one under the name of an XLS or a DOC."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from reportgen.inputs.formats.grid import MAX_LINES, Content, Grid
from reportgen.inputs.formats.rich_text import PLAIN, Font, RichText, charset_of, is_white

_BLOCKS = {"p", "div", "li", "br", "caption", "h1", "h2", "h3", "h4", "h5", "h6"}
_EMPTY = {"br", "img", "meta", "link", "col", "hr", "input"}
_NO_TEXT = {"style", "script", "title", "xml"}
_RULE = re.compile(r"\.([\w-]{1,40})\s*\{([^{}]{0,2000})\}")
_COLOUR = re.compile(r"(?<![\w-])color:\s*(#?\w+)")
_FAMILY = re.compile(r"(?<![\w-])font-family:[\s'\"]*(\w[\w ]*)")
_WIDEST = 200


def _span(text: str | None, most: int) -> int:
    return min(int(text), most) if text and text.isdecimal() and len(text) < 9 and int(text) else 1


@dataclass
class _OpenTable:
    grid: Grid
    row: int = -1
    column: int = 0
    cell: RichText | None = None
    size: tuple[int, int] = (1, 1)
    covered_until: dict[int, int] = field(default_factory=dict)  # for a column, the first row that is free again

    def close_cell(self) -> None:
        if self.cell is None:
            return
        height, width = self.size
        self.grid.put_rich(self.row, self.column, self.cell)
        self.grid.merge(self.row, self.column, height, width)
        self.covered_until |= dict.fromkeys(range(self.column, self.column + width), self.row + height)
        self.cell = None

    def open_cell(self, height: int, width: int) -> None:
        self.close_cell()
        self.row = max(self.row, 0)
        while self.covered_until.get(self.column, 0) > self.row:
            self.column += 1
        self.grid.content.spend(width)
        self.cell, self.size = RichText(), (height, width)


class _Reader(HTMLParser):
    def __init__(self, content: Content, css: dict[str, str]) -> None:
        super().__init__()
        self.content, self.css = content, css
        self._open: list[tuple[str, Font]] = []
        self._tables: list[_OpenTable] = []
        self._paragraph = RichText()
        self._count = 0

    @property
    def _rich_text(self) -> RichText:
        return (self._tables and self._tables[-1].cell) or self._paragraph

    def _font(self, tag: str, attributes: dict[str, str | None]) -> Font:
        outer = self._open[-1][1] if self._open else PLAIN
        rules = [self.css.get(name, "") for name in (attributes.get("class") or "").split()]
        style = ";".join([*rules, attributes.get("style") or "", f"font-family:{attributes.get('face') or ''}"]).lower()
        family = _FAMILY.search(style)
        colours = _COLOUR.findall(f"color:{attributes.get('color') or ''};{style}")
        return Font(
            outer.hidden or tag in ("s", "strike", "del") or bool(re.search(r"line-through|display:\s*none", style)),
            outer.superscript or tag == "sup" or bool(re.search(r"vertical-align:\s*super", style)),
            outer.subscript or tag == "sub" or bool(re.search(r"vertical-align:\s*sub", style)),
            charset_of(family[1]) if family else outer.charset,
            is_white(colours[-1]) if colours else outer.white,
        )

    def end_paragraph(self) -> None:
        if self._rich_text is self._paragraph:
            self.content.add_paragraph(self._paragraph, f"строка {self.getpos()[0]}")
            self._paragraph = RichText()
        else:
            self._rich_text.add("\n")

    def _forget(self, tags: tuple[str, ...]) -> None:
        """Close the innermost of these elements, and all that was left open inside it, within one table."""
        for depth in range(len(self._open) - 1, max(len(self._open) - _WIDEST, -1), -1):
            if self._open[depth][0] in tags:
                del self._open[depth:]
                return
            if self._open[depth][0] == "table":
                return

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _BLOCKS or tag == "table":
            self.end_paragraph()
        if tag == "table":
            self._count += 1
            self._tables.append(_OpenTable(self.content.add_grid(f"таблица {self._count}")))
        elif tag == "img":
            self._rich_text.add_object()
        elif tag == "tr" and self._tables:
            self._forget(("tr",))
            self._tables[-1].close_cell()
            self._tables[-1].row, self._tables[-1].column = self._tables[-1].row + 1, 0
        elif tag in ("td", "th") and self._tables:
            self._forget(("td", "th"))
            height, width = _span(attributes.get("rowspan"), MAX_LINES), _span(attributes.get("colspan"), _WIDEST)
            self._tables[-1].open_cell(height, width)
        if tag not in _EMPTY:
            self._open.append((tag, self._font(tag, attributes)))

    def handle_endtag(self, tag: str) -> None:
        self._forget((tag,))
        if tag in _BLOCKS:
            self.end_paragraph()
        elif tag == "table" and self._tables:
            self._tables.pop().close_cell()

    def handle_data(self, data: str) -> None:
        tag, font = self._open[-1] if self._open else ("", PLAIN)
        if tag not in _NO_TEXT:
            self._rich_text.add(data.replace("\n", " "), font)

    def close(self) -> None:
        super().close()
        while self._tables:
            self._tables.pop().close_cell()
        self.end_paragraph()


def read_web_page(text: str, content: Content) -> None:
    reader = _Reader(content, dict(_RULE.findall(text)))
    reader.feed(text)
    reader.close()
