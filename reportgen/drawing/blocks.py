"""The pieces of a scheme. Each knows the room that it needs about its level axis, so that none can overlap another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise

from reportgen.drawing.canvas import XY, extent
from reportgen.drawing.sketch import Sketch

LABEL_SIZE = 10.5
LINE = extent("", size=LABEL_SIZE)[1]
_MARGIN, _STUB, _BETWEEN_BRANCHES = 3.0, 6.0, 3.0
Painter = Callable[[Sketch, XY, float], None]


@dataclass(frozen=True)
class Tank:
    """Only the order of the `level`s is drawn. `foot_valve` is the label of one at its pipe's mouth, if it has one."""

    name: str
    level: float
    closed: bool = False
    labels: Sequence[str] = ()
    foot_valve: str = ""


@dataclass(frozen=True)
class Block:
    """`paint` is given the left end of its axis and its width, which is more than `width` if it `stretches`.

    `outlets` are the pipes that leave its right edge for tanks, from the top down, each with its depth under the axis.
    """

    width: float
    above: float
    below: float
    paint: Painter
    stretches: bool = False
    outlets: Sequence[tuple[float, Tank]] = ()


@dataclass(frozen=True)
class Mark:
    """A symbol on a pipe: how to draw it about its centre, and how far it reaches. The pipe may stop at its edges."""

    draw: Callable[[Sketch, XY], None]
    width: float
    above: float
    below: float
    breaks_the_pipe: bool = False


PUMP = Mark(partial(Sketch.pump, radius=13), 30, 15, 15)
THROTTLE = Mark(Sketch.throttle, 26, 19, 17)
GATE_VALVE = Mark(Sketch.gate_valve, 18, 7, 7)


def arrow(flow: float) -> Mark:
    """To the right for a positive flow, to the left for a negative one, and none where nothing flows."""
    way = -1 if flow < 0 else 1

    def draw(sketch: Sketch, centre: XY) -> None:
        if flow:
            sketch.flow((centre[0] + 4 * way, centre[1]), (way, 0))

    return Mark(draw, 10, 4, 4)


def widest(labels: Sequence[str]) -> float:
    return max((extent(label, size=LABEL_SIZE)[0] for label in labels), default=0.0)


def write_lines(sketch: Sketch, labels: Sequence[str], at: XY, way: int) -> None:
    """Lines of text that read downwards, all above a point (`way` is −1) or all below it."""
    top = at[1] - (len(labels) * LINE if way < 0 else 0)
    for number, label in enumerate(labels):
        sketch.write(label, (at[0], top + number * LINE * 1.001), (0, 1), size=LABEL_SIZE)


def on_a_pipe(mark: Mark, over: Sequence[str] = (), under: Sequence[str] = (), turned: bool = False) -> Block:
    """A stretch of pipe with a symbol and its labels. A `turned` one has one label, over it."""

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        x, y = start[0] + width / 2, start[1]
        gap = mark.width / 2 if mark.breaks_the_pipe else 0
        sketch.pipe(start, (x - gap, y))
        sketch.pipe((x + gap, y), (start[0] + width, y))
        mark.draw(sketch, (x, y))
        if turned:
            sketch.write(over[0], (x, y - mark.above - 1), (0, -1), turned=True, size=LABEL_SIZE)
        else:
            write_lines(sketch, over, (x, y - mark.above), -1)
            write_lines(sketch, under, (x, y + mark.below), 1)

    if turned:
        return Block(max(mark.width, LINE + 0.5), mark.above + 1 + widest(over), mark.below, paint, stretches=True)
    width = max(mark.width, widest([*over, *under])) + 2 * _MARGIN
    return Block(width, mark.above + len(over) * LINE, mark.below + len(under) * LINE, paint, stretches=True)


def outlet(tank: Tank) -> Block:
    """The end of a line, from which a pipe will be led to this tank."""

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        sketch.pipe(start, (start[0] + width, start[1]))

    return Block(0, _MARGIN, _MARGIN, paint, stretches=True, outlets=((0, tank),))


def in_a_row(blocks: Sequence[Block], ticks: Sequence[bool] = ()) -> Block:
    """`ticks` tell, for each block after the first, whether to mark where it begins."""
    natural, elastic = sum(block.width for block in blocks), sum(block.stretches for block in blocks)

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        x, y = start
        for block, is_marked in zip(blocks, [False, *(ticks or [False] * (len(blocks) - 1))], strict=True):
            own = block.width + ((width - natural) / elastic if block.stretches else 0)
            block.paint(sketch, (x, y), own)
            sketch.pipe(*([(x, y - 3), (x, y + 3)] if is_marked else []))
            x += own

    above, below = max(block.above for block in blocks), max(block.below for block in blocks)
    return Block(natural, above, below, paint, stretches=bool(elastic), outlets=blocks[-1].outlets)


def stacked(blocks: Sequence[Block], rejoin: bool) -> Block:
    """Branches one under another, from a header on the left; and to one on the right, if they `rejoin`."""
    steps = (upper.below + _BETWEEN_BRANCHES + lower.above for upper, lower in pairwise(blocks))
    depths = list(accumulate(steps, initial=0.0))
    offsets, stubs = [depth - depths[-1] / 2 for depth in depths], _STUB * (2 if rejoin else 1)

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        x, y = start
        for block, offset in zip(blocks, offsets, strict=True):
            block.paint(sketch, (x + _STUB, y + offset), width - stubs)
        ends = [(x, x + _STUB), *([(x + width, x + width - _STUB)] if rejoin else [])]
        for outer, header in ends:
            sketch.pipe((outer, y), (header, y))
            sketch.pipe((header, y + offsets[0] - 0.7), (header, y + offsets[-1] + 0.7))
            sketch.joint((header, y))

    width = max(block.width for block in blocks) + stubs
    above, below = blocks[0].above - offsets[0], blocks[-1].below + offsets[-1]
    outlets = [(at + depth, tank) for block, at in zip(blocks, offsets, strict=True) for depth, tank in block.outlets]
    return Block(width, above, below, paint, stretches=True, outlets=outlets)


def bypassed(block: Block, valve: Block) -> Block:
    """A block with a line over it that returns the flow from its outlet to its inlet through a valve."""
    rise = block.above + _BETWEEN_BRANCHES + valve.below

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        x, y = start
        block.paint(sketch, start, width)
        valve.paint(sketch, (x, y - rise), width)
        for end, way in ((x, 1), (x + width, -1)):
            sketch.pipe((end, y), (end, y - rise))
            sketch.joint((end, y))
            sketch.flow((end, y - rise / 2 + 4 * way), (0, way))

    return Block(max(block.width, valve.width) + 4 * _STUB, rise + valve.above, block.below, paint)
