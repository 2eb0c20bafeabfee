"""Worked problems from books and other projects. `data/published.json` credits each one's source."""

import json

import pytest
from samples import ROOT

import reportgen
from reportgen.hydraulics import drive, formulas, friction
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pipes import Parallel, Pipe
from reportgen.hydraulics.pump import Pump, intersect

PROBLEMS = json.loads((ROOT / "tests/data/published.json").read_text(encoding="utf-8"))
FOOT, PSI, POUND_FORCE = 0.3048, 6894.757, 4.448222


def problem(name):
    return next((entry["inputs"], entry["published"]) for entry in PROBLEMS if entry["name"] == name)


def test_coulson_and_richardson_8_8_read_from_a_graph():
    given, published = problem("coulson_8_8")
    flows = tuple(given["Q_m3s"])
    pump = Pump(Pchip(flows, tuple(given["H_m"])), Pchip(flows, (given["eta"],) * len(flows)))
    flow = intersect(pump, lambda q: given["static_m"] + given["k_s2m5"] * q**2).flow
    power = formulas.shaft_power(flow, pump.head(flow), given["rho"], given["g"], given["eta"])
    assert {"Q_m3s": flow, "H_m": pump.head(flow), "N_kW": power} == pytest.approx(published, rel=0.02)


def test_douglas_14_3_to_the_printed_digits():
    given, published = problem("douglas_14_3")

    class Steady(Pipe):
        def friction(self, flow):
            return given["darcy_lambda"]

    pipes = [Steady(*sizes, 0, given["sum_zeta_each"], 1e-6) for sizes in zip(given["L_m"], given["d_m"], strict=True)]
    flows = [pipe.flow_at(given["head_m"]) for pipe in pipes]
    assert [round(flows[0], 4), round(flows[1], 3)] == published["Q_m3s"]
    assert round(sum(flows), 4) == published["Q_total_m3s"]
    assert Parallel(*pipes).head(sum(flows)) == pytest.approx(given["head_m"])


def test_munson_12_3_whose_head_loss_is_rounded_to_a_tenth_of_a_foot():
    given, published = problem("munson_12_3")
    gravity, bore = given["g_fts2"] * FOOT, given["d_in"] * FOOT / 12
    density = given["gamma_lbf_ft3"] * POUND_FORCE / FOOT**3 / gravity
    loss = friction.darcy_loss(
        0, 0, bore, given["sum_zeta"], formulas.velocity(given["Q_ft3s"] * FOOT**3, bore), gravity
    )
    pressures = given["p_atm_psi"] * PSI, given["p_vap_psi"] * PSI
    height = drive.suction_height_by_npsh(*pressures, density, gravity, loss, given["NPSHr_ft"] * FOOT)
    assert height / FOOT == pytest.approx(published["z_max_ft"], abs=0.05)


def test_altshul_as_fluids_computes_it():
    given, published = problem("fluids_altshul")
    assert formulas.altshul(given["rel_roughness"], 1, given["Re"]) == pytest.approx(published["lambda"], rel=1e-12)


def test_crane_7_33_computed():
    given, published = problem("crane_7_33")
    laws = {"Q_gpm": formulas.scaled, "H_ft": formulas.scaled_by_square, "N_hp": formulas.scaled_by_cube}
    found = {key: law(given[key], given["n2_rpm"], given["n1_rpm"]) for key, law in laws.items()}
    assert found == pytest.approx(published, rel=1e-6)


@pytest.mark.parametrize(("model", "key"), [("three_term", "answers"), ("two_term", "answers_two_term")])
def test_the_papers_table_2_to_the_printed_digits(model, key):
    given, published = problem("paper_table_2")
    answers = reportgen.solve(reportgen.load(ROOT / "examples/analytic.yaml")).to_json()[key]
    answers["pump_flow_with_bypass"] = answers["Q_bypass"] + given["Q_req"]
    assert {name: answers[name] for name in published[model]} == pytest.approx(published[model], rel=0.005)
    assert answers["D_x"] == pytest.approx(given["D"] * published[model]["n_x"] / given["n"], rel=0.0005)
