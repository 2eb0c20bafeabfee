"""A bar chart with a value on every bar."""

from collections.abc import Sequence
from functools import partial

from reportgen.drawing.axes import Axes, Scale
from reportgen.drawing.canvas import BACKING, PAPER, TEXT_SIZE, WIDTH, Box, Figure, Pen, Stretch, extent
from reportgen.notation.quantity import Quantity

_PENS = Pen(0.8, fill=PAPER), Pen(0.8, fill="#5b77a3")
_HEIGHT, _LOWER, _TALLER = 190.0, 30.0, 90.0

Groups = Sequence[tuple[str, Sequence[Quantity | None]]]


def bar_chart(
    title: str, series: Sequence[str], groups: Groups, width: float = WIDTH, taller: float = 0.0, zoom: float = 1.0
) -> Figure:
    """One or two named series. A group's name may hold a line break; a missing value leaves no bar."""
    stretch = Stretch(_LOWER, _TALLER, partial(bar_chart, title, series, groups))
    figure = Figure((_HEIGHT + taller) / zoom, width / zoom, stretch=stretch, zoom=zoom)
    tallest = max(value.shown for _, values in groups for value in values if value)
    scale = Scale.covering(title, 0, tallest * 1.36, 9)
    axes, pens = Axes(figure, None, scale), _PENS[-len(series) :]
    frame, first = axes.frame, len(figure.labels)
    bar = min(44.0, 0.4 * (frame.right - frame.left) / len(groups))
    for index, (name, values) in enumerate(groups):
        middle = axes.at((index + 0.5) / len(groups), 0)[0]
        bars = [(pen, value) for pen, value in zip(pens, values, strict=True) if value]
        for order, (pen, value) in enumerate(bars):
            left, top = middle + bar * (order - len(bars) / 2), axes.at(0, scale.share(value.shown))[1]
            figure.draw(pen, Box(left, top, left + bar, frame.bottom).corners)
            size = TEXT_SIZE * min(1.0, (2 * bar / len(bars) - 1) / extent(value.number)[0])
            figure.write(value.number, (left + bar / 2, top - 1.5), (0, -1), size=size)
        for row, line in enumerate(name.split("\n")):
            figure.write(line, (middle, frame.bottom + 5 + 13 * row), (0, 1))
    x, y, keys = frame.left + 10, frame.top + 13, []
    for pen, name in zip(pens, series, strict=True):
        keys.append((pen, Box.around((x + 8, y), 16, 9).corners))
        figure.write(name, (x + 21, y), (1, 0))
        x += 40 + extent(name)[0]
    figure.draw(BACKING, *(label.box.corners for label in figure.labels[first:]))
    for pen, corners in keys:
        figure.draw(pen, corners)
    return figure
