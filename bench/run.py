"""Time whole processes against the peers, in turns, and print the table of docs/performance.md."""

import argparse
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from statistics import median

import form
import psutil
from layouts import largest, with_an_unknown

OURS = [sys.executable, "-m", "reportgen"]
PEER = [sys.executable, str(Path(__file__).resolve().with_name("peer.py"))]
TYPST_SCRIPT, XELATEX_SCRIPT = "Typst script", "XeLaTeX script"
XELATEX_BATCH = "XeLaTeX script 30 times, two at once"
BY_TYPST, BY_WEASYPRINT = "`report 12 --engine typst`", "`report 12 --engine weasyprint`"
FRAMED = {plain: f"{plain}, in the ЕСКД frame" for plain in (BY_TYPST, BY_WEASYPRINT)}
FIRST_RUN = "`report 12 --engine typst`, empty cache"
TYPST_BATCH, WEASYPRINT_BATCH = "`batch --engine typst` of 30", "`batch --engine weasyprint` of 30"
SMALL_CLASS, LARGE_CLASS = "`check` of 30 students", "`check` of 300 students"
FORM_PAGE, FORM_CLASS = "The form: a warm result page", "The form: 30 PDFs at once, each checked to be its own"
# A paper that takes the checker longest: no tables, and a guessed point A, which no slip explains.
GUESSED = {
    "H_p": 10.7,
    "Q_A": 12.8,
    "H_A": 30.5,
    "eta_A": 0.71,
    "N_A": 5.38,
    "Q_A1": 10.2,
    "H_A1": 33.5,
    "eta_A1": 0.68,
}
GUESSED |= {"N_A1": 4.92, "Q_A2": 8.7, "H_A2": 26, "eta_A2": 0.63, "N_A2": 3.52}
GUESSED |= {"Q_A3": 10.2, "H_A3": 27.5, "eta_A3": 0.68, "N_A3": 4.04, "n_x": 1140}
SYSTEMS = {depth: f"`solve` of 30 pipes and 4 pumps, nested {depth} deep" for depth in (1, 4)}
FIND = "`solve` with `find` on ten pipes"
# For each job: the peer that it is held to, and the most that their ratio may be.
TARGETS = {
    BY_TYPST: (TYPST_SCRIPT, 0.5),
    FIRST_RUN: (TYPST_SCRIPT, None),
    BY_WEASYPRINT: (XELATEX_SCRIPT, 1.0),
    **{framed: (plain, 1.2) for plain, framed in FRAMED.items()},
    "`solve 12`": (TYPST_SCRIPT, 0.25),
    **dict.fromkeys(SYSTEMS.values(), (TYPST_SCRIPT, 1.0)),
    FIND: (TYPST_SCRIPT, 0.5),
    "`check`": (TYPST_SCRIPT, 0.5),
    LARGE_CLASS: (SMALL_CLASS, 10.0),
    "`--help`": (TYPST_SCRIPT, 0.1),
    FORM_PAGE: (TYPST_SCRIPT, 0.25),
    TYPST_BATCH: (TYPST_SCRIPT, 3.5),
    WEASYPRINT_BATCH: (XELATEX_BATCH, 0.7),
}
Job = Callable[[], None]


def run(*command: str, empty_cache: bool = False) -> None:
    """In a new folder, so that no output is left from an earlier run. `check` exits with 1 on finding its slip."""
    # An installed program has its bytecode, and so has its peer.
    setting = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryDirectory() as folder:
        if empty_cache:
            setting["XDG_CACHE_HOME"] = folder
        done = subprocess.run(command, cwd=folder, env=setting, capture_output=True, check=False)
    if done.returncode != ("check" in command):
        sys.exit(f"{' '.join(command)} failed:\n{done.stderr.decode(errors='replace')}")


def peer_batch() -> None:
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(lambda _: run(*PEER, "xelatex"), range(30)))


def seconds(job: Job) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def peak_megabytes(job: Job) -> float:
    """The resident memory of all of a job's processes together. Watching slows it, so this run is not timed."""
    peak = 0
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(job)
        while not running.done():
            with suppress(psutil.Error):
                peak = max(peak, sum(child.memory_info().rss for child in psutil.Process().children(recursive=True)))
            time.sleep(0.01)
        running.result()
    return peak / 2**20


def measure(jobs: dict[str, Job], rounds: int) -> dict[str, tuple[float, float]]:
    memory = {name: peak_megabytes(job) for name, job in jobs.items()}  # this also warms the disk cache
    times = [{name: seconds(job) for name, job in jobs.items()} for _ in range(rounds)]
    return {name: (median(each[name] for each in times), memory[name]) for name in jobs}


