"""Class lists as quizzes export them, with columns of points and feedback beside the answers."""

from pathlib import Path

import pytest
from office import save_csv, save_xlsx
from samples import variant_text

SYMBOLS = ["ФИО", "Вариант", "Q_A", "H_A", "N_A"]
QUESTIONS = ["Ваша фамилия", "Номер варианта", "Подача в рабочей точке, л/с", "Напор H_A, м (2 балла)", "Мощность N_A"]
ANSWERS = [7, "7,81", "25,3", "3,04"]
STUDENTS = "Образцов Олег", "Примерова Анна"
ALL_RIGHT = dict.fromkeys(["Q_A", "H_A", "N_A"], "correct")
# The columns before the questions, and those for each question, with their cells; None is the student's answer.
EXPORTS = {
    "google": (
        {"Отметка времени": "2026/12/01 10:15:00", "Всего баллов": "3.00 / 3"},
        {"{name}": None, "{name} [Количество баллов]": "1.00 / 1", "{name} [Отзыв]": "верно"},
    ),
    "google-en": ({"Total score": "3.00 / 3"}, {"{name}": None, "{name} [Score]": "1.00 / 1", "{name} [Feedback]": ""}),
    "yandex": (
        {"ID": 1234567, "Время создания": "2026-12-01 10:15:00", "Набрано баллов": 3, "Всего баллов": 3},
        {"{name}": None, "{name} / Баллы": 1},
    ),
    "microsoft": (
        {"ID": 1, "Start time": "12/1/26 10:15", "Email": "anonymous", "Name": "", "Total points": 3},
        {"{name}": None, "Points - {name}": 1, "Feedback - {name}": ""},
    ),
    "microsoft-ru": (
        {"ID": 1, "Адрес электронной почты": "anonymous", "Имя": "", "Общее количество баллов": 3},
        {"{name}": None, "Баллы — {name}": 1, "Отзыв — {name}": "верно"},
    ),
    "moodle": ({"Response": 11, "Course": "Гидравлика", "Username": "st0"}, {"Q{number:02}_{name}": None}),
}


@pytest.fixture
def check(cli):
    Path("v.yaml").write_text(variant_text(variant=7), encoding="utf-8")
    return lambda path: cli("check", path, "--table", "v.yaml", "--json")


def export(service, names):
    leading, each = EXPORTS[service]
    head = [pattern.format(name=name, number=number) for number, name in enumerate(names, 1) for pattern in each]
    rows = [[*leading, *head]]
    for student in STUDENTS:
        cells = (answer if cell is None else cell for answer in [student, *ANSWERS] for cell in each.values())
        rows.append([*leading.values(), *cells])
    return rows


@pytest.mark.parametrize("service", EXPORTS)
@pytest.mark.parametrize(("names", "save"), [(SYMBOLS, save_xlsx), (QUESTIONS, save_csv)], ids=["symbols", "questions"])
def test_points_and_feedback_are_not_answers(check, service, names, save):
    lines = check(save(Path("class.dat"), export(service, names))).json
    found = {line["student"]: {key: v["verdict"] for key, v in line["verdicts"].items()} for line in lines}
    assert found == dict.fromkeys(STUDENTS, ALL_RIGHT)


@pytest.mark.parametrize(
    ("head", "part"),
    [
        (["Фамилия", "Имя", "Оценка/10,00", "Ответ 1"], "часть"),
        (["Surname", "First name", "Grade", "Response 1"], "part"),
    ],
)
@pytest.mark.parametrize("save", [save_xlsx, save_csv, lambda path, rows: save_csv(path, rows, separator=",")])
def test_moodles_report_of_cloze_responses_is_named(check, head, part, save):
    row = ["Образцов", "Олег", "10,00", f"{part} 1: 7.81; {part} 2: 25.3"]
    outcome = check(save(Path("class.dat"), [head, row]))
    assert outcome.code and not outcome.json and "отчёт Moodle" in outcome.err
