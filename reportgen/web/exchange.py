"""What passes between the server and its workers: a user's submission, and the reply to it."""

import base64
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from pathlib import Path, PurePosixPath

from reportgen.errors import InputError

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
        """Of the one file that a field takes."""
        files = self.files(name)
        if len(files) > 1:
            raise InputError(f"В поле {name} приложено несколько файлов, а нужен один. Уберите лишние.")
        return files[0].path if files else None


@dataclass(frozen=True)
class Reply:
    """A page, or with a `name` a file to save. `untold` counts the messages that a file has no room for."""

    body: bytes
    name: str = ""
    status: HTTPStatus = HTTPStatus.OK
    untold: int = 0

    @property
    def content_type(self) -> str:
        return _TYPES[PurePosixPath(self.name).suffix or ".html"]
