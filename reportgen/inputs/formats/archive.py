"""Office files are zipped XML. This opens them within the limits."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from warnings import catch_warnings
from xml.etree import ElementTree
from zipfile import ZipFile

from reportgen.errors import InputError
from reportgen.inputs.nodes import MAX_RECORDS, MAX_UNPACKED_BYTES, MAX_VALUES, Place, too_many

_MAX_TAGS = 5 * MAX_VALUES
# Each format's end of a row, and a number in it: counting these takes a moment, and parsing many seconds.
_ROWS = {
    b"</row>": re.compile(rb'<c (?![^>]*t="s")[^>]*><v>|<t>\d'),
    b"</table:table-row>": re.compile(rb"<text:p>\d"),
    b"</w:tr>": re.compile(rb"<w:t(?: [^>]*)?>\d"),
}


@contextmanager
def damage_reported(place: Place) -> Iterator[None]:
    """Readers of office files fail on a damaged one with exceptions of every kind, and warn of harmless things."""
    try:
        with catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception:
        cure = "Откройте его в Excel или Word и сохраните заново, без пароля."
        raise place.error(f"файл повреждён или защищён паролем. {cure}") from None


class Archive:
    def __init__(self, data: bytes, place: Place) -> None:
        self.place, self._zip = place, ZipFile(io.BytesIO(data))
        self.names = self._zip.namelist()
        # ZipFile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise place.error("в распакованном виде файл больше 50 МБ. Скопируйте нужную таблицу в новый файл.")

    def part(self, name: str) -> bytes:
        """A part's XML, unless it defines entities, which can multiply it, or has too many elements."""
        data = self._zip.read(name)
        if b"<!ENTITY" in data or b"\0" in data[:100]:
            raise ValueError(f"{name} is not what an office program writes")
        if data.count(b"<") - data.count(b"</") > _MAX_TAGS:
            raise too_many(self.place)
        for row_end, number in _ROWS.items():
            if (
                data.count(row_end) > MAX_RECORDS
                and sum(map(bool, map(number.search, data.split(row_end)))) > MAX_RECORDS
            ):
                raise too_many(self.place)
        return data

    def elements(self, name: str, *tags: str) -> Iterator[tuple[str, Any]]:
        """The `start` and `end` events of some elements, as the part is parsed."""
        for event, element in ElementTree.iterparse(io.BytesIO(self.part(name)), ("start", "end")):
            if element.tag in tags:
                yield event, element
