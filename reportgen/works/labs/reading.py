"""Reading a laboratory work's file into a task, with each series inline or in a table beside it."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from reportgen.errors import InputError
from reportgen.inputs.files import read_records
from reportgen.inputs.nodes import Cell, Items, Node, Place, Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import MAX_TEXT, Form
from reportgen.inputs.values.numbers import parse_number
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.notation.quantity import scaled, scaled_list
from reportgen.stats.uncertainty import infer_division
from reportgen.works.common import keys
from reportgen.works.course import Course
from reportgen.works.labs.task import WORKS, Columns, Lab, Work
from reportgen.works.title import COMMON

MAX_READINGS = 60
SECONDS_AN_HOUR = 3600
_STEPS_OF_A_DIAL, _STEPS_OF_A_DISPLAY = (1, 2, 5), (1,)  # times a power of ten

_SERIES = Field("series", "серии измерений", "main: …", ("серии",))
_SPEEDS = keys.speed("n1", "частота вращения в первой серии"), keys.speed("n2", "частота вращения во второй серии")
_SET_HEAD = Field("H_set", "заданный напор", "6 м", ("Hзад",), units.HEAD, "м", (0.01, 1000))
_HEIGHT = Field("h_gauges", "высота между манометрами", "0,2 м", (), units.HEAD, "м", (-20, 20), (0, 5))
_BORES = keys.diameter("d_in", "диаметр всасывающего патрубка"), keys.diameter("d_out", "диаметр напорного патрубка")
_PUMP_SPEEDS = keys.speed("n1", "частота вращения первого насоса"), keys.speed("n2", "частота вращения второго насоса")
_PUMPS = Field("pumps", "марки насосов", "[Stratos MAXO 40/0,5-12; TOP-S 40/10]", ("насосы", "насос", "pump"))
_PUMP_NAMES = Field("pump1", "первый насос", aliases=("1",)), Field("pump2", "второй насос", aliases=("2",))
_CATALOGUE = Field("catalogue", "паспортная характеристика", "{Q: [0; 8; 16], H: [10; 9; 5]}", ("каталог", "паспорт"))
_CATALOGUE_HEAD = Field("H", "напор", "9 м", (), units.HEAD, "м", (0, 1000))
_DIVISION = Field("division", "цена деления приборов", "{p: 0,005 МПа, Q: 0,1 м³/ч, N: 10 Вт}", ("цена деления",))
_PRESSURE_DIVISION = Field("p", "цена деления манометров", "0,005 МПа", (), units.PRESSURE, None, (0.1, 1e6))
_FLOW_DIVISION = Field("Q", "цена деления расходомера", "0,1 м³/ч", (), units.FLOW, "м³/ч", (1e-9, 0.1))
_POWER_DIVISION = Field("N", "цена деления ваттметра", "10 Вт", (), units.POWER, "Вт", (1e-3, 1e5))
_OWN_FIELDS: Mapping[str, tuple[Field, ...]] = {
    "curves": (_CATALOGUE,),
    "network": (),
    "similarity": _SPEEDS,
    "joint": _PUMP_SPEEDS,
    "control": (_SET_HEAD, _CATALOGUE),
}

_FLOW_NAMES = "расход", "подача", "Q1", "Q2", "Q3"
_POWER_NAMES = "Nэл", "Nэл.1", "Nэл.2", "мощность"
_FLOW = Field("Q", "объёмный расход воды", "14,1 м³/ч", _FLOW_NAMES, units.FLOW, "м³/ч", (0, 10), (5e-6, 10))
_POWER = Field("N", "потребляемая мощность", "560 Вт", _POWER_NAMES, units.POWER, "Вт", (0.1, 1e7), (3, 1e7))
_TURNS = Field("turns", "настройка клапана в оборотах", "2,5", ("обороты клапана",), limits=(0, 4))
_INLET_NAMES = "p1.1", "p1.2", "pвх", "pвс", "pвак", "pдо", "давление на входе", "давление до насоса"
_OUTLET_NAMES = "p2.1", "p2.2", "pвых", "pн", "pнаг", "pман", "pпосле", "давление на выходе", "давление после насоса"
_GAUGES = {
    "p1": keys.pressure("p1", "давление на всасывании", *_INLET_NAMES),
    "p2": keys.pressure("p2", "давление на нагнетании", *_OUTLET_NAMES),
    "p3": keys.pressure("p3", "давление перед вторым насосом"),
    "p4": keys.pressure("p4", "давление после второго насоса"),
}


def _turns(form: Form, count: int) -> tuple[float, ...]:
    """Read the valve's settings: one for each of `count` readings, or one for all. «2,5» is a single setting."""
    node = form.node(_TURNS)
    typed = parse_number(node.text) if isinstance(node, Cell) else None
    settings = (form.number(_TURNS),) if typed and not typed.unit else form.numbers(_TURNS)
    return settings * count if len(settings) == 1 else settings


