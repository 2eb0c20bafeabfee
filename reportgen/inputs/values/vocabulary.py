"""The words of plain orders. A note is obeyed only if it has no other words.

No list of denials and conditions can be complete, so this is a list of what is harmless. Add a word only if no
sentence made of these words could deny a value or limit it to some cases. That is why «для», «при» and «с» are
known only inside fixed phrases.
"""

import re
from collections.abc import Sequence
from functools import lru_cache

from reportgen.inputs.values import names
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.qualifiers import names_a_direction, split_multiplier, split_pressure
from reportgen.inputs.values.statements import AT_A_TEMPERATURE, OTHER_LIQUID, Statement
from reportgen.inputs.values.units import TEMPERATURE, is_unit

_FLAGS = re.IGNORECASE | re.VERBOSE
_WORDS = re.compile(
    r"""и|а|в|во|на|по|из|к|же|то|тоже|также|как|это|№|вс[её]|вс[её]х|всем|везде|всюду|об[ае]|обоих|кажд\w+|одного
      # orders
      |принять|примите|прин[яи](?:т[аоы]?|мать|маем|ма[ею]тся|мают)|счита(?:ть|ем|[ею]тся|ют|йте)|взять|брать|бер[её]тся
      |(?:дан|задан|указан|привед[её]н|выражен|записан|измерен)[аоы]?|(?:да|зада|привод|указыва|измеря|явля)[еёюия]тся
      |задать|равн\w{1,3}|равен|составля[ею]т|име[ею]т|следует|нужно|надо|необходимо|требуется|долж(?:ен|н[аоы])|быть
      |учесть|учитывать|использ(?:овать|уется)|выполн(?:ить|ять|яется)|пр(?:о|оиз)?вести|вести|рассм(?:отреть|атривается)
      |пусть|положи(?:ть|м)|полага(?:ть|ем)|работает|перекачива\w+|пода[её]т(?:ся)?|качает|теч[её]т|умолчанию
      # labels
      |примечани[ея]|прим|внимание|важно|указани[ея]|таблиц\w|табл|исходн\w+|общ\w{2,3}|данн\w+|следующ\w+|дополнительн\w+
      |значени\w+|величин\w*|параметр\w*|показани\w+|единиц\w*|измерени\w+|задани\w+|расч[её]т\w*|ргр|работ[аыеу]
      |свойства|физическ\w+|характеристик\w*|размер\w*|коэффициент\w?|note|density|viscosity|temperature
      # the installation
      |насос\w*|установк\w|систем\w|сет[иь]|труб\w*|участк\w+|резервуар\w*|(?:электро)?двигател\w|ротора|вала|колеса
      |бак\w{0,2}|центробежн\w+|питающ\w+|при[её]мн\w+|через
      |колена?|отвода|манометр\w*|номинальн\w+|одинаков\w+|постоянн\w+|внутренн\w+|линейн\w+|плавн\w+|местн\w+|рабоч\w+
      # liquids
      |жидкост\w+|сред[аы]|вод[аыуе]|теплоносител\w|дизтопливо|нефтепродукт\w*|(?:чист|пресн|морск|горяч|холодн|сыр)\w{2,3}
      |(?:техническ|дизельн|трансформаторн|индустриальн|минеральн|машинн|моторн|турбинн|верет[её]нн|этилов)\w{2,3}"""
    rf"|(?:{OTHER_LIQUID})\w{{0,2}}",
    _FLAGS,
)
_PHRASES = re.compile(
    r"""^[\s*⁽]*(?:[⁰¹²³⁴-⁹]+[⁾)]?|\d\d?[.)]?(?=\s))|(?<=[.:;]\s)\d\d?[.)](?=\s|$)   # a note's number
      |\b(?:таблиц\w|табл\.|приложени\w|примечание)\s*№?\s*(?:(?:\w\.?)?\d+(?:\.\d+)*|(?-i:[А-Я])\b)
      |\bдля\s(?:вс[её]х\s|каждого\s|одного\s)?(?:плавн\w+\s)?(?:труб|участк|поворот|насос|расч[её]т|вод|жидкост)\w*
      |\bпри\s(?:этом|расч[её]т\w+|построении\sхарактеристик\w*|температуре|(?=t\s*=|\s*=\s*[°⁰]))
      |\b(?:с|со)\s(?=температур|плотност|вязкост|частот|числом|шероховатост|[ρνt]\s*=)
      |\bс\sрадиусом\sR\s?=\s?2d|\bвариант[ыо]в?\sзадани\w+|\bв\sкачестве|\bво\sвсех\sслучаях|\bв\sминуту
      |(?:ускорение\sсвободного\sпадения\s(?:g\s?)?|\bg\s?)[=–]?\s?9[.,]8\d*(?:\s?м/с[²2])?
      |\bскорост\w+(?=\sвращени)|\bна\s(?:свободной\s)?поверхности
      |\bтемпература\sводы\s[t=–\s]*\d+\s?°\s?[CС]  # in a lab's table, which takes no t
      |(?<=\s)(?-i:[А-Я]{1,3})-\d+(?-i:[А-Я]?)(?<!\s[Вв]-\d)(?=[\s,;:(]+(?:плотност|вязкост|[ρν]))  # «масло И-20А»
    """,
    _FLAGS,
)
_PHRASES_OF_A_DIRECTION = re.compile(
    r"\b(?:при|для|с)\s(?=увел|повы|умен|сниж|пониж|регулир)|\bв сторону|\b(?:на|в) m\b|\bQ\b|[↑↓]"
    r"|\b(?:регулировани|направлени|изменени|случа)\w+|\b(?:означа|соответству|зада)[еёю]т\b"
    r"|\bна котор\w+|\b(?:по сравнению с|относительно|от)(?= (?:исходн|рабоч|номинальн|расход|подач))|\bточк[еи]",
    re.IGNORECASE,
)
_PHRASES_OF_A_LEGEND = re.compile(r"\b(?:без |со )?знак\w*|\bплюс|\bминус|\b(?:отрица|положи)тельн\w+|[+−]", re.I)
_FOREIGN_VALUE = re.compile(r"(?:^|(?<=[,;] ))[a-zα-ω]\w{0,3} ?= ?\d[\d.,]* ?(\S+?)(?=[,;]|\.?$)", re.IGNORECASE)
_OWN_SUBJECT = re.compile(
    r"""(?!.*\b(?:не|нет|эт\w+|только|лишь|если|кроме|вариант\w*)\b)[\W\d]*
        (?:(?:требуется|необходимо|нужно|следует)\s+)?
        (?:найти|определить|построить|рассчитать|вычислить|сравнить|оформить|сдать|срок|отч[её]т|работу|графики|трубы
          |расч[её]т\s+(?:оформ|вест|выполн)|составил|.*\bпренебречь)""",
    _FLAGS,
)
_TOKEN = re.compile(r"[^\s,;:()\[\]«»\"=≈–—]+")
_ENDING = re.compile(r"(?<=\w{3})(?:[ая]ми|[ое]го|[ое]му|[ыи]ми|[аяоеыиуюь]{1,2}[йхмв]?)$")
_LONGEST_NAME = 3  # tokens, as in «м вод. ст.»


