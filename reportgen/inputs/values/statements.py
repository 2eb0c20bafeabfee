"""What a sentence says of our keys: a value, a unit, a direction or a kind of pressure."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.qualifiers import Qualifiers, split_direction, split_pressure
from reportgen.inputs.values.units import LENGTH, PRESSURE, PURE, TEMPERATURE, is_unit, spelt_out_unit

_NUMBER = re.compile(
    r"""(?<![\w.,^/·×⁻-])[+−–-]?\d{1,9}(?:\ \d{3}(?!\d))*(?:[.,]\d+)?
        (?:[eEеЕ][+-]?\d+|(?:\s*[·⋅∙×xх*]\s*10|(?<=10)(?!\s?⁰))\s?
          (?:\^[({]?[+−–-]?\d+[)}]?|[⁻⁺]?[⁰¹²³⁴-⁹]+|[−–-]\d))?""",
    re.VERBOSE,
)
_GOES_ON_AS_A_FORMULA = re.compile(r"\s*(?:[·⋅×*/+÷…^]|\.\.|[–−-]?\s?\d|[(a-z])", re.IGNORECASE)
_LINKING_WORD = r"прин[яи]\w*|равн?\w{0,2}|равен|составл\w+|считать|взять"
_LINK = re.compile(rf"(?:\s*(?:[=≈:–—№]|\b(?:{_LINKING_WORD})\b))+\s*$", re.IGNORECASE)
_OF_WHAT = re.compile(
    r"\s+(?:(?:для|во) вс[её]х вариант\w+|вс[её]х|труб\w*|жидкост\w+|воды|масла|нефти|перекачиваемой|рабочей)\b",
    re.IGNORECASE,
)
_PHRASE_START = re.compile(r"[;:(]\s*(?![^()]*\))")
_CLAUSE_END = re.compile(r"[;]|,(?!\d)|\s(?:а|и)\s")
_OF_FLOW = re.compile(r"расход|подач|производительн|направлен|\bm\b", re.IGNORECASE)
_OF_THE_CHANGE = re.compile(r"\bm\b|направлен", re.IGNORECASE)
_OF_SIGNS = re.compile(r"знак|плюс|минус|отрицательн|положительн|[«\"(][+−–-][»\")]", re.IGNORECASE)
_OF_UNSIGNED = re.compile(r"положительн|без знака", re.IGNORECASE)
_OF_CONVERSION = re.compile(r"перев[ео]|подстав|выра[жз]|формул|чертеж|\bСИ\b", re.IGNORECASE)
_CONDITION = re.compile(
    r"""\b(?:если|где|или|чтобы|можно|может)\b|пример|формул|подстав|перев[ео]|заочн|\bгрупп(?:е|ам)\b
      |\bдля\s+(?:насос|участк)\w*\s+(?:№|тип|\d)
      |\bдля\s+(?!вс[её]х|расч[её]т|вод|жидк|труб|каждо|поворот|насос|участк|вариант)""",
    re.IGNORECASE | re.VERBOSE,
)
_DENIAL = re.compile(r"\bне\s+(?!учит|указ|задан)|\b(?:больше|меньше|более|менее|свыше)\b", re.IGNORECASE)
_OTHER_THING = re.compile(  # whose density or resistance is not ours
    r"\b(?:ртут|воздух|стал[ьи]\b|чугун|материал|газ|грунт|вентил|задвиж|кран|клапан|вход|выход|сетк|фильтр|тройник)"
    r"|числ\w+ поворот",
    re.IGNORECASE,
)
_OTHER_TEMPERATURE = re.compile(  # not that of the water that is pumped, or only a bound for it
    r"""воздух|окружающ|помещени|двигател|подшипник|кип|замерз|максимальн|масл|нефт|керосин|бензин|топлив|глицерин|ртут
      |\bуго?л|\b(?:до|от|выше|ниже|на)\s+[+−-]?\d+\s*(?:°|град)""",
    re.IGNORECASE | re.VERBOSE,
)
_WATER_AT = re.compile(r"\bвод[аыу]\W+(?:при\s+)?$", re.IGNORECASE)
_PROPERTY_AT = re.compile(r"(?:плотност|вязкост|\bпар(?:а|ов)\b|[ρν]).*\bпри\b", re.IGNORECASE)
_AT_A_TEMPERATURE = re.compile(r"\s*\(?при\s+(?:температуре\s*)?(?:t\s*=\s*)?[\d,]+\s*[°⁰]\s?[CС]\)?")
_SETS_A_TASK = r"приня|принима|счита|явля|зада|приводя|указыва|измеря|требу|следу|увел|повы|умен|сни[жз]|пони[жз]"
_EXPLAINS = re.compile(rf"\b(?!расч|отч|зач|{_SETS_A_TASK})\w{{2,}}[еёиуюя]т(?:ся)?\b|\bдолж", re.IGNORECASE)
_ORDERS = re.compile(r"\b(?:увеличи|повыси|уменьши|снизи)ть\b", re.IGNORECASE)
_LONGEST_NAME = 6  # words
_LONGEST_UNIT = 3
_LONG_STEM, _SHORT_STEM = 5, 4  # letters by which a word is known in any of its cases
_KIND_AFTER_A_UNIT = 10  # characters, as in «20 кПа (вак.)»
_LONGEST_SENTENCE = 2000


@dataclass(frozen=True, slots=True)
class Statement:
    """With no `value` it tells of the unit or the qualifiers alone. A `vague` one names no field in particular.

    One that `yields` gives way to a unit or a sign that is written in the table. A `doubtful` one is denied, or is
    of something else, as the density of mercury is.
    """

    named: Named
    value: str = ""
    vague: bool = False
    yields: bool = False
    doubtful: bool = False


def _leading_unit(text: str, field: Field | None = None) -> str:
    words = re.split(r"[;,()]", text.strip(), maxsplit=1)[0].split()
    for count in range(min(len(words), _LONGEST_UNIT), 0, -1):
        unit = " ".join(words[:count]).rstrip(".:")
        if is_unit(unit) or (field and field.measure.size(unit)):
            return unit
    return ""


def _only_looks_like(name: str, field: Field) -> bool:
    """N is not n, and the metre is not m."""
    is_other_letter = len(name) == len(field.key) == 1 and name.isupper()
    return is_other_letter or is_unit(name.replace("m", "?"))


def _name_that_ends(text: str, schema: Schema) -> Named | None:
    """The field that the last words name."""
    words = _PHRASE_START.split(_OF_WHAT.sub("", text))[-1].split()
    for count in range(min(len(words), _LONGEST_NAME), 0, -1):
        name = " ".join(words[-count:]).strip(" ,–—")
        named = schema.find_in_words(name)
        if named and named.has_sound_unit and not _only_looks_like(name, named.field):
            return named
    return None


def _names_that_end(text: str, schema: Schema) -> list[Named]:
    """All of «l2 = l3», from the last."""
    names: list[Named] = []
    for piece in reversed(text.split("=")):
        named = _name_that_ends(piece, schema)
        if named is None or (names and _NUMBER.search(piece)):
            break
        names.append(named)
        if len(piece.split()) > 1:
            break
    return names


def _stems(text: str, length: int) -> set[str]:
    return {fold(word)[:length] for word in re.findall(rf"[^\W\d]{{{length},}}", text)}


def _described(text: str, unit: str, schema: Schema) -> list[Named]:
    """The one field that takes this unit, if a word of its title stands before the number."""
    fields = [field for field in schema.fields if unit and field.measure.size(unit)]
    is_of_water = len(fields) == 1 and fields[0].measure is TEMPERATURE and _WATER_AT.search(text)
    if is_of_water or (len(fields) == 1 and _stems(fields[0].title, _LONG_STEM) & _stems(text, _LONG_STEM)):
        return [Named(fields[0])]
    return []


def _can_take(named: Named, unit: str, is_linked: bool, after: str) -> bool:
    """Whether a number, with the unit and the text after it, is this field's value."""
    if unit:
        return named.field.measure.size(unit) is not None
    if named.field.shares_letter and not named.unit and re.match(r"\s*[^\W\d]", after):
        return False  # «t = 30 с»
    is_told = is_linked or bool(named.unit) or named.field.whole
    return is_told and not _GOES_ON_AS_A_FORMULA.match(after)


