"""Stage 2: finding the tables. Each is a header with its lines of data, which may run down or across."""

from bisect import bisect_left
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, islice, pairwise

from reportgen.errors import InputError
from reportgen.inputs.formats.grid import Grid, Line, Parting, lines_of
from reportgen.inputs.nodes import MAX_RECORDS, Cell, Place, is_blank, too_many
from reportgen.inputs.tables import lines as kinds
from reportgen.inputs.tables.header import Column, Header
from reportgen.inputs.tables.outline import Outline
from reportgen.inputs.values.fields import Field, Named, Schema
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
_TRIED_FOR_CONTINUATION = 3  # the latest tables: a table split by columns has two
_BEFORE_THE_FIRST_COLUMN = -1


@dataclass(frozen=True, eq=False)
class Row:
    """A line of data, which is a column of a table that runs across."""

    cells: Line
    grid: Grid
    index: int
    turned: bool

    def has_value_at(self, position: int) -> bool:
        return position in self.cells and not is_blank(self.cells[position])

    def place(self, position: int | None = None) -> Place:
        return self.grid.place(position, self.index) if self.turned else self.grid.place(self.index, position)


@dataclass
class _ScanState:
    """What the scan has met since the last line of data.

    `in_doubt` after a break or another table's header: then a line is data only if it is full and has a new number.
    `foreign` are the columns of that other table, where it is narrower than ours.
    """

    in_doubt: bool = False
    in_notes: bool = False
    foreign: set[int] = field(default_factory=set)


@dataclass(eq=False)
class Table:
    """A header and its rows. `repeated` cells only repeat the header or number the columns «1 2 3 …»."""

    grid: Grid
    turned: bool
    start: int
    header: Header
    columns: dict[int, Column]
    rows: list[Row] = field(default_factory=list)
    repeated: list[Cell] = field(default_factory=list)
    doubtful_numbering: list[Row] = field(default_factory=list)  # short enough to be data
    _keys: set[str] = field(default_factory=set)  # of its rows so far
    _cell_starts: set[int] = field(default_factory=set)

    @property
    def top(self) -> int:
        """The row of its grid at which it starts."""
        return min(self.header.main) if self.turned else self.start - self.header.stack.index(self.header.main)

    def level_of(self, row: Row) -> int:
        """The row of the grid at which a line of data starts."""
        return self.top if self.turned else row.index

    @property
    def fields(self) -> dict[int, Field]:
        return {position: column.field for position, column in self.columns.items() if column.field}

    def _key(self, line: Line) -> str | None:
        identity = self.header.schema.owner or self.header.schema.key
        positions = (position for position, column in self.columns.items() if identity and column.field is identity)
        return next((variant_id(line[position].text) for position in positions if position in line), None)

    def _add(self, row: Row) -> None:
        self.rows.append(row)
        self._cell_starts |= _cell_starts(row.cells)
        if (key := self._key(row.cells)) is not None:
            self._keys.add(key)

    def take(self, lines: dict[int, Line], grid: Grid, after_a_break: bool = False) -> int:
        """Add those lines that are data, and count them."""
        rules, fields = kinds.LineKinds(self.header.schema, self.header.main), self.fields
        repeats = [kinds.texts_of(line) for line in self.header.stack]
        taken, state = 0, _ScanState(in_doubt=after_a_break)
        for index, line in lines.items():
            row = Row(line, grid, index, self.turned)
            if kinds.is_numbering(line, is_first=not taken):
                self.repeated += line.values()
                self.doubtful_numbering += [row] if len(line) < _SURELY_NUMBERING else []
            elif kinds.texts_of(line) in repeats or all(map(is_blank, line.values())):
                self.repeated += line.values()
                state.in_doubt = state.in_doubt and len(line) <= 2
            elif rules.starts_another_table(line):
                if after_a_break and not taken:
                    break
                foreign = set() if line.keys() >= fields.keys() else set(line)
                state = _ScanState(True, state.in_notes or kinds.starts_notes(line), foreign)
            elif self._is_data(line, rules, fields, state):
                self._add(row)
                taken, state = taken + 1, _ScanState()
            else:
                may_open_a_table = kinds.has_numbers(line) or rules.is_a_lone_name(line)
                state.in_notes = state.in_notes or kinds.starts_notes(line)
                state.in_doubt = state.in_doubt or (may_open_a_table and not self.turned)
        return taken

    def _is_data(self, line: Line, rules: kinds.LineKinds, fields: dict[int, Field], state: _ScanState) -> bool:
        if line.keys() <= state.foreign or not rules.is_data(line, fields, state.in_notes):
            return False
        return not state.in_doubt or (rules.fills_the_row(line, fields) and self._key(line) not in self._keys)

    def continue_in(self, grid: Grid) -> bool:
        """Add the rows of a grid that continues this table with no header, and return whether there were any."""
        schema = self.header.schema
        if self.turned or (grid.is_sheet and not schema.key):
            return False
        lines = lines_of(grid.rows, turned=False)
        if max(_most_names(lines, schema), _most_names(lines_of(lines, turned=True), schema)) > 1:
            return False
        own = sorted(self._cell_starts | _cell_starts(self.header.main))
        theirs = sorted({start for line in filter(kinds.has_numbers, lines.values()) for start in _cell_starts(line)})
        if len(theirs) == len(own):  # the same columns, though they may be shifted or ruled otherwise
            lines = _moved(lines, dict(zip(theirs, own, strict=True)))
        elif not set(theirs) < set(own) or grid.width != self.grid.width:
            return False
        return self.take(lines, grid, after_a_break=True) > 0


