"""Against programs that share no code with this one."""

import pytest
from epanet import by_epanet, with_epanets_friction
from fluids.friction import Alshul_1952
from hypothesis import given
from hypothesis import strategies as st
from samples import bundled

from reportgen.hydraulics.formulas import altshul


@given(st.floats(2320, 1e8), st.floats(0, 0.05), st.floats(0.01, 1))
def test_formula_4_is_the_one_in_fluids(reynolds, relative_roughness, bore):
    assert altshul(relative_roughness * bore, bore, reynolds) == pytest.approx(
        Alshul_1952(reynolds, relative_roughness), rel=1e-12
    )


@pytest.mark.parametrize("number", range(1, 31))
def test_point_a_the_branches_and_the_valve_agree_with_epanet(number, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # EPANET keeps scratch files in the working folder
    theirs, ours = by_epanet(bundled(number).to_json()["input"]), with_epanets_friction(number)
    assert {key: ours[key] for key in theirs} == pytest.approx(theirs, rel=0.002)
