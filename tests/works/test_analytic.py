import math
import re
from itertools import takewhile
from pathlib import Path

import numpy as np
import pytest
from documents import assert_docx_matches, assert_sound, pages_inside_margins, prose, text_of, tree
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st
from samples import MACHINES, ROOT, task_from, variant_text
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

import reportgen
from reportgen.render.document.rendering import report

PUMP = {"name": "3К-6А", "n": 2900, "D": 192, "Q": [7.7, 11.1, 15.5], "H": [47, 44.5, 36.5], "eta": [50, 59, 56]}
PAPER = {"kind": "analytic", "H_st": 18, "Q_req": 8.69, "H_req": 40.73, "pump": PUMP}


def solved(**changes):
    return reportgen.solve(task_from(variant_text(PAPER, **changes)))


def codes(result):
    return {notice.code for notice in result.warnings}


@st.composite
def duties(draw):
    flows = sorted(draw(st.sets(st.integers(0, 40), min_size=2, max_size=6)))
    top = draw(st.integers(20, 80))
    heads = [round(top * (1 - 0.5 * (flow / 40) ** 2) + draw(st.integers(-10, 10)) / 10, 1) for flow in flows]
    static = draw(st.integers(0, top))
    pump = {"n": 1450, "D": 250, "Q": flows, "H": heads, "eta": [70 - abs(flow - 25) for flow in flows]}
    return {"H_st": static, "Q_req": draw(st.integers(2, 35)), "H_req": static + draw(st.integers(1, 30)), "pump": pump}


def attempt(duty):
    try:
        return solved(**duty)
    except reportgen.NoSolutionError:
        assume(False)


def falling_root(gap):
    grid = np.geomspace(1e-4, 1e7, 6000)
    falls = np.flatnonzero((gap(grid[:-1]) > 0) & (gap(grid[1:]) <= 0))
    return brentq(gap, *grid[falls[0] : falls[0] + 2]) if len(falls) else None


@settings(max_examples=150)
@given(duties())
def test_each_closed_form_is_a_numerical_root_of_its_model(duty):
    data, pump = attempt(duty).to_json(), duty["pump"]
    static, flow, head = duty["H_st"], duty["Q_req"], duty["H_req"]
    if len(pump["Q"]) > 2:
        assert [data["answers"][f"a{n}"] for n in (2, 1, 0)] == pytest.approx(
            np.polyfit(pump["Q"], pump["H"], 2), abs=1e-7
        )
    for a in (data["answers"], data["answers_two_term"]):
        model = np.poly1d([a["a2"], a["a1"], a["a0"]])
        whole = falling_root(model - head)
        similar = falling_root(model - np.poly1d([head / flow**2, 0, 0]))
        assume(model(flow) != pytest.approx(head) and (whole is not None or a["Q_bypass"] is None))
        expected = {
            "Q_A": falling_root(model - np.poly1d([(head - static) / flow**2, 0, static])),
            "h_throttle": model(flow) - head if model(flow) > head else None,
            "Q_bypass": whole - flow if whole and whole > flow else None,
            "n_x": similar and 1450 * flow / similar,
            "D_x": 250 * flow / similar if similar and similar > flow else None,
        }
        assert {key: a[key] for key in expected} == {k: v and pytest.approx(v, rel=1e-6) for k, v in expected.items()}


def test_powers_take_interpolated_efficiencies_and_zeta_the_bore():
    a, eta = solved(d_throttle=80).answers, PchipInterpolator(PUMP["Q"], PUMP["eta"])

    def power(flow, head, at):
        return 998 * 9.81 * flow * head / (1e4 * eta(at))

    whole = 8.69 + a["Q_bypass"]
    assert a["N_A"] == pytest.approx(power(a["Q_A"], a["H_A"], a["Q_A"]))
    assert a["N_throttle"] == pytest.approx(power(8.69, 40.73 + a["h_throttle"], 8.69))
    assert a["N_bypass"] == pytest.approx(power(whole, 40.73, whole))
    assert a["N_speed"] == a["N_trim"] == pytest.approx(power(8.69, 40.73, 8.69 * 2900 / a["n_x"]))
    assert a["zeta_throttle"] == pytest.approx(a["h_throttle"] * 19.62 / (0.00869 / (math.pi * 0.04**2)) ** 2)


@pytest.mark.parametrize(
    ("nu", "delta", "zone", "words", "friction"),
    [
        (1e-4, 0.5, "laminar", "ламинарное, и верна", lambda re: 64 / re),
        (1e-6, 0.005, "smooth", "Блазиуса", lambda re: 0.3164 / re**0.25),
        (1e-6, 0, "smooth", "Блазиуса", lambda re: 0.3164 / re**0.25),
        (1e-5, 0.5, "mixed", "Альтшуля", lambda re: 0.11 * (0.005 + 68 / re) ** 0.25),
        (1e-6, 0.5, "rough", "Шифринсона", lambda re: 0.11 * 0.005**0.25),
    ],
)
def test_the_head_from_pipes_by_zone(nu, delta, zone, words, friction):
    result = solved(H_req=None, nu=nu, pipes=[{"l": 450, "d": 100, "delta": delta, "zeta": 3}])
    velocity = 0.00869 / (math.pi * 0.05**2)
    assert result.answers["H_req"] == pytest.approx(
        18 + (friction(velocity * 0.1 / nu) * 4500 + 3) * velocity**2 / 19.62
    )
    assert result.to_json()["tables"]["pipes"][0]["zone"] == zone
    assert words in prose(assert_sound(result, 25))


