"""Excel workbooks, XLSX and XLS. A cell is read as the user sees it, but with all of its digits."""

import io
import re
from collections.abc import Iterator
from datetime import date, time, timedelta
from typing import Any

from reportgen.inputs.formats.archive import Archive
from reportgen.inputs.formats.grid import Budget, Grid, raised, typed_out
from reportgen.inputs.nodes import MAX_VALUES, Place, Stored, too_many

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_UNCOMPUTED = re.compile(rb'<c r="([A-Z]+\d+)"(?![^>]*t="str")[^>]*><f[^>]*?(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')


def as_seen(value: float, number_format: str) -> str:
    """A number with what its format shows beside it: a per-cent sign, a plus, or a unit."""
    shown = number_format.partition(";")[0]
    code, words = _LITERAL.sub("", shown), "".join(a or b for a, b in _LITERAL.findall(shown))
    plus = value > 0 and bool(re.match(r'["\\]?\+', shown))
    return typed_out(value, "%" in code, plus, words.strip("+ "))


def _put(grid: Grid, row: int, column: int, value: object, number_format: str = "") -> None:
    if isinstance(value, date | time | timedelta):
        grid.put(row, column, f"{value:%d.%m.%Y}" if isinstance(value, date) else str(value), Stored.DATE)
    elif isinstance(value, int | float) and not isinstance(value, bool):
        grid.put(row, column, as_seen(value, number_format), Stored.NUMBER)
    else:
        grid.put(row, column, str(value))


def _rich_text(blocks: list[Any]) -> str:
    return "".join(
        raised(str(block)) if not isinstance(block, str) and block.font.vertAlign == "superscript" else str(block)
        for block in blocks
        if isinstance(block, str) or not block.font.strike
    )


def _refuse_large(archive: Archive) -> None:
    """Count in the raw XML, which takes a moment, what would take the parser many seconds."""
    parts = [archive.part(name) for name in archive.names if name.endswith((".xml", ".rels"))]
    counts = [sum(part.count(tag) for part in parts for tag in tags) for tags in ((b"v>", b"is>"), (b"si>",))]
    if max(counts) > 2 * MAX_VALUES:
        raise too_many(archive.place)


def read_xlsx(data: bytes, archive: Archive) -> Iterator[Grid]:
    _refuse_large(archive)
    from openpyxl import load_workbook
    from openpyxl.utils.cell import coordinate_to_tuple

    book: Any = load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False, rich_text=True)
    budget, visited = Budget(archive.place), 0
    for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
        grid = Grid(budget, f"лист «{sheet.title}»", lettered=True)
        sheet.reset_dimensions()  # some programs write them wrong
        for row, cells in enumerate(sheet.iter_rows()):
            if (visited := visited + len(cells) + 1) > 10 * MAX_VALUES:
                raise too_many(archive.place)
            for column, cell in enumerate(cells):
                if (value := cell.value) is not None:
                    _put(grid, row, column, _rich_text(value) if isinstance(value, list) else value, cell.number_format)
        # The streaming reader tells of neither merges nor formulas that were never computed.
        xml = archive.part(sheet._worksheet_path)
        for name in _UNCOMPUTED.findall(xml):
            row, column = coordinate_to_tuple(name.decode())
            grid.put(row - 1, column - 1, "=…", Stored.FORMULA)
        for names in _MERGED.findall(xml):
            (top, left), (bottom, right) = map(coordinate_to_tuple, names.decode().split(":"))
            grid.merge(top - 1, left - 1, bottom - top + 1, right - left + 1)
        yield grid


def _xls_value(book: Any, sheet: Any, row: int, column: int) -> object:
    import xlrd

    cell = sheet.cell(row, column)
    if cell.ctype == xlrd.XL_CELL_DATE:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code[cell.value]
    text = cell.value
    if runs := sheet.rich_text_runlist_map.get((row, column)):
        for (start, font), (end, _) in zip(runs, [*runs[1:], (len(text), 0)], strict=True):
            if book.font_list[font].escapement == 1:
                text = text[:start] + raised(text[start:end]) + text[end:]
    return text


def read_xls(data: bytes, place: Place) -> Iterator[Grid]:
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    budget = Budget(place)
    for sheet in map(book.sheet_by_index, range(book.nsheets)):
        grid = Grid(budget, f"лист «{sheet.name}»", lettered=True)
        for row in range(0 if sheet.visibility else sheet.nrows):
            for column in (index for index, value in enumerate(sheet.row_values(row)) if value != ""):
                number_format = book.format_map[book.xf_list[sheet.cell_xf_index(row, column)].format_key].format_str
                _put(grid, row, column, _xls_value(book, sheet, row, column), number_format or "")
        for top, bottom, left, right in sheet.merged_cells:
            grid.merge(top, left, bottom - top, right - left)
        yield grid
