"""What looks like a value, a variant or the rest of a table, and is not."""

from pathlib import Path

import openpyxl
import pytest
import xlwt
from office import as_text, docx_of, pdf_of, rezipped, save_csv, save_ods, turned, xlsx_of
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles.colors import Color
from samples import variant_text
from sheets import HEAD, ROWS, TABLE, assert_reads, changed, read, wanted

LOWERED, WHITE = "lowered", "white"


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


# Each of these saves the table with one cell's text in two runs, of which the second has a look.


def in_word(at, plain, other, look):
    looks = {LOWERED: '<w:vertAlign w:val="subscript"/>', WHITE: '<w:color w:val="FFFFFF"/>'}
    runs = f"<w:t>{plain}</w:t></w:r><w:r><w:rPr>{looks[look]}</w:rPr><w:t>{other}</w:t>"

    def change(parts):
        parts["word/document.xml"] = parts["word/document.xml"].replace("<w:t>@</w:t>", runs)

    return rezipped(docx_of(Path("t.docx"), changed(*at, "@")), change)


def in_xlsx(at, plain, other, look):
    font = InlineFont(vertAlign="subscript") if look == LOWERED else InlineFont(color=Color(theme=0))
    book = openpyxl.load_workbook(xlsx_of(Path("t.xlsx"), TABLE))
    book.active.cell(at[0] + 1, at[1] + 1).value = CellRichText(plain, TextBlock(font, other))
    book.save("t.xlsx")
    return Path("t.xlsx")


def in_xls(at, plain, other, look):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Лист1", cell_overwrite_ok=True)
    for row, values in enumerate(TABLE):
        for column, value in enumerate(values):
            sheet.write(row, column, value)
    font = xlwt.easyfont("escapement subscript" if look == LOWERED else "colour white")
    sheet.write_rich_text(*at, [plain, (other, font)])
    book.save("t.xls")
    return Path("t.xls")


def in_ods(at, plain, other, look):
    looks = {LOWERED: 'text-position="sub 58%"', WHITE: 'color="#ffffff"'}
    style = f'<style name="T1"><text-properties {looks[look]}/></style><table:table '

    def change(parts):
        text = parts["content.xml"].replace("<table:table ", style)
        parts["content.xml"] = text.replace("@", f'{plain}<text:span text:style-name="T1">{other}</text:span>')

    return rezipped(save_ods(Path("t.ods"), changed(*at, "@")), change)


def in_html(at, plain, other, look):
    run = f"<sub>{other}</sub>" if look == LOWERED else f'<span style="color:#FFF">{other}</span>'
    rows = ("".join(f"<td>{as_text(cell)}" for cell in row) for row in changed(*at, plain + run))
    Path("t.html").write_text(f"<html><table><tr>{'<tr>'.join(rows)}</table></html>", encoding="utf-8")
    return Path("t.html")


def in_pdf(at, plain, other, look):
    run = f"#sub(typographic: false)[{other}]" if look == LOWERED else f"#text(white)[{other}]"
    return pdf_of(Path("t.pdf"), changed(*at, f"#[{plain}]{run}"))


IN_EVERY_FORMAT = pytest.mark.parametrize("save", [in_word, in_xlsx, in_xls, in_ods, in_html, in_pdf])


@IN_EVERY_FORMAT
def test_a_lowered_digit_is_part_of_a_name_and_never_of_a_number(save):
    assert_reads(save((0, 2), "l", "1", LOWERED))
    reading = read(save((3, 2), "22", "1", LOWERED))
    assert list(reading.values) == ["5", "6", "8"]
    assert "«22₁»" in reading.faults and "нижний индекс" in reading.faults


@IN_EVERY_FORMAT
def test_white_text_is_no_part_of_a_number_but_may_be_a_header(save):
    assert_reads(save((3, 2), "22", "1", WHITE), told="«1» пропущен")
    assert_reads(save((0, 2), "Длина ", "l1, м", WHITE))