def _is_doubtful(field: Field, before: str) -> bool:
    phrase = before.rpartition(";")[2]
    return bool(_DENIAL.search(phrase) or (field.assumed is not None and _OTHER_THING.search(phrase)))


def _values(sentence: str, schema: Schema, subject: Sequence[Field]) -> Iterator[Statement]:
    start = 0
    for number in _NUMBER.finditer(sentence):
        before, after = sentence[start : number.start()], sentence[number.end() :]
        link = _LINK.search(before)
        names = _names_that_end(before[: link.start()] if link else before, schema)
        unit = _leading_unit(after, names[0].field if names else None)
        kind = split_pressure(after.strip().removeprefix(unit)[:_KIND_AFTER_A_UNIT])[1]
        implied = [Named(field) for field in subject if link and unit and len(subject) == 1]
        for named in reversed(names or _described(before, unit, schema) or implied):
            takes_numbers = not named.field.descriptive and named.field is not schema.key
            if takes_numbers and _can_take(named, unit, bool(link), after):
                start = number.end()
                qualifiers = named.field.fitting(Qualifiers(pressure=kind)).over(named.qualifiers)
                value, is_doubtful = f"{number[0]} {unit}".strip(), _is_doubtful(named.field, before)
                yield Statement(replace(named, qualifiers=qualifiers), value, doubtful=is_doubtful)


