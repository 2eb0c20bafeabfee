"""Telling a table's data from its headers, units, numbering, totals and notes."""

import re
from collections.abc import Mapping
from functools import lru_cache

from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import Cell, Stored, is_blank
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.names import without_note_mark
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import split_multiplier, split_pressure
from reportgen.inputs.values.units import bare, is_unit

FOR_ALL = re.compile(r"(?:для |во )?вс[её]х?(?: вариант\w*)?:?|общие(?: данные)?:?", re.IGNORECASE)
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


def is_multiplier(cell: Cell) -> bool:
    rest, qualifiers = split_multiplier(cell.text)
    return bool(qualifiers.power) and (not rest or is_unit(bare(rest)))


def first_cell(line: Line) -> Cell:
    return next(iter(line.values()))


def distinct(line: Line) -> list[Cell]:
    """A merged cell counts once."""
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
    """It shows most of the table's names; or it has no numbers, and is mostly names."""
    names = schema.count_in(line)
    if names >= max(2, most_names * _REPEATED_HEADER):
        return True
    return names >= max(2, len(distinct(line)) / 2) and not has_numbers(line) and not starts_notes(line)


class Rules:
    """The kinds of line that depend on a table's header. `main` is its line with the most names."""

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
        """«1 | 2 | 3» under one heading, such as «Длина участка»."""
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
        """«ρ | 850», or the first row of a table that runs across."""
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
        """A note has no numbers; or it was split into cells as if it were a row, and has a few."""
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
