"""Stage 3: cutting the tables into parts, and selecting those that make up the table of variants.

A guide also has handbook tables, worked examples and the tables of other problems.
"""

import re
import string
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from reportgen.inputs.formats.grid import Parting
from reportgen.inputs.nodes import Cell, Place
from reportgen.inputs.tables.finding import CURES, Row, Table, find_tables
from reportgen.inputs.tables.header import Column, Digit, closing_unit, digit_in, digits_of_tables
from reportgen.inputs.tables.lines import bare_unit, is_numeric
from reportgen.inputs.tables.outline import Outline
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.units import TEMPERATURE, is_unit
from reportgen.inputs.values.variant_numbers import listed_numbers, variant_id

_NUMBERED = re.compile(r"(?:вариант|вар\.?)?\s*№?\s*\d\S{0,8}", re.IGNORECASE)
_EXAMPLE = re.compile(r"\W*(?:(?:на)?пример|образец|example|sample)(?![^\W\d])", re.IGNORECASE)
Columns = dict[int, Column]
_COMMON = re.compile(r"общие|исходные|вариант", re.IGNORECASE)
_ALIKE = 0.7  # of a part's names: one that shows more of them goes on with it
_MOSTLY = 0.5  # of a part's columns: where we know fewer, it is about something else


def _holds_a_value(row: Row, position: int) -> bool:
    return row.has_value_at(position) and not bare_unit(row.cells[position])


