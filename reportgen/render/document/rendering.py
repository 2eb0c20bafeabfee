"""Rendering a template into the one document from which every format is made."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from reportgen.drawing.canvas import Figure
from reportgen.drawing.chart import Chart
from reportgen.render.document.filling import fill, fitted_outline, kinds_report
from reportgen.render.document.model import Document, Outline
from reportgen.render.frame import frame_for
from reportgen.render.style import REPORT, SHEET, PageStyle
from reportgen.works.solved import Solved

_BRIEF = replace(SHEET, left=25, right=10, top=15, bottom=15, spacing=1.15)
_BRIEF_CHART = 240.0  # points: the height of a chart in a brief solution
_FEW_POINTS = 2  # point A and its η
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


def _brief(solved: Solved, html: str, outline: Outline, style: PageStyle, main: Any, topic: str) -> tuple[Any, Outline]:
    from reportgen.render.document.blocks import blocks_of, numbered
    from reportgen.render.document.brief import working

    charts = [name for name in outline.figures if "scheme" not in name]
    figures = [*getattr(main, "answer_figures", charts), "trials", "cases"]
    outline = Outline({name: _lowered(figure) for name, figure in outline.figures.items()})
    text = Markup(numbered(list(working(blocks_of(html), figures)), outline))
    context = {"solved": solved, "task": solved.task, "topic": topic, "working": text}
    return fill("brief.html", outline, style, context), outline


def _lowered(figure: Figure) -> Figure:
    """A chart with several points needs its whole height."""
    is_plain = isinstance(figure.source, Chart) and len(figure.source.dots) <= _FEW_POINTS
    return figure.stretched(min(_BRIEF_CHART - figure.size[1], 0)) if is_plain else figure


def report(solved: Solved, style: PageStyle = REPORT) -> Document:
    """A result's report, under its course's rules.

    Its template sets the title page's default `work` and `topic`, and may list the `answer_figures` that a brief
    solution keeps.
    """
    task = solved.task
    solved = solved.with_task(title=task.title.over(task.course.title))
    task, style = solved.task, (_BRIEF if task.is_brief else style).under(task.course.page)
    style = replace(style, numbers_by_section=False) if task.is_brief else style
    outline = fitted_outline(solved.figures(), style)
    main = kinds_report(solved, outline, style)
    work, topic, html = task.title.work or main.work, task.title.topic or main.topic, str(main)
    if solved.search or solved.cases:
        from reportgen.render.document.problems import with_search_and_cases

        html, outline = with_search_and_cases(solved, html, outline, style)
    if task.is_brief:
        whole, outline = _brief(solved, html, outline, style, main, topic)
    else:
        context = {"solved": solved, "task": task, "work": work, "topic": topic, "main": Markup(html)}
        whole = fill("front.html", outline, style, context)
    name = topic + (f". Вариант {task.variant}" if task.variant else "")
    return Document(name, _tidy(whole), outline, style, frame_for(task.title, topic) if style.has_frame else None)
