"""A note is obeyed only if every word of it is plain. Any other that bears on a value is refused, or else quoted."""

from pathlib import Path

import pytest
from office import docx_of, pdf_of, save_csv, xlsx_of
from sheets import (
    HEAD,
    ROWS,
    TABLE,
    assert_reads,
    changed,
    columns,
    raised,
    read,
    wanted,
    with_comment,
    with_footnote,
    with_star,
)

import reportgen

OIL = wanted(rho=850)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_csv(*lines, table=TABLE):
    return save_csv(Path("t.csv"), [*table, *([line] for line in lines)])


PLAIN = {
    "Для всех вариантов принять ρ = 850 кг/м³": OIL,
    "Жидкость – керосин, ρ = 800 кг/м³": wanted(rho=800),
    "Перекачиваемая жидкость – дизельное топливо плотностью 850 кг/м³.": OIL,
    "Рабочая жидкость: масло И-20А, ρ = 850 кг/м3, ν = 30 мм²/с.": wanted(rho=850, nu=3e-5),
    "Жидкость – масло (850 кг/м³).": OIL,
    "Плотность перекачиваемой жидкости во всех вариантах принимается равной 850 кг/м³.": OIL,
    "Плотность жидкости считать равной 0,85 г/см³.": OIL,
    "В расчётах принять плотность нефти 850 кг/м³.": OIL,
    "При расчёте принять ρ=850кг/м³": OIL,
    "Примечания: 1. ρ = 850 кг/м³. 2. Трубы стальные.": OIL,
    "Примечание – ρ = 850 кг/м³, g = 9,81 м/с².": OIL,
    "Жидкость – керосин. Плотность 850 кг/м³. Определить рабочую точку.": OIL,
    "Местными потерями пренебречь. ρ = 850 кг/м³.": OIL,
    "Общие данные: ρ = 850 кг/м³; ν = 2·10⁻⁶ м²/с; n = 1450 об/мин": wanted(rho=850, nu=2e-6, n=1450),
    "rho = 850": OIL,
    "Кинематический коэффициент вязкости ν = 2 сСт.": wanted(nu=2e-6),
    "Коэффициент кинематической вязкости жидкости равен 2·10^-6 м2/с.": wanted(nu=2e-6),
    "Перекачиваемая жидкость – вода с температурой Т = 40 °С.": wanted(t=40),
    "Температура воды 60 градусов Цельсия.": wanted(t=60),
    "Номинальное число оборотов двигателя n = 1450 об./мин.": wanted(n=1450),
    "Частота вращения вала насоса 1450 оборотов в минуту.": wanted(n=1450),
    "Для плавного поворота трубы с радиусом R = 2d ζ ≈ 0,5.": wanted(zeta=0.5),
    "Коэффициент местного сопротивления каждого поворота ζ = 0,5.": wanted(zeta=0.5),
    "Число поворотов на участке 2 равно 4.": wanted(bends2=4),
    "КПД двигателя принять равным 0,9.": wanted(eta_motor=0.9),
    "Требуемый кавитационный запас 3 м.": wanted(npsh_required=3),
    "Давления избыточные": wanted(pressure="gauge"),
    "Давления в резервуарах указаны избыточные (манометрические).": wanted(pressure="gauge"),
    "В таблице приведены избыточные давления.": wanted(pressure="gauge"),
    "Расход увеличивается на m %": raised("5678"),
    "m – увеличение расхода, %.": raised("5678"),
    "Подачу насоса необходимо повысить на m процентов.": raised("5678"),
    "Расчёт выполнить при увеличении расхода жидкости на m %.": raised("5678"),
    "Расход увеличить, давления избыточные.": {k: v | {"pressure": "gauge"} for k, v in raised("5678").items()},
    "В вариантах 5–6 расход уменьшается, в вариантах 7–8 – увеличивается.": raised("78"),
    "В вариантах 5 и 6 расход увеличить, в остальных – уменьшить.": raised("56"),
    "Знак «минус» означает уменьшение подачи, без знака – увеличение.": raised("5678"),
    "Для вариантов с 6 по 7 ρ = 850 кг/м³.": wanted(only="67", rho=850),
    "Для вариантов от 6 до 7 ρ = 850 кг/м³.": wanted(only="67", rho=850),
    "Варианты 5, 8: жидкость – масло, ρ = 850 кг/м³.": wanted(only="58", rho=850),
    "ρ = 850 кг/м³ (вар. 5–7)": wanted(only="567", rho=850),
    "Для вариантов с чётными номерами ρ = 850 кг/м³.": wanted(only="68", rho=850),
}
NOT_PLAIN = [
    "Увеличивать расход запрещено.",
    "Расход не увеличивать.",
    "Расход увеличивать нельзя.",
    "Увеличение расхода исключено.",
    "Расход увеличить только по указанию преподавателя.",
    "Расход увеличить на 20 %.",
    "Напор увеличить на m %.",
    "Плотность ρ = 850 кг/м³ не принимать.",
    "Не принимать ρ = 1000 кг/м³.",
    "ρ = 850 кг/м³ – ошибка.",
    "ρ = 850 кг/м³?",
    "ρ = 850 ± 10 кг/м³",
    "Плотность не более 850 кг/м³.",
    "Плотность увеличить на 850 кг/м³.",
    "В прошлом году было ρ = 850 кг/м³.",
    "Для вариантов старше 7 ρ = 850 кг/м³.",
    "Для вариантов 7 и далее ρ = 850 кг/м³.",
    "Для всех вариантов, кроме 7, ρ = 850 кг/м³.",
    "Для вариантов > 6 ρ = 850 кг/м³.",
    "ρ = 850 кг/м³, для нечётных вариантов.",
    "Для керосина ρ = 800 кг/м³.",
    "Зимой ρ = 850 кг/м³.",
    "Группе М-21 принять ρ = 850 кг/м³.",
    "Для насоса 2 n = 1450 об/мин.",
    "Насос 2: n = 1450 об/мин.",
    "Для труб d1 = 80 мм ζ = 0,5.",
    "Для первого участка ζ = 0,5.",
    "При увеличении расхода n = 1450 об/мин.",
    "Насос работает при 1450 об/мин.",
    "При 1450 об/мин ζ = 0,5.",
    "Задача 2: ρ = 850 кг/м³.",
    "Расход постоянный, плотность увеличить.",
    "ρ = 850 кг/м³. Это значение устарело.",
    "Только для заочников. ρ = 850 кг/м³.",
    "ρ = 850 кг/м³. Расчёт с этой плотностью не выполнять.",
    "rho = 850 if the variant is odd",
    "Якщо варіант парний, ρ = 850 кг/м³.",
    "Nicht ρ = 850 kg/m3 verwenden.",
    "Жидкость – кумыс, ρ = 1030 кг/м³.",
    "ρ = 850 (г/см³)",
    "Давления не избыточные.",
    "Давления избыточные лишь у заочников.",
]
OF_NO_KEY = [
    "Значения давлений умножить на 10.",
    "Все длины удвоить.",
    "Перекачивается керосин.",
    "Жидкость – кумыс.",
    "Do not increase the flow.",
    "Плотность ртути в манометре 13600 кг/м³.",
    "Коэффициент сопротивления вентиля ζ = 4.",
    "Число поворотов n = 2.",
    "С увеличением расхода потери растут.",
    "Вакуум на входе не должен превышать 60 кПа.",
    "Для всех вариантов давления выражают в паскалях.",
    "Пример. Пусть l1 = 10 м.",
]


