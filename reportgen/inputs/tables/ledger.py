"""The account of a file: which cells were used, and what the user is told of the rest."""

from collections.abc import Iterable
from enum import IntEnum, auto

from reportgen.inputs.nodes import Cell, Place, quoted

_MOST_OF_A_KIND = 8
_QUOTE = 200  # characters


class Topic(IntEnum):
    """In the order in which they are told."""

    UNDERSTOOD = auto()  # something was used in a way that the user may not expect
    UNSEEN = auto()
    UNUSED_COLUMN = auto()
    UNUSED_LINE = auto()
    UNUSED_STATEMENT = auto()
    UNUSED_TABLE = auto()


def quoted_cells(cells: Iterable[Cell], limit: int = _QUOTE) -> str:
    texts, length = [], 0
    for cell in dict.fromkeys(cells):
        texts.append(cell.text)
        length += len(cell.text)
        if length > limit:
            break
    return quoted("; ".join(texts), limit)


class Ledger:
    def __init__(self, place: Place) -> None:
        self.place = place
        self._used: set[int] = set()
        self._notices: dict[Topic, dict[str, None]] = {topic: {} for topic in Topic}

    def use(self, cells: Iterable[Cell]) -> None:
        self._used.update(map(id, cells))

    def unused(self, cells: Iterable[Cell]) -> list[Cell]:
        return list(dict.fromkeys(cell for cell in cells if id(cell) not in self._used))

    def tell(self, topic: Topic, place: Place, text: str) -> None:
        self._notices[topic][f"{place}: {text}"] = None

    def notices(self) -> list[str]:
        told = []
        for notices in self._notices.values():
            told += list(notices)[:_MOST_OF_A_KIND]
            if len(notices) > _MOST_OF_A_KIND:
                told.append(f"{self.place}: подобных замечаний ещё {len(notices) - _MOST_OF_A_KIND}.")
        return told
