"""What the text around a table says, and whose it is."""

from pathlib import Path

import docx
import pytest
from office import docx_of, pdf_of, save_csv, xlsx_of
from sheets import (
    HEAD,
    ROWS,
    TABLE,
    assert_reads,
    changed,
    columns,
    marked,
    raised,
    read,
    wanted,
    with_comment,
    with_footnote,
    with_star,
)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_word(*blocks):
    return docx_of(Path("t.docx"), *blocks)


def in_sheet(*blocks):
    return xlsx_of(
        Path("t.xlsx"), [row for block in blocks for row in ([[block]] if isinstance(block, str) else block)]
    )


@pytest.mark.parametrize(
    ("note", "values"),
    [
        ("ρж = 850 кг/м³, ζпов = 0,5", wanted(rho=850, zeta=0.5)),
        ("bends1 = bends2 = 4", wanted(bends1=4, bends2=4)),
        ("Для 7-го варианта ρ = 850 кг/м³.", wanted(only="7", rho=850)),
        ("В 5 и 7 вариантах ρ = 850 кг/м³.", wanted(only="57", rho=850)),
        ("Для всех вариантов ρ = 850 кг/м³, в варианте 7 – 998 кг/м³.", wanted(only="568", rho=850)),
        ("В чётных вариантах расход увеличить, в нечётных – уменьшить.", raised("68")),
        ("Положительное m означает увеличение подачи.", raised("5678")),
        ("Давление в питающем резервуаре избыточное, в приёмном – тоже избыточное.", wanted(pressure="gauge")),
    ],
)
def test_a_note_is_applied(note, values):
    assert_reads(in_word(TABLE, note), values, told="учтено для")


def test_the_rest_of_a_note_that_was_applied_is_quoted():
    assert_reads(in_word(TABLE, "Плотность 850 кг/м³. Срок – 60 дней."), wanted(rho=850), told="Срок – 60")


def test_a_required_value_named_in_words():
    note = "Давление в питающем резервуаре для всех вариантов равно 100 кПа."
    assert_reads(in_word(columns(TABLE, *range(10), 11, 12), note), wanted(P1=100), told="учтено для всех")


@pytest.mark.parametrize("note", ["Давления даны в тысячах паскалей.", "P1 и P2 указаны в тыс. Па."])
def test_a_multiplier_in_a_note(note):
    assert_reads(in_word([[*HEAD[:10], "P1", "P2", HEAD[12]], *ROWS], note), told="учтено для всех")
    assert "другая единица" in read(in_word([[*HEAD[:10], "P1, Па", "P2, Па", HEAD[12]], *ROWS], note)).faults


@pytest.mark.parametrize(
    ("note", "words"),
    [
        ("Начиная с варианта 7 ρ = 850 кг/м³.", "к каким вариантам"),
        ("Длины выбирают по последней цифре шифра, остальное – по предпоследней.", "по какой цифре"),
    ],
)
def test_a_note_whose_reach_is_unclear_is_refused(note, words):
    assert words in read(in_word(TABLE, note)).faults


def with_raised_number(rows, text):
    return in_word(marked(rows, "²"), f"2 {text}")


@pytest.mark.parametrize("save", [with_footnote, with_comment, with_star, with_raised_number])
def test_a_note_is_for_what_bears_its_mark(save):
    assert_reads(save(changed(3, 0, "7@"), "ρ = 850 кг/м³"), wanted(only="7", rho=850), told="варианта 7")
    assert_reads(save(changed(3, 12, "10@"), "Увеличить."), raised("7"), told="варианта 7")
    assert_reads(save(changed(0, 12, "m@, %"), "Увеличение"), raised("5678"), told="всех вариантов")
    reading = read(save(changed(3, 3, "8@"), "В сантиметрах."))
    assert list(reading.values) == ["5", "6", "8"] and "другая единица" in reading.faults


