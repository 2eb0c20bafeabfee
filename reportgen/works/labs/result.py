"""A laboratory work's result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reportgen.notation.quantity import shown
from reportgen.works.base import KeyCells, Result
from reportgen.works.labs.series import Series
from reportgen.works.labs.single import Control
from reportgen.works.labs.study import NAMES, Study
from reportgen.works.labs.task import Lab

if TYPE_CHECKING:
    from reportgen.drawing.canvas import Figure


@dataclass(frozen=True, kw_only=True)
class LabResult(Result):
    task: Lab
    series: tuple[Series, ...]
    study: Study

    @property
    def template(self) -> str:
        return "labs/report.html"

    @property
    def names(self) -> Mapping[str, str]:
        """Markup that follows the word «серия», for each series that needs telling from others."""
        return NAMES

    @property
    def answers(self) -> dict[str, float | None]:
        return {key: shown(finding.value) for key, finding in self.study.findings().items()}

    def details(self) -> dict[str, Any]:
        series: dict[str, Any] = {each.name: each.to_json(self.task.work.study == "network") for each in self.series}
        if rows := self.study.theory():
            series["theory"] = {key: [row[key].shown for row in rows] for key in rows[0]}
        if isinstance(self.study, Control):
            series["main"]["controlled"] = [reading in self.study.controlled for reading in self.series[0].readings]
        return {"input": self.task.inputs(), "series": series}

    def summary(self) -> list[str]:
        return [f"{finding.title}: {finding.value}" for finding in self.study.findings().values() if finding.value]

    def key_row(self) -> Mapping[str, KeyCells]:
        cells: KeyCells = [(finding.symbol, finding.value) for finding in self.study.findings().values()]
        return {f"Лабораторная работа № {self.task.work.number}": cells}

    def figures(self) -> Mapping[str, "Figure"]:
        from reportgen.works.labs.figures import figures

        return figures(self)
