"""Tables are put together as a reader would, and nothing is left over in silence."""

import random
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from office import as_text, docx_of, pdf_of, save_csv, turned, xlsx_of
from samples import PLAIN, variant_text
from sheets import HEAD, ROWS, TABLE, assert_reads, changed, columns, read, wanted

import reportgen

LEFT, RIGHT = columns(TABLE, *range(8)), columns(TABLE, 0, *range(8, 13))
RAISED = {key: values | {"m": -values["m"]} for key, values in wanted().items()}
PUMPS = [["Тип насоса", "Q, л/с", "H, м", "η, %"], [1, 0, 20, 0], [1, 1.8, 20.5, 55], [2, 0, 33.7, 0], [2, 2, 34.5, 45]]
OTHER_PROBLEM = [["Вариант", "V, м³", "h, м", "ρ, кг/м³", "T, ч"], *([row[0], 3, 2, 900, 5] for row in ROWS)]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def as_rows(block):
    return [[block]] if isinstance(block, str) else block


def in_one_sheet(*blocks):
    return xlsx_of(Path("t.xlsx"), [row for block in blocks for row in [*as_rows(block), []]])


def in_sheets(*blocks):
    return xlsx_of(Path("t.xlsx"), *map(as_rows, blocks))


def in_csv(*blocks):
    return save_csv(Path("t.csv"), [row for block in blocks for row in [*as_rows(block), []]])


def in_word(*blocks):
    return docx_of(Path("t.docx"), *blocks)


def in_pdf(*blocks):
    return pdf_of(Path("t.pdf"), *blocks)


EVERYWHERE = pytest.mark.parametrize("save", [in_one_sheet, in_sheets, in_csv, in_word, in_pdf])
BESIDE_THE_TABLE = pytest.mark.parametrize("save", [in_one_sheet, in_csv, in_word, in_pdf])
NUMBERING = list(range(1, 14))
SCATTERED = {
    "continued": [TABLE[:3], "Продолжение таблицы 1", TABLE[3:]],
    "continued under its numbering": [[HEAD, NUMBERING, *ROWS[:2]], [NUMBERING, *ROWS[2:]]],
    "continued under its header": [TABLE[:3], [HEAD, *ROWS[2:]]],
    "split by columns": [LEFT, "Окончание таблицы 1", RIGHT],
    "split, in another order": [LEFT, [RIGHT[0], *RIGHT[:0:-1]]],
    "split, with a column in both": [LEFT, columns(TABLE, 0, 1, *range(8, 13))],
    "split and continued": [LEFT[:3], RIGHT[:3], [LEFT[0], *LEFT[3:]], [RIGHT[0], *RIGHT[3:]]],
    "split, with numbered columns": [LEFT, [RIGHT[0], [1, 9, 10, 11, 12, 13], *RIGHT[1:]]],
    "split, running across": [turned(LEFT)[0], turned(RIGHT)[0]],
    "split, one half across": [LEFT, turned(RIGHT)[0]],
    "split, with no numbers in one half": [LEFT, columns(TABLE, *range(8, 13))],
    "ditto marks": [[HEAD, ROWS[2], [5, "-//-", 18, "»", 35, "то же", 160, '—"—', '"', 7, 95, 130, 15], *ROWS[1::2]]],
}


@EVERYWHERE
@pytest.mark.parametrize("layout", SCATTERED)
def test_a_table_in_pieces(save, layout):
    assert_reads(save(*SCATTERED[layout]), told="")


def test_a_continued_table_with_a_blank_and_a_caption_row():
    first = [[*HEAD, "Примечание"], [*ROWS[0], "заочники"], ROWS[1]]
    assert_reads(in_word(first, [["Продолжение таблицы 1", *[None] * 13], *ROWS[2:]]), told="заочники")


def test_units_that_stood_only_with_the_first_header_hold_after_the_break():
    names, units = changed(0, 3, "d1")[0], [None, None, None, "см"]
    rows = [[*row[:3], row[3] / 10, *row[4:]] for row in ROWS]
    assert_reads(in_word([names, units, *rows[:2]], [names, *rows[2:]]))


@pytest.mark.parametrize(
    ("cell", "numbers"), [("7, 17", [7, 17]), ("7; 17; 27", [7, 17, 27]), ("9–11", [9, 10, 11]), ("7 и 17", [7, 17])]
)
def test_one_row_for_several_variants(cell, numbers):
    rows = [*ROWS[:2], *([number, *ROWS[2][1:]] for number in numbers), ROWS[3]]
    assert_reads(in_word(changed(3, 0, cell)), wanted(rows))