@pytest.mark.parametrize(("flow", "head"), [(3, 15), (6, 25), (9, 21), (20, 30), (12, 50)])
def test_the_guides_pump_with_the_least_throttled_power_is_chosen(flow, head):
    powers = {}
    for number, machine in enumerate(MACHINES, 1):
        table = machine["pump"]
        given_head = np.polyval(np.polyfit(table["Q"], table["H"], 2), flow)
        if flow <= table["Q"][-1] and given_head >= head:
            powers[f"№ {number}"] = given_head / PchipInterpolator(table["Q"], table["eta"])(flow)
    assert solved(pump=None, H_st=10, Q_req=flow, H_req=head).to_json()["pump"] == min(powers, key=powers.get)


def test_a_weak_pump_is_left_with_speed_alone():
    result = solved(H_req=55)
    assert [key for key in ("h_throttle", "Q_bypass", "D_x", "n_x") if result.answers[key]] == ["n_x"]
    assert codes(result) >= {"duty_not_reached", "overspeed"}
    assert "только одним способом: установить число оборотов" in prose(assert_sound(result, 14))


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        ({"H_req": 45}, None, "может работать без регулирования"),
        ({"H_req": 22}, "deep_trim", "больше допустимых 20"),
        ({"Q_req": 5}, "outside_catalogue", "КПД по каталогу не известен"),
        ({"pump": None, "H_req": 70}, "no_pump_fits", "Ни один насос не подходит"),
        ({"pump": {"n": 2900, "Q": [7.7, 15.5], "H": [47, 36.5]}}, None, "совпадает с двучленной"),
        ({"pump": {"n": 2900, "Q": [5, 10, 15], "H": [50, 45, 40]}}, None, "КПД насоса не задан"),
        (
            {"pump": None, "pumps": [PUMP | {"name": "<b>$x_1$"}, PUMP | {"H": [57, 54, 46], "eta": None}]},
            None,
            "насос <b>$x_1$ с",
        ),
    ],
)
def test_odd_cases_are_put_into_words(changes, code, words):
    result = solved(**changes)
    assert code in codes(result) if code else not result.warnings
    assert words in prose(assert_sound(result, 12))


def part(result, title):
    """The text of the introduction or of the conclusion."""
    blocks = list(next(tree(assert_sound(result, 9)).iter("main")))
    start = next(number for number, block in enumerate(blocks) if text_of(block) == title)
    return " ".join(map(text_of, takewhile(lambda block: block.tag != "h1", blocks[start + 1 :])))


def test_trimming_ties_with_speed_wherever_they_are_ranked(cli):
    result = solved()
    both = "при изменении числа оборотов и при обточке колеса"
    assert f"с одинаковой мощностью, насос работает {both}; при перепуске" in part(result, "Заключение")
    assert f"мощность одинакова и меньше всего {both}: 6,208 кВт" in prose(report(result))
    assert cli("solve", ROOT / "examples/analytic.yaml").out.count("6,208 кВт") == 2


def test_a_trim_that_is_too_deep_is_neither_offered_nor_ranked():
    result = solved(H_req=22, pump=PUMP | {"Q": [7.7, 11.1, 20], "H": [47, 44.5, 22]})
    conclusion = part(result, "Заключение")
    assert result.answers["D_x"] < 0.8 * 192 and result.answers["N_trim"]
    assert "Обточка не годится" in conclusion and "обточить" not in conclusion and "при обточке" not in conclusion
    assert "Обточка" not in [label.markup for label in result.figures()["powers"].labels]


def test_a_duty_on_the_pumps_curve_needs_no_method():
    result = solved(Q_req=11.1, H_req=44.5)
    assert "регулирование не требуется" in part(result, "Заключение")
    assert not re.search("Экономичнее|меньше всего", prose(report(result)))


def test_like_pumps_are_called_equal():
    result = solved(pump=None, pumps=[PUMP | {"name": "А"}, PUMP | {"name": "Б"}])
    assert "ему равноценен насос Б" in prose(assert_sound(result, 12))


SMOOTH_RUN = [{"l": 12, "d": 80, "delta": 0.1}, {"l": 85, "d": 50, "delta": 0.1}]
NO_IMPELLER = {"pump": None, "H_st": 1.5, "Q_req": 4, "H_req": None, "pipes": SMOOTH_RUN}
TWO_POINTS = {"n": 2900, "Q": [7.7, 15.5], "H": [47, 36.5]}


