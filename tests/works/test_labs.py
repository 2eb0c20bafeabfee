import math
import random
import re
from pathlib import Path

import bench_readings as bench
import openpyxl
import pytest
from documents import assert_docx_matches, assert_sound, pages_inside_margins, prose
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from office import SAVERS, turned
from samples import ROOT, task_from, variant_text

import reportgen
from reportgen.works.labs import rig

FLOWS = [12, 0, 18, 3, 9, 15, 6, 16.5, 9]  # unordered, with a repeat
OTHER_FLOWS = [1, 2.5, 4.4, 7, 10.1, 13, 14.2, 17]


def head(flow, speed=1):
    return 10 * speed**2 + 0.05 * speed * flow - 0.02 * flow**2


def weak(flow):
    return 6 - 0.01 * flow**2


def power(flow, speed=1):
    return 400 * speed**3 + 15 * speed**2 * flow


def series(flows, heads, powers=None, second=None):
    outlet = [1e5 + 9810 * heads(flow) for flow in flows]
    columns = {"Q": flows, "p1, кПа": [100] * len(flows), "p2, кПа": [p / 1e3 for p in outlet]}
    if second:
        columns["p3, кПа"] = [p / 1e3 - 4.905 for p in outlet]
        columns["p4, кПа"] = [p / 1e3 - 4.905 + 9.81 * second(flow) for p, flow in zip(outlet, flows, strict=True)]
    return columns | ({"N": list(map(powers, flows))} if powers else {})


def lab(number, **keys):
    named = {name: keys.pop(name) for name in list(keys) if isinstance(keys[name], dict)}
    return reportgen.solve(task_from(variant_text({"kind": f"lab{number}", "series": named}, **keys)))


def similarity(first, second):
    return reportgen.solve(
        task_from(variant_text({"kind": "lab3", "n1": 2800, "n2": 2240, "series": {"n1": first, "n2": second}}))
    )


def warned(result):
    return {notice.code: notice.message for notice in result.warnings}


ONE = {"Q, л/с": [2.5, 1], "p1, бар": [1, 1], "p2, МПа": [0.17848, 0.19], "N, кВт": [0.5, 0.4]}


def test_formulas_2_1_to_2_3_by_hand():
    main = lab(1, main=ONE).to_json()["series"]["main"]
    by_hand = {"Q": 9, "p1": 1e5, "p2": 178_480, "H": 8, "dp": 78_480, "N": 500, "N_useful": 196.2, "eta": 0.3924}
    assert {key: column[0] for key, column in main.items()} == pytest.approx(by_hand)


def test_the_gauges_height_and_the_branches_bores():
    result = lab(1, main=ONE, h_gauges=0.3, d_in=50, d_out=40)
    assert result.to_json()["series"]["main"]["H"][0] == pytest.approx(8.3 + (1.98944**2 - 1.27324**2) / 19.62)
    assert_sound(result, 7)


def test_a_known_pump_comes_back():
    result = lab(1, main=series(FLOWS, head, power))
    best = max((step / 1000 for step in range(18_000)), key=lambda flow: flow * head(flow) / power(flow))
    expected = {
        "Q_best": best,
        "H_best": head(best),
        "N_best": power(best),
        "eta_best": 2.725 * best * head(best) / power(best),
    }
    assert result.answers == pytest.approx(expected, rel=1e-4)
    assert result.to_json()["series"]["main"]["Q"] == FLOWS and not result.warnings


def test_formulas_1_1_1_2_and_2_4_to_2_6():
    throttled = {"Q": [2, 4, 0], "p1, Па": [0, 1000, 500], "p2, Па": [4000, 13_800, 500], "turns": [2, 1, 0]}
    result = lab(2, open=series(FLOWS, lambda flow: 150 * flow**2 / 9810), throttled=throttled)
    assert result.answers == pytest.approx({"S_open": 150, "S_throttled": (1000 + 800) / 2})
    found = result.to_json()["series"]["throttled"]
    assert (found["dp"], found["S"]) == ([4000, 12_800, 0], [1000, 800, None])
    assert found["dp_valve"] == [pytest.approx(2922.05, rel=1e-5), pytest.approx(90_702.9, rel=1e-5), None]
    assert rig.valve_capacity(4, 90_702.9) == pytest.approx(4.2)
    assert "измерение 3 в среднее не входит" in prose(assert_sound(result, 5))


def test_formulas_2_7_to_2_11():
    slow = series([0.8 * flow for flow in OTHER_FLOWS], lambda q: head(q, 0.8), lambda q: power(q, 0.8))
    result = similarity(series(FLOWS, head, power), slow)
    by_hand = {"Q": 9.6, "H": 7.72 * 0.64, "N": 580 * 0.512, "N_useful": 129.2513, "eta": 0.435248}
    assert {key: column[0] for key, column in result.to_json()["series"]["theory"].items()} == pytest.approx(
        by_hand, rel=1e-5
    )
    assert list(result.answers.values()) == pytest.approx([0] * 6, abs=1e-8)


