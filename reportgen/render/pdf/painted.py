"""Figures and formulas, painted straight onto WeasyPrint's page as paths and real text.

Laying them out as SVG and nested boxes took over half of WeasyPrint's time. This module alone reaches past its public
interface, which is why `pyproject.toml` holds it to one major version.
"""

import math
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from weasyprint.css.properties import INITIAL_VALUES
from weasyprint.draw.text import draw_first_line
from weasyprint.matrix import Matrix
from weasyprint.svg.text import Style
from weasyprint.text.line_break import create_layout

from reportgen.drawing.canvas import Run, Shape
from reportgen.drawing.typeface import FAMILY, ITALIC
from reportgen.render.layout.measuring import Drawing

_PIXELS_A_POINT = 4 / 3
_SHAPED_SIZE = 100  # text is shaped once at this size, and scaled


def _colour(code: str) -> str:
    return " ".join(f"{int(code[at : at + 2], 16) / 255:.3f}" for at in (1, 3, 5))


def _operators(shape: Shape) -> str:
    pen, end = shape.pen, " h" if shape.pen.fill else ""
    path = " ".join(
        " ".join(f"{x:.3f} {y:.3f} {'l' if index else 'm'}" for index, (x, y) in enumerate(line)) + end
        for line in shape.lines
    )
    paint = ("B" if pen.width else "f") if pen.fill else "S"
    look = f"{pen.width} w [{' '.join(map(str, pen.dashes))}] 0 d {_colour(pen.colour)} RG"
    return f"{look} {_colour(pen.fill or pen.colour)} rg {path} {paint}"


class Shaper:
    """Shapes each distinct run of a document once."""

    def __init__(self, fonts: Any) -> None:
        self._fonts = fonts
        self._shaped: dict[tuple[str, str], Any] = {}

    def __call__(self, run: Run) -> Any:
        if (run.text, run.face) not in self._shaped:
            style = Style()
            style.update(INITIAL_VALUES, font_family=[FAMILY], font_size=_SHAPED_SIZE, white_space="pre")
            style["font_style"], style.font_config = "italic" if run.face == ITALIC else "normal", self._fonts
            layout = create_layout(run.text, style, None, math.inf, 0)
            self._shaped[run.text, run.face] = SimpleNamespace(text=run.text, style=style, pango_layout=layout)
        return self._shaped[run.text, run.face]


@dataclass(frozen=True)
class Painting:
    """A drawing with the methods that WeasyPrint expects of an image."""

    drawing: Drawing
    shaper: Shaper

    def get_intrinsic_size(self, _resolution: float, _font_size: float) -> tuple[float, float, float]:
        width, height = self.drawing.width, self.drawing.height
        pixels = self.drawing.zoom * _PIXELS_A_POINT
        return width * pixels, height * pixels, width / height

    def draw(self, stream: Any, width: float, _height: float, _style: Any) -> None:
        scale = width / self.drawing.width
        stream.transform(a=scale, d=scale)
        stream.stream.append(" ".join(("1 J 1 j", *map(_operators, self.drawing.shapes), "0 g")).encode())
        stream.begin_text()
        for run in self.drawing.runs:
            size = run.size / _SHAPED_SIZE
            turn = (0, -size, -size, 0) if run.turned else (size, 0, 0, -size)
            draw_first_line(stream, self.shaper(run), "clip", "none", Matrix(*turn, *run.at))
        stream.end_text()

    def put_on(self, page: Any) -> None:
        """Paint it over the whole of a page that is laid out, as no part of the text."""
        paint_the_text = page.paint

        def paint(stream: Any, scale: float) -> None:
            paint_the_text(stream, scale)
            with stream.artifact(), stream.stacked():
                self.draw(stream, page.width * scale, page.height * scale, None)

        page.paint = paint
