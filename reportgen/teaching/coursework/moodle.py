"""Moodle XML with a cloze question a variant.

The form is that of Moodle's importer (`qformat_xml::import_multianswer`): a field is
`{1:NUMERICAL:=answer:tolerance}` with an absolute tolerance, and `~` separates answers that are equally right.
"""

from base64 import b64encode
from collections.abc import Iterable, Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from markupsafe import Markup, escape

from reportgen.drawing.png import to_png
from reportgen.render.document.rendering import fragment
from reportgen.teaching.coursework.verdicts import asked
from reportgen.teaching.tolerances import Tolerances
from reportgen.works.coursework import summary
from reportgen.works.coursework.figures import installation
from reportgen.works.coursework.result import Solution
from reportgen.works.coursework.summary import ANSWERS

_CATEGORY = "Расчёт насосной установки"  # with no `$course$/` prefix, so Moodle imports it into the open bank
_DPI = 144


def _field(key: str, answers: Mapping[str, float | None], tolerances: Tolerances) -> str:
    right = [answers[key], answers.get(f"{key}_shaft")]
    pairs = [(value, tolerances.allowed(key, value, answers.get)) for value in right if value is not None]
    if key.startswith("eta"):
        pairs.append((100 * pairs[0][0], 100 * pairs[0][1]))
    return "{1:NUMERICAL:" + "~".join(f"={value:.6g}:{allowed:.4g}" for value, allowed in pairs) + "}"


def _with_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _as_text(text: str) -> Markup:
    """A brace would open a field."""
    return Markup(str(escape(text)).replace("{", "&#123;"))


def _add_question(quiz: Element, result: Solution, tolerances: Tolerances) -> None:
    task, answers = result.task, summary.answers(result)
    fields = [(ANSWERS[key], _field(key, answers, tolerances)) for key in asked(answers)]
    texts = {"source": _as_text(task.source.rstrip(".")), "pump_name": _as_text(task.pump_name)}
    question = SubElement(quiz, "question", type="cloze")
    _with_text(question, "name", f"Насосная установка, вариант {task.name}")
    html = fragment("teaching/moodle.html", r=result, fields=fields, asked=asked(answers), **texts)
    text = _with_text(question, "questiontext", html, format="html")
    picture = SubElement(text, "file", name="scheme.png", path="/", encoding="base64")
    picture.text = b64encode(to_png(installation(result), _DPI)).decode()
    _with_text(question, "generalfeedback", "", format="html")


def to_moodle(results: Iterable[Solution], tolerances: Tolerances) -> bytes:
    quiz = Element("quiz")
    _with_text(SubElement(quiz, "question", type="category"), "category", _CATEGORY)
    for result in results:
        _add_question(quiz, result, tolerances)
    indent(quiz)
    xml: bytes = tostring(quiz, "utf-8", xml_declaration=True)
    return xml
