"""What a student with a calculator and a pencil needs of a report, on rows that were and were not made to fit."""

import math
import random
import re
from itertools import combinations
from pathlib import Path

import openpyxl
import pytest
from documents import assert_pages_are_full, assert_sound, prose, text_of, tree
from samples import PLAIN, ROOT, bundled, solved, task_from, variant_text

import reportgen
from reportgen.drawing.axes import Scale
from reportgen.drawing.chart import Chart, Dot
from reportgen.render.document.rendering import report
from reportgen.render.pdf.engines import print_pdf
from reportgen.works.coursework.figures import Plots
from reportgen.works.coursework.summary import quantities

CENTIMETRE = 72 / 2.54
OIL = PLAIN["input"] | {"l1": 20, "l2": 60, "l3": 120, "d3": 25, "P1": 100, "P2": 150, "m": -15, "nu": 2e-4, "rho": 880}
DOWNHILL = PLAIN["input"] | {"l2": 160, "d2": 40, "l3": 220, "Hg": -12, "P1": 100, "P2": 100, "m": -20}
PAST = PLAIN["input"] | {"l1": 20, "l2": 30, "d2": 65, "l3": 60, "d3": 50, "P1": 100, "P2": 150}
# A difference is held to a share of its larger term.
LARGER_TERM = {"h_throttle": "H_A1", "Q_bypass": "Q_A", "Q_valve": "Q_A", "H_st": "H_A"}


def random_row(seed):
    dice = random.Random(seed)
    while True:
        row = {"pump": dice.randint(1, 7), "l1": dice.randint(5, 30), "d1": dice.choice([65, 80, 100, 125])}
        for number in "23":
            row |= {f"l{number}": dice.randint(20, 200), f"d{number}": dice.choice([32, 40, 50, 65, 80])}
        row |= {"delta": dice.choice([0.05, 0.1, 0.2, 0.5]), "Hg": dice.randint(-6, 14), "P1": dice.randint(80, 120)}
        row |= {"P2": dice.randint(100, 200), "m": dice.choice([-5, -10, -15, -20, -30, -40, 10]), "extrapolate": True}
        try:
            return solved(row)
        except reportgen.NoSolutionError:
            continue


def case(number):
    return bundled(number) if number <= 30 else random_row(number)


@pytest.mark.parametrize("number", range(1, 61))
def test_steps_tables_labels_and_pages(number):
    result = case(number)
    document = assert_sound(result, 18)
    assert_pages_are_full(print_pdf([document], "typst"), document)
    answers = result.answers
    for key, quantity in quantities(result.result).items():
        if quantity:
            scale = max(abs(answers[key]), answers.get(LARGER_TERM.get(key)) or 0)
            assert abs(float(quantity.printed) - answers[key]) <= 0.003 * scale, key
    frame, tables = Plots(result.result).losses(), result.to_json()["tables"]
    for name in ("table1", "table2", "table3", "parallel", "system"):
        assert sum(0 < row["Q"] <= frame.x.high and row["hW"] <= frame.y.high for row in tables[name]) == 5, name
    for name in ("losses", "throttle", "valve", "speed"):
        assert document.outline.figures[name].height > 13 * CENTIMETRE + 45
    blocks = [text_of(block) for block in tree(document).iter("p") if len(text_of(block)) > 150]
    assert len(set(blocks)) == len(blocks)


@pytest.mark.parametrize("number", range(1, 31))
def test_two_tables_print_the_same_head_at_the_same_flow(number):
    result = bundled(number).result
    system = {column.flow.printed: column.needed.printed for column in result.sums}
    throttled = {flow.printed: head.printed for flow, head, _, _ in result.throttle.curve}
    shared = system.keys() & throttled.keys()
    assert shared
    assert {flow: throttled[flow] for flow in shared} == {flow: system[flow] for flow in shared}


@pytest.mark.parametrize("number", [12, 17, 31, 32])
def test_weasyprint_fills_the_pages_too(weasy, number):
    document = report(reportgen.solve(case(number).task, extended=number == 17))
    assert_pages_are_full(print_pdf([document], "weasyprint"), document)


@pytest.mark.parametrize("name", ["analytic", "selection"])
def test_the_analytic_reports_pages(to_pdf, name):
    document = report(reportgen.solve(reportgen.load(ROOT / f"examples/{name}.yaml")))
    assert_pages_are_full(to_pdf(document), document)


def test_crowded_points_get_a_detail():
    def labels(change):
        return [label.markup for label in Plots(solved(m=change).result).speed().figure().labels]

    assert labels(-3).count("$A_3$") == 2 and labels(-40).count("$A_3$") == 1


