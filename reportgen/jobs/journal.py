"""What a job has to tell as it goes."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from reportgen.errors import ReportError

if TYPE_CHECKING:
    from reportgen.render.formats import Bundle

_Item = TypeVar("_Item")
_Done = TypeVar("_Done")


class Journal:
    """It keeps the messages. A face of the program that shows them at once overrides `tell` and `progress`."""

    def __init__(self) -> None:
        self.errors: list[ReportError] = []
        self.messages: list[str] = []
        self._told: set[str] = set()

    def tell(self, lines: Iterable[str]) -> None:
        self.messages += lines

    @contextmanager
    def progress(self, total: int) -> Iterator[Callable[[], None]]:
        """Around `total` pieces of work; what it gives is called as each is done."""
        yield lambda: None

    def remark(self, notices: Iterable[str]) -> None:
        """Tell how a file was read."""
        self._tell_once([f"Замечание. {notice}" for notice in notices])

    def warn(self, origin: str, messages: Iterable[str]) -> None:
        self.tell([f"{origin}: предупреждение. {message}" for message in messages])

    def fail(self, error: ReportError | None) -> None:
        """Tell each fault once: one in a table's header is a fault of every row."""
        if error is None:
            return
        self.errors.append(error)
        self._tell_once(str(error).splitlines())

    def warn_of_print(self, warnings: Iterable[str]) -> None:
        """Tell each once: a title file's letters are in every report of a batch."""
        self._tell_once([f"Предупреждение. {message}" for message in warnings])

    def review(self, bundle: "Bundle") -> None:
        """Tell what went wrong in making or writing some files."""
        self.warn_of_print(bundle.warnings)
        self.fail(bundle.failure)

    def _tell_once(self, lines: list[str]) -> None:
        new = [line for line in dict.fromkeys(lines) if line not in self._told]
        self._told.update(new)
        self.tell(new)

    def each(self, work: Callable[[_Item], _Done], items: Iterable[_Item]) -> Iterator[_Done]:
        """What `work` gives for each item; an item that fails is told of, and stops no other."""
        for item in items:
            try:
                yield work(item)
            except ReportError as error:
                self.fail(error)
