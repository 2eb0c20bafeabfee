"""A kind of work: the one place that knows all of its parts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar

from reportgen.inputs.nodes import Record
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.works.base import Result, Task

if TYPE_CHECKING:
    from reportgen.drawing.canvas import Figure

Figures = Mapping[str, "Figure"]  # by the names that the templates use
KeyCells = list[tuple[Symbol, Quantity | str | None]]  # a part of a row of the answer key
OwnTask = TypeVar("OwnTask", bound=Task)
OwnResult = TypeVar("OwnResult", bound=Result)
Summarised_contra = TypeVar("Summarised_contra", bound=Result, contravariant=True)


class Summary(Protocol[Summarised_contra]):
    """What a kind's `summary` module gives."""

    def answers(self, result: Summarised_contra, /) -> dict[str, float | None]:
        """The answers by their JSON keys; None where a point does not exist."""

    def details(self, result: Summarised_contra, /) -> dict[str, Any]:
        """The JSON keys that belong to this kind of work, `input` among them."""

    def understood(self, result: Summarised_contra, /) -> list[str]:
        """The values that were read, with their units, as lines of markup."""

    def lines(self, result: Summarised_contra, /) -> list[str]:
        """The main answers for the terminal, as lines of markup."""

    def key_row(self, result: Summarised_contra, /) -> Mapping[str, KeyCells]:
        """The inputs and the main answers, in titled parts that each fit across a page."""


@dataclass(frozen=True)
class Kind(Generic[OwnTask, OwnResult]):
    """`read` is also given the `kind` that the file names. `solve` raises `NoSolutionError`."""

    read: Callable[[Record, str], OwnTask]
    solve: Callable[[OwnTask], OwnResult]
    figures: Callable[[OwnResult], Figures]
    summary: Summary[OwnResult]
    template: str
