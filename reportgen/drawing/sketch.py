"""Hydraulic schemes in the usual symbols. Fittings are painted over the pipes that they stand on."""

import math
from dataclasses import dataclass, replace

from reportgen.drawing.canvas import INK, PAPER, SOLID, THIN, WIDTH, XY, Box, Figure, Pen, polygon, towards

PIPE = Pen(1.4)
BODY = Pen(1.2, fill=PAPER)
_WATER = Pen(0, fill="#dbe8f5")
UP, RIGHT = (0, -1), (1, 0)


def _turned(centre: XY, way: XY, *offsets: XY) -> list[XY]:
    """Places about a centre, from offsets along the unit step `way` and across it."""
    (x, y), (dx, dy) = centre, way
    return [(x + along * dx - across * dy, y + along * dy + across * dx) for along, across in offsets]


@dataclass
class Sketch(Figure):
    """`legend` is markup that says what its letters stand for."""

    legend: str = ""

    def pipe(self, *places: XY) -> None:
        self.draw(PIPE, places)

    def joint(self, *places: XY) -> None:
        self.draw(SOLID, *(polygon(place, 2.6, 12) for place in places))

    def flow(self, tip: XY, way: XY) -> None:
        """An arrow on a pipe; `way` is a unit step."""
        self.arrowhead(tip, (tip[0] - way[0], tip[1] - way[1]), 9, 0.36)

    def tank(self, box: Box, level: float, closed: bool = True) -> None:
        """A vessel with its water level. An open one has no lid."""
        self.draw(_WATER, Box(box.left, level, box.right, box.bottom).corners)
        self.draw(Pen(0.8), [(box.left, level), (box.right, level)])
        x = box.left + min(11, (box.right - box.left) / 3)
        self.draw(Pen(0.6, fill=PAPER), [(x, level), (x - 4, level - 7), (x + 4, level - 7)])
        self.draw(PIPE, [*box.corners, box.corners[0]] if closed else [*box.corners[1:], box.corners[0]])

    def pump(self, centre: XY, radius: float = 16.0) -> None:
        """A pump that delivers to the right."""
        x, y = centre
        self.draw(BODY, polygon(centre, radius, 48))
        self.draw(
            SOLID, [(x + radius, y), (x + radius * 0.35, y - radius * 0.38), (x + radius * 0.35, y + radius * 0.38)]
        )

    def throttle(self, centre: XY) -> None:
        """An adjustable throttle on a level pipe: two arcs, and an arrow across them."""
        x, y = centre
        for side in (-1, 1):
            arc = [towards((x, y + side * 27), -side * math.pi / 2 + step * 0.1, 23) for step in range(-6, 7)]
            self.draw(Pen(1.2), arc)
        self.draw(Pen(), [(x - 11, y + 15), (x + 11, y - 15)])
        self.arrowhead((x + 13, y - 17.7), centre)

    def overflow_valve(self, centre: XY) -> None:
        """A spring-loaded valve, normally shut, on a level pipe that flows to the left."""
        x, y = centre
        self.draw(BODY, Box.around(centre, 28, 28).corners)
        self.draw(Pen(0.9), [(x + 14, y + 7), (x - 10, y + 7)])
        self.arrowhead((x - 14, y + 7), (x, y + 7))
        self.draw(Pen(0.9), [(x, y - 14), *((x + 6 * (-1) ** turn, y - 16 - 3.2 * turn) for turn in range(6))])
        self.draw(Pen(0.8, dashes=(3.5, 2.5)), [(x + 26, y), (x + 26, y + 25), (x, y + 25), (x, y + 14)])

    def valve(self, centre: XY, shut: bool = False) -> None:
        """A stop valve on a level pipe, black when shut."""
        x, y = centre
        self.draw(
            Pen(1.0, fill=INK if shut else PAPER), [(x - 9, y - 6), (x + 9, y + 6), (x + 9, y - 6), (x - 9, y + 6)]
        )

    def gate_valve(self, centre: XY) -> None:
        """A stop valve with its gate drawn across it."""
        self.valve(centre)
        self.draw(Pen(1.0), _turned(centre, UP, (-6, 0), (6, 0)))

    def instrument(self, centre: XY, letter: str, stem: XY | None = None) -> None:
        """A dial with the symbol of what it measures, perhaps on a stem."""
        self.draw(Pen(0.8), [centre, stem] if stem else [])
        self.draw(Pen(1.0, fill=PAPER), polygon(centre, 11, 32))
        self.write(letter, (centre[0], centre[1] - 0.5))

    def callout(self, text: str, target: XY, shelf: XY) -> None:
        """An item's number on a shelf, with a leader."""
        way = 1 if shelf[0] > target[0] else -1
        self.draw(THIN, [target, shelf, (shelf[0] + 14 * way, shelf[1])])
        self.write(text, (shelf[0] + 7 * way, shelf[1] - 0.5), (0, -1), size=12)

    def check_valve(self, centre: XY, way: XY = RIGHT) -> None:
        """It passes the flow along the unit step `way`."""
        self.draw(Pen(1.0, fill=PAPER), _turned(centre, way, (-4.5, -4.5), (4.5, 0), (-4.5, 4.5)))
        self.draw(Pen(1.2), _turned(centre, way, (4.5, -5), (4.5, 5)))

    def foot_valve(self, centre: XY, way: XY = RIGHT) -> None:
        """A check valve behind a strainer."""
        self.draw(Pen(0.8, fill=PAPER), _turned(centre, way, (-8, -4.5), (-1, -4.5), (-1, 4.5), (-8, 4.5)))
        self.draw(THIN, *(_turned(centre, way, (-8, across), (-1, across)) for across in (-1.5, 1.5)))
        self.draw(THIN, _turned(centre, way, (-4.5, -4.5), (-4.5, 4.5)))
        self.check_valve(_turned(centre, way, (3.5, 0))[0], way)

    def resistance(self, centre: XY) -> None:
        """A filter or any other apparatus on a pipe: a diamond with a dashed diagonal."""
        x, y = centre
        self.draw(BODY, polygon(centre, 7.5, 4))
        self.draw(Pen(0.7, dashes=(2, 1.5)), [(x, y - 7), (x, y + 7)])

    def piston_pump(self, centre: XY) -> None:
        """Single-acting: a cylinder that hangs 38 points under a level pipe, between two check valves."""
        x, y = centre
        self.pipe(centre, (x, y + 9))
        self.draw(PIPE, [(x - 9, y + 31), (x - 9, y + 9), (x + 9, y + 9), (x + 9, y + 31)])
        self.draw(SOLID, Box.around((x, y + 21), 16, 4).corners)
        self.pipe((x, y + 21), (x, y + 38))
        self.joint(centre)
        self.check_valve((x - 16, y))
        self.check_valve((x + 16, y))

    def double_acting_pump(self, centre: XY) -> None:
        """A cylinder with a suction and a delivery valve at each end. Its ports are 38 points to either side."""
        x, y = centre
        near, far = x - 20, x + 12  # the two chambers
        self.pipe((x - 38, y), (x - 38, y + 28), (far, y + 28), (far, y - 28))
        self.pipe((near, y + 28), (near, y - 28), (x + 38, y - 28), (x + 38, y))
        self.draw(BODY, Box(near - 6, y - 8, far + 6, y + 8).corners)
        self.draw(SOLID, Box.around((x - 4, y), 4, 15).corners)
        self.pipe((x - 4, y), (x + 30, y))
        for place in ((near, y - 18), (near, y + 17), (far, y - 18), (far, y + 17)):
            self.check_valve(place, UP)
        self.joint((near, y + 28), (far, y - 28))

    def scaled(self, factor: float) -> "Sketch":
        """A copy of another size, centred in a figure of the usual width."""
        margin = (WIDTH - factor * self.width) / 2

        def moved(place: XY) -> XY:
            return margin + factor * place[0], factor * place[1]

        def moved_box(box: Box) -> Box:
            return Box(*moved((box.left, box.top)), *moved((box.right, box.bottom)))

        figure = Sketch(factor * self.height, points=list(map(moved_box, self.points)), legend=self.legend)
        for shape in self.shapes:
            pen = replace(shape.pen, width=factor * shape.pen.width)
            figure.draw(pen, *(list(map(moved, line)) for line in shape.lines))
        figure.labels = [replace(label, box=moved_box(label.box), size=factor * label.size) for label in self.labels]
        return figure
