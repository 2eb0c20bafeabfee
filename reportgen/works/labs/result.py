"""A laboratory work's result."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.works.base import Result
from reportgen.works.labs.series import Series
from reportgen.works.labs.study import NAMES, Study
from reportgen.works.labs.task import Lab


@dataclass(frozen=True, kw_only=True)
class LabResult(Result):
    task: Lab
    series: tuple[Series, ...]
    study: Study

    @property
    def names(self) -> Mapping[str, str]:
        """Markup that follows the word «серия», for each series that needs telling from others."""
        return NAMES
