"""The sizes of the page and of its type. The stylesheets, Word, the figures and the page planner all read them here."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from reportgen.drawing.typeface import BOLD, REGULAR
from reportgen.resources import TEMPLATES
from reportgen.works.course import FRAMED_MARGINS, USUAL_MARGINS, NumberPlace, PageRules

MM = 72 / 25.4  # points
_A4 = 210, 297
_INDENT = 12.5 * MM
_SHEET_SPACING = 1.3
_USUAL_SIZE = 14.0  # the type that figures are drawn for
_ROUNDING_ALLOWANCE = 1.7  # points by which a figure or a formula is narrower than the text
_WORD_SINGLE_SPACING = 1.15  # em, in Times New Roman
_RUN_ON_GAP = 24  # points over a heading that does not start a page
_SIGNATURES_WIDTH = 93 * MM
_NAMES_COLUMN, _DENSE_NAMES_COLUMN, _LEAST_COLUMN = 10.9, 7.6, 3.7  # em, in a table with a column for each item
_LONGEST_FORMULA_LINE = 32.5  # em; a longer one would not fit the HTML page

Sizes = Mapping[str, Mapping[str, float]]


class BlockStyle(NamedTuple):
    """One kind of block, in points. `leading` is in em, `indent` is the first line's, `left` is every line's."""

    size: float
    leading: float
    indent: float = 0.0
    left: float = 0.0
    above: float = 0.0
    below: float = 0.0
    face: str = REGULAR


@dataclass(frozen=True)
class PageStyle:
    """A4 with margins in mm, type of `size` points, and lines `spacing` em apart. The defaults are ГОСТ 7.32-2017's.

    `layout` is `sheet` for a short document with no title page, and `word` for a model of Word's pages.

    >>> PageStyle(bottom=40).text_height
    671.8
    """

    left: float = USUAL_MARGINS["left"]
    right: float = USUAL_MARGINS["right"]
    top: float = USUAL_MARGINS["top"]
    bottom: float = USUAL_MARGINS["bottom"]
    size: float = _USUAL_SIZE
    spacing: float = 1.5
    is_spacing_exact: bool = False  # then Word keeps the same pitch
    numbers: NumberPlace = "bottom-center"
    numbers_by_section: bool = False
    sections_run_on: bool = False
    has_frame: bool = False
    font: str = "Times New Roman"  # Word's
    landscape: bool = False
    layout: Literal["report", "sheet", "word"] = "report"

    def under(self, rules: PageRules) -> "PageStyle":
        """This style with a department's rules. A frame brings its own margins, and is never put on a wide page."""
        has_frame = rules.has_frame and not self.landscape
        own = {name: getattr(rules, name) for name in ("left", "right", "top", "bottom", "size", "spacing")}
        given = {name: value for name, value in own.items() if value is not None}
        margins: dict[str, Any] = FRAMED_MARGINS if has_frame else {}
        style = replace(self, **margins | given)
        return replace(
            style,
            spacing=rules.pitch / style.size if rules.pitch else style.spacing,
            is_spacing_exact=bool(rules.pitch),
            numbers=self.numbers if rules.has_frame else rules.numbers,
            numbers_by_section=rules.numbers_by_section,
            sections_run_on=rules.sections_run_on,
            has_frame=has_frame,
            font=rules.font or self.font,
        )

    @property
    def is_sheet(self) -> bool:
        return self.layout == "sheet"

    @property
    def sections_start_pages(self) -> bool:
        return not (self.is_sheet or self.sections_run_on)

    @property
    def first_framed_page(self) -> int:
        """A title page has no frame."""
        return 1 if self.is_sheet else 2

    @property
    def paper(self) -> tuple[float, float]:
        """The width and the height, in mm."""
        return _A4[::-1] if self.landscape else _A4

    @cached_property
    def text_width(self) -> float:
        return (self.paper[0] - self.left - self.right) * MM

    @cached_property
    def text_height(self) -> float:
        return round((self.paper[1] - self.top - self.bottom) * MM, 1)

    @cached_property
    def measure(self) -> float:
        """The width that figures, formulas and tables are made for."""
        return round(self.text_width - _ROUNDING_ALLOWANCE, 1)

    @property
    def usable_height(self) -> float:
        """What a page may be filled to, given the error of estimated heights. A landscape page holds only a table."""
        return self.text_height - (1 if self.landscape else 24 if self.layout == "word" else 10)

    @property
    def formula_width(self) -> float:
        """The width, in em, at which a formula's line is broken."""
        return min(0.98 * self.measure / self.size, _LONGEST_FORMULA_LINE)

    @property
    def figure_zoom(self) -> float:
        """The factor by which a chart's labels follow the type."""
        return 1.0 if self.is_sheet else self.size / _USUAL_SIZE

    def names_column(self, dense: bool) -> float:
        """The width of the first column of a table with a column for each item, without its padding."""
        return self.blocks["cell"].size * (_DENSE_NAMES_COLUMN if dense else _NAMES_COLUMN)

    def band_columns(self, dense: bool) -> int:
        """How many items of such a table fit across the page."""
        return int((self.measure - self.names_column(dense)) / (_LEAST_COLUMN * self.blocks["cell"].size))

    def in_word(self) -> "PageStyle":
        """The same page with the line heights that Word gives it."""
        factor = 1 if self.is_spacing_exact else _WORD_SINGLE_SPACING
        return replace(self, spacing=self.spacing * factor, layout="word")

    @cached_property
    def blocks(self) -> Mapping[str, BlockStyle]:
        """By the tag or the class of the document's element. A cell's `left` and `above` are its padding."""
        size, is_word = self.size, self.layout == "word"
        small = size if self.is_sheet else size - 2
        body, title = BlockStyle(size, self.spacing), BlockStyle(size, 1.3, below=6)
        heading = BlockStyle(size, 1.3, _INDENT, face=BOLD)
        section = heading._replace(above=_RUN_ON_GAP * self.sections_run_on, below=12)
        gap = 4 if self.is_sheet and self.spacing < _SHEET_SPACING else 7  # around a formula
        if self.landscape:
            cell = BlockStyle(size - 2, 1.1, left=1, above=0.5)
        elif self.is_sheet:
            cell = BlockStyle(size - 1.5, 1.2, left=2, above=2)
        else:
            cell = BlockStyle(small, 1.2, left=4, above=3.5)
        return {
            "p": body._replace(indent=_INDENT),
            "li": body._replace(indent=_INDENT + 0.75 * size),
            "flush": body,
            "where": body._replace(left=(1.62 if is_word else 1.65) * size),
            "caution": body._replace(left=10, above=6, below=6),
            "note": BlockStyle(small, 1.25, _INDENT, above=4, below=8),
            "h1": heading._replace(size=size + 2, below=8) if self.is_sheet else section,
            "h2": heading._replace(above=14, below=8),
            "equation": body._replace(above=3, below=8) if is_word else body._replace(above=gap, below=gap),
            "figure": body._replace(above=10, below=12),
            "legend": BlockStyle(small, 1.2, above=4),
            "figcaption": BlockStyle(size, 1.2, above=4),
            "table": body._replace(above=8, below=12),
            "caption": BlockStyle(size, 1.2, below=5),
            "band": body._replace(above=10),
            "cell": cell,
            "footer": BlockStyle(small, 1.2),
            "title": title,
            "hint": title._replace(size=size - 4, above=-6),
            "kind": title._replace(size=size + 2, below=10, face=BOLD),
            "topic": title._replace(size=size + 2, above=12, below=18, face=BOLD),
            "people": title._replace(left=self.text_width - _SIGNATURES_WIDTH, below=10),
        }

    @cached_property
    def sizes(self) -> Sizes:
        """The page and the blocks as plain numbers, in points, for a stylesheet."""
        page = {side: getattr(self, side) * MM for side in ("left", "right", "top", "bottom")}
        page |= {"width": self.paper[0] * MM, "height": self.paper[1] * MM, "text": self.text_width}
        return {"page": page} | {name: block._asdict() for name, block in self.blocks.items()}

    def stylesheet(self, name: str, unit: Callable[[str, float], str]) -> str:
        """A file of `templates/styles`, with each `var(--block-size)` replaced by that size as `unit` writes it."""
        text = (TEMPLATES / "styles" / name).read_text(encoding="utf-8")
        return re.sub(r"var\(--(\w+)-(\w+)\)", lambda match: unit(match[2], self.sizes[match[1]][match[2]]), text)

    def css(self, *more: str) -> str:
        """The stylesheet that browsers and WeasyPrint share, followed by `more` of them."""
        own = ["sheet"] if self.is_sheet else ["run-on"] if self.sections_run_on else []
        css = "".join(self.stylesheet(f"{name}.css", _css_unit) for name in ("report", *own, *more))
        return css.replace("@bottom-center", f"@{self.numbers}")


def _css_unit(name: str, value: float) -> str:
    return f"{value:.10g}" + ("" if name == "leading" else "pt")


REPORT = PageStyle()
SHEET = PageStyle(size=12, spacing=_SHEET_SPACING, layout="sheet")
WIDE_SHEET = replace(SHEET, left=15, bottom=15, landscape=True)
