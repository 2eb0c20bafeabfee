"""A PDF's second stage: its tables, whether ruled or held together by alignment alone, and its paragraphs."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from pdfplumber.table import cells_to_tables, edges_to_intersections, intersections_to_cells, merge_edges

from reportgen.inputs.formats.pdf_text import Box, Glyph, Page, TextLine, rich_text, text_lines
from reportgen.inputs.formats.rich_text import RichText
from reportgen.inputs.values.numbers import parse_number

_SNAP = 3  # points within which rules meet
_OVERHANG = 6  # points; a rule that sticks out of a table any further borders an open cell
_MOST_RULES = 20_000  # on a page with more, they are a drawing
_FRAME_SHARE = 0.25  # of the page: a cell this large is a frame around the text
_FEWEST_NUMBERS = 3  # in a line that is a row of a table
_LONGEST_UNIT = 8
_MOST_HEADER_LINES = 6
_GROUP_WIDTHS = 3, 2  # columns under one heading
_OFF_CENTRE = 0.3  # of the distance between columns
# In ems.
_ASCENT, _LINE_STEP, _PARAGRAPH_STEP = 0.8, 1.5, 2.0
_SHORT_LINE = 8  # by which the last line of a paragraph falls short
_WHOLE_NUMBER = re.compile(r"[-+−–]?\d+([.,]\d+)?")
Column = tuple[float, float]  # left and right


@dataclass
class TableCell:
    rows: range
    columns: range
    text: RichText
    was_wrapped: bool = False  # it is a number that was joined from several lines


Table = list[TableCell]


def _is_number(piece: TextLine) -> bool:
    typed = parse_number(piece.text)
    return typed is not None and len(typed.unit) < _LONGEST_UNIT


def is_row(line: TextLine) -> bool:
    """True for a line that is mostly numbers, or just two of them."""
    pieces = line.pieces()
    numbers = sum(map(_is_number, pieces))
    return numbers >= max(_FEWEST_NUMBERS, len(pieces) / 2) or numbers == len(pieces) == 2


def bounds(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


class RuledTable:
    """Cells with the glyphs that lie in them. `cells` are on the page after so many `turns`."""

    def __init__(self, cells: Sequence[Box], turns: int, glyphs: Iterable[Glyph]) -> None:
        self.box, self.turns = bounds(cells), turns
        self._lefts = sorted({edge for box in cells for edge in box[::2]})
        self._tops = sorted({edge for box in cells for edge in box[1::2]})
        self._spans = {box: (_span(self._tops, *box[1::2]), _span(self._lefts, *box[::2])) for box in cells}
        self._boxes = {(r, c): box for box, (rows, columns) in self._spans.items() for r in rows for c in columns}
        self._glyphs: dict[Box | None, list[Glyph]] = {box: [] for box in (None, *cells)}
        for glyph in glyphs:
            self._glyphs[self._cell_at(glyph.box)].append(glyph)
        self.outside = self._glyphs.pop(None)
        self._lines = {box: text_lines(self._glyphs[box]) for box in cells}
        margins = (box.width - line.right + line.left for box, lines in self._lines.items() for line in lines)
        self._padding = min(margins, default=0.0)

    def _cell_at(self, box: Box) -> Box | None:
        x, y = box.turned(self.turns).centre
        return self._boxes.get((bisect_right(self._tops, y) - 1, bisect_right(self._lefts, x) - 1))

    def _wrapped_number(self, box: Box) -> str:
        """The number that a cell's lines make if each broke for want of room; otherwise empty."""
        lines = self._lines[box]
        texts = [line.text for line in lines] if 1 < len(lines) < 5 else []
        widths = (line.right - line.left + below.glyphs[0].upright.width for line, below in pairwise(lines))
        lists_variants = self.box.left == box.left and texts[:1] and texts[0].endswith(",")  # «7,» over «17»
        if lists_variants or not _WHOLE_NUMBER.fullmatch("".join(texts)):
            return ""
        return "".join(texts) if all(width > box.width - self._padding + 0.1 for width in widths) else ""

    def _missing_rules(self, band: Sequence[Box]) -> list[float]:
        """The heights at which cells side by side, holding several lines of numbers, are to be cut into rows."""
        stacked = [box for box in band if len(self._lines[box]) > 1 and not self._wrapped_number(box)]
        if 2 * len(stacked) <= sum(bool(self._lines[box]) for box in band):  # only a few cells wrap
            return []
        lines = text_lines(glyph for box in band for glyph in self._glyphs[box])
        heights = [line.baseline - _ASCENT * line.size for line in lines[1:] if is_row(line)]
        return [y for y in heights if band[0].top < y < band[0].bottom] if sum(map(is_row, lines)) > 1 else []

    def with_rows_split(self) -> "RuledTable":
        """The table with a row for each line of numbers, where no rules stand between its rows."""
        cells = []
        for (top, bottom), group in groupby(sorted(self._spans, key=lambda box: box[1::2]), lambda box: box[1::2]):
            band = list(group)
            for upper, lower in pairwise([top, *self._missing_rules(band), bottom]):
                cells += [box._replace(top=upper, bottom=lower) for box in band]
        glyphs = (glyph for own in self._glyphs.values() for glyph in own)
        return self if len(cells) == len(self._spans) else RuledTable(cells, self.turns, glyphs)

    def cells(self, pictures: Sequence[Box]) -> Iterator[TableCell]:
        """A picture in a cell is an object, unless it is much larger than the cell: then it is a background."""
        pictured = {box for picture in pictures if (box := self._cell_at(picture)) and picture.area < 2 * box.area}
        for box, spans in self._spans.items():
            number = self._wrapped_number(box)
            text = RichText().add(number) if number else rich_text(self._lines[box])
            yield TableCell(*spans, text.add_object() if box in pictured else text, bool(number))


