"""Files that a user sent in, standing in for the disk."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from reportgen.inputs.nodes import Place

# The files by their folded names, and the names of those that have been read.
_uploads: ContextVar[tuple[dict[str, bytes], set[str]] | None] = ContextVar("uploads", default=None)


def base_name(path: str) -> str:
    """A path's file name, with either kind of slash, in NFC: macOS sends «й» as two characters."""
    return unicodedata.normalize("NFC", re.split(r"[/\\]", path)[-1])


def _key(path: str) -> str:
    return base_name(path).casefold()


@contextmanager
def only_uploads(files: Mapping[str, bytes]) -> Iterator[None]:
    """Inside, a path that a user wrote finds one of these files by its name, and never reaches the disk."""
    token = _uploads.set(({_key(name): data for name, data in files.items()}, set()))
    try:
        yield
    finally:
        _uploads.reset(token)


def uploaded(path: Path) -> bytes | None:
    """The contents of the upload that a path names; None outside `only_uploads`."""
    files, opened = _uploads.get() or (None, set())
    if files is None:
        return None
    if (key := _key(str(path))) not in files:
        raise Place(str(path)).error("такого файла нет среди загруженных. Приложите его или исправьте имя.")
    opened.add(key)
    return files[key]


def was_opened(name: str) -> bool:
    """Whether an upload has been read so far."""
    _, opened = _uploads.get() or (None, set())
    return _key(name) in opened
