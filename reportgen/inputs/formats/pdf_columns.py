"""What stands outside a PDF's ruled tables: paragraphs, and tables that only their alignment holds together."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.formats.pdf_text import TextLine, seen_in
from reportgen.inputs.values.numbers import parse_number

_FEWEST_NUMBERS = 3  # in a line that is a row of a table
_MOST_HEADER_LINES = 4
_PARAGRAPH_GAP = 2.0  # between baselines, in sizes of the type
Extent = tuple[float, float]


def _is_row(line: TextLine) -> bool:
    pieces = line.pieces()
    numbers = sum(bool((typed := parse_number(piece.seen().text)) and len(typed.unit) < 8) for piece in pieces)
    return numbers >= _FEWEST_NUMBERS and numbers >= len(pieces) / 2


def _is_header_line(line: TextLine, columns: Sequence[Extent]) -> bool:
    """None of its pieces runs across the middles of two columns."""
    middles = [sum(column) / 2 for column in columns]
    extents = (piece.extent for piece in line.pieces())
    return all(sum(start < middle < end for middle in middles) < 2 for start, end in extents)


def _columns(rows: Sequence[TextLine]) -> list[Extent]:
    columns: list[Extent] = []
    for start, end in sorted(piece.extent for row in rows for piece in row.pieces()):
        if columns and start < columns[-1][1]:
            columns[-1] = columns[-1][0], max(end, columns[-1][1])
        else:
            columns.append((start, end))
    return columns


def _column_of(piece: TextLine, columns: Sequence[Extent]) -> int:
    start, end = piece.extent
    overlaps = [min(end, right) - max(start, left) for left, right in columns]
    return overlaps.index(max(overlaps))


def fill_aligned(grid: Grid, header: Sequence[TextLine], rows: Sequence[TextLine]) -> None:
    """The header's lines make one row."""
    columns = _columns(rows)
    for row, lines in enumerate([*([header] if header else []), *([line] for line in rows)]):
        cells: dict[int, list[TextLine]] = {}
        for piece in (piece for line in lines for piece in line.pieces()):
            cells.setdefault(_column_of(piece, columns), []).append(piece)
        for column, pieces in cells.items():
            grid.put_seen(row, column, seen_in(pieces))


def _paragraphs(lines: Sequence[TextLine]) -> Iterator[list[TextLine]]:
    """A paragraph ends at a wide gap, or where a line stops short of those around it."""
    right_edge = max((line.extent[1] for line in lines), default=0.0)
    paragraph: list[TextLine] = []
    for line in lines:
        if paragraph:
            last = paragraph[-1]
            stops_short = right_edge - last.extent[1] > line.size * 8
            if stops_short or line.baseline - last.baseline > _PARAGRAPH_GAP * line.size:
                yield paragraph
                paragraph = []
        paragraph.append(line)
    if paragraph:
        yield paragraph


def _header_among(prose: Sequence[TextLine], rows: Sequence[TextLine]) -> list[TextLine]:
    """Those last lines before a table that keep to its columns, from the first that has several pieces."""
    columns, header = _columns(rows), list[TextLine]()
    for line in reversed(prose[-_MOST_HEADER_LINES:]):
        if not _is_header_line(line, columns):
            break
        header.insert(0, line)
    while header and len(header[0].pieces()) < 2:
        del header[0]
    return header


def split_text(lines: Sequence[TextLine]) -> Iterator[tuple[list[TextLine], list[TextLine]]]:
    """In order: a paragraph's lines with no rows, or a table's header with its rows."""
    prose: list[TextLine] = []
    for are_rows, group in groupby(lines, _is_row):
        if not are_rows:
            prose = list(group)
            continue
        rows = list(group)
        header = _header_among(prose, rows)
        yield from ((paragraph, []) for paragraph in _paragraphs(prose[: len(prose) - len(header)]))
        yield header, rows
        prose = []
    yield from ((paragraph, []) for paragraph in _paragraphs(prose))
