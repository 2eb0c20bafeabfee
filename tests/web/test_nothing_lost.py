"""What a user sends is used, refused or told of, and survives the way from one page to the next."""

import mimetypes
import re

import pytest
from office import as_text, xlsx_of
from samples import ROOT, variant_text
from sheets import HEAD, ROWS, TABLE

from reportgen.jobs.journal import Journal
from reportgen.web.app import create_app
from reportgen.web.exchange import Site
from reportgen.web.guards import Hosts

OWN = "v.yaml", variant_text()
GUIDE = "t.csv", "\n".join(";".join(map(as_text, row)) for row in TABLE)
PAPER = "a.yaml", "variant: 12\nQ_A: 11"
ANALYTIC = "насос.yaml", (ROOT / "examples/analytic.yaml").read_text(encoding="utf-8")
LAB = "kind: lab2\nseries:\n  open: данные\\Опыт 1.xlsx\n  throttled: Опыт 2.xlsx"
READINGS = [["Q, м3/ч", "p1, МПа", "p2, МПа", "N, Вт"]]
READINGS += [[flow, 0.1, round(0.16 - 0.004 * flow**2, 3), 60 + 8 * flow] for flow in (0, 0.5, 1, 1.5, 2, 2.5, 3)]


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("rho: много", "rho"),
        ("rho, кг: 850", "rho"),
        ("rho: 850\nρ: 900", "rho"),
        ("roh: 850", "roh"),
        ("t: 200", "t"),
        ("flows: [0,10]", "flows"),
        ("l1: 30", "l1"),
    ],
)
def test_a_files_fault_is_not_mended_by_pressing_the_button_again(server, line, name):
    filled = server.post("/fill", file=("v.yaml", f"{variant_text()}\n{line}\ntitle: {{city: Город}}"))
    again = server.post("/report", filled.form.values)
    assert (filled.status, again.status, again.form.invalid) == (422, 422, {name})
    mended = server.post("/report", again.form.values, **{name: "30" if name == "l1" else ""})
    assert mended.status == 200 and mended.form.values["city"] == "Город"


@pytest.mark.parametrize(
    ("route", "sent", "words"),
    [
        ("/report", {"variant": 7, "guide": GUIDE}, "«t.csv» не использован"),
        ("/report", {"variant": 7, "file": "t.csv"}, "вместо файла пришёл текст"),
        ("/report", {"file": OWN, "l1": 99}, "а не из полей"),
        ("/report", {"file": ANALYTIC, "rho": 850}, "а не из полей"),
        ("/report", {"text": OWN[1], "rho": 850}, "а не из полей"),
        ("/report", {"file": OWN, "row": GUIDE[1]}, "и строка, и «v.yaml»"),
        ("/report", {"variant": 7, "extrapolate": "не надо"}, "да, нет"),
        ("/report", {"variant": 7, "student": "Иван".encode("cp1251").decode(errors="replace")}, "UTF-8"),
        ("/check", {"answers": [PAPER, PAPER]}, "несколько файлов"),
        ("/check", {"answers": PAPER, "H_A": 30}, "а не из полей"),
        ("/check", {"answers": PAPER, "rho": 850}, "не задано значение pump"),
    ],
)
def test_a_script_gets_no_file_that_passes_over_its_input(server, route, sent, words):
    reply = server.post(route, **sent, format="json")
    assert reply.status == 422 and words in reply.words


@pytest.mark.parametrize(
    ("route", "sent"),
    [
        ("/batch", {"file": GUIDE, "html": "true"}),
        ("/batch", {"variant": 3, "html": "true"}),
        ("/moodle", {"table": "t.csv"}),
        ("/gradebook", {"file": PAPER, "tables": GUIDE}),
    ],
)
def test_an_instructor_gets_no_samples_in_place_of_a_misnamed_table(server, route, sent):
    reply = server.post(route, **sent)
    assert reply.status == 422 and "table (файл)" in reply.words


def test_a_script_may_name_a_table_as_the_command_line_does_and_hears_of_notices(server):
    reply = server.post("/report", table=GUIDE, variant=7, format="json")
    assert reply.json["input"]["l3"] == 175
    noted = server.post("/report", table=("t.csv", f"{GUIDE[1]}\nИтого;1;2"), variant=7, format="json")
    assert int(noted.headers["Reportgen-Notices"]) == int(reply.headers.get("Reportgen-Notices", 0)) + 1


def test_another_number_after_a_guide_does_not_give_a_sample_unasked(server):
    filled = server.post("/fill", file=GUIDE, variant=7).form.values
    asked = server.post("/fill", filled, variant=8)
    assert asked.form.invalid == {"variant"} and "«t.csv»" in asked.words and asked.form.values["l3"] == "175"
    assert server.post("/fill", asked.form.values, file=GUIDE).form.values["l3"] == "140"
    assert "учебный пример" in server.post("/fill", asked.form.values).form.values["source"]


