"""Rendering a template into the one document from which every format is made."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from reportgen.drawing.canvas import Figure
from reportgen.render.document.filling import fill, fitted_outline, kinds_report
from reportgen.render.document.model import Document, Outline
from reportgen.render.frame import frame_for
from reportgen.render.style import REPORT, SHEET, PageStyle
from reportgen.works.solved import Solved

_SPACES = re.compile("  +")
_TEXT_BLOCK = re.compile(r"(</?(?:p|li)\b[^>]*>)")
_BLOCK_START = re.compile(r"<(?=(?:p|li|ul|div|h1|h2|figure)\b)")


def _tidy(html: object) -> Markup:
    """Without the templates' line breaks and indents, and with a line for each block."""
    text = _SPACES.sub(" ", str(html).replace("\n", " "))
    parts = _TEXT_BLOCK.split(text)
    parts[::2] = [part.strip(" ") for part in parts[::2]]
    return Markup(_BLOCK_START.sub("\n<", "".join(parts)).replace(" \n", "\n").strip())


def sheet(template: str, figures: Mapping[str, Figure], style: PageStyle = SHEET, /, **context: Any) -> Document:
    """A short document with no title page. Its template sets `name`."""
    outline = fitted_outline(figures, style)
    module = fill(template, outline, style, context)
    return Document(module.name, _tidy(module), outline, style)


def fragment(template: str, **context: Any) -> str:
    """HTML for another program to show."""
    return str(_tidy(fill(template, Outline({}), REPORT, context)))


def report(solved: Solved, style: PageStyle = REPORT) -> Document:
    """A result's report, under its course's rules. Its template sets the title page's default `work` and `topic`."""
    course = solved.task.course
    task, style = replace(solved.task, title=solved.task.title.over(course.title)), style.under(course.page)
    solved = replace(solved, result=replace(solved.result, task=task))
    outline = fitted_outline(solved.figures(), style)
    main = kinds_report(solved, outline, style)
    work, topic, html = task.title.work or main.work, task.title.topic or main.topic, str(main)
    if solved.search or solved.cases:
        from reportgen.render.document.problems import with_search_and_cases

        html, outline = with_search_and_cases(solved, html, outline, style)
    whole = fill("front.html", outline, style, {"task": task, "work": work, "topic": topic, "main": Markup(html)})
    name = topic + (f". Вариант {task.variant}" if task.variant else "")
    return Document(name, _tidy(whole), outline, style, frame_for(task.title, topic) if style.has_frame else None)
