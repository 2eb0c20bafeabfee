"""One cell to one number in base units, or to the reason why not."""

import math

from reportgen.inputs.nodes import Cell, Stored
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.numbers import Typed, looks_like_date, parse_number
from reportgen.inputs.values.units import PRESSURE, SHARE, is_unit
from reportgen.notation import markup, numbers


class Unreadable(ValueError):
    """What is wrong with a value and how to mend it. The caller adds the place."""


def _typed(cell: Cell, field: Field) -> Typed:
    if cell.stored is Stored.FORMULA:
        raise Unreadable("у формулы не сохранён результат. Откройте файл в Excel и сохраните его или впишите число.")
    if cell.stored is Stored.DATE or looks_like_date(cell.text):
        raise Unreadable(
            "это дата: так Excel понимает число с точкой. Задайте ячейке формат «Общий» и введите число с запятой."
        )
    typed = parse_number(cell.text)
    if typed is None or not math.isfinite(typed.value):
        raise Unreadable(f"это не число. {_advice(field)}")
    return typed


def _advice(field: Field) -> str:
    return f"Напишите, например, «{field.example}»." if field.example else "Впишите одно число."


def _size(unit: str, field: Field) -> float:
    if not unit:
        return 1.0
    size = field.measure.size(unit)
    if size is None:
        problem = "не подходит для этой величины" if is_unit(unit) else "не известна"
        cure = f"Допустимы: {field.measure.choices}." if field.measure.units else "Здесь нужно число без единицы."
        raise Unreadable(f"единица «{unit}» {problem}. {cure.replace('..', '.')}")
    return size


def _in_unit(value: float, size: float) -> str:
    return markup.to_plain(numbers.given(value / size))


def read_number(cell: Cell, field: Field, named_unit: str = "") -> float:
    """The value in base units. `named_unit` is the unit in the key or the header; the value's own wins."""
    typed = _typed(cell, field)
    unit = typed.unit or named_unit or field.unit
    if unit is None:
        if field.measure is SHARE:  # an efficiency cannot pass 1, so a larger number is in per cent
            unit = "%" if typed.value > 1 else "доля"
        else:
            raise Unreadable(f"не указана единица. {_advice(field)} Допустимы: {field.measure.choices}")
    size = _size(unit, field)
    if field.measure is PRESSURE and size == 1 and typed.decimals == 3 and cell.stored is Stored.TEXT:
        raise Unreadable("неясно, отделены ли здесь тысячи или дробная часть. Запишите паскали целым числом.")
    value = float(f"{typed.value * size:.15g}") + 0.0
    low, high = field.limits
    if low > 0 >= value:
        raise Unreadable(f"значение должно быть больше нуля. {_advice(field)}")
    if field.usual and value and not typed.unit and (not named_unit or field.measure in (SHARE, PRESSURE)):
        least, most = field.usual
        if not least <= abs(value) <= most:
            raise Unreadable(
                f"число читается как {_in_unit(value, size)} {unit}, а это неправдоподобно. "
                f"Укажите единицу рядом с числом, например «{field.example}»."
            )
    if not low <= value <= high:
        bounds = f"от {_in_unit(low, size)} до {_in_unit(high, size)} {unit}".strip()
        raise Unreadable(f"допустимы значения {bounds}. Проверьте число и единицу.")
    if field.whole and value != int(value):
        raise Unreadable(f"нужно целое число. {_advice(field)}")
    return value