@lru_cache(maxsize=4096)
def _stem(word: str) -> str:
    return _ENDING.sub("", names.standard_words(word.casefold()))


@lru_cache(maxsize=4096)
def _is_name_or_unit(text: str, field: Field, unit: str, is_vague: bool) -> bool:
    """Whether a text is the field's symbol, a word of its title, or the very unit that is taken for it."""
    if not re.match(r"[\w∆°%]", text) or "±" in text:
        return False
    if text == unit or (unit and field.measure.size(text) == field.measure.size(unit) is not None):
        return True
    symbols = field.key, field.key.rstrip("123"), *field.aliases
    words = field.title.split()[:2] if is_vague else " ".join([field.title, *field.aliases]).split()
    return names.fold(names.plain(text)) in map(names.fold, symbols) or _stem(text) in map(_stem, words)


def _without_phrases(text: str, said: Sequence[Statement]) -> str:
    """Words for a direction, a kind of pressure or a multiplier are known only where they were taken."""
    qualifiers = [each.named.qualifiers for each in said]
    text = _FOREIGN_VALUE.sub(lambda match: "" if is_unit(match[1]) or "·" in match[1] else match[0], text)
    text = _PHRASES.sub(" ", text)
    if any(each.named.field.measure is TEMPERATURE for each in said):
        text = re.sub(r"(?i)\b(?:плотност|вязкост)\w+", " ", text)  # «плотность принять при 60 °C»
    if any(each.pressure for each in qualifiers):
        text = split_pressure(text)[0]
    if any(each.power for each in qualifiers):
        text = split_multiplier(text)[0]
    if any(each.weak and each.named.qualifiers.direction for each in said):
        text = _PHRASES_OF_A_LEGEND.sub(" ", text)
    if any(each.direction for each in qualifiers):
        if all(each.named.field.signed for each in said):  # «при увеличении расхода ρ = 850» is a condition
            text = _PHRASES_OF_A_DIRECTION.sub(" ", text)
        text = re.sub(r"\w+", lambda word: "" if names_a_direction(word[0]) else word[0], text)
    return text


def unknown_words(rest: str, said: Sequence[Statement]) -> list[str]:
    """The words and signs of a sentence that are not understood. The arguments come from `find_statements`."""
    tokens = [word for token in _TOKEN.findall(_without_phrases(rest, said)) if (word := token.strip(".!*•-"))]
    spoken_of = [(each.named.field, each.unit, each.vague) for each in said]
    unknown = []
    while tokens:
        runs = (" ".join(tokens[:count]) for count in range(min(len(tokens), _LONGEST_NAME), 0, -1))
        name = next((run for run in runs if any(_is_name_or_unit(run, *each) for each in spoken_of)), "")
        if not name and not _WORDS.fullmatch(tokens[0]):
            unknown.append(tokens[0])
        del tokens[: max(1, len(name.split()))]
    return unknown


def is_independent(sentence: str, schema: Schema) -> bool:
    """Whether a sentence with no statements leaves its neighbours in force, as «Это значение устарело» does not."""
    if _OWN_SUBJECT.match(sentence):
        return True
    unknown = unknown_words(AT_A_TEMPERATURE.sub("", sentence), ())
    nouns = {_stem(field.title.split()[0]) for field in schema.fields}
    return all(_stem(word) in nouns or schema.called(word) for word in unknown)
