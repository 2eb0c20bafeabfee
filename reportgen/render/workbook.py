"""Tables for Excel, as XLSX and as CSV. Text stays text, whatever it starts with."""

import csv
import io
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from reportgen.render.files import without_dates

Value = str | float | None
GREEN, YELLOW, RED = "D9EAD3", "FFF2CC", "F4CCCC"
_WIDEST = 55  # characters of a column; a longer text wraps
_COLUMNS_A_PAGE = 21  # that can still be read on A4


@dataclass(frozen=True)
class Sheet:
    """`formats` are Excel's number formats by column, and `fills` are colours by row and column of `rows`."""

    name: str
    head: Sequence[str]
    rows: Sequence[Sequence[Value]]
    formats: Mapping[int, str] = field(default_factory=dict)
    fills: Mapping[tuple[int, int], str] = field(default_factory=dict)


def to_xlsx(*sheets: Sheet) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.properties import PageSetupProperties

    wrapped, centred = Alignment(vertical="center", wrap_text=True), Alignment(vertical="center")
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "reportgen"
    for sheet in sheets:
        page = book.create_sheet(sheet.name)
        page.freeze_panes = "B2"
        page.page_setup.orientation, page.page_setup.paperSize = "landscape", page.PAPERSIZE_A4
        page.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        page.page_setup.fitToWidth, page.page_setup.fitToHeight = math.ceil(len(sheet.head) / _COLUMNS_A_PAGE), 0
        page.print_title_rows, page.print_title_cols = "1:1", "A:A"
        for row, values in enumerate((sheet.head, *sheet.rows)):
            for column, value in enumerate(values):
                cell = page.cell(row + 1, column + 1, value)
                if isinstance(value, str):
                    cell.data_type, cell.quotePrefix = "s", value.startswith(("=", "+", "-", "@"))
                if colour := sheet.fills.get((row - 1, column)) if row else "E7ECF4":
                    cell.fill = PatternFill("solid", fgColor=colour)
                if not row:
                    cell.font, cell.alignment = Font(bold=True), Alignment("center", "center", wrap_text=True)
                    continue
                cell.alignment = wrapped if isinstance(value, str) and len(value) > _WIDEST else centred
                if column in sheet.formats:
                    cell.number_format = sheet.formats[column]
        for column, heading in enumerate(sheet.head):
            texts = [text for values in sheet.rows if isinstance(text := values[column], str)]
            longest = max(map(len, [heading, *texts]))
            page.column_dimensions[get_column_letter(column + 1)].width = min(longest, _WIDEST) + 3
    buffer = io.BytesIO()
    book.save(buffer)
    return without_dates(buffer.getvalue())


def _csv_text(value: Value) -> str:
    if isinstance(value, str):
        return f"'{value}" if value.startswith(("=", "+", "-", "@", "\t", "\r")) else value
    return "" if value is None else f"{value:.6g}".replace(".", ",")


def to_csv(sheet: Sheet) -> bytes:
    """As Russian Excel expects it: UTF-8 with a mark, semicolons, and decimal commas."""
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(map(_csv_text, values) for values in (sheet.head, *sheet.rows))
    return text.getvalue().encode("utf-8-sig")
