import datetime
from pathlib import Path

import docx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from office import SAVERS, as_text, save_csv, save_docx, save_xlsx, turned, zip_ods
from samples import variants

import reportgen
from reportgen.works.coursework.summary import inputs as inputs_of

KEYS = ["pump", "l1", "d1", "l2", "d2", "l3", "d3", "delta", "Hg", "P1", "P2", "m"]
NAMES = ["№ варианта", "Тип насоса", "l1", "d1", "L 2", "D2", "l₃", "d_3", "∆ экв.", "Нг", "Р1", "P2", "m"]
UNITS = [None, None, "м", "мм", "м", "мм", "м", "мм", "мм", "м", "кПа", "кПа", "%"]
HEAD = [f"{name}, {unit}" if unit else name for name, unit in zip(NAMES, UNITS, strict=True)]
ROWS = [
    [1, 2, 22, 80, 40, 50, 175, 40, 0.2, 8, 90, 135, 10],
    [2, 5, 19, 125, 85, 65, 170, 50, 0.15, 11.5, 120, 225, 20],
]
WANTED = {str(row[0]): dict(zip(KEYS, [*row[1:-1], -row[-1]], strict=True)) for row in ROWS}
IN_CM = [[value / 10 if index in (2, 4, 6) else value for index, value in enumerate(row[1:])] for row in ROWS]

LAYOUTS = {
    "plain": ([HEAD, *ROWS], []),
    "units row": ([NAMES, UNITS, *ROWS], []),
    "units last": ([NAMES, *ROWS, UNITS], []),
    "title, gaps and notes": (
        [
            ["Таблица А.1 – Исходные данные"],
            [],
            [None, *HEAD],
            [None, *ROWS[0]],
            [],
            [None, *ROWS[1]],
            [],
            ["Примечание: вода при 20 °C"],
        ],
        [(0, 0, 0, 13), (7, 0, 7, 13)],
    ),
    "numbered columns": ([HEAD, list(range(1, 14)), *ROWS], []),
    "repeated header": ([HEAD, ROWS[0], ["Продолжение таблицы А.1"], HEAD, ROWS[1]], []),
    "reordered header": ([HEAD, ROWS[0], HEAD[::-1], ROWS[1][::-1]], []),
    "side by side": ([HEAD + HEAD, ROWS[0] + ROWS[1]], []),
    "extra columns": (
        [["№", *HEAD[:3], "Комментарий", *HEAD[3:]], *([9 - r[0], *r[:3], "да", *r[3:]] for r in ROWS)],
        [],
    ),
    "unnamed numbers": ([["Параметр", *HEAD[1:]], *ROWS], []),
    "number under its heading": (
        [["Параметр", None, *HEAD[1:]], ["Вариант", *ROWS[0]], [None, *ROWS[1]]],
        [(0, 0, 0, 1), (1, 0, 2, 0)],
    ),
    "typewriter's number sign": ([["N", *HEAD[1:]], *ROWS], []),
    "sections over their sizes": (
        [
            [*HEAD[:2], "Участок 1", None, "Участок 2", None, "Участок 3", None, *HEAD[8:]],
            [None, None, *["l, м", "d, см"] * 3],
            *([number, *row] for number, row in enumerate(IN_CM, 1)),
        ],
        [(0, 2, 0, 3), (0, 4, 0, 5), (0, 6, 0, 7), *((0, at, 1, at) for at in (0, 1, 8, 9, 10, 11, 12))],
    ),
    "unit of a group": (
        [
            [
                *HEAD[:2],
                "Длины, м",
                None,
                None,
                "Диаметры труб см",
                None,
                None,
                *HEAD[8:10],
                "Давление, кПа",
                None,
                "m, %",
            ],
            [None, None, "l1", "l2", "l3", "d1", "d2", "d3", None, None, "P1", "P2"],
            *([number, r[0], *r[1:7:2], *r[2:7:2], *r[7:]] for number, r in enumerate(IN_CM, 1)),
        ],
        [(0, 2, 0, 4), (0, 5, 0, 7), (0, 10, 0, 11), *((0, at, 1, at) for at in (0, 1, 8, 9, 12))],
    ),
    "unit beside the value": (
        [[*HEAD[:3], "d1", "ед.", *HEAD[4:]], *([*r[:3], r[3] / 10, "см", *r[4:]] for r in ROWS)],
        [],
    ),
}


