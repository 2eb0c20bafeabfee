"""Variants' numbers as people write them, one or several to a cell."""

import re

_NUMBER = re.compile(
    r"(?:вариант|вар\.?)?\s*№?\s*0*([0-9]{1,9})(?:[.,]0*|\)|-?[ыои]?й)?(?:\s*вар(?:иант|\.)?)?", re.IGNORECASE
)
_BETWEEN = re.compile(r"\s*(?:[,;/()]|\bи\b|\bили\b)\s*|(?<=\d)\s+(?=\d)")
_RANGE = re.compile(r"(?:(?:с|от)\s*)?(\d{1,4})\s*(?:[-–—−…÷]|\.{2,3}|по|до)\s*(\d{1,4})")
_LONGEST_RANGE = 100


def is_variant_number(text: str) -> bool:
    return _NUMBER.fullmatch(text.strip()) is not None


def variant_id(text: str) -> str:
    """`07`, `7.`, `№ 7` and `Вариант 7` are all variant 7; any other name stays as it is."""
    match = _NUMBER.fullmatch(text.strip())
    return match[1] if match else text.strip()


def listed_numbers(text: str) -> list[str] | None:
    """Those of `7, 17` or `1–3, 5`; None if the text is not such a list."""
    numbers: list[int] = []
    for piece in filter(None, _BETWEEN.split(re.sub(r"^\s*(?:вариант\w*|вар\.)?\s*№*", "", text, flags=re.I).strip())):
        if run := _RANGE.fullmatch(piece):
            first, last = int(run[1]), int(run[2])
            if not 0 < last - first <= _LONGEST_RANGE:
                return None
            numbers += range(first, last + 1)
        elif is_variant_number(piece):
            numbers.append(int(variant_id(piece)))
        else:
            return None
    return list(map(str, numbers)) or None