def test_names_that_only_look_like_several_numbers():
    rows = [[name, *row[1:]] for name, row in zip(["1-2", "1-3", "2-3", "2-4"], ROWS, strict=True)]
    assert_reads(in_word([HEAD, *rows]), wanted(rows))


@EVERYWHERE
@pytest.mark.parametrize("across", [False, True], ids=["down", "across"])
@pytest.mark.parametrize("first", [False, True], ids=["after", "before"])
@pytest.mark.parametrize(
    "block",
    [
        [["ρ, кг/м³", 850], ["ζ", 0.5]],
        [["Плотность жидкости", 850, "кг/м³"], ["Коэффициент сопротивления поворота", 0.5, None]],
        "Для всех вариантов принять ρ = 850 кг/м³, ζ = 0,5.",
        "Примечание. Плотность масла равна 0,85 г/см³; ζ = 0,5.",
    ],
)
def test_values_for_all_variants(save, across, first, block):
    table = turned(TABLE)[0] if across else TABLE
    assert_reads(save(block, table) if first else save(table, block), wanted(rho=850, zeta=0.5), told="всех вариантов")


@EVERYWHERE
def test_a_required_value_for_all_variants(save):
    table = columns(TABLE, *range(8), *range(9, 13))
    assert_reads(save(table, [["Δ, мм", "ζ"], [0.15, 0.5]]), wanted(delta=0.15, zeta=0.5), told="всех вариантов")
    assert_reads(save(table, "Шероховатость труб – 0,15 мм."), wanted(delta=0.15), told="0,15")


def test_values_beside_the_table():
    rows = [[*HEAD], [*ROWS[0], None, "ρ, кг/м³", 850], *ROWS[1:]]
    assert_reads(in_one_sheet(rows), wanted(rho=850), told="всех вариантов")


@EVERYWHERE
def test_more_columns_in_a_second_table(save):
    second = [["Вариант", 5, 6, 7, 8], ["ρ, кг/м³", 850, 998, 850, 998]]
    assert_reads(save(TABLE, second), wanted(only="57", rho=850), told="rho")


@BESIDE_THE_TABLE
@pytest.mark.parametrize(
    ("note", "values"),
    [
        ("Во всех вариантах расход увеличить на m %.", RAISED),
        ("В вариантах 5 и 7 принять ρ = 850 кг/м³.", wanted(only="57", rho=850)),
        ("Для нечётных вариантов ρ = 850 кг/м³.", wanted(only="57", rho=850)),
        ("Давления P1 и P2 избыточные.", wanted(pressure="gauge")),
    ],
)
def test_a_note_is_applied_and_quoted(save, note, values):
    assert_reads(save(note, TABLE), values, told=note)


def test_a_note_gives_units_to_names_that_have_none():
    head = [name.partition(",")[0] if name[0] in "dP" else name for name in HEAD]
    rows = [[value / 10 if index in (3, 5, 7) else value for index, value in enumerate(row)] for row in ROWS]
    assert_reads(in_word([head, *rows], "Диаметры даны в сантиметрах, давления – в кПа."), told="учтено")


@BESIDE_THE_TABLE
@pytest.mark.parametrize(
    ("note", "words"),
    [
        ("Диаметры даны в сантиметрах.", "другая единица"),
        ("Для всех вариантов Hг = 12 м.", "второй раз"),
        ("Для остальных вариантов ρ = 850 кг/м³.", "к каким вариантам"),
        ("В питающем резервуаре давление вакуумметрическое.", "вакуум"),
    ],
)
def test_a_note_that_makes_a_value_ambiguous_is_refused(save, note, words):
    reading = read(save(TABLE, note))
    assert not reading.values and words in reading.faults


def test_a_heading_between_rows_is_not_for_all_of_them():
    assert "к каким вариантам" in read(in_word([*TABLE[:3], ["Увеличение расхода"], *TABLE[3:]])).faults


def test_a_remark_in_a_row_is_for_that_row():
    rows = [[*HEAD, "Примечание"], *ROWS[:2], [*ROWS[2], "масло, ρ = 850 кг/м³"], ROWS[3]]
    assert_reads(in_word(rows), wanted(only="7", rho=850), told="850")


def with_pressures(first, second, factor=1, above=None):
    rows = [[*row[:10], row[10] * factor, row[11] * factor, row[12]] for row in ROWS]
    return [*([[*[None] * 10, above, above]] if above else []), [*HEAD[:10], first, second, HEAD[12]], *rows]


