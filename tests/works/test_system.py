"""Any installation: published problems, balances, and each kind of answer against a hand calculation."""

import json
import math

import pytest
from layouts import PIPE, SIMPLE, installation, kilopascals, working_layout
from samples import ROOT, bundled

import reportgen

G, FOOT, PSI, POUND_FORCE = 9.81, 0.3048, 6894.757, 4.448222
PROBLEMS = {entry["id"]: entry for entry in json.loads((ROOT / "tests/data/systems.json").read_text(encoding="utf-8"))}
WORKED = {
    entry["name"]: entry for entry in json.loads((ROOT / "tests/data/published.json").read_text(encoding="utf-8"))
}
WATER = {"name": "вода", "rho": 1000}
STEADY = {"l": 100, "d": 100, "lambda": 0.02}
STRAIGHT = {"Q": [0, 40], "H": [50, 10], "eta": 0.5, "n": 1500}
PISTON = {"D": 100, "S": 200, "n": 60, "acting": 2, "d_rod": 30, "eta_v": 0.9, "eta": 0.8}


def codes(result):
    return [notice.code for notice in result.warnings]


def speed_in(bore, flow):
    return flow / 1000 / (math.pi * (bore / 1000) ** 2 / 4)


def published_network(name, pump, **changes):
    given = PROBLEMS[name]["inputs"]
    pipe, tanks = given["pipes"]["1"], given["nodes"]
    run = {"l": pipe["length"], "d": 1000 * pipe["diameter"], "lambda": pipe["lambda"]}
    fittings = {title: {"count": count, "zeta": zeta} for title, count, zeta in pipe.get("fittings", ())}
    run |= {"fittings": fittings} if fittings else {"zeta": pipe["zeta"]}
    layout = {"liquid": WATER, "supply": {"z": tanks["A"]["head"]}, "tank": {"z": tanks["B"]["head"]}}
    answers = installation(layout | changes, pump=pump, delivery=[run]).answers
    return {"Q.P": answers["Q_A"] / 1000, "H.P": answers["H_A"]}


def test_the_hydraulic_institutes_pump_with_fittings():
    problem, flows = PROBLEMS["hi-pump-fittings"], range(0, 21, 2)
    terms = problem["inputs"]["pumps"]["P"]["polynomial"]
    pump = {"Q": list(flows), "H": [sum(term * (q / 1000) ** power for power, term in enumerate(terms)) for q in flows]}
    assert published_network(problem["id"], pump) == pytest.approx(problem["answers"], rel=0.002)
    raised = published_network(problem["id"], pump, tank={"z": 88.0872 + 3.048})
    assert raised["Q.P"] == pytest.approx(0.012025, rel=0.002)


def test_schaschke_9_10():
    problem = PROBLEMS["schaschke-9.10"]
    table = problem["inputs"]["pumps"]["P"]["table"]
    pump = {"Q, м³/с": table["Q"], "H": table["H"]}
    assert published_network(problem["id"], pump) == pytest.approx(problem["answers"], rel=0.01)


def test_sarkar_9_3_whose_efficiency_leaves_out_the_slip():
    given, published = PROBLEMS["sarkar-9.3"]["inputs"], PROBLEMS["sarkar-9.3"]["answers"]
    volumetric = 1 - published["slip"]
    piston = {"D": "0.15 м", "S": "0.3 м", "n": "1 об/с", "acting": 2, "eta_v": volumetric, "eta": 0.8 * volumetric}
    tanks = {"supply": {"z": -given["suction_head"]}, "tank": {"z": given["delivery_head"]}}
    answers = installation(tanks, liquid=WATER, pump={"piston": piston}).answers
    expected = given["Q_measured"], published["N_shaft"]
    assert (answers["Q_A"] / 1000, 1000 * answers["N_A"]) == pytest.approx(expected, rel=0.002)


def test_munson_12_3_whose_head_loss_is_rounded_to_a_tenth_of_a_foot():
    given, published = WORKED["munson_12_3"]["inputs"], WORKED["munson_12_3"]["published"]
    density = given["gamma_lbf_ft3"] * POUND_FORCE / FOOT**3 / G
    result = installation(
        {"tank": {"z": 20}, "supply": {"P": f"{given['p_atm_psi'] * PSI:.0f} Па (абс.)"}},
        liquid={"rho": density, "Pv": f"{given['p_vap_psi'] * PSI:.0f} Па"},
        suction=[{"l": 0, "d": 25.4 * given["d_in"], "zeta": given["sum_zeta"]}],
        Q=1000 * given["Q_ft3s"] * FOOT**3,
        npsh_required=given["NPSHr_ft"] * FOOT,
    )
    assert result.answers["H_suction"] / FOOT == pytest.approx(published["z_max_ft"], abs=0.05)


