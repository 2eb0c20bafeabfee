"""The eight works, and the readings taken for one of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from reportgen.works.base import Task

FEWEST_READINGS = 8
Columns = Mapping[str, tuple[float, ...]]
Running = Literal["first", "second", "series", "parallel"]
# Markup that follows the word «серия», for each series that needs telling from others.
NAMES = {
    "open": "при открытом клапане",
    "throttled": "при прикрытом клапане",
    "n1": "при $n_1$",
    "n2": "при $n_2$",
    "pump1": "первого насоса",
    "pump2": "второго насоса",
    "both": "совместной работы",
}
_TOPICS = (
    "Построение графических характеристик циркуляционного насоса",
    "Построение характеристики сети",
    "Зависимость характеристик насоса от частоты вращения рабочего колеса",
    "Последовательная работа насосов с одинаковыми характеристиками",
    "Последовательная работа насосов с различными характеристиками",
    "Параллельная работа насосов с одинаковыми характеристиками",
    "Работа насоса в режиме поддержания постоянного перепада давления",
    "Работа насоса в режиме поддержания переменного перепада давления",
)


@dataclass(frozen=True, slots=True)
class Work:
    """`study` names its analysis and its template; `running` is how the rig's pumps are joined."""

    number: int
    study: Literal["curves", "network", "similarity", "joint", "control"]
    running: Running
    series: tuple[str, ...]

    @property
    def topic(self) -> str:
        return _TOPICS[self.number - 1]

    @property
    def needs_power(self) -> bool:
        return self.study not in ("network", "joint")

    @property
    def pumps(self) -> tuple[int, ...]:
        """The numbers of the pumps that it tests."""
        return {"first": (1,), "second": (2,)}.get(self.running, (1, 2))

    def gauges(self, series: str) -> tuple[str, ...]:
        return ("p1", "p2", "p3", "p4") if series == "both" and self.running == "series" else ("p1", "p2")


_PAIR = "pump1", "pump2", "both"
WORKS = {
    f"lab{work.number}": work
    for work in (
        Work(1, "curves", "second", ("main",)),
        Work(2, "network", "first", ("open", "throttled")),
        Work(3, "similarity", "first", ("n1", "n2")),
        Work(4, "joint", "series", _PAIR),
        Work(5, "joint", "series", _PAIR),
        Work(6, "joint", "parallel", _PAIR),
        Work(7, "control", "first", ("main",)),
        Work(8, "control", "first", ("main",)),
    )
}


class Division(NamedTuple):
    """An instrument's scale division. An `assumed` one is the step that its readings show."""

    size: float
    assumed: bool


@dataclass(frozen=True, slots=True)
class Divisions:
    """In Pa, m³/h and W. There is none of power where no power was read."""

    pressure: Division
    flow: Division
    power: Division | None


class Catalogue(NamedTuple):
    """The maker's curve in m³/h, m and W, in the order of flow. `powers` may be empty."""

    flows: tuple[float, ...]
    heads: tuple[float, ...]
    powers: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class Lab(Task):
    """`series` are in m³/h, Pa and W, as they were read. `bores` are the pump's inlet and outlet, m.

    `speeds` go by the series' numbers in work 3; elsewhere they go by the pumps' numbers, as `pump_names` do.
    """

    series: Mapping[str, Columns]
    divisions: Divisions
    catalogue: Catalogue | None
    pump_names: Mapping[int, str]
    speeds: Mapping[int, float]
    set_head: float | None
    gauge_height: float | None
    bores: tuple[float, ...]

    @property
    def work(self) -> Work:
        return WORKS[self.kind]
