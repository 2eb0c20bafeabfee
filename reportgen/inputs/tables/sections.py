"""Finding the sections of a grid: each a header with the lines of data under it, whichever way it runs."""

from dataclasses import dataclass, field
from itertools import groupby, islice, pairwise

from reportgen.inputs.formats.grid import Grid, Line, Parting, lines_of
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Place, is_blank, too_many
from reportgen.inputs.tables import lines as kinds
from reportgen.inputs.tables.bands import bands_of
from reportgen.inputs.tables.header import Column, Header
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.units import PURE
from reportgen.inputs.values.variant_numbers import variant_id

CURES = {
    Parting.COMMAS: "Заголовок пишите в одну строку; при дробях с запятой разделяйте значения точкой с запятой.",
    Parting.SPACES: "Заголовок пишите в одну строку, не ставьте пробелов внутри чисел, а пустое заменяйте прочерком.",
}
_SEARCHED_LINES = 200  # from the top, in which the best header is looked for
_LINES_ABOVE = 2  # the names, that may still belong to the header
_TALLEST_HEADER = 6
_SURELY_NUMBERING = 7  # columns; a shorter «1 2 3 4» may be data, so the user is told


@dataclass(frozen=True, eq=False)
class Row:
    """A line of data, which is a column of a table that runs across."""

    cells: Line
    grid: Grid
    index: int
    turned: bool

    def place(self, position: int | None = None) -> Place:
        return self.grid.place(position, self.index) if self.turned else self.grid.place(self.index, position)


@dataclass(eq=False)
class Section:
    """`furniture` is what only repeats the header or numbers its columns. `doubtful` numbering might be data."""

    grid: Grid
    turned: bool
    start: int
    header: Header
    columns: dict[int, Column]
    rows: list[Row] = field(default_factory=list)
    furniture: list[Cell] = field(default_factory=list)
    doubtful: list[Row] = field(default_factory=list)

    @property
    def fields(self) -> dict[int, Field]:
        return {position: column.field for position, column in self.columns.items() if column.field}

    def _key(self, line: Line) -> str | None:
        schema = self.header.schema
        positions = (position for position, field in self.fields.items() if field is (schema.owner or schema.key))
        return next((variant_id(line[position].text) for position in positions if position in line), None)

    def take(self, lines: dict[int, Line], grid: Grid, after_a_break: bool = False) -> int:
        """Add those lines that are data, and count them.

        After a break, or the head of another table, a line must fill the row and have a number of its own.
        """
        rules, fields = kinds.Rules(self.header.schema, self.header.main), self.fields
        repeats = [kinds.texts_of(line) for line in self.header.stack]
        keys = {self._key(row.cells) for row in self.rows} if after_a_break else set()
        before, in_notes, in_doubt = len(self.rows), False, after_a_break
        foreign: set[int] = set()  # the columns of another table, where it is narrower than ours
        for index, line in lines.items():
            row = Row(line, grid, index, self.turned)
            if kinds.is_numbering(line, is_first=len(self.rows) == before):
                self.furniture += line.values()
                self.doubtful += [row] if len(line) < _SURELY_NUMBERING else []
            elif kinds.texts_of(line) in repeats or all(map(is_blank, line.values())):
                self.furniture += line.values()
                in_doubt = False if len(line) > 2 else in_doubt
            elif rules.starts_another_table(line):
                if after_a_break and len(self.rows) == before:
                    break
                foreign = set() if line.keys() >= fields.keys() else set(line)
                in_doubt, in_notes = True, in_notes or kinds.starts_notes(line)
            elif not line.keys() <= foreign and self._is_data(
                rules, line, fields, in_notes, keys if in_doubt else None
            ):
                self.rows.append(row)
                keys.add(self._key(line))
                in_notes, in_doubt, foreign = False, False, set()
            else:
                in_notes = in_notes or kinds.starts_notes(line)
                in_doubt = in_doubt or (kinds.has_numbers(line) and not self.turned)
        return len(self.rows) - before

    def _is_data(
        self, rules: kinds.Rules, line: Line, fields: dict[int, Field], in_notes: bool, taken: set[str | None] | None
    ) -> bool:
        """`taken` are the numbers of the rows so far, where there is doubt that the table goes on."""
        if not rules.is_data(line, fields, in_notes):
            return False
        key = self._key(line)
        return taken is None or (rules.fills_the_row(line, fields) and (key is None or key not in taken))

    def go_on_in(self, grid: Grid) -> bool:
        """Take in a table that goes on, with no header of its own, after a page break or on the next sheet."""
        schema = self.header.schema
        if self.turned or (grid.is_sheet and not schema.key):
            return False
        lines = lines_of(grid.rows, turned=False)
        if max(_most_names(lines, schema), _most_names(lines_of(lines, turned=True), schema)) > 1:
            return False
        own = _first_positions([row.cells for row in self.rows] + [self.header.main])
        theirs = _first_positions([line for line in lines.values() if kinds.has_numbers(line)])
        if len(theirs) == len(own):  # the same columns, though they may be shifted or ruled otherwise
            moved = dict(zip(theirs, own, strict=True))
            lines = {
                index: shifted
                for index, line in lines.items()
                if (shifted := {moved[position]: cell for position, cell in line.items() if position in moved})
            }
        elif not set(theirs) < set(own) or grid.width != self.grid.width:
            return False
        return self.take(lines, grid, after_a_break=True) > 0


