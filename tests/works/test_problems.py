"""Parameters, cases and unknowns, and what `kind: system` has for the books' problems."""

import math
import pickle
import re
from itertools import pairwise

import pytest
import yaml
from documents import assert_docx_matches, assert_pages_are_full, assert_sound, prose, text_of, tree
from layouts import PIPE, SIMPLE, installation
from samples import ROOT, task_from

import reportgen
from reportgen.render.document.rendering import report
from reportgen.render.pdf.engines import print_pdf
from reportgen.web import student
from reportgen.web.exchange import Site, Submission

G = 9.81
WATER = {"name": "вода", "rho": 1000}
GILINSKY = {"Q": [0, 10, 20, 30, 40, 50], "H": [80, 84, 80, 70.4, 52, 28]}
STEADY = {"l": 100, "d": 100, "lambda": 0.02}


def solved(text):
    return reportgen.solve(task_from(text))


def example(name):
    return reportgen.solve(reportgen.load(ROOT / f"examples/{name}.yaml"))


def gravity(head, *pipes, **others):
    return installation({"supply": {"z": head}, "delivery": list(pipes), "tank": {"z": 0}} | others)


def find(name, between, **condition):
    return {"parameter": name, "between": between, "so_that": condition}


def area(bore):
    return math.pi * (bore / 1000) ** 2 / 4


# Published problems, each with its book's answer.


def test_maurer_4_4_flow_between_two_tanks():
    result = gravity(0.6, {"l": 100, "d": 500, "delta": 0.046}, friction="colebrook", liquid=WATER | {"nu": 1.023e-6})
    assert result.answers["Q_A"] == pytest.approx(413, rel=0.005)
    assert result.answers["H_A"] is None and result.to_json()["pumps"] == []


def test_douglas_14_4_three_reservoirs():
    fork = [
        {"pipes": [{"l": 60, "d": 75, "lambda": 0.04}], "tank": {"z": 8}},
        {"pipes": [{"l": 40, "d": 60, "lambda": 0.04}], "tank": {"z": 0}},
    ]
    pipes = gravity(24, {"l": 120, "d": 120, "lambda": 0.04}, {"fork": fork}, tank=None).to_json()["pipes"]
    assert [pipe["Q"] for pipe in pipes.values()] == pytest.approx([20.6, 10.5, 10.1], rel=0.005)


@pytest.mark.parametrize(
    ("head", "length", "delta", "nu", "flow", "bore"),
    [(0.6, 100, 0.046, 1.023e-6, "0.416 м³/с", 501), (15, 1500, 0.12, 1e-6, 250, 383)],
    ids=["maurer-4.5", "subramanya-10.20"],
)
def test_the_bore_for_a_given_flow(head, length, delta, nu, flow, bore):
    problem = {"parameters": {"D": "300 мм"}, "find": find("D", ["50 мм", "1 м"], Q_A=flow), "friction": "colebrook"}
    result = gravity(head, {"l": length, "d": "$D", "delta": delta}, liquid=WATER | {"nu": nu}, **problem)
    assert result.to_json()["found"] == {"D": pytest.approx(bore, rel=0.005)}


@pytest.mark.parametrize(
    ("pipes", "flow", "level"),
    [
        ([(100, 50, 1.5)], "15 м³/ч", 12.292),
        ([(7.62, 50.8, 1.0625), (42.672, 101.6, 1)], "9.8844 л/с", 6.9153),
    ],
    ids=["schaschke-8.6", "lal-5.13"],
)
def test_the_level_for_a_given_flow(pipes, flow, level):
    line = [{"l": length, "d": bore, "zeta": zeta, "lambda": 0.026} for length, bore, zeta in pipes]
    result = gravity("$Z", *line, parameters={"Z": "1 м"}, find=find("Z", [-5, 50], Q_A=flow))
    assert result.to_json()["found"]["Z"] == pytest.approx(level, rel=0.005)


def test_maurer_7_3_a_pump_and_a_system_as_equations():
    layout = {"flow_unit": "м³/с", "pump": {"H": "25.146 - 76.405*Q^2"}, "delivery": [{"S": 60.82}]}
    answers = installation(layout, tank={"z": 9.144}).answers
    assert (answers["Q_A"], answers["H_A"]) == pytest.approx((341.25, 16.241), rel=0.005)


def test_douglas_14_1_a_siphon():
    up, down = {"l": 5, "d": 100, "lambda": 0.32, "zeta": 0.5}, {"l": 10, "d": 100, "lambda": 0.32, "zeta": 1}
    data = gravity(4, up, {"name": "гребень", "z": 5.5}, down, liquid=WATER).to_json()
    assert data["pipes"]["1"]["v"] == pytest.approx(1.26, rel=0.005)
    assert data["points"] == {"гребень": {"z": 5.5, "p": pytest.approx(-28.61, rel=0.005)}}


