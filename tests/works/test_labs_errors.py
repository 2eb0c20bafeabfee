"""The labs on readings as coarse and as noisy as a student's."""

import math
import random

import bench_readings as bench
import numpy
import pytest
from documents import assert_sound, prose
from samples import task_from, variant_text

import reportgen
from reportgen.render.document.rendering import report
from reportgen.stats import fitting


def columns(flows, *pressures, powers=None):
    gauges = {f"p{number}, кПа": column for number, column in enumerate(pressures, 1)}
    return {"Q": flows, **gauges} | ({"N": powers} if powers else {})


def lab(number, series, **keys):
    return reportgen.solve(task_from(variant_text({"kind": f"lab{number}", "series": series}, **keys)))


def text(result):
    return prose(assert_sound(result, 3))


FLOWS = [18, 16, 14, 12, 9, 6, 4, 2]
POWERS = [650, 640, 620, 590, 550, 500, 460, 420]
PUMP = columns(FLOWS, [115] * 4 + [120] * 4, [160, 170, 180, 190, 205, 215, 215, 220], powers=POWERS)
WEAK_IN_SERIES = {
    "pump1": columns([6.9, 6.7, 6.0, 5.3, 4.2, 2.7, 1.6, 1.1], [120] * 8, [125, 130, 130, 130, 135, 135, 135, 135]),
    "pump2": columns(
        [17.6, 16.8, 14.8, 13.0, 10.3, 6.5, 4.2, 2.6], [115] * 4 + [120] * 4, [160, 170, 180, 190, 200, 215, 220, 225]
    ),
    "both": columns(
        [15.1, 15.0, 13.6, 12.7, 10.5, 6.8, 4.2, 2.7],
        [115] * 4 + [120] * 4,
        [90, 95, 100, 110, 115, 125, 135, 135],
        [90, 95, 100, 110, 115, 125, 130, 135],
        [150, 160, 170, 185, 200, 220, 230, 230],
    ),
}


def controlled(rises, flows=(18.8, 13.9, 11.6, 8.2, 5.4, 1.9)):
    powers = [10 * round(20 + flow + 0.12 * flow**2) for flow in flows]
    return {"main": columns(list(flows), [120] * len(flows), [120 + rise for rise in rises], powers=powers)}


@pytest.mark.parametrize(
    ("trial", "numbers", "targets"),
    [
        (bench.sound, range(3, 9), {"no false finding": 0.95, "law holds": 0.9}),
        (bench.off_the_law, range(3, 9), {"30 % off": 0.9}),
        (bench.swapped, range(3, 9), {"swapped gauges": 0.9}),
        (bench.mistyped, range(3, 9), {"mistyped digit": 0.9}),
        (bench.fall, [7, 8], {"maximum curve": 0.9, "law holds before it": 0.9}),
    ],
)
def test_simulated_students(trial, numbers, targets):
    counts = bench.counts(trial, numbers, sets=25)
    assert all(bench.is_consistent_with(target, *counts[key]) for key, target in targets.items()), counts


@pytest.mark.parametrize("number", range(1, 9))
def test_a_report_of_swapped_gauges_gives_no_verdict(number):
    series = bench.Bench(random.Random(number)).series(number)
    last = list(series.values())[min(1, len(series) - 1)]
    last["p1, кПа"], last["p2, кПа"] = last["p2, кПа"], last["p1, кПа"]
    result = bench.solved(number, series)
    assert "не перепутаны ли манометры" in text(result) and result.to_json().get("law") is None


