"""A department's file: its wording, its way through the commands and Python, and the brief solution."""

import io
import re

import pytest
from documents import assert_docx_matches, prose, substitutions, text_of, tree
from layouts import installation
from pdfminer.pdfpage import PDFPage
from samples import ROOT

import reportgen
from reportgen.render.document.rendering import report
from reportgen.works.course_reading import load_course

HOSTILE = '<b>$x_1$ & #strong[a] ~ {{ 1 }} "]'
PIPE = {"delivery": [{"l": 100, "d": 80, "delta": 0.2, "zeta": 4}]}
ONE_PIPE = {
    "a given flow": PIPE | {"Q": 8, "eta": 0.7, "tank": {"z": 12}},
    "a pump": PIPE | {"pump": 5, "tank": {"z": 25}},
    "no pump": PIPE | {"supply": {"z": 9}, "tank": {"z": 0}},
}


@pytest.fixture
def course(tmp_path):
    def save(text, encoding="utf-8"):
        path = tmp_path / "кафедра.yaml"
        path.write_text(text, encoding=encoding)
        return path

    return save


def document_of(source, course=None, brief=False):
    return report(reportgen.solve(reportgen.load(source, course=course)).with_task(is_brief=brief))


def test_the_untouched_blank_changes_nothing(cli, tmp_path):
    assert cli("new", "course").code == 0
    assert document_of(12, tmp_path / "course.yaml").body == document_of(12).body


def test_the_blanks_samples_can_be_uncommented(cli, tmp_path, course):
    cli("new", "course")
    text = (tmp_path / "course.yaml").read_text(encoding="utf-8-sig")
    read = load_course(course(re.sub(r"(?m)^#(?=  Образец|    \S)", "", text)))
    assert [pump.name for pump in read.pumps] == ["Образец 1"]
    assert read.rig.instruments == ("манометры на входе и выходе насоса",)


@pytest.mark.parametrize(
    "typed",
    [
        "|\n  Первый абзац\n  о насосе 2\n\n  3 абзаца: нет.",
        ">\n  Первый абзац\n  о насосе 2\n\n  3 абзаца: нет.",
        '\n  - Первый абзац о насосе 2\n  - "3 абзаца: нет."',
    ],
)
def test_an_introduction_keeps_its_paragraphs(course, typed):
    path = course(f"введение: {typed}\n", "cp1251")
    assert load_course(path).introduction == ("Первый абзац о насосе 2", "3 абзаца: нет.")


@pytest.mark.parametrize("source", [12, "examples/siphon.yaml", "examples/analytic.yaml"])
def test_the_introduction_takes_the_place_of_ours(course, source):
    source = ROOT / source if isinstance(source, str) else source
    blocks = list(map(text_of, tree(document_of(source, course("introduction: Наше введение."))).find("main")))
    assert blocks[:2] == ["Введение", "Наше введение."]
    assert blocks[2].startswith("1 ")


def test_numbering_by_section_leaves_the_introduction_alone(course):
    path = course("introduction: Расход находят по формуле (3).\npage: {numbering: section}")
    assert "по формуле (3)." in prose(document_of(12, path))


def test_the_guide_takes_the_place_of_the_vitebsk_one(course):
    text = prose(document_of(12, course('guide: "Насосы : методические указания. – Город, 2024."')))
    assert "1 Насосы : методические указания. – Город, 2024." in text
    assert "Витебск" not in text


def test_the_task_page_has_the_data_and_no_answer(course):
    page = text_of(tree(document_of(12, course("task_page: да"))).find("section"))
    assert "вариант 12" in page and "l1 = 19 м" in page
    assert "11,20" not in page


