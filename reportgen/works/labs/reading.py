"""A laboratory work's file, with each series inline or in a table beside it."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.files import read_records
from reportgen.inputs.nodes import Cell, Items, Place, Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.notation.quantity import scaled_list
from reportgen.works import keys
from reportgen.works.labs.task import WORKS, Columns, Lab, Work
from reportgen.works.title import COMMON, SOURCE, TITLE, TITLE_FIELDS, read_title

MAX_READINGS = 60
_SERIES = Field("series", "серии измерений", "main: …", ("серии",))
_SPEEDS = keys.speed("n1", "частота вращения в первой серии"), keys.speed("n2", "частота вращения во второй серии")
_SET_HEAD = Field("H_set", "заданный напор", "6 м", ("Hзад",), units.HEAD, "м", (0.01, 1000))
_HEIGHT = Field("h_gauges", "высота между манометрами", "0,2 м", (), units.HEAD, "м", (-20, 20), (0, 5))
_BORES = keys.diameter("d_in", "диаметр всасывающего патрубка"), keys.diameter("d_out", "диаметр напорного патрубка")

_FLOW = Field(
    "Q",
    "объёмный расход воды",
    "14,1 м³/ч",
    ("расход", "подача", "Q1", "Q2", "Q3"),
    units.FLOW,
    "м³/ч",
    (0, 10),
    (5e-6, 10),
)
_POWER = Field(
    "N",
    "потребляемая мощность",
    "560 Вт",
    ("Nэл", "Nэл.1", "Nэл.2", "мощность"),
    units.POWER,
    "Вт",
    (0.1, 1e7),
    (3, 1e7),
)
_TURNS = Field("turns", "настройка клапана в оборотах", "2,5", ("обороты клапана",), limits=(0, 4))
_GAUGES = {
    "p1": keys.pressure(
        "p1",
        "давление на всасывании",
        "p1.1",
        "p1.2",
        "pвх",
        "pвс",
        "pвак",
        "pдо",
        "давление на входе",
        "давление до насоса",
    ),
    "p2": keys.pressure(
        "p2",
        "давление на нагнетании",
        "p2.1",
        "p2.2",
        "pвых",
        "pн",
        "pнаг",
        "pман",
        "pпосле",
        "давление на выходе",
        "давление после насоса",
    ),
    "p3": keys.pressure("p3", "давление перед вторым насосом"),
    "p4": keys.pressure("p4", "давление после второго насоса"),
}


def _by_rows(rows: Sequence[Form], required: Sequence[Field]) -> dict[Field, tuple[float, ...]]:
    fields = [*required, *(f for f in (_POWER, _TURNS) if f not in required and any(row.has(f) for row in rows))]
    return {field: tuple(row.number(field) for row in rows) for field in fields}


def _by_columns(form: Form, required: Sequence[Field]) -> dict[Field, tuple[float, ...]]:
    fields = [*required, *(field for field in (_POWER, _TURNS) if field not in required and form.has(field))]
    columns = {field: form.numbers(field) for field in fields}
    if len(columns.get(_TURNS, ())) == 1:  # one setting for the whole series
        columns[_TURNS] *= len(columns[_FLOW])
    form.same_length(columns)
    return columns


def _from_table(cell: Cell, name: str, schema: Schema, parent: Form) -> list[Form]:
    """The rows of the sheet that is named for the series, or of a file that holds this series alone."""
    path = Path(cell.place.file).parent / cell.text.replace("\\", "/")
    contents = read_records(path, schema)
    records = [record for record in contents.records if record.place.where.casefold().startswith(f"лист «{name}»")]
    sheets = {
        record.place.where.rpartition(",")[0] for record in contents.records if record.place.where.startswith("лист")
    }
    uses = sum(isinstance(value, Cell) and value.text == cell.text for _, value in parent.record.entries)
    if not records and max(uses, len(sheets)) > 1:
        cure = f"Сохраните каждую серию отдельно или поместите эту на лист с именем «{name}»."
        raise Place(str(path)).error(f"неясно, какие измерения относятся к этой серии. {cure}")
    records = records or list(contents.records)
    parent.remarks += contents.notices
    parent.faults += [fault for record in records for fault in record.faults]
    return [Form(record, schema, parent) for record in records]


def _refuse_mixed_pressures(forms: Sequence[Form]) -> None:
    for form in forms:
        kinds = {gauge: kind for gauge in _GAUGES.values() if (kind := form.qualifiers(gauge).pressure)}
        absolute = [gauge for gauge, kind in kinds.items() if kind is Pressure.ABSOLUTE]
        if 0 < len(absolute) < len(kinds):
            form.refuse(absolute[0], "одно давление абсолютное, а другое – нет. Приведите их к одному виду.")


def _series(parent: Form, field: Field, work: Work) -> Columns:
    required = [_FLOW, *(_GAUGES[name] for name in work.gauges(field.key)), *[_POWER] * work.needs_power]
    schema = Schema(*dict.fromkeys([*required, _POWER, _TURNS]), required=tuple(required))
    node = parent.node(field)
    if isinstance(node, Cell):
        try:
            forms = _from_table(node, field.key, schema, parent)
        except InputError as error:
            parent.fault(node.place, f"серия {field.key}: {error}")
            return {}
    else:
        forms = parent.nested_list(field, schema)
    _refuse_mixed_pressures(forms[:1])
    in_rows = isinstance(node, Items) or len(forms) != 1 or forms[0].record.from_table
    columns = _by_rows(forms, required) if in_rows else _by_columns(forms[0], required)
    flows, fewest = columns[_FLOW], 1 if work.study == "network" else 2
    if len(flows) > MAX_READINGS:
        parent.refuse(field, f"в серии больше {MAX_READINGS} измерений. Оставьте нужные.")
    elif flows and (len(set(flows)) < fewest or not any(flows)):
        parent.refuse(field, "по таким расходам характеристику не построить. Нужны измерения при разных расходах.")
    return {field.key: column for field, column in columns.items()} | {"Q": tuple(scaled_list(3600, *flows))}


def _all_series(form: Form, work: Work) -> dict[str, Columns]:
    fields = [Field(name, "серия измерений", f"{name}.csv") for name in work.series]
    node = form.node(_SERIES)
    if not isinstance(node, Record):
        cure = f"Впишите показания приборов под словом series; в этой работе нужны серии: {', '.join(work.series)}."
        form.fault(form.place(_SERIES), f"нет измерений. {cure}")
        return {}
    parent = Form(node, Schema(*fields), form)
    return {field.key: _series(parent, field, work) for field in fields if parent.require(field)}


def read(record: Record, kind: str) -> Lab:
    work = WORKS[kind]
    own: dict[str, tuple[Field, ...]] = {"similarity": _SPEEDS, "control": (_SET_HEAD,)}
    form = Form(record, Schema(*COMMON, _SERIES, _HEIGHT, *_BORES, *own.get(work.study, ())))
    speeds = tuple(map(form.number, _SPEEDS)) if work.study == "similarity" else ()
    bores = tuple(map(form.number, _BORES)) if any(map(form.has, _BORES)) else ()
    series, set_head, height = _all_series(form, work), form.optional(_SET_HEAD), form.optional(_HEIGHT)
    source, title = form.text(SOURCE), read_title(form.nested(TITLE, TITLE_FIELDS))
    form.close()
    return Lab(
        kind=kind,
        source=source,
        title=title,
        remarks=tuple(form.remarks),
        series=series,
        speeds=speeds,
        set_head=set_head,
        gauge_height=height,
        bores=bores,
    )