def _cell_starts(line: Line) -> set[int]:
    """A merged cell counts at its first position only."""
    return {position for position, cell in line.items() if line.get(position - 1) is not cell}


def _moved(lines: dict[int, Line], moves: dict[int, int]) -> dict[int, Line]:
    """The lines with each cell moved to its new column; a cell that has none is dropped."""
    moved = {index: {moves[old]: cell for old, cell in line.items() if old in moves} for index, line in lines.items()}
    return {index: line for index, line in moved.items() if line}


def _most_names(lines: dict[int, Line], schema: Schema) -> int:
    return max(map(schema.count_in, islice(lines.values(), _SEARCHED_LINES)), default=0)


def _header_lines(lines: dict[int, Line], schema: Schema, most: int) -> list[int]:
    """The main line of each header. One that repeats the header before it starts no new table."""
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
    """Put units under the measured columns, since pasted text has no blanks under the others."""
    meanings = {position: schema.find(cell.text) for position, cell in main.items()}
    measured = [position for position, named in meanings.items() if named and named.field.measure is not PURE]
    if len(measured) != len(units):
        raise grid.place(index).error(f"неясно, к каким столбцам относятся единицы. {CURES[Parting.SPACES]}")
    return dict(zip(measured, units.values(), strict=True))


def _is_banner(line: Line, main: Line) -> bool:
    """One cell across the whole table: a title or a note."""
    return len(kinds.distinct(line)) == 1 and len(line) >= len(main) - 1 > 2


def _take_units(below: dict[int, Line], main: Line, grid: Grid, turned: bool, schema: Schema) -> list[Line]:
    """Move the lines of units out of `below`."""
    rules, units = kinds.LineKinds(schema, main), []
    for index in [index for index, line in below.items() if rules.is_units(line)]:
        line = below.pop(index)
        is_misaligned = grid.parting is Parting.SPACES and not turned and len(line) != len(main)
        units.append(_aligned_units(grid, main, index, line, schema) if is_misaligned else line)
    return units


def _take_lower_header(below: dict[int, Line], main: Line, rules: kinds.LineKinds) -> list[Line]:
    """Move the header's lines that stand under its main one out of `below`."""
    lower = []
    for index, line in list(islice(below.items(), _TALLEST_HEADER)):
        if rules.continues_header(line):
            lower += [] if _is_banner(line, main) else [below.pop(index)]
        elif not kinds.is_numbering(line, is_first=True):
            break
    return lower


