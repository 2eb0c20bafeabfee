import io
import logging
import re

import pdfplumber
import pytest
from documents import assert_contents_are_right, pages_inside_margins
from samples import bundled, solved

from reportgen.render.document import report
from reportgen.render.html import to_html
from reportgen.render.pdf.weasy import to_pdf


@pytest.mark.parametrize(
    "result",
    [lambda: bundled(12), lambda: solved(d3=12.345, l3=1234.5, m=15, flows=list(range(1, 12)))],
    ids=["bundled", "long numbers"],
)
def test_the_layout(result, caplog):
    document = report(result())
    with caplog.at_level(logging.WARNING, "weasyprint"):
        pdf = to_pdf(document)
    assert not [record for record in caplog.records if "HarfBuzz-Subset" not in record.getMessage()]
    pages = pages_inside_margins(pdf)
    assert not re.search("<[a-z/]", "".join(pages))
    assert_contents_are_right(pdf, pages, document.outline.headings)
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        assert opened.metadata["Title"].startswith("Расчёт насосной установки")
        assert opened.doc.catalog["Lang"] == b"ru"
        assert "Outlines" in opened.doc.catalog
        assert all("Report-Serif" in char["fontname"] for page in opened.pages[3:9] for char in page.chars)


def test_the_html_needs_no_other_file():
    html = to_html(report(bundled(12))).decode()
    assert not re.search(r'(src|href)="(?!#)|url\((?!"data:)|@import|<script|<link', html)
    assert html.count("data:font/woff") == 4
