"""Inputs that several tests share."""

import json
import math
from functools import cache
from pathlib import Path

import yaml
from hypothesis import strategies as st

import reportgen
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.works.problem.reading import read_task

ROOT = Path(__file__).parent.parent
# Inputs and answers from an independent solver. Inputs are in m, mm and kPa, with m signed.
CASES = json.loads((ROOT / "tests/data/coursework.json").read_text(encoding="utf-8"))
SOLVABLE = [case for case in CASES if case["answers"] and case["answers"].get("Q_A")]
PLAIN = CASES[0]
MACHINES = yaml.safe_load((ROOT / "variants/pumps.yaml").read_text(encoding="utf-8"))


def variant_text(values=PLAIN["input"], **changes):
    """A variant file. A string is written as it stands, and None leaves the key out."""
    lines = []
    for key, value in (values | changes).items():
        if isinstance(value, str):
            lines.append(f"{key}: {value}")
        elif value is not None:
            text = {"P1": f"{value} кПа", "P2": f"{value} кПа"}.get(key) or json.dumps(value)
            lines.append(f"m: {value:+} %" if key == "m" else f"{key}: {text}")
    return "\n".join(lines) + "\n"


def task_from(text):
    return read_task(parse_yaml(text, "test.yaml"))


def solved(values=PLAIN["input"], **changes):
    return reportgen.solve(task_from(variant_text(values, **changes)))


@cache
def bundled(number):
    return reportgen.solve(reportgen.load(number))


variants = st.fixed_dictionaries(
    {
        "pump": st.integers(1, 7),
        "l1": st.integers(3, 40),
        "d1": st.sampled_from([65, 80, 100, 125]),
        "l2": st.integers(30, 300),
        "d2": st.sampled_from([25, 32, 40, 50]),
        "l3": st.integers(30, 300),
        "d3": st.sampled_from([25, 32, 40, 50]),
        "delta": st.sampled_from([0.02, 0.1, 0.2, 0.5, 1]),
        "Hg": st.integers(0, 12),
        "P1": st.integers(80, 120),
        "P2": st.integers(100, 180),
        "m": st.integers(-60, 20),
    }
)


def assert_good_exercise(data):
    given, answers = data["input"], data["answers"]
    assert not data["warnings"]
    assert all(value is not None for key, value in answers.items() if "bypass" not in key)
    assert 10 <= -given["m"] <= 35
    assert given["d2"] != given["d3"] and given["l2"] != given["l3"]
    for flow, bore in (("Q_A", "d1"), ("Q_2", "d2"), ("Q_3", "d3")):
        assert 0.6 <= 4000 * answers[flow] / (math.pi * given[bore] ** 2) <= 3
    assert 100 * answers["eta_A"] >= 0.85 * max(MACHINES[given["pump"] - 1]["pump"]["eta"])
