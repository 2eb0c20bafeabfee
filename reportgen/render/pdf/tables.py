"""Measuring a table, and cutting it into parts that each stand whole on a page.

No engine can write «Продолжение таблицы N» where it breaks a table, so none is allowed to break one.
"""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement

from reportgen.render.columns import column_widths
from reportgen.render.document.model import classes
from reportgen.render.pdf.heights import Metrics, TextStyle, text_height

COLUMNS = "data-columns"  # on a `table` that was cut: the widths that all of its parts share
ABOVE, BELOW = 8.0, 12.0
_UNDER_CAPTION, _BETWEEN_BANDS = 5.0, 10.0
_NAMES_COLUMN, _DENSE_NAMES_COLUMN = 139.4, 99.8  # of a table with a column for each item
_VERDICT_COLUMN = 0.13  # of the table's width
_LEAST_ROWS = 2  # in a table's first part and in its last


def table_columns(table: Element, kinds: list[str], metrics: Metrics) -> list[float]:
    """The widths of a `table` element's columns, in points."""
    rows = list(table.iter("tr"))
    width, others = metrics.width, len(rows[0]) - 1
    if COLUMNS in table.attrib:
        return list(map(float, table.attrib[COLUMNS].split()))
    if "across" in kinds:
        first = _DENSE_NAMES_COLUMN if "dense" in kinds else _NAMES_COLUMN
    elif "verdicts" in kinds:
        first = width * (1 - _VERDICT_COLUMN * others)
    elif "numbers" in kinds and metrics.even_columns:
        first = width / (others + 1)
    else:
        return column_widths(rows, width, metrics.table_size, metrics.cell_padding)
    return [first, *[(width - first) / others] * others]


class Table:
    """A `div.table` as slices, between which it may be cut: its bands of columns if it has several, or else rows."""

    def __init__(self, node: Element, metrics: Metrics) -> None:
        self.node, self._metrics, self._kinds = node, metrics, classes(node)
        self._caption, *bands = node
        self._is_folded = len(bands) > 1
        self._columns = table_columns(bands[0][0], self._kinds, metrics)
        self._head, *rows = bands[0].iter("tr")
        if self._is_folded:
            self.slices = [[band] for band in bands]
            self.heights = [_BETWEEN_BANDS + self._band_height(band[0]) for band in bands]
            head_height = -_BETWEEN_BANDS
        else:
            self.slices = _row_groups(rows)
            self.heights = [self._rows_height(group, self._columns) for group in self.slices]
            head_height = self._rows_height([self._head], self._columns)
        caption = TextStyle(metrics.size, 1.2, 0, metrics.width)
        self._first_top = text_height(self._caption, caption).most + _UNDER_CAPTION + head_height
        self._later_top = caption.size * caption.leading + _UNDER_CAPTION + head_height

    def _band_height(self, table: Element) -> float:
        return self._rows_height(list(table.iter("tr")), table_columns(table, self._kinds, self._metrics))

    def _rows_height(self, rows: Sequence[Element], columns: list[float]) -> float:
        metrics = self._metrics
        paddings = [metrics.cell_padding, *[0.0 if "across" in self._kinds else metrics.cell_padding] * len(columns)]
        cell = TextStyle(metrics.table_size, metrics.table_leading, 0, metrics.width - 3 * metrics.table_size)
        cells = [cell._replace(width=max(width - pad, 1)) for width, pad in zip(columns, paddings, strict=False)]
        total = 0.0
        for row in rows:
            styles = [cell] if "remark" in classes(row) else cells
            total += metrics.row_padding + max(text_height(*pair).most for pair in zip(row, styles, strict=False))
        return total

    def top(self, start: int) -> float:
        """The height of the caption and the head of a part that begins with this slice."""
        return self._later_top if start else self._first_top

    def height(self, start: int = 0, stop: int | None = None) -> float:
        return self.top(start) + sum(self.heights[start:stop])

    def part(self, start: int, stop: int) -> Element:
        """Some slices as a table of their own. Any part but the first starts a page, under «Продолжение таблицы N»."""
        if stop - start == len(self.slices):
            return self.node
        if start:
            part = Element("div", {"class": " ".join([*self._kinds, "fresh"])})
            number = re.findall(r"\d+", self._caption.text or "")[0]
            SubElement(part, "p", {"class": "caption"}).text = f"Продолжение таблицы\u00a0{number}"
        else:
            part = Element("div", self.node.attrib)
            part.append(self._caption)
        holder = part
        if not self._is_folded:
            widths = " ".join(f"{width:.1f}" for width in self._columns)
            table = SubElement(SubElement(part, "div", {"class": "scroll"}), "table", {COLUMNS: widths})
            SubElement(table, "thead").append(self._head)
            holder = SubElement(table, "tbody")
        holder.extend(node for nodes in self.slices[start:stop] for node in nodes)
        return part


def _row_groups(rows: Sequence[Element]) -> list[list[Element]]:
    """A remark stays with its row, and no row is left alone at either end of the table."""
    groups: list[list[Element]] = [[]]
    for index, row in enumerate(rows):
        if _LEAST_ROWS <= index <= len(rows) - _LEAST_ROWS and "remark" not in classes(row):
            groups.append([])
        groups[-1].append(row)
    return groups
