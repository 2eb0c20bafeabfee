"""The analytic method's result."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum, auto
from itertools import zip_longest
from typing import TYPE_CHECKING, Any, NamedTuple

from reportgen.hydraulics import formulas
from reportgen.notation import units
from reportgen.notation.markup import literal
from reportgen.notation.quantity import Quantity, Step, Symbol, shown
from reportgen.works import symbols as s
from reportgen.works.analytic.regimes import Regimes
from reportgen.works.analytic.system import System
from reportgen.works.analytic.task import Duty
from reportgen.works.base import KeyCells, Result

if TYPE_CHECKING:
    from reportgen.drawing.canvas import Figure

_COMPARED = {
    "Q_A": s.FLOW.at("A"),
    "H_A": s.HEAD.at("A"),
    "h_throttle": Symbol("h_др", units.METRE),
    "Q_bypass": s.FLOW.at("пер"),
    "n_x": s.SPEED.at("x"),
    "D_x": Symbol("D_x", units.MILLIMETRE),
    "N_A": s.POWER.at("A"),
    "N_throttle": s.POWER.at("др"),
    "N_bypass": s.POWER.at("пер"),
    "N_speed": s.POWER.at("об"),
}


class Choice(StrEnum):
    """How a pump was chosen from several."""

    BY_POWER = auto()
    BY_HEAD = auto()  # some η is unknown
    NEAREST = auto()  # none covers the duty


class Difference(NamedTuple):
    symbol: Symbol
    main: Quantity | None
    simple: Quantity | None
    percent: Quantity | None


def _quantities(system: System, found: Regimes) -> dict[str, Quantity | None]:
    operating, throttle, bypass, similar = found.operating, found.throttle, found.bypass, found.similar
    return {
        "H_req": system.head,
        "b": system.factor,
        **dict(zip(("a0", "a1", "a2"), found.model.terms, strict=True)),
        "Q_A": operating.point.flow if operating else None,
        "H_A": operating.point.head if operating else None,
        "h_throttle": throttle.loss if throttle else None,
        "zeta_throttle": throttle.zeta if throttle else None,
        "Q_bypass": bypass.spilled if bypass else None,
        "n_x": similar.speed if similar else None,
        "D_x": similar.diameter if similar else None,
        **{f"N_{method}": power for method, power in found.powers.items()},
    }


@dataclass(frozen=True, kw_only=True)
class Analysis(Result):
    """`main` is the chosen pump by its three-term model, and `simple` by its two-term one."""

    task: Duty
    system: System
    candidates: tuple[Regimes, ...]
    choice: Choice | None
    main: Regimes
    simple: Regimes

    @property
    def template(self) -> str:
        return "analytic/report.html"

    @property
    def answers(self) -> dict[str, float | None]:
        return {key: shown(value) for key, value in _quantities(self.system, self.main).items()}

    @property
    def catalogue(self) -> list[tuple[Quantity | int | None, ...]]:
        """For each point of the chosen pump: its number, Q, H and η, and the heads of both models."""
        pump = self.main.pump
        efficiencies = map(s.EFFICIENCY_PERCENT.given, pump.efficiencies)
        return [
            (
                number,
                s.FLOW.given(flow),
                s.HEAD.given(head),
                eta,
                *(s.HEAD(x.model.head(flow)) for x in (self.main, self.simple)),
            )
            for number, (flow, head, eta) in enumerate(zip_longest(pump.flows, pump.heads, efficiencies), 1)
        ]

    @property
    def differences(self) -> list[Difference]:
        mains, simples = _quantities(self.system, self.main), _quantities(self.system, self.simple)
        pairs = ((symbol, mains[key], simples[key]) for key, symbol in _COMPARED.items() if mains[key] or simples[key])
        return [
            Difference(
                symbol, a, b, s.PERCENT(formulas.percent_change(b.value, a.value)) if a and b and a.value else None
            )
            for symbol, a, b in pairs
        ]

    @property
    def ranking(self) -> list[tuple[str, Step]]:
        """The methods that give the duty, from the least shaft power."""
        powers = [(method, power) for method, power in self.main.powers.items() if power and method != "A"]
        return sorted(powers, key=lambda pair: pair[1].value)

    def details(self) -> dict[str, Any]:
        pipes = [
            {
                "v": p.velocity.shown,
                "Re": p.reynolds.shown,
                "zone": p.zone,
                "lambda": p.friction.shown,
                "hW": p.loss.shown,
            }
            for p in self.system.sections
        ]
        pumps = [
            {"name": each.pump.name, "H": each.head_at_duty.shown, "N_throttle": shown(each.powers["throttle"])}
            for each in self.candidates
        ]
        return {
            "input": self.task.inputs(),
            "answers_two_term": {key: shown(value) for key, value in _quantities(self.system, self.simple).items()},
            "pump": self.main.pump.name,
            "tables": {"pipes": pipes, "pumps": pumps},
        }

    def summary(self) -> list[str]:
        found = _quantities(self.system, self.main)
        parts = {
            "Потребный напор": ("H_req",),
            "Рабочая точка": ("Q_A", "H_A", "N_A"),
            "Дроссель": ("h_throttle", "zeta_throttle", "N_throttle"),
            "Перепуск": ("Q_bypass", "N_bypass"),
            "Обороты": ("n_x", "N_speed"),
            "Обточка": ("D_x",),
        }
        texts = {title: "; ".join(str(found[key]) for key in keys if found[key]) for title, keys in parts.items()}
        chosen = [f"Выбран насос {literal(self.main.pump.name)}"] if self.choice else []
        return chosen + [f"{title}: {text}" for title, text in texts.items() if text]

    def key_row(self) -> Mapping[str, KeyCells]:
        found, system = _quantities(self.system, self.main), self.system
        given: KeyCells = [(value.symbol, value) for value in (system.static, system.flow, system.head)]
        return {
            "Аналитический метод: задание": [*given, (Symbol("Насос"), self.main.pump.name)],
            "Аналитический метод: ответы": [(symbol, found[key]) for key, symbol in _COMPARED.items()],
        }

    def figures(self) -> Mapping[str, "Figure"]:
        from reportgen.works.analytic.figures import figures

        return figures(self)
