"""The five pages in Chromium, on a phone and on a desk. With SCREENSHOTS set to a folder, each step is saved there."""

import io
import os
import shutil
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import docx
import openpyxl
import pdfplumber
import pytest
from axe_playwright_python.sync_playwright import Axe
from office import docx_of
from playwright.sync_api import expect, sync_playwright
from samples import PLAIN, ROOT

HEAD = ["Вариант", "Насос", "l1", "d1", "l2", "d2", "l3", "d3", "Δ", "Hг", "P1, кПа", "P2, кПа", "m"]
TABLE = [
    HEAD,
    [7, 2, 20, 80, 60, 50, 120, 25, 0.2, 8, 100, 150, 15],
    [8, 2, 20, 80, 30, 65, 60, 50, 0.2, 8, 100, 150, 10],
]
FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
expect.set_options(timeout=30_000)


class Visit:
    def __init__(self, page, address, name):
        self.page, self.address, self.name, self.steps, self.complaints = page, address, name, 0, []
        page.set_default_timeout(90_000)
        page.on("pageerror", self.complaints.append)
        page.on("console", self._note)
        page.on("request", lambda sent: sent.url.startswith((address, "data:")) or self.complaints.append(sent.url))

    def _note(self, message):
        """Chromium logs the status of a page that lists faults."""
        if message.type == "error" and "status of 422" not in message.text:
            self.complaints.append(message.text)

    def open(self, path):
        self.page.goto(self.address + path)

    def press(self, name):
        with self.page.expect_navigation():
            self.page.get_by_role("button", name=name).click()

    def download(self, name, role="button"):
        with self.page.expect_download() as started:
            self.page.get_by_role(role, name=name).click()
        return io.BytesIO(Path(started.value.path()).read_bytes())

    def type(self, **values):
        for name, value in values.items():
            self.page.fill(f"#field-{name}", str(value))

    def inspect(self):
        page, self.steps = self.page, self.steps + 1
        page.wait_for_load_state("networkidle")
        if folder := os.environ.get("SCREENSHOTS"):
            top = {"x": 0, "y": 0, "width": page.viewport_size["width"], "height": 3000}
            page.screenshot(path=f"{folder}/{self.name}-{self.steps}.png", full_page=True, clip=top)
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]
        found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert not [(each["id"], each["nodes"][0]["html"]) for each in serious]


