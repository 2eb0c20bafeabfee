"""The PDF by Typst, which comes whole from pip."""

from functools import cache
from tempfile import TemporaryDirectory

import typst

from reportgen.drawing.typeface import REGULAR, font_file
from reportgen.render.document.model import Document
from reportgen.render.pdf.typst_source import to_typst
from reportgen.resources import TEMPLATES


@cache
def _fonts() -> typst.Fonts:
    """The typeface's folder and nothing else, so that every machine prints the same page."""
    return typst.Fonts(include_system_fonts=False, include_embedded_fonts=False, font_paths=[font_file(REGULAR).parent])


def compile_alone(source: str, inputs: dict[str, str]) -> bytes:
    """Compile in an empty folder: whatever the source says, there is no file to read."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as empty:
        compiler = typst.Compiler(
            source.encode(), empty, _fonts(), sys_inputs=inputs, package_path=empty, package_cache_path=empty
        )
        pdf = compiler.compile()
    assert isinstance(pdf, bytes)
    return pdf


def to_pdf(document: Document, first_page: int = 1) -> bytes:
    stylesheet = (TEMPLATES / "styles" / "report.typ").read_text(encoding="utf-8")
    inputs = {"title": document.title, "styles": " ".join(document.styles), "first-page": str(first_page)}
    return compile_alone(stylesheet + to_typst(document), inputs)
