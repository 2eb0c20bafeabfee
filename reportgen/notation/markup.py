"""A small markup for symbols, shared by prose, tables, figures and messages.

Text is literal but for `^{…}`, a superscript, and `$…$`, which holds symbols. There `H_Н` or
`H_{Н}(n)` has a subscript, and Latin letters are italic, as Russian typography wants.
A backslash keeps the next character literal; `literal` applies it to users' text.
"""

import re
from dataclasses import dataclass
from functools import lru_cache
from html import escape

_UPRIGHT = {"Re", "const", "max", "min", "var"}
_TOKEN = re.compile(r"\\(.)|(\$)|([_^])\{([^}]*)\}|_([^\s$,;:()/·=^]+)|([A-Za-z]+|.)", re.DOTALL)
_RAISED = str.maketrans("0123456789−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


@dataclass(frozen=True, slots=True)
class Span:
    """A run of text in one style. `level` is −1 for a subscript and 1 for a superscript."""

    text: str
    italic: bool = False
    level: int = 0


def literal(text: str) -> str:
    """Markup that prints `text` as it stands."""
    return re.sub(r"([\\$^_])", r"\\\1", text)


def is_italic(word: str) -> bool:
    """Whether a word inside a symbol is set in italics."""
    return word.isascii() and word.isalpha() and word not in _UPRIGHT


def script_spans(text: str, level: int) -> list[Span]:
    """The spans of a subscript or superscript."""
    return [Span(word, is_italic(word), level) for word in re.findall(r"[A-Za-z]+|[^A-Za-z]+", text)]


@lru_cache(maxsize=4096)
def spans(markup: str) -> tuple[Span, ...]:
    """Parse markup into runs, joining neighbours of one style."""
    found: list[Span] = []
    symbols = False
    position = 0
    while match := _TOKEN.match(markup, position):
        escaped, dollar, mark, braced, bare, word = match.groups()
        position = match.end()
        new: list[Span] = []
        if dollar:
            symbols = not symbols
        elif match[0][0] == "_" and not symbols:
            new, position = [Span("_")], match.start() + 1
        elif mark or bare:
            new = script_spans(bare or braced, 1 if mark == "^" else -1)
        else:
            new = [Span(escaped or word, symbols and is_italic(word or ""))]
        for span in new:
            if found and (found[-1].italic, found[-1].level) == (span.italic, span.level):
                span = Span(found.pop().text + span.text, span.italic, span.level)
            found.append(span)
    return tuple(found)


def to_html(markup: str) -> str:
    """Escaped HTML with `i`, `sub` and `sup`."""
    parts = []
    for span in spans(markup):
        text = escape(span.text, quote=False)
        text = f"<i>{text}</i>" if span.italic else text
        tag = {-1: "sub", 1: "sup"}.get(span.level)
        parts.append(f"<{tag}>{text}</{tag}>" if tag else text)
    return "".join(parts).replace("</sub><sub>", "")


def to_plain(markup: str) -> str:
    """Text for a terminal or a spreadsheet: `Q_A = 1,2·10⁻³`."""
    parts = []
    level = 0
    for span in spans(markup):
        lead = "_" if span.level == -1 and level != -1 and not span.text[0].isdigit() else ""
        parts.append(span.text.translate(_RAISED) if span.level == 1 else lead + span.text)
        level = span.level
    return "".join(parts).replace("\u00a0", " ")
