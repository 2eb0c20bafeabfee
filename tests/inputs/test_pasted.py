"""A row or a few, as the clipboard holds them after Word, Excel or a PDF viewer."""

from pathlib import Path

import pytest
from office import as_text, turned
from sheets import HEAD, ROWS, assert_reads, changed, read, wanted

UNITS = [name.partition(", ")[2] for name in HEAD]
SYMBOLS = [name.partition(", ")[0] for name in HEAD]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pasted(text):
    Path("pasted").write_bytes(text.encode())
    return Path("pasted")


def lines(rows, gap="\t", end="\r\n"):
    return "".join(gap.join(map(as_text, row)) + end for row in rows)


CLIPBOARDS = {
    "tabs": lambda rows: lines([HEAD, *rows]),
    "a tab after each row": lambda rows: lines([HEAD, *rows], end="\t\r\n"),
    "empty lines between": lambda rows: lines([HEAD, *rows], end="\r\n\r\n"),
    "an empty first column": lambda rows: lines(["", *row] for row in [HEAD, *rows]),
    "spaces": lambda rows: lines([HEAD, *rows], " "),
    "wide spaces": lambda rows: lines([HEAD, *rows], "    "),
    "no-break spaces": lambda rows: lines([HEAD, *rows], " ").replace(" ", "\xa0"),
    "a typed header over a copied row": lambda rows: lines([HEAD], " ") + lines(rows),
    "a copied header over a typed row": lambda rows: lines([HEAD]) + lines(rows, " "),
    "units under the names": lambda rows: lines([SYMBOLS, UNITS, *rows]),
    "Excel's cells of two lines": lambda rows: lines([[f'"{name}"'.replace(" ", "\n") for name in HEAD], *rows]),
    "Word's cells of two lines": lambda rows: lines([[name.replace(", ", ",\r\n") for name in HEAD], *rows]),
    "Word's names of two lines": lambda rows: lines([[name.replace(" ", "\r\n") for name in HEAD], *rows]),
    "one name of two lines": lambda rows: lines(changed(0, 1, "Тип\r\nнасоса", [HEAD, *rows])),
    "a cell to a line": lambda rows: lines([HEAD, *rows], "\r\n"),
    "across": lambda rows: lines(turned([HEAD, *rows])[0]),
    "across, with spaces": lambda rows: lines(turned([HEAD, *rows])[0], " "),
    "under its caption": lambda rows: "Таблица 1 – Исходные данные: варианты\n" + lines([HEAD, *rows]),
}


@pytest.mark.parametrize("rows", [ROWS[2:3], ROWS[:3]], ids=["one", "three"])
@pytest.mark.parametrize("clipboard", CLIPBOARDS)
def test_pasted_rows(clipboard, rows):
    assert_reads(pasted(CLIPBOARDS[clipboard](rows)), wanted(rows))


@pytest.mark.parametrize("clipboard", ["spaces", "a copied header over a typed row", "a cell to a line"])
def test_a_lost_cell_shifts_nothing(clipboard):
    reading = read(pasted(CLIPBOARDS[clipboard](changed(0, 4, "", ROWS[:2]))))
    assert reading.faults and "5" not in reading.values
    assert reading.values.get("6", wanted()["6"]) == wanted()["6"]


def test_a_row_with_no_header_is_refused():
    assert "не найдена таблица с заголовками" in read(pasted(lines(ROWS[2:3]))).faults
