"""A simulated student who draws, written from the guide alone: no code here is the product's.

Each has habits of their own: which flows to take, how to join points, where to add the branches, what to round,
and a shaky hand. Many of these are drawn at random, so that no drawing is quite one that the checker tries.
"""

import math
import random
from dataclasses import dataclass

import numpy as np
from samples import MACHINES
from scipy.interpolate import CubicHermiteSpline

JOINS = "segments", "smooth", "trend"
ASKED = ["H_p", *(f"{name}_{point}" for point in ("A", "A1", "A2", "A3") for name in ("Q", "H", "eta", "N")), "n_x"]
CODED_SLIPS = """
    no_piezometric_head no_geometric_head pressure_not_converted pressures_swapped flow_not_converted
    diameter_not_converted radius_for_diameter exponent_dropped blasius shifrinson roughness_not_converted
    powers_swapped no_bends branches_in_series one_branch_only wrong_pump eta_in_percent eta_omitted watts_for_kw
    g_omitted_in_power eta_of_A_reused change_reversed m_is_the_remainder A1_on_pipeline valve_added A3_on_pump
    speed_ratio_inverted speed_root_misplaced point_A_for_B
""".split()  # noqa: SIM905
UNCODED_SLIPS = """
    guessed_A misread_value wrong_length wrong_viscosity wrong_coefficient wrong_lift wrong_m times_eta power_factor
    valve_from_zero
""".split()  # noqa: SIM905
MISREAD = "Q_A", "H_A", "eta_A", "N_A", "H_A1", "eta_A1", "Q_A2", "H_A2", "N_A2", "H_A3", "eta_A3", "n_x"
PENCIL = 0.004  # the standard deviation of a reading, as a share of it, before it is rounded


@dataclass(frozen=True)
class Habits:
    flows: str
    join: str
    reach: float  # of equal steps, in lengths of the pump's table
    levels: int  # at how many losses the branches are added; 0 for all along the curves
    height: float  # of the highest such loss, in the pump's highest heads
    redraws: bool
    rounds_lambda: bool
    bends: tuple
    viscosity: float
    shaft: bool
    seed: int | None  # None leaves nothing to chance: a steady hand, and slips of a fixed size

    @classmethod
    def drawn_by(cls, chance):
        return cls(
            flows=chance.choice(["pump", "equal", "suited"]),
            join=chance.choice(JOINS),
            reach=chance.choice([1, 1, chance.uniform(0.95, 1.25)]),
            levels=chance.choice([0, 0, 5, 6, 8]),
            height=chance.uniform(0.7, 1.4),
            redraws=chance.random() < 0.5,
            rounds_lambda=chance.random() < 0.6,
            bends=chance.choice([(2, 2, 2)] * 4 + [(0, 1, 1), (2, 0, 0)]),
            viscosity=chance.choice([1.01e-6, 1.01e-6, 1.004e-6, 1e-6]),
            shaft=chance.random() < 0.05,
            seed=chance.getrandbits(32),
        )


NEAT = Habits("suited", "smooth", 1, 0, 1, False, True, (2, 2, 2), 1.01e-6, False, seed=None)


def figures(value, count=3):
    return float(f"{value:.{count}g}")


def curve(xs, ys, join, reach):
    """Many points of the line through a few, drawn on to `reach`."""
    xs, ys = np.array(xs, float), np.array(ys, float)
    if join == "trend":
        grid = np.linspace(0, 1, 400) ** 2 * reach
        return grid, np.polyval(np.polyfit(xs, ys, 2), grid)
    if join == "smooth":
        points, knots = np.column_stack([xs, ys]), np.arange(len(xs))
        xs, ys = CubicHermiteSpline(knots, points, np.gradient(points, axis=0))(np.linspace(0, knots[-1], 200)).T
    if reach > xs[-1]:
        xs, ys = np.append(xs, reach), np.append(ys, ys[-1] + (ys[-1] - ys[-2]) / (xs[-1] - xs[-2]) * (reach - xs[-1]))
    return xs, ys


def at(line, x):
    return np.interp(x, *line)


def flow_at(line, loss):
    xs, ys = line
    return np.interp(loss, np.minimum.accumulate(ys[::-1])[::-1], xs)


def last_crossing(flows, gaps):
    (falls,) = np.nonzero((gaps[:-1] > 0) & (gaps[1:] <= 0))
    if not len(falls):
        return None
    i = falls[-1]
    return flows[i] + (flows[i + 1] - flows[i]) * gaps[i] / (gaps[i] - gaps[i + 1])


