"""CSV, TSV, and a table pasted as plain text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from reportgen.inputs.formats.grid import MAX_LINES, Budget, Grid, Parting, View
from reportgen.inputs.nodes import MAX_VALUES, Place, too_many
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.units import is_unit

_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(?=\n)', re.IGNORECASE)
_DIGITS = re.compile(r"[\d\s.,+−-]*")
_GAPS, _WORDS = "  ", " "
_SEPARATORS = ";", "\t", ",", "|", _GAPS, _WORDS
_SAMPLE = 20_000  # characters from which the separator is chosen
_LONGEST_NAME = 7  # words


def _phrase(words: list[str], schema: Schema) -> int:
    """How many of the first words make one cell: a number with its unit, a name with its unit, or a unit."""
    number = parse_number(words[0])
    for count in range(min(len(words), _LONGEST_NAME), 1, -1):
        text = " ".join(words[:count])
        if number:
            if not number.unit and is_unit(" ".join(words[1:count])):
                return count
        elif is_unit(words[0]) and words[0] != "m" and count == 2 and not is_unit(text):
            continue  # «м мм» in a row of units, which would pass for the name m with a unit
        elif named := schema.find(text):
            takes_a_name = words[count - 1] == "m" and not words[count - 2].endswith(",")
            if not named.unit or (named.field.measure.size(named.unit) and not takes_a_name):
                return count
        elif is_unit(text):
            return count
    return 1


def _words(line: str, schema: Schema) -> list[str]:
    words, cells = line.split(), list[str]()
    if len(words) > MAX_LINES or _DIGITS.fullmatch(line):
        return words
    numeric = [bool(parse_number(word)) for word in words]
    position, loose = 0, False
    while position < len(words):
        count = _phrase(words[position : position + _LONGEST_NAME], schema)
        text = " ".join(words[position : position + count])
        unknown = any(numeric) and not numeric[position] and not schema.find(text) and not is_unit(text)
        cells.append(f"{cells.pop()} {text}" if unknown and loose else text)
        position, loose = position + count, unknown
    return cells


def _split(text: str, separator: str, schema: Schema) -> Iterable[tuple[int, list[str]]]:
    """Each row's cells, with the line on which it starts."""
    if separator in (_GAPS, _WORDS):
        for number, line in enumerate(io.StringIO(text)):
            if line := line.strip():
                yield number, re.split(r"\s{2,}|\t", line) if separator == _GAPS else _words(line, schema)
        return
    reader, start = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True), 0
    for cells in reader:
        yield start, cells
        start = reader.line_num


def _grid(rows: Iterable[tuple[int, list[str]]], separator: str, place: Place) -> Grid:
    parting = {",": Parting.COMMAS, _GAPS: Parting.SPACES, _WORDS: Parting.SPACES}.get(separator, Parting.SURE)
    grid = Grid(Budget(place), parting=parting)
    for row, cells in rows:
        if any(cells):
            grid.widths[row] = len(cells)
            for column, cell in enumerate(cells):
                grid.put(row, column, cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell)
    return grid


def _scores(text: str, schema: Schema, place: Place) -> Iterator[tuple[int, str]]:
    for separator in _SEPARATORS:
        grid = _grid(islice(_split(text[:_SAMPLE], separator, schema), 80), separator, place)
        if max(grid.widths.values(), default=0) > 1:
            yield max(View.of(grid, turned).best_line(schema.count_in)[0] for turned in (False, True)), separator


def read_delimited(text: str, schema: Schema, place: Place) -> Grid:
    """The separator is the one that Excel's `sep=` line declares, or else the one that shows the most names."""
    if sum(map(text.count, ",;\t|\n")) > 10 * MAX_VALUES:
        raise too_many(place)
    try:
        if (declared := _DECLARED.match(text)) and declared[1] in _SEPARATORS:
            separator, text = declared[1], text[declared.end() :]
        else:
            _, separator = max(_scores(text, schema, place), key=lambda pair: pair[0], default=(0, ";"))
        return _grid(_split(text, separator, schema), separator, place)
    except csv.Error:
        raise place.error("не удаётся разделить текст на ячейки. Проверьте, все ли кавычки закрыты.") from None
