"""Nested pipes, groups of pumps, friction laws and water, against other programs and closed forms."""

import math

import pytest
from epanet_layouts import by_epanet, with_epanets_friction
from fluids.friction import Colebrook
from hypothesis import given
from hypothesis import strategies as st
from iapws import IAPWS95
from layouts import WAYS, layout_with_a_shut_valve, varied_layout, working_layout

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.friction import Law, colebrook
from reportgen.hydraulics.pipes import Fork, Lumped, Parallel, Pipe, Series, Tank
from reportgen.hydraulics.pump import Pump
from reportgen.hydraulics.stations import InParallel, InSeries, shares
from reportgen.hydraulics.water import water_at


@pytest.mark.parametrize("celsius", [0.01, *range(2, 100, 7), 20, 99.5])
def test_water_agrees_with_iapws(celsius):
    liquid, boiling = IAPWS95(T=273.15 + celsius, P=0.101325), IAPWS95(T=round(273.15 + celsius, 2), x=0)
    assert water_at(celsius) == pytest.approx((liquid.rho, liquid.nu, 1e6 * boiling.P), rel=0.01)


@given(st.floats(2320, 1e8), st.floats(0, 0.05))
def test_colebrooks_equation_as_fluids_solves_it(reynolds, relative_roughness):
    assert colebrook(relative_roughness, 1, reynolds) == pytest.approx(
        Colebrook(reynolds, relative_roughness), rel=1e-9
    )


@pytest.mark.parametrize("seed", [*range(12), 39])  # in the last, a fork's branch is nearly still
def test_a_random_layout_agrees_with_epanet(seed):
    layout = working_layout(seed)
    assert with_epanets_friction(layout) == pytest.approx(by_epanet(layout), rel=0.002)


@pytest.mark.parametrize("seed", range(8))
def test_a_random_layout_with_shut_check_valves_agrees_with_epanet(seed):
    """EPANET's shut valve leaks a little."""
    layout = layout_with_a_shut_valve(seed)
    assert with_epanets_friction(layout) == pytest.approx(by_epanet(layout), rel=0.002, abs=1e-4)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("way", WAYS)
def test_no_pump_another_speed_and_closed_pipes_agree_with_epanet(way, seed):
    layout = varied_layout(way, seed)
    assert with_epanets_friction(layout) == pytest.approx(by_epanet(layout), rel=0.002, abs=1e-4)


def square(factor):
    """Loses factor·Q²."""
    return Lumped(factor, 1.0)


def test_nested_resistances_add_as_the_textbook_says():
    nested = Series(square(3), Parallel(Series(square(1), Parallel(square(12), square(12))), square(16)), Tank(5))
    factor = 3 + (4**-0.5 + 16**-0.5) ** -2
    assert nested.head(2) == pytest.approx(5 + factor * 4)
    assert nested.flow_at(50) == pytest.approx(math.sqrt(45 / factor))


def test_a_higher_tank_feeds_a_lower_one():
    state = Fork(Series(square(1), Tank(1)), Series(square(4), Tank(14))).carrying(2)
    assert (state.head, *(branch.flow for branch in state.parts)) == pytest.approx((10, 3, -1))


def test_a_branch_stays_at_the_critical_flow_while_its_neighbour_takes_the_rest():
    narrow = Pipe(10, 0.02, 0, 0, 1e-5, law=Law.ZONES)
    critical = 2320 * math.pi * 1e-5 * 0.02 / 4
    laminar, turbulent = (factor * 500 * 1.16**2 / (2 * 9.81) for factor in (64 / 2320, 0.3164 / 2320**0.25))
    for loss in (1.01 * laminar, 0.99 * turbulent):
        state = Parallel(narrow, square(1e6)).carrying(critical + math.sqrt(loss / 1e6))
        assert state.parts[0].is_at_a_jump
        assert (state.parts[0].flow, state.parts[0].head, state.parts[1].head) == pytest.approx((critical, loss, loss))


def pump(flows, heads):
    return Pump(Pchip(flows, heads), Pchip(flows, (0.5,) * len(flows)))


def test_straight_curves_add_exactly():
    large, small = pump((0, 10), (40, 0.1)), pump((0, 10), (30, 0.1))
    assert InSeries((large, small)).head(5) == pytest.approx(35.1)
    assert InParallel((small, large)).split(20 / 3.99 + 10 / 2.99) == pytest.approx((10 / 2.99, 20 / 3.99))
    assert [share.shut for share in shares(InParallel((small, large)), 2)] == [True, False]


@given(st.floats(0.01, 1), st.sampled_from([(30, 33, 28, 15), (36, 38, 30, 14), (40, 41, 35, 20)]))
def test_pumps_with_humps_always_balance(share, heads):
    flows = (0, 2, 6, 10)
    group = InParallel((pump(flows, (40, 41, 35, 20)), pump(flows, heads), pump(flows, (32, 34, 29, 12))))
    flow = share * group.span[1]
    each, head = list(shares(group, flow)), group.head(flow)
    assert sum(one.flow for one in each) == pytest.approx(flow, rel=1e-5)
    assert all(one.head <= head if one.shut else one.head == pytest.approx(head) for one in each)
