"""The frame and its title block as a drawing of the whole page, for both engines."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.drawing.canvas import XY, Box, Pen, Run, Shape
from reportgen.drawing.typeface import REGULAR, text_width
from reportgen.render.frame import BOTTOM, LEADING, LEFT, PADDING, RIGHT, THICK, THIN, TOP, BlockCell, Counter
from reportgen.render.layout.measuring import Drawing
from reportgen.render.style import MM, REPORT

_BASELINE = 0.3  # em below the middle of a line


def cell_box(cell: BlockCell) -> Box:
    """In points."""
    return Box(cell.x * MM, cell.y * MM, (cell.x + cell.width) * MM, (cell.y + cell.height) * MM)


def _sides(cell: BlockCell) -> Iterator[tuple[float, tuple[XY, XY]]]:
    """Each side's thickness and ends."""
    one, two, three, four = cell_box(cell).corners
    sides = {"top": (one, two), "right": (two, three), "bottom": (four, three), "left": (one, four)}
    return ((THIN if name in cell.thin else THICK, ends) for name, ends in sides.items())


def _runs(cell: BlockCell, counters: Mapping[Counter, int]) -> Iterator[Run]:
    lines = [str(counters[cell.text])] if isinstance(cell.text, Counter) and counters else cell.lines()
    box = cell_box(cell)
    for index, line in enumerate(lines):
        centred = box.centre[0] - cell.size * text_width(line, REGULAR) / 2
        x = box.left + (PADDING + THICK / 2) * MM if cell.is_flush_left else centred
        y = box.centre[1] + cell.size * (LEADING * (index - (len(lines) - 1) / 2) + _BASELINE)
        yield Run(line, REGULAR, cell.size, (x, y))


def frame_drawing(cells: Sequence[BlockCell], counters: Mapping[Counter, int]) -> Drawing:
    """With no `counters`, their cells are left empty."""
    border = BlockCell(LEFT, TOP, RIGHT - LEFT, BOTTOM - TOP)
    sides = dict.fromkeys(side for cell in (border, *cells) for side in _sides(cell))
    shapes = [Shape(Pen(round(pen * MM, 2)), [ends for own, ends in sides if own == pen]) for pen in (THIN, THICK)]
    width, height = REPORT.paper
    return Drawing(width * MM, height * MM, shapes, [run for cell in cells for run in _runs(cell, counters)], "")
