"""The rig, with the pipes that carry water in one work drawn bold."""

from reportgen.drawing.canvas import Figure, Pen
from reportgen.drawing.sketch import Sketch
from reportgen.works.labs.task import Work

_IDLE = Pen(0.6, "#555555", (3, 2.5))
_LEFT, _RIGHT, _FIRST, _LINK, _SECOND, _RETURN = 40.0, 426.0, 52.0, 96.0, 162.0, 214.0
_SUCTION_TEE, _PUMP, _DELIVERY_TEE = 112.0, 233.0, 354.0
# Which of the five stop valves are open: before and after the first pump, the same of the second, and the link.
_OPEN = {"first": (1, 1, 0, 0, 0), "second": (0, 0, 1, 1, 0), "series": (1, 0, 0, 1, 1), "parallel": (1, 1, 1, 1, 0)}


def scheme(work: Work) -> Figure:
    sketch, valves = Sketch(250), _OPEN[work.running]
    legs = (
        [(_LEFT, _SECOND), (_LEFT, _FIRST), (_SUCTION_TEE, _FIRST)],
        [(_DELIVERY_TEE, _FIRST), (_RIGHT, _FIRST), (_RIGHT, _SECOND)],
        [(_LEFT, _SECOND), (_SUCTION_TEE, _SECOND)],
        [(_DELIVERY_TEE, _SECOND), (_RIGHT, _SECOND)],
        [(_DELIVERY_TEE, _FIRST), (_DELIVERY_TEE, _LINK), (_SUCTION_TEE, _LINK), (_SUCTION_TEE, _SECOND)],
    )
    places = (76.0, _FIRST), (390.0, _FIRST), (76.0, _SECOND), (390.0, _SECOND), (_PUMP + 60, _LINK)
    sketch.pipe((_RIGHT, _SECOND), (_RIGHT, _RETURN), (_LEFT, _RETURN), (_LEFT, _SECOND))
    for leg, place, is_open in zip(legs, places, valves, strict=True):
        sketch.pipe(*leg) if is_open else sketch.draw(_IDLE, leg)
        sketch.valve(place, shut=not is_open)
    gauges = {"first": ("12", ""), "second": ("", "12"), "series": ("12", "34"), "parallel": ("", "12")}[work.running]
    for y, running, numbers in zip((_FIRST, _SECOND), (valves[0], valves[3]), gauges, strict=True):
        line = [(_SUCTION_TEE, y), (_DELIVERY_TEE, y)]
        sketch.pipe(*line) if running else sketch.draw(_IDLE, line)
        for x, number in zip((165.0, 301.0), numbers, strict=False):
            sketch.instrument((x, y - 30), f"$p_{number}$", (x, y))
        if running and work.needs_power:
            sketch.instrument((_PUMP, y - 38), "$N$", (_PUMP, y))
        sketch.pump((_PUMP, y))
    sketch.joint((_LEFT, _SECOND), (_RIGHT, _SECOND), (_DELIVERY_TEE, _FIRST), (_SUCTION_TEE, _SECOND))
    sketch.throttle((301, _RETURN))
    sketch.instrument((165, _RETURN), "$Q$")
    for tip, way in (((_LEFT, 182), (0, -1)), ((_RIGHT, 194), (0, 1)), ((228, _RETURN), (-1, 0))):
        sketch.flow(tip, way)
    sketch.callout("1", (221, _FIRST + 11), (204, _FIRST + 32))
    sketch.callout("2", (221, _SECOND + 11), (204, _SECOND + 34))
    sketch.callout("3", (306, _RETURN + 5), (326, _RETURN + 31))
    return sketch
