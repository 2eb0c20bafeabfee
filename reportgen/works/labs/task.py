"""The eight works, and the readings taken for one of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.works.base import Task

FEWEST_READINGS = 8
Columns = Mapping[str, tuple[float, ...]]


@dataclass(frozen=True, slots=True)
class Work:
    """`study` names its analysis and its template; `running` is how the rig's pumps are joined."""

    number: int
    study: Literal["curves", "network", "similarity", "joint", "control"]
    running: Literal["first", "second", "series", "parallel"]
    series: tuple[str, ...]

    @property
    def needs_power(self) -> bool:
        return self.study not in ("network", "joint")

    def gauges(self, series: str) -> tuple[str, ...]:
        return ("p1", "p2", "p3", "p4") if series == "both" and self.running == "series" else ("p1", "p2")


_PAIR = "pump1", "pump2", "both"
WORKS = {
    f"lab{work.number}": work
    for work in (
        Work(1, "curves", "second", ("main",)),
        Work(2, "network", "second", ("open", "throttled")),
        Work(3, "similarity", "first", ("n1", "n2")),
        Work(4, "joint", "series", _PAIR),
        Work(5, "joint", "series", _PAIR),
        Work(6, "joint", "parallel", _PAIR),
        Work(7, "control", "first", ("main",)),
        Work(8, "control", "first", ("main",)),
    )
}


@dataclass(frozen=True, kw_only=True)
class Lab(Task):
    """`series` are in m³/h, Pa and W, as they were read. `bores` are the pump's inlet and outlet, m."""

    series: Mapping[str, Columns]
    speeds: tuple[float, ...]
    set_head: float | None
    gauge_height: float | None
    bores: tuple[float, ...]

    @property
    def work(self) -> Work:
        return WORKS[self.kind]
