"""Classifying the lines of a grid: data, headers, units, column numbers, totals, notes, the start of a new table."""

import re
from collections.abc import Iterator, Mapping
from functools import lru_cache

from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import Cell, Stored, is_blank
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.names import without_note_mark
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import split_multiplier, split_pressure
from reportgen.inputs.values.units import bare, is_unit
from reportgen.inputs.values.variant_numbers import listed_numbers

FOR_ALL = re.compile(r"(?:для |во )?вс[её]х?(?: вариант\w*)?:?|общие(?: данные)?:?", re.IGNORECASE)
OF_DIGITS = re.compile(r"цифр|шифр|зач[её]т", re.IGNORECASE)
LINE_HYPHEN = re.compile(r"(?<=[а-я])-\s?(?=[а-я])", re.IGNORECASE)
_LONGEST_HEADING = 120
_NOTE = re.compile(r"примеч|прим\.|note|продолжение|окончание|[*#]", re.IGNORECASE)
_TOTALS = "итого|всего|сумма|ср|общее среднее|среднее по группе|средн(ее|ий|яя|ие)|погрешность|total|sum|mean|average"
_TOTAL = re.compile(rf"({_TOTALS})([\s.:]+(знач|ариф|балл)\S*)?[.:]?", re.IGNORECASE)
_DITTO = re.compile(r"""[-–—_\s]*(?:["«»“”„″〃'‘’/|\\]\s?){1,2}[-–—_\s]*""")
_DITTO_IN_LETTERS = re.compile(r"(?:тот?|та|те|так)\s?же\.?|[-–—]+\s?(?:,,|II)\s?[-–—]+", re.IGNORECASE)
_NEXT_INDEX = {"1": "2", "2": "3", "3": "4"}
_FEWEST_NUMBERED = 4  # columns, for «1 2 3 4» to be taken for their numbers
_LONGEST_KEY = 4  # words in a variant's name
# Shares of a table's names, or of its columns.
_REPEATED_HEADER = 0.7
_NUMBERS_IN_A_NOTE = 1 / 3
_NUMBERS_IN_A_FULL_ROW = 2 / 3


@lru_cache(maxsize=4096)
def is_number(text: str) -> bool:
    typed = parse_number(text)
    return typed is not None and (not typed.unit or is_unit(typed.unit))


def is_numeric(cell: Cell) -> bool:
    """Whether a cell holds a number, or something that was meant for one."""
    if cell.stored is not Stored.TEXT:
        return cell.stored is not Stored.OBJECT
    return cell.text.isdecimal() or is_number(cell.text) or is_number(without_note_mark(cell.text))


def is_ditto(cell: Cell) -> bool:
    return bool(_DITTO.fullmatch(cell.text) or _DITTO_IN_LETTERS.fullmatch(cell.text))


@lru_cache(maxsize=4096)
def _unit_alone(text: str) -> str:
    unit = bare(split_pressure(split_multiplier(text)[0])[0])
    return unit if is_unit(unit) else ""


def bare_unit(cell: Cell | None) -> str:
    """The unit, where a cell holds nothing else but perhaps its multiplier or a kind of pressure."""
    return _unit_alone(cell.text) if cell and cell.stored is Stored.TEXT and not cell.text.isdecimal() else ""


def speaks_of_digits(text: str) -> bool:
    return len(text) < _LONGEST_HEADING and OF_DIGITS.search(LINE_HYPHEN.sub("", text)) is not None


def is_multiplier(cell: Cell) -> bool:
    rest, qualifiers = split_multiplier(cell.text)
    return bool(qualifiers.power) and (not rest or is_unit(bare(rest)))


def first_cell(line: Line) -> Cell:
    return next(iter(line.values()))


def distinct(line: Line) -> list[Cell]:
    """A line's cells, with a merged one taken once."""
    return list({id(cell): cell for cell in line.values()}.values())


def texts_of(line: Line) -> dict[int, str]:
    return {position: cell.text for position, cell in line.items()}


def has_numbers(line: Line) -> bool:
    return any(map(is_numeric, line.values()))


