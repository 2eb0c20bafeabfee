"""Cutting the long tables of a document whose pages are not planned: a sheet, or a Word file."""

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from reportgen.render.document.model import Document, classes
from reportgen.render.pdf.heights import Height, Metrics, height_of
from reportgen.render.pdf.tables import ABOVE, BELOW, Table

_MOST_LEFT_EMPTY = 1 / 3  # of a page, for the sake of keeping a table whole


class _Flow:
    """Follows the blocks down the pages. It takes each at its tallest, so the real page has at least as much room."""

    def __init__(self, document: Document, metrics: Metrics) -> None:
        self._document, self._metrics = document, metrics
        self._room = metrics.height - metrics.slack
        self._used = self._margin = 0.0
        self._held = 0.0  # the height of the headings and lead-ins that go wherever the next block goes

    def _add(self, height: Height, holds_on: bool = False) -> None:
        step = max(self._margin, height.above) + height.most
        fits = self._used + step <= self._room
        self._used = (self._used if fits else self._held) + step
        self._held = self._held + step if holds_on else 0.0
        self._margin = height.below

    def _parts(self, table: Table) -> Iterator[Element]:
        gap = max(self._margin, ABOVE)
        room, whole_page = self._room - self._used - gap, self._room - self._held - gap
        if room < max(_MOST_LEFT_EMPTY * self._room, table.height(0, 1)):
            room = whole_page
        start, count = 0, len(table.slices)
        for stop in range(1, count):
            if table.height(start, stop + 1) > room:
                yield table.part(start, stop)
                start, room = stop, self._room - ABOVE
                self._used = self._held = self._margin = 0.0
        yield table.part(start, count)
        self._add(Height(0, table.height(start), ABOVE, BELOW))

    def blocks(self, parent: Element) -> Iterator[Element]:
        for node in parent:
            kinds = classes(node)
            if node.tag == "h1" or "fresh" in kinds:
                self._used = self._held = self._margin = 0.0
            if "table" in kinds:
                yield from self._parts(Table(node, self._metrics))
                continue
            holds_on = node.tag in ("h1", "h2") or "lead" in kinds or "leading" in kinds
            for block in node if node.tag == "ul" else [node]:
                self._add(height_of(block, self._document, self._metrics), holds_on)
            yield node


def cut_tables(body: Element, document: Document, metrics: Metrics) -> None:
    """Replace each table of `body` that runs over a page's end by its parts."""
    main = next(body.iter("main"), body)
    main[:] = list(_Flow(document, metrics).blocks(main))
