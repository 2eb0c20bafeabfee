"""The self-contained HTML page."""

from reportgen.render.document.model import Document, stylesheet
from reportgen.render.html.webfonts import embedded


def to_html(document: Document) -> bytes:
    css = "".join(map(stylesheet, (*document.styles, "browser")))
    return document.with_whole_units().page(css + embedded(document.body)).encode()
