"""The PDF by WeasyPrint."""

import os
import re
from dataclasses import replace
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, tostring

from markupsafe import Markup
from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, font_faces, font_file
from reportgen.render.document.model import Document, classes, stylesheet
from reportgen.render.pdf.drawings import Drawing, equation_drawing, figure_drawing
from reportgen.render.pdf.heights import REPORT
from reportgen.render.pdf.pagination import paginated
from reportgen.render.pdf.painted import Painting, Shaper
from reportgen.render.pdf.tables import COLUMNS
from reportgen.render.pdf.title_page import fit_title

_FONTS = {face: f"file:///reportgen/{face}.ttf" for face in (REGULAR, ITALIC, BOLD)}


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


def _place_title(header: Element) -> None:
    for node, block in zip(header, fit_title(header, REPORT), strict=True):
        node.set("style", f"top:{block.top:.2f}pt;left:{block.indent:.2f}pt")
        for line in block.lines:
            spacing = f"margin-top:{line.above:.2f}pt;padding-bottom:{line.below:.2f}pt"
            line.node.set("style", f"font-size:{line.size}pt;{spacing}")


def _with_paintings(document: Document) -> tuple[str, dict[str, Painting]]:
    """The body with an image in place of each formula and figure, and those images by their addresses."""
    paintings: dict[str, Painting] = {}
    shaper = Shaper(_fonts())

    def replace_by_image(node: Element, drawing: Drawing, is_formula: bool) -> None:
        address = f"painted:{len(paintings)}"
        paintings[address] = Painting(drawing, shaper, is_formula)
        node.tag = "img"
        node.attrib = {"src": address, "alt": drawing.description, "class": node.get("class", "")}
        node[:] = []

    body = paginated(document)
    for node in list(body.iter()):
        if node.tag == "header":
            _place_title(node)
        elif COLUMNS in node.attrib:
            for cell, width in zip(node.iter("th"), node.attrib[COLUMNS].split(), strict=True):
                cell.set("style", f"width:{width}pt")
        elif node.tag == "svg":
            replace_by_image(node, figure_drawing(document, node), is_formula=False)
        elif "equation" in classes(node):
            replace_by_image(node, equation_drawing(node), is_formula=True)
    return "".join(tostring(block, "unicode", method="html") for block in body), paintings


def _for_line_breaking(body: str) -> str:
    """Move each space into the inline element that follows it.

    Where only its closing space does not fit, WeasyPrint breaks a run of text after the first word.
    """
    return re.sub(r'([ \u00a0])(<(?:i|b|span class="unit"|a href=[^>]*)>)', r"\2\1", body)


def _page_numbering(first_page: int) -> CSS:
    return CSS(string=f"@page :first {{ counter-reset: page {first_page} }}")


def to_pdf(document: Document, first_page: int = 1) -> bytes:
    os.environ.setdefault("SOURCE_DATE_EPOCH", "0")  # or fontTools stamps the embedded fonts with the time
    body, paintings = _with_paintings(document)
    page = HTML(string=replace(document, body=Markup(_for_line_breaking(body))).page(), url_fetcher=OwnFiles())
    styles = [_styles(document.styles), _page_numbering(first_page)]
    pdf: bytes = page.write_pdf(stylesheets=styles, font_config=_fonts(), cache=paintings, pdf_tags=True)
    return pdf
