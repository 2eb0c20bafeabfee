"""A gross error in Q_A is never cleared on a guess, and a check opens with what matters most."""

import json
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from documents import prose
from graph_paper import ASKED, NEAT, Student
from marking_rates import checked_on
from office import save_csv
from samples import bundled, solved

import reportgen
from reportgen.teaching.coursework import sheet

COARSE = replace(NEAT, flows="pump", join="segments")
TABLES = "table1", "table2", "table3"
# Variant 16 with its branches added as if in series: Q_A is 66 % low, just where a very coarse drawing would put it.
IN_SERIES = {
    **{"H_p": 4.6, "H_st": 17.6, "Q_A": 1.19, "H_A": 34.4, "eta_A": 0.32, "N_A": 1.25},
    **{"Q_A1": 0.89, "H_A1": 34.3, "eta_A1": 0.25, "N_A1": 1.2, "Q_A2": 0.96, "H_A2": 28.8, "eta_A2": 0.26},
    **{"N_A2": 1.04, "Q_A3": 0.89, "H_A3": 27.3, "eta_A3": 0.25, "N_A3": 0.952, "n_x": 1115},
}


def drawn(number, habits, slip=None):
    return Student(bundled(number).to_json()["input"], habits, slip).paper(with_tables=True)


def without(answers, *keys):
    return {key: value for key, value in answers.items() if key not in keys}


def checked(number, answers):
    return checked_on(reportgen.load(number), answers)


def faults(number, answers):
    """Whether each wrong value is doubtful."""
    verdicts = checked(number, answers).to_json()["verdicts"]
    return {key: verdict["doubtful"] for key, verdict in verdicts.items() if verdict["verdict"] == "wrong"}


def save(number, answers):
    Path("a.yaml").write_text(json.dumps({"variant": number, **answers}), encoding="utf-8")
    return "a.yaml"


def words(document):
    return " ".join(prose(document).split())


def sheets(paper):
    return words(sheet.document(paper)), words(sheet.withheld_document(paper))


def test_a_slip_that_passes_for_a_coarse_drawing_earns_nothing(cli):
    outcome = cli("check", save(16, IN_SERIES), "--json")
    (line,) = outcome.json
    verdict, others = line["verdicts"]["Q_A"], without(line["verdicts"], "Q_A").values()
    assert (outcome.code, line["score"], line["unfounded"]) == (1, 100 - 40, False)
    assert (verdict["verdict"], verdict["doubtful"], verdict["hint"], verdict["hints"]) == ("wrong", True, None, [])
    assert {(each["doubtful"], each["hint"]) for each in others} == {(False, None)}
    assert {each["verdict"] for each in others} == {"correct", "carried"}
    for text in (verdict["remark"], cli("check", "a.yaml").out, *sheets(checked(16, IN_SERIES))):
        assert "как грубый чертёж, так и ошибка" in text and text.count("Впишите таблицы") == 1
        assert "Ошибок не найдено" not in text


@pytest.mark.parametrize("number", range(1, 31))
def test_a_flow_over_a_tenth_off_is_doubtful(number):
    right = {key: bundled(number).answers[key] for key in ASKED}
    for factor in (0.7, 0.85, 0.89, 1.11, 1.15):
        assert faults(number, {"Q_A": factor * right["Q_A"]}) == {"Q_A": True}, factor
    assert list(faults(number, {"Q_A": 1.3 * right["Q_A"]})) == ["Q_A"]  # which may be another pump's
    assert faults(number, right | {"Q_A": 0.85 * right["Q_A"]}) == {"Q_A": True}
    assert faults(number, {"Q_A1": 0.85 * right["Q_A1"], "Q_A3": 0.85 * right["Q_A3"]}) == {"Q_A1": True}


def test_the_edge_of_what_a_supposed_drawing_excuses():
    right = bundled(1).answers["Q_A"]
    assert faults(1, {"Q_A": 0.901 * right}) == {}
    assert faults(1, {"Q_A": 0.899 * right}) == {"Q_A": True}


def test_leaving_the_flow_out_does_not_clear_the_rest():
    for flows in (["Q_A"], ["Q_A", "Q_A1", "Q_A3"]):
        assert list(faults(16, without(IN_SERIES, *flows))) == ["eta_A"]
        assert faults(3, without(drawn(3, COARSE), *flows, *TABLES, "Q_2", "Q_3")) == {"eta_A": True}
        assert faults(3, without(drawn(3, COARSE), *flows)) == {}


