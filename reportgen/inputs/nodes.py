"""What any file is read into: text with its place, lists, and records of named values."""

from dataclasses import dataclass
from enum import Enum, auto

from reportgen.errors import InputError

MAX_FILE_BYTES = 10 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
MAX_RECORDS = 10_000
MAX_DEPTH = 24  # forks nested four deep, with fittings in the innermost pipe, fit under it
MAX_VALUES = 400_000


@dataclass(frozen=True, slots=True)
class Place:
    """A file, and the line or the cell in it."""

    file: str
    where: str = ""

    def __str__(self) -> str:
        return f"{self.file}, {self.where}" if self.where else self.file

    def error(self, text: str) -> InputError:
        return InputError(f"{self}: {text}")


class Stored(Enum):
    """How a value was kept."""

    TEXT = auto()
    NUMBER = auto()
    DATE = auto()
    FORMULA = auto()  # a formula that was saved without its result
    OBJECT = auto()  # a picture or an embedded equation, which a person can read and we cannot


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    place: Place
    stored: Stored = Stored.TEXT


@dataclass(frozen=True, slots=True)
class Items:
    nodes: tuple["Node", ...]
    place: Place


@dataclass(frozen=True, slots=True)
class Record:
    """Names and their values, in order and with repeats.

    A table's row may carry columns that nobody reads, and `faults` that make all of its values doubtful.
    """

    entries: tuple[tuple[Cell, "Node"], ...]
    place: Place
    from_table: bool = False
    faults: tuple[str, ...] = ()


Node = Cell | Items | Record


@dataclass(frozen=True)
class Contents:
    """A file's records, and what the user should know about how it was read.

    `digits` is how many of a record book's last digits make a variant's number, where the table goes by them.
    """

    records: tuple[Record, ...]
    notices: tuple[str, ...] = ()
    digits: int = 0


def is_blank(node: Node) -> bool:
    """Whether a value was left to be filled in."""
    if isinstance(node, Cell):
        return node.text in ("", "-", "–", "—")
    children = node.nodes if isinstance(node, Items) else (value for _, value in node.entries)
    return all(map(is_blank, children))


def quoted(text: str, limit: int = 60) -> str:
    """Users' text inside a message: short and on one line."""
    text = " ".join(text[: 3 * limit].split())
    return f"«{text[:limit]}…»" if len(text) > limit else f"«{text}»"


def too_many(place: Place) -> InputError:
    return place.error("в файле больше 10 000 вариантов (строк) или 400 000 значений. Разделите его на несколько.")
