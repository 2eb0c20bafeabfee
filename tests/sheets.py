"""A small table of variants, and reading a file of them back."""

from dataclasses import dataclass
from pathlib import Path

import openpyxl
from office import docx_of, rezipped, xlsx_of
from openpyxl.comments import Comment

from reportgen import InputError
from reportgen.works.coursework.summary import inputs
from reportgen.works.loading import Sources

KEYS = ["pump", "l1", "d1", "l2", "d2", "l3", "d3", "delta", "Hg", "P1", "P2", "m"]
HEAD = "Вариант|Тип насоса|l1, м|d1, мм|l2, м|d2, мм|l3, м|d3, мм|Δ, мм|Hг, м|P1, кПа|P2, кПа|m, %".split("|")  # noqa: SIM905
ROWS = [
    [5, 2, 18, 80, 35, 50, 160, 40, 0.2, 7, 95, 130, 15],
    [6, 3, 20, 100, 45, 65, 150, 32, 0.3, 9, 100, 140, 20],
    [7, 2, 22, 80, 40, 50, 175, 40, 0.2, 8, 90, 135, 10],
    [8, 4, 25, 125, 50, 40, 140, 25, 0.1, 6, 105, 150, 25],
]
TABLE = [HEAD, *ROWS]


def wanted(rows=ROWS, only=None, **changes):
    """What the rows should be read as; `changes` are for all of them, or for the variants in `only`."""
    plain = {str(row[0]): dict(zip(KEYS, [*row[1:-1], -row[-1]], strict=True)) for row in rows}
    return {key: values | (changes if only is None or key in only else {}) for key, values in plain.items()}


def columns(rows, *positions):
    return [[row[position] for position in positions] for row in rows]


def changed(row, column, value, rows=TABLE):
    return [
        [value if (r, c) == (row, column) else cell for c, cell in enumerate(cells)] for r, cells in enumerate(rows)
    ]


@dataclass
class Reading:
    values: dict
    notices: str
    faults: str


def read(path):
    values, notices, faults = {}, [], []
    try:
        sources = Sources(path)
    except InputError as error:
        return Reading({}, "", str(error))
    for entry in sources.everything():
        try:
            task = entry.task()
        except InputError as error:
            faults.append(str(error))
        else:
            values[entry.variant] = inputs(task)
            notices += task.notices
    return Reading(values, "\n".join(dict.fromkeys([*sources.table_notices, *notices])), "\n".join(faults))


def assert_reads(path, values=None, told=None):
    """`told` is what a notice must hold; with none, there must be no notice."""
    reading = read(path)
    assert not reading.faults, reading.faults
    assert reading.values == (values or wanted()), reading.notices
    assert told in reading.notices if told is not None else not reading.notices, reading.notices


def raised(only):
    return {key: values | {"m": abs(values["m"]) if key in only else values["m"]} for key, values in wanted().items()}


def with_footnote(rows, text):
    """Its mark stands in place of «@»."""

    def change(parts):
        mark = '</w:t><w:footnoteReference w:id="2"/><w:t>'
        parts["word/document.xml"] = parts["word/document.xml"].replace("@", mark)
        parts["word/notes.xml"] = f'<footnotes><footnote id="2"><p><r><t>{text}</t></r></p></footnote></footnotes>'
        link = '<Relationship Id="n" Type="/footnotes" Target="notes.xml"/></Relationships>'
        parts["word/_rels/document.xml.rels"] = parts["word/_rels/document.xml.rels"].replace("</Relationships>", link)

    return rezipped(docx_of(Path("t.docx"), rows), change)


def with_comment(rows, text):
    book = openpyxl.load_workbook(xlsx_of(Path("t.xlsx"), rows))
    for cell in (cell for row in book.active for cell in row if "@" in str(cell.value)):
        cell.value, cell.comment = cell.value.replace("@", ""), Comment(text, "")
    book.save("t.xlsx")
    return Path("t.xlsx")


def marked(rows, mark):
    return [[cell.replace("@", mark) if isinstance(cell, str) else cell for cell in row] for row in rows]


def with_star(rows, text):
    return xlsx_of(Path("t.xlsx"), [*marked(rows, "*"), [f"* {text}"]])
