"""Cases in which an installation's report could state something false: each against a hand calculation."""

import re
from collections import defaultdict

import pytest
from documents import assert_sound, prose, text_of, tree
from epanet_layouts import by_epanet, with_epanets_friction
from hypothesis import given
from hypothesis import strategies as st
from layouts import PIPE, SIMPLE, installation, layout_with_a_shut_valve, working_layout
from samples import ROOT, task_from
from scipy.interpolate import PchipInterpolator

import reportgen
from reportgen.notation.markup import to_plain
from reportgen.render.document.rendering import report

G = 9.81
EFFICIENCIES = [0, 45, 66, 72, 58]
HUMPED = [
    {"Q": [0, 2.6, 4.8, 7.1, 9.7], "H": [42.5, 45.6, 44.4, 38, 25.1], "eta": EFFICIENCIES, "n": 2900},
    {"Q": [0, 2.1, 4, 5.8, 8], "H": [50.9, 54.5, 53.2, 45.5, 30], "eta": EFFICIENCIES},
    {"Q": [0, 3, 5.7, 8.4, 11.4], "H": [45.5, 44.4, 41.2, 35.3, 24.8], "eta": EFFICIENCIES, "n": 2900},
]
THREE_PUMPS = {"pump": {"parallel": HUMPED}, "delivery": [{"l": 100, "d": 100, "lambda": 0.02}]}
FIRST, SECOND = ({"Q": [0, 5, 10], "H": heads, "eta": [0, 65, 58]} for heads in ([22, 19, 12], [28, 25, 15]))
IN_SERIES = {"delivery": [{"l": 200, "d": 80, "lambda": 0.02}], "tank": {"z": 30}, "m": 20}


def codes(result):
    return [notice.code for notice in result.warnings]


def example(name):
    return reportgen.solve(reportgen.load(ROOT / f"examples/system-{name}.yaml"))


def text(result):
    return prose(report(result))


def terminal(result):
    return "\n".join(map(to_plain, result.lines()))


def fork_with(*valve, **pipe):
    """A fork whose upper tank would drain into the lower one through pipe 3."""
    flows = range(0, 17, 2)
    upper = [{"name": "3", "l": 80, "d": 65, "delta": 0.2} | pipe, *valve]
    lower = [{"name": "2", "l": 120, "d": 80, "delta": 0.2}]
    fork = [{"pipes": lower, "tank": {"z": 10}}, {"pipes": upper, "tank": {"z": 24}}]
    return {
        "friction": "colebrook",
        "liquid": {"rho": 998, "nu": 1.01e-6},
        "supply": {"z": 0},
        "suction": [],
        "pump": {"Q": list(flows), "H": [32 - 0.08 * flow**2 for flow in flows], "eta": 0.7},
        "delivery": [{"name": "1", "l": 200, "d": 80, "delta": 0.2}, {"fork": fork}],
    }


def test_a_check_valve_shuts_its_branch_as_in_epanet():
    layout = fork_with(fittings={"обратный клапан": {"count": 1, "zeta": 2}})
    ours, theirs = with_epanets_friction(layout), by_epanet(layout)
    assert theirs["1"] == pytest.approx(8.69, abs=0.005)
    assert ours == pytest.approx(theirs, rel=0.002, abs=1e-4)
    result = installation(layout)
    assert codes(result) == ["valve_shut"]
    assert "Открыта одна ветвь" in prose(assert_sound(result, 15))


@pytest.mark.parametrize(
    "layout",
    [
        *(fork_with(fittings={name: 1}) for name in ("Обратный  клапан", "клапан обратный", "приемный клапан")),
        *(fork_with(fittings=[name]) for name in ("check valve", "foot valve", "сетка с клапаном")),
        *(
            fork_with(fittings={name: {"zeta": 3}})
            for name in ("обр. клапан", "Клапан обратный поворотный Ду65", "обратные клапаны", "non-return valve")
        ),
        fork_with({"name": "обратный клапан", "h": 1, "at": 5}),
        fork_with({"name": "обратный клапан", "l": 0, "d": 65, "zeta": 2}),
    ],
)
def test_any_check_valve_leaves_the_flow_of_the_other_branch_alone(layout):
    lower_only = layout | {"delivery": [layout["delivery"][0], {"l": 120, "d": 80, "delta": 0.2}], "tank": {"z": 10}}
    data = installation(layout).to_json()
    assert data["pipes"]["3"]["Q"] == 0
    assert data["answers"]["Q_A"] == pytest.approx(installation(lower_only).answers["Q_A"])


@pytest.mark.parametrize("name", ["задвижка", "сетка без обратного клапана", "регулирующий клапан"])
def test_another_fitting_lets_the_flow_back(name):
    assert codes(installation(fork_with(fittings={name: {"zeta": 2}}))) == ["reverse_flow"]


@pytest.mark.parametrize("seed", range(4))
def test_a_report_with_shut_valves_is_sound(seed):
    assert "обратн" in prose(assert_sound(installation(layout_with_a_shut_valve(seed)), 10))