def is_numbering(line: Line, is_first: bool) -> bool:
    """The line «1 2 3 …» under a printed header. The first line of a table's second half may be «1 8 9 10 …»."""
    if not first_cell(line).text.isdecimal() or (not is_first and first_cell(line).text != "1"):
        return False
    texts = [cell.text for cell in distinct(line)]
    if len(texts) < _FEWEST_NUMBERED or not all(text.isdecimal() and len(text) < 4 for text in texts):
        return False
    first, second, *others = map(int, texts)
    runs_on = others == list(range(second + 1, second + 1 + len(others)))
    return runs_on and (second == first + 1 or (is_first and first == 1))


def starts_notes(line: Line) -> bool:
    return bool(_NOTE.match(first_cell(line).text))


def is_header(line: Line, schema: Schema, most_names: int) -> bool:
    """Whether a line repeats most of the table's names, or is mostly names and has no numbers."""
    names = schema.count_in(line)
    if names >= max(2, most_names * _REPEATED_HEADER):
        return True
    return names >= max(2, len(distinct(line)) / 2) and not has_numbers(line) and not starts_notes(line)


class LineKinds:
    """Tells the kinds of line that depend on a table's header. `main` is its line with the most names."""

    def __init__(self, schema: Schema, main: Line) -> None:
        self._schema, self._main = schema, main
        meanings = {position: schema.find(cell.text) for position, cell in main.items()}
        owners = {position: named for position, named in meanings.items() if named and named.field is schema.owner}
        self._owners = sorted(owners, key=lambda position: owners[position].last_resort)

    def is_units(self, line: Line) -> bool:
        units = sum(bool(bare_unit(cell)) for cell in line.values())
        if not units:
            return False
        numbers = sum(is_numeric(cell) and not bare_unit(cell) for cell in line.values())
        is_header_too = self._schema.count_in(line) >= max(2, self._schema.count_in(self._main) * _REPEATED_HEADER)
        return units > numbers and not is_header_too and not self._names_a_value(line)

    def _is_owned(self, line: Line) -> bool:
        """Whether a line names the one whose record it is, in a cell that is merged with no other."""
        for position in self._owners:
            name = line.get(position)
            if name and name not in (self._main[position], line.get(position + 1)):
                return not _NOTE.match(name.text) and not self._schema.find_exactly(name.text)
        return False

    def _holds_indices(self, line: Line) -> bool:
        """Whether a line is «1 | 2 | 3» under one heading, such as «Длина участка»."""
        main = self._main
        numbers = {position: cell.text for position, cell in line.items() if is_numeric(cell)}
        for position, text in numbers.items():
            shares_a_heading = main.get(position) is None or main.get(position) is main.get(position - 1)
            wanted = _NEXT_INDEX.get(numbers.get(position - 1, "")) if shares_a_heading else "1"
            if text != wanted:
                return False
        return "2" in numbers.values()

    def continues_header(self, line: Line) -> bool:
        has_values = any(is_numeric(cell) and not is_multiplier(cell) for cell in line.values())
        return self._schema.numeric and (not has_values or self._holds_indices(line)) and not self._is_owned(line)

    def is_a_lone_name(self, line: Line) -> bool:
        """«ρ, кг/м³», whose value may stand under it."""
        named = self._schema.find_exactly(first_cell(line).text) if len(line) == 1 else None
        return named is not None and bool(named.field.measure.units)

    def _names_a_value(self, line: Line) -> bool:
        """Whether a line is «ρ | 850», or the first row of a table that runs across."""
        first = first_cell(line)
        if is_numeric(first) or bare_unit(first) or not has_numbers(line):
            return False
        named = self._schema.find_exactly(first.text)
        return named is not None and named.field is not self._schema.key

    def starts_another_table(self, line: Line) -> bool:
        """A line of several words and no numbers."""
        if not self._schema.numeric or self._is_owned(line):
            return False
        return sum(not is_blank(cell) for cell in distinct(line)) > 2 and not has_numbers(line)

    def fills_the_row(self, line: Line, fields: Mapping[int, Field]) -> bool:
        """Whether a line has numbers in most of the columns that take them."""
        if self._is_owned(line):
            return any(position in line and is_numeric(line[position]) for position in fields)
        wanted = [position for position, field in fields.items() if field.measure.units]
        cells = [line[position] for position in wanted if position in line]
        filled = sum(is_numeric(cell) or is_ditto(cell) for cell in cells)
        return filled >= max(1, _NUMBERS_IN_A_FULL_ROW * len(wanted)) and not self._names_a_value(line)

    def is_data(self, line: Line, fields: Mapping[int, Field], in_notes: bool) -> bool:
        """Whether a line is a row of the table, and not a total or a note that was split into cells."""
        cells = {line[position]: field for position, field in fields.items() if position in line}
        if _TOTAL.fullmatch(first_cell(line).text):
            return False
        if not self._schema.numeric or self._is_owned(line):
            return bool(cells)
        if self._names_a_value(line):
            return False
        keys = [cell.text for cell, field in cells.items() if field is self._schema.key]
        is_label = any(not re.search(r"\d", key) and not FOR_ALL.fullmatch(key) for key in keys)
        is_sentence = any(len(key.split()) > _LONGEST_KEY for key in keys)
        is_wordy = in_notes and any(not is_numeric(cell) and not is_blank(cell) for cell in cells)
        may_be_a_note = starts_notes(line) or is_sentence or is_wordy or is_label
        numbers = sum(is_numeric(cell) or is_ditto(cell) for cell in cells)
        return numbers > (len(fields) * _NUMBERS_IN_A_NOTE if may_be_a_note else 0)


