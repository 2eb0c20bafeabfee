"""Rendering a template into the one document from which every format is made."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from markupsafe import Markup

from reportgen.drawing.canvas import Figure
from reportgen.drawing.svg import to_svg
from reportgen.notation.markup import to_plain
from reportgen.render.document.environment import environment
from reportgen.resources import TEMPLATES
from reportgen.works.base import Result

_SLASHED = re.compile(r"(?<=[\u00a0 ])(?:л|м[²³]?|об|кг|Н|кВт·ч)/(?:с²?|ч|мин|м³|\(л/с\)²?)(?!\w)")


@dataclass(frozen=True, slots=True)
class Heading:
    level: int
    number: str
    title: str
    anchor: str


@dataclass
class Outline:
    """Numbers for headings, and for tables and figures in the order of their first mention."""

    figures: Mapping[str, Figure]
    headings: list[Heading] = field(default_factory=list)
    _numbers: dict[str, dict[str, int]] = field(default_factory=dict)
    _section: tuple[int, int] = (0, 0)

    def number(self, kind: str, key: str) -> int:
        numbers = self._numbers.setdefault(kind, {})
        return numbers.setdefault(key, len(numbers) + 1)

    def heading(self, level: int, title: str, numbered: bool = True) -> Heading:
        number = ""
        if numbered:
            section, part = self._section
            self._section = (section + 1, 0) if level == 1 else (section, part + 1)
            number = ".".join(map(str, self._section[:level]))
        self.headings.append(Heading(level, number, title, f"section-{len(self.headings) + 1}"))
        return self.headings[-1]

    def picture(self, key: str, caption: str) -> Markup:
        return Markup(to_svg(self.figures[key], key, to_plain(caption)))


@dataclass(frozen=True)
class Document:
    """`body` is well-formed XML as well as HTML. `styles` names its stylesheets."""

    title: str
    body: Markup
    outline: Outline
    styles: tuple[str, ...] = ("report",)

    def with_whole_units(self) -> "Document":
        """The same document with each unit such as «л/с» marked, since a line may break after a slash."""
        parts = re.split(r"(<svg.*?</svg>|<math.*?</math>|<t[hd]>.*?</t[hd]>|<[^>]*>)", self.body)
        parts[::2] = [_SLASHED.sub(r'<span class="unit">\g<0></span>', text) for text in parts[::2]]
        return replace(self, body=Markup("".join(parts)))

    def tree(self) -> Element:
        """The body, parsed afresh, so that the caller may change it."""
        return fromstring(f"<body>{self.body}</body>")

    def page(self, css: str = "") -> str:
        """The whole HTML page, with `css` inside it."""
        return environment().get_template("page.html").render(title=self.title, body=self.body, css=Markup(css))


def classes(node: Element) -> list[str]:
    return node.get("class", "").split()


def stylesheet(name: str) -> str:
    return (TEMPLATES / "styles" / f"{name}.css").read_text(encoding="utf-8")


def _render(template: str, outline: Outline, context: dict[str, Any]) -> Any:
    macros = vars(environment().get_template("macros.html").make_module({"outline": outline}))
    public = {name: macro for name, macro in macros.items() if not name.startswith("_")}
    return environment().get_template(template).make_module({**public, **context, "outline": outline})


def _tidy(html: object) -> Markup:
    """Without the templates' line breaks and indents, and with a line for each block."""
    text = re.sub(r" ?(</?(?:p|li)\b[^>]*>) ?", r"\1", re.sub("[ \n]+", " ", str(html)))
    return Markup(re.sub(r" ?(?=<(?:p|li|ul|div|h1|h2|figure)\b)", "\n", text).strip())


def sheet(template: str, figures: Mapping[str, Figure], *styles: str, **context: Any) -> Document:
    """A short document with no title page. Its template sets `name`."""
    outline = Outline(figures)
    module = _render(template, outline, context)
    return Document(module.name, _tidy(module), outline, ("report", "sheet", *styles))


def fragment(template: str, **context: Any) -> str:
    """HTML for another program to show."""
    return str(_tidy(_render(template, Outline({}), context)))


def report(result: Result) -> Document:
    """A result's report. Its template sets the default `work` and `topic` of the title page."""
    task, outline = result.task, Outline(result.figures())
    main = _render(result.template, outline, {"r": result, "task": task})
    work, topic = task.title.work or main.work, task.title.topic or main.topic
    whole = _render("front.html", outline, {"task": task, "work": work, "topic": topic, "main": Markup(main)})
    return Document(topic + (f". Вариант {task.variant}" if task.variant else ""), _tidy(whole), outline)
