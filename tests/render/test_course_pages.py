"""A department's page rules and frame, measured on the pages of both PDF engines."""

import re
from dataclasses import replace

import pytest
from course_pages import RULE_SETS, assert_obeys, course_from, inner_fills, pages_of, report_under, text_box
from documents import prose
from markupsafe import Markup

from reportgen.errors import InputError
from reportgen.render.document.model import Document, Outline
from reportgen.render.document.numbering import numbered_by_section
from reportgen.render.frame import frame_for
from reportgen.render.pdf.engines import print_pdf
from reportgen.render.pdf.letters import letter_warnings
from reportgen.render.style import SHEET, WIDE_SHEET
from reportgen.works.title import TitlePage

FRAMED = RULE_SETS["framed"]
BY_SECTION = "page: {numbering: section}"


@pytest.fixture(params=["weasyprint", "typst"])
def engine(request):
    if request.param == "weasyprint":
        request.getfixturevalue("weasy")
    return request.param


def sheet(course, body, title=None):
    style = SHEET.under(course_from(course).page)
    frame = frame_for(title or TitlePage(), "Тема") if style.has_frame else None
    return Document("Лист", Markup(body), Outline({}), style, frame)


@pytest.mark.parametrize("name", RULE_SETS)
def test_real_rules_are_kept(engine, name):
    rules = RULE_SETS[name]
    document = report_under(rules.text)
    pages = assert_obeys(print_pdf([document], engine), rules)
    assert min(inner_fills(pages, rules, document).values()) > 0.75
    assert pages[2 if name == "exact" else 1].text(top=rules.margins[2]).startswith("СОДЕРЖАНИЕ")


def test_sections_run_on(engine):
    rules = FRAMED._replace(text="page: {frame: eskd, sections: run-on, size: 12, spacing: 1.2}\ntask_page: true")
    pages = assert_obeys(print_pdf([report_under(rules.text, "system-fork.yaml")], engine), rules)
    assert [page.text()[:7] for page in pages[1:4]] == ["ЗАДАНИЕ", "СОДЕРЖА", "ВВЕДЕНИ"]
    assert "1Исходныеданные" in pages[3].text()
    assert min(text_box(page, rules)[3] for page in pages[3:-1]) > 15 + 0.75 * 252


def test_a_sheet_has_the_first_block_on_its_first_page(engine):
    rows = "".join(f"<tr><td>{number}</td><td>строка</td></tr>" for number in range(60))
    table = f"<table><thead><tr><th>№</th><th>Что</th></tr></thead><tbody>{rows}</tbody></table>"
    body = f'<h1>Лист</h1><div class="table"><p class="caption">Таблица 2.1 – Строки</p><div>{table}</div></div>'
    pages = assert_obeys(print_pdf([sheet(FRAMED.text, body)], engine), FRAMED, first_framed=1)
    assert len(pages) == 2 and pages[1].text().startswith("Продолжениетаблицы2.1№")
    assert_obeys(print_pdf([sheet(FRAMED.text, f"<p>{'слово ' * 1200}</p>")], engine), FRAMED, first_framed=1)


def test_long_contents_keep_clear_of_the_first_block(engine):
    document = report_under(FRAMED.text, "siphon.yaml")
    front = re.sub(r"(?s)<main>.*", "", str(document.body))
    entries = "".join(f'<p class="level2"><a href="#s{number}">Глава</a></p>' for number in range(45))
    headings = "".join(f'<h2 id="s{number}">Глава</h2><p>{"слово " * 20}</p>' for number in range(45))
    body = re.sub(r'(?s)<p class="level.*</nav>', f"{entries}</nav>", front) + f"<main>{headings}</main>"
    pages = assert_obeys(print_pdf([replace(document, body=Markup(body.replace("h2", "h1", 2)))], engine), FRAMED)
    assert pages[2].text().startswith("Глава..") and text_box(pages[1], FRAMED)[3] > 232


