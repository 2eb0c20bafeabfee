"""A document shown inside a page of the form, with its own styles kept to itself."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import tinycss2
from markupsafe import Markup

from reportgen.render.document.model import Document
from reportgen.render.html.page import embedded_fonts
from reportgen.render.style import REPORT, SHEET

_SCOPES = {REPORT: ".paper:where(:not(.sheet))", SHEET: ".paper:where(.sheet)"}  # `:where` adds no specificity


def _selector(selector: str, scope: str) -> str:
    return scope if selector in ("html", "body") else f"{scope} " + re.sub(r"^main\b", ".main", selector)


def _scoped(css: Any, scope: str) -> Iterator[str]:
    for rule in tinycss2.parse_stylesheet(css, skip_comments=True, skip_whitespace=True):
        head = tinycss2.serialize(rule.prelude)
        if rule.type == "qualified-rule":
            selectors = (_selector(selector.strip(), scope) for selector in head.split(","))
            yield f"{','.join(selectors)}{{{tinycss2.serialize(rule.content)}}}"
        elif rule.lower_at_keyword == "media":
            yield f"@media{head}{{{''.join(_scoped(rule.content, scope))}}}"


@cache
def paper_styles() -> str:
    rules = (rule for style, scope in _SCOPES.items() for rule in _scoped(style.css("browser"), scope))
    return "\n".join([*rules, embedded_fonts("")])


def inlaid(document: Document) -> Markup:
    """The page has a `main` of its own, and its policy allows no `style` attribute: a long formula scrolls instead."""
    body = re.sub(r'<div style="[^"]*">', "<div>", document.with_whole_units().body)
    body = body.replace("<main>", '<div class="main">').replace("</main>", "</div>")
    return Markup(f'<article class="paper{" sheet" * document.style.is_sheet}">{body}</article>')
