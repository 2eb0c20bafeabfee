"""From a document's parts to records, accounting for every cell and line."""

from collections.abc import Iterator, Sequence

from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.nodes import Contents, is_blank, quoted
from reportgen.inputs.tables import leftovers
from reportgen.inputs.tables.amending import Amender
from reportgen.inputs.tables.choosing import choose
from reportgen.inputs.tables.digits import Digit, digits_named
from reportgen.inputs.tables.joining import join
from reportgen.inputs.tables.ledger import Ledger, Topic
from reportgen.inputs.tables.notes import Distance, Note, NoteReader, Piece
from reportgen.inputs.tables.outline import Outline
from reportgen.inputs.tables.parts import Part
from reportgen.inputs.tables.surroundings import Surroundings, lists_common_values
from reportgen.inputs.values.fields import Field, Named, Schema

_DIGITS = 10


def _inherit_units(parts: Sequence[Part]) -> None:
    """A header that is repeated after a break may leave out the lines of units that stood with it at first."""
    first: dict[tuple[str, Field | None], Named] = {}
    for column in (column for part in parts for column in part.columns.values()):
        if column.named and len(column.sources) > 1:
            first.setdefault((column.name.text, column.field), column.named)
        elif column.named:
            column.named = first.get((column.name.text, column.field), column.named)


def _unread_columns(part: Part) -> Iterator[int]:
    """Without what stands apart, past an empty column, which is read as lines of text."""
    edge = max(position for position, column in part.columns.items() if column.field)
    while edge + 1 in part.filled:
        edge += 1
    for position, column in part.columns.items():
        if column.field:
            continue
        is_a_full_column = column.name.text and all(position in row.cells for row in part.rows)
        if position <= edge or part.section.turned or is_a_full_column:
            yield position


class _Assembly:
    def __init__(self, outline: Outline, parts: Sequence[Part], schema: Schema) -> None:
        self.outline, self.content, self.parts, self.schema = outline, outline.content, parts, schema
        self.ledger = Ledger(self.content.place)
        self.joined = join(parts, schema, self.ledger)
        self.surroundings = Surroundings(outline, parts, self.joined.drafts)
        self.tabulated = {named.field: named for part in parts for named in part.names}
        self.grids = self._own_grids()
        self._lines: dict[Piece, leftovers.Line] = {}

    def _own_grids(self) -> list[Grid]:
        """Those of the parts, and any list of values for all variants that stands next to them."""
        own = {part.section.grid for part in self.parts} | {row.grid for part in self.parts for row in part.rows}
        grids, tabulated = self.content.grids, set(self.tabulated)
        chosen = []
        for index, grid in enumerate(grids):
            is_next_to_ours = grid.is_sheet or not own.isdisjoint(grids[max(index - 1, 0) : index + 2])
            if grid in own or (is_next_to_ours and lists_common_values(grid, self.schema, tabulated)):
                chosen.append(grid)
        return chosen

    def _account_for_header(self, part: Part) -> None:
        self.ledger.use(part.section.furniture)
        for row in part.section.doubtful:
            self.ledger.tell(Topic.UNDERSTOOD, row.place(), "числа 1, 2, 3… приняты за номера граф; пропущено.")
        for position, column in part.columns.items():
            if column.named and (position in part.filled or column.field in self.schema.required):
                self.ledger.use(column.sources)
                leftovers.tell_of_header(part, column, self.ledger)

    def _tell_of_continuations(self, part: Part) -> None:
        for grid in dict.fromkeys(row.grid for row in part.rows if row.grid is not part.section.grid):
            if title := self.outline.own_title(grid):
                text = f"строки под словами {quoted(title.text)} приняты за продолжение предыдущей таблицы."
                self.ledger.tell(Topic.UNDERSTOOD, grid.place(), f"{text} Если это не так, удалите их.")

    def _remarks_in_rows(self) -> Iterator[Piece]:
        for part in self.parts:
            positions = list(_unread_columns(part))
            for position in positions:
                yield from self.surroundings.remarks_in(part, position)
            leftovers.tell_of_columns(part, positions, self.ledger)

    def _unused_lines(self) -> Iterator[Piece]:
        for grid in self.grids:
            for row, line in sorted(grid.rows.items()):
                cells = self.ledger.unused(cell for _, cell in sorted(line.items()))
                if not all(map(is_blank, cells)):
                    piece = self.surroundings.line_of(grid, row, cells)
                    self._lines[piece] = leftovers.Line(grid, row, cells, piece.distance is Distance.INSIDE)
                    yield piece

    def _refuse_unplaced_digit(self, notes: Sequence[Note]) -> None:
        """Reading every column by one number would be wrong where a note chooses some of them by another digit."""
        drafts = self.joined.drafts
        if self.joined.digits == 2 or self.schema.owner or not 1 < len(drafts) <= _DIGITS:
            return
        for note in notes:
            if note.piece.is_close and Digit.LAST_BUT_ONE in digits_named(note.text):
                cure = "Напишите над столбцами «Последняя цифра шифра» и «Предпоследняя цифра шифра»."
                raise note.place.error(f"{quoted(note.text, 160)}: неясно, что выбирается по какой цифре. {cure}")

    def _apply_notes(self) -> None:
        reader = NoteReader(self.schema, self.joined.drafts)
        remarks = list(reader.notes_in(self._remarks_in_rows()))
        notes = list(reader.notes_in(self._unused_lines()))
        notes += reader.notes_in(self.surroundings.other_text(set(self.grids)))
        self._refuse_unplaced_digit(notes)
        told = Amender(self.tabulated, self.ledger).apply([*remarks, *notes])
        understood = {note.piece for note in told}
        whole_lines = {piece: line for piece, line in self._lines.items() if piece not in understood}
        leftovers.tell_of_lines(whole_lines.values(), self.ledger)
        untold = [note for note in notes if note not in told and note.piece not in whole_lines]
        untold = [note for note in untold if self.ledger.unused([note.piece.cell])]  # a heading may number a variant
        leftovers.tell_of_sentences(untold, self.joined.digits, self.ledger)

    def contents(self) -> Contents:
        for part in self.parts:
            self._account_for_header(part)
            self._tell_of_continuations(part)
            leftovers.tell_of_examples(part, self.ledger)
        leftovers.tell_of_guesses(self.parts, self.ledger)
        self._apply_notes()
        leftovers.tell_of_lone_values(self.joined.drafts, self.tabulated, self.ledger)
        for grid in self.grids:
            leftovers.tell_of_hidden(grid, self.ledger)
        leftovers.tell_of_skipped(self.content, self.ledger)
        own = set(self.grids)
        leftovers.tell_of_tables([grid for grid in self.content.grids if grid not in own], self.ledger)
        records = tuple(draft.record() for draft in self.joined.drafts)
        return Contents(records, (*self.content.notices, *self.ledger.notices()), self.joined.digits)


def assemble(outline: Outline, parts: Sequence[Part], schema: Schema) -> Contents:
    chosen = choose(parts)
    for part in chosen:
        part.refuse_uneven_rows()
    _inherit_units(chosen)
    return _Assembly(outline, chosen, schema).contents()
