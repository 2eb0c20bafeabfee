"""Finding what a sentence says of our keys: a value, a unit, a direction or a kind of pressure.

This search is generous, and finds a value in «ρ = 850 не принимать» too. Whether the sentence may be obeyed is
decided by `vocabulary`.
"""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.inputs.nodes import Cell, Place
from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.names import fold
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import Qualifiers, split_direction, split_pressure
from reportgen.inputs.values.quantities import number_or_nan
from reportgen.inputs.values.units import LENGTH, PRESSURE, PURE, TEMPERATURE, abbreviate_units, is_unit, spelt_out_unit

OTHER_LIQUID = r"керосин|нефт|масл|бензин|топлив|глицерин|мазут|спирт|антифриз|тосол|\w*гликол|раствор|рассол|молок"
AT_A_TEMPERATURE = re.compile(r"\(?\bпри\s+(?:температуре\s*)?(?:t\s*=\s*)?[\d,]+\s*[°⁰]\s?[CС]\)?", re.IGNORECASE)
_NUMBER = re.compile(
    r"""(?<![\w.,^/·×⁻-])[+−–-]?\d{1,9}(?:\ \d{3}(?!\d))*(?:[.,]\d+)?
        (?:[eEеЕ][+-]?\d+|(?:\s*[·⋅∙×xх*]\s*10|(?<=10)(?!\s?⁰))\s?
          (?:\^[({]?[+−–-]?\d+[)}]?|[⁻⁺]?[⁰¹²³⁴-⁹]+|[−–-]\d))?""",
    re.VERBOSE,
)
_GOES_ON_AS_A_FORMULA = re.compile(r"\s*(?:[·⋅×*/+÷…^]|\.\.|[–−-]?\s?\d|\(?[a-z]\b|\(\d)", re.IGNORECASE)
_LINK = re.compile(r"(?:\s*(?:[=≈:–—№]|\b(?:прин[яи]\w*|равн?\w{0,2}|равен|составл\w+|считать|взять)\b))+\s*$", re.I)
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
# The next five only spare the user a refusal. What they lack is an unknown word, and is never obeyed.
_OTHER_THING = re.compile(
    r"\b(?:ртут|воздух|стал[ьи]\b|чугун|материал|газ|грунт|вентил|задвиж|кран|клапан|вход|выход|сетк|фильтр|тройник)"
    r"|числ\w+ поворот|плотность труб",
    re.IGNORECASE,
)
_OTHER_TEMPERATURE = re.compile(
    r"окружающ|помещени|двигател|подшипник|кип|замерз|максимальн|\bуго?л|\b(?:до|от|выше|ниже|на)\s+[+−-]?\d+\s*°",
    re.IGNORECASE,
)
_OF_FORMULAS = re.compile(r"перев[ео]|подстав|выра[жз]|формул|чертеж|\bСИ\b|\bгде\b", re.IGNORECASE)
_EXPLAINS = re.compile(
    r"\b(?!расч|отч|зач|прин[яи]|счита|явля|зада|приводя|указыва|измеря|требу|следу|увел|повы)"
    r"\w{2,}[еёиуюя]т(?:ся)?\b|\bдолж",
    re.IGNORECASE,
)
_ORDERS = re.compile(r"\b(?:увеличи|повыси)(?:ва)?ть\b", re.IGNORECASE)
_TAKEN_DEGREES = re.compile(r"(?:\b(?:при|с)\s+)?(?:\b[Тт]емператур\w+\W*)?(?:\b[tTТ][\s=]*)?=\s*[°⁰]\s?[CС]")
_WATER_AT = re.compile(r"\bвод[аыу]\W+(?:при\s+)?$", re.IGNORECASE)
_LONGEST_NAME = 6  # words
_LONGEST_UNIT = 3
_LONG_STEM, _SHORT_STEM = 5, 4  # letters by which a word is known in any of its cases
_KIND_AFTER_A_UNIT = 10  # characters, as in «20 кПа (вак.)»
_LONGEST_SENTENCE = 2000


