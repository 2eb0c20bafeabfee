"""Filling a report's pages: a figure or a table that does not fit lets the text after it go first.

Neither engine can float a block to just after its mention, so each section's pages are planned here, for both.
The plan is the one of least cost, found by dynamic programming over how much text and how many floats are placed.
Where sections run on, each is planned from what the one before it left on its last page.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from reportgen.render.document.model import Document, classes
from reportgen.render.layout.measuring import STRETCHED, Height, block_height, figure_of
from reportgen.render.layout.tables import Table, cut_tables

_FULL_ENOUGH = 0.785  # of its height: a page inside a section may be at most a quarter empty
# A table taller than this share of a page stays in the text, and may be cut. The second is for a section that cannot
# fill its pages otherwise.
_TALLEST_FLOAT, _TALLEST_FLOAT_AT_NEED = 0.5, 0.2
_LEAST_LAST_PAGE = 6  # em: a section does not end on a page of less
_THIN = 0.2  # of its height: a last page with less is worth shrinking a chart to avoid
# Costs, against 1 for a page that is a quarter empty.
_VIOLATION, _PAGE, _EARLY = 50.0, 2.0, 0.25
_DELAYED = {"figure": 0.5, "div": 1.2}  # for each page that a figure or a table waits
_PAST_A_HEADING = {"figure": 0.2, "div": 2.5}  # and more, once the next subsection has begun
_SHORT_SHARED_PAGE = 15.0
_SPLIT_SENTENCE, _THIN_LAST_PAGE = 1.5, 2.0
_STRETCHED, _STRETCHED_BY_A_POINT = 0.8, 0.012
_MOST_FIGURES, _MOST_TABLES = 3, 5  # on a page
_LONGEST_WAIT = 12  # pieces of text that may pass a float
_NOISE = 1e-6


@dataclass(frozen=True)
class _Float:
    """It follows the piece of text `natural`, and may move: to after the piece `earliest`, or to before `latest`."""

    node: Element
    earliest: int
    natural: int
    latest: int


class _Page(NamedTuple):
    pieces: range
    floats: tuple[int, ...]
    stretch: float


class _Section(NamedTuple):
    """`start` is what is on its first page already. If it `is_open`, another will go on from its last page."""

    blocks: Sequence[Element]
    start: Height | None
    is_open: bool


def _is_float(node: Element) -> bool:
    return node.tag == "figure" or "table" in classes(node)


def _keeps_with_next(node: Element, following: Element) -> bool:
    """Whether no page may end between two blocks of text."""
    if node.tag in ("h1", "h2") or "leading" in classes(node):
        return True
    is_legend = "where" in classes(following) and "first" not in classes(following)
    return is_legend or ("lead" in classes(node) and not _is_float(following))


def _ends_a_sentence(node: Element) -> bool:
    return "".join(node.itertext()).rstrip("()0123456789").rstrip().endswith((".", "?", "!")) or node.tag == "p"


class _Planner:
    """Finds the page breaks of one section. A float is a figure or a short table; all else is pieces of text."""

    def __init__(self, section: _Section, document: Document, tallest_float: float) -> None:
        self.style = style = document.style
        self._tallest_float = tallest_float * style.text_height
        self._room, self._full_enough = style.usable_height, _FULL_ENOUGH * style.text_height
        self.heights: dict[Element, Height] = {}
        self.slices: dict[Element, tuple[Table, int]] = {}  # stand-ins for the slices of long tables
        self._section, self._start = section, Element("p")  # a stand-in for the end of the section before
        blocks = [block for node in section.blocks for block in self._measured(node, document)]
        if section.start:
            self.heights[self._start] = section.start
            blocks.insert(0, self._start)
        pictures = {node: next(node.iter("svg")) for node in blocks if node.tag == "figure"}
        self.stretches = {node: own for node, svg in pictures.items() if (own := figure_of(document, svg).stretch)}
        self.pieces: list[list[Element]] = []  # runs of text that stay together
        self.floats: list[_Float] = []
        mentions: dict[str, int] = {}
        last_slice = 0
        for before, node in zip([None, *blocks], blocks, strict=False):
            if _is_float(node):
                natural = len(self.pieces) - 1
                earliest = max(mentions.get(f"#{node.get('id')}", natural), last_slice)
                self.floats.append(_Float(node, earliest, natural, natural + _LONGEST_WAIT))
                continue
            if before is None or _is_float(before) or not _keeps_with_next(before, node):
                self.pieces.append([])
            self.pieces[-1].append(node)
            if node in self.slices:  # no float passes a long table
                last_slice = len(self.pieces) - 1
                self.floats = [replace(each, latest=min(each.latest, last_slice)) for each in self.floats]
            for link in node.iter("a"):
                mentions.setdefault(link.attrib["href"], len(self.pieces) - 1)
        self._ends_sentence = [_ends_a_sentence(piece[-1]) for piece in self.pieces]
        self._headings = [index for index, piece in enumerate(self.pieces) if piece[0].tag == "h2"]
        self._best = cache(self._search)
        every_float = tuple(range(len(self.floats)))
        self.cost, self._plan = self._best(0, every_float, True)
        if self.cost >= _VIOLATION:
            self.cost, self._plan = self._best(0, every_float, False)

    def _measured(self, node: Element, document: Document) -> Iterator[Element]:
        """The block, or the slices of a long table, each with its height noted."""
        if "table" not in classes(node):
            self.heights[node] = block_height(node, document, self.style)
            yield node
            return
        table = Table(node, self.style)
        if table.height() <= self._tallest_float:
            self.heights[node] = Height(table.height(), table.height(), table.above, table.below)
            yield node
            return
        for index, own in enumerate(table.heights):
            is_first, is_last = index == 0, index == len(table.heights) - 1
            piece, height = Element("slice"), own + table.top(0) * is_first
            piece.text = "." * is_last
            self.heights[piece] = Height(height, height, table.above * is_first, table.below * is_last)
            self.slices[piece] = table, index
            yield piece

    def _with_tables(self, nodes: Sequence[Element]) -> Iterator[Element]:
        """The slices that share a page make a part of their table."""
        for table, run in groupby(nodes, lambda node: self.slices[node][0] if node in self.slices else None):
            if table:
                indices = [self.slices[node][1] for node in run]
                yield table.part(indices[0], indices[-1] + 1)
            else:
                yield from run

    def _page(self, pieces: range, floats: Sequence[int]) -> list[Element]:
        """Each float stands as near to its natural place as the page allows."""
        waiting, nodes = [self.floats[index] for index in floats], []
        for piece in pieces:
            while waiting and waiting[0].natural < piece:
                nodes.append(waiting.pop(0).node)
            nodes += self.pieces[piece]
        return nodes + [each.node for each in waiting]

    def _filled(self, nodes: Sequence[Element]) -> tuple[float, float]:
        """The least and the most height that these blocks take on one page."""
        table, start = self.slices.get(nodes[0], (None, 0))
        least = most = table.top(start) + table.above if table and start else 0.0
        margin = 0.0
        for node in nodes:
            own_least, own_most, above, below = self.heights[node]
            gap = above if above > margin else margin  # not max(): this is the search's innermost loop
            least, most, margin = least + gap + own_least, most + gap + own_most, below
        return least - self.heights[nodes[0]].above, most

    def _stretch_limits(self, floats: Sequence[int]) -> tuple[float, float]:
        """How many points lower, and taller, these floats can be together."""
        stretches = [own for index in floats if (own := self.stretches.get(self.floats[index].node))]
        return sum(own.lower for own in stretches), sum(own.taller for own in stretches)

    def _stretch(self, limits: tuple[float, float], least: float, most: float, is_last: bool) -> float:
        """By how much, as far as they can, a page's figures must change for it to be neither too full nor too empty."""
        lower, taller = limits
        if most > self._room:
            return -min(most - self._room, lower)
        line = self.style.size * self.style.spacing
        wanted = 0.0 if is_last or least >= self._full_enough else self._full_enough + line - least
        return min(wanted, self._room - most, taller)

    def _cost_of_waiting(self, waiting: _Float, end: int) -> float:
        if waiting.natural >= end:
            return 0.0
        is_passed = any(waiting.natural < heading < end for heading in self._headings)
        return _DELAYED[waiting.node.tag] + _PAST_A_HEADING[waiting.node.tag] * is_passed

    def _is_shared(self, pieces: range) -> bool:
        """Whether this is the page on which the section before ends. It may have to be left short."""
        return pieces.start == 0 and self._section.start is not None

    def _cost(self, page: _Page, filled: float, waiting: Sequence[int]) -> float:
        end = page.pieces.stop
        cost = _PAGE + _STRETCHED * bool(page.stretch) + _STRETCHED_BY_A_POINT * abs(page.stretch)
        if end == len(self.pieces) and not waiting:
            if page.pieces.start > 0 and not self._section.is_open:
                cost += _VIOLATION * (filled < _LEAST_LAST_PAGE * self.style.size)
                cost += _THIN_LAST_PAGE * (filled < _THIN * self.style.text_height)
            return cost
        too_empty = _SHORT_SHARED_PAGE if self._is_shared(page.pieces) else _VIOLATION
        cost += (4 * (1 - filled / self.style.text_height)) ** 2 + too_empty * (filled < self._full_enough)
        cost += sum(self._cost_of_waiting(self.floats[index], end) for index in waiting)
        cost += sum(_EARLY for index in page.floats if self.floats[index].natural >= end)
        return cost + _SPLIT_SENTENCE * (not self._ends_sentence[end - 1])

    def _choices_of_floats(self, waiting: Sequence[int]) -> Iterator[tuple[int, ...]]:
        """The sets of waiting floats that may share a page. Figures stay in order, and so do tables."""
        figures = [index for index in waiting if self.floats[index].node.tag == "figure"]
        tables = [index for index in waiting if index not in figures]
        for figure_count in range(min(len(figures), _MOST_FIGURES) + 1):
            for table_count in range(min(len(tables), _MOST_TABLES) + 1):
                yield tuple(sorted(figures[:figure_count] + tables[:table_count]))

    def _pages_from(
        self, piece: int, waiting: Sequence[int], strict: bool
    ) -> Iterator[tuple[_Page, float, tuple[int, ...]]]:
        """Every page that may come next, its cost, and the floats left. A block too tall for any page is set alone."""
        for floats in self._choices_of_floats(waiting):
            left = tuple(index for index in waiting if index not in floats)
            needed = max((self.floats[index].earliest + 1 for index in floats), default=piece + 1)
            latest = min((self.floats[index].latest for index in left), default=len(self.pieces))
            limits = self._stretch_limits(floats)
            for end in range(max(piece, needed), min(max(latest, piece), len(self.pieces)) + 1):
                pieces, is_last = range(piece, end), end == len(self.pieces) and not left
                least, most = self._filled(self._page(pieces, floats))
                stretch = self._stretch(limits, least, most, is_last)
                if most + stretch > self._room + _NOISE and len(pieces) + len(floats) > 1:
                    break
                if is_last or not strict or least + stretch >= self._full_enough or self._is_shared(pieces):
                    page = _Page(pieces, floats, stretch)
                    yield page, self._cost(page, least + stretch, left), left

    def _search(self, piece: int, waiting: tuple[int, ...], strict: bool) -> tuple[float, tuple[_Page, ...]]:
        """A `strict` search tries only pages that are full enough, which is far quicker and nearly always will do."""
        if piece == len(self.pieces) and not waiting:
            return 0.0, ()
        plans = []
        for page, own_cost, left in self._pages_from(piece, waiting, strict):
            cost, rest = self._best(page.pieces.stop, left, strict)
            plans.append((own_cost + cost, (page, *rest)))
        return min(plans, key=lambda plan: plan[0], default=(math.inf, ()))

    def _share_the_stretch(self, nodes: Sequence[Element], stretch: float) -> None:
        stretches = {node: self.stretches[node] for node in nodes if node in self.stretches}
        room = {node: own.taller if stretch > 0 else own.lower for node, own in stretches.items()}
        for node, own in room.items():
            next(node.iter("svg")).set(STRETCHED, f"{stretch * own / sum(room.values()):.1f}")

    def pages(self) -> Iterator[list[Element]]:
        for pieces, floats, stretch in self._plan:
            nodes = [node for node in self._page(pieces, floats) if node is not self._start]
            if stretch:
                self._share_the_stretch(nodes, stretch)
            yield list(self._with_tables(nodes))

    def end(self) -> Height:
        """What stands on the last page."""
        pieces, floats, stretch = self._plan[-1]
        nodes = self._page(pieces, floats)
        least, most = self._filled(nodes)
        return Height(least + stretch, most + stretch, below=self.heights[nodes[-1]].below)


