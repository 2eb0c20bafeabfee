"""Working out what each column of a table holds, from the lines that stand above its data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from reportgen.inputs.fields import Field, Named, Schema
from reportgen.inputs.grid import Line
from reportgen.inputs.names import fold
from reportgen.inputs.nodes import Cell, Stored, is_blank, quoted
from reportgen.inputs.numbers import parse_number
from reportgen.inputs.units import PURE, is_unit

_CLOSING_UNIT = re.compile(r"(?:^|[,(\[]|\sв\s)\s*([^,()\[\]]+?)\s*[)\]]?$")
_ROW_NUMBERS = {fold(name) for name in ("№", "№ п/п", "N п/п")}


@dataclass(frozen=True, slots=True)
class Column:
    """`name` is the header with its unit, as one cell; `field` is None for a column that nobody reads."""

    name: Cell
    field: Field | None = None
    unit: str = ""


def is_numeric(cell: Cell) -> bool:
    """Whether a cell holds a number, or something that was meant for one."""
    return cell.stored is not Stored.TEXT or cell.text.isdecimal() or _is_number(cell.text)


@lru_cache(maxsize=4096)
def _is_number(text: str) -> bool:
    typed = parse_number(text)
    return typed is not None and (not typed.unit or is_unit(typed.unit))


def bare_unit(cell: Cell | None) -> str:
    """The unit, where a cell holds nothing else."""
    text = cell.text.strip("()[] ,") if cell and not cell.text.isdecimal() else ""
    return text if text and is_unit(text) else ""


def _closing_unit(text: str) -> str:
    match = _CLOSING_UNIT.search(text[-60:])
    return match[1] if match and is_unit(match[1]) else ""


def _stem(field: Field) -> str:
    return field.key.rstrip("0123456789")


def _above(line: Line, position: int) -> tuple[int, Cell] | None:
    """The nearest cell at or before a position: CSV keeps a merged heading only in its first column."""
    return next(((at, line[at]) for at in range(position, position - 4, -1) if at in line), None)


def _named(stack: Sequence[Line], main: Line, position: int, schema: Schema) -> tuple[Cell, Named | None] | None:
    own = [line[position] for line in (main, *reversed(stack)) if position in line]
    names = [cell for cell in own if cell is main.get(position) or not bare_unit(cell)]
    for cell in names:
        if named := schema.find(cell.text):
            return cell, named
    # «Участок 2» over «l, м» is l2.
    groups = [found[1].text for line in stack if (found := _above(line, position))]
    for digit in (match[1] for text in groups if (match := re.fullmatch(r"\D{4,}(\d)", text))):
        for cell in names:
            if named := schema.find(re.sub(r"\b[^\W\d]\b", rf"\g<0>{digit}", cell.text, count=1)):
                return cell, named
    return (names[0], None) if names else None


def _group_unit(stack: Sequence[Line], position: int, fields: dict[int, Field]) -> tuple[Cell, str] | None:
    """The unit of a heading over several columns, such as «Диаметры, см»."""
    for line in stack:
        start, cell = _above(line, position) or (position, None)
        is_title = len(fields) > 3 and all(line.get(at) is cell for at in fields)
        covers = start == position or (start in fields and _stem(fields[start]) == _stem(fields[position]))
        if cell and covers and not is_title and fields[position].measure.size(unit := _closing_unit(cell.text)):
            return cell, unit
    return None


def _with_unit(cell: Cell, named: Named, others: list[tuple[Cell, str]]) -> Column:
    field, unit = named.field, named.unit
    for place, other in ((source.place, other) for source, other in others if field.measure is not PURE):
        if unit and field.measure.size(unit) != field.measure.size(other):
            raise place.error(
                f"для {field.key} указаны разные единицы: {quoted(unit)} и {quoted(other)}. Оставьте одну."
            )
        unit = unit or other
    return Column(Cell(f"{field.key}, {unit}" if unit else field.key, cell.place), field, unit)


def columns(stack: Sequence[Line], main: Line, units: Sequence[Line], schema: Schema) -> dict[int, Column]:
    """`stack` is the header's lines from the top, `main` the one with the most names, `units` the lines of units."""
    positions = sorted({position for line in stack for position in line})
    found = {at: pair for at in positions if (pair := _named(stack, main, at, schema))}
    counters = [at for at, (cell, _) in found.items() if fold(cell.text) in _ROW_NUMBERS]
    if any(named and named.field is schema.key and at not in counters for at, (_, named) in found.items()):
        found |= {at: (Cell("№ по порядку", found[at][0].place), None) for at in counters}
    elif schema.key and found and (first := found[min(found)][0]).text == "N":  # a typewriter's «№», not the speed
        found[min(found)] = first, Named(schema.key)
    fields = {at: named.field for at, (_, named) in found.items() if named}
    result = {}
    for at, (cell, named) in found.items():
        if named is None:
            result[at] = Column(cell)
            continue
        written = [line[at] for line in units if at in line and not is_blank(line[at])]
        others = [
            (unit, unit.text.strip("()[] ,")) for unit in written if not any(line.get(at) is unit for line in stack)
        ]
        group = None if others or named.unit else _group_unit(stack, at, fields)
        result[at] = _with_unit(cell, named, [group] if group else others)
    return result
