"""Tables with a repeating head."""

from xml.etree.ElementTree import Element

from reportgen.render.layout.tables import COLUMNS, column_widths
from reportgen.render.style import PageStyle
from reportgen.render.word.text import Text, paragraph, twips

_NUMBER_WIDTH, _PADDING = 800, 150  # twips


def table(node: Element, kinds: list[str], text: Text, style: PageStyle, keeps_with_next: bool) -> str:
    """A `table` element, kept on one page; with `keeps_with_next`, together with what follows."""
    rows = list(node.iter("tr"))
    if COLUMNS in node.attrib:
        widths = [int(20 * float(width)) for width in node.attrib[COLUMNS].split()]
    else:
        total, em = twips(style.text_width), twips(style.blocks["cell"].size)
        widths = [int(width) for width in column_widths(rows, total, em, _PADDING, even="across" in kinds)]
    xml = f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
    xml += '<w:jc w:val="center"/><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>'
    xml += "".join(f'<w:gridCol w:w="{width}"/>' for width in widths) + "</w:tblGrid>"
    for row in rows:
        is_head = row is rows[0]
        keep = "" if keeps_with_next or row is not rows[-1] else None
        shade = '<w:shd w:val="clear" w:color="auto" w:fill="F1F1F1"/>' * is_head
        xml += f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_head}</w:trPr>"
        span = f'<w:gridSpan w:val="{len(widths)}"/>' * (len(row) < len(widths))
        for cell, width in zip(row, [sum(widths)] if span else widths, strict=True):
            is_name = cell is row[0] and "numbers" not in kinds and (not is_head or "across" in kinds)
            xml += f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{span}{shade}<w:vAlign w:val="center"/></w:tcPr>'
            xml += paragraph("TableText", text.runs(cell), keepNext=keep, jc='w:val="left"' if is_name else None)
            xml += "</w:tc>"
        xml += "</w:tr>"
    return xml + "</w:tbl>"


def numbered_formula(lines: str, number: str, total: int, keep: str | None) -> str:
    """A borderless table: Word shrinks the fractions of an equation that shares its line with text.

    `keep` is the `keepNext` of the first cell, which decides whether the row stays with what follows.
    """
    blank = paragraph("Formula", "", keepNext=keep)
    cells = (_NUMBER_WIDTH, blank), (total - 2 * _NUMBER_WIDTH, lines), (_NUMBER_WIDTH, number)
    xml = f'<w:tbl><w:tblPr><w:tblW w:w="{total}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    xml += '<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    xml += "<w:tblGrid>" + "".join(f'<w:gridCol w:w="{width}"/>' for width, _ in cells) + "</w:tblGrid>"
    is_tied_line = keep is not None and lines.count("<w:p>") == 1  # LibreOffice ties only a row that may split
    xml += "<w:tr>" if is_tied_line else "<w:tr><w:trPr><w:cantSplit/></w:trPr>"
    for width, content in cells:
        xml += f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>{content}</w:tc>'
    return xml + "</w:tr></w:tbl>"
