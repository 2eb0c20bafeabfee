import io
import shutil

import docx
import pdfplumber
import pytest
from documents import assert_docx_matches, in_libreoffice
from markupsafe import Markup
from samples import bundled, solved

from reportgen.render.document.model import Document, Outline
from reportgen.render.document.rendering import report
from reportgen.render.style import SHEET
from reportgen.render.word.writer import to_docx

NASTY = '<w:b/> & "x"'


@pytest.mark.parametrize("number", [3, 12, 17])
def test_the_docx_says_what_the_html_says(number):
    assert_docx_matches(report(bundled(number)))


def test_the_docx_is_made_of_words_own_parts():
    document = report(solved(m=15, title={"student": NASTY}))
    word = assert_docx_matches(document)
    body, section = word.element.body, word.sections[0]
    assert f"Студент {NASTY}" in [paragraph.text for paragraph in word.paragraphs]
    assert "0,0827" in body.xpath(".//m:t/text()")
    formulas = [table for table in word.tables if table.style.name != "Table Grid"]
    assert [table.cell(0, 2).text for table in formulas] == [f"({number})" for number in range(1, 18)]
    assert len(body.xpath(".//m:oMathPara/m:oMath")) == len(body.xpath(".//m:oMath"))
    assert len(body.xpath(".//w:tblHeader")) == len(word.tables) - 17
    assert sum("TOC" in code for code in body.xpath(".//w:instrText/text()")) == 1
    assert body.xpath(".//w:hyperlink/@w:anchor") == body.xpath(
        ".//w:bookmarkStart[starts-with(@w:name, '_Toc')]/@w:name"
    )
    assert set(body.xpath(".//w:pStyle/@w:val")) <= set(word.styles.element.xpath("w:style/@w:styleId"))
    assert (word.styles["Normal"].font.name, word.styles["Normal"].font.size.pt) == ("Times New Roman", 14)
    assert set(word.styles.element.xpath(".//w:lang/@w:val")) == {"ru-RU"}
    margins = section.left_margin, section.right_margin, section.top_margin, section.page_width
    assert [round(size.mm) for size in margins] == [30, 15, 20, 210]
    assert "PAGE" in section.footer.part.element.xml and section.different_first_page_header_footer
    assert not word.settings.element.xpath("w:updateFields")
    assert body.xpath(".//m:r/w:rPr/w:sz/@w:val") == ["28"] * len(body.xpath(".//m:r"))
    assert to_docx(document) == to_docx(document)


def test_a_remark_spans_its_table():
    rows = '<tr><th>a</th><th>b</th></tr><tr class="remark"><td colspan="2">note</td></tr>'
    body = f'<div class="table"><p class="caption">Таблица 1</p><div class="scroll"><table>{rows}</table></div></div>'
    (table,) = docx.Document(io.BytesIO(to_docx(Document("", Markup(body), Outline({}), SHEET)))).tables
    assert [cell.text for cell in table.rows[1].cells] == ["note", "note"]


def page_errors(path, pages):
    """For each line of the contents: its number less the page on which LibreOffice puts the heading."""
    lines = [line.text for line in docx.Document(path).paragraphs if line.style.name.startswith("toc")]
    texts = [" ".join(page.lower().split()) for page in pages]
    for title, number in (line.split("\t") for line in lines):
        heading = " ".join(title.lower().split())
        found = (page for page, text in enumerate(texts, 1) if heading in text and "....." not in text)
        yield int(number) - next(found)


def test_libreoffice_reads_every_formula(tmp_path, need):
    need(shutil.which("soffice"), "LibreOffice")
    with pdfplumber.open(io.BytesIO(in_libreoffice(to_docx(report(bundled(12))), tmp_path))) as pdf:
        pages = [page.extract_text() for page in pdf.pages]
    assert "20___" in pages[0] and 18 < len(pages) < 32
    assert max(map(abs, page_errors(tmp_path / "r.docx", pages))) <= 1
    assert "".join(pages).count("0,0827") == 14 and not set("¿❑") & set("".join(pages))
