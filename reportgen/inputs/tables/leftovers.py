"""Telling the user of all that a file shows and the records do not hold."""

import re
from collections.abc import Sequence
from itertools import groupby

from reportgen.inputs.formats.grid import Content, Grid
from reportgen.inputs.formats.seen import OBJECT
from reportgen.inputs.nodes import Cell, Place, is_blank, quoted
from reportgen.inputs.tables.header import Column
from reportgen.inputs.tables.ledger import Ledger, Topic, quoted_cells
from reportgen.inputs.tables.lines import has_numbers, is_numeric
from reportgen.inputs.tables.parts import Part

_CAPTION_NUMBER = re.compile(r"(?:таблиц\w*|табл\.|приложени\w*|лист|участок|задание)\s*№?\s*(?:\w\.)?[\d.]+", re.I)
_FEW_TABLES = 3  # any more are told in one notice
_MOST_LISTED = 30
_SHORT_QUOTE = 40
_LIKELY_MISSPELLING = 0.8


def tell_of_column(part: Part, position: int, ledger: Ledger) -> None:
    column = part.columns[position]
    cells = [cell for row in part.rows if (cell := row.cells.get(position)) and not is_blank(cell)]
    if not (cells := ledger.unused(cells)):
        return
    ledger.use([column.name, *cells])
    name = column.name.text
    nearest = part.schema.nearest(name, _LIKELY_MISSPELLING) if name and not column.counts_rows else None
    advice = f" Похожее имя: «{nearest.key}» ({nearest.title})." if nearest else ""
    if OBJECT in name:
        advice = " Заголовок вставлен как объект (формула или рисунок); наберите его текстом."
    what = quoted(name) if name else "без заголовка"
    text = f"данные {what} в расчёте не используются: {quoted_cells(cells)}.{advice}"
    ledger.tell(Topic.UNUSED_COLUMN, column.name.place, text)


def tell_of_header(part: Part, column: Column, ledger: Ledger) -> None:
    """What was understood by a guess, or by weighing."""
    named = column.named
    if named is None:
        return
    if named.guessed and column.counts_rows:
        numbers = ", ".join(keys[0] for keys in list(part.keys.values())[:3])
        ledger.tell(Topic.UNDERSTOOD, column.name.place, f"номера вариантов взяты отсюда: {numbers}…")
    elif named.guessed and not named.field.descriptive and named.field is not part.schema.key:
        ledger.tell(Topic.UNDERSTOOD, column.name.place, f"{quoted(column.name.text)} понято как {named.field.key}.")
    if named.qualifiers.power and not named.qualifiers.definite:
        text = "множитель в заголовке можно понять двояко; он понят так, чтобы значения были правдоподобны."
        ledger.tell(Topic.UNDERSTOOD, column.name.place, f"{quoted_cells(column.sources)}: {text}")


def holds_numbers(cells: Sequence[Cell]) -> bool:
    """The number of a table in its caption does not count."""
    return any(re.search(r"\d", _CAPTION_NUMBER.sub("", cell.text)) for cell in cells)


def tell_of_lines(grid: Grid, lines: dict[int, list[Cell]], ledger: Ledger) -> None:
    """Lines that stand together are told together."""
    for _, run in groupby(enumerate(lines), lambda pair: pair[1] - pair[0]):
        rows = [row for _, row in run]
        cells = [cell for row in rows for cell in lines[row]]
        ledger.tell(Topic.UNUSED_LINE, grid.place(rows[0]), f"{quoted_cells(cells)} – не данные; пропущено.")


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
    """Struck and hidden text that holds numbers, a row at a time."""

    def row_of(cell: Cell) -> str:
        return re.sub(r"(?<=ячейка )[A-Z]+|, столбец.*", "", cell.place.where)

    for _, run in groupby(content.skipped, row_of):
        cells = list(run)
        if holds_numbers(cells) or any(map(is_numeric, cells)):
            place: Place = cells[0].place
            ledger.tell(Topic.UNSEEN, place, f"зачёркнутый или скрытый текст {quoted_cells(cells)} пропущен.")
