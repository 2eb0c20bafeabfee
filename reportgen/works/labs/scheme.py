"""The rig, with the pipes that carry water in one series drawn bold, and the instruments that the series reads."""

from collections.abc import Sequence

from reportgen.drawing.canvas import XY, Figure, Pen
from reportgen.drawing.sketch import Sketch
from reportgen.works.labs.task import Arrangement

_HEIGHT = 272.0
_IDLE = Pen(0.6, "#555555", (3, 2.5))
# Across the page.
_LEFT, _SUCTION_VALVE, _SUCTION_TEE, _INLET_GAUGE, _PUMP = 40.0, 76.0, 112.0, 165.0, 233.0
_OUTLET_GAUGE, _DELIVERY_TEE, _DELIVERY_VALVE, _RIGHT = 301.0, 354.0, 390.0, 426.0
# Down the page: the first pump, the link from its outlet to the second's inlet, the second pump, the return pipe.
_FIRST, _LINK, _SECOND, _RETURN = 58.0, 104.0, 180.0, 234.0
_GAUGE_STEM, _WATTMETER_STEM, _BESIDE_A_DIAL = 30.0, 40.0, 14.0

_FIRST_SUCTION = (_LEFT, _SECOND), (_LEFT, _FIRST), (_SUCTION_TEE, _FIRST)
_FIRST_DELIVERY = (_DELIVERY_TEE, _FIRST), (_RIGHT, _FIRST), (_RIGHT, _SECOND)
_SECOND_SUCTION = (_LEFT, _SECOND), (_SUCTION_TEE, _SECOND)
_SECOND_DELIVERY = (_DELIVERY_TEE, _SECOND), (_RIGHT, _SECOND)
_SERIES_LINK = (_DELIVERY_TEE, _FIRST), (_DELIVERY_TEE, _LINK), (_SUCTION_TEE, _LINK), (_SUCTION_TEE, _SECOND)
_BRANCHES = (  # a pipe, its stop valve, and the arrangements in which that valve is open
    (_FIRST_SUCTION, (_SUCTION_VALVE, _FIRST), ("first", "series", "parallel")),
    (_FIRST_DELIVERY, (_DELIVERY_VALVE, _FIRST), ("first", "parallel")),
    (_SECOND_SUCTION, (_SUCTION_VALVE, _SECOND), ("second", "parallel")),
    (_SECOND_DELIVERY, (_DELIVERY_VALVE, _SECOND), ("second", "series", "parallel")),
    (_SERIES_LINK, (_OUTLET_GAUGE, _LINK), ("series",)),
)
_GAUGED_PUMPS = {"first": [_FIRST], "second": [_SECOND], "series": [_FIRST, _SECOND], "parallel": [_SECOND]}


def _draw_pipe(sketch: Sketch, pipe: Sequence[XY], carries_water: bool) -> None:
    if carries_water:
        sketch.pipe(*pipe)
    else:
        sketch.draw(_IDLE, pipe)


def _draw_gauges(sketch: Sketch, arrangement: Arrangement, names: Sequence[str]) -> None:
    taps = [(x, y) for y in _GAUGED_PUMPS[arrangement] for x in (_INLET_GAUGE, _OUTLET_GAUGE)]
    for name, (x, y) in zip(names, taps, strict=True):
        sketch.instrument((x, y - _GAUGE_STEM), "$p$", (x, y))
        sketch.write(f"${name}$", (x + _BESIDE_A_DIAL, y - _GAUGE_STEM), (1, 0))


def _draw_return_pipe(sketch: Sketch) -> None:
    sketch.pipe((_RIGHT, _SECOND), (_RIGHT, _RETURN), (_LEFT, _RETURN), (_LEFT, _SECOND))
    sketch.throttle((_OUTLET_GAUGE, _RETURN))
    sketch.callout("3", (_OUTLET_GAUGE + 5, _RETURN + 5), (_OUTLET_GAUGE + 25, _RETURN + 31))
    sketch.instrument((_INLET_GAUGE, _RETURN), "$Q$")
    halfway = (_SECOND + _RETURN) / 2
    sketch.flow((_LEFT, halfway - 5), (0, -1))
    sketch.flow((_RIGHT, halfway + 5), (0, 1))
    sketch.flow((_PUMP, _RETURN), (-1, 0))


def scheme(arrangement: Arrangement, gauges: Sequence[str], with_wattmeter: bool) -> Figure:
    """Draw the rig. `gauges` are the symbols of the pressures, in the order of the flow."""
    sketch = Sketch(_HEIGHT)
    _draw_return_pipe(sketch)
    for pipe, valve, open_in in _BRANCHES:
        _draw_pipe(sketch, pipe, arrangement in open_in)
        sketch.valve(valve, shut=arrangement not in open_in)
    for number, y, is_on in (("1", _FIRST, arrangement != "second"), ("2", _SECOND, arrangement != "first")):
        _draw_pipe(sketch, [(_SUCTION_TEE, y), (_DELIVERY_TEE, y)], is_on)
        if is_on and with_wattmeter:
            sketch.instrument((_PUMP, y - _WATTMETER_STEM), "$N$", (_PUMP, y))
        sketch.pump((_PUMP, y))
        sketch.callout(number, (_PUMP - 12, y + 11), (_PUMP - 29, y + 33))
    _draw_gauges(sketch, arrangement, gauges)
    sketch.joint((_LEFT, _SECOND), (_RIGHT, _SECOND), (_DELIVERY_TEE, _FIRST), (_SUCTION_TEE, _SECOND))
    return sketch
