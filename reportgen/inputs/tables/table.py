"""From a grid to records: a record for each line of data under each header.

Whatever is left unread is named in a notice, and a line that cannot be trusted becomes a record with a fault.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from reportgen.errors import InputError
from reportgen.inputs.formats.grid import Grid, Line, Parting, View
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Node, Place, Record, is_blank, quoted, skipped_notice, too_many
from reportgen.inputs.tables import header
from reportgen.inputs.tables.header import Column, bare_unit, is_numeric
from reportgen.inputs.tables.lines import Lines, first_text, has_numbers, is_numbering, starts_notes
from reportgen.inputs.values.fields import Schema
from reportgen.inputs.values.units import PURE

_NUMBERED = re.compile(r"(?:вариант|вар\.?)?\s*№?\s*\d\S{0,8}", re.IGNORECASE)
_CURES = {
    Parting.COMMAS: "Заголовок пишите в одну строку; при дробях с запятой разделяйте значения точкой с запятой.",
    Parting.SPACES: "Заголовок пишите в одну строку, не ставьте пробелов внутри чисел, а пустое заменяйте прочерком.",
}


def _texts(line: Line) -> dict[int, str]:
    return {position: cell.text for position, cell in line.items()}


@dataclass
class Table:
    """A grid, turned the way in which it shows the most names. `score` counts them."""

    view: View
    schema: Schema
    score: int
    start: int
    notices: list[str] = field(default_factory=list)
    _continued: dict[int, Place] = field(default_factory=dict)

    @classmethod
    def of(cls, grid: Grid, schema: Schema) -> "Table":
        views = (View.of(grid, turned) for turned in (False, True))
        return max((cls(view, schema, *view.best_line(schema.count_in)) for view in views), key=lambda t: t.score)

    def continue_with(self, other: Grid) -> bool:
        """Take in a table that goes on after a page break with no header of its own."""
        lines, own = View.of(other, False).lines, self.view.lines
        positions = max(own.values(), key=len).keys()
        fits = all(
            line.keys() == positions and sum(map(is_numeric, line.values())) > len(line) / 2 for line in lines.values()
        )
        if fits and not self.view.turned:
            for index, (row, line) in enumerate(lines.items(), max(own) + 1):
                own[index], self._continued[index] = line, other.place(row)
        return fits and not self.view.turned

    def records(self) -> Iterator[Record]:
        lines, starts, has_data = self.view.lines, [self.start], False
        if sum(has_numbers(line) and not is_numbering(line) for line in lines.values()) > MAX_RECORDS:
            raise too_many(self.view.grid.budget.place)
        for index, line in ((index, line) for index, line in lines.items() if index > self.start):
            if not self._kinds.is_header(line):
                has_data = has_data or has_numbers(line)
            elif has_data and _texts(line) != _texts(lines[starts[-1]]):
                starts, has_data = [*starts, index], False
        for start, end in pairwise([*starts, max(lines) + 1]):
            yield from self._section(start, end)

    @cached_property
    def _kinds(self) -> Lines:
        return Lines(self.schema, self.view.lines[self.start])

    def _section(self, start: int, end: int) -> Iterator[Record]:
        """The records under one header."""
        lines, main = self.view.lines, self.view.lines[start]
        below = {index: line for index, line in lines.items() if start < index < end and not is_numbering(line)}
        for index in (at for at, line in lines.items() if start < at < end and at not in below and len(line) < 7):
            self.notices.append(f"{self.view.place(index)}: числа 1, 2, 3… приняты за номера граф; пропущено.")
        units = {index: line for index, line in below.items() if self._kinds.is_units(line)}
        below = {index: line for index, line in below.items() if index not in units}
        lower = next(iter(below.values()), {})
        above = [lines[index] for index in (start - 2, start - 1) if index in lines]
        stack = [line for line in above if not has_numbers(line)] + [main]
        while lower and self._kinds.continues_header(lower) and len(stack) < 6:
            stack.append(below.pop(next(iter(below))))
            lower = next(iter(below.values()), {})
        found = header.columns(stack, main, [self._aligned(main, *pair) for pair in units.items()], self.schema)
        data = self._data(below, found, stack)
        self._check_turned(found)
        for block in self._blocks(found, data):
            for index, line in data.items():
                if any(at in line and not is_blank(line[at]) for at, column in block.items() if column.field):
                    yield self._record(index, line, block, start)

    def _aligned(self, main: Line, index: int, units: Line) -> Line:
        """Pasted text has no blanks under the columns that have no unit."""
        if self.view.grid.parting is not Parting.SPACES or self.view.turned or len(units) == len(main):
            return units
        measured = [
            at
            for at, cell in main.items()
            if (named := self.schema.find(cell.text)) and named.field.measure is not PURE
        ]
        if len(measured) != len(units):
            raise self.view.place(index).error(f"неясно, к каким столбцам относятся единицы. {_CURES[Parting.SPACES]}")
        return dict(zip(measured, units.values(), strict=True))

    def _data(self, lines: dict[int, Line], found: dict[int, Column], stack: list[Line]) -> dict[int, Line]:
        fields = {at: column.field for at, column in found.items() if column.field}
        data, in_notes, repeats = {}, False, [_texts(line) for line in stack]
        for index, line in lines.items():
            if self._kinds.is_data(line, fields, in_notes):
                data[index], in_notes = line, False
            elif _texts(line) not in repeats and not all(map(is_blank, line.values())):
                in_notes = in_notes or starts_notes(line)
                self.notices.append(skipped_notice(Cell(first_text(line), self.view.place(index))))
        return data

    def _check_turned(self, found: dict[int, Column]) -> None:
        """Where variants run across, a row with a cell too many would shift all the variants after it."""
        grid = self.view.grid
        if self.view.turned and grid.parting is not Parting.SURE:
            widths = {row: grid.widths[row] for row, column in found.items() if column.field}
            for block in self._cut(found):
                rows = [row for row in block if row in widths]
                if odd := [row for row in rows if widths[row] != widths[rows[0]]]:
                    counts = f"ячеек здесь {widths[odd[0]]}, а в строке {rows[0] + 1} – {widths[rows[0]]}"
                    raise grid.place(odd[0]).error(f"{counts}. {_CURES[grid.parting]}")

    def _cut(self, found: dict[int, Column]) -> list[dict[int, Column]]:
        """A long table may be printed in parts that repeat all of its names."""
        named = [(at, column.field) for at, column in found.items() if column.field]
        size = len({field for _, field in named})
        if size < 2 or len(named) % size or any(a[1] is not b[1] for a, b in zip(named, named[size:], strict=False)):
            return [found]
        ends = [-1, *(at for at, _ in named[size - 1 : -1 : size]), max(found)]
        return [{at: column for at, column in found.items() if low < at <= high} for low, high in pairwise(ends)]

    def _blocks(self, found: dict[int, Column], data: dict[int, Line]) -> Iterator[dict[int, Column]]:
        filled = {at for line in data.values() for at, cell in line.items() if not bare_unit(cell)}
        found = {at: Column(Cell("", self.view.place(None, at))) for at in filled} | found
        for block in self._cut(dict(sorted(found.items()))):
            key = self.schema.key
            named = [at for at, column in block.items() if column.field]
            if (
                key
                and named
                and not any(column.field is key and self._numbers(at, data) for at, column in block.items())
            ):
                block = self._with_key(block, data)
            for at, column in block.items():
                if not column.field and at in filled:
                    self._ignore(column)
            yield block

    def _numbers(self, position: int, data: dict[int, Line]) -> bool:
        """Whether a column holds anything but its own name, merged over the numbers beside it."""
        return not data or any(position in line and not self.schema.find(line[position].text) for line in data.values())

    def _with_key(self, block: dict[int, Column], data: dict[int, Line]) -> dict[int, Column]:
        """Where no column is named for the variants' numbers, they stand just before the values."""
        key = self.schema.key
        if self.schema.owner and any(column.field is self.schema.owner for column in block.values()):
            return block  # a list of people is numbered for its own sake
        first = min((at for at, column in block.items() if column.field not in (None, key)), default=0)
        for at in reversed([at for at in block if at < first and not block[at].field]):
            texts = [line[at].text for line in data.values() if at in line]
            if key and texts and all(map(_NUMBERED.fullmatch, texts)):
                self.notices.append(f"{block[at].name.place}: номера вариантов взяты отсюда: {', '.join(texts[:3])}…")
                block = {position: column for position, column in block.items() if column.field is not key}
                return block | {at: Column(Cell(key.key, block[at].name.place), key)}
        return block

    def _ignore(self, column: Column) -> None:
        nearest = self.schema.nearest(column.name.text, 0.8) if column.name.text else None
        guess = f" Похожее имя: «{nearest.key}» ({nearest.title})." if nearest else ""
        what = quoted(column.name.text) if column.name.text else "без заголовка"
        self.notices.append(f"{column.name.place}: данные {what} в расчёте не используются.{guess}")

    def _record(self, index: int, line: Line, block: dict[int, Column], start: int) -> Record:
        entries: list[tuple[Cell, Node]] = []
        faults, grid, place = [], self.view.grid, self._continued.get(index) or self.view.place(index)
        if not self.view.turned and grid.parting is not Parting.SURE:
            own, wanted = (
                grid.widths[index],
                max(grid.widths[start], max(at for at, c in block.items() if c.name.text) + 1),
            )
            if own > wanted or (own < wanted and grid.parting is Parting.SPACES):
                faults.append(f"{place}: ячеек здесь {own}, а в заголовке {wanted}. {_CURES[grid.parting]}")
        for at, column in block.items():
            cell = line.get(at) or Cell("", self.view.place(index, at))
            if entries and entries[-1][0] == column.name and (not cell.text or cell is line.get(at - 1)):
                continue  # a header merged over two columns
            if column.field and not (at + 1 in block and block[at + 1].field) and (unit := bare_unit(line.get(at + 1))):
                cell = Cell(f"{cell.text} {unit}", cell.place, cell.stored) if cell.text else cell
            try:
                nested = column.field and column.field.nested and cell.text.startswith(("{", "[{"))
                entries.append((column.name, parse_yaml(cell.text, str(cell.place)) if nested else cell))
            except InputError as error:
                faults.append(str(error))
        return Record(tuple(entries), place, from_table=True, faults=tuple(faults))
