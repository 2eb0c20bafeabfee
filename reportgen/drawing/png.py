"""A figure as PNG, painted by matplotlib, for programs that do not take SVG."""

import io
from functools import cache

from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D
from PIL import Image, ImageColor

from reportgen.drawing.canvas import INK, Figure, Pen
from reportgen.drawing.typeface import font_file, text_width


@cache
def _outline(character: str, face: str) -> Path:
    return TextPath((0, 0), character.replace("$", r"\$"), 1, FontProperties(fname=font_file(face)))


def _paint(renderer: RendererAgg, path: Path, transform: Affine2D, pen: Pen) -> None:
    context = renderer.new_gc()
    context.set_linewidth(pen.width)
    context.set_foreground(pen.colour)
    context.set_capstyle("round")
    context.set_joinstyle("round")
    context.set_snap(False)
    context.set_dashes(0, list(pen.dashes) or None)
    red, green, blue = (part / 255 for part in ImageColor.getrgb(pen.fill or INK)[:3])
    renderer.draw_path(context, path, transform, (red, green, blue) if pen.fill else None)


def to_png(figure: Figure, dpi: int) -> bytes:
    scale = dpi / 72
    size = round(figure.width * scale), round(figure.height * scale)
    renderer = RendererAgg(*size, dpi)
    page = Affine2D().scale(scale, -scale).translate(0, size[1])
    for shape in figure.shapes:
        closed = bool(shape.pen.fill)
        lines = (Path([*line, line[0]] if closed else line, closed=closed) for line in shape.lines)
        _paint(renderer, Path.make_compound_path(*lines), page, shape.pen)
    for run in figure.runs():
        for index, character in enumerate(run.text):
            if not character.isspace():
                glyph = Affine2D().translate(text_width(run.text[:index], run.face), 0).scale(run.size, -run.size)
                glyph.rotate_deg(-90 * run.turned).translate(*run.at).scale(scale, -scale).translate(0, size[1])
                _paint(renderer, _outline(character, run.face), glyph, Pen(0, fill=INK))
    drawn = Image.frombuffer("RGBA", size, bytes(renderer.buffer_rgba()))
    buffer = io.BytesIO()
    Image.alpha_composite(Image.new("RGBA", size, "white"), drawn).convert("RGB").save(buffer, "PNG", dpi=(dpi, dpi))
    return buffer.getvalue()
