"""Running the stages on the selected tables, and telling the user of all that the records do not hold."""

import re
import string
from collections.abc import Iterator, Sequence
from itertools import chain, groupby

from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.formats.rich_text import OBJECT
from reportgen.inputs.nodes import Cell, Contents, Notices, Topic, is_blank, listing, quoted, quoted_cells
from reportgen.inputs.tables.applying import NoteApplier
from reportgen.inputs.tables.header import Column, Digit, digits_named
from reportgen.inputs.tables.joining import Joiner
from reportgen.inputs.tables.lines import distinct, has_numbers, is_numeric
from reportgen.inputs.tables.notes import Distance, Note, NoteReader, Passage, PassageFinder, as_sentence
from reportgen.inputs.tables.outline import Outline
from reportgen.inputs.tables.selecting import Part, choose, is_common
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.qualifiers import names_a_direction
from reportgen.inputs.values.statements import OTHER_LIQUID, find_statements
from reportgen.inputs.values.vocabulary import unknown_words

_LABEL_NUMBER = re.compile(
    r"""(?:таблиц\w*|табл\.|приложени\w*|лист|участок|задание)\s*№?\s*(?:\w\.)?[\d.]+
      |^[-–\ ]*\d+(?:\.\d+)*[.)]?\s+(?=(?-i:[А-ЯЁ]))|\s\d\.$""",
    re.IGNORECASE | re.VERBOSE,
)
_MAY_MATTER = re.compile(rf"\d|{OTHER_LIQUID}|\b(?:тыс|сотн|десятк|вдво|втро|удво[еи]|умнож)", re.IGNORECASE)
_NOTE = re.compile(r"^(?:примеч|\*)|жидкость", re.IGNORECASE)
_COLUMN_IN_A_PLACE = re.compile(r"(?<=ячейка )[A-Z]+|, столбец.*")
_LONGEST_LIST = 30  # rows of names with their values
_FEW = 3  # tables, columns or struck rows: any more are told in one notice
_LIKELY_MISSPELLING = 0.8


def _inherit_units(parts: Sequence[Part]) -> None:
    """A header that is repeated after a break may leave out the lines of units that stood with it at first."""
    first: dict[tuple[str, Field | None], Named] = {}
    for column in (column for part in parts for column in part.columns.values()):
        if column.named and len(column.sources) > 1:
            first.setdefault((column.name.text, column.field), column.named)
        elif column.named:
            column.named = first.get((column.name.text, column.field), column.named)


def _unread_columns(part: Part) -> Iterator[int]:
    """Their positions, without what stands apart, past an empty column, which is read as lines of text."""
    edge = max(position for position, column in part.columns.items() if column.field)
    while edge + 1 in part.filled:
        edge += 1
    for position, column in part.columns.items():
        is_a_full_column = column.name.text and all(position in row.cells for row in part.rows)
        if not column.field and (position <= edge or part.table.turned or is_a_full_column):
            yield position


def _advice(column: Column, schema: Schema) -> str:
    """How to mend the name of a column that was not read, if we can tell."""
    name = column.name.text
    if OBJECT in name:
        return " Заголовок вставлен как объект (формула или рисунок); наберите его текстом."
    nearest = schema.nearest(name, _LIKELY_MISSPELLING) if name and not column.counts_rows else None
    return f" Похожее имя: «{nearest.key}» ({nearest.title})." if nearest else ""


def _may_matter(text: str) -> bool:
    """Whether text from which nothing was taken could change a value. The number of a table or an item cannot."""
    return bool(_MAY_MATTER.search(_LABEL_NUMBER.sub("", text)) or names_a_direction(text) or OBJECT in text)


def _cells(grid: Grid) -> list[Cell]:
    return [cell for _, line in sorted(grid.rows.items()) for _, cell in sorted(line.items())]


