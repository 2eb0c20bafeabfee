"""Installations for the tests, as the plain data of their files: lengths in m, bores in mm, flows in l/s."""

import copy
import math
import random
from contextlib import suppress
from functools import cache
from itertools import count

import yaml
from samples import task_from

import reportgen

BORES = 15, 20, 25, 32, 40, 50, 65, 80, 100, 125, 150, 200, 250, 300
PIPE = {"l": 200, "d": 80, "delta": 0.2}
SIMPLE = {"pump": 2, "delivery": [PIPE], "tank": {"z": 15}}
_LEAST_HEAD = 12


def text_of(layout):
    """None leaves a key out."""
    stated = {key: value for key, value in layout.items() if value is not None}
    return "kind: system\n" + yaml.safe_dump(stated, allow_unicode=True, sort_keys=False)


def installation(layout=SIMPLE, **changes):
    return reportgen.solve(task_from(text_of(layout | changes)))


def kilopascals(tank):
    return float(tank.get("P", "0 кПа").split()[0])


def sections_in(items):
    """Every pipe and lumped loss of a line."""
    for item in items:
        branches = item.get("parallel") or [branch["pipes"] for branch in item.get("fork", ())]
        yield from (section for branch in branches for section in sections_in(branch)) if branches else [item]


class _Maker:
    """Sizes each pipe for the flow that it should roughly carry, as a designer would."""

    def __init__(self, seed):
        self.dice, self.names = random.Random(seed), map(str, count(1))

    def pipe(self, flow, longest=150):
        dice = self.dice
        wanted = 1000 * math.sqrt(4 * flow / 1000 / math.pi / dice.uniform(0.6, 1.8))
        pipe = {"name": next(self.names), "l": dice.randint(3, longest), "d": min(BORES, key=lambda d: abs(d - wanted))}
        pipe |= {"lambda": dice.choice([0.02, 0.025, 0.03])} if dice.random() < 0.2 else {}
        pipe |= {} if "lambda" in pipe else {"delta": dice.choice([0, 0.01, 0.05, 0.2, 0.5])}
        fittings = {"поворот": {"count": dice.randint(1, 4), "zeta": 0.25}}
        extras = {"zeta": dice.randint(1, 9), "l_eq": dice.randint(2, 30), "local": "10 %", "fittings": fittings}
        return pipe | {key: value for key, value in extras.items() if dice.random() < 0.25}

    def item(self, flow, depth):
        chance = self.dice.random()
        if depth and chance < 0.35:
            branches = self.dice.choice([2, 2, 3])
            return {"parallel": [self.line(flow / branches, depth - 1) for _ in range(branches)]}
        if chance > 0.9:
            return {"name": f"ф{next(self.names)}", "h": self.dice.randint(1, 3), "at": round(flow, 1) + 0.1}
        return self.pipe(flow)

    def line(self, flow, depth):
        return [self.item(flow, depth) for _ in range(self.dice.choice([1, 1, 2]))]

    def to_the_end(self, flow, depth):
        pipes = self.line(flow, depth)
        if depth and self.dice.random() < 0.4:
            branches = self.dice.choice([2, 2, 3])
            return {"pipes": [*pipes, {"fork": [self.to_the_end(flow / branches, depth - 1) for _ in range(branches)]}]}
        tank = {"z": self.dice.randint(0, 28), "P": f"{self.dice.choice([0, 0, 40, 90])} кПа"}
        return {"pipes": pipes, "tank": tank}

    def pump(self, flow, head):
        flow, head = flow * self.dice.uniform(0.8, 1.2), head * self.dice.uniform(0.8, 1.2)
        return {
            "Q": [round(flow * share, 2) for share in (0, 0.5, 1, 1.5, 2)],
            "H": [round(head * share, 1) for share in (1.25, 1.18, 1, 0.68, 0.2)],
            "eta": [0, 55, 72, 62, 25],
            "n": 2900,
        }

    def mover(self, flow):
        several = self.dice.choice([2, 2, 3, 4])
        rows = [{"series": [self.pump(flow / 2, 20), self.pump(flow / 2, 20)]}, self.pump(flow / 2, 40)]
        return self.dice.choice(
            [
                {"Q": flow, "eta": 0.7},
                {"pump": self.pump(flow, 40)},
                {"pump": self.pump(flow, 40)},
                {"pump": {"parallel": [self.pump(flow / several, 40) for _ in range(several)]}},
                {"pump": {"series": [self.pump(flow, 40 / several) for _ in range(several)]}},
                {"pump": {"parallel": rows}},
            ]
        )

    def layout(self, depth):
        flow = self.dice.choice([4, 8, 15, 30, 60])
        suction = [self.pipe(2 * flow, longest=15)] if self.dice.random() < 0.6 else []
        end = self.to_the_end(flow, depth)
        supply = {"z": self.dice.randint(-3, 2), "P": f"{self.dice.choice([0, 0, -20, 30])} кПа"}
        layout = {"liquid": {"rho": 998, "nu": 1e-6, "Pv": "2,3 кПа"}, "supply": supply, "suction": suction}
        return layout | {"delivery": end.pop("pipes")} | end | self.mover(flow)


