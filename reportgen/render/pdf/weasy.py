"""The PDF by WeasyPrint."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any
from xml.etree.ElementTree import Element, tostring

from weasyprint import CSS, HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, font_faces, font_file
from reportgen.render.document.model import Document, classes, html_page
from reportgen.render.frame import FIRST_PAGE_LOSS, Counter, Frame
from reportgen.render.layout.measuring import Drawing, equation_drawing, figure_drawing
from reportgen.render.layout.pagination import paginated
from reportgen.render.layout.tables import COLUMNS
from reportgen.render.layout.title_page import fit_title
from reportgen.render.pdf.framing import frame_drawing
from reportgen.render.pdf.painted import Painting, Shaper
from reportgen.render.style import MM, PageStyle

_DATE = "SOURCE_DATE_EPOCH"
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
def _stylesheet(style: PageStyle) -> CSS:
    return CSS(string=font_faces(_FONTS) + style.css("weasyprint"), url_fetcher=OwnFiles(), font_config=_fonts())


def _place_title(header: Element, page: PageStyle) -> None:
    for node, block in zip(header, fit_title(header, page), strict=True):
        node.set("style", f"top:{block.top:.2f}pt;left:{block.lines[0].style.left:.2f}pt")
        for line, _, style in block.lines:
            spacing = f"margin-top:{style.above:.2f}pt;padding-bottom:{style.below:.2f}pt"
            line.set("style", f"font-size:{style.size}pt;{spacing}")


def _with_paintings(document: Document, shaper: Shaper) -> tuple[str, dict[str, Painting]]:
    """The body with an image in place of each formula and figure, and those images by their addresses."""
    paintings: dict[str, Painting] = {}

    def replace_by_image(node: Element, drawing: Drawing) -> None:
        address = f"painted:{len(paintings)}"
        paintings[address] = Painting(drawing, shaper)
        node.tag = "img"
        node.attrib = {"src": address, "alt": drawing.description, "class": node.get("class", "")}
        node[:] = []

    body = paginated(document)
    for node in list(body.iter()):
        if node.tag == "header":
            _place_title(node, document.style)
        elif COLUMNS in node.attrib:
            for cell, width in zip(node.iter("th"), node.attrib[COLUMNS].split(), strict=True):
                cell.set("style", f"width:{width}pt")
        elif node.tag == "svg":
            replace_by_image(node, figure_drawing(document, node))
        elif "equation" in classes(node):
            replace_by_image(node, equation_drawing(node, document.style))
    return "".join(tostring(block, "unicode", method="html") for block in body), paintings


def _for_line_breaking(body: str) -> str:
    """Move each space into the inline element that follows it.

    Where only its closing space does not fit, WeasyPrint breaks a run of text after the first word.
    """
    return re.sub(r'([ \u00a0])(<(?:i|b|span class="unit"|a href=[^>]*)>)', r"\2\1", body)


@contextmanager
def _fixed_date() -> Iterator[None]:
    """fontTools stamps the embedded fonts with the time, unless the environment gives it a date."""
    is_ours = _DATE not in os.environ
    os.environ.setdefault(_DATE, "0")
    try:
        yield
    finally:
        if is_ours:
            os.environ.pop(_DATE, None)


def _page_rules(document: Document, first_page: int) -> CSS:
    """A frame holds the page's number, and its first block takes more of the page."""
    style, rules = document.style, f"@page :first {{ counter-reset: page {first_page} }}"
    if document.frame:
        foot = style.bottom * MM + FIRST_PAGE_LOSS
        rules += f"@page {{ @{style.numbers} {{ content: none }} }}"
        rules += f"@page :nth({style.first_framed_page}) {{ margin-bottom: {foot:.3f}pt }}"
    return CSS(string=rules)


def _put_frame(frame: Frame, pages: list[Any], first: int, shaper: Shaper) -> None:
    for number, page in enumerate(pages[first - 1 :], first):
        cells = frame.first if number == first else frame.later
        Painting(frame_drawing(cells, {Counter.PAGE: number, Counter.PAGES: len(pages)}), shaper).put_on(page)


def to_pdf(document: Document, first_page: int = 1) -> bytes:
    shaper = Shaper(_fonts())
    body, paintings = _with_paintings(document, shaper)
    page = HTML(string=html_page(document.title, _for_line_breaking(body)), url_fetcher=OwnFiles())
    styles = [_stylesheet(document.style), _page_rules(document, first_page)]
    with _fixed_date():
        laid_out = page.render(stylesheets=styles, font_config=_fonts(), cache=paintings, pdf_tags=True)
        if document.frame:
            _put_frame(document.frame, laid_out.pages, document.style.first_framed_page, shaper)
        pdf: bytes = laid_out.write_pdf(pdf_tags=True)
    return pdf
