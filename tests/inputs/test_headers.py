"""Headers as people word them, and tables as programs print them."""

from pathlib import Path

import pytest
import typst
from office import as_text, docx_of, pdf_of, save_csv, save_xlsx, turned
from sheets import HEAD, ROWS, TABLE, assert_reads, changed, columns, read, wanted

import reportgen

LEFT, RIGHT = columns(TABLE, *range(8)), columns(TABLE, 0, *range(8, 13))
GROUPED = columns(ROWS, 0, 1, 2, 4, 6, 3, 5, 7, *range(8, 13))  # the lengths, then the bores


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_csv(rows):
    return save_csv(Path("t.csv"), rows)


@pytest.mark.parametrize(
    ("column", "name", "factor"),
    [
        (0, "№ вар-та", 1),
        (1, "Марка насоса", 1),
        (1, "Тип насоса (прил. Б)", 1),
        (2, "l1 – длина, м", 1),
        (2, "Длина первой трубы, м", 1),
        (3, "Ø1 в см", 0.1),
        (3, "d1см", 0.1),
        (3, "d1, мм (внутр.)", 1),
        (8, "Шероховатость труб, мм", 1),
        (8, "kэкв, мм", 1),
        (9, "Высота Hг, м", 1),
        (10, "P1, 100 кПа", 0.01),
        (10, "P1, 105 Па", 0.01),
        (10, "P1, 0,1 МПа", 0.01),
        (12, "Уменьшение подачи, %", 1),
    ],
)
def test_a_name_in_other_words(column, name, factor):
    rows = [[*row[:column], round(row[column] * factor, 9), *row[column + 1 :]] for row in ROWS]
    assert_reads(in_csv(changed(0, column, name, [HEAD, *rows])), told="")


def test_indices_and_words_under_a_heading():
    upper = [*HEAD[:2], "Длина l, м", None, None, "Диаметр участка, мм", None, None, *HEAD[8:10]]
    upper += ["Давление в резервуаре, кПа", None, "m, %"]
    lower = [None, None, 1, 2, 3, 1, 2, 3, None, None, "питающем", "приёмном"]
    assert_reads(in_csv([upper, lower, *GROUPED]), told="«приёмном» понято как P2")


def test_one_column_for_two_sizes():
    rows = changed(0, 5, "d2 = d3, мм", columns(TABLE, *range(7), *range(8, 13)))
    assert_reads(in_csv(rows), {key: values | {"d3": values["d2"]} for key, values in wanted().items()})


def test_a_column_for_each_direction():
    head = [[*HEAD[:12], "m, %", "m, %"], [*[None] * 12, "уменьшение", "увеличение"]]
    rows = [[*row[:12], None, row[12]] if row[0] == 7 else row for row in ROWS]
    assert_reads(in_csv([*head, *rows]), wanted(only="7", m=10))


def test_each_variant_under_a_heading_of_its_own():
    blocks = (block for row in ROWS for block in (f"Вариант {row[0]}", [HEAD[1:], row[1:]]))
    assert_reads(docx_of(Path("t.docx"), *blocks))


def test_a_ditto_mark_under_a_repeated_header():
    path = docx_of(Path("t.docx"), TABLE[:3], changed(1, 8, "-//-", [HEAD, *ROWS[2:]]))
    assert_reads(path, wanted(only="7", delta=0.3))


@pytest.mark.parametrize(
    ("ones", "tens"),
    [("Послед-\nняя цифра шифра", "Предпо-следняя цифра шифра"), ("Вторая цифра варианта", "Первая цифра варианта")],
)
def test_other_words_for_the_digits(ones, tens):
    values = read(docx_of(Path("t.docx"), changed(0, 0, ones, LEFT), changed(0, 0, tens, RIGHT))).values
    assert (values["57"]["l1"], values["57"]["Hg"]) == (22, 7)


def test_digits_merged_over_their_numbers():
    def block(heading, rows):
        return [["Величина", heading], [None, 5, 6, 7, 8], *turned(rows)[0][1:]]

    rows = [*block("Последняя цифра шифра", LEFT), *block("Предпоследняя цифра шифра", RIGHT)]
    values = read(save_xlsx(Path("t.xlsx"), rows, [(0, 1, 0, 4), (9, 1, 9, 4)])).values
    assert (values["57"]["l1"], values["57"]["Hg"]) == (22, 7)


def test_a_sum_of_digits_is_an_ordinary_number():
    assert_reads(in_csv(changed(0, 0, "Сумма двух последних цифр шифра")))


def test_a_lab_table_with_a_vacuum_gauge():
    save_csv(Path("main.csv"), [["Q, м³/ч", "pвак, кПа", "pман, кПа", "N, Вт"], [0, 5, 90, 380], [12, 15, 60, 600]])
    Path("lab.yaml").write_text("kind: lab1\nseries:\n  main: main.csv\n", encoding="utf-8")
    series = reportgen.load("lab.yaml").series["main"]
    assert (series["p1"], series["p2"]) == ((-5000, -15000), (90000, 60000))


def printed(header, rows, stroke):
    """`header` is Typst's markup for the first cells."""
    cells = ", ".join(f'"{as_text(value)}"' for row in rows for value in row)
    table = f"#table(columns: (2cm,) * 13, align: center, stroke: {stroke}, {header}{cells})"
    Path("t.pdf").write_bytes(typst.compile(f"#set page(flipped: true, margin: 1cm)\n#set text(9pt)\n{table}".encode()))
    return Path("t.pdf")


@pytest.mark.parametrize(
    "stroke",
    [
        "(x, y) => (x: 0.5pt, top: if y < 2 { 0.5pt }, bottom: if y == 4 { 0.5pt })",
        "(x, y) => (y: 0.5pt, left: if x > 0 { 0.5pt })",
    ],
    ids=["no rules between the rows", "open sides"],
)
def test_a_partly_ruled_pdf(stroke):
    assert_reads(printed("", TABLE, stroke))


def test_headings_over_groups_in_an_unruled_pdf():
    groups = "[], [], table.cell(colspan: 3)[Длина, м], table.cell(colspan: 3)[Диаметр, см], [], [], [], [], [], "
    names = [*HEAD[:2], "l1", "l2", "l3", "d1", "d2", "d3", *HEAD[8:]]
    rows = [[*row[:5], *(bore / 10 for bore in row[5:8]), *row[8:]] for row in GROUPED]
    assert_reads(printed(groups, [names, *rows], "none"))


def test_an_unruled_pdf_table_of_two_columns():
    blocks = columns(TABLE, *range(12)), "Окончание таблицы 1", columns(TABLE, 0, 12)
    assert_reads(pdf_of(Path("t.pdf"), *blocks, ruled=False))
