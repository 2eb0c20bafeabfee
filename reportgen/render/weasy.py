"""The PDF by WeasyPrint."""

import os
import re
from dataclasses import replace
from functools import cache
from typing import Any

from markupsafe import Markup
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, font_file
from reportgen.render.document import Document, stylesheet
from reportgen.render.webfonts import faces
from reportgen.resources import TEMPLATES

_FONTS = {face: font_file(face) for face in (REGULAR, ITALIC, BOLD)}
_STYLES = TEMPLATES / "styles"


class OwnFiles(URLFetcher):  # type: ignore[misc]
    """Serves the typeface and the stylesheets' pictures, and refuses every other address."""

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        for path in (*_FONTS.values(), *_STYLES.glob("*.svg")):
            if url == f"file:///reportgen/{path.name}":
                kind = "image/svg+xml" if path.suffix == ".svg" else "font/ttf"
                return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": kind})
        raise ValueError(f"{url} is not one of the package's files")


@cache
def _fonts() -> FontConfiguration:
    return FontConfiguration()


@cache
def _styles(names: tuple[str, ...]) -> CSS:
    text = faces({face: path.name for face, path in _FONTS.items()}) + "".join(map(stylesheet, (*names, "weasyprint")))
    return CSS(string=text, base_url="file:///reportgen/", url_fetcher=OwnFiles(), font_config=_fonts())


def _for_line_breaking(body: str) -> str:
    """Move each space into the inline element that follows it.

    Where only its closing space does not fit, WeasyPrint breaks a run of text after the first word.
    """
    return re.sub(r'([ \u00a0])(<(?:i|b|span class="unit"|a href=[^>]*)>)', r"\2\1", body)


def to_pdf(document: Document) -> bytes:
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")  # or fontTools stamps the embedded fonts with the time
    body = Markup(_for_line_breaking(str(document.with_whole_units().body)))
    page = HTML(string=replace(document, body=body).page(), url_fetcher=OwnFiles())
    pdf: bytes = page.write_pdf(stylesheets=[_styles(document.styles)], font_config=_fonts())
    return pdf
