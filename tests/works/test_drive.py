import math
from pathlib import Path

import pytest
from documents import assert_docx_matches, assert_sound, prose
from samples import PLAIN, SOLVABLE, task_from, variant_text

import reportgen
from reportgen.hydraulics import drive
from reportgen.render.document.rendering import report


def extended(values=PLAIN["input"], **changes):
    return reportgen.solve(task_from(variant_text(values, **changes)), extended=True)


def suction_line(flow):
    """The velocity head and the loss of the plain variant's section 1."""
    velocity = flow / (math.pi * 0.04**2)
    friction = 0.11 * (0.2 / 80 + 68 * 1.01e-6 / (velocity * 0.08)) ** 0.25
    return velocity**2 / 19.62, 0.0827 * (friction * 22 / 0.08 + 0.66) * flow**2 / 0.08**4


def test_the_defaults():
    result, a = extended(), PLAIN["answers"]
    found = result.to_json()["drive"]
    assert found["N_shaft"] == pytest.approx(a["N_A2_shaft"], rel=1e-5)  # the largest of 3.04, 2.96, 3.14, 3.10, 2.48
    assert (found["beta"], found["N_motor"]) == (1.5, 5.5)
    assert found["N_installed"] == pytest.approx(1.5 * a["N_A2_shaft"] / 0.88, rel=1e-5)
    assert found["energy"]["speed"] == pytest.approx(4000 * a["N_A3_shaft"] / 0.88, rel=1e-5)
    flow = a["Q_A"] / 1000
    height = (90_000 - 2339) / (998 * 9.81) - sum(suction_line(flow)) - 0.3 * (flow * (1250 / 60) ** 2) ** (2 / 3)
    assert found["H_suction"] == pytest.approx(height, rel=1e-5)
    assert prose(report(result)).count("(допущение") == 6


def test_given_values_replace_the_defaults():
    given = {"eta_motor": 90, "eta_drive": 0.95, "beta": 1.1, "hours": 2000, "tariff": 6.5, "npsh_required": 3}
    result = extended(**given, Pv="20 кПа", pressure="gauge")
    found, a = result.to_json()["drive"], PLAIN["answers"]
    assert found["N_motor"] == 5.5  # 1.1·3.141/(0.9·0.95) = 4.04
    assert found["cost"]["none"] == pytest.approx(6.5 * 2000 * a["N_A"] / 0.855, rel=1e-5)
    height = (191_325 - 20_000) / (998 * 9.81) - suction_line(a["Q_A"] / 1000)[1] - 3
    assert found["H_suction"] == pytest.approx(height, rel=1e-5)
    document = assert_sound(result, 40)
    assert "(допущение" not in prose(document)
    assert_docx_matches(document)


def test_a_raised_flow_is_the_largest():
    result = extended(m=15)
    found, a = result.to_json()["drive"], result.answers
    assert (found["Q_suction"], found["N_shaft"]) == (a["Q_A3"], a["N_A3_shaft"])
    assert found["h_reserve"] == pytest.approx(0.3 * (a["Q_A3"] / 1000 * (a["n_x"] / 60) ** 2) ** (2 / 3))


@pytest.mark.parametrize("case", SOLVABLE, ids=lambda case: case["name"])
def test_the_section_changes_no_answer(case):
    result = extended(case["input"])
    assert result.answers == reportgen.solve(task_from(variant_text(case["input"]))).answers
    assert "Привод и высота всасывания" in prose(assert_sound(result, 26))


def test_low_pressures(cli):
    assert [notice.code for notice in extended(npsh_required=9).warnings] == ["negative_suction"]
    assert "pressure: gauge" in extended(P1=30, P2=75).warnings[0].message
    Path("v.yaml").write_text(variant_text(P1=0, P2=45), encoding="utf-8")
    outcome = cli("report", "v.yaml", "--extended")
    assert outcome.code == 2 and "pressure: gauge" in outcome.err
    assert "drive" not in cli("solve", "v.yaml", "--json").json[0]


def test_the_ranges_of_beta_and_of_motors():
    assert [drive.reserve_factor(power) for power in (0.99, 1, 4.99, 5, 49, 50)] == [2, 1.5, 1.5, 1.2, 1.2, 1.1]
    assert [drive.standard_motor(power) for power in (0.01, 2.2, 2.21, 250, 251)] == [0.12, 2.2, 3, 250, None]
