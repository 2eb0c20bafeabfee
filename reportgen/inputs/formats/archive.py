"""Office files are zipped XML. This opens them within the limits on size."""

import codecs
import io
import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse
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
_DECLARATION = re.compile(r"^\s*<\?xml[^>]*>")


def too_large(place: Place) -> InputError:
    return place.error("в распакованном виде файл больше 50 МБ. Скопируйте нужную таблицу в новый файл.")


@lru_cache(maxsize=4096)
def _local(name: str) -> str:
    return name.rpartition("}")[2]


def _checked(data: bytes, place: Place) -> bytes:
    """Return XML ready to parse, refusing entities (which can multiply it) and too many elements or rows."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = _DECLARATION.sub("", data.decode("utf-16")).encode()
    if b"<!ENTITY" in data or b"\0" in data[:100]:
        raise ValueError("not what an office program writes")
    if data.count(b"<") - data.count(b"</") > _MAX_TAGS:
        raise too_many(place)
    for row_end, number in _ROWS.items():
        if data.count(row_end) > MAX_RECORDS:
            rows_with_numbers = sum(bool(number.search(row)) for row in data.split(row_end))
            if rows_with_numbers > MAX_RECORDS:
                raise too_many(place)
    return data.lstrip()


def xml_events(data: bytes, place: Place) -> Iterator[tuple[str, Element]]:
    """The `start` and `end` of each element. Namespaces are dropped: Strict Open XML differs in little else."""
    for event, element in iterparse(io.BytesIO(_checked(data, place)), ("start", "end")):
        if event == "start":
            element.tag = _local(element.tag)
            if element.keys():
                # Where two attributes share a name, the first is the format's own and the second an extension.
                element.attrib = {_local(name): value for name, value in reversed(list(element.items()))}
        yield event, element


class Link(NamedTuple):
    """A relationship: the last word of its type, and the part that it leads to."""

    kind: str
    part: str


def _normal(name: str) -> str:
    return name.replace("\\", "/").lstrip("/").casefold()


class Archive:
    """Parts are found whatever the case and the slashes of their names."""

    def __init__(self, data: bytes, place: Place) -> None:
        self.place, self._zip = place, ZipFile(io.BytesIO(data))
        self._entries = {_normal(entry.filename): entry for entry in self._zip.infolist()}
        self._unpacked = 0
        # ZipFile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise too_large(place)

    def has(self, part: str) -> bool:
        return _normal(part) in self._entries

    def events(self, part: str) -> Iterator[tuple[str, Element]]:
        data = self._zip.read(self._entries[_normal(part)])
        self._unpacked += len(data)  # many links may lead to one part
        if self._unpacked > 2 * MAX_UNPACKED_BYTES:
            raise too_large(self.place)
        return xml_events(data, self.place)

    def tree(self, part: str | None) -> Element:
        """Parse a whole part and return its root; an empty element if the part is absent."""
        root = Element("absent")
        for _, element in self.events(part) if part and self.has(part) else ():
            root = element
        return root

    def links(self, part: str = "") -> dict[str, Link]:
        """A part's relationships by their ids; with no part, the package's own."""
        folder, name = posixpath.split(part)
        links = {}
        for link in self.tree(posixpath.join(folder, "_rels", f"{name}.rels")):
            target = posixpath.normpath(posixpath.join(folder, unquote(link.get("Target", "")).replace("\\", "/")))
            if self.has(target):
                links[link.get("Id", "")] = Link(link.get("Type", "").rpartition("/")[2], target.lstrip("/"))
        return links

    def linked(self, part: str, *kinds: str) -> list[str]:
        return list(dict.fromkeys(link.part for link in self.links(part).values() if link.kind in kinds))

    def linked_tree(self, part: str, kind: str) -> Element:
        return self.tree(next(iter(self.linked(part, kind)), None))
