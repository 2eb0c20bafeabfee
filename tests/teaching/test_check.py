import json
from pathlib import Path

import openpyxl
import pdfplumber
import pytest
from documents import assert_labels_are_clear, assert_steps_recompute, prose
from office import save_csv, save_xlsx
from samples import PLAIN, bundled, variant_text
from students import hand_calculation

from reportgen.inputs.files import read_records
from reportgen.teaching.coursework import sheet
from reportgen.teaching.coursework.checker import marking
from reportgen.teaching.coursework.paper import SCHEMA, read_paper
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.loading import Sources

VARIANTS = range(1, 31)
ONE_OF_EACH_PUMP = 1, 2, 10, 4, 12, 13, 21
FIRST_STEP = {
    "no_piezometric_head": "H_st",
    "branches_in_series": "Q_A",
    "flow_not_converted": "table1",
    "diameter_not_converted": "table1",
    "eta_in_percent": "N_A",
    "speed_ratio_inverted": "n_x",
    "point_A_for_B": "Q_B",
}


def student(number, slip=None, **options):
    return hand_calculation(bundled(number).to_json()["input"], slip, **options)


@pytest.fixture
def verdicts(cli):
    def check(answers, *options, variant=None):
        Path("a.yaml").write_text(json.dumps(answers | {"variant": variant} if variant else answers), encoding="utf-8")
        Path("plain.yaml").write_text(variant_text(), encoding="utf-8")
        outcome = cli("check", "a.yaml", "--json", *options, *([] if variant else ["--variant", "plain.yaml"]))
        (line,) = outcome.json
        assert outcome.code == any(verdict["verdict"] == "wrong" for verdict in line["verdicts"].values())
        assert set(line["verdicts"]) == set(answers)
        return line["verdicts"]

    return check


def faults(verdicts):
    return {key: verdict["hint"] for key, verdict in verdicts.items() if verdict["verdict"] == "wrong"}


@pytest.mark.parametrize("number", VARIANTS)
def test_an_honest_student_loses_no_mark(verdicts, number):
    assert not faults(verdicts(student(number), variant=number))
    other_reading = verdicts(student(number, bends=(0, 1, 1), nu=1e-6), variant=number)
    assert not faults(other_reading)
    assert other_reading["table1"]["verdict"] == "correct" and "повороты" in other_reading["table1"]["remark"]


@pytest.mark.parametrize("slip", FIRST_STEP)
@pytest.mark.parametrize("number", ONE_OF_EACH_PUMP)
def test_one_slip_is_one_fault_with_its_hint(verdicts, number, slip):
    found = verdicts(student(number, slip), variant=number)
    assert list(faults(found)) == [FIRST_STEP[slip]]
    hints, model = found[FIRST_STEP[slip]]["hints"], bundled(number).answers
    may_be_a_misreading = slip == "point_A_for_B" and model["Q_A"] / model["Q_B"] < 1.07
    assert slip in hints or (may_be_a_misreading and not hints)


@pytest.mark.parametrize("number", ONE_OF_EACH_PUMP)
def test_a_slip_is_found_though_its_own_step_was_not_handed_in(verdicts, number):
    answers = student(number, "no_piezometric_head")
    answers = {key: value for key, value in answers.items() if key[0] in "QNn" or key in ("H_A", "H_A2", "H_A3")}
    if answers:
        assert faults(verdicts(answers, variant=number)) == {"Q_A": "no_piezometric_head"}
    answers = {key: value for key, value in student(number, "point_A_for_B").items() if key not in ("Q_B", "H_B")}
    assert faults(verdicts(answers, variant=number)) == {"n_x": "point_A_for_B"}


@pytest.mark.parametrize(
    ("key", "factor"),
    [("table2", 1.6), ("H_p", 1.3), ("Q_A", 0.88), ("Q_A", 1.08), ("eta_A1", 0.8), ("Q_A2", 0.85), ("H_A3", 1.12)],
)
@pytest.mark.parametrize("number", ONE_OF_EACH_PUMP)
def test_a_plain_misreading_is_one_fault_with_no_hint(verdicts, number, key, factor):
    assert faults(verdicts(student(number, misread={key: factor}), variant=number)) == {key: None}


