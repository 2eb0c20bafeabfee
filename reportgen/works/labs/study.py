"""What the five studies have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from reportgen.hydraulics import formulas
from reportgen.notation.quantity import Quantity, Step, Symbol
from reportgen.works import symbols
from reportgen.works.base import Notice
from reportgen.works.labs.series import Reading, Series

NAMES = {
    "open": "при открытом клапане",
    "throttled": "при прикрытом клапане",
    "n1": "при $n_1$",
    "n2": "при $n_2$",
    "pump1": "первого насоса",
    "pump2": "второго насоса",
    "both": "совместной работы",
}


class Finding(NamedTuple):
    title: str
    symbol: Symbol
    value: Quantity | None

    @classmethod
    def of(cls, title: str, value: Quantity) -> "Finding":
        return cls(title, value.symbol, value)


class Study(ABC):
    """What a work concludes from its series."""

    @abstractmethod
    def findings(self) -> dict[str, Finding]:
        """By their JSON keys."""

    def theory(self) -> Sequence[Mapping[str, Quantity]]:
        """The rows of the theoretical series, where the work has one."""
        return ()

    def warnings(self) -> Iterator[Notice]:
        yield from ()


class Compared(NamedTuple):
    reading: Reading
    measured: Quantity
    expected: Quantity
    percent: Step


@dataclass(frozen=True, slots=True)
class Deviation:
    """Readings against theory at their own flows. Those that theory does not reach are left out."""

    name: str
    rows: tuple[Compared, ...]

    @classmethod
    def of(
        cls,
        name: str,
        series: Series,
        value: Callable[[Reading], Quantity | None],
        theory: Callable[[float], float | None],
    ) -> "Deviation":
        rows = []
        for reading in series.readings:
            if (measured := value(reading)) and (expected := theory(reading.flow.value)) and expected > 0:
                ideal = measured.symbol.at(".теор")(expected)
                percent = symbols.PERCENT.at(name).by(formulas.percent_change, measured, ideal).without_noise(1e3)
                rows.append(Compared(reading, measured, ideal, percent))
        return cls(name, tuple(rows))

    def _summed(self, index: str, gather: Callable[[list[float]], float]) -> Quantity | None:
        return (
            symbols.PERCENT.at(f"{self.name}.{index}")(gather([row.percent.value for row in self.rows]))
            if self.rows
            else None
        )

    @property
    def mean(self) -> Quantity | None:
        return self._summed("ср", lambda values: fmean(map(abs, values)))

    @property
    def largest(self) -> Quantity | None:
        return self._summed("макс", lambda values: max(map(abs, values)))

    def findings(self, key: str, what: str) -> dict[str, Finding]:
        return {
            f"deviation_{key}": Finding(f"Среднее отклонение {what}", symbols.PERCENT.at(f"{self.name}.ср"), self.mean),
            f"deviation_{key}_max": Finding(
                f"Наибольшее отклонение {what}", symbols.PERCENT.at(f"{self.name}.макс"), self.largest
            ),
        }

    def warnings(self) -> Iterator[Notice]:
        if not self.rows:
            text = "Ни одно измерение не попало в диапазон расходов теоретической кривой, поэтому сравнить их нельзя."
            yield Notice("no_overlap", text)
