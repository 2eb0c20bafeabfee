"""Reading a department's rules for the page."""

from dataclasses import replace

from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.notation.numbers import given
from reportgen.works.course import FRAMED_MARGINS, USUAL_MARGINS, NumberPlace, PageRules

_POINTS = units.Measure({"пт|pt|пунктов": 1})
_LINES_OR_POINTS = units.Measure({"строки": 1, **_POINTS.units})
_MM = 1e-3
_LEAST_TEXT = {("left", "right"): 140, ("top", "bottom"): 200}  # mm: room for a figure with its caption
_A4 = {("left", "right"): 210, ("top", "bottom"): 297}
_PITCHES = 1.0, 2.0  # an exact pitch, in type sizes
_LEAST_FOR_A_NUMBER = 12  # mm of the margin that holds the page's number


def _margin(key: str, title: str, *aliases: str) -> Field:
    return Field(key, f"{title} поле", "20", (title, *aliases), units.LENGTH, "мм", (5 * _MM, 100 * _MM))


_MARGINS = {
    "left": _margin("left", "левое", "слева"),
    "right": _margin("right", "правое", "справа"),
    "top": _margin("top", "верхнее", "сверху"),
    "bottom": _margin("bottom", "нижнее", "снизу"),
}
_SIZE = Field("size", "размер шрифта", "14", ("кегль",), _POINTS, "пт", (12, 14))
_SPACING = Field("spacing", "межстрочный интервал", "1.5", ("интервал",), _LINES_OR_POINTS, "строки")
_NUMBERS = Field("numbers", "место номера страницы", "bottom-center", ("номер страницы", "номера страниц"))
_NUMBERING = Field("numbering", "нумерация формул, рисунков и таблиц", "through", ("нумерация",))
_SECTIONS = Field("sections", "начало разделов", "new-page", ("разделы",))
_FRAME = Field("frame", "рамка", "eskd")
_FONT = Field("font", "шрифт для Word", "Times New Roman", ("шрифт",), descriptive=True)
PAGE = Field("page", "оформление страницы", "{left: 30, size: 14}", ("страница",), nested=True)
_SCHEMA = Schema(*_MARGINS.values(), _SIZE, _SPACING, _NUMBERS, _NUMBERING, _SECTIONS, _FRAME, _FONT)
_PLACES: dict[str, NumberPlace] = {
    "bottom-center|внизу по центру|внизу посередине": "bottom-center",
    "bottom-right|внизу справа": "bottom-right",
    "top-center|вверху по центру|вверху посередине": "top-center",
    "top-right|вверху справа": "top-right",
}
_LEAST_IN_A_FRAME = {"left": 22, "right": 7, "top": 7, "bottom": 22}  # 2 mm clear of its lines and of form 2а


def _margins(form: Form, rules: PageRules) -> dict[str, float]:
    """Those that are given. They must leave room for a figure, the page's number and the frame."""
    own = {side: round(value / _MM, 2) for side, key in _MARGINS.items() if (value := form.optional(key)) is not None}
    whole = (FRAMED_MARGINS if rules.has_frame else USUAL_MARGINS) | own
    for sides, least in _LEAST_TEXT.items():
        if (room := _A4[sides] - sum(whole[side] for side in sides)) < least:
            widest = max((side for side in sides if side in own), key=own.__getitem__)
            text = f"между полями {' и '.join(sides)} остаётся {given(room)} мм, а рисунку нужно {least} мм."
            form.refuse(_MARGINS[widest], f"{text} Уменьшите поля.")
    needed = _LEAST_IN_A_FRAME if rules.has_frame else {rules.numbers.partition("-")[0]: _LEAST_FOR_A_NUMBER}
    why = "текст наедет на рамку" if rules.has_frame else "в поле не поместится номер страницы"
    for side, least in needed.items():
        if whole[side] < least:
            form.refuse(_MARGINS[side], f"{why}. Задайте не меньше {least} мм.")
    return own


def _with_spacing(form: Form, rules: PageRules) -> PageRules:
    """A number of lines, or with «пт» an exact pitch."""
    value = form.optional(_SPACING)
    if value is None:
        return rules
    if _POINTS.size(form.unit(_SPACING)):
        low, high = (share * (rules.size or 14) for share in _PITCHES)
        if value < low or value > high:
            form.refuse(_SPACING, f"для этого шрифта допустимо от {given(low)} до {given(high)} пт.")
        return replace(rules, pitch=value)
    if value < 1 or value > 1.5:
        form.refuse(_SPACING, "допустимо от 1 до 1,5. Точный интервал пишите с единицей: «18 пт».")
    return replace(rules, spacing=value)


def read_page_rules(course: Form) -> PageRules:
    form = course.nested(PAGE, _SCHEMA)
    if form is None:
        return PageRules()
    rules = PageRules(
        size=form.optional(_SIZE),
        numbers=form.choice(_NUMBERS, _PLACES) or "bottom-center",
        numbers_by_section=bool(form.choice(_NUMBERING, {"through|сквозная": False, "section|по разделам": True})),
        sections_run_on=bool(form.choice(_SECTIONS, {"new-page|с новой страницы": False, "run-on|подряд": True})),
        has_frame=bool(form.choice(_FRAME, {"none|нет|false": False, "eskd|ЕСКД|да|true": True})),
        font=form.text(_FONT),
    )
    if rules.has_frame and form.has(_NUMBERS) and rules.numbers != "bottom-center":
        form.remarks.append(f"{form.place(_NUMBERS)}: с рамкой номер страницы стоит в основной надписи.")
    own = _margins(form, rules)
    rules = replace(rules, left=own.get("left"), right=own.get("right"), top=own.get("top"), bottom=own.get("bottom"))
    return _with_spacing(form, rules)