@pytest.mark.parametrize(
    ("table", "told"),
    [
        (with_pressures("P1, 10⁵ Па", "P2 (×10^5 Па)", 0.01), None),
        (with_pressures("P1, тыс. Па", "P2, тыс.Па"), None),
        (with_pressures("P1", "P2", above="тыс. Па"), None),
        (with_pressures("P1", "P2", 0.01, above="Давление, 10⁵ Па"), None),
        (with_pressures("P1·10⁻⁵, Па", "P2, Па·10⁵", 0.01), "двояко"),
        (with_pressures("P1 (абс.), кПа", "Pабс2, кПа"), None),
    ],
)
def test_multipliers_and_words_in_a_header(table, told):
    assert_reads(in_one_sheet(table), told=told)


@pytest.mark.parametrize("heading", ["Увел. подачи", "Увеличение расхода", "Повышение Q"])
def test_the_direction_above_its_column(heading):
    assert_reads(in_one_sheet([[*[None] * 12, heading], *TABLE]), RAISED)


@pytest.mark.parametrize(
    ("lines", "values"),
    [
        ("P1 (вак.): 20 кПа\nP2 (изб.): 30 кПа", {"P1": -20, "P2": 30, "pressure": "gauge"}),
        ("P1: 20 кПа (вакуум)\nP2: 30 кПа\npressure: gauge", {"P1": -20, "P2": 30, "pressure": "gauge"}),
        ("P1 (абс.): 90 кПа\nP2 (изб.): 35 кПа", {"P1": 90, "P2": 136.325}),
        ("Pвак1: 20 кПа\nP2, ата: 1", {"P1": 81.325, "P2": 98.0665}),
    ],
)
def test_kinds_of_pressure(lines, values):
    Path("v.yaml").write_text(variant_text(P1=None, P2=None) + lines, encoding="utf-8")
    assert read(Path("v.yaml")).values == {"": PLAIN["input"] | values}


BY_LAST = [["Последняя цифра шифра", *LEFT[0][1:]], *LEFT[1:]]
BY_LAST_BUT_ONE = [["Предпоследняя цифра зачётной книжки", *RIGHT[0][1:]], [0, *RIGHT[1][1:]], *RIGHT[2:]]
BY_DIGITS = {
    "two tables": [BY_LAST, BY_LAST_BUT_ONE],
    "across": [turned(BY_LAST_BUT_ONE)[0], turned(BY_LAST)[0]],
    "side by side": [[left + right for left, right in zip(BY_LAST, BY_LAST_BUT_ONE, strict=True)]],
    "by captions": [
        "Таблица 1 – Выбирается по последней цифре шифра",
        LEFT,
        "Таблица 2 – Выбирается по предпоследней цифре шифра",
        [RIGHT[0], *BY_LAST_BUT_ONE[1:]],
    ],
}


@BESIDE_THE_TABLE
@pytest.mark.parametrize("layout", BY_DIGITS)
def test_parts_chosen_by_a_record_books_digits(save, layout):
    path = save(*BY_DIGITS[layout])
    pairs = [[f"{tens[0]}{ones[0]}", *ones[1:], *tens[1:]] for tens in BY_LAST_BUT_ONE[1:] for ones in BY_LAST[1:]]
    assert_reads(path, wanted(pairs), told="")
    for number, variant in (("67", "67"), (7, "07"), ("190368", "68"), ("ЗМ-2105", "05")):
        assert reportgen.load(number, table=path).variant == variant


def test_one_table_by_the_last_digit():
    assert reportgen.load(190357, table=in_word([["Последняя цифра шифра", *HEAD[1:]], *ROWS])).variant == "7"


PROSE = [
    "Потери напора находят по формуле (3), где d – диаметр трубы в метрах, а давления подставляют в паскалях.",
    "Плотность воды ρ = 998 кг/м³, число оборотов n = 1250 об/мин, для поворота ζ = 0,33.",
    "С увеличением расхода потери растут, а при уменьшении подачи КПД снижается.",
    "Пример. Пусть l1 = 10 м и d1 = 50 мм. Тогда мощность N = 3,04 кВт.",
    *(f"Раздел {number} описывает работу 2 насосов на сеть." for number in range(12)),
]


@pytest.mark.parametrize("save", [in_word, in_pdf])
def test_a_whole_guide_is_read_with_few_notices(save):
    example = [["Величина", "Значение"], ["l1, м", 10], ["d1, мм", 50], ["ρ, кг/м³", 1000]]
    liquids = [["№", "Жидкость", "Плотность, кг/м³"], *([number, "масло", 880] for number in range(1, 9))]
    appendices = ["Приложение Б", PUMPS, "Приложение В", liquids, "Задача 2", OTHER_PROBLEM]
    path = save(*PROSE, example, *PROSE, "Приложение А", "Таблица А.1 – Варианты", TABLE, *appendices)
    assert_reads(path, told="другие таблицы не используются")
    assert len(read(path).notices.splitlines()) <= 3 and "l1 = 10 м" in read(path).notices


