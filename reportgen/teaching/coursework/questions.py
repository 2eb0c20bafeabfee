"""A class list as an online form exports it: each header is a question, and answers are typed freely."""

import re
from collections.abc import Mapping

from reportgen.inputs.values.fields import Field, Named, Schema
from reportgen.inputs.values.units import FLOW, HEAD, POWER, SHARE, SPEED, bare, spelt_out_unit
from reportgen.works.title import GROUP, STUDENT, VARIANT

_NOT_A_QUESTION = re.compile(r"преподавател|проверил|файл|=\s*[-+−]?\d", re.IGNORECASE)
# A quiz's own columns beside each question: Google's «… [Баллы]», Yandex's «… / Баллы», Microsoft's «Баллы – …».
_GRADING = r"(?:количество )?балл\w*|очки|оценка|отзыв\w*|обратная связь|score|points|feedback"
QUIZ_COLUMN = re.compile(rf"\[(?:{_GRADING})|/\s*(?:{_GRADING})$|^(?:{_GRADING})\s*[-–—:]", re.IGNORECASE)
_MOODLE_PREFIX = re.compile(r"^Q\d\d+_")  # Questionnaire's «Q02_Q_A»
_HINT = re.compile(r"(?<=\w)\s*\([^()]*\)")  # «Вариант (от 1 до 30)»
_ABOUT_THE_PAPER = {
    STUDENT: re.compile(
        r"""фамили|\bф\.?\s?и\.?\s?о\b|(?:ваше|полное)\ имя|вас\ зовут|представьтесь
          |^(?:имя|отчество|обучающийся|учащийся|слушатель|курсант|участник|(?:full|first|last|sur)?\ ?name)\W*$""",
        re.IGNORECASE | re.VERBOSE,
    ),
    GROUP: re.compile(r"^(?:\d+[.)]\s*)?\D*\bгрупп[аыуе]\b\D*$", re.IGNORECASE),
    VARIANT: re.compile(r"^(?:\d+[.)]\s*)?\D*\bвар(?:иан|-)т[ау]?\b\D*$", re.IGNORECASE),
}
_LAST_RESORTS = {
    STUDENT: re.compile(r"почт|e-?mail|пользовател|username|логин", re.IGNORECASE),
    VARIANT: re.compile(r"^\D*(?:шифр|зач[её]т[нк])\D*$", re.IGNORECASE),
}
_SYMBOL = re.compile(r"(?=(?<!\w)(\w+(?:\s?\(\w+\)|\s[AАBВ]\s?\d?\b)?))")
# A question in words names an answer either by one pattern, or by a quantity and a point together.
_BY_ITSELF = {
    "H_p": "пьезометр",
    "H_st": "статическ",
    "h_throttle": "потер.*дроссел",
    "Q_valve": "расход.*через.*клапан",
    "Q_2": r"расход.*(?:участ|ветв)\w* 2",
    "Q_3": r"расход.*(?:участ|ветв)\w* 3",
    "n_x": r"^(?:(?!расход|подач|напор|мощност|кпд).)*(?:числ\w+ оборот|частот\w+ вращ)",
}
_QUANTITIES = {
    "Q": r"расход|подач|\bQ\b",
    "H": r"напор|\b[HН]\b",
    "eta": r"кпд|полезного действия|\bη\b",
    "N": r"мощност|\b(?-i:N)\b",
}
_POINTS = {
    "A1": r"\b[aа][\s_]?1\b|дроссел",
    "A2": r"\b[aа][\s_]?2\b|клапан",
    "A3": r"\b[aа][\s_]?3\b|оборот|частот",
    "B": r"точк\w+ [bв]\b(?! \w{4})",
    "A": r"точк\w+ [aа]\b(?![\s_]?\d)|рабоч\w+ точк",
}
_FREE_LEAD = re.compile(
    r"^(?:[^\W\d][\w ()]{0,12}[=≈]\s*|ответ:?\s*|[=≈~]\s*|(?:около|примерно|приблизительно|прибл\.)\s*)+", re.I
)
_NAME_IN_A_LEAD = re.compile(r"([^\W\d][\w ()]*?)\s*[=≈]")
# How the name before an answer starts, and what it may then measure. People type n for N and for η alike.
_MEASURES_OF_NAMES = {
    r"q|.*(?:расход|подач)": (FLOW,),
    r"δ?[hн](?![а-яё]{3})|.*(?:напор|потер)": (HEAD,),
    r"η|eta|.*кпд": (SHARE,),
    r"n": (POWER, SPEED, SHARE),
    r"[pр]\b|.*мощност": (POWER,),
    r".*(?:оборот|частот)": (SPEED,),
}
_MERE_WORDS = re.compile(r"[а-яё ]{4,}", re.IGNORECASE)  # «итого =»
_FREE_NUMBER = re.compile(r"(?P<number>\d+(?:[.,] ?\d+)?) ?(?P<unit>\(?[^\W\d_eе]\D*?|\(%\))?[.;,]?")
_LONGEST_UNIT = 12
_ERROR_BOUND = re.compile(r"\s*(?:±|\+/?-)\s*[\d.,]+")


