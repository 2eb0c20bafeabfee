"""Working out what each column of a table holds, from the lines that stand above its data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from reportgen.errors import InputError
from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import Cell, Stored, is_blank, quoted
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import MULTIPLIER, objection
from reportgen.inputs.values.units import PURE, bare, is_unit

_ROW_NUMBERS = {fold(name) for name in ("№", "№ п/п", "N п/п")}
Found = dict[int, tuple[Cell, Named | None]]


@dataclass(frozen=True, slots=True)
class Column:
    """`name` is the header with its unit, as one cell; `field` is None for a column that nobody reads."""

    name: Cell
    field: Field | None = None


def is_numeric(cell: Cell) -> bool:
    """Whether a cell holds a number, or something that was meant for one."""
    return cell.stored is not Stored.TEXT or cell.text.isdecimal() or _is_number(cell.text)


@lru_cache(maxsize=4096)
def _is_number(text: str) -> bool:
    typed = parse_number(text)
    return typed is not None and (not typed.unit or is_unit(typed.unit))


def bare_unit(cell: Cell | None) -> str:
    """The unit, where a cell holds nothing else."""
    text = bare(cell.text) if cell and not cell.text.isdecimal() else ""
    return text if text and is_unit(text) else ""


def _closing_unit(text: str) -> str:
    """The unit that ends a heading. A last word with a slash in it is a unit even if it is not one that we know."""
    text = text[-60:]
    tails = [bare(text[cut.end() :]) for cut in re.finditer(r"^|[,(\[\s]+", text)]
    return next(filter(is_unit, tails), tails[-1] if "/" in tails[-1] and tails[-1] != "п/п" else "")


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
        unit = _closing_unit(cell.text) if cell and covers and not is_title else ""
        if cell and unit and (fields[position].measure.size(unit) or not is_unit(unit)):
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
    return Column(Cell(f"{field.key}, {unit}" if unit else field.key, cell.place), field)


def _settle(found: Found, schema: Schema) -> Found:
    """Decide the names that mean two things: «№» and «N» may only count the rows, and n may stand beside N."""
    named = {at: name for at, (_, name) in found.items() if name}
    counters = {
        at
        for at, (cell, _) in found.items()
        if fold(cell.text) in _ROW_NUMBERS or (cell.text == "N" and at == min(found))
    }
    others = {name.field for at, name in named.items() if at not in counters}
    sound = {name.field for name in named.values() if name.field.measure.size(name.unit)}
    settled = dict(found)
    for at, name in named.items():
        cell, field = found[at][0], schema.key if schema.key and at in counters else name.field
        if at in counters and (field in others or schema.owner in others):
            settled[at] = Cell("№ по порядку", cell.place), None
        elif at in counters:
            settled[at] = cell, Named(field)
        elif field in sound and is_unit(name.unit) and not field.measure.size(name.unit):
            settled[at] = Cell(f"величина в {name.unit}", cell.place), None
    return settled


def _refuse_qualifiers(lines: Sequence[Line], fields: dict[int, Field], schema: Schema) -> None:
    def field_at(at: int, cell: Cell) -> Field | None:
        hidden = schema.find(MULTIPLIER.split(cell.text)[0].strip(" ·×*,"))  # a multiplier may hide the name itself
        return fields.get(at) or (hidden.field if hidden else None)

    if fault := objection((cell, field_at(at, cell)) for line in lines for at, cell in line.items()):
        raise InputError(fault)


def columns(stack: Sequence[Line], main: Line, units: Sequence[Line], schema: Schema) -> dict[int, Column]:
    """`stack` is the header's lines from the top, `main` the one with the most names, `units` the lines of units."""
    positions = sorted({position for line in stack for position in line})
    found = _settle({at: pair for at in positions if (pair := _named(stack, main, at, schema))}, schema)
    fields = {at: named.field for at, (_, named) in found.items() if named}
    _refuse_qualifiers([*stack, *units], fields, schema)
    result = {}
    for at, (cell, named) in found.items():
        if named is None:
            result[at] = Column(cell)
            continue
        written = [line[at] for line in units if at in line and not is_blank(line[at])]
        others = [(unit, bare(unit.text)) for unit in written if not any(line.get(at) is unit for line in stack)]
        group = None if others or named.unit else _group_unit(stack, at, fields)
        result[at] = _with_unit(cell, named, [group] if group else others)
    return result
