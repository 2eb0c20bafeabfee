"""Filling a report's pages: a figure or a table that does not fit lets the text after it go first.

Neither engine can float a block to just after its mention, so each section's pages are planned here, for both.
The plan is the one of least cost, found by dynamic programming over how much text and how many floats are placed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from xml.etree.ElementTree import Element

from reportgen.render.document.model import Document, classes
from reportgen.render.pdf.heights import LINE, PAGE_HEIGHT, Height, height_of

_ROOM = PAGE_HEIGHT - 10  # with some in hand for what the heights miss
_FULL_ENOUGH = 0.785 * PAGE_HEIGHT  # a page inside a section may be at most a quarter empty
_LAST_PAGE = 4 * LINE  # a section does not end on a page of less
# Costs, against 1 for a page that is a quarter empty.
_BREACH, _PAGE, _EARLY = 50.0, 2.0, 0.25
_DELAYED = {"figure": 0.5, "div": 1.2}  # for each page that a figure or a table waits
_SPLIT_SENTENCE = 0.15


@dataclass(frozen=True)
class _Float:
    """It may follow any piece of text from the one that mentions it; `natural` is the one that it does follow."""

    node: Element
    mentioned: int
    natural: int


def _is_float(node: Element) -> bool:
    return node.tag == "figure" or "table" in classes(node)


def _holds_on(node: Element, following: Element) -> bool:
    """Whether no page may end between two blocks of text."""
    if node.tag in ("h1", "h2") or "leading" in classes(node):
        return True
    is_legend = "where" in classes(following) and "first" not in classes(following)
    return is_legend or ("lead" in classes(node) and not _is_float(following))


def _ends_a_sentence(node: Element) -> bool:
    return "".join(node.itertext()).rstrip("()0123456789").rstrip().endswith((".", "?", "!")) or node.tag == "p"


class _Section:
    def __init__(self, blocks: Sequence[Element], document: Document) -> None:
        self.heights: dict[Element, Height] = {node: height_of(node, document) for node in blocks}
        self.pieces: list[list[Element]] = []  # runs of text that stay together
        self.floats: list[_Float] = []
        mentions: dict[str, int] = {}
        for before, node in zip([None, *blocks], blocks, strict=False):
            if _is_float(node):
                natural = len(self.pieces) - 1
                self.floats.append(_Float(node, mentions.get(f"#{node.get('id')}", natural), natural))
                continue
            if before is None or _is_float(before) or not _holds_on(before, node):
                self.pieces.append([])
            self.pieces[-1].append(node)
            for link in node.iter("a"):
                mentions.setdefault(link.attrib["href"], len(self.pieces) - 1)
        self._best = cache(self._search)

    def _page(self, pieces: range, floats: range) -> list[Element]:
        """Each float stands as near to its natural place as the page allows."""
        waiting, nodes = [self.floats[index] for index in floats], []
        for piece in pieces:
            while waiting and waiting[0].natural < piece:
                nodes.append(waiting.pop(0).node)
            nodes += self.pieces[piece]
        return nodes + [each.node for each in waiting]

    def _filled(self, nodes: Sequence[Element]) -> tuple[float, float]:
        least = most = margin = 0.0
        for height in map(self.heights.__getitem__, nodes):
            gap = max(margin, height.above)
            least, most, margin = least + gap + height.least, most + gap + height.most, height.below
        return least - self.heights[nodes[0]].above, most

    def _cost(self, pieces: range, floats: range, filled: float) -> float:
        if pieces.stop == len(self.pieces) and floats.stop == len(self.floats):
            return _PAGE + _BREACH * (filled < _LAST_PAGE and pieces.start + floats.start > 0)
        cost = _PAGE + (4 * (1 - filled / PAGE_HEIGHT)) ** 2 + _BREACH * (filled < _FULL_ENOUGH)
        cost += sum(_DELAYED[each.node.tag] for each in self.floats[floats.stop :] if each.natural < pieces.stop)
        cost += sum(_EARLY for index in floats if self.floats[index].natural >= pieces.stop)
        return cost + _SPLIT_SENTENCE * (not _ends_a_sentence(self.pieces[pieces.stop - 1][-1]))

    def _pages_from(self, piece: int, placed: int) -> Iterator[tuple[range, range, float]]:
        """Every page that may come next. What is too tall for any page has one to itself."""
        for last_float in range(placed, len(self.floats) + 1):
            floats = range(placed, last_float)
            needed = max((self.floats[index].mentioned + 1 for index in floats), default=piece + 1)
            for end in range(max(piece, needed), len(self.pieces) + 1):
                least, most = self._filled(self._page(range(piece, end), floats))
                if most > _ROOM and end - piece + len(floats) > 1:
                    break
                yield range(piece, end), floats, least

    def _search(self, piece: int, placed: int) -> tuple[float, tuple[tuple[range, range], ...]]:
        if piece == len(self.pieces) and placed == len(self.floats):
            return 0.0, ()
        plans = []
        for pieces, floats, filled in self._pages_from(piece, placed):
            cost, rest = self._best(pieces.stop, floats.stop)
            plans.append((cost + self._cost(pieces, floats, filled), ((pieces, floats), *rest)))
        return min(plans, key=lambda plan: plan[0])

    def pages(self) -> list[list[Element]]:
        return [self._page(*page) for page in self._best(0, 0)[1]]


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


def _set_classes(node: Element, names: list[str]) -> None:
    node.set("class", " ".join(names))


def paginated(document: Document) -> Element:
    """The body in the order of its pages, with the first block of each marked `fresh`. A sheet is left to flow."""
    body = document.with_whole_units().tree()
    for main in body.findall("main"):
        planned: list[Element] = []
        for blocks in _sections(main):
            for number, page in enumerate(_Section(blocks, document).pages()):
                nodes = list(_with_lists(page))
                for node in nodes:
                    if "lead" in classes(node):  # the plan has kept it with what it leads
                        _set_classes(node, [name for name in classes(node) if name != "lead"])
                if number:
                    _set_classes(nodes[0], [*classes(nodes[0]), "fresh"])
                planned += nodes
        main[:] = planned
    return body