@pytest.mark.parametrize(
    ("key", "inside", "outside"),
    [
        ("H_p", 1.009, 1.012),
        ("Q_A", 0.972, 0.955),
        ("H_B", 1.029, 1.04),
        ("N_A", 1.049, 1.06),
        ("n_x", 1.019, 1.025),
        ("C", 1.09, 1.11),
        ("Q_3", 1.14, 1.18),  # 3 % of Q_A is 14.3 % of Q_3
        ("h_throttle", 1.18, 1.21),
    ],
)
def test_the_edges_of_the_tolerances(verdicts, key, inside, outside):
    right = PLAIN["answers"][key]
    verdict = verdicts({key: right * inside})[key]
    assert (verdict["verdict"], verdict["remark"]) == ("correct", None)
    assert (verdict["given"], verdict["expected"]) == pytest.approx((right * inside, right), rel=1e-5)
    assert verdicts({key: right * outside})[key]["verdict"] != "correct"
    assert list(faults(verdicts({key: right * 2}))) == [key]


def test_tolerances_are_adjustable(verdicts):
    assert verdicts({"Q_A": 7.3})["Q_A"]["verdict"] != "correct"
    assert verdicts({"Q_A": 7.3}, "--tolerance-graph", "7,5")["Q_A"]["verdict"] == "correct"


def test_the_shaft_power_and_other_units_are_correct(verdicts):
    found = verdicts({"N_A2": PLAIN["answers"]["N_A2_shaft"], "C": 464629, "Q_A": "28,1 м³/ч", "eta_A": 0.637})
    assert {verdict["verdict"] for verdict in found.values()} == {"correct"}
    assert found["N_A2"]["remark"] and found["C"]["remark"]


def test_values_that_follow_from_a_wrong_one_are_carried(verdicts):
    found = verdicts({"Q_A": 5.5, "H_A": 30.8, "eta_A": 64, "N_A": 2.59, "Q_A1": 4.95, "N_A3": 99})
    assert [verdict["verdict"] for verdict in found.values()] == [
        "wrong",
        "carried",
        "correct",
        "carried",
        "carried",
        "wrong",
    ]


def test_wild_values_get_verdicts(verdicts):
    for wild in (0, -5, 1e25, 1e-25):
        answers = dict.fromkeys(PLAIN["answers"], wild) | {"table1": [{"Q": 2, "Re": wild, "lambda": wild, "hW": wild}]}
        assert "table1" in faults(verdicts(answers))


def test_the_terminal_leads_with_the_first_fault_and_the_pdf_works_it(cli, engine):
    assert cli("new", "answers").code == 0
    assert cli("check", "answers.yaml", "--variant", 12).code == 2
    text = Path("answers.yaml").read_text(encoding="utf-8-sig")
    for line in ("Q_A: 11,2", "H_A: 32,5", "N_A: 0,0513"):
        text = text.replace(f"\n{line.split()[0]}", f"\n{line}")
    Path("answers.yaml").write_text(text, encoding="utf-8")
    outcome = cli("check", "answers.yaml", "--variant", 12, "--out", "o", "--engine", engine)
    lines = outcome.out.splitlines()
    assert outcome.code == 1 and "учебный пример" in lines[0] and "КПД подставлен в процентах" in lines[1]
    assert lines[3].split()[:2] == ["N_A", "0,0513"]
    with pdfplumber.open("o/check-answers.pdf") as pdf:
        assert len(pdf.pages) <= 2 and any("Первая ошибка: мощность" in page.extract_text() for page in pdf.pages)