def test_a_variants_title_goes_over_the_title_file_and_that_over_the_course(cli, tmp_path, course):
    path = course("title: {university: Вуз курса, city: Город курса, group: К-1, faculty: Механический, code: РГР 01}")
    (tmp_path / "title.yaml").write_text("city: Город файла\ngroup: Ф-1", encoding="utf-8")
    variant = (ROOT / "variants/12.yaml").read_text(encoding="utf-8") + "\ntitle: {group: В-1}"
    (tmp_path / "my.yaml").write_text(variant, encoding="utf-8")
    assert cli("report", "my.yaml", "--course", path, "--title", "title.yaml", "--format", "html").code == 0
    html = (tmp_path / "output/my.html").read_text(encoding="utf-8")
    assert all(text in html for text in ("Вуз курса", "Город файла", "В-1", "Факультет: Механический", "РГР 01"))
    assert not any(text in html for text in ("Город курса", "К-1", "Ф-1"))


def test_a_courses_text_stays_text(course):
    keys = "faculty", "code", "inspector"
    lines = ["task_page: true", *(f"{key}: '{HOSTILE}'" for key in ("introduction", "guide")), "title:"]
    document = document_of(12, course("\n".join([*lines, *(f"  {key}: '{HOSTILE}'" for key in keys)])))
    assert prose(document).count(HOSTILE) == 5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("gide: x", "строка 1: неизвестное имя «gide». Возможно, имелось в виду «guide»"),
        ("page:\n  size: 16", "строка 2: size"),
        ("task_page: может быть", "строка 1: task_page"),
        ("introduction: {a: 1, b: 2}", "заключите в кавычки"),
        ("просто текст", "reportgen new course"),
    ],
)
def test_a_fault_names_its_place_and_nothing_is_written(cli, tmp_path, course, text, words):
    done = cli("report", 12, "--course", course(text))
    assert done.code == 2 and "кафедра.yaml" in done.err and words in done.err
    assert not (tmp_path / "output").exists()


def test_write_takes_a_course_and_brief(tmp_path, course):
    result = reportgen.solve(reportgen.load(12))
    full = reportgen.write(result, tmp_path / "full.html", course=course("introduction: Наше введение."))
    assert "Наше введение." in full.read_text(encoding="utf-8")
    brief = reportgen.write(result, tmp_path / "brief.html", brief=True).read_text(encoding="utf-8")
    assert re.findall("<h2>(.*?)</h2>", brief) == ["Дано", "Решение", "Ответ"]


@pytest.mark.parametrize("name", ["../variants/17", "analytic", "lab3", "lab6", "cases", "found-bore"])
def test_a_brief_solution_has_the_reports_steps_and_no_lost_reference(name):
    source = ROOT / f"examples/{name}.yaml"
    full, brief = document_of(source), document_of(source, brief=True)
    steps, all_steps = list(substitutions(brief)), list(substitutions(full))
    assert steps and set(steps) <= set(all_steps)
    assert steps == all_steps or name in ("cases", "found-bore")  # those have an energy line, which is no answer
    assert set(re.findall(r'href="#([^"]+)"', brief.body)) <= set(re.findall(r' id="([^"]+)"', brief.body))
    assert not re.search(r"Введение|Содержание|Список использ|Схема|\[\d\]|разделе", prose(brief))


def test_a_brief_coursework_keeps_the_four_figures_that_answers_are_read_from():
    document = document_of(12, brief=True)
    assert re.findall(r'<figure id="figure-(\w+)"', document.body) == ["operating", "throttle", "valve", "speed"]
    assert_docx_matches(document)


@pytest.mark.parametrize("name", ONE_PIPE)
def test_a_brief_one_pipe_problem_takes_at_most_two_pages(to_pdf, name):
    pdf = to_pdf(report(installation(ONE_PIPE[name]).with_task(is_brief=True)))
    assert len(list(PDFPage.get_pages(io.BytesIO(pdf)))) <= 2


def test_a_batch_is_brief_under_a_course(cli, tmp_path, course):
    options = "--brief", "--course", course("title: {group: Г-7}"), "--format", "html", "--engine", "typst", "--jobs", 1
    assert cli("batch", 3, ROOT / "examples/shut-branch.yaml", *options).code == 0
    for name in ("variant-3", "shut-branch"):
        html = (tmp_path / f"output/{name}.html").read_text(encoding="utf-8")
        assert "<h2>Дано</h2>" in html and "Г-7" in html