@pytest.mark.parametrize("save", [in_word, in_sheet, lambda *blocks: pdf_of(Path("t.pdf"), *blocks)])
def test_a_caption_is_for_the_rows_under_it(save):
    first, second = TABLE[:3], [HEAD, *ROWS[2:]]
    assert_reads(save("Таблица 1", first, "Таблица 2 – Увеличение подачи", second), raised("78"), told="7, 8")
    assert_reads(save("Таблица 1 – Увеличение подачи", first, "Продолжение таблицы 1", second), raised("5678"), told="")


def test_a_line_over_a_later_sheet_is_for_that_sheet():
    path = xlsx_of(Path("t.xlsx"), TABLE[:3], [["ρ = 850 кг/м³"], HEAD, *ROWS[2:]])
    assert_reads(path, wanted(only="78", rho=850), told="7, 8")


def test_a_column_of_words_tells_of_its_rows():
    rows = [[*HEAD, "Подачу"], *([*row, "увеличить" if row[0] == 7 else "уменьшить"] for row in ROWS)]
    assert_reads(in_word(rows), raised("7"), told="увеличить")


def test_an_equation_under_the_table_is_told_of():
    document = docx.Document(in_word(TABLE))
    run = document.add_paragraph("Плотность жидкости ").add_run()
    run.element.append(docx.oxml.OxmlElement("w:object"))
    document.save("t.docx")
    assert_reads(Path("t.docx"), told="Плотность жидкости [объект]")


@pytest.mark.parametrize(
    "block",
    [[["ρ =", 850, "кг/м³"]], [["№", "Величина", "Значение"], [1, "Плотность, кг/м³", 850], [2, "g, м/с²", 9.81]]],
)
def test_a_list_of_values_next_to_the_table(block):
    assert_reads(in_word(TABLE, block), wanted(rho=850), told="всех вариантов")


def test_a_value_that_may_have_been_a_merged_cell():
    path = save_csv(Path("t.csv"), [[*HEAD, "ρ"], [*ROWS[0], 850], *ROWS[1:]])
    assert_reads(path, wanted(only="5", rho=850), told="задано не везде")


@pytest.mark.parametrize(("heading", "name"), [("Задача 2", "t"), ("Таблица 2", "H, м")])
def test_another_problem_gives_our_variants_nothing(heading, name):
    other = [["Вариант", name, "ρ, кг/м³"], *([row[0], 3, 900] for row in ROWS)]
    assert_reads(in_word(TABLE, heading, other), told="900")


@pytest.mark.parametrize(("title", "changes"), [("Свойства жидкостей", {}), ("Общие данные", {"rho": 850, "nu": 2e-6})])
def test_values_in_another_appendix_are_ours_only_if_it_says_so(title, changes):
    liquid = [["Жидкость", "Плотность, кг/м³", "Вязкость, мм²/с"], ["Керосин", 850, 2]]
    assert_reads(in_word("Приложение А", TABLE, f"Приложение Б. {title}", liquid), wanted(**changes), told="850")


def test_a_sentence_says_which_table_goes_by_which_digit():
    left, right = columns(TABLE, *range(8)), columns(TABLE, 0, *range(8, 13))
    note = "Данные таблицы 1 берут по последней цифре шифра, а таблицы 2 – по предпоследней."
    assert read(in_word(note, "Таблица 1", left, "Таблица 2", right)).values["57"] == wanted()["7"] | {
        key: wanted()["5"][key] for key in ("delta", "Hg", "P1", "P2", "m")
    }


def test_a_problems_text_beside_a_table_and_with_its_direction_in_words():
    given = "насос типа 2; l1=22м d1=80мм l2=40м d2=50мм l3=175м d3=40мм; Δ=0,2мм; Hг=8м; P1=90кПа P2=135кПа; m=10%"
    path = in_word([["Студент", "Образцов"]], "Вариант 7", given, "Подачу нужно увеличить.")
    assert_reads(path, {"7": raised("7")["7"]}, told="увеличить.» – учтено")
