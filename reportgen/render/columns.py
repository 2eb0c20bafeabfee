"""The widths of a table's columns, for the formats that are told them."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from reportgen.drawing.typeface import REGULAR, text_width


def column_widths(rows: Sequence[Element], total: float, em: float, padding: float, even: bool = False) -> list[float]:
    """Each column gets what its longest word needs, and the rest goes to those that would otherwise wrap.

    With `even`, all columns after the first are alike. All sizes are in one unit.
    """

    def widest(texts: list[str]) -> float:
        return padding + em * max(text_width(text, REGULAR) for text in texts)

    full_rows = [row for row in rows if len(row) == len(rows[0])]
    columns = [["".join(cell.itertext()) for cell in cells] for cells in zip(*full_rows, strict=True)]
    least = [widest([word for text in texts for word in text.split(" ")]) for texts in columns]
    most = [widest(texts) for texts in columns]
    if even:
        least[1:] = most[1:] = [max(most[1:])] * len(most[1:])
    spare, wanted = total - sum(least), max(sum(most) - sum(least), 1)
    share = min(1.0, max(0.0, spare / wanted))
    widths = [low + share * (high - low) for low, high in zip(least, most, strict=True)]
    return [width + (total - sum(widths)) / len(widths) for width in widths]
