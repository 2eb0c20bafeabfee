"""OpenDocument sheets and texts. They are parsed as a stream, since rows and cells may repeat a million times."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.number_formats import UNCALCULATED, typed_out
from reportgen.inputs.formats.seen import PLAIN, Look, Seen, is_symbol_font, is_white
from reportgen.inputs.nodes import Stored
from reportgen.inputs.values.numbers import parse_number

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

    def look(self, name: str | None, outer: Look) -> Look:
        """What a style does not say is as in the text around."""
        if name not in self._own:
            return outer
        struck = self.get(name, "text-line-through-style") or self.get(name, "text-line-through-type")
        position = self.get(name, "text-position")
        font = self.get(name, "font-name") or self.get(name, "font-family")
        colour = "automatic" if self.get(name, "use-window-font-color") == "true" else self.get(name, "color")
        return Look(
            unseen=self.get(name, "display") == "none" or (outer.unseen if struck is None else struck != "none"),
            raised=outer.raised if position is None else bool(re.match("super|[1-9]", position)),
            symbol=outer.symbol if font is None else is_symbol_font(font.rstrip("0123456789")),
            lowered=outer.lowered if position is None else bool(re.match("sub|-[1-9]", position)),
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
        """A list goes on with the count of its style if it says so."""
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

    def _gather(self, element: Element, seen: Seen, look: Look) -> None:
        look = self.styles.look(element.get("style-name"), look) if element.tag not in _CELLS else look
        if element.tag in _SIGNS:
            seen.add(_SIGNS[element.tag], look)
        elif element.tag in _NOTES:
            seen.marks.append(_mark(element))
        elif element.tag == "frame" and element.find("text-box") is None:
            seen.add_object()
        elif element.tag not in _NOT_SHOWN:
            holds_text = element.tag not in (*_CELLS, "list", "list-item")
            seen.add(element.text if holds_text else None, look)
            for child in element:
                if child.tag == "list-item":
                    number = self._list_number(element, child)
                    seen.add("" if "".join(child.itertext()).strip() else number, look)
                self._gather(child, seen, look)
                seen.add(child.tail if holds_text else None, look)
            seen.add("\n" if element.tag in _PARAGRAPHS else None)

    def _seen(self, element: Element, look: Look = PLAIN) -> Seen:
        seen = Seen()
        self._gather(element, seen, look)
        return seen

    def _cell(self, cell: Element, look: Look) -> tuple[Seen, Stored]:
        seen, kind = self._seen(cell, look), cell.get("value-type")
        text = seen.text.strip()
        if self._is_text or look.unseen:  # a text document shows what is typed, whatever value it keeps
            return seen, Stored.TEXT
        if kind in ("date", "time"):
            return Seen().add(text or "дата"), Stored.DATE
        if kind in _NUMBERS and not text.startswith(("#", "Err:")):
            shown = parse_number(text)
            value, unit = float(cell.attrib["value"]), shown.unit if shown else ""
            number = typed_out(value, kind == "percentage", text.startswith("+"), unit)
            return Seen(marks=seen.marks).add(number), Stored.NUMBER
        if cell.get("formula") and not kind and not len(cell):
            return Seen().add(UNCALCULATED), Stored.FORMULA
        return seen, Stored.TEXT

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
            seen, stored = self._cell(cell, self.styles.look(style, PLAIN))
            if seen.text.strip() or seen.skipped.strip():
                grid.content.spend(len(rows) * len(columns) - 1)
                for row, column in ((row, column) for row in rows for column in columns):
                    grid.put_seen(row, column, seen, stored)
                grid.merge(rows[0], columns[0], _count(cell, "rows-spanned"), _count(cell, "columns-spanned"))
        table.row = rows.stop

    def _open_table(self, element: Element) -> None:
        self._tables += 1
        name = f"таблица {self._tables}" if self._is_text else f"лист «{element.get('name', '')}»"
        grid = self.content.add_grid(name, is_sheet=not self._is_text)
        grid.is_hidden = self.styles.get(element.get("style-name"), "display") == "false"
        self._opened.append(_OpenTable(grid))

    def attach_notes(self) -> None:
        """After the text, when what they mark has been read."""
        for note in self._notes:
            anchor = self.content.anchors.get(_mark(note))
            for paragraph in note.iter("p"):
                self.content.attach(self._seen(paragraph), _NOTES[note.tag], anchor)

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
                self.content.add_paragraph(self._seen(element), f"абзац {self._paragraphs}")
                element[:], element.text = [], None
        elif element.tag == "table":
            self._opened.pop()
        elif element.tag == "table-column":
            self._opened[-1].add_columns(element)
        elif element.tag == "table-row":
            self._read_row(self._opened[-1], element)
            element.clear()
        elif element.tag == "shapes":
            self.content.add_paragraph(self._seen(element), f"{self._opened[-1].grid.name}, надпись")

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
