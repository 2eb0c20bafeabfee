"""Printing that survives any console: results to standard output, messages to standard error."""

import codecs
import errno
import io
import json
import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import TYPE_CHECKING, Any, TypeVar

from reportgen.errors import ReportError

if TYPE_CHECKING:
    from reportgen.render.formats import Bundle

_Item = TypeVar("_Item")
_Done = TypeVar("_Done")

# What the Russian Windows code pages lack.
_SPELLED = {"η": "eta", "λ": "lambda", "ζ": "zeta", "ν": "nu", "ρ": "rho", "γ": "gamma", "δ": "delta", "β": "beta"}
_SPELLED |= {"Δ": "Delta", "Σ": "Sum ", "π": "pi", "«": '"', "»": '"', "…": "...", "≤": "<=", "≥": ">=", "⁻": "^-"}
_SPELLED |= dict.fromkeys("−–—", "-")


def _spell(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    chars = error.object[error.start : error.end]
    plain = (_SPELLED.get(char) or unicodedata.normalize("NFKD", char) for char in chars)
    return "".join(text if text.isascii() else "?" for text in plain), error.end


def prepare() -> None:
    codecs.register_error("reportgen.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            cyrillic = "я".encode(stream.encoding, "ignore")
            stream.reconfigure(encoding=stream.encoding if cyrillic else "utf-8", errors="reportgen.spell")


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of our output, such as `head`, has seen enough. Windows says so by a bare `EINVAL`."""
    return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and error.filename is None)


def fall_silent() -> None:
    """Drop what is still buffered, or Python complains of the closed pipe on its way out."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError, AttributeError):  # a stream that is no file
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(*lines: object) -> None:
    for line in lines:
        print(line)


def tell(*lines: object) -> None:
    sys.stdout.flush()
    for line in lines:
        print(line, file=sys.stderr)


class Complaints:
    """Tells each fault once: one in a table's header is a fault of every row."""

    def __init__(self) -> None:
        self.errors: list[ReportError] = []
        self._told: set[str] = set()

    def add(self, error: ReportError) -> None:
        self.errors.append(error)
        self._mention(str(error))

    def each(self, work: Callable[[_Item], _Done], items: Iterable[_Item]) -> Iterator[_Done]:
        """What `work` gives for each item; an item that fails is complained of, and stops no other."""
        for item in items:
            try:
                yield work(item)
            except ReportError as error:
                self.add(error)

    def note(self, bundle: "Bundle") -> None:
        """Tell how the writing of some files went."""
        if bundle.failure:
            self.add(bundle.failure)

    def _mention(self, text: str) -> None:
        lines = [line for line in text.splitlines() if line not in self._told]
        self._told.update(lines)
        tell(*lines)

    def exit_code(self, total: int) -> int:
        """3 where the machine is at fault; otherwise 1 where some of the work was done, and 2 where none was."""
        worst = max((error.exit_code for error in self.errors), default=0)
        return 1 if worst == 2 and len(self.errors) < total else worst


def deliver(bundle: "Bundle") -> int:
    """Write some files, print their paths, and return the exit code."""
    complaints = Complaints()
    say(*bundle.write())
    complaints.note(bundle)
    return complaints.exit_code(1)


def remark(notices: Iterable[str]) -> None:
    tell(*(f"Замечание. {notice}" for notice in dict.fromkeys(notices)))


def say_json(value: Any) -> None:
    """One line of JSON, escaped to ASCII where the console is not UTF-8."""
    print(json.dumps(value, ensure_ascii=codecs.lookup(sys.stdout.encoding or "ascii").name != "utf-8"))
