"""The form gives what the command line gives, and loses nothing on the way."""

import html
import io
import re
import zipfile
from pathlib import Path

import pytest
from office import save_xlsx
from samples import PLAIN, ROOT, SOLVABLE, bundled, variant_text
from serving import serving

UNITS = {"P1": " кПа", "P2": " кПа"}
HEAD = "Вариант;Насос;l1;d1;l2;d2;l3;d3;Δ;Hг;P1, МПа;P2, МПа;m"
ROWS = "7;2;20;80;60;50;120;25;0,2;8;0,1;0,15;15", "8;2;20;80;90;50;120;32;0,2;6;0,1;0,15;20"
TABLE = "\n".join([HEAD, *ROWS])


def typed(values=PLAIN["input"], **changes):
    texts = {key: f"{value:+}" if key == "m" else f"{value}{UNITS.get(key, '')}" for key, value in values.items()}
    return texts | changes


def answers(reply):
    return reply.json["answers"]


def test_typed_values_give_the_reference_answers(server):
    for case in [case for case in SOLVABLE if not isinstance(case["input"]["pump"], dict)][:8]:
        found = answers(server.post("/report", typed(case["input"]), format="json"))
        assert found["Q_A"] == pytest.approx(case["answers"]["Q_A"], rel=1e-3)


def test_a_number_alone_and_with_a_further_key(server):
    assert server.post("/report", variant=12, format="json").json == bundled(12).to_json()
    lighter = server.post("/report", variant=12, rho="850", format="json").json
    assert lighter["answers"]["H_p"] == pytest.approx((225 - 120) * 1000 / 850 / 9.81)


ODD_VARIANTS = [
    {"P1": "20 кПа (вак.)", "P2": "0,025 МПа (изб.)"},
    {"P1": "0,1 МПа (абс.)", "P2": "0,45 ат (изб.)"},
    {"m": "+10 %", "extrapolate": "да"},
    {"m": "увеличить на 2,5 %"},
    {"m": "0,5 %", "l1": "0,05 м", "d1": "0,08 м"},
    {"m": "10", "direction": "увеличение", "Hg": "-2,5 м"},
    {"nu": "12 сСт", "rho": "0,88 г/см3", "friction": "по зонам", "Pv": "500 Па", "eta_motor": "90 %"},
    {"t": "60 °C", "bends2": "5", "zeta": "0,5", "n": "1450", "flows": "[7.2, 14.4 м3/ч]", "pressure": "абс."},
    {
        "pump": "{'Q, м3/ч': [0, 10, 20, 36], H: ['34,5', 33, 30, 19], eta: [0, 50, 64, 58]}",
        "valve": "{Q: [0, 10], H: [15, 40]}",
    },
    {"source": "'[а]: \"б\" # в'"},
]


@pytest.mark.parametrize("changes", ODD_VARIANTS, ids=lambda changes: "-".join(changes))
def test_the_filled_fields_the_link_and_the_file_all_give_the_files_answers(server, cli, changes):
    lines = [line for line in variant_text().splitlines() if line.partition(":")[0] not in changes]
    text = "\n".join([*lines, *(f"{key}: {value}" for key, value in changes.items())])
    Path("v.yaml").write_text(text, encoding="utf-8")
    (wanted,) = cli("solve", "v.yaml", "--json").json

    filled = server.post("/fill", file=("v.yaml", text))
    assert filled.status == 200 and "kept" not in filled.form.values
    result = server.post("/report", filled.form.values, student="Образец")
    link = html.unescape(re.search(r'href="(/report[^"]*)"', result.body.decode())[1])
    Path("again.yaml").write_bytes(server.post("/report", result.form.values, format="yaml").body)
    for again in (server.get(f"{link}&format=json").json, *cli("solve", "again.yaml", "--json").json):
        assert again["answers"] == pytest.approx(wanted["answers"])
        assert again["input"] == wanted["input"]
    assert "student" not in link and "Образец" in Path("again.yaml").read_text(encoding="utf-8")


def test_faults_are_those_of_the_command_line_each_at_its_field(server, cli):
    sent = typed(l1="много", d2="0,05", P1="0,09", Hg="", l4="3", student="С" * 400, city="Город")
    reply = server.post("/report", sent)
    assert reply.status == 422 and reply.form.invalid == {"l1", "d2", "P1", "Hg", "l4", "student"}
    assert reply.form.values.to_dict().items() >= {(key, text) for key, text in sent.items() if text}
    Path("v.yaml").write_text("".join(f"{key}: {sent[key]}\n" for key in typed()), encoding="utf-8")
    faults = [line.partition(": ")[2] for line in cli("solve", "v.yaml").err.splitlines()]
    assert len(faults) == 4 and all(" ".join(fault.split()) in reply.words for fault in faults)


