"""A figure as SVG. Every run of text is placed by its own start, so it can stay real, searchable text."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape

from reportgen.drawing.canvas import XY, Figure, Run, Shape
from reportgen.drawing.typeface import FAMILY, ITALIC, OWN_FAMILY


@lru_cache(maxsize=4096)  # a grid repeats its coordinates, and a figure is written for each format
def _short(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


@lru_cache(maxsize=4096)
def _line(places: tuple[XY, ...]) -> str:
    return "M" + "L".join([f"{_short(x)} {_short(y)}" for x, y in places])


def _path(shape: Shape) -> str:
    pen, end = shape.pen, "Z" if shape.pen.fill else ""
    data = "".join([_line(tuple(line)) + end for line in shape.lines])
    paint = f'fill="{pen.fill or "none"}"'
    if pen.width:
        paint += f' stroke="{pen.colour}" stroke-width="{pen.width}"'
    if pen.dashes:
        paint += f' stroke-dasharray="{" ".join(map(_short, pen.dashes))}"'
    return f'<path d="{data}" {paint}/>'


def _text(run: Run) -> str:
    x, y = map(_short, run.at)
    place = f'transform="translate({x} {y}) rotate(-90)"' if run.turned else f'x="{x}" y="{y}"'
    style = ' font-style="italic"' if run.face == ITALIC else ""
    return f'<text {place} font-size="{_short(run.size)}"{style}>{escape(run.text)}</text>'


def _svg(own: str, size: XY, zoom: float, family: str, shapes: Iterable[Shape], runs: Iterable[Run]) -> str:
    width, height = map(_short, size)
    return (
        f'<svg {own} width="{_short(size[0] * zoom)}pt" height="{_short(size[1] * zoom)}pt" '
        f'viewBox="0 0 {width} {height}" font-family="{family}" stroke-linecap="round" stroke-linejoin="round">'
        + "".join(map(_path, shapes))
        + "".join(map(_text, runs))
        + "</svg>"
    )


def to_svg(figure: Figure, name: str, description: str) -> str:
    """An element of an HTML page, in the typeface that the page embeds."""
    own = f'id="picture-{name}" role="img" aria-label="{escape(description)}"'
    return _svg(own, (figure.width, figure.height), figure.zoom, FAMILY, figure.shapes, figure.runs())


def to_svg_file(size: XY, shapes: Iterable[Shape], runs: Iterable[Run]) -> str:
    """A file of its own, for a program that is given the typeface's files."""
    return _svg('xmlns="http://www.w3.org/2000/svg"', size, 1.0, OWN_FAMILY, shapes, runs)
