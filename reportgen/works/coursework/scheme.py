"""Figure 1: the installation."""

from reportgen.drawing.canvas import THIN, Box, Figure
from reportgen.drawing.sketch import Sketch


def scheme(sections: list[tuple[str, str]], inlet: str, outlet: str, lift: str) -> Figure:
    """The arguments are the labels: each section's length and bore, both pressures, and the lift."""
    sketch, axis, low, high = Sketch(262), 150.0, 222.0, 40.0
    supply, receiver = Box(6, 196, 106, 256), Box(352, 14, 452, 72)
    sketch.tank(supply, low)
    sketch.tank(receiver, high)
    sketch.pipe((92, 244), (92, axis), (286, axis))
    sketch.pipe((286, 120), (286, 180), (418, 180), (418, 120), (286, 120))
    sketch.pipe((418, axis), (436, axis), (436, receiver.bottom))
    sketch.pipe((212, axis), (212, 84), (124, 84), (124, axis))
    sketch.joint((124, axis), (212, axis), (286, axis), (418, axis))
    sketch.pump((168, axis))
    sketch.throttle((248, axis))
    sketch.overflow_valve((164, 84))
    for tip, way in (((92, 166), (0, -1)), ((356, 120), (1, 0)), ((356, 180), (1, 0)), ((436, 96), (0, -1))):
        sketch.flow(tip, way)
    sketch.flow((124, 124), (0, 1))
    for (length, diameter), (x, y, side) in zip(sections, ((84, 162, -1), (352, 94, 0), (352, 193, 0)), strict=True):
        sketch.write(length, (x, y), (side, 0))
        sketch.write(diameter, (x, y + 14), (side, 0))
    sketch.write(inlet, (55, 205.5), size=10.5)
    sketch.write(outlet, (404, 23.5), size=10.5)
    sketch.draw(THIN, [(supply.right, low), (465, low)], [(receiver.right, high), (465, high)])
    sketch.dimension((461, low), (461, high))
    sketch.write(lift, (458, 186), (-1, 0), turned=True)
    sketch.callout("1", (106, 238), (124, 252))
    sketch.callout("2", (172, 165.5), (184, 196))
    sketch.callout("3", (252, 155), (262, 196))
    sketch.callout("4", (150, 74), (132, 56))
    sketch.callout("5", (352, 46), (332, 34))
    return sketch
