"""The pieces of a scheme. Each knows the room that it needs about its level axis, so that none can overlap another."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from reportgen.drawing.canvas import XY, Box, extent
from reportgen.drawing.sketch import Sketch

LABEL_SIZE = 10.5
_LINE = extent("", size=LABEL_SIZE)[1]
_MARGIN, _STUB, _BETWEEN_BRANCHES = 3.0, 6.0, 3.0
_TANK_WIDTH, _TANK_HEIGHT, _RISER, _AIR = 46.0, 36.0, 30.0, 13.0
_SMALL_TANK_WIDTH, _SMALL_TANK_HEIGHT, _SMALL_AIR = 24.0, 19.0, 9.0
Painter = Callable[[Sketch, XY, float], None]


@dataclass(frozen=True)
class Block:
    """`paint` is given the left end of its axis and its width, which is more than `width` if it `stretches`."""

    width: float
    above: float
    below: float
    paint: Painter
    stretches: bool = False


@dataclass(frozen=True)
class Mark:
    """A symbol on a pipe: how to draw it about its centre, and how far it reaches."""

    draw: Callable[[Sketch, XY], None]
    width: float
    above: float
    below: float


def _widest(labels: Sequence[str]) -> float:
    return max((extent(label, size=LABEL_SIZE)[0] for label in labels), default=0.0)


def _write(sketch: Sketch, labels: Sequence[str], at: XY, way: int) -> None:
    """Lines of text that read downwards, all above a point (`way` is −1) or all below it."""
    top = at[1] - (len(labels) * _LINE if way < 0 else 0)
    for number, label in enumerate(labels):
        sketch.write(label, (at[0], top + number * _LINE * 1.001), (0, 1), size=LABEL_SIZE)


def on_a_pipe(mark: Mark, over: Sequence[str] = (), under: Sequence[str] = (), turned: bool = False) -> Block:
    """A stretch of pipe with a symbol and its labels. A `turned` one has one label, over it."""

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        x, y = start[0] + width / 2, start[1]
        sketch.pipe(start, (start[0] + width, y))
        mark.draw(sketch, (x, y))
        if turned:
            sketch.write(over[0], (x, y - mark.above - 1), (0, -1), turned=True, size=LABEL_SIZE)
        else:
            _write(sketch, over, (x, y - mark.above), -1)
            _write(sketch, under, (x, y + mark.below), 1)

    if turned:
        return Block(max(mark.width, _LINE + 0.5), mark.above + 1 + _widest(over), mark.below, paint, stretches=True)
    width = max(mark.width, _widest([*over, *under])) + 2 * _MARGIN
    return Block(width, mark.above + len(over) * _LINE, mark.below + len(under) * _LINE, paint, stretches=True)


def tank(labels: Sequence[str], is_above: bool, is_supply: bool) -> Block:
    """At the end of an upright pipe, with its labels on the far side."""
    own_width, way = max(_TANK_WIDTH, _widest(labels)) + 2 * _MARGIN, -1 if is_above else 1

    def paint(sketch: Sketch, start: XY, width: float) -> None:
        x, y = start[0] + width / 2, start[1]
        box = Box.around((x, y + way * (_RISER + _TANK_HEIGHT / 2)), _TANK_WIDTH, _TANK_HEIGHT)
        sketch.tank(box, box.top + _AIR)
        mouth = x + 8, box.bottom if is_above else box.bottom - 7
        sketch.pipe((start[0] + (width if is_supply else 0), y), (mouth[0], y), mouth)
        _write(sketch, labels, (x, y + way * (_RISER + _TANK_HEIGHT + 2)), way)

    reach = _RISER + _TANK_HEIGHT + 2 + len(labels) * _LINE
    return Block(own_width, reach if is_above else _MARGIN, _MARGIN if is_above else reach, paint)


def small_tank(label: str, is_supply: bool) -> Block:
    """On the axis itself, with its label on the far side."""
    label_width = _widest([label]) + _MARGIN

    def paint(sketch: Sketch, start: XY, _: float) -> None:
        left, y = start[0] + (label_width if is_supply else 0), start[1]
        box = Box(left, y + 4 - _SMALL_TANK_HEIGHT, left + _SMALL_TANK_WIDTH, y + 4)
        sketch.tank(box, box.top + _SMALL_AIR)
        edge, side = (box.left - _MARGIN, -1) if is_supply else (box.right + _MARGIN, 1)
        sketch.write(label, (edge, y - 5), (side, 0), size=LABEL_SIZE)

    return Block(_SMALL_TANK_WIDTH + label_width, _SMALL_TANK_HEIGHT - 4, 4, paint)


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
    return Block(natural, above, below, paint, stretches=bool(elastic))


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
    return Block(width, blocks[0].above - offsets[0], blocks[-1].below + offsets[-1], paint, stretches=True)
