"""A job's messages to the user: errors, warnings, notices and progress."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

from reportgen.errors import ReportError

if TYPE_CHECKING:
    from reportgen.render.formats import Bundle

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class Journal:
    """Collects the messages. To show them as they come, a subclass overrides `tell` and `progress`."""

    def __init__(self) -> None:
        self.errors: list[ReportError] = []
        self.messages: list[str] = []
        self._told: set[str] = set()

    def tell(self, lines: Iterable[str]) -> None:
        self.messages += lines

    @contextmanager
    def progress(self, total: int) -> Iterator[Callable[[], None]]:
        """Track `total` jobs. Yields the function to call as each one finishes."""
        yield lambda: None

    def remark(self, notices: Iterable[str]) -> None:
        """Tell how a file was read."""
        self._tell_once([f"Замечание. {notice}" for notice in notices])

    def fail(self, error: ReportError | None) -> None:
        """Record an error. A repeated line is shown once, since an error in a table's header recurs in every row."""
        if error is None:
            return
        self.errors.append(error)
        self._tell_once(str(error).splitlines())

    def warn_of_print(self, warnings: Iterable[str]) -> None:
        """Show warnings from printing, each once: a letter that the font lacks may be in every report of a batch."""
        self._tell_once([f"Предупреждение. {message}" for message in warnings])

    def review(self, bundle: "Bundle") -> None:
        """Record a bundle's warnings and its failure, if any."""
        self.warn_of_print(bundle.warnings)
        self.fail(bundle.failure)

    def _tell_once(self, lines: list[str]) -> None:
        new = [line for line in dict.fromkeys(lines) if line not in self._told]
        self._told.update(new)
        self.tell(new)

    def each(self, work: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
        """Yield `work(item)` for each item. An item that raises `ReportError` is recorded and skipped."""
        for item in items:
            try:
                yield work(item)
            except ReportError as error:
                self.fail(error)