def _values_but_conditions(sentence: str, schema: Schema, subject: Sequence[Field]) -> list[Statement]:
    """In «плотность при температуре 4 °C равна 1000 кг/м³» the temperature is not that of the pumped water."""
    without_condition = _AT_A_TEMPERATURE.sub("", sentence) if _PROPERTY_AT.search(sentence) else sentence
    values = list(_values(without_condition, schema, subject))
    if not values and without_condition != sentence:
        values = list(_values(sentence, schema, subject))
    if _OTHER_TEMPERATURE.search(sentence):
        return [each for each in values if each.named.field.measure is not TEMPERATURE]
    return values


def named_by_symbols(text: str, schema: Schema) -> list[Field]:
    """The measured fields whose symbols stand in a text."""
    words = (word for word in re.findall(r"\w+", text) if not is_unit(word) or word == "m")
    return [field for word in words if (field := schema.called(word)) and field.measure is not PURE]


def _named_by_place(clause: str, schema: Schema) -> list[Field]:
    """A pressure, by a word that only its title has: «в питающем резервуаре»."""
    titles = {field: _stems(field.title, _LONG_STEM) for field in schema.fields if field.measure is PRESSURE}
    stems = _stems(clause, _LONG_STEM)
    holders = ([field for field, title in titles.items() if stem in title] for stem in sorted(stems))
    return [fields[0] for fields in holders if len(fields) == 1]


def _named_vaguely(clause: str, schema: Schema) -> list[Field]:
    """By a word of their titles: «диаметры»."""
    if re.search("размер", clause, re.IGNORECASE):
        return [field for field in schema.fields if field.measure is LENGTH]
    stems = _stems(clause, _SHORT_STEM) - {fold("учас")}
    return [field for field, nouns in schema.nouns.items() if any(noun[:_SHORT_STEM] in stems for noun in nouns)]


def _unit_after_a_preposition(clause: str) -> str:
    for match in re.finditer(r"\bв\s+(?=(\S.*))", clause, re.IGNORECASE):
        if unit := spelt_out_unit(match[1]) or _leading_unit(match[1]):
            return unit
    return ""


