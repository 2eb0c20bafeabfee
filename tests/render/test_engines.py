"""Which engine prints, and what Typst may touch."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
import typst
from pypdf import PdfReader
from samples import bundled

import reportgen
from reportgen.render.pdf import engines
from reportgen.render.pdf.typst_engine import compile_alone


def printer(path):
    about = PdfReader(io.BytesIO(Path(path).read_bytes())).metadata
    return (about.producer or about.creator).split()[0]


@pytest.fixture
def bare_machine(tmp_path):
    """Run a command line where WeasyPrint fails as it does without Pango, and no other program can be found."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site/weasyprint.py").write_text("print('advice in English')\nraise OSError('no libgobject')\n")
    setting = {"PYTHONPATH": str(tmp_path / "site"), "PATH": "", "REPORTGEN_BROWSER": "absent", "PYTHONUTF8": "1"}

    def launch(*arguments):
        command = [sys.executable, "-m", "reportgen", *arguments]
        return subprocess.run(command, cwd=tmp_path, env=os.environ | setting, capture_output=True, encoding="utf-8")

    return launch


@pytest.mark.parametrize(
    ("arguments", "pdfs"),
    [
        ("report 12", ["output/variant-12.pdf"]),
        ("batch 1 2 --jobs 2", ["output/variant-1.pdf", "output/variant-2.pdf", "output/key.pdf"]),
        ("generate --count 2 --out t.csv", ["t.pdf"]),
        ("check a.yaml --out o", ["o/check-a.pdf"]),
    ],
)
def test_without_pango_every_command_prints_with_no_warning(bare_machine, tmp_path, arguments, pdfs):
    (tmp_path / "a.yaml").write_text("variant: 12\nQ_A: 11,2\n")
    done = bare_machine(*arguments.split())
    assert done.returncode == 0 and "English" not in done.stdout
    assert done.stderr in ("", "Запись\nГотовы 2 отчёта из 2.\n")
    assert [printer(tmp_path / path) for path in pdfs] == ["Typst"] * len(pdfs)


def test_a_named_engine_that_cannot_load_holds_up_only_the_pdf(bare_machine, tmp_path):
    done = bare_machine("report", "12", "--engine", "weasyprint")
    assert done.returncode == 3 and "Pango" in done.stderr and "--engine" in done.stderr
    assert [path.name for path in (tmp_path / "output").iterdir()] == ["variant-12.html"]


def test_weasyprint_is_the_default_and_typst_can_be_named(weasy, tmp_path):
    assert printer(reportgen.write(bundled(12), tmp_path / "a.pdf")) == "WeasyPrint"
    assert printer(reportgen.write(bundled(12), tmp_path / "b.pdf", engine="typst")) == "Typst"
    with pytest.raises(reportgen.InputError, match="Допустимы"):
        reportgen.write(bundled(12), tmp_path / "c.pdf", engine="edge")


@pytest.mark.parametrize("date", [None, "86400"])
def test_writing_leaves_the_environment_as_it_was(weasy, tmp_path, monkeypatch, date):
    monkeypatch.delenv("SOURCE_DATE_EPOCH", raising=False)
    if date:
        monkeypatch.setenv("SOURCE_DATE_EPOCH", date)
    first, second = (reportgen.write(bundled(12), tmp_path / name).read_bytes() for name in ("a.pdf", "b.pdf"))
    assert os.environ.get("SOURCE_DATE_EPOCH") == date and first == second


def test_typst_prints_where_weasyprints_internals_fail(weasy, cli, monkeypatch):
    monkeypatch.setattr("reportgen.render.pdf.painted.draw_first_line", None)
    outcome = cli("report", 12)
    assert (outcome.code, outcome.err, printer("output/variant-12.pdf")) == (0, "", "Typst")
    outcome = cli("report", 12, "--engine", "weasyprint", "--out", "named")
    assert outcome.code == 3 and "WeasyPrint не смог" in outcome.err


@pytest.mark.parametrize("command", [["report", 12], ["batch", 12, "--jobs", 1]])
def test_with_no_engine_the_other_formats_are_written(cli, monkeypatch, command):
    monkeypatch.setattr(engines, "load", lambda _: None)
    outcome = cli(*command)
    assert outcome.code == 3 and outcome.err.count("PDF не записан") == 1
    assert Path("output/variant-12.html").exists() and not list(Path("output").glob("*.pdf"))


def test_typst_has_no_file_to_read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("x").write_text("mine")
    for path in ("x", "/x", f"../{tmp_path.name}/x", (tmp_path / "x").as_posix()):
        with pytest.raises(typst.TypstError):
            compile_alone(f'#read("{path}")', {})


_MEGABYTES_AFTER_EACH = """
import gc, psutil, reportgen
from reportgen.render.document.rendering import report
from reportgen.render.pdf.typst_engine import heading_pages

for number in range(1, 13):
    heading_pages(report(reportgen.solve(reportgen.load(number))))
    gc.collect()
    print(psutil.Process().memory_info().rss / 2**20)
"""


def test_typst_keeps_no_layout_for_ever():
    """Each Word file is laid out for the page numbers of its contents, and a layout that is kept takes over 20 MB."""
    done = subprocess.run([sys.executable, "-c", _MEGABYTES_AFTER_EACH], capture_output=True, check=True)
    megabytes = list(map(float, done.stdout.split()))
    assert megabytes[-1] - megabytes[3] < 60
