"""Telling the user of all that a file shows and the records do not hold."""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.rich_text import OBJECT
from reportgen.inputs.nodes import Cell, is_blank, quoted
from reportgen.inputs.tables.digits import Digit, digits_named
from reportgen.inputs.tables.header import Column
from reportgen.inputs.tables.ledger import Ledger, Topic, quoted_cells
from reportgen.inputs.tables.lines import has_numbers, is_numeric
from reportgen.inputs.tables.notes import Note, Reach
from reportgen.inputs.tables.parts import Part
from reportgen.inputs.tables.rows import Draft
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.qualifiers import names_a_direction
from reportgen.inputs.values.statements import has_spare_numbers

_CAPTION_NUMBER = re.compile(r"(?:таблиц\w*|табл\.|приложени\w*|лист|участок|задание)\s*№?\s*(?:\w\.)?[\d.]+", re.I)
_LEADING_NUMBER = re.compile(r"^[-– ]*\d+(?:\.\d+)*[.)]?(?:[-– ]*$|\s+(?=[А-ЯЁ]))|\s\d\.$")  # of a page or an item
_OTHER_LIQUID = re.compile(r"керосин|нефт[ьи]\b|масл[оа]\b|бензин|топлив[оа]\b|глицерин|мазут", re.IGNORECASE)
_FACTOR_IN_WORDS = re.compile(r"\b(?:тыс|сотн|десятк|вдво|втро|удво[еи]|умнож)", re.IGNORECASE)
_FEW_TABLES = 3  # any more are told in one notice
_FEW_STRUCK_ROWS = 3
_FEW_COLUMNS = 2
_MOST_SENTENCES = 8
_SENTENCE_QUOTE = 160
_MOST_LISTED = 30
_SHORT_QUOTE = 40
_LIKELY_MISSPELLING = 0.8


class Line(NamedTuple):
    """The cells of a row that are no data."""

    grid: Grid
    row: int
    cells: Sequence[Cell]
    is_between_rows: bool


def _advice(part: Part, column: Column) -> str:
    name = column.name.text
    if OBJECT in name:
        return " Заголовок вставлен как объект (формула или рисунок); наберите его текстом."
    nearest = part.schema.nearest(name, _LIKELY_MISSPELLING) if name and not column.counts_rows else None
    return f" Похожее имя: «{nearest.key}» ({nearest.title})." if nearest else ""


def _title(column: Column) -> str:
    return quoted(column.name.text) if column.name.text else "без заголовка"


def tell_of_columns(part: Part, positions: Sequence[int], ledger: Ledger) -> None:
    """Many are told together, but for those that call for advice."""
    quotes: dict[Column, str] = {}
    for position in positions:
        filled = (cell for row in part.rows if (cell := row.cells.get(position)) and not is_blank(cell))
        if cells := ledger.unused(filled):
            ledger.use([part.columns[position].name, *cells])
            quotes[part.columns[position]] = quoted_cells(cells)
    plain = [column for column in quotes if not _advice(part, column)]
    if len(plain) > _FEW_COLUMNS:
        items = [f"{_title(column)} – {quotes.pop(column)}" for column in plain]
        ledger.tell(Topic.UNUSED_COLUMN, plain[0].name.place, f"в расчёте не используются данные {_listed(items)}.")
    for column, quote in quotes.items():
        text = f"данные {_title(column)} в расчёте не используются: {quote}.{_advice(part, column)}"
        ledger.tell(Topic.UNUSED_COLUMN, column.name.place, text)


def tell_of_examples(part: Part, ledger: Ledger) -> None:
    for row in sorted(part.examples, key=lambda row: row.index):
        cells = [cell for position, cell in row.cells.items() if position in part.columns]
        ledger.use(cells)
        ledger.tell(Topic.UNUSED_LINE, row.place(), f"{quoted_cells(cells)} – это пример; пропущено.")


def tell_of_lone_values(drafts: Sequence[Draft], fields: Iterable[Field], ledger: Ledger) -> None:
    """One value in a column of blanks may have been a merged cell, which CSV and a page break both undo."""
    for field in (field for field in fields if field.assumed is not None):
        values = [draft.value_of(field) for draft in drafts]
        given = {value for value in values if isinstance(value, Cell)}
        if len(given) == 1 and values[0] is not None and values[-1] is None:
            cell = given.pop()
            cure = "Если оно общее, впишите его во все строки."
            text = f"{field.key} = {quoted(cell.text)} задано не везде; где пусто, взято значение по умолчанию. {cure}"
            ledger.tell(Topic.UNDERSTOOD, cell.place, text)


def tell_of_guesses(parts: Sequence[Part], ledger: Ledger) -> None:
    """Once, however often the header is repeated."""
    guesses: dict[str, Cell] = {}
    for part in parts:
        for column in part.columns.values():
            named = column.named
            if named and named.guessed and not named.field.descriptive and named.field is not part.schema.key:
                guesses.setdefault(f"{quoted(column.name.text)} понято как {named.field.key}", column.name)
    if guesses:
        ledger.tell(Topic.UNDERSTOOD, next(iter(guesses.values())).place, f"{_listed(list(guesses))}.")


def tell_of_header(part: Part, column: Column, ledger: Ledger) -> None:
    """What was understood by its place, or by weighing."""
    named = column.named
    if named is None:
        return
    if named.guessed and column.counts_rows:
        numbers = ", ".join(keys[0] for keys in list(part.keys.values())[:3])
        ledger.tell(Topic.UNDERSTOOD, column.name.place, f"номера вариантов взяты отсюда: {numbers}…")
    if named.qualifiers.power and not named.qualifiers.definite:
        text = "множитель в заголовке можно понять двояко; он понят так, чтобы значения были правдоподобны."
        ledger.tell(Topic.UNDERSTOOD, column.name.place, f"{quoted_cells(column.sources)}: {text}")


