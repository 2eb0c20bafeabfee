"""The form's fields, which are the keys of the files, and the records that typed text makes."""

import json
import math
import re
from collections.abc import Mapping
from dataclasses import asdict

from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import Cell, Items, Node, Place, Record, is_blank
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.inputs.values.quantities import own_qualifiers
from reportgen.works.common import keys
from reportgen.works.coursework import reading
from reportgen.works.loading import TABLE_SCHEMA
from reportgen.works.title import COMMON, SOURCE, SOURCES, TITLE, TITLE_FIELDS, TitlePage, read_title

FORM = "Форма"
PRESSURE_UNITS = "кПа", "МПа", "Па", "бар", "кгс/см²", "атм"
UNIT_FIELDS = {field.key: f"{field.key}_unit" for field in (reading.INLET, reading.OUTLET)}
CHOICES = {
    reading.DIRECTION.key: {"": "по знаку m", "down": "уменьшение", "up": "увеличение"},
    keys.FRICTION.key: {"": "формула Альтшуля", "zones": "по зонам сопротивления"},
    reading.PRESSURE_KIND.key: {"": "не указан", "absolute": "абсолютные", "gauge": "избыточные"},
}
OPTIONAL = tuple(
    field for field in reading.SCHEMA.fields if field not in (*COMMON, *reading.REQUIRED, reading.EXTRAPOLATE)
)
_PRESSURE_WORDS = {Pressure.ABSOLUTE: " (абс.)", Pressure.GAUGE: " (изб.)", Pressure.VACUUM: " (вак.)"}
_DIRECTION_WORDS = {1: " (увеличение)", -1: " (уменьшение)", 0: ""}
_DOUBT = "? "  # before a value that could not be read
_NEEDS_NO_QUOTES = re.compile(r"[\w+.]([\w .%/·()+-]*[\w.%)])?|-?\d+(\.\d+)?")


def place_of(name: str) -> Place:
    return Place(FORM, f"поле {name}")


def _label(name: str, values: Mapping[str, str]) -> str:
    """A field's name with the unit that was chosen from its list, as in a table's header."""
    unit = values.get(UNIT_FIELDS.get(name, ""))
    return f"{name}, {unit}" if unit else name


def _is_nested(text: str) -> bool:
    return text.startswith(("{", "["))


def typed_entry(name: str, text: str, label: str = "") -> tuple[Cell, Node]:
    place = place_of(name)
    is_text = name == SOURCE.key or not _is_nested(text)
    value = Cell(" ".join(text.split()), place) if is_text else parse_yaml(text, str(place))
    return Cell(label or name, place), value


def variant_record(names: list[str], values: Mapping[str, str]) -> Record:
    """The typed values as a record. Blank required fields are in it too, so that each gets its fault."""
    given = {named.field for name in names if (named := reading.SCHEMA.find(name))}
    blank = [field.key for field in reading.REQUIRED if field not in given]
    entries = (typed_entry(name, values.get(name, ""), _label(name, values)) for name in [*names, *blank])
    return Record(tuple(entries), Place(FORM))


def typed_title(values: Mapping[str, str]) -> TitlePage:
    entries: list[tuple[Cell, Node]] = []
    for field in TITLE_FIELDS.fields:
        place, text = place_of(field.key), values.get(field.key, "")
        lines = Items(tuple(Cell(line, place) for line in text.splitlines()), place)
        entries.append((Cell(field.key, place), lines if field is SOURCES else Cell(" ".join(text.split()), place)))
    form = Form(Record(tuple(entries), Place(FORM)), TITLE_FIELDS)
    title = read_title(form)
    form.close()
    return title


def title_texts(title: TitlePage) -> dict[str, str]:
    texts = asdict(title) | {SOURCES.key: "\n".join(title.sources)}
    return {key: text for key, text in texts.items() if text}


def title_in(record: Record) -> dict[str, str]:
    """A variant's own title page, whatever faults its values have."""
    form = Form(record, TABLE_SCHEMA)
    return title_texts(read_title(form.nested(TITLE, TITLE_FIELDS)).over(read_title(form)))


def _scalar(text: str) -> str:
    return text if _NEEDS_NO_QUOTES.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _in_braces(node: Node) -> str:
    if isinstance(node, Cell):
        return _scalar(node.text)
    if isinstance(node, Items):
        return f"[{', '.join(map(_in_braces, node.nodes))}]"
    return f"{{{', '.join(f'{_scalar(name.text)}: {_in_braces(value)}' for name, value in node.entries)}}}"


