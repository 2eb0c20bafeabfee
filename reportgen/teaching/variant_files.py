"""Variants written out as files that the program reads back."""

from reportgen.notation import numbers
from reportgen.works.coursework.task import Coursework

UNITS = {"l1": "м", "d1": "мм", "l2": "м", "d2": "мм", "l3": "м", "d3": "мм"}
UNITS |= {"delta": "мм", "Hg": "м", "P1": "кПа", "P2": "кПа", "m": "%"}


def as_yaml(task: Coursework) -> str:
    """A generated variant: the guide's pump and valve, and every default."""
    values = task.inputs()
    lines = [f"source: {task.source}", f"pump: {task.pump_number}"]
    lines += [f"{key}: {numbers.given(values[key]).replace(numbers.MINUS, '-')} {unit}" for key, unit in UNITS.items()]
    return "\n".join(lines) + "\n"
