"""A department's own pumps, guide and stand. The sample pumps are the guide's second and third, under other names."""

import re
from pathlib import Path

import openpyxl
import pytest
from documents import assert_labels_are_clear, assert_well_written, prose
from samples import ROOT, bundled

import reportgen
from reportgen.errors import InputError
from reportgen.notation.markup import to_plain
from reportgen.render.document.rendering import report
from reportgen.teaching.coursework import sheet
from reportgen.teaching.coursework.checker.marking import check
from reportgen.teaching.coursework.hints import Slip, for_any_guide
from reportgen.teaching.coursework.moodle import to_moodle
from reportgen.teaching.coursework.paper import Paper
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.course_reading import load_course

SECOND = "Q: [0, 2, 5.5, 8.3, 10], H: [33.7, 34.5, 30.8, 24, 19], eta: [0, 45, 64, 63.5, 58]"
THIRD = "Q: [0, 3, 5.5, 6.1, 7], H: [20, 21, 18.5, 17.5, 16], eta: [0, 56, 68, 66, 60]"
VALVE = "valve: {Q: [0, 10], H: [15, 40]}"
PUMPS = f"pumps:\n  К 20/30: {{{SECOND}, n: 1250, {VALVE}}}\n  1,5К-6: {{{THIRD}, n: 1250}}\n"
WITHOUT_A_VALVE = f"pumps:\n  К 20/30: {{{SECOND}, n: 1250}}\n"
GUIDE = "guide: Образец пособия\n"
OF_THE_VALVE = {"Q_A2", "H_A2", "eta_A2", "N_A2", "Q_valve", "N_A2_shaft", "Q_bypass", "N_bypass_shaft"}
ROWS = """Насос;Q, л/с;H, м;КПД, %;n;Qкл;Hкл
К 20/30;0;33,7;-;1250;0;15
;2;34,5;45;;10;40
;5,5;30,8;64;;;
;8,3;24;63,5;;;
;10;19;58;;;
1,5К-6;0;20;0;1250;;
1,5К-6;3;21;56;1250;;
1,5К-6;5,5;18,5;68;1250;;
1,5К-6;6,1;17,5;66;1250;;
1,5К-6;7;16;60;1250;;
"""
LISTS = """name;Q;H;eta;n;valve
К 20/30;0, 2, 5.5, 8.3, 10;33.7, 34.5, 30.8, 24, 19;0, 45, 64, 63.5, 58;1250;{Q: [0, 10], H: [15, 40]}
1,5К-6;0, 3, 5.5, 6.1, 7;20, 21, 18.5, 17.5, 16;0, 56, 68, 66, 60;1250;
"""
SYSTEM = """kind: system
supply: {z: 0}
delivery: [{l: 100, d: 80, delta: 0.2, fittings: {поворот: 2}}]
tank: {z: 15}
pump: """
DUTY = "kind: analytic\nH_st: 10\nQ_req: 5\nH_req: 17\n"
RIG = "rig:\n  description: Образец $a_1$ ~ <b>стенда</b>.\n  instruments: [манометр $p$, расходомер]\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def saved(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return Path(name)


def solved(text, course=None, extended=False):
    task = reportgen.load(saved("task.yaml", text), course=course and saved("course.yaml", course))
    return reportgen.solve(task, extended=extended)


def variant(pump):
    return (ROOT / "variants/02.yaml").read_text(encoding="utf-8").replace("pump: 2", f"pump: {pump}")


def answers(result):
    return result.to_json()["answers"]


def words(result):
    return prose(report(result))


@pytest.mark.parametrize("name", ["К 20/30", "k20/30", "К-20/30"])
def test_a_named_pump_gives_the_answers_of_its_table(name):
    result = solved(variant(name), PUMPS)
    assert answers(result) == answers(bundled(2))
    assert result.to_json()["pump"] == "К 20/30"


def test_a_table_of_variants_names_pumps():
    head = "variant;pump;l1;d1;l2;d2;l3;d3;delta;Hg;P1, кПа;P2, кПа;m\n"
    rest = ";11;100;55;40;140;50;0,15;7,5;110;155;-15\n"
    table = saved("table.csv", f"{head}1;1,5К-6{rest}2;К 20/30{rest}")
    task = reportgen.load(2, table=table, course=saved("course.yaml", PUMPS))
    assert answers(reportgen.solve(task)) == answers(bundled(2))


@pytest.mark.parametrize("pump", ["3", "тип 3", "03"])
def test_a_number_takes_the_place_of_the_guides_pump(pump):
    result = solved(variant(pump), PUMPS.replace("К 20/30", "3"))
    assert answers(result) == answers(bundled(2))
    assert "приложений Б" not in words(result)