def test_the_errors_by_hand():
    found = lab(1, {"main": PUMP}, division={"p": "5 кПа", "Q": 0.1}).to_json()
    main, errors = found["series"]["main"], found["errors"]["main"]
    heads = numpy.array(main["H"])
    misses = heads - numpy.polyval(numpy.polyfit(FLOWS, heads, 2), FLOWS)
    scatter = max(math.sqrt(misses @ misses / 5), 5 / 9.81 / math.sqrt(6))
    assert errors["H"] == pytest.approx([math.hypot(5 / 9.81, 2 * scatter)] * 8)
    shares = 0.05 / 12, errors["H"][3] / heads[3], errors["N"][3] / 590
    assert errors["eta"][3] == pytest.approx(main["eta"][3] * math.hypot(*shares))


def test_the_leverage_of_a_line_is_the_textbooks():
    line = fitting.fit([(1, 2), (2, 1), (3, 5), (6, 4)], fitting.LINE)
    assert line.leverage(8) == pytest.approx(1 / 4 + (8 - 3) ** 2 / 14)


@pytest.mark.parametrize(
    ("unit", "inlets", "outlets", "pascals"),
    [
        ("МПа", [0.115, 0.12, 0.12], [0.17, 0.18, 0.205], 5000),
        ("МПа", [0.12, 0.12, 0.12], [0.18, 0.18, 0.18], 5000),
        ("бар", [1.1, 1.2, 1.2], [1.7, 1.9, 2.2], 10_000),
        ("кгс/см2", [1.15, 1.2, 1.2], [1.7, 1.85, 2.1], 4903.325),
        ("кПа", [113, 118, 120], [151, 199, 220], 1000),
    ],
)
def test_the_division_is_the_step_that_the_readings_show(unit, inlets, outlets, pascals):
    main = {"Q": [16, 10, 2], f"p1, {unit}": inlets, f"p2, {unit}": outlets, "N": [640, 560, 430]}
    result = lab(1, {"main": main})
    assert result.to_json()["division"]["p"] == pytest.approx(pascals)
    assert "это допущение" in text(result)


def test_a_given_division_sets_the_error_and_the_figures_printed():
    coarse, fine = (lab(1, {"main": PUMP}, division={"p": p, "Q": 0.1, "N": 10}) for p in ("0,01 МПа", "1 кПа"))
    assert coarse.to_json()["errors"]["main"]["H"][0] > 10 / 9.81
    assert " 4,6 5,6 " in text(coarse) and " 4,59 5,61 " in text(fine) and "допущение" not in text(fine)


@pytest.mark.parametrize("rises", [[55, 60, 60, 60, 60, 60], [55, 60, 55, 55, 55, 55], [55] * 6])
def test_one_division_is_no_finding(rises):
    result = lab(7, controlled(rises), H_set=6)
    found = result.to_json()
    assert (found["law"], bench.codes(found), all(found["series"]["main"]["controlled"])) == ("holds", set(), True)
    assert "максимальной характеристике" not in text(result)


def test_a_rising_head_is_not_called_falling():
    result = lab(8, controlled([55, 50, 40, 40, 35, 30], (18.8, 12.8, 10.2, 6.8, 4.3, 1.4)), H_set=6)
    assert (result.answers["Q_limit"], result.to_json()["law"]) == (18.8, "holds")
    assert "напор растёт от 3,1 до 5,7 м" in text(result)


@pytest.mark.parametrize(
    ("number", "rises"),
    [(7, [40, 45, 50, 55, 60, 65]), (7, [60, 50, 45, 40, 35, 30]), (8, [60, 60, 55, 60, 60, 60])],
)
def test_a_pump_in_another_mode_fails_the_law(number, rises):
    result = lab(number, controlled(rises))
    assert (result.to_json()["law"], bench.codes(result.to_json())) == ("fails", {"law_not_followed"})
    assert "не подтверждается" in text(result)


def test_one_valve_setting_with_a_decimal_comma_serves_a_whole_series():
    series = "{Q: [4, 8], p1: [100 кПа, 100 кПа], p2: [110 кПа, 140 кПа], turns: 2,5}"
    result = reportgen.solve(task_from(f"kind: lab2\nseries:\n  open: {series}\n  throttled: {series}\n"))
    assert result.to_json()["series"]["open"]["turns"] == [2.5, 2.5]