def _first_positions(lines: list[Line]) -> list[int]:
    """The positions at which some cell starts."""
    return sorted({at for line in lines for at, cell in line.items() if line.get(at - 1) is not cell})


def _most_names(lines: dict[int, Line], schema: Schema) -> int:
    return max(map(schema.count_in, islice(lines.values(), _SEARCHED_LINES)), default=0)


def _header_lines(lines: dict[int, Line], schema: Schema, most: int) -> list[int]:
    """The main line of each header. One that repeats the header before it starts no new section."""
    starts: list[int] = []
    has_data = True
    for index, line in lines.items():
        names = schema.count_in(line)
        if not (kinds.is_header(line, schema, most) or (names == most and not starts)):
            has_data = has_data or kinds.has_numbers(line)
        elif has_data:
            starts.append(index)
            has_data = False
        elif names > schema.count_in(lines[starts[-1]]):
            starts[-1] = index
    return [next(run) for _, run in groupby(starts, lambda index: kinds.texts_of(lines[index]))]


def _aligned_units(grid: Grid, main: Line, index: int, units: Line, schema: Schema) -> Line:
    """Pasted text has no blanks under the columns that have no unit."""
    meanings = {position: schema.find(cell.text) for position, cell in main.items()}
    measured = [position for position, named in meanings.items() if named and named.field.measure is not PURE]
    if len(measured) != len(units):
        raise grid.place(index).error(f"неясно, к каким столбцам относятся единицы. {CURES[Parting.SPACES]}")
    return dict(zip(measured, units.values(), strict=True))


def _is_banner(line: Line, main: Line) -> bool:
    """One cell across the whole table: a title or a note."""
    return len(kinds.distinct(line)) == 1 and len(line) >= len(main) - 1 > 2


def _section(grid: Grid, turned: bool, lines: dict[int, Line], span: range, schema: Schema) -> Section:
    main = lines[span.start]
    rules = kinds.Rules(schema, main)
    below = {index: line for index, line in lines.items() if span.start < index < span.stop}
    units = {index: below.pop(index) for index, line in list(below.items()) if rules.is_units(line)}
    if grid.parting is Parting.SPACES and not turned:
        for index, line in units.items():
            units[index] = line if len(line) == len(main) else _aligned_units(grid, main, index, line, schema)
    above = [lines[index] for index in range(span.start - _LINES_ABOVE, span.start) if index in lines]
    stack = [line for line in above if rules.continues_header(line) and not _is_banner(line, main)] + [main]
    for index, line in list(islice(below.items(), _TALLEST_HEADER)):
        if not rules.continues_header(line) and not kinds.is_numbering(line, is_first=True):
            break
        if not kinds.has_numbers(line) or rules.continues_header(line):
            stack += [] if _is_banner(line, main) else [below.pop(index)]
    header = Header(stack, main, list(units.values()), schema)
    section = Section(grid, turned, span.start, header, header.columns())
    section.take(below, grid)
    return section


def _without_lone_values(rows: dict[int, Line]) -> dict[int, Line]:
    """For a table that runs across: without the rows such as «ρ | 850» that stand apart from it, or above it."""

    def numbers_in(row: int) -> int:
        return sum(map(kinds.is_numeric, rows[row].values()))

    full = [row for row in sorted(rows) if numbers_in(row) > 1]
    if len(full) < 2:
        return rows
    last = full[-1]
    while last + 1 in rows and (numbers_in(last + 1) or len(kinds.distinct(rows[last + 1])) > 1):
        last += 1
    return {row: line for row, line in rows.items() if full[0] <= row <= last or numbers_in(row) != 1}


def _sections_in(grid: Grid, rows: dict[int, Line], schema: Schema) -> list[Section]:
    across = lines_of(rows, turned=True)
    turned = _most_names(across, schema) > _most_names(rows, schema) or _is_one_row_across(rows, schema)
    lines = lines_of(_without_lone_values(rows), turned=True) if turned else rows
    most = _most_names(lines, schema)
    if not most:
        return []
    if sum(kinds.has_numbers(line) and not kinds.is_numbering(line, False) for line in lines.values()) > MAX_RECORDS:
        raise too_many(grid.content.place)
    spans = pairwise([*_header_lines(lines, schema, most), max(lines) + 1])
    return [_section(grid, turned, lines, range(*span), schema) for span in spans]


def _is_one_row_across(lines: dict[int, Line], schema: Schema) -> bool:
    """A lone name with its number beside it rather than under it."""
    named = [line for line in islice(lines.values(), _SEARCHED_LINES) if schema.count_in(line)]
    return len(named) == 1 and schema.count_in(named[0]) == 1 and kinds.has_numbers(named[0])


def sections_of(grid: Grid, schema: Schema) -> list[Section]:
    bands = bands_of(lines_of(grid.rows, turned=False), schema)
    return [section for band in bands for section in _sections_in(grid, band, schema)]