def _span(edges: Sequence[float], start: float, end: float) -> range:
    return range(bisect_left(edges, start), bisect_left(edges, end))


def _closed_cells(rules: Iterable[Box]) -> tuple[list[list[Box]], list[Box]]:
    """The cells that rules enclose, table by table, and the rules joined end to end."""
    edges: list[dict[str, Any]] = [
        {"x0": x0, "top": top, "x1": x1, "bottom": bottom, "width": x1 - x0, "height": bottom - top}
        | {"orientation": "h" if x1 - x0 > bottom - top else "v", "object_type": "line"}
        for x0, top, x1, bottom in rules
    ]
    edges = [edge for edge in merge_edges(edges, *[_SNAP] * 4) if max(edge["width"], edge["height"]) >= _SNAP]
    tables = cells_to_tables(intersections_to_cells(edges_to_intersections(edges, _SNAP, _SNAP)))
    joined = [Box(edge["x0"], edge["top"], edge["x1"], edge["bottom"]) for edge in edges]
    return [[Box(*cell) for cell in table] for table in tables], joined


def _missing_sides(cells: Sequence[Box], rules: Sequence[Box]) -> list[Box]:
    """A frame that closes a table's open cells, through the ends of the rules that stick out; none if it is closed."""
    inner = bounds(cells)
    touching = [rule for rule in rules if min((part := rule.cut_to(inner)).width, part.height) >= -1]
    sides = zip(bounds([inner, *touching]), inner, strict=True)
    left, top, right, bottom = frame = Box(*(far if abs(far - near) >= _OVERHANG else near for far, near in sides))
    if frame.area - sum(box.area for box in cells) < 1:
        return []
    return [*(Box(x, top, x, bottom) for x in (left, right)), *(Box(left, y, right, y) for y in (top, bottom))]


def ruled_tables(page: Page) -> tuple[list[RuledTable], list[Glyph]]:
    """A page's ruled tables, each turned so that its digits are upright, and the glyphs outside them."""
    found, rules = _closed_cells(page.rules if len(page.rules) < _MOST_RULES else [])
    if sides := [side for cells in found for side in _missing_sides(cells, rules)]:
        found, _ = _closed_cells([*page.rules, *sides])
    tables, glyphs = [], page.glyphs
    for enclosed in found:
        cells = [box for box in enclosed if box.area < _FRAME_SHARE * page.box.area]
        if len(cells) > 1:
            frame = bounds(cells)
            directions = Counter(glyph.turns for glyph in glyphs if glyph.text.isdigit() and frame.holds(glyph.box))
            turns = max(range(4), key=lambda turns: directions[turns])
            table = RuledTable([box.turned(turns) for box in cells], turns, glyphs)
            tables.append(table.with_rows_split())
            glyphs = table.outside
    return tables, glyphs


def _columns(rows: Sequence[TextLine]) -> list[Column]:
    columns: list[Column] = []
    for left, right in sorted((piece.left, piece.right) for row in rows for piece in row.pieces()):
        if columns and left < columns[-1][1]:
            columns[-1] = columns[-1][0], max(right, columns[-1][1])
        else:
            columns.append((left, right))
    return columns


def _column_of(piece: TextLine, columns: Sequence[Column]) -> int:
    overlaps = [min(piece.right, right) - max(piece.left, left) for left, right in columns]
    return overlaps.index(max(overlaps))