def random_layout(seed, depth=4):
    """Up to 30 sections, nested at most `depth` deep."""
    maker = _Maker(seed)
    while True:
        layout = maker.layout(maker.dice.randint(1, depth))
        if len(list(sections_in(layout["suction"] + layout["delivery"]))) <= 30:
            return layout


def with_check_valves(layout, seed):
    """The layout with a check valve in about a third of its pipes, and its tanks further apart in level."""
    dice, layout = random.Random(seed), copy.deepcopy(layout)
    for section in sections_in(layout["delivery"]):
        if "l" in section and dice.random() < 0.35:
            section["fittings"] = {"обратный клапан": {"count": 1, "zeta": 2}}
    for tank in _tanks_in(layout["delivery"]):
        tank["z"] += dice.choice([0, 15])
    return layout


def _tanks_in(items):
    for branch in (branch for item in items for branch in item.get("fork", ())):
        yield from [branch["tank"]] if "tank" in branch else _tanks_in(branch["pipes"])


def _with_no_pump(layout, dice):
    kept = {key: value for key, value in layout.items() if key not in ("pump", "Q", "eta")}
    return kept | {"suction": [], "supply": {"z": dice.randint(35, 60), "P": f"{dice.choice([0, 80])} кПа"}}


def _pumps_in(pump):
    members = pump.get("parallel") or pump.get("series")
    return [each for member in members for each in _pumps_in(member)] if members else [pump]


def _at_other_speeds(layout, dice):
    for pump in _pumps_in(layout["pump"]) if "pump" in layout else ():
        pump["speed"] = f"{dice.choice([85, 92, 104, 115])} %"
    return layout if "pump" in layout else None


def _with_closed_pipes(layout, dice):
    closed = [each for each in sections_in(layout["delivery"]) if "l" in each and dice.random() < 0.2]
    for pipe in closed:
        pipe["closed"] = True
    return layout if closed else None


WAYS = {"no pump": _with_no_pump, "other speeds": _at_other_speeds, "closed pipes": _with_closed_pipes}


@cache
def varied_layout(way, seed):
    """A random layout that was changed in one of the `WAYS`, and has a solution."""
    attempts = count()
    while True:
        attempt = f"{way}/{seed}/{next(attempts)}"
        if layout := WAYS[way](random_layout(attempt), random.Random(attempt)):
            with suppress(reportgen.ReportError):
                installation(layout)
                return layout


@cache
def layout_with_a_shut_valve(seed):
    attempts = count()
    while True:
        attempt = next(attempts)
        layout = with_check_valves(random_layout(f"{seed}/{attempt}"), attempt)
        with suppress(reportgen.NoSolutionError):
            if "valve_shut" in (notice.code for notice in installation(layout).warnings):
                return layout


@cache
def working_layout(seed):
    """One that has an operating point, with some of its pumps' tables to spare."""
    attempts = count()
    while True:
        layout = random_layout(f"{seed}/{next(attempts)}")
        with suppress(reportgen.NoSolutionError):
            if installation(layout).answers["H_A"] > _LEAST_HEAD:
                return layout
