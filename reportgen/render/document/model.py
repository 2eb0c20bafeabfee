"""The one document from which every format is made."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element, fromstring

from markupsafe import Markup

from reportgen.drawing.canvas import Figure
from reportgen.drawing.svg import to_svg
from reportgen.notation.markup import to_plain
from reportgen.render.document.environment import environment
from reportgen.render.document.numbering import numbered_by_section
from reportgen.render.frame import Frame
from reportgen.render.style import PageStyle

_SLASHED = re.compile(r"(?<=[\u00a0 ])(?:л|м[²³]?|об|кг|т|Н|кВт·ч)/(?:с²?|ч|мин|м³|\((?:л|м³)/(?:с|ч|мин)\)²?)(?!\w)")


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

    def sharing_formulas(self, figures: Mapping[str, Figure]) -> "Outline":
        """A fresh outline for other figures, in which the formulas keep this one's numbers."""
        return Outline(figures, _numbers={"formula": self._numbers.setdefault("formula", {})})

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
    """`body` is well-formed XML as well as HTML. Its figures and formulas were fitted to `style`.

    It is numbered by section here, if the style asks for that, so that every format has the same numbers.
    """

    title: str
    body: Markup
    outline: Outline
    style: PageStyle
    frame: Frame | None = None

    def __post_init__(self) -> None:
        if self.style.numbers_by_section:
            object.__setattr__(self, "body", Markup(numbered_by_section(str(self.body))))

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
        return html_page(self.title, self.body, css)


def html_page(title: str, body: str, css: str = "") -> str:
    return environment().get_template("page.html").render(title=title, body=Markup(body), css=Markup(css))


def classes(node: Element) -> list[str]:
    return node.get("class", "").split()
