import shutil

import pytest
from documents import in_libreoffice

from reportgen.render.pdf.engines import print_pdf
from reportgen.render.word.writer import to_docx


@pytest.fixture(params=["weasyprint", "typst", "word"])
def writer(request, need):
    """The name of each writer that makes pages."""
    if request.param == "weasyprint":
        request.getfixturevalue("weasy")
    if request.param == "word":
        need(shutil.which("soffice"), "LibreOffice")
    return request.param


@pytest.fixture
def printed(writer, tmp_path):
    """Print a document as a PDF: by an engine, or from the Word file."""
    if writer == "word":
        return lambda document: in_libreoffice(to_docx(document), tmp_path)
    return lambda document: print_pdf([document], writer)
