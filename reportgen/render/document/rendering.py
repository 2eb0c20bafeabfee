"""Rendering a template into the one document from which every format is made."""

import re
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from reportgen.drawing.canvas import Figure
from reportgen.render.document.environment import environment
from reportgen.render.document.model import Document, Outline
from reportgen.render.style import REPORT, SHEET, PageStyle
from reportgen.works.solved import Solved

_CAPTION_ROOM = 6  # em that a figure leaves on its page for its legend and caption
_SPACES = re.compile("  +")
_TEXT_BLOCK = re.compile(r"(</?(?:p|li)\b[^>]*>)")
_BLOCK_START = re.compile(r"<(?=(?:p|li|ul|div|h1|h2|figure)\b)")


def _render(template: str, outline: Outline, style: PageStyle, context: dict[str, Any]) -> Any:
    """The template's module, given the macros of `macros.html`."""
    jinja, own_sources = environment(style), context["task"].title.sources if "task" in context else ()
    shared = {"outline": outline, "own_sources": own_sources, "page_style": style}
    macros = vars(jinja.get_template("macros.html").make_module(shared))
    public = {name: macro for name, macro in macros.items() if not name.startswith("_")}
    return jinja.get_template(template).make_module({**public, **context, "outline": outline})


def _outline(figures: Mapping[str, Figure], style: PageStyle) -> Outline:
    room = style.measure, style.usable_height - _CAPTION_ROOM * style.size
    return Outline({name: figure.fitted(*room, style.figure_zoom) for name, figure in figures.items()})


def _tidy(html: object) -> Markup:
    """Without the templates' line breaks and indents, and with a line for each block."""
    text = _SPACES.sub(" ", str(html).replace("\n", " "))
    parts = _TEXT_BLOCK.split(text)
    parts[::2] = [part.strip(" ") for part in parts[::2]]
    return Markup(_BLOCK_START.sub("\n<", "".join(parts)).replace(" \n", "\n").strip())


def sheet(template: str, figures: Mapping[str, Figure], style: PageStyle = SHEET, /, **context: Any) -> Document:
    """A short document with no title page. Its template sets `name`."""
    outline = _outline(figures, style)
    module = _render(template, outline, style, context)
    return Document(module.name, _tidy(module), outline, style)


def fragment(template: str, **context: Any) -> str:
    """HTML for another program to show."""
    return str(_tidy(_render(template, Outline({}), REPORT, context)))


def report(solved: Solved, style: PageStyle = REPORT) -> Document:
    """A result's report. Its template sets the default `work` and `topic` of the title page."""
    task, outline = solved.task, _outline(solved.figures(), style)
    main = _render(solved.kind.template("report.html"), outline, style, {"r": solved.result, "task": task})
    work, topic = task.title.work or main.work, task.title.topic or main.topic
    whole = _render("front.html", outline, style, {"task": task, "work": work, "topic": topic, "main": Markup(main)})
    return Document(topic + (f". Вариант {task.variant}" if task.variant else ""), _tidy(whole), outline, style)
