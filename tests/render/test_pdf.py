"""What every PDF must be, whichever engine prints it."""

import io
import logging
import re
from collections import Counter

import pdfplumber
import pytest
from documents import MM, assert_contents_are_right, pages_inside_margins, tree
from pypdf import PdfReader
from samples import bundled, solved

from reportgen.render.document.rendering import report, sheet
from reportgen.render.html.page import to_html
from reportgen.render.style import WIDE_SHEET
from reportgen.teaching.key import Key

MARKUP = ['#read("x")', "$a$", "*b*", "]", '\\u{41} " // @x <y> _z_ `w` ... -- /*']


def as_copied(pdf):
    """The text in the order in which a viewer copies it, without page numbers. Hard and soft hyphens share a glyph."""
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        text = "".join(char["text"] for page in opened.pages for char in page.chars if char["top"] < 277 * MM)
    return "".join(text.split()).replace("\u00ad", "-")


def tags(pdf):
    def walk(node):
        node = node.get_object()
        if isinstance(node, list):
            for child in node:
                yield from walk(child)
        elif isinstance(node, dict) and "/S" in node:
            yield node
            yield from walk(node["/K"]) if "/K" in node else ()

    return list(walk(PdfReader(io.BytesIO(pdf)).root_object["/StructTreeRoot"]["/K"]))


@pytest.mark.parametrize(
    "result",
    [lambda: bundled(12), lambda: solved(d3=12.345, l3=1234.5, m=15, flows=list(range(1, 12)))],
    ids=["bundled", "long numbers"],
)
def test_the_layout(result, caplog, to_pdf):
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
        fonts = {char["fontname"] for page in opened.pages for char in page.chars}
        lines = [line for page in opened.pages for line in page.extract_text().splitlines()]
    assert len(fonts) == 3 and all(re.search("Report-Serif|STIXGeneral", font) for font in fonts)
    assert sum(bool(re.search("[а-я][-\u2010\u00ad]$", line)) for line in lines) > 3
    assert not [line for line in lines if line.endswith(("л/", "об/", "м³/"))]
    assert not [page for page in pages if re.search(r"Таблица \d+ – [^\d]* \d+$", page)]


def test_bookmarks_and_tags_follow_the_document(to_pdf):
    document = report(bundled(12))
    pdf, html = to_pdf(document), tree(document)
    marks = [
        mark for item in PdfReader(io.BytesIO(pdf)).outline for mark in (item if isinstance(item, list) else [item])
    ]
    headings = [f"{heading.number} {heading.title}" for heading in document.outline.headings]
    assert [mark.title.lower().split() for mark in marks] == [heading.lower().split() for heading in headings]
    found = tags(pdf)
    counts = Counter(tag["/S"] for tag in found)
    for name in ("h1", "h2", "table", "tr", "th", "td"):
        assert counts["/Table" if name == "table" else f"/{name.upper()}"] == len(html.findall(f".//{name}"))
    descriptions = [tag["/Alt"] for tag in found if "/Alt" in tag]
    assert "Схема насосной установки" in descriptions and "Re = (4·Q)/(π·ν·d), (5)" in descriptions


def test_a_formula_is_copied_where_it_stands(to_pdf):
    assert "потеривтрубах:HН=HГ+HП+ΣhW,(1)гдеHГ–" in as_copied(to_pdf(report(bundled(12))))


def test_users_text_stays_text(to_pdf):
    fields = "university", "student", "group", "teacher", "topic"
    title = dict(zip(fields, MARKUP, strict=True))
    pdf = to_pdf(report(solved(title=title, source=f"'{' '.join(MARKUP)}'")))
    title_page, _, rest = as_copied(pdf).partition("СОДЕРЖАНИЕ")
    for text in MARKUP:
        assert "".join(text.split()) in title_page
    assert "".join("".join(MARKUP).split()) in rest


def test_endless_words_and_other_alphabets_stay_on_the_page(to_pdf):
    title = {"student": "Әбдіқадыров Ўлуғбек", "teacher": "Ж" * 90, "subject": "1234567890" * 12}
    pdf = to_pdf(report(solved(title=title, source="x" * 200)))
    assert pages_inside_margins(pdf)[0].count("Ж") == 90
    assert "ӘбдіқадыровЎлуғбек" in as_copied(pdf)


def test_a_document_printed_in_parts_keeps_its_numbers_and_tags(to_pdf):
    key = Key()
    for number in [*range(1, 31), 1]:
        key.add(bundled(number))
    parts = [sheet("teaching/key.html", {}, WIDE_SHEET, key=part) for part in key.parts]
    pdf = to_pdf(*parts)
    reader = PdfReader(io.BytesIO(pdf))
    with pdfplumber.open(io.BytesIO(pdf)) as opened:
        assert [page.extract_text().split()[-1] for page in opened.pages] == ["1", "2", "3", "4"]
    assert sum(tag["/S"] == "/TR" for tag in tags(pdf)) == 3 * (31 + 2)
    parents = reader.root_object["/StructTreeRoot"]["/ParentTree"]["/Nums"]
    marked = dict(zip(parents[::2], parents[1::2], strict=True))
    for page in reader.pages:
        assert marked[page["/StructParents"]].get_object()[0].get_object().raw_get("/Pg") == page.indirect_reference
    assert (reader.metadata.title, reader.root_object["/Lang"]) == ("Ответы к вариантам", "ru")
    assert to_pdf(*parts) == pdf


def test_the_html_needs_no_other_file():
    html = to_html(report(bundled(12))).decode()
    assert not re.search(r'(src|href)="(?!#)|url\((?!"data:)|@import|<script|<link', html)
    assert html.count("data:font/woff") == 4