def test_too_few_readings_get_no_verdict():
    two = lab(7, controlled([60, 60], (12, 4)))
    slow = columns([15, 14], [115, 115], [150, 155], powers=[420, 410])
    similar = lab(3, {"n1": PUMP, "n2": slow}, n1=2820, n2=2430)
    assert (two.to_json()["law"], similar.to_json()["law"]) == (None, None)
    assert "недостаточно" in text(two) and "остаётся без проверки" in text(similar)


def test_the_weak_pump_becomes_a_resistance():
    result = lab(5, WEAK_IN_SERIES)
    found = result.to_json()
    assert (found["law"], found["warnings"], found["harm"]["pump"]) == ("holds", [], 1)
    assert 6.8 < found["harm"]["Q"] < 10.5  # the readings between which its rise changes sign
    assert found["series"]["both"]["H1"] == pytest.approx([p / 9.81 for p in (-25, -20, -15, -5, -5, 5, 15, 15)])
    assert "первый насос становится сопротивлением" in text(result)


def test_the_weak_pumps_gauges_can_still_be_swapped():
    both = dict(WEAK_IN_SERIES["both"])
    both["p1, кПа"], both["p2, кПа"] = both["p2, кПа"], both["p1, кПа"]
    result = lab(5, WEAK_IN_SERIES | {"both": both})
    assert "pressure_falls" in bench.codes(result.to_json()) and result.to_json()["harm"] is None


def faults(result):
    return [notice.message for notice in result.warnings if notice.code != "few_readings"]


def test_a_slip_at_the_end_of_a_curve_shows_against_the_other_series():
    slipped = columns(FLOWS, PUMP["p1, кПа"], [145, 170, 180, 190, 205, 215, 215, 220])
    twin = columns(FLOWS, PUMP["p1, кПа"], PUMP["p2, кПа"])
    both = twin | {"Q": [2 * flow for flow in FLOWS]}
    (message,) = faults(lab(6, {"pump1": slipped, "pump2": twin, "both": both}))
    assert message.startswith("В измерении 1 серии первого насоса напор")


def test_a_pump_of_another_shape_has_no_strays_for_that():
    steeper = columns(FLOWS, PUMP["p1, кПа"], [140, 155, 170, 185, 205, 215, 220, 225])
    twin = columns(FLOWS, PUMP["p1, кПа"], PUMP["p2, кПа"])
    assert not faults(lab(6, {"pump1": steeper, "pump2": twin, "both": twin | {"Q": [2 * flow for flow in FLOWS]}}))


def test_a_mistyped_flow_is_blamed_on_the_flow():
    (message,) = faults(lab(1, {"main": PUMP | {"Q": [18, 16, 4, 12, 9, 6, 4, 2]}}))
    assert message.startswith("В измерении 3 расход")


def test_a_true_reading_out_of_order_is_no_finding():
    order = [0, 1, 3, 4, 5, 2, 6, 7]
    assert not faults(lab(1, {"main": {key: [column[row] for row in order] for key, column in PUMP.items()}}))


def test_a_slip_in_the_last_power_of_a_controlled_pump():
    series = controlled([60] * 8, FLOWS)
    series["main"]["N"][0] -= 400
    (message,) = faults(lab(7, series))
    assert message.startswith("В измерении 1 мощность")


def test_one_high_reading_makes_no_maximum_curve():
    result = lab(8, controlled([55, 50, 50, 40, 60, 35, 35, 30], (18.7, 15.2, 12.4, 9.7, 6.7, 4.2, 2.4, 1.5)))
    (message,) = faults(result)
    assert message.startswith("В измерении 5 напор") and result.answers["Q_limit"] == 18.7