def _table(grid: Grid, turned: bool, lines: dict[int, Line], own: list[int], schema: Schema) -> Table:
    """Build the table from the lines whose numbers are `own`; the first is the header's main line."""
    start, main = own[0], lines[own[0]]
    rules = kinds.LineKinds(schema, main)
    above = [lines[index] for index in range(start - _LINES_ABOVE, start) if index in lines]
    upper = [line for line in above if rules.continues_header(line) and not _is_banner(line, main)]
    below = {index: lines[index] for index in own[1:]}
    units = _take_units(below, main, grid, turned, schema)
    header = Header([*upper, main, *_take_lower_header(below, main, rules)], main, units, schema)
    table = Table(grid, turned, start, header, header.columns())
    table.take(below, grid)
    return table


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


def _tables_in(grid: Grid, rows: dict[int, Line], schema: Schema) -> list[Table]:
    across = lines_of(rows, turned=True)
    turned = _most_names(across, schema) > _most_names(rows, schema) or _is_one_row_across(rows, schema)
    lines = lines_of(_without_lone_values(rows), turned=True) if turned else rows
    most = _most_names(lines, schema)
    if not most:
        return []
    if sum(kinds.has_numbers(line) and not kinds.is_numbering(line, False) for line in lines.values()) > MAX_RECORDS:
        raise too_many(grid.content.place)
    order = list(lines)
    starts = [bisect_left(order, index) for index in _header_lines(lines, schema, most)]
    return [_table(grid, turned, lines, order[start:end], schema) for start, end in pairwise([*starts, len(order)])]


def _is_one_row_across(lines: dict[int, Line], schema: Schema) -> bool:
    """A lone name with its number beside it rather than under it."""
    named = [line for line in islice(lines.values(), _SEARCHED_LINES) if schema.count_in(line)]
    return len(named) == 1 and schema.count_in(named[0]) == 1 and kinds.has_numbers(named[0])


def tables_of(grid: Grid, schema: Schema) -> list[Table]:
    bands = kinds.split_stacked_tables(lines_of(grid.rows, turned=False), schema)
    return [table for band in bands for table in _tables_in(grid, band, schema)]


def _continues_in(table: Table, grid: Grid, outline: Outline) -> bool:
    """Continue a table in a grid, unless that stands under a new caption. A class list may go on under any."""
    last = table.rows[-1] if table.rows else None
    end = outline.position(last.grid, table.level_of(last)) if last else outline.position(table.grid, table.top)
    if not table.header.schema.owner and outline.is_under_a_new_heading(grid, since=end):
        return False
    return table.continue_in(grid)


def _number_by_headings(tables: Sequence[Table], outline: Outline, key: Field) -> None:
    """Add a key column where each variant has a small table of its own, under the heading «Вариант 7»."""
    rows = [(table, row) for table in tables if len(table.fields) > 1 for row in table.rows]
    headings = [outline.variants.cell_over(outline.position(row.grid, table.level_of(row))) for table, row in rows]
    if len(set(map(id, filter(None, headings)))) < len(rows):
        return
    for (table, row), heading in zip(rows, filter(None, headings), strict=True):
        row.cells[_BEFORE_THE_FIRST_COLUMN] = heading
        table.columns[_BEFORE_THE_FIRST_COLUMN] = Column(heading, Named(key))


def find_tables(outline: Outline, schema: Schema) -> list[Table]:
    """The tables of all grids. An unreadable one is refused only if it may be the one that we want."""
    grids = outline.content.grids
    tables: list[Table] = []
    latest: deque[Table] = deque(maxlen=_TRIED_FOR_CONTINUATION)
    refusals: list[tuple[int, InputError]] = []
    for grid in grids:
        if grid.is_hidden or any(_continues_in(table, grid, outline) for table in reversed(latest)):
            continue
        try:
            own = tables_of(grid, schema)
        except InputError as error:
            refusals.append((max(map(schema.count_in, grid.rows.values())), error))
        else:
            tables += own
            latest += (table for table in own if len(table.fields) > 1)
    most = max((len(table.fields) for table in tables), default=0)
    for names, refusal in refusals:
        if 2 * names > most or len(grids) == 1 or not tables:
            raise refusal
    if schema.key and not schema.owner and all(schema.key not in table.fields.values() for table in tables):
        _number_by_headings(tables, outline, schema.key)
    return tables
