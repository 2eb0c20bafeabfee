"""What a sentence says of our keys: a value, a unit, a direction or a kind of pressure."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.qualifiers import Qualifiers, split_direction, split_pressure
from reportgen.inputs.values.units import LENGTH, PRESSURE, PURE, is_unit

_NUMBER = re.compile(
    r"""(?<![\w.,^/·×⁻-])[+−–-]?\d{1,9}(?:\ \d{3}(?!\d))*(?:[.,]\d+)?
        (?:[eEеЕ][+-]?\d+|(?:\s*[·⋅∙×xх*]\s*10|(?<=10))\s?(?:\^[({]?[+−–-]?\d+[)}]?|[⁻⁺]?[⁰¹²³⁴-⁹]+|[−–-]\d))?""",
    re.VERBOSE,
)
_GOES_ON_AS_A_FORMULA = re.compile(r"\s*(?:[·⋅×*/+÷…^]|\.\.|[–−-]\s?\d|[(a-z])", re.IGNORECASE)
_LINKING_WORD = r"прин[яи]\w*|равн?\w{0,2}|равен|составл\w+|считать|взять"
_LINK = re.compile(rf"(?:\s*(?:[=≈:–—№]|\b(?:{_LINKING_WORD})\b))+\s*$", re.IGNORECASE)
_OF_WHAT = re.compile(r"\s+(?:вс[её]х|труб\w*|жидкост\w+|воды|масла|нефти|перекачиваемой|рабочей)\b", re.IGNORECASE)
_UNITS_IN_WORDS = {
    "миллиметрах": "мм",
    "сантиметрах": "см",
    "дециметрах": "дм",
    "километрах": "км",
    "микрометрах": "мкм",
    "метрах": "м",
    "дюймах": "дюйм",
    "паскалях": "Па",
    "килопаскалях": "кПа",
    "мегапаскалях": "МПа",
    "барах": "бар",
    "атмосферах": "атм",
    "процентах": "%",
    "долях": "доля",
}
_CLAUSE_END = re.compile(r"[;]|,(?!\d)|\s(?:а|и)\s")
_OF_FLOW = re.compile(r"расход|подач|производительн|направлен|\bm\b", re.IGNORECASE)
_OF_SIGNS = re.compile(r"знак|плюс|минус|отрицательн|положительн|[«\"(][+−–-][»\")]", re.IGNORECASE)
_LONGEST_NAME = 6  # words
_LONGEST_UNIT = 3
_STEM = 5  # letters by which a word is known in any of its cases
_LONGEST_SENTENCE = 2000


@dataclass(frozen=True, slots=True)
class Statement:
    """With no `value` it tells of the unit or the qualifiers alone. A `vague` one names no field in particular."""

    named: Named
    value: str = ""
    vague: bool = False


def _leading_unit(text: str, field: Field | None = None) -> str:
    words = re.split(r"[;,()]", text.strip(), maxsplit=1)[0].split()
    for count in range(min(len(words), _LONGEST_UNIT), 0, -1):
        unit = " ".join(words[:count]).rstrip(".:")
        if is_unit(unit) or (field and field.measure.size(unit)):
            return unit
    return ""


def _name_that_ends(text: str, schema: Schema) -> Named | None:
    """The field that the last words name. Of a lone letter the case counts: N is not n."""
    words = re.split(r"[;:(]\s*(?![^()]*\))", _OF_WHAT.sub("", text))[-1].split()
    for count in range(min(len(words), _LONGEST_NAME), 0, -1):
        name = " ".join(words[-count:]).strip(" ,–—")
        named = schema.find_exactly(name)
        if named and (not named.unit or named.field.measure.size(named.unit)):
            is_other_letter = len(name) == 1 and len(named.field.key) == 1 and name.isupper()
            if not is_other_letter and not is_unit(name.replace("m", "?")):
                return named
    return None


def _stems(text: str) -> set[str]:
    return {fold(word)[:_STEM] for word in re.findall(rf"[^\W\d]{{{_STEM},}}", text)}


def _described(text: str, unit: str, schema: Schema) -> Named | None:
    """The one field that takes this unit, if a word of its title stands before the number."""
    fields = [field for field in schema.fields if field.measure.size(unit)]
    return Named(fields[0]) if len(fields) == 1 and _stems(fields[0].title) & _stems(text) else None


def _values(sentence: str, schema: Schema) -> Iterator[Statement]:
    start = 0
    for number in _NUMBER.finditer(sentence):
        before, after = sentence[start : number.start()], sentence[number.end() :]
        link = _LINK.search(before)
        named = _name_that_ends(before[: link.start()] if link else before, schema)
        unit = _leading_unit(after, named.field if named else None)
        named = named or _described(before, unit, schema)
        if named is None or named.field.descriptive or named.field is schema.key:
            continue
        is_told = link or unit or named.unit or named.field.whole
        fits = not unit or named.field.measure.size(unit) is not None
        if is_told and fits and (unit or not _GOES_ON_AS_A_FORMULA.match(after)):
            start = number.end()
            kind = split_pressure(after.strip().removeprefix(unit)[:10])[1]
            qualifiers = named.field.fitting(Qualifiers(pressure=kind)).over(named.qualifiers)
            yield Statement(replace(named, qualifiers=qualifiers), f"{number[0]} {unit}".strip())


def _mentioned(clause: str, schema: Schema) -> tuple[list[Field], bool]:
    """The fields that a clause names by their symbols or, failing that and vaguely, by a word of their titles."""
    measured = [field for field in schema.fields if field.measure is not PURE]
    symbols = (schema.called(word) for word in re.findall(r"\w+", clause) if not is_unit(word) or word == "m")
    if named := [field for field in symbols if field in measured and field]:
        return named, False
    if re.search("размер", clause, re.IGNORECASE):
        return [field for field in measured if field.measure is LENGTH], True
    stems = {fold(word)[: _STEM - 1] for word in re.findall(r"[^\W\d]{4,}", clause)}
    nouns = {field: {fold(word)[: _STEM - 1] for word in field.title.split()[:2]} for field in measured}
    return [field for field in measured if (nouns[field] - {fold("учас")}) & stems], True


def _unit_in(clause: str) -> str:
    for match in re.finditer(r"\bв\s+(?=(\S.*))", clause, re.IGNORECASE):
        word = match[1].split()[0].strip(".,;:)").casefold()
        if unit := _UNITS_IN_WORDS.get(word) or _leading_unit(match[1]):
            return unit
    return ""


def _units_and_kinds(sentence: str, schema: Schema) -> Iterator[Statement]:
    """«l1, l2 и l3 даны в метрах»: names gather until a clause says something of them."""
    pending: dict[Field, bool] = {}
    spent = False
    for clause in _CLAUSE_END.split(sentence):
        fields, vague = _mentioned(clause, schema)
        if fields and (spent or (not vague and any(pending.values()))):
            pending, spent = {}, False
        pending |= dict.fromkeys(fields, vague)
        unit = _unit_in(clause)
        kind = None if _OF_SIGNS.search(sentence) else split_pressure(clause)[1]
        if kind and not pending:
            pending = {field: True for field in schema.fields if field.measure is PRESSURE}
        for field, is_vague in pending.items():
            if unit and (field.measure.size(unit) or (field.measure is LENGTH and not is_unit(unit))):
                yield Statement(Named(field, unit), vague=is_vague)
            if kind and field.measure is PRESSURE:
                yield Statement(Named(field, qualifiers=Qualifiers(pressure=kind)), vague=is_vague)
        spent = spent or bool(unit or kind)


def _directions(sentence: str, schema: Schema) -> Iterator[Statement]:
    direction = split_direction(sentence)[1]
    if direction and _OF_FLOW.search(sentence) and not _OF_SIGNS.search(sentence):
        vague = not re.search(r"\bm\b|направлен", sentence, re.IGNORECASE)
        for field in (field for field in schema.fields if field.signed):
            yield Statement(Named(field, qualifiers=Qualifiers(direction=direction)), vague=vague)


def statements(sentence: str, schema: Schema) -> list[Statement]:
    sentence = sentence[:_LONGEST_SENTENCE]
    values = list(_values(sentence, schema))
    valued = {statement.named.field for statement in values}
    others = [statement for statement in _units_and_kinds(sentence, schema) if statement.named.field not in valued]
    return [*values, *others, *_directions(sentence, schema)]
