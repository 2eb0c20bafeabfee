"""Files that a user sent in, standing in for the disk."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from reportgen.inputs.nodes import Place

_files: ContextVar[Mapping[str, bytes] | None] = ContextVar("uploads", default=None)


def base_name(path: str) -> str:
    """Without its folders, whichever system wrote it. macOS sends «й» as two characters."""
    return unicodedata.normalize("NFC", re.split(r"[/\\]", path)[-1])


@contextmanager
def only_uploads(files: Mapping[str, bytes]) -> Iterator[None]:
    """Inside, a path that a user wrote finds one of these files by its name, and never reaches the disk."""
    token = _files.set({base_name(name).casefold(): data for name, data in files.items()})
    try:
        yield
    finally:
        _files.reset(token)


def uploaded(path: Path) -> bytes | None:
    """None where the disk is in use."""
    files = _files.get()
    if files is None:
        return None
    data = files.get(base_name(str(path)).casefold())
    if data is None:
        raise Place(str(path)).error("такого файла нет среди загруженных. Приложите его или исправьте имя.")
    return data