def inputs(cli, path):
    outcome = cli("solve", "--table", path, "--json")
    assert outcome.code == 0, outcome.err
    return {line["variant"]: line["input"] for line in outcome.json}


@pytest.mark.parametrize("across", [False, True], ids=["in rows", "in columns"])
@pytest.mark.parametrize("suffix", SAVERS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_in_every_format(cli, layout, suffix, across):
    rows, merges = turned(*LAYOUTS[layout]) if across else LAYOUTS[layout]
    assert inputs(cli, SAVERS[suffix](Path(f"t.{suffix}"), rows, merges)) == WANTED


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1251", "cp866"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_encodings_separators_and_line_ends(cli, separator, encoding, newline):
    head = [name.replace("₃", "3") for name in HEAD]  # Δ becomes «?», as it does in Excel
    assert inputs(cli, save_csv(Path("t.csv"), [head, *ROWS], (), separator, encoding, newline)) == WANTED


def pasted(rows, gap):
    return "\n".join(gap.join(as_text(value) for value in row if value is not None) for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "sep=;\n" + pasted([HEAD, *ROWS], ";"),
        pasted([HEAD, *ROWS], " "),
        pasted([HEAD, *ROWS], "   "),
        pasted([NAMES, UNITS, *ROWS], " "),
        "Таблица 1 Исходные данные\n" + pasted([HEAD, *ROWS], " ") + "\nПримечания\n1 Давления абсолютные",
        pasted(turned([HEAD, *ROWS])[0], " ") + "\nСрок сдачи 20 20",
        pasted(turned([NAMES, UNITS, *ROWS])[0], " "),
        pasted([NAMES, *([f"{as_text(v)} {u or ''}" for v, u in zip(row, UNITS, strict=True)] for row in ROWS)], " "),
    ],
)
def test_pasted_text(cli, text):
    Path("t.txt").write_text(text, encoding="utf-8")
    assert inputs(cli, "t.txt") == WANTED


def yaml_row(row, start=0):
    pairs = zip(["variant", *KEYS][start:], row[start:], UNITS[start:], strict=True)
    return "{" + ", ".join(f"{key}: {as_text(value)} {unit or ''}".strip() for key, value, unit in pairs) + "}"


@pytest.mark.parametrize(
    "text",
    [
        "".join(f"- {yaml_row(row)}\n" for row in ROWS),
        "".join(f"---\n{yaml_row(row)}\n" for row in ROWS),
        "source: кафедра\nvariants:\n" + "".join(f"  - {yaml_row(row)}\n" for row in ROWS),
        "".join(f"0{row[0]}: {yaml_row(row, 1)}\n" for row in ROWS),
    ],
)
def test_tables_in_yaml(cli, text):
    Path("t.yaml").write_text(text, encoding="utf-8")
    assert inputs(cli, "t.yaml") == WANTED


def test_values_copied_from_a_problems_text(cli):
    pairs = zip(NAMES[1:], ROWS[0][1:], UNITS[1:], strict=True)
    text = "Вариант 1\nДано:\n" + "; ".join(f"{name} = {as_text(value)} {unit or ''}" for name, value, unit in pairs)
    Path("t.txt").write_text(text.replace("; D2", ";\nD2").replace("; Нг", ", Нг"), encoding="utf-8")
    assert inputs(cli, "t.txt") == {"1": WANTED["1"]}


def test_what_is_left_unread_is_named(cli):
    save_csv(Path("t.csv"), [[*HEAD, "bend1"], [*ROWS[0], 3], ["Срок сдачи – 15 мая"]])
    outcome = cli("solve", "t.csv")
    assert outcome.code == 0
    assert "«bend1» в расчёте не используются" in outcome.err and "«bends1»" in outcome.err
    assert "строка 3, столбец 1: «Срок сдачи – 15 мая»" in outcome.err


def test_own_pump_flows_and_student_in_cells(cli):
    pump = "{Q: [0, 2, 5,5, 8,3, 10], H: [33,7, 34,5, 30,8, 24, 19], eta: [0, 45, 64, 63,5, 58]}"
    row = [1, pump, *ROWS[0][2:], "{Q: [0, 10], H: [15, 40]}", "1,5; 3; 6", "Образцов О. О."]
    task = reportgen.load(1, table=save_xlsx(Path("t.xlsx"), [[*HEAD, "Клапан", "flows", "ФИО"], row]))
    assert task.title.student == "Образцов О. О."
    assert inputs_of(task)["flows"] == [1.5, 3, 6]
    assert reportgen.solve(task).answers["Q_A"] == pytest.approx(7.80977, rel=1e-5)


