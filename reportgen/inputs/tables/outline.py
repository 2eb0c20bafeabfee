"""Stage 1: where everything stands in a document, and which caption or heading it stands under."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator

from reportgen.inputs.formats.grid import Content, Grid, Paragraph
from reportgen.inputs.nodes import Cell
from reportgen.inputs.tables.lines import distinct, has_numbers

Position = tuple[int, int]  # a block's number, and a row in it

_CAPTION = re.compile(r"табл(?:ица|\.)\s*№?\s*((?:\w\.?)?\d+(?:\.\d+)*)", re.IGNORECASE)
_PROBLEM = re.compile(r"(?:задача|задание)\s*№?\s*(\d+)", re.IGNORECASE)
_APPENDIX = re.compile(r"приложение\s+(\w{1,2})\b", re.IGNORECASE)
_VARIANT = re.compile(r"вариант\s*№?\s*(\d+)\.?$", re.IGNORECASE)
_NEW_SUBJECT = re.compile(r"приложение|таблица\s|задача|задание\s*№?\s*\d|пример\b|раздел|список|литератур", re.I)
_NUMBERED_HEADING = re.compile(r"\d+(?:\.\d+)*\.?\s+[А-ЯЁ][а-яё ]+$")
_GOES_ON = re.compile(r"продолж|оконч|конец", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d]{4}")
_BEFORE, _AFTER = 3, 6  # paragraphs around a table that may be its caption and its notes
_TITLE_ROWS = 3  # likewise above a table in a sheet


def caption_number(text: str) -> str | None:
    match = _CAPTION.match(text)
    return match[1] if match else None


def _first_row_of_numbers(grid: Grid) -> int:
    return next((row for row, line in sorted(grid.rows.items()) if has_numbers(line)), 0)


class Labels:
    """The lines of one kind, such as captions, in order."""

    def __init__(self, pattern: re.Pattern[str], lines: Iterable[tuple[Position, Cell]]) -> None:
        matches = [(position, cell, match[1]) for position, cell in lines if (match := pattern.match(cell.text))]
        self._positions = [position for position, _, _ in matches]
        self._labels = [(cell, number) for _, cell, number in matches]

    def _before(self, position: Position) -> tuple[Cell | None, str | None]:
        count = bisect_right(self._positions, position)
        return self._labels[count - 1] if count else (None, None)

    def cell_over(self, position: Position) -> Cell | None:
        return self._before(position)[0]

    def number_over(self, position: Position) -> str | None:
        return self._before(position)[1]


class Outline:
    def __init__(self, content: Content) -> None:
        self.content = content
        self._numbers = {block: number for number, block in enumerate(content.blocks)}
        self.lone_lines = list(self._lone_lines())
        self.captions = Labels(_CAPTION, self.lone_lines)
        self.problems = Labels(_PROBLEM, self.lone_lines)
        self.appendices = Labels(_APPENDIX, self.lone_lines)
        self.variants = Labels(_VARIANT, self.lone_lines)
        self._repeats = Counter(cell.text for _, cell in self.lone_lines)

    def _lone_lines(self) -> Iterator[tuple[Position, Cell]]:
        """Paragraphs, and rows of one cell."""
        for block in self.content.blocks:
            if isinstance(block, Paragraph):
                yield self.position(block), block.cell
            elif not block.is_hidden:
                rows = ((row, distinct(line)) for row, line in sorted(block.rows.items()))
                yield from ((self.position(block, row), cells[0]) for row, cells in rows if len(cells) == 1)

    def position(self, block: Grid | Paragraph, row: int = 0) -> Position:
        return self._numbers[block], row

    def paragraphs_before(self, grid: Grid) -> Iterator[Paragraph]:
        """The paragraphs just above a grid, from the nearest, back to an appendix's heading."""
        number = self._numbers[grid]
        for block in reversed(self.content.blocks[max(0, number - _BEFORE) : number]):
            if isinstance(block, Grid):
                return
            yield block
            if re.match("приложение", block.cell.text, re.IGNORECASE):
                return

    def paragraphs_after(self, grid: Grid) -> Iterator[Paragraph]:
        """The paragraphs under a grid, up to the next heading. Under «Примечания», a numbered line is a note."""
        number, in_notes = self._numbers[grid], False
        for block in self.content.blocks[number + 1 : number + 1 + _AFTER]:
            if isinstance(block, Grid) or _NEW_SUBJECT.match(block.cell.text):
                return
            is_first_note = block.cell.text.startswith("1 ")
            in_notes = in_notes or is_first_note or block.cell.text.casefold().startswith("примеч")
            if not in_notes and _NUMBERED_HEADING.match(block.cell.text):
                return
            yield block

    def lines_over(self, grid: Grid, row: int) -> Iterator[tuple[Position, Cell]]:
        """The text just above a row, from the nearest."""
        for above in range(row - 1, row - 1 - _TITLE_ROWS, -1):
            yield from ((self.position(grid, above), cell) for cell in distinct(grid.rows.get(above, {})))
        if row <= _TITLE_ROWS or not grid.is_sheet:
            yield from ((self.position(block), block.cell) for block in self.paragraphs_before(grid))

    def is_under_a_new_heading(self, grid: Grid, since: Position) -> bool:
        """Whether the number of another table, problem or appendix stands over a grid."""
        position = self.position(grid, _first_row_of_numbers(grid))
        for labels in (self.captions, self.problems, self.appendices):
            label = labels.cell_over(position)
            is_another = labels.number_over(position) != labels.number_over(since)
            if label and is_another and not _GOES_ON.search(label.text):
                return True
        return False

    def own_title(self, grid: Grid) -> Cell | None:
        """The words just over a grid, unless they say that a table goes on, or head every page."""
        lines = [cell for _, cell in self.lines_over(grid, _first_row_of_numbers(grid))]
        if any(_GOES_ON.search(cell.text) for cell in lines):
            return None
        return next((cell for cell in lines if _WORD.search(cell.text) and self._repeats[cell.text] == 1), None)
