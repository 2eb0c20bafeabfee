"""The yardstick: what a user would script instead. `python bench/peer.py typst` or `xelatex`.

It draws 8 figures with matplotlib and typesets a document of the report's size: a table of contents, 25 headed
paragraphs, 7 tables of 5 × 7 cells and 40 formulas. It solves no coursework.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

SECTIONS, TABLES, ROWS, COLUMNS, FORMULAS, FIGURES = 25, 7, 5, 7, 40, 8
PARAGRAPH = "Рабочую точку находим там, где напор насоса равен напору, который нужен этой сети. " * 6
PUMP = PchipInterpolator([0, 4, 8.3, 12.5, 15], [34, 35.2, 34.8, 31, 27])


def draw(path: Path, static: float) -> None:
    flows, figure = np.linspace(0, 15, 100), Figure(figsize=(6.5, 4.3))
    axes = figure.add_axes((0.1, 0.12, 0.85, 0.83))
    axes.set(xlabel="Расход Q, л/с", ylabel="Напор H, м")
    axes.grid()
    axes.plot(flows, PUMP(flows))
    for number in range(1, 5):
        system = np.poly1d([0.06 * number, 0, static])
        crossing = brentq(lambda flow, system=system: PUMP(flow) - system(flow), 0, 15)
        axes.plot(flows, system(flows))
        axes.annotate(f"$h_{{W{number}}}$", (crossing, system(crossing)))
    figure.savefig(path)


def pictures(folder: Path, suffix: str) -> list[str]:
    names = [f"figure{number}.{suffix}" for number in range(FIGURES)]
    for number, name in enumerate(names):
        draw(folder / name, 16 + number)
    return names


def by_typst(folder: Path) -> None:
    import typst

    lines = ['#set text(size: 14pt, lang: "ru")', "#set par(justify: true)", "#outline()"]
    lines += [f"= Раздел\n{PARAGRAPH}\n"] * SECTIONS
    lines += [f"#table(columns: {COLUMNS}, {'[3,142], ' * ROWS * COLUMNS})"] * TABLES
    lines += ['$ h_(W 2) = 0.0827 (lambda l/d^5 + zeta/d^4) Q^2 = 0.0827 (0.0251 85/0.065^5) = 10.7 "м" $'] * FORMULAS
    lines += [f'#image("{name}")' for name in pictures(folder, "svg")]
    (folder / "report.typ").write_text("\n".join(lines), encoding="utf-8")
    typst.compile(folder / "report.typ", output=folder / "report.pdf")


def by_xelatex(folder: Path) -> None:
    row = " & ".join(["3,142"] * COLUMNS) + r" \\ \hline "
    formula = (
        r"h_{W2} = 0{,}0827 \left(\lambda \frac{l}{d^5} + \frac{\zeta}{d^4}\right) Q^2 = \frac{85}{0{,}065^5} \text{м}"
    )
    lines = [r"\documentclass[a4paper,14pt]{extarticle}", r"\usepackage{amsmath,fontspec,graphicx}"]
    lines += [
        r"\usepackage[russian]{babel}",
        r"\setmainfont{Liberation Serif}",
        r"\begin{document}",
        r"\tableofcontents",
    ]
    lines += [rf"\section{{Раздел}} {PARAGRAPH}"] * SECTIONS
    lines += [rf"\par \begin{{tabular}}{{{'|c' * COLUMNS}|}} {row * ROWS} \end{{tabular}}"] * TABLES
    lines += [rf"\[ {formula} \]"] * FORMULAS
    lines += [rf"\par \includegraphics[width=\linewidth]{{{name}}}" for name in pictures(folder, "pdf")]
    (folder / "report.tex").write_text("\n".join([*lines, r"\end{document}"]), encoding="utf-8")
    for first_pass in (["-no-pdf"], []):  # the contents need two
        subprocess.run(
            ["xelatex", "-halt-on-error", *first_pass, "report.tex"], cwd=folder, check=True, capture_output=True
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        {"typst": by_typst, "xelatex": by_xelatex}[sys.argv[1]](Path(scratch))
        sys.exit(Path(scratch, "report.pdf").stat().st_size < 10_000)