def test_a_number_may_stand_at_the_top_centre(engine):
    rules = FRAMED._replace(text="page: {numbers: top-center}", margins=(30, 15, 20, 20), numbers="top-center")
    assert_obeys(print_pdf([sheet(rules.text, f"<p>{'слово ' * 900}</p>")], engine), rules, first_framed=1)


def test_a_wide_sheet_is_never_framed():
    assert WIDE_SHEET.under(course_from("page: {frame: eskd}").page) == WIDE_SHEET


def test_the_blocks_text_stays_text_and_inside_its_cells(engine):
    code = '<b>"#read("x")\\ &amp; */'
    title = TitlePage(student="Образцово-Показательная О. О.", teacher="ж" * 200, university="Вуз " * 60, code=code)
    page = pages_of(print_pdf([sheet(FRAMED.text, "<p>Текст</p>", title)], engine))[0]
    assert page.text(85, 252, 205, 267) == code.replace(" ", "")
    assert page.text(37, 267, 60, 272) == title.student.replace(" ", "")
    assert re.fullmatch("ж+…", page.text(37, 272, 60, 277)) and not page.text(60, 267, 85, 292)
    assert page.text(155, 277, 205, 292) == "Вуз" * 60


def test_a_letter_that_only_the_frame_has_is_warned_of():
    assert "U+6C34" in letter_warnings([sheet(FRAMED.text, "<p>Текст</p>", TitlePage(code="水"))])[0]


@pytest.mark.parametrize("example", [None, "cases.yaml", "found-bore.yaml", "analytic.yaml", "lab2.yaml"])
def test_things_are_numbered_in_the_section_where_they_stand(example):
    document = report_under(BY_SECTION, example)
    body = str(document.body)
    for section in re.split("(?=<h1)", body):
        prefix = re.match(r'(?:<h1 id="[^"]*">(\d+))?', section)[1]
        for pattern in (r">Таблица\s([\d.]+)", r">Рисунок\s([\d.]+)", r'"number">\(([\d.]+)'):
            numbers = re.findall(pattern, section)
            assert numbers == [f"{prefix}.{count}" for count in range(1, len(numbers) + 1)]
    for key, number in re.findall(r'<a href="#((?:table|figure)-[^"]+)">([^<]+)', body):
        assert re.search(r">(?:Таблица|Рисунок)\s([\d.]+)", body.partition(f'id="{key}"')[2])[1] == number
    assert not re.search(r"\(\d+\)", prose(document))
    assert replace(document).body == body


def test_references_to_formulas_follow_but_a_sources_own_numbers_stay():
    assert "по формулам (2.5), (2.4) и (2.3)" in prose(report_under(BY_SECTION))
    assert "В практикуме в формуле (2.2)" in prose(report_under(BY_SECTION, "lab1.yaml"))


def test_unnumbered_parts_share_a_plain_count():
    figure = '<figure id="figure-{0}"><figcaption>Рисунок\u00a0{0}</figcaption></figure>'.format
    part = '<h1 class="unnumbered" id="a">Часть</h1>'
    html = f'{part}{figure(1)}<h1 id="b">1\u00a0Раздел</h1>{figure(2)}{part}{figure(3)}'
    assert re.findall(r"Рисунок\s([\d.]+)", numbered_by_section(html)) == ["1", "1.1", "2"]
    assert numbered_by_section(part + figure(3)) == part + figure(3)


@pytest.mark.parametrize(
    ("rule", "words"),
    [
        ("size: 16", "size"),
        ("left: 2", "left"),
        ("spacing: 2", "от 1 до 1,5"),
        ("spacing: 40 пт", "от 14 до 28 пт"),
        ("numbers: left", "bottom-center"),
        ("left: 60, right: 30", "остаётся 120 мм"),
        ("top: 60, bottom: 50", "остаётся 187 мм"),
        ("frame: eskd, bottom: 15", "наедет на рамку"),
        ("numbers: top-right, top: 8", "номер страницы"),
    ],
)
def test_a_rule_that_cannot_be_kept_is_refused_with_its_place(rule, words):
    with pytest.raises(InputError, match=rf"(?s)course\.yaml.*2.*{words}"):
        course_from(f"guide: Книга\npage: {{{rule}}}")
