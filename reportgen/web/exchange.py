"""What passes between the server and its workers: the site's settings, a user's submission, and the reply."""

import base64
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from http import HTTPStatus
from pathlib import Path, PurePosixPath
from typing import TypeVar

from reportgen.errors import InputError
from reportgen.inputs.formats.uploads import only_uploads
from reportgen.works.course import NO_COURSE, Course
from reportgen.works.loading import Catalogue, Sources, bundled_numbers, listed
from reportgen.works.title import TitlePage

_T = TypeVar("_T")
_TYPES = {
    ".pdf": "application/pdf",
    ".html": "text/html; charset=utf-8",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".json": "application/json",
    ".yaml": "application/yaml",
    ".xml": "application/xml",
    ".zip": "application/zip",
}


@dataclass(frozen=True)
class Upload:
    """A file, and the form's field that it came in."""

    field: str
    name: str
    data: bytes

    @property
    def path(self) -> Path:
        """The path that opens this file inside `only_uploads`."""
        return Path(self.name)

    @property
    def packed(self) -> str:
        """The upload as text for a hidden field. The server stores nothing, so a page sends its files back."""
        return json.dumps([self.field, self.name, base64.b64encode(self.data).decode()])

    @classmethod
    def unpacked(cls, text: str) -> "Upload":
        """The inverse of `packed`. Raises `ValueError` on any other text."""
        match json.loads(text):
            case [str(own_field), str(name), str(data)]:
                return cls(own_field, name, base64.b64decode(data, validate=True))
        raise ValueError("not a packed file")


@dataclass(frozen=True)
class Submission:
    """The fields that were not left blank, and the files, whose names all differ."""

    values: Mapping[str, str] = field(default_factory=dict)
    uploads: tuple[Upload, ...] = ()

    def files(self, name: str) -> list[Upload]:
        return [upload for upload in self.uploads if upload.field == name]

    def path(self, name: str) -> Path | None:
        """Return the path of a field's only file, or None. Raises `InputError` if it has several."""
        files = self.files(name)
        if len(files) > 1:
            raise InputError(f"В поле {name} приложено несколько файлов, а нужен один. Уберите лишние.")
        return files[0].path if files else None


@dataclass(frozen=True)
class Reply:
    """A page, or a download if it has a `name`. `untold` is the number of messages that a download cannot show."""

    body: bytes
    name: str = ""
    status: HTTPStatus = HTTPStatus.OK
    untold: int = 0

    @property
    def content_type(self) -> str:
        return _TYPES[PurePosixPath(self.name).suffix or ".html"]


@cache
def _catalogue(table: Upload) -> Catalogue:
    """Parse the table once in each process. It cannot be pickled: a record's fields are compared by identity."""
    with only_uploads({table.name: table.data}):
        return Catalogue(table.path)


@dataclass(frozen=True)
class Site:
    """The options of `serve`: `--table`, `--title`, `--engine`, `--check-only` and `--course`."""

    table: Upload | None = None
    title: TitlePage = field(default_factory=TitlePage)
    engine: str | None = None
    check_only: bool = False
    course: Course = NO_COURSE

    @property
    def catalogue(self) -> Catalogue | None:
        return _catalogue(self.table) if self.table else None

    def sources(self) -> Sources:
        return Sources.of(self.catalogue, extrapolate=False, course=self.course)

    @property
    def numbers(self) -> str:
        """The variants that can be chosen, as text such as «1–30»."""
        table = self.catalogue
        return listed([entry.variant for entry in table.entries if entry.variant] if table else bundled_numbers())


_worker_site = Site()


def start_worker(site: Site, warm_up: Callable[[Site], None]) -> None:
    """Keep the site in this worker, so that its table is not sent again with each request."""
    global _worker_site
    _worker_site = site
    warm_up(site)


def handle(handler: Callable[[Site, Submission], _T], submission: Submission) -> _T:
    """Answer a request in a worker."""
    return handler(_worker_site, submission)