@pytest.mark.parametrize("note", PLAIN)
def test_plain_words_are_obeyed(note):
    assert_reads(in_csv(note), PLAIN[note], told="учтено для")


@pytest.mark.parametrize("note", NOT_PLAIN)
def test_other_words_on_our_keys_are_refused(note):
    reading = read(in_csv(note))
    assert not reading.values and "t.csv, строка 6" in reading.faults and "примечание уберите" in reading.faults


@pytest.mark.parametrize("note", OF_NO_KEY)
def test_other_notes_are_quoted_and_change_nothing(note):
    assert_reads(in_csv(note), told=note.rpartition(". ")[2])


@pytest.mark.parametrize("mark", [with_footnote, with_comment, with_star])
@pytest.mark.parametrize(
    ("column", "cell", "note"), [(0, "7@", "ρ = 850 кг/м³ отменена"), (12, "10@", "Не увеличивать")]
)
def test_a_footnote_that_is_not_plain_costs_its_row_only(mark, column, cell, note):
    reading = read(mark(changed(3, column, cell), note))
    assert reading.values == wanted([*ROWS[:2], ROWS[3]]) and note in reading.faults


@pytest.mark.parametrize(("save", "name"), [(docx_of, "t.docx"), (pdf_of, "t.pdf")])
def test_a_refusal_quotes_the_note_and_names_the_column_that_cures_it(save, name):
    note = "Для вариантов старше 7 ρ = 850 кг/м³."
    faults = read(save(Path(name), TABLE, note)).faults
    assert note in faults and "столбец «rho»" in faults
    rows = [[*HEAD, "rho"], *([*row, 850 if row[0] > 7 else 998] for row in ROWS)]
    assert_reads(save(Path(name), rows, note), wanted(only="8", rho=850), told=note)


