"""Filling a template, with the shared macros and with figures that are fitted to the page."""

from collections.abc import Mapping
from typing import Any

from reportgen.drawing.canvas import Figure
from reportgen.render.document.environment import environment
from reportgen.render.document.model import Outline
from reportgen.render.style import PageStyle
from reportgen.works.base import Task
from reportgen.works.solved import Solved

_CAPTION_ROOM = 6  # em that a figure leaves on its page for its legend and caption


def fill(template: str, outline: Outline, style: PageStyle, context: dict[str, Any]) -> Any:
    """The template's module, given the macros of `macros.html`."""
    jinja, task = environment(style), context.get("task") or Task(kind="")
    shared = {"outline": outline, "own_sources": task.title.sources, "course": task.course, "page_style": style}
    macros = vars(jinja.get_template("macros.html").make_module(shared))
    public = {name: macro for name, macro in macros.items() if not name.startswith("_")}
    return jinja.get_template(template).make_module({**public, **context, "outline": outline})


def fitted_outline(figures: Mapping[str, Figure], style: PageStyle) -> Outline:
    room = style.measure, style.usable_height - _CAPTION_ROOM * style.size
    return Outline({name: figure.fitted(*room, style.figure_zoom) for name, figure in figures.items()})


def kinds_report(solved: Solved, outline: Outline, style: PageStyle) -> Any:
    return fill(solved.kind.template("report.html"), outline, style, {"r": solved.result, "task": solved.task})
