"""Excel workbooks in XLS, by xlrd."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.number_formats import excel_text
from reportgen.inputs.formats.rich_text import Font, RichText, charset_of
from reportgen.inputs.nodes import Stored

_SUPERSCRIPT, _SUBSCRIPT = 1, 2
_WHITE = 255, 255, 255


def _font(book: Any, index: int) -> Font:
    record = book.font_list[index]
    return Font(
        hidden=bool(record.struck_out),
        superscript=record.escapement == _SUPERSCRIPT,
        charset=charset_of(record.name),
        subscript=record.escapement == _SUBSCRIPT,
        white=book.colour_map.get(record.colour_index) == _WHITE,
    )


def _read_cell(grid: Grid, sheet: Any, row: int, column: int) -> None:
    book, cell = sheet.book, sheet.cell(row, column)
    style = book.xf_list[sheet.cell_xf_index(row, column)]
    text, stored, is_hidden = str(cell.value), Stored.TEXT, False
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        code = book.format_map[style.format_key].format_str if style.format_key in book.format_map else ""
        default = "dd.mm.yyyy" if cell.ctype == xlrd.XL_CELL_DATE else ""
        text, stored, is_hidden = excel_text(cell.value, code or default)
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        text = xlrd.error_text_from_code[cell.value]
    fonts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (len(text), 0)]
    rich = RichText()
    for (start, font), (end, _) in pairwise(fonts):
        rich.add(text[start:end], Font(hidden=True) if is_hidden else _font(book, font))
    grid.put_rich(row, column, rich, stored)


def read_xls(data: bytes, content: Content) -> None:
    if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
        raise content.place.error("это документ старого Word (DOC). Сохраните его как DOCX.")
    try:
        _read_book(data, content)
    except LookupError:
        raise content.place.error("эту книгу старого Excel прочесть не удалось. Сохраните её как XLSX.") from None


def _read_book(data: bytes, content: Content) -> None:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "ignore_workbook_corruption": True}
    book = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), **options)
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        grid = content.add_grid(f"лист «{sheet.name}»", is_sheet=True)
        grid.is_hidden = bool(sheet.visibility)
        grid.hidden_rows = [range(row, row + 1) for row, about in sheet.rowinfo_map.items() if about.hidden]
        grid.hidden_columns = [range(column, column + 1) for column, about in sheet.colinfo_map.items() if about.hidden]
        for row in range(sheet.nrows):
            for column, value in enumerate(sheet.row_values(row)):
                if value != "":
                    _read_cell(grid, sheet, row, column)
        for top, bottom, left, right in sheet.merged_cells:
            grid.merge(top, left, bottom - top, right - left)
        for cell, comment in {} if grid.is_hidden else sheet.cell_note_map.items():
            content.attach(RichText().add(comment.text), f"{grid.place(*cell).where}, примечание", grid.at(*cell))
