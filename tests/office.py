"""Tables saved as the office programs save them. A merge is (top, left, bottom, right), from zero."""

import csv
import io
import json
import zipfile
from xml.sax.saxutils import escape

import docx
import openpyxl
import typst
import xlwt


def as_text(value):
    return "" if value is None else value if isinstance(value, str) else str(value).replace(".", ",")


def save_csv(path, rows, merges=(), separator=";", encoding="utf-8", newline="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=newline).writerows(map(as_text, row) for row in rows)
    path.write_bytes(text.getvalue().encode(encoding, "replace"))
    return path


def save_xlsx(path, rows, merges=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(list(row))
    for top, left, bottom, right in merges:
        book.active.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(path)
    return path


def save_xls(path, rows, merges=()):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1", cell_overwrite_ok=True)
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            sheet.write(row, column, value)
    for top, left, bottom, right in merges:
        sheet.write_merge(top, bottom, left, right, rows[top][left])
    book.save(str(path))
    return path


def save_docx(path, rows, merges=()):
    document = docx.Document()
    document.add_paragraph("Приложение А")
    table = document.add_table(len(rows), max(map(len, rows)))
    for line, values in zip(table.rows, rows, strict=True):
        for cell, value in zip(line.cells, values, strict=False):
            cell.text = as_text(value)
    for top, left, bottom, right in merges:
        table.cell(top, left).merge(table.cell(bottom, right))
    document.save(path)
    return path


def zip_ods(path, rows_xml):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    content = f'<office:document-content {spaces}><table:table table:name="Лист1">{rows_xml}</table:table>'
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", content + "</office:document-content>")
    return path


def save_ods(path, rows, merges=()):
    spans = {(top, left): (bottom - top + 1, right - left + 1) for top, left, bottom, right in merges}

    def cell(at, value):
        height, width = spans.get(at, (1, 1))
        kind = f'office:value-type="float" office:value="{value}"' if isinstance(value, int | float) else ""
        return (
            f'<table:table-cell {kind} table:number-rows-spanned="{height}" table:number-columns-spanned="{width}">'
            f"<text:p>{escape(as_text(value))}</text:p></table:table-cell>"
        )

    lines = ("".join(cell((r, c), value) for c, value in enumerate(row)) for r, row in enumerate(rows))
    rest = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    return zip_ods(path, "".join(f"<table:table-row>{line}</table:table-row>" for line in lines) + rest)


SAVERS = {"csv": save_csv, "xlsx": save_xlsx, "xls": save_xls, "ods": save_ods, "docx": save_docx}


def docx_of(path, *blocks):
    """A string is a paragraph, and a list of rows a table."""
    document = docx.Document()
    for block in blocks:
        if isinstance(block, str):
            document.add_paragraph(block)
            continue
        table = document.add_table(len(block), max(map(len, block)), "Table Grid")
        for line, values in zip(table.rows, block, strict=True):
            for cell, value in zip(line.cells, values, strict=False):
                cell.text = as_text(value)
    document.save(path)
    return path


def xlsx_of(path, *sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"Лист{number}")
        for row in rows:
            sheet.append(list(row))
    book.save(path)
    return path


def pdf_of(path, *blocks, ruled=True):
    """Likewise by Typst. None is a page break; a string that starts with `#` is Typst's own markup."""

    def content(value):
        text = as_text(value)
        return f"[{text}]" if text.startswith("#") else json.dumps(text, ensure_ascii=False)

    lines = ['#set page(paper: "a4", margin: 1cm)', "#set text(9pt)"]
    for block in blocks:
        if block is None:
            lines.append("#pagebreak()")
        elif isinstance(block, str):
            lines.append(f"#par({content(block)})")
        else:
            width = max(map(len, block))
            cells = ", ".join(content(value) for row in block for value in [*row, *[None] * (width - len(row))])
            lines.append(f"#table(columns: {width}, stroke: {'0.5pt' if ruled else 'none'}, {cells})")
    path.write_bytes(typst.compile("\n".join(lines).encode(), ignore_system_fonts=True))
    return path


def rezipped(path, change):
    """`change` is given the parts of an office file by their names, as text, and alters them."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode(errors="replace") for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def turned(rows, merges=()):
    width = max(map(len, rows))
    padded = [[*row, *[None] * (width - len(row))] for row in rows]
    return list(map(list, zip(*padded, strict=True))), [
        (left, top, right, bottom) for top, left, bottom, right in merges
    ]