class _Reader:
    def __init__(self, outline: Outline, parts: Sequence[Part], schema: Schema) -> None:
        self.outline, self.content, self.parts, self.schema = outline, outline.content, parts, schema
        self.notices = Notices(self.content.place)
        self.drafts, self.digits = Joiner(parts, schema, self.notices).join()
        self.note_reader = NoteReader(self.schema, self.drafts)
        self.passages = PassageFinder(outline, parts, self.drafts)
        self.columns = {named.field: named for part in parts for named in part.names}
        self.grids = self._own_grids()

    def _lists_common_values(self, grid: Grid) -> bool:
        """Whether a grid is a few names, each with one value, and gives only what our table does not."""
        if grid.is_hidden or len(grid.rows) > _LONGEST_LIST:
            return False
        rows = [distinct(dict(sorted(line.items()))) for line in grid.rows.values()]
        counts = [sum(map(is_numeric, cells[1:])) for cells in rows]
        texts = (as_sentence(cells).text for cells, count in zip(rows, counts, strict=True) if count)
        given = [each.named.field for text in texts for each in find_statements(text, self.schema)[0] if each.value]
        return max(counts) == 1 and 0 < len(set(given)) == len(given) and self.columns.keys().isdisjoint(given)

    def _own_grids(self) -> list[Grid]:
        """Those of the parts, and any list of values for all variants that stands next to them."""
        own = {part.table.grid for part in self.parts} | {row.grid for part in self.parts for row in part.rows}
        grids, chosen = self.content.grids, []
        for index, grid in enumerate(grids):
            is_next_to_ours = grid.is_sheet or not own.isdisjoint(grids[max(index - 1, 0) : index + 2])
            if grid in own or (is_next_to_ours and self._lists_common_values(grid)):
                chosen.append(grid)
        return chosen

    def _report_header(self, part: Part) -> None:
        """Tell what was understood by its place or by its plausibility."""
        self.notices.mark_used(part.table.repeated)
        for row in part.table.doubtful_numbering:
            self.notices.add(Topic.UNDERSTOOD, row.place(), "числа 1, 2, 3… приняты за номера граф; пропущено.")
        for position, column in part.columns.items():
            if not column.named or (position not in part.filled and column.field not in self.schema.required):
                continue
            self.notices.mark_used(column.sources)
            if column.named.guessed and column.counts_rows:
                numbers = ", ".join(keys[0] for keys in list(part.keys.values())[:_FEW])
                self.notices.add(Topic.UNDERSTOOD, column.name.place, f"номера вариантов взяты отсюда: {numbers}…")
            if column.named.qualifiers.power and not column.named.qualifiers.definite:
                text = "множитель в заголовке можно понять двояко; он понят так, чтобы значения были правдоподобны."
                self.notices.add(Topic.UNDERSTOOD, column.name.place, f"{quoted_cells(column.sources)}: {text}")

    def _report_rows(self, part: Part) -> None:
        """Tell of examples, and of rows that were taken for a continuation though they have a title."""
        for grid in dict.fromkeys(row.grid for row in part.rows if row.grid is not part.table.grid):
            if title := self.outline.own_title(grid):
                text = f"строки под словами {quoted(title.text)} приняты за продолжение предыдущей таблицы."
                self.notices.add(Topic.UNDERSTOOD, grid.place(), f"{text} Если это не так, удалите их.")
        for row in sorted(part.examples, key=lambda row: row.index):
            cells = [cell for position, cell in row.cells.items() if position in part.columns]
            self.notices.mark_used(cells)
            self.notices.add(Topic.UNUSED_TEXT, row.place(), f"{quoted_cells(cells)} – это пример; пропущено.")

    def _report_guessed_names(self) -> None:
        guesses: dict[str, Cell] = {}
        for column in (column for part in self.parts for column in part.columns.values()):
            named = column.named
            if named and named.guessed and not named.field.descriptive and named.field is not self.schema.key:
                guesses.setdefault(f"{quoted(column.name.text)} понято как {named.field.key}", column.name)
        if guesses:
            self.notices.add(Topic.UNDERSTOOD, next(iter(guesses.values())).place, f"{listing(list(guesses))}.")

    def _report_columns(self, part: Part, positions: Sequence[int]) -> None:
        """Quote the columns that were not read: together if they are many, but for those that call for advice."""
        quotes: dict[Column, tuple[str, str]] = {}
        for position in positions:
            column, filled = (
                part.columns[position],
                (row.cells[position] for row in part.rows if row.has_value_at(position)),
            )
            if cells := self.notices.unused(filled):
                self.notices.mark_used([column.name, *cells])
                quotes[column] = quoted(column.name.text) if column.name.text else "без заголовка", quoted_cells(cells)
        plain = [column for column in quotes if not _advice(column, self.schema)]
        if len(plain) >= _FEW:
            items = listing([" – ".join(quotes.pop(column)) for column in plain])
            self.notices.add(Topic.UNUSED_COLUMN, plain[0].name.place, f"в расчёте не используются данные {items}.")
        for column, (title, quote) in quotes.items():
            text = f"данные {title} в расчёте не используются: {quote}.{_advice(column, self.schema)}"
            self.notices.add(Topic.UNUSED_COLUMN, column.name.place, text)

    def _read_notes(self) -> list[Note]:
        """The remarks in unread columns, then the unused lines and the text outside in the document's order."""
        remarks, passages = list[Passage](), list[Passage]()
        for part in self.parts:
            positions = list(_unread_columns(part))
            remarks += (passage for position in positions for passage in self.passages.in_column(part, position))
            self._report_columns(part, positions)
        for grid in self.grids:
            for row, line in sorted(grid.rows.items()):
                cells = self.notices.unused(cell for _, cell in sorted(line.items()))
                passages += [] if all(map(is_blank, cells)) else [self.passages.in_line(grid, row, cells)]
        passages += self.passages.outside(set(self.grids))
        passages.sort(key=lambda passage: passage.position or (len(self.content.blocks), 0))
        return self.note_reader.read([*remarks, *passages])

    def _check_common_values(self, notes: Sequence[Note]) -> None:
        """A small table of values is for all variants, so refuse one that stands under «Для заочников:»."""
        for part in filter(is_common, self.parts if len(self.drafts) > 1 else ()):
            top = Passage(Cell("", part.place), Distance.NEAR, self.outline.position(part.table.grid, part.table.top))
            for note in notes:
                if top.follows(note.passage) and note.is_a_lead and self.note_reader.may_limit(note):
                    cure = "Перенесите эти значения в столбцы основной таблицы."
                    raise note.place.error(f"{note.quote}: неясно, для всех ли вариантов значения ниже. {cure}")

    def _check_digits(self, notes: Sequence[Note]) -> None:
        """Reading every column by one number would be wrong where a note chooses some of them by another digit."""
        for note in notes if self.digits < 2 and not self.schema.owner else ():
            if "цифр" not in note.text or Digit.LAST_BUT_ONE not in digits_named(note.text):
                continue
            quote = note.quote
            if note.passage.is_close and 1 < len(self.drafts) <= len(string.digits):
                cure = "Напишите над столбцами «Последняя цифра шифра» и «Предпоследняя цифра шифра»."
                raise note.place.error(f"{quote}: неясно, что выбирается по какой цифре. {cure}")
            self.notices.add(Topic.UNUSED_TEXT, note.place, f"{quote} – не учтено.")

    def _is_worth_quoting(self, note: Note) -> bool:
        """False for a title or a page's number, and for what another notice tells of."""
        passage = note.passage
        if not self.notices.unused([passage.cell]):
            return bool(note.statements)
        if note.statements or passage.subject or (passage.distance is Distance.INSIDE and len(passage.cells) > 1):
            return True
        if not passage.cells and re.fullmatch(r"[-– ]*\d+[-– ]*", note.text):
            return False
        first = self.parts[0].table
        is_below = not passage.position or passage.position > self.outline.position(first.grid, first.top)
        is_a_note = _NOTE.search(note.text) or (is_below and re.search(r"\w{4}.*[.!]$", note.text))
        return _may_matter(note.text) or bool(is_a_note and "цифр" not in note.text and unknown_words(note.text, ()))

    def _report_text(self, notes: Sequence[Note]) -> None:
        """Quote the notes that were not applied. Lines of cells that stand together are quoted together."""
        notes = list(filter(self._is_worth_quoting, notes))
        runs: list[list[Passage]] = []
        for passage in dict.fromkeys(note.passage for note in notes if len(note.passage.cells) > 1):
            if not (runs and passage.follows(runs[-1][-1])):
                runs.append([])
            runs[-1].append(passage)
        for run in runs:
            cells = quoted_cells(cell for passage in run for cell in passage.cells)
            self.notices.add(Topic.UNUSED_TEXT, run[0].cell.place, f"{cells} – не данные; пропущено.")
        sentences = [note for note in notes if len(note.passage.cells) < 2]
        sentences.sort(key=lambda note: all(each.named.field in self.columns for each in note.statements))
        for is_close in (True, False):
            if group := [note for note in sentences if note.passage.is_close is is_close]:
                quotes = listing(list(dict.fromkeys(note.quote for note in group)), most=12)
                cure = "Если это меняет исходные данные, впишите их в таблицу."
                self.notices.add(Topic.UNUSED_TEXT, group[0].place, f"{quotes} – не учтено. {cure}")

    def _report_lone_values(self) -> None:
        """One value in a column of blanks may have been a merged cell, which CSV and a page break both undo."""
        for field in (field for field in self.columns if field.assumed is not None):
            values = [draft.value_of(field) for draft in self.drafts]
            if isinstance(cell := values[0], Cell) and values[-1] is None and set(values) == {cell, None}:
                text = f"{field.key} = {quoted(cell.text)} задано не везде; где пусто, взято значение по умолчанию."
                self.notices.add(Topic.UNDERSTOOD, cell.place, f"{text} Если оно общее, впишите его во все строки.")

    def _report_hidden(self, grid: Grid) -> None:
        single = {run.start for run in grid.hidden_rows if len(run) == 1}
        long_runs = [run for run in grid.hidden_rows if len(run) > 1]
        rows = [row + 1 for row in sorted(grid.rows) if row in single or any(row in run for run in long_runs)]
        filled = sorted({column for line in grid.rows.values() for column in line})
        columns = [grid.column_name(column) for column in filled if any(column in run for run in grid.hidden_columns)]
        for what, names in (("строки", rows), ("столбцы", columns)):
            if names:
                text = f"скрытые {what} ({listing(names)}) прочитаны наравне с видимыми. Если они не нужны, удалите их."
                self.notices.add(Topic.UNSEEN, grid.place(), text)

    def _report_struck(self) -> None:
        """Struck and hidden text that holds numbers, a row at a time; or all at once, as of a struck column."""
        places = groupby(self.content.skipped, lambda cell: _COLUMN_IN_A_PLACE.sub("", cell.place.where))
        rows = (list(row) for _, row in places)
        runs = [cells for cells in rows if any(re.search(r"\d", cell.text) for cell in cells)]
        for cells in runs if len(runs) <= _FEW else [list(chain(*runs))]:
            text = f"зачёркнутый или скрытый текст {quoted_cells(cells)} пропущен."
            self.notices.add(Topic.UNSEEN, cells[0].place, text)

    def _report_other_tables(self) -> None:
        own = set(self.grids)
        grids = [grid for grid in self.content.grids if grid not in own and any(map(has_numbers, grid.rows.values()))]
        if len(grids) > _FEW:
            items = listing([f"{grid.name} – {quoted_cells(_cells(grid), 40)}" for grid in grids], separator="; ")
            self.notices.add(Topic.UNUSED_TABLE, self.content.place, f"другие таблицы не используются: {items}.")
            return
        for grid in grids:
            why = "лист скрыт, и его данные не прочитаны" if grid.is_hidden else "эти данные не прочитаны"
            self.notices.add(Topic.UNUSED_TABLE, grid.place(), f"{why}: {quoted_cells(_cells(grid))}.")

    def contents(self) -> Contents:
        for part in self.parts:
            self._report_header(part)
            self._report_rows(part)
        self._report_guessed_names()
        notes = self._read_notes()
        self._check_digits(notes)
        self._check_common_values(notes)
        self._report_text(NoteApplier(self.schema, self.drafts, self.columns, self.notices).apply(notes))
        self._report_lone_values()
        for grid in self.grids:
            self._report_hidden(grid)
        self._report_struck()
        self._report_other_tables()
        records = tuple(draft.record() for draft in self.drafts)
        return Contents(records, (*self.content.notices, *self.notices.texts()), self.digits)


def read_tables(outline: Outline, parts: Sequence[Part], schema: Schema) -> Contents:
    """The records of the wanted table, which is chosen among `parts`, with notices on everything else."""
    chosen = choose(parts)
    for part in chosen:
        part.refuse_uneven_rows()
    _inherit_units(chosen)
    return _Reader(outline, chosen, schema).contents()
