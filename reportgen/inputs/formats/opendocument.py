"""OpenDocument sheets and texts. They are parsed as a stream, since rows and cells may repeat a million times."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.number_formats import UNCALCULATED, opendocument_text
from reportgen.inputs.formats.rich_text import PLAIN, Charset, Font, RichText, charset_of, is_white
from reportgen.inputs.nodes import Stored

_SIGNS = {"s": " ", "tab": "\n", "line-break": "\n"}
_PARAGRAPHS = ("p", "h")
_NOTES = {"note": "сноска", "annotation": "примечание"}
_NOT_SHOWN = {"table", "tracked-changes", "note-citation", "creator", "date", "number"}
_CELLS = ("table-cell", "covered-table-cell")
_NUMBERS = ("float", "percentage", "currency")
_DEEPEST_STYLE = 20


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(f"number-{name}", 1)))


def _is_hidden(line: Element) -> bool:
    return line.get("visibility", "visible") != "visible"


def _mark(note: Element) -> str:
    return str(id(note))


class _Styles:
    def __init__(self) -> None:
        self._own: dict[str, tuple[str, dict[str, str]]] = {}  # each style's parent, and its properties
        self.lists: dict[str, Element] = {}

    def add(self, style: Element) -> None:
        properties = {name: value for part in style for name, value in part.items()}
        self._own[style.get("name", "")] = style.get("parent-style-name", ""), properties

    def get(self, name: str | None, wanted: str) -> str | None:
        for _ in range(_DEEPEST_STYLE):
            if name not in self._own:
                break
            name, properties = self._own[name]
            if wanted in properties:
                return properties[wanted]
        return None

    def font(self, name: str | None, outer: Font) -> Font:
        """A style's font; properties that it does not set are those of `outer`, the surrounding text."""
        if name not in self._own:
            return outer
        struck = self.get(name, "text-line-through-style") or self.get(name, "text-line-through-type")
        position = self.get(name, "text-position")
        family = self.get(name, "font-name") or self.get(name, "font-family")
        colour = "automatic" if self.get(name, "use-window-font-color") == "true" else self.get(name, "color")
        return Font(
            hidden=self.get(name, "display") == "none" or (outer.hidden if struck is None else struck != "none"),
            superscript=outer.superscript if position is None else bool(re.match("super|[1-9]", position)),
            charset=outer.charset if family is None else charset_of(family.rstrip("0123456789")),
            subscript=outer.subscript if position is None else bool(re.match("sub|-[1-9]", position)),
            white=outer.white if colour is None else is_white(colour),
        )


@dataclass
class _OpenTable:
    """`columns` are runs of columns, each with the style of those of its cells that name none."""

    grid: Grid
    row: int = 0
    columns: list[tuple[range, str | None]] = field(default_factory=list)

    def add_columns(self, element: Element) -> None:
        first = self.columns[-1][0].stop if self.columns else 0
        run = range(first, first + _count(element, "columns-repeated"))
        self.columns.append((run, element.get("default-cell-style-name")))
        if _is_hidden(element):
            self.grid.hidden_columns.append(run)

    def default_style(self, column: int) -> str | None:
        return next((style for run, style in self.columns if column in run), None)