def _is_placed_over(piece: TextLine, first: Column, last: Column, count: int) -> bool:
    """True if a piece is centred over `count` columns from `first` to `last`, or starts where they do."""
    middle, pitch = (piece.left + piece.right) / 2, (sum(last) - sum(first)) / 2 / (count - 1)
    is_centred = abs(middle - (first[0] + last[1]) / 2) < _OFF_CENTRE * pitch
    return is_centred or (abs(piece.left - first[0]) < 1 and abs(middle - sum(first) / 2) > 1)


def _group_under(piece: TextLine, free: set[int], columns: Sequence[Column]) -> range | None:
    """The columns that a piece heads, if they are several. `free` are those whose own names stand lower."""
    own = _column_of(piece, columns)
    for width in _GROUP_WIDTHS if re.search(r"[^\W\d]{4}", piece.text) else ():
        for run in (range(start, start + width) for start in range(own - width + 1, own + 1)):
            if free.issuperset(run) and _is_placed_over(piece, columns[run[0]], columns[run[-1]], width):
                return run
    return None


def _aligned_table(header: Sequence[TextLine], rows: Sequence[Sequence[TextLine]], columns: Sequence[Column]) -> Table:
    """The header's lines make one row, with another above it for the headings over groups of columns."""
    table: Table = []
    names: list[TextLine] = []
    for depth, line in enumerate(header):
        pieces = line.pieces()
        named_lower = {_column_of(piece, columns) for lower in header[depth + 1 :] for piece in lower.pieces()}
        for piece in pieces:
            taken = {_column_of(other, columns) for other in (*names, *pieces) if other is not piece}
            if run := _group_under(piece, named_lower.difference(taken, *(cell.columns for cell in table)), columns):
                table.append(TableCell(range(1), run, rich_text([piece])))
            else:
                names.append(piece)
    body = ([piece for line in lines for piece in line.pieces()] for lines in rows)
    for row, pieces in enumerate(filter(None, [names, *body]), start=1 if table else 0):
        pieces.sort(key=lambda piece: _column_of(piece, columns))
        for column, own in groupby(pieces, lambda piece: _column_of(piece, columns)):
            table.append(TableCell(range(row, row + 1), range(column, column + 1), rich_text(own)))
    return table


def _header_among(prose: Sequence[TextLine], columns: Sequence[Column]) -> list[TextLine]:
    """The last lines before a table that keep to its columns, from the first that has several pieces."""
    header: list[TextLine] = []
    for line in reversed(prose[-_MOST_HEADER_LINES:]):
        pieces = line.pieces()
        widest = max(sum(piece.left < sum(column) / 2 < piece.right for column in columns) for piece in pieces)
        if widest > (max(_GROUP_WIDTHS) if len(pieces) > 1 else 1):  # prose or a caption
            break
        header.insert(0, line)
    while header and len(header[0].pieces()) < 2:
        del header[0]
    return header


def _paragraphs(lines: Sequence[TextLine]) -> Iterator[RichText]:
    """A paragraph ends at a wide gap, or where a line stops short of those around it."""
    right_edge, start = max((line.right for line in lines), default=0.0), 0
    for end, (last, line) in enumerate(pairwise(lines), 1):
        stops_short = right_edge - last.right > _SHORT_LINE * line.size
        if stops_short or line.baseline - last.baseline > _PARAGRAPH_STEP * line.size:
            yield rich_text(lines[start:end])
            start = end
    yield from [rich_text(lines[start:])] if lines else []


def _continues_row(row: TextLine, line: TextLine) -> bool:
    """True for a line just under a row that holds the wrapped ends of a few of its cells."""
    pieces = line.pieces()
    is_under = line.baseline - row.baseline < _LINE_STEP * row.size and line.left > row.pieces()[0].right
    return is_under and len(pieces) < len(row.pieces()) * 2 / 3 and any(piece.text.isdecimal() for piece in pieces)


def unruled_blocks(lines: Sequence[TextLine]) -> Iterator[RichText | Table]:
    """The paragraphs and aligned tables that lines make, in order."""
    units: list[tuple[bool, list[TextLine]]] = []
    for line in lines:
        if units and units[-1][0] and _continues_row(units[-1][1][0], line):
            units[-1][1].append(line)
        else:
            units.append((is_row(line), [line]))
    prose: list[TextLine] = []
    for are_rows, group in groupby(units, lambda unit: unit[0]):
        rows = [own for _, own in group]
        if not are_rows:
            prose = [own[0] for own in rows]
            continue
        columns = _columns([own[0] for own in rows])
        header = _header_among(prose, columns)
        yield from _paragraphs(prose[: len(prose) - len(header)])
        yield _aligned_table(header, rows, columns)
        prose = []
    yield from _paragraphs(prose)
