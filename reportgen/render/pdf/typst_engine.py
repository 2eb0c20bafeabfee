"""The PDF by Typst, which comes whole from pip."""

import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from tempfile import TemporaryDirectory
from xml.etree.ElementTree import Element

import typst

from reportgen.drawing.svg import to_svg_file
from reportgen.drawing.typeface import REGULAR, font_file
from reportgen.render.document.model import Document
from reportgen.render.frame import FIRST_PAGE_LOSS, BlockCell, Counter
from reportgen.render.layout.pagination import paginated
from reportgen.render.layout.tables import cut_tables
from reportgen.render.pdf.framing import cell_box, frame_drawing
from reportgen.render.pdf.typst_source import to_typst
from reportgen.resources import TEMPLATES

_HEADING_PAGES = "#context [#metadata(query(heading).map(it => it.location().page())) <heading-pages>]"
# Typst forgets a piece of work when ten compilations have passed without it, and a query counts as none.
# So many empty ones follow each document: then memory holds the last few documents, and not all of them.
_EMPTY_COMPILATIONS = 4


@cache
def _fonts() -> typst.Fonts:
    """The typeface's folder and nothing else, so that every machine prints the same page."""
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[font_file(REGULAR).parent])


@contextmanager
def _compiler(source: str, inputs: dict[str, str]) -> Iterator[typst.Compiler]:
    """It works in an empty folder: whatever the source says, there is no file to read."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        compiler = typst.Compiler(
            source.encode(), empty, _fonts(), sys_inputs=inputs, package_path=empty, package_cache_path=empty
        )
        yield compiler
        for _ in range(_EMPTY_COMPILATIONS):
            compiler.compile(b"")


def compile_alone(source: str, inputs: dict[str, str]) -> bytes:
    with _compiler(source, inputs) as compiler:
        pdf = compiler.compile()
    assert isinstance(pdf, bytes)
    return pdf


def _source(document: Document, body: Element) -> str:
    return (TEMPLATES / "styles" / "report.typ").read_text(encoding="utf-8") + to_typst(document, body)


def _form(cells: Sequence[BlockCell]) -> dict[str, object]:
    """A frame's picture, and the places of the numbers that Typst fills in."""
    drawing = frame_drawing(cells, {})
    counters = [(cell.text.name, *cell_box(cell).centre, cell.size) for cell in cells if isinstance(cell.text, Counter)]
    return {"svg": to_svg_file((drawing.width, drawing.height), drawing.shapes, drawing.runs), "counters": counters}


def _inputs(document: Document, first_page: int) -> dict[str, str]:
    style, frame = document.style, document.frame
    forms = frame and {"first": _form(frame.first), "later": _form(frame.later), "loss": FIRST_PAGE_LOSS}
    return {
        "title": document.title,
        "layout": style.layout,
        "sizes": json.dumps(style.sizes),
        "first": str(first_page),
        "numbers": style.numbers,
        "frame": json.dumps(forms),
    }


def to_pdf(document: Document, first_page: int = 1) -> bytes:
    return compile_alone(_source(document, paginated(document)), _inputs(document, first_page))


def heading_pages(document: Document) -> list[int]:
    """The page of each heading, when the document is laid out with Word's line heights and spacing."""
    document = replace(document, style=document.style.in_word())
    body = document.with_whole_units().tree()
    cut_tables(body, document, document.style)
    source = _source(document, body) + _HEADING_PAGES
    with _compiler(source, _inputs(document, 1)) as compiler:
        pages: list[int] = json.loads(compiler.query("<heading-pages>", field="value", one=True))
    return pages
