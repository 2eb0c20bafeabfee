"""A simulated student, who shares no code with the product: cubic splines for a French curve, and three figures."""

import math

from samples import MACHINES
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq


def three(value):
    return float(f"{value:.3g}")


def crossing(gap, top):
    """The last zero of a function up to `top`, or None."""
    grid = [top * step / 200 for step in range(200, 0, -1)] + [top * 1e-7]
    pairs = zip(grid[1:], grid, strict=False)
    return next((brentq(gap, low, high) for low, high in pairs if gap(low) > 0 >= gap(high)), None)


def hand_calculation(v, slip=None, bends=(2, 2, 2), nu=1.01e-6, misread=None, rounded=three):
    """The answers for a variant's `input`, each from the rounded ones before it. `misread` scales some."""
    table, valve = MACHINES[v["pump"] - 1]["pump"], MACHINES[v["pump"] - 1]["valve"]
    pump, eta = CubicSpline(table["Q"], table["H"]), CubicSpline(table["Q"], table["eta"])
    top, a = table["Q"][-1] * 1.1, {}

    def put(key, value):
        a[key] = rounded(float(value) * (misread or {}).get(key, 1))

    def row(section, flow):
        q = flow if slip == "flow_not_converted" else flow / 1000
        d = v[f"d{section}"] / (1 if slip == "diameter_not_converted" else 1000)
        reynolds = 4 * q / (math.pi * nu * d)
        friction = 0.11 * (v["delta"] / v[f"d{section}"] + 68 / reynolds) ** 0.25
        loss = 0.0827 * (friction * v[f"l{section}"] / d**5 + 0.33 * bends[section - 1] / d**4) * q**2
        return {"Q": flow, "Re": reynolds, "lambda": friction, "hW": loss * (misread or {}).get(f"table{section}", 1)}

    def second(flow):
        return flow * brentq(lambda x: row(2, flow * x)["hW"] - row(3, flow * (1 - x))["hW"], 1e-6, 1 - 1e-6)

    def needed(flow):
        if slip == "branches_in_series":
            return a["H_st"] + sum(row(section, flow)["hW"] for section in (1, 2, 3))
        return a["H_st"] + row(1, flow)["hW"] + row(2, second(flow))["hW"]

    def point(name, flow, head):
        put(f"Q_{name}", flow)
        put(f"H_{name}", head(a[f"Q_{name}"]))
        put(f"eta_{name}", eta(a[f"Q_{name}"]))
        share = a[f"eta_{name}"] / (1 if slip == "eta_in_percent" else 100)
        put(f"N_{name}", a[f"Q_{name}"] * a[f"H_{name}"] * 998 * 9.81 / (1e6 * share))

    def spill(head):
        return max(0, valve["Q"][1] * (head - valve["H"][0]) / (valve["H"][1] - valve["H"][0]))

    for section in (1, 2, 3):
        rows = (row(section, table["Q"][-1] * step / 5) for step in range(1, 6))
        a[f"table{section}"] = [{key: x if key == "Q" else rounded(x) for key, x in cells.items()} for cells in rows]
    put("H_p", (v["P2"] - v["P1"]) * 1000 / (998 * 9.81))
    put("H_st", v["Hg"] + (0 if slip == "no_piezometric_head" else a["H_p"]))
    flow = crossing(lambda q: pump(q) - needed(q), top)
    if flow is None or flow < 0.1:  # such a student can draw no further
        return a
    point("A", flow, pump)
    if slip != "branches_in_series":
        put("Q_2", second(a["Q_A"]))
        put("Q_3", a["Q_A"] - a["Q_2"])
    point("A1", a["Q_A"] * (1 + v["m"] / 100), pump)
    put("h_throttle", a["H_A1"] - needed(a["Q_A1"]))
    whole = crossing(lambda q: pump(q) - needed(max(q - spill(pump(q)), 1e-6)), top)
    if whole and whole - spill(pump(whole)) > 0.1 * flow:
        point("A2", whole - spill(pump(whole)), needed)
        put("Q_valve", spill(a["H_A2"]))
    point("A3", a["Q_A1"], needed)
    put("C", a["H_A3"] / a["Q_A3"] ** 2)
    if similar := a["Q_A"] if slip == "point_A_for_B" else crossing(lambda q: pump(q) - a["C"] * q**2, top):
        put("Q_B", similar)
        put("H_B", pump(a["Q_B"]))
        put("n_x", 1250 * (a["Q_A3"] / a["Q_B"]) ** (-1 if slip == "speed_ratio_inverted" else 1))
    return a
