"""The installation's scheme: the pipes that were given, and the valves of the methods that apply."""

from reportgen.drawing import blocks
from reportgen.drawing.blocks import Block, Tank
from reportgen.drawing.installation import LARGE, SMALL, Scheme, fullest
from reportgen.drawing.sketch import Sketch
from reportgen.works.analytic.result import Analysis, System

_ONWARD = blocks.arrow(1)


def _pipes(system: System, with_sizes: bool, turned: bool) -> Block:
    if not system.sections:
        return blocks.on_a_pipe(_ONWARD, [system.flow.statement])
    pipes = [
        blocks.on_a_pipe(_ONWARD, [each.sizes[0].statement], [each.sizes[1].statement])
        if with_sizes
        else blocks.on_a_pipe(_ONWARD, [each.number], turned=turned)
        for each in system.sections
    ]
    return blocks.in_a_row(pipes, ticks=[True] * (len(pipes) - 1))


def _draft(result: Analysis, with_sizes: bool = False, turned: bool = False) -> Scheme:
    system, main = result.system, result.main
    legend = ["0 – питающий резервуар", "Н – насос"]
    row = [blocks.on_a_pipe(_ONWARD), blocks.on_a_pipe(blocks.PUMP, ["Н"])]
    if main.bypass:
        row[-1] = blocks.bypassed(row[-1], blocks.on_a_pipe(blocks.GATE_VALVE, ["Бп"]))
        legend.append("Бп – задвижка байпаса")
    if main.throttle:
        row.append(blocks.on_a_pipe(blocks.GATE_VALVE, ["Зд"]))
        legend.append("Зд – напорная задвижка")
    legend += ["Б – приёмный резервуар", *([] if with_sizes else ["над трубами стоят номера участков"])]
    network = blocks.in_a_row([*row, _pipes(system, with_sizes, turned), blocks.outlet(Tank("Б", system.static.value))])
    return Scheme(Tank("0", 0), network, SMALL if turned else LARGE, "; ".join(legend), lift=system.static.statement)


def scheme(result: Analysis) -> Sketch:
    return fullest([_draft(result, with_sizes=True), _draft(result), _draft(result, turned=True)])