class _Reader:
    def __init__(self, content: Content) -> None:
        self.content, self.styles = content, _Styles()
        self._list_counts: dict[str, int] = {}
        self._opened: list[_OpenTable] = []
        self._notes: list[Element] = []
        self._is_text = False
        self._tables = self._paragraphs = 0

    def _list_number(self, listing: Element, item: Element) -> str:
        """An item's automatic number; a list marked as continued takes up the count of its style."""
        name = listing.get("style-name", "")
        level = self.styles.lists.get(name, Element("")).find("list-level-style-number")
        if level is None or level.get("num-format") != "1":
            return ""
        goes_on = (
            item is not listing[0] or "continue-list" in listing.attrib or listing.get("continue-numbering") == "true"
        )
        before = self._list_counts.get(name) if goes_on else None
        number = int(item.get("start-value") or (level.get("start-value", "1") if before is None else before + 1))
        self._list_counts[name] = number
        return str(number)

    def _collect(self, element: Element, rich: RichText, font: Font) -> None:
        font = self.styles.font(element.get("style-name"), font) if element.tag not in _CELLS else font
        if element.tag in _SIGNS:
            rich.add(_SIGNS[element.tag], font)
        elif element.tag in _NOTES:
            rich.marks.append(_mark(element))
        elif element.tag == "frame" and element.find("text-box") is None:
            rich.add_object()
        elif element.tag not in _NOT_SHOWN:
            holds_text = element.tag not in (*_CELLS, "list", "list-item")
            rich.add(element.text if holds_text else None, font)
            for child in element:
                if child.tag == "list-item":
                    number = self._list_number(element, child)
                    rich.add("" if "".join(child.itertext()).strip() else number, font)
                self._collect(child, rich, font)
                rich.add(child.tail if holds_text else None, font)
            rich.add("\n" if element.tag in _PARAGRAPHS else None)

    def _rich_text(self, element: Element, font: Font = PLAIN) -> RichText:
        rich = RichText()
        self._collect(element, rich, font)
        return rich

    def _cell(self, cell: Element, font: Font) -> tuple[RichText, Stored]:
        rich, kind = self._rich_text(cell, font), cell.get("value-type")
        text = rich.text.strip()
        if self._is_text or font.hidden or font.charset is Charset.DINGBATS:  # its value is not what is shown
            return rich, Stored.TEXT
        if kind in ("date", "time"):
            return RichText().add(text or "дата"), Stored.DATE
        if kind in _NUMBERS and not text.startswith(("#", "Err:")):
            value = float(cell.attrib["value"]) * (100 if kind == "percentage" else 1)
            is_hidden = bool(value and len(cell) and not text)  # by its number format
            number = RichText(marks=rich.marks).add(opendocument_text(value, text), Font(hidden=is_hidden))
            return number, Stored.NUMBER
        if cell.get("formula") and not kind and not len(cell):
            return RichText().add(UNCALCULATED), Stored.FORMULA
        return rich, Stored.TEXT

    def _read_row(self, table: _OpenTable, element: Element) -> None:
        grid, rows = table.grid, range(table.row, table.row + _count(element, "rows-repeated"))
        if _is_hidden(element):
            grid.hidden_rows.append(rows)
        columns = range(0)
        for cell in (child for child in element if child.tag in _CELLS):
            columns = range(columns.stop, columns.stop + _count(cell, "columns-repeated"))
            grid.width = 0 if grid.is_sheet else max(grid.width, columns.stop)
            if cell.tag != "table-cell" or not (len(cell) or cell.get("formula") or cell.get("value-type")):
                continue
            style = cell.get("style-name") or element.get("default-cell-style-name") or table.default_style(columns[0])
            rich, stored = self._cell(cell, self.styles.font(style, PLAIN))
            if rich.text.strip() or rich.skipped.strip():
                grid.content.spend(len(rows) * len(columns) - 1)
                for row, column in ((row, column) for row in rows for column in columns):
                    grid.put_rich(row, column, rich, stored)
                grid.merge(rows[0], columns[0], _count(cell, "rows-spanned"), _count(cell, "columns-spanned"))
        table.row = rows.stop

    def _open_table(self, element: Element) -> None:
        self._tables += 1
        name = f"таблица {self._tables}" if self._is_text else f"лист «{element.get('name', '')}»"
        grid = self.content.add_grid(name, is_sheet=not self._is_text)
        grid.is_hidden = self.styles.get(element.get("style-name"), "display") == "false"
        self._opened.append(_OpenTable(grid))

    def attach_notes(self) -> None:
        """Add the footnotes and comments. Call it after the text, when their anchors are known."""
        for note in self._notes:
            anchor = self.content.anchors.get(_mark(note))
            for paragraph in note.iter("p"):
                self.content.attach(self._rich_text(paragraph), _NOTES[note.tag], anchor)

    def _close(self, element: Element) -> None:
        if element.tag == "style":
            self.styles.add(element)
        elif element.tag == "list-style":
            self.styles.lists[element.get("name", "")] = element
        elif element.tag in _NOTES:
            self._notes.append(element)
        elif not self._opened:
            if element.tag in _PARAGRAPHS:
                self._paragraphs += 1
                self.content.add_paragraph(self._rich_text(element), f"абзац {self._paragraphs}")
                element[:], element.text = [], None
        elif element.tag == "table":
            self._opened.pop()
        elif element.tag == "table-column":
            self._opened[-1].add_columns(element)
        elif element.tag == "table-row":
            self._read_row(self._opened[-1], element)
            element.clear()
        elif element.tag == "shapes":
            self.content.add_paragraph(self._rich_text(element), f"{self._opened[-1].grid.name}, надпись")

    def read(self, events: Iterable[tuple[str, Element]]) -> None:
        aside = 0  # how deep we are in what stands apart from the text
        for event, element in events:
            starts = event == "start"
            if element.tag in (*_NOTES, "tracked-changes", "master-styles"):
                aside += 1 if starts else -1
            if aside:
                continue
            if not starts:
                self._close(element)
            elif element.tag == "table":
                self._open_table(element)
            elif element.tag in ("text", "spreadsheet") and not self._opened:
                self._is_text = element.tag == "text"


def read_opendocument(parts: Iterable[Iterable[tuple[str, Element]]], content: Content) -> None:
    """`parts` are the events of its styles and then of its content, or of a flat file that holds both."""
    reader = _Reader(content)
    for events in parts:
        reader.read(events)
    reader.attach_notes()