def test_a_fall_whose_flow_reads_below_its_neighbours():
    result = lab(8, controlled([35, 55, 50, 40, 35, 35, 35, 30], (18.7, 19.1, 15.0, 10.3, 7.0, 4.4, 2.4, 1.5)))
    assert result.to_json()["series"]["main"]["controlled"] == [False] + [True] * 7
    assert "заканчивается вблизи расхода 19,1" in text(result)


def test_a_stray_reading_does_not_sway_the_curves():
    slipped = PUMP | {"p2, кПа": [160, 170, 180, 290, 205, 215, 215, 220]}
    without = {key: column[:3] + column[4:] for key, column in PUMP.items()}
    assert lab(1, {"main": slipped}).answers == pytest.approx(lab(1, {"main": without}).answers)


@pytest.mark.parametrize(("factor", "words"), [(1, "напора подтверждается"), (1.3, "напора этими измерениями не")])
def test_the_makers_curve(factor, words):
    catalogue = {"Q": [18, 0, 6, 12], "H": [factor * head for head in (4.6, 10.2, 9.6, 7.7)]}
    assert words in text(lab(1, {"main": PUMP}, catalogue=catalogue))
    assert "сопоставление не проводилось" in text(lab(1, {"main": PUMP}))


def test_the_makers_maximum_curve_is_held_only_against_the_readings_on_it():
    series = controlled([25, 35, 45, 60, 60, 60, 60, 60], (21, 19.5, 18, 14, 11, 8, 5, 2))
    maximum = lab(7, series, H_set=6, catalogue={"Q": [0, 12, 18, 21], "H": [10.5, 8, 4.6, 2.5]})
    mode = lab(7, series, H_set=6, catalogue={"Q": [0, 16, 21], "H": [6, 6, 2.5]})
    assert "это максимальная характеристика" in text(maximum) and "это максимальная" not in text(mode)
    assert all("характеристика напора подтверждается" in text(result) for result in (maximum, mode))


@pytest.mark.parametrize(
    "pumps",
    [
        ["Альфа $1_2 <b>", "Бета 40/0,5"],
        "[Альфа $1_2 <b>; Бета 40/0,5]",
        {"pump1": "Альфа $1_2 <b>", "pump2": "Бета 40/0,5"},
    ],
)
def test_the_pumps_names_and_speeds_are_printed_as_text(pumps):
    printed = prose(report(lab(5, WEAK_IN_SERIES, pumps=pumps, n1=1300)))
    assert "Марка первого насоса – Альфа $1_2 <b>. Частота вращения первого насоса – 1300 об/мин." in printed
    assert "Марка второго насоса – Бета 40/0,5." in printed


def test_each_scheme_shows_the_gauges_of_its_table():
    figures = lab(5, WEAK_IN_SERIES).figures()
    labels = {name: {label.markup for label in figure.labels} for name, figure in figures.items()}
    assert labels["scheme-pump1"] >= {"$p_1.1$", "$p_2.1$"} and labels["scheme-pump2"] >= {"$p_1.2$", "$p_2.2$"}
    assert labels["scheme-both"] >= {"$p_1$", "$p_2$", "$p_3$", "$p_4$"}


@pytest.mark.parametrize(
    ("number", "keys", "words"),
    [
        (1, {"division": {"p": 0.005}}, "не указана единица"),
        (1, {"division": {"p": "0 Па"}}, "больше нуля"),
        (1, {"division": "0,005 МПа"}, "нужны вложенные значения"),
        (1, {"catalogue": {"Q": [1, 1], "H": [5, 4]}}, "не должны повторяться"),
        (1, {"catalogue": {"Q": [1, 2, 3], "H": [5, 4]}}, "разное число значений"),
        (5, {"pumps": "Альфа"}, "марки первого и второго"),
    ],
)
def test_refusals(number, keys, words):
    with pytest.raises(reportgen.ReportError, match=words):
        lab(number, WEAK_IN_SERIES if number == 5 else {"main": PUMP}, **keys)