def test_choudhary_7_21_a_siphon():
    up, down = ({"l": length, "d": 100, "lambda": 0.08} for length in (300, 400))
    data = gravity(10, up, {"name": "C", "z": 11.4}, down, liquid=WATER).to_json()
    assert data["answers"]["Q_A"] == pytest.approx(4.65, rel=0.005)
    assert 10.3 + data["points"]["C"]["p"] / G == pytest.approx(4.596, rel=0.005)


# Assignments of other departments, each as one file.


def test_pumps_in_parallel_at_a_higher_speed():
    data = example("cases").to_json()
    both = data["cases"][1]
    assert (data["answers"]["Q_A"], data["answers"]["H_A"]) == pytest.approx((78, 53), rel=0.011)  # read from a graph
    assert both["name"] == "оба насоса быстрее"
    assert (both["answers"]["Q_A"], both["answers"]["H_A"]) == pytest.approx((88.92, 61.86), rel=0.001)


def test_pumps_in_series_at_a_higher_speed():
    pump = GILINSKY | {"speed": "$k"}
    layout = {"pump": {"series": [pump, pump]}, "delivery": [{"l": 0, "d": 187, "zeta": 1200}], "tank": {"z": 24}}
    (case,) = installation(layout, parameters={"k": "100 %"}, cases=[{"k": 112}]).to_json()["cases"]
    assert (case["answers"]["Q_A"], case["answers"]["H_A"]) == pytest.approx((39.90, 153.1), rel=0.001)


def test_the_bore_for_a_velocity_and_then_twice_that():
    layout = {"Q": 487, "delivery": [{"l": "9 км", "d": "$D", "delta": 0.1, "local": "5 %"}], "tank": {"z": 0}}
    problem = {"parameters": {"D": "500 мм"}, "find": find("D", [300, 2000], **{"pipes.1.v": "0,85 м/с"})}
    data = installation(layout | problem, cases=[{"name": "вдвое шире", "D": "×2"}]).to_json()
    assert data["found"]["D"] == pytest.approx(1000 * math.sqrt(4 * 0.487 / math.pi / 0.85))
    assert data["cases"][0]["pipes"]["1"]["v"] == pytest.approx(0.85 / 4)
    assert data["cases"][0]["found"] == {}


def test_a_parameter_may_be_a_group_of_pumps_whose_table_has_a_dash():
    result = solved("""
        kind: system
        parameters:
          one: {Q: [0, 10, 20, 30, 40], H: [30, 27.5, 23.5, 17, 7.5], eta: [–, 44, 58, 50, 18]}
          both: {parallel: [$one, $one]}
        pump: $both
        delivery: [{l: 2500, d: 200, delta: 0.15, zeta: 10}]
        tank: {z: 15}
        cases: [{name: последовательно, both: {series: [$one, $one]}}]
    """)
    parallel, series = result.to_json()["pumps"], result.to_json()["cases"][0]["pumps"]
    assert parallel[0]["Q"] == pytest.approx(result.answers["Q_A"] / 2)
    assert 2 * series[0]["H"] == pytest.approx(result.cases[0].answers["H_A"])
    assert "изменён параметр both" in prose(assert_sound(result, 20))


def test_equations_in_litres_a_minute():
    layout = {"flow_unit": "л/мин", "delivery": [{"name": "сеть", "S": 0.0261}], "tank": {"z": 3.52}, "m": 20}
    result = installation(layout, pump={"H": "7,46 − 0,0453·Q²", "eta": "20*Q - 1.4*Q^2", "n": 1450}, z_pump=1)
    flow = math.sqrt((7.46 - 3.52) / (0.0453 + 0.0261))
    assert result.answers["Q_A"] == pytest.approx(flow / 60)
    assert result.answers["eta_A"] == pytest.approx((20 * flow - 1.4 * flow**2) / 100)
    document = assert_sound(result, 15)
    assert "7,428 л/мин" in prose(document) and "л/с" not in "".join(tree(document).itertext())


def test_a_piston_pump_with_two_cylinders():
    piston = {"D": "8 см", "d_rod": "1 см", "S": "16 см", "n": 85, "acting": 2, "cylinders": 2, "eta": 0.95}
    layout = {"liquid": {"name": "масло", "rho": 920}, "pump": {"piston": piston}, "tank": {"z": 160}}
    result = installation(layout, eta_motor=0.95, beta=1.1)
    assert result.answers["Q_A"] == pytest.approx(4.5195, rel=0.001)
    assert "2 цилиндра" in prose(assert_sound(result, 5))


