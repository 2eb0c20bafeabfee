"""What any file is read into: cells with their places, lists, records of named values, and notices."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, IntEnum, auto

from reportgen.errors import InputError

MAX_FILE_BYTES = 10 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
MAX_RECORDS = 10_000
MAX_DEPTH = 24  # forks nested four deep, with fittings in the innermost pipe, fit under it
MAX_VALUES = 400_000
_MOST_NOTICES = 12  # on one topic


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


@dataclass(frozen=True, slots=True, kw_only=True)
class Prose(Cell):
    """A text of several lines."""

    paragraphs: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Items:
    nodes: tuple["Node", ...]
    place: Place


@dataclass(frozen=True, slots=True)
class Record:
    """Names and their values, in order and with repeats.

    A table's row may carry columns that nobody reads, and `faults` that make all of its values doubtful.
    `decimal_marks` are those that the file's other numbers show: a comma, a point, both or neither.
    """

    entries: tuple[tuple[Cell, "Node"], ...]
    place: Place
    from_table: bool = False
    faults: tuple[str, ...] = ()
    decimal_marks: frozenset[str] = frozenset()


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


def quoted_cells(cells: Iterable[Cell], limit: int = 200) -> str:
    return quoted("; ".join(cell.text for cell in dict.fromkeys(cells)), limit)


def listing(items: Sequence[object], most: int = 30, separator: str = ", ") -> str:
    """The first items, and the count of the others."""
    return separator.join(map(str, items[:most])) + (f" и ещё {len(items) - most}" if len(items) > most else "")


def too_many(place: Place) -> InputError:
    return place.error("в файле больше 10 000 вариантов (строк) или 400 000 значений. Разделите его на несколько.")


class Topic(IntEnum):
    """The kinds of notice, in the order in which they are printed."""

    UNDERSTOOD = auto()  # something was used in a way that the user may not expect
    UNSEEN = auto()
    UNUSED_COLUMN = auto()
    UNUSED_TEXT = auto()
    UNUSED_TABLE = auto()


class Notices:
    """Collects the notices on a file, and remembers which of its cells were used, so that the rest can be quoted."""

    def __init__(self, place: Place) -> None:
        self.place = place
        self._used: set[int] = set()
        self._texts: dict[Topic, dict[str, None]] = {topic: {} for topic in Topic}

    def mark_used(self, cells: Iterable[Cell]) -> None:
        self._used.update(map(id, cells))

    def unused(self, cells: Iterable[Cell]) -> list[Cell]:
        return list(dict.fromkeys(cell for cell in cells if id(cell) not in self._used))

    def add(self, topic: Topic, place: Place, text: str) -> None:
        self._texts[topic][f"{place}: {text}"] = None

    def texts(self) -> tuple[str, ...]:
        told = []
        for texts in self._texts.values():
            told += list(texts)[:_MOST_NOTICES]
            if len(texts) > _MOST_NOTICES:
                told.append(f"{self.place}: подобных замечаний ещё {len(texts) - _MOST_NOTICES}.")
        return tuple(told)
