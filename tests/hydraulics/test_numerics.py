import inspect

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from reportgen.hydraulics import drive, formulas, friction, parabolas, piston
from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.roots import argmax, root


@given(st.dictionaries(st.integers(0, 100), st.integers(0, 50), min_size=2, max_size=9))
def test_the_curve_is_scipys_pchip(points):
    xs, ys = zip(*sorted(points.items()), strict=True)
    grid = np.linspace(xs[0], xs[-1], 37)
    assert list(map(Pchip(xs, ys), grid)) == pytest.approx(PchipInterpolator(xs, ys)(grid), abs=1e-9)


@given(st.floats(0.2, 9), st.floats(0.01, 0.99))
def test_the_root_is_scipys(power, level):
    def function(x):
        return x**power - level

    assert root(function, 0, 1) == pytest.approx(brentq(function, 0, 1, xtol=1e-30, maxiter=500), rel=1e-9)


@pytest.mark.parametrize(
    "function", [lambda x: x + 1, lambda x: -1 - x, lambda x: (x - 0.5) ** 2 - 0.01, lambda x: np.nan]
)
def test_no_root_is_given_without_a_sign_change(function):
    with pytest.raises(ValueError, match="no sign change"):
        root(function, 0, 1)


def test_the_top_of_a_parabola():
    assert argmax(lambda x: -((x - 0.3) ** 2), 0, 1) == pytest.approx(0.3, abs=1e-5)


def test_every_formula_of_floats_has_an_example_that_runs():
    """The examples themselves are run as doctests."""
    functions = (each for module in (drive, formulas, friction, parabolas, piston) for each in vars(module).values())
    own = [each for each in functions if inspect.isfunction(each) and "hydraulics" in each.__module__]
    printed = [each for each in own if set(each.__annotations__.values()) == {float}]
    assert len(printed) > 55
    assert [each.__name__ for each in printed if ">>>" not in (each.__doc__ or "")] == []
