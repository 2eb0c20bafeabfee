"""Two pumps working together, for curves of any shape and in any one unit of flow."""

from dataclasses import dataclass

from reportgen.hydraulics.roots import Function, root, spaced, summit


@dataclass(frozen=True, slots=True)
class HeadCurve:
    """Head against flow, known from `low` to `high`."""

    head: Function
    low: float
    high: float

    def covers(self, flow: float) -> bool:
        slack = 1e-9 * self.high
        return self.low - slack <= flow <= self.high + slack

    def falling(self) -> "HeadCurve":
        """The stable part, from the highest head to the lowest after it."""
        grid = spaced(self.low, self.high, 101)
        top = max(range(len(grid)), key=lambda index: self.head(grid[index]))
        start = summit(self.head, grid[max(top - 1, 0)], grid[min(top + 1, len(grid) - 1)])
        return HeadCurve(self.head, max(grid[top], start, key=self.head), min(grid[top:], key=self.head))

    def flow_at(self, head: float) -> float:
        """On a falling curve. A head beyond an end gives that end."""
        return inverse(self.head, head, self.low, self.high)


def inverse(falling: Function, value: float, low: float, high: float) -> float:
    if value >= falling(low) or value <= falling(high):
        return low if value >= falling(low) else high
    return root(lambda at: falling(at) - value, low, high)


def in_series(first: HeadCurve, second: HeadCurve) -> HeadCurve | None:
    """Heads add at equal flow. None where the two have no flows in common."""
    low, high = max(first.low, second.low), min(first.high, second.high)
    return HeadCurve(lambda flow: first.head(flow) + second.head(flow), low, high) if low < high else None


def in_parallel(first: HeadCurve, second: HeadCurve) -> HeadCurve | None:
    """Flows add at equal head, on the falling parts. None where those have no heads in common."""
    pumps = first.falling(), second.falling()
    least, most = max(pump.head(pump.high) for pump in pumps), min(pump.head(pump.low) for pump in pumps)

    def total(head: float) -> float:
        return sum(pump.flow_at(head) for pump in pumps)

    return (
        HeadCurve(lambda flow: inverse(total, flow, least, most), total(most), total(least)) if least < most else None
    )