@pytest.mark.parametrize("number", [1, 3, 17])
def test_only_all_three_tables_settle_a_doubt(number):
    answers = drawn(number, COARSE)
    assert faults(number, answers) == {}
    no_losses = {key: [without(row, "hW") for row in answers[key]] for key in TABLES}
    excerpts = {key: answers[key][:2] for key in TABLES}
    for paper in (without(answers, *TABLES), without(answers, "table3"), answers | no_losses, answers | excerpts):
        assert faults(number, paper) == {"Q_A": True}


def test_tables_that_deny_the_drawing_leave_no_doubt():
    neat = drawn(3, NEAT)
    assert faults(3, {key: neat[key] for key in TABLES} | {"Q_A": drawn(3, COARSE)["Q_A"]}) == {"Q_A": False}


def test_a_named_slip_and_a_flow_off_any_sheet_leave_no_doubt():
    assert faults(19, without(drawn(19, NEAT, "no_piezometric_head"), "H_st", *TABLES)) == {"Q_A": False}
    assert faults(12, {"Q_A": 112}) == {"Q_A": False}


def test_a_flow_that_follows_from_an_earlier_fault_is_carried():
    answers = without(drawn(19, NEAT, "pressures_swapped"), *TABLES)
    assert answers["Q_A"] > 1.1 * bundled(19).answers["Q_A"] and faults(19, answers) == {"H_p": False}
    assert faults(4, drawn(4, COARSE, "radius_for_diameter")) == {"table1": False}


def test_an_earlier_fault_does_not_excuse_a_gross_flow():
    assert faults(16, IN_SERIES | {"H_p": 4.5}) == {"H_p": False, "Q_A": True}


def test_the_headline_says_how_far_the_drawing_moved_the_flow(cli):
    answers = drawn(3, COARSE)
    percent = round(100 * (1 - answers["Q_A"] / bundled(3).answers["Q_A"]))
    outcome = cli("check", save(3, answers))
    full, withheld = sheets(checked(3, answers))
    assert outcome.code == 0 and f"Q_A занижен на {percent} %" in " ".join(outcome.out.splitlines()[1].split())
    assert full.index(f"занижен на {percent} %") < full.index("Балл: 100")
    assert 25 < percent < 50 and "более чем на 25 %" in withheld and f"{percent} %" not in withheld
    assert "Ошибок не найдено" not in outcome.out + full + withheld


def test_an_unfinished_paper_leads_with_what_is_right(cli):
    answers = {"H_p": 10.7, "Q_A": 11.2, "H_A": 3}
    for text in (cli("check", save(12, answers)).out, *sheets(checked(12, answers))):
        places = [re.search(part, text).start() for part in (r"Пока верно: H_?П, Q_?A\.", "Первая ошибка", r"из\s100")]
        assert places == sorted(places)
    assert cli("check", save(12, {"H_p": 10.7}), "--json").json[0]["score"] == 4


def test_a_sheet_prints_the_data_that_it_was_checked_against():
    task = solved(l2=61, d3=32, Hg=7.5, P2=155, m=5, bends1=9, friction="zones").task
    wanted = "l2 = 61 м", "d3 = 32 мм", "HГ = 7,5 м", "P2 = 155 кПа", "увеличение расхода m = 5 %", "9 поворотов"
    for text in sheets(checked_on(task, {"H_p": 5})):
        assert not [part for part in (*wanted, "по зоне", "Насос типа 2", "(5,5; 30,8; 64)") if part not in text]


def test_the_gradebook_flags_a_doubt(cli):
    rows = [["Студент", "Вариант", "Q_A"], ["Студент А", 16, 1.19], ["Студент Б", 16, 3.5], ["Студент В", 16, 3.25]]
    outcome = cli("check", save_csv(Path("c.csv"), rows))
    book = openpyxl.load_workbook("output/gradebook.xlsx")
    head, *lines = book.active.iter_rows(values_only=True)
    doubted, right, rough = (dict(zip(head, line, strict=True)) for line in lines)
    assert doubted["Балл"] == 0 and doubted["Обратить внимание"].startswith("Q_A под вопросом")
    assert right["Обратить внимание"] is rough["Обратить внимание"] is None and "занижен на 7" in rough["Пояснение"]
    assert "Студент А – Q_A под вопросом" in outcome.err
    assert "под вопросом" in dict(book["Обозначения"].iter_rows(values_only=True))
