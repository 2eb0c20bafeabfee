"""Finding the letters of a document that the PDF's typeface lacks."""

import unicodedata
from collections.abc import Iterable

from reportgen.drawing.typeface import REGULAR, has_glyph
from reportgen.render.document.model import Document

_MOST_NAMED = 20


def _name(letter: str) -> str:
    """With its code, since a terminal may lack the letter too."""
    return f"«{letter}» (U+{ord(letter):04X})"


def _letters(document: Document) -> list[str]:
    cells = (*document.frame.first, *document.frame.later) if document.frame else ()
    return sorted(set(document.body).union(*(line for cell in cells for line in cell.lines())))


def letter_warnings(documents: Iterable[Document]) -> list[str]:
    """One warning that names them, or none. The three faces have the same letters."""
    used = dict.fromkeys(char for document in documents for char in _letters(document))
    visible = (char for char in used if unicodedata.category(char) not in ("Cc", "Cf", "Zs", "Zl", "Zp"))
    lacking = [char for char in visible if not has_glyph(char, REGULAR)]
    if not lacking:
        return []
    rest = f" и ещё {len(lacking) - _MOST_NAMED}" if len(lacking) > _MOST_NAMED else ""
    return [
        f"В шрифте PDF нет знаков {', '.join(map(_name, lacking[:_MOST_NAMED]))}{rest}: они выйдут другим шрифтом "
        "или пустыми рамками. Замените их русскими или латинскими буквами либо возьмите отчёт в формате Word или HTML."
    ]