@dataclass(frozen=True, slots=True)
class Statement:
    """What is said of one field: its `value`, or else the unit or the qualifiers in `named`.

    A `vague` one names a group of fields («диаметры»). A `weak` one, from a legend, gives way to a unit or a sign
    that is written in the table.
    """

    named: Named
    value: str = ""
    vague: bool = False
    weak: bool = False

    @property
    def number(self) -> float:
        """The value in base units; NaN if it cannot be read."""
        return number_or_nan(Cell(self.value, Place("")), self.named)

    @property
    def unit(self) -> str:
        """The value's own, or else that of its name, or else the field's usual one."""
        typed = parse_number(self.value)
        return (typed and typed.unit) or self.named.unit or self.named.field.unit or ""

    @property
    def is_default(self) -> bool:
        return self.named.field.assumed is not None and math.isclose(self.number, self.named.field.assumed)


def _leading_unit(text: str, field: Field | None = None) -> str:
    words = re.split(r"[;,()]", text.strip(), maxsplit=1)[0].split()
    for count in range(min(len(words), _LONGEST_UNIT), 0, -1):
        unit = " ".join(words[:count]).rstrip(".:")
        if is_unit(unit) or (field and field.measure.size(unit)):
            return unit
    return ""


def _name_that_ends(text: str, schema: Schema) -> Named | None:
    """The field that the last words name. N is not n, and the metre is not m."""
    words = _PHRASE_START.split(_OF_WHAT.sub("", text))[-1].split()
    for count in range(min(len(words), _LONGEST_NAME), 0, -1):
        name = " ".join(words[-count:]).strip(" ,–—")
        named = schema.find_in_words(name)
        if named and named.has_sound_unit and not is_unit(name.replace("m", "?")):
            is_other_letter = len(name) == len(named.field.key) == 1 and name.isupper()
            if not is_other_letter:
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


def _named_by_unit(before: str, unit: str, schema: Schema) -> list[Named]:
    """The only field that takes this unit. Degrees and hours also need a word of its title before the number."""
    fields = [field for field in schema.fields if unit and field.measure.size(unit)]
    if len(fields) != 1:
        return []
    (field,) = fields
    unit_is_enough = _WATER_AT.search(before) if field.measure is TEMPERATURE else field.assumed is not None
    return [Named(field)] if unit_is_enough or _stems(field.title, _LONG_STEM) & _stems(before, _LONG_STEM) else []


def _can_take(named: Named, unit: str, is_linked: bool, after: str) -> bool:
    """Whether a number, with the unit and the text after it, is this field's value."""
    if unit:
        return named.field.measure.size(unit) is not None
    if named.field.shares_letter and not named.unit and re.match(r"\s*(?:с|сек|мин|ч|час|[a-z])\w?\b", after):
        return False  # «t = 30 с»
    is_told = is_linked or bool(named.unit) or named.field.whole
    return is_told and not _GOES_ON_AS_A_FORMULA.match(after)


def _is_of_another_thing(field: Field, before: str, sentence: str) -> bool:
    """True for mercury's density, a valve's ζ or the air's temperature."""
    if field.measure is TEMPERATURE and _OTHER_TEMPERATURE.search(sentence):
        return True
    return field.assumed is not None and _OTHER_THING.search(before.rpartition(";")[2]) is not None


def _values(sentence: str, schema: Schema, subject: Sequence[Field]) -> tuple[list[Statement], str]:
    """The values in a sentence, and the sentence with «=» in place of their numbers."""
    values: list[Statement] = []
    rest, start = "", 0
    for number in _NUMBER.finditer(sentence):
        before, after = sentence[start : number.start()], sentence[number.end() :]
        link = _LINK.search(before)
        names = _names_that_end(before[: link.start()] if link else before, schema)
        unit = _leading_unit(after, names[0].field if names else None)
        names = [named for named in names if not unit or named.field.measure.units]  # «вал насоса 1450 об/мин»
        kind = split_pressure(after.strip().removeprefix(unit)[:_KIND_AFTER_A_UNIT])[1]
        implied = [Named(field) for field in subject if link and unit and len(subject) == 1]
        for named in reversed(names or _named_by_unit(before, unit, schema) or implied):
            field = named.field
            takes_numbers = not field.descriptive and field is not schema.key
            if not takes_numbers or _is_of_another_thing(field, before, sentence):
                continue
            if _can_take(named, unit, bool(link), after):
                qualifiers = field.fitting(Qualifiers(pressure=kind)).over(named.qualifiers)
                values.append(Statement(replace(named, qualifiers=qualifiers), f"{number[0]} {unit}".strip()))
                rest += f"{sentence[start : number.start()]} = "
                start = number.end()
    return values, rest + sentence[start:]


