"""Excel workbooks in XLS, by xlrd."""

import io
from itertools import pairwise
from typing import Any

import xlrd

from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.number_formats import as_seen
from reportgen.inputs.formats.seen import Look, Seen, is_symbol_font
from reportgen.inputs.nodes import Stored

_SUPERSCRIPT, _SUBSCRIPT = 1, 2
_WHITE = 255, 255, 255


def _look(book: Any, font: Any) -> Look:
    return Look(
        unseen=bool(font.struck_out),
        raised=font.escapement == _SUPERSCRIPT,
        symbol=is_symbol_font(font.name),
        lowered=font.escapement == _SUBSCRIPT,
        white=book.colour_map.get(font.colour_index) == _WHITE,
    )


def _text(book: Any, cell: Any, style: Any) -> tuple[str, Stored]:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        number_format = book.format_map[style.format_key].format_str if style.format_key in book.format_map else ""
        return as_seen(cell.value, "dd.mm.yyyy" if cell.ctype == xlrd.XL_CELL_DATE else number_format or "")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value], Stored.TEXT
    return str(cell.value), Stored.TEXT


def _read_cell(grid: Grid, sheet: Any, row: int, column: int) -> None:
    book = sheet.book
    style = book.xf_list[sheet.cell_xf_index(row, column)]
    text, stored = _text(book, sheet.cell(row, column), style)
    fonts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ()), (len(text), 0)]
    seen = Seen()
    for (start, font), (end, _) in pairwise(fonts):
        seen.add(text[start:end], _look(book, book.font_list[font]))
    grid.put_seen(row, column, seen, stored)


def read_xls(data: bytes, content: Content) -> None:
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
            content.attach(Seen().add(comment.text), f"{grid.place(*cell).where}, примечание", grid.at(*cell))