@pytest.mark.parametrize("label", ["Пример", "Образец", "образец заполнения", "Пример 1", "(пример)"])
@pytest.mark.parametrize("is_turned", [False, True])
def test_an_example_is_no_variant(label, is_turned):
    rows = [HEAD, [label, *ROWS[0][1:]], *ROWS]
    assert_reads(xlsx_of(Path("t.xlsx"), turned(rows)[0] if is_turned else rows), told=label)


def test_an_example_that_stands_alone_is_read():
    rows = [["Образец", *ROWS[0][1:]]]
    assert_reads(save_csv(Path("t.csv"), [HEAD, *rows]), wanted(rows))


@pytest.mark.parametrize("caption", ["Таблица 2 – Результаты замеров", "Приложение Б", "Задача 2"])
@pytest.mark.parametrize(("save", "name"), [(docx_of, "t.docx"), (pdf_of, "t.pdf")])
def test_bare_numbers_under_another_caption_are_another_table(save, name, caption):
    path = save(Path(name), "Таблица 1 – Исходные данные", TABLE[:3], caption, TABLE[3:])
    assert_reads(path, wanted(ROWS[:2]), told="не прочитаны: «7; 2; 22")


def test_likewise_on_another_sheet():
    path = xlsx_of(Path("t.xlsx"), TABLE[:3], [["Таблица 2 – Результаты замеров"], *TABLE[3:]])
    assert_reads(path, wanted(ROWS[:2]), told="не прочитаны")


@pytest.mark.parametrize(
    ("words", "told"),
    [("Таблица 1 (продолжение)", None), ("Заочное отделение", "«Заочное отделение» приняты за продолжение")],
)
def test_a_continuation_under_words_of_its_own_is_told(words, told):
    assert_reads(docx_of(Path("t.docx"), TABLE[:3], words, TABLE[3:]), told=told)


def test_words_beside_a_value_are_read(cli):
    words = {"P1": "0,025 МПа (изб.)", "P2": "0,07 МПа (изб.)", "m": "уменьшить на 2,5 %"}
    rows = [HEAD, [*ROWS[2][:10], *words.values()]]
    assert_reads(docx_of(Path("t.docx"), rows), wanted(ROWS[2:3], P1=25, P2=70, m=-2.5, pressure="gauge"))
    lines = [line for line in variant_text().splitlines() if line.partition(":")[0] not in words]
    Path("v.yaml").write_text("\n".join([*lines, *map(": ".join, words.items())]), encoding="utf-8")
    (solved,) = cli("solve", "v.yaml", "--json").json
    assert [solved["input"][key] for key in words] == [25, 70, -2.5]


@pytest.mark.parametrize(
    ("key", "text", "is_read"),
    [
        *[("Q_A", f"{name}=25,3", False) for name in ("H", "Н ", "напор ", "H_A", "Q_A1", "N", "Re", "ответ: H")],
        *[("Q_A", f"{name}=25,3", True) for name in ("Q", "q ", "Qа", "Q(A)", "расход ", "итого ", "ответ: Q")],
        ("H_A", "Н = 25,3", True),
        ("H_A", "Q ≈ 25,3", False),
        ("N_A", "P = 25,3", True),
        ("n_x", "n = 25,3", True),
        ("C", "С = 25,3", True),
    ],
)
def test_an_answer_under_another_name_is_not_taken(cli, key, text, is_read):
    save_csv(Path("a.csv"), [["ФИО", "Вариант", "H_p", key], ["Студент А", 12, 10, text]])
    outcome = cli("check", "a.csv", "--json")
    given = {name: verdict["given"] for name, verdict in outcome.json[0]["verdicts"].items()}
    assert given == ({"H_p": 10, key: 25.3} if is_read else {"H_p": 10})
    assert ("без других имён" in outcome.err) != is_read


def test_an_example_is_no_student(cli):
    save_csv(Path("a.csv"), [["ФИО", "Вариант", "Q_A"], ["Пример", 1, 5], ["Примеров А.", 12, 10]])
    outcome = cli("check", "a.csv", "--json")
    assert [paper["student"] for paper in outcome.json] == ["Примеров А."] and "«Пример; 1; 5»" in outcome.err
