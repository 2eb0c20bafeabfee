"""Excel workbooks in XLSX.

They are parsed here, as a stream: openpyxl refuses Strict Open XML and OnlyOffice's styles, and its streaming reader
tells of no merge, hidden row or formula that was never calculated.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.inputs.formats.archive import Archive
from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.number_formats import UNCALCULATED, excel_text
from reportgen.inputs.formats.rich_text import PLAIN, Font, RichText, charset_of, is_white
from reportgen.inputs.nodes import Stored

_DATE_FORMATS = [*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)]
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"} | {str(number): "dd.mm.yyyy" for number in _DATE_FORMATS}
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?(\d+)")
_YES = ("1", "true")
_WHITE_OF_THE_THEME, _WHITES_OF_THE_PALETTE = "0", ("1", "9")

Runs = list[tuple[str, Font | None]]  # a run with no font of its own has its cell's


class _Style(NamedTuple):
    number_format: str = ""
    font: Font = PLAIN


def _position(address: str) -> tuple[int, int] | None:
    """The row and the column of `B7`, from zero."""
    match = _ADDRESS.fullmatch(address)
    if match is None:
        return None
    column = 0
    for letter in match[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]) - 1, column - 1


def _is_white(colour: Element | None) -> bool:
    if colour is None or colour.get("tint", "0").startswith("-"):
        return False
    is_of_the_palette = colour.get("theme") == _WHITE_OF_THE_THEME or colour.get("indexed") in _WHITES_OF_THE_PALETTE
    return is_of_the_palette or is_white(colour.get("rgb", ""))


def _font(element: Element) -> Font:
    settings = {setting.tag: setting.get("val", "1") for setting in element}
    return Font(
        hidden=settings.get("strike") in _YES,
        superscript=settings.get("vertAlign") == "superscript",
        charset=charset_of(settings.get("name") or settings.get("rFont", "")),
        subscript=settings.get("vertAlign") == "subscript",
        white=_is_white(element.find("color")),
    )


def _unescaped(text: str | None) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text or "")


def _runs(string: Element) -> Runs:
    runs: Runs = []
    for child in string:
        if child.tag == "t":
            runs.append((_unescaped(child.text), None))
        elif child.tag == "r":
            font = child.find("rPr")
            runs.append((_unescaped(child.findtext("t")), None if font is None else _font(font)))
    return runs


def _rich_text(runs: Runs, font: Font = PLAIN) -> RichText:
    rich = RichText()
    for text, own in runs:
        rich.add(text, own or font)
    return rich


def _styles(sheet: Element) -> dict[str, _Style]:
    own_formats = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in sheet.iterfind("numFmts/numFmt")}
    formats = _BUILT_IN_FORMATS | own_formats
    fonts = {str(number): _font(font) for number, font in enumerate(sheet.iterfind("fonts/font"))}
    return {
        str(number): _Style(formats.get(style.get("numFmtId", "0"), ""), fonts.get(style.get("fontId", "0"), PLAIN))
        for number, style in enumerate(sheet.iterfind("cellXfs/xf"))
    }


class _Workbook:
    def __init__(self, archive: Archive, main: str, content: Content) -> None:
        self.archive, self.main, self.content = archive, main, content
        self.book = archive.tree(main)
        self.styles = _styles(archive.linked_tree(main, "styles"))
        self.strings = list(self._shared_strings())
        # Programs that cannot calculate save each formula's result as 0, and ask Excel to calculate on opening.
        self.awaits_calculation = any(entry.get("fullCalcOnLoad") in _YES for entry in self.book.iter("calcPr"))

    def _shared_strings(self) -> Iterator[Runs]:
        for part in self.archive.linked(self.main, "sharedStrings"):
            for event, element in self.archive.events(part):
                if event == "end" and element.tag == "si":
                    yield _runs(element)
                    element.clear()

    def _value(self, cell: Element, number_format: str) -> tuple[Runs, Stored]:
        kind, value = cell.get("t", "n"), (cell.findtext("v") or "").strip()
        if (inline := cell.find("is")) is not None:
            return _runs(inline), Stored.TEXT
        is_placeholder = not value or (self.awaits_calculation and value in ("0", "0.0"))
        if kind != "str" and is_placeholder and cell.find("f") is not None:
            return [(UNCALCULATED, None)], Stored.FORMULA
        if not value:
            return [], Stored.TEXT
        if kind == "s":
            return self.strings[int(value)], Stored.TEXT
        if kind == "b":
            return [(str(value in _YES), None)], Stored.TEXT
        if kind == "n" and re.fullmatch(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", value):
            text, stored, is_hidden = excel_text(float(value), number_format)
            return [(text, Font(hidden=True) if is_hidden else None)], stored
        return [(_unescaped(value), None)], Stored.DATE if kind == "d" else Stored.TEXT

    def _read_row(self, grid: Grid, row: int, element: Element) -> None:
        if element.get("hidden") in _YES or element.get("ht") == "0":
            grid.hidden_rows.append(range(row, row + 1))
        column = -1
        for cell in element.iter("c"):
            position = _position(cell.get("r", ""))
            column = position[1] if position else column + 1
            if len(cell):
                style = self.styles.get(cell.get("s", "0"), _Style())
                runs, stored = self._value(cell, style.number_format)
                grid.put_rich(row, column, _rich_text(runs, style.font), stored)

    def _read_cells(self, grid: Grid, part: str) -> None:
        row = -1
        for event, element in self.archive.events(part):
            if event == "start":
                continue
            is_of_an_anchor = bool((element.text or "").strip())  # an object's anchor has a `row` too
            if element.tag == "row" and not is_of_an_anchor:
                row = int(element.get("r", row + 2)) - 1
                self._read_row(grid, row, element)
                element.clear()
            elif element.tag == "col" and (element.get("hidden") in _YES or element.get("width") == "0"):
                grid.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
            elif element.tag == "mergeCell":
                first, _, last = element.get("ref", "").partition(":")
                if (start := _position(first)) and (end := _position(last)):
                    grid.merge(*start, end[0] - start[0] + 1, end[1] - start[1] + 1)

    def _read_drawing(self, grid: Grid, drawing: Element) -> None:
        """A text box is a paragraph. A picture or an equation stands for the empty cell that it lies on."""
        for anchor in (element for element in drawing.iter() if element.find("from") is not None):
            row, column = (int(anchor.findtext(f"from/{name}", "0")) for name in ("row", "col"))
            lines = dict.fromkeys("".join(run.text or "" for run in line.iter("t")) for line in anchor.iter("p"))
            if any(lines) and anchor.find(".//oMath") is None:
                for line in lines:
                    self.content.add_paragraph(RichText().add(line), f"{grid.name}, надпись")
            elif grid.at(row, column) is None and anchor.find("graphicFrame") is None:
                grid.put_rich(row, column, RichText().add_object())

    def _read_comments(self, grid: Grid, comments: Element) -> None:
        for comment in comments.iter("comment"):
            address = comment.get("ref", "")
            position = _position(address)
            anchor = grid.at(*position) if position else None
            for text in comment.iter("text"):
                self.content.attach(_rich_text(_runs(text)), f"{grid.name}, примечание к ячейке {address}", anchor)

    def read(self) -> None:
        links = self.archive.links(self.main)
        for sheet in self.book.iter("sheet"):
            link = links.get(sheet.get("id", ""))
            if link is None or link.kind != "worksheet":
                continue
            grid = self.content.add_grid(f"лист «{sheet.get('name', '')}»", is_sheet=True)
            grid.is_hidden = sheet.get("state", "visible") != "visible"
            self._read_cells(grid, link.part)
            if not grid.is_hidden:
                self._read_drawing(grid, self.archive.linked_tree(link.part, "drawing"))
                self._read_comments(grid, self.archive.linked_tree(link.part, "comments"))


def read_xlsx(archive: Archive, main: str, content: Content) -> None:
    _Workbook(archive, main, content).read()
