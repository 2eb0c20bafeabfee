"""A problem with cases or an unknown as it was set, and what was found for it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from reportgen.inputs.nodes import Cell, Node, Place, Record
from reportgen.notation.quantity import Quantity, Symbol
from reportgen.works.base import Result, Task
from reportgen.works.problem.targets import Target


@dataclass(frozen=True)
class Unknown:
    """The parameter to find. Its numbers are in the unit in which it was declared, which is `symbol`'s.

    `title` is what the kind calls that value, `typed_unit` follows each number that is tried, and `sizes` are the
    values of `round_up_to`.
    """

    name: str
    title: str
    symbol: Symbol
    typed_unit: str
    low: float
    high: float
    target: Target
    sizes: tuple[float, ...]
    place: Place


@dataclass(frozen=True)
class Case:
    """The values that differ from the main case's; `factors` multiply the main case's own. The main one has no name.

    `task` is the kind's own, with these values and with the declared ones for an unknown and for the factors.
    """

    name: str
    values: Mapping[str, Node]
    factors: Mapping[str, Cell]
    unknown: Unknown | None
    task: Task


@dataclass(frozen=True, kw_only=True)
class Problem(Task):
    """`record` still holds its references to `parameters`. The first of `cases` is the main one.

    `titles` say what each parameter is, where the kind read it as a number.
    """

    record: Record
    parameters: Mapping[str, Node]
    titles: Mapping[str, str]
    cases: tuple[Case, ...]
    is_extended: bool = False
    is_extrapolated: bool = False

    def extended(self) -> "Problem":
        plain = self.cases[0].task
        return self if plain.extended() is plain else replace(self, is_extended=True)

    def extrapolated(self) -> "Problem":
        return replace(self, is_extrapolated=True)


@dataclass(frozen=True)
class Search:
    """How an unknown was found: the `trials` and their `curve`, the `root`, and the value that the solution takes.

    `reached` is the target's value in that solution. `is_at_a_jump` if the target is passed in one step at the root.
    """

    unknown: Unknown
    trials: tuple[tuple[Quantity, Quantity], ...]
    root: Quantity
    taken: Quantity
    reached: Quantity | None
    is_at_a_jump: bool


@dataclass(frozen=True)
class SolvedCase:
    """`changes` are its parameters that differ from the main case's: each one's name, title and both values."""

    name: str
    result: Result
    search: Search | None
    changes: tuple[tuple[str, str, str, str], ...] = ()