def _best_planner(section: _Section, document: Document) -> _Planner:
    planner = _Planner(section, document, _TALLEST_FLOAT)
    if planner.cost >= _VIOLATION and (other := _Planner(section, document, _TALLEST_FLOAT_AT_NEED)).cost < _VIOLATION:
        return other
    return planner


def _with_lists(nodes: Sequence[Element]) -> Iterator[Element]:
    """Items that stand together make a list again."""
    for are_items, run in groupby(nodes, lambda node: node.tag == "li"):
        if are_items:
            listing = Element("ul")
            listing.extend(run)
            yield listing
        else:
            yield from run


def _sections(main: Element) -> Iterator[list[Element]]:
    blocks: list[Element] = []
    for node in main:
        if node.tag == "h1" and blocks:
            yield blocks
            blocks = []
        blocks += list(node) if node.tag == "ul" else [node]
    yield blocks


def _pages(main: Element, document: Document) -> Iterator[tuple[int, list[Element]]]:
    """Each section's pages, with their numbers within it."""
    sections, start = list(_sections(main)), None
    for blocks in sections:
        is_open = document.style.sections_run_on and blocks is not sections[-1]
        planner = _best_planner(_Section(blocks, start, is_open), document)
        yield from enumerate(planner.pages())
        start = planner.end() if is_open else None


def paginated(document: Document) -> Element:
    """The body in the order of its pages, with the first block of each marked `fresh`. A sheet is left to flow."""
    body = document.with_whole_units().tree()
    if document.style.is_sheet:
        cut_tables(body, document, document.style)
        return body
    for main in body.findall("main"):
        planned: list[Element] = []
        for number, page in _pages(main, document):
            nodes = list(_with_lists(page))
            for node in nodes:
                if "lead" in classes(node):  # the plan has kept it with what it leads
                    node.set("class", " ".join(name for name in classes(node) if name != "lead"))
            if number:
                nodes[0].set("class", " ".join([*classes(nodes[0]), "fresh"]))
            planned += nodes
        main[:] = planned
    return body
