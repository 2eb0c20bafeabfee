"""A sheet of cells, as every tabular format is read into."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto

from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_RECORDS, MAX_VALUES, Cell, Place, Stored, too_many
from reportgen.inputs.values.units import is_unit

MAX_LINES = MAX_RECORDS + 200  # with room for titles and notes
_MAX_MERGED = 200  # a merge wider or taller than this is a banner, and is cut
_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")

Line = dict[int, Cell]


class Parting(Enum):
    """How far the borders between cells can be trusted."""

    SURE = auto()
    COMMAS = auto()  # a decimal comma makes one cell two
    SPACES = auto()  # so does a space between thousands, and an empty cell leaves no trace


def raised(text: str) -> str:
    """Superscript text, so that 10⁵ is not read as 105."""
    return text.translate(_RAISED)


def typed_out(value: float, percent: bool, plus: bool, unit: str) -> str:
    """A stored number in full, with what its cell shows beside it: a plus, and a per-cent sign or a known unit."""
    number = f"{value * 100 if percent else value:.15g}".replace(".", ",")
    return f"{'+' * plus}{number} {'%' if percent else unit if is_unit(unit) else ''}"


def letters(column: int) -> str:
    """A spreadsheet's name for a column counted from zero."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass
class Budget:
    """Counts a file's cells, and refuses it before they fill the memory."""

    place: Place
    spent: int = 0

    def spend(self, count: int = 1) -> None:
        self.spent += count
        if self.spent > MAX_VALUES:
            raise too_many(self.place)


@dataclass
class Grid:
    """Non-empty cells by row and column, from zero. A merged cell stands, as one object, in each of its places."""

    budget: Budget
    name: str = ""
    lettered: bool = False
    parting: Parting = Parting.SURE
    rows: dict[int, Line] = field(default_factory=dict)
    widths: dict[int, int] = field(default_factory=dict)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        parts = [self.name]
        if row is not None and column is not None and self.lettered:
            parts.append(f"ячейка {letters(column)}{row + 1}")
        else:
            parts.append("" if row is None else f"строка {row + 1}")
            parts.append("" if column is None else f"столбец {letters(column) if self.lettered else column + 1}")
        return Place(self.budget.place.file, ", ".join(filter(None, parts)))

    def put(self, row: int, column: int, text: str, stored: Stored = Stored.TEXT) -> None:
        if text := tidy(text):
            self.budget.spend()
            self.rows.setdefault(row, {})[column] = Cell(text, self.place(row, column), stored)
            if len(self.rows) > MAX_LINES or len(self.rows[row]) > MAX_LINES:
                raise too_many(self.budget.place)

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        if cell := self.rows.get(row, {}).get(column):
            height, width = min(height, MAX_LINES if width == 1 else _MAX_MERGED), min(width, _MAX_MERGED)
            self.budget.spend(height * width - 1)
            for line in range(row, row + height):
                self.rows.setdefault(line, {}).update(dict.fromkeys(range(column, column + width), cell))


@dataclass(frozen=True)
class View:
    """A grid whose lines are its rows or, when `turned`, its columns."""

    grid: Grid
    turned: bool
    lines: dict[int, Line]

    @classmethod
    def of(cls, grid: Grid, turned: bool) -> "View":
        lines: dict[int, Line] = {}
        for row, cells in sorted(grid.rows.items()):
            for column, cell in sorted(cells.items()):
                lines.setdefault(column if turned else row, {})[row if turned else column] = cell
        return cls(grid, turned, dict(sorted(lines.items())))

    def place(self, line: int | None, position: int | None = None) -> Place:
        return self.grid.place(position, line) if self.turned else self.grid.place(line, position)

    def best_line(self, score: Callable[[Line], int], among: int = 60) -> tuple[int, int]:
        """The highest score among the first lines, and the first line that has it."""
        scores = [(score(cells), -index) for (index, cells), _ in zip(self.lines.items(), range(among), strict=False)]
        best, index = max(scores, default=(0, 0))
        return best, -index
