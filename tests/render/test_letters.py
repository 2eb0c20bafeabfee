"""Letters that the PDF's typeface lacks are warned of, wherever a PDF is made."""

import warnings
from pathlib import Path

import pytest
from samples import ROOT, solved, task_from

import reportgen
from reportgen.render.document.rendering import report
from reportgen.render.pdf.letters import letter_warnings
from reportgen.web import student
from reportgen.web.exchange import Site, Submission

TITLE = "student: 学生 1\ntopic: ӢӮ ЙЁ Ẩ\n"


def test_a_report_names_the_letters_and_the_cure(cli, engine):
    Path("t.yaml").write_text(TITLE, encoding="utf-8")
    outcome = cli("report", ROOT / "examples/system-flow.yaml", "--title", "t.yaml", "--engine", engine)
    assert outcome.code == 0 and "Замените их" in outcome.err
    assert [letter for letter in "学生ӢӮЙЁẨ" if f"«{letter}»" in outcome.err] == list("学生ӢӮẨ")


def test_word_and_html_alone_get_no_warning(cli):
    Path("t.yaml").write_text(TITLE, encoding="utf-8")
    assert cli("report", 12, "--title", "t.yaml", "--format", "html,docx").err == ""


@pytest.mark.parametrize("command", ["batch 1 2 --title t.yaml --jobs 2", "check a.yaml --out o"])
def test_other_commands_warn_once(cli, command):
    Path("t.yaml").write_text(TITLE, encoding="utf-8")
    Path("a.yaml").write_text("variant: 12\nstudent: 学生\nQ_A: 11,2\n", encoding="utf-8")
    assert cli(*command.split(), "--engine", "typst").err.count("«学»") == 1


def test_a_script_gets_a_python_warning(tmp_path):
    pipe = "{name: 管, l: 30, d: 125, delta: 0.1}"
    text = f"kind: system\nsupply: {{z: 0}}\nQ: 12 л/с\neta: 0.7\ndelivery: [{pipe}]\ntank: {{z: 15}}\n"
    result = reportgen.solve(task_from(text))
    with pytest.warns(UserWarning, match="«管»") as caught:
        reportgen.write(result, tmp_path / "r.pdf", engine="typst")
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"):
        reportgen.write(result, tmp_path / "r.html")


def test_the_form_warns_beside_its_pdf_button():
    values = {"variant": "12", "student": "学生"}
    assert "«学» (U+5B66)" in student.report(Site(), Submission(values)).body.decode()
    assert student.report(Site(engine="typst"), Submission(values | {"format": "pdf"})).untold == 1
    assert student.report(Site(), Submission(values | {"format": "html"})).untold == 0


def test_sources_count_too():
    assert "«書»" in letter_warnings([report(solved(title={"sources": ["書"]}))])[0]


@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("*.yaml")), ids=lambda path: path.stem)
def test_our_own_text_needs_no_other_typeface(path):
    assert letter_warnings([report(reportgen.solve(reportgen.load(path)))]) == []