def test_a_deviation_is_measured_from_theory():
    slow = series([0.8 * flow for flow in OTHER_FLOWS], lambda q: 0.9 * head(q, 0.8), lambda q: 1.2 * power(q, 0.8))
    result = similarity(series(FLOWS, head, power), slow)
    assert [result.answers[f"deviation_{key}"] for key in ("H", "N", "eta")] == pytest.approx([10, 20, 25])
    assert "не подтверждается" in prose(assert_sound(result, 9))


@pytest.mark.parametrize(("number", "second"), [(4, head), (5, weak)])
@pytest.mark.parametrize("corrections", [{}, {"h_gauges": 0.2, "d_in": 50, "d_out": 40}])
def test_formulas_2_12_and_2_13_with_pumps_read_at_different_flows(number, second, corrections):
    both = series([2, 4, 5, 8, 11, 14, 16, 20], head, second=second)
    result = lab(number, pump1=series(FLOWS, head), pump2=series(OTHER_FLOWS, second), both=both, **corrections)
    assert result.answers == pytest.approx({"deviation_H": 0, "deviation_H_max": 0}, abs=1e-8)
    assert "за её пределами в таблицу не вошли" in prose(assert_sound(result, 4))
    found = result.to_json()["series"]
    assert (found["theory"]["Q"][0], found["theory"]["Q"][-1]) == (1, 17)
    for name in () if corrections else ("theory", "both"):
        assert found[name]["H"] == pytest.approx([head(flow) + second(flow) for flow in found[name]["Q"]])


def test_formulas_1_3_to_1_5_and_2_14_to_2_16():
    def shares(level):
        return (0.05 + math.sqrt(0.0025 + 0.08 * (10 - level))) / 0.04, math.sqrt((6 - level) / 0.01)

    levels = {sum(shares(level)): level for level in (4.5, 4.7, 4.9, 5.1, 5.3, 5.5, 5.7, 5.9)}
    pumps = {"pump1": series(FLOWS, head, power), "pump2": series(OTHER_FLOWS, weak, lambda _: 200)}
    result = lab(6, **pumps, both=series(list(levels), levels.get))
    assert result.answers["deviation_H_max"] == pytest.approx(0, abs=1e-6)
    theory = result.to_json()["series"]["theory"]
    assert (theory["H"][0], theory["H"][-1]) == pytest.approx((5.99, 4.42))
    assert theory["Q"] == pytest.approx([sum(shares(level)) for level in theory["H"]])
    assert theory["N"] == pytest.approx([power(shares(level)[0]) + 200 for level in theory["H"]])
    assert "нельзя считать одинаковыми" in prose(assert_sound(result, 7))


@pytest.mark.parametrize(
    ("number", "law", "expected"),
    [
        (7, lambda _: 6.3, {"H_mean": 6.3, "deviation_H": 5, "Q_limit": 12}),
        (8, lambda flow: 3 + 0.2 * flow, {"H_0": 3, "slope": 0.2, "H_top": 6, "deviation_H": 0, "Q_limit": 15}),
    ],
)
def test_the_control_law_leaves_the_maximum_curve_out(number, law, expected):
    result = lab(number, main=series(FLOWS, lambda flow: min(law(flow), head(flow)), power), H_set=6)
    assert result.answers == pytest.approx(expected | {"scatter": 0}, abs=1e-9)
    assert result.to_json()["series"]["main"]["controlled"] == [flow <= expected["Q_limit"] for flow in FLOWS]
    assert not result.warnings


def test_noise_seldom_passes_for_a_stray_reading_or_for_the_maximum_curve():
    dice, alarms = random.Random(1), 0
    for _ in range(100):
        alarms += bool(lab(1, main=series(FLOWS, lambda q: head(q) + dice.gauss(0, 0.2), power)).warnings)
        alarms += lab(7, main=series(FLOWS, lambda _: dice.gauss(6, 0.1), power)).answers["Q_limit"] < 18
    assert bench.is_consistent_with(0.95, right=200 - alarms, tried=200)


@pytest.mark.parametrize(
    ("column", "value", "code"),
    [
        ("p2, кПа", 95, "pressure_falls"),
        ("N", 50, "efficiency_above_one"),
        ("p2, кПа", 165, "stray_reading"),
        ("N", 700, "stray_reading"),
    ],
)
def test_a_doubtful_reading_is_named_and_kept(column, value, code):
    main = series(FLOWS, head, power)
    main[column][4] = value
    result = lab(1, main=main)
    assert "измерении 5 " in warned(result)[code] and warned(result)[code] in prose(assert_sound(result, 3))
    kept = result.to_json()["series"]["main"]
    assert value in (kept["N"][4], kept["p2"][4] / 1e3)


def test_few_readings_are_warned_of():
    assert warned(lab(1, main=series(FLOWS[:7], head, power))) == {
        "few_readings": "В серии 7 измерений, а нужно не менее восьми."
    }


