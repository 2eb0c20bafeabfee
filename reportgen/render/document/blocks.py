"""A rendered report as a list of its blocks, so that reports can be compared, cut and joined."""

import re
from collections.abc import Iterator, Mapping, Sequence
from html import unescape

from reportgen.render.document.model import Outline

_TAG = re.compile(r"<(/?)(?:p|h1|h2|ul|div|figure)\b")
_HEADING = re.compile(r'<h([12])( class="unnumbered")? id="[^"]*">(?(2)|[\d.]+\u00a0)(.*?)</h\1>', re.DOTALL)
_REFERENCE = re.compile(r'<a href="#(table|figure)-([^"]+)">\d+</a>')
_CAPTION = re.compile(r'(id="(table|figure)-([^"]+)".*?(?:"caption">Таблица|<figcaption>Рисунок)\u00a0)\d+', re.DOTALL)
_OWN_KEY = re.compile(r'<(?:div class="table[^"]*"|figure) id="((?:table|figure)-[^"]+)"')
_GOES_ON = re.compile(r'<(?:div class="equation|p class="where|p class="flush|ul\b)')


def blocks_of(html: str) -> list[str]:
    """The top-level elements. A paragraph's formulas, lists and lines of «где» are joined to it."""
    blocks: list[str] = []
    depth = start = 0
    for tag in _TAG.finditer(html):
        start = start if depth else tag.start()
        depth += -1 if tag[1] else 1
        if not depth:
            block = html[start : html.index(">", tag.end()) + 1]
            if blocks and _GOES_ON.match(block):
                blocks[-1] += block
            else:
                blocks.append(block)
    return blocks


def heading_of(block: str) -> tuple[int, bool, str] | None:
    """A heading's level, whether it is numbered, and its title as HTML."""
    match = _HEADING.match(block)
    return (int(match[1]), not match[2], match[3]) if match else None


def _content(block: str) -> str:
    """What a block says, whatever numbers its tables and figures got."""
    return " ".join(_CAPTION.sub(r"\1", _REFERENCE.sub(r"\1-\2", block)).split())


def _in_numbered_sections(blocks: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each block of the numbered sections, with the title of the nearest heading over it."""
    title = ""
    for block in blocks:
        if heading := heading_of(block):
            title = heading[2] if heading[1] else ""
        elif title:
            yield title, block


def changed_blocks(blocks: Sequence[str], main: Sequence[str], prefix: str) -> Iterator[str]:
    """Those of a case's blocks that the main report lacks, under their headings, which become subsections.

    A changed table or figure gets `prefix` on its key and keeps the text that refers to it. Any other reference
    leads to the main report's.
    """
    known = set(map(_content, main))
    body = list(_in_numbered_sections(blocks))
    own = {key[1] for _, block in body if _content(block) not in known and (key := _OWN_KEY.match(block))}

    def renamed(match: re.Match[str]) -> str:
        kind = "figure" if match[2] == "picture" else match[2]
        return f"{match[1]}{match[2]}-{prefix}{match[3]}" if f"{kind}-{match[3]}" in own else match[0]

    last_title = ""
    for title, block in body:
        if _content(block) not in known or own & {"-".join(each) for each in _REFERENCE.findall(block)}:
            if title != last_title:
                yield f'<h2 id="">0\u00a0{title}</h2>'
            last_title = title
            yield re.sub(r'( id="|<a href="#)(table|figure|picture)-([^"]+)', renamed, block)


def with_citations(block: str, numbers: Mapping[str, int]) -> str:
    """A block whose citations, such as [2], are renumbered."""
    return re.sub(r"(?<=\u00a0)\[(\d)\]", lambda match: f"[{numbers.get(match[1], match[1])}]", block)


def numbered(blocks: Sequence[str], outline: Outline) -> str:
    """The blocks joined, with their headings, tables and figures numbered afresh in `outline`."""

    def heading(match: re.Match[str]) -> str:
        entry = outline.heading(int(match[1]), unescape(re.sub("<[^>]*>", "", match[3])), not match[2])
        number = f"{entry.number}\u00a0" if entry.number else ""
        return f'<h{match[1]}{match[2] or ""} id="{entry.anchor}">{number}{match[3]}</h{match[1]}>'

    def reference(match: re.Match[str]) -> str:
        return f'<a href="#{match[1]}-{match[2]}">{outline.number(match[1], match[2])}</a>'

    def caption(match: re.Match[str]) -> str:
        return f"{match[1]}{outline.number(match[2], match[3])}"

    return "\n".join(_CAPTION.sub(caption, _REFERENCE.sub(reference, _HEADING.sub(heading, block))) for block in blocks)
