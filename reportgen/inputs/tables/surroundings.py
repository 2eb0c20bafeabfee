"""The text in and around a table, with what its place says of it: how near it is, and whose it is."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from reportgen.inputs.formats.grid import Grid, Paragraph
from reportgen.inputs.nodes import Cell
from reportgen.inputs.tables.lines import distinct, has_numbers, is_numeric
from reportgen.inputs.tables.notes import Distance, Piece
from reportgen.inputs.tables.outline import Outline, Position, caption_number
from reportgen.inputs.tables.parts import Part
from reportgen.inputs.tables.rows import Draft
from reportgen.inputs.tables.sections import Row, Section
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.names import mark_before, mark_on
from reportgen.inputs.values.statements import named_by_symbols, statements

_SHORT_DOCUMENT = 8  # paragraphs: in a document of no more, all are about its table
_LONGEST_LIST = 30  # rows of names with their values
_WIDEST_GAP = 100  # rows between two of one table
_SHORT_REMARK = 2  # words: «увеличить» in a row needs no more to be about its flow
_NO_HEADING = re.compile(r"^(?:примеч|\*)|\.$", re.IGNORECASE)


def as_sentence(cells: Sequence[Cell]) -> Cell:
    """Cells such as «ρ, кг/м³ | 850», as one would read them out."""
    text = cells[0].text
    for cell in cells[1:]:
        is_value = is_numeric(cell) and not text.endswith(("=", ":"))
        text += f" = {cell.text}" if is_value else f" {cell.text}"
    return Cell(text, cells[0].place)


def lists_common_values(grid: Grid, schema: Schema, tabulated: set[Field]) -> bool:
    """Whether a table is a few names, each with one value, and gives only what our table does not."""
    if grid.is_hidden or len(grid.rows) > _LONGEST_LIST:
        return False
    rows = [distinct(dict(sorted(line.items()))) for line in grid.rows.values()]
    if any(sum(map(is_numeric, cells[1:])) > 1 for cells in rows):
        return False
    valued = (cells for cells in rows if any(map(is_numeric, cells[1:])))
    given = [each.named.field for cells in valued for each in statements(as_sentence(cells).text, schema) if each.value]
    return bool(given) and len(set(given)) == len(given) and not tabulated & set(given)


@dataclass
class _Target:
    """What bears the mark of a note. A mark in the header is for every variant."""

    drafts: list[Draft] = field(default_factory=list)
    fields: dict[Field, None] = field(default_factory=dict)
    in_header: bool = False


class Surroundings:
    def __init__(self, outline: Outline, parts: Sequence[Part], drafts: Sequence[Draft]) -> None:
        self.outline, self._count = outline, len(drafts)
        self._drafts_of: dict[Row, list[Draft]] = {}
        for draft in drafts:
            for row in draft.rows:
                self._drafts_of.setdefault(row, []).append(draft)
        paragraphs = (block for block in outline.content.blocks if isinstance(block, Paragraph))
        self._anchors = {paragraph.anchor for paragraph in paragraphs if paragraph.anchor}
        self._marked: dict[str | Cell, _Target] = {}
        self._under_caption: dict[str | None, list[Row]] = {}
        self._under_heading: dict[Position, list[Row]] = {}
        self._between_rows: set[Position] = set()
        for part in parts:
            self._note_marks(part)
            self._note_places(part, is_first=part.section is parts[0].section)

    def _drafts(self, rows: Iterable[Row]) -> list[Draft]:
        return list(dict.fromkeys(draft for row in rows for draft in self._drafts_of.get(row, ())))

    def _targets(self, cell: Cell, column_field: Field | None) -> Iterator[_Target]:
        """A typed mark is known by its sign, and a footnote's by the cell itself."""
        typed = "" if cell.text.isdecimal() else mark_on(cell.text)
        marks: list[str | Cell] = [typed] if typed else []
        if self._anchors and cell in self._anchors:
            marks.append(cell)
        for mark in marks:
            target = self._marked.setdefault(mark, _Target())
            if column_field and column_field.measure.units:
                target.fields[column_field] = None
            yield target

    def _note_marks(self, part: Part) -> None:
        for position, column in part.columns.items():
            for cell in (line[position] for line in part.section.header.stack if position in line):
                for target in self._targets(cell, column.field):
                    target.in_header = True
            for row in (row for row in part.rows if position in row.cells):
                for target in self._targets(row.cells[position], column.field):
                    target.drafts += self._drafts_of.get(row, ())

    def _note_places(self, part: Part, is_first: bool) -> None:
        section, previous = part.section, None
        for row in part.rows:
            position = self.outline.position(row.grid, section.level_of(row))
            self._under_caption.setdefault(self.outline.captions.number_over(position), []).append(row)
            if previous and previous.grid is row.grid and not row.turned:
                between = filter(row.grid.rows.__contains__, range(previous.index + 1, row.index)[-_WIDEST_GAP:])
                self._between_rows.update(self.outline.position(row.grid, index) for index in between)
            previous = row
        if not is_first:
            for position in self._headings_of(section):
                self._under_heading.setdefault(position, []).extend(part.rows)

    def _headings_of(self, section: Section) -> list[Position]:
        """The line just above a header, and the header's own upper lines."""
        above = [position for position, _ in self.outline.lines_over(section.grid, section.top)]
        upper = () if section.turned else range(section.top, section.start)
        return [*above[:1], *(self.outline.position(section.grid, row) for row in upper)]

    def _piece_under_mark(self, cell: Cell, target: _Target) -> Piece:
        return Piece(cell, Distance.NEAR, None if target.in_header else target.drafts, tuple(target.fields))

    def _piece(self, cell: Cell, position: Position, distance: Distance) -> Piece:
        """A note is for what bears its mark; a caption, or a heading over a later piece, for the rows under it."""
        if distance is not Distance.FAR and (target := self._marked.get(mark_before(cell.text))):
            return self._piece_under_mark(cell, target)
        if number := caption_number(cell.text):
            drafts = self._drafts(self._under_caption.get(number, ()))
            distance = Distance.NEAR if drafts else Distance.FAR
        else:
            drafts = [] if _NO_HEADING.search(cell.text) else self._drafts(self._under_heading.get(position, ()))
        return Piece(cell, distance, drafts if 0 < len(drafts) < self._count else None)

    def remarks_in(self, part: Part, position: int) -> Iterator[Piece]:
        """A remark in a column that we do not read is for the variants of its row."""
        rows_by_text: dict[str, list[Row]] = {}
        for row in part.rows:
            if (cell := row.cells.get(position)) and not is_numeric(cell):
                rows_by_text.setdefault(cell.text, []).append(row)
        subject = named_by_symbols(part.columns[position].name.text, part.schema)
        signed = [field for field in part.schema.fields if field.signed]
        for text, rows in rows_by_text.items():
            own_subject = subject + signed if len(text.split()) <= _SHORT_REMARK else subject
            yield Piece(rows[0].cells[position], Distance.NEAR, self._drafts(rows), own_subject)

    def line_of(self, grid: Grid, row: int, cells: Sequence[Cell]) -> Piece:
        """From those cells of a row that are no data."""
        position = self.outline.position(grid, row)
        is_inside = position in self._between_rows and len(cells) == len(set(grid.rows[row].values()))
        return self._piece(as_sentence(cells), position, Distance.INSIDE if is_inside else Distance.NEAR)

    def _near(self, grids: Iterable[Grid]) -> set[Cell]:
        """The paragraphs that are about our table."""
        paragraphs = [block for block in self.outline.content.blocks if isinstance(block, Paragraph)]
        if len(paragraphs) > _SHORT_DOCUMENT:
            before, after = self.outline.paragraphs_before, self.outline.paragraphs_after
            paragraphs = [block for grid in grids for block in (*before(grid), *after(grid))]
        return {paragraph.cell for paragraph in paragraphs if not paragraph.attached}

    def other_text(self, grids: set[Grid]) -> Iterator[Piece]:
        """All that stands outside those grids, but for the numbers of other tables."""
        near = self._near(grids)
        if self._anchors:
            near.update(cell for grid in grids for line in grid.rows.values() for cell in line.values())
        for block in self.outline.content.blocks:
            if isinstance(block, Grid):
                yield from () if block in grids or block.is_hidden else self._text_in(block)
            elif block.anchor and (target := self._marked.get(block.anchor)):
                yield self._piece_under_mark(block.cell, target)
            else:
                mark = mark_before(block.cell.text)
                is_near = (block.anchor or block.cell) in near or (mark.startswith("*") and mark in self._marked)
                yield self._piece(block.cell, self.outline.position(block), Distance.NEAR if is_near else Distance.FAR)

    def _text_in(self, grid: Grid) -> Iterator[Piece]:
        distance = Distance.OTHER_SHEET if grid.is_sheet else Distance.FAR
        for row, line in grid.rows.items():
            for cell in () if has_numbers(line) else distinct(line):
                yield self._piece(cell, self.outline.position(grid, row), distance)