def _columns(forms: Sequence[Form], node: Node | None, required: Sequence[Field]) -> dict[Field, tuple[float, ...]]:
    """Read the required columns and any optional ones, from a form for each row or from one form of lists."""
    optional = [field for field in (_POWER, _TURNS) if field not in required]
    fields = [*required, *(field for field in optional if any(form.has(field) for form in forms))]
    if isinstance(node, Items) or len(forms) != 1 or forms[0].record.from_table:
        return {field: tuple(row.number(field) for row in forms) for field in fields}
    (form,) = forms
    columns = {field: form.numbers(field) for field in fields if field is not _TURNS}
    if _TURNS in fields:
        columns[_TURNS] = _turns(form, len(columns[_FLOW]))
    form.same_length(columns)
    return columns


def _from_table(cell: Cell, name: str, schema: Schema, parent: Form) -> list[Form]:
    """The rows of the sheet that is named for the series, or of a file that holds this series alone."""
    path = Path(cell.place.file).parent / cell.text.replace("\\", "/")
    contents = read_records(path, schema)
    records = [record for record in contents.records if record.place.where.casefold().startswith(f"лист «{name}»")]
    places = [record.place.where for record in contents.records]
    sheets = {place.rpartition(",")[0] for place in places if place.startswith("лист")}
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
    required = [_FLOW, *(_GAUGES[name] for name in work.gauges(field.key))]
    if work.needs_power:
        required.append(_POWER)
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
    columns = _columns(forms, node, required)
    flows = columns[_FLOW]
    fewest = 1 if work.study == "network" else 2
    if len(flows) > MAX_READINGS:
        parent.refuse(field, f"в серии больше {MAX_READINGS} измерений. Оставьте нужные.")
    elif flows and (len(set(flows)) < fewest or not any(flows)):
        parent.refuse(field, "по таким расходам характеристику не построить. Нужны измерения при разных расходах.")
    columns[_FLOW] = tuple(scaled_list(SECONDS_AN_HOUR, *flows))
    return {field.key: column for field, column in columns.items()}


def _all_series(form: Form, work: Work) -> dict[str, Columns]:
    fields = [Field(name, "серия измерений", f"{name}.csv") for name in work.series]
    node = form.node(_SERIES)
    if not isinstance(node, Record):
        cure = f"Впишите показания приборов под словом series; в этой работе нужны серии: {', '.join(work.series)}."
        form.fault(form.place(_SERIES), f"нет измерений. {cure}")
        return {}
    parent = Form(node, Schema(*fields), form)
    return {field.key: _series(parent, field, work) for field in fields if parent.require(field)}


def _divisions(form: Form | None, series: Mapping[str, Columns]) -> tuple[dict[str, float], frozenset[str]]:
    """Return the scale divisions, and the keys of those that are not given and so are inferred from the readings."""
    divisions, assumed = {}, set()
    for field, names, scale, multiples in (
        (_PRESSURE_DIVISION, tuple(_GAUGES), 1.0, _STEPS_OF_A_DIAL),
        (_FLOW_DIVISION, ("Q",), SECONDS_AN_HOUR, _STEPS_OF_A_DISPLAY),
        (_POWER_DIVISION, ("N",), 1.0, _STEPS_OF_A_DIAL),
    ):
        cells = (value for columns in series.values() for name in names for value in columns.get(name, ()))
        values = [value for value in cells if not math.isnan(value)]
        given = form.optional(field) if form else None
        if values and given is not None:
            divisions[field.key] = scaled(scale, given)
        elif values:
            sizes = [scale * size for size in field.measure.units.values()]
            divisions[field.key] = infer_division(values, sizes, multiples)
            assumed.add(field.key)
    return divisions, frozenset(assumed)


