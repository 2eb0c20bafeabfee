"""The mark, piles of files, and the gradebook's flags."""

import json
from pathlib import Path

import openpyxl
import pdfplumber
import pytest
from documents import prose
from graph_paper import ASKED, NEAT, Student
from office import save_csv
from samples import PLAIN, bundled, solved, variant_text

from reportgen.drawing.chart import Chart
from reportgen.teaching.coursework import sheet
from reportgen.teaching.coursework.checker import marking
from reportgen.teaching.coursework.paper import Paper
from reportgen.teaching.tolerances import Tolerances

RIGHT = {key: PLAIN["answers"][key] for key in ASKED}


def checked(values, **changes):
    return marking.check(Paper(solved(**changes).task, "", "", values, {}), Tolerances())


def save(name, **entries):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(json.dumps(entries), encoding="utf-8")
    return name


def column(heading):
    head, *rows = openpyxl.load_workbook("output/gradebook.xlsx").active.iter_rows(values_only=True)
    return [row[head.index(heading)] for row in rows]


def test_the_mark_by_the_weights_of_the_docs():
    assert (checked(RIGHT).score, checked(RIGHT).missing) == (100, [])
    alone = checked({"H_p": 4.6})
    assert (alone.score, alone.missing) == (4, ASKED[1:])
    assert checked(RIGHT | {"n_x": 700}).score == 92
    assert checked(RIGHT | {"Q_valve": 9}).score == 96
    assert checked(RIGHT | {"Q_A": 5}).score == 60
    assert checked({key: 1000 * value if key[0] == "N" else value for key, value in RIGHT.items()}).score == 96


@pytest.mark.parametrize("with_tables", [True, False])
@pytest.mark.parametrize(("own", "other"), [(2, 9), (4, 25), (7, 21), (12, 13)])
def test_another_variants_answers_do_not_pass(cli, own, other, with_tables):
    answers = Student(bundled(other).to_json()["input"], NEAT).paper(with_tables)
    (line,) = cli("check", save("a.yaml", variant=own, **answers), "--json").json
    assert line["unfounded"] and line["score"] < 40
    assert "следствия баллов не приносят" in cli("check", "a.yaml").out


def test_carried_values_keep_their_share_after_one_slip_and_round_constants():
    answers = Student(PLAIN["input"], NEAT, "branches_in_series").paper(with_tables=False)
    paper = checked(answers | {"H_p": 4.5, "Q_A1": 1.2 * answers["Q_A1"]})
    assert (paper.unfounded, paper.score) == (False, 100 - 4 - 40 - 3)


def test_the_sheet_says_why_carried_values_earn_nothing():
    paper = checked({key: bundled(9).answers[key] for key in ASKED})
    for document in (sheet.document(paper), sheet.withheld_document(paper)):
        assert prose(document).count("следствия баллов не приносят") == 1


@pytest.mark.parametrize("slip", ["blasius", "branches_in_series", "speed_ratio_inverted"])
def test_the_first_faults_figure_shares_its_page(cli, slip):
    answers = Student(bundled(1).to_json()["input"], NEAT, slip).paper(with_tables=True)
    cli("check", save("a.yaml", variant=1, **answers), "--out", "o", "--engine", "typst")
    with pdfplumber.open("o/check-a.pdf") as pdf:
        pages = [" ".join(page.extract_text().split()) for page in pdf.pages]
    assert len(pages) <= 4 and any("Первая ошибка" in page and "Рисунок 1" in page for page in pages)


def test_a_point_that_does_not_exist_is_not_missing():
    answers = solved(m=5).answers
    paper = checked({key: answers[key] for key in ASKED if answers[key] is not None}, m=5)
    assert (paper.score, paper.missing) == (100, [])


def test_one_answer_is_not_called_faultless(cli):
    outcome = cli("check", save("a.yaml", variant=12, Q_A=11.2))
    assert outcome.code == 0 and "Ошибок не найдено" not in outcome.out
    assert "Балл: 40 из 100. Нет ответов: H_p, H_A," in outcome.out
    (line,) = cli("check", "a.yaml", "--json").json
    assert (line["score"], len(line["missing"]), line["verdicts"]["Q_A"]["hints"]) == (40, 17, [])


def test_a_folder_with_litter_a_variant_and_a_broken_file(cli):
    save("pile/first.yaml", variant=12, student="Студент А", Q_A=11.2)
    save("pile/sub/second.yaml", variant="own.yaml", Q_A=7.81)
    Path("pile/sub/own.yaml").write_text(variant_text(), encoding="utf-8")
    for name in ("broken.xlsx", "~$lock.xlsx", "gradebook.xlsx", ".hidden"):
        Path("pile", name).write_bytes(b"PK\x03\x04\x00")
    outcome = cli("check", "pile", "pile/first.yaml", "--json")
    assert [line["student"] for line in outcome.json] == ["Студент А", "sub/second"]
    assert outcome.code == 1 and "broken.xlsx" in outcome.err and "lock" not in outcome.err
    assert (column("Студент"), column("Балл")) == (["Студент А", "sub/second", "broken"], [40, 40, None])


def test_several_files_and_an_empty_folder(cli):
    files = save("a.yaml", variant=12, Q_A=11.2), save("b.yaml", variant=12, H_p=10.7)
    assert cli("check", *files).code == 0 and column("Балл") == [40, 4]
    assert cli("check", "none.yaml", "nor.yaml").code == 2
    Path("empty").mkdir()
    outcome = cli("check", "empty")
    assert outcome.code == 2 and "нет файлов" in outcome.err


def test_the_gradebook_flags_and_explains(cli):
    def row(student, variant, source, digits=3):
        return [student, variant, *(float(f"{bundled(source).answers[key]:.{digits}g}") for key in ASKED)]

    rows = [row("Студент А", 1, 1), row("студент  а.", 2, 2), row("Студент Б", 12, 12), row("Студент В", 12, 12)]
    rows += [row("Студент Г", 12, 19), row("Студент Д", 12, 12, digits=4)]
    outcome = cli("check", save_csv(Path("c.csv"), [["Студент", "Вариант", *ASKED], *rows]))
    assert column("Обратить внимание") == [
        "студент указан дважды",
        "студент указан дважды",
        "те же ответы: Студент В",
        "те же ответы: Студент Б",
        "ответы подходят к варианту 19; Q_A под вопросом: грубый чертёж или ошибка, нужны таблицы",
        None,
    ]
    assert "Студент Г – ответы подходят к варианту 19; " in outcome.err
    legend = dict(openpyxl.load_workbook("output/gradebook.xlsx")["Обозначения"].iter_rows(values_only=True))
    assert legend.keys() >= {"верно", "следствие", "ошибка", "Балл"} and "Доля 40" in legend["Q_A, л/с"]


@pytest.mark.parametrize(("head", "marks"), [(RIGHT["H_A1"], (False, True)), (20, (True, False))])
def test_only_a_wrong_point_is_crossed(monkeypatch, head, marks):
    dots, draw = {}, Chart.figure
    monkeypatch.setattr(
        Chart, "figure", lambda chart: dots.update({dot.name: dot for dot in chart.dots}) or draw(chart)
    )
    document = sheet.document(checked({"Q_A": RIGHT["Q_A"], "H_A1": head}))
    assert (dots["$A′$"].crossed, dots["$A′$"].ticked) == (False, True)
    assert (dots["$A′_1$"].crossed, dots["$A′_1$"].ticked) == marks
    assert "Нет ответов" in prose(document) and "Ошибок не найдено" not in prose(document)