def test_a_column_of_directions_cures_a_note_on_the_flow():
    rows = [[*HEAD, "direction"], *([*row, "уменьшение"] for row in ROWS)]
    assert_reads(in_csv("Увеличивать расход запрещено.", table=rows), told="запрещено")


@pytest.mark.parametrize(
    "lines",
    [
        ["Заочникам:", "ρ = 850 кг/м³"],
        ["Для заочников", "ρ = 850 кг/м³"],
        ["ρ = 850 кг/м³.", "Только для заочников."],
        ["ρ = 850 кг/м³", "не принимать"],
        ["Если насос старый,", "ρ = 850 кг/м³"],
        ["Для всех вариантов ρ = 850 кг/м³.", "У заочников ρ = 998 кг/м³."],
    ],
)
def test_a_condition_on_another_line_is_refused_too(lines):
    assert "столбец «rho»" in read(in_csv(*lines)).faults


@pytest.mark.parametrize("values", [[["ρ, кг/м³", 850]], [["ρ, кг/м³", "ζ"], [850, 0.33]]])
def test_a_condition_over_a_table_of_common_values(values):
    assert "Заочникам" in read(docx_of(Path("t.docx"), TABLE, "Заочникам:", values)).faults
    assert (
        read(docx_of(Path("t.docx"), TABLE, "Свойства жидкости для всех вариантов:", values)).values["7"]["rho"] == 850
    )


def test_a_word_in_the_next_cell_counts():
    assert "«отменено»" in read(xlsx_of(Path("t.xlsx"), [*TABLE, [], ["ρ, кг/м³", 850, "отменено"]])).faults


@pytest.mark.parametrize("note", ["Диаметры даны не в сантиметрах.", "Диаметры первого участка даны в сантиметрах."])
def test_a_unit_in_other_words_is_refused(note):
    table = [[name.partition(",")[0] if name[0] == "d" else name for name in HEAD], *ROWS]
    assert "Допишите в заголовки единицы" in read(in_csv(note, table=table)).faults


def test_a_note_under_a_labs_table():
    rows = [["Q", "p1", "p2", "N"], [0, 0, 90, 450], [7, 0, 80, 500], ["Давления даны в кПа, температура воды 18 °C."]]
    save_csv(Path("t.csv"), rows)
    Path("lab.yaml").write_text("kind: lab1\nseries:\n  main: t.csv\n", encoding="utf-8")
    with pytest.warns(UserWarning, match="учтено"):
        assert reportgen.load("lab.yaml").series["main"]["p2"] == (90_000, 80_000)