def test_the_variants_speed_and_valve_come_first():
    own = "n: 2900\nvalve: {Q: [0, 8], H: [20, 45]}\n"
    assert answers(solved(variant("К 20/30") + own, PUMPS)) == answers(solved(variant(2) + own))
    faster = solved(variant("К 20/30"), PUMPS.replace("1250", "2500"))
    assert answers(faster)["n_x"] == pytest.approx(2 * answers(bundled(2))["n_x"])


def test_different_names_stay_apart():
    names = "К 20/30", "К 2/030", "1,5К-6", "15К-6", "2.5К", "25К", "К 8-18", "К 81-8"
    course = "pumps:\n" + "".join(f"  {name}: {{{SECOND}, n: 1250}}\n" for name in names)
    assert [solved(variant(name), course).task.pump_name for name in names] == list(names)
    assert solved(variant("1.5к6"), course).task.pump_name == "1,5К-6"


@pytest.mark.parametrize("table", [ROWS, LISTS], ids=["a row a point", "a row a pump"])
def test_a_table_gives_the_same_pumps(table):
    Path("in").mkdir()
    saved("in/pumps.csv", table)
    course = load_course(saved("in/course.yaml", "pumps: pumps.csv"))
    assert course.pumps == load_course(saved("course.yaml", PUMPS)).pumps
    assert not course.notices and Path(course.files[1]) == Path("in/pumps.csv")


def test_a_column_of_power_is_not_the_speed():
    saved("pumps.csv", "Марка;Q;H;N, кВт;eta;n\nА;0;9;1;0;2900\n;1;8;2;50;\n")
    course = load_course(saved("course.yaml", "pumps: pumps.csv"))
    assert course.pumps[0].speed == 2900
    assert "«N, кВт» в расчёте не используются" in course.notices[0]


def test_a_name_may_be_merged_over_its_rows():
    book = openpyxl.Workbook()
    for row in [("Марка", "Q, м3/ч", "H", "η"), ("А", 0, 20, 0), (None, 18, 15, 0.6), (3, 0, 9, 0), (None, 36, 8, 0.5)]:
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.save("pumps.xlsx")
    first, second = load_course(saved("course.yaml", "pumps: pumps.xlsx")).pumps
    assert (first.name, second.name, second.pump.efficiency.ys) == ("А", "3", (0, 0.5))
    assert first.pump.flows == pytest.approx((0, 0.005))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("К 20/30;0", ";0", r"строка 2.*не задано значение name"),
        ("68;1250", "68;1450", r"строка 9.*значение разное"),
        ("1,5К-6", "k20/30", r"строка 7.*не отличить от «К 20/30» \(строка 2"),
        ("1,5К-6;0;", ";1;", r"строка 7.*начинается другой насос"),
        (";24;", ";;", r"строка 5.*H"),
        (";10;40", ";;", "двумя точками"),
    ],
)
def test_a_faulty_table_is_refused_with_its_place(old, new, message):
    saved("pumps.csv", ROWS.replace(old, new))
    with pytest.raises(InputError, match=f"pumps.csv.*{message}"):
        load_course(saved("course.yaml", "pumps: pumps.csv"))


@pytest.mark.parametrize(
    ("course", "message"),
    [
        (None, "--course"),
        (PUMPS, "«К 20/30», «1,5К-6»"),
        ("pumps: none.csv", "course.yaml, строка 1.*none.csv: такого файла нет"),
        (f"pumps:\n  К 8: {{{SECOND}}}", "не задана частота вращения"),
    ],
)
def test_a_pump_that_cannot_be_used_is_refused(course, message):
    with pytest.raises(InputError, match=message):
        solved(variant("К 8"), course)


@pytest.mark.parametrize(
    "pump", ["К 20/30", "{type: 1,5К-6, speed: 1400}", "{series: [К 20/30, 1,5К-6]}", "{parallel: [К 20/30; К 20/30]}"]
)
def test_a_system_takes_named_pumps(pump):
    pump_by_number = pump.replace("К 20/30", "2").replace("1,5К-6", "3")
    system = SYSTEM.replace("z: 15", "z: 46" if "series" in pump else "z: 18")
    assert answers(solved(system + pump, PUMPS)) == answers(solved(system + pump_by_number))


def test_the_analytic_method_chooses_among_the_departments_pumps():
    result = solved(DUTY, PUMPS)
    assert [row["name"] for row in result.to_json()["tables"]["pumps"]] == ["К 20/30", "1,5К-6"]
    assert answers(result) == answers(solved(DUTY + "pump: 3"))  # 19 m at η = 0.67 against 31 m at 0.63
    assert answers(solved(DUTY + "pump: К 20/30", PUMPS)) == answers(solved(DUTY + "pump: 2"))


