"""The brief solution: those blocks of a report that hold its working, without its prose.

The blocks are the report's own, so every worked step is the same in both.
"""

import re
from collections.abc import Collection, Iterator, Sequence

from reportgen.render.document.blocks import heading_of

_OWN_KEY = re.compile(r'<(?:div class="table[^"]*"|figure) id="((table|figure)-(?:case\d+-)?([^"]+))"')
_REFERENCE = re.compile(r'<a href="#((?:table|figure)-[^"]+)">[^<]*</a>')
_IN_BRACKETS = re.compile(r"\s*\(((?:(?:таблица|рисунок)\u00a0<a [^>]*>[^<]*</a>(?:,\s+)?)+)\)")
_SECTION = re.compile(r"раздел\w*\u00a0\d")
_CITATION = re.compile(r"\u00a0\[\d\]")
_SENTENCE_END = re.compile(r"(?<=\.)\s+(?=[А-ЯЁ])")
_PARAGRAPH = re.compile(r"(<p[^>]*>)(.*?)(</p>.*)", re.DOTALL)
_WORKING = re.compile(r'<div class="equation|<p class="(?:caution|case)|\u00a0[=≈]\u00a0')


def _is_kept(block: str, figures: Collection[str], is_given: bool) -> bool:
    """Of the section of given data only the formulas and the warnings stay, since «Дано» lists the rest."""
    if own := _OWN_KEY.match(block):
        return own[3] in figures if own[2] == "figure" else not is_given
    if is_given:
        return '<div class="equation' in block or block.startswith('<p class="caution')
    return _WORKING.search(block) is not None


def _with_headings(blocks: Sequence[str], figures: Collection[str]) -> Iterator[tuple[list[str], str]]:
    """The kept blocks of the numbered sections, each with the titles of the headings that open over it."""
    titles: dict[int, str] = {}
    sections, is_numbered = 0, False
    for block in blocks:
        if heading := heading_of(block):
            level, is_numbered, title = heading
            sections += is_numbered and level == 1
            titles = {own: text for own, text in titles.items() if own < level} | {level: title}
        elif is_numbered and _is_kept(block, figures, is_given=sections == 1):
            yield list(titles.values()) if sections > 1 else [], block
            titles = {}


def _without_lost_references(text: str, kept: Collection[str]) -> str:
    """A reference in brackets to what is left out is cut, and so is any other sentence that has one."""

    def is_sound(part: str) -> bool:
        return all(key in kept for key in _REFERENCE.findall(part)) and not _SECTION.search(part)

    def in_brackets(match: re.Match[str]) -> str:
        references = list(filter(is_sound, re.split(r",\s+", match[1])))
        return f" ({', '.join(references)})" if references else ""

    sentences = _SENTENCE_END.split(_IN_BRACKETS.sub(in_brackets, _CITATION.sub("", text)))
    return " ".join(filter(is_sound, sentences))


def working(blocks: Sequence[str], figures: Collection[str]) -> Iterator[str]:
    """Formulas, tables, warnings, the sentences that give a value, and these `figures`. Headings are run in."""
    chosen = list(_with_headings(blocks, figures))
    kept = {own[1] for _, block in chosen if (own := _OWN_KEY.match(block))}
    for titles, block in chosen:
        heading = f"<b>{'. '.join(titles)}.</b>" if titles else ""
        start, text, rest = (
            match.groups() if (match := _PARAGRAPH.match(block)) else ('<p class="lead">', "", f"</p>{block}")
        )
        text = f"{heading} {_without_lost_references(text, kept)}".strip()
        yield start + text + rest if text else rest.removeprefix("</p>")