@pytest.mark.parametrize(("apart", "has_detail"), [(0.1, True), (0.4, True), (0.7, False), (3, False)])
def test_only_points_under_a_centimetre_apart_get_a_detail(apart, has_detail):
    dots = [Dot((5, 5), "A"), Dot((5 + apart, 5), "B")]  # a unit is 1.5 cm
    figure = Chart(Scale("x", 0, 1, 10), Scale("y", 0, 1, 10), dots=dots, magnify=True).figure()
    assert [label.markup for label in figure.labels].count("A") == 1 + has_detail


@pytest.mark.parametrize("number", [5, 11, 17, 18])
def test_a_detail_sets_the_closest_points_twice_as_far_apart(number):
    figure = Plots(bundled(number).result).speed().figure()
    points = [label.owner[0] for label in figure.labels if label.markup in ("$A$", "$A_3$", "$B$")]
    on_the_chart, in_the_detail = (
        min((math.dist(*pair) for pair in combinations(own, 2)), default=math.inf) for own in (points[:3], points[3:])
    )
    assert in_the_detail >= 2 * on_the_chart
    assert (in_the_detail < math.inf) == (number != 11)


def test_the_option_extrapolates_where_the_variant_does_not_forbid_it(cli):
    Path("v.yaml").write_text(variant_text(PAST), encoding="utf-8")
    Path("no.yaml").write_text(variant_text(PAST, extrapolate=False), encoding="utf-8")
    assert "--extrapolate" in cli("solve", "v.yaml").err
    outcome = cli("solve", "v.yaml", "no.yaml", "--extrapolate", "--json")
    assert [line["answers"] for line in outcome.json] == [solved(PAST, extrapolate=True).answers]
    assert "запрещено в самом варианте" in outcome.err


def test_laminar_flow_is_warned_of_at_its_point_with_both_flows():
    section = prose(report(solved(OIL))).rpartition("3.3")[2].partition("дроссельном")[0]
    assert "QA = 2,520 л/с вместо 4,497 л/с" in section


def test_friction_by_zone_gives_poiseuilles_loss():
    result = solved(OIL, friction="zones")
    flow = result.answers["Q_2"] / 1000
    loss = 128 * 2e-4 * 60 * flow / (math.pi * 9.81 * 0.05**4) + 0.0827 * 0.66 * flow**2 / 0.05**4
    assert result.result.operating.sections[1].loss.value == pytest.approx(loss, rel=2e-3)
    assert "laminar" not in [warning.code for warning in result.warnings]
    text = prose(assert_sound(result, 18)).replace("Если они сняты на воде", "")  # said of the pump's curves
    assert not re.search(r"\bвод[аыуе]\b", text)


def test_only_water_has_waters_vapour_pressure():
    def extended(**changes):
        return reportgen.solve(task_from(variant_text(**changes)), extended=True)

    assert extended(rho=880).to_json()["drive"]["H_suction"] is None
    assert extended(rho=880, Pv="500 Па").to_json()["drive"]["H_suction"] > 0
    assert_sound(extended(rho=880), 18)
    text = prose(report(extended(t=60)))
    assert all(words in text for words in ("температуру 60 °C", "983,2 кг/м³", "19,946 кПа"))


def test_a_lower_receiving_tank_is_drawn_lower():
    result = solved(DOWNHILL)
    heights = {label.markup[:5]: label.box.top for label in result.figures()["scheme"].labels}
    assert heights["$P_2$"] > heights["$P_1$"] and "самотёком" in prose(assert_sound(result, 18))


def test_the_title_page_and_the_sources():
    text = variant_text() + "title:\n  ministry: Министерство\n  sources:\n    - Справочник. – М.: Наука, 1990.\n"
    words = prose(report(reportgen.solve(task_from(text))))
    assert words.startswith("Министерство") and words.count("Подпись") == 2
    assert words.endswith("2 Справочник. – М.: Наука, 1990.")


def test_the_key_has_the_reports_figures_and_prints_on_a4(cli):
    Path("up.yaml").write_text(variant_text(m=10), encoding="utf-8")
    assert cli("batch", 12, "up.yaml", "--format", "json", "--engine", "typst", "--jobs", 1).code == 0
    sheet = openpyxl.load_workbook("output/key.xlsx").active
    head, lowered, raised = sheet.values
    row = dict(zip(head, lowered, strict=True))
    assert (row["m, %"], raised[head.index("m, %")], str(sheet.page_setup.paperSize)) == (20, "+10", sheet.PAPERSIZE_A4)
    assert row["Q_A1, л/с"] == pytest.approx(row["Q_A, л/с"] * 0.8) and row["N_вал2, кВт"] > row["N_A2, кВт"]
