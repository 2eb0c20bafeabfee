"""Telling a table's data from its headers, units, numbering, totals and notes."""

import re
from collections.abc import Mapping

from reportgen.inputs.formats.grid import Line
from reportgen.inputs.nodes import is_blank
from reportgen.inputs.tables.header import bare_unit, is_numeric
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.qualifiers import MULTIPLIER

_NOTE = re.compile(r"примеч|прим\.|note|продолжение|окончание|[*#]", re.IGNORECASE)
_TOTALS = "итого|всего|сумма|ср|средн(ее|ий|яя|ие)|погрешность|total|sum|mean|average"
_TOTAL = re.compile(rf"({_TOTALS})([\s.:]+(знач|ариф|балл)\S*)?[.:]?", re.IGNORECASE)


def first_text(line: Line) -> str:
    return next(iter(line.values())).text


def has_numbers(line: Line) -> bool:
    return any(map(is_numeric, line.values()))


def is_numbering(line: Line) -> bool:
    """The line «1 2 3 …» that printed tables put under the header."""
    texts = [cell.text for cell in dict.fromkeys(line.values())] if first_text(line) == "1" else []
    return len(texts) > 3 and texts == [str(number + 1) for number in range(len(texts))]


def starts_notes(line: Line) -> bool:
    return bool(_NOTE.match(first_text(line)))


class Lines:
    """The kinds of line that depend on the table's names. `main` is the line that shows the most of them."""

    def __init__(self, schema: Schema, main: Line) -> None:
        self._schema, self._main, self._score = schema, main, schema.count_in(main)
        found = {at: schema.find(cell.text) for at, cell in main.items()}
        self._owners = [at for at, named in found.items() if named and named.field is schema.owner]

    def is_header(self, line: Line) -> bool:
        words = {position: cell for position, cell in line.items() if not cell.text[0].isdigit()}
        return len(words) > 1 and self._schema.count_in(words) >= max(2, self._score * 0.7)

    def is_units(self, line: Line) -> bool:
        units = sum(map(bool, map(bare_unit, line.values())))
        return units > 0 and units > sum(map(is_numeric, line.values())) and not self.is_header(line)

    def _is_owned(self, line: Line) -> bool:
        """Whether a line names the one whose record it is, in a cell that is merged with no other."""
        names = (line[at] for at in self._owners if line.get(at) not in (None, self._main[at], line.get(at + 1)))
        return any(not _NOTE.match(name.text) and not self._schema.find(name.text) for name in names)

    def continues_header(self, line: Line) -> bool:
        numbers = any(is_numeric(cell) and not MULTIPLIER.match(cell.text) for cell in line.values())
        return self._schema.numeric and not numbers and not self._is_owned(line)

    def is_data(self, line: Line, fields: Mapping[int, Field], in_notes: bool) -> bool:
        """A note has no numbers; or it was split into cells as if it were a row, and has a few."""
        cells = {line[at]: field for at, field in fields.items() if at in line}
        if _TOTAL.fullmatch(first_text(line)) or self.is_header(line):
            return False
        if not self._schema.numeric or self._is_owned(line):
            return bool(cells)
        sentence = any(field is self._schema.key and len(cell.text.split()) > 4 for cell, field in cells.items())
        wordy = in_notes and any(not is_numeric(cell) and not is_blank(cell) for cell in cells)
        return sum(map(is_numeric, cells)) > (len(fields) / 3 if starts_notes(line) or sentence or wordy else 0)