@pytest.mark.parametrize(
    ("number", "keys", "words"),
    [
        (1, {"main": ONE | {"N, кВт": [0.5]}}, "разное число значений"),
        (2, {"open": ONE}, "не задано значение throttled"),
        (
            1,
            {"main": {"Q": [1, 2], "p1": [0.1, 0.1], "p2, МПа": [0.2, 0.2], "N": [90, 95]}},
            "p1 .* не указана единица",
        ),
        (1, {"main": series([5, 5], head, power)}, "при разных расходах"),
        (
            4,
            {"pump1": series([1, 2], head), "pump2": series([3, 4], head), "both": series([1, 2], head, second=head)},
            "общего диапазона расходов",
        ),
        (
            6,
            {"pump1": series([2, 5], head), "pump2": series([2, 5], weak), "both": series([1, 2], head)},
            "общего диапазона напоров",
        ),
    ],
)
def test_refusals(number, keys, words):
    with pytest.raises(reportgen.ReportError, match=words):
        lab(number, **keys)


@pytest.mark.parametrize("across", [False, True])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_series_in_a_table_beside_the_file(cli, suffix, across):
    names = ["№", "Объёмный расход воды Q, м3/ч", "Давление на всасывании p1, кПа", "р2, кПа", "Nэл, Вт"]
    rows = [
        [name, *column]
        for name, column in zip(names, [range(1, 10), *series(FLOWS, head, power).values()], strict=True)
    ]
    Path("bench").mkdir()
    SAVERS[suffix](Path(f"bench/t.{suffix}"), rows if across else turned(rows)[0])
    Path("bench/lab.yaml").write_text(f"kind: lab1\nseries:\n  main: t.{suffix}\n", encoding="utf-8")
    assert cli("solve", "bench/lab.yaml", "--json").json[0]["series"]["main"]["H"] == pytest.approx(
        list(map(head, FLOWS))
    )


def test_two_series_in_one_workbook_go_by_their_sheets(cli):
    book = openpyxl.Workbook()
    for name, factor in (("open", 200), ("throttled", 800)):
        sheet = book.create_sheet(name)
        for row in (
            ["№", "Q", "p1, Па", "p2, Па"],
            *([q, q, 0, factor * q**2] for q in range(2, 10)),
            ["Сумма", 44, 0, 9e5],
        ):
            sheet.append(row)
    book.save("t.xlsx")
    Path("lab.yaml").write_text("kind: lab2\nseries: {open: t.xlsx, throttled: t.xlsx}", encoding="utf-8")
    assert cli("solve", "lab.yaml", "--json").json[0]["answers"] == {"S_open": 200, "S_throttled": 800}
    book["open"].title = "Лист1"
    book.save("t.xlsx")
    assert "на лист с именем «open»" in cli("solve", "lab.yaml").err


@pytest.mark.parametrize(
    ("number", "engine"),
    [*((number, "typst") for number in range(1, 9)), (2, "weasyprint"), (5, "weasyprint")],
    indirect=["engine"],
)
def test_the_sample_in_every_format_and_the_blank_filled_from_it(cli, number, to_pdf):
    path = ROOT / f"examples/lab{number}.yaml"
    result = reportgen.solve(reportgen.load(path))
    document = assert_sound(result, 3)
    assert_docx_matches(document)
    opening = next(page for page in pages_inside_margins(to_pdf(document)) if "Цель работы – " in page)
    assert "показания не измерены" in opening and not result.warnings
    assert cli("new", f"lab{number}", "--out", "blank.yaml").code == 0
    sample = path.read_text(encoding="utf-8")
    lists = iter(re.findall(r"\[.*\]", sample))
    text = re.sub(r"\[\]", lambda _: next(lists, "[]"), Path("blank.yaml").read_text(encoding="utf-8-sig"))
    for line in re.findall(r"^(?:n\d|H_set):.*", sample, re.MULTILINE):
        text = text.replace(f"\n{line.split()[0]}", f"\n{line}")
    Path("blank.yaml").write_text(text, encoding="utf-8")
    assert cli("solve", "blank.yaml", "--json").json[0]["answers"] == result.answers


READINGS = st.lists(st.tuples(*map(st.integers, (0, 0, 0, 0, 0, 5), (20, *[200] * 4, 900))), min_size=1, max_size=10)


@settings(max_examples=120)
@given(st.integers(1, 8), st.lists(READINGS, min_size=3, max_size=3))
def test_any_readings_give_a_report_or_a_message(number, tables):
    names = {2: ["open", "throttled"], 3: ["n1", "n2"]}.get(
        number, ["pump1", "pump2", "both"] if 3 < number < 7 else ["main"]
    )
    named = {}
    for name, rows in zip(names, tables, strict=False):
        flows, *pressures, powers = map(list, zip(*rows, strict=True))
        gauges = pressures if name == "both" and number < 6 else pressures[:2]
        named[name] = {"Q": flows, "N": powers} | {f"p{index}, кПа": p for index, p in enumerate(gauges, 1)}
    try:
        result = similarity(*named.values()) if number == 3 else lab(number, **named)
    except reportgen.ReportError:
        assume(False)
    assert_sound(result, 2)
