"""The water's temperature, whose letter is also that of time, and which handbooks state of other things."""

from pathlib import Path

import pytest
from office import docx_of, turned
from sheets import HEAD, ROWS, TABLE, assert_reads, read, wanted

import reportgen

GUIDE = ["Здесь описана работа насоса на сеть."] * 12
WATER = [
    ["t, °C", "ρ, кг/м³", "ν, мм²/с"],
    [10, 999.7, 1.31],
    [30, 995.7, 0.8],
    [50, 988, 0.55],
    [70, 977.8, 0.41],
]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def in_word(*blocks):
    return docx_of(Path("t.docx"), *blocks)


def with_column(name, value):
    return [[*HEAD, name], *([*row, value] for row in ROWS)]


def by_variants(*names):
    return [["Вариант", *names], *([row[0], *[60] * len(names)] for row in ROWS)]


@pytest.mark.parametrize("name", ["t", "t, °C", "t, °С", "t, С", "T, 0С", "t°", "t, ℃", "Температура воды, град."])
def test_a_column_of_temperatures(name):
    assert_reads(in_word(with_column(name, 60)), wanted(t=60))
    assert_reads(in_word(TABLE, by_variants(name)), wanted(t=60), told="взято: t")


@pytest.mark.parametrize("name", ["T, ч", "t, с", "t, c", "t (мин)", "t, мм", "Время t, с"])
def test_the_same_letter_with_another_unit_is_another_quantity(name):
    assert_reads(in_word(with_column(name, 60)), told="60")
    assert_reads(in_word(TABLE, by_variants(name)), told="60")


@pytest.mark.parametrize(
    "other",
    [
        by_variants("V", "t"),
        [["Вариант", "t"], [None, "с"], *by_variants("t")[1:]],
        [["Вариант", "Время"], [None, "t"], *by_variants("t")[1:]],
    ],
)
def test_a_bare_letter_of_another_table(other):
    assert_reads(in_word(TABLE, other), told="60")


def test_a_raised_zero_is_a_degree_and_no_power():
    assert_reads(in_word(with_column("t", "10⁰С")), wanted(t=10))


def test_kelvins_are_refused():
    assert "°C" in read(in_word(with_column("Температура, К", 333))).faults


@pytest.mark.parametrize("table", [WATER, turned(WATER)[0]], ids=["down", "across"])
def test_a_handbook_table_with_a_row_for_each_variant_is_not_theirs(table):
    assert_reads(in_word(TABLE, table), told="999,7")


@pytest.mark.parametrize(
    ("note", "changes"),
    [
        ("Насос подаёт воду при температуре 60 °C.", {"t": 60}),
        ("Температура воды 60°С.", {"t": 60}),
        ("Жидкость – вода при 60 °С.", {"t": 60}),
        ("t = 60.", {"t": 60}),
        ("Температура воды t = 10⁰С.", {"t": 10}),
        ("Плотность и вязкость принять при температуре 60 °C.", {"t": 60}),
        ("Плотность воды при температуре 4 °C равна 1000 кг/м³.", {"rho": 1000}),
        ("Керосин при температуре 50 °C, ρ = 850 кг/м³.", {"rho": 850}),
        ("ρ = 850 кг/м³ при t = 50 °C.", {"rho": 850}),
    ],
)
def test_a_note_with_a_temperature(note, changes):
    assert_reads(in_word(TABLE, note), wanted(**changes), told="учтено для всех")


def test_a_notice_says_which_of_a_notes_numbers_was_taken():
    assert "вариантов: rho = 850 кг/м³." in read(in_word(TABLE, "ρ = 850 кг/м³ при t = 50 °C.")).notices


@pytest.mark.parametrize(
    "note",
    [
        "Время заполнения t = 30 с.",
        "Температура воздуха в помещении 25 °C.",
        "При обычной температуре учесть повороты под углом 90°.",
        "Вода кипит при температуре 100 °C.",
        "Насос рассчитан на воду с температурой до 85 °C.",
    ],
)
def test_what_is_not_the_waters_temperature_is_only_quoted(note):
    assert_reads(in_word(TABLE, note), told=note)


def test_the_usual_temperature_needs_no_notice():
    note = "Насос подаёт воду при температуре 20 °C."
    assert_reads(in_word(TABLE, note))
    assert_reads(in_word(note, *GUIDE, TABLE))


def test_a_temperature_far_from_the_table_is_quoted():
    assert_reads(in_word("Насос подаёт воду при температуре 40 °C.", *GUIDE, TABLE), told="40 °C.» – не учтено")


@pytest.mark.parametrize("blocks", [[with_column("t", 60)], [TABLE, "Температура 60 °C."]])
def test_the_usual_density_holds_against_a_temperature(blocks):
    path = in_word(*blocks, "Плотность принять 998 кг/м³.")
    assert read(path).values["7"]["t"] == 60
    assert reportgen.load(7, table=path).density == 998
