"""Measuring a table, and cutting it into parts that each stand whole on a page.

No engine can write «Продолжение таблицы N» where it breaks a table, so none is allowed to break one.
"""

import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element, SubElement

from reportgen.drawing.typeface import REGULAR, text_width
from reportgen.render.document.model import Document, classes
from reportgen.render.frame import FIRST_PAGE_LOSS
from reportgen.render.layout.measuring import Height, block_height, text_height
from reportgen.render.style import PageStyle

COLUMNS = "data-columns"  # on a `table` that was cut: the widths that all of its parts share
_RULE = 0.6
_VERDICT_COLUMN = 0.13  # of the table's width
_LEAST_ROWS = 2  # in a table's first part and in its last
_MOST_LEFT_EMPTY = 1 / 3  # of a page, for the sake of keeping a table whole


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


def table_columns(table: Element, kinds: list[str], style: PageStyle) -> list[float]:
    """The widths of a `table` element's columns, in points."""
    if COLUMNS in table.attrib:
        return list(map(float, table.attrib[COLUMNS].split()))
    rows, cell = list(table.iter("tr")), style.blocks["cell"]
    width, others, padding = style.measure, len(rows[0]) - 1, 2 * cell.left + _RULE
    if "across" in kinds:
        first = style.names_column("dense" in kinds) + padding
    elif "verdicts" in kinds:
        first = width * (1 - _VERDICT_COLUMN * others)
    elif "numbers" in kinds and style.is_sheet:
        first = width / (others + 1)
    else:
        return column_widths(rows, width, cell.size, padding)
    return [first, *[(width - first) / others] * others]


class Table:
    """A `div.table` as slices, between which it may be cut: its bands of columns if it has several, or else rows."""

    def __init__(self, node: Element, style: PageStyle) -> None:
        self.node, self._style, self._kinds = node, style, classes(node)
        self.above, self.below = style.blocks["table"].above, style.blocks["table"].below
        self._caption, *bands = node
        self._is_folded = len(bands) > 1
        self._columns = table_columns(bands[0][0], self._kinds, style)
        self._head, *rows = bands[0].iter("tr")
        if self._is_folded:
            self.slices, gap = [[band] for band in bands], style.blocks["band"].above
            self.heights = [gap + self._band_height(band[0]) for band in bands]
            head_height = -gap  # each band has its own head, and the first has no gap above it
        else:
            self.slices = _row_groups(rows)
            self.heights = [self._rows_height(group, self._columns) for group in self.slices]
            head_height = self._rows_height([self._head], self._columns)
        caption = style.blocks["caption"]
        self._first_top = text_height(self._caption, caption, style.measure).most + caption.below + head_height
        self._later_top = caption.size * caption.leading + caption.below + head_height

    def _band_height(self, table: Element) -> float:
        return self._rows_height(list(table.iter("tr")), table_columns(table, self._kinds, self._style))

    def _rows_height(self, rows: Sequence[Element], columns: list[float]) -> float:
        cell, total = self._style.blocks["cell"], 0.0
        padded = 1 if "across" in self._kinds else len(columns)
        widths = [max(width - (2 * cell.left + _RULE) * (index < padded), 1) for index, width in enumerate(columns)]
        for row in rows:
            own = [sum(columns) - 3 * cell.size] if "remark" in classes(row) else widths
            tallest = max(text_height(node, cell, width).most for node, width in zip(row, own, strict=False))
            total += 2 * cell.above + _RULE + tallest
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
            number = re.findall(r"\d+(?:\.\d+)?", self._caption.text or "")[0]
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


class _Flow:
    """Follows the blocks down the pages. It takes each at its tallest, so the real page has at least as much room."""

    def __init__(self, document: Document, style: PageStyle, is_first_page_short: bool) -> None:
        self._document, self._style = document, style
        self._room = style.usable_height
        self._loss = FIRST_PAGE_LOSS * is_first_page_short  # the present page's
        self._used = self._margin = 0.0
        self._held = 0.0  # the height of the headings and lead-ins that go wherever the next block goes

    def _turn_the_page(self) -> None:
        self._used = self._held = self._margin = self._loss = 0.0

    def _add(self, height: Height, keeps_with_next: bool = False) -> None:
        step = max(self._margin, height.above) + height.most
        fits = self._used + step <= self._room - self._loss
        self._loss *= fits
        self._used = (self._used if fits else self._held) + step
        self._held = self._held + step if keeps_with_next else 0.0
        self._margin = height.below

    def _parts(self, table: Table) -> Iterator[Element]:
        gap = max(self._margin, table.above)
        room, whole_page = self._room - self._loss - self._used - gap, self._room - self._held - gap
        if room < max(_MOST_LEFT_EMPTY * self._room, table.height(0, 1)):
            room = whole_page
        start, count = 0, len(table.slices)
        for stop in range(1, count):
            if table.height(start, stop + 1) > room:
                yield table.part(start, stop)
                start, room = stop, self._room - table.above
                self._turn_the_page()
        yield table.part(start, count)
        self._add(Height(0, table.height(start), table.above, table.below))

    def blocks(self, parent: Element) -> Iterator[Element]:
        for node in parent:
            kinds = classes(node)
            if self._used and ("fresh" in kinds or (node.tag == "h1" and self._style.sections_start_pages)):
                self._turn_the_page()
            if "table" in kinds:
                yield from self._parts(Table(node, self._style))
                continue
            keeps_with_next = node.tag in ("h1", "h2") or "lead" in kinds or "leading" in kinds
            for block in node if node.tag == "ul" else [node]:
                self._add(block_height(block, self._document, self._style), keeps_with_next)
            yield node


def cut_tables(body: Element, document: Document, style: PageStyle) -> None:
    """Replace each table that runs over a page's end by its parts, where pages are not planned: in a sheet or Word."""
    main = next(body.iter("main"), body)
    is_first_page_short = document.frame is not None and body.find("header") is None
    main[:] = list(_Flow(document, style, is_first_page_short).blocks(main))