@pytest.mark.parametrize("key", ["table3", *PLAIN["answers"]])
def test_the_sheet_explains_any_first_fault(tmp_path, key):
    path = tmp_path / "a.yaml"
    honest = student(17)
    wrong = student(17, misread={key: 1.4})[key] if key in honest else 77
    path.write_text(json.dumps(honest | {key: wrong, "variant": 17, "student": "<b>$x$"}))
    checked = marking.check(read_paper(read_records(path, SCHEMA).records[0], Sources(), None), Tolerances())
    document = sheet.document(checked)
    assert "Первая ошибка" in prose(document) and "<b>$x$" in prose(document)
    assert_steps_recompute(document, key[0] in "NCnt" and bundled(17).answers.get(key, 1) is not None)
    assert_labels_are_clear(document.outline.figures)


@pytest.mark.parametrize("save", [save_csv, save_xlsx])
def test_a_class_gets_a_gradebook(cli, save):
    rows = [
        ["№", "Студент", "Вариант", "Q_A, л/с", "HA", "ηA, %", "N_A"],
        [1, "@Первый", 12, 11.2, 32.5, 69.6, 5.13],
        [2, "=1+1", 12, 11.2, None, None, 0.0513],
        [3, "Третий", 99, 1, 1, 1, 1],
    ]
    path = save(Path("class.data"), rows)
    if save is save_xlsx:
        book = openpyxl.load_workbook(path.rename("class.xlsx"))
        book.active["B3"].data_type = "s"
        book.save(path)
    outcome = cli("check", path)
    assert outcome.code == 1 and "«99»" in outcome.err
    page = openpyxl.load_workbook("output/gradebook.xlsx")["Ведомость"]
    assert [cell.value for cell in page[1]][:4] == ["Студент", "Группа", "Вариант", "Балл"]
    assert [[row[index] for index in (0, 2, 3, 9)] for row in page.iter_rows(min_row=2, values_only=True)] == [
        ["@Первый", 12, 52, None],
        ["=1+1", 12, 40, "N_A, кВт"],
        ["Третий", None, None, "не проверено"],
    ]
    assert page["A3"].data_type == "s" and page["O3"].value == 0.0513


def test_no_student_drops_out_of_a_class_list(cli):
    names = ["Молчун", "Среднев", "Имя Из Пяти Разных Слов"]
    rows = [["№", "ФИО", *list(PLAIN["answers"])[:12]], [1, names[0]], [2, names[1], 10.7], [3, names[2], 10.7]]
    outcome = cli("check", save_csv(Path("class.csv"), rows), "--variant", 12, "--json")
    assert [(line["student"], line["variant"]) for line in outcome.json] == [(names[1], "12"), (names[2], "12")]
    listed = [row[0].value for row in openpyxl.load_workbook("output/gradebook.xlsx").active.iter_rows(min_row=2)]
    assert sorted(listed) == sorted(names) and outcome.code == 1


def test_the_rarer_slips_and_their_repeats(verdicts):
    a = PLAIN["answers"]
    useful = {f"N_{point}": a[f"N_{point}"] * a[f"eta_{point}"] for point in ("A", "A1", "A3")}
    assert faults(verdicts(useful)) == {"N_A": "eta_omitted"}
    assert faults(verdicts({key: a[key] / 1000 for key in ("Q_A", "Q_A2")})) == {"Q_A": "flow_not_converted"}
    assert faults(verdicts({"H_p": 4.6, "H_st": 4.6})) == {"H_st": "no_geometric_head"}
    assert faults(verdicts({"H_p": -4.6, "H_st": 3.4})) == {"H_p": "pressures_swapped"}
    assert faults(verdicts({"Q_A": 7.81, "Q_A1": 8.59})) == {"Q_A1": "change_reversed"}
    points = {key: a[key] for key in ("Q_A3", "H_A3", "Q_B", "H_B")}
    assert faults(verdicts(points | {"n_x": 1250 * a["H_A3"] / a["H_B"]})) == {"n_x": "speed_root_misplaced"}
    assert "в ваттах" in verdicts({"N_A": 3040})["N_A"]["remark"]


def test_two_different_variants_are_refused(cli):
    Path("a.yaml").write_text("variant: 3\nQ_A: 5")
    outcome = cli("check", "a.yaml", "--variant", 4)
    assert outcome.code == 2 and "другой вариант" in outcome.err
