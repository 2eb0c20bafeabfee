"""One cell to one number in base units, or to the reason why not."""

import math
import re
from collections.abc import Callable

from reportgen.inputs.nodes import Cell, Node, Stored
from reportgen.inputs.values.fields import UNBOUNDED, Field, Named
from reportgen.inputs.values.numbers import Typed, looks_like_date, parse_number
from reportgen.inputs.values.qualifiers import NONE, Pressure, Qualifiers, split_direction, split_pressure
from reportgen.inputs.values.units import POWER, PRESSURE, SHARE, SPEED, is_unit
from reportgen.notation import markup, numbers

_NAMED = re.compile(r"[^=≈]+[=≈]")
_HIGHEST_PRESSURE = 2e7  # Pa; so «95,325 кПа» is never 95 MPa
_LEAST_WITH_THOUSANDTHS = {PRESSURE: 1000, POWER: 100, SPEED: 100}  # Pa, W, rpm: nobody means 1.18 rpm by «1,180»
_INDEX_ON_A_NUMBER = re.compile("[0-9][₀-₉]|[₀-₉][0-9]")


class Unreadable(ValueError):
    """What is wrong with a value and how to mend it. The caller adds the place."""


def own_qualifiers(cell: Cell, field: Field) -> tuple[str, Qualifiers]:
    """A value such as «20 кПа (вак.)» without its words, and what they say."""
    if field.measure is PRESSURE:
        text, pressure = split_pressure(cell.text)
        return text, Qualifiers(pressure=pressure)
    if field.signed:
        text, direction = split_direction(cell.text)
        return text.removeprefix("на "), Qualifiers(direction=direction)
    return cell.text, NONE


def _typed(cell: Cell, field: Field) -> Typed:
    if cell.stored is Stored.FORMULA:
        raise Unreadable("у формулы не сохранён результат. Откройте файл в Excel и сохраните его или впишите число.")
    if cell.stored is Stored.OBJECT:
        raise Unreadable("здесь вставлен объект (формула или рисунок), и прочесть его нельзя. Наберите число текстом.")
    if cell.stored is Stored.DATE or looks_like_date(cell.text):
        raise Unreadable(
            "это дата: так Excel понимает число с точкой. Задайте ячейке формат «Общий» и введите число с запятой."
        )
    if _INDEX_ON_A_NUMBER.search(cell.text):
        raise Unreadable("у числа стоит нижний индекс. Уберите его или наберите все цифры в строку.")
    typed = parse_number(own_qualifiers(cell, field)[0])
    if typed is None and _NAMED.match(cell.text):
        raise Unreadable(f"это не число: здесь нужно только значение {field.key}, без других имён. {_advice(field)}")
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


def _unit(typed: Typed, named: Named) -> str:
    """The value's own unit wins over the one in its name."""
    field = named.field
    unit = typed.unit or named.unit or field.unit
    if unit is not None:
        return unit
    if field.measure is SHARE:  # an efficiency cannot pass 1, so a larger number is in per cent
        return "%" if typed.value > 1 else "доля"
    raise Unreadable(f"не указана единица. {_advice(field)} Допустимы: {field.measure.choices}")


def _multiplier(value: float, typed: Typed, named: Named) -> float:
    """What the name's multiplier does to `value`. One that can be read both ways is read in the only plausible one."""
    power, field = named.qualifiers.power, named.field
    if not power or not value or (typed.unit and named.unit):
        return 1.0
    if named.qualifiers.definite and not typed.unit:
        return 10.0**power
    least, most = field.usual or field.limits
    factors = [factor for factor in (10.0**power, 10.0**-power) if least <= abs(value) * factor <= most]
    if len(factors) != 1:
        cure = "Поставьте его перед единицей, например «P1, 10^5 Па», или пишите в самих числах."
        raise Unreadable(f"множитель в заголовке здесь нельзя понять однозначно. {cure}")
    return factors[0]


def _check(value: float, field: Field, unit: str, size: float, may_be_mistaken: bool) -> None:
    low, high = field.limits
    if low > 0 >= value:
        raise Unreadable(f"значение должно быть больше нуля. {_advice(field)}")
    if may_be_mistaken and value and field.usual and not field.usual[0] <= abs(value) <= field.usual[1]:
        raise Unreadable(
            f"число читается как {_in_unit(value, size)} {unit}, а это неправдоподобно. "
            f"Укажите единицу рядом с числом, например «{field.example}»."
        )
    if not low <= value <= high:
        bounds = f"от {_in_unit(low, size)} до {_in_unit(high, size)} {unit}".strip()
        raise Unreadable(f"допустимы значения {bounds}. Проверьте число и единицу.")
    if field.whole and value != int(value):
        raise Unreadable(f"нужно целое число. {_advice(field)}")


def _check_mark(typed: Typed, field: Field, size: float, marks: frozenset[str]) -> None:
    """Refuse «1,200» if it may mean 1200. `marks` are the decimal marks of the numbers around it."""
    mark, thousandfold = typed.doubtful_mark, abs(typed.value) * 1000
    least, most = (0, _HIGHEST_PRESSURE) if field.measure is PRESSURE else field.usual or field.limits
    is_settled = marks == {mark} or not least <= thousandfold * size <= most or (not marks and most >= UNBOUNDED)
    is_too_small = size == 1 and abs(typed.value) < _LEAST_WITH_THOUSANDTHS.get(field.measure, 0)
    if is_too_small or not is_settled:
        whole = f"{thousandfold:.0f}"
        fraction = f"{whole[:-3]}{mark}{whole[-3:].rstrip('0').ljust(1, '0')}" + "0" * (whole[-1] != "0")
        what = "запятая" if mark == "," else "точка"
        raise Unreadable(f"неясно, отделяет {what} тысячи или дробную часть. Напишите «{whole}» или «{fraction}».")


def read_number(cell: Cell, named: Named, decimal_marks: Callable[[], frozenset[str]] | None = None) -> float:
    """The value in base units. A vacuum is a negative gauge pressure. `decimal_marks` is called only for «1,200»."""
    field = named.field
    typed = _typed(cell, field)
    unit = _unit(typed, named)
    size = _size(unit, field)
    factor = _multiplier(typed.value * size, typed, named)
    if typed.doubtful_mark and decimal_marks and cell.stored is Stored.TEXT:
        _check_mark(typed, field, size * factor, decimal_marks())
    value = float(f"{typed.value * size * factor:.15g}") + 0.0
    pressure = own_qualifiers(cell, field)[1].over(named.qualifiers).pressure
    if pressure is Pressure.UNCLEAR:
        raise Unreadable("неясно, абсолютное это давление, избыточное или вакуум. Оставьте одно из этих слов.")
    if pressure is Pressure.VACUUM:
        value = 0.0 - abs(value)
    may_be_mistaken = not typed.unit and (not named.unit or field.measure in (SHARE, PRESSURE) or factor != 1)
    _check(value, field, unit, size, may_be_mistaken)
    return value


def number_or_nan(node: Node, named: Named) -> float:
    """For comparing values before they are read in earnest."""
    try:
        return read_number(node, named) if isinstance(node, Cell) else math.nan
    except Unreadable:
        return math.nan
