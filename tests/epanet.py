"""A variant solved by EPANET 2.2, through wntr. Run this file for the figures in docs/validation.md."""

import math
import tempfile
import warnings
from pathlib import Path
from unittest.mock import patch

import numpy as np
import wntr
from fluids.friction import Swamee_Jain_1976
from samples import MACHINES, bundled
from scipy.interpolate import PchipInterpolator

import reportgen
from reportgen.works.coursework.task import GuidePipe

EPANET_VISCOSITY = 1.1e-5 * 0.3048**2  # the water that its relative viscosity of 1 stands for, m²/s


def network(v, with_valve):
    model, machine = wntr.network.WaterNetworkModel(), MACHINES[v["pump"] - 1]
    with warnings.catch_warnings(action="ignore"):  # that roughness is not converted, before any is set
        model.options.hydraulic.headloss = "D-W"
    model.options.hydraulic.inpfile_units, model.options.hydraulic.accuracy = "LPS", 1e-7
    model.options.hydraulic.viscosity = 1.01e-6 / EPANET_VISCOSITY
    model.add_reservoir("supply", base_head=100 + v["P1"] * 1000 / (998 * 9.81))
    model.add_reservoir("receiver", base_head=100 + v["Hg"] + v["P2"] * 1000 / (998 * 9.81))
    model.add_junction("inlet")
    model.add_junction("outlet")
    for number, ends in enumerate([("supply", "inlet"), ("outlet", "receiver"), ("outlet", "receiver")], 1):
        model.add_pipe(str(number), *ends, v[f"l{number}"], v[f"d{number}"] / 1000, v["delta"] / 1000, 0.66)
    # EPANET refuses a hump and joins points by chords, so it gets many points of the falling part.
    flows, heads = machine["pump"]["Q"], machine["pump"]["H"]
    grid = np.linspace(flows[np.argmax(heads)] + 0.01 * flows[-1], flows[-1], 120)
    model.add_curve("pump", "HEAD", list(zip(grid / 1000, PchipInterpolator(flows, heads)(grid), strict=True)))
    model.add_pump("pump", "inlet", "outlet", "HEAD", "pump")
    if with_valve:  # a general-purpose valve loses the head that its curve gives for its flow
        model.add_curve("valve", "HEADLOSS", [(q / 1000, h) for q, h in zip(*machine["valve"].values(), strict=True)])
        model.add_valve("valve", "outlet", "inlet", 0.1, "GPV", 0, "valve")
    return model


def by_epanet(v):
    flows = []
    with tempfile.TemporaryDirectory() as folder:
        for with_valve in (False, True):
            results = wntr.sim.EpanetSimulator(network(v, with_valve)).run_sim(
                str(Path(folder, "net")), convergence_error=True
            )
            flows.append(1000 * results.link["flowrate"].iloc[0])
    plain, spilling = flows
    return {
        "Q_A": plain["1"],
        "Q_2": plain["2"],
        "Q_3": plain["3"],
        "Q_A2": spilling["1"],
        "Q_valve": spilling["valve"],
    }


def with_epanets_friction(number):
    """Our solver, with Swamee and Jain's friction factor in place of Altshul's."""

    def friction(pipe, flow):
        return Swamee_Jain_1976(
            max(4 * flow / (math.pi * pipe.viscosity * pipe.diameter), 100), pipe.roughness / pipe.diameter
        )

    with patch.object(GuidePipe, "friction", friction):
        return reportgen.solve(reportgen.load(number)).answers


if __name__ == "__main__":
    theirs = {number: by_epanet(bundled(number).to_json()["input"]) for number in range(1, 31)}
    same = {number: with_epanets_friction(number) for number in theirs}
    print("| Value | With the same friction law | As shipped, with Altshul's |\n|---|---|---|")
    for key in theirs[1]:
        pairs = ((same[n][key] / flows[key], bundled(n).answers[key] / flows[key]) for n, flows in theirs.items())
        print(
            f"| `{key}` |", *(f"{100 * max(abs(r - 1) for r in ratios):.3f} % |" for ratios in zip(*pairs, strict=True))
        )
