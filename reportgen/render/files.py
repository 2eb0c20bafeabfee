"""Writing files whole or not at all."""

import errno
import io
import os
import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from reportgen.errors import InputError, MachineError


def _failure(path: Path, error: OSError) -> MachineError:
    if error.errno == errno.ENOSPC:
        cure = "на диске нет места. Освободите его или укажите другую папку (--out)."
    elif os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises where a name is too long)
        cure = "файл открыт в другой программе или защищён от записи. Закройте его и повторите команду."
    else:
        cure = "проверьте имя и право на запись или укажите другое место (--out)."
    return MachineError(f"{path}: не удалось записать: {cure}")


def write_files(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its place, and move them in only when all are written and no place is locked."""
    drafts = {path: path.parent / f".{os.getpid()}-{index}.part" for index, path in enumerate(contents)}
    path = Path()
    try:
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.exists():
                path.open("ab").close()
            drafts[path].write_bytes(data)
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as error:
        raise _failure(path, error) from None
    finally:
        for draft in drafts.values():
            with suppress(OSError):
                draft.unlink()


def without_dates(office_file: bytes) -> bytes:
    """An XLSX or a DOCX without the time of its making, so that the same input gives the same bytes."""
    buffer = io.BytesIO()
    with ZipFile(io.BytesIO(office_file)) as source, ZipFile(buffer, "w") as target:
        for name in source.namelist():
            data = source.read(name)
            if name == "docProps/core.xml":
                data = re.sub(rb"<(dcterms:(?:created|modified))\b.*?</\1>", b"", data)
            target.writestr(ZipInfo(name), data, ZIP_DEFLATED)
    return buffer.getvalue()


def refuse_replacing(outputs: Iterable[Path], inputs: Iterable[Path | str | None]) -> None:
    sources = {os.path.normcase(os.path.realpath(path)) for path in inputs if path}
    for path in outputs:
        if os.path.normcase(os.path.realpath(path)) in sources:
            raise InputError(f"{path}: результат затёр бы файл с исходными данными. Укажите другую папку (--out).")


def refuse_existing(*paths: Path) -> None:
    for path in paths:
        if os.path.lexists(path):
            raise InputError(f"{path}: такой файл уже есть, и он оставлен как был. Укажите другое имя (--out).")
