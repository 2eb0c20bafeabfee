"""What every format is read into: grids of cells and paragraphs, in the order in which they stand."""

from dataclasses import dataclass, field
from enum import Enum, auto

from reportgen.inputs.formats.rich_text import RichText
from reportgen.inputs.formats.text import tidy
from reportgen.inputs.nodes import MAX_RECORDS, MAX_VALUES, Cell, Place, Stored, too_many

MAX_LINES = MAX_RECORDS + 200  # with room for titles and notes
_MAX_MERGED = 200  # a merge wider or taller than this is a banner, and is cut

Line = dict[int, Cell]


class Parting(Enum):
    """What separated a grid's cells, and so how far their borders can be trusted."""

    SURE = auto()
    COMMAS = auto()  # a decimal comma makes one cell two
    SPACES = auto()  # so does a space between thousands, and an empty cell leaves no trace


def letters(column: int) -> str:
    """A spreadsheet's name for a column counted from zero."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True, eq=False)
class Paragraph:
    """Text outside the tables. `attached` marks a footnote, comment or running head; `anchor` is what refers to it."""

    cell: Cell
    attached: bool = False
    anchor: Cell | None = None


@dataclass
class Content:
    """A whole file. `skipped` is its struck and hidden text, and `notices` tell of what could not be read at all."""

    place: Place
    blocks: list["Grid | Paragraph"] = field(default_factory=list)
    skipped: list[Cell] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    anchors: dict[str, Cell] = field(default_factory=dict)  # the cell that refers to each footnote or comment
    _spent: int = 0

    @property
    def grids(self) -> list["Grid"]:
        return [block for block in self.blocks if isinstance(block, Grid) and block.rows]

    def spend(self, count: int = 1) -> None:
        """Count cells, and refuse the file before they fill the memory."""
        self._spent += count
        if self._spent > MAX_VALUES:
            raise too_many(self.place)

    def add_grid(self, name: str = "", is_sheet: bool = False) -> "Grid":
        grid = Grid(self, name, is_sheet)
        self.blocks.append(grid)
        return grid

    def add_paragraph(self, rich: RichText, where: str, attached: bool = False, anchor: Cell | None = None) -> None:
        place = Place(self.place.file, where)
        self.note_skipped(rich, place)
        if text := tidy(rich.text):
            self.spend()
            self.blocks.append(Paragraph(cell := Cell(text, place), attached, anchor))
            self.anchors |= {} if attached else dict.fromkeys(rich.marks, cell)

    def attach(self, rich: RichText, where: str, anchor: Cell | None = None) -> None:
        self.add_paragraph(rich, where, attached=True, anchor=anchor)

    def note_skipped(self, rich: RichText, place: Place) -> None:
        if text := tidy(rich.skipped):
            self.spend()
            self.skipped.append(Cell(text, place))


@dataclass(eq=False)
class Grid:
    """Non-empty cells by row and column, from zero. A merged cell stands, as one object, in each of its places."""

    content: Content = field(repr=False)
    name: str = ""
    is_sheet: bool = False
    parting: Parting = Parting.SURE
    rows: dict[int, Line] = field(default_factory=dict)
    widths: dict[int, int] = field(default_factory=dict)  # how many cells each line of a text was split into
    width: int = 0  # of a table in a document, with its empty columns
    is_hidden: bool = False
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)

    def column_name(self, column: int) -> str:
        return letters(column) if self.is_sheet else str(column + 1)

    def place(self, row: int | None = None, column: int | None = None) -> Place:
        parts = [self.name] if self.name else []
        if row is not None and column is not None and self.is_sheet:
            parts.append(f"ячейка {letters(column)}{row + 1}")
        else:
            parts += [] if row is None else [f"строка {row + 1}"]
            parts += [] if column is None else [f"столбец {self.column_name(column)}"]
        return Place(self.content.place.file, ", ".join(parts))

    def put(self, row: int, column: int, text: str, stored: Stored = Stored.TEXT) -> None:
        if text := tidy(text):
            self.content.spend()
            self.rows.setdefault(row, {})[column] = Cell(text, self.place(row, column), stored)
            if len(self.rows) > MAX_LINES or len(self.rows[row]) > MAX_LINES:
                raise too_many(self.content.place)

    def put_rich(self, row: int, column: int, rich: RichText, stored: Stored = Stored.TEXT) -> None:
        self.width = 0 if self.is_sheet else max(self.width, column + 1)
        if rich.skipped:
            self.content.note_skipped(rich, self.place(row, column))
        self.put(row, column, rich.text, Stored.OBJECT if rich.has_object else stored)
        if rich.marks and (cell := self.at(row, column)):
            self.content.anchors |= dict.fromkeys(rich.marks, cell)

    def at(self, row: int, column: int) -> Cell | None:
        return self.rows.get(row, {}).get(column)

    def merge(self, row: int, column: int, height: int, width: int) -> None:
        cell = self.at(row, column)
        if cell is None or height * width <= 1:
            return
        height = min(height, MAX_LINES if width == 1 else _MAX_MERGED)
        width = min(width, _MAX_MERGED)
        self.content.spend(height * width - 1)
        for line in range(row, row + height):
            self.rows.setdefault(line, {}).update(dict.fromkeys(range(column, column + width), cell))


def lines_of(rows: dict[int, Line], turned: bool) -> dict[int, Line]:
    """The rows in order or, when `turned`, the columns."""
    lines: dict[int, Line] = {}
    for row, cells in sorted(rows.items()):
        for column, cell in sorted(cells.items()):
            line, position = (column, row) if turned else (row, column)
            lines.setdefault(line, {})[position] = cell
    return dict(sorted(lines.items()))