def _holds_numbers(text: str) -> bool:
    """The number of a table in its caption does not count."""
    return re.search(r"\d", _CAPTION_NUMBER.sub("", text)) is not None


def _may_matter(text: str) -> bool:
    """Whether text that we made nothing of could change a value."""
    has_telling_words = _OTHER_LIQUID.search(text) or _FACTOR_IN_WORDS.search(text) or names_a_direction(text)
    return _holds_numbers(text) or bool(has_telling_words)


def tell_of_lines(lines: Iterable[Line], ledger: Ledger) -> None:
    """Lines that stand together are told together."""

    def matters(line: Line) -> bool:
        return any(_may_matter(cell.text) for cell in line.cells) or (line.is_between_rows and len(line.cells) > 1)

    runs: list[list[Line]] = []
    for line in filter(matters, lines):
        if runs and runs[-1][-1].grid is line.grid and runs[-1][-1].row == line.row - 1:
            runs[-1].append(line)
        else:
            runs.append([line])
    for run in runs:
        cells = quoted_cells(cell for line in run for cell in line.cells)
        ledger.tell(Topic.UNUSED_LINE, run[0].grid.place(run[0].row), f"{cells} – не данные; пропущено.")


def _is_worth_quoting(note: Note, digits: int) -> bool:
    if digits < 2 and "цифр" in note.text and Digit.LAST_BUT_ONE in digits_named(note.text):
        return True
    if note.piece.subject or note.piece.drafts is not None:  # a footnote in the table, or the caption of a piece
        return _may_matter(note.text) or bool(note.piece.subject and not note.statements)
    text = _LEADING_NUMBER.sub("", note.text)
    if note.reach is Reach.ALL and any(each.value for each in note.statements):  # it repeats what we assume
        return has_spare_numbers(text, note.statements) or _OTHER_LIQUID.search(text) is not None
    return (note.piece.is_close or note.outright) and (_may_matter(text) or OBJECT in text)


def tell_of_sentences(notes: Iterable[Note], digits: int, ledger: Ledger) -> None:
    """Those about the table that we made nothing of. `digits` is how many of a record book's were used."""
    if worthy := [note for note in notes if _is_worth_quoting(note, digits)]:
        texts = list(dict.fromkeys(note.text for note in worthy))
        quotes = ", ".join(quoted(text, _SENTENCE_QUOTE) for text in texts[:_MOST_SENTENCES])
        more = f" и ещё {len(texts) - _MOST_SENTENCES}" if len(texts) > _MOST_SENTENCES else ""
        cure = "Если это меняет исходные данные, впишите их в таблицу."
        ledger.tell(Topic.UNUSED_LINE, worthy[0].place, f"из {quotes}{more} ничего не взято. {cure}")


def tell_of_tables(grids: Sequence[Grid], ledger: Ledger) -> None:
    def cells(grid: Grid) -> list[Cell]:
        return [cell for _, line in sorted(grid.rows.items()) for _, cell in sorted(line.items())]

    grids = [grid for grid in grids if any(map(has_numbers, grid.rows.values()))]
    if len(grids) > _FEW_TABLES:
        listed = "; ".join(f"{grid.name} – {quoted_cells(cells(grid), _SHORT_QUOTE)}" for grid in grids[:_MOST_LISTED])
        more = f" и ещё {len(grids) - _MOST_LISTED}" if len(grids) > _MOST_LISTED else ""
        ledger.tell(Topic.UNUSED_TABLE, ledger.place, f"другие таблицы не используются: {listed}{more}.")
        return
    for grid in grids:
        why = "лист скрыт, и его данные не прочитаны" if grid.is_hidden else "эти данные не прочитаны"
        ledger.tell(Topic.UNUSED_TABLE, grid.place(), f"{why}: {quoted_cells(cells(grid))}.")


def _listed(names: Sequence[object]) -> str:
    return ", ".join(map(str, names[:_MOST_LISTED])) + ("…" if len(names) > _MOST_LISTED else "")


def tell_of_hidden(grid: Grid, ledger: Ledger) -> None:
    if not grid.hidden_rows and not grid.hidden_columns:
        return
    hidden_rows = {run.start for run in grid.hidden_rows if len(run) == 1}
    long_runs = [run for run in grid.hidden_rows if len(run) > 1]
    rows = [row + 1 for row in sorted(grid.rows) if row in hidden_rows or any(row in run for run in long_runs)]
    filled = sorted({column for line in grid.rows.values() for column in line})
    columns = [grid.column_name(column) for column in filled if any(column in run for run in grid.hidden_columns)]
    for what, names in (("строки", rows), ("столбцы", columns)):
        if names:
            text = f"скрытые {what} ({_listed(names)}) прочитаны наравне с видимыми. Если они не нужны, удалите их."
            ledger.tell(Topic.UNSEEN, grid.place(), text)


def tell_of_skipped(content: Content, ledger: Ledger) -> None:
    """Struck and hidden text that holds numbers, a row at a time; or all at once, as of a struck column."""

    def row_of(cell: Cell) -> str:
        return re.sub(r"(?<=ячейка )[A-Z]+|, столбец.*", "", cell.place.where)

    rows = (list(run) for _, run in groupby(content.skipped, row_of))
    runs = [cells for cells in rows if any(_holds_numbers(cell.text) or is_numeric(cell) for cell in cells)]
    if len(runs) > _FEW_STRUCK_ROWS:
        runs = [[cell for cells in runs for cell in cells]]
    for cells in runs:
        ledger.tell(Topic.UNSEEN, cells[0].place, f"зачёркнутый или скрытый текст {quoted_cells(cells)} пропущен.")
