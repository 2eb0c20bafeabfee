"""Printing in any console's encoding: results to standard output, messages to standard error."""

import codecs
import errno
import io
import json
import os
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

import click

from reportgen.errors import ReportError
from reportgen.jobs.journal import Journal

if TYPE_CHECKING:
    from reportgen.render.formats import Bundle

_PARTLY_DONE = 1

# What the Russian Windows code pages lack.
_ASCII = {"η": "eta", "λ": "lambda", "ζ": "zeta", "ν": "nu", "ρ": "rho", "γ": "gamma", "δ": "delta", "β": "beta"}
_ASCII |= {"Δ": "Delta", "Σ": "Sum ", "π": "pi", "«": '"', "»": '"', "…": "...", "≤": "<=", "≥": ">=", "⁻": "^-"}
_ASCII |= dict.fromkeys("−–—", "-")


def _spell(error: UnicodeError) -> tuple[str, int]:
    """A codec error handler: replace what the console cannot encode by its ASCII spelling, or by «?»."""
    assert isinstance(error, UnicodeEncodeError)
    chars = error.object[error.start : error.end]
    plain = (_ASCII.get(char) or unicodedata.normalize("NFKD", char) for char in chars)
    return "".join(text if text.isascii() else "?" for text in plain), error.end


def prepare() -> None:
    """Make the standard streams accept any text. One that cannot encode Cyrillic is switched to UTF-8."""
    codecs.register_error("reportgen.spell", _spell)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            cyrillic = "я".encode(stream.encoding, "ignore")
            stream.reconfigure(encoding=stream.encoding if cyrillic else "utf-8", errors="reportgen.spell")


def is_closed_pipe(error: OSError) -> bool:
    """True if our output's reader, such as `head`, has closed the pipe. Windows reports that as a bare `EINVAL`."""
    return error.errno == errno.EPIPE or (error.errno == errno.EINVAL and error.filename is None)


def fall_silent() -> None:
    """Discard buffered output after a closed pipe, or Python reports the error again at exit."""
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


class Terminal(Journal):
    """A journal that prints as it goes."""

    def tell(self, lines: Iterable[str]) -> None:
        tell(*lines)

    @contextmanager
    def progress(self, total: int) -> Iterator[Callable[[], None]]:
        looks: dict[str, Any] = {"label": "Запись", "show_eta": False, "show_pos": True}
        with click.progressbar(length=total, file=sys.stderr, hidden=total < 2, **looks) as bar:
            yield lambda: bar.update(1)

    def deliver(self, bundle: "Bundle") -> int:
        """Write some files, print their paths, and return the exit code."""
        say(*bundle.write())
        self.review(bundle)
        return self.exit_code(1)

    def exit_code(self, total: int) -> int:
        """Return 0 with no errors, 3 after a `MachineError`, else 1 if some of `total` items were done, 2 if none."""
        worst = max((error.exit_code for error in self.errors), default=0)
        return _PARTLY_DONE if worst == ReportError.exit_code and len(self.errors) < total else worst


def say_json(value: Any) -> None:
    """One line of JSON, escaped to ASCII where the console is not UTF-8."""
    print(json.dumps(value, ensure_ascii=codecs.lookup(sys.stdout.encoding or "ascii").name != "utf-8"))
