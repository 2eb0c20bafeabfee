"""Pumps and valves: the guide's seven, and the tables that users give for their own."""

from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from reportgen.hydraulics.curves import Pchip
from reportgen.hydraulics.pump import Pump, Valve
from reportgen.inputs.formats.yaml_file import parse_yaml
from reportgen.inputs.nodes import Items, Record
from reportgen.inputs.values import units
from reportgen.inputs.values.fields import Field, Schema
from reportgen.inputs.values.form import Form
from reportgen.resources import VARIANTS
from reportgen.works.base import Caution
from reportgen.works.common import symbols

GUIDE_SPEED = 1250.0
MAX_POINTS = 40
_VISCOUS = 20e-6  # m²/s; above about this, a centrifugal pump falls short of the curves that were measured on water
EXTRAPOLATION_HELPS = (
    "Параметр --extrapolate (или строка «extrapolate: true» в файле) продлевает характеристики насоса на 25 %."
)

FLOWS = Field("Q", "подача", "[0, 2, 5.5, 8.3, 10]", ("расход",), units.FLOW, "л/с", (0, 100), (2e-5, 100))
HEADS = Field("H", "напор", "[33.7, 34.5, 30.8, 24, 19]", (), units.HEAD, "м", (0, 5000))
EFFICIENCIES = Field("eta", "КПД", "[0, 45, 64, 63.5, 58]", ("η",), units.SHARE, None, (0, 1))
PUMP = Field("pump", "тип насоса", "2", ("насос", "№ насоса", "номер насоса"), whole=True, nested=True)
VALVE = Field("valve", "переливной клапан", "{Q: [0, 10], H: [15, 40]}", ("клапан",), nested=True)
EXTRAPOLATE = Field("extrapolate", "продление характеристик", "true", ("экстраполяция",))
PUMP_TABLE = Schema(FLOWS, HEADS, EFFICIENCIES)
_VALVE_TABLE = Schema(FLOWS, HEADS)


@dataclass(frozen=True, slots=True)
class GuidePump:
    number: int
    pump: Pump
    valve: Valve


def read_points(form: Form, *fields: Field) -> list[tuple[float, ...]] | None:
    """Columns of a pump's table, `Q` first, put in order of flow. None after a fault."""
    columns = {field: form.numbers(field, leading_dash=field is EFFICIENCIES) for field in fields}
    if not form.same_length(columns):
        return None
    rows = sorted(zip(*columns.values(), strict=True))
    if not 2 <= len(rows) <= MAX_POINTS:
        form.refuse(FLOWS, f"для характеристики нужно от 2 до {MAX_POINTS} точек, а задано {len(rows)}.")
    elif any(after[0] - before[0] <= 1e-6 * after[0] for before, after in pairwise(rows)):
        form.refuse(FLOWS, "подача повторяется. Оставьте для каждой подачи одну точку.")
    elif EFFICIENCIES in columns and any(row[0] > 0 and row[-1] == 0 for row in rows[:-1]):
        form.refuse(EFFICIENCIES, "КПД равен нулю при ненулевой подаче. Проверьте порядок чисел.")
    else:
        return list(zip(*rows, strict=True))
    return None


def read_pump(form: Form) -> Pump | None:
    columns = read_points(form, FLOWS, HEADS, EFFICIENCIES)
    return Pump(Pchip(columns[0], columns[1]), Pchip(columns[0], columns[2])) if columns else None


def read_valve(parent: Form) -> Valve | None:
    form = parent.nested(VALVE, _VALVE_TABLE)
    if form is None:
        return None
    flows, heads = form.numbers(FLOWS), form.numbers(HEADS)
    if not form.same_length({FLOWS: flows, HEADS: heads}):
        return None
    if len(flows) != 2 or flows[0] != 0 or flows[1] <= 0 or heads[1] <= heads[0]:
        cure = f"первая – открытие клапана при Q = 0, во второй Q и H больше. Например: {VALVE.example}."
        parent.refuse(VALVE, f"прямая задаётся двумя точками: {cure}")
        return None
    return Valve((flows[0], flows[1]), (heads[0], heads[1]))


def viscous(viscosity: float | None) -> list[Caution]:
    """The warning for a centrifugal pump whose water curves are used for a liquid of this viscosity, m²/s, if due."""
    if viscosity is None or viscosity <= _VISCOUS:
        return []
    text = (
        f"Жидкость вязкая ({symbols.VISCOSITY.given(viscosity)}), а характеристики насоса на её вязкость "
        "не пересчитаны. Если они сняты на воде, то в действительности подача, напор и КПД будут ниже, "
        "а мощность – выше найденных."
    )
    return [Caution("viscous", text, at="A")]


def extrapolation_advice(pump: Pump, is_forbidden: bool) -> str:
    """What the terminal advises about a point past the pump's table."""
    if pump.extrapolate:
        return "Не помогает и продление характеристик на 25 % по расходу (--extrapolate)."
    if is_forbidden:
        return "Продление характеристик (--extrapolate) запрещено в самом варианте: уберите «extrapolate: false»."
    return EXTRAPOLATION_HELPS


@cache
def guide_pumps() -> dict[int, GuidePump]:
    path = VARIANTS / "pumps.yaml"
    document = parse_yaml(path.read_text(encoding="utf-8"), str(path))
    assert isinstance(document, Items)
    found = {}
    for number, record in enumerate(document.nodes, 1):
        assert isinstance(record, Record)
        form = Form(record, Schema(PUMP, VALVE))
        table = form.nested(PUMP, PUMP_TABLE)
        pump, valve = table and read_pump(table), read_valve(form)
        form.close()
        assert pump and valve
        found[number] = GuidePump(number, pump, valve)
    return found