@dataclass(eq=False)
class Part:
    """A run of a table's columns with at most one key column. It may stand under a `problem` or an `appendix`."""

    table: Table
    columns: Columns
    digit: Digit | None = None
    problem: str | None = None
    appendix: Cell | None = None

    @property
    def schema(self) -> Schema:
        return self.table.header.schema

    @property
    def place(self) -> Place:
        return self.table.grid.place()

    def positions_of(self, field: Field | None) -> list[int]:
        return [position for position, column in self.columns.items() if field and column.field is field]

    @cached_property
    def _filled_rows(self) -> list[Row]:
        named = [position for position, column in self.columns.items() if column.field]
        return [row for row in self.table.rows if any(map(row.has_value_at, named))]

    @cached_property
    def examples(self) -> set[Row]:
        """The rows that only show how to fill in the others."""
        examples = {row for row in self._filled_rows if _EXAMPLE.match(self._identity_text(row))}
        return examples if len(examples) < len(self._filled_rows) else set()

    @cached_property
    def rows(self) -> list[Row]:
        """Those that have something in this part's columns, and are no examples."""
        return [row for row in self._filled_rows if row not in self.examples]

    @property
    def names(self) -> list[Named]:
        return [named for column in self.columns.values() for named in column.names]

    @cached_property
    def fields(self) -> frozenset[Field]:
        return frozenset(named.field for named in self.names)

    @cached_property
    def values(self) -> frozenset[Field]:
        """Its fields that take part in the calculation."""
        return frozenset(field for field in self.fields if not field.descriptive and field is not self.schema.key)

    @cached_property
    def filled(self) -> set[int]:
        """The positions that hold anything but a unit."""
        return {position for position in self.columns if any(_holds_a_value(row, position) for row in self.rows)}

    def _columns_of_numbers(self) -> list[Column]:
        """The columns that hold numbers, but for the key."""

        def has_numbers(position: int) -> bool:
            return any(position in row.cells and is_numeric(row.cells[position]) for row in self.rows)

        columns = (column for position, column in self.columns.items() if has_numbers(position))
        return [column for column in columns if not column.field or column.field is not self.schema.key]

    @property
    def known_share(self) -> float:
        """Of its columns of numbers, those whose names we know."""
        columns = self._columns_of_numbers()
        return sum(bool(column.field) for column in columns) / len(columns) if columns else 1.0

    @property
    def has_foreign_measures(self) -> bool:
        """Whether it has lengths, flows or the like under names that we do not know."""
        return any(
            not column.field and is_unit(closing_unit(column.name.text)) for column in self._columns_of_numbers()
        )

    @property
    def may_have_namesakes(self) -> bool:
        """Whether it has a bare letter, such as t, among names that we do not know."""
        named = ((column.named, column.name.text) for column in self.columns.values() if column.named)
        return any(meaning.may_be_a_namesake(text) for meaning, text in named) and self.known_share < 1

    @cached_property
    def is_numbered_by_name(self) -> bool:
        """Whether it names its variants, and does not only count its rows."""
        return not all(self.columns[position].counts_rows for position in self.identity)

    @cached_property
    def identity(self) -> list[int]:
        """The positions of what tells one row from another: a student's name, or else a variant's number."""
        return self.positions_of(self.schema.owner or self.schema.key)

    def _identity_text(self, row: Row) -> str:
        cells = dict.fromkeys(row.cells[position] for position in self.identity if position in row.cells)
        return (" " if self.schema.owner else "; ").join(cell.text for cell in cells)

    @cached_property
    def keys(self) -> dict[Row, list[str]]:
        """A cell such as «7, 17» stands for several variants, unless reading the column so would repeat one."""
        texts = {row: self._identity_text(row) for row in self.rows}
        single = {row: [variant_id(text)] for row, text in texts.items()}
        if self.schema.owner:
            return single
        several = {row: listed_numbers(text) or single[row] for row, text in texts.items()}
        expanded = [key for row, keys in several.items() if len(keys) > 1 for key in keys]
        return several if len(set(expanded)) == len(expanded) else single

    @cached_property
    def all_keys(self) -> set[str]:
        return {key for keys in self.keys.values() for key in keys}

    def width_fault(self, row: Row) -> str | None:
        """The fault of a text row that has a cell too many or too few, so that its values are shifted."""
        grid = row.grid
        if row.turned or grid.parting is Parting.SURE:
            return None
        last_named = max(position for position, column in self.columns.items() if column.name.text)
        own, wanted = grid.widths[row.index], max(grid.widths[self.table.start], last_named + 1)
        if own > wanted or (own < wanted and grid.parting is Parting.SPACES):
            return f"{row.place()}: ячеек здесь {own}, а в заголовке {wanted}. {CURES[grid.parting]}"
        return None

    def refuse_uneven_rows(self) -> None:
        """Refuse a table that runs across if a row has a cell too many, which shifts all the variants after it."""
        grid = self.table.grid
        if not self.table.turned or grid.parting is Parting.SURE:
            return
        first, *others = (position for position, column in self.columns.items() if column.field)
        for row in others:
            if grid.widths[row] != grid.widths[first]:
                counts = f"ячеек здесь {grid.widths[row]}, а в строке {first + 1} – {grid.widths[first]}"
                raise grid.place(row).error(f"{counts}. {CURES[grid.parting]}")


def _ends_of_repeats(columns: Columns) -> list[int] | None:
    """A long table may be printed in parts that repeat all of its names. These are the last positions of each."""
    positions = [position for position, column in columns.items() if column.field]
    fields = [columns[position].field for position in positions]
    size = len(set(fields))
    if size < 2 or len(fields) == size or len(fields) % size or fields[size:] != fields[:-size]:
        return None
    return positions[size - 1 : -1 : size]


def _ends_before_keys(columns: Columns, key: Field | None) -> list[int]:
    """The last position of each part, where a new one starts at each further key column."""
    ends, has_key, has_values = [], False, False
    for position, column in columns.items():
        if column.field and column.field is key and has_key and has_values:
            ends.append(position - 1)
            has_values = False
        has_key = has_key or (column.field is key and key is not None)
        has_values = has_values or (has_key and column.field not in (None, key))
    return ends


def _has_numbers_under(position: int, table: Table) -> bool:
    """A key's name may be merged down beside the numbers, rather than stand over them."""
    cells = (row.cells[position] for row in table.rows if position in row.cells)
    return any(not table.header.schema.find_exactly(cell.text) for cell in cells)


