import sys
from pathlib import Path

import pytest
from documents import assert_contents_are_right, pages_inside_margins
from samples import bundled

from reportgen.render import chromium
from reportgen.render.document import report
from reportgen.render.pdf import engines as pdf


@pytest.fixture(autouse=True)
def without_weasyprint(monkeypatch):
    monkeypatch.setitem(sys.modules, "weasyprint", None)
    monkeypatch.delenv(chromium.SETTING, raising=False)
    pdf._weasyprint.cache_clear()
    yield
    pdf._weasyprint.cache_clear()


@pytest.fixture
def no_browser(monkeypatch):
    monkeypatch.setattr(chromium, "_ON_MACOS", ())
    for name in ("PATH", *chromium._WINDOWS_ROOTS):
        monkeypatch.setenv(name, "absent")


def test_a_browser_prints_the_whole_report(cli, need):
    need(chromium.find_browser(), "Chromium")
    outcome = cli("report", 12)
    assert outcome.code == 0 and outcome.err.count("\n") == 1 and "напечатан браузером" in outcome.err
    data = Path("output/variant-12.pdf").read_bytes()
    pages = pages_inside_margins(data)
    assert all(f"Рисунок {number} –" in " ".join(pages) for number in range(1, 9))
    assert_contents_are_right(data, pages, report(bundled(12)).outline.headings)


def test_page_numbers_that_moved_are_left_out(monkeypatch):
    document, shifts = report(bundled(12)), iter((0, 1))
    monkeypatch.setattr(chromium, "_print", lambda _, html: html)
    monkeypatch.setattr(
        chromium, "_pages", lambda _: dict.fromkeys((h.anchor for h in document.outline.headings), next(shifts))
    )
    assert b"::after{content" not in chromium.to_pdf(document, "browser")


@pytest.mark.usefixtures("no_browser")
@pytest.mark.parametrize("command", [["report", 12], ["batch", 12, "--jobs", 1]])
def test_with_no_engine_the_other_formats_are_written(cli, command):
    outcome = cli(*command)
    assert outcome.code == 3 and outcome.err.count("PDF не записан") == 1 and chromium.SETTING in outcome.err
    assert Path("output/variant-12.html").exists() and not list(Path("output").glob("*.pdf"))


@pytest.mark.usefixtures("no_browser")
def test_edge_is_found_in_its_folder_and_its_failure_is_told(cli, tmp_path, monkeypatch):
    edge = tmp_path / "Microsoft/Edge/Application/msedge.exe"
    edge.parent.mkdir(parents=True)
    edge.touch(mode=0o755)
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    outcome = cli("report", 12)
    assert outcome.code == 3 and f"{edge} не смог" in outcome.err
    monkeypatch.setenv(chromium.SETTING, "mistyped")
    assert "«mistyped»" in cli("report", 12).err