def _units_in(clause: str, fields: dict[Field, bool]) -> Iterator[Statement]:
    """«… в метрах»; or the unit alone, as in a legend: «d – диаметр, мм». `fields` says which were named vaguely."""
    alone = clause.strip(" .()")
    is_alone = alone != "m" and is_unit(alone)
    unit = alone if is_alone else _unit_after_a_preposition(clause)
    for field, is_vague in fields.items():
        is_unknown_length = field.measure is LENGTH and not is_unit(unit)  # it is refused, rather than passed over
        if unit and (field.measure.size(unit) or is_unknown_length):
            yield Statement(Named(field, unit), vague=is_vague, yields=is_alone)


def _kinds_in(clause: str, fields: dict[Field, bool], schema: Schema) -> Iterator[Statement]:
    kind = split_pressure(clause)[1]
    for field, is_vague in (fields or dict.fromkeys(schema.fields, True)).items():
        if kind and field.measure is PRESSURE:
            yield Statement(Named(field, qualifiers=Qualifiers(pressure=kind)), vague=is_vague)


def _units_and_kinds(sentence: str, schema: Schema, subject: Sequence[Field]) -> Iterator[Statement]:
    """«l1, l2 и l3 даны в метрах»: names gather until a clause says something of them."""
    may_give_units, may_give_kinds = not _OF_CONVERSION.search(sentence), not _OF_SIGNS.search(sentence)
    names_a_kind = split_pressure(sentence)[0] != sentence
    pending, is_spent = dict.fromkeys(subject, False), False
    for clause in _CLAUSE_END.split(sentence):
        exact = named_by_symbols(clause, schema)
        if names_a_kind and not exact:
            exact = _named_by_place(clause, schema)
        vague = [] if exact else _named_vaguely(clause, schema)
        if set(vague) & set(subject):
            vague = []  # «давление» under a mark on P1 is P1
        if (is_spent and (exact or vague)) or (exact and any(pending.values())):
            pending, is_spent = {}, False
        pending |= dict.fromkeys(exact, False) | dict.fromkeys(vague, True)
        units = list(_units_in(clause, pending)) if may_give_units else []
        kinds = list(_kinds_in(clause, pending, schema)) if names_a_kind and may_give_kinds else []
        yield from (*units, *kinds)
        is_spent = is_spent or bool(units or kinds)


def _directions(sentence: str, schema: Schema, subject: Sequence[Field]) -> Iterator[Statement]:
    """Of a legend of signs, only what it says of numbers with no sign counts."""
    is_the_subject = any(field.signed for field in subject)
    if not is_the_subject and not _OF_FLOW.search(sentence):
        return
    is_legend = _OF_SIGNS.search(sentence) is not None
    clauses = filter(_OF_UNSIGNED.search, _CLAUSE_END.split(sentence))
    direction = split_direction(next(clauses, "") if is_legend else sentence)[1]
    is_vague = not (is_the_subject or is_legend or _OF_THE_CHANGE.search(sentence))
    for field in schema.fields:
        if direction and field.signed:
            named = Named(field, qualifiers=Qualifiers(direction=direction))
            yield Statement(named, vague=is_vague, yields=is_legend, doubtful=bool(_DENIAL.search(sentence)))


def statements(sentence: str, schema: Schema, subject: Sequence[Field] = ()) -> list[Statement]:
    """`subject` is what the sentence is known to be about, as a footnote is about the cell that bears its mark."""
    sentence = sentence[:_LONGEST_SENTENCE]
    values = _values_but_conditions(sentence, schema, subject)
    valued = {statement.named.field for statement in values}
    others = [each for each in _units_and_kinds(sentence, schema, subject) if each.named.field not in valued]
    return [*values, *others, *_directions(sentence, schema, subject)]


def has_spare_numbers(sentence: str, said: Sequence[Statement]) -> bool:
    """Whether it has more numbers than the values that were taken from it."""
    return len(_NUMBER.findall(sentence)) > sum(bool(each.value) for each in said)


def is_an_aside(sentence: str, said: Sequence[Statement]) -> bool:
    """Whether it is an example, a condition or theory, such as «с ростом подачи потери растут», and sets no task."""
    is_theory = all(each.vague for each in said) and _EXPLAINS.search(sentence) and not _ORDERS.search(sentence)
    return bool(is_theory or _CONDITION.search(sentence)) or any(each.doubtful for each in said)