def test_a_pump_with_a_hump_gives_way_to_a_weaker_one_without():
    answers = installation(THREE_PUMPS, tank={"z": 44.7}).answers
    assert (answers["Q_A"], answers["H_A"]) == pytest.approx((6.56, 45.41), abs=0.005)
    assert installation(THREE_PUMPS, tank={"z": 39.8}, m=50).answers["Q_A1"] == pytest.approx(7.65, abs=0.005)


@given(st.floats(44, 45.2) | st.floats(25, 53.9))
def test_every_level_has_an_operating_point_on_each_pumps_own_curve(level):
    data = installation(THREE_PUMPS, tank={"z": level}).to_json()
    flow, head = data["answers"]["Q_A"], data["answers"]["H_A"]
    assert head == pytest.approx(level + 20 * (flow / 7.853982) ** 2 / (2 * G))
    assert sum(pump["Q"] for pump in data["pumps"]) == pytest.approx(flow)
    for table, pump in zip(HUMPED, data["pumps"], strict=True):
        own = float(PchipInterpolator(table["Q"], table["H"])(pump["Q"]))
        assert own == pytest.approx(head) if pump["Q"] else own <= head + 1e-9


def hot_water(**liquid):
    pipes = {"suction": [{"l": 10, "d": 125, "lambda": 0.03, "zeta": 6}], "tank": {"z": 20}}
    return installation(pipes, liquid={"name": "вода", "rho": 983, "nu": 0.47e-6} | liquid, Q=20, n=2900, z_pump=3)


def test_hot_water_gets_a_suction_height_only_with_its_temperature():
    unknown = hot_water()
    assert unknown.answers["H_suction"] is None
    assert "t: 60" in unknown.warnings[0].message
    assert "20 °C" not in text(unknown)
    assert hot_water(t=60).answers["H_suction"] == pytest.approx(3.27, abs=0.01)


def test_round_values_are_cold_water_and_the_report_says_so():
    result = installation(liquid={"rho": 1000, "nu": 1e-6}, z_pump=1)
    assert result.to_json()["input"]["liquid"]["Pv"] == 2.339
    assert "вода считается холодной: давление паров берём из таблицы свойств воды при 20 °C" in text(result)


def test_a_value_borrowed_from_cold_water_is_told():
    result = installation(liquid={"name": "вода", "rho": 983})
    assert "Для nu взято значение воды при 20 °C" in result.task.notices[0]
    assert "вязкость берём из таблицы свойств воды при 20 °C" in text(result)


OIL = {"name": "мазут", "rho": 950, "nu": "500 сСт"}
VISCOUS_COURSEWORK = (
    "{pump: 2, l1: 5, d1: 100, l2: 15, d2: 80, l3: 20, d3: 65, delta: 0.2, Hg: 12, P1: 100 кПа, P2: 150 кПа, m: 20, "
    "rho: 950, nu: 500 сСт, friction: zones}"
)


def test_water_curves_for_a_viscous_liquid_are_warned_of():
    line = {"liquid": OIL, "delivery": [PIPE | {"l": 30}], "tank": {"z": 10}}
    for result in (installation(line, pump=2), reportgen.solve(task_from(VISCOUS_COURSEWORK))):
        assert "viscous" in codes(result)
        assert "Жидкость вязкая" in text(result)
    assert "viscous" not in codes(installation(line, Q=5))
    assert "viscous" not in codes(installation(liquid={"rho": 850, "nu": "15 сСт"}))


def test_motors_and_suction_serve_a_pump_that_runs_alone():
    result, layout = example("pumps"), {"z_pump": 2, "tank": {"z": 22}}
    layout["suction"] = [{"l": 10, "d": 150, "delta": 0.2, "zeta": 1.16}]
    layout["delivery"] = [{"l": 320, "d": 125, "delta": 0.3, "zeta": 6}]
    first = {"Q": [0, 4, 8, 12, 16], "H": [42, 41, 38, 32, 23], "eta": [0, 46, 66, 70, 60], "n": 2900}
    alone = installation(layout, pump=first).answers
    assert alone["N_A"] == pytest.approx(5.762, abs=0.001)
    assert result.result.drives[0].duty.power.value == pytest.approx(alone["N_A"])
    assert result.answers["H_suction"] == pytest.approx(alone["H_suction"])


def test_a_regime_that_the_motor_does_not_cover_is_named():
    result = installation(pump=None, Q=5, eta=0.7, m="+20 %")
    assert "Режим с увеличенным расходом здесь не учтён" in text(result)


def allowed_heights(words):
    return set(re.findall(r"[Дд]опустимая высота всасывания:? \S+ = (\d+,\d+)", words))


def test_only_the_lower_of_two_suction_heights_is_called_allowed():
    piston, coursework = example("piston"), reportgen.solve(reportgen.load(17), extended=True)
    data = piston.to_json()
    assert (data["answers"]["H_suction"], data["H_suction_limit"]) == pytest.approx((7.33, 5.317), abs=0.001)
    assert allowed_heights(text(piston)) == allowed_heights(terminal(piston)) == {"5,317"}
    assert "7,33" not in terminal(piston)
    drive = coursework.to_json()["drive"]
    assert (drive["H_suction"], drive["H_suction_valve"]) == pytest.approx((11.39, 11.29), abs=0.005)
    assert allowed_heights(text(coursework)) == allowed_heights(terminal(coursework)) == {"11,29"}


