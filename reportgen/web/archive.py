"""ZIP archives. A batch's is streamed as it is made, so the server never stores it."""

import zipfile
from collections import OrderedDict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

from reportgen.jobs.batch import KEY_STEM, Job, bundle_of
from reportgen.jobs.journal import Journal
from reportgen.jobs.pool import Pool
from reportgen.web import limits

_MESSAGES = Path("сообщения.txt")
_MOST_TICKETS, _LONGEST_TICKET = 100, 64
_FILE_MODE = 0o644 << 16


@dataclass(frozen=True)
class Batch:
    """A planned batch. `asked` is the number of variants, including those that could not be solved."""

    jobs: dict[str, Job]
    asked: int
    journal: Journal


class Progress:
    """The latest batches' counts of finished reports, keyed by the random ticket that each page polls with."""

    def __init__(self) -> None:
        self._states: OrderedDict[str, dict[str, int]] = OrderedDict()

    def set(self, ticket: str, state: dict[str, int]) -> None:
        self._states[ticket[:_LONGEST_TICKET]] = state
        if len(self._states) > _MOST_TICKETS:
            self._states.popitem(last=False)

    def get(self, ticket: str) -> dict[str, int]:
        return self._states.get(ticket, {})


class _StreamBuffer(BytesIO):
    """A buffer that is drained as it fills. Its `tell` fails, so that `zipfile` never seeks back."""

    def tell(self) -> int:
        raise OSError

    def drain(self) -> bytes:
        data = self.getvalue()
        self.seek(0)
        self.truncate()
        return data


def _add(archive: zipfile.ZipFile, files: Mapping[Path, bytes]) -> None:
    for path, data in files.items():
        entry = zipfile.ZipInfo(path.name)
        entry.external_attr = _FILE_MODE
        archive.writestr(entry, data, zipfile.ZIP_DEFLATED)


def to_zip(files: Mapping[Path, bytes]) -> bytes:
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        _add(archive, files)
    return buffer.getvalue()


def stream_zip(batch: Batch, pool: Pool, on_progress: Callable[[dict[str, int]], None]) -> Iterator[bytes]:
    """Run the batch and yield its archive piece by piece: the key, the reports, and last a file of any messages."""
    buffer, journal = _StreamBuffer(), batch.journal
    state = {"done": 0, "asked": batch.asked}
    try:
        on_progress(state)
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, future in pool.run_all(batch.jobs, limits.SECONDS, in_order=True):
                bundle = bundle_of(name, future, journal)
                journal.review(bundle)
                _add(archive, bundle.files)
                if bundle.files and name != KEY_STEM:
                    state = state | {"done": state["done"] + 1}
                    on_progress(state)
                yield buffer.drain()
            if journal.messages:
                text = "".join(f"{line}\r\n" for line in journal.messages)
                _add(archive, {_MESSAGES: text.encode("utf-8-sig")})
        yield buffer.drain()
    finally:
        on_progress(state | {"ended": 1, "messages": len(journal.messages)})
