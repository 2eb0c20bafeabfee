"""The analytic method's answers as JSON, as lines for the terminal and as a row of the key."""

from typing import Any

from reportgen.hydraulics.pipes import Pipe
from reportgen.notation import units
from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity, Symbol, scaled, scaled_list, shown
from reportgen.works.analytic.result import Analysis, Regimes, SectionLoss, System
from reportgen.works.analytic.task import CataloguePump, Duty
from reportgen.works.base import KeyCells
from reportgen.works.common import symbols

# The answers by which the two models are compared, and that the key shows.
COMPARED = {
    "Q_A": symbols.FLOW.at("A"),
    "H_A": symbols.HEAD.at("A"),
    "h_throttle": Symbol("h_др", units.METRE),
    "Q_bypass": symbols.FLOW.at("пер"),
    "n_x": symbols.SPEED.at("x"),
    "D_x": Symbol("D_x", units.MILLIMETRE),
    "N_A": symbols.POWER.at("A"),
    "N_throttle": symbols.POWER.at("др"),
    "N_bypass": symbols.POWER.at("пер"),
    "N_speed": symbols.POWER.at("об"),
}
_LINES = {
    "Потребный напор": ("H_req",),
    "Рабочая точка": ("Q_A", "H_A", "N_A"),
    "Дроссель": ("h_throttle", "zeta_throttle", "N_throttle"),
    "Перепуск": ("Q_bypass", "N_bypass"),
    "Обороты": ("n_x", "N_speed"),
    "Обточка": ("D_x", "N_trim"),
}


def quantities(system: System, regimes: Regimes) -> dict[str, Quantity | None]:
    operating, throttle, bypass, similar = regimes.operating, regimes.throttle, regimes.bypass, regimes.similar
    return {
        "H_req": system.head,
        "b": system.factor,
        **dict(zip(("a0", "a1", "a2"), regimes.model.terms, strict=True)),
        "Q_A": operating.point.flow if operating else None,
        "H_A": operating.point.head if operating else None,
        "h_throttle": throttle.loss if throttle else None,
        "zeta_throttle": throttle.zeta if throttle else None,
        "Q_bypass": bypass.spilled if bypass else None,
        "n_x": similar.speed if similar else None,
        "D_x": similar.diameter if similar else None,
        **{f"N_{method}": power for method, power in regimes.powers.items()},
    }


def _answers(system: System, regimes: Regimes) -> dict[str, float | None]:
    return {key: shown(value) for key, value in quantities(system, regimes).items()}


def answers(result: Analysis) -> dict[str, float | None]:
    return _answers(result.system, result.main)


def _pump_input(pump: CataloguePump) -> dict[str, Any]:
    return {
        "name": pump.name,
        "n": pump.speed,
        "D": pump.diameter and scaled(1e3, pump.diameter),
        "Q": scaled_list(1e3, *pump.flows),
        "H": list(pump.heads),
        "eta": scaled_list(100, *pump.efficiencies) or None,
    }


def _pipe_input(pipe: Pipe) -> dict[str, float]:
    return {"l": pipe.length, "d": scaled(1e3, pipe.diameter), "delta": scaled(1e3, pipe.roughness), "zeta": pipe.zeta}


def _inputs(task: Duty) -> dict[str, Any]:
    pumps = list(map(_pump_input, task.pumps))
    values = {
        "H_st": task.static_head,
        "Q_req": scaled(1e3, task.flow),
        "H_req": task.head,
        "pipes": list(map(_pipe_input, task.pipes)) or None,
        **({"pumps": pumps} if len(pumps) > 1 else {"pump": pumps[0]}),
        "d_throttle": task.throttle_bore and scaled(1e3, task.throttle_bore),
        "rho": task.density,
        "nu": task.viscosity,
    }
    return {key: value for key, value in values.items() if value is not None}


def _pipe_row(section: SectionLoss) -> dict[str, Any]:
    return {
        "v": section.velocity.shown,
        "Re": section.reynolds.shown,
        "zone": section.zone,
        "lambda": section.friction.shown,
        "hW": section.loss.shown,
    }


def _pump_row(regimes: Regimes) -> dict[str, Any]:
    return {"name": regimes.pump.name, "H": regimes.head_at_duty.shown, "N_throttle": shown(regimes.powers["throttle"])}


def details(result: Analysis) -> dict[str, Any]:
    return {
        "input": _inputs(result.task),
        "answers_two_term": _answers(result.system, result.simple),
        "pump": result.main.pump.name,
        "tables": {
            "pipes": list(map(_pipe_row, result.system.sections)),
            "pumps": list(map(_pump_row, result.candidates)),
        },
    }


def understood(result: Analysis) -> list[str]:
    system, pump = result.system, result.main.pump
    called = f"насос {literal(pump.name)}" if pump.is_departments else "насос"
    duty = [system.static, system.flow, *([] if system.sections else [system.head]), system.density, system.viscosity]
    points = "; ".join(f"{point.flow.amount} / {point.head.amount}" for point in result.catalogue)
    return [
        "; ".join(map(str, duty)),
        *("; ".join(map(str, section.sizes)) for section in system.sections),
        f"{called} при {symbols.SPEED.given(pump.speed)}: {points}",
    ]


def lines(result: Analysis) -> list[str]:
    values = quantities(result.system, result.main)
    written = [f"Выбран насос {literal(result.main.pump.name)}"] if result.choice else []
    for title, keys in _LINES.items():
        if statements := [str(values[key]) for key in keys if values[key]]:
            written.append(f"{title}: {'; '.join(statements)}")
    return written


def key_row(result: Analysis) -> dict[str, KeyCells]:
    system = result.system
    values = quantities(system, result.main)
    given: KeyCells = [(value.symbol, value) for value in (system.static, system.flow, system.head)]
    return {
        "Аналитический метод: задание": [*given, (Symbol("Насос"), result.main.pump.name)],
        "Аналитический метод: ответы": [(symbol, values[key]) for key, symbol in COMPARED.items()],
    }
