"""Cutting a section into parts: each a run of columns with at most one column of numbers for its rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from reportgen.inputs.formats.grid import Parting
from reportgen.inputs.nodes import Cell, Place, is_blank
from reportgen.inputs.tables.digits import Digit
from reportgen.inputs.tables.header import Column
from reportgen.inputs.tables.lines import bare_unit
from reportgen.inputs.tables.sections import CURES, Row, Section
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.variant_numbers import listed_numbers, variant_id

_NUMBERED = re.compile(r"(?:вариант|вар\.?)?\s*№?\s*\d\S{0,8}", re.IGNORECASE)
Columns = dict[int, Column]


@dataclass(eq=False)
class Part:
    section: Section
    columns: Columns
    digit: Digit | None = None

    @property
    def schema(self) -> Schema:
        return self.section.header.schema

    @property
    def place(self) -> Place:
        return self.section.grid.place()

    def positions_of(self, field: Field | None) -> list[int]:
        return [position for position, column in self.columns.items() if field and column.field is field]

    @cached_property
    def rows(self) -> list[Row]:
        """Those that have something in this part's columns."""
        named = [position for position, column in self.columns.items() if column.field]
        return [
            row for row in self.section.rows if any(at in row.cells and not is_blank(row.cells[at]) for at in named)
        ]

    @cached_property
    def fields(self) -> frozenset[Field]:
        return frozenset(column.field for column in self.columns.values() if column.field)

    @cached_property
    def values(self) -> frozenset[Field]:
        """Its fields that take part in the calculation."""
        return frozenset(field for field in self.fields if not field.descriptive and field is not self.schema.key)

    @cached_property
    def filled(self) -> set[int]:
        """The positions that hold anything but a unit."""
        cells = ((position, cell) for row in self.rows for position, cell in row.cells.items())
        return {position for position, cell in cells if not is_blank(cell) and not bare_unit(cell)} & set(self.columns)

    @property
    def known_share(self) -> float:
        """Of its filled columns besides the key, those whose names we know."""
        others = self.filled - set(self.positions_of(self.schema.key))
        return sum(bool(self.columns[position].field) for position in others) / max(len(others), 1)

    @cached_property
    def identity(self) -> list[int]:
        """The positions of what tells one row from another: a student's name, or else a variant's number."""
        return self.positions_of(self.schema.owner or self.schema.key)

    def _identity_text(self, row: Row) -> str:
        cells = dict.fromkeys(row.cells[position] for position in self.identity if position in row.cells)
        return (" " if self.schema.owner else "; ").join(cell.text for cell in cells)

    @cached_property
    def keys(self) -> dict[Row, list[str]]:
        """A cell such as «7, 17» stands for several variants, unless reading the column so would repeat one."""
        texts = {row: self._identity_text(row) for row in self.rows}
        single = {row: [variant_id(text)] for row, text in texts.items()}
        if self.schema.owner:
            return single
        several = {row: listed_numbers(text) or single[row] for row, text in texts.items()}
        expanded = [key for row, keys in several.items() if len(keys) > 1 for key in keys]
        return several if len(set(expanded)) == len(expanded) else single

    @cached_property
    def all_keys(self) -> set[str]:
        return {key for keys in self.keys.values() for key in keys}

    def width_fault(self, row: Row) -> str | None:
        """Where the borders of cells are unsure, a line with a cell too many has all of its values shifted."""
        grid = row.grid
        if row.turned or grid.parting is Parting.SURE:
            return None
        last_named = max(position for position, column in self.columns.items() if column.name.text)
        own, wanted = grid.widths[row.index], max(grid.widths[self.section.start], last_named + 1)
        if own > wanted or (own < wanted and grid.parting is Parting.SPACES):
            return f"{row.place()}: ячеек здесь {own}, а в заголовке {wanted}. {CURES[grid.parting]}"
        return None

    def refuse_uneven_rows(self) -> None:
        """Likewise where variants run across: a row with a cell too many would shift all the variants after it."""
        grid = self.section.grid
        if not self.section.turned or grid.parting is Parting.SURE:
            return
        first, *others = (position for position, column in self.columns.items() if column.field)
        for row in others:
            if grid.widths[row] != grid.widths[first]:
                counts = f"ячеек здесь {grid.widths[row]}, а в строке {first + 1} – {grid.widths[first]}"
                raise grid.place(row).error(f"{counts}. {CURES[grid.parting]}")


