"""A PDF's ruled tables, also those with open sides or with no rules between their rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.formats.pdf_columns import is_row
from reportgen.inputs.formats.pdf_text import Letter, seen_in, text_lines

Box = tuple[float, float, float, float]  # left, top, right, bottom
Shape = dict[str, Any]  # one of pdfplumber's objects
_RULE_WIDTH = 2.5  # points; a filled rectangle any thicker is shading, and borders no cell
_OVERHANG = 6  # points; a rule that sticks out of a table any further borders an open cell
_MOST_RULES = 20_000  # on a page with more, they are a drawing
_FRAME_SHARE = 0.25  # of the page: a cell this large is a frame around the text
_ASCENT = 0.8  # of the size of the type


def can_be_a_rule(shape: Shape) -> bool:
    if shape["object_type"] not in ("rect", "curve", "line"):
        return False
    return bool(shape.get("stroke")) or min(shape["width"], shape["height"]) < _RULE_WIDTH


def _area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def _box_of(shape: Shape) -> Box:
    return shape["x0"], shape["top"], shape["x1"], shape["bottom"]


class RuledTable:
    def __init__(self, cells: Sequence[Box]) -> None:
        self.lefts = sorted({edge for box in cells for edge in box[::2]})
        self.tops = sorted({edge for box in cells for edge in box[1::2]})
        self.letters: dict[Box, list[Letter]] = {box: [] for box in cells}
        self._pictures: dict[Box, Shape] = {}
        self._boxes: dict[tuple[int, int], Box] = {}
        for box in cells:
            rows, columns = self._spans(box)
            self._boxes |= {(row, column): box for row in rows for column in columns}

    def _spans(self, box: Box) -> tuple[range, range]:
        rows = range(bisect_left(self.tops, box[1]), bisect_left(self.tops, box[3]))
        return rows, range(bisect_left(self.lefts, box[0]), bisect_left(self.lefts, box[2]))

    def _cell_at(self, across: float, down: float) -> Box | None:
        return self._boxes.get((bisect_right(self.tops, down) - 1, bisect_right(self.lefts, across) - 1))

    def add_letter(self, letter: Letter) -> bool:
        """Returns whether it lies in the table."""
        if box := self._cell_at(*letter.middle):
            self.letters[box].append(letter)
        return box is not None

    def add_picture(self, picture: Shape) -> None:
        """One that is much larger than a cell is a background."""
        left, top, right, bottom = own = _box_of(picture)
        box = self._cell_at((left + right) / 2, (top + bottom) / 2)
        if box and _area(own) < 2 * _area(box):
            self._pictures[box] = picture

    def _missing_rules(self, band: Sequence[Box]) -> list[float]:
        """Where cells that stand side by side hold several lines of numbers, each of those is a row."""
        lines = text_lines(letter for box in band for letter in self.letters[box])
        if len(lines) < 2 or sum(map(is_row, lines)) < 2:
            return []
        heights = (line.baseline - _ASCENT * line.size for line in lines[1:] if is_row(line))
        return [height for height in heights if band[0][1] < height < band[0][3]]

    def with_rows_parted(self) -> "RuledTable":
        bands: dict[tuple[float, float], list[Box]] = {}
        for box in self.letters:
            bands.setdefault((box[1], box[3]), []).append(box)
        cells: list[Box] = []
        for (top, bottom), band in bands.items():
            for upper, lower in pairwise([top, *self._missing_rules(band), bottom]):
                cells += [(left, upper, right, lower) for left, _, right, _ in band]
        if len(cells) == len(self.letters):
            return self
        parted = RuledTable(cells)
        for letter in (letter for letters in self.letters.values() for letter in letters):
            parted.add_letter(letter)
        for picture in self._pictures.values():
            parted.add_picture(picture)
        return parted

    def fill(self, grid: Grid) -> None:
        for box, letters in self.letters.items():
            rows, columns = self._spans(box)
            seen = seen_in(text_lines(letters))
            if box in self._pictures:
                seen.add_object()
            grid.put_seen(rows[0], columns[0], seen)
            grid.merge(rows[0], columns[0], len(rows), len(columns))


def _touch(one: Box, other: Box) -> bool:
    return all(one[start] <= other[start + 2] + 1 and other[start] <= one[start + 2] + 1 for start in (0, 1))


def _line(left: float, top: float, right: float, bottom: float) -> Shape:
    extent = {"x0": left, "top": top, "x1": right, "bottom": bottom}
    return {"object_type": "line", "width": right - left, "height": bottom - top, **extent}


def _missing_sides(table: Box, edges: Sequence[Shape]) -> list[Shape]:
    """A frame through the ends of the rules that stick out of a table; nothing if none does."""
    lefts, tops, rights, bottoms = zip(table, *(box for box in map(_box_of, edges) if _touch(box, table)), strict=True)
    left, top, right, bottom = frame = min(lefts), min(tops), max(rights), max(bottoms)
    if all(abs(outer - inner) < _OVERHANG for outer, inner in zip(frame, table, strict=True)):
        return []
    return [*(_line(x, top, x, bottom) for x in (left, right)), *(_line(left, y, right, y) for y in (top, bottom))]


def ruled_tables(page: Any, rules: Any) -> Iterator[RuledTable]:
    """`rules` is the page with only those shapes that can be rules."""
    if len(rules.edges) >= _MOST_RULES:
        return
    finder = rules.debug_tablefinder()
    tables = finder.tables
    if sides := [side for table in tables for side in _missing_sides(table.bbox, finder.edges)]:
        tables = rules.find_tables({"explicit_vertical_lines": sides, "explicit_horizontal_lines": sides})
    for table in tables:
        cells = [box for box in table.cells if _area(box) < _FRAME_SHARE * page.width * page.height]
        if len(cells) > 1:
            yield RuledTable(cells)
