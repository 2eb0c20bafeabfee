"""Working out from a table's header what each column holds, and which digit of a record book chooses its row."""

import dataclasses
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import product

from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import Cell, is_blank, quoted
from reportgen.inputs.tables.lines import LINE_HYPHEN, OF_DIGITS, bare_unit, is_multiplier, is_numeric, speaks_of_digits
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.qualifiers import NONE, split_multiplier, split_pressure, split_qualifiers
from reportgen.inputs.values.units import PURE, bare, is_unit

_ROW_NUMBERS = {fold(name) for name in ("№", "№ п/п", "N п/п")}
_NUMBERED_GROUP = re.compile(r"\D{4,}(\d)|(\d)(?:-?[а-я]{1,2})? \D{4,}")  # «Участок 2», «2-й участок»
_LONE_LETTER = re.compile(r"(?<!, )\b(?![вс] )[^\W\d]\b")
_BETWEEN_TWINS = re.compile(r"\s*=\s*|(?<=\d)(?:,| и)\s*(?=[^\W\d]\s?\d)")
_WIDEST_GROUP = 4  # columns under one heading that is kept in the first of them only
_LONGEST_UNIT = 60


class Digit(Enum):
    LAST = auto()
    LAST_BUT_ONE = auto()
    LAST_TWO = auto()
    FIRST = auto()  # this and the next are those of a number of two digits
    SECOND = auto()


_WORDS = {
    Digit.LAST_TWO: re.compile(r"\b(?:дв\w+|2)[\s-]*послед|послед\w*\s+(?:дв|2\b)", re.IGNORECASE),
    Digit.LAST_BUT_ONE: re.compile(r"\bпред\s*посл|втор\w+\s+(?:цифр\w\s+)?с\s+конца", re.IGNORECASE),
    Digit.LAST: re.compile(r"(?<!пред )\bпосл(?:ед|\.)", re.IGNORECASE),
    Digit.FIRST: re.compile(r"\b(?:перв\w+|1-?[а-я]{1,2})\s+цифр", re.IGNORECASE),
    Digit.SECOND: re.compile(r"\b(?:втор\w+|2-?[а-я]{1,2})\s+цифр(?!\w\s+с\s+конца)", re.IGNORECASE),
}
_TABLE = re.compile(r"\bтабл(?:иц\w+|\.)\s*№?\s*((?:\w\.?)?\d+(?:\.\d+)*)", re.IGNORECASE)
_CLAUSE_END = re.compile(r"[,;]|\sа\s|\.\s+(?=[А-ЯЁ][а-яё])")


def digits_named(text: str) -> list[Digit]:
    """The digits that a text names. A sum of digits names none: it is a variant's number like any other."""
    text = LINE_HYPHEN.sub("", text)
    return [] if "сумм" in text.casefold() else [digit for digit, words in _WORDS.items() if words.search(text)]


def digit_in(text: str) -> Digit | None:
    """The one digit that a heading or a caption names."""
    if not OF_DIGITS.search(text) and len(text.split()) > 2:
        return None
    named = digits_named(text)
    return named[0] if len(named) == 1 or Digit.LAST_TWO in named else None


def digits_of_tables(texts: Iterable[str]) -> dict[str, Digit]:
    """By the tables' numbers, from «таблицу 1 берут по последней цифре, а таблицу 2 – по предпоследней»."""
    digits = {}
    for text in filter(OF_DIGITS.search, texts):
        for clause in _CLAUSE_END.split(text):
            tables, named = _TABLE.findall(clause), digits_named(clause)
            if len(tables) == len(named) == 1:
                digits[tables[0]] = named[0]
    return digits


@dataclass(eq=False)
class Column:
    """`named` is None for a column that nobody reads. `sources` are the header's cells that tell of it.

    A key that `counts_rows` is headed only «№», or not at all. `digit` is the one that chooses its values.
    `twins` have the same values, under a name such as «d2 = d3».
    """

    name: Cell
    named: Named | None = None
    sources: list[Cell] = dataclasses.field(default_factory=list)
    counts_rows: bool = False
    digit: Digit | None = None
    twins: tuple[Field, ...] = ()

    @property
    def names(self) -> list[Named]:
        return [self.named, *(replace(self.named, field=twin) for twin in self.twins)] if self.named else []

    @property
    def field(self) -> Field | None:
        return self.named.field if self.named else None


