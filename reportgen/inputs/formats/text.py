"""Files to bytes, and bytes to text."""

import codecs
import re
from pathlib import Path

from reportgen.inputs.formats.uploads import uploaded
from reportgen.inputs.nodes import MAX_FILE_BYTES, Place

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]")
_INVISIBLE = re.compile(r"[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
# What Russian text turns into when it is read in the wrong code page.
_GARBLE = re.compile(r"[ЂЃѓЉЊЌЋЏђљњќћџЈјЅѕ¤¦¬\u2500-\u25ff]|[А-я][®©Ґ]|[®©Ґ][А-я]")
_RESAVE = "Сохраните его заново в кодировке UTF-8."


def _from_disk(path: Path, place: Place) -> bytes:
    try:
        if path.is_dir():
            raise place.error("это папка, а не файл. Укажите файл в ней.")
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise place.error("такого файла нет. Проверьте имя и папку.") from None
    except OSError:
        raise place.error("файл не открывается. Проверьте имя и права; закройте его в других программах.") from None


def read_bytes(path: Path) -> bytes:
    """The contents of a user's file, within the size limit. Every such file is opened here."""
    place, data = Place(str(path)), uploaded(path)
    if data is None:
        data = _from_disk(path, place)
    if len(data) > MAX_FILE_BYTES:
        raise place.error("файл больше 10 МБ. Оставьте в нём только нужные данные.")
    if not data:
        raise place.error("файл пуст. Заготовку для заполнения создаёт команда «reportgen new».")
    return data


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    even, odd = data[:4000:2], data[1:4000:2]
    # Unmarked UTF-16: every other byte is the high byte of a Latin or a Cyrillic letter.
    for high, encoding in ((odd, "utf-16-le"), (even, "utf-16-be")):
        if 0 in high and high.count(0) + high.count(4) > 0.8 * len(high):
            return [encoding]
    return ["utf-8", "cp1251", "cp866"]


def decode(data: bytes, place: Place) -> str:
    """Text with `\\n` line ends and no invisible characters."""
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding).rstrip("\x1a\x00")
        except UnicodeDecodeError:
            continue
        if _CONTROL.search(text):
            raise place.error("это не текст и не таблица. Подойдут YAML, CSV, TXT, XLSX, XLS, ODS, DOCX, ODT и PDF.")
        if encoding.startswith("utf") or not _GARBLE.search(text):
            text = re.sub("\r\r\n|\r\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", _INVISIBLE.sub("", text))
            if not text.strip():
                raise place.error("файл пуст. Заготовку для заполнения создаёт команда «reportgen new».")
            return text
    raise place.error(f"это не текст или его кодировка не распознана. {_RESAVE}")


def tidy(text: str) -> str:
    """A cell's text on one line, without characters that no document can hold."""
    if text.isprintable() and "  " not in text:
        return text.strip()
    text = re.sub(r"(?<=\d) *\n\s*(?=\d)", "; ", text)  # two lines of digits are not one number with spaced thousands
    text = re.sub(r"(?<=[а-яё]{2})- *\n\s*(?=[а-яё]{2})", "", text)  # a word that was hyphenated at the end of a line
    text = re.sub(r"[\ud800-\udfff]", "", _INVISIBLE.sub("", text))
    return " ".join(_CONTROL.sub(" ", text).split())
