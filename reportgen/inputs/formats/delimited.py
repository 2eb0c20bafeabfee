"""CSV, TSV, and a table pasted as plain text."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice

from reportgen.inputs.formats.grid import MAX_LINES, Content, Grid, Parting, lines_of
from reportgen.inputs.nodes import MAX_VALUES, Cell, Place, too_many
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.units import is_unit

_FIRST_ROW = re.compile(r"^[ \t]*\d+(?:[ \t]+\d|\t| *$)", re.MULTILINE)
_ONE_VALUE = re.compile(r"\S*(?: \S+)?")  # perhaps with its unit
_LONGEST_HEADER = 2000  # characters
_FEWEST_NAMES = 4
_DECLARED = re.compile(r'"?sep=(.)"?[;,\t ]*(?=\n)', re.IGNORECASE)
_DIGITS = re.compile(r"[\d\s.,+−-]*")
_GAPS, _WORDS = "  ", " "
_SIGNS = ";", "\t", ",", "|"
_SEPARATORS = *_SIGNS, _GAPS, _WORDS
_PARTINGS = {",": Parting.COMMAS, _GAPS: Parting.SPACES, _WORDS: Parting.SPACES}
_SAMPLE_LINES = 80
_SAMPLE = 20_000  # characters from which the separator is chosen
_LONGEST_NAME = 7  # words


def _names_in(cells: Sequence[str], schema: Schema) -> int:
    return schema.count_in({position: Cell(text.strip(), Place("")) for position, text in enumerate(cells)})


def _with_header_joined(head: list[str], body: list[str], schema: Schema) -> list[str] | None:
    """Word breaks the line wherever a cell has two. Together those lines have just the cells of a row."""
    for start in range(len(head) - 1):
        cells = " ".join(head[start:]).split("\t")
        if len(cells) != len(body[0].split("\t")):
            continue
        if _names_in(cells, schema) > max(_names_in(line.split("\t"), schema) for line in head[start:]):
            return [*head[:start], *[""] * (len(head) - start - 1), "\t".join(cells), *body]
    return None


def _with_rows_gathered(head: list[str], body: list[str], schema: Schema) -> list[str] | None:
    """Some viewers give each cell a line. Unless they make whole rows, one was lost, and nothing is done."""
    names: list[str] = []
    for line in filter(None, map(str.strip, head)):
        names.append(f"{names.pop()} {line}" if names and line != "m" and is_unit(line) else line)
    if _names_in(names, schema) < _FEWEST_NAMES or len(body) % len(names):
        return None
    if not all(_ONE_VALUE.fullmatch(line.strip()) for line in body):
        return None
    lines = [*[""] * (len(head) - 1), "\t".join(names)]
    for start in range(0, len(body), len(names)):
        lines += ["\t".join(body[start : start + len(names)]), *[""] * (len(names) - 1)]
    return lines


def _mended_lines(head: list[str], body: list[str], schema: Schema) -> list[str] | None:
    if "\t" in body[0]:
        return _with_header_joined(head, body, schema)
    if any("\t" in line for line in body):
        return None
    if _names_in(head[-1].split("\t"), schema) >= _FEWEST_NAMES:  # the header was copied, and the rows typed
        return [*(line.replace("\t", " ") for line in head), *body]
    return _with_rows_gathered(head, body, schema)


def _with_pasted_lines_mended(text: str, schema: Schema) -> str:
    """Rejoin a header or rows that copying broke into several lines. Any other text stays as it is."""
    first_row = _FIRST_ROW.search(text)
    if first_row is None or not 0 < first_row.start() < _LONGEST_HEADER or '"' in text[: first_row.start()]:
        return text
    head, body = text[: first_row.start() - 1].split("\n"), text[first_row.start() :].rstrip("\n").split("\n")
    lines = _mended_lines(head, body, schema)
    return "\n".join(lines) if lines else text


def _is_one_cell(words: list[str], schema: Schema) -> bool:
    """Whether several words are a number with its unit, a name with its unit, or a unit."""
    text = " ".join(words)
    if number := parse_number(words[0]):
        return not number.unit and is_unit(" ".join(words[1:]))
    if len(words) == 2 and is_unit(words[0]) and words[0] != "m" and not is_unit(text):
        return False  # «м мм» in a row of units, which would pass for the name m with a unit
    named = schema.find_exactly(text)
    if named is None:
        return is_unit(text)
    takes_the_next_name = words[-1] == "m" and not words[-2].endswith(",")
    return not named.unit or (named.field.measure.size(named.unit) is not None and not takes_the_next_name)


def _phrases(words: list[str], schema: Schema) -> Iterator[list[str]]:
    """The words in the longest runs that each make one cell."""
    position = 0
    while position < len(words):
        runs = (words[position : position + count] for count in range(_LONGEST_NAME, 1, -1))
        phrase = next((run for run in runs if len(run) > 1 and _is_one_cell(run, schema)), [words[position]])
        yield phrase
        position += len(phrase)


def _cells_of_words(line: str, schema: Schema) -> list[str]:
    """In a line that has numbers, unknown words that stand together are one cell."""
    words = line.split()
    if len(words) > MAX_LINES or _DIGITS.fullmatch(line):
        return words
    has_numbers = any(map(parse_number, words))
    cells: list[str] = []
    follows_unknown = False
    for phrase in _phrases(words, schema):
        text = " ".join(phrase)
        is_known = parse_number(phrase[0]) or schema.find_exactly(text) or is_unit(text)
        is_unknown = has_numbers and not is_known
        cells.append(f"{cells.pop()} {text}" if is_unknown and follows_unknown else text)
        follows_unknown = is_unknown
    return cells


def _split(text: str, separator: str, schema: Schema) -> Iterable[tuple[int, list[str]]]:
    """Each row's cells, with the line on which it starts."""
    if separator in (_GAPS, _WORDS):
        for number, line in enumerate(io.StringIO(text)):
            if line := line.strip():
                yield number, re.split(r"\s{2,}|\t", line) if separator == _GAPS else _cells_of_words(line, schema)
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    start = 0
    for cells in reader:
        yield start, cells
        start = reader.line_num


