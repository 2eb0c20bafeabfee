"""Variants written out as files that the program reads back."""

from collections.abc import Sequence

from reportgen.notation import numbers
from reportgen.render.workbook import Sheet, Value
from reportgen.works.coursework.task import Coursework

UNITS = {"l1": "м", "d1": "мм", "l2": "м", "d2": "мм", "l3": "м", "d3": "мм"}
UNITS |= {"delta": "мм", "Hg": "м", "P1": "кПа", "P2": "кПа", "m": "%"}
HEAD = ["№ варианта", "Тип насоса"]
HEAD += [f"{({'delta': 'Δэкв', 'Hg': 'Нг'}).get(key, key)}, {unit}" for key, unit in UNITS.items()]


def as_yaml(task: Coursework) -> str:
    """A generated variant: the guide's pump and valve, and every default."""
    values = task.inputs()
    lines = [f"source: {task.source}", f"pump: {task.pump_number}"]
    lines += [f"{key}: {numbers.given(values[key]).replace(numbers.MINUS, '-')} {unit}" for key, unit in UNITS.items()]
    return "\n".join(lines) + "\n"


def as_row(task: Coursework) -> list[Value]:
    """The cells under `HEAD`."""
    values = task.inputs()
    variant = int(task.variant) if task.variant.isdecimal() else task.variant or task.stem
    return [variant, task.pump_number or "свой", *(values[key] for key in UNITS)]


def as_sheet(tasks: Sequence[Coursework]) -> Sheet:
    return Sheet("Варианты", [*HEAD, "Источник"], [[*as_row(task), task.source] for task in tasks])