def _names_the_key(text: str, schema: Schema) -> bool:
    named = schema.find_exactly(text)
    return schema.key is not None and (named.field is schema.key if named else speaks_of_digits(text))


def _are_rising_numbers(cells: list[Cell]) -> bool:
    numbers = [int(listed[0]) for cell in cells if (listed := listed_numbers(cell.text))]
    rising = [number for number in numbers if number]  # a digit 0 may stand last
    return len(numbers) == len(cells) > 1 and rising == sorted(set(rising))


def _is_row_of_numbers(line: Line, schema: Schema) -> bool:
    """«Вариант | 5 | 6 | 7» opens a table that runs across."""
    first, *others = distinct(line)
    return not is_numeric(first) and _names_the_key(first.text, schema) and _are_rising_numbers(others)


def _stands_over_numbers(line: Line, following: Line, schema: Schema) -> bool:
    """Whether a line is «Вариант» merged over the rising numbers of the next one."""
    cells = distinct(line)
    if has_numbers(line) or not _are_rising_numbers([cell for cell in distinct(following) if cell not in cells]):
        return False
    return schema.count_in(line) < 2 and _names_the_key(cells[-1].text, schema)


def _is_row_of_names(line: Line, following: Line, schema: Schema) -> bool:
    """The top of a header, whether or not we know its names."""
    cells = distinct(line)
    if len(cells) < 2 or has_numbers(line) or starts_notes(line) or not following:
        return False
    if schema.count_in(line) > 1:
        return True
    are_units = sum(bool(bare_unit(cell)) for cell in cells) > len(cells) / 2
    runs_across = schema.find_exactly(first_cell(following).text) is not None
    return following.keys() <= line.keys() and not (are_units or runs_across or schema.owner)


def split_stacked_tables(rows: dict[int, Line], schema: Schema) -> Iterator[dict[int, Line]]:
    """Cut a sheet into tables: after an empty row or a caption, or where the variants are numbered anew."""
    band: dict[int, Line] = {}
    has_data = has_key = False
    for index, line in rows.items():
        before, following = rows.get(index - 1), rows.get(index + 1, {})
        after_a_caption = before is not None and len(distinct(before)) == 1 and not has_numbers(before)
        after_a_gap = before is None or after_a_caption
        if has_data and (
            ((after_a_gap or has_key) and _is_row_of_numbers(line, schema))
            or (after_a_gap and _is_row_of_names(line, following, schema))
            or _stands_over_numbers(line, following, schema)
        ):
            caption = {index - 1: band.pop(index - 1)} if after_a_caption else {}
            yield band
            band, has_data, has_key = caption, False, False
        band[index] = line
        has_data = has_data or has_numbers(line)
        has_key = has_key or _names_the_key(first_cell(line).text, schema)
    yield band