@pytest.mark.parametrize("number", range(1, 31))
def test_a_bundled_variant_written_as_a_system(number):
    variant = bundled(number).to_json()["input"]
    first, *branches = (
        [{"l": variant[f"l{i}"], "d": variant[f"d{i}"], "delta": variant["delta"], "fittings": {"поворот": 2}}]
        for i in (1, 2, 3)
    )
    layout = {"supply": {"P": f"{variant['P1']} кПа"}, "tank": {"z": variant["Hg"], "P": f"{variant['P2']} кПа"}}
    layout |= {"friction": "altshul", "pump": variant["pump"], "suction": first, "delivery": [{"parallel": branches}]}
    ours, theirs = installation(layout, m=variant["m"]).answers, bundled(number).answers
    assert ours["Q_A"] == pytest.approx(theirs["Q_A"], rel=0.0005)
    same = {key: theirs[key] for key in ("N_A", "H_A1", "N_A1", "H_A3", "n_x")} | {"N_A3": theirs["N_A3_shaft"]}
    assert {key: ours[key] for key in same} == pytest.approx(same, rel=0.001)


def assert_balanced(layout, data):
    """Follow the file's own tree through the JSON: flows add at each node, and every way needs the same head."""
    pipes, weight = data["pipes"], layout["liquid"]["rho"] * G

    def level(tank):
        return tank["z"] + 1000 * kilopascals(tank) / weight

    def item(entry):
        if "name" in entry:
            row = pipes[entry["name"]]
            return row["Q"], math.copysign(row["hW"], row["Q"])
        ways = [line(branch) for branch in entry.get("parallel", ())]
        ways += [line(branch["pipes"], branch.get("tank")) for branch in entry.get("fork", ())]
        flows, heads = zip(*ways, strict=True)
        assert heads == pytest.approx([heads[0]] * len(heads), rel=1e-6, abs=1e-9)
        return sum(flows), heads[0]

    def line(entries, tank=None):
        flows, heads = zip(*map(item, entries), strict=True)
        assert flows == pytest.approx([flows[0]] * len(flows), rel=1e-9)
        return flows[0], sum(heads) + (level(tank) - level(layout["supply"]) if tank else 0)

    whole = line(layout["suction"] + layout["delivery"], layout.get("tank"))
    assert whole == pytest.approx((data["answers"]["Q_A"], data["answers"]["H_A"]), rel=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_the_balances_close(seed):
    layout = working_layout(seed) | {"friction": ["zones", "colebrook"][seed % 2]}
    layout["liquid"] = layout["liquid"] | {"nu": [1e-6, 1e-6, 1.5e-5][seed % 3]}
    assert_balanced(layout, installation(layout).to_json())


def test_a_given_flow_with_every_kind_of_local_loss():
    pipe = STEADY | {
        "zeta": 2,
        "l_eq": 15,
        "local": "10 %",
        "fittings": {"выход": 1, "колено": {"count": 2, "zeta": 0.25}},
    }
    lines = {"suction": [{"l": 10, "d": 150, "lambda": 0.03}], "delivery": [pipe, {"h": 2, "at": 10}]}
    tanks = {"supply": {"z": 1, "P": "20 кПа (вак.)"}, "tank": {"z": 16, "P": "50 кПа"}}
    answers = installation(lines | tanks, Q=20, eta=0.7, n=1500, z_pump=3).answers
    inlet, outlet = (speed_in(bore, 20) ** 2 / (2 * G) for bore in (150, 100))
    head = 15 + 70e3 / (998 * G) + 2 * inlet + (0.02 * 1250 + 3.5) * outlet + 8
    expected = {
        "H_A": head,
        "N_A": 998 * G * 0.02 * head / 700,
        "p_inlet": -20 + 0.998 * G * (-2 - 3 * inlet),
        "p_outlet": -20 + 0.998 * G * (-2 - 2 * inlet + head - outlet),
        "H_suction": (81325 - 2339) / (998 * G) - 3 * inlet - 0.3 * (0.02 * 25**2) ** (2 / 3),
        "n_x": None,
    }
    assert {key: answers[key] for key in expected} == pytest.approx(expected)


@pytest.mark.parametrize("law", ["zones", "altshul", "blasius", "colebrook"])
def test_oil_follows_poiseuille_under_every_law(law):
    layout = {"liquid": {"rho": 900, "nu": 1e-4}, "delivery": [{"l": 50, "d": 40}], "tank": {"z": 0}}
    answers = installation(layout, Q=1, n=1500, z_pump=1, friction=law).answers
    assert answers["H_A"] == pytest.approx(128 * 1e-4 * 50 * 1e-3 / (math.pi * G * 0.04**4))
    assert answers["H_suction"] is answers["N_A"] is None


def test_the_zones_limits_are_inputs():
    flow = 530 * 400 * math.pi * 1.01e-6 * 0.08 / 4 * 1000
    usual, later = (installation(pump=None, Q=flow, zone_limits=limits).to_json() for limits in (None, [20, 560]))
    assert usual["pipes"]["1"]["lambda"] == pytest.approx(0.11 * 0.0025**0.25)
    assert later["pipes"]["1"]["lambda"] == pytest.approx(0.11 * (0.0025 + 68 / 212_000) ** 0.25)


def test_a_crossing_in_a_jump_takes_the_limit():
    result = installation(liquid={"rho": 900, "nu": 4e-5}, tank={"z": 25})
    data = result.to_json()
    assert data["pipes"]["1"]["Re"] == pytest.approx(2320)
    assert data["pipes"]["1"]["hW"] + 25 == pytest.approx(data["answers"]["H_A"])
    assert "at_a_jump" in codes(result)


def test_a_weak_pump_in_parallel_is_shut():
    weak = STRAIGHT | {"H": [25, 5]}
    result = installation(pump={"parallel": [weak, STRAIGHT]}, delivery=None, tank={"z": 30})
    shut, working = result.to_json()["pumps"]
    assert (shut["Q"], shut["N"], working["Q"]) == pytest.approx((0, 0, 20))
    assert result.answers["N_A"] == pytest.approx(998 * G * 0.02 * 30 / 500)
    assert codes(result) == ["pump_shut"]


def test_two_pumps_in_series_are_regulated_together():
    """H = 100 − 2·Q against 40 + 0.05·Q²; at half the flow, 100·i² − 20·i = 45."""
    layout = {"pump": {"series": [STRAIGHT, STRAIGHT]}, "delivery": [{"h": 5, "at": 10}], "tank": {"z": 40}}
    answers, per_metre = installation(layout, m=50).answers, 998 * G * 0.01 / 500
    expected = {"Q_A": 20, "H_A": 60, "eta_A": 0.5, "Q_A1": 10, "H_A1": 80, "h_throttle": 35, "H_A3": 45}
    expected |= {"N_A1": 80 * per_metre, "N_A3": 45 * per_metre, "n_x": 1500 * (0.1 + math.sqrt(0.46))}
    assert {key: answers[key] for key in expected} == pytest.approx(expected)


def test_a_piston_pump():
    suction = [{"l": 0, "d": 80}]
    data = installation(pump={"piston": PISTON}, suction=suction, z_pump=2, m=25).to_json()
    answers, flow = data["answers"], 0.9 * math.pi / 4 * (2 * 0.1**2 - 0.03**2) * 0.2 * 1000
    assert (answers["Q_A"], answers["n_x"], answers["Q_A1"]) == (pytest.approx(flow), pytest.approx(45), None)
    available = (101325 - 2339) / (998 * G) - speed_in(80, flow) ** 2 / (2 * G)
    per_metre = 1.2 / G * (100 / 80) ** 2 * (2 * math.pi * 0.1) ** 2 / 0.1
    assert answers["H_suction"] == pytest.approx(available - 2 * per_metre)
    highest = installation(pump={"piston": PISTON}, suction=suction).answers["H_suction"]
    assert highest == data["H_suction_limit"] == pytest.approx(available - highest * per_metre)


def test_a_pump_that_stands_too_high_is_warned_of():
    assert "cavitation" in codes(installation(suction=[PIPE | {"l": 10}], z_pump=9))
    assert not codes(installation(suction=[PIPE | {"l": 10}], z_pump=3))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"tank": {"z": 60}}, "насос слишком слаб"),
        ({"tank": {"z": 60}, "pump": {"parallel": [2, 3]}}, "насосы слишком слабы"),
        ({"tank": {"z": 0}}, "за пределами таблицы"),
        ({"tank": {"z": -30}, "pump": None, "Q": 2}, "насос не нужен"),
    ],
)
def test_no_solution_is_said_in_words(changes, words):
    with pytest.raises(reportgen.NoSolutionError, match=words):
        installation(SIMPLE | changes)
