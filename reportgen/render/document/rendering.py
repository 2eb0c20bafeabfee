"""Rendering a template into the one document from which every format is made."""

import re
from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from reportgen.drawing.canvas import Figure
from reportgen.render.document.environment import environment
from reportgen.render.document.model import Document, Outline
from reportgen.works.solved import Solved

_SPACES = re.compile("  +")
_TEXT_BLOCK = re.compile(r"(</?(?:p|li)\b[^>]*>)")
_BLOCK_START = re.compile(r"<(?=(?:p|li|ul|div|h1|h2|figure)\b)")


def _render(template: str, outline: Outline, context: dict[str, Any]) -> Any:
    own_sources = context["task"].title.sources if "task" in context else ()
    macros = vars(
        environment().get_template("macros.html").make_module({"outline": outline, "own_sources": own_sources})
    )
    public = {name: macro for name, macro in macros.items() if not name.startswith("_")}
    return environment().get_template(template).make_module({**public, **context, "outline": outline})


def _tidy(html: object) -> Markup:
    """Without the templates' line breaks and indents, and with a line for each block."""
    text = _SPACES.sub(" ", str(html).replace("\n", " "))
    parts = _TEXT_BLOCK.split(text)
    parts[::2] = [part.strip(" ") for part in parts[::2]]
    return Markup(_BLOCK_START.sub("\n<", "".join(parts)).replace(" \n", "\n").strip())


def sheet(template: str, figures: Mapping[str, Figure], *styles: str, **context: Any) -> Document:
    """A short document with no title page. Its template sets `name`."""
    outline = Outline(figures)
    module = _render(template, outline, context)
    return Document(module.name, _tidy(module), outline, ("report", "sheet", *styles))


def fragment(template: str, **context: Any) -> str:
    """HTML for another program to show."""
    return str(_tidy(_render(template, Outline({}), context)))


def report(solved: Solved) -> Document:
    """A result's report. Its template sets the default `work` and `topic` of the title page."""
    task, outline = solved.task, Outline(solved.figures())
    main = _render(solved.kind.template, outline, {"r": solved.result, "task": task})
    work, topic = task.title.work or main.work, task.title.topic or main.topic
    whole = _render("front.html", outline, {"task": task, "work": work, "topic": topic, "main": Markup(main)})
    return Document(topic + (f". Вариант {task.variant}" if task.variant else ""), _tidy(whole), outline)