def test_a_main_feeds_two_tanks_and_then_one():
    main, branch = 0.025 * 500 / area(80) ** 2, (0.03 * 1600 + 3) / area(50) ** 2
    available = 2 * G * (490e3 / (998 * G) - 5)
    data = example("shut-branch").to_json()
    assert data["answers"]["Q_A"] == pytest.approx(1000 * math.sqrt(available / (main + branch / 4)))
    assert data["cases"][0]["answers"]["Q_A"] == pytest.approx(1000 * math.sqrt(available / (main + branch)))
    assert data["cases"][0]["pipes"]["3"]["Q"] == 0


def test_the_highest_level_of_a_pipe_is_where_the_pressure_falls_to_the_vapours():
    problem = {"parameters": {"Z": "5 м"}, "find": find("Z", [0, 30], **{"points.C.p": "2339 Па (абс.)"})}
    result = gravity(8, STEADY, {"name": "C", "z": "$Z"}, STEADY, **problem)
    assert result.to_json()["found"]["Z"] == pytest.approx(8 - 4 - 0.2 + (101_325 - 2339) / (998 * G))
    assert not result.warnings


def test_the_bore_is_rounded_up_and_the_exact_root_kept():
    """Under Altshul's formula, by a plain iteration."""
    flow, viscosity, head, bore = 0.01, 0.02 / 1840, 0.3e6 / (1840 * G) - 8, 0.07
    for _ in range(50):
        factor = 0.11 * (5e-5 / bore + 68 * math.pi * viscosity * bore / (4 * flow)) ** 0.25
        bore = (8 * factor * 50 * flow**2 / (math.pi**2 * G * head)) ** 0.2
    data = example("found-bore").to_json()
    assert data["found"]["D"] == pytest.approx(1000 * bore)
    assert data["input"]["delivery"][0]["d"] == 80 and data["answers"]["Q_A"] > 10


# The notation.


@pytest.mark.parametrize("flow", ["32,4 т/ч", "9 кг/с", "600 дм³/мин", "3 м³ за 5 мин", "864 м³/сут"])
def test_a_flow_as_the_books_write_it(flow):
    result = installation(SIMPLE, pump=None, Q=flow, liquid={"rho": 900, "mu": "9 сП"})
    assert result.answers["Q_A"] == pytest.approx(10)
    assert result.to_json()["input"]["liquid"]["nu"] == pytest.approx(1e-5)
    assert_sound(result, 5)


@pytest.mark.parametrize("bore", ["108×4 мм", "108x4", "10,8 х 0,4 см", "Ø108*4"])
def test_an_outer_diameter_and_a_wall(bore):
    assert installation(delivery=[PIPE | {"d": bore}], tank={"z": 22}).to_json()["input"]["delivery"][0]["d"] == 100


@pytest.mark.parametrize("speed", ["90 %", 1125, "18,75 об/с"])
def test_a_pump_at_a_given_speed(speed):
    """The guide's pump 2 gives 30.8 m at 5.5 l/s, with η of 64 %."""
    result = installation(pump={"type": 2, "speed": speed}, delivery=None, tank={"z": 30.8 * 0.81})
    assert (result.answers["Q_A"], result.answers["eta_A"]) == pytest.approx((5.5 * 0.9, 0.64))
    assert "Пересчёт на рабочие обороты" in prose(assert_sound(result, 5))


def test_a_bare_flow_is_in_the_problems_unit():
    layout = SIMPLE | {"pump": None, "Q": 36, "delivery": [{"h": 2, "at": 18}], "flow_unit": "м3/ч"}
    assert (installation(layout).answers["Q_A"], installation(layout).answers["H_A"]) == pytest.approx((10, 23))


def test_a_point_after_the_pump_and_one_in_a_branch():
    branches = [[STEADY | {"l": 50}, {"name": "C", "z": 3}, STEADY | {"l": 50}], [STEADY]]
    layout = {"Q": 20, "delivery": [{"name": "М", "z": 1}, STEADY, {"parallel": branches}], "tank": {"z": 10}}
    points, kinetic = installation(layout).to_json()["points"], (0.02 / area(100)) ** 2 / (2 * G)
    assert points["М"]["p"] == pytest.approx(0.998 * G * (9 + 25 * kinetic - kinetic))
    assert points["C"]["p"] == pytest.approx(0.998 * G * (7 + 10 * kinetic / 4 - kinetic / 4))