def _ends_of_repeats(columns: Columns) -> list[int] | None:
    """A long table may be printed in parts that repeat all of its names. These are the last positions of each."""
    positions = [position for position, column in columns.items() if column.field]
    fields = [columns[position].field for position in positions]
    size = len(set(fields))
    if size < 2 or len(fields) == size or len(fields) % size or fields[size:] != fields[:-size]:
        return None
    return positions[size - 1 : -1 : size]


def _ends_before_keys(columns: Columns, key: Field | None) -> list[int]:
    """Otherwise a new part starts where the variants are numbered again."""
    ends, has_key, has_values = [], False, False
    for position, column in columns.items():
        if column.field and column.field is key and has_key and has_values:
            ends.append(position - 1)
            has_values = False
        has_key = has_key or (column.field is key and key is not None)
        has_values = has_values or (has_key and column.field not in (None, key))
    return ends


def _with_key(columns: Columns, section: Section) -> Columns:
    """Where no column is named for the variants' numbers, they stand just before the values."""
    schema, rows = section.header.schema, section.rows
    key = schema.key
    if key is None or any(column.field and column.field is schema.owner for column in columns.values()):
        return columns  # a list of people is numbered for its own sake
    for position in (position for position, column in columns.items() if column.field is key):
        # A key's name may be merged down beside the numbers, rather than stand over them.
        if any(position in row.cells and not schema.find_exactly(row.cells[position].text) for row in rows):
            return columns
    first = min((position for position, column in columns.items() if column.field not in (None, key)), default=0)
    for position in sorted((at for at, column in columns.items() if at < first and not column.field), reverse=True):
        texts = [row.cells[position].text for row in rows if position in row.cells]
        if texts and all(_NUMBERED.fullmatch(text) or listed_numbers(text) for text in texts):
            name = columns[position].name
            numbers = Column(name, Named(key, guessed=True), [name], counts_rows=True, digit=columns[first].digit)
            kept = {
                at: replace(column, named=None) if column.field is key else column for at, column in columns.items()
            }
            return kept | {position: numbers}
    return columns


def _by_digits(section: Section, columns: Columns) -> Iterator[Part]:
    """Columns that go by different digits are parts of their own, which share the column of digits."""
    key = section.header.schema.key
    values = (column for column in columns.values() if column.field not in (None, key))
    for order, digit in enumerate(dict.fromkeys(column.digit for column in values) or [None]):
        own = {
            position: column
            for position, column in columns.items()
            if (column.field is key or column.digit is digit if column.field else order == 0)
        }
        yield Part(section, own, digit)


def parts_of(section: Section) -> Iterator[Part]:
    schema = section.header.schema
    positions = {position for row in section.rows for position in row.cells} - set(section.columns)
    place = Row({}, section.grid, section.start, section.turned).place
    unnamed = {position: Column(Cell("", place(position))) for position in positions}
    columns = dict(sorted((unnamed | section.columns).items()))
    ends = _ends_of_repeats(columns) or _ends_before_keys(columns, None if schema.owner else schema.key)
    for low, high in pairwise([min(columns, default=0) - 1, *ends, max(columns, default=0)]):
        block = {position: column for position, column in columns.items() if low < position <= high}
        if any(column.field for column in block.values()):
            yield from (part for part in _by_digits(section, _with_key(block, section)) if part.rows)
