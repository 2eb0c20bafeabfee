"""What stands outside a PDF's ruled tables: paragraphs, and tables that only their alignment holds together."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from reportgen.inputs.formats.grid import Grid
from reportgen.inputs.formats.pdf_text import TextLine, seen_in
from reportgen.inputs.values.numbers import parse_number

_FEWEST_NUMBERS = 3  # in a line that is a row of a table
_MOST_HEADER_LINES = 6
_GROUP_WIDTHS = 3, 2  # columns under one heading
_OFF_CENTRE = 0.3  # of the distance between columns
_SHORT_LINE = 8  # sizes of the type by which the last line of a paragraph falls short
_LONGEST_UNIT = 8
_PARAGRAPH_GAP = 2.0  # between baselines, in sizes of the type
Extent = tuple[float, float]


def _is_number(piece: TextLine) -> bool:
    typed = parse_number(piece.seen().text)
    return typed is not None and len(typed.unit) < _LONGEST_UNIT


def is_row(line: TextLine) -> bool:
    """It is mostly numbers; or it is just two of them."""
    pieces = line.pieces()
    numbers = sum(map(_is_number, pieces))
    return numbers >= max(_FEWEST_NUMBERS, len(pieces) / 2) or numbers == len(pieces) == 2


def _middle(extent: Extent) -> float:
    return sum(extent) / 2


def _covered(piece: TextLine, columns: Sequence[Extent]) -> list[int]:
    """The columns whose middles it runs across."""
    start, end = piece.extent
    return [index for index, column in enumerate(columns) if start < _middle(column) < end]


def _is_header_line(line: TextLine, columns: Sequence[Extent]) -> bool:
    """Prose and captions run across several columns; a heading over a group does so only beside other pieces."""
    pieces = line.pieces()
    widest = max(_GROUP_WIDTHS) if len(pieces) > 1 else 1
    return all(len(_covered(piece, columns)) <= widest for piece in pieces)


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


def _is_placed_over(piece: TextLine, run: range, columns: Sequence[Extent]) -> bool:
    """Whether it is centred over a run of columns, or starts where they do."""
    first, last = columns[run[0]], columns[run[-1]]
    pitch = (_middle(last) - _middle(first)) / (len(run) - 1)
    is_centred = abs(_middle(piece.extent) - _middle((first[0], last[1]))) < _OFF_CENTRE * pitch
    is_flush_left = abs(piece.extent[0] - first[0]) < 1 and abs(_middle(piece.extent) - _middle(first)) > 1
    return is_centred or is_flush_left


def _group_under(piece: TextLine, free: set[int], columns: Sequence[Extent]) -> range | None:
    """The columns that a piece heads, if they are several. `free` are those whose own names stand lower."""
    if not re.search(r"[^\W\d]{4}", piece.seen().text):
        return None
    own = _column_of(piece, columns)
    runs = (range(start, start + width) for width in _GROUP_WIDTHS for start in range(own - width + 1, own + 1))
    return next((run for run in runs if free.issuperset(run) and _is_placed_over(piece, run, columns)), None)


def _split_header(
    header: Sequence[TextLine], columns: Sequence[Extent]
) -> tuple[dict[range, TextLine], list[TextLine]]:
    """The headings over groups of columns, and the pieces of the columns' own names."""
    groups: dict[range, TextLine] = {}
    names: list[TextLine] = []
    for depth, line in enumerate(header):
        pieces = line.pieces()
        named_lower = {_column_of(piece, columns) for lower in header[depth + 1 :] for piece in lower.pieces()}
        for piece in pieces:
            taken = {_column_of(other, columns) for other in (*names, *pieces) if other is not piece}
            if run := _group_under(piece, named_lower.difference(taken, *groups), columns):
                groups[run] = piece
            else:
                names.append(piece)
    return groups, names


def _put_row(grid: Grid, row: int, pieces: Sequence[TextLine], columns: Sequence[Extent]) -> None:
    cells: dict[int, list[TextLine]] = {}
    for piece in pieces:
        cells.setdefault(_column_of(piece, columns), []).append(piece)
    for column, lines in cells.items():
        grid.put_seen(row, column, seen_in(lines))


def fill_aligned(grid: Grid, header: Sequence[TextLine], rows: Sequence[TextLine]) -> None:
    """The header's lines make one row, with another above it for the headings over groups."""
    columns = _columns(rows)
    groups, names = _split_header(header, columns)
    for run, heading in groups.items():
        grid.put_seen(0, run.start, heading.seen())
        grid.merge(0, run.start, 1, len(run))
    lines = filter(None, [names, *(line.pieces() for line in rows)])
    for row, pieces in enumerate(lines, start=1 if groups else 0):
        _put_row(grid, row, pieces, columns)


def _paragraphs(lines: Sequence[TextLine]) -> Iterator[list[TextLine]]:
    """A paragraph ends at a wide gap, or where a line stops short of those around it."""
    right_edge = max((line.extent[1] for line in lines), default=0.0)
    paragraph: list[TextLine] = []
    for line in lines:
        if paragraph:
            last = paragraph[-1]
            stops_short = right_edge - last.extent[1] > line.size * _SHORT_LINE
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
    for are_rows, group in groupby(lines, is_row):
        if not are_rows:
            prose = list(group)
            continue
        rows = list(group)
        header = _header_among(prose, rows)
        yield from ((paragraph, []) for paragraph in _paragraphs(prose[: len(prose) - len(header)]))
        yield header, rows
        prose = []
    yield from ((paragraph, []) for paragraph in _paragraphs(prose))