def _column_of_numbers(positions: list[int], rows: list[Row]) -> int | None:
    """The last of these columns that could number the rows; one with no repeats is preferred."""
    candidates = []
    for position in positions:
        texts = [row.cells[position].text for row in rows if position in row.cells]
        if texts and all(_NUMBERED.fullmatch(text) or listed_numbers(text) for text in texts):
            candidates.append((len(set(texts)) == len(texts), position))
    return max(candidates)[1] if candidates else None


def _with_key(columns: Columns, table: Table) -> Columns:
    """Where no column is named for the variants' numbers, they stand just before the values."""
    key, owner = table.header.schema.key, table.header.schema.owner
    if key is None or any(column.field and column.field is owner for column in columns.values()):
        return columns  # a list of people is numbered for its own sake
    if any(column.field is key and _has_numbers_under(position, table) for position, column in columns.items()):
        return columns
    first = min((position for position, column in columns.items() if column.field not in (None, key)), default=0)
    unnamed = [position for position, column in columns.items() if position < first and not column.field]
    chosen = _column_of_numbers(unnamed, table.rows)
    if chosen is None:
        return columns
    name = columns[chosen].name
    kept = {at: replace(column, named=None) if column.field is key else column for at, column in columns.items()}
    return kept | {chosen: Column(name, Named(key, guessed=True), [name], counts_rows=True, digit=columns[first].digit)}


def _by_digits(table: Table, columns: Columns) -> Iterator[Part]:
    """Columns that go by different digits are parts of their own, which share the column of digits."""
    key = table.header.schema.key
    values = (column for column in columns.values() if column.field not in (None, key))
    digits = list(dict.fromkeys(column.digit for column in values)) or [None]

    def belongs(column: Column, digit: Digit | None) -> bool:
        if column.field is None:
            return digit is digits[0]
        return column.field is key or column.digit is digit

    for digit in digits:
        yield Part(table, {position: column for position, column in columns.items() if belongs(column, digit)}, digit)


def parts_of(table: Table) -> Iterator[Part]:
    schema = table.header.schema
    positions = {position for row in table.rows for position in row.cells} - set(table.columns)
    place = Row({}, table.grid, table.start, table.turned).place
    unnamed = {position: Column(Cell("", place(position))) for position in positions}
    columns = dict(sorted((unnamed | table.columns).items()))
    ends = _ends_of_repeats(columns) or _ends_before_keys(columns, None if schema.owner else schema.key)
    for _, positions_in_block in groupby(columns, lambda position: bisect_left(ends, position)):
        block = {position: columns[position] for position in positions_in_block}
        if any(column.field for column in block.values()):
            yield from (part for part in _by_digits(table, _with_key(block, table)) if part.rows)


def _digit_by_text(part: Part, outline: Outline, by_table: dict[str, Digit]) -> Digit | None:
    """The digit that chooses a part's rows, from the lines over it or a sentence that names its table."""
    table = part.table
    level = min(part.identity) if table.turned else table.start
    lines = (cell.text for _, cell in outline.lines_over(table.grid, level))
    nearest = next((digit_in(text) for text in lines if re.search("цифр", text, re.IGNORECASE)), None)
    digit = by_table.get(outline.captions.number_over(outline.position(table.grid, level)) or "") or nearest
    return digit if digit is Digit.LAST_TWO or len(part.all_keys) <= len(string.digits) else None


def find_parts(outline: Outline, schema: Schema) -> list[Part]:
    """The parts of all the tables, each with the problem, the appendix and the digit that it stands under."""
    parts = [part for table in find_tables(outline, schema) for part in parts_of(table)]
    by_table = digits_of_tables(cell.text for _, cell in outline.lone_lines)
    for part in parts:
        position = outline.position(part.table.grid, part.table.top)
        part.problem, part.appendix = outline.problems.number_over(position), outline.appendices.cell_over(position)
        has_short_numbers = part.identity and all(len(key) <= 2 for key in part.all_keys)
        if has_short_numbers and not part.digit and not schema.owner:
            part.digit = _digit_by_text(part, outline, by_table)
    return parts


