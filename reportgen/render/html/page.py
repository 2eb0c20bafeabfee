"""The self-contained HTML page. Subsetting its fonts is slow, so the usual subset is kept in the cache."""

from functools import cache, lru_cache

from reportgen.cache import file_stamp, kept
from reportgen.drawing.typeface import BOLD, ITALIC, REGULAR, font_faces, font_file
from reportgen.render.document.model import Document

_ASCII = "".join(map(chr, range(32, 127)))
_RUSSIAN = "".join(map(chr, range(ord("А"), ord("я") + 1))) + "ёЁ"
# All that our own templates print. Only a user's text can go beyond it.
_USUAL = frozenset(_ASCII + _RUSSIAN + "«»–−·²³№≤≥≈°′…ΔΣγδζηλνπρβσ\u00a0\n")


@lru_cache(maxsize=4)
def _font_rules(characters: frozenset[str]) -> str:
    from reportgen.render.html import subsetting

    addresses = {face: subsetting.subset_face(face, characters) for face in (REGULAR, ITALIC, BOLD)}
    return font_faces(addresses) + f'@font-face{{font-family:"Report Math";src:url("{subsetting.math_face()}")}}'


@cache
def _usual_rules() -> str:
    return kept("web-fonts", file_stamp(font_file(REGULAR)), lambda: _font_rules(_USUAL))


def embedded_fonts(text: str) -> str:
    """CSS that holds the typeface for `text`."""
    return _usual_rules() if _USUAL.issuperset(text) else _font_rules(_USUAL.union(text))


def to_html(document: Document) -> bytes:
    return document.with_whole_units().page(document.style.css("browser") + embedded_fonts(document.body)).encode()