@pytest.mark.parametrize("changes", [{}, NO_IMPELLER, {"H_req": 55}, {"pump": TWO_POINTS}, {"Q_req": 5}])
def test_the_introduction_promises_just_what_is_done(changes):
    result = solved(**changes)
    answers, introduction = result.answers, part(result, "Введение")
    done = {
        "дросселирование": answers["h_throttle"] is not None,
        "перепуск": answers["Q_bypass"] is not None,
        "изменение числа оборотов": answers["n_x"] is not None,
        "обточку": answers["D_x"] is not None,
        "мощности": sum(answers[f"N_{way}"] is not None for way in ("throttle", "bypass", "speed", "trim")) > 1,
        "две модели": answers != result.to_json()["answers_two_term"],
    }
    assert {words: words in introduction for words in done} == done


def test_each_pipe_has_its_own_limits_of_the_zones():
    names = ["".join(node.itertext()) for node in tree(report(solved(**NO_IMPELLER))).iter("msub")]
    assert [name for name in names if name.startswith("Reкв")] == ["Reкв.1", "Reкв.2"]


def test_a_method_with_no_power_is_said_to_be_left_out_of_the_ranking():
    assert "Мощность при перепуске не найдена" in part(solved(**NO_IMPELLER), "Заключение")


@pytest.mark.parametrize(("changes", "authors"), [({}, ["Башта"]), (NO_IMPELLER, ["Башта", "Ольшанский"])])
def test_the_sources_listed_are_those_cited(changes, authors):
    text, _, listed = prose(report(solved(**changes))).rpartition("Список использованных источников")
    assert list(dict.fromkeys(re.findall(r"\[(\d)\]", text))) == ["1", "2"][: len(authors)]
    assert list(dict.fromkeys(re.findall("Башта|Идельчик|Ольшанский", listed))) == authors


@pytest.mark.parametrize(("nu", "is_viscous"), [("20 сСт", False), ("500 сСт", True)])
def test_water_curves_for_a_viscous_liquid_are_warned_of(nu, is_viscous):
    result = solved(nu=nu)
    assert ("viscous" in codes(result)) == ("Жидкость вязкая" in part(result, "Заключение")) == is_viscous


def test_laminar_losses_are_not_said_to_go_as_the_square():
    text = prose(report(solved(H_req=None, nu=1e-4, pipes=[{"l": 450, "d": 100, "delta": 0.5}])))
    assert "первой степени расхода" in text and "квадрат расхода" not in text


@pytest.mark.parametrize(
    "changes", [NO_IMPELLER, {"pump": None, "H_req": 70}, {"pump": None, "pumps": [TWO_POINTS, TWO_POINTS]}]
)
def test_no_table_has_a_line_of_dashes_or_zeros(changes):
    for table in tree(report(solved(**changes))).iter("table"):
        head, *rows = [list(map(text_of, row)) for row in table.iter("tr")]
        assert not [name for name, *cells in (*zip(head, *rows, strict=True), *rows) if set(cells) <= {"0"}]
        assert not [name for name, *cells in zip(head, *rows, strict=True) if set(cells) == {"–"}]


@settings(max_examples=40, phases=[Phase.generate])
@given(duties())
def test_random_documents(duty):
    assert_sound(attempt(duty), 9)


@pytest.mark.parametrize("name", ["analytic", "selection"])
def test_the_examples_in_every_format(name, to_pdf):
    document = assert_sound(reportgen.solve(reportgen.load(ROOT / f"examples/{name}.yaml")), 22)
    assert_docx_matches(document)
    assert len(pages_inside_margins(to_pdf(document))) > 10


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"H_st": 60, "H_req": 70}, "не пересекает"),
        ({"pump": PUMP | {"Q": [7.7], "H": [47], "eta": [50]}}, "от 2 до 40 точек"),
        ({"pump": PUMP | {"Q": [7.7, 7.7, 15.5]}}, "повторяется"),
        ({"H_req": None}, "что-то одно"),
        ({"H_req": 10}, "не может быть меньше"),
    ],
)
def test_refusals(changes, words):
    with pytest.raises(reportgen.ReportError, match=words):
        solved(**changes)


def test_the_blank_once_filled_joins_a_batch(cli):
    assert cli("new", "analytic").code == 0
    text = Path("analytic.yaml").read_text(encoding="utf-8-sig")
    for line in (
        "H_st: 18",
        "Q_req: 8,69",
        "H_req: 40,73",
        "  n: 2900",
        "  Q: [7,7; 11,1; 15,5]",
        "  H: [47; 44,5; 36,5]",
    ):
        text = text.replace(f"\n{line.partition(':')[0]}:", f"\n{line}")
    Path("analytic.yaml").write_text(text, encoding="utf-8")
    assert cli("batch", "analytic.yaml", 12, "--format", "json", "--jobs", 1).code == 0
    assert ";2721;" in Path("output/key.csv").read_text(encoding="utf-8")
