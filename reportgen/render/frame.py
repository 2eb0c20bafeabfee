"""The ЕСКД frame and its title blocks (ГОСТ 2.104, forms 2 and 2а), described once for the PDF engines and for Word.

Lengths are in mm from the top left corner of an A4 page. The sizes are those of the LaTeX package eskdx.
"""

from dataclasses import dataclass, replace
from enum import Enum, auto
from itertools import accumulate

from reportgen.drawing.typeface import REGULAR, text_width
from reportgen.render.style import MM
from reportgen.works.title import TitlePage

LEFT, TOP, RIGHT, BOTTOM = 20.0, 5.0, 205.0, 292.0
THICK, THIN = 0.5, 0.2
FIRST_BLOCK, LATER_BLOCK = 40.0, 15.0  # the heights of forms 2 and 2а
FIRST_PAGE_LOSS = (FIRST_BLOCK - LATER_BLOCK) * MM  # points of text that the page with form 2 gives up
PADDING, LEADING = 0.5, 1.1  # mm at each side of a cell's text, and em between its lines
_ROW = 5.0
_COLUMNS = 7.0, 10.0, 23.0, 15.0, 10.0
_CAPTIONS = "Изм.", "Лист", "№ докум.", "Подп.", "Дата"
_SMALL, _MEDIUM, _LARGE = 8.0, 11.0, 14.0  # points
_LEAST_SIZE, _SIZE_STEP = 4.5, 0.5  # Word has only half-points
_SURE_WIDTH = 0.95  # the share of a line that is counted on: Word's typeface is not the one that is measured


class Counter(Enum):
    """A cell's text that each writer fills in for itself."""

    PAGE = auto()
    PAGES = auto()


@dataclass(frozen=True, slots=True)
class BlockCell:
    """A cell of a title block, with text of `size` points. Its sides are thick but for those in `thin`."""

    x: float
    y: float
    width: float
    height: float
    text: str | Counter = ""
    size: float = _SMALL
    is_flush_left: bool = False
    thin: frozenset[str] = frozenset()  # of "top", "bottom", "left" and "right"

    def _holds(self, line: str) -> bool:
        return self.size * text_width(line, REGULAR) <= _SURE_WIDTH * (self.width - 2 * PADDING) * MM

    def lines(self) -> list[str]:
        """The text, wrapped at its spaces. A counter has none."""
        lines: list[str] = []
        for word in filter(None, self.text.split(" ")) if isinstance(self.text, str) else ():
            if lines and self._holds(f"{lines[-1]} {word}"):
                lines[-1] += f" {word}"
            else:
                lines.append(word)
        return lines

    def _fits(self) -> bool:
        lines = self.lines()
        return len(lines) * LEADING * self.size <= self.height * MM - 1 and all(map(self._holds, lines))

    def fitted(self) -> "BlockCell":
        """The cell in the largest type that keeps its text inside. What the least type cannot hold is cut short."""
        cell = self
        while not cell._fits():
            if cell.size > _LEAST_SIZE:
                cell = replace(cell, size=cell.size - _SIZE_STEP)
            else:
                cell = replace(cell, text=str(cell.text)[:-2].rstrip() + "…")
        return cell


@dataclass(frozen=True, slots=True)
class Frame:
    """The cells of form 2, for the first framed page, and of form 2а, for the later ones."""

    first: tuple[BlockCell, ...]
    later: tuple[BlockCell, ...]


def _changes(top: float) -> list[BlockCell]:
    """Two blank rows for changes, over the row of captions."""
    cells = []
    for x, width, caption in zip(accumulate(_COLUMNS, initial=LEFT), _COLUMNS, _CAPTIONS, strict=False):
        cells += [
            BlockCell(x, top, width, _ROW, thin=frozenset({"bottom"})),
            BlockCell(x, top + _ROW, width, _ROW, thin=frozenset({"top"})),
            BlockCell(x, top + 2 * _ROW, width, _ROW, caption),
        ]
    return cells


def _signatures(top: float, title: TitlePage) -> list[BlockCell]:
    people = (
        ("Разраб.", title.student),
        ("Пров.", title.teacher),
        ("", ""),
        ("Н. контр.", title.inspector),
        ("Утв.", ""),
    )
    widths, cells = (sum(_COLUMNS[:2]), *_COLUMNS[2:]), []
    for row, person in enumerate(people):
        thin = frozenset({"top"} if row else ()) | frozenset({"bottom"} if row < len(people) - 1 else ())
        for x, width, text in zip(accumulate(widths, initial=LEFT), widths, (*person, "", ""), strict=False):
            cells.append(BlockCell(x, top + row * _ROW, width, _ROW, text, is_flush_left=True, thin=thin))
    return cells


def _first_block(title: TitlePage, topic: str) -> list[BlockCell]:
    top, x = BOTTOM - FIRST_BLOCK, LEFT + sum(_COLUMNS)
    middle, right = top + 3 * _ROW, x + 70
    letter = BlockCell(right, middle + _ROW, 5, _ROW)
    return [
        *_changes(top),
        *_signatures(middle, title),
        BlockCell(x, top, 120, 15, title.code, _LARGE),
        BlockCell(x, middle, 70, 25, topic, _MEDIUM),
        BlockCell(right, middle, 15, _ROW, "Лит."),
        BlockCell(right + 15, middle, 15, _ROW, "Лист"),
        BlockCell(right + 30, middle, 20, _ROW, "Листов"),
        replace(letter, thin=frozenset({"right"})),
        replace(letter, x=right + 5, thin=frozenset({"left", "right"})),
        replace(letter, x=right + 10, thin=frozenset({"left"})),
        BlockCell(right + 15, middle + _ROW, 15, _ROW, Counter.PAGE),
        BlockCell(right + 30, middle + _ROW, 20, _ROW, Counter.PAGES),
        BlockCell(right, middle + 2 * _ROW, 50, 15, ", ".join(filter(None, (title.university, title.group))), _MEDIUM),
    ]


def _later_block(title: TitlePage) -> list[BlockCell]:
    top, x = BOTTOM - LATER_BLOCK, LEFT + sum(_COLUMNS)
    return [
        *_changes(top),
        BlockCell(x, top, 110, 15, title.code, _LARGE),
        BlockCell(x + 110, top, 10, 7, "Лист"),
        BlockCell(x + 110, top + 7, 10, 8, Counter.PAGE, _MEDIUM),
    ]


def frame_for(title: TitlePage, topic: str) -> Frame:
    first, later = _first_block(title, topic), _later_block(title)
    return Frame(tuple(map(BlockCell.fitted, first)), tuple(map(BlockCell.fitted, later)))
