"""What costs the same on every run, kept in the user's cache folder: compiled templates and cut fonts.

It holds none of a user's data. An entry that is absent, stale or damaged is made again, and a folder that cannot be
written costs only time.
"""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from hashlib import sha256
from pathlib import Path

from platformdirs import user_cache_path

_SEAL_SIZE = sha256().digest_size


def file_stamp(path: Path) -> str:
    """Text that changes whenever the file does."""
    status = path.stat()
    return f"{path} {status.st_size} {status.st_mtime_ns}"


@cache
def _program_stamp() -> str:
    sources = sorted(Path(__file__).parent.rglob("*.py"))
    return "\n".join([sys.version, *map(file_stamp, sources)])


def _seal(origin: str, data: bytes) -> bytes:
    return sha256(f"{_program_stamp()}\n{origin}\n".encode(errors="replace") + data).digest()


def _path(name: str) -> Path:
    return user_cache_path("reportgen", appauthor=False) / name


def read(name: str, origin: str) -> bytes | None:
    """What this very program wrote under `name`. `origin` stands for all else that it was made from."""
    try:
        entry = _path(name).read_bytes()
    except (OSError, RuntimeError):  # the latter where the user has no home folder
        return None
    seal, data = entry[:_SEAL_SIZE], entry[_SEAL_SIZE:]
    return data if seal == _seal(origin, data) else None


def write(name: str, origin: str, data: bytes) -> None:
    with suppress(OSError, RuntimeError):
        path = _path(name)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = path.with_name(f"{name}.{os.getpid()}")  # a batch's workers write at the same time
        try:
            draft.write_bytes(_seal(origin, data) + data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def kept(name: str, origin: str, make: Callable[[], str]) -> str:
    """The text that `make` gives, from the cache where it is there."""
    if (data := read(name, origin)) is not None:
        return data.decode()
    text = make()
    write(name, origin, text.encode())
    return text