def edited(cell, value, number_format="General"):
    book = openpyxl.load_workbook(save_xlsx(Path("t.xlsx"), [HEAD, *ROWS]))
    book.active[cell], book.active[cell].number_format = value, number_format
    book.save("t.xlsx")
    return "t.xlsx"


@pytest.mark.parametrize(
    ("cell", "value", "number_format", "key", "wanted"),
    [
        ("M2", 0.15, "0%", "m", -15),
        ("M2", 15, '0"%"', "m", -15),
        ("M2", 15, "+0;-0", "m", 15),
        ("D2", 8, '0" см"', "d1", 80),
        ("I2", 0.25, "0.0", "delta", 0.25),
    ],
)
def test_excel_number_formats(cli, cell, value, number_format, key, wanted):
    assert inputs(cli, edited(cell, value, number_format))["1"][key] == wanted


@pytest.mark.parametrize(
    ("value", "number_format", "words"),
    [
        (datetime.datetime(2026, 5, 8), "dd.mmm", "это дата"),
        ("=4+4", "General", "формулы"),
        ("#REF!", "General", "не число"),
    ],
)
def test_a_bad_cell_is_named_and_stops_no_other_row(cli, value, number_format, words):
    outcome = cli("solve", "--table", edited("J2", value, number_format), "--json")
    assert (outcome.code, [line["variant"] for line in outcome.json]) == (1, ["2"])
    assert "t.xlsx, лист «Sheet», ячейка J2: Hg" in outcome.err and words in outcome.err
    assert cli("report", 2, "--table", "t.xlsx", "--format", "json").code == 0
    assert Path("output/variant-2.json").exists()


def test_word_superscripts_and_a_table_that_goes_on(cli):
    document = docx.Document(save_docx(Path("t.docx"), [HEAD, [*ROWS[0][:11], "1,35·10", 10]]))
    paragraph = document.tables[0].cell(1, 11).paragraphs[0]
    paragraph.add_run("2").font.superscript = True
    document.tables[0].cell(1, 6).paragraphs[0].add_run("150").font.strike = True
    for cell, value in zip(document.add_table(1, 13).rows[0].cells, ROWS[1], strict=True):
        cell.text = as_text(value)
    document.save("t.docx")
    assert inputs(cli, "t.docx") == WANTED


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (pasted([HEAD, ROWS[0], ROWS[0]], ";"), "строка 3, столбец 1: вариант «1» уже есть (строка 2)"),
        (pasted([HEAD[1:], ROWS[0][1:], ROWS[1][1:]], ";"), "нет номеров"),
        (pasted([NAMES, ROWS[0]], ";"), "P1 = «90» (давление в питающем резервуаре): не указана единица"),
        (pasted([[*HEAD, "d1"], [*ROWS[0], 65]], ";"), "d1 задано второй раз"),
        (pasted([[*HEAD[:8], "delat", *HEAD[9:]], ROWS[0]], ";"), "это столбец «delat»"),
        (pasted([HEAD, [*UNITS[:3], "см", *UNITS[4:]], ROWS[0]], ";").replace("\n", "\n;;", 1), "разные единицы"),
        (pasted([NAMES, ROWS[0]], ","), "строка 2: ячеек здесь 14, а в заголовке 13"),
        (pasted(turned([NAMES, *ROWS])[0], ","), "строка 9: ячеек здесь 5"),
        (pasted([HEAD, [*ROWS[0][:10], "90 000", 135, 10]], " "), "пробелов внутри чисел"),
        (pasted([HEAD, [*ROWS[0][:9], "08.май", *ROWS[0][10:]]], ";"), "это дата"),
        (pasted([[*HEAD[:10], "P1·10⁵, Па", *HEAD[11:]], ROWS[0]], ";"), "множитель в заголовке"),
        (pasted([HEAD, [*[""] * 10, "10⁵", "10⁵"], ROWS[0]], ";"), "множитель в заголовке"),
        (pasted([[*HEAD[:10], "P1, Па", *HEAD[11:]], [*ROWS[0][:10], 0.9, 135, 10]], ";"), "неправдоподобно"),
        (pasted([[*HEAD[:10], "Вакуумметрическое давление P1, кПа", *HEAD[11:]], ROWS[0]], ";"), "P1 – вакуум"),
        (pasted([HEAD, [*ROWS[0][:6], '"175\n180"', *ROWS[0][7:]]], ";"), "«175; 180» (длина участка 3): это не число"),
        (pasted([HEAD], ";"), "нет данных"),
        (pasted(ROWS, ";"), "не найдена таблица с заголовками"),
    ],
)
def test_refusals(cli, text, words):
    Path("t.csv").write_text(text, encoding="utf-8")
    outcome = cli("solve", "--table", "t.csv")
    assert (outcome.code, outcome.out) == (2, "")
    assert "t.csv" in outcome.err and words in outcome.err


