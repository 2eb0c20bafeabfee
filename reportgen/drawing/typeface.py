"""The reports' typeface: STIX General, which ships inside matplotlib, so that no system font matters."""

import json
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from reportgen.cache import file_stamp, kept

FAMILY = "Report Serif"  # its name in our stylesheets
OWN_FAMILY = "STIXGeneral"  # its name in its files
REGULAR, ITALIC, BOLD = "STIXGeneral", "STIXGeneralItalic", "STIXGeneralBol"
_STYLES = {REGULAR: "", ITALIC: "font-style:italic;", BOLD: "font-weight:bold;"}


def font_file(face: str) -> Path:
    spec = find_spec("matplotlib")  # found, not imported: that would cost most of a second
    assert spec and spec.origin
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf" / f"{face}.ttf"


def font_faces(address: dict[str, str]) -> str:
    """The `@font-face` rules, given each face's address."""
    return "".join(
        f'@font-face{{font-family:"{FAMILY}";{style}src:url("{address[face]}")}}' for face, style in _STYLES.items()
    )


def _measure(face: str) -> str:
    from fontTools.ttLib import TTFont

    with TTFont(font_file(face), lazy=True) as font:
        metrics, em = font["hmtx"].metrics, font["head"].unitsPerEm
        return json.dumps({chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()})


@cache
def _advances(face: str) -> dict[str, float]:
    advances: dict[str, float] = json.loads(
        kept(f"advances-{face}", file_stamp(font_file(face)), lambda: _measure(face))
    )
    return advances


def has_glyph(char: str, face: str) -> bool:
    return char in _advances(face)


@lru_cache(maxsize=8192)
def text_width(text: str, face: str) -> float:
    """The advance of `text`, in em."""
    advances = _advances(face)
    return sum(advances.get(char, 1.0) for char in text)