def _may_name(name: str, field: Field, answers: Schema) -> bool:
    """True if the name before an answer, such as «Q» or «расход», can stand for this field."""
    if called := answers.called(re.sub(r"[()]", "", name)):
        return called is field
    for pattern, measures in _MEASURES_OF_NAMES.items():
        if re.match(pattern, name, re.IGNORECASE):
            return field.measure in measures
    return _MERE_WORDS.fullmatch(name) is not None


def plain_answer(text: str, field: Field, answers: Schema) -> str:
    """Reduce a freely typed answer to a number and a unit: «≈7,8», «Q = 7,8» and «7,8 ± 0,1» all give «7,8».

    An answer that names another quantity, as «H = 25,3» does in place of a flow, stays as it is, to be refused.
    """
    lead = _FREE_LEAD.match(text)
    if lead and not all(_may_name(name, field, answers) for name in _NAME_IN_A_LEAD.findall(lead[0])):
        return text
    text = _ERROR_BOUND.sub("", _FREE_LEAD.sub("", text))
    match = _FREE_NUMBER.fullmatch(text)
    if match is None:
        return text
    number, unit = match["number"].replace(" ", ""), bare(match["unit"] or "")
    return f"{number} {spelt_out_unit(unit) or unit}".strip()


def _key_in_words(question: str) -> str | None:
    def matching(patterns: Mapping[str, str]) -> list[str]:
        return [name for name, pattern in patterns.items() if re.search(pattern, question, re.IGNORECASE)]

    if alone := matching(_BY_ITSELF):
        return alone[0] if len(alone) == 1 else None
    quantities, points = matching(_QUANTITIES), matching(_POINTS)
    points = [point for point in points if point != "A"] or points
    return f"{quantities[0]}_{points[0]}" if len(quantities) == len(points) == 1 else None


def _unit_in(question: str, field: Field) -> str:
    """Return the unit that a question names. An unknown word with a slash is returned too, to be refused later."""
    words = (bare(word.strip("?.:*")) for word in reversed(re.split(r"[\s,(\[]+", question)))
    units = [word for word in words if field.measure.size(word) or ("/" in word and len(word) < _LONGEST_UNIT)]
    spelt_out = (spelt_out_unit(question[match.end() :]) for match in re.finditer(r"\bв\s+|[,(]\s*", question))
    return units[0] if units else next(filter(field.measure.size, spelt_out), "")


def _about_the_paper(question: str) -> Named | None:
    for text in (question, _HINT.sub("", question)):
        for field, pattern in _ABOUT_THE_PAPER.items():
            if pattern.search(text):
                return Named(field, guessed=True)
    for field, pattern in _LAST_RESORTS.items():
        if pattern.search(question):
            return Named(field, guessed=True, last_resort=True)
    return None


def _fields_by_symbols(question: str, answers: Schema) -> list[Field]:
    written = _SYMBOL.findall(question)
    symbols = {re.sub(r"[()]", "", symbol) for symbol in written} | {symbol.split()[0] for symbol in written}
    return list({field for symbol in filter(_is_symbol, symbols) if (field := answers.called(symbol))})


def guess_field(answers: Schema, question: str) -> Named | None:
    """Find the field that a column's header asks for: by the one symbol in it, or else by its words."""
    if _NOT_A_QUESTION.search(question) or QUIZ_COLUMN.search(question):
        return None
    question = _MOODLE_PREFIX.sub("", question)
    if fields := _fields_by_symbols(question, answers):
        return Named(fields[0], _unit_in(question, fields[0])) if len(fields) == 1 else None
    if described := answers.called(_key_in_words(question) or ""):
        return Named(described, _unit_in(question, described), guessed=True)
    return _about_the_paper(question)


def _is_symbol(word: str) -> bool:
    """False for a Russian word that only looks like a symbol, as «на» looks like H_A and «с» like C."""
    return bool(re.search(r"[A-Za-zη_\d]", word)) or (word.isupper() and len(word) > 1)
