"""A batch as a ZIP that is sent while it is made, so that it is kept nowhere."""

import codecs
import threading
import zipfile
from collections import deque
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import Job
from reportgen.render.formats import Bundle
from reportgen.web import limits
from reportgen.web.site import Site
from reportgen.web.workers import LostError, TooSlowError, Workers

MESSAGES = "сообщения.txt"
_TICKETS, _LONGEST_TICKET = 100, 64
_USUAL_RIGHTS = 0o644 << 16


@dataclass(frozen=True)
class Batch:
    """The key's job and then each report's, with their names. `asked` counts the variants that failed too."""

    jobs: list[tuple[str, Job]]
    asked: int
    journal: Journal


class Progress:
    """How far the latest batches have got, by the random tickets that their pages chose. It holds only counts."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._states: dict[str, dict[str, int]] = {}

    def note(self, ticket: str, state: dict[str, int]) -> None:
        with self._lock:
            self._states[ticket[:_LONGEST_TICKET]] = state
            if len(self._states) > _TICKETS:
                del self._states[next(iter(self._states))]

    def of(self, ticket: str) -> dict[str, int]:
        return self._states.get(ticket, {})


class _Outlet(BytesIO):
    """What has been written is taken away, so `zipfile` must not go back to it."""

    def tell(self) -> int:
        raise OSError

    def take(self) -> bytes:
        data = self.getvalue()
        self.seek(0)
        self.truncate()
        return data


def _add(archive: zipfile.ZipFile, files: Mapping[Path, bytes]) -> None:
    for path, data in files.items():
        entry = zipfile.ZipInfo(path.name)
        entry.external_attr = _USUAL_RIGHTS
        archive.writestr(entry, data, zipfile.ZIP_DEFLATED)


def _add_messages(archive: zipfile.ZipFile, messages: list[str]) -> None:
    if messages:
        _add(archive, {Path(MESSAGES): codecs.BOM_UTF8 + "".join(f"{line}\r\n" for line in messages).encode()})


def to_zip(files: Mapping[Path, bytes], messages: list[str]) -> bytes:
    whole = BytesIO()
    with zipfile.ZipFile(whole, "w") as archive:
        _add(archive, files)
        _add_messages(archive, messages)
    return whole.getvalue()


def _do(_site: Site, job: Job) -> Bundle:
    return job()


def _started(batch: Batch, workers: Workers[Site]) -> Iterator[tuple[str, Future[Bundle]]]:
    """Few at a time, so that others' requests take their turns between them."""
    running: deque[tuple[str, Future[Bundle]]] = deque()
    for name, job in batch.jobs:
        running.append((name, workers.submit(_do, job, limits.SECONDS)))
        if len(running) == workers.count:
            yield running.popleft()
    yield from running


def _finished(name: str, future: Future[Bundle], journal: Journal) -> Bundle:
    try:
        bundle = future.result()
    except (LostError, TooSlowError):
        journal.tell([f"{name}: файлы не записаны, расчёт прервался. Повторите его отдельно."])
        return Bundle()
    journal.review(bundle)
    return bundle


def zipped(batch: Batch, workers: Workers[Site], advance: Callable[[dict[str, int]], None]) -> Iterator[bytes]:
    outlet, state = _Outlet(), {"done": 0, "asked": batch.asked}
    try:
        advance(state)
        with zipfile.ZipFile(outlet, "w") as archive:
            for number, (name, future) in enumerate(_started(batch, workers)):
                files = _finished(name, future, batch.journal).files
                _add(archive, files)
                state = state | {"done": state["done"] + bool(files and number)}
                advance(state)
                yield outlet.take()
            _add_messages(archive, batch.journal.messages)
        yield outlet.take()
    finally:
        advance(state | {"ended": 1, "messages": len(batch.journal.messages)})