@pytest.mark.parametrize("parting", ["</text:p><text:p>", "<text:line-break/>", "<text:tab/>"])
def test_two_lines_of_an_opendocument_cell_are_not_one_number(cli, parting):
    def cells(row):
        return "".join(f"<table:table-cell><text:p>{as_text(value)}</text:p></table:table-cell>" for value in row)

    rows = [HEAD, [*ROWS[0][:6], f"1{parting}180", *ROWS[0][7:]]]
    path = zip_ods(Path("t.ods"), "".join(f"<table:table-row>{cells(row)}</table:table-row>" for row in rows))
    outcome = cli("solve", "--table", path)
    assert (outcome.code, outcome.out) == (2, "")
    assert "«1; 180» (длина участка 3): это не число" in outcome.err


def test_direction_settles_mixed_signs(cli):
    rows = [[*HEAD, "Направление"], [*ROWS[0], "увеличение"], [*ROWS[1][:-1], -20]]
    assert [values["m"] for values in inputs(cli, save_csv(Path("t.csv"), rows)).values()] == [10, -20]


def test_an_unknown_variant_lists_the_known(cli):
    outcome = cli("report", 7, "--table", save_csv(Path("t.csv"), [HEAD, *ROWS]))
    assert outcome.code == 2 and "Есть варианты: 1–2" in outcome.err


def test_the_blank_workbook_once_filled_reads_back(cli):
    assert cli("new", "table").code == 0
    book = openpyxl.load_workbook("table.xlsx")
    for row in ROWS:
        book.active.append(row)
    book.save("table.xlsx")
    assert inputs(cli, "table.xlsx") == WANTED
    assert not cli("solve", "table.xlsx").err


SIZES = {"м": {"м": 1, "cm": 0.01, "мм": 0.001}, "мм": {"mm": 1, "см": 10, "м": 1000}, "%": {"%": 1}}
SIZES["кПа"] = {"кПа": 1, "МПа": 1000, "бар": 100, "атм": 101.325, "кгс/см²": 98.0665, "мм рт. ст.": 0.133322387}


@given(st.lists(variants, min_size=1, max_size=4), st.sampled_from(list(SAVERS)), st.booleans(), st.randoms())
def test_random_variants_in_random_forms_read_back(tmp_path_factory, drawn, suffix, across, dice):
    columns = [["Вариант", None, *range(1, len(drawn) + 1)]]
    for key, name, base in zip(KEYS, NAMES[1:], UNITS[1:], strict=True):
        unit, size = dice.choice(list(SIZES[base].items())) if base else (None, 1)
        name = dice.choice([name, key, name.upper(), name.lower()])
        values = [-abs(v[key]) if key == "m" else v[key] / size if base else v[key] for v in drawn]
        forms = [[name, unit, *values]]
        if unit:
            forms.append([dice.choice(["{}, {}", "{} ({})", "{} [{}]"]).format(name, unit), None, *values])
            forms.append([name, None, *(f"{as_text(value)} {unit}".replace("-", "−") for value in values)])
        columns.append(dice.choice(forms))
    dice.shuffle(columns)
    rows = columns if across else turned(columns)[0]
    path = SAVERS[suffix](
        tmp_path_factory.mktemp("forms") / f"t.{suffix}", [["Исходные данные"], []] * dice.randrange(2) + rows
    )
    for number, values in enumerate(drawn, 1):
        assert inputs_of(reportgen.load(number, table=path)) == pytest.approx(values | {"m": -abs(values["m"])})
