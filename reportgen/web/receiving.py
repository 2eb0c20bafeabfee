"""From a request to a `Submission`."""

import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, count
from pathlib import PurePosixPath

from flask import Request
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge, UnprocessableEntity

from reportgen.inputs.formats.uploads import base_name
from reportgen.inputs.nodes import MAX_FILE_BYTES, quoted
from reportgen.web.exchange import Submission, Upload

KEPT = "kept"
_TABLES = "tables"
_LONG_TEXTS = "text", "row"  # read as files are, so they come as they were typed
_UNDECODED = "\N{REPLACEMENT CHARACTER}"
_LONGEST_FIELD = 20_000
_LONGEST_NAME = 120
_UNPRINTABLE = "Cc", "Cf", "Cs", "Cn"


def _printable(text: str) -> str:
    return "".join(char for char in text if unicodedata.category(char) not in _UNPRINTABLE)


def _tidy(text: str) -> str:
    lines = (" ".join(map(_printable, line.split())).strip() for line in text.splitlines())
    return "\n".join(filter(None, lines))


def _values(request: Request) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, text in chain(request.args.items(multi=True), request.form.items(multi=True)):
        if name == KEPT:
            continue
        if len(text.encode()) > (MAX_FILE_BYTES if name in _LONG_TEXTS else _LONGEST_FIELD):
            raise RequestEntityTooLarge(f"В поле {quoted(name)} слишком длинный текст. Сократите его.")
        if _UNDECODED in text and name not in _LONG_TEXTS:
            raise UnprocessableEntity(f"Текст в поле {quoted(name)} не прочитан. Отправьте его в кодировке UTF-8.")
        text = text if name in _LONG_TEXTS else _tidy(text)
        if text.strip() and values.setdefault(_printable(name[:_LONGEST_NAME]), text) != text:
            raise UnprocessableEntity(f"Поле {quoted(name)} задано дважды. Оставьте одно значение.")
    return values


def _kept(request: Request) -> list[Upload]:
    try:
        return [Upload.unpacked(text) for text in request.form.getlist(KEPT)]
    except (ValueError, RecursionError):
        raise BadRequest from None


def _own_name(name: str) -> str:
    """With no folder and no drive in it."""
    return _printable(base_name(name)).replace(":", "_")[-_LONGEST_NAME:].strip(" .") or "файл"


def _named_apart(uploads: Iterable[Upload]) -> Iterator[Upload]:
    """Thirty students may all call their file «answers.yaml»."""
    taken: set[str] = set()
    for upload in uploads:
        path = PurePosixPath(_own_name(upload.name))
        names = chain([path.name], (f"{path.stem} ({number}){path.suffix}" for number in count(2)))
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        yield replace(upload, name=name)


def _replaces(new: Upload, kept: Upload) -> bool:
    """A file that is chosen anew takes the place of those of its field; but a lab's tables may come one by one."""
    return new.field == kept.field and (new.field != _TABLES or _own_name(new.name).casefold() == kept.name.casefold())


def _uploads(request: Request) -> tuple[Upload, ...]:
    sent = [Upload(own, file.filename, file.read()) for own, file in request.files.items(multi=True) if file.filename]
    kept = [upload for upload in _kept(request) if not any(_replaces(new, upload) for new in sent)]
    uploads = tuple(_named_apart([*sent, *kept]))
    for upload in uploads:
        if len(upload.data) > MAX_FILE_BYTES:
            raise RequestEntityTooLarge(f"{upload.name}: файл больше 10 МБ. Оставьте в нём только нужные данные.")
    return uploads


def submission_of(request: Request) -> Submission:
    return Submission(_values(request), _uploads(request))