def _values_of_the_liquid(sentence: str, schema: Schema, subject: Sequence[Field]) -> tuple[list[Statement], str]:
    """As `_values`, but t is the pumped water's only: not that of an oil, nor of «плотность при 4 °C равна 1000»."""
    if AT_A_TEMPERATURE.search(sentence):
        values, rest = _values(AT_A_TEMPERATURE.sub("", sentence), schema, subject)
        if values and re.search(r"плотност|вязкост|\bпар(?:а|ов)\b|[ρν]", sentence.rpartition("при")[0], re.IGNORECASE):
            return values, rest
    values, rest = _values(sentence, schema, subject)
    if re.search(OTHER_LIQUID, sentence, re.IGNORECASE):
        return [each for each in values if each.named.field.measure is not TEMPERATURE], _TAKEN_DEGREES.sub("=", rest)
    return values, rest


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


def _units_in(clause: str, fields: dict[Field, bool]) -> Iterator[Statement]:
    """«… в метрах»; or the unit alone, as in a legend: «d – диаметр, мм». `fields` says which were named vaguely."""
    alone = clause.strip(" .()")
    is_alone = alone != "m" and is_unit(alone)
    tails = re.findall(r"\bв\s+(?=(\S.*))", clause, re.IGNORECASE)
    unit = (
        alone if is_alone else next(filter(None, (_leading_unit(tail) or spelt_out_unit(tail) for tail in tails)), "")
    )
    for field, is_vague in fields.items():
        is_unknown_length = field.measure is LENGTH and not is_unit(unit)  # it is refused, rather than passed over
        if unit and (field.measure.size(unit) or is_unknown_length):
            yield Statement(Named(field, unit), vague=is_vague, weak=is_alone)


def _units_and_kinds(sentence: str, schema: Schema, subject: Sequence[Field]) -> Iterator[Statement]:
    """«l1, l2 и l3 даны в метрах»: names gather until a clause says something of them."""
    is_legend = _OF_SIGNS.search(sentence)
    pending, is_spent = dict.fromkeys(subject, False), False
    for clause in _CLAUSE_END.split(sentence):
        exact = named_by_symbols(clause, schema) or _named_by_place(clause, schema)
        vague = [] if exact else _named_vaguely(clause, schema)
        if set(vague) & set(subject):
            vague = []  # «давление» under a mark on P1 is P1
        if (is_spent and (exact or vague)) or (exact and any(pending.values())):
            pending, is_spent = {}, False
        pending |= dict.fromkeys(exact, False) | dict.fromkeys(vague, True)
        said = list(_units_in(clause, pending))
        if not is_legend and (kind := split_pressure(clause)[1]):
            for field, is_vague in (pending or dict.fromkeys(schema.fields, True)).items():
                if field.measure is PRESSURE:
                    said.append(Statement(Named(field, qualifiers=Qualifiers(pressure=kind)), vague=is_vague))
        yield from said
        is_spent = is_spent or bool(said)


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
            yield Statement(Named(field, qualifiers=Qualifiers(direction=direction)), vague=is_vague, weak=is_legend)


def find_statements(sentence: str, schema: Schema, subject: Sequence[Field] = ()) -> tuple[list[Statement], str]:
    """A sentence's statements, and its text without the numbers that they took.

    `subject` is what the sentence is known to be about, as a footnote is about the cell that bears its mark.
    """
    head, tail = abbreviate_units(sentence[:_LONGEST_SENTENCE]), sentence[_LONGEST_SENTENCE:]
    values, rest = _values_of_the_liquid(head, schema, subject)
    valued = {statement.named.field for statement in values}
    others = [each for each in _units_and_kinds(head, schema, subject) if each.named.field not in valued]
    return [*values, *others, *_directions(head, schema, subject)], rest + tail


def is_explanation(sentence: str, said: Sequence[Statement], names_variants: bool = False) -> bool:
    """True for theory, such as «с ростом подачи потери растут», and for advice on converting units."""
    if any(each.value for each in said):
        return False
    is_theory = all(each.vague for each in said) and _EXPLAINS.search(sentence) and not _ORDERS.search(sentence)
    return bool((is_theory and not names_variants) or _OF_FORMULAS.search(sentence))
