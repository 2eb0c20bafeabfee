"""A department's page rules and frame in the DOCX, measured on LibreOffice's pages."""

import io
import re
import shutil
import subprocess
from dataclasses import replace
from functools import cache
from unittest.mock import patch

import docx
import pytest
from course_pages import RULE_SETS, assert_obeys, course_from, inner_fills, pages_of, report_under, text_box
from markupsafe import Markup
from PIL import Image

from reportgen.render.document.model import Document, Outline
from reportgen.render.frame import frame_for
from reportgen.render.style import SHEET
from reportgen.render.word.writer import to_docx
from reportgen.works.title import TitlePage

FRAMED = RULE_SETS["framed"]
RUN_ON = "page: {frame: eskd, sections: run-on, font: Arial}\ntask_page: true"
NASTY = '<w:b/> & "x"'


def sheet(course, body, title=None):
    style = SHEET.under(course_from(course).page)
    frame = frame_for(title or TitlePage(), "Тема") if style.has_frame else None
    return Document("Лист", Markup(body), Outline({}), style, frame)


def grey_box(figure, dpi):
    """A picture of a figure's shape, which takes no time to paint and shows all of its extent."""
    buffer = io.BytesIO()
    Image.new("L", [round(side) for side in figure.size], 128).save(buffer, "PNG")
    return buffer.getvalue()


@cache
def written(course, example=None):
    with patch("reportgen.render.word.writer.to_png", grey_box):
        return to_docx(report_under(course, example))


def opened(file):
    return docx.Document(io.BytesIO(file))


@pytest.fixture(scope="module")
def print_all(tmp_path_factory):
    @cache
    def pdfs():
        folder = tmp_path_factory.mktemp("word")
        files = {name: written(rules.text) for name, rules in RULE_SETS.items()}
        files["run-on"] = written(RUN_ON, "siphon.yaml")
        files["sheet"] = to_docx(sheet(FRAMED.text, f"<h1>Лист</h1><p>{'слово ' * 1200}</p>"))
        for name, file in files.items():
            (folder / f"{name}.docx").write_bytes(file)
        command = ["soffice", f"-env:UserInstallation={(folder / 'profile').as_uri()}", "--headless"]
        subprocess.run([*command, "--convert-to", "pdf", *(f"{name}.docx" for name in files)], cwd=folder, check=True)
        return {name: (folder / f"{name}.pdf").read_bytes() for name in files}

    return pdfs


@pytest.fixture
def printed(print_all, need):
    need(shutil.which("soffice"), "LibreOffice")
    return print_all()


@pytest.mark.parametrize("name", RULE_SETS)
def test_real_rules_are_kept(printed, name):
    """A figure does not float in Word, so the page before it may be half empty."""
    rules = RULE_SETS[name]
    pages = assert_obeys(printed[name], rules)
    assert min(inner_fills(pages, rules, report_under(rules.text)).values()) > 0.4
    assert pages[2 if name == "exact" else 1].text(top=rules.margins[2]).startswith("СОДЕРЖАНИЕ")
    assert min(text_box(page, rules)[3] for page in pages[1:-1]) > rules.margins[2] + 25


def test_captions_keep_their_sections_numbers_when_fields_are_worked_out(printed):
    text = "".join(page.text() for page in pages_of(printed["framed"]))
    body = report_under(FRAMED.text).body
    assert re.findall(r"(Рисунок|Таблица)([\d.]+)–", text) == re.findall(r"(Рисунок|Таблица)\s([\d.]+)\s–", body)
    assert "(рисунок3.2)" in text
    codes = opened(written(FRAMED.text)).element.xpath(".//w:instrText[contains(., 'SEQ Рисунок')]/text()")
    assert ["\\r 1" in code for code in codes[:5]] == [False, True, False, False, True]


def test_sections_run_on_in_a_wider_font(printed):
    pages = assert_obeys(printed["run-on"], FRAMED)
    assert [page.text()[:7] for page in pages[1:4]] == ["ЗАДАНИЕ", "СОДЕРЖА", "ВВЕДЕНИ"]
    assert "1Исходныеданные" in pages[3].text()


def test_a_sheet_has_the_first_block_on_its_first_page(printed):
    pages = assert_obeys(printed["sheet"], FRAMED, first_framed=1)
    assert len(pages) > 1 and text_box(pages[0], FRAMED, first_framed=1)[3] > 232


def test_an_exact_pitch_is_for_text_alone():
    styles = opened(to_docx(sheet("page: {spacing: 18 пт}", "<p>a</p>"))).styles
    assert styles["Body Text"].paragraph_format.line_spacing.pt == 18
    for style in (styles["Формула"], styles["Рисунок"]):
        assert style.paragraph_format.line_spacing is style.base_style.paragraph_format.line_spacing is None


@pytest.mark.parametrize("place", ["bottom-center", "bottom-right", "top-center", "top-right"])
def test_the_number_has_four_places(place):
    (section,) = opened(to_docx(sheet(f"page: {{numbers: {place}}}", "<p>a</p>"))).sections
    own, other = (section.header, section.footer)[:: 1 if "top" in place else -1]
    assert other.is_linked_to_previous and "PAGE" in own.part.element.xml
    assert own.part.element.xpath(".//w:jc/@w:val") == ["right"] * ("right" in place)


def test_a_courses_text_stays_text():
    document = sheet(FRAMED.text, "<p>a</p>", TitlePage(code=NASTY))
    word = opened(to_docx(replace(document, style=replace(document.style, font=NASTY * 3))))
    assert word.styles["Normal"].font.name == (NASTY * 3)[:31]
    for footer in (word.sections[0].first_page_footer, word.sections[0].footer):
        assert NASTY in footer.part.element.xpath(".//w:t/text()")