@EVERYWHERE
@pytest.mark.parametrize("other", [PUMPS, turned(PUMPS)[0], OTHER_PROBLEM])
def test_another_table_is_quoted_and_not_read(save, other):
    assert_reads(save(TABLE, other), told=as_text(other[1][3]))


@pytest.mark.parametrize("save", [lambda text: save_csv(Path("t.txt"), [[text]], separator="\t"), in_word])
@pytest.mark.parametrize("lead", ["Вариант 7. Дано: насос = 2,", "Вариант № 7. Исходные данные: тип насоса 2; длина"])
def test_a_problems_text(save, lead):
    sizes = "l1 = 22 м и d1 = 80 мм, l2 = 40 м, d2 = 50 мм, l3 = 175 м, d3 = 40 мм, Δ = 0,2 мм"
    assert_reads(save(f"{lead} {sizes}, Hг = 8 м, P1 = 90 кПа, P2 = 135 кПа, m = 10 %."), wanted(ROWS[2:3]), told="")


def test_what_was_read_stands_before_the_answers(cli):
    path = in_one_sheet("Для всех вариантов ρ = 0,85 г/см³", with_pressures("P1, МПа", "P2, МПа", 0.001))
    read_part = cli("solve", 7, "--table", path).out.partition("Статический напор")[0]
    for text in ("насос 2", "l1 = 22 м", "d3 = 40 мм", "P1 = 90 кПа", "m = −10 %", "rho = 850 кг/м³"):
        assert text in read_part
    assert "Прочитано" not in cli("solve", 7, "--table", path, "--json").out + cli("solve", 12).out


def scattered(dice):
    """The table in random pieces among random notes, and the values that it then stands for."""
    cut = dice.choice([13, dice.randint(4, 10)])
    blocks, values = [], wanted()
    for positions in filter(lambda positions: len(positions) > 1, ([*range(cut)], [0, *range(cut, 13)])):
        head, *rows = columns(TABLE, *positions)
        if dice.random() < 0.3:
            head, rows = [*head, "Срок"], [[*row, 11 + index] for index, row in enumerate(rows)]
        if dice.random() < 0.3:
            blocks.append(turned([head, *rows])[0])
        elif dice.random() < 0.5:
            blocks += [[head, *rows[:2]], "Продолжение таблицы", [*[head] * dice.randrange(2), *rows[2:]]]
        else:
            blocks.append([head, *rows])
    if dice.random() < 0.6:
        common = dice.choice(["Для всех вариантов ρ = 850 кг/м³.", [["ρ, кг/м³", 850]], [["ρ", 850, "кг/м³"]]])
        blocks.insert(dice.choice([0, len(blocks)]), common)
        values = wanted(rho=850)
    blocks += dice.choice([[], ["Составил доцент кафедры."], [PUMPS]])
    return dice.choice([in_one_sheet, in_sheets, in_csv, in_word]), blocks, values


@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_a_scattered_table_gives_the_same_values_or_a_message(seed):
    save, blocks, values = scattered(random.Random(seed))
    reading = read(save(*blocks))
    assert reading.faults or reading.values == values, (save, blocks, reading.notices)
    assert all(values[key] == own for key, own in reading.values.items()), (save, blocks, reading)


def test_nearly_every_scattered_table_is_read_whole():
    files = (scattered(random.Random(seed)) for seed in range(100))
    assert sum(read(save(*blocks)).values == values for save, blocks, values in files) >= 95


@settings(max_examples=150)
@given(st.integers(0, 10**6))
def test_no_number_can_change_unnoticed(seed):
    dice = random.Random(seed)
    save, blocks, _ = scattered(dice)
    before = read(save(*blocks))
    cells = [
        (index, row, column, value)
        for index, block in enumerate(blocks)
        for row, line in enumerate(as_rows(block))
        for column, value in enumerate(line)
        if re.search(r"(?<!\w)\d", as_text(value))
    ]
    index, row, column, value = dice.choice(cells)
    other = value.replace("850", "860") if isinstance(value, str) else value + 1
    blocks[index] = other if isinstance(blocks[index], str) else changed(row, column, other, blocks[index])
    assert read(save(*blocks)) != before, (save, blocks, other)
