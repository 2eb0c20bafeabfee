"""Any installation solved by EPANET 2.2. Run this file for the figure in docs/validation.md."""

import math
import tempfile
import warnings
from contextlib import chdir
from functools import partial
from itertools import count
from unittest.mock import patch

import numpy as np
import wntr
from epanet import EPANET_VISCOSITY
from fluids.friction import Swamee_Jain_1976
from layouts import WAYS, installation, kilopascals, layout_with_a_shut_valve, varied_layout, working_layout
from scipy.interpolate import PchipInterpolator

from reportgen.hydraulics.pipes import Pipe

_DATUM = 200  # keeps every pressure positive
# EPANET's g is 32.2 ft/s², and in local losses it rounds 8/(π²·g) to 0.02517. Lengths and ζ make up for both.
_LONGER, _MORE_LOCAL = 32.2 * 0.3048 / 9.81, 8 / (math.pi**2 * 0.02517) * 0.3048 / 9.81
# It also rounds a cubic foot to 28.317 l, so its litre is a little small. That shows in a nearly still branch.
_LITRE = 1000 * 0.3048**3 / 28.317
_NO_LENGTH = 1e-8


class _Network:
    def __init__(self, layout):
        self.model, self.layout = wntr.network.WaterNetworkModel(), layout
        self.nodes, self.links, self.pumps = (f"n{number}" for number in count()), {}, []
        options = self.model.options.hydraulic
        with warnings.catch_warnings(action="ignore"):  # that roughness is not converted, before any is set
            options.headloss = "D-W"
        options.inpfile_units, options.accuracy, options.flowchange = "LPS", 1e-7, 1e-4
        options.viscosity = layout["liquid"]["nu"] / EPANET_VISCOSITY

    def junction(self, demand=0):
        self.model.add_junction(name := next(self.nodes), demand)
        return name

    def tank(self, tank):
        head = tank["z"] + 1000 * kilopascals(tank) / (self.layout["liquid"]["rho"] * 9.81)
        self.model.add_reservoir(name := next(self.nodes), base_head=_DATUM + head)
        return name

    def section(self, item, start, end):
        """A given λ and a lumped loss are local losses of a pipe with no length."""
        if "h" in item:
            bore = 0.1
            length, zeta = 0, 2 * 9.81 * item["h"] / (item["at"] / 1000 / (math.pi * bore**2 / 4)) ** 2
        else:
            bore, length = item["d"] / 1000, item["l"] * (1.1 if "local" in item else 1) + item.get("l_eq", 0)
            zeta = item.get("zeta", 0) + sum(each["count"] * each["zeta"] for each in item.get("fittings", {}).values())
        if "lambda" in item:
            length, zeta = 0, zeta + item["lambda"] * length / bore
        self.links[item["name"]] = link = f"p{len(self.links)}"
        roughness = max(item.get("delta", 0), 1e-7) / 1000
        sizes = max(_LONGER * length, _NO_LENGTH), bore, roughness, _MORE_LOCAL * zeta
        status, has_valve = "CLOSED" if item.get("closed") else "OPEN", "обратный клапан" in item.get("fittings", ())
        self.model.add_pipe(link, start, end, *sizes, initial_status=status, check_valve=has_valve)

    def line(self, items, start, end):
        for item in items:
            if "fork" in item:
                for branch in item["fork"]:
                    self.line(branch["pipes"], start, self.tank(branch["tank"]) if "tank" in branch else None)
                return
            after = end if item is items[-1] else self.junction()
            for branch in item.get("parallel", ()):
                self.line(branch, start, after)
            if "parallel" not in item:
                self.section(item, start, after)
            start = after

    def pump(self, pump, start, end):
        for member in pump.get("parallel", ()):
            self.pump(member, start, end)
        for member in pump.get("series", ()):
            after = end if member is pump["series"][-1] else self.junction()
            self.pump(member, start, after)
            start = after
        if "Q" in pump:  # EPANET joins points by chords, so it gets many
            grid, name = np.linspace(0, pump["Q"][-1], 2000), f"pump{len(self.pumps)}"
            heads = PchipInterpolator(pump["Q"], pump["H"])(grid)
            self.model.add_curve(name, "HEAD", list(zip(grid / 1000 / _LITRE, heads, strict=True)))
            self.model.add_pump(name, start, end, "HEAD", name, speed=float(pump.get("speed", "100 %")[:-1]) / 100)
            self.pumps.append(name)