def test_a_crest_too_high_breaks_the_column():
    result = gravity(4, STEADY, {"name": "гребень", "z": 13}, STEADY)
    assert [warning.code for warning in result.warnings] == ["column_breaks"]
    assert "столб жидкости там разорвётся" in prose(assert_sound(result, 8))


def test_the_energy_line_has_a_step_for_each_local_loss():
    """Σζ = 0.5 + 2·0.25 + 1 and λ·l/d = 20, so a velocity head is 1 m."""
    fittings = {"вход": 1, "поворот": {"count": 2, "zeta": 0.25}, "выход": 1}
    energy, piezometric = gravity(22, STEADY | {"fittings": fittings}).figures()["profile"].source.curves
    points = energy.points
    steps = [(x, y - after) for (x, y), (next_x, after) in pairwise(points) if x == next_x]
    assert [step for step in steps if step[1] > 1e-9] == [
        pytest.approx(step) for step in ((0, 0.5), (100 / 3, 0.25), (200 / 3, 0.25), (100, 1))
    ]
    assert piezometric.points[1] == pytest.approx((0, 20.5)) and points[-1][1] == pytest.approx(0, abs=1e-9)


# The mechanism, above any kind.


def test_any_kind_takes_cases_and_an_unknown():
    variant = yaml.safe_load((ROOT / "variants/12.yaml").read_text(encoding="utf-8"))
    problem = variant | {"Hg": "$Z", "m": "$M", "parameters": {"Z": "5 м", "M": "10 %"}}
    flow = reportgen.solve(reportgen.load(12)).answers["Q_A"]
    problem |= {"find": find("Z", [0, 60], Q_A=flow), "cases": [{"name": "сильнее", "M": 20}]}
    result = reportgen.solve(pickle.loads(pickle.dumps(task_from(yaml.safe_dump(problem)))), extended=True)
    data = result.to_json()
    assert data["found"]["Z"] == data["cases"][0]["found"]["Z"] == pytest.approx(float(variant["Hg"].split()[0]))
    assert data["cases"][0]["answers"]["Q_A1"] == pytest.approx(0.8 * flow) and "drive" in data["cases"][0]
    assert "Случай 1. Сильнее" in prose(assert_sound(result, 40))


def test_the_analytic_method_takes_them_too():
    text = "{kind: analytic, parameters: {Q: 6 л/с}, H_st: 15, Q_req: $Q, H_req: 24, pump: 2, cases: [{Q: 5}]}"
    assert solved(text).to_json()["cases"][0]["input"]["Q_req"] == 5
    assert_sound(solved(text), 20)


def test_a_dollar_is_plain_text_with_no_parameters():
    assert list(installation(delivery=[PIPE | {"name": "$D"}]).to_json()["pipes"]) == ["$D"]


def test_a_case_holds_only_what_changes():
    blocks = [
        text_of(block) for block in tree(report(example("cases"))).find("main").iter() if block.tag in ("h1", "p")
    ]
    case = " ".join(
        blocks[blocks.index("5 Случай 1. Второй насос быстрее") : blocks.index("6 Случай 2. Оба насоса быстрее")]
    )
    assert "83,65 л/с" in case and "при рабочих оборотах" in case
    assert "Статический напор" not in case and "Характеристика участка" not in case and "Резервуары" not in case


@pytest.mark.parametrize("name", ["siphon", "found-bore", "shut-branch", "cases"])
def test_an_example_is_sound_on_paper(name):
    result = example(name)
    document = assert_sound(result, 10)
    assert not result.warnings
    assert_pages_are_full(print_pdf([document], "typst"), document)
    assert (name == "cases") == bool(re.search("насос", document.title + "".join(tree(document).itertext()), re.I))


def test_cases_go_to_word_with_their_names_as_text():
    layout = SIMPLE | {"tank": {"z": "$Z"}, "parameters": {"Z": 15}, "cases": [{"name": "<b>$x_1$ & [2]", "Z": 20}]}
    document = report(installation(layout))
    assert "Случай 1. <b>$x_1$ & [2]" in prose(document)
    assert_docx_matches(document)


def test_a_batch_and_the_form_solve_the_whole_problem(cli, tmp_path):
    path = ROOT / "examples/shut-branch.yaml"
    assert cli("batch", path, ROOT / "examples/found-bore.yaml", "--format", "html", "--engine", "typst").code == 0
    assert "Сравнение случаев" in (tmp_path / "output/shut-branch.html").read_text(encoding="utf-8")
    assert {"8,025", "67,26"} <= set(re.split("[;\r\n]", (tmp_path / "output/key.csv").read_text(encoding="utf-8-sig")))
    text = (ROOT / "variants/12.yaml").read_text(encoding="utf-8")
    text = re.sub("Hg: .*", "Hg: $Z\nparameters: {Z: 5 м}\ncases: [{Z: 6}]", text)
    assert "Сравнение случаев" in student.report(Site(), Submission({"text": text})).body.decode()


