"""The keys of a coursework variant."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from reportgen.hydraulics.friction import Law
from reportgen.hydraulics.water import USUAL_TEMPERATURE, water_at
from reportgen.inputs.nodes import Cell, quoted
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.inputs.values.qualifiers import Pressure
from reportgen.works.common import keys, pumps
from reportgen.works.common.keys import DENSITY, ROUGHNESS, VISCOSITY, diameter, length, pressure, speed
from reportgen.works.common.motor import MOTOR_FIELDS
from reportgen.works.common.named_pumps import read_called_pump, speed_of
from reportgen.works.common.pumps import EXTRAPOLATE as EXTRAPOLATE
from reportgen.works.common.regulation import CHANGE, read_change, written_sign
from reportgen.works.common.regulation import DIRECTION as DIRECTION
from reportgen.works.common.suction import NPSH, VAPOUR
from reportgen.works.course import Course, NamedPump
from reportgen.works.coursework import task as defaults
from reportgen.works.coursework.task import Coursework, DriveData, PipeSize
from reportgen.works.title import COMMON

MAX_FLOWS = 20
LENGTHS = [length(f"l{i}", f"длина участка {i}", f"ℓ{i}") for i in (1, 2, 3)]
DIAMETERS = [diameter(f"d{i}", f"диаметр участка {i}", f"д{i}") for i in (1, 2, 3)]
BENDS = [
    Field(f"bends{i}", f"число поворотов на участке {i}", "2", (), units.COUNT, limits=(0, 1000), whole=True)
    for i in (1, 2, 3)
]
LIFT = Field(
    "Hg", "геометрический напор", "8 м", ("Hг", "Hгеом", "Hr", "высота подъёма"), units.HEAD, "м", (-5e3, 5e3), (0, 500)
)
INLET = pressure("P1", "давление в питающем резервуаре")
OUTLET = pressure("P2", "давление в приёмном резервуаре")
ZETA = Field(
    "zeta", "коэффициент сопротивления поворота", "0,33", ("ζ", "ξ"), limits=(0, 1000), assumed=defaults.BEND_ZETA
)
SPEED = replace(speed("n", "частота вращения"), aliases=("число оборотов",), assumed=pumps.GUIDE_SPEED)
FLOWS = replace(pumps.FLOWS, key="flows", title="расходы для таблиц", example="[2, 4, 6, 8, 10]", aliases=("расходы",))
_HOURS = units.Measure({"ч|h|час|часов|ч/год": 1})
_PRICE = units.Measure({"руб.|руб./кВт·ч|руб./(кВт·ч)|р.": 1})
DRIVE = (
    *MOTOR_FIELDS,
    Field("hours", "время работы за год", "4000 ч", (), _HOURS, "ч", (1, 8784)),
    Field("tariff", "тариф на электроэнергию", "6,5", ("тариф",), _PRICE, "руб.", (1e-4, 1e5)),
    NPSH,
    VAPOUR,
)
PRESSURE_KIND = Field("pressure", "вид давлений", "gauge")
_PRESSURE_KINDS = {"absolute|абсолютное|абсолютные|абс.": "absolute", "gauge|избыточное|избыточные|изб.": "gauge"}
_SCALES = {Pressure.ABSOLUTE: "absolute", Pressure.GAUGE: "gauge", Pressure.VACUUM: "gauge"}
REQUIRED = (pumps.PUMP, *(field for pair in zip(LENGTHS, DIAMETERS, strict=True) for field in pair))
REQUIRED += (ROUGHNESS, LIFT, INLET, OUTLET, CHANGE)
SCHEMA = Schema(
    *COMMON,
    *REQUIRED,
    DIRECTION,
    *BENDS,
    ZETA,
    DENSITY,
    VISCOSITY,
    keys.TEMPERATURE,
    keys.FRICTION,
    SPEED,
    FLOWS,
    EXTRAPOLATE,
    pumps.VALVE,
    *DRIVE,
    PRESSURE_KIND,
    required=REQUIRED,
)
SCHEMAS = {"coursework": SCHEMA}


def check_signs(forms: Sequence[Form]) -> dict[Form, str]:
    """A fault for each row whose m has no sign while another's has a minus.

    Such an m either lacks its minus or has lost its plus, which Excel drops.
    """
    cells = {form: cell for form in forms if isinstance(cell := form.node(CHANGE), Cell) and not form.record.faults}
    negative = next((cell for form, cell in cells.items() if written_sign(form) == "-"), None)
    faults = {}
    for form, cell in cells.items():
        if negative and written_sign(form) == "" and not (form.has(DIRECTION) or form.qualifiers(CHANGE).direction):
            faults[form] = (
                f"{cell.place}: m = {quoted(cell.text)} записано без знака, а другое m = {quoted(negative.text)} "
                f"({negative.place.where}) – с минусом. Если расход уменьшается, поставьте минус и здесь: "
                f"{quoted('-' + cell.text)}. Если растёт, добавьте столбец direction со словом «увеличение» (up): "
                "набранный плюс Excel убирает."
            )
    return faults


def _pump(form: Form, course: Course) -> NamedPump | None:
    """One that is written as a table has no name."""
    if not form.require(pumps.PUMP):
        return None
    if isinstance(form.node(pumps.PUMP), Cell):
        return read_called_pump(form, course)
    table = form.nested(pumps.PUMP, pumps.PUMP_TABLE)
    pump = pumps.read_pump(table) if table else None
    return NamedPump("", pump, pumps.GUIDE_SPEED) if pump else None


def _flows(form: Form) -> tuple[float, ...]:
    if not form.has(FLOWS):
        return ()
    flows = form.numbers(FLOWS)
    if len(flows) > MAX_FLOWS or (flows and not any(flows)):
        form.refuse(FLOWS, f"задайте от 1 до {MAX_FLOWS} расходов больше нуля, например {FLOWS.example}.")
    return tuple(sorted({flow for flow in flows if flow > 0}))


def _sections(form: Form) -> tuple[PipeSize, ...]:
    sections = []
    for length_field, diameter_field, bends_field in zip(LENGTHS, DIAMETERS, BENDS, strict=True):
        sizes = form.number(length_field), form.number(diameter_field)
        bends = form.number(bends_field, defaults.BENDS)
        sections.append(PipeSize(*sizes, 0 if math.isnan(bends) else int(bends)))
    return tuple(sections)


def _roughness(form: Form, sections: Sequence[PipeSize]) -> float:
    roughness = form.number(ROUGHNESS)
    keys.check_roughness(form, roughness, (section.diameter for section in sections))
    return roughness


def _pressures(form: Form) -> tuple[float, float, str | None, str]:
    """P1 and P2 on one scale, the `pressure` key that says which where one is called for, and the one converted."""
    values = {field: form.number(field) for field in (INLET, OUTLET)}
    kinds = {field: form.qualifiers(field).pressure for field in values}
    stated = form.choice(PRESSURE_KIND, _PRESSURE_KINDS)
    scales = {field: _SCALES.get(kind, stated) if kind else stated for field, kind in kinds.items()}
    known = {scale for scale in scales.values() if scale}
    converted = ""
    for field, other in ((INLET, OUTLET), (OUTLET, INLET)):
        if kinds[field] is Pressure.VACUUM and not scales[other]:
            cure = f"Назовите его «{other.key} (изб.)» или «{other.key} (абс.)»."
            form.refuse(other, f"{field.key} – вакуум, а это давление не названо ни избыточным, ни абсолютным. {cure}")
        elif scales[field] and not scales[other]:
            form.remarks.append(
                f"{form.record.place.file}: вид давления {other.key} не указан; принят тот же, что у {field.key}."
            )
        elif len(known) > 1 and scales[field] == "gauge":
            values[field] += keys.ATMOSPHERE
            converted = field.key
            how = "к нему прибавлено атмосферное, 101,325 кПа"
            form.remarks.append(f"{form.record.place.file}: {other.key} абсолютное, а {field.key} – нет; {how}.")
    return values[INLET], values[OUTLET], "gauge" if known == {"gauge"} else stated and "absolute", converted


def read(form: Form, kind: str, course: Course) -> Coursework:
    valve, named = pumps.read_valve(form), _pump(form, course)
    sections = _sections(form)
    roughness, lift = _roughness(form, sections), form.number(LIFT)
    inlet, outlet, scale, converted = _pressures(form)
    temperature = form.optional(keys.TEMPERATURE)
    water = water_at(USUAL_TEMPERATURE if temperature is None or math.isnan(temperature) else temperature)
    # The machines are put in once the form is known to be sound.
    with_machines = partial(
        Coursework,
        kind=kind,
        sections=sections,
        roughness=roughness,
        lift=lift,
        inlet_pressure=inlet,
        outlet_pressure=outlet,
        made_absolute=converted,
        change=read_change(form),
        bend_zeta=form.number(ZETA),
        density=form.number(DENSITY, water.density),
        viscosity=form.number(VISCOSITY, water.viscosity),
        temperature=temperature,
        law=form.choice(keys.FRICTION, keys.LAWS) or Law.ALTSHUL,
        speed=speed_of(named, form) if named and not form.has(SPEED) else form.number(SPEED),
        flows=_flows(form),
        drive=DriveData(**{field.key: form.optional(field) for field in DRIVE}, pressure=scale),
    )
    extrapolate = form.flag(EXTRAPOLATE)
    form.close()
    assert named
    return with_machines(
        pump_number=named.number,
        pump_name="" if named.number else named.name,
        pump=replace(named.pump, extrapolate=extrapolate),
        valve=valve or named.valve,
        forbids_extrapolation=form.has(EXTRAPOLATE) and not extrapolate,
    )
