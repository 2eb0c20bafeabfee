"""Tables with a repeating head."""

from xml.etree.ElementTree import Element

from reportgen.render.columns import column_widths
from reportgen.render.pdf.tables import COLUMNS
from reportgen.render.word.text import Text, paragraph

_WIDTH = 9354  # the text's width, in twentieths of a point
_NUMBER_WIDTH = 800
_EM, _PADDING = 240, 150


def table(node: Element, kinds: list[str], text: Text, holds_on: bool) -> str:
    """A `table` element, kept on one page; if it `holds_on`, together with what follows."""
    rows = list(node.iter("tr"))
    if COLUMNS in node.attrib:
        widths = [int(20 * float(width)) for width in node.attrib[COLUMNS].split()]
    else:
        widths = [int(width) for width in column_widths(rows, _WIDTH, _EM, _PADDING, even="across" in kinds)]
    xml = f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
    xml += '<w:jc w:val="center"/><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>'
    xml += "".join(f'<w:gridCol w:w="{width}"/>' for width in widths) + "</w:tblGrid>"
    for row in rows:
        is_head = row is rows[0]
        keep = "" if holds_on or row is not rows[-1] else None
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


def numbered_formula(lines: str, number: str) -> str:
    """A borderless table: Word shrinks the fractions of an equation that shares its line with text."""
    cells = (_NUMBER_WIDTH, paragraph("Formula", "")), (_WIDTH - 2 * _NUMBER_WIDTH, lines), (_NUMBER_WIDTH, number)
    xml = f'<w:tbl><w:tblPr><w:tblW w:w="{_WIDTH}" w:type="dxa"/><w:tblLayout w:type="fixed"/>'
    xml += '<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar></w:tblPr>'
    xml += "<w:tblGrid>" + "".join(f'<w:gridCol w:w="{width}"/>' for width, _ in cells) + "</w:tblGrid>"
    xml += "<w:tr><w:trPr><w:cantSplit/></w:trPr>"
    for width, content in cells:
        xml += f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>{content}</w:tc>'
    return xml + "</w:tr></w:tbl>"
