"""Cutting a section into parts: each a run of columns with at most one column of numbers for its rows."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from reportgen.inputs.formats.grid import Parting
from reportgen.inputs.nodes import Cell, Place
from reportgen.inputs.tables.digits import Digit
from reportgen.inputs.tables.header import Column, closing_unit
from reportgen.inputs.tables.lines import bare_unit, is_numeric
from reportgen.inputs.tables.sections import CURES, Row, Section
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.units import is_unit
from reportgen.inputs.values.variant_numbers import listed_numbers, variant_id

_NUMBERED = re.compile(r"(?:вариант|вар\.?)?\s*№?\s*\d\S{0,8}", re.IGNORECASE)
_EXAMPLE = re.compile(r"\W*(?:(?:на)?пример|образец|example|sample)(?![^\W\d])", re.IGNORECASE)
Columns = dict[int, Column]


def _holds_a_value(row: Row, position: int) -> bool:
    return row.has_value_at(position) and not bare_unit(row.cells[position])


@dataclass(eq=False)
class Part:
    """`problem` is the number in the heading «Задача 2» that it stands under, and `appendix` its appendix's heading."""

    section: Section
    columns: Columns
    digit: Digit | None = None
    problem: str | None = None
    appendix: Cell | None = None

    @property
    def schema(self) -> Schema:
        return self.section.header.schema

    @property
    def place(self) -> Place:
        return self.section.grid.place()

    def positions_of(self, field: Field | None) -> list[int]:
        return [position for position, column in self.columns.items() if field and column.field is field]

    @cached_property
    def _filled_rows(self) -> list[Row]:
        named = [position for position, column in self.columns.items() if column.field]
        return [row for row in self.section.rows if any(map(row.has_value_at, named))]

    @cached_property
    def examples(self) -> set[Row]:
        """The rows that only show how to fill in the others."""
        examples = {row for row in self._filled_rows if _EXAMPLE.match(self._identity_text(row))}
        return examples if len(examples) < len(self._filled_rows) else set()

    @cached_property
    def rows(self) -> list[Row]:
        """Those that have something in this part's columns, and are no examples."""
        return [row for row in self._filled_rows if row not in self.examples]

    @property
    def names(self) -> list[Named]:
        return [named for column in self.columns.values() for named in column.names]

    @cached_property
    def fields(self) -> frozenset[Field]:
        return frozenset(named.field for named in self.names)

    @cached_property
    def values(self) -> frozenset[Field]:
        """Its fields that take part in the calculation."""
        return frozenset(field for field in self.fields if not field.descriptive and field is not self.schema.key)

    @cached_property
    def filled(self) -> set[int]:
        """The positions that hold anything but a unit."""
        return {position for position in self.columns if any(_holds_a_value(row, position) for row in self.rows)}

    def _columns_of_numbers(self) -> list[Column]:
        """Besides the key."""

        def has_numbers(position: int) -> bool:
            return any(position in row.cells and is_numeric(row.cells[position]) for row in self.rows)

        columns = (column for position, column in self.columns.items() if has_numbers(position))
        return [column for column in columns if not column.field or column.field is not self.schema.key]

    @property
    def known_share(self) -> float:
        """Of its columns of numbers, those whose names we know."""
        columns = self._columns_of_numbers()
        return sum(bool(column.field) for column in columns) / len(columns) if columns else 1.0

    @property
    def has_foreign_measures(self) -> bool:
        """Whether it has lengths, flows or the like under names that we do not know."""
        return any(
            not column.field and is_unit(closing_unit(column.name.text)) for column in self._columns_of_numbers()
        )

    @property
    def may_have_namesakes(self) -> bool:
        """Whether it has a bare letter, such as t, among names that we do not know."""
        named = ((column.named, column.name.text) for column in self.columns.values() if column.named)
        return any(meaning.may_be_a_namesake(text) for meaning, text in named) and self.known_share < 1

    @cached_property
    def is_numbered_by_name(self) -> bool:
        """Whether it names its variants, and does not only count its rows."""
        return not all(self.columns[position].counts_rows for position in self.identity)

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


def _has_numbers_under(position: int, section: Section) -> bool:
    """A key's name may be merged down beside the numbers, rather than stand over them."""
    cells = (row.cells[position] for row in section.rows if position in row.cells)
    return any(not section.header.schema.find_exactly(cell.text) for cell in cells)


def _column_of_numbers(positions: list[int], rows: list[Row]) -> int | None:
    """The last that could number the rows; one with no repeats is preferred."""
    candidates = []
    for position in positions:
        texts = [row.cells[position].text for row in rows if position in row.cells]
        if texts and all(_NUMBERED.fullmatch(text) or listed_numbers(text) for text in texts):
            candidates.append((len(set(texts)) == len(texts), position))
    return max(candidates)[1] if candidates else None


def _with_key(columns: Columns, section: Section) -> Columns:
    """Where no column is named for the variants' numbers, they stand just before the values."""
    key, owner = section.header.schema.key, section.header.schema.owner
    if key is None or any(column.field and column.field is owner for column in columns.values()):
        return columns  # a list of people is numbered for its own sake
    if any(column.field is key and _has_numbers_under(position, section) for position, column in columns.items()):
        return columns
    first = min((position for position, column in columns.items() if column.field not in (None, key)), default=0)
    unnamed = [position for position, column in columns.items() if position < first and not column.field]
    chosen = _column_of_numbers(unnamed, section.rows)
    if chosen is None:
        return columns
    name = columns[chosen].name
    kept = {at: replace(column, named=None) if column.field is key else column for at, column in columns.items()}
    return kept | {chosen: Column(name, Named(key, guessed=True), [name], counts_rows=True, digit=columns[first].digit)}


def _by_digits(section: Section, columns: Columns) -> Iterator[Part]:
    """Columns that go by different digits are parts of their own, which share the column of digits."""
    key = section.header.schema.key
    values = (column for column in columns.values() if column.field not in (None, key))
    digits = list(dict.fromkeys(column.digit for column in values)) or [None]

    def belongs(column: Column, digit: Digit | None) -> bool:
        if column.field is None:
            return digit is digits[0]
        return column.field is key or column.digit is digit

    for digit in digits:
        yield Part(section, {position: column for position, column in columns.items() if belongs(column, digit)}, digit)


def parts_of(section: Section) -> Iterator[Part]:
    schema = section.header.schema
    positions = {position for row in section.rows for position in row.cells} - set(section.columns)
    place = Row({}, section.grid, section.start, section.turned).place
    unnamed = {position: Column(Cell("", place(position))) for position in positions}
    columns = dict(sorted((unnamed | section.columns).items()))
    ends = _ends_of_repeats(columns) or _ends_before_keys(columns, None if schema.owner else schema.key)
    for _, positions_in_block in groupby(columns, lambda position: bisect_left(ends, position)):
        block = {position: columns[position] for position in positions_in_block}
        if any(column.field for column in block.values()):
            yield from (part for part in _by_digits(section, _with_key(block, section)) if part.rows)
