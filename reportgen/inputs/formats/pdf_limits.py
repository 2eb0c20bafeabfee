"""The limits on input, held before a PDF is parsed: its parser unpacks whatever it meets, and is slow."""

import base64
import re
import zlib
from contextlib import suppress

from reportgen.inputs.formats.archive import too_large
from reportgen.inputs.nodes import MAX_UNPACKED_BYTES, MAX_VALUES, Place, too_many

MAX_PAGES = 500
MAX_LETTERS = 10 * MAX_VALUES
_MAX_OPERATORS = 5 * MAX_VALUES
_STREAM = re.compile(rb"(?<!end)stream\r?\n")
_PICTURE = re.compile(rb"/Subtype\s*/Image")  # those are never unpacked
_OPERATOR = re.compile(rb"T[jJ]\s|\s(?:re|l|Do)\s")
_DICTIONARY = 1000  # bytes before a stream in which its description is looked for
_MOST_FILTERS = 5


def _unpacked(stream: bytes, room: int) -> bytes:
    """No more than just over `room` bytes of it."""
    for _ in range(_MOST_FILTERS):
        if stream.rstrip().endswith(b"~>"):
            with suppress(ValueError):
                stream = base64.a85decode(stream.strip(), adobe=True)
        try:
            stream = zlib.decompressobj().decompress(stream, room + 1)
        except zlib.error:
            break
    return stream


def refuse_large(data: bytes, place: Place) -> None:
    room, operators, end = MAX_UNPACKED_BYTES, 0, 0
    while match := _STREAM.search(data, end):
        description = data[max(end, match.start() - _DICTIONARY) : match.start()]
        end = data.find(b"endstream", match.end())
        end = len(data) if end < 0 else end
        if _PICTURE.search(description):
            continue
        stream = _unpacked(data[match.end() : end], room)
        room -= len(stream)
        if room < 0:
            raise too_large(place)
        operators += sum(1 for _ in _OPERATOR.finditer(stream))
        if operators > _MAX_OPERATORS:
            raise too_many(place)
