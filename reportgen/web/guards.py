"""What a request must pass before it becomes a `Submission`, and the security headers of every response."""

import ipaddress
import socket
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain, count
from pathlib import PurePosixPath
from urllib.parse import urlsplit

from flask import Request
from werkzeug.exceptions import BadRequest, RequestEntityTooLarge, UnprocessableEntity

from reportgen.inputs.formats.uploads import base_name
from reportgen.inputs.nodes import MAX_FILE_BYTES, quoted
from reportgen.web.draft import COURSE, OWN_FILES
from reportgen.web.exchange import Submission, Upload

_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    "font-src data:",
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
)
HEADERS = {
    "Content-Security-Policy": "; ".join(_POLICY),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
}
_LOOPBACK_NAMES = "localhost", "127.0.0.1", "::1"
_KEPT = "kept"  # the hidden field in which a page sends back earlier uploads
_TABLES = "tables"
_LONG_TEXTS = "text", "row"  # parsed like files, so their whitespace is kept
_UNDECODED = "\N{REPLACEMENT CHARACTER}"
_LONGEST_FIELD = 20_000
_LONGEST_NAME = 120
_UNPRINTABLE = "Cc", "Cf", "Cs", "Cn"


def _hostname(host: str) -> str:
    """Return the name without its scheme and port, in IDNA form as a browser sends it, or "" if it is malformed."""
    try:
        parts = urlsplit(host if "://" in host else f"//{host}")
        return "" if parts.username is not None else (parts.hostname or "").rstrip(".").encode("idna").decode()
    except ValueError:
        return ""


def family_of(host: str) -> socket.AddressFamily:
    return socket.AF_INET6 if ":" in host else socket.AF_INET


def _is_own_address(name: str) -> bool:
    """True if `name` is one of this machine's IP addresses. The test is to bind it, which sends nothing."""
    try:
        with socket.socket(family_of(name), socket.SOCK_STREAM) as probe:
            probe.bind((str(ipaddress.ip_address(name)), 0))
    except (OSError, ValueError):
        return False
    return True


@dataclass(frozen=True)
class Hosts:
    """The allowed values of the Host header: the guard against DNS rebinding."""

    names: frozenset[str] = frozenset(_LOOPBACK_NAMES)
    on_every_address: bool = False

    @classmethod
    def of(cls, host: str, bound: str, allowed: Iterable[str]) -> "Hosts":
        """Build them from `--host`, the IP address that it resolved to, and `--allow-host`."""
        address = ipaddress.ip_address(bound.partition("%")[0])
        named = [host, *allowed] + ([] if address.is_loopback else [socket.gethostname()])
        names = {*_LOOPBACK_NAMES, bound, *map(_hostname, named)} - {""}
        return cls(frozenset(names), address.is_unspecified)

    def allows(self, host: str) -> bool:
        name = _hostname(host)
        return name in self.names or (self.on_every_address and _is_own_address(name))


def _printable(text: str) -> str:
    return "".join(char for char in text if unicodedata.category(char) not in _UNPRINTABLE)


def _tidy(text: str) -> str:
    lines = (" ".join(map(_printable, line.split())).strip() for line in text.splitlines())
    return "\n".join(filter(None, lines))


def _values(request: Request) -> dict[str, str]:
    values: dict[str, str] = {}
    for name, text in chain(request.args.items(multi=True), request.form.items(multi=True)):
        if name == _KEPT:
            continue
        if len(text.encode()) > (MAX_FILE_BYTES if name in _LONG_TEXTS else _LONGEST_FIELD):
            raise RequestEntityTooLarge(f"В поле {quoted(name)} слишком длинный текст. Сократите его.")
        if _UNDECODED in text and name not in _LONG_TEXTS:
            raise UnprocessableEntity(f"Текст в поле {quoted(name)} не прочитан. Отправьте его в кодировке UTF-8.")
        text = text if name in _LONG_TEXTS else _tidy(text)
        if text.strip() and values.setdefault(_printable(name[:_LONGEST_NAME]), text) != text:
            raise UnprocessableEntity(f"Поле {quoted(name)} задано дважды. Оставьте одно значение.")
    return values


def _earlier_uploads(request: Request) -> list[Upload]:
    try:
        return [Upload.unpacked(text) for text in request.form.getlist(_KEPT)]
    except (ValueError, RecursionError):
        raise BadRequest from None


def _safe_name(name: str) -> str:
    """Return a file's name without its folder, drive and control characters."""
    return _printable(base_name(name)).replace(":", "_")[-_LONGEST_NAME:].strip(" .") or "файл"


def _with_unique_names(uploads: Iterable[Upload]) -> Iterator[Upload]:
    """Number repeated names: a second «answers.yaml» becomes «answers (2).yaml»."""
    taken: set[str] = set()
    for upload in uploads:
        path = PurePosixPath(_safe_name(upload.name))
        names = chain([path.name], (f"{path.stem} ({number}){path.suffix}" for number in count(2)))
        name = next(name for name in names if name.casefold() not in taken)
        taken.add(name.casefold())
        yield replace(upload, name=name)


def _replaces(new: Upload, kept: Upload) -> bool:
    """True if a new upload replaces an earlier one of its field. A lab's table replaces only one of its own name."""
    if new.field == kept.field == COURSE:  # the file replaces the file, and the table of pumps the table
        return new.name.lower().endswith(OWN_FILES) == kept.name.lower().endswith(OWN_FILES)
    return new.field == kept.field and (new.field != _TABLES or _safe_name(new.name).casefold() == kept.name.casefold())


def _uploads(request: Request) -> tuple[Upload, ...]:
    sent = [Upload(key, file.filename, file.read()) for key, file in request.files.items(multi=True) if file.filename]
    kept = [upload for upload in _earlier_uploads(request) if not any(_replaces(new, upload) for new in sent)]
    uploads = tuple(_with_unique_names([*sent, *kept]))
    for upload in uploads:
        if len(upload.data) > MAX_FILE_BYTES:
            raise RequestEntityTooLarge(f"{upload.name}: файл больше 10 МБ. Оставьте в нём только нужные данные.")
    return uploads


def submission_of(request: Request) -> Submission:
    """Return the request's cleaned fields and files. Raises an HTTP error if one is too large or malformed."""
    return Submission(_values(request), _uploads(request))
