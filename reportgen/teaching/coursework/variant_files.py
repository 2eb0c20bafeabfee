"""Variants written out as files that the program reads back."""

from collections.abc import Sequence
from textwrap import indent

from reportgen.notation import numbers
from reportgen.render.workbook import Sheet, Value, to_csv, to_xlsx
from reportgen.works.coursework.summary import inputs
from reportgen.works.coursework.task import Coursework

SUFFIXES = (".xlsx", ".csv", ".yaml", ".yml")
UNITS = {"l1": "м", "d1": "мм", "l2": "м", "d2": "мм", "l3": "м", "d3": "мм"}
UNITS |= {"delta": "мм", "Hg": "м", "P1": "кПа", "P2": "кПа", "m": "%"}
HEAD = ["№ варианта", "Тип насоса"]
HEAD += [f"{({'delta': 'Δэкв', 'Hg': 'Нг'}).get(key, key)}, {unit}" for key, unit in UNITS.items()]


def as_yaml(task: Coursework) -> str:
    """Return a generated variant's file. The pump is given by its number, and the defaults are left out."""
    values = inputs(task)
    lines = [f"source: {task.source}", f"pump: {task.pump_number}"]
    lines += [f"{key}: {numbers.given(values[key]).replace(numbers.MINUS, '-')} {unit}" for key, unit in UNITS.items()]
    return "\n".join(lines) + "\n"


def _row(task: Coursework) -> list[Value]:
    values = inputs(task)
    return [int(task.variant), task.pump_number, *(values[key] for key in UNITS), task.source]


def as_table(tasks: Sequence[Coursework], suffix: str) -> bytes:
    """Return a table of generated variants in the format of `suffix`, one of `SUFFIXES`."""
    if suffix in (".yaml", ".yml"):
        return "".join(f"- variant: {task.variant}\n{indent(as_yaml(task), '  ')}" for task in tasks).encode()
    sheet = Sheet("Варианты", [*HEAD, "Источник"], list(map(_row, tasks)))
    return to_csv(sheet) if suffix == ".csv" else to_xlsx(sheet)