def closing_unit(text: str) -> str:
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

    def _groups_over(self, position: int) -> list[Cell]:
        starts = ((line, _heading_before(line, position)) for line in self.stack)
        return [line[start] for line, start in starts if start is not None]

    def _readings_together(self, group: Cell, name: Cell) -> Iterator[str]:
        """How a name may read with the heading over it."""
        if match := _NUMBERED_GROUP.fullmatch(group.text):  # «Участок 2» over «l, м»
            yield _LONE_LETTER.sub(rf"\g<0>{match[1] or match[2]}", name.text, count=1)
        if name.text.isdecimal():  # «l, м» over «2»
            yield _LONE_LETTER.sub(rf"\g<0>{name.text}", group.text, count=1)
        unit = closing_unit(group.text)
        yield f"{group.text.removesuffix(')').removesuffix(unit).rstrip(' ,(')} {name.text}"

    def _under_a_group(self, position: int, names: Sequence[Cell]) -> Column | None:
        for group, name in product(self._groups_over(position), names):
            readings = self._readings_together(group, name) if group is not name else ()
            if named := next(filter(None, map(self.schema.find, readings)), None):
                return Column(name, named, [name, group])
        return None

    def _of_twins(self, name: Cell) -> Column | None:
        *others, last = _BETWEEN_TWINS.split(name.text)
        named = self.schema.find_exactly(last) if others else None
        twins = [twin.field for other in others if (twin := self.schema.find_exactly(other))]
        if named and len(twins) == len(others) and all(twin.measure is named.field.measure for twin in twins):
            return Column(name, named, [name], twins=tuple(twins))
        return None

    def _column(self, position: int) -> Column | None:
        names = self._names_at(position)
        for name in names:
            if column := self._of_twins(name):
                return column
            if named := self.schema.find(name.text):
                return Column(name, named, [name])
        if column := self._under_a_group(position, names):
            return column
        for name in names:
            if self.schema.key and not self.schema.owner and speaks_of_digits(name.text):
                return Column(name, Named(self.schema.key), [name])
        return Column(names[0]) if names else None

    def _drop_weaker_names(self, columns: Sequence[Column]) -> None:
        """Of two names for one field, unname the weaker: «N, кВт» beside «n, об/мин», or a guess beside a symbol."""
        names = [column.named for column in columns if column.named]
        with_own_unit = {named.field for named in names if named.field.measure.size(named.unit)}
        plainly_named = {named.field for named in names if not named.guessed} - {self.schema.owner}
        properly_named = {named.field for named in names if not named.last_resort}
        for column in columns:
            if (named := column.named) is None:
                continue
            is_other_quantity = is_unit(named.unit) and not named.has_sound_unit and named.field in with_own_unit
            is_guessed_in_vain = named.guessed and named.field in plainly_named
            if is_other_quantity or is_guessed_in_vain or (named.last_resort and named.field in properly_named):
                column.named = None

    def _resolve_ambiguous_names(self, columns: dict[int, Column]) -> None:
        """Decide the names that mean two things. «№», and «N» in the first column, may only count the rows."""
        for position, column in columns.items():
            is_number_sign = fold(column.name.text) in _ROW_NUMBERS
            is_typed_for_it = column.name.text == "N" and position == min(columns)
            column.counts_rows = bool(column.named) and (is_number_sign or is_typed_for_it)
        others = [column for column in columns.values() if column.named and not column.counts_rows]
        self._drop_weaker_names(others)
        taken = {column.field for column in others if column.field}
        for column in columns.values():
            if column.counts_rows and (key := self.schema.key or column.field):
                column.named = None if key in taken or self.schema.owner in taken else Named(key)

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
        own = [cell for cell in own if bare_unit(cell) or not is_multiplier(cell)]
        units = [(cell, bare_unit(cell) or bare(cell.text)) for cell in own]
        if units or named.unit:
            return units
        for heading in headings:
            unit = closing_unit(heading.text)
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
        is_explained = bool(named.unit or headings)  # as something else: «с» or «Время» with «t»
        column.named = None if is_explained and named.may_be_a_namesake(column.name.text) else named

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
        self._resolve_ambiguous_names(columns)
        fields = {position: column.field for position, column in columns.items() if column.field}
        has_digits = any(digit_in(cell.text) for line in self.stack for cell in line.values())
        for position, column in columns.items():
            if column.named:
                self._qualify(position, column, column.named, fields)
                column.digit = self._digit_over(position) if has_digits and not self.schema.owner else None
        return columns
