"""A figure as inline SVG. Every run of text is placed by its own start, so it can stay real, searchable text."""

from html import escape

from reportgen.drawing.canvas import Figure, Run, Shape
from reportgen.drawing.typeface import FAMILY, ITALIC


def _short(value: float) -> str:
    return f"{round(value, 2):g}"


def _path(shape: Shape) -> str:
    pen, end = shape.pen, "Z" if shape.pen.fill else ""
    data = "".join("M" + "L".join(f"{_short(x)} {_short(y)}" for x, y in line) + end for line in shape.lines)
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


def to_svg(figure: Figure, name: str, description: str) -> str:
    width, height = _short(figure.width), _short(figure.height)
    return (
        f'<svg id="picture-{name}" role="img" aria-label="{escape(description)}" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}" font-family="{FAMILY}" stroke-linecap="round" stroke-linejoin="round">'
        + "".join(map(_path, figure.shapes))
        + "".join(map(_text, figure.runs()))
        + "</svg>"
    )
