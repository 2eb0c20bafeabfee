"""From a document's grids and paragraphs to records, accounting for every cell and line."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.errors import InputError
from reportgen.inputs.formats.grid import Content, Grid, Paragraph
from reportgen.inputs.nodes import Cell, Contents, is_blank
from reportgen.inputs.tables import leftovers, notes
from reportgen.inputs.tables.amending import Amender
from reportgen.inputs.tables.choosing import choose
from reportgen.inputs.tables.digits import Digit, digit_in
from reportgen.inputs.tables.joining import Joined, join
from reportgen.inputs.tables.ledger import Ledger, Topic
from reportgen.inputs.tables.lines import has_numbers
from reportgen.inputs.tables.notes import Distance, Reach
from reportgen.inputs.tables.parts import Part, parts_of
from reportgen.inputs.tables.rows import Draft
from reportgen.inputs.tables.sections import Section, sections_of
from reportgen.inputs.values.fields import Field, Named, Schema

_SHORT_DOCUMENT = 8  # paragraphs: in a document of no more, all are about its table
_TRIED_FOR_CONTINUATION = 3  # the latest sections: a table split by columns has two


def find_parts(content: Content, schema: Schema) -> list[Part]:
    """A table that cannot be made out is refused only if it may be the one that we want."""
    sections: list[Section] = []
    refusals: list[tuple[int, InputError]] = []
    for grid in (grid for grid in content.grids if not grid.is_hidden):
        wide = [section for section in sections if len(section.fields) > 1][-_TRIED_FOR_CONTINUATION:]
        if not any(section.go_on_in(grid) for section in reversed(wide)):
            try:
                sections += sections_of(grid, schema)
            except InputError as error:
                refusals.append((max(map(schema.count_in, grid.rows.values())), error))
    most = max((len(section.fields) for section in sections), default=0)
    for names, refusal in refusals:
        if 2 * names > most or len(content.grids) == 1 or not sections:
            raise refusal
    return [part for section in sections for part in parts_of(section)]


def _inherit_units(parts: Sequence[Part]) -> None:
    """A header that is repeated after a break may leave out the lines of units that stood with it at first."""
    first: dict[tuple[str, Field | None], Named] = {}
    for column in (column for part in parts for column in part.columns.values()):
        if column.named and len(column.sources) > 1:
            first.setdefault((column.name.text, column.field), column.named)
        elif column.named:
            column.named = first.get((column.name.text, column.field), column.named)


def _digits_from_captions(content: Content, parts: Sequence[Part]) -> None:
    for part in parts:
        if part.digit or part.schema.owner or not part.identity or any(len(key) > 2 for key in part.all_keys):
            continue
        grid, start = part.section.grid, part.section.start
        titles = [cell for row in range(start - 1, start - 4, -1) for cell in grid.rows.get(row, {}).values()]
        captions = [*titles, *(paragraph.cell for paragraph in notes.paragraphs_before(content, grid))]
        digits = (digit_in(cell.text) for cell in captions if "цифр" in cell.text.casefold())
        digit = next(digits, None)
        if digit and (digit is Digit.LAST_TWO or len(part.all_keys) <= 10):
            part.digit = digit


class _Assembly:
    def __init__(self, content: Content, parts: Sequence[Part], schema: Schema) -> None:
        self.content, self.parts, self.schema = content, parts, schema
        self.ledger = Ledger(content.place)
        self.grids = list(dict.fromkeys(grid for part in parts for grid in self._grids_of(part)))
        self.joined: Joined = join(parts, schema, self.ledger)
        self.keys = {draft.key for draft in self.joined.drafts}
        columns = [column for part in parts for column in part.columns.values()]
        self.amender = Amender(self.joined.drafts, columns, self.ledger)

    @staticmethod
    def _grids_of(part: Part) -> list[Grid]:
        return [part.section.grid, *(row.grid for row in part.rows)]

    def _account_for_headers(self, part: Part) -> None:
        self.ledger.use(part.section.furniture)
        for row in part.section.doubtful:
            self.ledger.tell(Topic.UNDERSTOOD, row.place(), "числа 1, 2, 3… приняты за номера граф; пропущено.")
        for position, column in part.columns.items():
            if column.named and (position in part.filled or column.field in self.schema.required):
                self.ledger.use(column.sources)
                leftovers.tell_of_header(part, column, self.ledger)

    def _account_for_columns(self, part: Part, drafts_of: dict[int, list[Draft]]) -> None:
        """A remark in a row is for that row's variants. What stands apart, past an empty column, is left for later."""
        reach = max(position for position, column in part.columns.items() if column.field)
        while reach + 1 in part.filled:
            reach += 1
        for position, column in part.columns.items():
            if column.field or (position > reach and not part.section.turned and self._stands_apart(part, position)):
                continue
            for row in part.rows:
                cell = row.cells.get(position)
                for note in notes.notes_in(
                    [(cell, Distance.NEAR)] if cell and " " in cell.text else [], self.schema, self.keys
                ):
                    self.amender.take(replace(note, reach=Reach.SOME), drafts_of.get(id(row), []))
            leftovers.tell_of_column(part, position, self.ledger)

    def _stands_apart(self, part: Part, position: int) -> bool:
        return sum(position in row.cells for row in part.rows) < len(part.rows) or not part.columns[position].name.text

    def _unused_lines(self, grid: Grid) -> dict[int, list[Cell]]:
        lines = {
            row: self.ledger.unused(cell for _, cell in sorted(line.items())) for row, line in sorted(grid.rows.items())
        }
        return {row: cells for row, cells in lines.items() if not all(map(is_blank, cells))}

    def _data_rows(self, grid: Grid) -> list[range]:
        """For each part that runs down, the rows from its first line of data to its last."""
        indices = ([row.index for row in part.rows if row.grid is grid and not row.turned] for part in self.parts)
        return [range(own[0], own[-1]) for own in indices if own]

    def _account_for_lines(self, grid: Grid) -> None:
        lines, spans = self._unused_lines(grid), self._data_rows(grid)
        pieces = {}
        for row, cells in lines.items():
            is_inside = len(cells) == len(set(grid.rows[row].values())) and any(row in span for span in spans)
            pieces[row] = notes.as_sentence(cells), Distance.INSIDE if is_inside else Distance.NEAR
        understood = set()
        for note in notes.notes_in(list(pieces.values()), self.schema, self.keys):
            if self.amender.take(note):
                understood.add(note.place)
        first_data = min((span.start for span in spans), default=0)
        unread = {
            row: cells
            for row, cells in lines.items()
            if cells[0].place not in understood
            and (
                leftovers.holds_numbers(cells)
                or (row > first_data and pieces[row][1] is Distance.INSIDE and len(cells) > 1)
            )
        }
        leftovers.tell_of_lines(grid, unread, self.ledger)

    def _other_text(self) -> Iterator[tuple[Cell, Distance]]:
        near = notes.paragraphs_near(self.content, self.grids)
        is_short = sum(isinstance(block, Paragraph) for block in self.content.blocks) <= _SHORT_DOCUMENT
        for block in self.content.blocks:
            if isinstance(block, Paragraph):
                is_near = not block.attached and (block in near or is_short)
                yield block.cell, Distance.NEAR if is_near else Distance.FAR
            elif block not in self.grids and not block.is_hidden:
                distance = Distance.OTHER_SHEET if block.is_sheet else Distance.FAR
                for line in block.rows.values():
                    if not has_numbers(line):
                        yield from ((cell, distance) for cell in dict.fromkeys(line.values()))

    def contents(self) -> Contents:
        drafts_of: dict[int, list[Draft]] = {}
        for draft in self.joined.drafts:
            for row in draft.rows:
                drafts_of.setdefault(id(row), []).append(draft)
        for part in self.parts:
            self._account_for_headers(part)
            self._account_for_columns(part, drafts_of)
        for grid in self.grids:
            self._account_for_lines(grid)
            leftovers.tell_of_hidden(grid, self.ledger)
        for note in notes.notes_in(list(self._other_text()), self.schema, self.keys):
            self.amender.take(note)
        self.amender.close()
        leftovers.tell_of_skipped(self.content, self.ledger)
        leftovers.tell_of_tables([grid for grid in self.content.grids if grid not in self.grids], self.ledger)
        records = tuple(draft.record() for draft in self.joined.drafts)
        return Contents(records, (*self.content.notices, *self.ledger.notices()), self.joined.digits)


def assemble(content: Content, parts: Sequence[Part], schema: Schema) -> Contents:
    _digits_from_captions(content, parts)
    chosen = choose(parts)
    for part in chosen:
        part.refuse_uneven_rows()
    _inherit_units(chosen)
    return _Assembly(content, chosen, schema).contents()
