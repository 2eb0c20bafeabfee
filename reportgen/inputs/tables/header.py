"""Working out what each column of a table holds, from the lines that stand above its data."""

import dataclasses
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import Cell, is_blank, quoted
from reportgen.inputs.tables.digits import Digit, digit_in, speaks_of_digits
from reportgen.inputs.tables.lines import bare_unit, is_multiplier, is_numeric
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.qualifiers import NONE, split_multiplier, split_pressure, split_qualifiers
from reportgen.inputs.values.units import PURE, bare, is_unit

_ROW_NUMBERS = {fold(name) for name in ("№", "№ п/п", "N п/п")}
_NUMBERED_GROUP = re.compile(r"\D{4,}(\d)|(\d)(?:-?[а-я]{1,2})? \D{4,}")  # «Участок 2», «2-й участок»
_LONE_LETTER = re.compile(r"\b[^\W\d]\b")
_WIDEST_GROUP = 4  # columns under one heading that is kept in the first of them only
_LONGEST_UNIT = 60


@dataclass(eq=False)
class Column:
    """`named` is None for a column that nobody reads. `sources` are the header's cells that tell of it.

    A key that `counts_rows` is headed only «№», or not at all. `digit` is the one that chooses its values.
    """

    name: Cell
    named: Named | None = None
    sources: list[Cell] = dataclasses.field(default_factory=list)
    counts_rows: bool = False
    digit: Digit | None = None

    @property
    def field(self) -> Field | None:
        return self.named.field if self.named else None


def _closing_unit(text: str) -> str:
    """The unit that ends a heading. A last word with a slash in it is a unit even if it is not one that we know."""
    text = split_pressure(split_multiplier(text)[0])[0][-_LONGEST_UNIT:]
    tails = [bare(text[cut.end() :]) for cut in re.finditer(r"^|[,(\[\s]+", text)]
    unknown = tails[-1] if "/" in tails[-1] and tails[-1] != "п/п" else ""
    return next(filter(is_unit, tails), unknown)


def _family(field: Field) -> str:
    """l1, l2 and l3 are of one family."""
    return field.key.rstrip("0123456789")


def _heading_before(line: Line, position: int, reach: int = _WIDEST_GROUP) -> int | None:
    """Where the nearest cell at or before a position stands: CSV keeps a merged heading only in its first column."""
    return next((start for start in range(position, position - reach, -1) if start in line), None)