def test_new_data_leave_nothing_of_the_old_untold(server):
    filled = server.post("/fill", variant=12).form.values
    nameless = re.sub("variant:.*", "", OWN[1])
    reply = server.post("/fill", filled, rho=850, file=("v.yaml", nameless))
    assert "variant" not in reply.form.values and "убраны: rho = «850»" in reply.words


@pytest.mark.parametrize(
    "row",
    [
        "Вариант 7 2 22 80 40 50 175 40 0,2 8 90 кПа 135 кПа 10",
        "7,2,22,80,40,50,175,40,0.2,8,90,135,10",
        "| 7 | 2 | 22 | 80 | 40 | 50 | 175 | 40 | 0,2 | 8 | 90 | 135 | 10 |\r\n",
        "7\t2\t22\t\t40\t50\t175\t40\t0,2\t8\t90\t135\t10",
    ],
)
def test_a_bare_rows_values_keep_their_places(server, row):
    values = server.post("/fill", row=row).form.values
    assert [values[key] for key in ("pump", "l1", "l3", "m")] == ["2", "22", "175", "10"]


def test_a_bare_row_of_another_length_stays_in_its_field(server):
    reply = server.post("/fill", row="7 2 22 80")
    assert reply.form.invalid == {"row"} and "значений здесь 4" in reply.words
    assert reply.form.values["row"] == "7 2 22 80"
    assert server.post("/fill", row=f"{';'.join(HEAD)}\n{';'.join(map(as_text, ROWS[2]))}").status == 200


def test_a_text_that_is_edited_is_not_overruled_by_its_old_self(server):
    def text(number, student):
        return re.sub("variant:.*", "", OWN[1]) + f"\nvariant: {number}\ntitle: {{student: {student}}}"

    editor = server.post("/works", server.post("/report", text=text(7, "Первый"), page="works").form.values)
    result = server.post("/report", editor.form.values, text=text(8, "Второй"))
    assert result.status == 200 and "Второй" in result.words and "Первый" not in result.words


def test_a_faulty_file_opens_in_the_editor_at_its_line(server):
    reply = server.post("/report", file=("v.yaml", f"rho: много\n{OWN[1]}"), text="kind: lab1", page="works")
    assert reply.form.values["text"].startswith("rho: много") and "Строка 1: rho: много" in reply.words


def test_a_download_is_named_after_the_file(server):
    reply = server.post("/report", server.post("/report", file=("own.yaml", ANALYTIC[1])).form.values, format="json")
    assert 'filename="own.json"' in reply.headers["Content-Disposition"]


def test_a_labs_tables_may_come_one_by_one(server, tmp_path):
    def table(name, rows=READINGS):
        return name, xlsx_of(tmp_path / name, rows).read_bytes()

    reply = server.post("/fill", file=("lab.yaml", LAB))
    assert reply.status == 422 and reply.form.values["text"] == LAB
    reply = server.post("/report", reply.form.values, tables=table("Опыт 1.xlsx"))
    faulty = [*READINGS[:2], [0.5, "нет", 0.15, 64], *READINGS[3:]]
    reply = server.post("/report", reply.form.values, tables=table("Опыт 2.xlsx", faulty))
    assert "«нет»" in reply.words and "нет среди загруженных" not in reply.words
    reply = server.post("/report", reply.form.values, tables=[table("Опыт 2.xlsx"), table("Лишняя.xlsx")])
    assert reply.status == 200 and "«Лишняя.xlsx» не использован" in reply.words
    assert len(server.post("/report", reply.form.values, format="json").json["series"]) == 2


def test_a_line_of_a_table_is_not_looked_for_in_the_text(server):
    table = "Q, м3/ч;p1, МПа;p2, МПа;N, Вт\n0;0,1;0,16;60\n1;нет;0,15;68\n2;0,1;0,14;76"
    reply = server.post("/report", text="kind: lab1\nseries:\n  main: r.csv", tables=("r.csv", table))
    assert "r.csv, строка 3" in reply.words and b"data-line" not in reply.body


def test_the_script_is_served_as_one_whatever_the_system_calls_it():
    mimetypes.add_type("text/plain", ".js")
    client = create_app(Site(), type("Two", (), {"size": 2}), Hosts(), Journal()).test_client()
    with client.get("/static/form.js") as reply:
        assert reply.mimetype == "text/javascript"


def test_the_windows_starter_is_whole():
    script = (ROOT / "start.cmd").read_bytes().decode()
    assert script.startswith("@echo off\r\n") and script.count("\n") == script.count("\r\n")
    assert set(re.findall(r"goto (\w+)", script)) == set(re.findall(r"^:(\w+)", script, re.MULTILINE))
    assert "--editable" not in script