def by_epanet(layout):
    """The flow in each section and pump, and the pumps' head. A given flow is drawn off and put in again."""
    network, drawn = _Network(layout), layout.get("Q", 0) / 1000 / _LITRE
    inlet = supply = network.tank(layout["supply"])
    if layout["suction"]:
        network.line(layout["suction"], supply, inlet := network.junction(drawn))
    outlet = network.junction(-drawn)
    if not drawn and "pump" not in layout:
        network.model.add_pipe("no_loss", inlet, outlet, 1e-3, 1, 1e-10)
    network.line(layout["delivery"], outlet, network.tank(layout["tank"]) if "tank" in layout else None)
    network.pump(layout.get("pump", {}), inlet, outlet)
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        results = wntr.sim.EpanetSimulator(network.model).run_sim("net", convergence_error=True)
    flows, heads = 1000 * _LITRE * results.link["flowrate"].iloc[0], results.node["head"].iloc[0]
    found = {name: flows[link] for name, link in network.links.items()} | {name: flows[name] for name in network.pumps}
    return found | {"H_A": heads[outlet] - heads[inlet]}


def _epanets_friction(pipe, flow):
    """64/Re up to Re = 2000, Swamee and Jain's from 4000, and the manual's cubic between them."""
    if pipe.given_friction is not None:
        return pipe.given_friction
    reynolds, relative = pipe.reynolds(flow), pipe.roughness / pipe.diameter
    if not 2000 < reynolds < 4000:
        return 64 / reynolds if reynolds <= 2000 else Swamee_Jain_1976(reynolds, relative)
    y2 = relative / 3.7 + 5.74 / 4000**0.9
    y3 = -2 * math.log10(y2)
    fa, r = y3**-2, reynolds / 2000
    fb = fa * (2 - 0.00514215 / (y2 * y3))
    terms = 7 * fa - fb, 0.128 - 17 * fa + 2.5 * fb, -0.128 + 13 * fa - 2 * fb, 0.032 - 3 * fa + 0.5 * fb
    return sum(term * r**power for power, term in enumerate(terms))


def with_epanets_friction(layout):
    """The same values by our solver, with EPANET's friction factor, which has no jumps."""
    with patch.object(Pipe, "friction", _epanets_friction), patch.object(Pipe, "limit_flows", ()):
        result = installation(layout)
        data, head = result.to_json(), result.result.pipework.state.head
    pumps = {f"pump{number}": pump["Q"] for number, pump in enumerate(data["pumps"]) if "pump" in layout}
    return {name: pipe["Q"] for name, pipe in data["pipes"].items()} | pumps | {"H_A": head}


if __name__ == "__main__":
    makers = {"plain": working_layout, "shut valves": layout_with_a_shut_valve}
    for name, make in (makers | {way: partial(varied_layout, way) for way in WAYS}).items():
        number = 100 if name == "plain" else 50
        pairs = [(with_epanets_friction(layout), by_epanet(layout)) for layout in map(make, range(number))]
        values = [(ours[key], value) for ours, theirs in pairs for key, value in theirs.items()]
        share = max(abs(ours / theirs - 1) for ours, theirs in values if abs(theirs) >= 0.01)
        gap = max((abs(ours - theirs) for ours, theirs in values if abs(theirs) < 0.01), default=0)
        print(f"{name}: {len(values)} values agree to {100 * share:.3f} %; those below 0.01, to {gap:.1g} l/s")