FULL_NAMES = {
    2: ("Длина участка 1", "30 м", {"l1": 30}),
    5: ("Диаметр второго участка", "70 мм", {"d2": 70}),
    8: ("Эквивалентная шероховатость", "0,5 миллиметра", {"delta": 0.5}),
    9: ("Геометрический напор", "12 метров", {"Hg": 12}),
    11: ("Давление в приёмном резервуаре", "0,2 МПа", {"P2": 200}),
    12: ("Изменение расхода", "12 %", {"m": -12}),
    1: ("Тип насоса", "5", {"pump": 5}),
}


@pytest.mark.parametrize("column", FULL_NAMES)
def test_a_key_by_its_full_name(column):
    name, value, changes = FULL_NAMES[column]
    table = columns(TABLE, *(index for index in range(13) if index != column))
    assert_reads(in_csv(f"{name} – {value}.", table=table), wanted(**changes), told="учтено для всех")


GIVEN = "насос 2, l1 = 22 м, d1 = 80 мм, l2 = 40 м, d2 = 50 мм, l3 = 175 м, d3 = 40 мм, Δ = 0,2 мм, Hг = 8 м, "
GIVEN += "P1 = 90 кПа, P2 = 135 кПа, m = 10 %"
SEVENTH = wanted(ROWS[2:3])


def in_text(*lines):
    Path("t.txt").write_text("\n".join(lines), encoding="utf-8")
    return Path("t.txt")


@pytest.mark.parametrize(
    "sentence",
    [
        "Найти рабочую точку, мощность и КПД насоса.",
        "Найти: подачу, напор; мощность.",
        "Найти насос, клапан, шероховатость.",
    ],
)
@pytest.mark.parametrize("count", [1, 5, 40])
def test_a_problem_with_any_number_of_sentences_after_it(sentence, count):
    assert_reads(in_text("Вариант 7", f"Дано: {GIVEN}.", *[sentence] * count), SEVENTH, told="Найти")


@pytest.mark.parametrize(
    "lead", ["Вариант 7:", "Вариант № 7 –", "Вар. 7. Дано:", "Дано (вариант 7):", "7 вариант:", "Дано для варианта 7:"]
)
@pytest.mark.parametrize("gap", [" ", "\n"])
def test_the_number_before_a_problems_values(lead, gap):
    assert_reads(in_text(f"{lead}{gap}{GIVEN}."), SEVENTH)
    assert_reads(docx_of(Path("t.docx"), *f"{lead}{gap}{GIVEN}.".split("\n")), SEVENTH)


def test_two_problems_each_after_its_number():
    values = SEVENTH | {"8": SEVENTH["7"] | {"l1": 23}}
    assert_reads(in_text(f"Вариант 7: {GIVEN}.", f"Вариант 8: {GIVEN.replace('22', '23')}."), values)


@pytest.mark.parametrize("gap", [". ", ".\n"])
@pytest.mark.parametrize(
    "note",
    ["Увеличивать расход запрещено.", "Плотность ρ = 850 кг/м³ не принимать.", "Если жидкость вязкая, ρ = 850 кг/м³."],
)
def test_a_problems_notes_must_be_plain_too(note, gap):
    reading = read(in_text(f"Вариант 7: {GIVEN}{gap}{note}"))
    assert not reading.values and "не понято" in reading.faults


@pytest.mark.parametrize(
    "tail",
    [
        ", ρ = 850 кг/м³. Требуется найти подачу.",
        ", ρ = 850 кг/м³. Насос подаёт жидкость в бак.",
        ".\nЖидкость – керосин, ρ = 850 кг/м³.",
    ],
)
def test_a_problems_plain_note_is_obeyed(tail):
    assert_reads(in_text(f"Вариант 7: {GIVEN}{tail}"), wanted(ROWS[2:3], rho=850), told="")