@pytest.mark.parametrize("task", [variant, lambda name: SYSTEM + name, lambda name: f"{DUTY}pump: {name}"])
def test_a_name_is_text_wherever_it_is_printed(task):
    name = "$К_1$~<b>"
    result = solved(task(f'"{name}"'), PUMPS.replace("К 20/30", f'"{name}"'))
    assert name in words(result)
    assert name in to_plain(" ".join(result.understood()))
    assert name in [value for cells in result.key_row().values() for _, value in cells]


@pytest.mark.parametrize(("pump", "course"), [("К 20/30", WITHOUT_A_VALVE), (f"{{{SECOND}}}", None)])
def test_without_a_valve_that_method_is_left_out(pump, course):
    result = solved(variant(pump), course, extended=True)
    assert answers(result) == answers(bundled(2)) | dict.fromkeys(OF_THE_VALVE)
    assert not result.warnings
    document = report(result)
    assert_well_written(document)
    assert_labels_are_clear(document.outline.figures)
    assert len(re.findall("клапан|перепуск", prose(document).lower())) == 1
    assert "Переливной клапан не задан" in prose(document)


def test_the_checker_and_moodle_do_without_a_valve():
    result = solved(variant("К 20/30"), WITHOUT_A_VALVE)
    with_a_valve = answers(bundled(2))
    right = {key: value for key, value in with_a_valve.items() if key not in OF_THE_VALVE}
    assert check(Paper(result.task, "", "", right, {}), Tolerances()).score == 100
    checked = check(Paper(result.task, "", "", with_a_valve | {"N_A3": 99}, {}), Tolerances())
    assert set(checked.marked("wrong")) == OF_THE_VALVE | {"N_A3"}
    assert "Насос К 20/30" in prose(sheet.document(checked))
    question = to_moodle([result.result], Tolerances()).decode()
    assert "К 20/30" in question and "клапан" not in question


def test_the_checker_knows_another_of_the_departments_pumps():
    of_the_third = answers(solved(variant(3)))
    values = {key: of_the_third[key] for key in ("H_p", "Q_A", "H_A", "eta_A", "N_A")}
    checked = check(Paper(solved(variant("К 20/30"), PUMPS).task, "", "", values, {}), Tolerances())
    assert checked.verdicts["Q_A"].hint is Slip.WRONG_PUMP


@pytest.mark.parametrize("task", [variant("К 20/30"), SYSTEM + "К 20/30", DUTY])
def test_the_vitebsk_guide_is_not_the_source_of_a_departments_pump(task):
    assert not re.search(r"приложени[яй] Б|по \[2\]|насос[^.]*\[2\]|семь", words(solved(task, PUMPS)))


@pytest.mark.parametrize("task", [variant(2), SYSTEM + "2", DUTY])
def test_a_departments_guide_is_not_given_the_vitebsk_ones_words(task):
    text = words(solved(task, GUIDE, extended=True))
    assert not re.search(
        r"Витебск|приложени[яй] Б|нумерацию|указаниям(?! \[1\]\.)|дополняет|(?<!справочнику) \[2\]", text
    )


def test_hints_can_do_without_the_guides_numbers():
    assert not [slip for slip in Slip if re.search(r"\(\d+\)", for_any_guide(slip.text))]


@pytest.mark.parametrize("number", range(1, 9))
@pytest.mark.parametrize(("course", "named"), [(RIG, ""), (None, "pumps: [К 8/18; К 20/30]\n")], ids=["rig", "pumps"])
def test_another_stand_is_not_described_as_the_practicums(number, course, named):
    document = report(solved((ROOT / f"examples/lab{number}.yaml").read_text(encoding="utf-8") + named, course))
    text = prose(document)
    assert not re.search(r"Wilo|STAD|РОСМА|РС-50|[Бб]алансировочн|[Сс]хем|[Кк]ран|с двумя|по практикуму|пропускн", text)
    assert not [name for name in document.outline.figures if "scheme" in name]
    assert ("Образец $a_1$ ~ <b>стенда</b>." in text and "манометр $p$;" in text) if course else "– К " in text


def test_naming_the_practicums_pumps_keeps_its_stand():
    text = (ROOT / "examples/lab4.yaml").read_text(encoding="utf-8")
    assert "STAD" in words(solved(text + "pumps: [Stratos MAXO 40/0,5-12; Wilo TOP-S 40/10]"))