BORE = SIMPLE | {"delivery": [PIPE | {"d": "$D"}], "parameters": {"D": "80 мм"}}
LAUGHS = {"a": [1] * 30, "b": ["$a"] * 30, "c": ["$b"] * 30, "d": ["$c"] * 30}
EQUATION = SIMPLE | {"flow_unit": "л/с"}


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        (BORE | {"tank": {"z": "$Z"}}, "параметр «Z» не объявлен.*там есть: D"),
        (BORE | {"parameters": {"D": 80, "L": 5}}, "параметр L нигде не использован"),
        (BORE | {"parameters": {"D": "$E", "E": "$D"}}, "ссылается сам на себя \\(D → E → D\\)"),
        (BORE | {"parameters": {"D": 80, "d": 50}}, "регистр букв"),
        (BORE | {"parameters": {"D": "80 кПа"}}, "«кПа» не подходит"),
        (BORE | {"cases": [{"D": "5 л/с"}]}, "«л/с» не подходит"),
        (BORE | {"cases": [{"E": 5}]}, "параметр «E» не объявлен"),
        (BORE | {"cases": [{"name": "пусто"}]}, "ничего не меняется"),
        (BORE | {"cases": [{"D": 60 + count} for count in range(9)]}, "случаев больше 8"),
        (BORE | {"find": find("D", ["5 кПа", 100], Q_A=5)}, "единица не подходит"),
        (BORE | {"find": find("D", [50, 100], Q_A="5 м")}, "«м» не подходит"),
        (BORE | {"find": find("D", [50], Q_A=5)}, "два разных числа"),
        (BORE | {"find": find("D", [50, 80], Q_X=5)}, "«Q_X» в ответах нет. Есть: Q_A"),
        (
            BORE | {"find": find("D", [50, 60], Q_A=9)},
            "при D = 50 мм Q_A = .*; при D = 60 мм Q_A = .*Расширьте between",
        ),
        (BORE | {"find": find("D", [50, 100], eta_A="63,9 %")}, "при нескольких значениях: D = .*; D = "),
        (BORE | {"find": find("D", [50, 80], Q_A=7) | {"round_up_to": [40, 50]}}, "больше всех значений"),
        (SIMPLE | {"pump": "$P", "parameters": {"P": 2}, "find": find("P", [1, 7], Q_A=5)}, "нельзя подобрать"),
        (SIMPLE | {"delivery": "$d", "parameters": LAUGHS}, "размножают данные"),
        (SIMPLE | {"delivery": ["$p"] * 31, "parameters": {"p": PIPE}}, "участков больше 30"),
        (EQUATION | {"pump": {"H": "30 - Q^1.5"}}, "не многочлен"),
        (EQUATION | {"pump": {"H": "__import__('os').getcwd() + Q"}}, "не многочлен"),
        (EQUATION | {"pump": {"H": "30 + Q^2"}}, "падать с ростом Q"),
        (SIMPLE | {"pump": {"H": "30 - Q^2"}}, "flow_unit"),
        (SIMPLE | {"delivery": [{"S": 5}]}, "flow_unit"),
        (SIMPLE | {"flow_unit": "т/ч"}, "допустимы: л/с"),
        (SIMPLE | {"pump": GILINSKY | {"speed": 1300}}, "Впишите n или долю"),
        (SIMPLE | {"delivery": [PIPE | {"closed": True}]}, "перекрыты все пути"),
        (SIMPLE | {"delivery": [PIPE | {"d": "20×12"}]}, "стенка толще"),
    ],
)
def test_a_fault_has_its_place_and_its_cure(layout, words):
    with pytest.raises(reportgen.ReportError, match=words) as refusal:
        installation(layout)
    assert re.match(r"test\.yaml, строка \d+", str(refusal.value))


def test_a_fault_in_a_case_names_the_line_where_it_was_typed():
    text = "kind: system\nparameters: {D: 80}\npump: 2\ndelivery: [{l: 200, d: $D, delta: 0.2}]\ntank: {z: 15}\n"
    with pytest.raises(reportgen.InputError, match=r"^test\.yaml, строка 7, участок «1»"):
        task_from(text + "cases:\n  - {D: -5}\n")


def test_a_supply_below_its_tank_needs_a_pump():
    with pytest.raises(reportgen.NoSolutionError, match=r"самотёком жидкость не пойдёт.* на 15,00 м выше.*pump: 2"):
        installation(pump=None)
