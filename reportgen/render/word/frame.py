"""The ЕСКД frame: a rectangle for a header, and a title block as a table for a footer.

Word's own page borders cannot stand as far from the paper's edge as the frame's left side does.
"""

from collections.abc import Sequence
from itertools import pairwise

from reportgen.render.frame import BOTTOM, LEADING, LEFT, PADDING, RIGHT, THICK, THIN, TOP, BlockCell, Counter
from reportgen.render.style import MM, PageStyle
from reportgen.render.word.text import HAIRLINE, exactly, field_of, paragraph, run, spacer, twips

_FIELDS = {Counter.PAGE: "PAGE", Counter.PAGES: "NUMPAGES"}
_SIDES = "top", "left", "bottom", "right"


def _length(start: float, end: float) -> int:
    """In twips, between two places in mm, so that roundings do not add up."""
    return twips(end * MM) - twips(start * MM)


def rectangle(name: str) -> str:
    """The frame, fixed to the page behind the text. No two shapes of a document may share a `name`."""
    box = {"margin-left": LEFT, "margin-top": TOP, "width": RIGHT - LEFT, "height": BOTTOM - TOP}
    place = "position:absolute;" + "".join(f"{key}:{value * MM:.2f}pt;" for key, value in box.items())
    place += "z-index:-1;mso-position-horizontal-relative:page;mso-position-vertical-relative:page"
    line = f'filled="f" strokecolor="black" strokeweight="{THICK * MM:.2f}pt"'
    shape = f'<v:rect xmlns:v="urn:schemas-microsoft-com:vml" id="{name}" style="{place}" {line}/>'
    return spacer(HAIRLINE, f"<w:r><w:pict>{shape}</w:pict></w:r>")


def _borders(cell: BlockCell) -> str:
    eighths = {side: round(8 * MM * (THIN if side in cell.thin else THICK)) for side in _SIDES}
    sides = "".join(f'<w:{side} w:val="single" w:sz="{size}" w:color="000000"/>' for side, size in eighths.items())
    return f"<w:tcBorders>{sides}</w:tcBorders>"


def _text(cell: BlockCell, page: int) -> str:
    if isinstance(cell.text, Counter):
        content = field_of(_FIELDS[cell.text], str(page), cell.size)
    else:
        content = run(cell.text, size=cell.size)
    flush = {"ind": f'w:left="{twips(PADDING * MM)}"', "jc": 'w:val="left"'} if cell.is_flush_left else {}
    return paragraph("TitleBlock", content, spacing=exactly(LEADING * cell.size), **flush)


def _cell(cell: BlockCell, row: tuple[float, float], columns: Sequence[float], page: int) -> str:
    """The part of a cell that lies in a row, given by its top and its bottom."""
    is_start = cell.y == row[0]
    span = columns.index(cell.x + cell.width) - columns.index(cell.x)
    own = f'<w:tcW w:w="{_length(cell.x, cell.x + cell.width)}" w:type="dxa"/><w:gridSpan w:val="{span}"/>'
    if (cell.y, cell.y + cell.height) != row:
        own += f'<w:vMerge w:val="{"restart" if is_start else "continue"}"/>'
    own += f'{_borders(cell)}<w:vAlign w:val="center"/>'
    return f"<w:tc><w:tcPr>{own}</w:tcPr>{_text(cell, page) if is_start else spacer(HAIRLINE)}</w:tc>"


def title_block(cells: Sequence[BlockCell], style: PageStyle, page: int) -> str:
    """A table on the grid of all the cells' sides. Its fields show `page` until the pages are laid out.

    A table is indented to the outer edge of its border, and the frame is measured to the middle of its line.
    """
    columns, rows = sorted({RIGHT, *(cell.x for cell in cells)}), sorted({BOTTOM, *(cell.y for cell in cells)})
    xml = f'<w:tbl><w:tblPr><w:tblW w:w="{_length(LEFT, RIGHT)}" w:type="dxa"/>'
    xml += f'<w:tblInd w:w="{_length(style.left, LEFT - THICK / 2)}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    xml += '<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    xml += (
        "<w:tblGrid>" + "".join(f'<w:gridCol w:w="{_length(*pair)}"/>' for pair in pairwise(columns)) + "</w:tblGrid>"
    )
    for top, bottom in pairwise(rows):
        crossed = sorted((cell for cell in cells if cell.y <= top < cell.y + cell.height), key=lambda cell: cell.x)
        xml += f'<w:tr><w:trPr><w:trHeight w:val="{_length(top, bottom)}" w:hRule="exact"/></w:trPr>'
        xml += "".join(_cell(cell, (top, bottom), columns, page) for cell in crossed) + "</w:tr>"
    return xml + "</w:tbl>"
