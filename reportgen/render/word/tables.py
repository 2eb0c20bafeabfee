"""Tables with a repeating head."""

from xml.etree.ElementTree import Element

from reportgen.drawing.typeface import REGULAR, text_width
from reportgen.render.word.text import Text, paragraph

_WIDTH = 9354  # the text's width, in twentieths of a point
_EM, _PADDING = 240, 150


def _widths(rows: list[Element], is_across: bool) -> list[int]:
    """Each column gets what its longest word needs, and the rest goes to those that would otherwise wrap."""

    def needs(cells: list[Element], whole: bool) -> float:
        texts = ("".join(cell.itertext()) for cell in cells)
        words = (word for text in texts for word in ([text] if whole else text.split(" ")))
        return _PADDING + _EM * max(text_width(word, REGULAR) for word in words)

    columns = [list(cells) for cells in zip(*rows, strict=True)]
    least, most = ([needs(cells, whole) for cells in columns] for whole in (False, True))
    if is_across:
        least[1:] = most[1:] = [max(most[1:])] * len(most[1:])
    share = min(1.0, max(0.0, (_WIDTH - sum(least)) / max(sum(most) - sum(least), 1)))
    widths = [low + share * (high - low) for low, high in zip(least, most, strict=True)]
    return [int(width + (_WIDTH - sum(widths)) / len(widths)) for width in widths]


def table(node: Element, kinds: list[str], text: Text) -> str:
    rows = list(node.iter("tr"))
    widths = _widths(rows, "across" in kinds)
    xml = f'<w:tbl><w:tblPr><w:tblStyle w:val="TableGrid"/><w:tblW w:w="{sum(widths)}" w:type="dxa"/>'
    xml += '<w:jc w:val="center"/><w:tblLayout w:type="fixed"/></w:tblPr><w:tblGrid>'
    xml += "".join(f'<w:gridCol w:w="{width}"/>' for width in widths) + "</w:tblGrid>"
    for row in rows:
        is_head = row is rows[0]
        keep = "" if row is not rows[-1] and (is_head or "long" not in kinds) else None
        shade = '<w:shd w:val="clear" w:color="auto" w:fill="F1F1F1"/>' * is_head
        xml += f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' * is_head}</w:trPr>"
        for cell, width in zip(row, widths, strict=True):
            is_name = cell is row[0] and "numbers" not in kinds and (not is_head or "across" in kinds)
            xml += f'<w:tc><w:tcPr><w:tcW w:w="{width}" w:type="dxa"/>{shade}<w:vAlign w:val="center"/></w:tcPr>'
            xml += paragraph("TableText", text.runs(cell), keepNext=keep, jc='w:val="left"' if is_name else None)
            xml += "</w:tc>"
        xml += "</w:tr>"
    return xml + "</w:tbl>"