def _rank(part: Part) -> tuple[int, int, bool]:
    return len(part.fields & part.schema.required), len(part.fields), bool(part.identity)


def is_common(part: Part) -> bool:
    """Whether it is one set of values with no number of its own."""
    return not part.identity and len(part.rows) == 1


def _continues(part: Part, other: Part) -> bool:
    """Whether a part has the other's columns for more rows. A lone row with no number is a worked example."""
    is_example = is_common(part) and bool(other.identity)
    shared = part.fields & other.fields
    shares_values = bool(shared & other.values) or not other.values
    return len(shared) > _ALIKE * len(other.fields) and shares_values and not is_example


def row_for_row_with(part: Part, chosen: Sequence[Part]) -> Part | None:
    """The numbered part whose rows an unnumbered one goes on with, in more columns."""
    earlier = (other for other in reversed(chosen) if other.identity and not other.values & part.values)
    return next((other for other in earlier if len(other.rows) == len(part.rows) > 1), None)


def _is_of_another_problem(part: Part, main: Part) -> bool:
    """Whether a part stands under another problem's heading, or gives the variants sizes that are not ours."""
    has_other_sizes = bool(part.identity) and part.has_foreign_measures
    return part.problem != main.problem or has_other_sizes or part.may_have_namesakes


def _is_a_handbook_table(part: Part) -> bool:
    """Water's properties by its temperature, which may have just as many rows as there are variants."""
    has_temperature = any(field.measure is TEMPERATURE for field in part.values)
    return has_temperature and len(part.values) > 1 and len(part.rows) > 1 and not part.is_numbered_by_name


def _is_in_another_appendix(part: Part, main: Part) -> bool:
    """Whether a part stands in another appendix, whose heading does not call its values common."""
    return part.appendix is not None and part.appendix != main.appendix and not _COMMON.search(part.appendix.text)


def _adds_columns(part: Part, chosen: Sequence[Part], covered: set[Field]) -> bool:
    new, repeated = part.values - covered, part.values & covered
    is_needed = bool(new & part.schema.required)
    if not new or len(repeated) > len(new) or (repeated and not is_needed):
        return False
    if not is_needed and (_is_of_another_problem(part, chosen[0]) or _is_a_handbook_table(part)):
        return False
    if is_common(part):
        looks_like_ours = part.table.grid.is_sheet or part.known_share >= _MOSTLY
        return is_needed or (looks_like_ours and not _is_in_another_appendix(part, chosen[0]))
    if not part.identity:
        return (is_needed or part.known_share == 1) and row_for_row_with(part, chosen) is not None
    if is_needed:
        return True
    keys = {key for other in chosen for key in other.all_keys}
    same_variants = bool(part.all_keys & keys) if part.is_numbered_by_name else part.all_keys == keys
    return part.known_share >= _MOSTLY and same_variants


def _is_a_class_list(part: Part, chosen: Sequence[Part]) -> bool:
    """Students with answers; or with their variants, where the answers came without."""
    schema = part.schema
    if schema.owner not in part.fields:
        return False
    return bool(part.values) or (schema.key in part.fields and all(schema.key not in other.fields for other in chosen))


def choose(parts: Sequence[Part]) -> list[Part]:
    """The best part and those that add rows or columns to it, in the document's order."""
    ranked = sorted(parts, key=_rank, reverse=True)
    chosen, covered = ranked[:1], set(ranked[0].values)
    shapes = {ranked[0].fields: ranked[0]}  # one chosen part for each set of columns
    for part in ranked[1:]:
        continues = any(_continues(part, other) for other in shapes.values())
        if continues or _is_a_class_list(part, chosen) or _adds_columns(part, chosen, covered):
            chosen.append(part)
            covered |= part.values
            shapes.setdefault(part.fields, part)
    return list(filter(set(chosen).__contains__, parts))