def _grid(rows: Iterable[tuple[int, list[str]]], separator: str, place: Place) -> Grid:
    grid = Content(place).add_grid()
    grid.parting = _PARTINGS.get(separator, Parting.SURE)
    for row, cells in rows:
        if any(cells):
            grid.widths[row] = len(cells)
            for column, cell in enumerate(cells):
                is_text_formula = cell.startswith('="') and cell.endswith('"')
                grid.put(row, column, cell[2:-1] if is_text_formula else cell)
    return grid


def _sample(text: str, separator: str, schema: Schema, place: Place) -> Grid:
    return _grid(islice(_split(text[:_SAMPLE], separator, schema), _SAMPLE_LINES), separator, place)


def _most_names(grid: Grid, schema: Schema) -> int:
    """In any one of its rows or columns. A text that a separator does not split at all comes last."""
    if not grid.rows or max(grid.widths.values()) < 2:
        return -1
    return max(schema.count_in(line) for turned in (False, True) for line in lines_of(grid.rows, turned).values())


def has_header_line(text: str, schema: Schema, place: Place) -> bool:
    """Whether a text opens as a table does: with a line of several names, parted by a sign."""
    first_line = text.lstrip().partition("\n")[0]
    with suppress(csv.Error):
        rows = (row for sign in _SIGNS for row in _sample(first_line, sign, schema, place).rows.values())
        return not first_line.startswith(("#", "{", "[", "- ")) and any(schema.count_in(row) > 1 for row in rows)
    return False


def _separator(text: str, schema: Schema, place: Place) -> str:
    """The one that shows the most names. Spaces are not tried where a sign cuts every line alike."""
    samples = {sign: _sample(text, sign, schema, place) for sign in _SIGNS}
    names = {sign: _most_names(sample, schema) for sign, sample in samples.items()}
    best = max(names, key=names.__getitem__)
    is_even = len(samples[best].widths) > 1 and len(set(samples[best].widths.values())) == 1
    if not is_even or names[best] < _FEWEST_NAMES:
        names |= {gap: _most_names(_sample(text, gap, schema, place), schema) for gap in (_GAPS, _WORDS)}
    return max(names, key=names.__getitem__)


def read_delimited(text: str, schema: Schema, place: Place) -> Content:
    """The separator is the one that Excel's `sep=` line declares, or else the one that shows the most names."""
    if sum(map(text.count, ",;\t|\n")) > 10 * MAX_VALUES:
        raise too_many(place)
    try:
        if (declared := _DECLARED.match(text)) and declared[1] in _SEPARATORS:
            separator, text = declared[1], text[declared.end() :]
        else:
            text = _with_pasted_lines_mended(text, schema)
            separator = _separator(text, schema, place)
        return _grid(_split(text, separator, schema), separator, place).content
    except csv.Error:
        raise place.error("не удаётся разделить текст на ячейки. Проверьте, все ли кавычки закрыты.") from None