def _catalogue(parent: Form) -> Columns:
    forms = parent.nested_list(_CATALOGUE, Schema(_FLOW, _CATALOGUE_HEAD, _POWER))
    if not forms:
        return {}
    faults = len(parent.faults)
    columns = _columns(forms, parent.node(_CATALOGUE), [_FLOW, _CATALOGUE_HEAD])
    flows = columns[_FLOW]
    if len(parent.faults) > faults:
        return {}
    if len(flows) < 2 or len(set(flows)) < len(flows):
        parent.refuse(_CATALOGUE, "нужны хотя бы две точки, и расходы в них не должны повторяться.")
        return {}
    order = sorted(range(len(flows)), key=flows.__getitem__)
    ordered = {field.key: tuple(column[row] for row in order) for field, column in columns.items()}
    return ordered | {"Q": tuple(scaled_list(SECONDS_AN_HOUR, *ordered["Q"]))}


def _listed_names(node: Cell | Items) -> list[str]:
    """Split a list of names. One with semicolons, or with a decimal comma in a name, is parsed as one text: «[…]»."""
    if isinstance(node, Items):
        return [item.text if isinstance(item, Cell) else "" for item in node.nodes]
    if node.text.startswith("[") and node.text.endswith("]"):
        inside = node.text[1:-1]
        return [name.strip() for name in inside.split(";" if ";" in inside else ", ")]
    return [node.text]


def _pump_names(form: Form, work: Work) -> Mapping[int, str]:
    """Read the pumps' names, by their numbers on the rig. A single name is that of the pump which the work tests."""
    node = form.node(_PUMPS)
    if node is None:
        return {}
    if isinstance(node, Record):
        named = Form(node, Schema(*_PUMP_NAMES), form)
        return {number: name for number, field in enumerate(_PUMP_NAMES, 1) if (name := named.text(field))}
    names = _listed_names(node)
    if all(0 < len(name) <= MAX_TEXT for name in names):
        if len(names) == len(work.pumps):
            return dict(zip(work.pumps, names, strict=True))
        if len(names) == len(_PUMP_NAMES):
            return dict(enumerate(names, 1))
    form.refuse(_PUMPS, f"нужны марки первого и второго насосов: {_PUMPS.example}.")
    return {}


def _speeds(form: Form, work: Work) -> Mapping[int, float]:
    if work.study == "similarity":
        return {number: form.number(field) for number, field in enumerate(_SPEEDS, 1)}
    return {number: form.number(field) for number, field in enumerate(_PUMP_SPEEDS, 1) if form.has(field)}


SCHEMAS = {
    name: Schema(*COMMON, _SERIES, _DIVISION, _PUMPS, _HEIGHT, *_BORES, *_OWN_FIELDS[work.study])
    for name, work in WORKS.items()
}


def read(form: Form, kind: str, course: Course) -> Lab:
    work = WORKS[kind]
    series = _all_series(form, work)
    division = form.nested(_DIVISION, Schema(_PRESSURE_DIVISION, _FLOW_DIVISION, _POWER_DIVISION))
    divisions, assumed = _divisions(division, series)
    task = Lab(
        kind=kind,
        series=series,
        divisions=divisions,
        assumed_divisions=assumed,
        catalogue=_catalogue(form),
        pump_names=_pump_names(form, work),
        speeds=_speeds(form, work),
        set_head=form.optional(_SET_HEAD),
        gauge_height=form.optional(_HEIGHT),
        bores=tuple(map(form.number, _BORES)) if any(map(form.has, _BORES)) else (),
    )
    form.close()
    return task
