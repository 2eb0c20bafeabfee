"""What passes between the server and its workers: a user's submission, and the reply to it."""

import base64
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from pathlib import Path, PurePosixPath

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
        """What finds it under `only_uploads`."""
        return Path(self.name)

    @property
    def packed(self) -> str:
        """For a hidden field: the server stores nothing, so a page carries the files that its next request needs."""
        return json.dumps([self.field, self.name, base64.b64encode(self.data).decode()])

    @classmethod
    def unpacked(cls, text: str) -> "Upload":
        """Raises `ValueError`."""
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
        return next((upload.path for upload in self.files(name)), None)


@dataclass(frozen=True)
class Reply:
    """A page, or with a `name` a file to save."""

    body: bytes
    name: str = ""
    status: HTTPStatus = HTTPStatus.OK

    @property
    def content_type(self) -> str:
        return _TYPES[PurePosixPath(self.name).suffix or ".html"]
