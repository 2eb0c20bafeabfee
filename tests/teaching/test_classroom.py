import base64
import csv
import os
import re
import signal
import subprocess
import sys
import time
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pdfplumber
import pytest
from documents import pages_inside_margins
from office import save_csv
from samples import PLAIN, assert_good_exercise, variant_text

from reportgen.jobs.pool import signal_handler

HEAD = ["variant", *(f"{key}, кПа" if key[0] == "P" else key for key in PLAIN["input"]), "student", "source"]
ROW = list(PLAIN["input"].values())


def pdf_text(path):
    with pdfplumber.open(path) as pdf:
        return " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)


def test_batch_writes_the_good_variants_and_the_key(cli, engine):
    save_csv(Path("t.csv"), [HEAD, [1, *ROW, "=1+1"], [2, *ROW[:8], 99, *ROW[9:]], ["=2+2", *ROW], ["2+2", *ROW]])
    outcome = cli("batch", "--table", "t.csv", "--format", "html", "--jobs", 2, "--engine", engine)
    assert outcome.code == 1 and "вариант 2: насос слишком слаб" in outcome.err
    names = {"variant-1.html", "variant-2_2.html", "variant-2_2-2.html", "key.xlsx", "key.csv", "key.pdf"}
    assert {path.name for path in Path("output").iterdir()} == names
    head, first, second, _ = openpyxl.load_workbook("output/key.xlsx").active.iter_rows()
    row = {name.value: cell for name, cell in zip(head, first, strict=True)}
    assert row["Q_A, л/с"].value == round(PLAIN["answers"]["Q_A"], 3)
    assert (row["d1, мм"].value, row["m, %"].value) == (80, 10)
    assert (row["Студент"].value, row["Студент"].data_type, second[0].data_type) == ("=1+1", "s", "s")
    data = Path("output/key.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    line = next(csv.DictReader(data.decode("utf-8-sig").splitlines(), delimiter=";"))
    assert (line["Q_A, л/с"], line["Студент"]) == ("7,81", "'=1+1")
    assert "7,810 25,34 0,6366 3,044" in pdf_text("output/key.pdf")


@pytest.mark.skipif(os.name != "posix", reason="sends a signal to a process group")
def test_ctrl_c_leaves_no_broken_file_and_no_process(tmp_path):
    command = [sys.executable, "-m", "reportgen", "batch", "--format", "html", "--jobs", "2", "--out", tmp_path]
    # A test run started in the background ignores Ctrl-C, and its children would inherit that.
    with signal_handler(signal.SIGINT, signal.default_int_handler):
        process = subprocess.Popen(command, stderr=subprocess.PIPE, start_new_session=True)
    with process:
        while not list(tmp_path.glob("*.html")) and process.poll() is None:
            time.sleep(0.02)
        os.killpg(process.pid, signal.SIGINT)
        errors = process.stderr.read().decode()  # ends only when every process that holds the pipe has gone
    assert process.returncode == 130 and "Прервано" in errors and "Traceback" not in errors
    reports = [path for path in tmp_path.iterdir() if path.stem != "key"]
    assert 0 < len(reports) < 30
    assert all(path.read_text(encoding="utf-8").endswith("</html>") for path in reports)


def test_a_hundred_generated_variants_read_back_good_and_distinct(cli):
    outcome = cli("generate", "--count", 100, "--seed", 7, "--out", "t.xlsx")
    assert (outcome.code, outcome.err) == (0, "")
    solved = cli("solve", "--table", "t.xlsx", "--json")
    assert (solved.code, solved.err, len(solved.json)) == (0, "", 100)
    for line in solved.json:
        assert_good_exercise(line)
    for one, other in combinations((line["answers"] for line in solved.json), 2):
        assert abs(one["Q_A"] / other["Q_A"] - 1) > 0.03 or abs(one["N_A"] / other["N_A"] - 1) > 0.05
    printed = pdf_text("t.pdf")
    assert "Требуется" in printed and not re.search(r"\d,\d{3}", printed)


def test_a_seed_gives_one_table_in_any_format(cli):
    tables = []
    for name, seed in (("a.csv", 5), ("a.csv", 5), ("b.yaml", 5), ("c.csv", 6)):
        assert cli("generate", "--count", 4, "--seed", seed, "--out", name).code == 0
        tables.append([line["input"] for line in cli("solve", "--table", name, "--json").json])
    assert tables[0] == tables[1] == tables[2] != tables[3]
    assert re.search(r";-\d\d;", Path("a.csv").read_text(encoding="utf-8"))
    assert cli("generate", "--count", 4, "--seed", 6, "--out", "a.csv").code == 2


def test_too_many_variants_to_differ_are_admitted(cli, engine):
    assert "могут совпасть" in cli("generate", "--count", 201, "--seed", 1, "--out", "t.csv", "--engine", engine).err
    assert "Варианты с номера 201" in " ".join(pages_inside_margins(Path("t.pdf").read_bytes(), has_title=False))


def test_moodle_fields_hold_the_answers_with_absolute_tolerances(cli):
    save_csv(Path("t.csv"), [HEAD, [1, *ROW, "", "{1:NUMERICAL:=5} <b>"], [2, *ROW]])
    assert cli("moodle", "--table", "t.csv", "--out", "q.xml").code == 0
    first, _ = ElementTree.parse("q.xml").findall("question[@type='cloze']")
    text, picture = first.find("questiontext/text").text, first.find("questiontext/file")
    assert base64.b64decode(picture.text).startswith(b"\x89PNG") and f"@@PLUGINFILE@@/{picture.get('name')}" in text
    fields = re.findall(r"\{1:NUMERICAL:((?:~?=-?[\d.]+:[\d.]+)+)\}", text)
    assert len(fields) == text.count("{") == 18 and "<b>" not in text
    numbers = [[float(number) for number in re.findall(r"[\d.]+", field)] for field in fields]
    answers = PLAIN["answers"]
    assert numbers[1] == pytest.approx([answers["Q_A"], 0.03 * answers["Q_A"]], rel=1e-3)
    assert numbers[3] == pytest.approx([x * answers["eta_A"] for x in (1, 0.05, 100, 5)], rel=1e-3)
    assert numbers[12][::2] == pytest.approx([answers["N_A2"], answers["N_A2_shaft"]], rel=1e-3)
    assert numbers[17] == pytest.approx([answers["n_x"], 0.02 * answers["n_x"]], rel=1e-3)
    assert "<td>33,7</td>" in text


def test_moodle_asks_for_a_point_and_only_for_what_exists(cli):
    Path("t.yaml").write_text(variant_text(variant=1, m=5), encoding="utf-8")
    assert cli("moodle", "--table", "t.yaml", "--out", "q.xml").code == 0
    quiz = ElementTree.parse("q.xml")
    assert quiz.find("question/category/text").text == "Расчёт насосной установки"
    text = re.sub(r"<[^>]+>", "", quiz.find("question/questiontext/text").text)
    assert "точкой, а не запятой: 3.14" in text
    assert "A3" in text and "A1" not in text and "дросселем" not in text
