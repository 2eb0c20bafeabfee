"""Figure 1: the installation."""

from reportgen.drawing.canvas import THIN, Box, Figure
from reportgen.drawing.sketch import Sketch

_AXIS = 150.0  # the pump's
_INLET_X, _OUTLET_X, _DIMENSION_X = 92.0, 436.0, 461.0
_SPLIT_X, _JOIN_X = 286.0, 418.0
_TANK_HEIGHT, _TANK_WIDTH, _AIR = 60.0, 100.0, 26.0
_HIGH, _LOW, _UNDER_THE_BRANCHES = 12.0, 196.0, 226.0  # where a tank's top may stand
_UP, _DOWN, _RIGHT = (0, -1), (0, 1), (1, 0)


def _tank(left: float, top: float) -> Box:
    return Box(left, top, left + _TANK_WIDTH, top + _TANK_HEIGHT)


def _connect(sketch: Sketch, tank: Box, x: float, feeds_the_pump: bool) -> None:
    """The upright pipe between a tank and the pump's axis."""
    is_above = tank.bottom < _AXIS
    sketch.pipe((x, _AXIS), (x, tank.bottom if is_above else tank.bottom - 12))
    flows_up = is_above != feeds_the_pump
    middle = (_AXIS + (tank.bottom if is_above else tank.top)) / 2
    sketch.flow((x, middle + (-5 if flows_up else 5)), _UP if flows_up else _DOWN)


def _draw_the_line(sketch: Sketch, has_valve: bool) -> None:
    """Draw the pipeline from the suction pipe to the receiving tank's."""
    sketch.pipe((_INLET_X, _AXIS), (_SPLIT_X, _AXIS))
    sketch.pipe((_SPLIT_X, 120), (_SPLIT_X, 180), (_JOIN_X, 180), (_JOIN_X, 120), (_SPLIT_X, 120))
    sketch.pipe((_JOIN_X, _AXIS), (_OUTLET_X, _AXIS))
    if has_valve:
        sketch.pipe((212, _AXIS), (212, 84), (124, 84), (124, _AXIS))
        sketch.joint((124, _AXIS), (212, _AXIS))
    sketch.joint((_SPLIT_X, _AXIS), (_JOIN_X, _AXIS))
    sketch.pump((168, _AXIS))
    sketch.throttle((248, _AXIS))
    for tip in ((356, 120), (356, 180)):
        sketch.flow(tip, _RIGHT)
    sketch.callout("2", (172, 165.5), (184, 196))
    sketch.callout("3", (252, 155), (262, 196))
    if has_valve:
        sketch.overflow_valve((164, 84))
        sketch.flow((124, 124), _DOWN)
        sketch.callout("4", (178, 74), (196, 62))


def lettered_scheme() -> Figure:
    """The scheme with symbols in place of a variant's values."""
    return scheme([(f"$l_{number}$", f"$d_{number}$") for number in (1, 2, 3)], "$P_1$", "$P_2$", "$H_Г$")


def scheme(
    sections: list[tuple[str, str]], inlet: str, outlet: str, lift: str, rise: float = 1.0, has_valve: bool = True
) -> Figure:
    """The scheme with these labels for the sections' sizes, the pressures and the lift, whose sign is `rise`."""
    supply = _tank(6, _LOW if rise > 0 else _HIGH if rise < 0 else _UNDER_THE_BRANCHES)
    receiver = _tank(352, _HIGH if rise > 0 else _UNDER_THE_BRANCHES)
    sketch = Sketch(max(supply.bottom, receiver.bottom) + 6)
    supply_level, receiver_level = supply.top + _AIR, receiver.top + _AIR
    sketch.tank(supply, supply_level)
    sketch.tank(receiver, receiver_level)
    _connect(sketch, supply, _INLET_X, feeds_the_pump=True)
    _connect(sketch, receiver, _OUTLET_X, feeds_the_pump=False)
    _draw_the_line(sketch, has_valve)

    places = (84, 104 if rise < 0 else 162, -1), (352, 94, 0), (352, 193, 0)
    for (length, diameter), (x, y, side) in zip(sections, places, strict=True):
        sketch.write(length, (x, y), (side, 0))
        sketch.write(diameter, (x, y + 14), (side, 0))
    sketch.write(inlet, (supply.left + 49, supply.top + 9.5), size=10.5)
    sketch.write(outlet, (receiver.left + (52 if rise > 0 else 42), receiver.top + 9.5), size=10.5)
    sketch.callout("1", (supply.right, supply.top + 44), (supply.right + 18, supply.top + 58))
    sketch.callout(
        "5" if has_valve else "4", (receiver.left, receiver.top + 44), (receiver.left - 20, receiver.top + 58)
    )
    if rise:
        levels = (
            [(supply.right, supply_level), (465, supply_level)],
            [(receiver.right, receiver_level), (465, receiver_level)],
        )
        sketch.draw(THIN, *levels)
        sketch.dimension((_DIMENSION_X, supply_level), (_DIMENSION_X, receiver_level))
        sketch.write(lift, (458, 186 if rise > 0 else 96), (-1, 0), turned=True)
    else:
        sketch.draw(THIN, [(supply.right, supply_level), (receiver.left, receiver_level)])
        sketch.write(lift, (229, supply_level - 2), (0, -1))
    return sketch