def test_a_table_asks_for_a_number_and_is_not_sent_twice(server, tmp_path):
    save_xlsx(tmp_path / "t.xlsx", [line.split(";") for line in TABLE.splitlines()])
    asked = server.post("/fill", file=("Таблица.xlsx", (tmp_path / "t.xlsx").read_bytes()))
    assert asked.status == 422 and asked.form.invalid == {"variant"} and "7–8" in asked.words
    values = server.post("/fill", asked.form.values, variant=8).form.values
    assert (values["l2"], values["P2"], values["P2_unit"], values["variant"]) == ("90", "150", "кПа", "8")


def test_a_number_changed_over_filled_fields_is_not_passed_over(server):
    values = server.post("/fill", variant=12).form.values
    assert answers(server.post("/report", values, variant=13, format="json")) == bundled(13).answers
    assert "были взяты из варианта 12" in server.post("/report", values, variant=13, l1=20).words


def test_a_row_with_no_header_is_not_given_a_unit(server):
    reply = server.post("/fill", row=ROWS[0].replace(";", "\t"), P1_unit="кПа", P2_unit="кПа")
    assert reply.status == 422 and reply.form.invalid == {"P1", "P2"} and "по порядку" in reply.words
    assert "P1_unit" not in reply.form.values
    chosen = server.post("/report", reply.form.values, P1_unit="МПа", P2_unit="МПа", format="json")
    assert answers(chosen) == answers(server.post("/report", row=TABLE, variant=7, format="json"))


def test_an_unreadable_cell_leaves_its_field_empty_and_fills_the_rest(server):
    reply = server.post("/fill", row=f"{HEAD}\n{ROWS[0].replace(';60;', ';6О м?;')}")
    assert reply.form.invalid == {"l2"} and "l2" not in reply.form.values and reply.form.values["l3"] == "120"


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/**/*.yaml")), ids=lambda path: path.stem)
def test_every_example_is_solved_as_by_the_command_line(server, cli, path):
    wanted = cli("solve", path, "--json").json
    tables = [(table.name, table.read_bytes()) for table in path.parent.glob("*.csv")]
    result = server.post("/report", file=(path.name, path.read_bytes()), tables=tables)
    assert result.status == (200 if wanted else 422)
    if wanted:
        again = server.post("/report", result.form.values, format="json")
        assert answers(again) == pytest.approx(wanted[0]["answers"])


def test_a_check_is_that_of_the_command_line(server, cli):
    Path("a.yaml").write_text("variant: 12\nQ_A: 11,2\nN_A: 5130\ntable1: [{Q: 5, Re: 50000}]", encoding="utf-8")
    (wanted,) = cli("check", "a.yaml", "--json").json
    cells = {"table1-1-Q": "5", "table1-1-Re": "50000"}
    assert server.post("/check", cells, variant=12, Q_A="11,2", N_A="5130", format="json").json == wanted
    assert server.post("/check", answers=("a.yaml", Path("a.yaml").read_bytes()), format="json").json == wanted
    assert server.post("/check", typed(l1="?"), Q_A="нет").form.invalid == {"l1", "Q_A"}


def test_a_batch_tells_of_the_row_that_failed(server):
    table = f"{TABLE}\n../9;2;20;80;60;50;120;25;0,2;8;0,1;0,15;15\n10;2;20;80;?;50;120;25;0,2;8;0,1;0,15;15"
    reply = server.post("/batch", table=("t.csv", table), html="true", ticket="1-2")
    with zipfile.ZipFile(io.BytesIO(reply.body)) as archive:
        assert not [name for name in archive.namelist() if "/" in name]
        assert {"key.xlsx", "key.pdf", "variant-7.html", "variant-8.html"} < set(archive.namelist())
        assert "t.csv" in archive.read("сообщения.txt").decode() and "l2" in archive.read("сообщения.txt").decode()
    assert server.get("/progress/1-2").json.items() >= {"done": 3, "asked": 4, "ended": 1}.items()


def test_the_servers_own_table_and_title(tmp_path):
    (tmp_path / "t.csv").write_text(TABLE.replace("P1, МПа;P2, МПа", "P1 (изб.), МПа;P2 (абс.), МПа"), encoding="utf-8")
    (tmp_path / "title.yaml").write_text("department: Образцовая", encoding="utf-8")
    with serving("--table", tmp_path / "t.csv", "--title", tmp_path / "title.yaml") as server:
        assert answers(server.post("/report", variant=8, format="json"))["H_p"] == pytest.approx(-51_325 / 998 / 9.81)
        assert "Образцовая" in server.post("/report", variant=7).words
        refused = server.post("/report", variant=12)
        assert refused.status == 422 and str(tmp_path) not in refused.words
