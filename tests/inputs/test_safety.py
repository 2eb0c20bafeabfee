import contextlib
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from documents import text_of, tree
from hypothesis import given, settings
from hypothesis import strategies as st
from office import SAVERS, save_csv, zip_ods
from samples import PLAIN, solved, variant_text

import reportgen
from reportgen.render.document.rendering import report
from reportgen.works.loading import Sources

HEAD = ["variant", *(f"{key}, кПа" if key[0] == "P" else key for key in PLAIN["input"])]
ROW = list(PLAIN["input"].values())
NASTY = "<b>{{ 7*7 }}</b> $x_1$ & ~ \\ ^{2}"


def zip_bomb(path):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", b" " * (51 * 2**20))


def repeated_cells(path):
    cell = '<table:table-cell table:number-columns-repeated="16000"><text:p>1</text:p></table:table-cell>'
    zip_ods(path, f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>')


def entities(path):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", '<!DOCTYPE a [<!ENTITY b "text">]><a>&b;</a>')


def aliases(path):
    lines = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}' if n else 'x'] * 9)}]" for n in range(12)]
    path.write_text("\n".join(lines))


@pytest.mark.parametrize(
    ("name", "make", "words"),
    [
        ("t.csv", lambda path: path.write_bytes(b"1" * (10 * 2**20 + 1)), "больше 10 МБ"),
        ("t.xlsx", zip_bomb, "больше 50 МБ"),
        ("t.ods", repeated_cells, "10 000 вариантов"),
        ("t.ods", entities, "повреждён"),
        ("t.csv", lambda path: save_csv(path, [HEAD, *([n, *ROW] for n in range(10_001))]), "10 000 вариантов"),
        ("t.yaml", lambda path: path.write_text("a: " + "[" * 5000), "24 уровней"),
        ("t.yaml", aliases, "размножают"),
        ("t.yaml", lambda path: path.write_bytes(b""), "пуст"),
        ("t.yaml", lambda path: path.write_bytes(bytes(range(256))), "не текст"),
        ("t.yaml", Path.mkdir, "папка"),
        ("t.yaml", lambda path: None, "такого файла нет"),
        ("t.pdf", lambda path: path.write_bytes(b"%PDF-1.7"), "Скопируйте таблицу"),
        ("t.xlsx", lambda path: path.write_bytes(b"PK\x03\x04 cut short"), "повреждён"),
    ],
)
def test_limits_and_files_that_are_not_tables(cli, name, make, words):
    make(Path(name))
    outcome = cli("solve", name)
    assert outcome.code == 2 and outcome.err.startswith(name) and words in outcome.err


@pytest.fixture(scope="module")
def seeds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("seeds")
    tables = [
        save(folder / f"t.{suffix}", [HEAD, [1, *ROW], [2, *ROW]]).read_bytes() for suffix, save in SAVERS.items()
    ]
    return folder, [b"", variant_text().encode(), tables[0].replace(b";", b" "), *tables]


PIECES = st.binary(max_size=12) | st.sampled_from([*';,"\n\t :[]{}-*&!#=0', "м", "1e308", "m", "вариант"]).map(
    str.encode
)


@settings(max_examples=400)
@given(st.integers(0, 7), st.lists(st.tuples(st.floats(0, 1), st.integers(0, 6), PIECES), max_size=6), st.booleans())
def test_any_bytes_give_a_result_or_a_message(seeds, seed, edits, as_yaml):
    folder, data = seeds[0], seeds[1][seed]
    for share, length, piece in edits:
        data = data[: int(share * len(data))] + piece + data[int(share * len(data)) + length :]
    path = folder / ("any.yaml" if as_yaml else "any.csv")
    path.write_bytes(data)
    with contextlib.suppress(reportgen.ReportError):
        for entry in Sources().find(path):
            assert reportgen.solve(entry.task()).answers["Q_A"] > 0


def test_users_text_stays_text():
    names = ["university", "work", "topic", "subject", "student", "group", "teacher", "city", "year"]
    document = report(solved(source=f"'{NASTY}'", title=dict.fromkeys(names, NASTY)))
    assert text_of(tree(document)).count(NASTY) == len(names) + 1
    assert "<title>&lt;b&gt;{{ 7*7 }}" in document.page()


def test_the_title_file_fills_the_gaps_of_the_variants_own(cli):
    assert cli("new", "title").code == 0
    text = Path("title.yaml").read_text(encoding="utf-8-sig")
    text = text.replace("\ncity:", "\ncity: Витебск").replace("\ngroup:", "\ngroup: общая")
    Path("title.yaml").write_text(text, encoding="utf-8")
    Path("v.yaml").write_text(variant_text(title={"group": "012"}), encoding="utf-8")
    assert cli("report", "v.yaml", "--title", "title.yaml", "--format", "html").code == 0
    html = Path("output/v.html").read_text(encoding="utf-8")
    assert "<p>Витебск," in html and "Группа 012" in html


def test_weasyprint_gets_only_the_packages_files(tmp_path, weasy):
    (tmp_path / "STIXGeneral.ttf").write_text("mine")
    assert b"glyf" in weasy.OwnFiles().fetch("file:///reportgen/STIXGeneral.ttf").read()
    for address in ((tmp_path / "STIXGeneral.ttf").as_uri(), "file:///reportgen/../STIXGeneral.ttf"):
        with pytest.raises(ValueError, match="not one of"):
            weasy.OwnFiles().fetch(address)


def test_a_variants_name_cannot_leave_the_folder(cli, tmp_path):
    save_csv(Path("t.csv"), [HEAD, ["../../x", *ROW], [2, *ROW]])
    assert cli("report", "../../x", "--table", "t.csv", "--format", "json", "--out", "a/b").code == 0
    assert [path.as_posix() for path in Path().rglob("*.json")] == ["a/b/variant-x.json"]


def test_a_locked_file_leaves_the_earlier_report_whole(cli, monkeypatch):
    Path("output").mkdir()
    for name in ("variant-1.json", "variant-1.html"):
        Path("output", name).write_text("earlier")
    real = Path.open

    def locked(path, mode="r", *arguments, **options):
        if path.suffix == ".html" and mode == "ab":
            raise PermissionError(13, "in use")
        return real(path, mode, *arguments, **options)

    monkeypatch.setattr(Path, "open", locked)
    outcome = cli("report", 1, "--format", "json,html")
    assert outcome.code == 3 and "открыт в другой программе" in outcome.err
    assert [path.read_text() for path in Path("output").iterdir()] == ["earlier"] * 2


def test_an_output_never_replaces_its_input(cli):
    before = SAVERS["docx"](Path("v.docx"), [HEAD, [1, *ROW]]).read_bytes()
    save_csv(Path("key.csv"), [HEAD, [1, *ROW]])
    for command in (["report", "v.docx", "--format", "docx"], ["batch", "--table", "key.csv"]):
        outcome = cli(*command, "--out", ".")
        assert outcome.code == 2 and "затёр бы" in outcome.err
    assert Path("v.docx").read_bytes() == before


def test_new_never_overwrites(cli):
    Path("table.xlsx").write_text("mine")
    assert cli("new", "table").code == 2
    assert Path("table.xlsx").read_text() == "mine"


def test_a_cp866_console():
    command = [sys.executable, "-m", "reportgen", "solve", "12"]
    done = subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp866"}, check=True)
    assert "Рабочая точка" in done.stdout.decode("cp866") and "eta_A" in done.stdout.decode("cp866")