def ratio(name: str, measured: dict[str, tuple[float, float]]) -> str:
    if name not in TARGETS:
        return ""
    peer, most = TARGETS[name]
    if peer not in measured:
        return f"{peer} is absent"
    target = f" (at most {most})" if most else ""
    short = "plain" if peer in FRAMED else peer if peer == SMALL_CLASS else peer.split()[0]
    return f"{measured[name][0] / measured[peer][0]:.2f} × {short}{target}"


def print_rows(measured: dict[str, tuple[float, float]], names: list[str] | None = None) -> None:
    for name in names or measured:
        took, memory = measured[name]
        print(f"| {name} | {took:.2f} | {memory:.0f} | {ratio(name, measured)} |", flush=True)


def ours(command: str, *paths: Path, empty_cache: bool = False) -> Job:
    return partial(run, *OURS, *command.split(), *map(str, paths), empty_cache=empty_cache)


def class_list(path: Path, count: int) -> Path:
    """The bundled variants' answers, each misread by a per cent or so, and one in fifty by a fifth."""
    solved = subprocess.run([*OURS, "solve", "--json"], capture_output=True, check=True).stdout.splitlines()
    variants, chance, students = list(map(json.loads, solved)), random.Random(1), []
    for number in range(count):
        variant = variants[number % len(variants)]
        factors = {key: 1.2 if chance.random() < 0.02 else chance.gauss(1, 0.01) for key in GUESSED}
        answers = {key: round(variant["answers"][key] * factor, 3) for key, factor in factors.items()}
        students.append({"student": f"Студент {number + 1}", "variant": variant["variant"]} | answers)
    path.write_text(json.dumps(students))
    return path


def measure_the_form() -> None:
    """Apart from the rest, whose memory would count the server's."""
    with form.served() as served:
        jobs = {FORM_PAGE: partial(served.report, variant=12), TYPST_SCRIPT: partial(run, *PEER, "typst")}
        print_rows(measure(jobs, 9), [FORM_PAGE])
        print_rows(measure({FORM_CLASS: served.whole_class}, 1))
        memory = served.memory_over_time()
        counts, sizes = ", ".join(map(str, memory)), ", ".join(f"{size:.0f}" for size in memory.values())
        print(f"| The form after {counts} more requests | | {sizes} | |")


def main(folder: Path) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="leave out the long batches, which take many minutes")
    quick = parser.parse_args().quick
    answers, table = folder / "answers.yaml", folder / "variants.csv"
    answers.write_text(json.dumps({"variant": 12} | GUESSED))
    systems = {name: folder / f"system{depth}.yaml" for depth, name in SYSTEMS.items()}
    for depth, name in SYSTEMS.items():
        systems[name].write_text(largest(depth))
    problem = folder / "problem.yaml"
    problem.write_text(with_an_unknown())
    course = folder / "course.yaml"
    course.write_text("page: {frame: eskd, numbering: section}")
    jobs = {
        BY_TYPST: ours("report 12 --engine typst"),
        FIRST_RUN: ours("report 12 --engine typst", empty_cache=True),
        BY_WEASYPRINT: ours("report 12 --engine weasyprint"),
        FRAMED[BY_TYPST]: ours("report 12 --engine typst --course", course),
        FRAMED[BY_WEASYPRINT]: ours("report 12 --engine weasyprint --course", course),
        "`solve 12`": ours("solve 12"),
        **{name: ours("solve", path) for name, path in systems.items()},
        FIND: ours("solve", problem),
        "`check`": ours("check", answers),
        "`--help`": ours("--help"),
        TYPST_BATCH: ours("batch --engine typst --jobs 2"),
        TYPST_SCRIPT: partial(run, *PEER, "typst"),
    }
    long_jobs = {WEASYPRINT_BATCH: ours("batch --engine weasyprint --jobs 2")}
    long_jobs[SMALL_CLASS] = ours("check", class_list(folder / "30.json", 30))
    long_jobs[LARGE_CLASS] = ours("check", class_list(folder / "300.json", 300))
    if shutil.which("xelatex"):
        jobs[XELATEX_SCRIPT] = partial(run, *PEER, "xelatex")
        long_jobs[XELATEX_BATCH] = peer_batch
    print("| Job | Median, s | Peak, MB | Ratio |\n|---|---|---|---|")
    print_rows(measure(jobs, 9))
    measure_the_form()
    if not quick:
        print_rows(measure(long_jobs, 3))
        ours("generate --count 300 --out", table)()
        memory = peak_megabytes(ours("batch --engine typst --jobs 2 --table", table))
        print(f"| `batch --engine typst` of 300 | | {memory:.0f} | |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
