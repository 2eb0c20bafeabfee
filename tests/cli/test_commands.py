import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from samples import PLAIN, variant_text

import reportgen


def launch(*arguments, **environment):
    command = [sys.executable, "-m", "reportgen", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False)


def test_report_is_quiet_and_gives_the_same_bytes_every_time(tmp_path, engine):
    for folder, seed in (("a", "1"), ("b", "2")):
        # The first run fills the cache, and the second reads it.
        setting = {"PYTHONHASHSEED": seed, "PYTHONUTF8": "1", "XDG_CACHE_HOME": str(tmp_path / "cache")}
        done = launch("report", 12, "--engine", engine, "--out", tmp_path / folder, **setting)
        assert (done.returncode, done.stderr) == (0, b"")
        assert "Q_A = " in done.stdout.decode() and "Расход уменьшается на" in done.stdout.decode()
        assert str(tmp_path / folder / "variant-12.pdf") in done.stdout.decode()
    assert sorted(path.name for path in (tmp_path / "a").iterdir()) == ["variant-12.html", "variant-12.pdf"]
    for path in (tmp_path / "a").iterdir():
        assert path.read_bytes() == (tmp_path / "b" / path.name).read_bytes()


def test_solve_prints_a_line_of_json_for_each_variant(cli):
    Path("мой.yaml").write_text(variant_text(), encoding="utf-8")
    first, second = cli("solve", "мой.yaml", 12, "--json").json
    assert list(first) == ["schema", "kind", "variant", "input", "answers", "tables", "warnings", "notices"]
    assert (first["schema"], first["kind"], first["variant"], second["variant"]) == (1, "coursework", "мой", "12")
    assert first["answers"] == pytest.approx(PLAIN["answers"], rel=5e-4)
    assert first["tables"]["table1"][0] == {"Q": 0, "Re": 0, "lambda": None, "hW": 0}
    assert [row["Q"] for row in first["tables"]["table2"]] == [0, 1.6, 3.2, 4.8, 6.4, 8]


@pytest.mark.parametrize(("changes", "words"), [({"d2": None}, "d2"), ({"l1": -3}, "строка 2"), ({"Hg": 90}, "слаб")])
def test_a_bad_variant_leaves_no_output(cli, changes, words):
    Path("bad.yaml").write_text(variant_text(**changes), encoding="utf-8")
    outcome = cli("report", "bad.yaml")
    assert (outcome.code, outcome.out) == (2, "")
    assert "bad.yaml" in outcome.err and words in outcome.err
    assert not Path("output").exists()


def test_the_blank_once_filled_gives_a_report(cli):
    assert cli("new", "coursework").code == 0
    path = Path("coursework.yaml")
    assert cli("solve", path).err.count("не задано значение") == 12
    text = path.read_text(encoding="utf-8-sig")
    for line in variant_text().splitlines():
        text = text.replace(f"\n{line.split()[0]}", f"\n{line}", 1)
    path.write_text(text, encoding="utf-8")
    assert cli("report", path, "--format", "json").code == 0
    written = json.loads(Path("output/coursework.json").read_text(encoding="utf-8"))
    assert written["answers"] == pytest.approx(PLAIN["answers"], rel=5e-4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["report", "31"], "1–30"),
        (["report"], "Не указано"),
        (["report", "1", "--format", "rtf"], "Допустимы"),
        (["report", "1", "--tabel", "x"], "--table"),
        (["repotr"], "Укажите одну из команд"),
        (["report", "1", "--engine", "edge"], "Допустимы: weasyprint, typst"),
        (["new", "lab9"], "Допустимы"),
    ],
)
def test_a_wrong_command_is_explained_in_russian(cli, arguments, words):
    outcome = cli(*arguments)
    assert outcome.code == 2 and words in outcome.err


def test_the_three_python_functions(tmp_path):
    result = reportgen.solve(reportgen.load(12))
    assert reportgen.write(result, tmp_path / "r.html").read_text(encoding="utf-8").startswith("<!DOCTYPE html>")
    with pytest.raises(reportgen.InputError):
        reportgen.load(tmp_path / "absent.yaml")


@pytest.mark.parametrize("arguments", [["--help"], ["solve", "12"]])
def test_quick_commands_load_no_heavy_library(arguments):
    imported = launch(*arguments, PYTHONPROFILEIMPORTTIME="1").stderr.decode()
    assert "click" in imported
    assert not [name for name in ("matplotlib", "weasyprint", "scipy", "numpy", "openpyxl", "docx") if name in imported]


@pytest.mark.parametrize("code", [errno.EPIPE, errno.EINVAL], ids=["elsewhere", "on Windows"])
@pytest.mark.parametrize("arguments", [["solve"], ["solve", "absent.yaml"], ["report", "12", "--format", "json"]])
def test_a_closed_pipe_ends_the_command_quietly(cli, monkeypatch, code, arguments):
    class Closed(io.StringIO):
        def write(self, _=""):
            raise OSError(code, os.strerror(code))

        flush = write

    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", Closed())
        outcome = cli(*arguments)
    assert (outcome.code, outcome.err) == (0, "")


def test_a_reader_that_leaves_early_sees_no_traceback():
    command = [sys.executable, "-m", "reportgen", "solve", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