def test_each_pumps_new_speed_is_named():
    both = installation(IN_SERIES, pump={"series": [FIRST | {"n": 1450}, SECOND | {"n": 2900}]})
    assert "у насоса Н1 будет nx.Н1 = 1340 об/мин, у насоса Н2 будет nx.Н2 = 2680 об/мин" in text(both)
    assert "n_x.Н1 = 1340 об/мин; n_x.Н2 = 2680 об/мин" in terminal(both)
    one = installation(IN_SERIES, pump={"series": [FIRST, SECOND | {"n": 2900}]})
    assert "число оборотов насоса Н1 не задано" in text(one)
    assert "у насоса Н2 будет nx.Н2 = 2680 об/мин" in text(one)
    assert both.answers["n_x"] is one.answers["n_x"] is None


def rows_of(result, heading):
    rows = (list(map(text_of, row)) for row in tree(report(result)).iter("tr"))
    return [row[1:] for row in rows if row[0] == heading]


def test_a_pipes_table_shows_the_zone_of_each_column():
    """In a 50 mm pipe of roughness 0.2 mm the rough zone begins at Re = 125,000, which is 4.96 l/s."""
    result = example("fork")
    assert rows_of(result, "Зона")[1] == ["–", "смеш.", "смеш.", "смеш.", "смеш.", "кв."]
    assert "С расходом меняется зона" in text(result)


def values_by_symbol(result):
    """From the operating point on, where a symbol no longer stands for a curve."""
    found, has_begun = defaultdict(set), False
    for node in tree(report(result)).iter():
        has_begun |= node.tag in ("h1", "h2") and "мощность" in text_of(node)
        if has_begun and node.tag == "p":
            for symbol, value in re.findall(r"(\S+) = (−?\d+(?:,\d+)?)(?![\d,]*·)", text_of(node)):
                found[symbol.lstrip("(")].add(value)
        elif has_begun and node.get("class", "").startswith("equation"):
            sides = "".join(node.itertext()).replace("\u00a0", "").split("=")
            if value := re.match(r"−?\d+(?:,\d+)?", sides[-1]):
                found[sides[0]].add(value[0])
    return found


NESTED_PUMPS = {
    "pump": {"series": [{"parallel": [FIRST | {"n": 1450}, SECOND | {"n": 2900}]}, 6]},
    "suction": [PIPE | {"l": 5, "d": 125}],
    "delivery": [PIPE | {"d": 100}],
    "tank": {"z": 65},
    "z_pump": 1,
    "m": 30,
}


@pytest.mark.parametrize("case", ["pumps", "piston", NESTED_PUMPS, SIMPLE | {"m": "+10 %", "z_pump": 2}, 3, 5])
def test_one_symbol_has_one_value(case):
    layout = working_layout(case) if isinstance(case, int) else case
    values = values_by_symbol(example(case) if isinstance(case, str) else installation(layout))
    assert len(values) > 5
    assert {symbol: each for symbol, each in values.items() if len(each) > 1} == {}


@pytest.mark.parametrize("change", range(5, 50, 5))
def test_a_pump_in_series_prints_the_flow_of_the_whole(change):
    values = values_by_symbol(result := installation(IN_SERIES, pump={"series": [FIRST, SECOND]}, m=change))
    assert {row[0] for row in rows_of(result, "Н2")} == values["QA"] | values["QA1"] | values["QB"]


def test_an_absolute_pressure_is_converted_in_the_report():
    document = report(installation(tank={"z": 5, "P": "0,16 МПа (абс.)"}))
    assert "160−101,325=58,675" in "".join(tree(document).itertext())
    mixed = VISCOUS_COURSEWORK.replace("P1: 100 кПа, P2: 150 кПа", "P1: 100 кПа (абс.), P2: 50 кПа (изб.)")
    assert "50+101,325=151,325" in "".join(tree(report(reportgen.solve(task_from(mixed)))).itertext())


def test_every_source_is_cited_and_every_citation_listed():
    for result, count in ((example("oil"), 1), (example("fork"), 2), (example("flow"), 3)):
        document = report(result)
        assert document.body.count('class="source"') == count
        assert set(re.findall(r"\[(\d)\]", prose(document))) == set(map(str, range(1, count + 1)))


def test_no_column_is_all_dashes_and_no_figure_only_adds_a_constant():
    bare = {"Q": [0, 5, 10], "H": [30, 27, 20]}
    layout = SIMPLE | {"delivery": IN_SERIES["delivery"], "liquid": {"name": "раствор", "rho": 1100}}
    result = installation(layout, pump={"parallel": [bare, bare]})
    for table in tree(document := report(result)).iter("table"):
        _, *rows = (list(map(text_of, row)) for row in table.iter("tr"))
        assert all(set(column) != {"–"} for column in zip(*rows, strict=True))
    assert not [key for key in document.outline.figures if key.startswith("sum")]
