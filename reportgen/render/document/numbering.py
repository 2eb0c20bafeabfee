"""Numbering figures, tables and formulas within their sections: «Рисунок 3.1», formula (2.1)."""

import re
from collections.abc import Iterable

_SECTION = re.compile(r'<h1 id="[^"]*">(\d+)\u00a0')
_CAPTION = re.compile(
    r'(id="((?:table|figure)-[^"]+)".*?(?:"caption">Таблица|<figcaption>Рисунок)\u00a0)[\d.]+', re.DOTALL
)
_LINK = re.compile(r'(<a href="#((?:table|figure)-[^"]+)">)[\d.]+')
_FORMULA = re.compile(r'<span class="number">(\([\d.]+\))')
_LABEL = re.compile(r"\(\d+(?:\.\d+)?\)")
_LABELS = rf"{_LABEL.pattern}(?:(?:,\s|\sи\s|–){_LABEL.pattern})*"
# A formula's own number, or numbers that follow the word «формула», or that our prose ties with a no-break space.
_MENTION = re.compile(rf'(?:<span class="number">|[Фф]ормул\w*\s|(?:{_LABEL.pattern} и)?\u00a0){_LABELS}')
# Brackets mean something else in a drawing, a source's entry or a course's text; a note cites a source's formulas.
_FOREIGN = re.compile(r'(<svg.*?</svg>|<math.*?</math>|<p class="(?:note|source|own)">.*?</p>)', re.DOTALL)


def _counted(keys: Iterable[str], prefix: str) -> dict[str, str]:
    return {key: f"{prefix}{count}" for count, key in enumerate(dict.fromkeys(keys), 1)}


def _with_formulas(html: str, numbers: dict[str, str]) -> str:
    def label(match: re.Match[str]) -> str:
        return f"({numbers[match[0]]})" if match[0] in numbers else match[0]

    parts = _FOREIGN.split(html)
    parts[::2] = [_MENTION.sub(lambda mention: _LABEL.sub(label, mention[0]), text) for text in parts[::2]]
    return "".join(parts)


def numbered_by_section(html: str) -> str:
    """Each thing is numbered in the section where it stands, and the unnumbered parts share one plain count.

    A formula that is shown in several sections is cited by this section's number, or else by its first.
    A document with no numbered section is left as it is, and so is one that is numbered in this way already.
    """
    if not _SECTION.search(html):
        return html
    parts = [(f"{start[1]}." if (start := _SECTION.match(part)) else "", part) for part in re.split(r"(?=<h1\b)", html)]
    captions: dict[str, str] = {}
    formulas: dict[str, dict[str, str]] = {}
    first: dict[str, str] = {}
    for prefix in dict(parts):
        text = "".join(part for own, part in parts if own == prefix)
        keys = [match[2] for match in _CAPTION.finditer(text)]
        for kind in ("table", "figure"):
            captions |= _counted((key for key in keys if key.startswith(kind)), prefix)
        formulas[prefix] = _counted(_FORMULA.findall(text), prefix)
        first = formulas[prefix] | first

    def renumbered(match: re.Match[str]) -> str:
        return match[1] + captions[match[2]] if match[2] in captions else match[0]

    whole = "".join(_with_formulas(part, first | formulas[prefix]) for prefix, part in parts)
    return _CAPTION.sub(renumbered, _LINK.sub(renumbered, whole))
