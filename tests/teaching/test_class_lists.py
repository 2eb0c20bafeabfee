"""Class lists as online forms and teachers make them."""

from pathlib import Path

import pytest
from office import docx_of, save_csv, xlsx_of
from samples import variant_text

HEAD = ["Студент", "Вариант", "Q_A", "H_A", "η_A", "N_A"]
ANSWERS = ["7,81", "25,3", "0,64", "3,04"]
ALL_RIGHT = dict.fromkeys(["Q_A", "H_A", "eta_A", "N_A"], "correct")
STUDENTS = [["Студент А", 7, *ANSWERS], ["Студент Б", 7, *ANSWERS]]


@pytest.fixture
def marks(cli):
    def check(path):
        Path("v.yaml").write_text(variant_text(variant=7), encoding="utf-8")
        outcome = cli("check", path, "--table", "v.yaml", "--json")
        check.said = outcome.err
        return {line["student"]: {key: v["verdict"] for key, v in line["verdicts"].items()} for line in outcome.json}

    return check


@pytest.mark.parametrize(
    "head",
    [
        ["ФИО", "Номер варианта", *HEAD[2:]],
        ["Фамилия и инициалы", "Ваш вариант", "Введите расход Q_A (л/с)", "2. Чему равен напор H_A, м?", "η(A)", "NА"],
        [
            "1. Укажите вашу фамилию",
            "Какой у вас вариант?",
            "Подача в рабочей точке, л/с",
            "Напор в точке А",
            "КПД насоса в точке A:",
            "Мощность насоса в точке А, кВт",
        ],
    ],
)
@pytest.mark.parametrize("separator", ",;")
def test_a_forms_export(marks, head, separator):
    rows = [["Отметка времени", "Адрес электронной почты", *head, "Q_A [Баллы]"]]
    rows += [["2026/12/01 10:15:00 AM GMT+3", "a@example.org", *row, "1 / 1"] for row in STUDENTS]
    assert marks(save_csv(Path("c.csv"), rows, separator=separator)) == {"Студент А": ALL_RIGHT, "Студент Б": ALL_RIGHT}


def test_the_roll_number_is_not_the_variant_and_a_name_may_be_in_two_columns(marks):
    rows = [["№", "Фамилия", "Имя", "Вариант задания", *HEAD[2:]], [1, "Образцов", "Олег", "7 вариант", *ANSWERS]]
    assert marks(save_csv(Path("c.csv"), rows)) == {"Образцов Олег": ALL_RIGHT}


@pytest.mark.parametrize("text", ["≈7,8", "~ 7.8", "7,8 л/с.", "Q=7,8", "Q_A ≈ 7,8 л/с", "около 7,8", "7,8 ± 0,1"])
def test_an_answer_typed_freely(marks, text):
    assert marks(save_csv(Path("c.csv"), [HEAD, ["А", 7, text, *ANSWERS[1:]]])) == {"А": ALL_RIGHT}


def test_a_cell_that_cannot_be_read_costs_that_answer_alone(marks):
    found = marks(save_csv(Path("c.csv"), [HEAD, ["А", 7, *ANSWERS[:3], "не успел"]]))
    assert found == {"А": dict.fromkeys(["Q_A", "H_A", "eta_A"], "correct")}
    assert "строка 2, столбец 6: N_A = «не успел»" in marks.said


def test_a_list_that_goes_on_and_a_second_group(marks):
    wanted = {"Студент А": ALL_RIGHT, "Студент Б": {"Q_A": "correct"}}
    assert marks(docx_of(Path("c.docx"), [HEAD, STUDENTS[0]], [[*STUDENTS[1][:3], None, None, None]])) == wanted
    assert marks(xlsx_of(Path("c.xlsx"), [HEAD, STUDENTS[0]], [HEAD[:3], STUDENTS[1][:3]])) == wanted


def test_a_list_split_by_columns(marks):
    halves = ([[row[0], *row[part]] for row in (HEAD, *STUDENTS)] for part in (slice(1, 4), slice(4, 6)))
    assert marks(docx_of(Path("c.docx"), *halves)) == {"Студент А": ALL_RIGHT, "Студент Б": ALL_RIGHT}


@pytest.mark.parametrize(
    ("head", "cells"),
    [
        (["ФИО преподавателя", "Обучающийся", "№ вар-та"], ["Доцент", "А", 7]),
        (["Полное имя пользователя", "Почта", "Вариант (от 1 до 30)"], ["А", "a@example.org", 7]),
        (["Имя пользователя", "№ зачётной книжки", "Ваш вариант"], ["А", 190355, 7]),
    ],
)
def test_the_surest_column_names_the_student_and_the_variant(marks, head, cells):
    rows = [[*head, *HEAD[2:], "Комментарий"], [*cells, *ANSWERS, "сначала вышло Q_A = 9 л/с"], ["Общее среднее"]]
    assert marks(save_csv(Path("c.csv"), rows, separator=",")) == {"А": ALL_RIGHT}


def test_units_in_words_and_in_brackets(marks):
    head = [*HEAD[:2], "Q_A в кубометрах в час", *HEAD[3:5], "Мощность N_A в ваттах"]
    rows = [head, ["А", 7, "28,1", "25, 3 метра", "ответ: 0,64.", "3040"], ["Б", 7, "7,8 (л/с)", *ANSWERS[1:3], 3040]]
    assert marks(save_csv(Path("c.csv"), rows)) == {"А": ALL_RIGHT, "Б": ALL_RIGHT}


def test_a_point_heads_its_answers(marks):
    rows = [[*HEAD[:2], "Рабочая точка А"], [None, None, "Q, л/с", "H, м", "η", "N, кВт"], STUDENTS[0]]
    assert marks(save_csv(Path("c.csv"), rows)) == {"Студент А": ALL_RIGHT}
