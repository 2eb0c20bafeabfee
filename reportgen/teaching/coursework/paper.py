"""Reading a student's answers, from a file or from a row of a class's table, into a `Paper`."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.nodes import Cell, Items, Node, Record, quoted
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.numbers import split_list
from reportgen.inputs.values.variant_numbers import variant_id
from reportgen.teaching.coursework.questions import QUIZ_COLUMN, guess_field, plain_answer
from reportgen.works.coursework.summary import ANSWERS
from reportgen.works.coursework.task import Coursework
from reportgen.works.loading import Entry, Sources
from reportgen.works.title import GROUP, STUDENT, VARIANT

_ANY = (-1e30, 1e30)  # a wild answer is a mistake to explain, not a file to refuse
_PARABOLA = units.Measure({"м/(л/с)²|m/(l/s)2": 1, "с²/м⁵|s2/m5|м/(м³/с)²": 1e-6})
_MEASURES = {"м": units.HEAD, "л/с": units.FLOW, "кВт": units.POWER, "об/мин": units.SPEED, "м/(л/с)²": _PARABOLA}


def _field(key: str) -> Field:
    symbol, title = ANSWERS[key]
    unit = symbol.unit.text
    return Field(key, title, "", (symbol.name,), _MEASURES.get(unit, units.SHARE), unit or None, _ANY)


_VALUES = list(map(_field, ANSWERS))
_ROW = "{Q: 2, Re: 31500, lambda: 0,029, hW: 0,07}"
TABLES = [
    Field(f"table{number}", f"таблица участка {number}", f"[{_ROW}]", (f"таблица {number}",), nested=True)
    for number in (1, 2, 3)
]
_GUESS = partial(guess_field, Schema(*_VALUES))
SCHEMA = Schema(
    VARIANT, STUDENT, GROUP, *_VALUES, *TABLES, key=VARIANT, owner=STUDENT, guess=_GUESS, ignored=QUIZ_COLUMN
)
_FLOW = Field("Q", "расход", "2 л/с", (), units.FLOW, "л/с", (0, 100), (5e-5, 100))
_CELLS = (
    Field("Re", "число Рейнольдса", "31500", limits=_ANY),
    Field("lambda", "коэффициент трения", "0,029", ("λ",), limits=_ANY),
    Field("hW", "потери напора", "0,07 м", (), units.HEAD, "м", _ANY),
)
_ROW_SCHEMA = Schema(_FLOW, *_CELLS)
_CLOZE_PART = re.compile(r"(?:часть|part) 1: ", re.IGNORECASE)  # how Moodle lists the answers to one question
Row = Mapping[str, float]  # `Q` in l/s, and any of `Re`, `lambda` and `hW`


@dataclass(frozen=True)
class Paper:
    """What a student handed in, in the units of the answers. `tables` are keyed by the section's number."""

    task: Coursework
    student: str
    group: str
    values: Mapping[str, float]
    tables: Mapping[int, tuple[Row, ...]]
    remarks: tuple[str, ...] = ()  # on the cells that could not be read


def _in_answer_units(field: Field, value: float) -> float:
    return float(f"{value / (field.measure.size(field.unit or '') or 1):.12g}")


def _items(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Cell):
        return tuple(Cell(text, node.place) for text in split_list(node.text) or [node.text])
    return node.nodes if isinstance(node, Items) else (node,)


def _row_forms(form: Form, table: Field) -> list[Form]:
    """Return a table's rows, whether it was written as a list of rows or as a record of columns."""
    node = form.node(table)
    if not isinstance(node, Record):
        return form.nested_list(table, _ROW_SCHEMA)
    names, columns = [name for name, _ in node.entries], [_items(value) for _, value in node.entries]
    if len(set(map(len, columns))) > 1:
        form.refuse(table, "в столбцах разное число значений. На месте пропущенного поставьте «–».")
    rows = (tuple(zip(names, cells, strict=True)) for cells in zip(*columns, strict=False))
    return [Form(Record(entries, node.place), _ROW_SCHEMA, form) for entries in rows]


def _rows(form: Form, table: Field) -> tuple[Row, ...]:
    rows = []
    for row in _row_forms(form, table):
        cells = {field.key: value for field in _CELLS if (value := row.optional(field)) is not None}
        flow = _in_answer_units(_FLOW, row.number(_FLOW))
        rows += [{"Q": flow, **cells}] if cells and not math.isnan(flow) else []
    return tuple(rows)


def _variant_file(form: Form) -> Path | None:
    named = variant_id(form.text(VARIANT))
    return Path(form.record.place.file).parent / named if named.lower().endswith((".yaml", ".yml")) else None


def variant_file(record: Record) -> Path | None:
    """Return the path of the paper's variant, if `variant` names a file and not a number."""
    return _variant_file(Form(record, SCHEMA))


def _entry(form: Form, sources: Sources, given: Entry | None) -> Entry | None:
    """Return the variant `given` on the command line, or else the one that the paper names."""
    named = variant_id(form.text(VARIANT))
    if given and named and given.variant and named != given.variant:
        form.refuse(VARIANT, f"в команде указан другой вариант, {quoted(given.variant)}. Оставьте один.")
    elif not given and not named:
        form.fault(
            form.record.place, "не указан вариант. Впишите его номер (variant) или добавьте к команде --variant."
        )
    elif not given:
        path = _variant_file(form)
        try:
            return sources.one(path) if path else sources.numbered(named)
        except InputError as error:
            form.fault(form.place(VARIANT), str(error))
    return given


def student_of(record: Record) -> str:
    return Form(record, SCHEMA).text(STUDENT)


def _with_plain_answers(record: Record) -> Record:
    entries = []
    for name, value in record.entries:
        named = SCHEMA.meaning(name)
        if isinstance(value, Cell) and named and named.field in _VALUES:
            value = replace(value, text=plain_answer(value.text, named.field, SCHEMA) or value.text)
        entries.append((name, value))
    return replace(record, entries=tuple(entries))


def _values(form: Form) -> dict[str, float]:
    """Read the answers. In a class list an unreadable cell is left out with a remark, and the others are kept."""
    faults_before = len(form.faults)
    values = {
        field.key: _in_answer_units(field, value) for field in _VALUES if (value := form.optional(field)) is not None
    }
    if form.record.from_table:
        form.remarks += [f"{fault} Этот ответ не засчитан." for fault in form.faults[faults_before:]]
        del form.faults[faults_before:]
    return {key: value for key, value in values.items() if not math.isnan(value)}


def read_paper(record: Record, sources: Sources, given: Entry | None) -> Paper:
    """Read one student's record and find its variant. Raises `InputError` with all the faults found."""
    form = Form(_with_plain_answers(record), SCHEMA)
    values = _values(form)
    tables = {number: rows for number, table in enumerate(TABLES, 1) if (rows := _rows(form, table))}
    if not values and any(isinstance(cell, Cell) and _CLOZE_PART.search(cell.text) for _, cell in record.entries):
        raise record.place.error(
            "это отчёт Moodle «Ответы» по вопросу с вложенными ответами (Cloze): в нём нет ни вариантов, ни имён "
            "величин. Возьмите оценки из Moodle или соберите таблицу со столбцами «Студент», «Вариант», «Q_A», «H_A»…"
        )
    if not values and not tables and not form.faults:
        form.faults += form.remarks
        form.fault(record.place, "нет ни одного ответа. Впишите хотя бы один, например «Q_A: 7,8».")
    student, group, entry = form.text(STUDENT), form.text(GROUP), _entry(form, sources, given)
    form.close()
    assert entry
    return Paper(entry.coursework(), student, group, values, tables, tuple(form.remarks))