class Student:
    """`answers` are all that could be found for a variant's `input`, with one slip or none."""

    def __init__(self, variant, habits, slip=None):
        self.v, self.habits, self.slip, self.answers = dict(variant), habits, slip, {}
        others = [number for number in range(1, 8) if abs(number - variant["pump"]) == 1]
        self.misread, self.branch, self.error, self.gross, other = "eta_A", 2, 1.2, 1.5, others[0]
        if habits.seed is not None:
            chance = random.Random(habits.seed)
            self.misread, self.branch = chance.choice(MISREAD), chance.choice([2, 3])
            self.error = 1 + chance.choice([-1, 1]) * chance.uniform(0.1, 0.3)
            self.gross, other = chance.choice([0.1, 0.5, 0.6, 1.5, 2, 10]), chance.choice(others)
        machine = MACHINES[(other if slip == "wrong_pump" else variant["pump"]) - 1]
        self.pump, self.valve = machine["pump"], machine["valve"]
        self.reach = 1.3 * self.pump["Q"][-1]
        self.grid = np.linspace(0, self.reach, 600)
        self.head, self.eta = (curve(self.pump["Q"], self.pump[key], habits.join, self.reach) for key in ("H", "eta"))
        if slip == "wrong_length":
            self.v[f"l{self.branch}"] *= self.gross
        self.static_head()
        self.draw_pipeline()
        if self.operating_point():
            self.throttle()
            self.overflow()
            self.speed()

    def made(self, slip, then, otherwise):
        return then if self.slip == slip else otherwise

    def put(self, key, value, count=3):
        self.answers[key] = figures(value * self.misreading(key), count)

    def misreading(self, key):
        return self.error if (self.slip, key) == ("misread_value", self.misread) else 1

    def reading(self, key, value):
        step = {"Q": 0.1, "H": 0.5, "e": 0.01}[key[0]]
        shake = 1 if self.habits.seed is None else random.Random(f"{self.habits.seed}{key}").gauss(1, PENCIL)
        return round(max(1, round(value * shake * self.misreading(key) / step)) * step, 2)

    def read(self, key, value):
        self.answers[key] = self.reading(key, value)

    def static_head(self):
        pascals = (self.v["P2"] - self.v["P1"]) * self.made("pressure_not_converted", 1, 1000)
        self.put("H_p", pascals * self.made("pressures_swapped", -1, 1) / (998 * 9.81), 4)
        lift = self.made("no_geometric_head", 0, self.v["Hg"]) * self.made("wrong_lift", max(self.gross, 0.5), 1)
        self.put("H_st", lift + self.made("no_piezometric_head", 0, self.answers["H_p"]), 4)

    def row(self, section, flow):
        q = flow / self.made("flow_not_converted", 1, 1000)
        millimetres = self.v[f"d{section}"] / self.made("radius_for_diameter", 2, 1)
        d = millimetres / self.made("diameter_not_converted", 1, 1000)
        reynolds = 4 * q / (math.pi * self.habits.viscosity * self.made("wrong_viscosity", 100, 1) * d)
        rough = self.v["delta"] / millimetres * self.made("roughness_not_converted", 1000, 1)
        friction = 0.11 * (rough + self.made("shifrinson", 0, 68 / reynolds)) ** self.made("exponent_dropped", 1, 0.25)
        friction = self.made("blasius", 0.3164 / reynolds**0.25, friction)
        friction = round(friction, 3) if self.habits.rounds_lambda and friction > 0.01 else figures(friction)
        zeta = self.made("no_bends", 0, 0.33 * self.habits.bends[section - 1])
        fifth, fourth = self.made("powers_swapped", (d**4, d**5), (d**5, d**4))
        coefficient = 0.0827 * self.made("wrong_coefficient", self.gross, 1)
        loss = coefficient * (friction * self.v[f"l{section}"] / fifth + zeta / fourth) * q**2
        return {"Q": flow, "Re": figures(reynolds, 5), "lambda": friction, "hW": figures(loss)}

    def flows(self, section):
        top = self.pump["Q"][-1]
        if self.habits.flows == "pump":
            return self.pump["Q"][1:]
        if self.habits.flows == "suited" and section > 1:
            top *= min(1, math.sqrt(self.habits.height * max(self.pump["H"]) / self.row(section, top)["hW"]))
        step = max(figures(top * self.habits.reach / 5, 2), 0.01)
        return [round(step * count, 4) for count in range(1, 6)]

    def draw_pipeline(self):
        habits, self.lines = self.habits, {}
        for section in (1, 2, 3):
            rows = self.answers[f"table{section}"] = [self.row(section, flow) for flow in self.flows(section)]
            flows, losses = ([0, *(row[key] for row in rows)] for key in ("Q", "hW"))
            self.lines[section] = curve(flows, losses, habits.join, self.reach)
        drawn_to = min(self.lines[section][1][-1] for section in (2, 3))
        top = min(habits.height * max(self.pump["H"]), drawn_to)
        levels = np.linspace(0, top, habits.levels + 1) if habits.levels else np.linspace(0, 1, 900) ** 2 * drawn_to
        both = flow_at(self.lines[2], levels) + flow_at(self.lines[3], levels), levels
        if habits.levels and np.all(np.diff(both[0]) > 0):
            both = curve([0, *both[0][1:]], levels, habits.join, self.reach)
        losses = at(both, self.grid)
        losses = self.made("branches_in_series", at(self.lines[2], self.grid) + at(self.lines[3], self.grid), losses)
        losses = self.made("one_branch_only", at(self.lines[self.branch], self.grid), losses)
        total = self.grid, losses + at(self.lines[1], self.grid)
        if habits.redraws:
            flows = [0, *(flow for flow in self.flows(1) if flow <= self.reach)]
            total = curve(flows, at(total, flows), habits.join, self.reach)
        self.needed = total[0], total[1] + self.answers["H_st"]

    def power(self, point, flow):
        a = self.answers
        if self.slip == "eta_of_A_reused" and point != "A":
            a[f"eta_{point}"] = a["eta_A"]
        else:
            self.read(f"eta_{point}", at(self.eta, flow) / 100)
        eta = a[f"eta_{point}"]
        divisor = {"eta_in_percent": 100 * eta, "eta_omitted": 1, "times_eta": 1 / eta}.get(self.slip, eta)
        factor = {"watts_for_kw": 1000, "g_omitted_in_power": 1 / 9.81, "power_factor": self.gross}.get(self.slip, 1)
        through = flow if point == "A2" and self.habits.shaft else a[f"Q_{point}"]
        self.put(f"N_{point}", factor * through * a[f"H_{point}"] * 998 * 9.81 / (1e6 * divisor))

    def operating_point(self):
        a = self.answers
        flow = last_crossing(self.grid, at(self.head, self.grid) - at(self.needed, self.grid))
        if flow is None or flow < 0.25:  # such a student can draw no further
            return False
        if self.slip == "guessed_A":
            flow = min(flow * self.error, self.reach)
            self.needed = self.grid, a["H_st"] + (at(self.head, flow) - a["H_st"]) * (self.grid / flow) ** 2
        self.read("Q_A", flow)
        self.read("H_A", at(self.head, flow))
        self.power("A", a["Q_A"])
        if self.slip not in ("branches_in_series", "one_branch_only", "guessed_A"):
            for section in (2, 3):
                loss = at(self.head, flow) - a["H_st"] - at(self.lines[1], flow)
                self.read(f"Q_{section}", flow_at(self.lines[section], loss))
        m = self.v["m"] * self.made("change_reversed", -1, 1) + self.made("wrong_m", -10, 0)
        self.new_flow = a["Q_A"] * self.made("m_is_the_remainder", abs(m) / 100, 1 + m / 100)
        return True

    def throttle(self):
        a = self.answers
        self.put("Q_A1", self.new_flow)
        self.read("H_A1", at(self.made("A1_on_pipeline", self.needed, self.head), self.new_flow))
        self.power("A1", self.new_flow)
        self.put("h_throttle", a["H_A1"] - self.reading("H_A3", at(self.needed, self.new_flow)))

    def spill(self, head):
        opening = self.made("valve_from_zero", 0, self.valve["H"][0])
        return np.maximum(0, self.valve["Q"][1] * (head - opening) / (self.valve["H"][1] - opening))

    def overflow(self):
        heads = at(self.head, self.grid)
        net = self.grid + self.made("valve_added", 1, -1) * self.spill(heads)
        whole = last_crossing(self.grid, heads - at(self.needed, net))
        if whole and 0.2 < (flow := np.interp(whole, self.grid, net)) < self.reach:
            self.read("Q_A2", flow)
            self.read("H_A2", at(self.head, whole))
            self.power("A2", whole if self.habits.shaft else self.answers["Q_A2"])
            self.read("Q_valve", self.spill(at(self.head, whole)))

    def speed(self):
        a = self.answers
        self.put("Q_A3", self.new_flow)
        self.read("H_A3", at(self.made("A3_on_pump", self.head, self.needed), self.new_flow))
        self.power("A3", self.new_flow)
        self.put("C", a["H_A3"] / a["Q_A3"] ** 2)
        if not (similar := last_crossing(self.grid, at(self.head, self.grid) - a["C"] * self.grid**2)):
            return
        self.read("Q_B", similar)
        self.read("H_B", at(self.head, similar))
        if self.slip == "point_A_for_B":
            a["Q_B"], a["H_B"] = a["Q_A"], a["H_A"]
        ratio = self.made("speed_root_misplaced", a["H_A3"] / a["H_B"], a["Q_A3"] / a["Q_B"])
        self.put("n_x", 1250 * ratio ** self.made("speed_ratio_inverted", -1, 1), 4)

    def paper(self, with_tables):
        return {key: value for key, value in self.answers.items() if with_tables or key in ASKED}