@dataclass(frozen=True)
class Header:
    """`stack` is its lines from the top, `main` the one with the most names, `units` the lines of units."""

    stack: Sequence[Line]
    main: Line
    units: Sequence[Line]
    schema: Schema

    def _names_at(self, position: int) -> list[Cell]:
        cells = [line[position] for line in (self.main, *reversed(self.stack)) if position in line]
        return [cell for cell in cells if cell is self.main.get(position) or not bare_unit(cell)]

    def _numbered_groups(self, position: int) -> Iterator[tuple[Cell, str]]:
        for line in self.stack:
            start = _heading_before(line, position)
            if start is not None and (match := _NUMBERED_GROUP.fullmatch(line[start].text)):
                yield line[start], match[1] or match[2]

    def _column(self, position: int) -> Column | None:
        names = self._names_at(position)
        for name in names:
            if named := self.schema.find(name.text):
                return Column(name, named, [name])
        for group, number in self._numbered_groups(position):  # «Участок 2» over «l, м» is l2
            for name in names:
                if named := self.schema.find(_LONE_LETTER.sub(rf"\g<0>{number}", name.text, count=1)):
                    return Column(name, named, [name, group])
        for name in names:
            if self.schema.key and not self.schema.owner and speaks_of_digits(name.text):
                return Column(name, Named(self.schema.key), [name])
        return Column(names[0]) if names else None

    def _settle(self, columns: dict[int, Column]) -> None:
        """Decide the names that mean two things: «№» and «N» may only count the rows, and n may stand beside N."""
        named = {position: column.named for position, column in columns.items() if column.named}
        counters = {
            position
            for position in named
            if fold(columns[position].name.text) in _ROW_NUMBERS
            or (columns[position].name.text == "N" and position == min(columns))
        }
        others = {meaning.field for position, meaning in named.items() if position not in counters}
        with_own_unit = {meaning.field for meaning in named.values() if meaning.field.measure.size(meaning.unit)}
        plainly_named = {meaning.field for meaning in named.values() if not meaning.guessed}
        for position, meaning in named.items():
            column = columns[position]
            has_foreign_unit = is_unit(meaning.unit) and not meaning.field.measure.size(meaning.unit)
            is_other_quantity = has_foreign_unit and meaning.field in with_own_unit
            is_guessed_in_vain = meaning.guessed and meaning.field in plainly_named - {self.schema.owner}
            if position in counters:
                key = self.schema.key or meaning.field
                is_spare = key in others or self.schema.owner in others
                column.named, column.counts_rows = None if is_spare else Named(key), True
            elif is_other_quantity or is_guessed_in_vain:
                column.named = None

    def _headings_over(self, position: int, fields: dict[int, Field]) -> Iterator[Cell]:
        """The cells of the stack that stand over a column, alone or with others of its family."""
        for line in self.stack:
            start = _heading_before(line, position)
            if start is None:
                continue
            if start == position or (start in fields and _family(fields[start]) == _family(fields[position])):
                yield line[start]

    def _units_of(self, position: int, named: Named, headings: Sequence[Cell]) -> list[tuple[Cell, str]]:
        """Those in the lines of units; failing them and the name's own, that of a heading such as «Диаметры, см»."""
        written = [line[position] for line in self.units if position in line and not is_blank(line[position])]
        in_stack = [line.get(position) for line in self.stack]
        own = [cell for cell in written if not any(cell is other for other in in_stack)]
        units = [
            (cell, bare_unit(cell) or bare(cell.text)) for cell in own if bare_unit(cell) or not is_multiplier(cell)
        ]
        if units or named.unit:
            return units
        for heading in headings:
            unit = _closing_unit(heading.text)
            if unit and (named.field.measure.size(unit) or not is_unit(unit)):
                return [(heading, unit)]
        return []

    def _qualify(self, position: int, column: Column, named: Named, fields: dict[int, Field]) -> None:
        """Add what the other cells over and under a name say of its numbers."""
        headings = [cell for cell in self._headings_over(position, fields) if cell is not column.name]
        measure = named.field.measure
        for cell, unit in self._units_of(position, named, headings) if measure is not PURE else ():
            if named.unit and measure.size(named.unit) != measure.size(unit):
                units = f"{quoted(named.unit)} и {quoted(unit)}"
                raise cell.place.error(f"для {named.field.key} указаны разные единицы: {units}. Оставьте одну.")
            named = replace(named, unit=named.unit or unit)
            column.sources.append(cell)
        for cell in [*headings, *(line[position] for line in self.units if position in line)]:
            qualifiers = named.field.fitting(split_qualifiers(cell.text)[1])
            if qualifiers != NONE and (not is_numeric(cell) or is_multiplier(cell)):
                named = replace(named, qualifiers=named.qualifiers.over(qualifiers))
                column.sources.append(cell)
        column.named = named

    def _digit_over(self, position: int) -> Digit | None:
        """The nearest mention of a digit at or before a column."""
        for start in range(position, min(self.main) - 2, -1):
            for line in self.stack:
                if start in line and (digit := digit_in(line[start].text)):
                    return digit
        return None

    def columns(self) -> dict[int, Column]:
        positions = sorted({position for line in self.stack for position in line})
        columns = {position: column for position in positions if (column := self._column(position))}
        self._settle(columns)
        fields = {position: column.field for position, column in columns.items() if column.field}
        has_digits = any(digit_in(cell.text) for line in self.stack for cell in line.values())
        for position, column in columns.items():
            if column.named:
                self._qualify(position, column, column.named, fields)
                column.digit = self._digit_over(position) if has_digits and not self.schema.owner else None
        return columns
