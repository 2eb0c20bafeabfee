"""The eight works, and the readings taken for one of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.works.base import Task

FEWEST_READINGS = 8
PRACTICUM_PUMPS = {1: "Wilo-Stratos MAXO 40/0,5-12", 2: "Wilo-TOP-S 40/10"}
Columns = Mapping[str, tuple[float, ...]]
Arrangement = Literal["first", "second", "series", "parallel"]  # one of the rig's two pumps, or both
# Each series' name in the reports, as markup that follows the word «серия».
NAMES = {
    "open": "при открытом клапане",
    "throttled": "при прикрытом клапане",
    "n1": "при $n_1$",
    "n2": "при $n_2$",
    "pump1": "первого насоса",
    "pump2": "второго насоса",
    "both": "совместной работы",
}


@dataclass(frozen=True, slots=True)
class Work:
    """One work of the practicum. `study` names its analysis and its template, and `series` the series that it needs."""

    number: int
    study: Literal["curves", "network", "similarity", "joint", "control"]
    arrangement: Arrangement
    series: tuple[str, ...]
    topic: str

    @property
    def needs_power(self) -> bool:
        return self.study not in ("network", "joint")

    @property
    def pumps(self) -> tuple[int, ...]:
        """The numbers of the pumps that it tests."""
        return {"first": (1,), "second": (2,)}.get(self.arrangement, (1, 2))

    def gauges(self, series: str) -> tuple[str, ...]:
        return ("p1", "p2", "p3", "p4") if series == "both" and self.arrangement == "series" else ("p1", "p2")


_MAIN, _SPEEDS, _PAIR = ("main",), ("n1", "n2"), ("pump1", "pump2", "both")
_WORKS = (
    Work(1, "curves", "second", _MAIN, "Построение графических характеристик циркуляционного насоса"),
    Work(2, "network", "first", ("open", "throttled"), "Построение характеристики сети"),
    Work(3, "similarity", "first", _SPEEDS, "Зависимость характеристик насоса от частоты вращения рабочего колеса"),
    Work(4, "joint", "series", _PAIR, "Последовательная работа насосов с одинаковыми характеристиками"),
    Work(5, "joint", "series", _PAIR, "Последовательная работа насосов с различными характеристиками"),
    Work(6, "joint", "parallel", _PAIR, "Параллельная работа насосов с одинаковыми характеристиками"),
    Work(7, "control", "first", _MAIN, "Работа насоса в режиме поддержания постоянного перепада давления"),
    Work(8, "control", "first", _MAIN, "Работа насоса в режиме поддержания переменного перепада давления"),
)
WORKS = {f"lab{work.number}": work for work in _WORKS}


def _words(name: str) -> set[str]:
    return set(re.findall(r"[^\W\d]+|\d+", name.casefold())) - {"насос"}


def _is_practicums(name: str) -> bool:
    """Whether a name is that of one of the practicum's pumps, in full or in part."""
    words = _words(name)
    return any(map(str.isalpha, words)) and any(words <= _words(model) for model in PRACTICUM_PUMPS.values())


@dataclass(frozen=True, kw_only=True)
class Lab(Task):
    """The data of one work, in m³/h, Pa, m and W."""

    series: Mapping[str, Columns]  # in the order read
    divisions: Mapping[str, float]  # the instruments' scale divisions: `p`, `Q`, and `N` if any power was read
    assumed_divisions: frozenset[str]  # the keys of those that were inferred from the readings
    catalogue: Columns  # the maker's `Q`, `H` and perhaps `N`, in the order of flow; empty if not given
    pump_names: Mapping[int, str]  # by the pumps' numbers
    speeds: Mapping[int, float]  # by the series' numbers in work 3, and by the pumps' numbers elsewhere
    set_head: float | None
    gauge_height: float | None
    bores: tuple[float, ...]  # the pump's inlet and outlet, if given

    @property
    def work(self) -> Work:
        return WORKS[self.kind]

    @property
    def practicum_pumps(self) -> Mapping[int, str]:
        return PRACTICUM_PUMPS

    @property
    def is_on_practicums_rig(self) -> bool:
        """False if the department describes a stand of its own, or the file names another pump."""
        return self.course.rig is None and all(map(_is_practicums, self.pump_names.values()))
