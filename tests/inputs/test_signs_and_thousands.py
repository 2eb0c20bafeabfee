"""«1,200» is never read a thousand times off, and a missing minus costs one row."""

from pathlib import Path

import pytest
from office import docx_of, save_csv, xlsx_of
from samples import variant_text
from sheets import HEAD, ROWS, TABLE, assert_reads, changed, read, wanted

import reportgen


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def typed(mark, length):
    """The table with this decimal mark, and this text for l3 of variant 7."""
    return changed(3, 6, length, [HEAD, *([str(value).replace(".", mark) for value in row] for row in ROWS)])


@pytest.mark.parametrize(("save", "name"), [(save_csv, "t.csv"), (docx_of, "t.docx"), (xlsx_of, "t.xlsx")])
@pytest.mark.parametrize(("mark", "other"), [".,", ",."])
def test_three_digits_after_a_mark_go_by_the_files_other_numbers(save, name, mark, other):
    assert_reads(save(Path(name), typed(mark, f"1{mark}200")), wanted(only="7", l3=1.2))
    reading = read(save(Path(name), typed(mark, f"1{other}200")))
    assert list(reading.values) == ["5", "6", "8"] and f"«1200» или «1{other}2»" in reading.faults


@pytest.mark.parametrize(
    ("text", "value"), [("1,200.5", 1200.5), ("0,200", 0.2), ("1,2005", 1.2005), ("175,125", 175.125)]
)
def test_what_has_one_plausible_reading_is_read(text, value):
    assert_reads(save_csv(Path("t.csv"), typed(".", text)), wanted(only="7", l3=value))


def test_a_row_with_no_fractions_goes_by_the_other_rows():
    assert read(save_csv(Path("t.csv"), changed(3, 8, 1, typed(",", "1,200")))).values["7"]["l3"] == 1.2
    assert "«1,200»" in read(save_csv(Path("t.csv"), changed(3, 8, 1, typed(".", "1,200")))).faults


def test_a_spreadsheets_own_number_is_sure_and_settles_no_text():
    assert_reads(xlsx_of(Path("t.xlsx"), changed(3, 6, 1.234)), wanted(only="7", l3=1.234))
    assert "«1234» или «1,2340»" in read(xlsx_of(Path("t.xlsx"), changed(3, 6, "1,234"))).faults


def test_in_a_note_and_in_yaml():
    assert "тысячи" in read(save_csv(Path("t.csv"), [*TABLE, ["n = 1,450 об/мин"]])).faults
    Path("v.yaml").write_text(variant_text(delta="0.2", l3="1,200 м"), encoding="utf-8")
    assert "тысячи" in read(Path("v.yaml")).faults


@pytest.mark.parametrize(
    ("head", "key", "text", "value"),
    [
        ("25.3", "N_A", "3,045", None),
        ("25,3", "N_A", "3.045", None),
        ("25,3", "N_A", "3,045", 3.045),
        ("25", "N_A", "3,045", 3.045),
        ("25", "N_A", "3,045 Вт", None),
        ("25", "n_x", "1,180", None),
        ("25,3", "n_x", "1.180", None),
    ],
)
def test_an_answer_goes_by_its_students_own_numbers(cli, head, key, text, value):
    save_csv(
        Path("a.csv"), [["ФИО", "Вариант", "H_A", key], ["Студент А", 12, head, text], ["Студент Б", 12, "25.5", 3]]
    )
    outcome = cli("check", "a.csv", "--json")
    assert outcome.json[0]["verdicts"].get(key, {}).get("given") == value
    assert ("тысячи" in outcome.err) == (value is None)


@pytest.mark.parametrize("series", ["t.csv", "{Q: [0; 7.5], p1: [0; 0 кПа], p2: [90; 80 кПа], N: [0.9; 1,200 кВт]}"])
def test_a_labs_reading(series):
    rows = [["Q", "p1, кПа", "p2, кПа", "N, кВт"], [0, 0, 90, "0.9"], ["7.5", 0, 80, "1,200"]]
    save_csv(Path("t.csv"), rows)
    Path("lab.yaml").write_text(f"kind: lab1\nseries:\n  main: {series}\n", encoding="utf-8")
    with pytest.raises(reportgen.InputError, match=r"«1,200.*тысячи"):
        reportgen.load("lab.yaml")


def test_a_row_whose_m_lacks_its_minus_stops_no_other():
    rows = [HEAD, *([*row[:-1], row[-1] if row[0] == 7 else -row[-1]] for row in ROWS)]
    reading = read(save_csv(Path("t.csv"), rows))
    assert reading.values == wanted([*ROWS[:2], ROWS[3]])
    assert "строка 4" in reading.faults and "поставьте минус и здесь: «-10»" in reading.faults