@pytest.fixture
def browser(need):
    program = need(shutil.which("chromium") or shutil.which("chromium-browser"), "Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=FLAGS)


@pytest.fixture(params=[390, 1300])
def visit(request, browser, server):
    page = browser.new_page(viewport={"width": request.param, "height": 850})
    visit = Visit(page, server.address, f"{request.node.originalname}-{request.param}")
    yield visit
    assert not visit.complaints


def text_of_pdf(data):
    with pdfplumber.open(data, pages=[1]) as pdf:
        return pdf.pages[0].extract_text()


def test_from_a_typed_row_to_the_files(visit):
    page = visit.page
    visit.open("/")
    visit.inspect()
    visit.type(**PLAIN["input"] | {"l1": "двадцать", "d3": ""})
    page.get_by_text("Титульный лист", exact=True).click()
    visit.type(student="Образец")
    visit.press("Рассчитать")
    expect(page.locator("[aria-invalid]")).to_have_count(2)
    visit.inspect()

    visit.type(l1=PLAIN["input"]["l1"], d3=PLAIN["input"]["d3"])
    visit.press("Рассчитать")
    flow = page.locator(".answers td").first.inner_text()
    assert float(flow.replace(",", ".")) == pytest.approx(PLAIN["answers"]["Q_A"], rel=1e-3)
    visit.inspect()
    assert "Образец" in text_of_pdf(visit.download("PDF"))
    assert any(flow in paragraph.text for paragraph in docx.Document(visit.download("Word")).paragraphs)
    assert "student: Образец" in visit.download("Файл данных").read().decode()

    page.goto(page.url)
    expect(page.locator(".answers td").first).to_have_text(flow)
    assert "student" not in page.url
    visit.open("/")
    expect(page.locator("#field-student")).to_have_value("Образец")


def test_from_a_guide_with_one_click_to_extend_the_curves(visit, tmp_path):
    page = visit.page
    docx_of(tmp_path / "Указания.docx", "Таблица вариантов", TABLE)
    visit.open("/")
    page.set_input_files("#field-file", tmp_path / "Указания.docx")
    expect(page.locator("#fault-variant")).to_contain_text("7–8")
    visit.type(variant=8)
    page.press("#field-variant", "Enter")
    expect(page.locator("#field-d2")).to_have_value("65")
    visit.press("Рассчитать")
    visit.inspect()
    visit.press("Продлить характеристики")
    expect(page.locator(".answers td").first).to_have_text("10,29")


def test_checking_my_work(visit):
    visit.open("/check")
    visit.type(variant=12, H_p="10,7", Q_A="11,2", H_A="32,5", eta_A="70", N_A="5100")
    visit.inspect()
    visit.press("Проверить")
    expect(visit.page.locator("h2").first).to_have_text("Первая ошибка: мощность в рабочей точке")
    expect(visit.page.locator(".paper math").first).to_be_visible()
    expect(visit.page.locator("#field-N_A")).to_have_value("5100")
    visit.inspect()
    assert "5,130" in text_of_pdf(visit.download("Скачать разбор"))
    expect(visit.page.locator("#mine table").first).to_be_hidden()
    visit.type(Q_A="9,5", H_A="", eta_A="", N_A="")
    visit.press("Проверить")
    expect(visit.page.locator("h2").first).to_contain_text("Первая ошибка (под вопросом)")
    expect(visit.page.locator("#mine table").first).to_be_visible()
    visit.inspect()


def test_the_instructors_page(visit, tmp_path):
    page = visit.page
    visit.open("/instructor")
    page.fill("#field-count", "3")
    with zipfile.ZipFile(visit.download("Составить")) as archive:
        archive.extractall(tmp_path)
    assert "Задание" in text_of_pdf(tmp_path / "variants.pdf")

    for job in ("batch", "gradebook", "moodle"):
        page.set_input_files(f"#{job}-table", tmp_path / "variants.xlsx")
    with zipfile.ZipFile(visit.download("Скачать архив")) as archive:
        assert "Вариант 3" in text_of_pdf(io.BytesIO(archive.read("variant-3.pdf")))
        head, first, *_ = openpyxl.load_workbook(io.BytesIO(archive.read("key.xlsx"))).active.values
    expect(page.locator(".progress")).to_contain_text("3 из 3")
    visit.inspect()
    assert len(ElementTree.parse(visit.download("Скачать вопросы")).findall("question[@type='cloze']")) == 3

    flow = first[head.index("Q_A, л/с")]
    (tmp_path / "class.csv").write_text(f"ФИО;Вариант;Q_A\nОбразец 1;1;{flow}\nОбразец 2;9;1", encoding="utf-8")
    page.set_input_files("#gradebook-file", tmp_path / "class.csv")
    visit.press("Проверить группу")
    expect(page.get_by_role("alert")).to_contain_text("варианта «9» нет")
    visit.inspect()
    rows = list(openpyxl.load_workbook(visit.download("Скачать gradebook", "link")).active.values)
    assert ["Образец 1" in rows[1], "Образец 2" in rows[2]] == [True, True]


def test_other_works(visit):
    page = visit.page
    visit.open("/works")
    page.select_option("#kind", "lab3")
    visit.press("Открыть заготовку")
    assert "kind: lab3" in page.input_value("#field-text")
    visit.press("Рассчитать")
    visit.inspect()
    page.set_input_files("#own-file", ROOT / "examples/analytic.yaml")
    visit.press("Рассчитать")
    visit.inspect()
    assert "насоса" in text_of_pdf(visit.download("PDF"))
    visit.press("Изменить данные")
    assert page.input_value("#field-text") == (ROOT / "examples/analytic.yaml").read_text(encoding="utf-8")


def test_a_class_gets_verdicts_alone(browser, class_server):
    visit = Visit(browser.new_page(viewport={"width": 390, "height": 850}), class_server.address, "class")
    visit.open("/")
    visit.type(variant=12, Q_A="11,2", H_A="32,5", eta_A="70", N_A="5100")
    visit.press("Проверить")
    visit.inspect()
    assert "5,130" not in visit.page.content() and visit.page.locator("nav a").count() == 1 and not visit.complaints


def test_with_no_javascript(browser, server):
    visit = Visit(browser.new_page(java_script_enabled=False), server.address, "plain")
    visit.open("/")
    visit.type(variant=12)
    visit.press("Заполнить поля")
    visit.press("Рассчитать")
    assert "Вариант 12" in text_of_pdf(visit.download("PDF"))
    visit.press("Проверить свой расчёт")
    visit.type(Q_A="14")
    visit.press("Проверить")
    assert "Первая ошибка" in visit.page.content()