def _digits(value: float, field: Field, unit: str) -> str:
    return f"{value / (field.measure.size(unit) or 1):.12g}".replace(".", ",")


def _number_text(form: Form, field: Field, cell: Cell) -> str:
    """A number as it is typed in its field, with any words such as «(абс.)»; empty if it is unreadable."""
    value, words = form.number(field), form.qualifiers(field)
    if math.isnan(value):
        return ""
    unit = PRESSURE_UNITS[0] if field.measure is units.PRESSURE else field.unit or ""
    text = _digits(abs(value) if words.pressure is Pressure.VACUUM else value, field, unit)
    if field.signed and (typed := parse_number(own_qualifiers(cell, field)[0])) and typed.sign == "+":
        text = f"+{text}"
    is_unusual = value and field.usual and not field.usual[0] <= abs(value) <= field.usual[1]
    if is_unusual or (unit and not field.unit and field.key not in UNIT_FIELDS):
        text += f" {unit}"
    return text + (_PRESSURE_WORDS[words.pressure] if words.pressure else _DIRECTION_WORDS[words.direction])


def _text(form: Form, field: Field) -> str:
    node = form.node(field)
    if node is None:
        return ""
    if field is reading.FLOWS:
        flows = form.numbers(field)
        return "" if any(map(math.isnan, flows)) else "; ".join(_digits(flow, field, "л/с") for flow in flows)
    if not isinstance(node, Cell):
        return _in_braces(node)
    is_text = field.descriptive or field.nested or field.key in CHOICES
    return node.text if is_text else _number_text(form, field, node)


def _as_written(node: Node) -> str:
    return node.text if isinstance(node, Cell) else _in_braces(node)


def _text_or_doubt(form: Form, field: Field) -> str:
    """A value's text for its field. A faulty optional one stays, marked, since an empty field means a default."""
    entries = ((TABLE_SCHEMA.meaning(name), value) for name, value in form.record.entries)
    written = [_as_written(value) for named, value in entries if named and named.field is field and not is_blank(value)]
    faults_before = len(form.faults)
    text = _text(form, field)
    if field is SOURCE or (len(written) < 2 and len(form.faults) == faults_before):
        return text
    return "" if field in reading.REQUIRED else _DOUBT + "; ".join(written)


def unknown_in(record: Record) -> dict[str, str]:
    """The values under misspelt names, which stay to be refused again. A table's other columns are no fault."""
    if record.from_table:
        return {}
    return {name.text: _as_written(value) for name, value in record.entries if not TABLE_SCHEMA.meaning(name)}


def understood(record: Record) -> dict[str, str]:
    """A variant's values as they would be typed. A row that is doubtful as a whole gives none."""
    if record.faults:
        return {}
    form = Form(record, TABLE_SCHEMA)
    texts = {field.key: _text_or_doubt(form, field) for field in (SOURCE, *reading.REQUIRED, *OPTIONAL)}
    texts |= dict.fromkeys(UNIT_FIELDS.values(), PRESSURE_UNITS[0])
    texts[reading.EXTRAPOLATE.key] = "true" if form.flag(reading.EXTRAPOLATE) else ""
    return {key: text for key, text in texts.items() if text}


def _yaml_line(name: str, values: Mapping[str, str]) -> str:
    """One field as a line of YAML. A bare number is given the unit of its field."""
    text, named, typed = values[name], reading.SCHEMA.find(name), parse_number(values[name])
    if typed and not typed.unit:
        usual_unit = named.field.unit if named and not named.unit else None
        unit = values.get(UNIT_FIELDS.get(name, "")) or usual_unit or ""
        return " ".join(f"{name}: {text} {unit}".split())
    if _is_nested(text) and name != SOURCE.key:
        return " ".join(f"{name}: {text}".split())
    return f"{_label(name, values)}: {_scalar(text)}"


def variant_file(names: list[str], values: Mapping[str, str], title: TitlePage) -> str:
    """YAML that the command line and the form read back."""
    lines = [_yaml_line(name, values) for name in names]
    if texts := title_texts(title):
        lines.append("title:")
        lines += [f"  {key}: {_scalar(text)}" for key, text in texts.items() if key != SOURCES.key]
    if title.sources:
        lines += ["  sources:", *(f"    - {_scalar(entry)}" for entry in title.sources)]
    return "\n".join(lines) + "\n"
