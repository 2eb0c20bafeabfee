"""The PDF by WeasyPrint."""

import os
import re
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any
from xml.etree.ElementTree import fromstring

from markupsafe import Markup
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reportgen.drawing.formula import Setting, set_formula
from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, font_faces, font_file
from reportgen.render.document import Document, stylesheet
from reportgen.render.pdf.painted import Painting, Shaper

_FONTS = {face: f"file:///reportgen/{face}.ttf" for face in (REGULAR, ITALIC, BOLD)}
_PAINTED = re.compile(r'<math.*?</math>|<svg id="picture-([^"]+)".*?</svg>')


class OwnFiles(URLFetcher):  # type: ignore[misc]
    """Serves the typeface, and refuses every other address."""

    def fetch(self, url: str, headers: Any = None) -> URLFetcherResponse:
        for face, address in _FONTS.items():
            if url == address:
                return URLFetcherResponse(url, font_file(face).read_bytes(), {"Content-Type": "font/ttf"})
        raise ValueError(f"{url} is not one of the package's files")


@cache
def _fonts() -> FontConfiguration:
    return FontConfiguration()


@cache
def _styles(names: tuple[str, ...]) -> CSS:
    text = font_faces(_FONTS) + "".join(map(stylesheet, (*names, "weasyprint")))
    return CSS(string=text, url_fetcher=OwnFiles(), font_config=_fonts())


@lru_cache(maxsize=200)
def _formula(math: str) -> Setting:
    return set_formula(fromstring(math))


def _with_paintings(document: Document) -> tuple[str, dict[str, Painting]]:
    """The body with an image in place of each formula and figure, and those images by their addresses."""
    paintings: dict[str, Painting] = {}
    shaper = Shaper(_fonts())

    def image(match: re.Match[str]) -> str:
        address = f"painted:{len(paintings)}"
        if match[1]:
            figure = document.outline.figures[match[1]]
            paintings[address] = Painting(figure.width, figure.height, figure.shapes, figure.runs(), shaper)
        else:
            line = _formula(match[0])
            paintings[address] = Painting(line.width, line.descent, line.shapes, line.runs, shaper, in_em=True)
        return f'<img src="{address}"/>'

    return _PAINTED.sub(image, str(document.with_whole_units().body)), paintings


def _for_line_breaking(body: str) -> str:
    """Move each space into the inline element that follows it.

    Where only its closing space does not fit, WeasyPrint breaks a run of text after the first word.
    """
    return re.sub(r'([ \u00a0])(<(?:i|b|span class="unit"|a href=[^>]*)>)', r"\2\1", body)


def to_pdf(document: Document) -> bytes:
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")  # or fontTools stamps the embedded fonts with the time
    body, paintings = _with_paintings(document)
    page = HTML(string=replace(document, body=Markup(_for_line_breaking(body))).page(), url_fetcher=OwnFiles())
    pdf: bytes = page.write_pdf(stylesheets=[_styles(document.styles)], font_config=_fonts(), cache=paintings)
    return pdf
